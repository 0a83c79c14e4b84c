//! Passes over what may stand around the module, since none of it describes track.

use super::{Parsed, Parser, Word};
use crate::FUNCTION_NOTE;

/// These tell the project's own compiler what its words mean, or define a function.
const OPENINGS: [&str; 5] = ["schema", "config", "signaltypes", "peripheraltypes", "def"];

impl Parser<'_, '_> {
    pub(super) fn before_module(&mut self) {
        if self.peek().is_some_and(|first| OPENINGS.iter().any(|opening| first.is(opening))) {
            let exact = self.words.iter().position(|word| word.text == "module");
            let start = exact.or_else(|| self.words.iter().position(|word| word.is("module")));
            self.pass_to(start.unwrap_or(self.words.len()));
        }
    }

    pub(super) fn after_module(&mut self) -> Parsed<()> {
        if self.peek().is_some_and(|word| word.is("def")) {
            let second = self.words[self.at..].iter().position(|word| word.text == "module");
            self.pass_to(second.map_or(self.words.len(), |count| self.at + count));
        }
        match self.peek() {
            None => Ok(()),
            Some(word) if word.is("module") => Err("only one module"),
            Some(_) => Err("`def` or nothing after the module's `end`"),
        }
    }

    fn pass_to(&mut self, end: usize) {
        for pair in self.words[self.at..end].windows(2).filter(|pair| pair[0].is("def")) {
            let Word { text, line, .. } = pair[1];
            let note = format!("the function `{text}` {FUNCTION_NOTE}");
            self.faults.note(line, note);
        }
        self.at = end;
    }
}
