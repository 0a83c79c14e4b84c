//! Spells a field as a cell of the table language, once it is known what its strip holds.
//!
//! `ja` becomes `y` in a condition and `x` in an action. `!= Gold, Silver` becomes
//! `!("Gold" | "Silver")`.

use dectab_core::review::is_cell;

use super::content::Content;
use super::dialect::Dialect;
use super::grid::Field;
use super::labels::Half;
use super::look::{Look, split_negation};
use super::notation::Test;
use super::words::{self, Words};

/// Spells the fields of one strip.
pub struct Speller<'a> {
    pub content: Content,
    pub half: Half,
    pub dialect: Dialect,
    /// Whether the stub has a Rust type.
    pub is_typed: bool,
    pub words: Words<'a>,
}

impl Speller<'_> {
    pub fn cell(&self, field: &Field) -> Result<String, String> {
        use Content::{Floats, Integers, Texts, Ticks, Truths, Variants};
        use Look::{Dash, Number, Range, Tick, Truth};

        let text = field.text.as_str();
        if text == "?" {
            return Ok(text.to_owned());
        }
        let (is_negated, positive) = match self.half {
            Half::Conditions => split_negation(text),
            Half::Actions => (false, text),
        };
        let look = Look::of(text);
        let is_rust = self.is_rust(text, look);
        let rust = match (self.content, look) {
            (_, Dash) | (Ticks, Truth(false)) => return Ok("-".to_owned()),
            (Ticks, Tick | Truth(true)) => return Ok(self.tick(text).to_owned()),
            (Truths, Truth(truth)) => self.truth(text, truth).to_owned(),
            (Integers | Floats | Variants, Number | Range) if !is_rust || self.needs_point() => {
                self.numbers(field, positive)?
            }
            _ if is_rust => return Ok(text.to_owned()),
            (Texts, _) => return self.texts(field),
            (Variants, _) => words::items(positive).join(" | "),
            (Integers | Floats, _) if text.contains("..") => format!("({text})"),
            (Truths | Ticks | Integers | Floats, _) => {
                return Err(field.doubt("does not fit the other cells of its stub", "-"));
            }
        };
        as_one_cell(field, &rust, is_negated)
    }

    /// Whether `text` is meant as a cell of the table language.
    fn is_rust(&self, text: &str, look: Look) -> bool {
        let has_rust_sign = text.starts_with(['(', '!', '"', '\'']) || text.contains("::");
        let is_feel = look == Look::Range && self.dialect.notation.is_feel;
        let is_strings = text.starts_with(['(', '!']) && text.contains('"') && !text.contains(',');
        let is_meant = self.is_typed && has_rust_sign && !is_feel || is_strings;
        (self.dialect.is_exact || is_meant) && is_cell(text)
    }

    /// Whether `5` must be written as `5.0`.
    fn needs_point(&self) -> bool {
        self.content == Content::Floats && self.half == Half::Actions
    }

    fn tick<'t>(&self, text: &'t str) -> &'t str {
        if self.dialect.is_exact && text == "X" { text } else { "x" }
    }

    fn truth<'t>(&self, text: &'t str, truth: bool) -> &'t str {
        let spellings = ["y", "n", "t", "f", "Y", "N", "T", "F", "true", "false"];
        if self.dialect.is_exact && spellings.contains(&text) {
            text
        } else if truth {
            "y"
        } else {
            "n"
        }
    }

    fn numbers(&self, field: &Field, positive: &str) -> Result<String, String> {
        let tests = self.dialect.notation.tests(field, positive, self.half)?;
        let rust = tests.iter().map(Test::to_rust).collect::<Vec<_>>().join(" | ");
        Ok(if self.needs_point() && !rust.contains('.') { rust + ".0" } else { rust })
    }

    /// Only a condition can hold a list.
    fn texts(&self, field: &Field) -> Result<String, String> {
        let (is_negated, items) = match self.half {
            Half::Conditions => self.words.list(field)?,
            Half::Actions => (false, vec![field.text.as_str()]),
        };
        let literal = |item| Ok(format!("{:?}", self.words.value(field, item)?));
        let literals = items.into_iter().map(literal).collect::<Result<Vec<_>, String>>()?;
        as_one_cell(field, &literals.join(" | "), is_negated)
    }
}

/// `rust`, in parentheses if it needs them.
fn as_one_cell(field: &Field, rust: &str, is_negated: bool) -> Result<String, String> {
    let negation = if is_negated { "!" } else { "" };
    [format!("{negation}{rust}"), format!("{negation}({rust})")]
        .into_iter()
        .find(|cell| is_cell(cell) && !cell.trim_start_matches('!').starts_with('-'))
        .ok_or_else(|| field.doubt("is no cell of a table", "-"))
}
