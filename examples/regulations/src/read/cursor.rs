//! Walks over the tokens of a text, and remembers what could have stood at the furthest one.

use std::ops::Range;

use super::tokens::{Kind, Token};
use crate::Mistake;
use crate::facts::Vocabulary;
use crate::sentence::{Logic, Name};

/// The words that end the name of a class.
const RESERVED: [&str; 45] = [
    "a", "all", "an", "and", "another", "any", "are", "be", "do", "does", "each", "every",
    "facing", "from", "has", "have", "in", "inside", "is", "located", "must", "no", "not", "on",
    "opposite", "or", "pass", "placed", "same", "shall", "should", "that", "the", "to", "trailing",
    "which", "with", "within", "distance", "may", "can", "cannot", "will", "first", "of",
];

pub type Parsed<T> = Result<T, Mistake>;

pub struct Cursor<'t> {
    pub tokens: &'t [Token<'t>],
    pub vocabulary: &'t Vocabulary,
    pub at: usize,
    /// No token from here on is seen, which bounds the depth of a sentence.
    pub limit: usize,
    furthest: usize,
    expected: Vec<String>,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: &'t [Token<'t>], vocabulary: &'t Vocabulary) -> Self {
        Self { tokens, vocabulary, at: 0, limit: tokens.len(), furthest: 0, expected: Vec::new() }
    }

    pub fn start_sentence(&mut self, limit: usize) {
        (self.limit, self.furthest) = (limit.min(self.tokens.len()), self.at);
        self.expected.clear();
    }

    pub fn peek(&self, ahead: usize) -> Option<&'t Token<'t>> {
        self.tokens[..self.limit].get(self.at + ahead)
    }

    /// The word or sign that far ahead, in lower case, or else nothing.
    pub fn word(&self, ahead: usize) -> &'t str {
        self.peek(ahead)
            .filter(|own| matches!(own.kind, Kind::Word | Kind::Sign))
            .map_or("", |own| &own.lower)
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        self.peek(ahead)
            .is_some_and(|own| own.kind == Kind::Word && !RESERVED.contains(&&*own.lower))
    }

    pub fn could_be(&mut self, ahead: usize, what: String) {
        if self.at + ahead > self.furthest {
            self.furthest = self.at + ahead;
            self.expected.clear();
        }
        if self.at + ahead == self.furthest && !self.expected.contains(&what) {
            self.expected.push(what);
        }
    }

    /// Takes the first of `phrases` that stands here. Only the first of all is offered in messages,
    /// since the others mean the same.
    pub fn take(&mut self, phrases: &[&str]) -> bool {
        for (index, phrase) in phrases.iter().enumerate() {
            let words: Vec<&str> = phrase.split(' ').collect();
            let found = words
                .iter()
                .zip(0..)
                .take_while(|&(word, ahead)| self.word(ahead) == *word)
                .count();
            if found == words.len() {
                self.at += found;
                return true;
            }
            if index == 0 || found > 0 {
                self.could_be(found, format!("`{}`", words[found..].join(" ")));
            }
        }
        false
    }

    /// The same for words that add nothing, which are never offered.
    pub fn skip(&mut self, words: &[&str]) -> bool {
        let is_there = words.contains(&self.word(0));
        self.at += usize::from(is_there);
        is_there
    }

    pub fn require(&mut self, phrases: &[&str]) -> Parsed<()> {
        if self.take(phrases) { Ok(()) } else { Err(self.stuck()) }
    }

    pub fn take_kind(&mut self, kind: Kind) -> Option<&'t Token<'t>> {
        let token = self.peek(0).filter(|own| own.kind == kind)?;
        self.at += 1;
        Some(token)
    }

    pub fn expecting<T>(&mut self, what: &str) -> Parsed<T> {
        self.could_be(0, what.to_owned());
        Err(self.stuck())
    }

    pub fn stuck(&mut self) -> Mistake {
        self.at = self.at.max(self.furthest);
        let end = self.tokens.last().map_or(0, |last| last.place.end);
        let (place, message) = match self.tokens.get(self.at) {
            Some(own) if own.kind != Kind::Stop => {
                (own.place.clone(), format!("`{}` cannot stand here", own.text.escape_debug()))
            }
            own => (
                own.map_or(end..end, |own| own.place.clone()),
                "the sentence ends too early".to_owned(),
            ),
        };
        Mistake { place, message, expected: std::mem::take(&mut self.expected) }
    }

    /// From the token `start` to the last that was taken.
    pub fn since(&self, start: usize) -> Range<usize> {
        self.tokens[start].place.start..self.tokens[self.at.max(start + 1) - 1].place.end
    }

    /// The next `count` words.
    pub fn name(&mut self, count: usize) -> Name {
        let start = self.at;
        self.at += count;
        Name {
            words: self.tokens[start..self.at].iter().map(|own| own.lower.clone()).collect(),
            place: self.since(start),
        }
    }

    fn name_length(&self, ahead: usize) -> usize {
        (ahead..self.limit).take_while(|&ahead| self.is_name(ahead)).count()
    }

    /// In "a main or distant signal", the first class takes the noun of the last.
    pub fn class(&mut self, what: &str) -> Parsed<Name> {
        let count = self.name_length(0);
        let mut ahead = 0;
        if count == 0 {
            return self.expecting(what);
        }
        while self.name_length(ahead) == 1 && self.vocabulary.has_adjective(self.word(ahead)) {
            let is_glue = |&at: &usize| matches!(self.word(at), "," | "or" | "and" | "a" | "an");
            ahead += 1 + (ahead + 1..self.limit).take_while(is_glue).count();
        }
        let noun: Vec<String> =
            (1..self.name_length(ahead)).map(|at| self.word(ahead + at).to_owned()).collect();
        let mut name = self.name(count);
        name.words.extend(noun.into_iter().filter(|_| ahead > 0));
        Ok(name)
    }

    /// Atoms joined by `and`, `or` and commas, as long as `goes_on` says that another one follows.
    /// `and` binds closer, and a comma means what the next of the two does.
    pub fn joined<T>(
        &mut self,
        goes_on: impl Fn(&Self) -> bool,
        mut atom: impl FnMut(&mut Self) -> Parsed<Logic<T>>,
    ) -> Parsed<Logic<T>> {
        let mut atoms = vec![atom(self)?];
        let mut are_ands = Vec::new();
        loop {
            let start = self.at;
            let has_comma = self.skip(&[","]);
            let is_and = if self.take(&["and"]) {
                Some(true)
            } else {
                self.take(&["or", "nor"]).then_some(false)
            };
            if !has_comma && is_and.is_none() || !goes_on(self) {
                self.at = start;
                break;
            }
            are_ands.push(is_and);
            atoms.push(atom(self)?);
        }
        let mut groups = vec![Vec::from_iter(atoms.pop())];
        let mut is_and = false;
        for (atom, joint) in atoms.into_iter().zip(are_ands).rev() {
            is_and = joint.unwrap_or(is_and);
            match groups.last_mut().filter(|_| is_and) {
                Some(group) => group.insert(0, atom),
                None => groups.push(vec![atom]),
            }
        }
        let whole = |mut parts: Vec<Logic<T>>, join: fn(_) -> _| {
            if parts.len() == 1 { parts.remove(0) } else { join(parts) }
        };
        Ok(whole(
            groups.into_iter().rev().map(|group| whole(group, Logic::All)).collect(),
            Logic::Any,
        ))
    }
}
