//! Cuts the values of a row, or of one field in it, into classes, at the edges of its patterns.
//!
//! The cells `ESC`, `(..32)` and `(16..)` of a `u8` give the intervals `..16`, `16..32` and `32..`.
//! Only rustc knows where `ESC` lies, so it gets a class in each interval, all but one of them empty.

use std::collections::{BTreeSet, HashMap};
use std::ops::{Range, RangeInclusive};

use proc_macro2::{Delimiter, Group, Ident, Span};
use quote::quote;

use super::reader::{Alternative, Reader, Sort};
use super::thresholds::{Rising, Thresholds};
use crate::finding::{Finding, Limit, Mistake};
use crate::ids::{ClassId, IndexVec};
use crate::limits;
use crate::source::Token;
use crate::syntax::{Compound, Item, Name, Pattern, RowType, Value};
use crate::table::{Class, ClassSet, Domain, Named, Scope};

/// What it takes to find the classes of a pattern, whatever its fields are.
pub(super) struct Level {
    reader: Reader,
    classes: usize,
    /// If there are these, there is nothing else.
    thresholds: Option<Thresholds>,
    intervals: Vec<RangeInclusive<u128>>,
    /// The position among the singles of each, by its text.
    singles: HashMap<String, usize>,
    /// For each interval or constant that has any, its classes of the kind [`Class::Inside`].
    insides: HashMap<usize, Vec<ClassId>>,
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

impl Level {
    pub fn new(
        ty: &RowType,
        patterns: &[&Pattern],
        names_all: bool,
        is_field: bool,
        known: &[Rising],
    ) -> Result<(Self, Domain), Vec<Finding>> {
        let mut level = Self {
            reader: Reader::new(ty, patterns, is_field),
            classes: 0,
            thresholds: None,
            intervals: Vec::new(),
            singles: HashMap::new(),
            insides: HashMap::new(),
        };
        let mut domain = if Thresholds::are_needed(&level.reader, patterns) {
            level.cut_at_thresholds(patterns, known).map_err(|finding| vec![finding])?
        } else {
            level.cut_at_values(patterns, names_all)?
        };
        let mut values = patterns.iter().flat_map(|pattern| pattern.values());
        domain.is_hexadecimal =
            values.any(|value| matches!(value, Value::Number { is_hexadecimal: true, .. }));
        level.classes = domain.len();
        Ok((level, domain))
    }

    fn cut_at_thresholds(
        &mut self,
        patterns: &[&Pattern],
        known: &[Rising],
    ) -> Result<Domain, Finding> {
        let thresholds = self.thresholds.insert(Thresholds::new(&self.reader, patterns, known)?);
        let scale = self.reader.scale();
        let nan = scale.filter(|scale| scale.is_float()).map(|_| Class::Rest);
        let mut domain = Domain { scale, ..Domain::of(thresholds.classes().chain(nan).collect()) };
        for value in patterns.iter().flat_map(|pattern| pattern.values()) {
            if let (Value::Name(name), Some(scale)) = (value, scale)
                && name.may_be_shadowed()
                && self.reader.ordinal(scale, value).is_ok()
            {
                domain.shadowable.push(name.clone());
            }
        }
        Ok(domain)
    }

    fn cut_at_values(
        &mut self,
        patterns: &[&Pattern],
        names_all: bool,
    ) -> Result<Domain, Vec<Finding>> {
        let reader = &self.reader;
        let mut survey = Survey::default();
        if reader.sort == Sort::Truth {
            for truth in [false, true] {
                survey.add(Alternative::Single(truth.to_string(), Class::Truth(truth)));
            }
        }
        let refusal = |pattern: &&Pattern| {
            survey
                .add_pattern(reader, pattern)
                .err()
                .map(|mistake| Finding::new(pattern.location, mistake))
        };
        let findings: Vec<Finding> = patterns.iter().filter_map(refusal).collect();
        if !findings.is_empty() {
            return Err(findings);
        }
        let names_all = survey.add_variants_of_option_and_result(reader) || names_all;
        let intervals = survey.intervals(reader.sort);
        let hosts = survey.hosts(&intervals);
        if hosts.len() * survey.singles.len() > limits::CLASSES {
            return Err(vec![Finding::new(reader.ty.location, Limit::Classes)]);
        }
        self.singles = std::mem::take(&mut survey.positions);
        let domain = survey.into_domain(reader.sort, &intervals, &hosts, names_all);
        self.intervals = intervals;
        for (id, constant, interval) in domain.insides() {
            self.insides.entry(constant.index()).or_default().push(id);
            self.insides.entry(interval.index()).or_default().push(id);
        }
        Ok(domain)
    }

    /// The class of the variant that `compound` names. A tuple has none.
    pub fn variant(&self, compound: &Compound) -> Option<ClassId> {
        let name = Item::Is(Value::Name(compound.name.clone()?));
        self.classes_of(&[name], false).iter().next()
    }

    /// The classes that match one of `items`, or else none of them. The row was cut by those.
    pub fn classes_of(&self, items: &[Item], negated: bool) -> ClassSet {
        let run = |item: &Item| match (&self.thresholds, item) {
            (_, Item::Any) => Some(0..self.classes),
            (Some(thresholds), _) => thresholds.run(&self.reader, item),
            (None, _) => match self.reader.alternative(item, self.reader.ty.location).ok()? {
                Alternative::All => Some(0..self.classes),
                Alternative::Interval(range) => Some(covered(&self.intervals, &range)),
                Alternative::Single(text, _) => {
                    let position = self.intervals.len() + self.singles.get(&text)?;
                    Some(position..position + 1)
                }
            },
        };
        let mut set = ClassSet::from_runs(items.iter().filter_map(run));
        if !self.insides.is_empty() {
            let insides = set.iter().filter_map(|class| self.insides.get(&class.index())).flatten();
            set = set.iter().chain(insides.copied()).collect();
        }
        if negated { set.complement(self.classes) } else { set }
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
            Alternative::All => {}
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
        let mut starts = BTreeSet::new();
        starts.extend(cuts.flatten().chain([scale.min]));
        let ends = starts.iter().skip(1).map(|next| next - 1).chain([scale.max]);
        let pieces: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| start..=end).collect();

        let named = ClassSet::from_runs(self.ranges.iter().map(|range| covered(&pieces, range)));
        let is_class = |(index, piece): &(usize, RangeInclusive<u128>)| {
            // Beside constants, the pieces that no cell names are one class: the rest.
            // So is a piece that may lie wholly outside an aliased type.
            let is_outer = *piece.start() == scale.min || *piece.end() == scale.max;
            let may_not_exist = scale.has_unknown_bounds()
                && is_outer
                && !scale.surely_has_some(piece)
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
            scale: if let Sort::Ordered(scale) = sort { Some(scale) } else { None },
            written: self.written,
            doubtful: doubtful.into_iter().collect(),
            shadowable: self.bare_names,
            ..Domain::of(classes)
        }
    }

    /// Knowing these two enums lets a gap name the missing variant. rustc still checks the list.
    fn add_variants_of_option_and_result(&mut self, reader: &Reader) -> bool {
        const OF_OPTION: [(&str, bool); 2] = [("None", false), ("Some", true)];
        const OF_RESULT: [(&str, bool); 2] = [("Ok", true), ("Err", true)];
        let first = self.singles.first().and_then(Class::named).map(Named::text);
        let variants = match (reader.ty.name.as_str(), first.as_deref()) {
            ("Option", _) if reader.ty.text.ends_with('>') => OF_OPTION,
            ("_", Some("None" | "Some")) => OF_OPTION,
            ("Result", _) | ("_", Some("Ok" | "Err")) => OF_RESULT,
            _ => return false,
        };
        let is_variant = |class: &Class| {
            matches!(class, Class::Named(named) if matches!(named.scope, Scope::Type | Scope::Variant)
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
