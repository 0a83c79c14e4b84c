//! What a claim about data means, as a test of all runs of its table.

use std::collections::BTreeSet;

use super::deeds::Topic;
use crate::chance;
use crate::forms::oracle::CHANGED;
use crate::forms::pattern::{Speller, Spelt};
use crate::forms::table::Premise;
use crate::forms::text::{Lower, comparison};
use crate::forms::{Table, Value};

/// One run.
#[derive(Debug)]
pub struct Step {
    pub case: Vec<Value>,
    /// The results, or else the value that the place is left with.
    pub values: Vec<Value>,
    /// Whether the column named a state. A program cannot tell.
    pub is_transition: bool,
}

pub struct Claim {
    /// In a machine, the variants that are `external`. The first variant is `initial`.
    external: Option<Vec<usize>>,
    kind: Kind,
}

enum Kind {
    Property { is_always: bool, outcome: Spelt, premise: Option<Box<Premise>> },
    Allow(BTreeSet<[usize; 2]>),
}

const STATES: usize = 4;

impl Step {
    /// `None` if an earlier column changed what a later one binds, which is a panic.
    pub fn read(table: &Table, topic: Topic, case: &[Value], printed: &[i128]) -> Option<Self> {
        if printed.last() == Some(&CHANGED) && table.hit == crate::forms::Hit::All {
            return None;
        }
        let mut numbers = printed.iter().copied().peekable();
        let mut values = Vec::new();
        while numbers.peek().is_some() {
            values.push(table.rows[0].ty.read(&mut numbers));
        }
        assert!(topic == Topic::Result || values.len() == 1);
        Some(Self { case: case.to_vec(), values, is_transition: false })
    }

    fn states(&self) -> [usize; 2] {
        [&self.case[0], &self.values[0]].map(|value| match value {
            Value::Variant(variant, _) => *variant,
            Value::Number(_) => panic!("a state is a variant"),
        })
    }
}

impl Claim {
    pub fn random(speller: &mut Speller, table: &Table, topic: Topic, steps: &[Step]) -> Self {
        let rng = &mut *speller.rng;
        let external =
            (topic == Topic::Machine).then(|| (0..STATES).filter(|_| chance(rng, 60)).collect());
        if external.is_some() && rng.bool() {
            let transitions = steps.iter().filter(|step| step.is_transition).map(Step::states);
            let mut allowed: BTreeSet<_> = transitions.collect();
            let moves: Vec<_> = allowed.iter().copied().filter(|[from, to]| from != to).collect();
            if let Some(left_out) = rng.choice(moves).filter(|_| rng.bool()) {
                allowed.remove(&left_out);
            }
            if !allowed.is_empty() {
                return Self { external, kind: Kind::Allow(allowed) };
            }
        }
        let is_always = rng.bool();
        let premise =
            if chance(rng, 80) { table.premise(speller, 1, false).map(Box::new) } else { None };
        let outcome = std::iter::repeat_with(|| speller.pattern(&table.rows[0].ty, true))
            .find(|outcome| outcome.text.contains(char::is_alphanumeric))
            .unwrap();
        Self { external, kind: Kind::Property { is_always, outcome, premise } }
    }

    pub fn is_allow(&self) -> bool {
        matches!(self.kind, Kind::Allow(_))
    }

    fn is_about(&self, table: &Table, step: &Step) -> bool {
        !matches!(&self.kind, Kind::Property { premise: Some(premise), .. } if !table.holds(premise, &step.case))
    }

    /// Whether it says anything.
    pub fn applies(&self, table: &Table, steps: &[Step]) -> bool {
        steps.iter().any(|step| self.is_about(table, step))
    }

    /// How it is false of these runs.
    pub fn breach(&self, table: &Table, constants: &[i128], steps: &[Step]) -> Option<String> {
        let holds = |step: &Step| match &self.kind {
            Kind::Property { is_always, outcome, .. } => {
                step.values.iter().any(|value| outcome.pattern.matches(value, constants))
                    == *is_always
            }
            Kind::Allow(allowed) => {
                let [from, to] = step.states();
                from == to || allowed.contains(&[from, to])
            }
        };
        let broken = steps.iter().find(|step| self.is_about(table, step) && !holds(step));
        broken.map(|step| format!("{step:?}")).or_else(|| self.fault_of_machine(steps))
    }

    /// To be a machine is to claim that each state can be entered and left.
    fn fault_of_machine(&self, steps: &[Step]) -> Option<String> {
        let external = self.external.as_ref()?;
        let moves: BTreeSet<_> =
            steps.iter().map(Step::states).filter(|[from, to]| from != to).collect();
        let mut reached: BTreeSet<usize> = external.iter().copied().chain([0]).collect();
        while let Some([_, to]) =
            moves.iter().find(|[from, to]| reached.contains(from) && !reached.contains(to))
        {
            reached.insert(*to);
        }
        let is_left = |state| external.contains(&state) || moves.iter().any(|it| it[0] == state);
        let state = (0..STATES).find(|&state| !reached.contains(&state) || !is_left(state))?;
        Some(format!("variant {state} is never entered, or never left"))
    }

    pub fn write(&self, table: &Table, topic: Topic, lower: &mut Lower) {
        let name = |state: usize| table.rows[0].ty.variants()[state].0;
        let place = table.place(0);
        if let Some(external) = &self.external {
            let names: Vec<_> = external.iter().map(|&state| name(state)).collect();
            let external = if names.is_empty() {
                String::new()
            } else {
                format!(", external({})", names.join(", "))
            };
            lower
                .options
                .push(format!("machine(state = {place}, initial = {}{external})", name(0)));
        }
        match &self.kind {
            Kind::Allow(allowed) => {
                let line =
                    |&[from, to]: &[usize; 2]| format!("@allow {} -> {}", name(from), name(to));
                lower.directives.extend(allowed.iter().map(line));
            }
            Kind::Property { is_always, outcome, premise } => {
                let word = if *is_always { "always" } else { "never" };
                let subject = if topic == Topic::Result { "result" } else { &place };
                let outcome = comparison(subject, &outcome.grouped());
                let premise = premise.as_ref().map(|it| format!(" if {}", table.premise_text(it)));
                lower.directives.push(format!("@{word} {outcome}{}", premise.unwrap_or_default()));
            }
        }
    }
}
