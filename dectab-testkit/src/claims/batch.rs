//! Takes many tables through rustc at once, since a crate for each would take hours.
//!
//! An error at line 250 refuses the table whose function holds that line. The rest are built again
//! until they run, because rustc may keep a borrow error back while there are others.

use std::collections::BTreeMap;

use super::run::{self, Case, Run};
use super::trial::Trial;
use crate::Scratch;

const PRELUDE: &str = include_str!("prelude.rs");

/// What became of a table.
pub enum Verdict {
    /// It compiled, and did this in each case.
    Accepted(Vec<(Case, Run)>),
    /// It did not compile.
    Refused(Vec<Refusal>),
}

/// The first line of an error, such as `error[E0506]: cannot assign to ...`.
#[derive(Debug)]
pub struct Refusal(pub String);

/// Words of the macro's messages about properties and machines.
pub(super) const PROOF_WORDS: &[&str] = &[
    "broken",
    "may set",
    "cannot be sealed",
    "@allow",
    "transient state",
    "cannot be reached",
    "no way out",
];

/// How `sealed` refuses. A closure that writes gets E0500 or E0501 in place of the others.
pub(super) const BORROW_ERRORS: &[&str] =
    &["E0499", "E0500", "E0501", "E0502", "E0503", "E0505", "E0506", "E0510", "E0596"];

/// How rustc refuses a claim that would hold if its enum had only the variants that are named.
const OTHER_VARIANTS: &str = "E0004";

impl Refusal {
    /// Whether a proof failed. Anything else is a fault of the generator or of the expansion.
    pub fn is_proper(&self) -> bool {
        match self.0.strip_prefix("error[") {
            Some(rest) if rest.starts_with(OTHER_VARIANTS) => true,
            Some(rest) => BORROW_ERRORS.iter().any(|code| rest.starts_with(code)),
            None => PROOF_WORDS.iter().any(|words| self.0.contains(words)),
        }
    }
}

/// The verdict on each table, in order. `name` is that of the scratch crate.
pub fn verdicts(name: &str, trials: &[Trial]) -> Vec<Verdict> {
    let profile = format!("[profile.dev.package.{name}]\ndebug = false\nincremental = false");
    let scratch =
        Scratch::with_manifest(name, "2024", &format!("dectab = {{ path = DECTAB }}\n{profile}"));
    let mut refusals: BTreeMap<u64, Vec<Refusal>> = BTreeMap::new();
    let printed = loop {
        let left: Vec<&Trial> =
            trials.iter().filter(|it| !refusals.contains_key(&it.number)).collect();
        let (program, owners) = program(&left);
        scratch.write("src/main.rs", program);
        let output = scratch.command("run --message-format=short").output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        let folder = scratch.folder().display();
        if output.status.success() {
            assert!(!messages.contains("panicked"), "in {folder}:\n{messages}");
            break String::from_utf8(output.stdout).unwrap();
        }
        let before = refusals.len();
        for (line, refusal) in messages.lines().filter_map(error) {
            let owner = owners.get(&line);
            let owner = owner.unwrap_or_else(|| panic!("in {folder}, line {line}: {refusal:?}"));
            refusals.entry(*owner).or_default().push(refusal);
        }
        assert!(refusals.len() > before, "in {folder}:\n{messages}");
    };

    let mut runs: BTreeMap<u64, Vec<(Case, Run)>> = BTreeMap::new();
    for (number, case, run) in printed.lines().map(run::parse) {
        runs.entry(number as u64).or_default().push((case, run));
    }
    let verdict = |trial: &Trial| match refusals.remove(&trial.number) {
        Some(refusals) => Verdict::Refused(refusals),
        None => Verdict::Accepted(runs.remove(&trial.number).unwrap()),
    };
    trials.iter().map(verdict).collect()
}

/// The program, and the number of the table that each of its lines belongs to.
fn program(trials: &[&Trial]) -> (String, BTreeMap<usize, u64>) {
    let mut text = PRELUDE.to_owned();
    let mut owners = BTreeMap::new();
    let mut line = text.lines().count() + 1;
    for trial in trials {
        let end = line + trial.source.lines().count();
        owners.extend((line..end).map(|line| (line, trial.number)));
        line = end;
        text += &trial.source;
    }
    let calls: String = trials.iter().map(|trial| trial.call()).collect();
    (format!("{text}fn main() {{\n{calls}}}\n"), owners)
}

/// Reads `src/main.rs:250:9: error: ...`.
fn error(message: &str) -> Option<(usize, Refusal)> {
    let (line, rest) = message.split_once("main.rs:")?.1.split_once(':')?;
    let text = rest.split_once(": ").filter(|it| it.1.starts_with("error"))?.1;
    Some((line.parse().ok()?, Refusal(text.to_owned())))
}
