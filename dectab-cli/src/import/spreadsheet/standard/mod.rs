//! Reads tables in the layouts of the DMN standard. Each becomes a `Decision`, as those of a model do.
//!
//! ```text
//! Fee                          a title
//! U   Age       Tier ‖ Fee     the hit policy and the headings
//!     [0..120]       ‖         allowed values
//! 1   < 18      Gold ‖ 5       a rule
//! ```
//!
//! [`listed`] finds tables with rules in rows or columns, and [`cross`] finds cross tables. Both
//! give a [`Layout`], whose fields [`feel`] then spells.

mod cross;
mod feel;
mod layout;
mod listed;
mod part;
mod policy;

use std::collections::HashSet;

pub use feel::needs_feel;
use layout::Layout;
use part::Part;
pub use policy::{refuse_lone_policy, stated_policy};

use super::grid::{Address, Field, Grid};
use super::notation::Notation;
use super::strip::Strip;
use crate::diagnostics;
use crate::import::decision::{self, Text};
use crate::import::hints::Hints;
use crate::import::imported::{Imported, Tables};

/// A table that was found in a grid.
struct Found<'a> {
    /// All that belongs to it.
    fields: Vec<&'a Field>,
    title: Option<&'a Field>,
    layout: Result<Layout, String>,
}

/// The tables of `grid` that are in such a layout. A glossary lists the `variables`.
pub fn read(grid: &Grid, hints: &Hints, notation: Notation, variables: &[String]) -> Tables {
    let mut tables = Vec::new();
    let mut used: HashSet<Address> = HashSet::new();
    for (down, record) in grid.records.iter().enumerate() {
        for (across, corner) in record.iter().enumerate() {
            if corner.is_empty() || used.contains(&corner.address) {
                continue;
            }
            let place = Place { grid, down, across };
            let Some(found) = listed::find(place, hints).or_else(|| cross::find(place)) else {
                continue;
            };
            used.extend(
                found
                    .fields
                    .iter()
                    .chain(&found.title)
                    .flat_map(|field| [field.address, field.origin]),
            );
            let title = found.title.map(|field| field.text.clone()).unwrap_or_default();
            let table = found.layout.and_then(|mut layout| {
                layout.settle(hints, notation)?;
                layout.title.clone_from(&title);
                decision::convert(&layout.into_decision(notation, variables)?)
            });
            let is_named = |error: &str| title.is_empty() || error.contains(&format!("`{title}`"));
            tables.push(table.map_err(|error| {
                if is_named(&error) { error } else { format!("table `{title}`: {error}") }
            }));
        }
    }
    if !tables.is_empty() {
        tables.extend(name_the_rest(grid, &used).err().map(Err));
    }
    tables
}

/// Names what is in no table. If it may be a table or a rule, that is an error.
fn name_the_rest(grid: &Grid, used: &HashSet<Address>) -> Result<(), String> {
    let rest: Vec<&Field> =
        grid.fields().filter(|field| field.is_own() && !used.contains(&field.address)).collect();
    let Some(first) = rest.first() else { return Ok(()) };
    let addresses: Vec<String> =
        rest.iter().take(12).map(|field| field.address.to_string()).collect();
    let more = if rest.len() > addresses.len() { " and more" } else { "" };
    let message = format!(
        "what stands in {}{more} is in no table with a hit policy and numbered rules, and is left out: `{}`",
        addresses.join(", "),
        first.text
    );
    if rest.chunk_by(|one, other| one.address.down == other.address.down).any(|line| line.len() > 1)
    {
        return Err(message);
    }
    diagnostics::warn(&grid.error(message));
    Ok(())
}

/// A table in a plain layout, whose first `count` strips are inputs.
pub fn read_plain(
    strips: Vec<Strip>,
    count: usize,
    policy: Option<Text>,
    description: Vec<String>,
    notation: Notation,
) -> Result<Imported, String> {
    let mut inputs: Vec<Part> = strips.into_iter().map(Part::from).collect();
    let outputs = inputs.split_off(count);
    let policy = policy.unwrap_or(Text { feel: "FIRST".to_owned(), place: String::new() });
    let layout = Layout { description, policy, inputs, outputs, ..Layout::default() };
    decision::convert(&layout.into_decision(notation, &[])?)
}

/// A place in a grid, which differs from an address once hidden lines are left out.
#[derive(Clone, Copy)]
struct Place<'a> {
    grid: &'a Grid,
    down: usize,
    across: usize,
}

impl<'a> Place<'a> {
    /// The field that is so far from here.
    fn get(self, down: isize, across: isize) -> Option<&'a Field> {
        let record = self.grid.records.raw.get(self.down.checked_add_signed(down)?)?;
        record.raw.get(self.across.checked_add_signed(across)?)
    }

    fn filled(self, down: isize, across: isize) -> Option<&'a Field> {
        self.get(down, across).filter(|field| !field.is_empty())
    }

    /// The one text in the record `down`, or in the one above if that is empty, within `width`.
    fn title(self, down: isize, width: isize) -> Option<&'a Field> {
        let texts = |down| (0..width).filter_map(move |across| self.filled(down, across));
        let down = if texts(down).next().is_some() { down } else { down - 1 };
        let first = texts(down).next()?;
        texts(down).all(|field| field.origin == first.origin).then_some(first)
    }
}
