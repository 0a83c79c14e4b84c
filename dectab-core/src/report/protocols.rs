//! Words what is wrong with a table's part in a protocol, or with that of partners.

use std::fmt::Write;

use super::message::{Message, say};
use super::words::{list, quoted_list};
use crate::finding::{Leg, Misconduct, ProtocolFault, Waiter};
use crate::limits;

fn quoted(labels: &[String]) -> Vec<String> {
    labels.iter().map(|label| format!("{label:?}")).collect()
}

fn any_of(labels: &[String]) -> String {
    quoted(labels).join(" or ")
}

pub(super) fn misconduct(Misconduct { protocol, fault, run }: &Misconduct) -> Message {
    let mut message = match fault {
        ProtocolFault::Forbidden { message, allowed, awaited } => {
            let headline = format!(
                "this run sends {message:?} where the protocol `{protocol}` does not allow it"
            );
            say(headline).note(if allowed.is_empty() {
                format!("it is the partner's turn, which may send {}", any_of(awaited))
            } else {
                format!("there, the table may send {}", any_of(allowed))
            })
        }
        ProtocolFault::Missed { message, state, case, rival } => {
            let missed = say(format!(
                "the protocol `{protocol}` lets {message:?} come in the state `{state}`, but this run does not take it"
            ));
            let missed = if case.columns.is_empty() { missed } else { missed.showing(case) };
            match (rival, run.last().and_then(|leg| leg.exit.as_ref())) {
                (_, Some(_)) if case.columns.is_empty() => {
                    missed.help("deal with that before the table, or give it a column that takes the message")
                }
                (Some(rival), _) => missed
                    .note(format!("{rival:?} may come at the same time"))
                    .help("take both in one column, or hand them over one at a time and say so with `@assume`"),
                (None, _) => missed.help(format!(
                    "a column takes it only with a `y` in the row {message:?}: put such a column first, or `@assume` that this case cannot occur"
                )),
            }
        }
        ProtocolFault::Excluded { message, state } => say(format!(
            "the protocol `{protocol}` lets {message:?} come in the state `{state}`, but the assumptions exclude that"
        )),
        ProtocolFault::Unpaid { owed, state } => {
            let owed = any_of(owed);
            let help = match run.last() {
                Some(Leg { exit: Some(_), .. }) => {
                    "put a send that may fail above the state row, in a state that will try it again".to_owned()
                }
                Some(Leg { column: None, .. }) => {
                    "other code may enter an external state at any time, and leave it for any other".to_owned()
                }
                _ => format!("send it in that column, or in one that can be chosen in `{state}`"),
            };
            say(format!(
                "after this run, the protocol `{protocol}` is owed {owed}, which the table can no longer send"
            ))
            .help(help)
        }
        ProtocolFault::Disagreement { partner, messages, is_ours, is_about_end } => {
            let partner = format!("`{partner}`");
            let who = if *is_ours { "this table" } else { &partner };
            let lets = if *is_about_end { "lets a conversation end after" } else { "allows" };
            say(format!("this table and {partner} disagree on the protocol `{protocol}`"))
                .note(format!("only {who} {lets} {}", quoted(messages).join(", ")))
        }
        ProtocolFault::SameSide { partner, message, is_sent } => {
            let (verb, other) = if *is_sent { ("send", "takes") } else { ("take", "sends") };
            say(format!(
                "this table and `{partner}` both {verb} {message:?} of the protocol `{protocol}`, and neither {other} it"
            ))
            .help("each message has one sender and one receiver")
        }
        ProtocolFault::Crowd(tables) => say(format!(
            "the protocol `{protocol}` has more than two tables: {}",
            quoted_list(tables)
        ))
        .help("each message has one sender and one receiver: give each pair a name of its own, or check the pairs one by one"),
        ProtocolFault::Deadlock(waiters) => {
            let tables = quoted_list(waiters.iter().map(|waiter| &waiter.table));
            let when = if run.is_empty() { "from the start" } else { "after this run" };
            let headline = format!(
                "deadlock: {when}, {tables} wait for each other, and the protocol `{protocol}` never goes on"
            );
            waiters.iter().map(waiting).fold(say(headline), Message::note)
        }
        ProtocolFault::TooManyStates(tables) => say(format!(
            "{} are not proved free of deadlock: together they have too many states",
            quoted_list(tables)
        ))
        .note(format!("the limit is {} steps", limits::SOLVER_STEPS)),
    };
    if !run.is_empty() {
        let case = message.picture.map(|case| format!("\n{case}")).unwrap_or_default();
        message.picture = Some(picture(run) + &case);
    }
    message
}

/// That two messages of `protocol` can be on their way at once, in opposite directions.
#[cfg(feature = "review")]
pub(crate) fn crossing(protocol: &str, run: &[Leg]) -> Message {
    let headline = format!(
        "two messages of the protocol `{protocol}` can cross, and what follows may break it"
    );
    Message { picture: Some(picture(run)), ..say(headline) }
        .help("hand each message over before its receiver is evaluated again, or let only one side send at a time")
}

fn waiting(Waiter { table, state, owed, awaited }: &Waiter) -> String {
    let owes = (!owed.is_empty()).then(|| format!("owes {}", any_of(owed)));
    let awaits = (!awaited.is_empty()).then(|| format!("waits for {}", any_of(awaited)));
    let is = if owes.is_none() && awaits.is_none() { "is stuck in" } else { "is in" };
    format!("`{table}` {}", list([format!("{is} `{state}`")].into_iter().chain(owes).chain(awaits)))
}

fn picture(run: &[Leg]) -> String {
    let mut picture = String::new();
    for (number, leg) in (1..).zip(run) {
        let table = leg.table.as_ref().map(|table| format!("`{table}` ")).unwrap_or_default();
        let _ = writeln!(picture, "    {number}. {table}in `{}`: {}", leg.from, deeds(leg));
    }
    picture
}

fn deeds(Leg { from, column, taken, dropped, sent, exit, to, .. }: &Leg) -> String {
    let Some(column) = column else {
        return exit.as_ref().map_or(format!("other code sets the state to `{to}`"), |code| {
            format!("the table is left at `{code}`")
        });
    };
    let taken = quoted(taken).into_iter().map(|label| format!("takes {label}"));
    let taken = taken.chain(quoted(dropped).into_iter().map(|label| format!("misses {label}")));
    let sent = quoted(sent).into_iter().map(|label| format!("sends {label}"));
    let goes = if from == to { "stays".to_owned() } else { format!("goes to `{to}`") };
    let leaves = exit.as_ref().map(|code| format!("leaves the table at `{code}`"));
    format!("column {column} {}", list(taken.chain(sent).chain([goes]).chain(leaves)))
}
