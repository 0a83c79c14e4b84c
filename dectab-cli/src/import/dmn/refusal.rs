//! Names the FEEL that was not parsed, so that a message says more than "unsupported".
//!
//! `< date("2026-01-01")` holds the function `date`, and `> limit` the variable `limit`.

pub fn refusal(text: &str) -> String {
    let head = text.trim_start_matches(['<', '>', '=', '!', '[', ']', '(', ' ']);
    let name: String = head
        .chars()
        .take_while(|&letter| letter.is_alphanumeric() || " _".contains(letter))
        .collect();
    let what = match name.trim() {
        _ if text.contains('?') => "a test on `?`".to_owned(),
        _ if head.starts_with('@') => "a date, time or duration".to_owned(),
        "null" => "`null`".to_owned(),
        word if word.starts_with("if ") => "an `if` expression".to_owned(),
        word if word.starts_with(char::is_alphabetic) && head[name.len()..].starts_with('(') => {
            format!("the function `{word}`")
        }
        word if word.starts_with(char::is_alphabetic) => format!("the variable `{word}`"),
        _ if head.starts_with('{') => "a context".to_owned(),
        _ if text.starts_with('[') && !text.contains("..") => "a list".to_owned(),
        _ if head.starts_with('"') && text.starts_with(['<', '>', '[', ']', '(']) => {
            "a range of strings".to_owned()
        }
        _ => "an expression".to_owned(),
    };
    format!("the FEEL `{text}` holds {what}, which a table's cell cannot say")
}
