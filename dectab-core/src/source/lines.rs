//! Tells the lines of a table from the prose around it, which Rust's lexer must never see.
//!
//! `"//" - | prefix: &str` is a row, and `The rules // of a | b` is prose.

use super::quoted::{comment_length, ends_in_other_word, literal_length};

/// Whether `character` only separates, as the spaces of word processors and web pages do.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// The text of `line` before any `//` comment. The `//` of a web address starts none.
pub(crate) fn without_comment(line: &str) -> &str {
    let mut at = 0;
    while let Some(next) = line[at..].find(['/', '"', '\'']) {
        at += next;
        let (before, rest) = line.split_at(at);
        let length = match rest.as_bytes() {
            [b'/', b'/', ..] if before.ends_with(':') => Some(2),
            [b'/', b'/', ..] => return before.trim_matches(is_blank),
            [b'/', ..] => comment_length(rest),
            // In prose, `5"` opens nothing.
            _ if ends_in_other_word(before) => Some(1),
            _ => literal_length(before, rest),
        };
        let Some(length) = length else {
            return line[..rest.find("//").map_or(line.len(), |end| at + end)]
                .trim_matches(is_blank);
        };
        at += length.max(1);
    }
    line.trim_matches(is_blank)
}

/// Whether `line` is part of a table rather than prose.
pub(crate) fn is_table_text(line: &str) -> bool {
    let directives = ["@always", "@never", "@entry", "@exit", "@allow"];
    // Prose may start with `@assumes` or `@continued`.
    let first_word = |line: &str| line.split([' ', '\t', ';', '!', '(']).next().map(str::to_owned);
    let is_directive = |line: &str| {
        directives.iter().any(|directive| line.starts_with(directive))
            || matches!(first_word(line).as_deref(), Some("@assume" | "@continue"))
            || first_word(line).as_deref() == Some("@protocol") && line.contains(['=', '"'])
    };
    is_directive(line.trim_start_matches(is_blank))
        || line.contains('|') && without_comment(line).contains('|')
}

pub(crate) fn is_options(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    line.starts_with("#![") || line.starts_with("#[")
}

/// The length of the row or comment that starts `text`, if it spans several lines. It does while
/// a bracket, a literal or a comment is open, and so its `|` may stand on a later line.
pub(crate) fn long_row_length(text: &str) -> Option<usize> {
    /// Past this, a quote or bracket was more likely never closed. It also bounds the work.
    const MOST_BYTES: usize = 4096;
    let line = text.lines().next()?;
    if extent(line, true).is_some() {
        return None;
    }
    let end = (0..=MOST_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end))?;
    let (length, has_bar) = extent(&text[..end], false)?;
    let is_comment = line.trim_start_matches(is_blank).starts_with("/*");
    (has_bar || is_comment || is_table_text(line) || is_options(line)).then_some(length)
}

/// How far the first row of `text` reaches, and whether it has a `|` outside brackets. `None` if
/// something is never closed. If it `may_be_prose`, a quote after a word opens nothing.
fn extent(text: &str, may_be_prose: bool) -> Option<(usize, bool)> {
    let mut at = 0;
    let mut depth = 0_usize;
    let mut has_bar = false;
    while let Some(next) =
        text[at..].find(['/', '"', '\'', '\n', '|', '(', '[', '{', ')', ']', '}'])
    {
        at += next;
        let (before, rest) = text.split_at(at);
        match rest.as_bytes()[0] {
            b'\n' if depth == 0 => return Some((at, has_bar)),
            b'|' => has_bar |= depth == 0,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_inches = may_be_prose && rest.starts_with('"') && ends_in_other_word(before);
        at += if is_inches {
            1
        } else {
            comment_length(rest)?.max(literal_length(before, rest)?).max(1)
        };
    }
    (depth == 0).then_some((text.len(), has_bar))
}

/// `text` after the blanks and comments that start it.
pub(crate) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        match comment_length(text) {
            Some(length @ 1..) => text = &text[length..],
            Some(0) | None => return text,
        }
    }
}
