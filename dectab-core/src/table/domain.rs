//! The values of one condition row, cut into classes that its cells cannot tell apart.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::{ClassSet, Scale};
use crate::ids::{ClassId, IndexVec};
use crate::source::{Location, print};
use crate::syntax::{Name, Value};

/// The classes of a row: first any intervals in rising order, then single values, then constants
/// inside intervals, then the rest.
#[derive(Clone)]
pub(crate) struct Domain {
    pub classes: IndexVec<ClassId, Class>,
    pub scale: Option<Scale>,
    /// The ordinals that cells spell out. Messages and comparisons use these, not their neighbours.
    pub written: BTreeSet<u128>,
    /// The classes of which only rustc knows whether they have any value, such as the variants
    /// that no cell names.
    pub doubtful: ClassSet,
    /// The bare names, such as `MAX`, that were taken for the type's own.
    pub shadowable: Vec<Name>,
}

#[derive(Clone)]
pub(crate) enum Class {
    Truth(bool),
    /// These values, but for the row's constants.
    Interval(RangeInclusive<u128>),
    Text(String),
    /// A variant, or a constant if it lies in none of the intervals.
    Named(Named),
    /// A constant, if it lies in this interval.
    Inside {
        constant: ClassId,
        interval: ClassId,
    },
    /// Whatever no cell names. In a row of floats, that is NaN.
    Rest,
}

/// A variant or constant, whose value the checker cannot see.
#[derive(Clone)]
pub(crate) struct Named {
    pub name: Name,
    pub scope: Scope,
    /// The first cell that names it.
    pub location: Location,
}

/// Where a name is looked up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// In the row's type.
    Type,
    /// Among the constants in scope, since a primitive type has none of the user's.
    Constants,
    /// It is a path of its own.
    Path,
}

impl Class {
    pub fn named(&self) -> Option<&Named> {
        if let Self::Named(named) = self { Some(named) } else { None }
    }

    pub fn interval(&self) -> Option<&RangeInclusive<u128>> {
        if let Self::Interval(interval) = self { Some(interval) } else { None }
    }
}

impl Named {
    /// Whether it is written as constants are, so that it may equal another name's value.
    pub fn is_constant(&self) -> bool {
        self.name.payload.is_none() && (self.name.is_shouted() || self.scope != Scope::Type)
    }
    /// The name without the row's type before it.
    pub fn text(&self) -> String {
        match self.scope {
            Scope::Type => self.name.last_segment(),
            Scope::Constants | Scope::Path => print::expression(&self.name.path),
        }
    }
}

impl Domain {
    /// Whether its values are strings, in a row whose type has that name.
    pub fn is_text(&self, type_name: &str) -> bool {
        matches!(type_name, "str" | "String")
            || self.classes.iter().any(|class| matches!(class, Class::Text(_)))
    }

    pub fn truth() -> Self {
        Self {
            classes: IndexVec::from_vec(vec![Class::Truth(false), Class::Truth(true)]),
            scale: None,
            written: BTreeSet::new(),
            doubtful: ClassSet::below(0),
            shadowable: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn is_truth(&self) -> bool {
        matches!(self.classes.raw[0], Class::Truth(_))
    }

    pub fn rest(&self) -> Option<ClassId> {
        matches!(self.classes.last(), Some(Class::Rest)).then(|| self.classes.last_idx())
    }

    /// The rest, if only rustc knows whether it has any value.
    #[cfg(feature = "review")]
    pub fn doubtful_rest(&self) -> Option<ClassId> {
        self.rest().filter(|&rest| self.doubtful.contains(rest))
    }

    pub fn named(&self) -> impl Iterator<Item = (ClassId, &Named)> {
        self.classes.iter_enumerated().filter_map(|(id, class)| Some((id, class.named()?)))
    }

    pub fn intervals(&self) -> impl Iterator<Item = (ClassId, &RangeInclusive<u128>)> {
        self.classes.iter_enumerated().map_while(|(id, class)| Some((id, class.interval()?)))
    }

    /// Each class of a constant inside an interval, with the constant's own class and the interval's.
    pub fn insides(&self) -> impl Iterator<Item = (ClassId, ClassId, ClassId)> {
        self.classes.iter_enumerated().filter_map(|(id, class)| {
            let Class::Inside { constant, interval } = *class else { return None };
            Some((id, constant, interval))
        })
    }

    /// `class`, and the classes of constants inside it or of it inside intervals.
    pub fn with_insides(&self, class: ClassId) -> ClassSet {
        let insides = self
            .insides()
            .filter(|&(_, constant, interval)| class == constant || class == interval);
        insides.map(|(id, ..)| id).chain([class]).collect()
    }

    /// The classes that `value` may be in, if that can be told without knowing any constant.
    pub fn classes_of(&self, value: &Value) -> Option<ClassSet> {
        let class = match (value, self.scale) {
            (Value::Truth(truth), _) => self.is_truth().then(|| ClassId::of_truth(*truth)),
            (Value::Number { .. } | Value::Char(_), Some(scale)) => {
                let ordinal = scale.ordinal(value).ok()?;
                self.intervals()
                    .find(|(_, interval)| interval.contains(&ordinal))
                    .map(|(class, _)| class)
            }
            (Value::Name(name), None)
                if !name.is_shouted() && self.named().all(|(_, named)| !named.is_constant()) =>
            {
                let own = self.named().find(|(_, named)| named.text() == name.last_segment());
                own.map(|(class, _)| class).or(self.rest())
            }
            (Value::Number { .. } | Value::Char(_) | Value::Text(_) | Value::Name(_), _) => None,
        };
        class.map(|class| self.with_insides(class))
    }

    pub fn is_only_nan(&self, classes: &ClassSet) -> bool {
        self.scale.is_some_and(Scale::is_float) && classes.only() == self.rest()
    }

    /// A cell that matches exactly `classes`.
    pub fn cell(&self, classes: &ClassSet) -> String {
        let others = classes.complement(self.len());
        if others.is_empty() {
            return "-".to_owned();
        }
        let has_rest = self.rest().is_some_and(|rest| classes.contains(rest));
        let is_all_but_one =
            self.rest().is_none() && classes.runs().len() > 1 && others.only().is_some();
        let (negation, listed) =
            if has_rest || is_all_but_one { ("!", &others) } else { ("", classes) };
        match &self.alternatives(listed)[..] {
            [(text, true)] => format!("{negation}{text}"),
            alternatives => {
                let texts: Vec<&str> = alternatives.iter().map(|(text, _)| text.as_str()).collect();
                format!("{negation}({})", texts.join(" | "))
            }
        }
    }

    /// How people are told of a value in `class`.
    pub fn label(&self, class: ClassId) -> String {
        let single = ClassSet::single(class);
        match self.classes[class] {
            Class::Rest if self.is_only_nan(&single) => "NaN".to_owned(),
            Class::Rest if class == 0 => "any value".to_owned(),
            Class::Rest => self.cell(&single).replacen('!', "not ", 1),
            Class::Truth(_)
            | Class::Interval(_)
            | Class::Text(_)
            | Class::Named(_)
            | Class::Inside { .. } => self.alternative(&self.classes[class]).0,
        }
    }

    /// What is so if a class that depends on a constant has a value.
    pub fn fact(&self, class: ClassId) -> String {
        let label = self.label(class);
        match self.classes[class] {
            Class::Inside { interval, .. } => {
                format!("`{label}` lies in `{}`", self.label(interval))
            }
            Class::Named(_) => format!("`{label}` lies in none of its row's ranges"),
            Class::Interval(_) => format!("`{label}` has a value besides its row's constants"),
            Class::Truth(_) | Class::Text(_) | Class::Rest => {
                format!("there is a value that is {label}")
            }
        }
    }

    /// The text of each alternative, and whether it can be a cell without parentheses.
    fn alternatives(&self, classes: &ClassSet) -> Vec<(String, bool)> {
        let mut merged: Vec<Class> = Vec::new();
        // A constant inside an interval is told of by the interval, or else by its name.
        let plain = |class: ClassId| match self.classes[class] {
            Class::Inside { interval, .. } if classes.contains(interval) => interval,
            Class::Inside { constant, .. } => constant,
            Class::Truth(_)
            | Class::Interval(_)
            | Class::Text(_)
            | Class::Named(_)
            | Class::Rest => class,
        };
        let classes: ClassSet = classes.iter().map(plain).collect();
        for class in classes.iter().map(|class| &self.classes[class]) {
            match (merged.last_mut(), class) {
                (Some(Class::Interval(last)), Class::Interval(next))
                    if last.end() + 1 == *next.start() =>
                {
                    *last = *last.start()..=*next.end();
                }
                _ => merged.push(class.clone()),
            }
        }
        merged.iter().map(|class| self.alternative(class)).collect()
    }

    fn alternative(&self, class: &Class) -> (String, bool) {
        match (class, self.scale) {
            (Class::Truth(truth), _) => (if *truth { "y" } else { "n" }.to_owned(), true),
            (Class::Text(text), _) => (format!("{text:?}"), true),
            (Class::Inside { constant, .. }, _) => self.alternative(&self.classes[*constant]),
            (Class::Named(named), _) => match &named.name.payload {
                None => (named.text(), true),
                Some(payload) => {
                    let payload = print::expression(std::slice::from_ref(payload));
                    let space = if payload.starts_with('{') { " " } else { "" };
                    (format!("{}{space}{payload}", named.text()), false)
                }
            },
            (Class::Interval(interval), Some(scale)) if interval.start() == interval.end() => {
                let text = scale.text(*interval.start());
                let is_bare = !text.starts_with('-');
                (text, is_bare)
            }
            (Class::Interval(interval), Some(scale)) => (self.range(scale, interval), false),
            (Class::Interval(_) | Class::Rest, _) => ("_".to_owned(), false),
        }
    }

    fn range(&self, scale: Scale, interval: &RangeInclusive<u128>) -> String {
        let low = *interval.start();
        let high = *interval.end();
        // Each end is its text and whether that value is inside.
        let end = |inside: u128, outside: u128| {
            let prefers_outside =
                !self.written.contains(&inside) && self.written.contains(&outside);
            (scale.text(if prefers_outside { outside } else { inside }), !prefers_outside)
        };
        let upper = (high < scale.max).then(|| end(high, high + 1));
        if !scale.is_float() {
            let is_bounded = low > scale.min || self.written.contains(&low);
            let lower = if is_bounded { scale.text(low) } else { String::new() };
            return match upper {
                Some((text, true)) => format!("{lower}..={text}"),
                Some((text, false)) => format!("{lower}..{text}"),
                None => format!("{lower}.."),
            };
        }
        let compare = |sign: char, (text, is_inside): (String, bool)| {
            format!("{sign}{} {text}", if is_inside { "=" } else { "" })
        };
        let lower = (low > scale.min).then(|| compare('>', end(low, low - 1)));
        match (lower, upper.map(|upper| compare('<', upper))) {
            (Some(lower), Some(upper)) => format!("{lower} && {upper}"),
            (Some(one), None) | (None, Some(one)) => one,
            (None, None) => "..".to_owned(),
        }
    }
}
