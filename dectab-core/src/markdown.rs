//! Renders a table for readers of documentation.

use std::fmt::Write;

use crate::syntax::{Cell, Hit};
use crate::table::Table;

pub(crate) fn render(table: &Table) -> String {
    let mut page = String::new();
    for line in &table.description {
        let _ = writeln!(page, "{}", prose(line));
    }
    if !page.is_empty() {
        page.push('\n');
    }
    let heading = |column: usize| match &table.columns.raw[column].name {
        Some(name) => prose(name),
        None => (column + 1).to_string(),
    };
    let width = table.columns.len();
    push_row(&mut page, "if", (0..width).map(heading));
    push_row(&mut page, ":--", (0..width).map(|_| ":-:".to_owned()));
    for condition in &table.conditions {
        push_row(
            &mut page,
            &stub(condition.label.as_deref(), &condition.text()),
            condition.cells.iter().map(cell),
        );
    }
    push_row(&mut page, "**then**", (0..width).map(|_| String::new()));
    for action in &table.actions {
        push_row(
            &mut page,
            &stub(action.label.as_deref(), &action.text()),
            action.cells.iter().map(cell),
        );
    }
    page.push_str(match table.options.hit {
        Hit::First => "\nThe leftmost matching column is chosen.\n",
        Hit::Unique if table.has_else => {
            "\nAt most one column matches each case. `else` takes the rest.\n"
        }
        Hit::Any if table.has_else => {
            "\nColumns that match one case do the same. `else` takes the rest.\n"
        }
        Hit::Any => "\nColumns that match one case do the same.\n",
        Hit::Unique => "\nExactly one column matches each case.\n",
        Hit::All => "\nEvery matching column fires, from left to right.\n",
    });
    if !table.directives.is_empty() {
        page.push('\n');
    }
    for directive in &table.directives {
        let _ = writeln!(page, "- {}", code(directive).replace("\\|", "|"));
    }
    page
}

fn push_row(page: &mut String, stub: &str, cells: impl Iterator<Item = String>) {
    let _ = writeln!(page, "| {stub} | {} |", cells.collect::<Vec<_>>().join(" | "));
}

fn stub(label: Option<&str>, text: &str) -> String {
    match label.filter(|label| !label.trim().is_empty()) {
        Some(label) => format!("{} ({})", prose(label), code(text)),
        None => code(text),
    }
}

fn cell(cell: &Cell) -> String {
    match cell.text() {
        text if text.len() == 1 => text,
        text => code(&text),
    }
}

/// A code span that can stand in a table's cell, whatever `text` holds.
fn code(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run > 0 { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", text.replace('|', "\\|").replace('\n', " "))
}

/// Text that stays text: nothing in it becomes markup, HTML or a doctest.
#[must_use]
pub fn prose(text: &str) -> String {
    let mut escaped = String::new();
    let is_list_item = |before: &str| before.chars().all(|character| character.is_ascii_digit());
    for (at, character) in text.char_indices() {
        let starts_a_block = matches!(character, '-' | '+' | '=') && at == 0
            || matches!(character, '.' | ')') && at > 0 && is_list_item(&text[..at]);
        if starts_a_block || "\\`*_[]<>&|#~".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}
