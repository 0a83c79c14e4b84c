//! What only rustc can decide.
//!
//! The cells `Left` and `Right` cover a `Side` only if it has no third variant. The macro cannot
//! see that, so it defers it: "the class of the unnamed variants is empty".

use std::collections::{BTreeMap, HashMap};

use proc_macro2::TokenStream;

use crate::ids::{ClassId, ColumnId, RowId, StateId};
use crate::location::Location;
use crate::table::{Cube, Place, Site, Table, Target};

#[derive(Default)]
pub(crate) struct Deferred {
    /// In each of these sets, at least one class must be empty.
    pub empty: BTreeMap<Vec<Doubt>, Need>,
    /// What only a class in doubt can reach.
    pub reachable: Vec<Reachable>,
    /// What only a range that ends in a constant can reach.
    pub inhabited: Vec<Inhabited>,
    /// The places that each piece of code must leave alone.
    pub holds: HashMap<Site, Vec<Hold>>,
    /// A machine's transient states, each before those that it leads to.
    pub transient_order: Vec<StateId>,
    /// The most evaluations that one call of a machine can take.
    pub most_evaluations: usize,
}

/// A class of which only rustc knows whether it has any value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Doubt {
    pub row: RowId,
    pub class: ClassId,
}

/// What would be wrong if all classes of a set had values.
#[derive(Clone, Copy)]
pub(crate) enum Need {
    NoGap,
    NoOverlap,
    Property(Location),
}

pub(crate) struct Reachable {
    pub what: Waiting,
    /// In at least one of these sets, every class must have a value.
    pub if_inhabited: Vec<Vec<Doubt>>,
}

pub(crate) struct Inhabited {
    pub what: Waiting,
    /// At least one of these must hold a case of real values.
    pub chances: Vec<Cube>,
}

#[derive(Clone, Copy)]
pub(crate) enum Waiting {
    Column(ColumnId),
    /// A machine's column, in one of several states.
    Transition(ColumnId),
    /// The assumptions together, by the last of them.
    Assumption(Location),
    /// The right side of a property.
    Premise(Location),
}

/// A place that is borrowed while a piece of code runs, so that rustc refuses any change to it.
pub(crate) struct Hold {
    pub place: TokenStream,
    /// The same place, if it is one that the table assigns.
    pub target: Option<Place>,
    /// The property or machine that relies on it.
    pub reason: Location,
}

impl Deferred {
    /// Whether the table compiles only if `row` has no value but those that it names.
    pub fn is_closed(&self, table: &Table, row: RowId) -> bool {
        let need = |class| self.empty.get([Doubt { row, class }].as_slice());
        matches!(table.domain(row).rest().and_then(need), Some(Need::NoGap | Need::NoOverlap))
    }

    /// How many classes of `row` can occur.
    pub fn classes(&self, table: &Table, row: RowId) -> usize {
        table.domain(row).len() - usize::from(self.is_closed(table, row))
    }

    pub(super) fn need_empty(&mut self, sets: impl IntoIterator<Item = Vec<Doubt>>, need: Need) {
        for set in sets {
            self.empty.entry(set).or_insert(need);
        }
    }

    /// The sets of `empty` that do not follow from a smaller one.
    pub fn least_empty(&self) -> impl Iterator<Item = (&[Doubt], Need)> {
        let is_implied = move |set: &[Doubt]| {
            set.len() > 1
                && set.iter().any(|doubt| self.empty.contains_key(std::slice::from_ref(doubt)))
        };
        self.empty
            .iter()
            .map(|(set, need)| (&set[..], *need))
            .filter(move |(set, _)| !is_implied(set))
    }

    /// Holds `target`, and the indices that say which place it is.
    pub(super) fn hold_target(&mut self, site: Site, target: &Target, reason: Location) {
        self.add_hold(
            site,
            Hold { place: target.code.stream(), target: target.place.clone(), reason },
        );
        for index in target.lookup.accesses.iter().filter(|index| !index.place.is_global()) {
            self.hold(site, index.place.holder(), reason);
        }
    }

    pub(super) fn hold(&mut self, site: Site, place: TokenStream, reason: Location) {
        self.add_hold(site, Hold { place, target: None, reason });
    }

    fn add_hold(&mut self, site: Site, new: Hold) {
        let holds = self.holds.entry(site).or_default();
        let text = new.place.to_string();
        if holds.iter().all(|hold| hold.place.to_string() != text) {
            holds.push(new);
        }
    }

    /// As the guards of a `match` cannot, the later conditions cannot change what a column will bind.
    pub(super) fn hold_bound_places(&mut self, table: &Table) {
        for (row, condition) in table.conditions.iter_enumerated().filter(|(_, row)| row.is_place())
        {
            let mut binders = table.columns.iter().flat_map(|column| &column.binders);
            let Some(binder) = binders.find(|binder| binder.row == row) else { continue };
            for piece in
                table.prelude().skip(row.index() + 1).filter(|piece| !piece.effects.is_pure())
            {
                for input in
                    condition.effects.accesses.iter().filter(|input| !input.place.is_global())
                {
                    self.hold(piece.site, input.place.holder(), binder.pattern.location);
                }
            }
        }
    }
}
