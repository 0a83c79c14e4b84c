//! Bits, thresholds and assumptions as plain data, for code in other languages.

use std::ops::Range;

use super::{Exclusion, Reviewed};
use crate::ids::{ClassId, RowId};
use crate::syntax::Mask;
use crate::table::{Class, Cut, Formula, Point};

/// The part of an integer that a row tests.
pub struct BitsView {
    /// The expression that gives the integer.
    pub word: String,
    /// How many bits that has.
    pub width: u32,
    /// Which of them count.
    pub mask: MaskView,
}

/// Which bits of a word count.
pub enum MaskView {
    /// These.
    Known(u128),
    /// The one of this constant.
    Constant(String),
}

/// One end of a range.
pub struct EndView {
    /// A Rust literal, or the name of a constant.
    pub text: String,
    /// Whether it is a name.
    pub is_constant: bool,
    /// Whether the range holds it.
    pub is_inside: bool,
}

/// A statement about the conditions.
pub enum Logic {
    /// The row is in one of these runs of classes.
    Is(RowId, Vec<Range<usize>>),
    /// Each of these holds.
    All(Vec<Logic>),
    /// One of these holds.
    Any(Vec<Logic>),
}

impl Reviewed {
    /// `None` unless `row` tests bits of a primitive integer.
    #[must_use]
    pub fn bits(&self, row: RowId) -> Option<BitsView> {
        let bits = self.table.conditions[row].bits.as_ref()?;
        let mask = match &bits.mask {
            Mask::Constant(code) => MaskView::Constant(code.text.clone()),
            Mask::Bit(_) | Mask::Field { .. } => MaskView::Known(bits.known_mask()?),
        };
        Some(BitsView { word: bits.word.clone(), width: bits.ty.integer_bits()?, mask })
    }

    /// The ends of a class of a row in which a constant ends a range. `None` for any other class.
    #[must_use]
    pub fn stretch(&self, row: RowId, class: ClassId) -> Option<[Option<EndView>; 2]> {
        let domain = self.table.domain(row);
        let Class::Between(ends) = &domain.classes[class] else { return None };
        let end = |cut: &Cut, is_upper: bool| EndView {
            text: cut.point.text(domain.scale, false),
            is_constant: matches!(cut.point, Point::Constant(_)),
            is_inside: cut.is_after == is_upper,
        };
        Some([0, 1].map(|side| ends[side].as_ref().map(|cut| end(cut, side == 1))))
    }

    /// Whether a pattern tests a field of the value of `row`.
    #[must_use]
    pub fn is_nested(&self, row: RowId) -> bool {
        self.table.domain(row).nest.is_some()
    }

    /// A cell whose binding its column uses, and the row of that cell.
    #[must_use]
    pub fn binding_cell(&self) -> Option<(String, RowId)> {
        let column = self.columns().find(|&column| !self.table.bound_values(column).is_empty())?;
        let row = self.table.columns[column].binders.first()?.row;
        Some((self.table.conditions[row].cell(column).text(), row))
    }

    /// The assumptions about the conditions, in the order in which they are tested.
    #[must_use]
    pub fn assumptions(&self) -> Vec<(Exclusion, Logic)> {
        self.table.assumptions.iter().map(|own| (Exclusion::of(own), logic(&own.holds))).collect()
    }

    /// What rustc asserts of the table's constants, in words.
    #[must_use]
    pub fn facts_of_constants(&self) -> Vec<String> {
        let rows = self.table.conditions.indices();
        let facts =
            rows.flat_map(|row| self.order_of_constants(row).into_iter().chain(self.masks(row)));
        facts
            .chain(self.table.axioms.iter().map(|axiom| format!("`{}`", axiom.code.text)))
            .collect()
    }
}

fn logic(formula: &Formula) -> Logic {
    match formula {
        Formula::Is(row, classes) => Logic::Is(*row, classes.runs().to_vec()),
        Formula::All(parts) => Logic::All(parts.iter().map(logic).collect()),
        Formula::Any(parts) => Logic::Any(parts.iter().map(logic).collect()),
    }
}
