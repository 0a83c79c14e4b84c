//! Values for test cases, spelt as `explain` takes them.

use super::Reviewed;
use super::position::PositionRef;
use super::stretches::Stretches;
use crate::ids::{ClassId, RowId};
use crate::syntax::Value;
use crate::table::{Class, ClassSet, Cube};

/// Two neighbouring classes of an ordered position, each with its value nearest to the other.
pub(super) type Border = [(ClassId, String); 2];

impl Reviewed {
    /// A value in `class`, or `_` if the table names none. `fixed` is the value of one position.
    pub(super) fn sample(
        &self,
        row: RowId,
        class: ClassId,
        fixed: Option<(RowId, &str)>,
    ) -> String {
        let domain = self.table.domain(row);
        let value = |at: RowId, class: ClassId| match fixed {
            Some((own, value)) if own == at => value.to_owned(),
            _ => self.position(row, at).sample(class),
        };
        let Some(nest) = &domain.nest else { return value(RowId::default(), class) };
        let shape = domain.classes[class].shape().iter();
        let cube: Cube = shape.map(|&(at, class)| (at, ClassSet::single(class))).collect();
        nest.spell_with(RowId::default(), &cube, &|at, classes| value(at, classes.first()))
    }
}

impl PositionRef<'_> {
    fn sample(self, class: ClassId) -> String {
        let domain = self.domain();
        let is_free = |text: &String| self.classes_of(text).is_ok_and(|own| own.contains(class));
        match (&domain.classes[class], domain.scale) {
            (Class::Truth(truth), _) => truth.to_string(),
            (Class::Interval(interval), Some(scale)) => {
                let written = domain.written.range(interval.clone()).next().copied();
                scale.text(written.unwrap_or_else(|| scale.plain_value(interval)))
            }
            (Class::Between(_), _) => self.end_of_stretch(class, &[false, true]),
            (Class::Named(named), _) => named.text(),
            (Class::Rest, Some(scale)) if scale.is_float() => "NaN".to_owned(),
            (Class::Rest, _) if matches!(domain.classes.raw[0], Class::Text(_)) => {
                let others =
                    (0..domain.len()).map(|marks| format!("\"other{}\"", "?".repeat(marks)));
                others.into_iter().find(is_free).unwrap_or_default()
            }
            (Class::Rest, _) if domain.has_bytes() => {
                // The row may be one of arrays, which have one length.
                let length =
                    |class: &Class| if let Class::Bytes(own) = class { own.len() } else { 0 };
                let length = domain.classes.iter().map(length).fold(1, usize::max);
                let bytes = (b'?'..=u8::MAX).chain(0..b'?');
                let mut others = bytes.map(|byte| Value::Bytes(vec![byte; length]).text());
                others.find(is_free).unwrap_or("_".to_owned())
            }
            // In a field, `_` would be any value.
            (Class::Rest, _) if self.at != 0 && domain.len() > 1 => {
                domain.cell(&ClassSet::single(class))
            }
            (Class::Rest, _) => "_".to_owned(),
            (
                Class::Interval(_)
                | Class::Text(_)
                | Class::Bytes(_)
                | Class::Shape(_)
                | Class::Inside { .. },
                _,
            ) => domain.label(class),
        }
    }

    /// The value at the first of `ends` (the upper one if true) that is sure to lie in the
    /// stretch, or else the stretch as a range.
    fn end_of_stretch(self, class: ClassId, ends: &[bool]) -> String {
        let value = |&is_upper: &bool| {
            let stretches = Stretches::of(self)?;
            let cut = stretches.cuts.get(class.index().checked_sub(usize::from(!is_upper))?)?;
            let text = stretches.beside(cut, !is_upper)?;
            (self.classes_of(&text).ok()?.only() == Some(class)).then_some(text)
        };
        ends.iter().find_map(value).unwrap_or_else(|| self.domain().label(class))
    }

    pub fn borders(self) -> Vec<Border> {
        let domain = self.domain();
        if domain.has_thresholds() {
            let border = |below: ClassId| {
                [(below, true), (below + 1, false)]
                    .map(|(class, is_upper)| (class, self.end_of_stretch(class, &[is_upper])))
            };
            return ClassId::first(domain.cuts().count()).map(border).collect();
        }
        let Some(scale) = domain.scale else { return Vec::new() };
        let pairs = domain.intervals().zip(domain.intervals().skip(1));
        pairs
            .map(|((below, low), (above, high))| {
                [(below, scale.text(*low.end())), (above, scale.text(*high.start()))]
            })
            .collect()
    }
}
