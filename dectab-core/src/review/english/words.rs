//! Lists, capitals, and the user's own words.

/// `text` with nothing in it that a terminal would obey, or that reorders a line.
#[must_use]
pub fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => printable.push(' '),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                printable.extend(character.escape_unicode());
            }
            _ if character.is_control() => printable.extend(character.escape_unicode()),
            _ => printable.push(character),
        }
    }
    printable
}

/// A row's label as part of a sentence, unless it says nothing.
pub fn label(written: Option<&String>) -> Option<String> {
    let words: Vec<&str> = written?.split_whitespace().collect();
    (!words.is_empty()).then(|| printable(&words.join(" ")))
}

pub fn code(text: &str) -> String {
    format!("`{}`", printable(text))
}

/// What a value row is called: "the fee" for the label `fee`, or else its code.
pub fn subject(written: Option<&String>, stub: &str) -> String {
    const NEED_NO_ARTICLE: &str = "the a an this that these those its his her their our your my \
        each every all any some no one it they we you what which who whom whose where when whether \
        how why";
    let Some(label) = label(written) else { return code(stub) };
    let first = label.split(' ').next().unwrap_or_default();
    let is_common = first.chars().all(char::is_lowercase) && first.is_ascii();
    // "track 2" is a name.
    let is_numbered = label.contains(|sign: char| sign.is_ascii_digit());
    if is_common && !is_numbered && !is_among(first, NEED_NO_ARTICLE) {
        format!("the {label}")
    } else {
        label
    }
}

/// Whether `word` is one of the `words`, which have spaces between them.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|own| own.eq_ignore_ascii_case(word))
}

/// Whether a bare "and" or "or" beside `phrase` could be taken for a part of it.
pub fn is_compound(phrase: &str) -> bool {
    unquoted(phrase).any(|part| {
        part.contains(", ") || part.split(' ').any(|word| is_among(word, "and or nor but"))
    })
}

/// The parts of `phrase` outside code and quotations.
fn unquoted(phrase: &str) -> impl Iterator<Item = &str> {
    phrase.split('`').step_by(2).flat_map(|part| part.split('"').step_by(2))
}

/// "a, b or c", for names and values.
pub fn list(items: &[String], conjunction: &str) -> String {
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// The same for clauses, with stops strong enough to show where each ends.
pub fn series(clauses: &[String], conjunction: &str) -> String {
    let Some((last, others @ [_, ..])) = clauses.split_last() else { return clauses.concat() };
    let has_comma = |clause: &String| unquoted(clause).any(|part| part.contains(", "));
    if clauses.len() > 2 && clauses.iter().any(has_comma) {
        format!("{}; {conjunction} {last}", others.join("; "))
    } else if clauses.iter().any(|clause| is_compound(clause)) {
        format!("{}, {conjunction} {last}", others.join(", "))
    } else {
        list(clauses, conjunction)
    }
}

/// With a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut rest = text.chars();
    let first = rest.next().into_iter().flat_map(char::to_uppercase);
    first.chain(rest).chain(['.']).collect()
}
