//! Spells classes as a cell would, for messages and traces.

use std::ops::RangeInclusive;

use super::domain::{Class, Cut, Domain, Nest, Point};
use super::{ClassSet, Cube, Scale};
use crate::ids::{ClassId, RowId};
use crate::source::print;
use crate::syntax::{Field, Value};

impl Domain {
    /// A cell that matches exactly `classes`.
    pub fn cell(&self, classes: &ClassSet) -> String {
        self.cell_in(classes, true)
    }

    /// Numbers are decimal, as programs expect, unless they are to be `as_written`.
    fn cell_in(&self, classes: &ClassSet, as_written: bool) -> String {
        let others = classes.complement(self.len());
        if others.is_empty() {
            return "-".to_owned();
        }
        let rest = self.outer().rest().map(|rest| self.within_outer(rest));
        let has_rest = rest.is_some_and(|rest| classes.meets(&rest) && self.outer().len() > 1);
        let is_all_but_one = self.rest().is_none()
            && self.nest.is_none()
            && classes.runs().len() > 1
            && others.only().is_some();
        let (negation, listed) =
            if has_rest || is_all_but_one { ("!", &others) } else { ("", classes) };
        match &self.alternatives(listed, as_written)[..] {
            [(text, false)] if text.starts_with('(') => format!("{negation}{text}"),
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
            Class::Rest => self.cell_in(&single, false).replacen('!', "not ", 1),
            Class::Shape(ref shape) if shape.len() == 1 => self.outer().label(shape[0].1),
            Class::Shape(_) => self.alternatives(&single, false).swap_remove(0).0,
            Class::Truth(_)
            | Class::Interval(_)
            | Class::Text(_)
            | Class::Bytes(_)
            | Class::Between(_)
            | Class::Named(_)
            | Class::Inside { .. } => self.alternative(&self.classes[class], false).0,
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
            Class::Between(_) => format!("`({label})` holds some value"),
            Class::Truth(_) | Class::Text(_) | Class::Bytes(_) | Class::Shape(_) | Class::Rest => {
                format!("there is a value that is {label}")
            }
        }
    }

    /// The text of each alternative, and whether it can be a cell without parentheses.
    fn alternatives(&self, classes: &ClassSet, as_written: bool) -> Vec<(String, bool)> {
        if let Some(nest) = &self.nest {
            let shapes = self
                .classes
                .iter_enumerated()
                .map(|(id, class)| (class.shape(), classes.contains(id)));
            let cubes = cubes(&shapes.collect::<Vec<_>>(), 0);
            let spelt = |cube| {
                let text = nest.spell(RowId::default(), cube, as_written);
                let is_bare = !text.contains(['(', ' ']);
                (text, is_bare)
            };
            return cubes.iter().map(spelt).collect();
        }
        let mut merged: Vec<Class> = Vec::new();
        // A constant inside an interval is told of by the interval, or else by its name.
        let plain = |class: ClassId| match self.classes[class] {
            Class::Inside { interval, .. } if classes.contains(interval) => interval,
            Class::Inside { constant, .. } => constant,
            Class::Truth(_)
            | Class::Interval(_)
            | Class::Text(_)
            | Class::Bytes(_)
            | Class::Between(_)
            | Class::Shape(_)
            | Class::Named(_)
            | Class::Rest => class,
        };
        let classes: ClassSet = classes.iter().map(plain).collect();
        for (id, class) in classes.iter().map(|id| (id, &self.classes[id])) {
            match (merged.last_mut(), class) {
                (Some(Class::Between(last)), Class::Between(next)) if classes.contains(id - 1) => {
                    last[1].clone_from(&next[1]);
                }
                (Some(Class::Interval(last)), Class::Interval(next))
                    if last.end() + 1 == *next.start() =>
                {
                    *last = *last.start()..=*next.end();
                }
                _ => merged.push(class.clone()),
            }
        }
        merged
            .iter()
            .map(|class| self.alternative(class, as_written && self.is_hexadecimal))
            .collect()
    }

    fn alternative(&self, class: &Class, is_hexadecimal: bool) -> (String, bool) {
        match (class, self.scale) {
            (Class::Between(ends), _) => self.stretch(ends, is_hexadecimal),
            (Class::Bytes(bytes), _) => (Value::Bytes(bytes.clone()).text(), true),
            (Class::Truth(truth), _) => (if *truth { "y" } else { "n" }.to_owned(), true),
            (Class::Text(text), _) => (format!("{text:?}"), true),
            (Class::Inside { constant, .. }, _) => {
                self.alternative(&self.classes[*constant], false)
            }
            (Class::Named(named), _) => match &named.name.payload {
                None => (named.text(), true),
                Some(payload) => {
                    let payload = print::expression(std::slice::from_ref(payload));
                    let space = if payload.starts_with('{') { " " } else { "" };
                    (format!("{}{space}{payload}", named.text()), false)
                }
            },
            (Class::Interval(interval), Some(scale)) if interval.start() == interval.end() => {
                let text = scale.text_in(*interval.start(), is_hexadecimal);
                let is_bare = !text.starts_with('-');
                (text, is_bare)
            }
            (Class::Interval(interval), Some(scale)) => {
                (self.range(scale, interval, is_hexadecimal), false)
            }
            (Class::Interval(_) | Class::Shape(_) | Class::Rest, _) => ("_".to_owned(), false),
        }
    }

    fn stretch(&self, [low, high]: &[Option<Cut>; 2], is_hexadecimal: bool) -> (String, bool) {
        let is_discrete = self.scale.is_some_and(|scale| !scale.is_float());
        let end = |cut: &Cut| (cut.point.text(self.scale, is_hexadecimal), cut.is_after);
        let start = |cut: &Cut| match cut.point {
            Point::Literal(ordinal) if cut.is_after && is_discrete => {
                end(&Cut { point: Point::Literal(ordinal + 1), is_after: false })
            }
            _ => end(cut),
        };
        let text = match (low.as_ref().map(start), high.as_ref().map(end)) {
            (Some((low, false)), Some((high, true))) if low == high => {
                let is_bare = !low.starts_with('-');
                return (low, is_bare);
            }
            (low @ (None | Some((_, false))), high)
                if is_discrete || low.is_none() && high.is_none() =>
            {
                let low = low.map(|(low, _)| low).unwrap_or_default();
                let (high, is_inside) = high.unwrap_or_default();
                format!("{low}..{}{high}", if is_inside { "=" } else { "" })
            }
            (low, high) => {
                let low = low.map(|(low, is_outside)| {
                    format!("{} {low}", if is_outside { ">" } else { ">=" })
                });
                let high = high.map(|(high, is_inside)| {
                    format!("{} {high}", if is_inside { "<=" } else { "<" })
                });
                low.into_iter().chain(high).collect::<Vec<_>>().join(" && ")
            }
        };
        (text, false)
    }

    fn range(&self, scale: Scale, interval: &RangeInclusive<u128>, is_hexadecimal: bool) -> String {
        let low = *interval.start();
        let high = *interval.end();
        // Each end is its text and whether that value is inside.
        let end = |inside: u128, outside: u128| {
            let prefers_outside =
                !self.written.contains(&inside) && self.written.contains(&outside);
            (
                scale.text_in(if prefers_outside { outside } else { inside }, is_hexadecimal),
                !prefers_outside,
            )
        };
        let upper = (high < scale.max).then(|| end(high, high + 1));
        if !scale.is_float() {
            let is_bounded = low > scale.min || self.written.contains(&low);
            let lower = if is_bounded { scale.text_in(low, is_hexadecimal) } else { String::new() };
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

/// Few cubes of positions that make up the chosen shapes, which agree on their first `depth` steps.
fn cubes(shapes: &[(&[(RowId, ClassId)], bool)], depth: usize) -> Vec<Cube> {
    if shapes.iter().all(|shape| shape.1 == shapes[0].1) && depth > 0 {
        return if shapes[0].1 { vec![Cube::default()] } else { Vec::new() };
    }
    let at = shapes[0].0[depth].0;
    let mut groups: Vec<(Cube, Vec<ClassId>)> = Vec::new();
    for alike in shapes.chunk_by(|one, other| one.0[depth] == other.0[depth]) {
        let class = alike[0].0[depth].1;
        for inner in cubes(alike, depth + 1) {
            match groups.iter_mut().find(|(own, _)| *own == inner) {
                Some((_, classes)) => classes.push(class),
                None => groups.push((inner, vec![class])),
            }
        }
    }
    let whole = |(inner, classes): (Cube, Vec<ClassId>)| {
        inner.intersection(&Cube::of_classes(at, classes.into_iter().collect()))
    };
    groups.into_iter().filter_map(whole).collect()
}

impl Nest {
    /// The pattern for what `cube` asks of the position `at`.
    fn spell(&self, at: RowId, cube: &Cube, as_written: bool) -> String {
        self.spell_with(at, cube, &|at, classes| {
            let domain = &self.positions[at].domain;
            match domain.cell_in(classes, as_written).as_str() {
                "-" if at == 0 && domain.rest().is_none() => domain.label(classes.first()),
                "-" => "_".to_owned(),
                _ if domain.is_truth() => classes.contains(ClassId::of_truth(true)).to_string(),
                cell => cell
                    .strip_prefix('(')
                    .and_then(|cell| cell.strip_suffix(')'))
                    .unwrap_or(cell)
                    .to_owned(),
            }
        })
    }

    /// The same, where `leaf` spells each position of whose fields nothing is asked.
    pub fn spell_with(
        &self,
        at: RowId,
        cube: &Cube,
        leaf: &dyn Fn(RowId, &ClassSet) -> String,
    ) -> String {
        let domain = &self.positions[at].domain;
        let Some(classes) = cube.get(at) else { return "_".to_owned() };
        let fields: Vec<_> = self
            .slots(at)
            .map(|(inner, slot)| (slot, self.spell_with(inner, cube, leaf)))
            .filter(|(_, text)| text != "_")
            .collect();
        let Some((first, _)) = fields.first() else { return leaf(at, classes) };
        let name = first
            .variant
            .and_then(|class| domain.classes[class].named())
            .map(super::Named::text)
            .unwrap_or_default();
        let mut parts = vec!["_".to_owned(); first.arity.unwrap_or(0)];
        for (slot, text) in &fields {
            match &slot.field {
                Field::Named(field) => parts.push(format!("{field}: {text}")),
                Field::Index(index) | Field::FromEnd(index) => {
                    parts.resize(parts.len().max(index + 1), "_".to_owned());
                    parts[*index].clone_from(text);
                }
            }
        }
        parts.extend(first.arity.is_none().then(|| "..".to_owned()));
        match first.field {
            Field::Named(_) => return format!("{name} {{ {} }}", parts.join(", ")),
            Field::FromEnd(_) => parts.reverse(),
            Field::Index(_) => {}
        }
        format!("{name}({})", parts.join(", "))
    }
}
