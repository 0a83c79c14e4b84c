//! Where a value may lie in a row whose ranges end in constants.
//!
//! Beside `(..LOW)`, `(LOW..HIGH)` and `(HIGH..)`, the value `15` may be in any of the three. `LOW`
//! is in the second, but only if something makes rustc assert that the second is not empty.

use std::ops::{Bound, RangeInclusive};

use super::position::PositionRef;
use crate::syntax::Value;
use crate::table::{ClassSet, Cube, Cut, Point};

/// The stretches of one position, counted from 0. Cut `n` stands after stretch `n`.
pub(super) struct Stretches<'a> {
    position: PositionRef<'a>,
    pub cuts: Vec<&'a Cut>,
}

impl<'a> Stretches<'a> {
    pub fn of(position: PositionRef<'a>) -> Option<Self> {
        let cuts: Vec<&Cut> = position.domain().cuts().collect();
        position.domain().has_thresholds().then_some(Self { position, cuts })
    }

    /// The nearest value above `cut`, or else below it, if Rust has a short way to write that.
    pub fn beside(&self, cut: &Cut, is_above: bool) -> Option<String> {
        let scale = self.position.domain().scale;
        let name = cut.point.text(scale, false);
        let sign = if is_above { '+' } else { '-' };
        match (&cut.point, scale) {
            _ if cut.is_after != is_above => Some(name),
            (Point::Literal(ordinal), Some(scale)) => {
                let next = if is_above { ordinal.checked_add(1) } else { ordinal.checked_sub(1) };
                next.filter(|next| (scale.min..=scale.max).contains(next))
                    .map(|next| scale.text(next))
            }
            // A field is written as a pattern, which has no arithmetic.
            _ if self.position.is_in_nest() => None,
            (_, Some(scale)) if scale.is_float() => {
                Some(format!("{name}.next_{}()", if is_above { "up" } else { "down" }))
            }
            (_, Some(scale)) => (scale.widest_type() != "char").then(|| format!("{name} {sign} 1")),
            (_, None) => (self.position.ty() == "Duration")
                .then(|| format!("{name} {sign} Duration::from_nanos(1)")),
        }
    }

    /// The stretches in which the value `text` may lie. `None` if it is no value that the row knows.
    pub fn of_value(&self, text: &str, value: Option<&Value>) -> Option<RangeInclusive<usize>> {
        let scale = self.position.domain().scale;
        let ordinal = scale.and_then(|scale| {
            value.and_then(|value| scale.ordinal(value).ok()).or(scale.constant(text))
        });
        let text =
            scale.zip(ordinal).map_or(text.to_owned(), |(scale, ordinal)| scale.text(ordinal));
        let is_literal = matches!(value, Some(Value::Number { .. } | Value::Char(_)));
        let mut is_known = ordinal.is_some() || scale.is_none() && is_literal;
        let filled = self.filled();
        let mut first = 0;
        let mut last = self.cuts.len();
        for (at, cut) in self.cuts.iter().enumerate() {
            let is_beside =
                |is_above| self.beside(cut, is_above).is_some_and(|own| spells(&own, &text));
            // The least value above a cut is in the first stretch there that has any.
            if is_beside(true) {
                first = first.max(at + 1);
                last = filled
                    .iter()
                    .filter(|run| *run.start() > at)
                    .map(|run| *run.end())
                    .fold(last, usize::min);
                is_known = true;
            }
            if is_beside(false) {
                last = last.min(at);
                first = filled
                    .iter()
                    .filter(|run| *run.end() <= at)
                    .map(|run| *run.start())
                    .fold(first, usize::max);
                is_known = true;
            }
            let Some(ordinal) = ordinal else { continue };
            let (floor, ceiling) = self.bounds(&cut.point);
            if ordinal > ceiling || ordinal == ceiling && !cut.is_after {
                first = first.max(at + 1);
            } else if ordinal < floor || ordinal == floor && cut.is_after {
                last = last.min(at);
            }
        }
        (is_known && first <= last).then_some(first..=last)
    }

    /// The stretches that a range may meet.
    pub fn of_range(
        &self,
        low: &Bound<Value>,
        high: &Bound<Value>,
    ) -> Option<RangeInclusive<usize>> {
        let end = |bound: &Bound<Value>, is_upper: bool| {
            let (value, is_after) = match bound {
                Bound::Included(value) => (value, is_upper),
                Bound::Excluded(value) => (value, !is_upper),
                Bound::Unbounded => return Some(if is_upper { self.cuts.len() } else { 0 }),
            };
            let is_own = |cut: &&Cut| cut.is_after == is_after && self.is_at(cut, value);
            if let Some(at) = self.cuts.iter().position(is_own) {
                return Some(at + usize::from(!is_upper));
            }
            let run = self.of_value(&value.text(), Some(value))?;
            Some(if is_upper { *run.end() } else { *run.start() })
        };
        Some(end(low, false)?..=end(high, true)?).filter(|run| !run.is_empty())
    }

    fn is_at(&self, cut: &Cut, value: &Value) -> bool {
        match &cut.point {
            Point::Constant(named) => named.text() == value.text(),
            Point::Literal(ordinal) => self.ordinal(value) == Some(*ordinal),
        }
    }

    fn ordinal(&self, value: &Value) -> Option<u128> {
        self.position.domain().scale?.ordinal(value).ok()
    }

    /// Each assumption about two values as `low < high` or `low <= high`, and whether it is the first.
    fn orders(&self) -> impl Iterator<Item = (&'a Value, &'a Value, bool)> {
        let axioms = self.position.reviewed.table.axioms.iter();
        axioms.filter_map(|axiom| axiom.comparison.as_ref()).flat_map(
            |([(_, left), (_, right)], operator)| {
                let is_strict = matches!(*operator, "<" | ">");
                let rising =
                    matches!(*operator, "<" | "<=" | "==").then_some((left, right, is_strict));
                let falling =
                    matches!(*operator, ">" | ">=" | "==").then_some((right, left, is_strict));
                rising.into_iter().chain(falling)
            },
        )
    }

    /// The least and the greatest ordinal that `point` can have.
    fn bounds(&self, point: &Point) -> (u128, u128) {
        let name = match point {
            Point::Literal(ordinal) => return (*ordinal, *ordinal),
            Point::Constant(named) => named.text(),
        };
        let (mut floor, mut ceiling) =
            self.position.domain().scale.map_or((0, u128::MAX), |scale| (scale.min, scale.max));
        // The constants of a field have the type of the word, and so may lie beyond the field.
        if self.position.condition().bits.is_some() {
            (floor, ceiling) = (0, u128::MAX);
        }
        for (low, high, is_strict) in self.orders() {
            if let Some(bound) = self.ordinal(low).filter(|_| high.text() == name) {
                floor = floor.max(bound.saturating_add(is_strict.into()));
            }
            if let Some(bound) = self.ordinal(high).filter(|_| low.text() == name) {
                ceiling = ceiling.min(bound.saturating_sub(is_strict.into()));
            }
        }
        (floor, ceiling)
    }

    /// Runs of stretches that hold a value, in any build that rustc accepts.
    fn filled(&self) -> Vec<RangeInclusive<usize>> {
        let PositionRef { reviewed, row, .. } = self.position;
        let mut runs = Vec::new();
        for inhabited in &reviewed.deferred.inhabited {
            let own = |chance: &Cube| self.position.classes_in(chance.get(row)?);
            let sets: Option<Vec<ClassSet>> = inhabited.chances.iter().map(own).collect();
            let union = ClassSet::union(sets.iter().flatten());
            runs.extend(
                union
                    .iter()
                    .min()
                    .zip(union.iter().max())
                    .map(|(first, last)| first.index()..=last.index()),
            );
        }
        for (at, pair) in self.cuts.windows(2).enumerate() {
            let [low, high] = [pair[0], pair[1]];
            let is_below = |(less, more, is_strict): (&Value, &Value, bool)| {
                is_strict && self.is_at(low, less) && self.is_at(high, more)
            };
            let are_literals =
                matches!((&low.point, &high.point), (Point::Literal(_), Point::Literal(_)));
            let is_apart = (!low.is_after || high.is_after) && self.orders().any(is_below);
            let is_one_point = low.point.text(None, false) == high.point.text(None, false);
            runs.extend((are_literals || is_apart || is_one_point).then_some(at + 1..=at + 1));
        }
        runs
    }
}

/// Whether `text` is `own`, with any spacing.
fn spells(own: &str, text: &str) -> bool {
    own == text || !own.starts_with('\'') && own.replace(' ', "") == text.replace(' ', "")
}
