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
use super::outline::Strip;

/// What stands between the items of a list of words.
const SEPARATORS: [char; 3] = [',', ';', '|'];

/// Spells the fields of one strip.
#[derive(Clone, Copy)]
pub struct Speller {
    pub content: Content,
    pub half: Half,
    pub dialect: Dialect,
}

impl Speller {
    pub fn cell(self, field: &Field) -> Result<String, String> {
        use Content::{Floats, Integers, Texts, Ticks, Truths, Variants};
        use Look::{Dash, Number, Range, Tick, Truth, Word};

        let text = field.text.as_str();
        if text == "?" {
            return Ok(text.to_owned());
        }
        let (is_negated, positive) = match self.half {
            Half::Conditions => split_negation(text),
            Half::Actions => (false, text),
        };
        let is_rust = self.is_rust(text);
        let rust = match (self.content, Look::of(text)) {
            (_, Dash) | (Ticks, Truth(false)) => return Ok("-".to_owned()),
            (Ticks, Tick | Truth(true)) => return Ok(self.tick(text).to_owned()),
            (Truths, Truth(truth)) => self.truth(text, truth).to_owned(),
            (Integers | Floats | Variants, Number | Range) if !is_rust || self.needs_point() => {
                self.numbers(field, positive)?
            }
            _ if is_rust => return Ok(text.to_owned()),
            (Texts | Variants, Truth(_) | Tick | Number | Range | Word) => self.words(positive),
            (Integers | Floats, _) if text.contains("..") => format!("({text})"),
            (Truths | Ticks | Integers | Floats, Truth(_) | Tick | Number | Range | Word) => {
                return Err(
                    field.error(&format!("`{text}` does not fit the other cells of its stub"))
                );
            }
        };
        as_one_cell(&rust, is_negated)
            .ok_or_else(|| field.error(&format!("`{text}` is no cell of a table")))
    }

    /// Whether `text` is meant as a cell of the table language.
    fn is_rust(self, text: &str) -> bool {
        let has_rust_sign = text.starts_with(['(', '!', '"', '\'']) || text.contains("::");
        is_cell(text) && (self.dialect.is_exact || has_rust_sign)
    }

    /// Whether `5` must be written as `5.0`.
    fn needs_point(self) -> bool {
        self.content == Content::Floats && self.half == Half::Actions
    }

    fn tick(self, text: &str) -> &str {
        if self.dialect.is_exact && text == "X" { text } else { "x" }
    }

    fn truth(self, text: &str, truth: bool) -> &str {
        let spellings = ["y", "n", "t", "f", "Y", "N", "T", "F", "true", "false"];
        if self.dialect.is_exact && spellings.contains(&text) {
            text
        } else if truth {
            "y"
        } else {
            "n"
        }
    }

    fn numbers(self, field: &Field, positive: &str) -> Result<String, String> {
        if self.half == Half::Actions && Look::of(&field.text) == Look::Range {
            return Err(field.error("an action needs one value and no range; `--conditions N` says how many stubs are conditions"));
        }
        let rust = self.dialect.notation.to_rust(field, positive)?.unwrap_or_default();
        Ok(if self.needs_point() && !rust.contains('.') { rust + ".0" } else { rust })
    }

    /// Only a condition can hold a list.
    fn words(self, text: &str) -> String {
        match self.half {
            Half::Conditions => {
                let list = text.replace(" or ", ",");
                list.split(SEPARATORS).map(|item| self.word(item)).collect::<Vec<_>>().join(" | ")
            }
            Half::Actions => self.word(text),
        }
    }

    fn word(self, text: &str) -> String {
        let text = text.trim();
        if self.content == Content::Texts {
            format!("{:?}", text.trim_matches(['"', '“', '”']))
        } else {
            text.to_owned()
        }
    }
}

/// `rust`, in parentheses if it needs them.
fn as_one_cell(rust: &str, is_negated: bool) -> Option<String> {
    let negation = if is_negated { "!" } else { "" };
    [format!("{negation}{rust}"), format!("{negation}({rust})")]
        .into_iter()
        .find(|cell| is_cell(cell) && !cell.trim_start_matches('!').starts_with('-'))
}

/// Refuses a field that would silently become a string, or a negation, that was not meant.
pub fn refuse_doubtful_text(field: &Field, strip: &Strip, is_typed: bool) -> Result<(), String> {
    let text = field.text.as_str();
    let (is_negated, positive) = split_negation(text);
    if is_negated && text.starts_with(char::is_alphabetic) && !names_any_of(strip, positive) {
        return Err(field.error(&format!(
            "`{text}` may be a value or a negation; write `\"{text}\"` or `!= {positive}`"
        )));
    }
    let has_sign = positive.contains(['<', '>', '≤', '≥'])
        || ["..", " - ", "–", " to "].iter().any(|sign| text.contains(sign));
    let has_digit = text.contains(|digit: char| digit.is_ascii_digit());
    if has_sign && has_digit && !is_typed && !text.starts_with('"') {
        return Err(field.error(&format!("`{text}` looks like a range, but is not read as one; write it as `< 5` or `18-65` with any unit in the stub, or end the stub in `: &str`")));
    }
    Ok(())
}

/// Whether a field of `strip` has an item of `list`.
fn names_any_of(strip: &Strip, list: &str) -> bool {
    let mut items = strip.fields.iter().flat_map(|field| field.text.split(SEPARATORS));
    items.any(|item| list.split(SEPARATORS).any(|own| own.trim() == item.trim()))
}
