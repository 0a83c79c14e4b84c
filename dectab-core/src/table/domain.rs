//! The values of one condition row, cut into classes that its cells cannot tell apart.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use std::rc::Rc;

use super::{ClassSet, Scale};
use crate::ids::{ClassId, IndexVec, RowId};
use crate::source::{Location, print};
use crate::syntax::{Field, Name, RowType, Value};

/// The classes of a row: first any intervals in rising order, then single values, then constants
/// inside intervals, then the rest. Where a constant ends a range, there are only stretches between
/// cuts, and NaN. Where a pattern tests a field, there are only shapes.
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
    /// Whether a cell writes a number so, and messages should too.
    pub is_hexadecimal: bool,
    pub nest: Option<Rc<Nest>>,
}

/// The value of a row and the fields that its patterns test, each numbered like a row of its own.
pub(crate) struct Nest {
    pub positions: IndexVec<RowId, PositionRow>,
}

pub(crate) struct PositionRow {
    /// `None` for the value as a whole.
    pub slot: Option<Slot>,
    pub ty: RowType,
    pub domain: Domain,
}

/// Which field of which variant a position is.
#[derive(PartialEq)]
pub(crate) struct Slot {
    pub parent: RowId,
    /// A class of the parent. `None` in a tuple.
    pub variant: Option<ClassId>,
    pub field: Field,
    /// The number of the variant's fields, if a pattern counts them.
    pub arity: Option<usize>,
}

/// The border just before or just after a value.
#[derive(Clone)]
pub(crate) struct Cut {
    pub point: Point,
    pub is_after: bool,
}

#[derive(Clone)]
pub(crate) enum Point {
    Literal(u128),
    Constant(Named),
}

#[derive(Clone)]
pub(crate) enum Class {
    Truth(bool),
    /// These values, but for the row's constants.
    Interval(RangeInclusive<u128>),
    Text(String),
    Bytes(Vec<u8>),
    /// The values between two cuts. `None` is the end of the type. There may be no such value.
    Between(Box<[Option<Cut>; 2]>),
    /// The values whose positions have these classes.
    Shape(Vec<(RowId, ClassId)>),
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
    /// It is a variant of a type that no row names, and is found as a `match` would find it.
    Variant,
}

impl Nest {
    /// The positions directly inside `parent`.
    pub fn slots(&self, parent: RowId) -> impl Iterator<Item = (RowId, &Slot)> {
        let slots = self
            .positions
            .iter_enumerated()
            .filter_map(|(id, position)| Some((id, position.slot.as_ref()?)));
        slots.filter(move |(_, slot)| slot.parent == parent)
    }
}

impl Point {
    pub fn text(&self, scale: Option<Scale>, is_hexadecimal: bool) -> String {
        match (self, scale) {
            (Self::Constant(named), _) => named.text(),
            (Self::Literal(ordinal), Some(scale)) => scale.text_in(*ordinal, is_hexadecimal),
            (Self::Literal(ordinal), None) => ordinal.to_string(),
        }
    }
}

impl Class {
    /// Empty unless it is a shape.
    pub fn shape(&self) -> &[(RowId, ClassId)] {
        if let Self::Shape(shape) = self { shape } else { &[] }
    }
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
        self.name.payload.is_none()
            && (self.name.is_shouted() || matches!(self.scope, Scope::Constants | Scope::Path))
    }

    /// Equal for two spellings of one variant.
    pub(super) fn key(&self) -> String {
        if self.scope == Scope::Variant { self.name.last_segment() } else { self.text() }
    }
    /// The name without the row's type before it.
    pub fn text(&self) -> String {
        match self.scope {
            Scope::Type => self.name.last_segment(),
            Scope::Constants | Scope::Path | Scope::Variant => print::expression(&self.name.path),
        }
    }
}

impl Domain {
    /// Whether its values are strings, in a row whose type has that name.
    pub fn is_text(&self, type_name: &str) -> bool {
        matches!(type_name, "str" | "String")
            || self.classes.iter().any(|class| matches!(class, Class::Text(_)))
    }

    /// Whether an integer type that has all written values is sure to have this one.
    pub fn surely_has(&self, ordinal: u128) -> bool {
        let is_small =
            |low, high| self.scale.is_some_and(|scale| scale.surely_has_some(&(low..=high)));
        let has_one_below =
            is_small(0, ordinal) || self.written.first().is_some_and(|&first| first <= ordinal);
        let has_one_above = is_small(ordinal, u128::MAX)
            || self.written.last().is_some_and(|&last| last >= ordinal);
        has_one_below && has_one_above
    }

    /// Whether literals alone tell each class, with no constant and no rest.
    pub fn is_all_intervals(&self) -> bool {
        self.intervals().count() == self.len()
    }

    pub fn has_bytes(&self) -> bool {
        self.classes.iter().any(|class| matches!(class, Class::Bytes(_)))
    }

    pub fn truth() -> Self {
        Self::of(IndexVec::from_vec(vec![Class::Truth(false), Class::Truth(true)]))
    }

    /// The classes of the row's value without its fields: a machine's states, for example.
    pub fn outer(&self) -> &Self {
        self.nest.as_ref().map_or(self, |nest| &nest.positions.raw[0].domain)
    }

    /// The classes that make up one class of [`Self::outer`].
    pub fn within_outer(&self, outer: ClassId) -> ClassSet {
        let is_within = |&class: &ClassId| {
            self.classes[class].shape().first().is_some_and(|step| step.1 == outer)
        };
        if self.nest.is_some() {
            self.classes.indices().filter(is_within).collect()
        } else {
            ClassSet::single(outer)
        }
    }

    /// The cuts of a row in which a constant ends a range, from the lowest.
    pub fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.classes.iter().map_while(|class| {
            if let Class::Between(ends) = class { ends[1].as_ref() } else { None }
        })
    }

    /// Whether a constant ends a range, of the row or of one of its fields.
    pub fn has_thresholds(&self) -> bool {
        matches!(self.classes.raw[0], Class::Between(_))
            || self
                .nest
                .iter()
                .flat_map(|nest| &nest.positions)
                .any(|position| position.domain.has_thresholds())
    }

    pub(super) fn of(classes: IndexVec<ClassId, Class>) -> Self {
        Self {
            classes,
            is_hexadecimal: false,
            nest: None,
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
            _ if self.nest.is_some() || self.has_thresholds() => None,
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
            (
                Value::Number { .. }
                | Value::Char(_)
                | Value::Text(_)
                | Value::Bytes(_)
                | Value::Name(_),
                _,
            ) => None,
        };
        class.map(|class| self.with_insides(class))
    }

    pub fn is_only_nan(&self, classes: &ClassSet) -> bool {
        self.scale.is_some_and(Scale::is_float) && classes.only() == self.rest()
    }
}
