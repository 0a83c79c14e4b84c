//! Words what is wrong with properties and machines.

use super::{Message, columns, quoted_list, say};
use crate::finding::{Because, Broken, MachineFault};

const UNSEEN: &str = "a proof needs a value that the checker can see: a literal, a variant, or a constant that is compared by its name";

pub(super) fn broken(broken: &Broken) -> Message {
    let (does, does_not) = match &broken.because {
        Because::Runs(action) => (format!("runs `{action}`"), None),
        Because::DoesNotRun(action) => {
            (format!("does not run `{action}`"), Some(format!("runs `{action}`")))
        }
        Because::Sets { place, value } => (format!("sets `{place}` to `{value}`"), None),
        Because::Leaves(place) | Because::LeavesUnread(place) => {
            (format!("leaves `{place}` as it is"), Some(format!("sets `{place}`")))
        }
        Because::Gives(value) => (format!("gives `{value}`"), None),
        Because::NoResult => ("gives no result".to_owned(), Some("gives that result".to_owned())),
        Because::Computes(value) => (format!("computes `{value}`, which could be anything"), None),
        Because::MayChange { action, place } => {
            (format!("runs `{action}`, which may change `{place}`"), None)
        }
        Because::MayRun { action, inner } => {
            (format!("runs `{action}`, which holds `{inner}`"), None)
        }
        Because::Escapes(action) => (format!("may leave the table too early, at `{action}`"), None),
    };
    let what = match (&broken.column, &broken.through[..]) {
        (None, _) => format!("no column that fires {}", does_not.unwrap_or(does)),
        (Some(column), []) => format!("column {column} is chosen, and {does}"),
        (Some(column), through) => {
            format!(
                "column {column} is chosen after {} entered a transient state, and {does}",
                columns(through)
            )
        }
    };
    let is_in_doubt = matches!(
        broken.because,
        Because::LeavesUnread(_)
            | Because::Computes(_)
            | Because::MayChange { .. }
            | Because::MayRun { .. }
            | Because::Escapes(_)
    );
    let verdict = if is_in_doubt { "may be" } else { "is" };
    let message = say(format!("`{}` {verdict} broken in this case: {what}", broken.property))
        .showing(&broken.case);
    match &broken.because {
        Because::LeavesUnread(place) => message
            .help(format!("no condition reads `{place}`, so it could hold anything: set it here")),
        Because::Computes(_) => message.note(UNSEEN),
        _ => message,
    }
}

pub(super) fn vacuous() -> Message {
    say("this can never hold, so the property says nothing")
}

/// What rustc says if it finds that a property waits for variants which do not exist.
pub(crate) fn vacuous_for_want_of(types: &str) -> String {
    format!(
        "the property says nothing: its right side needs a value of {types} that the table does not name, and there is none"
    )
}

pub(super) fn machine(fault: &MachineFault) -> Message {
    match fault {
        MachineFault::Unreachable { state, initial, behind, is_a_target } => {
            let mut message = say(format!("the state `{state}` cannot be reached from `{initial}`"));
            if *is_a_target {
                message = message.note("a column leads to it, but is never chosen in another state");
            }
            if !behind.is_empty() {
                message = message.note(format!("so neither can {}", quoted_list(behind)));
            }
            message
        }
        MachineFault::NoWayOut(state) => say(format!("the state `{state}` has no way out"))
            .help(format!("add a column that leaves it, or declare it with `terminal({state})`")),
        MachineFault::Stays { state, column, case } => {
            say(format!("column {column} stays in the transient state `{state}` in this case"))
                .showing(case)
                .help("a transient state is left at once, so each of its cases needs a column that names another state")
        }
        MachineFault::Cycle(states) => {
            say(format!("transient states form a cycle, which might never end: {} -> {}", states.join(" -> "), states[0]))
        }
        MachineFault::Undeclared { column, from, to, case } => {
            say(format!("column {column} leads from {} to `{to}`, which no `@allow` declares", quoted_list(from)))
                .showing(case)
                .help(format!("change the column, or add `@allow {} -> {to};`", from.join(", ")))
        }
        MachineFault::Untaken { from, to } => say(format!("no column that can be chosen leads from `{from}` to `{to}`"))
            .help("add such a column, or take the transition out of `@allow`"),
    }
}
