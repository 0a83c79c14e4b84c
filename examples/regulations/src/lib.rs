//! Checks a station's layout against regulations in controlled English.
//!
//! Text becomes sentences (`read`), the definitions among them extend the station's objects
//! (`facts`), and each rule is then checked on those objects, or along the track (`network`).
//! `datalog` writes the same sentences as a program for clingo.
//!
//! **This crate is internal** to the `signalbox` example.
#![forbid(unsafe_code)]

mod check;
mod circles;
mod datalog;
mod facts;
mod lists;
mod network;
mod read;
mod sentence;
mod value;
mod verdict;

use std::ops::Range;

use station::{Spot, Station};

pub use verdict::{Outcome, Severity};

/// The rules that are used if no others are given.
pub const STARTER_RULES: &str = include_str!("../rules/starter.rules");

/// Why a sentence cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The bytes of the text that it is about.
    pub place: Range<usize>,
    /// One lower-case sentence.
    pub message: String,
    /// What could stand there.
    pub expected: Vec<String>,
}

/// What became of one rule.
#[derive(Debug)]
pub struct Checked {
    /// Its identifier, or else its line, as in `line 3`.
    pub id: String,
    /// From 1.
    pub line: usize,
    /// As written, on one line.
    pub sentence: String,
    /// The original wording of its regulation.
    pub wording: Option<String>,
    /// How much a violation weighs.
    pub severity: Severity,
    /// Whether it holds.
    pub outcome: Outcome,
    /// In the order of the station's file.
    pub violations: Vec<Violation>,
    /// Whether the search stopped at [`MOST_VIOLATIONS`].
    pub is_cut_short: bool,
}

/// The most violations that are listed for one rule.
pub const MOST_VIOLATIONS: usize = 10_000;

/// One case that breaks a rule.
#[derive(Debug)]
pub struct Violation {
    /// The ids of the subject, and of the goal or area if there is one.
    pub objects: Vec<String>,
    /// Where they are.
    pub spots: Vec<Spot>,
    /// What was found.
    pub message: String,
    /// In metres along the track, between two objects.
    pub distance: Option<f64>,
    /// The tracks, switches and crossings between them. A long path ends in `...`.
    pub path: Vec<String>,
}

/// Checks `station` against each rule in `text`. Messages and paths use the station's labels.
///
/// # Errors
/// All sentences that cannot be read, from the top.
pub fn check(station: &Station, text: &str) -> Result<Vec<Checked>, Vec<Mistake>> {
    let (facts, sentences) = understand(station, text)?;
    check::rules(&facts, sentences).map_err(|mistake| vec![mistake])
}

/// The station as facts and the rules in `text` as Datalog, in which clingo finds the violations.
///
/// # Errors
/// The first sentence that cannot be read, or what Datalog or clingo cannot express.
pub fn datalog(station: &Station, text: &str) -> Result<String, String> {
    let (facts, sentences) =
        understand(station, text).map_err(|mut mistakes| mistakes.swap_remove(0).message)?;
    let mut all = facts.terms();
    for term in &mut all {
        "built in".clone_into(&mut term.id);
        term.line = 0;
    }
    all.extend(sentences);
    datalog::program(station, &facts.vocabulary, &all)
}

fn understand<'s>(
    station: &'s Station,
    text: &str,
) -> Result<(facts::Facts<'s>, Vec<sentence::Sentence>), Vec<Mistake>> {
    let mut facts = facts::Facts::of(station);
    let (sentences, mut mistakes) = read::sentences(text, &facts.vocabulary);
    mistakes.extend(facts.define(&sentences));
    if !mistakes.is_empty() {
        mistakes.sort_by_key(|mistake| mistake.place.start);
        mistakes.dedup_by_key(|mistake| mistake.place.start);
        return Err(mistakes);
    }
    Ok((facts, sentences))
}
