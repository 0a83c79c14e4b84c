//! What a protocol and its messages say.

use super::words::printable;
use crate::review::dialogue::Dialogue;
use crate::table::{Protocol, Table};

/// `label` in quotes, if it is a message of the table.
pub fn message(table: &Table, label: Option<&String>) -> Option<String> {
    label.filter(|label| table.is_message(label)).map(|label| format!("\"{}\"", printable(label)))
}

pub fn of_protocol(protocol: &Protocol) -> String {
    format!(
        "Each conversation of the protocol {} goes so: {}. The rules take each message that comes, \
         send none out of turn, and can always still send a reply that they owe.",
        protocol.name,
        told(&Dialogue::of(protocol, &protocol.conversation), true)
    )
}

fn told(part: &Dialogue, is_whole: bool) -> String {
    let each = |parts: &[Dialogue]| parts.iter().map(|own| told(own, false)).collect::<Vec<_>>();
    let text = match part {
        Dialogue::Sends(label) => return format!("\"{}\" is sent", printable(label)),
        Dialogue::Takes(label) => return format!("\"{}\" comes", printable(label)),
        Dialogue::Then(parts) => return each(parts).join(", then "),
        Dialogue::Either(ways) => format!("either {}", each(ways).join("; or ")),
    };
    if is_whole { text } else { format!("({text})") }
}
