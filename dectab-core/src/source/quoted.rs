//! Finds the ends of literals and comments, inside which a `|`, a bracket or `//` means nothing.

/// The length of the string or character literal that starts `rest`: zero if none does, and `None`
/// if it is never closed. `before` may end in its prefix, such as `r#`.
pub(super) fn literal_length(before: &str, rest: &str) -> Option<usize> {
    if rest.starts_with('"') {
        return string_length(before, rest);
    }
    if let Some(escaped) = rest.strip_prefix("'\\") {
        let mut characters = escaped.char_indices().take(10).skip(1);
        return Some(characters.find(|&(_, next)| next == '\'').map_or(0, |(at, _)| at + 3));
    }
    let mut characters = rest.chars();
    Some(match (characters.next(), characters.next(), characters.next()) {
        (Some('\''), Some(character), Some('\'')) => character.len_utf8() + 2,
        _ => 0,
    })
}

/// The same for a comment. The end of its line is no part of a `//` comment.
pub(super) fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(rest.find('\n').unwrap_or(rest.len()));
    }
    if !rest.starts_with("/*") {
        return Some(0);
    }
    let mut at = 2;
    let mut depth = 1;
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    Some(at)
}

fn string_length(before: &str, rest: &str) -> Option<usize> {
    let prefix = before.trim_end_matches('#');
    if prefix.ends_with('r') {
        let closing = format!("\"{}", &before[prefix.len()..]);
        return Some(1 + rest[1..].find(&closing)? + closing.len());
    }
    let mut at = 1;
    loop {
        match rest.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// Whether `before` ends in a word that no literal has as its prefix, as before the `'` of `it's`.
pub(super) fn ends_in_other_word(before: &str) -> bool {
    let unhashed = before.trim_end_matches('#');
    let word = unhashed.rsplit(|last: char| !last.is_alphanumeric() && last != '_').next();
    match word.unwrap_or_default() {
        "r" | "br" | "cr" => false,
        "" | "b" | "c" => unhashed.len() < before.len(),
        _ => true,
    }
}
