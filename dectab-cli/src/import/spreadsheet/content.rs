//! What the fields of a strip hold, taken together. One field is not enough to tell.
//!
//! `N` is a truth beside `Y`, and text beside `E`, `S` and `W`. `2` is a float beside `2.5`.

use std::collections::HashSet;

use super::grid::Field;
use super::labels::Half;
use super::look::{Look, is_letter, split_negation};
use super::notation::{Notation, Test};
use super::strip::Strip;
use super::vocabulary;
use super::words::items;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Truths,
    Ticks,
    Integers,
    Floats,
    Texts,
    Variants,
}

impl Content {
    /// For a stub that has the Rust type `ty`.
    pub fn of_type(ty: &str) -> Self {
        match ty.rsplit([' ', '&']).next().unwrap_or(ty) {
            "bool" => Self::Truths,
            "str" | "String" => Self::Texts,
            "f32" | "f64" => Self::Floats,
            name if is_integer_type(name) => Self::Integers,
            _ => Self::Variants,
        }
    }

    /// For a stub that has no type.
    pub fn infer(strip: &Strip, half: Half, notation: Notation) -> Result<Self, String> {
        let telling = telling(strip);
        // The blame for a mixture goes to the fewer.
        let contents: Vec<Self> = telling.iter().map(|field| Self::of_field(field, half)).collect();
        let is_most = |content: Self| {
            contents.iter().filter(|&&own| own == content).count() * 2 > contents.len()
        };
        let most = [Self::Truths, Self::Ticks, Self::Integers, Self::Texts]
            .into_iter()
            .find(|&own| is_most(own));
        let at = contents.iter().position(|&own| Some(own) == most).unwrap_or(0);
        let Some(first) = telling.get(at) else {
            let has_words = strip.looks().any(|look| look == Look::Wild);
            return Ok(if has_words { Self::Texts } else { Self::of_yes_or_no(half) });
        };
        let content = Self::of_field(first, half);
        if let Some(odd) = telling.iter().find(|field| Self::of_field(field, half) != content) {
            if are_codes(strip) {
                return Ok(Self::Texts);
            }
            let doubt = format!("does not go with `{}` in {}", first.text, first.address);
            let flag = format!("or read text as it stands with `--text '{}'`", strip.stub.text);
            return Err(format!("{}, {flag}", odd.doubt(&doubt, &first.text)));
        }
        if content == Self::Ticks && half == Half::Conditions {
            return Err(first.error("`x` marks an action, but this is a condition; `--conditions N` says how many there are"));
        }
        if content == Self::Integers && has_fraction(&telling, half, notation)? {
            return Ok(Self::Floats);
        }
        Ok(content)
    }

    fn of_field(field: &Field, half: Half) -> Self {
        match Look::of(&field.text) {
            Look::Truth(_) => Self::of_yes_or_no(half),
            Look::Tick | Look::Dash => Self::Ticks,
            Look::Number | Look::Range => Self::Integers,
            Look::Word | Look::Wild => Self::Texts,
        }
    }

    fn of_yes_or_no(half: Half) -> Self {
        match half {
            Half::Conditions => Self::Truths,
            Half::Actions => Self::Ticks,
        }
    }

    /// What a stub with no type needs at its end.
    pub fn annotation(self) -> &'static str {
        match self {
            Self::Integers => ": i64",
            Self::Floats => ": f64",
            Self::Texts => ": &str",
            Self::Truths | Self::Ticks | Self::Variants => "",
        }
    }
}

fn is_integer_type(name: &str) -> bool {
    name.strip_prefix(['u', 'i']).is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok())
}

/// The fields that tell what a strip holds.
fn telling(strip: &Strip) -> Vec<&Field> {
    let tells = |field: &&Field| !matches!(Look::of(&field.text), Look::Dash | Look::Wild);
    strip.fields.iter().filter(tells).collect()
}

/// `F` and `M`, or `NO` and `SE`, are codes and no truth values.
pub fn are_codes(strip: &Strip) -> bool {
    let fields = telling(strip);
    let is_pair =
        |text: &str| text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_uppercase());
    let distinct: HashSet<&str> = fields.iter().map(|field| field.text.as_str()).collect();
    let words = distinct.iter().filter(|text| Look::of(text) == Look::Word).count();
    let all = |test: fn(&str) -> bool| distinct.iter().flat_map(|text| items(text)).all(test);
    (all(is_letter) || all(is_pair)) && words > 0 && words * 2 >= distinct.len()
}

/// Refuses a truth that may be a code: `NO` with no `YES` in its strip, or a letter whose opposite
/// is in none of the `strips`.
pub fn refuse_lone_code(strip: &Strip, strips: &[Strip]) -> Result<(), String> {
    let stub = strip.stub.text.to_lowercase();
    let is_question = stub.ends_with('?')
        || stub.split([' ', '_', '.']).any(|word| vocabulary::has("is|has|can|ist|hat", word));
    let has_truth = |truth| strip.looks().any(|look| look == Look::Truth(truth));
    let is_anywhere = |letters: &str| {
        strips
            .iter()
            .flat_map(|strip| &strip.fields)
            .any(|field| vocabulary::has(letters, &field.text))
    };
    let mut seen = HashSet::new();
    for field in strip.fields.iter().filter(|field| !is_question && seen.insert(&field.text)) {
        let (is_sure, meaning) = match field.text.as_str() {
            "NO" => (has_truth(true), "false"),
            "no" => (has_truth(true) || is_anywhere("yes|y"), "false"),
            "N" => (is_anywhere("y|j"), "false"),
            "F" | "f" => (is_anywhere("t"), "false"),
            "T" => (is_anywhere("f"), "true"),
            "J" => (is_anywhere("n"), "true"),
            _ => continue,
        };
        if !is_sure {
            let doubt = field.doubt(&format!("may be a code or mean {meaning}"), meaning);
            return Err(format!("{doubt}, or read it as text with `--text '{}'`", strip.stub.text));
        }
    }
    Ok(())
}

fn has_fraction(fields: &[&Field], half: Half, notation: Notation) -> Result<bool, String> {
    let mut has_fraction = false;
    for field in fields {
        let tests = notation.tests(field, split_negation(&field.text).1, half)?;
        has_fraction |=
            tests.iter().map(Test::to_rust).any(|rust| rust.replace("..=", " ").contains('.'));
    }
    Ok(has_fraction)
}
