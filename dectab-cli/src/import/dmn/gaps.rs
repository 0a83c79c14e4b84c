//! A table must cover every case, and a model need not. This adds the columns that the model
//! implies.
//!
//! Default outputs become `default` columns. Without them, `< 18` and `>= 18` leave only NaN, which
//! gets an `invalid` column that panics. A gap in the model itself stays a gap.

use dectab_core::review::{Sheet, SheetRow};

use super::element::TableElement;
use super::inputs::Outside;
use super::policy::HitOption;

pub fn close(
    table: &TableElement,
    hit: HitOption,
    defaults: Vec<String>,
    outside: &[Outside],
    sheet: &mut Sheet,
) -> Result<(), String> {
    let (mut missing, is_closed) = sheet.missing_columns(!hit.lets_earlier_win());
    if missing.is_empty() {
        return Ok(());
    }
    let filler = if defaults.is_empty() {
        if hit.runs_every_hit() || model_has_gap(sheet, outside) {
            return Ok(());
        }
        Filler { name: "invalid", actions: add_panic(sheet) }
    } else if defaults.len() < sheet.actions.len() {
        return Err(table
            .error("an output with no default is FEEL's `null`, which a table's cell cannot say"));
    } else {
        Filler { name: "default", actions: defaults }
    };
    if !is_closed {
        if hit.runs_every_hit() {
            return Err(table.error("the default outputs would take too many columns"));
        }
        // Under the first hit, one last column takes all the rest.
        sheet.options = HitOption::First.written();
    }
    if hit.lets_earlier_win() || !is_closed {
        missing = vec![dashes(sheet.conditions.len())];
    }
    filler.add_columns(&missing, sheet);
    Ok(())
}

/// What the added columns are called, and what they do.
struct Filler {
    name: &'static str,
    /// A cell for each action.
    actions: Vec<String>,
}

impl Filler {
    /// Each of the `missing` columns has a cell for each condition.
    fn add_columns(&self, missing: &[Vec<String>], sheet: &mut Sheet) {
        for (number, conditions) in (1..).zip(missing) {
            let name = match missing {
                [_] => self.name.to_owned(),
                _ => format!("{}_{number}", self.name),
            };
            let cells = [&name].into_iter().chain(conditions).chain(&self.actions);
            for (row, cell) in sheet.rows_mut().zip(cells) {
                row.cells.push(cell.clone());
            }
        }
    }
}

/// Whether a case is missing even with a column for all that is `outside` the model.
fn model_has_gap(sheet: &Sheet, outside: &[Outside]) -> bool {
    let mut conditions = sheet.conditions.clone();
    for (own, Outside(cell)) in outside.iter().enumerate() {
        let Some(cell) = cell else { continue };
        for (at, row) in conditions.iter_mut().enumerate() {
            row.cells.push(if at == own { cell } else { "-" }.to_owned());
        }
    }
    let (missing, _) = Sheet { conditions, ..Sheet::default() }.missing_columns(false);
    !missing.is_empty()
}

/// Adds an action that panics, and returns the action cells of a column that runs only that.
fn add_panic(sheet: &mut Sheet) -> Vec<String> {
    let mut cells = dashes(sheet.actions.len());
    cells.push("x".to_owned());
    let stub = "panic!(\"an input is outside the values that the model allows\")".to_owned();
    sheet.actions.push(SheetRow { cells: dashes(sheet.width()), stub });
    cells
}

fn dashes(count: usize) -> Vec<String> {
    vec!["-".to_owned(); count]
}
