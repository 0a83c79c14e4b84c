//! One table with one claim, made from a seed, so that a failure can be named by its number.
//!
//! `Trial::new(7)` is always the same table, however many others are tried with it.

use fastrand::Rng;

use super::claim::{Claim, Topic};
use super::draft::Draft;
use super::place::{self, Kind, Place};
use super::rules::{Machine, Reads, Rules};
use super::run::{Case, Run};
use super::tricks::{Trick, Trickster};
use super::{chance, pick};

/// A table with one claim.
pub struct Trial {
    /// Its seed.
    pub number: u64,
    /// The function that holds the table.
    pub source: String,
    /// Whether it has the option `sealed`.
    pub is_sealed: bool,
    /// Whether its stubs are all harmless and its claim is true, so that it must be accepted.
    pub must_pass: bool,
    topic: Topic,
    rules: Rules,
    claim: Claim,
}

impl Trial {
    /// The table of this seed.
    pub fn new(number: u64) -> Self {
        let rng = &mut Rng::with_seed(number);
        let topics =
            [Topic::Place, Topic::Place, Topic::Place, Topic::Result, Topic::Action, Topic::Allow];
        let topic = pick(rng, &topics);
        let machine = random_machine(rng, topic);
        let aim = match rng.u8(..100) {
            0..8 => Aim::False,
            8..50 if topic != Topic::Allow && machine.is_some_and(|it| it.has_transient) => {
                Aim::Frail
            }
            _ => Aim::True,
        };
        let (rules, claim) = aim.find(rng, topic, machine);
        let is_sealed = chance(rng, 40);
        let tricks = pick(rng, &[0, 0, 1, 1, 1, 1, 2]);

        let place = random_place(rng, rules.kind, tricks > 0);
        let inputs = ["a", "b", "c"][..rules.inputs].iter().map(|&name| {
            let shape =
                if tricks > 0 && chance(rng, 40) { random_shape(rng) } else { &place::LOCAL };
            Place { name, shape, kind: Kind::Truth }
        });
        let inputs = inputs.collect();
        let mut draft = Draft::new(rng, &rules, topic, place, inputs);
        if is_sealed {
            draft.options.push("sealed".to_owned());
        }
        // A claim about an action never sees inside what a stub calls.
        let may_hide = is_sealed && topic != Topic::Action;
        for played in 0..tricks {
            let trick = match aim {
                Aim::Frail if played == 0 => {
                    pick(rng, &[Trick::Waver, Trick::Waver, Trick::WriteInput])
                }
                _ => Trick::random(rng, topic, &claim),
            };
            Trickster { rng, draft: &mut draft, rules: &rules, claim: &claim, may_hide }
                .play(trick);
        }

        let must_pass = tricks == 0 && aim != Aim::False && !claim.has_stricter_reading(&rules);
        let source = draft.function(number, &rules, topic, &claim);
        Self { number, source, is_sealed, must_pass, topic, rules, claim }
    }

    /// Whether the claim was true of this run.
    pub fn holds(&self, case: Case, run: &Run) -> bool {
        self.claim.holds(case, run)
    }

    /// What a table with only harmless stubs does.
    pub fn plain_run(&self, case: Case) -> Run {
        let mut run = self.rules.run(case, 0);
        run.acted &= self.topic == Topic::Action;
        run.results.retain(|_| self.topic == Topic::Result);
        run
    }

    /// The statement that prints a line for each case.
    pub(super) fn call(&self) -> String {
        let number = self.number;
        let sizes = self.rules.sizes();
        let kind = self.rules.kind.name();
        format!(
            "each_case({number}, {sizes:?}, |it| Post::<{kind}>::default().table_{number}(it));\n"
        )
    }
}

/// What a claim is to be, before any trick.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    True,
    /// True only while the inputs keep their values between evaluations.
    Frail,
    False,
}

impl Aim {
    fn find(self, rng: &mut Rng, topic: Topic, machine: Option<Machine>) -> (Rules, Claim) {
        loop {
            let rules = Rules::random(rng, machine);
            for _ in 0..10 {
                let claim = Claim::random(rng, &rules, topic);
                let fits = match self {
                    Self::True => claim.is_true_of(&rules, 0),
                    Self::Frail => claim.is_true_of(&rules, 0) && !claim.is_true_of(&rules, !0),
                    Self::False => !claim.is_true_of(&rules, 0),
                };
                if fits {
                    return (rules, claim);
                }
            }
        }
    }
}

fn random_machine(rng: &mut Rng, topic: Topic) -> Option<Machine> {
    let state = if topic != Topic::Allow && rng.bool() { Reads::Phase } else { Reads::Place };
    let machine = Machine { state, has_transient: chance(rng, 70) };
    (topic == Topic::Allow || chance(rng, 40)).then_some(machine)
}

fn random_shape(rng: &mut Rng) -> &'static place::Shape {
    let shapes = if chance(rng, 35) { place::AWKWARD } else { place::SIMPLE };
    pick(rng, shapes)
}

fn random_place(rng: &mut Rng, kind: Kind, is_tricky: bool) -> Place {
    if chance(rng, 15) {
        return Place { name: "self", shape: &place::RECEIVER, kind };
    }
    let shape = if is_tricky { random_shape(rng) } else { pick(rng, place::SIMPLE) };
    Place { name: "lamp", shape, kind }
}
