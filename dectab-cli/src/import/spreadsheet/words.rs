//! Reads text, and refuses what only looks like text.
//!
//! `Gold, "R&D"` is a list of two. `Gold or better`, `5 kg` and `A*` are refused, since a string
//! would not do what they say. Text in quotes is never doubted.

use std::collections::{HashMap, HashSet};

use dectab_core::review::literal_text;

use super::grid::Field;
use super::labels::Half;
use super::look::{Look, is_letter, split_negation};
use super::strip::Strip;
use super::vocabulary::{self, CALENDAR, COMPARING, JOINING, NAME_ENDINGS, NUMBERED, SWEEPING};
use crate::diagnostics;

/// Reads the text of one strip.
pub struct Words<'a> {
    stub: &'a Field,
    half: Half,
    /// Whether the stub says that it holds text, so that `1-5` is text.
    is_typed: bool,
    /// Values that the sheet lists as such.
    pub declared: HashSet<String>,
    /// By each value in lower case: its first spelling, and how often it is named with no negation.
    named: HashMap<String, (&'a str, usize)>,
}

impl<'a> Words<'a> {
    pub fn of(strip: &'a Strip, half: Half, is_typed: bool) -> Self {
        let mut named = HashMap::new();
        for field in strip.fields.iter().filter(|field| !split_negation(&field.text).0) {
            for item in items(&field.text) {
                let value = unquoted(item).unwrap_or_else(|| item.to_owned());
                named.entry(value.to_lowercase()).or_insert((item, 0)).1 += 1;
            }
        }
        Self { stub: &strip.stub, half, is_typed, declared: HashSet::new(), named }
    }

    /// Whether a condition's `field` is negated, and its items.
    pub fn list<'f>(&self, field: &'f Field) -> Result<(bool, Vec<&'f str>), String> {
        let text = field.text.as_str();
        if self.declared.contains(text) {
            return Ok((false, vec![text]));
        }
        let (is_negated, positive) = split_negation(text);
        let items = items(positive.trim_start_matches(['=', ' ']));
        let is_named = |item: &&str, times| {
            unquoted(item).is_some()
                || self.declared.contains(*item)
                || self.named.get(&item.to_lowercase()).is_some_and(|&(_, count)| count >= times)
        };
        let is_worded = text.starts_with(char::is_alphabetic) && !text.ends_with(')');
        if is_negated && is_worded && !items.iter().any(|item| is_named(item, 1)) {
            return Err(self.doubt(
                field,
                "may be a value or a negation",
                &format!("!= {positive}"),
            ));
        }
        let ends_name = |item: &&str| vocabulary::has(NAME_ENDINGS, item.trim_end_matches('.'));
        if text.contains(',') && items[1..].iter().any(|item| item.len() > 2 && ends_name(item)) {
            return Err(self.doubt(field, "may be a list or one value", &items.join("; ")));
        }
        if items.len() > 1 && !is_negated && !items.iter().any(|item| is_named(item, 2)) {
            let is_phrase = |item: &&str| item.contains(' ') && Look::of(item) == Look::Word;
            if !text.contains([';', '|']) && items.iter().any(is_phrase) {
                return Err(self.doubt(field, "may be a list or one value", &items.join("; ")));
            }
            let count = items.len();
            diagnostics::note(&field.error(&format!("`{text}` is read as a list of {count}")));
        }
        Ok((is_negated, items))
    }

    /// The value of an `item` of `field`.
    pub fn value(&self, field: &Field, item: &str) -> Result<String, String> {
        if let Some(value) = unquoted(item) {
            return Ok(value);
        }
        match self.second_reading(item).filter(|_| !self.declared.contains(item)) {
            Some((doubt, example)) => Err(self.doubt(field, doubt, example)),
            None => Ok(item.to_owned()),
        }
    }

    fn doubt(&self, field: &Field, doubt: &str, example: &str) -> String {
        format!(
            "{}, or read text as it stands with `--text '{}'`",
            field.doubt(doubt, example),
            self.stub.text
        )
    }

    /// What else `item` may be, and an example of a cell that would say so.
    fn second_reading(&self, item: &str) -> Option<(&'static str, &'static str)> {
        let is_quantity = !self.is_typed && is_quantity(item);
        if self.half == Half::Actions {
            let is_blank = Look::of(item) == Look::Wild && !item.chars().all(char::is_alphabetic);
            return match item {
                _ if is_quantity => {
                    Some(("looks like a number or a date, but is not read as one", "5"))
                }
                _ if item.starts_with('=') => Some(("looks like a formula", "5")),
                _ => is_blank.then_some(("may be a value or stand for none", "-")),
            };
        }
        let first_spelling = self.named.get(&item.to_lowercase()).map(|&(first, _)| first);
        let starts_with =
            |list| item.split_once(' ').is_some_and(|(first, _)| vocabulary::has(list, first));
        if vocabulary::has("ditto|same|\"|''|〃", item) {
            Some(("may be a value or repeat the one before it", "Gold"))
        } else if matches!(Look::of(item), Look::Wild | Look::Dash) || starts_with(SWEEPING) {
            Some(("may be a value or stand for any", "-"))
        } else if starts_with("contains|starts|begins|ends|like|matches") {
            Some(("looks like a pattern, and a cell can only list values", "A; B"))
        } else if is_range(item) || is_quantity || !self.is_typed && self.has_loose_number(item) {
            Some(("looks like a range or a number, but is not read as one", "< 5"))
        } else if item.contains(['*', '?', '%']) || item.starts_with(['!', '#', '¬', '~', '^']) {
            Some(("looks like a pattern, a negation or a remark", "!= A, B"))
        } else if item.contains(['/', '\n', '"']) || has_word(item, JOINING) {
            Some(("may be one value or several", "A; B"))
        } else if item == self.stub.text {
            Some(("repeats its stub, as the heading of a second table would", "-"))
        } else if first_spelling.is_some_and(|first| first != item && unquoted(first).is_none()) {
            Some(("differs from another value only in its letter case", "Gold"))
        } else {
            None
        }
    }

    /// Whether `item` has a number that is no part of a code such as `B2` or a name such as `Tier 1`.
    fn has_loose_number(&self, item: &str) -> bool {
        let is_digit = |sign: char| sign.is_numeric();
        let Some(at) = item.find(is_digit) else { return false };
        let word = item[..at].trim_end_matches([' ', '-', '_']);
        let is_simple = item[at..].chars().all(|sign| sign.is_ascii_alphanumeric());
        let is_name = vocabulary::has(NUMBERED, word)
            || self.stub.text.split(' ').any(|own| own.eq_ignore_ascii_case(word));
        let is_code = item.is_ascii() && !item.contains(' ') && !vocabulary::has(COMPARING, word);
        !(is_simple && (is_name || is_code))
    }
}

/// Such as `5 kg`, `(5)`, `R$ 5` or `1/2/2024`, and not a code such as `007`.
fn is_quantity(item: &str) -> bool {
    let Some(at) = item.find(char::is_numeric) else { return false };
    let before = item[..at].trim();
    let is_code = item.starts_with('0') && item.bytes().all(|byte| byte.is_ascii_digit());
    let is_currency = before.contains('$')
        || before.len() == 3
            && at == 4
            && item[..at].ends_with(' ')
            && before == before.to_uppercase();
    let starts_as_one = is_currency || !before.contains(char::is_alphabetic);
    starts_as_one && !is_code && item.split(' ').count() <= 3
}

fn is_range(item: &str) -> bool {
    let is_end = |end: &str| {
        let end = end.to_lowercase();
        is_letter(&end) || end.len() > 1 && CALENDAR.split('|').any(|name| name.starts_with(&end))
    };
    let compares = |word: &str| vocabulary::has(COMPARING, word.trim_end_matches('.'));
    // `IN` and `AB` are codes, and `Positive` is a finding.
    let is_lone_comparison =
        compares(item) && item.len() > 3 && !vocabulary::has("positive|negative|plus", item);
    let words: Vec<&str> = item.split(' ').collect();
    item.contains(['<', '>', '≤', '≥', '–', '—', '…', '='])
        || item.contains("..")
        || item.ends_with('+') && item.len() > 3
        || item.split_once('-').is_some_and(|(low, high)| is_end(low) && is_end(high))
        || is_lone_comparison
        || matches!(words[..], [first, .., last] if compares(first) || compares(last))
        || has_word(item, "least|most|than")
}

fn has_word(text: &str, list: &str) -> bool {
    text.contains(' ') && text.split(' ').any(|word| vocabulary::has(list, word))
}

/// The items of a list. Quotes and brackets hold an item together.
pub fn items(text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    let mut is_quoted = false;
    let mut is_escaped = false;
    for (at, sign) in text.char_indices() {
        let is_or = text.get(at..at + 4).is_some_and(|word| word.eq_ignore_ascii_case(" or "));
        match sign {
            '"' | '“' | '”' | '„' if !is_escaped => is_quoted = !is_quoted,
            _ if is_quoted || at < start => {}
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ if depth == 0 && (is_or || matches!(sign, ',' | ';' | '|')) => {
                items.push(text[start..at].trim());
                start = at + if is_or { 4 } else { 1 };
            }
            _ => {}
        }
        is_escaped = sign == '\\' && !is_escaped;
    }
    items.push(text[start..].trim());
    items
}

/// What stands between the quotes, if `item` is one quoted text.
pub fn unquoted(item: &str) -> Option<String> {
    const QUOTES: [char; 4] = ['"', '“', '”', '„'];
    let between = |quotes: &[char]| {
        item.strip_prefix(quotes)?.strip_suffix(quotes).filter(|inner| !inner.contains(quotes))
    };
    let inner = between(&QUOTES).or_else(|| between(&['\'', '‘', '’']));
    let is_escaped = item.starts_with('"') && item.ends_with('"') && item.contains('\\');
    is_escaped.then(|| literal_text(item)).flatten().or(inner.map(str::to_owned))
}

/// As Rust and FEEL both write it.
pub fn quoted(value: &str) -> String {
    let escaped = value.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))
}
