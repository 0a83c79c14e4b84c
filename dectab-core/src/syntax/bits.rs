//! Reads the stubs of rows that test bits: `status: u32 & OCCUPIED` and `word: u32[0..7]`.

use proc_macro2::Delimiter;

use super::{Code, RowType, Value};
use crate::finding::{Finding, Mistake};
use crate::source::{Token, Tokens, print};

/// The part of a word that a row tests.
#[derive(Clone)]
pub(crate) struct Bits {
    /// The text of the expression that gives the word.
    pub word: String,
    pub ty: RowType,
    /// What follows the type: ` & OCCUPIED` or `[0..7]`.
    pub suffix: String,
    pub mask: Mask,
}

#[derive(Clone)]
pub(crate) enum Mask {
    /// One bit, by its number.
    Bit(u32),
    /// One bit, which only rustc can find.
    Constant(Code),
    /// `width` bits from `low` on, and the type of the values that they hold.
    Field { low: u32, width: u32, values: RowType },
}

impl Bits {
    /// `None` if `tokens`, which follow the `:` of a stub, are just a type.
    pub(super) fn parse(word: &[Token], tokens: &[Token]) -> Option<Result<Self, Finding>> {
        let plain = tokens.flatten();
        let (ty, rest) = plain.split_at(plain.path_length()?);
        let range = if let [list] = rest { list.inside(Delimiter::Bracket) } else { None };
        let flag = rest.first().filter(|sign| sign.is('&')).map(|_| &rest[1..]);
        if range.is_none() && flag.is_none() {
            return None;
        }
        Some(RowType::parse(ty, &tokens[0]).and_then(|ty| {
            let (suffix, mask) = match (range, flag) {
                (Some(range), _) => (print::expression(rest), field(&range, &ty)),
                (_, flag) => {
                    let flag = flag.unwrap_or_default();
                    (format!(" & {}", print::expression(flag)), bit(flag, &ty))
                }
            };
            let mask = mask.map_err(|mistake| Finding::new(rest.location(), mistake))?;
            Ok(Self { word: Code::text_of(word), ty, suffix, mask })
        }))
    }

    /// Its bits, unless a constant names them.
    pub fn known_mask(&self) -> Option<u128> {
        match self.mask {
            Mask::Bit(bit) => Some(1 << bit),
            Mask::Field { low, width, .. } => Some(u128::MAX >> (128 - width) << low),
            Mask::Constant(_) => None,
        }
    }

    /// The type of a field's values. A flag is a y/n row.
    pub fn values(&self) -> Option<&RowType> {
        if let Mask::Field { values, .. } = &self.mask { Some(values) } else { None }
    }

    pub fn text(&self) -> String {
        format!("{}: {}{}", self.word, self.ty.text, self.suffix)
    }
}

fn bit(tokens: &[Token], ty: &RowType) -> Result<Mask, Mistake> {
    let inner = if let [only] = tokens { only.inside(Delimiter::Parenthesis) } else { None };
    let shifted =
        inner.as_deref().and_then(|inner| inner.split_operator("<<")).and_then(|(one, by)| {
            let by: u32 = Value::parse(by)?.text().parse().ok()?;
            (Value::parse(one)?.text() == "1" && by < ty.integer_bits()?).then_some(by)
        });
    if let Some(bit) = shifted {
        return Ok(Mask::Bit(bit));
    }
    match Value::parse(tokens) {
        Some(number @ Value::Number { is_float: false, .. }) => {
            let mask = number.text().parse::<u128>().ok().filter(|mask| mask.is_power_of_two());
            let bit = mask.ok_or(Mistake::NotOneBit(print::expression(tokens)))?.trailing_zeros();
            if ty.integer_bits().is_some_and(|bits| bit >= bits) {
                let value = print::expression(tokens);
                return Err(Mistake::OutOfRange { value, ty: ty.text.clone() });
            }
            Ok(Mask::Bit(bit))
        }
        Some(Value::Name(_)) => Ok(Mask::Constant(Code::unparsed(tokens))),
        _ => inner
            .filter(|inner| !inner.is_empty())
            .map(|inner| Mask::Constant(Code::unparsed(&inner)))
            .ok_or(Mistake::DirectiveForm("one flag after `&`: a literal or a constant")),
    }
}

fn field(range: &[Token], ty: &RowType) -> Result<Mask, Mistake> {
    let form =
        || Mistake::DirectiveForm("the numbers of a field's bits, as in `[0..7]` or `[12..=14]`");
    let bits = ty.integer_bits().ok_or(Mistake::FieldOfOtherType(ty.text.clone()))?;
    let number = |tokens: &[Token]| {
        let number = Value::parse(&tokens.flatten()).and_then(|value| value.text().parse().ok());
        number.map(|number: u16| u32::from(number)).ok_or_else(form)
    };
    let end = |tokens: &[Token], open| if tokens.is_empty() { Ok(open) } else { number(tokens) };
    let (low, high) = match (range.split_operator("..="), range.split_operator("..")) {
        (Some((low, last)), _) => (end(low, 0)?, number(last)? + 1),
        (None, Some((low, high))) => (end(low, 0)?, end(high, bits)?),
        (None, None) => (number(range)?, number(range)? + 1),
    };
    // A field is never negative, so it cannot be the whole of a signed word.
    if low >= high || high > bits || high - low == bits && ty.name.starts_with('i') {
        return Err(Mistake::NoSuchField { ty: ty.text.clone(), bits });
    }
    let width = high - low;
    let text = format!("{}[{}]", ty.text, print::expression(range));
    Ok(Mask::Field { low, width, values: RowType { text, field_bits: Some(width), ..ty.clone() } })
}
