//! Spells a field as strict FEEL. People leave out quotes, and spreadsheets bend the ones they type.
//!
//! `Gold, “Iron”` becomes `"Gold", "Iron"`, `18–65` becomes `[18..65]`, and `< 2024-01-01` becomes
//! `< date("2024-01-01")`.

use super::part::Part;
use crate::import::spreadsheet::grid::Field;
use crate::import::spreadsheet::labels::Half;
use crate::import::spreadsheet::look::{Look, is_date, split_negation};
use crate::import::spreadsheet::notation::{self, Notation, Test};
use crate::import::spreadsheet::strip::Strip;
use crate::import::spreadsheet::words::{self, Words, quoted};
use crate::import::spreadsheet::{bounds, content};

/// Whether a strip of a plain table has a cell that only FEEL can say.
pub fn needs_feel(strip: &Strip) -> bool {
    strip.fields.iter().any(|field| {
        let (_, text) = split_negation(&field.text);
        let tests_input = text
            .strip_prefix('?')
            .is_some_and(|rest| rest.trim_start().starts_with(['<', '>', '=', '!']));
        text == "null" || text.contains("date(\"") || tests_input || with_dates(text).is_some()
    })
}

/// Spells the fields of one input or output.
pub struct Feel<'a> {
    half: Half,
    notation: Notation,
    /// Of the inputs and variables, which stand for their values and not for text.
    names: &'a [&'a str],
    words: Words<'a>,
    is_text: bool,
    has_truths: bool,
    has_ticks: bool,
}

impl<'a> Feel<'a> {
    pub fn of(
        part: &'a Part,
        half: Half,
        notation: Notation,
        names: &'a [&'a str],
        strips: &[Strip],
    ) -> Result<Self, String> {
        let strip = &part.strip;
        let is_text = part.type_name.as_deref() == Some("string");
        let allowed = part.lists.first().map(|list| words::items(&list.text)).unwrap_or_default();
        let is_truth =
            |text: &str| text == "null" || matches!(Look::of(text), Look::Truth(_) | Look::Dash);
        let has_truths = !is_text
            && strip.fields.iter().all(|field| is_truth(split_negation(&field.text).1))
            && allowed.iter().all(|item| is_truth(item));
        if has_truths && allowed.is_empty() && part.type_name.is_none() {
            content::refuse_lone_code(strip, strips)?;
        }
        notation::check_units(strip)?;
        if half == Half::Conditions && part.type_name.is_none() {
            bounds::refuse_thresholds(strip)?;
            bounds::refuse_names(strip)?;
            bounds::tell_shared_end(strip, notation);
        }
        let mut words = Words::of(strip, half, is_text);
        words.declared =
            allowed.iter().map(|&item| words::unquoted(item).unwrap_or(item.to_owned())).collect();
        let has_ticks =
            half == Half::Actions && allowed.is_empty() && !is_text && strip.has_only_ticks();
        Ok(Self { half, notation, names, words, is_text, has_truths, has_ticks })
    }

    pub fn entry(&self, field: &Field) -> Result<String, String> {
        if field.text == "?" {
            return Err(field.doubt("may be undecided or stand for any value", "-"));
        }
        match (self.half, Look::of(&field.text)) {
            (Half::Conditions, Look::Dash) => Ok("-".to_owned()),
            (Half::Conditions, _) => self.tests(field),
            (Half::Actions, look) if self.has_ticks => Ok((look == Look::Tick).to_string()),
            (Half::Actions, Look::Dash) => Ok(String::new()),
            (Half::Actions, _) => self.item(field, &field.text, Half::Actions),
        }
    }

    pub fn allowed(&self, list: &Field) -> Result<String, String> {
        self.tests(list)
    }

    fn tests(&self, field: &Field) -> Result<String, String> {
        let text = field.text.as_str();
        // `in [1..5]` and `in (A, B)`
        let bare = text.strip_prefix("in ").filter(|rest| rest.starts_with(['[', '(', ']']));
        let bare = bare.map(|rest| {
            if rest.contains("..") { rest } else { rest.trim_matches(['(', ')', '[', ']']) }
        });
        let field = &Field { text: bare.unwrap_or(text).to_owned(), ..field.clone() };
        let (is_negated, positive) = split_negation(&field.text);
        let (is_negated, items) =
            if self.is_number(positive) || self.is_expression(positive) && positive.contains('?') {
                (is_negated, vec![positive])
            } else if words::items(positive).iter().all(|item| self.is_strict(item)) {
                (is_negated, words::items(positive))
            } else {
                self.words.list(field)?
            };
        let items = items.iter().map(|item| self.item(field, item, Half::Conditions));
        let tests = items.collect::<Result<Vec<_>, _>>()?.join(", ");
        Ok(if is_negated { format!("not({tests})") } else { tests })
    }

    fn item(&self, field: &Field, item: &str, half: Half) -> Result<String, String> {
        if self.is_number(item) {
            let tests = self.notation.tests(field, item, half)?;
            return Ok(tests.iter().map(Test::to_feel).collect::<Vec<_>>().join(", "));
        }
        Ok(match Look::of(item) {
            Look::Truth(truth) if self.has_truths => truth.to_string(),
            _ if self.is_strict(item) => {
                let signs =
                    item.replace(['“', '”', '„'], "\"").replace('≤', "<=").replace('≥', ">=");
                with_dates(&signs).unwrap_or(signs.replace(['−', '–'], "-").replace('×', "*"))
            }
            _ => quoted(&self.words.value(field, item)?),
        })
    }

    fn is_number(&self, text: &str) -> bool {
        !self.is_text
            && matches!(Look::of(text), Look::Number | Look::Range)
            && !split_negation(text).0
    }

    /// Whether `item` is FEEL, and no number or text.
    fn is_strict(&self, item: &str) -> bool {
        let is_text = words::unquoted(item).is_some()
            || self.words.declared.contains(item) && !item.contains(['<', '>', '.', '"']);
        item == "null"
            || !self.is_text && with_dates(item).is_some()
            || !is_text && self.is_expression(item)
    }

    fn is_expression(&self, text: &str) -> bool {
        let is_call = text.split_once('(').is_some_and(|(name, _)| {
            name.ends_with(char::is_lowercase)
                && name.chars().all(|sign| sign.is_lowercase() || sign == ' ')
        });
        let has_operator = text.contains(['<', '>', '≤', '≥', '=', '*', '×', '+'])
            || [" - ", " / ", ".."].iter().any(|sign| text.contains(sign));
        let has_operand =
            text.starts_with('?') || self.names.iter().any(|name| text.contains(name));
        let is_product = text.contains(" * ");
        self.names.contains(&text)
            || is_call && text.contains(')') && !text.ends_with("(s)")
            || text.starts_with("@\"")
            || text.starts_with("if ") && text.contains(" then ")
            || has_operator && (has_operand || text.contains("date(\""))
            || is_product
    }
}

/// `text` with each date as FEEL writes it, if it has nothing but dates and signs.
fn with_dates(text: &str) -> Option<String> {
    const SIGNS: &str = "<>=≤≥[]()., ";
    let mut feel = String::new();
    for piece in text.split_inclusive(|sign| SIGNS.contains(sign)) {
        let (date, sign) =
            piece.split_at(piece.trim_end_matches(|sign| SIGNS.contains(sign)).len());
        if is_date(date) {
            feel.extend(["date(\"", date, "\")"]);
        } else if !date.is_empty() {
            return None;
        }
        feel.push_str(sign);
    }
    feel.contains("date").then_some(feel)
}
