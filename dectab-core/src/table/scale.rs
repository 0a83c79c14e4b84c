//! Integers, characters and floats as points on one line.
//!
//! Each value has a `u128` ordinal, and neighbours differ by one. So `> 2.5` is an interval with
//! an exact lower end, and the checker treats all ordered types alike.

use proc_macro2::Literal;

use crate::syntax::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scale {
    unit: Unit,
    pub min: u128,
    pub max: u128,
    /// The primitive type. `None` if the row names an alias, whose bounds only rustc knows.
    pub primitive: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    Signed,
    Unsigned,
    Char,
    F32,
    F64,
}

/// Why a value has no ordinal.
pub(crate) enum OffScale {
    WrongKind,
    OutOfRange,
}

const SIGNED_ZERO: u128 = 1 << 127;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const SURROGATE_COUNT: u32 = SURROGATES.end - SURROGATES.start;
const F32_ZERO: u128 = f32::INFINITY.to_bits() as u128;
const F64_ZERO: u128 = f64::INFINITY.to_bits() as u128;

const INTEGERS: [(&str, &str, u32); 6] = [
    ("u8", "i8", 8),
    ("u16", "i16", 16),
    ("u32", "i32", 32),
    ("u64", "i64", 64),
    ("u128", "i128", 128),
    // A table that is complete for the widest target is complete for every target.
    ("usize", "isize", 64),
];

impl Scale {
    pub(crate) fn of_primitive(name: &str) -> Option<Self> {
        let scale = |unit, min, max, name| Some(Self { unit, min, max, primitive: Some(name) });
        match name {
            "char" => scale(Unit::Char, 0, char_ordinal(char::MAX), "char"),
            "f32" => scale(Unit::F32, 0, 2 * F32_ZERO, "f32"),
            "f64" => scale(Unit::F64, 0, 2 * F64_ZERO, "f64"),
            _ => INTEGERS.into_iter().find_map(|(unsigned, signed, bits)| {
                let span = u128::MAX >> (128 - bits);
                let half = 1 << (bits - 1);
                if name == unsigned {
                    return scale(Unit::Unsigned, 0, span, unsigned);
                }
                let min = SIGNED_ZERO - half;
                scale(Unit::Signed, min, min + span, signed).filter(|_| name == signed)
            }),
        }
    }

    /// The widest scale that fits the literals of a row whose type is an alias.
    pub(super) fn of_literals<'a>(values: impl Iterator<Item = &'a Value>) -> Option<Self> {
        let widest = values.filter_map(|value| match value {
            Value::Number { is_float: true, .. } => Some((3, "f64")),
            Value::Number { digits, .. } if digits.parse::<i128>().is_err() => Some((2, "u128")),
            Value::Number { .. } => Some((1, "i128")),
            Value::Char(_) => Some((0, "char")),
            Value::Truth(_) | Value::Text(_) | Value::Bytes(_) | Value::Name(_) => None,
        });
        let scale = Self::of_primitive(widest.max()?.1)?;
        Some(Self { primitive: None, ..scale })
    }

    /// The values that `bits` bits of an integer can hold.
    pub(super) fn of_field(self, bits: u32) -> Self {
        let min = self.zero();
        Self { min, max: min + (u128::MAX >> (128 - bits)), ..self }
    }

    fn zero(self) -> u128 {
        if self.unit == Unit::Signed { SIGNED_ZERO } else { 0 }
    }

    /// Whether `interval` meets `0..=127`, which every integer type has.
    pub(super) fn surely_has_some(self, interval: &std::ops::RangeInclusive<u128>) -> bool {
        *interval.start() <= self.zero() + 127 && *interval.end() >= self.zero()
    }

    /// As [`Self::text`], but an integer that is not negative is hexadecimal if so asked.
    pub fn text_in(self, ordinal: u128, is_hexadecimal: bool) -> String {
        let text = self.text(ordinal);
        match text.parse::<u128>() {
            Ok(number) if is_hexadecimal => format!("{number:#04X}"),
            _ => text,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self.unit, Unit::F32 | Unit::F64)
    }

    /// The name of the type, if it is known to be a primitive integer.
    pub fn integer_type(self) -> Option<&'static str> {
        self.primitive.filter(|_| matches!(self.unit, Unit::Signed | Unit::Unsigned))
    }

    /// Whether values near `min` and `max` may not exist.
    pub fn has_unknown_bounds(self) -> bool {
        self.primitive.is_none() && matches!(self.unit, Unit::Signed | Unit::Unsigned)
    }

    pub fn ordinal(self, value: &Value) -> Result<u128, OffScale> {
        let ordinal = match (self.unit, value) {
            (Unit::Char, Value::Char(character)) => Some(char_ordinal(*character)),
            (Unit::Unsigned, Value::Number { digits, is_float: false, .. }) => digits.parse().ok(),
            (Unit::Signed, Value::Number { digits, is_float: false, .. }) => {
                digits.parse().ok().map(|number| SIGNED_ZERO.wrapping_add_signed(number))
            }
            (Unit::F32, Value::Number { digits, .. }) => {
                digits.parse().ok().filter(|number: &f32| number.is_finite()).map(f32_ordinal)
            }
            (Unit::F64, Value::Number { digits, .. }) => {
                digits.parse().ok().filter(|number: &f64| number.is_finite()).map(f64_ordinal)
            }
            _ => return Err(OffScale::WrongKind),
        };
        ordinal
            .filter(|ordinal| (self.min..=self.max).contains(ordinal))
            .ok_or(OffScale::OutOfRange)
    }

    /// The ordinal of one of the primitive type's own constants.
    pub fn constant(self, name: &str) -> Option<u128> {
        self.primitive?;
        Some(match (self.unit, name) {
            (Unit::F32 | Unit::F64, "MIN") => self.min + 1,
            (Unit::F32 | Unit::F64, "MAX") => self.max - 1,
            (Unit::F32, "EPSILON") => f32_ordinal(f32::EPSILON),
            (Unit::F64, "EPSILON") => f64_ordinal(f64::EPSILON),
            (Unit::F32, "MIN_POSITIVE") => f32_ordinal(f32::MIN_POSITIVE),
            (Unit::F64, "MIN_POSITIVE") => f64_ordinal(f64::MIN_POSITIVE),
            (Unit::F32 | Unit::F64, "NEG_INFINITY") | (_, "MIN") => self.min,
            (Unit::F32 | Unit::F64, "INFINITY") | (_, "MAX") => self.max,
            _ => return None,
        })
    }

    /// The constant that stands for `ordinal`, if no literal does on every target.
    pub fn constant_name(self, ordinal: u128) -> Option<&'static str> {
        match self.primitive {
            _ if self.is_float() && ordinal == self.min => Some("NEG_INFINITY"),
            _ if self.is_float() && ordinal == self.max => Some("INFINITY"),
            Some("isize") if ordinal == self.min && ordinal < SIGNED_ZERO => Some("MIN"),
            Some("isize" | "usize")
                if ordinal == self.max && self.max - self.min == u64::MAX.into() =>
            {
                Some("MAX")
            }
            _ => None,
        }
    }

    /// The value as a cell would spell it.
    pub fn text(self, ordinal: u128) -> String {
        match (self.constant_name(ordinal), self.unit) {
            (Some(name), _) => name.to_owned(),
            (None, Unit::F32) => format!("{:?}", f32_at(ordinal)),
            (None, Unit::F64) => format!("{:?}", f64_at(ordinal)),
            (None, Unit::Char) => format!("{:?}", char_at(ordinal)),
            (None, Unit::Unsigned) => ordinal.to_string(),
            (None, Unit::Signed) => signed_at(ordinal).to_string(),
        }
    }

    /// The literal of an ordinal that has no [`Self::constant_name`].
    pub fn literal(self, ordinal: u128) -> Literal {
        match self.unit {
            Unit::F32 => Literal::f32_unsuffixed(f32_at(ordinal)),
            Unit::F64 => Literal::f64_unsuffixed(f64_at(ordinal)),
            Unit::Char => Literal::character(char_at(ordinal)),
            Unit::Unsigned => Literal::u128_unsuffixed(ordinal),
            Unit::Signed => Literal::i128_unsuffixed(signed_at(ordinal)),
        }
    }
}

#[cfg(feature = "review")]
impl Scale {
    /// A type that holds the literals of an alias.
    pub fn widest_type(self) -> &'static str {
        match self.unit {
            Unit::Signed => "i64",
            Unit::Unsigned => "u64",
            Unit::Char => "char",
            Unit::F32 | Unit::F64 => "f64",
        }
    }

    /// A value in `interval` that is short to write and lies near its bounds.
    pub fn plain_value(self, interval: &std::ops::RangeInclusive<u128>) -> u128 {
        type Conversions = (fn(u128) -> f64, fn(f64) -> u128);
        let low = *interval.start();
        let high = *interval.end();
        let (at, ordinal): Conversions = match self.unit {
            #[expect(clippy::cast_possible_truncation, reason = "any near value will do")]
            Unit::F32 => (|ordinal| f32_at(ordinal).into(), |number| f32_ordinal(number as f32)),
            Unit::F64 => (f64_at, f64_ordinal),
            Unit::Signed if low == self.min && high == self.max => return SIGNED_ZERO,
            _ => return if low == self.min && high < self.max { high } else { low },
        };
        let candidates = [at(low).ceil(), at(high).floor(), at(low).midpoint(at(high)), 0.0];
        let is_plain = |number: &f64| number.is_finite() && !number.is_subnormal();
        candidates
            .into_iter()
            .filter(is_plain)
            .map(ordinal)
            .find(|ordinal| interval.contains(ordinal))
            .unwrap_or(low)
    }
}

fn signed_at(ordinal: u128) -> i128 {
    ordinal.wrapping_sub(SIGNED_ZERO).cast_signed()
}

fn char_ordinal(character: char) -> u128 {
    let code = u32::from(character);
    u128::from(if code < SURROGATES.start { code } else { code - SURROGATE_COUNT })
}

fn char_at(ordinal: u128) -> char {
    let code = |index| if index < SURROGATES.start { index } else { index + SURROGATE_COUNT };
    u32::try_from(ordinal).ok().map(code).and_then(char::from_u32).unwrap_or(char::MAX)
}

// The bits of a float's magnitude count up as the magnitude does, and both zeros are one value.

fn f32_ordinal(number: f32) -> u128 {
    let magnitude = u128::from(number.abs().to_bits());
    if number < 0.0 { F32_ZERO - magnitude } else { F32_ZERO + magnitude }
}

fn f64_ordinal(number: f64) -> u128 {
    let magnitude = u128::from(number.abs().to_bits());
    if number < 0.0 { F64_ZERO - magnitude } else { F64_ZERO + magnitude }
}

fn f32_at(ordinal: u128) -> f32 {
    let magnitude = u32::try_from(ordinal.abs_diff(F32_ZERO)).map_or(f32::MAX, f32::from_bits);
    if ordinal < F32_ZERO { -magnitude } else { magnitude }
}

fn f64_at(ordinal: u128) -> f64 {
    let magnitude = u64::try_from(ordinal.abs_diff(F64_ZERO)).map_or(f64::MAX, f64::from_bits);
    if ordinal < F64_ZERO { -magnitude } else { magnitude }
}
