//! Works out the classes of a value row from its type and its cells.

use std::collections::{BTreeSet, HashMap};
use std::ops::{Bound, Range, RangeInclusive};

use proc_macro2::{Delimiter, Group, Ident, Span};
use quote::quote;

use super::scale::Misfit;
use super::{Class, ClassSet, Domain, Named, Scale, Scope};
use crate::finding::{Finding, Mistake};
use crate::source::{Place, Token, print};
use crate::syntax::RowType;
use crate::syntax::pattern::{Item, Name, Pattern, Value};

/// The row's domain, and the classes that each of `patterns` matches. If `names_all`, the row
/// of an enum has no class for the rest, and so rustc must find that every variant is named.
pub(crate) fn classify(
    ty: &RowType,
    patterns: &[Pattern],
    names_all: bool,
) -> Result<(Domain, Vec<ClassSet>), Vec<Finding>> {
    let mut row = Row::new(ty, patterns);
    let mut cells = Vec::new();
    let mut findings = Vec::new();
    for pattern in patterns {
        let parts = pattern.items.iter().map(|item| row.part(item, pattern.place));
        match parts.collect::<Result<Vec<Part>, Mistake>>() {
            Ok(parts) => cells.push(parts),
            Err(mistake) => findings.push(Finding::new(pattern.place, mistake)),
        }
    }
    if !findings.is_empty() {
        return Err(findings);
    }
    let intervals = row.intervals(&cells);
    let classes_of = |part: &Part| match part {
        Part::Interval(interval) => covered(&intervals, interval),
        Part::Single(index) => intervals.len() + index..intervals.len() + index + 1,
    };
    let domain = row.into_domain(&intervals, names_all);
    let sets = patterns.iter().zip(&cells).map(|(pattern, parts)| {
        let set = ClassSet::from_runs(parts.iter().map(classes_of));
        if pattern.negated { set.complement(domain.len()) } else { set }
    });
    let sets = sets.collect();
    Ok((domain, sets))
}

/// Where a bare name in a row of type `ty` is looked up.
pub(crate) fn scope_of_bare(name: &str, ty: &RowType) -> Scope {
    let has_own_constants = match Scale::of_primitive(&ty.name) {
        Some(scale) => scale.constant(name).is_some() || matches!(name, "NAN" | "BITS"),
        None => !matches!(ty.name.as_str(), "str" | "String" | "bool"),
    };
    if has_own_constants { Scope::Type } else { Scope::Constants }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Truth,
    Ordered(Scale),
    Text,
    Names,
}

/// What one alternative of a cell matches.
enum Part {
    Interval(RangeInclusive<u128>),
    /// An index into `Row::singles`.
    Single(usize),
}

struct Row<'a> {
    ty: &'a RowType,
    kind: Kind,
    written: BTreeSet<u128>,
    singles: Vec<Class>,
    single_by_text: HashMap<String, usize>,
}

impl<'a> Row<'a> {
    fn new(ty: &'a RowType, patterns: &[Pattern]) -> Self {
        let values = || patterns.iter().flat_map(Pattern::values);
        let by_literal = |value: &Value| match value {
            Value::Truth(_) => Some(Kind::Truth),
            Value::Text(_) => Some(Kind::Text),
            Value::Number { .. } | Value::Char(_) => {
                Scale::of_literals(values()).map(Kind::Ordered)
            }
            Value::Name(_) => None,
        };
        let kind = match (ty.name.as_str(), Scale::of_primitive(&ty.name)) {
            (_, Some(scale)) => Kind::Ordered(scale),
            ("bool", _) => Kind::Truth,
            ("str" | "String", _) => Kind::Text,
            _ => values().find_map(by_literal).unwrap_or(Kind::Names),
        };
        let singles = if kind == Kind::Truth { Domain::truth().classes } else { Vec::new() };
        Self { ty, kind, written: BTreeSet::new(), singles, single_by_text: HashMap::new() }
    }

    fn part(&mut self, item: &Item, place: Place) -> Result<Part, Mistake> {
        match (item, self.kind) {
            (Item::Is(value), Kind::Ordered(scale)) => match (self.ordinal(scale, value), value) {
                (Ok(ordinal), _) => Ok(Part::Interval(ordinal..=ordinal)),
                (Err(Mistake::ConstantInRange(text)), _) if scale.is_float() => {
                    Err(Mistake::FloatConstant(text))
                }
                (Err(Mistake::ConstantInRange(_)), Value::Name(name)) => Ok(self.name(name, place)),
                (Err(mistake), _) => Err(mistake),
            },
            (Item::Range(low, high), Kind::Ordered(scale)) => {
                let low = self.end(scale, low, scale.min, |ordinal| ordinal.checked_add(1))?;
                let high = self.end(scale, high, scale.max, |ordinal| ordinal.checked_sub(1))?;
                let nothing = RangeInclusive::new(1, 0);
                Ok(Part::Interval(low.zip(high).map_or(nothing, |(low, high)| low..=high)))
            }
            (
                Item::Range(Bound::Included(end) | Bound::Excluded(end), _)
                | Item::Range(_, Bound::Included(end) | Bound::Excluded(end)),
                _,
            ) => match end {
                Value::Name(_) => Err(Mistake::ConstantInRange(end.text())),
                _ => Err(Mistake::OtherPattern(format!("({}..)", end.text()))),
            },
            (Item::Range(..), _) => Err(Mistake::OtherPattern("(..)".to_owned())),
            (Item::Is(Value::Truth(truth)), Kind::Truth) => Ok(Part::Single(usize::from(*truth))),
            (Item::Is(value @ Value::Text(text)), Kind::Text) => {
                Ok(Part::Single(self.single(value.text(), || Class::Text(text.clone()))))
            }
            (Item::Is(Value::Name(name)), Kind::Text | Kind::Names) => Ok(self.name(name, place)),
            (Item::Is(value), _) => {
                Err(Mistake::WrongKind { value: value.text(), ty: self.ty.text.clone() })
            }
        }
    }

    /// The last ordinal inside a range, or `None` if the type ends before it.
    fn end(
        &mut self,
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

    fn ordinal(&mut self, scale: Scale, value: &Value) -> Result<u128, Mistake> {
        let ordinal = if let Value::Name(name) = value {
            let last = name.last_segment();
            let is_own = name.is_bare() || self.is_in_type(name);
            if is_own && last == "NAN" && scale.is_float() {
                return Err(Mistake::Nan);
            }
            let constant = scale.constant(&last).filter(|_| is_own);
            constant.ok_or_else(|| Mistake::ConstantInRange(value.text()))?
        } else {
            scale.ordinal(value).map_err(|misfit| {
                let value = value.text();
                let ty = self.ty.text.clone();
                match misfit {
                    Misfit::WrongKind => Mistake::WrongKind { value, ty },
                    Misfit::OutOfRange => Mistake::OutOfRange { value, ty },
                }
            })?
        };
        self.written.insert(ordinal);
        Ok(ordinal)
    }

    fn is_in_type(&self, name: &Name) -> bool {
        print::expression(name.prefix()) == print::expression(&self.ty.path)
    }

    fn name(&mut self, name: &Name, place: Place) -> Part {
        let last = name.last_segment();
        let scope = match self.kind {
            _ if !name.is_bare() && self.is_in_type(name) => Scope::Type,
            _ if !name.is_bare() => Scope::Path,
            // Literals show that the alias stands for a primitive type.
            Kind::Ordered(_) | Kind::Text if last != "MIN" && last != "MAX" => Scope::Constants,
            _ => scope_of_bare(&last, self.ty),
        };
        let named = Named { name: name.clone(), scope, place };
        let index = self.single(named.text(), || Class::Named(named));
        if let Class::Named(first) = &mut self.singles[index]
            && first.name.payload.is_none()
        {
            first.name.payload.clone_from(&name.payload);
        }
        Part::Single(index)
    }

    fn single(&mut self, text: String, class: impl FnOnce() -> Class) -> usize {
        *self.single_by_text.entry(text).or_insert_with(|| {
            self.singles.push(class());
            self.singles.len() - 1
        })
    }

    /// Cuts the scale at both ends of every range, and keeps the pieces that are classes.
    fn intervals(&self, cells: &[Vec<Part>]) -> Vec<RangeInclusive<u128>> {
        let Kind::Ordered(scale) = self.kind else { return Vec::new() };
        let ranges = || {
            cells.iter().flatten().filter_map(|part| match part {
                Part::Interval(range) if !range.is_empty() => Some(range),
                _ => None,
            })
        };
        let cuts = ranges().flat_map(|range| {
            [Some(*range.start()), (*range.end() < scale.max).then(|| range.end() + 1)]
        });
        let starts: BTreeSet<u128> = cuts.flatten().chain([scale.min]).collect();
        let ends = starts.iter().skip(1).map(|next| next - 1).chain([scale.max]);
        let pieces: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| start..=end).collect();

        let mentioned = ClassSet::from_runs(ranges().map(|range| covered(&pieces, range)));
        let is_class = |(index, piece): &(usize, RangeInclusive<u128>)| {
            // A constant lies in some piece that no range mentions, so those join the rest.
            // So does a piece that may lie wholly outside an aliased type.
            let is_outer = *piece.start() == scale.min || *piece.end() == scale.max;
            let may_not_exist = scale.has_unknown_bounds()
                && is_outer
                && self.written.range(piece.clone()).next().is_none();
            mentioned.contains(*index) || self.singles.is_empty() && !may_not_exist
        };
        pieces.into_iter().enumerate().filter(is_class).map(|(_, piece)| piece).collect()
    }

    fn into_domain(mut self, intervals: &[RangeInclusive<u128>], names_all: bool) -> Domain {
        let is_closed = self.add_variants_of_option_and_result() || names_all;
        let (has_rest, is_open) = match self.kind {
            Kind::Truth => (false, false),
            Kind::Text => (true, false),
            Kind::Names => (!is_closed, !is_closed && !self.singles.is_empty()),
            Kind::Ordered(scale) if scale.is_float() => (true, false),
            Kind::Ordered(scale) => {
                let size = |interval: &RangeInclusive<u128>| {
                    (interval.end() - interval.start()).wrapping_add(1)
                };
                let all = size(&(scale.min..=scale.max));
                let left = intervals.iter().map(size).fold(all, u128::wrapping_sub);
                let has_rest = left > 0 || intervals.is_empty();
                let constants_may_fill_it = left > 0 && left <= self.singles.len() as u128;
                (has_rest, has_rest && (scale.has_unknown_bounds() || constants_may_fill_it))
            }
        };
        let intervals = intervals.iter().cloned().map(Class::Interval);
        Domain {
            classes: intervals.chain(self.singles).chain(has_rest.then_some(Class::Rest)).collect(),
            scale: if let Kind::Ordered(scale) = self.kind { Some(scale) } else { None },
            written: self.written,
            is_open,
        }
    }

    /// Knowing these two enums lets a gap name the missing variant. rustc still checks the list.
    fn add_variants_of_option_and_result(&mut self) -> bool {
        let variants = match self.ty.name.as_str() {
            "Option" if self.ty.text.ends_with('>') => [("None", false), ("Some", true)],
            "Result" => [("Ok", true), ("Err", true)],
            _ => return false,
        };
        let is_variant = |class: &Class| {
            matches!(class, Class::Named(named) if named.scope == Scope::Type
                && variants.contains(&(&named.text(), named.name.payload.is_some())))
        };
        let Some(&Class::Named(Named { place, .. })) = self.singles.first() else { return false };
        if !self.singles.iter().all(is_variant) {
            return false;
        }
        for (variant, holds_a_value) in variants {
            let path = vec![Token { tree: Ident::new(variant, Span::call_site()).into(), place }];
            let payload =
                Token { tree: Group::new(Delimiter::Parenthesis, quote!(_)).into(), place };
            self.name(&Name { path, payload: holds_a_value.then_some(payload) }, place);
        }
        true
    }
}

/// The indices of the sorted `pieces` that lie inside `range`.
fn covered(pieces: &[RangeInclusive<u128>], range: &RangeInclusive<u128>) -> Range<usize> {
    if range.is_empty() {
        return 0..0;
    }
    pieces.partition_point(|piece| piece.start() < range.start())
        ..pieces.partition_point(|piece| piece.end() <= range.end())
}
