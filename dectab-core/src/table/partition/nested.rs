//! Cuts a row whose patterns test fields.
//!
//! Each field that a pattern tests is a *position*, and is cut like a row of its own. A class of
//! the whole row is a *shape*: a class for each position that it takes to tell the cells apart.
//! `(Some(true))` and `None` give the shapes `None`, `Some(false)` and `Some(true)`.

use std::rc::Rc;

use super::level::Level;
use super::thresholds::Rising;
use crate::finding::{Finding, Limit, Mistake};
use crate::ids::{ClassId, IndexVec, RowId};
use crate::limits;
use crate::syntax::{Compound, Field, Item, Pattern, RowType};
use crate::table::domain::{Nest, PositionRow, Slot};
use crate::table::{Class, ClassSet, Domain, Formula};

/// A row's classes, with what it takes to find those of a pattern.
pub(crate) struct Partition {
    pub domain: Domain,
    /// One for each position. The first is the row's value as a whole.
    levels: IndexVec<RowId, Level>,
}

struct Builder<'a> {
    known: &'a [Rising],
    levels: IndexVec<RowId, Level>,
    positions: IndexVec<RowId, PositionRow>,
}

impl Partition {
    pub fn of_truths() -> Self {
        Self { domain: Domain::truth(), levels: IndexVec::new() }
    }

    /// If `names_all`, the row of an enum has no class for the rest, and so rustc must find that
    /// every variant is named.
    pub fn new(
        ty: &RowType,
        patterns: &[&Pattern],
        names_all: bool,
        known: &[Rising],
    ) -> Result<Self, Vec<Finding>> {
        let mut builder = Builder { known, levels: IndexVec::new(), positions: IndexVec::new() };
        builder.add(None, ty, patterns, names_all)?;
        let Builder { levels, mut positions, .. } = builder;
        if positions.len() == 1 {
            return Ok(Self { domain: positions.swap_remove(RowId::default()).domain, levels });
        }
        let nest = Nest { positions };
        let tests: Vec<Formula> = patterns
            .iter()
            .map(|pattern| test(&nest, &levels, RowId::default(), pattern))
            .collect();
        let mut classes = IndexVec::new();
        split(
            &nest,
            RowId::default(),
            &mut Vec::new(),
            &tests.iter().collect::<Vec<_>>(),
            &mut classes,
        );
        if classes.len() > limits::CLASSES {
            return Err(vec![Finding::new(ty.location, Limit::Shapes)]);
        }
        let is_doubtful = |&id: &ClassId| {
            classes[id]
                .shape()
                .iter()
                .any(|&(at, class)| nest.positions[at].domain.doubtful.contains(class))
        };
        let doubtful = classes.indices().filter(is_doubtful).collect();
        Ok(Self {
            domain: Domain { doubtful, nest: Some(Rc::new(nest)), ..Domain::of(classes) },
            levels,
        })
    }

    /// The classes that `pattern` matches. It is one of those that the row was cut by.
    pub fn classes_of(&self, pattern: &Pattern) -> ClassSet {
        let Some(nest) = &self.domain.nest else { return self.outer_classes_of(pattern) };
        let test = test(nest, &self.levels, RowId::default(), pattern);
        let matches =
            |&class: &ClassId| decide(&test, self.domain.classes[class].shape()) == Ok(true);
        self.domain.classes.indices().filter(matches).collect()
    }

    /// The same among the classes of [`Domain::outer`].
    pub fn outer_classes_of(&self, pattern: &Pattern) -> ClassSet {
        let classes = |level: &Level| level.classes_of(&pattern.items, pattern.negated);
        self.levels.first().map_or_else(|| ClassSet::below(0), classes)
    }
}

impl Builder<'_> {
    /// Adds a position, and then those of its fields.
    fn add(
        &mut self,
        slot: Option<Slot>,
        ty: &RowType,
        patterns: &[&Pattern],
        names_all: bool,
    ) -> Result<(), Vec<Finding>> {
        if self.levels.len() > limits::FIELDS {
            return Err(vec![Finding::new(ty.location, Limit::Shapes)]);
        }
        let (level, domain) = Level::new(ty, patterns, names_all, slot.is_some(), self.known)?;
        let mut fields: Vec<(Slot, RowType, Vec<&Pattern>)> = Vec::new();
        let parent = self.levels.next_idx();
        let compounds: Vec<(Option<ClassId>, &Compound)> = patterns
            .iter()
            .flat_map(|pattern| pattern.compounds())
            .map(|inner| (level.variant(inner), inner))
            .collect();
        for &(variant, compound) in &compounds {
            let arity = compounds
                .iter()
                .filter(|other| other.0 == variant)
                .find_map(|other| other.1.arity());
            let arity =
                arity.or(Some(ty.parts.len()).filter(|&count| variant.is_none() && count > 0));
            for (written, pattern) in
                compound.fields.iter().filter(|(_, pattern)| !pattern.is_wildcard())
            {
                let slot = Slot { parent, variant, field: counted(written, arity), arity };
                if fields.iter().any(|(other, ..)| other.may_be(&slot)) {
                    let name =
                        compound.name.as_ref().map(|name| format!("`{}`", name.last_segment()));
                    let mistake = Mistake::UncountedFields(name.unwrap_or("this tuple".to_owned()));
                    return Err(vec![Finding::new(pattern.location, mistake)]);
                }
                match fields.iter_mut().find(|(other, ..)| *other == slot) {
                    Some((_, _, patterns)) => patterns.push(pattern),
                    None => fields.push((slot, compound.type_of(written, ty), vec![pattern])),
                }
            }
        }
        self.levels.push(level);
        self.positions.push(PositionRow { slot, ty: ty.clone(), domain });
        fields
            .into_iter()
            .try_for_each(|(slot, ty, patterns)| self.add(Some(slot), &ty, &patterns, false))
    }
}

impl Slot {
    /// Whether they are counted from different ends, and so may be one field.
    fn may_be(&self, other: &Self) -> bool {
        let is_from_end = |slot: &Self| matches!(slot.field, Field::FromEnd(_));
        self.variant == other.variant && is_from_end(self) != is_from_end(other)
    }
}

fn counted(field: &Field, arity: Option<usize>) -> Field {
    match (field, arity) {
        (Field::FromEnd(index), Some(arity)) => Field::Index(arity.saturating_sub(index + 1)),
        _ => field.clone(),
    }
}

/// What `pattern` asks of the position `at` and of those inside it. A variant comes before its fields.
fn test(nest: &Nest, levels: &IndexVec<RowId, Level>, at: RowId, pattern: &Pattern) -> Formula {
    let alternative = |item: &Item| {
        let mut tests =
            vec![Formula::Is(at, levels[at].classes_of(std::slice::from_ref(item), false))];
        if let Item::Compound(compound) = item {
            let variant = levels[at].variant(compound);
            for (field, pattern) in
                compound.fields.iter().filter(|(_, pattern)| !pattern.is_wildcard())
            {
                let inner = nest.slots(at).find(|(_, slot)| {
                    slot.variant == variant && slot.field == counted(field, slot.arity)
                });
                tests.extend(inner.map(|(inner, _)| test(nest, levels, inner, pattern)));
            }
        }
        Formula::All(tests)
    };
    let matches = Formula::Any(pattern.items.iter().map(alternative).collect());
    if pattern.negated { matches.negated(&|at| nest.positions[at].domain.len()) } else { matches }
}

/// Whether `test` holds of a shape, or else the first position that it would take to tell.
fn decide(test: &Formula, shape: &[(RowId, ClassId)]) -> Result<bool, RowId> {
    let (parts, decisive) = match test {
        Formula::Is(at, classes) => {
            return shape
                .iter()
                .find(|step| step.0 == *at)
                .map(|step| classes.contains(step.1))
                .ok_or(*at);
        }
        Formula::All(parts) => (parts, false),
        Formula::Any(parts) => (parts, true),
    };
    let mut answer = Ok(!decisive);
    for part in parts {
        match decide(part, shape) {
            Ok(holds) if holds == decisive => return Ok(decisive),
            other => answer = answer.and_then(|answer| other.map(|_| answer)),
        }
    }
    answer
}

/// Extends `shape` by each class of `at`, and further until it decides all `tests`.
fn split(
    nest: &Nest,
    at: RowId,
    shape: &mut Vec<(RowId, ClassId)>,
    tests: &[&Formula],
    classes: &mut IndexVec<ClassId, Class>,
) {
    for class in nest.positions[at].domain.classes.indices() {
        if classes.len() > limits::CLASSES {
            return;
        }
        shape.push((at, class));
        let open: Vec<&Formula> =
            tests.iter().copied().filter(|test| decide(test, shape).is_err()).collect();
        match open.iter().filter_map(|test| decide(test, shape).err()).min() {
            Some(undecided) => split(nest, undecided, shape, &open, classes),
            None => drop(classes.push(Class::Shape(shape.clone()))),
        }
        shape.pop();
    }
}
