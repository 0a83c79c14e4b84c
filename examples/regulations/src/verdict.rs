//! What a rule's words and its findings come to. Each of these decisions is a table.

use dectab::dectab;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Modality {
    Must,
    MustNot,
    Should,
    ShouldNot,
}

/// How much a violation weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Of an obligation.
    Error,
    /// Of a recommendation.
    Warning,
}

/// Whether a rule holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// For each of its objects.
    Passed,
    /// The station has nothing that it speaks of, so it shows nothing.
    NoObject,
    /// A recommendation is not followed.
    Warned,
    /// An obligation is broken.
    Failed,
}

/// The severity, and whether what follows the modality is forbidden.
pub fn force(modality: Modality, says_no_paths: bool) -> (Severity, bool) {
    dectab!(file = "../../tables/regulations/force.dt")
}

pub fn outcome(has_objects: bool, has_violations: bool, severity: Severity) -> Outcome {
    dectab!(file = "../../tables/regulations/outcome.dt")
}
