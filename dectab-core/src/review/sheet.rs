//! A table as rows of text, which is how it comes from and goes to other formats.

use std::fmt::Write;

use super::layout::{pad, width};
use crate::source::lexer::Lexer;
use crate::source::{lines, print};
use crate::syntax::prose::looks_like_a_row;
use crate::syntax::{Cell, Draft, Row, Stub, cell, split_label};

/// The text of each part of a table, with normal spacing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sheet {
    /// The name after `DecTabBegin`.
    pub name: Option<String>,
    /// Lines of prose.
    pub description: Vec<String>,
    /// Lines that are written as comments, and are not read back.
    pub comments: Vec<String>,
    /// Such as `hit = "all"`.
    pub options: Vec<String>,
    /// The `@rule` row.
    pub names: Option<SheetRow>,
    /// The rows above the line.
    pub conditions: Vec<SheetRow>,
    /// The rows below it.
    pub actions: Vec<SheetRow>,
    /// The lines that start with `@`.
    pub directives: Vec<String>,
}

/// One row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SheetRow {
    /// From the left.
    pub cells: Vec<String>,
    /// With its type and its label, if it has those.
    pub stub: String,
}

impl SheetRow {
    /// The stub with its type, and the label.
    #[must_use]
    pub fn stub_and_label(&self) -> (&str, Option<String>) {
        // A label may hold ` as "` too, but then what follows is no literal.
        let split = |(at, word): (usize, &str)| {
            let label = literal_text(&self.stub[at + word.len() - 1..])?;
            Some((&self.stub[..at], Some(label)))
        };
        self.stub.rmatch_indices(" as \"").find_map(split).unwrap_or((&self.stub, None))
    }

    /// Gives it `label`, in place of any that it has.
    pub fn set_label(&mut self, label: &str) {
        self.stub = format!("{} as {label:?}", self.stub_and_label().0);
    }
}

impl Sheet {
    pub(super) fn of(draft: &Draft) -> Self {
        let row = |row: &Row| SheetRow {
            cells: row.cells.iter().map(Cell::text).collect(),
            stub: row.text(),
        };
        Self {
            name: draft.name.clone(),
            description: draft.description.clone(),
            comments: Vec::new(),
            options: draft
                .options
                .given
                .iter()
                .map(|(_, tokens)| print::expression(tokens))
                .collect(),
            names: draft.names.as_ref().map(row),
            conditions: draft.conditions.iter().map(row).collect(),
            actions: draft.actions.iter().map(row).collect(),
            directives: draft.directives.iter().map(|directive| directive.text.clone()).collect(),
        }
    }

    /// The number of columns.
    #[must_use]
    pub fn width(&self) -> usize {
        self.conditions.first().map_or(0, |row| row.cells.len())
    }

    /// All rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &SheetRow> {
        self.names.iter().chain(&self.conditions).chain(&self.actions)
    }

    /// All rows, from the top.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut SheetRow> {
        self.names.iter_mut().chain(&mut self.conditions).chain(&mut self.actions)
    }

    /// The `#![dectab(...)]` line.
    #[must_use]
    pub fn options_line(&self) -> Option<String> {
        (!self.options.is_empty()).then(|| format!("#![dectab({})]", self.options.join(", ")))
    }

    /// The text of a `.dt` file. Prose that would be read as anything else becomes a comment.
    #[must_use]
    pub fn to_text(&self) -> String {
        let one_line = |text: &String| text.replace(char::is_control, " ");
        let mut lines: Vec<String> =
            self.name.iter().map(|name| format!("DecTabBegin {name}")).collect();
        let described =
            |line: String| if self.is_prose(&line) { line } else { format!("// {line}") };
        lines.extend(self.description.iter().map(one_line).map(described));
        lines.extend(self.comments.iter().map(|line| format!("// {}", one_line(line))));
        if !self.description.is_empty() || !self.comments.is_empty() {
            lines.push(String::new());
        }
        lines.extend(self.options_line());

        let widest =
            |column: usize| self.rows().map(|row| width(&row.cells[column])).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.width()).map(widest).collect();
        let line = |row: &SheetRow| {
            let mut text = pad(row.cells.iter().map(String::as_str), &widths);
            let _ = write!(text, "| {}", row.stub);
            text
        };
        lines.extend(self.names.iter().chain(&self.conditions).map(line));
        let left = widths.iter().sum::<usize>() + widths.len();
        let right = self.rows().map(|row| width(&row.stub)).max();
        lines.push(format!("{}|{}", "=".repeat(left), "=".repeat(1 + right.unwrap_or(0).min(60))));
        lines.extend(self.actions.iter().map(line));
        if !self.directives.is_empty() {
            lines.push(String::new());
        }
        lines.extend(self.directives.iter().cloned());
        lines.extend(self.name.iter().map(|name| format!("DecTabEnd {name}")));
        lines.join("\n") + "\n"
    }

    fn is_prose(&self, line: &str) -> bool {
        let starts_otherwise = line.starts_with("/*") || line.to_lowercase().starts_with("dectab");
        !(starts_otherwise
            || lines::is_table_text(line)
            || lines::is_options(line)
            || looks_like_a_row(line, self.width()))
    }
}

/// Whether `text` is exactly one cell.
#[must_use]
pub fn is_cell(text: &str) -> bool {
    let row = format!("{text} | end");
    let Ok(tokens) = Lexer::new(&row, 0..row.len()).line() else { return false };
    match &tokens[..] {
        [cell @ .., bar, _] if bar.is('|') && !text.starts_with(['#', '@', ';', '\n']) => {
            let is_last = matches!(bar.location, crate::source::Location::Text { start, .. } if start as usize == text.len() + 1);
            is_last && cell::split(cell).is_ok_and(|cells| cells.len() == 1)
        }
        _ => false,
    }
}

/// The value of a string or character literal.
#[must_use]
pub fn literal_text(literal: &str) -> Option<String> {
    match syn::Lit::new(literal.parse().ok()?) {
        syn::Lit::Str(text) => Some(text.value()),
        syn::Lit::Char(character) => Some(character.value().to_string()),
        _ => None,
    }
}

/// The sorts of stub.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StubKind {
    /// `@rule`
    Names,
    /// An expression.
    Plain,
    /// An expression, and this type.
    Typed(String),
    /// `->` and this type.
    Result(String),
}

/// The sort of `text`, if it is exactly one stub.
#[must_use]
pub fn stub_kind(text: &str) -> Option<StubKind> {
    let row = format!("| {text}\nend");
    let mut lexer = Lexer::new(&row, 0..row.len());
    let tokens = lexer.line().ok()?;
    let is_whole = lexer.line().ok()?.len() == 1 && lexer.line().ok()?.is_empty();
    Some(
        match Stub::parse(
            tokens
                .get(1..)
                .map(|stub| split_label(stub).0)
                .filter(|stub| is_whole && !stub.is_empty())?,
        )
        .ok()?
        {
            Stub::Names => StubKind::Names,
            Stub::Plain(_) => StubKind::Plain,
            Stub::Bits(_, bits) => {
                bits.values().map_or(StubKind::Plain, |ty| StubKind::Typed(ty.name.clone()))
            }
            Stub::Typed(_, ty) => StubKind::Typed(ty.text),
            Stub::Result(ty) => StubKind::Result(ty.text),
        },
    )
}
