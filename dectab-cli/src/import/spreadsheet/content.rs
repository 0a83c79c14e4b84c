//! What the fields of a strip hold, taken together. One field is not enough to tell.
//!
//! `N` is a truth beside `Y`, and text beside `E`, `S` and `W`. `2` is a float beside `2.5`.

use super::grid::Field;
use super::labels::Half;
use super::look::{Look, is_letter, split_negation};
use super::notation::Notation;
use super::outline::Strip;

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
        let telling: Vec<&Field> =
            strip.fields.iter().filter(|field| Look::of(&field.text) != Look::Dash).collect();
        let Some(first) = telling.first() else { return Ok(Self::of_yes_or_no(half)) };
        let content = Self::of_field(first, half);
        if let Some(odd) = telling.iter().find(|field| Self::of_field(field, half) != content) {
            if are_letters(&telling) {
                return Ok(Self::Texts);
            }
            return Err(odd.error(&format!(
                "`{}` does not go with `{}` in {}; correct it, or end the stub in {} in its type, such as `: &str`",
                odd.text, first.text, first.address, strip.stub.address
            )));
        }
        if content == Self::Ticks && half == Half::Conditions {
            return Err(first.error("`x` marks an action, but this is a condition; `--conditions N` says how many there are"));
        }
        if content == Self::Integers && has_fraction(&telling, notation)? {
            return Ok(Self::Floats);
        }
        Ok(content)
    }

    fn of_field(field: &Field, half: Half) -> Self {
        match Look::of(&field.text) {
            Look::Truth(_) => Self::of_yes_or_no(half),
            Look::Tick | Look::Dash => Self::Ticks,
            Look::Number | Look::Range => Self::Integers,
            Look::Word => Self::Texts,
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

/// `F` and `M`, or `N`, `E`, `S` and `W`, are letters and no truth values.
fn are_letters(fields: &[&Field]) -> bool {
    let words = fields.iter().filter(|field| Look::of(&field.text) == Look::Word).count();
    fields.iter().all(|field| is_letter(&field.text)) && words * 2 >= fields.len()
}

fn has_fraction(fields: &[&Field], notation: Notation) -> Result<bool, String> {
    let mut has_fraction = false;
    for field in fields {
        let (_, positive) = split_negation(&field.text);
        if let Some(rust) = notation.to_rust(field, positive)? {
            has_fraction |= rust.replace("..=", " ").contains('.');
        }
    }
    Ok(has_fraction)
}
