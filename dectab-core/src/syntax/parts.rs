//! Joins the parts that `@continue` separates into one table.
//!
//! ```text
//! y | a                    y - | a
//! y | b     and  n | b  is y n | b
//!                y | c     - y | c
//! ```

use std::collections::HashMap;

use super::draft::{Part, PartRow};
use super::{Cell, Form, Row, Stub};
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;
use crate::location::Location;

/// The rows of one part, as they are written.
pub(super) struct PartRows {
    pub width: usize,
    pub divider: Location,
    /// The `@rule` row, the conditions and the actions.
    pub bands: [Vec<Row>; 3],
}

/// What makes rows of different parts one row. The label and the number count only for a stub
/// that some part has twice.
type Identity = (String, Option<String>, usize);

pub(super) fn join(mut parts: Vec<PartRows>) -> Result<([Vec<Row>; 3], Vec<Part>), Finding> {
    let mut placed: Vec<Part> = Vec::new();
    for part in &parts {
        let start = placed.last().map_or(0, |last| last.columns.end);
        let columns = start..start + part.width;
        if columns.end > limits::COLUMNS {
            let width = parts.iter().map(|part| part.width).sum();
            return Err(Finding::new(part.divider, Limit::Columns(width)));
        }
        placed.push(Part { columns, divider: part.divider, rows: Vec::new() });
    }
    let mut bands = [Vec::new(), Vec::new(), Vec::new()];
    let mut rows_above = 0;
    for (index, band) in bands.iter_mut().enumerate() {
        let lists = parts.iter_mut().map(|part| std::mem::take(&mut part.bands[index])).collect();
        *band = join_band(lists, &mut placed, rows_above)?;
        rows_above += band.len();
    }
    Ok((bands, placed))
}

fn join_band(
    mut lists: Vec<Vec<Row>>,
    parts: &mut [Part],
    rows_above: usize,
) -> Result<Vec<Row>, Finding> {
    if let ([rows], [part]) = (&mut lists[..], &mut *parts) {
        part.rows
            .extend((rows_above..).zip(&*rows).map(|(position, row)| PartRow::new(position, row)));
        return Ok(std::mem::take(rows));
    }
    share_labels(&mut lists);
    let numbers = number_rows(&lists)?;
    let positions = positions(&numbers).map_err(|(part, index)| {
        let [upper, lower] = [index - 1, index].map(|index| lists[part][index].stub.text());
        Finding::new(lists[part][index].location, Mistake::RowOrder { upper, lower })
    })?;
    let width = parts.last().map_or(0, |last| last.columns.end);
    if positions.len() * width > limits::CELLS {
        return Err(Finding::new(parts[0].divider, Limit::Cells));
    }

    let mut joined: Vec<Option<Row>> = positions.iter().map(|_| None).collect();
    let mut cells: Vec<Vec<Cell>> = positions.iter().map(|_| Vec::new()).collect();
    for ((rows, numbers), part) in lists.into_iter().zip(numbers).zip(parts) {
        for (row, number) in rows.into_iter().zip(numbers) {
            let position = positions[number];
            part.rows.push(PartRow::new(rows_above + position, &row));
            cells[position].extend(row.cells.iter().cloned());
            joined[position] = Some(match joined[position].take() {
                Some(first) => agreed(first, row)?,
                None => row,
            });
        }
        for row in &mut cells {
            row.resize(part.columns.end, Cell { form: Form::Dash, location: part.divider });
        }
    }
    let rows = joined.into_iter().flatten().zip(cells);
    Ok(rows.map(|(row, cells)| Row { cells: cells.into(), ..row }).collect())
}

/// The first of two writings of a row, with the label of either.
fn agreed(first: Row, later: Row) -> Result<Row, Finding> {
    let is_relabelled =
        first.label.is_some() && later.label.is_some() && first.label != later.label;
    if is_relabelled || first.stub.text() != later.stub.text() {
        return Err(Finding::new(later.location, Mistake::RowDiffers(first.text())));
    }
    Ok(Row { label: first.label.or(later.label), ..first })
}

/// What rows of different parts must share to be one row.
pub(crate) fn subject(row: &Row) -> String {
    match &row.stub {
        Stub::Plain(code) | Stub::Typed(code, _) | Stub::Bits(code, _) => code.text.clone(),
        Stub::Names | Stub::Result(_) => row.stub.text(),
    }
}

/// Where parts have a stub equally often, and only one labels those rows, the others mean the same.
fn share_labels(lists: &mut [Vec<Row>]) {
    let labels_by_subject = |rows: &[Row]| {
        let mut labels: HashMap<String, Vec<Option<String>>> = HashMap::new();
        for row in rows {
            labels.entry(subject(row)).or_default().push(row.label.clone());
        }
        labels
    };
    let mut known: HashMap<String, Vec<Option<String>>> = HashMap::new();
    for (subject, labels) in lists.iter().flat_map(|rows| labels_by_subject(rows)) {
        let most = known.entry(subject).or_default();
        if labels.len() > most.len().max(1) && labels.iter().any(Option::is_some) {
            *most = labels;
        }
    }
    for rows in lists {
        for (own, labels) in labels_by_subject(rows) {
            if labels.len() == known[&own].len() && labels.iter().all(Option::is_none) {
                let copies = rows.iter_mut().filter(|row| subject(row) == own);
                copies.zip(&known[&own]).for_each(|(row, label)| row.label.clone_from(label));
            }
        }
    }
}

/// Gives each row of each part a number, in the order of first appearance.
fn number_rows(lists: &[Vec<Row>]) -> Result<Vec<Vec<usize>>, Finding> {
    let mut is_repeated: HashMap<String, bool> = HashMap::new();
    for rows in lists {
        let mut seen = std::collections::HashSet::new();
        for subject in rows.iter().map(subject) {
            *is_repeated.entry(subject.clone()).or_default() |= !seen.insert(subject.clone());
        }
    }
    let mut numbers: HashMap<Identity, usize> = HashMap::new();
    let mut numbered = Vec::new();
    for rows in lists {
        let known = numbers.len();
        let mut copies: HashMap<Identity, usize> = HashMap::new();
        let mut own = Vec::new();
        let first = |row: &Row| {
            let subject = subject(row);
            let label = row.label.clone().filter(|_| is_repeated[&subject]);
            (subject, label, 0)
        };
        for row in rows {
            let (subject, label, _) = first(row);
            let copy = copies.entry(first(row)).or_default();
            let next = numbers.len();
            own.push(*numbers.entry((subject, label, *copy)).or_insert(next));
            *copy += 1;
        }
        // With two such rows in one part and one in another, nothing tells which is which.
        for (row, &number) in rows.iter().zip(&own) {
            let (subject, label, _) = first(row);
            let has_fewer = numbers.contains_key(&(subject, label, copies[&first(row)]));
            if has_fewer || number >= known && numbers[&first(row)] < known {
                return Err(Finding::new(row.location, Mistake::WhichRow(row.stub.text())));
            }
        }
        numbered.push(own);
    }
    // Without a label, a repeated stub could be any of its rows that the part leaves out.
    let mut totals: HashMap<&str, usize> = HashMap::new();
    for (subject, ..) in numbers.keys() {
        *totals.entry(subject).or_default() += 1;
    }
    for rows in lists {
        let subjects: Vec<String> = rows.iter().map(subject).collect();
        for (row, own) in rows.iter().zip(&subjects) {
            let copies = || subjects.iter().filter(|&other| other == own).count();
            if is_repeated[own] && row.label.is_none() && copies() < totals[own.as_str()] {
                return Err(Finding::new(row.location, Mistake::WhichRow(row.stub.text())));
            }
        }
    }
    Ok(numbered)
}

/// The position of each row in an order that all parts agree with. Where they leave a choice, the
/// row that appears first stands first. Or else a part, and its row that stands too low.
fn positions(parts: &[Vec<usize>]) -> Result<Vec<usize>, (usize, usize)> {
    let mut above = vec![Vec::new(); row_count(parts)];
    for (part, rows) in parts.iter().enumerate() {
        for (index, pair) in rows.windows(2).enumerate() {
            if above[pair[1]].contains(&pair[0]) {
                continue;
            }
            let mut higher = Vec::new();
            place(pair[0], &above, &mut vec![false; above.len()], &mut higher);
            if higher.contains(&pair[1]) {
                return Err((part, index + 1));
            }
            above[pair[1]].push(pair[0]);
        }
    }
    let mut positions = vec![0; above.len()];
    for (position, row) in joined_order(parts).into_iter().enumerate() {
        positions[row] = position;
    }
    Ok(positions)
}

/// The rows of the whole table, from the top. The parts must not contradict each other.
pub(crate) fn joined_order(parts: &[Vec<usize>]) -> Vec<usize> {
    let mut above = vec![Vec::new(); row_count(parts)];
    for pair in parts.iter().flat_map(|rows| rows.windows(2)) {
        if !above[pair[1]].contains(&pair[0]) {
            above[pair[1]].push(pair[0]);
        }
    }
    let mut is_placed = vec![false; above.len()];
    let mut order = Vec::new();
    for &row in parts.iter().flatten() {
        place(row, &above, &mut is_placed, &mut order);
    }
    order
}

fn row_count(parts: &[Vec<usize>]) -> usize {
    parts.iter().flatten().max().map_or(0, |last| last + 1)
}

/// Adds `row` to `order`, after all that must stand above it.
fn place(row: usize, above: &[Vec<usize>], is_placed: &mut [bool], order: &mut Vec<usize>) {
    let mut pending = vec![row];
    while let Some(&row) = pending.last() {
        if let Some(&higher) = above[row].iter().find(|&&higher| !is_placed[higher]) {
            pending.push(higher);
            continue;
        }
        pending.pop();
        if !std::mem::replace(&mut is_placed[row], true) {
            order.push(row);
        }
    }
}
