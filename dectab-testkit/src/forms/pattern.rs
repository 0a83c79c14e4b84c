//! What a pattern matches, and random patterns with their text. In a text, `$` is the binding.

use std::ops::{Bound, RangeBounds};

use fastrand::Rng;

use super::number::{Line, Point, Scale, rank};
use super::value::{Type, Value};
use crate::{chance, pick};

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Range(Bound<Point>, Bound<Point>),
    Variant(usize, Vec<Pattern>),
    Or(Vec<Pattern>),
    Not(Box<Pattern>),
    Bind(Box<Pattern>),
}

impl Pattern {
    pub fn matches(&self, value: &Value, constants: &[i128]) -> bool {
        match (self, value) {
            (Self::Any, _) => true,
            (Self::Range(low, high), Value::Number(number)) => {
                let ends = [low, high].map(|end| end.map(|point| rank(point.value(constants))));
                let is_nan =
                    |end: &Bound<_>| matches!(end, Bound::Included(None) | Bound::Excluded(None));
                rank(*number).is_some()
                    && !ends.iter().any(is_nan)
                    && (ends[0], ends[1]).contains(&rank(*number))
            }
            (Self::Variant(ours, patterns), Value::Variant(theirs, fields)) => {
                ours == theirs
                    && patterns.iter().zip(fields).all(|(it, field)| it.matches(field, constants))
            }
            (Self::Or(patterns), _) => patterns.iter().any(|it| it.matches(value, constants)),
            (Self::Not(inner), _) => !inner.matches(value, constants),
            (Self::Bind(inner), _) => inner.matches(value, constants),
            _ => panic!("{self:?} is no pattern for {value:?}"),
        }
    }

    /// The fields that lead to what it binds of a value that it matches.
    pub fn bound_path(&self, value: &Value, constants: &[i128]) -> Option<Vec<usize>> {
        match (self, value) {
            (Self::Bind(_), _) => Some(Vec::new()),
            (Self::Or(patterns), _) => patterns
                .iter()
                .find(|it| it.matches(value, constants))?
                .bound_path(value, constants),
            (Self::Variant(_, patterns), Value::Variant(_, fields)) => {
                (0..fields.len()).find_map(|at| {
                    Some([vec![at], patterns[at].bound_path(&fields[at], constants)?].concat())
                })
            }
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct Spelt {
    pub text: String,
    pub pattern: Pattern,
}

impl Spelt {
    pub fn any() -> Self {
        Self { text: "_".to_owned(), pattern: Pattern::Any }
    }

    fn either(parts: Vec<Self>) -> Self {
        let (texts, patterns): (Vec<_>, _) =
            parts.into_iter().map(|it| (it.text, it.pattern)).unzip();
        Self { text: texts.join(" | "), pattern: Pattern::Or(patterns) }
    }

    /// As a cell, or as the right side of `==`.
    pub fn grouped(&self) -> String {
        let is_word = self.text.chars().all(|it| it.is_alphanumeric() || it == '_');
        match self.pattern {
            Pattern::Not(_) => self.text.clone(),
            Pattern::Variant(..) if self.text.starts_with(['(', '"', 'b']) => self.text.clone(),
            _ if is_word => self.text.clone(),
            _ => format!("({})", self.text),
        }
    }
}

pub struct Speller<'a> {
    pub rng: &'a mut Rng,
    pub constants: &'a [i128],
    pub skips_first: bool,
}

impl Speller<'_> {
    /// A pattern that matches something. A variant needs its path unless its type `is_named`.
    pub fn pattern(&mut self, ty: &Type, is_named: bool) -> Spelt {
        let samples = ty.samples(self.constants);
        loop {
            let mut spelt = self.alternative(ty, is_named);
            if chance(self.rng, 20) {
                spelt = Spelt::either(vec![spelt, self.alternative(ty, is_named)]);
            }
            if chance(self.rng, 15) {
                let text = format!("!{}", spelt.grouped());
                spelt = Spelt { text, pattern: Pattern::Not(Box::new(spelt.pattern)) };
            }
            if samples.iter().any(|sample| spelt.pattern.matches(sample, self.constants)) {
                return spelt;
            }
        }
    }

    fn alternative(&mut self, ty: &Type, is_named: bool) -> Spelt {
        if let Type::Number(line) = ty {
            return self.range(line);
        }
        let variants = ty.variants();
        let nameable = variants.len() - usize::from(matches!(ty, Type::Text | Type::Bytes));
        let variant = self.rng.usize(..nameable);
        let fields = self.fields(ty, variant, is_named);
        self.variant(ty, variant, fields, is_named)
    }

    fn fields(&mut self, ty: &Type, variant: usize, is_named: bool) -> Vec<Spelt> {
        let is_named = is_named && !matches!(ty, Type::Event(_));
        let field =
            |ty| if chance(self.rng, 45) { Spelt::any() } else { self.pattern(ty, is_named) };
        ty.variants()[variant].1.iter().map(field).collect()
    }

    fn variant(&mut self, ty: &Type, variant: usize, fields: Vec<Spelt>, is_named: bool) -> Spelt {
        let (mut texts, patterns): (Vec<_>, _) =
            fields.into_iter().map(|it| (it.text, it.pattern)).unzip();
        for (at, text) in texts.iter_mut().enumerate() {
            let may_skip = ty.is_braced(variant) || (at == 0) == self.skips_first;
            if text == "_" && may_skip && self.rng.bool() {
                "..".clone_into(text);
            }
        }
        let has_path = !is_named || chance(self.rng, 15);
        Spelt {
            text: ty.spell(variant, &texts, has_path),
            pattern: Pattern::Variant(variant, patterns),
        }
    }

    fn range(&mut self, line: &Line) -> Spelt {
        use Bound::{Excluded, Included, Unbounded};
        loop {
            let first = self.rng.usize(..line.points.len());
            let [low, high] = [line.points[first], pick(self.rng, &line.points[first..])];
            let [from, to] = [low, high].map(|point| point.spell(line.scale));
            let (text, start, end) = match self.rng.u8(..12) {
                // In a row with no range, the name would be that of `Duration`'s own constant.
                0 | 1 if line.scale == Scale::Duration => continue,
                0 | 1 => (from, Included(low), Included(low)),
                2 => (format!("{from}..={to}"), Included(low), Included(high)),
                3 | 4 => (format!("{from}..{to}"), Included(low), Excluded(high)),
                5 => (format!("{from}.."), Included(low), Unbounded),
                6 => (format!(">= {from}"), Included(low), Unbounded),
                7 => (format!("> {from}"), Excluded(low), Unbounded),
                8 => (format!("..{from}"), Unbounded, Excluded(low)),
                9 => (format!("..={from}"), Unbounded, Included(low)),
                10 => (format!("> {from} && <= {to}"), Excluded(low), Included(high)),
                _ => (format!("< {to} && > {from}"), Excluded(low), Excluded(high)),
            };
            let pattern = Pattern::Range(start, end);
            let matches = |&number: &i128| pattern.matches(&Value::Number(number), self.constants);
            if line.samples(self.constants).iter().any(matches) {
                return Spelt { text, pattern };
            }
        }
    }

    /// A pattern that binds one field with `words`, such as `ref $`, if the type has fields.
    pub fn binder(&mut self, ty: &Type, words: &str, is_named: bool) -> Option<Spelt> {
        let bound =
            Spelt { text: words.to_owned(), pattern: Pattern::Bind(Box::new(Pattern::Any)) };
        if let Type::Event(both) = ty
            && chance(self.rng, 25)
        {
            let fields = [vec![bound.clone(), self.rust_pattern(&both[1])], vec![bound]];
            let variants = [self.rng.usize(2..4), 1].into_iter().zip(fields);
            let parts =
                variants.map(|(variant, fields)| self.variant(ty, variant, fields, is_named));
            return Some(Spelt::either(parts.collect()));
        }
        let variants = ty.variants();
        let holders: Vec<_> =
            (0..variants.len()).filter(|&it| !variants[it].1.is_empty()).collect();
        let variant = self.rng.choice(holders)?;
        let mut fields = self.fields(ty, variant, is_named);
        let at = self.rng.usize(..fields.len());
        let is_field_named = is_named && !matches!(ty, Type::Event(_));
        let deeper = self.binder(&variants[variant].1[at], words, is_field_named);
        fields[at] = match (deeper.filter(|_| self.rng.bool()), &fields[at]) {
            (Some(deeper), _) => deeper,
            (None, Spelt { pattern: Pattern::Any, .. }) => bound,
            (None, test) => Spelt {
                text: format!("{words} @ {}", test.grouped()),
                pattern: Pattern::Bind(Box::new(test.pattern.clone())),
            },
        };
        Some(self.variant(ty, variant, fields, is_named))
    }

    /// One that a `match` takes too, as it must beside alternatives that bind.
    fn rust_pattern(&mut self, ty: &Type) -> Spelt {
        match ty {
            Type::Truth | Type::Side => self.alternative(ty, false),
            Type::Number(line) if line.scale != Scale::Duration => {
                let point = pick(self.rng, &line.points);
                let pattern = Pattern::Range(Bound::Unbounded, Bound::Included(point));
                Spelt { text: format!("..={}", point.spell(line.scale)), pattern }
            }
            _ => Spelt::any(),
        }
    }
}
