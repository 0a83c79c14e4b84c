//! The words that give a spreadsheet its structure, and are no part of the table.
//!
//! `Then:` starts the actions, `Notes` stands over remarks, and `R2` numbers a rule.

/// The conditions or the actions of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Half {
    Conditions,
    Actions,
}

fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.contains(&text.trim_end_matches([':', '.']).to_lowercase().as_str())
}

/// The name after `DecTabBegin`.
pub fn table_name(text: &str) -> Option<&str> {
    text.strip_prefix("DecTabBegin ").map(str::trim)
}

pub fn is_divider(text: &str) -> bool {
    text.starts_with("==") && text.chars().all(|sign| "=|+".contains(sign))
}

/// The half that a heading such as "Actions" starts.
pub fn heading(text: &str) -> Option<Half> {
    let conditions = ["conditions", "if", "when", "inputs", "causes", "bedingungen", "wenn"];
    let actions = ["actions", "then", "outputs", "results", "effects", "aktionen", "dann"];
    if is_one_of(text, &conditions) {
        Some(Half::Conditions)
    } else if is_divider(text) || is_one_of(text, &actions) {
        Some(Half::Actions)
    } else {
        None
    }
}

/// The half that a stub such as `input2` or `Output: Fee` says it is in.
pub fn half_named(stub: &str) -> Option<Half> {
    let word = stub.split(':').next().unwrap_or(stub);
    let word = word.trim_end_matches(|sign: char| sign.is_ascii_digit() || sign == ' ');
    if is_one_of(word, &["input"]) {
        Some(Half::Conditions)
    } else {
        is_one_of(word, &["output"]).then_some(Half::Actions)
    }
}

/// The half and the words of a stub that is numbered, such as `C1: Member` or `A2. Greet`.
pub fn numbered_stub(stub: &str) -> Option<(Half, &str)> {
    let (number, words) = stub.split_once([':', '.', ')'])?;
    let half = match number.trim_end_matches(|digit: char| digit.is_ascii_digit()) {
        letter if letter.len() == number.len() => return None,
        "C" | "c" | "B" => Half::Conditions,
        "A" | "a" | "E" => Half::Actions,
        _ => return None,
    };
    let is_prose = number.starts_with(char::is_uppercase) || words.starts_with(' ');
    (is_prose && words.trim_start().starts_with(char::is_alphabetic)).then(|| (half, words.trim()))
}

/// Whether `text` stands over remarks.
pub fn is_remarks(text: &str) -> bool {
    is_one_of(
        text,
        &[
            "comment",
            "comments",
            "note",
            "notes",
            "remark",
            "remarks",
            "description",
            "annotation",
            "annotations",
            "kommentar",
            "bemerkung",
        ],
    )
}

/// Whether `text` may stand in the corner, before the names of the rules.
pub fn is_corner(text: &str) -> bool {
    let corners = [
        "",
        "@rule",
        "rule",
        "rules",
        "#",
        "no",
        "nr",
        "id",
        "name",
        "case",
        "regel",
        "regeln",
        "condition",
    ];
    is_one_of(text, &corners) || heading(text) == Some(Half::Conditions)
}

/// Such as `R1`, `Rule 2` or `3`.
pub fn is_numbering(text: &str) -> bool {
    let word = text.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let has_number = word.len() < text.len();
    let is_short = word.len() <= 2 && word.chars().all(char::is_alphabetic);
    has_number && (is_short || is_one_of(word.trim(), &["rule", "regel", "case"]))
}
