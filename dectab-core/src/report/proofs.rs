//! Words what is wrong with properties and machines.

use super::message::{Message, say};
use super::words::{columns, quoted_list};
use crate::finding::{Because, Broken, MachineFault};

const UNSEEN: &str = "a proof needs a value that the checker can see: a literal, a variant, or a constant that is compared by its name";

pub(super) fn broken(broken: &Broken) -> Message {
    let does = deed(&broken.because);
    let what = match (&broken.column, &broken.through[..], &broken.because) {
        (None, _, Because::DoesNotRun(action)) => format!("no column that fires runs `{action}`"),
        (None, _, Because::Leaves(place) | Because::LeavesUnread(place)) => {
            format!("no column that fires sets `{place}`")
        }
        (None, _, Because::NoResult) => "no column that fires gives that result".to_owned(),
        (None, ..) | (_, _, Because::EscapesBeforeChoice(_)) => {
            format!("before it chooses a column, the table {does}")
        }
        (Some(column), [], _) => format!("column {column} is chosen, and {does}"),
        (Some(column), through, _) => {
            format!(
                "column {column} is chosen after {} entered a transient state, and {does}",
                columns(through)
            )
        }
    };
    let is_sure = match broken.because {
        Because::Runs(_)
        | Because::DoesNotRun(_)
        | Because::Sets { .. }
        | Because::Leaves(_)
        | Because::Gives(_)
        | Because::NoResult => broken.reread.is_empty() && broken.stale.is_empty(),
        Because::LeavesUnread(_)
        | Because::Computes(_)
        | Because::MayChange { .. }
        | Because::MayBorrow { .. }
        | Because::NotUnderstood(_)
        | Because::MayRun { .. }
        | Because::Escapes(_)
        | Because::MacroMayEscape(_)
        | Because::EscapesBeforeChoice(_) => false,
    };
    let verdict = if is_sure { "is" } else { "may be" };
    let mut message = say(format!("`{}` {verdict} broken in this case: {what}", broken.property))
        .showing(&broken.case);
    if !broken.reread.is_empty() {
        message = message.note(format!(
            "after a transient state, {} may give another answer",
            quoted_list(&broken.reread)
        ));
    }
    if !broken.stale.is_empty() {
        let stale = quoted_list(&broken.stale);
        message = message.note(format!("a condition above may change {stale}, so what held before the table tells nothing of it"));
    }
    advised(message, &broken.because)
}

/// What a column does, as the end of a sentence.
fn deed(because: &Because) -> String {
    match because {
        Because::Runs(action) => format!("runs `{action}`"),
        Because::DoesNotRun(action) => format!("does not run `{action}`"),
        Because::Sets { place, value } => format!("sets `{place}` to `{value}`"),
        Because::Leaves(place) | Because::LeavesUnread(place) => {
            format!("leaves `{place}` as it is")
        }
        Because::Gives(value) => format!("gives `{value}`"),
        Because::NoResult => "gives no result".to_owned(),
        Because::Computes(value) => format!("computes `{value}`, which could be anything"),
        Because::MayChange { action, place } | Because::MayBorrow { action, place } => {
            format!("runs `{action}`, which may change `{place}`")
        }
        Because::NotUnderstood(action) => format!("runs `{action}`, which the checker cannot read"),
        Because::MayRun { action, inner } if action == inner => {
            format!("runs `{action}` in a condition or a cell")
        }
        Because::MayRun { action, inner } => {
            format!("runs `{action}`, which may be or hold `{inner}`")
        }
        Because::Escapes(action) | Because::MacroMayEscape(action) => {
            format!("may leave the table too early, at `{action}`")
        }
        Because::EscapesBeforeChoice(condition) => format!("may be left at `{condition}`"),
    }
}

fn advised(message: Message, because: &Because) -> Message {
    match because {
        Because::LeavesUnread(place) => message
            .help(format!("no condition reads `{place}`, so it could hold anything: set it here")),
        Because::Computes(_) => message.note(UNSEEN),
        Because::MayBorrow { .. } => message
            .help("if the call only reads it, add `#![dectab(sealed)]`, and rustc will prove that"),
        Because::NotUnderstood(_) => message.help("move this code into a function, and call that"),
        Because::MacroMayEscape(_) => message
            .note("a macro can hide a `return`, and `sealed` takes nothing on trust")
            .help("move the macro into a function, or below what the property asks for"),
        Because::EscapesBeforeChoice(_) => {
            message.help("evaluate that before the table, or give its failure a column")
        }
        Because::Runs(_)
        | Because::DoesNotRun(_)
        | Because::Sets { .. }
        | Because::Leaves(_)
        | Because::Gives(_)
        | Because::NoResult
        | Because::MayChange { .. }
        | Because::MayRun { .. }
        | Because::Escapes(_) => message,
    }
}

pub(super) fn vacuous() -> Message {
    say("this can never hold, so the property says nothing")
}

pub(super) fn machine(fault: &MachineFault) -> Message {
    match fault {
        MachineFault::Unreachable { state, initial, behind, is_a_target } => {
            let mut message = say(format!("the state `{state}` cannot be reached from `{initial}`"));
            if *is_a_target {
                message = message.note("a column names it, but is never chosen in another state, or leaves the table before it sets the state");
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
