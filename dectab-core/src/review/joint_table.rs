//! Writes the columns of two tables side by side in one, so that they share their classes.

use super::position::{self, PositionRef};
use super::{Reviewed, Sheet, SheetRow};
use crate::ids::RowId;
use crate::load::Loaded;
use crate::source::File;
use crate::source::sections::Section;
use crate::syntax::{Cell, Options};
use crate::table::{Assumption, Condition, Cube, Domain, Table};

/// The joint table, which assumes nothing of its cases, and what each side assumes of them.
pub(super) fn build(sides: [&Reviewed; 2]) -> Result<(Table, [Vec<Assumption>; 2]), String> {
    let mut sheet = Sheet::default();
    for condition in &sides[0].table.conditions {
        sheet.conditions.push(joint_row(sides, condition)?);
    }
    for condition in sides[1].table.conditions.iter().filter(|own| row_of(sides[0], own).is_none())
    {
        sheet.conditions.push(joint_row(sides, condition)?);
    }
    for side in sides {
        let axioms = side.table.axioms.iter().map(|axiom| axiom.code.text.clone());
        let assumptions =
            side.table.assumptions.iter().map(|own| respelt(&own.text, side, sides[0]));
        sheet.directives.extend(axioms.chain(assumptions).map(|text| format!("@assume {text}")));
    }
    let file = File::from_bytes(sheet.to_text().as_bytes(), "")
        .map_err(|_| "together, these tables are too large to compare")?;
    let Loaded { table, findings, .. } =
        Loaded::section(&file, &Section::whole(&file), Options::default());
    let [olds, news] = sides.map(|side| side.table.assumptions.len());
    let mut table =
        table.filter(|table| table.assumptions.len() == olds + news).ok_or_else(|| {
            let cause = findings.first().map(|finding| finding.message().headline);
            let cause = cause
                .unwrap_or("an `@assume` of one speaks of a condition of the other".to_owned());
            format!("these tables cannot be compared side by side: {cause}")
        })?;
    for condition in table.conditions.iter_mut().filter(|condition| condition.domain.is_truth()) {
        condition.ty = None;
    }
    let mut old = std::mem::take(&mut table.assumptions);
    let new = old.split_off(olds);
    Ok((table, [old, new]))
}

/// The row of `side` that tests what `condition` does. `[12..15]` and `[12..=14]` are one field.
fn row_of(side: &Reviewed, condition: &Condition) -> Option<RowId> {
    fn part(condition: &Condition) -> Option<(&str, u128, bool)> {
        let bits = condition.bits.as_ref()?;
        Some((&bits.word, bits.known_mask()?, bits.values().is_some()))
    }
    side.table.conditions.position(|own| {
        own.stub.text == condition.stub.text || part(own).is_some() && part(own) == part(condition)
    })
}

fn joint_row(sides: [&Reviewed; 2], condition: &Condition) -> Result<SheetRow, String> {
    let stub = |condition: &Condition| match condition.bits {
        None if condition.domain.is_truth() => format!("{}: bool", condition.stub.text),
        _ => condition.text(),
    };
    let mut cells = Vec::new();
    for side in sides {
        let Some(own) = row_of(side, condition).map(|row| &side.table.conditions[row]) else {
            cells.extend(side.columns().map(|_| "-".to_owned()));
            continue;
        };
        let is_alike = match (&own.bits, &condition.bits) {
            (Some(ours), Some(theirs)) => ours.ty.text == theirs.ty.text,
            _ => stub(own) == stub(condition),
        };
        if !is_alike {
            return Err(format!(
                "the condition `{}` has become `{}`, so its cases cannot be compared",
                condition.text(),
                own.text()
            ));
        }
        cells.extend(own.cells.iter().map(Cell::text));
    }
    Ok(SheetRow { cells, stub: stub(condition) })
}

/// An assumption of `side`, with the names that `old` has for the same bits.
fn respelt(text: &str, side: &Reviewed, old: &Reviewed) -> String {
    let is_in_name = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
    let mut text = text.to_owned();
    for condition in side.table.conditions.iter().filter(|own| own.bits.is_some()) {
        let Some(row) = row_of(old, condition) else { continue };
        let own = &condition.stub.text;
        for (at, _) in text.clone().rmatch_indices(own.as_str()) {
            if !text[..at].ends_with(is_in_name) && !text[at + own.len()..].starts_with(is_in_name)
            {
                text.replace_range(at..at + own.len(), &old.table.conditions[row].stub.text);
            }
        }
    }
    text
}

/// The cases of the joint table that can occur: none with a variant that either side rules out.
pub(super) fn universe(table: &Table, sides: [&Reviewed; 2]) -> Cube {
    let row = |(row, condition): (RowId, &Condition)| {
        let domain = &condition.domain;
        let empty = |(at, joint): (RowId, &Domain)| {
            let rest = joint.doubtful_rest()?;
            let path = position::path(domain.nest.as_deref(), at);
            let mut own = sides
                .into_iter()
                .filter_map(|side| Some(side.positions(row_of(side, condition)?)))
                .flatten();
            own.any(|own| own.path() == path && closes(own, joint)).then_some((at, rest))
        };
        let empty: Vec<_> = position::domains(domain).into_iter().filter_map(empty).collect();
        Some((row, position::without(domain, &empty)?))
    };
    table.conditions.iter_enumerated().filter_map(row).collect()
}

/// A state that only an option names is among the rest of `joint`, though its own row has none.
fn closes(own: PositionRef, joint: &Domain) -> bool {
    let domain = own.domain();
    let is_joint = |name: String| joint.named().any(|(_, named)| named.name.last_segment() == name);
    (own.is_closed() || domain.rest().is_none() && !domain.has_thresholds())
        && domain.named().all(|(_, named)| is_joint(named.name.last_segment()))
}
