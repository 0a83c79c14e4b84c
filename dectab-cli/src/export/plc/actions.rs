//! The rows below the line and the hooks, as a block's outputs and its statements.

use std::collections::BTreeMap;
use std::fmt::Write;

use dectab_core::ids::{ClassId, ColumnId, IndexVec};
use dectab_core::review::{ActionView, CellView, Graph};

use super::Block;
use super::names::{elementary, limit, literal};
use crate::Fallible;

/// A cell that a PLC can assign.
enum Constant<'a> {
    Literal(String),
    /// One of the user's constants, which becomes an input.
    Named(&'a str),
    Variant(&'a str),
}

impl<'a> Constant<'a> {
    /// `ty` is the PLC's type for the row, unless that is an enum.
    fn of(cell: &'a CellView, ty: Option<&str>) -> Option<Self> {
        match (cell, ty) {
            (CellView::Literal(text), Some(ty)) => literal(text, ty).map(Self::Literal),
            (CellView::Name(name), Some(ty)) => {
                // A name in lower case is a variable, which an action may change.
                let is_constant = name.rsplit("::").next()?.starts_with(char::is_uppercase);
                is_constant.then(|| limit(name, ty).map_or(Self::Named(name), Self::Literal))
            }
            (CellView::Name(name), None) => Some(Self::Variant(name)),
            (CellView::Literal(_) | CellView::Run | CellView::Computed, _) => None,
        }
    }
}

fn cells(row: &ActionView) -> impl Iterator<Item = (ColumnId, &CellView)> {
    row.cells.iter_enumerated().filter_map(|(column, cell)| Some((column, cell.as_ref()?)))
}

fn assigns(row: &ActionView, place: &str) -> bool {
    !row.is_result && row.output.as_ref().is_some_and(|(own, _)| own == place)
}

impl Block<'_> {
    pub(super) fn actions(&mut self, rows: &[ActionView]) -> Fallible<()> {
        let hits_all = self.table.reviewed.hits_all();
        for (index, row) in rows.iter().enumerate() {
            let Some((place, rust_type)) = &row.output else {
                let name = self.event(&row.stub);
                cells(row).for_each(|(column, _)| self.assign(column, &name, "TRUE"));
                continue;
            };
            // All rows of a place make one output, or else the last store could not be told.
            let group: Vec<&ActionView> = if row.is_result {
                vec![row]
            } else {
                rows.iter().filter(|other| assigns(other, place)).collect()
            };
            let is_first = row.is_result || !rows[..index].iter().any(|it| assigns(it, place));
            let ty = elementary(rust_type)?;
            let is_constant =
                |row: &&ActionView| cells(row).all(|(_, cell)| Constant::of(cell, ty).is_some());
            // What a PLC cannot compute, or hold several of, it is told to do.
            if group.iter().all(is_constant) && !(row.is_result && hits_all) {
                let first_type = group[0].output.as_ref().map_or(rust_type, |(_, ty)| ty);
                self.values(row, place, first_type, ty);
            } else if row.is_result || !hits_all {
                self.event_for_each_value(row, place);
            } else if is_first {
                self.event_for_each_cell(&group, place);
            }
        }
        Ok(())
    }

    fn assign(&mut self, column: ColumnId, name: &str, value: &str) {
        self.columns[column].1.push(format!("{name} := {value};"));
    }

    fn values(&mut self, row: &ActionView, place: &str, rust_type: &str, ty: Option<&str>) {
        let mut result = None;
        for (column, cell) in cells(row) {
            let own = ty.unwrap_or_default().to_owned();
            let (own, value) = match Constant::of(cell, ty) {
                Some(Constant::Literal(value)) => (own, value),
                Some(Constant::Named(name)) => {
                    let value = self.shared_input(name, &own, &format!("the constant {name}"));
                    (own, value)
                }
                Some(Constant::Variant(name)) => self.shared.value(rust_type, name),
                None => continue,
            };
            let name = if row.is_result {
                result.get_or_insert_with(|| self.output(place, &own, &row.stub)).clone()
            } else {
                self.place(place, &own, &row.stub)
            };
            self.assign(column, &name, &value);
        }
    }

    /// The one output of a place, however many rows assign it.
    fn place(&mut self, place: &str, ty: &str, remark: &str) -> String {
        if let Some(name) = self.places.get(place) {
            return name.clone();
        }
        let name = self.output(place, ty, remark);
        // Where the cell is `-`, the place stays as it is, which an input may tell.
        if let Some(input) = self.conditions.get(place) {
            let _ = writeln!(self.resets, "{name} := {input};");
        }
        self.places.insert(place.to_owned(), name.clone());
        name
    }

    fn event_for_each_value(&mut self, row: &ActionView, place: &str) {
        let mut events: BTreeMap<&String, String> = BTreeMap::new();
        for (column, _) in cells(row) {
            let text = &row.texts[column];
            let name =
                events.entry(text).or_insert_with(|| self.event(&format!("{place} = {text}")));
            self.assign(column, name, "TRUE");
        }
        self.results.extend(events.into_values().filter(|_| row.is_result));
    }

    /// Where several columns may store, the events are declared in the order of those stores.
    fn event_for_each_cell(&mut self, rows: &[&ActionView], place: &str) {
        for column in self.columns.indices() {
            for row in rows.iter().filter(|row| row.cells[column].is_some()) {
                let name = self.event(&format!("{place} = {}", row.texts[column]));
                self.assign(column, &name, "TRUE");
            }
        }
    }

    pub(super) fn hooks(
        &mut self,
        graph: &Graph,
        state_tests: &IndexVec<ClassId, String>,
    ) -> Fallible<()> {
        let mut events: BTreeMap<&String, String> = BTreeMap::new();
        for transition in &graph.transitions {
            if transition.is_cut_short {
                let state = &graph.states[transition.from].name;
                return Err(format!(
                    "an `@exit` of `{state}` leaves the table, which a PLC's outputs cannot tell"
                ));
            }
            for code in &transition.hooks {
                let name = events.entry(code).or_insert_with(|| self.event(code));
                let statement =
                    format!("{name} := {name} OR {};", state_tests[transition.from.class()]);
                self.columns[transition.column].1.push(statement);
            }
        }
        Ok(())
    }
}
