//! Cuts the values of a row into classes, at the edges of its patterns.
//!
//! The cells `ESC`, `(..32)` and `(16..)` of a `u8` give the intervals `..16`, `16..32` and `32..`.
//! Only rustc knows where `ESC` lies, so it gets a class in each interval, all but one of them empty.

use std::collections::{BTreeSet, HashMap};
use std::ops::{Bound, Range, RangeInclusive};

use proc_macro2::{Delimiter, Group, Ident, Span};
use quote::quote;

use super::scale::Misfit;
use super::{Class, ClassSet, Domain, Named, Scale, Scope};
use crate::finding::{Finding, Limit, Mistake};
use crate::ids::{ClassId, IndexVec};
use crate::limits;
use crate::location::Location;
use crate::source::{Token, print};
use crate::syntax::{Item, Name, Pattern, RowType, Value};

/// A row's classes, with what it takes to find those of a pattern.
pub(super) struct Partition {
    pub domain: Domain,
    /// `None` in a y/n row, which has no patterns.
    reader: Option<Reader>,
    intervals: Vec<RangeInclusive<u128>>,
    /// The position among the singles of each, by its text.
    singles: HashMap<String, usize>,
    /// For each interval or constant that has any, its classes of the kind [`Class::Inside`].
    insides: HashMap<usize, Vec<ClassId>>,
}

/// Reads the alternatives of cells as values of a row's type.
struct Reader {
    ty: RowType,
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Truth,
    Ordered(Scale),
    Text,
    Names,
}

/// What one alternative of a cell matches.
enum Alternative {
    Interval(RangeInclusive<u128>),
    /// One value that is not on the scale, with a text that is its own.
    Single(String, Class),
}

/// Where a bare name in a row of type `ty` is looked up.
pub(super) fn scope_of_bare(name: &str, ty: &RowType) -> Scope {
    let has_own_constants = match Scale::of_primitive(&ty.name) {
        Some(scale) => scale.constant(name).is_some() || matches!(name, "NAN" | "BITS"),
        None => !matches!(ty.name.as_str(), "str" | "String" | "bool"),
    };
    if has_own_constants { Scope::Type } else { Scope::Constants }
}

/// What the patterns of a row name.
#[derive(Default)]
struct Survey {
    ranges: Vec<RangeInclusive<u128>>,
    written: BTreeSet<u128>,
    /// The values that some cell names by themselves.
    points: BTreeSet<u128>,
    singles: Vec<Class>,
    positions: HashMap<String, usize>,
    bare_names: Vec<Name>,
}

impl Partition {
    pub fn of_truths() -> Self {
        Self {
            domain: Domain::truth(),
            reader: None,
            intervals: Vec::new(),
            singles: HashMap::new(),
            insides: HashMap::new(),
        }
    }

    /// If `names_all`, the row of an enum has no class for the rest, and so rustc must find that
    /// every variant is named.
    pub fn new(ty: &RowType, patterns: &[&Pattern], names_all: bool) -> Result<Self, Vec<Finding>> {
        let reader = Reader::new(ty, patterns);
        let mut survey = Survey::default();
        if reader.sort == Sort::Truth {
            for truth in [false, true] {
                survey.add(Alternative::Single(truth.to_string(), Class::Truth(truth)));
            }
        }
        let refusal = |pattern: &&Pattern| {
            survey
                .add_pattern(&reader, pattern)
                .err()
                .map(|mistake| Finding::new(pattern.location, mistake))
        };
        let findings: Vec<Finding> = patterns.iter().filter_map(refusal).collect();
        if !findings.is_empty() {
            return Err(findings);
        }
        let names_all = survey.add_variants_of_option_and_result(&reader) || names_all;
        let intervals = survey.intervals(reader.sort);
        let hosts = survey.hosts(&intervals);
        if hosts.len() * survey.singles.len() > limits::CLASSES {
            return Err(vec![Finding::new(ty.location, Limit::Classes)]);
        }
        let singles = std::mem::take(&mut survey.positions);
        let domain = survey.into_domain(reader.sort, &intervals, &hosts, names_all);

        let mut insides: HashMap<usize, Vec<ClassId>> = HashMap::new();
        for (id, class) in domain.classes.iter_enumerated() {
            if let Class::Inside { constant, interval } = class {
                insides.entry(constant.index()).or_default().push(id);
                insides.entry(interval.index()).or_default().push(id);
            }
        }
        Ok(Self { domain, reader: Some(reader), intervals, singles, insides })
    }

    /// The classes that `pattern` matches. It is one of those that the row was cut by.
    pub fn classes_of(&self, pattern: &Pattern) -> ClassSet {
        let run =
            |item: &Item| match self.reader.as_ref()?.alternative(item, pattern.location).ok()? {
                Alternative::Interval(range) => Some(covered(&self.intervals, &range)),
                Alternative::Single(text, _) => {
                    let position = self.intervals.len() + self.singles.get(&text)?;
                    Some(position..position + 1)
                }
            };
        let mut set = ClassSet::from_runs(pattern.items.iter().filter_map(run));
        if !self.insides.is_empty() {
            let insides = set.iter().filter_map(|class| self.insides.get(&class.index())).flatten();
            set = set.iter().chain(insides.copied()).collect();
        }
        if pattern.negated { set.complement(self.domain.len()) } else { set }
    }
}

impl Reader {
    fn new(ty: &RowType, patterns: &[&Pattern]) -> Self {
        let values = || patterns.iter().flat_map(|pattern| pattern.values());
        let by_literal = |value: &Value| match value {
            Value::Truth(_) => Some(Sort::Truth),
            Value::Text(_) => Some(Sort::Text),
            Value::Number { .. } | Value::Char(_) => {
                Scale::of_literals(values()).map(Sort::Ordered)
            }
            Value::Name(_) => None,
        };
        let sort = match (ty.name.as_str(), Scale::of_primitive(&ty.name)) {
            (_, Some(scale)) => Sort::Ordered(scale),
            ("bool", None) => Sort::Truth,
            ("str" | "String", None) => Sort::Text,
            (_, None) => values().find_map(by_literal).unwrap_or(Sort::Names),
        };
        Self { ty: ty.clone(), sort }
    }

    fn alternative(&self, item: &Item, location: Location) -> Result<Alternative, Mistake> {
        match (item, self.sort) {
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
                    Err(Mistake::FloatConstant(text))
                }
                (Err(Mistake::ConstantInRange(_)), Value::Name(name)) => {
                    Ok(self.name(name, location))
                }
                (Err(mistake), _) => Err(mistake),
            },
            (Value::Truth(truth), Sort::Truth) => {
                Ok(Alternative::Single(value.text(), Class::Truth(*truth)))
            }
            (Value::Text(text), Sort::Text) => {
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

    fn ordinal(&self, scale: Scale, value: &Value) -> Result<u128, Mistake> {
        let Value::Name(name) = value else {
            return scale.ordinal(value).map_err(|misfit| {
                let ty = self.ty.text.clone();
                match misfit {
                    Misfit::WrongKind => Mistake::WrongKind { value: value.text(), ty },
                    Misfit::OutOfRange => Mistake::OutOfRange { value: value.text(), ty },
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

    fn is_in_type(&self, name: &Name) -> bool {
        print::expression(name.prefix()) == print::expression(&self.ty.path)
    }

    fn name(&self, name: &Name, location: Location) -> Alternative {
        let last = name.last_segment();
        let scope = match self.sort {
            _ if !name.is_bare() && self.is_in_type(name) => Scope::Type,
            _ if !name.is_bare() => Scope::Path,
            // Literals show that the alias stands for a primitive type.
            Sort::Ordered(_) | Sort::Text if last != "MIN" && last != "MAX" => Scope::Constants,
            Sort::Ordered(_) | Sort::Text | Sort::Truth | Sort::Names => {
                scope_of_bare(&last, &self.ty)
            }
        };
        let named = Named { name: name.clone(), scope, location };
        Alternative::Single(named.text(), Class::Named(named))
    }
}

impl Survey {
    fn add_pattern(&mut self, reader: &Reader, pattern: &Pattern) -> Result<(), Mistake> {
        for item in &pattern.items {
            let alternative = reader.alternative(item, pattern.location)?;
            let is_users = matches!(&alternative, Alternative::Single(_, Class::Named(named)) if named.scope != Scope::Type);
            for value in item.values() {
                if let Sort::Ordered(scale) = reader.sort
                    && let Ok(ordinal) = reader.ordinal(scale, value)
                {
                    self.written.insert(ordinal);
                    self.points.extend(matches!(item, Item::Is(_)).then_some(ordinal));
                }
                if let (Value::Name(name), false) = (value, is_users)
                    && name.may_be_shadowed()
                {
                    self.bare_names.push(name.clone());
                }
            }
            self.add(alternative);
        }
        Ok(())
    }

    fn add(&mut self, alternative: Alternative) {
        match alternative {
            Alternative::Interval(range) if range.is_empty() => {}
            Alternative::Interval(range) => self.ranges.push(range),
            Alternative::Single(text, class) => {
                let position = *self.positions.entry(text).or_insert(self.singles.len());
                match (self.singles.get_mut(position), class) {
                    (None, class) => self.singles.push(class),
                    (Some(Class::Named(first)), Class::Named(later))
                        if first.name.payload.is_none() =>
                    {
                        first.name.payload = later.name.payload;
                    }
                    (Some(_), _) => {}
                }
            }
        }
    }

    /// Cuts the scale at both ends of every range, and keeps the pieces that are classes.
    fn intervals(&self, sort: Sort) -> Vec<RangeInclusive<u128>> {
        let Sort::Ordered(scale) = sort else { return Vec::new() };
        let cuts = self.ranges.iter().flat_map(|range| {
            [Some(*range.start()), (*range.end() < scale.max).then(|| range.end() + 1)]
        });
        let starts: BTreeSet<u128> = cuts.flatten().chain([scale.min]).collect();
        let ends = starts.iter().skip(1).map(|next| next - 1).chain([scale.max]);
        let pieces: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| start..=end).collect();

        let named = ClassSet::from_runs(self.ranges.iter().map(|range| covered(&pieces, range)));
        let is_class = |(index, piece): &(usize, RangeInclusive<u128>)| {
            // Beside constants, the pieces that no cell names are one class: the rest.
            // So is a piece that may lie wholly outside an aliased type.
            let is_outer = *piece.start() == scale.min || *piece.end() == scale.max;
            let may_not_exist = scale.has_unknown_bounds()
                && is_outer
                && self.written.range(piece.clone()).next().is_none();
            named.contains(ClassId::new(*index)) || self.singles.is_empty() && !may_not_exist
        };
        pieces.into_iter().enumerate().filter(is_class).map(|(_, piece)| piece).collect()
    }

    /// The intervals that a constant may lie in. To equal a literal cell would be a second spelling.
    fn hosts(&self, intervals: &[RangeInclusive<u128>]) -> Vec<ClassId> {
        let is_host = |id: &ClassId| !self.points.contains(intervals[id.index()].start());
        ClassId::first(intervals.len())
            .filter(|_| !self.singles.is_empty())
            .filter(is_host)
            .collect()
    }

    fn into_domain(
        self,
        sort: Sort,
        intervals: &[RangeInclusive<u128>],
        hosts: &[ClassId],
        names_all: bool,
    ) -> Domain {
        let constants = self.singles.len();
        let size =
            |interval: &RangeInclusive<u128>| (interval.end() - interval.start()).wrapping_add(1);
        let may_be_filled = |values: u128| (1..=constants as u128).contains(&values);
        let (has_rest, is_rest_in_doubt) = match sort {
            Sort::Truth => (false, false),
            Sort::Text => (true, false),
            Sort::Names => (!names_all, constants > 0),
            Sort::Ordered(scale) if scale.is_float() => (true, false),
            Sort::Ordered(scale) => {
                let all = size(&(scale.min..=scale.max));
                let left = intervals.iter().map(size).fold(all, u128::wrapping_sub);
                (
                    left > 0 || intervals.is_empty(),
                    scale.has_unknown_bounds() || may_be_filled(left),
                )
            }
        };
        let mut classes: IndexVec<ClassId, Class> =
            intervals.iter().cloned().map(Class::Interval).collect();
        let singles: Vec<ClassId> =
            self.singles.into_iter().map(|class| classes.push(class)).collect();
        let mut doubtful: Vec<ClassId> = hosts
            .iter()
            .copied()
            .filter(|host| may_be_filled(size(&intervals[host.index()])))
            .collect();
        if !hosts.is_empty() {
            doubtful.extend(&singles);
        }
        for &constant in &singles {
            doubtful.extend(
                hosts.iter().map(|&interval| classes.push(Class::Inside { constant, interval })),
            );
        }
        if has_rest {
            let rest = classes.push(Class::Rest);
            doubtful.extend(is_rest_in_doubt.then_some(rest));
        }
        Domain {
            classes,
            scale: if let Sort::Ordered(scale) = sort { Some(scale) } else { None },
            written: self.written,
            doubtful: doubtful.into_iter().collect(),
            shadowable: self.bare_names,
        }
    }

    /// Knowing these two enums lets a gap name the missing variant. rustc still checks the list.
    fn add_variants_of_option_and_result(&mut self, reader: &Reader) -> bool {
        let variants = match reader.ty.name.as_str() {
            "Option" if reader.ty.text.ends_with('>') => [("None", false), ("Some", true)],
            "Result" => [("Ok", true), ("Err", true)],
            _ => return false,
        };
        let is_variant = |class: &Class| {
            matches!(class, Class::Named(named) if named.scope == Scope::Type
                && variants.contains(&(&named.text(), named.name.payload.is_some())))
        };
        let Some(&Class::Named(Named { location, .. })) = self.singles.first() else {
            return false;
        };
        if !self.singles.iter().all(is_variant) {
            return false;
        }
        for (variant, holds_a_value) in variants {
            let path =
                vec![Token { tree: Ident::new(variant, Span::call_site()).into(), location }];
            let payload =
                Token { tree: Group::new(Delimiter::Parenthesis, quote!(_)).into(), location };
            self.add(
                reader.name(&Name { path, payload: holds_a_value.then_some(payload) }, location),
            );
        }
        true
    }
}

/// The positions of the sorted `pieces` that lie inside `range`.
fn covered(pieces: &[RangeInclusive<u128>], range: &RangeInclusive<u128>) -> Range<usize> {
    if range.is_empty() {
        return 0..0;
    }
    pieces.partition_point(|piece| piece.start() < range.start())
        ..pieces.partition_point(|piece| piece.end() <= range.end())
}
