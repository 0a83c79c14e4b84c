//! The tables and inputs of the benchmarks. Each cell here is a Rust pattern too.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::{Cell, Model, Row, RowKind, corpus, workspace};

/// Where a table comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The corpus, if there is one.
    Corpus,
    /// `tables/`
    Project,
    /// A seed.
    Random,
}

/// A table to measure.
pub struct Workload {
    /// A Rust identifier.
    pub name: String,
    /// Where it comes from.
    pub origin: Origin,
    /// Its conditions.
    pub model: Model,
}

/// The corpus tables whose `match` rustc can compile.
const CORPUS: [&str; 8] = ["switch", "newtpla", "misex2", "in6", "duke2", "signet", "chkn", "ibm"];
const PROJECT: [&str; 4] =
    ["light_switch", "symbols/switch_position", "symbols/track_colour", "machines/section_claims"];

fn named(folder: &Path, name: &str, origin: Origin) -> Workload {
    Workload {
        name: name.rsplit('/').next().unwrap().to_owned(),
        origin,
        model: read(&folder.join(format!("{name}.dt"))),
    }
}

/// The tables that are measured as flags of one word: those of the corpus that fit, and tiny ones.
pub fn of_flags() -> Vec<Workload> {
    let mut all = Vec::new();
    if let Some(folder) = corpus::folder() {
        let names = CORPUS.into_iter().chain(["apex1"]);
        all.extend(names.map(|name| named(&folder.join("tables"), name, Origin::Corpus)));
    }
    all.extend([(4, 3), (5, 5), (20, 30)].map(|(rows, columns)| {
        let model = random(&mut Rng::with_seed(1), &vec![RowKind::Truth; rows], columns, 0.3);
        Workload { name: format!("flags_{rows}x{columns}"), origin: Origin::Random, model }
    }));
    all
}

/// The tables that are measured on an array or a tuple of conditions.
pub fn all() -> Vec<Workload> {
    let mut all = Vec::new();
    if let Some(folder) = corpus::folder() {
        all.extend(CORPUS.map(|name| named(&folder.join("tables"), name, Origin::Corpus)));
    }
    all.extend(PROJECT.map(|name| named(&workspace().join("tables"), name, Origin::Project)));
    all.extend([(5, 8), (9, 24), (12, 50), (16, 100)].map(|(rows, columns)| {
        let mut rng = Rng::with_seed(rows);
        let kind = |row| match row % 4 {
            1 => RowKind::Enum(rng.usize(3..=6)),
            3 => RowKind::Unsigned,
            _ => RowKind::Truth,
        };
        let kinds: Vec<RowKind> = (0..rows).map(kind).collect();
        let model = random(&mut rng, &kinds, columns, 0.4);
        Workload { name: format!("random_{rows}x{columns}"), origin: Origin::Random, model }
    }));
    all
}

fn empty_row(kind: RowKind) -> Row {
    let samples = match kind {
        RowKind::Truth => vec!["false".to_owned(), "true".to_owned()],
        RowKind::Enum(count) => (0..count).map(|index| format!("Enum{count}::V{index}")).collect(),
        _ => (0..8).map(|step| (30 * step + 7).to_string()).collect(),
    };
    Row { kind, samples, cells: Vec::new() }
}

/// A cell that matches `samples`, which in a row of numbers are a run.
fn cell(row: &Row, samples: &[usize]) -> Cell {
    let text = match (row.kind, samples) {
        (RowKind::Truth, _) => ["n", "y"][samples[0]].to_owned(),
        (RowKind::Enum(_), [only]) => row.samples[*only].clone(),
        (RowKind::Enum(_), _) => {
            let names: Vec<&str> = samples.iter().map(|&sample| &*row.samples[sample]).collect();
            format!("({})", names.join(" | "))
        }
        _ => format!("({}..{})", 30 * samples[0], 30 * (samples[samples.len() - 1] + 1)),
    };
    Cell { text, matches: (0..row.samples.len()).map(|sample| samples.contains(&sample)).collect() }
}

/// The cells of each condition through all parts, in the order in which the rows first appear.
fn conditions(text: &str) -> Vec<Vec<&str>> {
    let mut rows: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut width = 0;
    for part in text.split("\n@continue") {
        let upper = part.lines().take_while(|line| !line.starts_with('='));
        for (cells, stub) in upper.filter_map(|line| line.split_once('|')) {
            let stub = stub.split(" as \"").next().unwrap().trim();
            let known = rows.iter().position(|(other, _)| *other == stub);
            let index = known.unwrap_or_else(|| {
                rows.push((stub, vec!["-"; width]));
                rows.len() - 1
            });
            rows[index].1.extend(cells.split_whitespace());
        }
        width = rows.iter().map(|(_, cells)| cells.len()).max().unwrap();
        for (_, cells) in &mut rows {
            cells.resize(width, "-");
        }
    }
    rows.into_iter().filter(|(stub, _)| *stub != "@rule").map(|(_, cells)| cells).collect()
}

/// The conditions of a `.dt` file whose cells are `y`, `n`, `-` and single variants.
pub fn read(path: &Path) -> Model {
    let text = fs::read_to_string(path).unwrap();
    let lines = conditions(&text);
    let has_rest = lines.iter().all(|cells| cells.last() == Some(&"-"));
    let row = |cells: &Vec<&str>| {
        let mut names: Vec<&str> = cells.iter().copied().filter(|&cell| cell != "-").collect();
        names.sort_unstable();
        names.dedup();
        let mut row = empty_row(RowKind::Enum(names.len() + usize::from(has_rest)));
        if names.iter().all(|name| ["n", "y"].contains(name)) {
            (row, names) = (empty_row(RowKind::Truth), vec!["n", "y"]);
        }
        let read =
            |text| names.binary_search(text).map_or(row.dash(), |index| cell(&row, &[index]));
        Row { cells: cells.iter().map(read).collect(), ..row.clone() }
    };
    Model { rows: lines.iter().map(row).collect() }
}

/// A sound table of any size. Each column is kept only if a case is found that chooses it.
pub fn random(rng: &mut Rng, kinds: &[RowKind], columns: usize, dashes: f64) -> Model {
    let mut model = Model { rows: kinds.iter().copied().map(empty_row).collect() };
    while model.width() < columns {
        let column = model.width();
        let is_last = model.width() + 1 == columns;
        for row in &mut model.rows {
            let start = rng.usize(..row.samples.len());
            let length = if row.kind == RowKind::Truth { 1 } else { rng.usize(1..=2) };
            let samples: Vec<usize> = (start..row.samples.len()).take(length).collect();
            row.cells.push(if is_last || rng.f64() < dashes {
                row.dash()
            } else {
                cell(row, &samples)
            });
        }
        let tests = model.rows.iter().filter(|row| !row.cells[column].is_dash()).count();
        if model.first(&case_for(rng, &model, column)) != Some(column) || !is_last && tests < 3 {
            model.rows.iter_mut().for_each(|row| drop(row.cells.pop()));
        }
    }
    model
}

/// A random case that `column` matches, and for which it is chosen unless that is very rare.
pub fn case_for(rng: &mut Rng, model: &Model, column: usize) -> Vec<usize> {
    let mut draw = || -> Vec<usize> {
        let sample = |row: &Row| {
            let mut draws = std::iter::repeat_with(|| rng.usize(..row.samples.len()));
            draws.find(|&sample| row.cells[column].matches[sample]).unwrap()
        };
        model.rows.iter().map(sample).collect()
    };
    let chosen = (0..20).map(|_| draw()).find(|case| model.first(case) == Some(column));
    chosen.unwrap_or_else(draw)
}

#[test]
fn parts_are_read_as_one_table() {
    let text =
        "p q | @rule\ny n | a as \"it is a\"\n=|=\nx - | f()\n@continue\ny | a\nn | b\n=|=\n";
    assert_eq!(conditions(text), [["y", "n", "y"], ["-", "-", "n"]]);
}
