//! What a reader has to say about a file.

use crate::Station;

/// Something about one line of a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault {
    /// From 1.
    pub line: usize,
    /// One lower-case sentence.
    pub message: String,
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
