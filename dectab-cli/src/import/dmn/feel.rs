//! Parses the part of FEEL that cells can say: literals, comparisons, intervals, lists and
//! `not(...)`.
//!
//! `]1..5], 9` gives the terms `> 1 && <= 5` and `9`.

use std::str::Chars;

use super::refusal::refusal;
use super::terms::{FeelType, Term, UnaryTests};

pub fn unary_tests(text: &str) -> Result<UnaryTests, String> {
    let text = text.trim();
    if matches!(text, "" | "-") {
        return Ok(UnaryTests::ANYTHING);
    }
    let negated = inside_negation(text);
    let mut terms = Vec::new();
    for item in items(negated.unwrap_or(text)) {
        terms.push(term(item).ok_or_else(|| refusal(item))?);
    }
    Ok(UnaryTests { is_negated: negated.is_some(), terms })
}

pub fn literal(text: &str) -> Result<Term, String> {
    let text = text.trim();
    let term = if matches!(text, "true" | "false") {
        Some(Term { ty: FeelType::Boolean, rust: text.to_owned() })
    } else if text.starts_with('"') {
        string(text).map(|string| Term { ty: FeelType::String, rust: format!("{string:?}") })
    } else {
        number(text).map(Term::numeric)
    };
    term.ok_or_else(|| refusal(text))
}

/// What `not(...)` or `!=` applies to.
fn inside_negation(text: &str) -> Option<&str> {
    if let Some(rest) = text.strip_prefix("not") {
        return rest.trim_start().strip_prefix('(')?.strip_suffix(')');
    }
    let rest = text.strip_prefix("!=")?;
    if items(rest).count() == 1 { Some(rest) } else { None }
}

/// Splits at the commas outside strings.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut in_string = false;
    let mut is_escaped = false;
    let is_comma = move |character| {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        character == ',' && !in_string
    };
    list.split(is_comma).map(str::trim)
}

fn term(text: &str) -> Option<Term> {
    for operator in ["<=", ">=", "<", ">"] {
        if let Some(bound) = text.strip_prefix(operator) {
            return Some(Term::numeric(format!("{operator} {}", number(bound.trim())?)));
        }
    }
    if let Some(rest) = text.strip_prefix(['[', ']', '('])
        && let Some(ends) = rest.strip_suffix([']', '[', ')'])
    {
        let (low, high) = ends.split_once("..")?;
        let low = number(low.trim())?;
        let high = number(high.trim())?;
        let above = if text.starts_with('[') { ">=" } else { ">" };
        let below = if text.ends_with(']') { "<=" } else { "<" };
        return Some(Term::numeric(format!("{above} {low} && {below} {high}")));
    }
    literal(text.strip_prefix('=').unwrap_or(text)).ok()
}

/// As Rust spells it.
fn number(text: &str) -> Option<String> {
    let text = match text.strip_prefix('-') {
        Some(digits) => format!("-{}", digits.trim_start()),
        None => text.to_owned(),
    };
    let is_decimal = text.chars().all(|sign| sign.is_ascii_digit() || "-+.eE".contains(sign));
    if !is_decimal || text.starts_with('+') {
        return None;
    }
    if let Ok(exact) = text.parse::<i64>() {
        return Some(exact.to_string());
    }
    let float: f64 = text.parse().ok()?;
    if float.is_finite() { Some(float.to_string()) } else { None }
}

/// What is between the quotes, with its escapes undone.
fn string(text: &str) -> Option<String> {
    // In UTF-16, since two `\u` escapes may make one character.
    let mut units = Vec::new();
    let mut rest = text[1..].strip_suffix('"')?.chars();
    while let Some(character) = rest.next() {
        let character = match character {
            '"' => return None,
            '\\' => match rest.next()? {
                'u' => {
                    units.push(u16::try_from(hexadecimal(&mut rest, 4)?).ok()?);
                    continue;
                }
                'U' => char::from_u32(hexadecimal(&mut rest, 6)?)?,
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                sign @ ('"' | '\'' | '\\') => sign,
                _ => return None,
            },
            other => other,
        };
        units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16(&units).ok()
}

fn hexadecimal(rest: &mut Chars, digits: usize) -> Option<u32> {
    u32::from_str_radix(&rest.take(digits).collect::<String>(), 16).ok()
}
