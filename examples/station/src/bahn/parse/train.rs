//! Reads a train.

use super::{Parsed, Parser, Word};
use crate::Vehicle;

const GRAMS: [(&str, f64); 4] = [("mg", 1e-3), ("g", 1.0), ("kg", 1e3), ("t", 1e6)];

impl Parser<'_, '_> {
    pub(super) fn train(&mut self) -> Parsed<()> {
        let name = self.addressed("trains", "")?;
        self.declare("trains", name);
        let mut train = Vehicle { name: name.text.to_owned(), ..Vehicle::default() };
        let is_property = |word: Word| {
            ["steps", "calibration", "weight", "length", "type", "peripherals"]
                .iter()
                .any(|name| word.is(name))
        };
        while let Some(property) = self.take_if(is_property) {
            match property.text.to_lowercase().as_str() {
                "steps" => drop(self.integer()?),
                "weight" => train.weight = self.measure(&GRAMS, "a weight such as `80g`")?,
                "length" => train.length = self.length()?,
                "type" => self.name()?.text.clone_into(&mut train.kind),
                "calibration" => {
                    train.calibration.extend(std::iter::from_fn(|| self.integer().ok()));
                    self.expect("`end`")?;
                }
                _ => {
                    while !self.eat("end") {
                        train.peripherals.push(self.name()?.text.to_owned());
                        self.expect("`bit`").and_then(|()| self.integer())?;
                        if self.eat("initial") {
                            self.integer()?;
                        }
                    }
                }
            }
        }
        self.module.inventory.trains.push(train);
        Ok(())
    }
}
