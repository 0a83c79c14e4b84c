//! A finding at the head of its table's section, so that nobody takes the table for a sound one.

use std::fmt::Write;

use dectab_core::finding::{Cases, Finding, Kind};
use dectab_core::review::Sheet;
use dectab_io::escape;

use super::cells::{cell, row_heading};

pub fn draw(finding: &Finding, sheet: &Sheet) -> String {
    let message = finding.message();
    let mut html = format!(
        "<div class=\"finding\">\n<p>This table does not compile: {}</p>\n",
        escape(&message.headline)
    );
    if let Kind::Gap(gap) = &*finding.kind {
        html += &missing(&gap.missing, sheet);
    } else if let Some(picture) = &message.picture {
        let _ = writeln!(html, "<pre class=\"scroll\">{}</pre>", escape(picture));
    }
    for note in &message.notes {
        let _ = writeln!(html, "<p>Note: {}</p>", escape(note));
    }
    if let Some(help) = &message.help {
        let _ = writeln!(html, "<p>Help: {}</p>", escape(help));
    }
    html + "</div>\n"
}

/// The cases as columns, beside the same headings as in the table.
fn missing(cases: &Cases, sheet: &Sheet) -> String {
    let mut html = "<div class=\"scroll\"><table aria-label=\"Missing cases\">\n".to_owned();
    for (index, row) in sheet.conditions.iter().enumerate() {
        let cells: String = cases.columns.iter().map(|column| cell(&column[index], "")).collect();
        let _ = writeln!(html, "<tr>{}{cells}</tr>", row_heading(row));
    }
    html + "</table></div>\n"
}
