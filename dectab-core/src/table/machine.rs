//! A table that reads and writes one place, seen as states and transitions.
//!
//! The states are the variants in the row that reads the place. Where patterns test their data,
//! a state is several classes of that row.

use super::partition::Partition;
use super::{Action, ActionKind, Class, ClassSet, Cube, Scope, Statement, Target};
use crate::finding::{Finding, Mistake};
use crate::ids::{ActionId, ColumnId, HookId, IndexVec, RowId, StateId};
use crate::location::Location;
use crate::source::Tokens;
use crate::syntax::{ConditionRow, Directive, DirectiveKind, MachineOptions};
use crate::syntax::{Moment, Name, Pattern, Tests, Value};

pub(crate) struct Machine {
    /// The row above the line that reads the state.
    pub row: RowId,
    /// The row below the line that sets it.
    pub action: ActionId,
    /// For each state, its classes in that row.
    pub classes: IndexVec<StateId, ClassSet>,
    pub initial: StateId,
    pub transient: Vec<StateId>,
    pub terminal: Vec<StateId>,
    /// The states that other code may enter or leave.
    pub external: Vec<StateId>,
    /// The state that each column names.
    pub targets: IndexVec<ColumnId, Option<StateId>>,
    pub hooks: IndexVec<HookId, Hook>,
    pub allowed: Vec<Allowed>,
    /// That of the option.
    pub location: Location,
}

/// `@entry` or `@exit`.
pub(crate) struct Hook {
    pub moment: Moment,
    pub states: ClassSet,
    pub statement: Statement,
    pub label: Option<String>,
}

pub(crate) struct Allowed {
    pub from: StateId,
    pub to: StateId,
    /// The name of `to` in its `@allow`.
    pub location: Location,
}

/// A machine whose rows are found, but whose states are only names so far.
pub(super) struct Outline<'a> {
    options: &'a MachineOptions,
    directives: &'a [Directive],
    pub row: RowId,
    action: ActionId,
    targets: IndexVec<ColumnId, Option<Name>>,
}

impl<'a> Outline<'a> {
    pub fn find(
        options: &'a MachineOptions,
        directives: &'a [Directive],
        conditions: &IndexVec<RowId, ConditionRow>,
        actions: &mut IndexVec<ActionId, Action>,
    ) -> Result<Self, Finding> {
        let state = &options.state;
        let missing = |is_above| {
            Finding::new(
                state.location,
                Mistake::NoStateRow { state: state.text.clone(), is_above },
            )
        };
        let reads = |row: &ConditionRow| {
            row.stub.text == state.text && matches!(row.tests, Tests::Patterns(..))
        };
        let sets = |action: &Action| matches!(&action.kind, ActionKind::Assign(target, _) if target.code.text == state.text);
        let row = conditions.position(reads).ok_or(missing(true))?;
        let action = actions.position(sets).ok_or(missing(false))?;

        for output in &mut actions[action].outputs {
            let Some(name) = output.state() else {
                return Err(Finding::new(
                    output.code.location,
                    Mistake::NotAState(output.code.text.clone()),
                ));
            };
            if name.is_bare() && name.payload.is_some() {
                output.scope = Scope::Type;
            }
        }
        let target = |column| actions[action].output(column)?.state().cloned();
        let targets = actions[action].picks.indices().map(target).collect();
        Ok(Self { options, directives, row, action, targets })
    }

    /// Each state that the machine names outside the row that reads it.
    pub fn patterns(&self) -> Vec<Pattern> {
        let options = self.options;
        let mut names: Vec<&Name> =
            self.targets.iter().flatten().chain([&options.initial]).collect();
        names.extend(options.transient.iter().chain(&options.terminal).chain(&options.external));
        for directive in self.directives {
            match &directive.kind {
                DirectiveKind::Hook { states, .. } => names.extend(states),
                DirectiveKind::Allow { from, to } => names.extend(to.iter().chain(from)),
                DirectiveKind::Property(_)
                | DirectiveKind::Assume { .. }
                | DirectiveKind::Protocol(_) => {}
            }
        }
        names.into_iter().map(pattern).collect()
    }

    /// `states` is the partition of the row that reads the state, whose stub is at `stub`.
    pub fn finish(self, states: &Partition, stub: Location) -> Result<Machine, Finding> {
        let variants = &states.domain.outer().classes;
        if !variants.iter().all(|class| matches!(class, Class::Named(_))) {
            return Err(Finding::new(stub, Mistake::StateNotAnEnum));
        }
        let state = |name: &Name| states.outer_classes_of(&pattern(name)).first().state();
        let mut machine = Machine {
            row: self.row,
            action: self.action,
            classes: variants
                .indices()
                .map(|variant| states.domain.within_outer(variant))
                .collect(),
            initial: state(&self.options.initial),
            transient: self.options.transient.iter().map(state).collect(),
            terminal: self.options.terminal.iter().map(state).collect(),
            external: self.options.external.iter().map(state).collect(),
            targets: self.targets.iter().map(|name| name.as_ref().map(state)).collect(),
            hooks: IndexVec::new(),
            allowed: Vec::new(),
            location: self.options.location,
        };
        for directive in self.directives {
            match &directive.kind {
                DirectiveKind::Hook { moment, states, code, label } => {
                    let states =
                        ClassSet::union(states.iter().map(|name| &machine.classes[state(name)]));
                    machine.hooks.push(Hook {
                        moment: *moment,
                        label: label.clone(),
                        states,
                        statement: Statement::new(code.clone()),
                    });
                }
                DirectiveKind::Allow { from, to } => {
                    for from in from.iter().map(state) {
                        let allowed = |name: &Name| Allowed {
                            from,
                            to: state(name),
                            location: name.path.location(),
                        };
                        machine.allowed.extend(to.iter().map(allowed));
                    }
                }
                DirectiveKind::Property(_)
                | DirectiveKind::Assume { .. }
                | DirectiveKind::Protocol(_) => {}
            }
        }
        Ok(machine)
    }
}

fn pattern(name: &Name) -> Pattern {
    Pattern::of(Value::Name(name.clone()), name.path.location())
}

impl Machine {
    /// The cases in which the machine is in `state`.
    pub fn cube(&self, state: StateId) -> Cube {
        Cube::of_classes(self.row, self.classes[state].clone())
    }

    /// The state that all of `classes` of the state row belong to, if there is one.
    #[cfg(feature = "review")]
    pub fn state_of(&self, classes: &ClassSet) -> Option<StateId> {
        self.classes.position(|own| classes.is_within(own))
    }

    /// The place that holds the state.
    pub fn state<'a>(&self, actions: &'a IndexVec<ActionId, Action>) -> Option<&'a Target> {
        actions[self.action].target()
    }

    /// The hooks that run when `state` is entered or left.
    pub fn hooks_of(
        &self,
        moment: Moment,
        state: StateId,
    ) -> impl Iterator<Item = (HookId, &Hook)> {
        let runs =
            move |hook: &Hook| hook.moment == moment && hook.states.meets(&self.classes[state]);
        self.hooks.iter_enumerated().filter(move |(_, hook)| runs(hook))
    }

    /// Whether `column` names a transient state.
    pub fn names_a_choice(&self, column: ColumnId) -> bool {
        self.targets[column].is_some_and(|state| self.transient.contains(&state))
    }
}
