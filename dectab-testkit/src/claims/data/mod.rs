//! Claims about values with fields, in tables that bind, assume, and test bits and constants.
//!
//! The columns come from [`crate::forms`]. Each gets a value to give, or to assign to the place that
//! the first row reads. Then a trick may make that untrue, and the claim is chosen so that it matters.

mod claim;
mod deeds;

use fastrand::Rng;

use self::claim::{Claim, Step};
use self::deeds::{Deeds, Topic};
use super::batch::{BORROW_ERRORS, PROOF_WORDS};
use crate::forms::pattern::Speller;
use crate::forms::table::{Access, Input, Usage};
use crate::forms::value::Type;
use crate::forms::{Build, CHECK_WORDS, Faults, Hit, Module, Table, Wish};
use crate::{chance, pick};

/// E0533 is for a state with fields that only an `@allow` names, and that so cannot be reached.
const WORDS_ABOUT_DATA: &[&str] = &["would hide", "says nothing", "count on a transition", "E0533"];

/// A table with one claim about data.
pub struct DataTrial {
    /// The table and its function.
    pub module: Module,
    /// Whether it has the option `sealed`.
    pub is_sealed: bool,
    /// Whether its claim is true and needs nothing that a macro cannot see.
    pub must_pass: bool,
    /// Whether the claim was chosen to be false of what the table really does.
    pub is_false: bool,
    table: Table,
    topic: Topic,
    claim: Claim,
}

impl DataTrial {
    /// The table of this seed.
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let topic = pick(rng, &[Topic::Place, Topic::Place, Topic::Result, Topic::Machine]);
        let has_tricks = chance(rng, 55);
        let is_false = chance(rng, if has_tricks { 60 } else { 20 });
        // Left to chance, few claims would hang on an edit through a binding.
        let has_edit = has_tricks && topic != Topic::Result && rng.bool();
        loop {
            let wish = Wish { has_state: true, is_sound: true, ..Wish::default() };
            let table = Table::random(rng, &wish);
            if (!has_edit || table.uses(0, Usage::Edit))
                && let Some(trial) = (0..4)
                    .find_map(|_| Self::attempt(rng, table.clone(), topic, has_tricks, is_false))
            {
                return trial;
            }
        }
    }

    fn attempt(
        rng: &mut Rng,
        mut table: Table,
        topic: Topic,
        has_tricks: bool,
        is_false: bool,
    ) -> Option<Self> {
        table.style.is_traced = false;
        let is_place = matches!(table.inputs[0], Input::Value(_, Access::Place | Access::Deref));
        let is_event = matches!(table.rows[0].ty, Type::Event(_));
        if topic == Topic::Machine && !(is_place && is_event && table.hit != Hit::All) {
            return None;
        }
        let deeds = Deeds::random(rng, &table, topic, has_tricks);
        // What the cells seem to say rests on the constants as they were meant.
        let seeming = deeds.steps(&table, false);
        let meant = table.constants.clone();
        if has_tricks && chance(rng, 50) {
            let others = table.with_other_constants(rng).into_iter();
            let sound: Vec<_> =
                others.filter(|other| other.faults() == Faults::default()).collect();
            table = rng.choice(sound).unwrap_or(table);
        }
        let real = deeds.steps(&table, true);

        let speller = &mut Speller { rng, constants: &meant, skips_first: table.style.skips_first };
        let fits = |claim: &Claim| {
            let seems_true = claim.breach(&table, &meant, &seeming).is_none();
            let is_true = claim.breach(&table, &table.constants, &real).is_none();
            claim.applies(&table, &real) && is_true != is_false && (seems_true || !has_tricks)
        };
        let claim = (0..30).map(|_| Claim::random(speller, &table, topic, &seeming)).find(fits)?;

        let mut lower = deeds.lower(&table);
        claim.write(&table, topic, &mut lower);
        let is_plain = !has_tricks && deeds.are_in_sight(&table) && table.is_judged_exactly();
        // A transition by a variant that no cell names needs an `@allow`, even if there is none.
        let is_plain = is_plain && !claim.is_allow();
        Some(Self {
            module: table.module_with(lower),
            is_sealed: table.style.options.contains(&"sealed"),
            must_pass: is_plain && !is_false && (is_place || topic == Topic::Result),
            is_false,
            table,
            topic,
            claim,
        })
    }

    /// Whether an error is that of a check. Any other is a fault of the generator or the expansion.
    pub fn is_proper(&self, error: &str) -> bool {
        // The proof takes that function for a variant, and has rustc make sure.
        let is_unmasked = self.module.table.contains("Zeroed(");
        let lists = [PROOF_WORDS, BORROW_ERRORS, CHECK_WORDS, WORDS_ABOUT_DATA];
        is_unmasked || lists.concat().iter().any(|words| error.contains(words))
    }

    /// How a run of the table broke the claim. Only what the program printed counts.
    pub fn breach(&self, build: &Build) -> Option<String> {
        let runs = self.module.cases.iter().zip(&build.printed);
        let steps: Vec<Step> = runs
            .filter(|(case, _)| self.table.excluder(case).is_none())
            .filter_map(|(case, printed)| Step::read(&self.table, self.topic, case, printed))
            .collect();
        self.claim.breach(&self.table, &self.table.constants, &steps)
    }
}
