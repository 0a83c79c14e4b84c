//! A table as HTML, with the live inputs and the chosen column marked.

use std::collections::HashMap;
use std::fmt::Write;

use dectab::trace::{Choice, Column, Outcome};
use dectab_core::review::{Document, Sheet, SheetRow};
use dectab_core::source::File;
use dectab_io::escape;

use crate::journal::Time;

macro_rules! sources {
    ($($folder:literal: $($name:literal)*;)*) => {
        &[$($(($name, include_bytes!(concat!("../../../../tables/", $folder, "/", $name, ".dt")))),*),*]
    };
}

/// The files that the program was built from.
const SOURCES: &[(&str, &[u8])] = sources! {
    "interlocking": "aspect" "direction" "distant" "overlap" "passage" "point" "protection_proving"
        "proving" "route" "route_throw" "salvage" "section" "signal" "steadiness";
    "machines": "section_claims";
    "symbols": "badges" "crossing_ways" "derailer" "distant_head" "goal" "route_use" "signal_case"
        "signal_head" "signal_mast" "switch_position" "switch_wires" "track_edging" "track_end"
        "track_rail" "track_thread" "train_number";
};

pub struct Tables(HashMap<&'static str, Sheet>);

impl Tables {
    pub fn new() -> Self {
        let sheet = |&(name, bytes): &(&'static str, &[u8])| {
            let document = Document::of_tables(File::from_bytes(bytes, name).ok()?);
            Some((name, document.listings.into_iter().next()?.sheet?))
        };
        Self(SOURCES.iter().filter_map(sheet).collect())
    }

    /// `cause` is the column behind the last change, if the table is a machine.
    pub fn html(&self, choice: &Choice, subject: &str, cause: Option<(Column, Time)>) -> String {
        let name = choice.table().name();
        let Some(sheet) = self.0.get(name) else {
            return format!("<pre>{}</pre>", escape(&choice.to_string()));
        };
        let chosen: Vec<String> = choice.columns().map(|column| column.to_string()).collect();
        let chosen = if chosen.is_empty() { "no column".to_owned() } else { chosen.join(" and ") };
        let last = cause.map(|(column, time)| {
            format!(
                r#" <span class="last">last change at {time} s: {}</span>"#,
                escape(&column.to_string())
            )
        });
        let summary: Vec<&str> = sheet
            .description
            .iter()
            .map(|line| line.trim())
            .take_while(|line| !line.is_empty())
            .collect();
        let mut html = format!(
            r#"<section data-table="{name}"><h3>{name}.dt <small>{}</small></h3><p>{}</p><p><span class="chosen">now: {}</span>{}</p><div class="scroll"><table>"#,
            escape(subject),
            escape(&summary.join(" ")),
            escape(&chosen),
            last.unwrap_or_default()
        );
        let mut row = |class: &str, row: &SheetRow, label: &str, live: &str| {
            let _ = write!(
                html,
                r#"<tr class="{class}"><th title="{}"><div>{} <span class="live">{}</span></div></th>"#,
                escape(row.stub_and_label().0),
                escape(label),
                escape(live)
            );
            for (cell, number) in row.cells.iter().zip(1..) {
                let mark = if choice.columns().any(|column| column.number() == number) {
                    "chosen"
                } else if cause.is_some_and(|(column, _)| column.number() == number) {
                    "last"
                } else {
                    ""
                };
                let _ = write!(html, r#"<td class="{mark}">{}</td>"#, escape(cell));
            }
            html += "</tr>";
        };
        sheet.names.iter().for_each(|names| row("names", names, "", ""));
        for (index, (condition, (stub, outcome))) in
            sheet.conditions.iter().zip(choice.conditions()).enumerate()
        {
            let label = choice.table().label(index).unwrap_or(stub);
            let live = match outcome {
                Outcome::Truth(true) => "yes".to_owned(),
                Outcome::Truth(false) => "no".to_owned(),
                _ => outcome.to_string(),
            };
            row("condition", condition, label, &live);
        }
        for action in &sheet.actions {
            let (stub, label) = action.stub_and_label();
            row("action", action, label.as_deref().unwrap_or(stub), "");
        }
        html + "</table></div></section>"
    }
}
