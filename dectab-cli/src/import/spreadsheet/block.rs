//! A grid may hold several tables. A *block* is the records of one, and becomes one sheet.
//!
//! ```text
//! DecTabBegin Door      the first block
//! open,y,n
//! DecTabBegin Lamp      the second
//! lit,y,n
//! ```

use dectab_core::review::{Sheet, SheetRow};

use super::dialect::{self, Dialect};
use super::grid::{Grid, Record, filled, only_field, refuse_flawed};
use super::labels::{self, Half};
use super::notation::Notation;
use super::outline::Outline;
use super::{bounds, frame, halves, orientation, rows, settle, standard, strays};
use crate::diagnostics;
use crate::import::hints::Hints;
use crate::import::imported::Imported;

pub fn split(grid: &Grid) -> Vec<&[Record]> {
    let begins = |record: &Record| {
        only_field(record).is_some_and(|field| labels::table_name(&field.text).is_some())
    };
    let is_preface = |block: &[Record]| {
        !begins(&block[0]) && block.iter().all(|record| filled(record).count() < 2)
    };
    let mut blocks: Vec<_> =
        grid.records.as_raw_slice().chunk_by(|_, next| !begins(next)).collect();
    if blocks.len() > 1 && is_preface(blocks[0]) {
        blocks.remove(0);
    }
    blocks
}

pub fn read(block: &[Record], hints: &Hints, notation: Notation) -> Result<Imported, String> {
    let dialect = Dialect { notation, is_exact: dialect::is_exported(block) };
    let mut sheet = Sheet::default();
    let policy_at = block.iter().position(|record| standard::stated_policy(record).is_some());
    let mut records = block.to_vec();
    let policy = policy_at.filter(|_| !dialect.is_exact).map(|at| records.remove(at));
    let policy = policy.as_ref().and_then(standard::stated_policy);
    let body = frame::take_off(&records, &mut sheet);
    refuse_second_table(&body)?;

    let mut outline = orientation::best_outline(&body, hints.stubs)?;
    outline.strips.retain(|strip| !strip.fields.is_empty());
    refuse_flawed(outline.strips.iter().flat_map(|strip| &strip.fields))?;
    settle::texts(&mut outline.strips, hints);
    let count = halves::count(&outline, hints.conditions)?;

    if !dialect.is_exact {
        if hints.stubs.is_none() {
            standard::refuse_lone_policy(&outline.strips[0])?;
        }
        strays::refuse(&outline.strips.iter().collect::<Vec<_>>(), count)?;
        for (index, strip) in outline.strips[..count].iter_mut().enumerate() {
            settle::empties(strip, index, hints)?;
        }
        let mut conditions: Vec<_> = outline.strips[..count].iter_mut().collect();
        bounds::settle_shared_ends(&mut conditions, hints.shared_end, notation)?;
        if policy.is_some() || outline.strips.iter().any(standard::needs_feel) {
            let description = [sheet.description, sheet.comments, outline.remarks].concat();
            return standard::read_plain(outline.strips, count, policy, description, notation);
        }
        settle::wildcards(&mut outline.strips[..count], sheet.options.is_empty());
    }
    let (conditions, actions) = outline.strips.split_at(count);
    sheet.conditions = rows::of_half(conditions, Half::Conditions, dialect)?;
    sheet.actions = rows::of_half(actions, Half::Actions, dialect)?;
    sheet.names = rows::of_names(&outline, dialect);
    if !dialect.is_exact {
        tell_halves(&sheet, &outline);
    }
    sheet.comments.extend(outline.remarks);
    Ok(sheet.into())
}

fn refuse_second_table(body: &[Record]) -> Result<(), String> {
    let mut headings = body
        .iter()
        .filter_map(only_field)
        .filter(|field| labels::heading(&field.text) == Some(Half::Actions));
    match headings.nth(1) {
        Some(second) => Err(second.error("this is a second heading for actions; give each table a sheet of its own, or a first row `DecTabBegin Name`")),
        None => Ok(()),
    }
}

fn tell_halves(sheet: &Sheet, outline: &Outline) {
    let stubs = |rows: &[SheetRow]| {
        rows.iter().map(|row| format!("`{}`", row.stub)).collect::<Vec<_>>().join(", ")
    };
    let mut parts = vec![format!(
        "read the conditions {}, and the actions {}",
        stubs(&sheet.conditions),
        stubs(&sheet.actions)
    )];
    if !outline.corner.is_empty() {
        parts.push(format!("`{}` names the rules", outline.corner));
    }
    parts.extend(outline.remarks_under.iter().map(|name| format!("`{name}` holds remarks")));
    diagnostics::note(&parts.join("; "));
}
