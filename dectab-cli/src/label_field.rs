//! A row's label in a spreadsheet, where it has a field of its own under the heading `@label`.
//!
//! It stands there as it reads. Only one that `import` would tidy or misread is a Rust string.

use dectab_core::review::literal_text;

pub const HEADING: &str = "@label";
/// Stands before that heading in a table that has no `@rule` row.
pub const STUBS: &str = "@stub";

pub fn written(label: &str) -> String {
    let is_unseen = |sign: char| {
        sign.is_control()
            || sign.is_whitespace() && sign != ' '
            || "\u{200B}\u{FEFF}".contains(sign)
    };
    let is_plain = !label.is_empty()
        && label.trim() == label
        && !label.starts_with(['"', '\'', '@'])
        && !label.contains(is_unseen);
    if is_plain { label.to_owned() } else { format!("{label:?}") }
}

pub fn read(field: &str) -> Option<String> {
    let quoted = field.starts_with('"').then(|| literal_text(field)).flatten();
    quoted.or_else(|| (!field.is_empty()).then(|| field.to_owned()))
}
