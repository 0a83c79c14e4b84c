//! The names that a column's cells bind, and what they mean for its actions.
//!
//! Under `(Open { ref mut queue })`, the action `queue.clear()` edits the value that the row read,
//! though it does not name it.

use super::{Action, ActionKind, Condition, Effects, Mode, Place, Table};
use super::{Binder, Target};
use crate::finding::{Finding, Mistake};
use crate::ids::ColumnId;
use crate::source::Tokens;
use crate::syntax::{Binding, Borrow, Value};

impl Table {
    pub fn has_bindings(&self) -> bool {
        self.columns.iter().any(|column| !column.binders.is_empty())
    }

    /// Where each name that `column` uses comes from. The same code does the same only if this is.
    pub fn bound_values(&self, column: ColumnId) -> Vec<String> {
        let mut lines = Vec::new();
        if self.columns[column].binders.is_empty() {
            return lines;
        }
        let steps = self.script(column, None).steps;
        let pieces =
            || steps.iter().filter(|step| step.action().is_some()).flat_map(|step| step.pieces());
        for binder in &self.columns[column].binders {
            let condition = &self.conditions[binder.row];
            let mut sources = Vec::new();
            binder.pattern.sources(&condition.stub.text, &mut sources);

            for (name, source) in
                sources.iter().filter(|(name, _)| pieces().any(|piece| piece.effects.may_use(name)))
            {
                // Among alternatives, the whole cell decides which one binds.
                let is_one_of_several =
                    sources.iter().filter(|(other, _)| other == name).count() > 1;
                let cell = condition.cells[column.index()].text();
                let line =
                    if is_one_of_several { format!("{source} in {cell}") } else { source.clone() };
                lines.insert(lines.partition_point(|other| *other < line), line);
            }
        }
        lines
    }

    /// The first row in which two columns differ so that they do different things.
    pub fn conflict(&self, one: ColumnId, other: ColumnId) -> Option<String> {
        let differs = |action: &&Action| {
            let deed = |column: ColumnId| {
                let text = |value: &super::Output| {
                    (value.constant().is_some(), value.plain_text(action.ty()))
                };
                (action.picks[column].is_some(), action.output(column).map(text))
            };
            deed(one) != deed(other)
        };
        self.actions.iter().find(differs).map(Action::text).or_else(|| {
            let binder =
                self.columns[one].binders.iter().chain(&self.columns[other].binders).next()?;
            (self.bound_values(one) != self.bound_values(other))
                .then(|| self.conditions[binder.row].text())
        })
    }

    /// Refuses bindings that would mislead, and notes what the actions edit through the others.
    pub(super) fn settle_bindings(&mut self, findings: &mut Vec<Finding>) {
        for id in self.columns.indices().filter(|&id| !self.columns[id].binders.is_empty()) {
            findings.extend(self.misleading_binding(id));
        }
        for (id, column) in self.columns.iter_enumerated() {
            for binder in &column.binders {
                let condition = &self.conditions[binder.row];
                for binding in binder.pattern.bindings() {
                    for action in &mut self.actions {
                        action
                            .for_effects_in(id, &|effects| note_edits(effects, binding, condition));
                    }
                }
            }
        }
    }

    fn misleading_binding(&self, column: ColumnId) -> Option<Finding> {
        let binders = &self.columns[column].binders;
        let state = self.machine.as_ref().and_then(|machine| machine.state(&self.actions));
        let subjects = self.properties.iter().filter_map(|property| self.subject(property));
        let proved: Vec<&Target> = subjects.chain(state).collect();
        for (index, binder) in binders.iter().enumerate() {
            for Binding { name, tokens, .. } in binder.pattern.bindings() {
                let refuse = |mistake| Some(Finding::new(tokens.location(), mistake));
                let binds =
                    |other: &Binder| other.pattern.bindings().iter().any(|own| own.name == *name);
                if binders[..index].iter().any(binds) {
                    return refuse(Mistake::BoundTwice(name.clone()));
                }
                let mut below = self
                    .cube(column)
                    .rows()
                    .filter(|&row| row > binder.row)
                    .map(|row| &self.conditions[row]);
                if let Some(row) = below.find(|row| row.effects.names(name)) {
                    return Some(Finding::new(
                        row.stub.location,
                        Mistake::BindingInCondition(name.clone()),
                    ));
                }
                // One stub must not be one place here and another in a column with no such binding.
                let is_shared = |action: &&Action| {
                    let is_outer = |other: ColumnId| {
                        action.picks[other].is_some()
                            && !self.columns[other].binders.iter().any(binds)
                    };
                    action.ty().is_some()
                        && action.picks[column].is_some()
                        && self.columns.indices().any(is_outer)
                };
                let shared = self.actions.iter().filter(is_shared).filter_map(Action::target);
                let mut outer = proved.iter().copied().chain(shared);
                if let Some(Target { code, .. }) = outer.find(|target| target.effects.names(name)) {
                    return refuse(Mistake::BindingHides {
                        name: name.clone(),
                        place: code.text.clone(),
                    });
                }
                let mut outputs = self.actions.iter().filter_map(|action| action.output(column));
                if let Some(output) = outputs.find(|output| {
                    output.code.text == *name && matches!(output.constant(), Some(Value::Name(_)))
                }) {
                    return Some(Finding::new(
                        output.code.location,
                        Mistake::BareBinding(name.clone()),
                    ));
                }
            }
        }
        None
    }
}

impl Condition {
    /// Whether the stub only names a place or borrows one, so that a column can match on it again.
    pub fn is_place(&self) -> bool {
        let is_steady = !self.effects.calls && self.effects.deeds.is_empty();
        is_steady
            && self.stub.tree.as_deref().is_some_and(|tree| match tree {
                syn::Expr::Reference(borrow) => super::effects::is_place(&borrow.expr),
                other => super::effects::is_place(other),
            })
    }

    /// Whether it is a place that is reached through a call, as `queue.front().kind` is.
    pub fn is_found_place(&self) -> bool {
        !self.is_place() && self.stub.tree.as_deref().is_some_and(super::effects::is_place)
    }

    pub fn place(&self) -> Option<Place> {
        super::effects::lower_target(&self.stub).0
    }
}

impl Action {
    /// Calls `each` with the effects of all that `column` runs in this row.
    fn for_effects_in(&mut self, column: ColumnId, each: &dyn Fn(&mut Effects)) {
        let Some(pick) = self.picks[column] else { return };
        match &mut self.kind {
            ActionKind::Run(statement) => each(&mut statement.effects),
            ActionKind::Assign(target, _) => each(&mut target.effects),
            ActionKind::Give(_) => {}
        }
        if let Some(output) = self.outputs.get_mut(pick) {
            each(&mut output.effects);
        }
    }
}

fn note_edits(effects: &mut Effects, binding: &Binding, condition: &Condition) {
    // Without `ref`, a binding may still be a `&mut`. Of a call's value, handing that on is a call
    // like any other, which `sealed` looks after.
    let is_near = binding.borrow == Borrow::Mutable || condition.is_place();
    let least = if is_near { Mode::Pass } else { Mode::Mutate };
    let edits = effects
        .accesses
        .iter()
        .any(|access| access.place.root() == binding.name && access.mode >= least);
    if binding.borrow != Borrow::Shared && (edits || is_near && effects.has_unknown_macro) {
        for access in &condition.effects.accesses {
            let place = access.place.clone();
            let edited = if condition.is_place() { place } else { place.somewhere_inside() };
            if !effects.edits.iter().any(|place| place.is(&edited)) {
                effects.edits.push(edited);
            }
        }
    }
}
