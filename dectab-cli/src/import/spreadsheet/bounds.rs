//! People leave the ends of ranges to the reader, who sees more than one cell.
//!
//! Under `Min age`, `65` means `>= 65`. Of `0-10` and `10-20`, only one is meant to hold 10.

use std::collections::HashMap;

use super::labels::Half;
use super::look::Look;
use super::notation::{Notation, Test};
use super::strip::Strip;
use super::vocabulary::{self, BOUNDING};
use crate::diagnostics;

/// Refuses plain numbers under a stub that makes bounds of them.
pub fn refuse_thresholds(strip: &Strip) -> Result<(), String> {
    let stub = &strip.stub;
    let is_bound =
        stub.text.split([' ', '_', '.', '(', ')']).any(|word| vocabulary::has(BOUNDING, word));
    let number = strip.fields.iter().find(|field| Look::of(&field.text) == Look::Number);
    match number {
        Some(number) if is_bound && strip.looks().all(|look| look != Look::Range) => {
            let doubt = format!("may be a value, or a bound as `{}` suggests", stub.text);
            let doubt = number.doubt(&doubt, &format!(">= {}", number.text));
            Err(format!("{doubt}, or write the cells as ranges, or end the stub in `: i64`"))
        }
        _ => Ok(()),
    }
}

/// Warns of the first range that starts where another ends.
pub fn tell_shared_end(strip: &Strip, notation: Notation) -> Result<(), String> {
    let mut starts = Vec::new();
    let mut ends = HashMap::new();
    for field in &strip.fields {
        for test in notation.tests(field, &field.text, Half::Conditions)? {
            match test {
                Test::Between(">=", low, "<=", high) if low != high => {
                    starts.push((low, field));
                    ends.insert(high, field);
                }
                Test::Compare(">=", low) => starts.push((low, field)),
                _ => {}
            }
        }
    }
    if let Some((end, one, other)) =
        starts.iter().find_map(|(end, one)| Some((end, one, ends.get(end)?)))
    {
        diagnostics::warn(&one.error(&format!(
            "`{}` and `{}` in {} both hold {end}, so the earlier rule wins there",
            one.text, other.text, other.address
        )));
    }
    Ok(())
}
