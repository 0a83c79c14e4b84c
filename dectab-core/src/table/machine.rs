//! A table that reads and writes one place, seen as states and transitions.

use super::build::Mentions;
use super::premise::Stubs;
use super::{Action, Class, ClassSet, Condition, Effect, Scope};
use crate::finding::{Finding, Mistake};
use crate::source::{Place, Tokens};
use crate::syntax::pattern::{Name, Pattern, Value};
use crate::syntax::{Code, Directive, DirectiveKind, Hit, MachineOptions};

/// A state is a class of the condition `row`. Until the classes are known, it is an index into
/// that row's mentions.
pub(crate) struct Machine {
    pub row: usize,
    /// The row below the line that sets the state.
    pub action: usize,
    pub initial: usize,
    pub transient: Vec<usize>,
    pub terminal: Vec<usize>,
    /// The state that each column names.
    pub targets: Vec<Option<usize>>,
    pub hooks: Vec<Hook>,
    pub allowed: Vec<Allowed>,
}

/// `@entry` or `@exit`.
pub(crate) struct Hook {
    pub is_entry: bool,
    pub states: Vec<usize>,
    pub code: Code,
}

pub(crate) struct Allowed {
    pub from: usize,
    pub to: usize,
    /// The name of `to` in its `@allow`.
    pub place: Place,
}

impl Machine {
    /// What runs when `state` is entered, or else when it is left.
    pub fn hooks_of(&self, is_entry: bool, state: usize) -> impl Iterator<Item = &Code> {
        let runs = move |hook: &&Hook| hook.is_entry == is_entry && hook.states.contains(&state);
        self.hooks.iter().filter(runs).map(|hook| &hook.code)
    }

    pub(super) fn read(
        (options, hit): (&MachineOptions, Hit),
        stubs: &Stubs,
        actions: &mut [Action],
        directives: &[Directive],
        mentions: &mut Mentions,
    ) -> Result<Self, Finding> {
        let state = &options.state;
        if hit == Hit::All {
            return Err(Finding::new(options.place, Mistake::MachineHitsAll));
        }
        let missing = |is_above| {
            Finding::new(state.place, Mistake::NoStateRow { state: state.text.clone(), is_above })
        };
        let row =
            stubs.find(&state.text).filter(|&row| stubs.ty(row).is_some()).ok_or(missing(true))?;
        let sets_state = |action: &Action| matches!(&action.effect, Effect::Assign(place, _) if place.text == state.text);
        let action = actions.iter().position(sets_state).ok_or(missing(false))?;

        let mut mention = |name: &Name| {
            mentions.add(row, Pattern::of(Value::Name(name.clone()), name.path.place()))
        };
        let mut outputs = Vec::new();
        for output in &mut actions[action].outputs {
            let name = output.state().ok_or_else(|| {
                Finding::new(output.code.place, Mistake::NotAState(output.code.text.clone()))
            })?;
            if name.is_bare() && name.payload.is_some() {
                output.scope = Scope::Type;
            }
            outputs.push(mention(&name));
        }
        let mut machine = Self {
            row,
            action,
            targets: actions[action]
                .picks
                .iter()
                .map(|pick| pick.map(|pick| outputs[pick]))
                .collect(),
            initial: mention(&options.initial),
            transient: options.transient.iter().map(&mut mention).collect(),
            terminal: options.terminal.iter().map(&mut mention).collect(),
            hooks: Vec::new(),
            allowed: Vec::new(),
        };
        for directive in directives {
            match &directive.kind {
                DirectiveKind::Hook { is_entry, states, code } => {
                    let states = states.iter().map(&mut mention).collect();
                    machine.hooks.push(Hook { is_entry: *is_entry, states, code: code.clone() });
                }
                DirectiveKind::Allow { from, to } => {
                    let targets: Vec<_> =
                        to.iter().map(|name| (mention(name), name.path.place())).collect();
                    for from in from.iter().map(&mut mention) {
                        machine.allowed.extend(targets.iter().map(|&(to, place)| Allowed {
                            from,
                            to,
                            place,
                        }));
                    }
                }
                DirectiveKind::Property { .. } => {}
            }
        }
        mentions.closed_row = Some(row);
        machine.check_sole_writer(state, actions).map(|()| machine)
    }

    /// A transition that the checks do not see would make their proofs wrong.
    fn check_sole_writer(&self, state: &Code, actions: &[Action]) -> Result<(), Finding> {
        let others = actions
            .iter()
            .enumerate()
            .filter(|&(row, _)| row != self.action)
            .map(|(_, action)| action);
        let assigned = others.filter_map(|action| match &action.effect {
            Effect::Assign(place, _) if place.overlaps(state) => Some(place),
            _ => None,
        });
        let rows =
            actions.iter().filter(|action| action.effect.ty().is_none()).flat_map(Action::codes);
        let mut statements = rows.chain(self.hooks.iter().map(|hook| &hook.code));
        let mut codes =
            actions.iter().flat_map(Action::codes).chain(self.hooks.iter().map(|hook| &hook.code));
        match assigned
            .into_iter()
            .next()
            .or_else(|| codes.find(|code| code.writes(state)))
            .or_else(|| statements.find(|code| code.commands(state)))
        {
            Some(writer) => {
                Err(Finding::new(writer.place, Mistake::SecondStateWriter(state.text.clone())))
            }
            None => Ok(()),
        }
    }

    /// Turns mentions into classes.
    pub(super) fn finish(
        mut self,
        conditions: &[Condition],
        mentioned: &[Vec<ClassSet>],
    ) -> Result<Self, Finding> {
        let condition = &conditions[self.row];
        if !condition.domain.classes.iter().all(|class| matches!(class, Class::Named(_))) {
            return Err(Finding::new(condition.stub.place, Mistake::StateNotAnEnum));
        }
        let hooks = self.hooks.iter_mut().flat_map(|hook| &mut hook.states);
        let allowed =
            self.allowed.iter_mut().flat_map(|allowed| [&mut allowed.from, &mut allowed.to]);
        let listed = self.transient.iter_mut().chain(&mut self.terminal).chain([&mut self.initial]);
        for state in self.targets.iter_mut().flatten().chain(hooks).chain(allowed).chain(listed) {
            *state = mentioned[self.row][*state].runs()[0].start;
        }
        Ok(self)
    }

    /// The transient state that `column` enters, after which the table is evaluated again.
    pub fn choice_entered_by(&self, column: usize) -> Option<usize> {
        self.targets[column].filter(|state| self.transient.contains(state))
    }
}
