//! A row's value as a whole, or one of the fields that its patterns test.

use super::Reviewed;
use crate::check::{Doubt, Need};
use crate::ids::{ClassId, RowId};
use crate::syntax::Field;
use crate::table::{ClassSet, Condition, Cube, Domain, Nest};

#[derive(Clone, Copy)]
pub(super) struct PositionRef<'a> {
    pub reviewed: &'a Reviewed,
    pub row: RowId,
    /// Its number in the row's nest. The value as a whole is 0.
    pub at: RowId,
}

/// The classes of each position of `domain`.
pub(super) fn domains(domain: &Domain) -> Vec<(RowId, &Domain)> {
    match &domain.nest {
        Some(nest) => nest.positions.iter_enumerated().map(|(at, own)| (at, &own.domain)).collect(),
        None => vec![(RowId::default(), domain)],
    }
}

/// The class of each position that a class of the whole row fixes.
pub(super) fn steps(domain: &Domain, class: ClassId) -> Vec<(RowId, ClassId)> {
    match &domain.nest {
        Some(_) => domain.classes[class].shape().to_vec(),
        None => vec![(RowId::default(), class)],
    }
}

/// The way from the row's value to a position, such as `.Text.side`.
pub(super) fn path(nest: Option<&Nest>, at: RowId) -> String {
    let Some((nest, slot)) = nest.and_then(|nest| Some((nest, nest.positions[at].slot.as_ref()?)))
    else {
        return String::new();
    };
    let classes = &nest.positions[slot.parent].domain.classes;
    let variant = slot.variant.and_then(|class| classes[class].named());
    let variant =
        variant.map(|named| format!(".{}", named.name.last_segment())).unwrap_or_default();
    let field = match &slot.field {
        Field::Index(index) => index.to_string(),
        Field::FromEnd(index) => format!("-{}", index + 1),
        Field::Named(name) => name.to_string(),
    };
    format!("{}{variant}.{field}", path(Some(nest), slot.parent))
}

impl Reviewed {
    pub(super) fn position(&self, row: RowId, at: RowId) -> PositionRef<'_> {
        PositionRef { reviewed: self, row, at }
    }

    pub(super) fn positions(&self, row: RowId) -> impl Iterator<Item = PositionRef<'_>> {
        domains(self.table.domain(row)).into_iter().map(move |(at, _)| self.position(row, at))
    }

    /// The cases that can occur.
    pub(super) fn universe(&self) -> Cube {
        let row = |row: RowId| {
            let closed = self.positions(row).filter(|position| position.is_closed());
            let empty: Vec<_> =
                closed.filter_map(|own| Some((own.at, own.domain().rest()?))).collect();
            Some((row, without(self.table.domain(row), &empty)?))
        };
        self.table.conditions.indices().filter_map(row).collect()
    }

    /// The position whose unnamed values are all that `doubt` is about.
    pub(super) fn rest_in_doubt(&self, Doubt { row, class }: Doubt) -> Option<PositionRef<'_>> {
        let steps = steps(self.table.domain(row), class).into_iter();
        let steps = steps.map(|(at, class)| (self.position(row, at), class));
        let mut doubtful =
            steps.filter(|(position, class)| position.domain().doubtful.contains(*class));
        let (position, class) = doubtful.next().filter(|_| doubtful.next().is_none())?;
        (position.domain().rest() == Some(class)).then_some(position)
    }
}

impl<'a> PositionRef<'a> {
    pub fn condition(self) -> &'a Condition {
        &self.reviewed.table.conditions[self.row]
    }

    pub fn nest(self) -> Option<&'a Nest> {
        self.condition().domain.nest.as_deref()
    }

    pub fn is_in_nest(self) -> bool {
        self.nest().is_some()
    }

    pub fn domain(self) -> &'a Domain {
        self.nest().map_or(&self.condition().domain, |nest| &nest.positions[self.at].domain)
    }

    /// The name of its type, which is `_` in most fields.
    pub fn ty(self) -> &'a str {
        let ty = self
            .nest()
            .map_or(self.condition().ty.as_ref(), |nest| Some(&nest.positions[self.at].ty));
        ty.map_or("", |ty| &ty.name)
    }

    pub fn path(self) -> String {
        path(self.nest(), self.at)
    }

    /// Its own classes in `classes` of the row, if each of those has one.
    pub fn classes_in(self, classes: &ClassSet) -> Option<ClassSet> {
        let own = |class| {
            Some(
                steps(&self.condition().domain, class)
                    .into_iter()
                    .find(|step| step.0 == self.at)?
                    .1,
            )
        };
        classes.iter().map(own).collect()
    }

    /// Whether the table compiles only if it has no value but those that the table names.
    pub fn is_closed(self) -> bool {
        if !self.is_in_nest() {
            return self.reviewed.is_closed(self.row);
        }
        let closes = |doubt: Doubt| {
            doubt.row == self.row
                && self.reviewed.rest_in_doubt(doubt).is_some_and(|own| own.at == self.at)
        };
        let mut needs = self.reviewed.deferred.empty.iter();
        needs.any(|(set, need)| matches!((&set[..], need), (&[doubt], Need::NoGap | Need::NoOverlap) if closes(doubt)))
    }
}

/// The classes of `domain` in which no position has a class of `empty`, unless those are all.
pub(super) fn without(domain: &Domain, empty: &[(RowId, ClassId)]) -> Option<ClassSet> {
    let is_left = |&class: &ClassId| !steps(domain, class).iter().any(|step| empty.contains(step));
    (!empty.is_empty()).then(|| domain.classes.indices().filter(is_left).collect())
}
