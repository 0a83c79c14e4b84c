//! The parts of a message, and how they are laid out.

use std::fmt::Write;

use crate::finding::Cases;
use crate::source::{File, Location};

/// A finding in words.
#[derive(Clone, Debug)]
pub struct Message {
    /// The cell or row that it is about.
    pub location: Location,
    /// One lower-case sentence.
    pub headline: String,
    /// Cases, laid out as rows of the table.
    pub picture: Option<String>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
}

pub(crate) fn say(headline: impl Into<String>) -> Message {
    let location = Location::text(0..0);
    Message { location, headline: headline.into(), picture: None, notes: Vec::new(), help: None }
}

impl Message {
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(super) fn showing(self, cases: &Cases) -> Self {
        let shown = Self { picture: Some(picture(cases)), ..self };
        if cases.needs_nan {
            shown.note("`!(..)` is NaN, which only `-` and `!` cells match")
        } else {
            shown
        }
    }

    /// The whole message as one text. rustc cannot point into `file`, so the text does.
    #[must_use]
    pub fn render(&self, file: Option<&File>) -> String {
        let mut text = self.headline.clone();
        if let (Some(file), Location::Text { start, end }) = (file, self.location) {
            text.push_str(&excerpt(file, start, end));
        }
        if let Some(picture) = &self.picture {
            let _ = write!(text, "\n\n{picture}");
        }
        for note in &self.notes {
            let _ = write!(text, "\nnote: {note}");
        }
        if let Some(help) = &self.help {
            let _ = write!(text, "\nhelp: {help}");
        }
        text
    }
}

fn picture(cases: &Cases) -> String {
    let width = |cells: &Vec<String>| cells.iter().map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = cases.columns.iter().filter_map(width).collect();
    let mut picture = String::new();
    for (row, stub) in cases.stubs.iter().enumerate() {
        picture.push_str("    ");
        for (cells, width) in cases.columns.iter().zip(&widths) {
            let _ = write!(picture, "{:width$} ", cells[row]);
        }
        let _ = writeln!(picture, "| {stub};");
    }
    picture
}

/// The line of a location with a mark under it, as rustc draws it. A long line is cut to the mark.
fn excerpt(file: &File, start: u32, end: u32) -> String {
    const BEFORE: usize = 50;
    const WIDTH: usize = 110;
    let position = file.position(start);
    let last = file.position(end);
    let line = file.line(position.line).trim_end();
    let length = line.chars().count();
    let skipped = if length > WIDTH { position.column.saturating_sub(BEFORE) } else { 0 };
    let visible = |character: char| if character.is_control() { ' ' } else { character };
    let shown: String = line.chars().skip(skipped).take(WIDTH).map(visible).collect();
    let left = if skipped > 0 { "..." } else { "" };
    let right = if length > skipped + WIDTH { "..." } else { "" };

    let mark_end = if last.line == position.line { last.column - 1 } else { length };
    let marks =
        "^".repeat(mark_end.min(skipped + WIDTH).saturating_sub(position.column - 1).max(1));
    let indent = " ".repeat(left.len() + position.column - 1 - skipped);
    let name = file.name();
    let number = position.line;
    let column = position.column;
    let gutter = " ".repeat(number.to_string().len());
    format!(
        "\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n{number} | {left}{shown}{right}\n{gutter} | {indent}{marks}"
    )
}
