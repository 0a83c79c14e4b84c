//! The half of a sentence that follows "then": a column's script.

use super::negation::{is_clause, negated};
use super::protocols::message;
use super::words::{code, label, list, printable, sentence, series, subject};
use crate::ids::{ActionId, ColumnId, StateId};
use crate::syntax::Value;
use crate::table::{Ending, Exit, Output, Site, Step, Table, Work};

/// What `column` does, with its full stop. In a machine, it can be chosen in the states `from`.
pub fn of_column(table: &Table, column: ColumnId, from: &[StateId]) -> String {
    let script = table.script(column, typical(table, column, from));
    let mut deeds: Vec<(bool, String)> = Vec::new();
    let mut results = Vec::new();
    for &step in &script.steps {
        let mut text = match step.work {
            Work::Give(..) if script.ending == Ending::Finishes => {
                results.push(deed(table, step) + exit(step));
                continue;
            }
            Work::Give(value, _) if value.effects.is_pure() => continue,
            Work::Give(value, _) => format!("{} runs", code(&value.code.text)),
            Work::Run(_) | Work::Assign(_) => deed(table, step),
        };
        if let Some((states, machine)) = step.only_from.zip(table.machine.as_ref()) {
            let runs = |state: &&StateId| states.meets(&machine.classes[**state]);
            let names: Vec<String> =
                from.iter().filter(runs).map(|&own| state(table, own)).collect();
            if names.is_empty() {
                continue;
            }
            text = format!("{text} (if {} was {})", machine_name(table), list(&names, "or"));
        }
        let is_command = matches!(step.work, Work::Run(_)) && label_of(table, step).is_some();
        deeds.push((is_command, text + exit(step)));
    }
    // "ring the bell" and "the gate becomes Shut" do not go in one list.
    let moods = deeds.chunk_by(|one, other| one.0 == other.0);
    let joined = |run: &[(bool, String)]| {
        series(&run.iter().map(|(_, text)| text.clone()).collect::<Vec<_>>(), "and")
    };
    let deeds = moods.map(joined).collect::<Vec<_>>().join("; ");
    let results = series(&results, "and");
    let text = match (deeds.is_empty(), results.is_empty()) {
        (true, true) => "nothing happens.".to_owned(),
        (true, false) => results + ".",
        (false, true) => deeds + ".",
        (false, false) => format!("{deeds}. {}", sentence(&results)),
    };
    match script.ending {
        Ending::Finishes => text,
        Ending::Leaves => text + " The table ends there.",
        Ending::Continues(_) => text + " The rules are then applied again at once.",
    }
}

/// One of the states, if `column` runs the same in all. No hook needs an "if" then.
fn typical(table: &Table, column: ColumnId, from: &[StateId]) -> Option<StateId> {
    let sites = |state: &StateId| {
        table.script(column, Some(*state)).steps.iter().map(|step| step.site).collect::<Vec<_>>()
    };
    from.first().copied().filter(|first| {
        let first = sites(first);
        from.iter().all(|state| sites(state) == first)
    })
}

fn exit(step: Step) -> &'static str {
    match step.exit() {
        Exit::Maybe => " (which may end the table there)",
        Exit::Always if step.only_from.is_some() => " (which ends the table there)",
        Exit::Always | Exit::Never => "",
    }
}

fn label_of(table: &Table, step: Step) -> Option<String> {
    let written = match step.site {
        Site::Hook(hook) => table.machine.as_ref()?.hooks[hook].label.as_ref(),
        _ => table.actions[step.action()?].label.as_ref(),
    };
    message(table, written).map(|message| format!("send {message}")).or_else(|| label(written))
}

/// What one step does.
pub fn deed(table: &Table, step: Step) -> String {
    let (action, value, verb, prefix) = match (step.action(), step.work) {
        (Some(row), Work::Assign(store)) => (row, store.value, "becomes", "from now on "),
        (Some(row), Work::Give(value, _)) if table.hits_all() => (row, value, "includes", ""),
        (Some(row), Work::Give(value, _)) => (row, value, "is", ""),
        (None, _) | (_, Work::Run(_)) => {
            return label_of(table, step).unwrap_or_else(|| format!("{} runs", code(&step.text())));
        }
    };
    match (value.constant(), label_of(table, step).filter(|label| is_clause(label))) {
        (Some(Value::Truth(true)), Some(clause)) => format!("{prefix}{clause}"),
        (Some(Value::Truth(false)), Some(clause)) => format!("{prefix}{}", negated(&clause)),
        _ => match message(table, table.actions[action].label.as_ref()) {
            Some(message) if value.is_silent() => format!("{message} is not sent"),
            Some(message) => format!("{message} is sent with {}", output(value)),
            None => format!("{} {verb} {}", action_name(table, action), output(value)),
        },
    }
}

fn output(value: &Output) -> String {
    match value.constant() {
        Some(truth @ Value::Truth(_)) => truth.text(),
        Some(_) => printable(&value.code.text),
        None => code(&value.code.text),
    }
}

/// What a value row below the line is called.
pub fn action_name(table: &Table, id: ActionId) -> String {
    let action = &table.actions[id];
    let target = action.target().map(|target| &target.code.text);
    // A place needs its label only once.
    let reader =
        table.conditions.iter().find(|row| row.bits.is_none() && Some(&row.stub.text) == target);
    let written = action.label.as_ref().or(reader.and_then(|row| row.label.as_ref()));
    let results = || table.actions.iter_enumerated().filter(|(_, action)| action.is_result());
    match (label(written), target) {
        (Some(clause), _)
            if action.ty().is_some_and(|ty| ty.name == "bool") && is_clause(&clause) =>
        {
            format!("\"{clause}\"")
        }
        (Some(_), _) => subject(written, ""),
        (None, Some(target)) => code(target),
        (None, None) if results().count() == 1 => "the result".to_owned(),
        (None, None) => format!("result {}", results().filter(|(own, _)| *own <= id).count()),
    }
}

/// What the place that holds a machine's state is called.
pub fn machine_name(table: &Table) -> String {
    let Some(machine) = &table.machine else { return String::new() };
    let row = &table.conditions[machine.row];
    subject(row.label.as_ref().or(table.actions[machine.action].label.as_ref()), &row.stub.text)
}

pub fn state(table: &Table, state: StateId) -> String {
    let named = |row| table.domain(row).outer().named().find(|(class, _)| *class == state.class());
    let named = table.machine.as_ref().and_then(|machine| named(machine.row));
    named.map(|(_, named)| named.text()).unwrap_or_default()
}
