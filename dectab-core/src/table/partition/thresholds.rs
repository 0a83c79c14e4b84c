//! Cuts a row in which a constant ends a range.
//!
//! `(..LOW)`, `(LOW..HIGH)` and `(> HIGH)` cut just before `LOW`, and before and after `HIGH`. The
//! classes are the four stretches between those cuts. That needs only the order of the constants,
//! which rustc asserts.

use std::collections::HashMap;
use std::ops::Range;

use super::reader::{Reader, Sort};
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;
use crate::location::Location;
use crate::syntax::{Item, Pattern, Value};
use crate::table::domain::{Cut, Point};
use crate::table::{Class, Named, Scale, Scope};

/// Two values, of which the first is taken to be no greater than the second.
pub(crate) type Rising = [Value; 2];

/// What the ranges of `pattern` tell of the order of constants.
pub(crate) fn orders_in(pattern: &Pattern, orders: &mut Vec<Rising>) {
    pattern.visit(&mut |part| {
        for item in &part.items {
            if let [low, high] = item.values().collect::<Vec<_>>()[..]
                && item.values().any(|end| matches!(end, Value::Name(_)))
            {
                orders.push([low.clone(), high.clone()]);
            }
        }
    });
}

pub(super) struct Thresholds {
    pub cuts: Vec<Cut>,
    /// For each point, by its key, how many classes lie below it, and how many lie not above it.
    classes_below: HashMap<String, [usize; 2]>,
}

/// The points that are known to be no less than each point.
#[derive(Default)]
struct Ranking {
    points: Vec<Point>,
    numbers: HashMap<String, usize>,
    higher: Vec<Vec<usize>>,
}

impl Thresholds {
    pub fn are_needed(reader: &Reader, patterns: &[&Pattern]) -> bool {
        let is_float = reader.scale().is_some_and(Scale::is_float);
        let is_constant =
            |value| matches!(point(reader, value, reader.ty.location), Ok(Point::Constant(_)));
        let items = || patterns.iter().flat_map(|pattern| &pattern.items);
        let is_ordered = |item: &&Item| is_float || matches!(item, Item::Range(..));
        // Beside a variant that holds something, a range is a mistake.
        !items().any(|item| matches!(item, Item::Compound(_)))
            && matches!(reader.sort, Sort::Ordered(_) | Sort::Names)
            && items().filter(is_ordered).flat_map(Item::values).any(is_constant)
    }

    pub fn new(reader: &Reader, patterns: &[&Pattern], known: &[Rising]) -> Result<Self, Finding> {
        let mut ranking = Ranking::default();
        let mut sides: Vec<([bool; 2], Location)> = Vec::new();
        for pattern in patterns {
            for (value, is_after) in pattern.items.iter().flat_map(Item::ends).flatten() {
                let point = point(reader, value, pattern.location);
                let number =
                    ranking.add(point.map_err(|mistake| Finding::new(pattern.location, mistake))?);
                sides.resize(ranking.points.len(), ([false; 2], pattern.location));
                sides[number].0[usize::from(is_after)] = true;
            }
        }
        if sides.len() > limits::THRESHOLDS {
            return Err(Finding::new(reader.ty.location, Limit::Thresholds));
        }
        ranking.connect(reader, known);
        let order = ranking.order(sides.len()).map_err(|(pair, is_circular)| {
            let texts = pair.map(|number| ranking.points[number].text(reader.scale(), false));
            let mistake = if is_circular {
                Mistake::CircularOrder(texts)
            } else {
                Mistake::UnknownOrder(texts)
            };
            Finding::new(sides[pair[0].max(pair[1])].1, mistake)
        })?;

        let mut thresholds = Self { cuts: Vec::new(), classes_below: HashMap::new() };
        for number in order {
            let point = &ranking.points[number];
            let below = [false, true].map(|is_after| {
                let cut = Cut { point: point.clone(), is_after };
                let is_used = sides[number].0[usize::from(is_after)];
                if is_used { thresholds.add(reader, cut) } else { 0 }
            });
            thresholds.classes_below.insert(key(point), below);
        }
        Ok(thresholds)
    }

    /// Adds the next cut unless it is at an end of the type or at the last cut, and gives the
    /// number of classes below it.
    fn add(&mut self, reader: &Reader, cut: Cut) -> usize {
        let follows = |last: &Cut| match (&last.point, &cut.point) {
            (Point::Literal(low), Point::Literal(high)) => {
                last.is_after && !cut.is_after && high - low == 1
            }
            _ => false,
        };
        match (extreme(reader, &cut.point), cut.is_after) {
            (Some(Extreme::Least), false) => return 0,
            (Some(Extreme::Greatest), true) => return self.cuts.len() + 1,
            _ if self.cuts.last().is_some_and(follows) => {}
            _ => self.cuts.push(cut),
        }
        self.cuts.len()
    }

    pub fn classes(&self) -> impl Iterator<Item = Class> {
        let cut = |index: Option<usize>| self.cuts.get(index?).cloned();
        (0..=self.cuts.len()).map(move |index| {
            Class::Between(Box::new([cut(index.checked_sub(1)), cut(Some(index))]))
        })
    }

    pub fn run(&self, reader: &Reader, item: &Item) -> Option<Range<usize>> {
        let below = |(value, is_after): (&Value, bool)| {
            let point = point(reader, value, reader.ty.location).ok()?;
            Some(self.classes_below.get(&key(&point))?[usize::from(is_after)])
        };
        let [low, high] = item.ends();
        Some(low.map_or(Some(0), below)?..high.map_or(Some(self.cuts.len() + 1), below)?)
    }
}

fn point(reader: &Reader, value: &Value, location: Location) -> Result<Point, Mistake> {
    let wrong_kind = || Err(Mistake::WrongKind { value: value.text(), ty: reader.ty.text.clone() });
    match (reader.scale().map_or_else(wrong_kind, |scale| reader.ordinal(scale, value)), value) {
        (Ok(ordinal), _) => Ok(Point::Literal(ordinal)),
        (Err(Mistake::Nan), _) => Err(Mistake::Nan),
        (Err(_), Value::Name(name))
            if name.last_segment().contains(char::is_lowercase) || name.payload.is_some() =>
        {
            Err(Mistake::ConstantInRange(value.text()))
        }
        (Err(_), Value::Name(name)) => {
            Ok(Point::Constant(Named { name: name.clone(), scope: Scope::Path, location }))
        }
        (Err(mistake), _) => Err(mistake),
    }
}

fn key(point: &Point) -> String {
    match point {
        Point::Literal(ordinal) => ordinal.to_string(),
        Point::Constant(named) => named.text(),
    }
}

#[derive(PartialEq)]
enum Extreme {
    Least,
    Greatest,
}

fn extreme(reader: &Reader, point: &Point) -> Option<Extreme> {
    match (point, reader.scale()) {
        (Point::Literal(ordinal), Some(scale)) if *ordinal == scale.min => Some(Extreme::Least),
        (Point::Literal(ordinal), Some(scale)) if *ordinal == scale.max => Some(Extreme::Greatest),
        (Point::Constant(named), _) if named.text().ends_with("Duration::ZERO") => {
            Some(Extreme::Least)
        }
        (Point::Constant(named), _) if named.text().ends_with("Duration::MAX") => {
            Some(Extreme::Greatest)
        }
        _ => None,
    }
}

impl Ranking {
    fn add(&mut self, point: Point) -> usize {
        let number = *self.numbers.entry(key(&point)).or_insert(self.points.len());
        if number == self.points.len() {
            self.points.push(point);
            self.higher.push(Vec::new());
        }
        number
    }

    fn connect(&mut self, reader: &Reader, known: &[Rising]) {
        // In `LOW < 9 && 9 < HIGH`, a literal orders the constants even of a field that has none.
        let link = |value: &Value| {
            let scale =
                Scale::of_literals(std::iter::once(value)).filter(|_| reader.scale().is_none());
            let literal = scale.and_then(|scale| scale.ordinal(value).ok()).map(Point::Literal);
            point(reader, value, reader.ty.location).ok().or(literal)
        };
        for [low, high] in known {
            if let [Some(low), Some(high)] = [low, high].map(link) {
                let [low, high] = [low, high].map(|point| self.add(point));
                self.higher[low].push(high);
            }
        }
        let mut literals: Vec<(u128, usize)> = Vec::new();
        for (number, point) in self.points.iter().enumerate() {
            if let Point::Literal(ordinal) = point {
                literals.insert(
                    literals.partition_point(|other| other.0 < *ordinal),
                    (*ordinal, number),
                );
            }
            match extreme(reader, point) {
                Some(Extreme::Least) => self.higher[number].extend(0..self.points.len()),
                Some(Extreme::Greatest) => {
                    self.higher.iter_mut().for_each(|higher| higher.push(number));
                }
                None => {}
            }
        }
        literals.windows(2).for_each(|pair| self.higher[pair[0].1].push(pair[1].1));
    }

    /// The first `count` points, from the least. Or else two of no order, and whether each is
    /// above the other.
    fn order(&self, count: usize) -> Result<Vec<usize>, ([usize; 2], bool)> {
        let reaches: Vec<Vec<bool>> = (0..count).map(|start| self.reached_from(start)).collect();
        let mut order = vec![0; count];
        for one in 0..count {
            let is_unordered = |&other: &usize| reaches[one][other] == reaches[other][one];
            if let Some(other) = (0..one).find(is_unordered) {
                return Err(([other, one], reaches[one][other]));
            }
            order[(0..count).filter(|&other| !reaches[one][other]).count()] = one;
        }
        Ok(order)
    }

    fn reached_from(&self, start: usize) -> Vec<bool> {
        let mut is_reached = vec![false; self.points.len()];
        let mut pending = vec![start];
        while let Some(point) = pending.pop() {
            if !std::mem::replace(&mut is_reached[point], true) {
                pending.extend(&self.higher[point]);
            }
        }
        is_reached
    }
}
