//! Says where the parts of a table start, so that each fits a width.

use std::ops::Range;

use super::grid::{Grid, Obstacle};

/// The width that each column asks of its part.
struct Needs<'a> {
    widths: &'a [usize],
    /// For each column, the overhead of the widest row that its part must show, and that row.
    overheads: Vec<(usize, usize)>,
    limit: usize,
}

/// The first column of each part.
pub(super) fn choose(grid: &Grid, limit: usize) -> Result<Vec<usize>, Obstacle> {
    let widths = grid.widths();
    let all = 0..widths.len();
    let least = Needs::new(grid, &widths, limit, false);
    if let Some(column) = all.clone().find(|&column| !least.fits(column..column + 1)) {
        return Err(least.obstacle(grid, column));
    }
    // Readers need the labels in every part. That is worth up to half as many parts again.
    let labelled = Needs::new(grid, &widths, limit, true);
    let count = |needs: &Needs| needs.filled(all.clone(), usize::MAX).len();
    let has_room = all.clone().all(|column| labelled.fits(column..column + 1));
    let needs =
        if has_room && 2 * count(&labelled) <= 3 * count(&least) { &labelled } else { &least };

    // A comment before a part says that its author means it to start there.
    let headed: Vec<usize> = [0].into_iter().chain(grid.headings.keys().copied()).collect();
    let mut starts = Vec::new();
    for columns in ranges(&headed, all.end) {
        let best = needs.balanced(columns.clone());
        let present: Vec<usize> =
            grid.starts.iter().copied().filter(|start| columns.contains(start)).collect();
        // Parts that are as good as any stay, so that a small edit makes a small diff.
        let is_good = present.len() <= best.len()
            && ranges(&present, columns.end).all(|part| least.fits(part));
        starts.extend(if is_good { present } else { best });
    }
    Ok(starts)
}

/// The columns of each part.
pub(super) fn ranges(starts: &[usize], end: usize) -> impl Iterator<Item = Range<usize>> {
    let ends = starts.iter().copied().skip(1).chain([end]);
    starts.iter().zip(ends).map(|(&start, end)| start..end)
}

impl<'a> Needs<'a> {
    fn new(grid: &Grid, widths: &'a [usize], limit: usize, repeats_labels: bool) -> Self {
        // Each part shows at least one condition.
        let narrowest = grid.conditions.clone().map(|row| (grid.overhead(row, false), row)).min();
        let mut overheads = vec![narrowest.unwrap_or_default(); widths.len()];
        for (row, home) in grid.homes(widths, limit).into_iter().enumerate() {
            let overhead = grid.overhead(row, repeats_labels);
            for column in grid.demands(row, home) {
                overheads[column] = overheads[column].max((overhead, row));
            }
            overheads[home] = overheads[home].max((grid.overhead(row, true), row));
        }
        Self { widths, overheads, limit }
    }

    fn width(&self, columns: Range<usize>) -> usize {
        let cells: usize = self.widths[columns.clone()].iter().map(|width| width + 1).sum();
        cells + self.overheads[columns].iter().max().map_or(0, |&(overhead, _)| overhead)
    }

    fn fits(&self, columns: Range<usize>) -> bool {
        self.width(columns) <= self.limit
    }

    /// Fills one part after another, each with cells of at most the width `most`.
    fn filled(&self, columns: Range<usize>, most: usize) -> Vec<usize> {
        let mut starts = Vec::new();
        let mut cells = 0;
        let mut overhead = 0;
        for column in columns {
            cells += self.widths[column] + 1;
            overhead = self.overheads[column].0.max(overhead);
            if starts.is_empty() || cells > most || cells + overhead > self.limit {
                starts.push(column);
                cells = self.widths[column] + 1;
                overhead = self.overheads[column].0;
            }
        }
        starts
    }

    /// The fewest parts, with the widest as narrow as it can be. So the last is no stray column.
    fn balanced(&self, columns: Range<usize>) -> Vec<usize> {
        let fewest = self.filled(columns.clone(), usize::MAX).len();
        let bounds: Vec<usize> = (0..self.width(columns.clone())).collect();
        let most =
            bounds.partition_point(|&most| self.filled(columns.clone(), most).len() > fewest);
        self.filled(columns, most)
    }

    fn obstacle(&self, grid: &Grid, column: usize) -> Obstacle {
        let row = &grid.rows[self.overheads[column].1];
        let reason = format!(
            "column {} and the row `{}` need a width of {}, and the limit is {}: shorten the stub, \
             its label or the column's widest cell",
            column + 1,
            row.stub.lines().next().unwrap_or_default(),
            self.width(column..column + 1),
            self.limit
        );
        (row.offset, reason)
    }
}
