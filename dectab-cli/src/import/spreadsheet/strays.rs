//! Not each line under the stubs is a rule. This refuses those that people put there for readers.
//!
//! ```text
//! Tier,Region,Fee
//! (level),(area),EUR      units or types
//! Retail,,                the heading of a group
//! Gold,North,5            a rule
//! Total,,5                a sum
//! ```

use super::grid::Field;
use super::look::Look;
use super::strip::Strip;
use super::vocabulary::{self, TOTALS, UNITS};

/// The first `count` of the `strips` are conditions.
pub fn refuse(strips: &[&Strip], count: usize) -> Result<(), String> {
    let [first, second, ..] = strips else { return Ok(()) };
    let has_rules_in_rows = first.stub.address.down == second.stub.address.down;
    // Where actions are ticked, a rule may well have none.
    let gives_values = strips[count..].iter().all(|strip| {
        strip.looks().all(|look| !matches!(look, Look::Tick | Look::Truth(_)))
            && strip.looks().any(|look| look != Look::Dash)
    });
    let may_have_groups = has_rules_in_rows && gives_values && count > 1 && count < strips.len();
    for at in 0..first.fields.len() {
        let rule: Vec<&Field> = strips.iter().map(|strip| &strip.fields[at]).collect();
        let is_last = at + 1 == first.fields.len();
        let stray = if at == 0 && !is_last && holds_units(&rule) {
            Some((0, "a line of units or types"))
        } else if may_have_groups && !is_last && is_heading(&rule) {
            Some((0, "the heading of a group"))
        } else {
            place_of_total(&rule, count).map(|place| (place, "a line of totals"))
        };
        if let Some((place, kind)) = stray {
            let field = rule[place..].iter().zip(&strips[place..]).find(|(own, _)| !own.is_empty());
            let Some((field, strip)) = field else { continue };
            return Err(field.error(&format!(
                "`{}` may start a rule, or {kind}; delete that line, or keep it as a rule with `--text '{}'`",
                field.text, strip.stub.text
            )));
        }
    }
    Ok(())
}

fn holds_units(rule: &[&Field]) -> bool {
    let is_unit = |field: &&Field| {
        let text = field.text.as_str();
        let inner = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let is_words = |inner: &str| {
            inner.chars().all(|sign| sign.is_lowercase() || " /".contains(sign))
                && Look::of(inner) == Look::Word
        };
        let bare = inner.unwrap_or(text);
        vocabulary::has(UNITS, bare.strip_prefix("in ").unwrap_or(bare))
            || inner.is_some_and(is_words)
    };
    let mut filled = rule.iter().copied().filter(|field| Look::of(&field.text) != Look::Dash);
    filled.clone().count() > 1 && filled.all(|field| is_unit(&field))
}

fn is_heading(rule: &[&Field]) -> bool {
    rule[1..].iter().all(|field| field.is_empty())
        && Look::of(&rule[0].text) == Look::Word
        && !rule[0].text.contains(['"', ':'])
}

/// Of a word such as `Total`, if it is all that the rule tests and the rule gives a number.
fn place_of_total(rule: &[&Field], count: usize) -> Option<usize> {
    let (conditions, actions) = rule.split_at(count);
    let is_total = |field: &&Field| vocabulary::has(TOTALS, field.text.trim_end_matches(':'));
    let place = conditions.iter().position(is_total)?;
    let is_alone = conditions
        .iter()
        .all(|field| is_total(field) || matches!(Look::of(&field.text), Look::Dash | Look::Number));
    let has_number = actions.iter().any(|field| Look::of(&field.text) == Look::Number);
    (is_alone && has_number).then_some(place)
}
