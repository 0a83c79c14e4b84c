//! People leave the ends of ranges to the reader, who sees more than one cell.
//!
//! Under `Min age`, `65` means `>= 65`. Of `0-10` and `10-20`, only one is meant to hold 10.

use std::collections::HashMap;

use heck::ToSnakeCase;

use super::grid::Field;
use super::labels::Half;
use super::look::{Look, is_date};
use super::notation::{Notation, Test};
use super::strip::Strip;
use super::vocabulary::{self, BOUNDING, NAMING};
use crate::diagnostics;
use crate::import::hints::SharedEnd;

/// Refuses plain numbers and dates under a stub that makes bounds of them.
pub fn refuse_thresholds(strip: &Strip) -> Result<(), String> {
    let stub = &strip.stub;
    let lower = stub.text.to_lowercase();
    let is_bound =
        has_word(stub, BOUNDING) || lower.contains("mindest") || lower.contains("höchst");
    let is_plain = |field: &&Field| Look::of(&field.text) == Look::Number || is_date(&field.text);
    let compares = |field: &Field| {
        Look::of(&field.text) == Look::Range || field.text.contains(['<', '>', '≤', '≥', '['])
    };
    match strip.fields.iter().find(is_plain) {
        Some(plain) if is_bound && !strip.fields.iter().any(compares) => {
            let doubt = format!("may be a value, or a bound as `{}` suggests", stub.text);
            let doubt = plain.doubt(&doubt, &format!(">= {}", plain.text));
            let as_value = if is_date(&plain.text) {
                "write a value as `date(\"…\")`"
            } else {
                "end the stub in `: i64`"
            };
            Err(format!("{doubt}, or write the cells as ranges, or {as_value}"))
        }
        _ => Ok(()),
    }
}

/// Refuses `1.10` under `Version` and `555-1234` under `Phone`, which are no numbers.
pub fn refuse_names(strip: &Strip) -> Result<(), String> {
    let may_be_name = |field: &&Field| {
        !field.is_number
            && matches!(Look::of(&field.text), Look::Number | Look::Range)
            && field.text.contains(['.', '-'])
    };
    match strip.fields.iter().find(may_be_name) {
        Some(field) if has_word(&strip.stub, NAMING) => Err(field.error(&format!(
            "`{}` may hold numbers, or a name as `{1}` suggests; read text as it stands with `--text '{1}'`, or give the stub a type",
            field.text, strip.stub.text
        ))),
        _ => Ok(()),
    }
}

fn has_word(stub: &Field, list: &str) -> bool {
    let snake_case = stub.text.to_snake_case();
    let mut words = stub.text.split([' ', '(', ')']).chain(snake_case.split('_'));
    words.any(|word| vocabulary::has(list, word))
}

/// Gives each end that two ranges of the `conditions` share to one of them, or refuses it. Ranges
/// share an end only in rules that test the same otherwise.
pub fn settle_shared_ends(
    conditions: &mut [&mut Strip],
    given: Option<SharedEnd>,
    notation: Notation,
) -> Result<(), String> {
    for at in 0..conditions.len() {
        for (lower, upper, end) in touching(conditions, at, notation) {
            let fields = &mut conditions[at].fields;
            let is_spelt_out =
                |field: &Field| field.text.contains(['<', '>', '≤', '≥', '[', ']', '=']);
            match given {
                _ if is_spelt_out(&fields[lower]) && is_spelt_out(&fields[upper]) => {}
                Some(SharedEnd::Lower) => fields[upper].lost_ends.low = true,
                Some(SharedEnd::Upper) => fields[lower].lost_ends.high = true,
                Some(SharedEnd::Both) => {}
                None => {
                    return Err(fields[upper].error(&format!(
                        "`{}` and `{}` in {} both hold {end}; settle it with `--shared-end lower`, `upper` or `both`",
                        fields[upper].text, fields[lower].text, fields[lower].address
                    )));
                }
            }
        }
    }
    Ok(())
}

/// Each rule whose range in the condition `at` ends where that of another starts, that other
/// rule, and the number.
fn touching(
    conditions: &[&mut Strip],
    at: usize,
    notation: Notation,
) -> Vec<(usize, usize, String)> {
    let strip = &conditions[at];
    if strip.stub.text.ends_with("&str") {
        return Vec::new();
    }
    let key = |rule: usize, number: &str| {
        let others = conditions.iter().enumerate().filter(|(own, _)| *own != at);
        let others: Vec<&str> = others.map(|(_, other)| other.fields[rule].text.as_str()).collect();
        let number = if number.contains('.') { number.trim_end_matches('0') } else { number };
        (others, number.trim_end_matches('.').to_owned())
    };
    let mut starts = Vec::new();
    let mut ends = HashMap::new();
    for (rule, field) in strip.fields.iter().enumerate() {
        // A cell that cannot be read is refused later, where its type is known.
        let tests = notation.tests(field, &field.text, Half::Conditions).unwrap_or_default();
        let bounds = match &tests[..] {
            [Test::Between(above, low, below, high)] if low != high => {
                vec![(above, low), (below, high)]
            }
            [Test::Compare(operator, number)] => vec![(operator, number)],
            _ => Vec::new(),
        };
        for (&operator, number) in bounds {
            match operator {
                ">=" => starts.push((key(rule, number), rule)),
                "<=" => drop(ends.insert(key(rule, number), rule)),
                _ => {}
            }
        }
    }
    starts.into_iter().filter_map(|(key, upper)| Some((*ends.get(&key)?, upper, key.1))).collect()
}

/// Warns of the first end that two ranges still share, since their rules may overlap there.
pub fn tell_shared_end(strip: &Strip, notation: Notation) {
    if let Some((lower, upper, end)) = touching(&[&mut strip.clone()], 0, notation).first() {
        let [lower, upper] = [&strip.fields[*lower], &strip.fields[*upper]];
        diagnostics::warn(&upper.error(&format!(
            "`{}` and `{}` in {} both hold {end}",
            upper.text, lower.text, lower.address
        )));
    }
}
