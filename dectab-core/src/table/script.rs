//! What a column runs, in order. Every later stage asks here, so none can disagree with another.
//!
//! ```text
//! Moving | self.phase: Phase       1. the `@exit` hooks of the state that is left
//! x      | return Err(Jammed)      2. self.phase = Moving
//! x      | motor.start()           3. return Err(Jammed), which leaves
//! ```
//!
//! Here `motor.start()` and the `@entry` hooks of `Moving` are skipped.

use super::{ActionKind, ClassSet, Effects, Exit, Output, Statement, Store, Table};
use crate::ids::{ActionId, ColumnId, HookId, OutputId, RowId, StateId};
use crate::syntax::{Code, Moment, RowType};

pub(crate) struct Script<'a> {
    pub steps: Vec<Step<'a>>,
    /// What the column asks for after a step that is sure to leave.
    pub skipped: Vec<Step<'a>>,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The table is done, and gives the column's results.
    Finishes,
    /// The last step leaves the table, and any results are dropped.
    Leaves,
    /// The machine is in this transient state. Any results are dropped, and it is evaluated again.
    Continues(StateId),
}

/// What one row or hook does in a column.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    /// Where its statement or its target stands, or else its value.
    pub site: Site,
    pub work: Work<'a>,
    /// For an `@exit` hook of an unknown state, the states in which it runs.
    pub only_from: Option<&'a ClassSet>,
    /// Where its value stands.
    value_site: Site,
}

#[derive(Clone, Copy)]
pub(crate) enum Work<'a> {
    Run(&'a Statement),
    Assign(Store<'a>),
    Give(&'a Output, &'a RowType),
}

/// Names one piece of the user's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Site {
    Condition(RowId),
    /// The `else` of an `@assume`, counted from 0.
    Otherwise(usize),
    Tracer,
    Hook(HookId),
    /// The stub of a row below the line.
    Stub(ActionId),
    Cell(ActionId, OutputId),
}

#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub site: Site,
    pub code: &'a Code,
    pub effects: &'a Effects,
}

impl Table {
    /// What runs in each evaluation before the chosen column does.
    pub fn prelude(&self) -> impl Iterator<Item = Piece<'_>> {
        let conditions = self.conditions.iter_enumerated().map(|(row, condition)| Piece {
            site: Site::Condition(row),
            code: &condition.stub,
            effects: &condition.effects,
        });
        let tracer = self.tracer.iter();
        conditions.chain(tracer.map(|tracer| Piece {
            site: Site::Tracer,
            code: &tracer.code,
            effects: &tracer.effects,
        }))
    }

    /// What runs in place of a column, in the cases that assumptions exclude.
    pub fn refusals(&self) -> impl Iterator<Item = Piece<'_>> {
        self.assumptions.iter().enumerate().filter_map(|(index, assumption)| {
            let Statement { code, effects, .. } = assumption.otherwise.as_ref()?;
            Some(Piece { site: Site::Otherwise(index), code, effects })
        })
    }

    /// What `column` runs. `from` is the state of a machine, if it is known.
    pub fn script(&self, column: ColumnId, from: Option<StateId>) -> Script<'_> {
        let transition =
            self.machine.as_ref().and_then(|machine| Some((machine, machine.targets[column]?)));
        let mut steps = Vec::new();
        if let Some((machine, _)) = transition {
            for (id, hook) in machine.hooks.iter_enumerated() {
                if hook.moment == Moment::Exit
                    && from.is_none_or(|state| hook.states.meets(&machine.classes[state]))
                {
                    let only_from = from.is_none().then_some(&hook.states);
                    steps.push(Step { only_from, ..Step::run(Site::Hook(id), &hook.statement) });
                }
            }
        }
        for (id, action) in self.actions.iter_enumerated() {
            steps.extend(action.picks[column].map(|pick| self.step(id, pick)));
        }
        if let Some((machine, state)) = transition {
            let hooks = machine.hooks_of(Moment::Entry, state);
            steps.extend(hooks.map(|(id, hook)| Step::run(Site::Hook(id), &hook.statement)));
        }

        let leaves = |step: &Step| step.only_from.is_none() && step.exit() == Exit::Always;
        if let Some(last) = steps.iter().position(leaves) {
            let skipped = steps.split_off(last + 1);
            return Script { steps, skipped, ending: Ending::Leaves };
        }
        let ending = match transition {
            Some((machine, state)) if machine.names_a_choice(column) => Ending::Continues(state),
            _ => Ending::Finishes,
        };
        Script { steps, skipped: Vec::new(), ending }
    }

    /// The state that `column` really sets in `from`: the one that it names, unless it leaves first.
    pub fn transition(&self, column: ColumnId, from: Option<StateId>) -> Option<StateId> {
        let machine = self.machine.as_ref()?;
        let state = machine.targets[column]?;
        let sets =
            |step: &Step| step.site == Site::Stub(machine.action) && step.exit() != Exit::Always;
        self.script(column, from).steps.iter().any(sets).then_some(state)
    }

    /// What the row `action` does where its cell is `pick`.
    pub fn step(&self, id: ActionId, pick: OutputId) -> Step<'_> {
        let action = &self.actions[id];
        let value_site = Site::Cell(id, pick);
        let (site, work) = match &action.kind {
            ActionKind::Run(statement) => return Step::run(Site::Stub(id), statement),
            ActionKind::Assign(target, ty) => (
                Site::Stub(id),
                Work::Assign(Store { target, value: &action.outputs[pick], ty: Some(ty) }),
            ),
            ActionKind::Give(ty) => (value_site, Work::Give(&action.outputs[pick], ty)),
        };
        Step { site, work, only_from: None, value_site }
    }

    /// Each different step that the table has, whether or not a column runs it.
    pub fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let rows = self.actions.iter_enumerated().flat_map(move |(id, action)| {
            let picks = if action.ty().is_some() { action.outputs.len() } else { 1 };
            OutputId::first(picks).map(move |pick| self.step(id, pick))
        });
        let hooks = self.machine.iter().flat_map(|machine| machine.hooks.iter_enumerated());
        rows.chain(hooks.map(|(id, hook)| Step::run(Site::Hook(id), &hook.statement)))
    }

    /// All of the user's code but constants and [`Self::refusals`]. A row's target comes once for each of its values.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.prelude().chain(self.steps().flat_map(Step::pieces))
    }
}

impl<'a> Step<'a> {
    fn run(site: Site, statement: &'a Statement) -> Self {
        Self { site, work: Work::Run(statement), only_from: None, value_site: site }
    }

    /// The row below the line that it belongs to. A hook has none.
    pub fn action(self) -> Option<ActionId> {
        match self.site {
            Site::Stub(action) | Site::Cell(action, _) => Some(action),
            Site::Condition(_) | Site::Otherwise(_) | Site::Tracer | Site::Hook(_) => None,
        }
    }

    /// The code of a computed cell, which runs first.
    pub fn value_piece(self) -> Option<Piece<'a>> {
        let value = match self.work {
            Work::Run(_) => return None,
            Work::Assign(Store { value, .. }) | Work::Give(value, _) => value,
        };
        let piece = Piece { site: self.value_site, code: &value.code, effects: &value.effects };
        value.constant().is_none().then_some(piece)
    }

    /// The statement, or the assignment to the target.
    pub fn stub_piece(self) -> Option<Piece<'a>> {
        let (code, effects) = match self.work {
            Work::Run(statement) => (&statement.code, &statement.effects),
            Work::Assign(store) => (&store.target.code, &store.target.effects),
            Work::Give(..) => return None,
        };
        Some(Piece { site: self.site, code, effects })
    }

    /// Its code, in the order in which it runs.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'a>> {
        self.value_piece().into_iter().chain(self.stub_piece())
    }

    pub fn store(self) -> Option<Store<'a>> {
        match self.work {
            Work::Run(statement) => statement.store(),
            Work::Assign(store) => Some(store),
            Work::Give(..) => None,
        }
    }

    pub fn exit(self) -> Exit {
        self.pieces().map(|piece| piece.effects.exit).max().unwrap_or_default()
    }

    /// What it does, as a statement or as a result.
    pub fn text(self) -> String {
        match self.work {
            Work::Run(statement) => statement.code.text.clone(),
            Work::Assign(Store { target, value, ty }) => {
                format!("{} = {}", target.code.text, value.plain_text(ty))
            }
            Work::Give(value, ty) => value.plain_text(Some(ty)),
        }
    }
}
