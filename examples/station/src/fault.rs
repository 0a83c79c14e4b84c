//! What a reader has to say about a file.

use std::collections::HashMap;

use crate::Station;

/// How many further places a group of notes names.
const PLACES: usize = 4;

/// Something about one line of a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault {
    /// From 1.
    pub line: usize,
    /// One lower-case sentence.
    pub message: String,
}

impl Fault {
    /// Makes one of all `notes` that are alike but for their numbers and their text in backticks.
    #[must_use]
    pub fn grouped(notes: &[Self]) -> Vec<Self> {
        let mut numbers = HashMap::new();
        let mut groups: Vec<(&Self, Vec<&Self>)> = Vec::new();
        for note in notes {
            let number = *numbers.entry(note.wording()).or_insert(groups.len());
            match groups.get_mut(number) {
                Some((_, others)) => others.push(note),
                None => groups.push((note, Vec::new())),
            }
        }
        groups.iter().map(|(first, others)| first.standing_for(others)).collect()
    }

    fn quoted(&self) -> impl Iterator<Item = &str> {
        self.message.split('`').skip(1).step_by(2)
    }

    fn wording(&self) -> String {
        let unquoted = self.message.split('`').step_by(2).flat_map(str::chars);
        unquoted.filter(|sign| !sign.is_ascii_digit() && !matches!(sign, '.' | '-')).collect()
    }

    fn standing_for(&self, others: &[&Self]) -> Self {
        if others.is_empty() {
            return self.clone();
        }
        let place = |other: &&Self| {
            let differing = other.quoted().zip(self.quoted()).find(|(own, first)| own != first);
            let name = differing.map_or(String::new(), |(name, _)| format!("`{name}` in "));
            format!("{name}line {}", other.line)
        };
        let mut places: Vec<String> = others.iter().take(PLACES).map(place).collect();
        places.extend((others.len() > PLACES).then(|| "...".to_owned()));
        let message =
            format!("{}; and {} more like it: {}", self.message, others.len(), places.join(", "));
        Self { line: self.line, message }
    }
}

/// A station, with what was noticed in its file.
#[derive(Debug)]
pub struct Read {
    /// The station.
    pub station: Station,
    /// What the user should know, though it is no fault.
    pub notes: Vec<Fault>,
}

/// Gathers faults, so that all are reported at once.
#[derive(Default)]
pub(crate) struct Faults {
    pub faults: Vec<Fault>,
    pub notes: Vec<Fault>,
}

impl Faults {
    pub fn add(&mut self, line: usize, message: String) {
        self.faults.push(Fault { line, message });
    }

    pub fn note(&mut self, line: usize, message: String) {
        self.notes.push(Fault { line, message });
    }

    pub fn finish(mut self, station: Station) -> Result<Read, Vec<Fault>> {
        self.faults.sort();
        self.faults.dedup();
        self.notes.sort();
        self.notes.dedup();
        if self.faults.is_empty() {
            Ok(Read { station, notes: self.notes })
        } else {
            Err(self.faults)
        }
    }
}
