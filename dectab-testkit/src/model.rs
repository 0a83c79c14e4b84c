//! The conditions of a table as plain lists, and what brute force says about them.

use std::fmt::Write;

/// The condition half of a table.
#[derive(Clone, Debug)]
pub struct Model {
    /// From the top.
    pub rows: Vec<Row>,
}

/// One condition.
#[derive(Clone, Debug)]
pub struct Row {
    /// What it holds.
    pub kind: RowKind,
    /// Rust expressions for its values: at least one between any two bounds that a cell can have.
    pub samples: Vec<String>,
    /// From the left.
    pub cells: Vec<Cell>,
}

/// The type of a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    /// A y/n row.
    Truth,
    /// One of [`crate::ENUMS`], by its number of variants.
    Enum(usize),
    /// `u8`
    Unsigned,
    /// `i16`
    Signed,
    /// `f32`
    Float,
    /// `&str`
    Text,
}

/// One cell of a condition.
#[derive(Clone, Debug)]
pub struct Cell {
    /// As it is written.
    pub text: String,
    /// Whether it matches each sample of its row.
    pub matches: Vec<bool>,
}

impl Cell {
    /// Whether it is `-`.
    pub fn is_dash(&self) -> bool {
        self.text == "-"
    }
}

impl Row {
    /// The Rust type of its values.
    pub fn ty(&self) -> String {
        match self.kind {
            RowKind::Enum(variants) => return format!("Enum{variants}"),
            RowKind::Truth => "bool",
            RowKind::Unsigned => "u8",
            RowKind::Signed => "i16",
            RowKind::Float => "f32",
            RowKind::Text => "&'static str",
        }
        .to_owned()
    }

    /// A `-` for this row.
    pub fn dash(&self) -> Cell {
        Cell { text: "-".to_owned(), matches: vec![true; self.samples.len()] }
    }
}

impl Model {
    /// The number of columns.
    pub fn width(&self) -> usize {
        self.rows[0].cells.len()
    }

    /// Every combination of samples, as one index for each row. The last row changes fastest.
    pub fn cases(&self) -> Vec<Vec<usize>> {
        self.rows.iter().fold(vec![Vec::new()], |cases, row| {
            let longer = |case: &Vec<usize>| {
                (0..row.samples.len())
                    .map(|sample| [case, &[sample][..]].concat())
                    .collect::<Vec<_>>()
            };
            cases.iter().flat_map(longer).collect()
        })
    }

    /// The columns that match `case`, from the left.
    pub fn matching<'a>(&'a self, case: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
        let matches = move |&column: &usize| {
            self.rows.iter().zip(case).all(|(row, &sample)| row.cells[column].matches[sample])
        };
        (0..self.width()).filter(matches)
    }

    /// The leftmost column that matches `case`.
    pub fn first(&self, case: &[usize]) -> Option<usize> {
        self.matching(case).next()
    }

    /// Whether some case matches no column.
    pub fn has_gap(&self) -> bool {
        self.cases().iter().any(|case| self.first(case).is_none())
    }

    /// The columns that are never the leftmost match.
    pub fn dead(&self) -> Vec<usize> {
        let mut is_chosen = vec![false; self.width()];
        self.cases()
            .iter()
            .filter_map(|case| self.first(case))
            .for_each(|column| is_chosen[column] = true);
        (0..self.width()).filter(|&column| !is_chosen[column]).collect()
    }

    /// The rows that `lazy` evaluates: those asked for by a column that can still fire.
    pub fn asked_lazily(&self, case: &[usize], all_fire: bool) -> Vec<usize> {
        let mut running: Vec<usize> = (0..self.width()).collect();
        let mut asked = Vec::new();
        for (number, row) in self.rows.iter().enumerate() {
            let is_sure =
                |&column: &usize| self.rows[number..].iter().all(|row| row.cells[column].is_dash());
            if let (Some(sure), false) = (running.iter().position(is_sure), all_fire) {
                running.truncate(sure + 1);
            }
            if running.iter().any(|&column| !row.cells[column].is_dash()) {
                asked.push(number);
                running.retain(|&column| row.cells[column].matches[case[number]]);
            }
        }
        asked
    }

    /// A table of the given columns, in that order.
    #[must_use]
    pub fn with_columns(&self, columns: &[usize]) -> Self {
        let row = |row: &Row| Row {
            cells: columns.iter().map(|&column| row.cells[column].clone()).collect(),
            ..row.clone()
        };
        Self { rows: self.rows.iter().map(row).collect() }
    }

    /// The same table with a last column for any gap, and without its dead columns.
    #[must_use]
    pub fn made_sound(mut self) -> Self {
        self.rows.iter_mut().for_each(|row| row.cells.push(row.dash()));
        let dead = self.dead();
        self.with_columns(
            &(0..self.width()).filter(|column| !dead.contains(column)).collect::<Vec<_>>(),
        )
    }

    /// The condition rows and the `=` line. `stub` gives the expression of each row.
    pub fn conditions(&self, stub: impl Fn(usize) -> String) -> String {
        let mut text = String::new();
        for (number, row) in self.rows.iter().enumerate() {
            let cells: Vec<&str> = row.cells.iter().map(|cell| cell.text.as_str()).collect();
            let ty =
                if row.kind == RowKind::Truth { String::new() } else { format!(": {}", row.ty()) };
            writeln!(text, "{} | {}{ty};", cells.join(" "), stub(number)).unwrap();
        }
        text + "====|====\n"
    }

    /// A whole table over `v0`, `v1`, ... whose value is the chosen column, counted from 0.
    pub fn table(&self) -> String {
        self.conditions(|row| format!("v{row}"))
            + &self.row_of(|column| column.to_string(), "-> usize")
    }

    /// A row with `cell(column)` in each column.
    pub fn row_of(&self, cell: impl FnMut(usize) -> String, stub: &str) -> String {
        format!("{} | {stub};\n", (0..self.width()).map(cell).collect::<Vec<_>>().join(" "))
    }
}
