//! The values of one condition row, cut into classes that its cells cannot tell apart.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::{ClassSet, Scale};
use crate::source::{Place, print};
use crate::syntax::pattern::Name;

/// The classes of a row: first any intervals in rising order, then single values, then the rest.
#[derive(Clone)]
pub(crate) struct Domain {
    pub classes: Vec<Class>,
    pub scale: Option<Scale>,
    /// The ordinals that cells spell out. Messages and comparisons use these, not their neighbours.
    pub written: BTreeSet<u128>,
    /// Whether only rustc knows if [`Class::Rest`] has any values, as with an enum's variants.
    pub is_open: bool,
}

#[derive(Clone)]
pub(crate) enum Class {
    Truth(bool),
    Interval(RangeInclusive<u128>),
    Text(String),
    Named(Named),
    /// Whatever no cell names. In a row of floats, that is NaN.
    Rest,
}

/// A variant or constant, whose value the checker cannot see.
#[derive(Clone)]
pub(crate) struct Named {
    pub name: Name,
    pub scope: Scope,
    /// The first cell that names it.
    pub place: Place,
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

impl Named {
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
        let classes = vec![Class::Truth(false), Class::Truth(true)];
        Self { classes, scale: None, written: BTreeSet::new(), is_open: false }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn is_truth(&self) -> bool {
        matches!(self.classes[0], Class::Truth(_))
    }

    pub fn rest(&self) -> Option<usize> {
        matches!(self.classes.last(), Some(Class::Rest)).then(|| self.len() - 1)
    }

    pub fn named(&self) -> impl Iterator<Item = (usize, &Named)> {
        self.classes.iter().enumerate().filter_map(|(index, class)| match class {
            Class::Named(named) => Some((index, named)),
            _ => None,
        })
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

    /// How a trace tells of a value in `class`.
    pub fn outcome(&self, class: usize) -> String {
        let single = ClassSet::single(class);
        match self.classes[class] {
            Class::Rest if self.is_only_nan(&single) => "NaN".to_owned(),
            Class::Rest if class == 0 => "any value".to_owned(),
            Class::Rest => self.cell(&single).replacen('!', "not ", 1),
            _ => self.alternative(&self.classes[class]).0,
        }
    }

    /// The text of each alternative, and whether it can be a cell without parentheses.
    fn alternatives(&self, classes: &ClassSet) -> Vec<(String, bool)> {
        let mut merged: Vec<Class> = Vec::new();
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
