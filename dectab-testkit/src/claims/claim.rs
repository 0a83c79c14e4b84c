//! What a claim means, as a test of one run. This is the oracle, and it knows only the manual.
//!
//! `@never lamp == Clear if a` is broken by a run in which `a` was true at the start, and `lamp`
//! was `Clear` after some evaluation.

use fastrand::Rng;

use super::place::Kind;
use super::rules::{Reads, Rules};
use super::run::{Case, Run};
use super::{chance, pick};

/// What a claim is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Place,
    Result,
    Action,
    Allow,
}

/// `== value` or `!= value`.
#[derive(Clone, Copy)]
pub struct Test {
    pub value: usize,
    pub is_equal: bool,
}

impl Test {
    fn random(rng: &mut Rng, kind: Kind) -> Self {
        Self { value: rng.usize(..kind.named().len()), is_equal: chance(rng, 75) }
    }

    fn passes(self, value: usize) -> bool {
        (value == self.value) == self.is_equal
    }

    pub fn text(self, stub: &str, kind: Kind) -> String {
        format!("{stub} {} {}", if self.is_equal { "==" } else { "!=" }, kind.named()[self.value])
    }
}

#[derive(Clone, Copy)]
pub enum Outcome {
    Place(Test),
    Result(Test),
    Action,
}

pub enum Claim {
    Property {
        is_always: bool,
        outcome: Outcome,
        /// These are joined by `&&`. No two are about one row, so they can always hold.
        premises: Vec<(Reads, Test)>,
    },
    Allow(Vec<(usize, usize)>),
}

impl Claim {
    /// A claim that may be true or false.
    pub fn random(rng: &mut Rng, rules: &Rules, topic: Topic) -> Self {
        let outcome = match topic {
            Topic::Place => Outcome::Place(Test::random(rng, rules.kind)),
            Topic::Result => Outcome::Result(Test::random(rng, Kind::Aspect)),
            Topic::Action => Outcome::Action,
            Topic::Allow => return Self::random_allow(rng, rules),
        };
        let mut premises = Vec::new();
        for &reads in &rules.conditions {
            let test = match reads {
                Reads::Input(_) => Test { value: 1, is_equal: rng.bool() },
                Reads::Place => Test::random(rng, rules.kind),
                Reads::Phase => Test::random(rng, Kind::Aspect),
            };
            if chance(rng, 40) {
                premises.push((reads, test));
            }
        }
        Self::Property { is_always: rng.bool(), outcome, premises }
    }

    fn random_allow(rng: &mut Rng, rules: &Rules) -> Self {
        let transitions = rules.transitions(rules.machine.unwrap());
        let mut allowed: Vec<_> =
            transitions.into_iter().filter_map(|(from, to)| Some((from, to?))).collect();
        allowed.sort_unstable();
        allowed.dedup();
        // A run cannot tell entering a state again from staying, so such lines are never left out.
        let left_out = pick(rng, &allowed);
        if left_out.0 != left_out.1 && rng.bool() {
            allowed.retain(|&transition| transition != left_out);
        }
        Self::Allow(allowed)
    }

    pub fn holds(&self, case: Case, run: &Run) -> bool {
        match self {
            Self::Allow(allowed) => {
                let mut steps = run.values.windows(2);
                steps.all(|step| step[0] == step[1] || allowed.contains(&(step[0], step[1])))
            }
            Self::Property { is_always, outcome, premises } => {
                let applies = premises.iter().all(|(reads, test)| test.passes(reads.value(case)));
                let first = if *is_always { run.values.len() - 1 } else { 1 };
                let happened = match outcome {
                    Outcome::Place(test) => run.values[first..].iter().any(|&at| test.passes(at)),
                    Outcome::Result(test) => run.results.iter().any(|&given| test.passes(given)),
                    Outcome::Action => run.acted,
                };
                !applies || happened == *is_always
            }
        }
    }

    /// Whether it is true of the plain rules, if the inputs in `flips` change between evaluations.
    pub fn is_true_of(&self, rules: &Rules, flips: usize) -> bool {
        rules.cases().into_iter().all(|case| self.holds(case, &rules.run(case, flips)))
    }

    /// Whether the manual lets a proof ask for more than `holds` does: that the action runs in the
    /// last evaluation, or that every result differs.
    pub fn has_stricter_reading(&self, rules: &Rules) -> bool {
        match self {
            Self::Property { is_always: true, outcome: Outcome::Action, .. } => {
                rules.has_transient()
            }
            Self::Property { is_always: true, outcome: Outcome::Result(test), .. } => {
                rules.hits_all && !test.is_equal
            }
            _ => false,
        }
    }

    /// Whether a premise names this condition.
    pub fn cites(&self, reads: Reads) -> bool {
        matches!(self, Self::Property { premises, .. } if premises.iter().any(|it| it.0 == reads))
    }

    /// Whether the place must not end with this value.
    pub fn forbids(&self, value: usize) -> bool {
        matches!(self, Self::Property { is_always, outcome: Outcome::Place(test), .. }
            if test.passes(value) != *is_always)
    }

    pub fn is_always(&self) -> bool {
        matches!(self, Self::Property { is_always: true, .. })
    }
}
