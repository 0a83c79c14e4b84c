//! The *trail* of an evaluation: what can be told of it by running it.
//!
//! `a = 1; log(); a = 2; b = 3` has the same trail as `b = 3; log(); a = 2`. Nothing reads the first
//! `a`, and acts that cannot affect each other have no order. Two calls always keep theirs.

use super::Reviewed;
use crate::ids::ColumnId;
use crate::syntax::Value;
use crate::table::{Effects, Ending, Exit, Mode, Step, Store, Work};

/// One thing that a column does.
#[derive(Clone)]
pub(super) struct Act<'a> {
    /// Equal for acts that are the same.
    pub key: String,
    pub text: String,
    /// `None` for the giving of the column's results.
    step: Option<Step<'a>>,
    /// Whether it uses a binding, which may name what another column calls otherwise.
    may_alias: bool,
}

pub(super) fn of_column(reviewed: &Reviewed, column: ColumnId) -> Vec<Act<'_>> {
    let script = reviewed.table.script(column, None);
    let is_given = script.ending == Ending::Finishes;
    let mut acts = Vec::new();
    let mut results = Vec::new();
    let bound = reviewed.table.bound_values(column);
    for step in script.steps.into_iter().filter(|step| step.only_from.is_none()) {
        if let Work::Give(value, _) = step.work {
            results.extend(is_given.then(|| step.text()));
            if value.constant().is_some() || !is_given && value.effects.is_pure() {
                continue;
            }
        }
        let sources = sources(step, &bound);
        acts.push(Act {
            key: step.store().map_or(step.text(), key) + &sources,
            text: step.text() + &sources,
            step: Some(step),
            may_alias: reviewed.hits_all() && !sources.is_empty(),
        });
    }
    if !results.is_empty() {
        let text = format!("-> {}", results.join(", "));
        acts.push(Act { key: text.clone(), text, step: None, may_alias: false });
    }
    acts
}

/// Those of the `bound` values that `step` uses, to follow its text.
fn sources(step: Step, bound: &[String]) -> String {
    let is_used = |line: &&str| {
        let name = line.split(" = ").next().and_then(|binding| binding.rsplit([' ', '#']).next());
        step.action().is_some()
            && step.pieces().any(|piece| piece.effects.may_use(name.unwrap_or(line)))
    };
    let used: Vec<&str> = bound.iter().map(String::as_str).filter(is_used).collect();
    if used.is_empty() { String::new() } else { format!(" (where {})", used.join(", ")) }
}

/// The place has one type, so a variant's last segment tells which it is.
fn key(store: Store) -> String {
    let value = match store.value.constant() {
        Some(Value::Name(name)) if store.value.is_self_typed() => name.last_segment(),
        _ => store.value.plain_text(store.ty),
    };
    format!("{} = {value}", store.target.code.text)
}

impl<'a> Act<'a> {
    pub fn is_result(&self) -> bool {
        self.step.is_none()
    }

    pub fn leaves(&self) -> bool {
        self.step.is_some_and(|step| step.exit() == Exit::Always)
    }

    /// The place, if all it does is to store there.
    pub fn plain_store(&self) -> Option<&'a str> {
        let store = self.step?.store()?;
        let place = store.target.place.as_ref()?;
        let is_plain = !self.may_alias
            && store.target.lookup.is_pure()
            && store.value.effects.is_pure()
            && !store.value.effects.mentions(place);
        is_plain.then_some(&store.target.code.text)
    }

    fn effects(&self) -> impl Iterator<Item = &'a Effects> {
        self.step.into_iter().flat_map(Step::pieces).map(|piece| piece.effects)
    }

    /// Whether it makes no difference which of the two runs first.
    pub fn commutes(&self, other: &Self) -> bool {
        let changes = |ours: &Effects, theirs: &Effects| {
            let least = if ours.calls { Mode::Pass } else { Mode::Lend };
            ours.exit != Exit::Never
                || ours.has_unknown_macro
                || ours.calls && theirs.calls
                || ours
                    .accesses
                    .iter()
                    .any(|access| access.mode >= least && theirs.mentions(&access.place))
        };
        let may_alias =
            (self.may_alias || other.may_alias) && !self.is_result() && !other.is_result();
        !(may_alias || self.is_result() && other.is_result())
            && self.effects().all(|ours| {
                other.effects().all(|theirs| !changes(ours, theirs) && !changes(theirs, ours))
            })
    }
}

/// Those of `acts` that count: nothing after an exit, no result if there is one, and no store that
/// is overwritten unread.
pub(super) fn effective<'a, 'b>(mut acts: Vec<&'b Act<'a>>) -> Vec<&'b Act<'a>> {
    if let Some(exit) = acts.iter().position(|act| act.leaves()) {
        acts.truncate(exit + 1);
        acts.retain(|act| !act.is_result());
    }
    let is_overwritten = |index: usize| {
        let act = acts[index];
        let next = || acts[index + 1..].iter().find(|later| !act.commutes(later));
        act.plain_store()
            .is_some_and(|place| next().is_some_and(|later| later.plain_store() == Some(place)))
    };
    (0..acts.len()).filter(|&index| !is_overwritten(index)).map(|index| acts[index]).collect()
}

/// The keys of `acts`, in an order that is the same for all that differ only by harmless swaps.
pub(super) fn sorted(acts: &[&Act]) -> Vec<String> {
    let mut ranked: Vec<(usize, &str)> = Vec::new();
    for act in acts {
        let awaited = acts.iter().zip(&ranked).filter(|(earlier, _)| !earlier.commutes(act));
        ranked.push((awaited.map(|(_, (rank, _))| rank + 1).max().unwrap_or(0), &act.key));
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, key)| key.to_owned()).collect()
}

pub(super) fn normal(acts: Vec<&Act>) -> Vec<String> {
    sorted(&effective(acts))
}
