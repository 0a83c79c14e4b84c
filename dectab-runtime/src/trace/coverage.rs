use core::fmt::{self, Display};

use super::{Choice, Column, Table, Tracer};

/// Counts how often each column fired, in every table that it is told of.
///
/// It does not allocate, and has room for `COLUMNS` columns in all. [`Coverage::new`] makes one
/// for 1,024, and `Coverage::<5000>::default()` a larger one. It prints as a report.
#[derive(Clone, Debug)]
pub struct Coverage<const COLUMNS: usize = 1024> {
    /// Each table stands at the slot of its first column.
    tables: [Option<Table>; COLUMNS],
    counts: [u64; COLUMNS],
    /// The first table that found no room.
    left_out: Option<Table>,
}

impl Coverage {
    /// A recorder that has seen nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self::EMPTY
    }
}

impl<const COLUMNS: usize> Coverage<COLUMNS> {
    const EMPTY: Self = Self { tables: [None; COLUMNS], counts: [0; COLUMNS], left_out: None };

    /// Each column of each table that was evaluated, with the number of times that it fired.
    pub fn counts(&self) -> impl Iterator<Item = (Column, u64)> + Clone {
        let of_table = |(slot, table): (usize, Table)| {
            table.columns().zip(self.counts.iter().copied().skip(slot))
        };
        self.slots().flat_map(of_table)
    }

    /// The columns that never fired. Those of a table that found no room count as missed.
    pub fn missed(&self) -> impl Iterator<Item = Column> + Clone {
        let never_fired = self.counts().filter(|&(_, count)| count == 0).map(|(column, _)| column);
        never_fired.chain(self.left_out.into_iter().flat_map(Table::columns))
    }

    /// The tables that were evaluated, in the order of their first evaluation.
    ///
    /// A table that never ran is unknown here, so a test of several tables should check this too.
    pub fn tables(&self) -> impl Iterator<Item = Table> + Clone {
        self.slots().map(|(_, table)| table).chain(self.left_out)
    }

    /// Asserts that some table was evaluated, and that every column of every such table fired.
    ///
    /// # Panics
    /// If not, with a list of the columns that were missed.
    #[track_caller]
    pub fn assert_complete(&self) {
        assert!(self.tables().next().is_some() && self.missed().next().is_none(), "{self}");
    }

    fn slots(&self) -> impl Iterator<Item = (usize, Table)> + Clone {
        let at = |slot: usize| Some((slot, (*self.tables.get(slot)?)?));
        core::iter::successors(at(0), move |&(slot, table)| at(slot + table.columns().len()))
    }

    fn first_slot(&mut self, table: Table) -> Option<usize> {
        let mut free = 0;
        for (slot, known) in self.slots() {
            if known == table {
                return Some(slot);
            }
            free = slot + known.columns().len();
        }
        *self.tables.get_mut(free..free + table.columns().len())?.first_mut()? = Some(table);
        Some(free)
    }
}

impl<const COLUMNS: usize> Default for Coverage<COLUMNS> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const COLUMNS: usize> Tracer for Coverage<COLUMNS> {
    fn record(&mut self, choice: &Choice<'_>) {
        let Some(first) = self.first_slot(choice.table()) else {
            self.left_out.get_or_insert(choice.table());
            return;
        };
        for column in choice.columns() {
            if let Some(count) = self.counts.get_mut(first + column.index) {
                *count = count.saturating_add(1);
            }
        }
    }
}

impl<const COLUMNS: usize> Display for Coverage<COLUMNS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.tables().next().is_none() {
            return writeln!(formatter, "no table was evaluated");
        }
        for (_, table) in self.slots() {
            let mut missed = self.missed().filter(|column| column.table() == table);
            let all = table.columns().len();
            writeln!(
                formatter,
                "{table}: {} of {all} columns fired",
                all - missed.clone().count()
            )?;
            missed.try_for_each(|column| writeln!(formatter, "    missed {column}"))?;
        }
        self.left_out.map_or(Ok(()), |table| {
            writeln!(
                formatter,
                "{table}: not counted, since this recorder has room for only {COLUMNS} columns"
            )
        })
    }
}
