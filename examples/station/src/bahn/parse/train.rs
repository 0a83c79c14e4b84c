//! Reads a train, of which only the name and the address are checked.

use super::{Parsed, Parser, Word};

impl Parser<'_, '_> {
    pub(super) fn train(&mut self) -> Parsed<()> {
        let name = self.addressed("trains", "")?;
        self.declare("trains", name);
        let is_property = |word: Word| {
            ["steps", "calibration", "weight", "length", "type", "peripherals"]
                .iter()
                .any(|name| word.is(name))
        };
        while let Some(property) = self.take_if(is_property) {
            match property.text.to_lowercase().as_str() {
                "steps" => drop(self.integer()?),
                "weight" => drop(self.measure(
                    &[("mg", 1.0), ("g", 1.0), ("kg", 1.0), ("t", 1.0)],
                    "a weight such as `80g`",
                )?),
                "length" => drop(self.length()?),
                "type" => drop(self.name()?),
                "calibration" => {
                    while self.integer().is_ok() {}
                    self.expect("`end`")?;
                }
                _ => {
                    while !self.eat("end") {
                        self.name()
                            .and_then(|_| self.expect("`bit`"))
                            .and_then(|()| self.integer())?;
                        if self.eat("initial") {
                            self.integer()?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
