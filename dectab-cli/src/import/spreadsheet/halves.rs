//! Finds where the conditions end, which a spreadsheet often does not say.
//!
//! ```text
//! Member,y,n      truths that tell the rules apart: surely a condition
//! Fee,5,9         either, so it takes a heading, an empty line or `--conditions`
//! Greet,x,        ticks: surely an action
//! ```

use std::collections::HashMap;

use super::labels::{self, Half};
use super::look::Look;
use super::outline::Outline;
use super::strip::Strip;

/// How many of the strips are conditions, which may be `given`.
pub fn count(outline: &Outline, given: Option<usize>) -> Result<usize, String> {
    let strips = &outline.strips;
    match given.or(count_by_heading(outline)) {
        Some(count) if (1..=strips.len()).contains(&count) => Ok(count),
        Some(0) if given.is_none() && !strips.is_empty() => Err(strips[0].stub.error("no condition stands before this action; `--conditions N` says how many stubs are conditions")),
        Some(count) => Err(format!(
            "the sheet has {} stubs, so it cannot have {count} conditions",
            strips.len()
        )),
        None => {
            refuse_cross_table(outline)?;
            count_by_looks(strips)
        }
    }
}

fn count_by_heading(outline: &Outline) -> Option<usize> {
    let count = outline.strips.iter().position(|strip| strip.starts == Some(Half::Actions));
    if count.is_none() && outline.ends_with_heading { Some(outline.strips.len()) } else { count }
}

/// Under an empty corner, words may name the rules, or be the values of a second input.
fn refuse_cross_table(outline: &Outline) -> Result<(), String> {
    let Some(names) = &outline.names else { return Ok(()) };
    let is_value = |look| matches!(look, Look::Number | Look::Word);
    let may_be_one = outline.corner.is_empty()
        && !names.iter().all(|name| labels::is_numbering(&name.text))
        && outline.strips.iter().all(|strip| strip.looks().all(is_value));
    match names.first() {
        Some(name) if may_be_one => Err(name.error(&format!("`{}` may name a rule, or be a value in a cross table; settle it with `--conditions N`, or name both inputs in the corner, as in `Tier \\ Zone`", name.text))),
        _ => Ok(()),
    }
}

pub fn count_by_looks(strips: &[Strip]) -> Result<usize, String> {
    if strips.is_empty() {
        return Err("the sheet holds no table".to_owned());
    }
    // There are from `least` to `most` conditions.
    let first_action = strips.iter().position(is_surely_action);
    let most = first_action.unwrap_or(strips.len().saturating_sub(1));
    let needed = count_needed(strips);
    let is_surely_condition = |at: usize| {
        let strip = &strips[at];
        let has = |test: fn(Look) -> bool| strip.looks().any(test);
        // `Eligible`, after conditions that tell all rules apart, may be an answer.
        let may_answer = first_action.is_none()
            && at >= needed
            && !has(|look| matches!(look, Look::Dash | Look::Wild));
        let tests = has(|look| look == Look::Range)
            || has(|look| matches!(look, Look::Truth(_))) && !may_answer
            || labels::half_named(&strip.stub.text) == Some(Half::Conditions);
        tests && !is_surely_action(strip)
    };
    let least = match (0..=most).rfind(|&at| is_surely_condition(at)) {
        Some(last_condition) if last_condition < most => last_condition + 1,
        _ => 1,
    };
    if least == most {
        return Ok(most);
    }
    let after_blanks: Vec<usize> = (least..=most).filter(|&at| strips[at].follows_blank).collect();
    if let [only] = after_blanks[..] {
        return Ok(only);
    }
    let unsure = &strips[least.min(most)].stub;
    Err(unsure.error(&format!("it is unclear whether `{}` is a condition or an action; settle it with `--conditions N`, or put a heading `Actions` before the first action", unsure.text)))
}

/// How many of the first strips it takes until no two rules are alike in them.
fn count_needed(strips: &[Strip]) -> usize {
    let mut groups = vec![0; strips[0].fields.len()];
    for (count, strip) in (1..).zip(strips) {
        let mut numbers = HashMap::new();
        for (group, field) in groups.iter_mut().zip(&strip.fields) {
            let next = numbers.len();
            *group = *numbers.entry((*group, &field.text)).or_insert(next);
        }
        if numbers.len() == groups.len() {
            return count;
        }
    }
    strips.len()
}

fn is_surely_action(strip: &Strip) -> bool {
    strip.stub.text.starts_with("->")
        || strip.has_only_ticks()
        || labels::half_named(&strip.stub.text) == Some(Half::Actions)
}
