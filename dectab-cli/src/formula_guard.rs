//! A spreadsheet program runs text that starts like a formula. `export` puts an apostrophe before
//! such text, and `import` takes it off again.
//!
//! `-> bool` is stored as `'-> bool`. The character `'-'` is stored as it is.

/// Whether a spreadsheet would take `text` for a formula, or [`unguarded`] would change it.
fn needs_guard(text: &str) -> bool {
    let is_character = text.chars().count() == 3 && text.starts_with('\'') && text.ends_with('\'');
    !is_character && text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// `text` with an apostrophe before it, if it needs one.
pub fn guarded(text: String) -> String {
    if needs_guard(&text) { format!("'{text}") } else { text }
}

/// `text` without the apostrophe that keeps it from being a formula.
pub fn unguarded(text: &str) -> &str {
    match text.strip_prefix('\'') {
        Some(rest) if needs_guard(text) => rest,
        _ => text,
    }
}
