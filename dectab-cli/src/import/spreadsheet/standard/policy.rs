//! The hit policy, as a corner or a line above a table spells it: `U`, `C+` or `Hit policy: First`.

use super::part::text;
use crate::import::decision::Text;
use crate::import::spreadsheet::grid::{Field, Record, filled};
use crate::import::spreadsheet::look::Look;
use crate::import::spreadsheet::strip::Strip;

const SPELLINGS: [(&str, &str); 11] = [
    ("U", "UNIQUE"),
    ("A", "ANY"),
    ("P", "PRIORITY"),
    ("F", "FIRST"),
    ("R", "RULE ORDER"),
    ("O", "OUTPUT ORDER"),
    ("C", "COLLECT"),
    ("C+", "COLLECT SUM"),
    ("C<", "COLLECT MIN"),
    ("C>", "COLLECT MAX"),
    ("C#", "COLLECT COUNT"),
];

/// In the standard's words.
pub fn named(text: &str) -> Option<&'static str> {
    let squeezed = |text: &str| text.to_uppercase().replace([' ', '_', '(', ')'], "");
    let text = squeezed(text);
    let fits = |(letter, words): &(&str, &str)| text == *letter || text == squeezed(words);
    SPELLINGS.into_iter().find(fits).map(|(_, words)| words)
}

/// What follows `Hit policy` at the start of `text`.
pub fn after_caption(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let rest =
        text.strip_prefix("hit")?.trim_start_matches([' ', '-', '_']).strip_prefix("policy")?;
    Some(rest.trim_start_matches([' ', ':', '=']).to_owned())
}

/// The policy of a record that says nothing else.
pub fn stated_policy(record: &Record) -> Option<Text> {
    let first = filled(record).next()?;
    after_caption(&first.text)?;
    let words: Vec<&str> =
        filled(record).filter(|field| field.is_own()).map(|field| field.text.as_str()).collect();
    let rest = after_caption(&words.join(" "))?;
    Some(text(named(&rest).map_or(rest, str::to_owned), first))
}

/// A corner whose rules have no numbers, or odd ones, must not pass for a condition.
pub fn refuse_lone_policy(strip: &Strip) -> Result<(), String> {
    let is_number = |look| look == Look::Number || look == Look::Dash;
    let may_be_corner = strip.fields.iter().all(Field::is_empty)
        || strip.stub.text.len() <= 2 && strip.looks().all(is_number);
    if named(&strip.stub.text).is_some() && may_be_corner {
        return Err(strip.stub.error("this looks like a hit policy, but the rules' numbers do not count up; number them, or say with `--stubs` that it is a stub"));
    }
    Ok(())
}
