//! Finds the classes of a value that a person gives. Where constants leave that open, it finds all
//! that are possible.

use std::ops::{Bound, RangeInclusive};

use proc_macro2::TokenStream;

use super::Reviewed;
use super::position::PositionRef;
use super::stretches::Stretches;
use crate::finding::nearest;
use crate::ids::{ClassId, RowId};
use crate::report::quoted_list;
use crate::source::{Token, print};
use crate::syntax::{Bits, Compound, Field, Item, Pattern, Value, Written};
use crate::table::{Class, ClassSet, Domain, Formula, Named, Point, Scope};

pub(super) fn tokens(text: &str) -> Option<Vec<Token>> {
    // Reading brackets takes a frame of the stack for each.
    const MOST_BRACKETS: usize = 200;
    let is_shallow = text.matches(['(', '[', '{']).count() <= MOST_BRACKETS;
    let stream = is_shallow.then(|| text.parse::<TokenStream>().ok())??;
    Some(stream.into_iter().map(Token::inline).collect())
}

fn value(text: &str) -> Option<Value> {
    Value::parse(&tokens(text)?)
}

fn pattern(text: &str) -> Option<Pattern> {
    let tokens = tokens(text).filter(|tokens| !tokens.is_empty())?;
    let negated = tokens.len() > 1 && tokens[0].is('!');
    let written =
        Written { negated, grouped: false, tokens: tokens[usize::from(negated)..].to_vec() };
    written.pattern()
}

impl Reviewed {
    /// The classes that `text` may be in, or else what was expected.
    pub(super) fn classes_of(&self, row: RowId, text: &str) -> Result<ClassSet, String> {
        let whole = self.position(row, RowId::default());
        if !whole.is_in_nest() {
            let ranges = pattern(text).filter(|pattern| {
                whole.domain().has_thresholds()
                    && matches!(pattern.items[..], [Item::Range(..)])
                    && !pattern.negated
            });
            return ranges.map_or_else(
                || whole.classes_of(text),
                |range| whole.of_item(&range.items[0], text),
            );
        }
        let known = match pattern(text) {
            Some(pattern) if text != "_" => whole.test(&pattern)?,
            _ => Formula::Is(whole.at, whole.classes_of(text)?),
        };
        let classes = &self.table.domain(row).classes;
        let possible: ClassSet =
            classes.indices().filter(|&class| may_hold(&known, classes[class].shape())).collect();
        if possible.is_empty() {
            Err("a pattern that some value matches".to_owned())
        } else {
            Ok(possible)
        }
    }

    /// What the word `text` gives each row of its bits. A flag that a constant names stays open,
    /// unless no bit is left for it.
    pub(super) fn parts_of_word(
        &self,
        word: &Bits,
        text: &str,
    ) -> Result<Vec<(RowId, String)>, String> {
        let width = word.ty.integer_bits().unwrap_or(128);
        let all = u128::MAX >> (128 - width);
        let number = match value(text) {
            Some(Value::Number { digits, is_float: false, .. }) => match digits.parse::<i128>() {
                Ok(number @ ..0)
                    if word.ty.name.starts_with('i') && number >> (width - 1) == -1 =>
                {
                    Some(number.cast_unsigned() & all)
                }
                _ => digits.parse::<u128>().ok().filter(|&number| number <= all),
            },
            _ => None,
        };
        let number =
            number.ok_or_else(|| format!("the bits of a `{}`, as a number", word.ty.text))?;
        let rows = self
            .table
            .conditions
            .iter_enumerated()
            .filter_map(|(row, own)| Some((row, own.bits.as_ref()?)));
        let rows: Vec<(RowId, &Bits)> = rows.filter(|(_, bits)| bits.word == word.word).collect();
        let left = rows
            .iter()
            .filter_map(|(_, bits)| bits.known_mask())
            .fold(number, |left, mask| left & !mask);
        let part = |&(row, bits): &(RowId, &Bits)| {
            let text = match (bits.known_mask(), bits.values()) {
                (Some(mask), Some(_)) => {
                    let field = (number & mask) >> mask.trailing_zeros();
                    if self.table.domain(row).is_hexadecimal {
                        format!("{field:#04X}")
                    } else {
                        field.to_string()
                    }
                }
                (Some(mask), None) => if number & mask == 0 { "n" } else { "y" }.to_owned(),
                (None, _) => (left == 0).then(|| "n".to_owned())?,
            };
            Some((row, text))
        };
        Ok(rows.iter().filter_map(part).collect())
    }
}

/// Whether a value of `shape` can pass `test`, which speaks of positions.
fn may_hold(test: &Formula, shape: &[(RowId, ClassId)]) -> bool {
    match test {
        Formula::Is(at, classes) => {
            shape.iter().all(|step| step.0 != *at || classes.contains(step.1))
        }
        Formula::All(parts) => parts.iter().all(|part| may_hold(part, shape)),
        Formula::Any(parts) => parts.iter().any(|part| may_hold(part, shape)),
    }
}

impl PositionRef<'_> {
    /// What `pattern` tells of this position and of those inside it.
    fn test(self, pattern: &Pattern) -> Result<Formula, String> {
        if pattern.is_wildcard() {
            return Ok(Formula::TRUE);
        }
        let texts = pattern.written.iter().map(|tokens| print::expression(tokens));
        let items = pattern.items.iter().zip(texts);
        if pattern.negated {
            let named = items
                .map(|(item, text)| self.wholly_in(item, &text))
                .collect::<Result<Vec<_>, _>>()?;
            return Ok(Formula::Is(
                self.at,
                ClassSet::union(&named).complement(self.domain().len()),
            ));
        }
        let alternative = |(item, text): (&Item, String)| match item {
            Item::Any => Ok(Formula::TRUE),
            Item::Compound(compound) => self.test_fields(compound, &text),
            Item::Is(_) | Item::Range(..) => Ok(Formula::Is(self.at, self.of_item(item, &text)?)),
        };
        items.map(alternative).collect::<Result<_, _>>().map(Formula::Any)
    }

    fn test_fields(self, compound: &Compound, text: &str) -> Result<Formula, String> {
        let slots: Vec<_> = self.nest().into_iter().flat_map(|nest| nest.slots(self.at)).collect();
        let is_tuple =
            compound.name.is_none() && slots.iter().any(|(_, slot)| slot.variant.is_none());
        let classes =
            if is_tuple { ClassSet::below(self.domain().len()) } else { self.classes_of(text)? };
        let mut tests = Vec::new();
        for (at, slot) in slots
            .into_iter()
            .filter(|(_, slot)| slot.variant.is_none_or(|own| classes.only() == Some(own)))
        {
            if let Some((ours, theirs)) = slot.arity.zip(compound.arity())
                && ours != theirs
            {
                return Err(format!("{ours} in place of {theirs} fields in `{text}`"));
            }
            let counted = |field: &Field| match (field, slot.arity.or(compound.arity())) {
                (Field::FromEnd(index), Some(arity)) => {
                    Field::Index(arity.saturating_sub(index + 1))
                }
                _ => field.clone(),
            };
            for (_, pattern) in
                compound.fields.iter().filter(|(field, _)| counted(field) == counted(&slot.field))
            {
                tests.push(Self { at, ..self }.test(pattern)?);
            }
        }
        Ok(Formula::Is(self.at, classes).and(Formula::All(tests)))
    }

    fn of_item(self, item: &Item, text: &str) -> Result<ClassSet, String> {
        let Item::Range(low, high) = item else { return self.classes_of(text) };
        let Some(stretches) = Stretches::of(self) else { return Err("one value".to_owned()) };
        stretches.of_range(low, high).map(run).ok_or_else(|| self.expected_on_line())
    }

    /// The classes that have no value but those of `item`.
    fn wholly_in(self, item: &Item, text: &str) -> Result<ClassSet, String> {
        let domain = self.domain();
        let ordinal = |bound: &Bound<Value>, open: u128, step: i128| match bound {
            Bound::Included(value) => domain.scale?.ordinal(value).ok(),
            Bound::Excluded(value) => domain.scale?.ordinal(value).ok()?.checked_add_signed(step),
            Bound::Unbounded => Some(open),
        };
        let ends = match item {
            Item::Is(value) => {
                domain.scale.and_then(|scale| scale.ordinal(value).ok()).map(|only| (only, only))
            }
            Item::Range(low, high) => ordinal(low, 0, 1).zip(ordinal(high, u128::MAX, -1)),
            Item::Any | Item::Compound(_) => return Err("values after `!`".to_owned()),
        };
        let classes: Vec<ClassId> = match ends {
            Some((low, high)) => {
                let inside =
                    domain.intervals().filter(|(_, own)| low <= *own.start() && *own.end() <= high);
                inside.map(|(class, _)| class).collect()
            }
            None => self
                .named(text)
                .or(literal_class(domain, text).ok().flatten())
                .into_iter()
                .collect(),
        };
        Ok(ClassSet::union(
            &classes.into_iter().map(|class| domain.with_insides(class)).collect::<Vec<_>>(),
        ))
    }

    fn named(self, text: &str) -> Option<ClassId> {
        let name = name(text);
        let is_named = |named: &Named| {
            let own = if named.scope == Scope::Variant {
                named.name.last_segment()
            } else {
                named.text()
            };
            name.strip_suffix(&own).is_some_and(|path| path.is_empty() || path.ends_with("::"))
        };
        self.domain().named().find(|(_, named)| is_named(named)).map(|(class, _)| class)
    }

    /// The classes of this position alone that the value `text` may be in.
    pub fn classes_of(self, text: &str) -> Result<ClassSet, String> {
        let domain = self.domain();
        if domain.is_truth() {
            return match text.to_lowercase().as_str() {
                "y" | "yes" | "t" | "true" | "1" => Ok(ClassSet::single(ClassId::of_truth(true))),
                "n" | "no" | "f" | "false" | "0" => Ok(ClassSet::single(ClassId::of_truth(false))),
                _ => Err("`y` or `n`".to_owned()),
            };
        }
        if let Some(stretches) = Stretches::of(self) {
            if let Some(nan) = domain.rest().filter(|_| text.eq_ignore_ascii_case("nan")) {
                return Ok(ClassSet::single(nan));
            }
            let bare_character = text.parse().ok().map(Value::Char);
            let found = [value(text), bare_character]
                .iter()
                .find_map(|value| stretches.of_value(text, value.as_ref()));
            return found.map(run).ok_or_else(|| self.expected_on_line());
        }
        if let Some(class) = self.named(text) {
            return Ok(domain.with_insides(class));
        }
        let rest = domain.rest().filter(|_| !self.is_closed());
        // A value that no literal names may be that of any constant.
        let unnamed = || domain.named().map(|(class, _)| class).chain(rest).collect();
        let ty = self.ty();
        if domain.scale.is_some() || domain.is_text(ty) || domain.has_bytes() {
            let class = literal_class(domain, text).map_err(|()| match ty {
                "_" => {
                    format!("a value like those of `{}{}`", self.condition().stub.text, self.path())
                }
                _ => format!("a value of type `{ty}`"),
            })?;
            return Ok(class.map_or_else(unnamed, |class| domain.with_insides(class)));
        }
        let is_literal = value(text).is_some_and(|value| !matches!(value, Value::Name(_)));
        if is_literal && domain.named().all(|(_, named)| named.is_constant()) {
            return Ok(unnamed());
        }
        let names: Vec<String> = domain.named().map(|(_, named)| named.text()).collect();
        let name = name(text);
        let is_slip = name.len() > 2 && nearest(name, names.iter().map(String::as_str)).is_some();
        match rest {
            Some(rest) if text == "_" || !is_slip && name.starts_with(char::is_uppercase) => {
                Ok(ClassSet::single(rest))
            }
            _ if names.is_empty() && self.is_in_nest() => Err("a tuple".to_owned()),
            Some(_) => Err(format!("one of {}, or `_` for any other", quoted_list(names))),
            None => Err(format!("one of {}", quoted_list(names))),
        }
    }

    fn expected_on_line(self) -> String {
        let constants = self.domain().cuts().filter_map(|cut| match &cut.point {
            Point::Constant(named) => Some(named.text()),
            Point::Literal(_) => None,
        });
        let mut constants: Vec<String> = constants.collect();
        constants.dedup();
        format!("a literal of its type, a range, or one of {}", quoted_list(constants))
    }
}

/// What stands before a variant's fields.
fn name(text: &str) -> &str {
    text.split(['(', '{']).next().unwrap_or(text).trim()
}

fn run(stretches: RangeInclusive<usize>) -> ClassSet {
    stretches.map(ClassId::new).collect()
}

/// The class of a number, character or string, if a cell mentions it.
fn literal_class(domain: &Domain, text: &str) -> Result<Option<ClassId>, ()> {
    let value = value(text);
    let Some(scale) = domain.scale else {
        let bytes = match &value {
            Some(Value::Text(quoted)) => quoted.as_bytes(),
            Some(Value::Bytes(bytes)) if domain.has_bytes() => bytes,
            _ => text.as_bytes(),
        };
        return Ok(domain.classes.position(|class| {
            matches!(class, Class::Text(own) if own.as_bytes() == bytes)
                || matches!(class, Class::Bytes(own) if own == bytes)
        }));
    };
    if text == "_" && domain.rest().is_some()
        || scale.is_float() && text.eq_ignore_ascii_case("nan")
    {
        return Ok(domain.rest());
    }
    let bare_character = text.parse().ok().map(Value::Char);
    let ordinal = value
        .iter()
        .chain(&bare_character)
        .find_map(|value| scale.ordinal(value).ok())
        .or(scale.constant(text))
        .ok_or(())?;
    Ok(domain.classes.position(
        |class| matches!(class, Class::Interval(interval) if interval.contains(&ordinal)),
    ))
}
