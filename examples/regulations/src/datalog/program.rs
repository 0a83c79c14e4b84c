//! The text of a program, with its predicates' names and what each rests on.

use std::collections::HashMap;
use std::fmt::Write;

use crate::circles::circles;

#[derive(Default)]
pub struct Program {
    pub text: String,
    /// The number of each predicate that was named.
    numbers: HashMap<String, usize>,
    /// For each of them, those that it rests on.
    needs: Vec<Vec<usize>>,
    /// Each predicate with one that must be complete before it.
    negations: Vec<[usize; 2]>,
    /// The predicate of each definition, with its line.
    definitions: Vec<(usize, usize)>,
    /// The line of the sentence that is being written, or 0 for what is built in.
    pub line: usize,
}

impl Program {
    /// A new predicate, called after `words` as far as clingo's names allow.
    pub fn name(&mut self, lead: &str, words: &str) -> String {
        let plain = |sign: char| if sign.is_ascii_alphanumeric() { sign } else { '_' };
        let mut name = format!("{lead}_{}", words.chars().take(60).map(plain).collect::<String>());
        if self.numbers.contains_key(&name) {
            // No other name has a prime.
            let _ = write!(name, "'{}", self.needs.len());
        }
        self.numbers.insert(name.clone(), self.needs.len());
        self.needs.push(Vec::new());
        name
    }

    /// A new predicate for the subjects of the definition in `line`.
    pub fn definition(&mut self, line: usize) -> String {
        self.definitions.push((self.needs.len(), line));
        self.name("definition", &self.definitions.len().to_string())
    }

    /// A new predicate for a part of the sentence that is being written.
    pub fn helper(&mut self) -> String {
        self.name(&format!("line{}", self.line), &self.needs.len().to_string())
    }

    /// Only a line break ends a comment, and the blank keeps it from starting as `%*`.
    pub fn comment(&mut self, text: &str) {
        let _ = writeln!(self.text, "% {}", text.replace(char::is_control, " "));
    }

    pub fn fact(&mut self, atom: &str) {
        let _ = writeln!(self.text, "{atom}.");
    }

    /// Each of `body` is one literal. One within an aggregate needs [`Self::needs_all_of`] too.
    pub fn rule(&mut self, head: &str, body: &[&str]) {
        for literal in body {
            match literal.strip_prefix("not ") {
                Some(atom) => self.needs_all_of(head, atom),
                None => drop(self.need(head, literal)),
            }
        }
        let _ = writeln!(self.text, "{head} :- {}.", body.join(", "));
    }

    pub fn needs_all_of(&mut self, head: &str, atom: &str) {
        let pair = self.need(head, atom);
        self.negations.extend(pair);
    }

    fn need(&mut self, head: &str, atom: &str) -> Option<[usize; 2]> {
        let number = |atom: &str| self.numbers.get(atom.split('(').next()?).copied();
        let pair = [number(head)?, number(atom)?];
        self.needs[pair[0]].push(pair[1]);
        Some(pair)
    }

    /// The line of a definition that rests on itself through a negation.
    pub fn unstratified(&self) -> Option<usize> {
        let mut circle_of = vec![0; self.needs.len()];
        for (circle, members) in circles(&self.needs).into_iter().enumerate() {
            for member in members {
                circle_of[member] = circle;
            }
        }
        let mut negations = self.negations.iter().map(|pair| pair.map(|own| circle_of[own]));
        let [circle, _] = negations.find(|[one, other]| one == other)?;
        let members = self.definitions.iter().filter(|own| circle_of[own.0] == circle);
        Some(members.map(|own| own.1).max().unwrap_or(0))
    }
}
