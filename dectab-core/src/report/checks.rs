//! Words what the solver found.

use super::message::{Message, say};
use super::words::{columns, count};
use crate::finding::{Cure, Dead, Gap, Misorder, OrderFault, Overlap};

pub(super) fn gap(gap: &Gap) -> Message {
    let message = say("the table has a gap: no column matches these cases").showing(&gap.missing);
    match (gap.has_more, gap.missing.columns.len()) {
        (true, _) => message
            .note("more cases are missing than these")
            .help("add them as columns, or end the table with a column of `-` for all the rest"),
        (false, 1) => message.help("add this column, and decide its actions"),
        (false, number) => {
            message.help(format!("add these {number} columns, and decide their actions"))
        }
    }
}

pub(super) fn dead(dead: &Dead) -> Message {
    let hidden = columns(&dead.columns);
    let hiders = columns(&dead.hiders);
    let (is, its) = if dead.columns.len() == 1 { ("is", "its") } else { ("are", "their") };
    let takers = match dead.hiders.len() {
        0 => "earlier columns take".to_owned(),
        1 => format!("{hiders} takes"),
        _ => format!("{hiders} together take"),
    };
    let message = say(format!("{hidden} {is} never chosen: {takers} all {its} cases"));
    match &dead.cure {
        Some(Cure::MoveBefore(target)) => {
            message.help(format!("move it before column {target}, or remove it"))
        }
        Some(Cure::MoveHider) => {
            let last = columns(&dead.columns[dead.columns.len() - 1..]);
            message.help(format!("move {hiders} after {last}"))
        }
        Some(Cure::NoMove) => message
            .help("remove it or change its cells, since a move would only hide another column"),
        Some(Cure::Excluded) => {
            say(format!("{hidden} is never chosen: the assumptions exclude all its cases"))
                .help("remove it, or give the `@assume` an `else` that does its work")
        }
        Some(Cure::RemoveElse) => message.help("remove it"),
        None => message,
    }
}

pub(super) fn overlap(overlap: &Overlap) -> Message {
    let first = &overlap.earlier[0];
    let column = &overlap.column;
    let mut message = say(format!("columns {first} and {column} both match this case"));
    if overlap.earlier.len() > 1 {
        message = message
            .note(format!("column {column} also overlaps {}", columns(&overlap.earlier[1..])));
    }
    if let Some(row) = &overlap.conflict {
        message.headline = format!("{}, and differ in `{row}`", message.headline);
    }
    let help = match (overlap.is_catch_all, &overlap.conflict) {
        (true, _) => {
            "if it is for the cases that no other column takes, name it `else` in the `@rule` row"
        }
        (false, Some(_)) => {
            "`hit = \"any\"` allows an overlap only of columns that do the same: change their cells"
        }
        (false, None) => {
            "`hit = \"unique\"` allows no overlap: give them cells that differ in some row"
        }
    };
    message.showing(&overlap.case).help(help)
}

pub(super) fn order(Misorder { left, right, fault }: &Misorder) -> Message {
    const NONE_PASSES: &str =
        "no order of these columns passes: change their cells, or drop the option";
    match fault {
        OrderFault::Falling { hyphens: (more, fewer), passing } => {
            let message = say(format!(
                "column {left} has {} but stands before column {right}, which has {fewer}",
                count(*more, "hyphen"),
            ))
            .note("under `order = \"strict\"`, columns stand in order of rising number of hyphens");
            let Some(passing) = passing else { return message.help(NONE_PASSES) };
            let numbers: Vec<String> = passing.numbers.iter().map(usize::to_string).collect();
            let caveat = if passing.changes_choices { ", though some cases then go to another column" } else { "" };
            message.help(format!("the order {} passes{caveat}", numbers.join(" ")))
        }
        OrderFault::Misplaced { hyphens, stub } => say(format!(
            "columns {left} and {right} have {} each, but only column {right} has one for `{stub}`",
            count(*hyphens, "hyphen"),
        ))
        .note("under `order = \"strict\"`, columns with equally many hyphens have them in the same rows")
        .help(NONE_PASSES),
    }
}
