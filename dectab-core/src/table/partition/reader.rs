//! Reads the alternatives of cells as values of a row's type.

use std::ops::{Bound, RangeInclusive};

use crate::finding::Mistake;
use crate::location::Location;
use crate::source::print;
use crate::syntax::{Item, Name, Pattern, RowType, Value};
use crate::table::scale::OffScale;
use crate::table::{Class, Named, Scale, Scope};

pub(super) struct Reader {
    pub ty: RowType,
    pub sort: Sort,
    /// Whether the cells are the fields of patterns, where a `CONSTANT` is found as in a `match`.
    is_field: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Truth,
    Ordered(Scale),
    /// Strings, or byte strings.
    Text,
    Names,
}

/// What one alternative of a cell matches.
pub(super) enum Alternative {
    All,
    Interval(RangeInclusive<u128>),
    /// One value that is not on the scale, with a text that is its own.
    Single(String, Class),
}

/// Where a bare name in a row of type `ty` is looked up.
pub(crate) fn scope_of_bare(name: &str, ty: &RowType) -> Scope {
    let has_own_constants = match Scale::of_primitive(&ty.name) {
        Some(scale) => scale.constant(name).is_some() || matches!(name, "NAN" | "BITS"),
        None => !matches!(ty.name.as_str(), "str" | "String" | "bool") && !ty.is_byte_slice(),
    };
    if has_own_constants { Scope::Type } else { Scope::Constants }
}

/// Where the name of a variant in a pattern of type `ty` is looked up.
pub(crate) fn resolve(name: &Name, ty: &RowType, is_field: bool) -> Named {
    Reader::new(ty, &[], is_field).named(name, crate::source::Tokens::location(&name.path[..]))
}

impl Reader {
    pub fn scale(&self) -> Option<Scale> {
        if let Sort::Ordered(scale) = self.sort { Some(scale) } else { None }
    }

    pub fn new(ty: &RowType, patterns: &[&Pattern], is_field: bool) -> Self {
        let values = || patterns.iter().flat_map(|pattern| pattern.values());
        let by_literal = |value: &Value| match value {
            Value::Truth(_) => Some(Sort::Truth),
            Value::Text(_) | Value::Bytes(_) => Some(Sort::Text),
            Value::Number { .. } | Value::Char(_) => {
                Scale::of_literals(values()).map(Sort::Ordered)
            }
            Value::Name(_) => None,
        };
        let sort = match (ty.name.as_str(), Scale::of_primitive(&ty.name)) {
            (_, Some(scale)) => {
                Sort::Ordered(ty.field_bits.map_or(scale, |bits| scale.of_field(bits)))
            }
            _ if ty.is_byte_slice() => Sort::Text,
            ("bool", None) => Sort::Truth,
            ("str" | "String", None) => Sort::Text,
            (_, None) => values().find_map(by_literal).unwrap_or(Sort::Names),
        };
        Self { ty: ty.clone(), sort, is_field }
    }

    pub fn alternative(&self, item: &Item, location: Location) -> Result<Alternative, Mistake> {
        match (item, self.sort) {
            (Item::Any, _) => Ok(Alternative::All),
            (Item::Compound(compound), _) => match &compound.name {
                Some(name) => self.value(&Value::Name(name.clone()), location),
                None => Ok(Alternative::All),
            },
            (Item::Is(value), _) => self.value(value, location),
            (Item::Range(low, high), Sort::Ordered(scale)) => {
                let low = self.end(scale, low, scale.min, |ordinal| ordinal.checked_add(1))?;
                let high = self.end(scale, high, scale.max, |ordinal| ordinal.checked_sub(1))?;
                let nothing = RangeInclusive::new(1, 0);
                Ok(Alternative::Interval(low.zip(high).map_or(nothing, |(low, high)| low..=high)))
            }
            (Item::Range(..), Sort::Truth | Sort::Text | Sort::Names) => {
                Err(match item.values().next() {
                    Some(end @ Value::Name(_)) => Mistake::ConstantInRange(end.text()),
                    Some(end) => Mistake::OtherPattern(format!("({}..)", end.text())),
                    None => Mistake::OtherPattern("(..)".to_owned()),
                })
            }
        }
    }

    fn value(&self, value: &Value, location: Location) -> Result<Alternative, Mistake> {
        match (value, self.sort) {
            (_, Sort::Ordered(scale)) => match (self.ordinal(scale, value), value) {
                (Ok(ordinal), _) => Ok(Alternative::Interval(ordinal..=ordinal)),
                (Err(Mistake::ConstantInRange(text)), _) if scale.is_float() => {
                    Err(Mistake::WrongKind { value: text, ty: self.ty.text.clone() })
                }
                (Err(Mistake::ConstantInRange(_)), Value::Name(name)) => {
                    Ok(self.name(name, location))
                }
                (Err(mistake), _) => Err(mistake),
            },
            (Value::Truth(truth), Sort::Truth) => {
                Ok(Alternative::Single(value.text(), Class::Truth(*truth)))
            }
            (Value::Bytes(bytes), Sort::Text)
                if !matches!(self.ty.name.as_str(), "str" | "String") =>
            {
                Ok(Alternative::Single(value.text(), Class::Bytes(bytes.clone())))
            }
            (Value::Text(text), Sort::Text) if !self.ty.is_byte_slice() => {
                Ok(Alternative::Single(value.text(), Class::Text(text.clone())))
            }
            (Value::Name(name), Sort::Text | Sort::Names) => Ok(self.name(name, location)),
            (_, Sort::Truth | Sort::Text | Sort::Names) => {
                Err(Mistake::WrongKind { value: value.text(), ty: self.ty.text.clone() })
            }
        }
    }

    /// The last ordinal inside a range, or `None` if the type ends before it.
    fn end(
        &self,
        scale: Scale,
        bound: &Bound<Value>,
        unbounded: u128,
        inwards: fn(u128) -> Option<u128>,
    ) -> Result<Option<u128>, Mistake> {
        Ok(match bound {
            Bound::Unbounded => Some(unbounded),
            Bound::Included(value) => Some(self.ordinal(scale, value)?),
            Bound::Excluded(value) => inwards(self.ordinal(scale, value)?),
        })
    }

    pub fn ordinal(&self, scale: Scale, value: &Value) -> Result<u128, Mistake> {
        let Value::Name(name) = value else {
            return scale.ordinal(value).map_err(|reason| {
                let written = value.as_written();
                let ty = self.ty.text.clone();
                match reason {
                    OffScale::WrongKind => Mistake::WrongKind { value: value.text(), ty },
                    OffScale::OutOfRange => Mistake::OutOfRange { value: written, ty },
                }
            });
        };
        let last = name.last_segment();
        let is_own = name.is_bare() || self.is_in_type(name);
        if is_own && last == "NAN" && scale.is_float() {
            return Err(Mistake::Nan);
        }
        scale
            .constant(&last)
            .filter(|_| is_own)
            .ok_or_else(|| Mistake::ConstantInRange(value.text()))
    }

    pub fn is_in_type(&self, name: &Name) -> bool {
        print::expression(name.prefix()) == print::expression(&self.ty.path)
    }

    pub fn name(&self, name: &Name, location: Location) -> Alternative {
        let named = self.named(name, location);
        Alternative::Single(named.key(), Class::Named(named))
    }

    fn named(&self, name: &Name, location: Location) -> Named {
        let last = name.last_segment();
        let is_constant = name.is_shouted() && name.payload.is_none();
        let is_unknown = self.is_field && self.ty.is_unknown();
        let scope = match self.sort {
            Sort::Names if is_unknown && !is_constant => Scope::Variant,
            // The struct itself, as in `Some(Id(0))`.
            Sort::Names if self.is_field && last == self.ty.name && name.payload.is_some() => {
                Scope::Variant
            }
            Sort::Names | Sort::Ordered(_) if is_unknown => Scope::Path,
            Sort::Names if self.is_field && is_constant && name.is_bare() => Scope::Constants,
            _ if !name.is_bare() && self.is_in_type(name) => Scope::Type,
            _ if !name.is_bare() => Scope::Path,
            // Literals show that the alias stands for a primitive type.
            Sort::Ordered(_) | Sort::Text if last != "MIN" && last != "MAX" => Scope::Constants,
            Sort::Ordered(_) | Sort::Text | Sort::Truth | Sort::Names => {
                scope_of_bare(&last, &self.ty)
            }
        };
        Named { name: name.clone(), scope, location }
    }
}
