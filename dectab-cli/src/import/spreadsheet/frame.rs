//! People write around a table. This takes that *frame* off, and leaves the *body*.
//!
//! ```text
//! Shipping 2026              a title, which becomes the description
//! Member?,yes,no             the body
//! Greet,x,
//! Checked by the desk.       a note, which becomes a comment
//! ```

use dectab_core::review::{Sheet, is_cell, stub_kind};

use super::grid::{Field, Record, filled, only_field};
use super::labels;
use super::look::Look;

/// Moves the name, titles, options, directives and notes to `sheet`, and returns the body.
pub fn take_off(block: &[Record], sheet: &mut Sheet) -> Vec<Record> {
    let mut body = Vec::new();
    let last_wide = block.iter().rposition(is_wide).unwrap_or(0);
    let start = |record: &Record| record.iter().position(|field| !field.is_empty());
    let margin = block.iter().filter(|record| is_wide(record)).filter_map(start).min();
    // Text that stands right under a later field is a rule that tests nothing.
    let is_apart =
        |offset: usize| start(&block[offset]) <= margin || start(&block[offset - 1]).is_none();
    for (offset, record) in block.iter().enumerate() {
        let text = only_field(record).map_or("", |field| &field.text);
        if let Some(name) = labels::table_name(text) {
            sheet.name = Some(name.to_owned());
        } else if let Some(options) = options(text) {
            sheet.options.push(options.to_owned());
        } else if is_directive(text) {
            sheet.directives.push(text.to_owned());
        } else if text.starts_with("DecTabEnd ") {
            // The next table starts at its own name.
        } else if body.is_empty() && is_title(record, &block[offset..]) {
            let words: Vec<&str> = filled(record).map(|field| field.text.as_str()).collect();
            sheet.description.push(words.join(" "));
        } else if is_comment(text) || offset > last_wide && is_note(text) && is_apart(offset) {
            sheet.comments.push(text.trim_start_matches(['/', '#', ' ']).to_owned());
        } else {
            body.push(record.clone());
        }
    }
    trim_blank_lines(&mut sheet.description);
    body
}

fn is_wide(record: &Record) -> bool {
    filled(record).count() > 1
}

fn options(text: &str) -> Option<&str> {
    text.strip_prefix("#![dectab(")?.strip_suffix(")]")
}

fn is_directive(text: &str) -> bool {
    ["@always", "@never", "@assume", "@entry", "@exit", "@allow", "@protocol "]
        .iter()
        .any(|word| text.starts_with(word))
}

fn is_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("# ")
}

/// Whether `text`, below the table, is prose and no stub.
fn is_note(text: &str) -> bool {
    text.contains(' ')
        && Look::of(text) == Look::Word
        && !is_cell(text)
        && stub_kind(text).is_none()
}

/// Whether a record above the table is a title, or a line such as "Version", "3". The records
/// `onward` start with it.
fn is_title(record: &Record, onward: &[Record]) -> bool {
    let is_plain = |field: &Field| {
        matches!(Look::of(&field.text), Look::Word | Look::Wild | Look::Number)
            && labels::heading(&field.text).is_none()
            && field.text != crate::label_field::HEADING
    };
    let count = filled(record).count();
    let is_sparse = count < 4 && count * 2 <= record.len() + 1;
    // A title of several fields needs an empty record after it, and a wider record after that.
    let mut after_blank = onward.iter().take(8).skip_while(|next| filled(next).count() > 0);
    let is_set_apart =
        after_blank.find(|next| is_wide(next)).is_some_and(|next| filled(next).count() > count);
    (count <= 1 || is_sparse && is_set_apart) && filled(record).all(is_plain)
}

/// Leaves one blank line between paragraphs, and none around them.
fn trim_blank_lines(lines: &mut Vec<String>) {
    lines.dedup_by(|one, other| one.is_empty() && other.is_empty());
    lines.pop_if(|line| line.is_empty());
    if lines.first().is_some_and(String::is_empty) {
        lines.remove(0);
    }
}
