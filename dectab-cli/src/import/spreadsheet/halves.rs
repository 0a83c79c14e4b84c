//! Finds where the conditions end, which a spreadsheet often does not say.
//!
//! ```text
//! Member,y,n      truths: surely a condition
//! Fee,5,9         either, so it takes a heading, an empty line or `--conditions`
//! Greet,x,        ticks: surely an action
//! ```

use super::labels::Half;
use super::look::Look;
use super::outline::{Outline, Strip};

/// The strips of the conditions, of which the number may be `given`, and those of the actions.
pub fn divide(
    outline: &Outline,
    given: Option<usize>,
) -> Result<(Vec<&Strip>, Vec<&Strip>), String> {
    let mut strips: Vec<&Strip> =
        outline.strips.iter().filter(|strip| !strip.fields.is_empty()).collect();
    let count = match given.or(count_by_heading(outline)) {
        Some(count) if (1..=strips.len()).contains(&count) => count,
        Some(count) => {
            return Err(format!(
                "the sheet has {} stubs, so it cannot have {count} conditions",
                strips.len()
            ));
        }
        None => count_by_looks(&strips)?,
    };
    let actions = strips.split_off(count);
    Ok((strips, actions))
}

fn count_by_heading(outline: &Outline) -> Option<usize> {
    let count = outline.strips.iter().position(|strip| strip.starts == Some(Half::Actions));
    if count.is_none() && outline.ends_with_heading { Some(outline.strips.len()) } else { count }
}

fn count_by_looks(strips: &[&Strip]) -> Result<usize, String> {
    if strips.is_empty() {
        return Err("the sheet holds no table".to_owned());
    }
    // There are from `least` to `most` conditions.
    let first_action = strips.iter().position(|strip| is_surely_action(strip));
    let most = first_action.unwrap_or(strips.len().saturating_sub(1));
    let least = match strips[..=most].iter().rposition(|strip| is_surely_condition(strip)) {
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
    Err(unsure.error(&format!("it is unclear whether `{}` is a condition or an action; settle it with `--conditions N`, or put a row `Actions` before the first action", unsure.text)))
}

fn is_surely_action(strip: &Strip) -> bool {
    let has_only_ticks = strip.looks().any(|look| look == Look::Tick)
        && strip.looks().all(|look| look == Look::Tick || look == Look::Dash);
    strip.stub.text.starts_with("->") || has_only_ticks
}

fn is_surely_condition(strip: &Strip) -> bool {
    let only_tests = |look| match look {
        Look::Truth(_) | Look::Range => true,
        Look::Dash | Look::Tick | Look::Number | Look::Word => false,
    };
    strip.looks().any(only_tests) && !is_surely_action(strip)
}
