//! `diff` agrees with really running both tables, with assignments, enums, early exits and
//! `hit = "all"`.

use std::fmt::Write;

use dectab_testkit::Scratch;
use fastrand::Rng;
use serde_json::Value;

use crate::{Desk, assert_none};

const PAIRS: u64 = 150;

/// A condition's stub and its values.
type Condition = (&'static str, &'static [&'static str]);

/// No cell names `Other`. `diff` must allow for a variant that it has not seen, so there is one.
const CONDITIONS: [Condition; 3] =
    [("a", &["n", "y"]), ("b", &["n", "y"]), ("mode: Mode", &["A", "B", "C", "Other"])];

/// For each condition, the index of a value.
type Input = [usize; 3];

/// In the order in which the program runs them.
fn inputs() -> impl Iterator<Item = Input> {
    (0..16).map(|number| [number / 8, number / 4 % 2, number % 4])
}

/// Each value with its spellings, of which the first is plain Rust.
type Values = &'static [&'static [&'static str]];

const NUMBERS: Values = &[&["16", "0x10"], &["1", "0b1"], &["2", "0o2"]];
const ASPECTS: Values = &[&["Aspect::Stop", "Stop"], &["Aspect::Clear", "Clear"]];
const TRUTHS: Values = &[&["true", "y"], &["false", "n"]];
/// The constants are none that `level` can hold.
const CODES: Values = &[&["32", "0x20"], &["33", "0x21"], &["(level)"]];
const MARK: Values = &[&["x", "X"]];

struct Place {
    name: &'static str,
    ty: &'static str,
    values: Values,
}

/// The index of `level` in [`PLACES`].
const LEVEL: usize = 0;
const PLACES: [Place; 4] = [
    Place { name: "level", ty: "u8", values: NUMBERS },
    Place { name: "v[i + 1]", ty: "u8", values: NUMBERS },
    Place { name: "post.aspect", ty: "Aspect", values: ASPECTS },
    Place { name: "post.is_lit", ty: "bool", values: TRUTHS },
];

/// No `bool` is a sentinel, so each input is run with both.
const SUPPORT: &str = r#"
#![allow(unused)]
#[derive(Clone, Copy)] enum Mode { A, B, C, Other }
#[derive(Clone, Copy, Debug)] enum Aspect { Stop, Clear, Unset }
#[derive(Debug)] struct Post { aspect: Aspect, is_lit: bool }
fn log(number: u8) { print!("log({number}) ") }
fn see(place: usize, value: impl std::fmt::Debug) { print!("see({place}, {value:?}) ") }
fn run(table: fn(bool, bool, Mode, bool)) {
    for a in [false, true] { for b in [false, true] {
        for mode in [Mode::A, Mode::B, Mode::C, Mode::Other] {
            table(a, b, mode, false);
            table(a, b, mode, true);
            println!();
        }
    } }
}
"#;

/// A row below the line. A number is an index of [`PLACES`], or of a place's values.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    Log(u8),
    See(usize),
    Assign(usize),
    /// `place = value`, as an `x` row.
    Store(usize, usize),
    Return(u8),
    GiveCode,
    GiveAspect,
}

impl Action {
    /// `busy` is the place that most rows are about, so that they get in each other's way.
    fn random(rng: &mut Rng, busy: usize) -> Self {
        let place = if rng.u8(..3) == 0 { rng.usize(..PLACES.len()) } else { busy };
        match rng.u8(..14) {
            0..3 => Self::Log(rng.u8(..3)),
            3..5 => Self::See(place),
            5..8 => Self::Assign(place),
            8..10 => Self::Store(place, rng.usize(..PLACES[place].values.len())),
            10..12 => Self::Return(rng.u8(..2)),
            12 => Self::GiveCode,
            _ => Self::GiveAspect,
        }
    }

    fn stub(self) -> String {
        match self {
            Self::Log(number) => format!("log({number})"),
            Self::See(place) => format!("see({place}, {})", PLACES[place].name),
            Self::Assign(place) => format!("{}: {}", PLACES[place].name, PLACES[place].ty),
            Self::Store(place, value) => {
                format!("{} = {}", PLACES[place].name, PLACES[place].values[value][0])
            }
            Self::Return(number) => format!("return Err({number})"),
            Self::GiveCode => "-> u8".to_owned(),
            Self::GiveAspect => "-> Aspect".to_owned(),
        }
    }

    fn values(self) -> Values {
        match self {
            Self::Assign(place) => PLACES[place].values,
            Self::GiveCode => CODES,
            Self::GiveAspect => ASPECTS,
            _ => MARK,
        }
    }

    fn gives(self) -> bool {
        matches!(self, Self::GiveCode | Self::GiveAspect)
    }

    fn leaves(self) -> bool {
        matches!(self, Self::Return(_))
    }

    fn cell(self, rng: &mut Rng) -> Option<usize> {
        let chance = match self {
            Self::GiveCode | Self::GiveAspect => 0.95,
            Self::Return(_) => 0.3,
            _ => 0.65,
        };
        (rng.f64() < chance).then(|| rng.usize(..self.values().len()))
    }
}

#[derive(Clone)]
struct Column {
    /// For each of [`CONDITIONS`], a bit for each value that it matches.
    masks: [u8; 3],
    /// For each action, the index of a value, or `None` for `-`.
    cells: Vec<Option<usize>>,
}

impl Column {
    fn matches(&self, input: Input) -> bool {
        self.masks.iter().zip(input).all(|(mask, value)| mask >> value & 1 == 1)
    }
}

fn dash(row: usize) -> u8 {
    (1 << CONDITIONS[row].1.len()) - 1
}

fn random_mask(rng: &mut Rng, row: usize) -> u8 {
    if rng.bool() { dash(row) } else { rng.u8(1..dash(row)) }
}

fn condition_cell(row: usize, mask: u8) -> String {
    let values = CONDITIONS[row].1;
    let is_negated = mask & 0b1000 != 0;
    let listed = (0..values.len()).filter(|value| (mask >> value & 1 == 1) != is_negated);
    let negation = if is_negated { "!" } else { "" };
    match &listed.map(|value| values[value]).collect::<Vec<_>>()[..] {
        _ if mask == dash(row) => "-".to_owned(),
        [only] => format!("{negation}{only}"),
        names => format!("{negation}({})", names.join(" | ")),
    }
}

#[derive(Clone)]
struct Table {
    hits_all: bool,
    /// The indexes of [`CONDITIONS`], from the top.
    order: [usize; 3],
    actions: Vec<Action>,
    columns: Vec<Column>,
    /// The seed that picks the spelling of each cell.
    spelling: u64,
}

impl Table {
    fn random(rng: &mut Rng, hits_all: bool) -> Self {
        let busy = rng.usize(..PLACES.len());
        let actions: Vec<Action> =
            (0..rng.usize(2..=6)).map(|_| Action::random(rng, busy)).collect();
        let width = rng.usize(2..=4);
        let column = |number| {
            let is_rest = !hits_all && number + 1 == width;
            Column {
                masks: [0, 1, 2].map(|row| if is_rest { dash(row) } else { random_mask(rng, row) }),
                cells: actions.iter().map(|action| action.cell(rng)).collect(),
            }
        };
        let columns = (0..width).map(column).collect();
        Self { hits_all, order: [0, 1, 2], actions, columns, spelling: 0 }
    }

    fn fired(&self, input: Input) -> impl Iterator<Item = usize> {
        let matching = (0..self.columns.len()).filter(move |&at| self.columns[at].matches(input));
        matching.take(if self.hits_all { usize::MAX } else { 1 })
    }

    /// The rows that a column marks, each with its value.
    fn steps(&self, column: usize) -> impl Iterator<Item = (Action, usize)> {
        let cells = self.actions.iter().zip(&self.columns[column].cells);
        cells.filter_map(|(&action, &cell)| Some((action, cell?)))
    }

    fn is_sound(&self) -> bool {
        let results = self.actions.iter().filter(|action| action.gives()).count();
        let is_whole = |column| {
            self.steps(column).any(|(action, _)| action.leaves())
                || self.steps(column).filter(|(action, _)| action.gives()).count() == results
        };
        let fires = |column| inputs().any(|input| self.fired(input).any(|fired| fired == column));
        let repeats = |row: usize| self.actions[..row].contains(&self.actions[row]);
        (self.hits_all || inputs().all(|input| self.fired(input).count() == 1))
            && (0..self.columns.len()).all(|column| fires(column) && is_whole(column))
            && !(0..self.actions.len()).any(repeats)
    }

    /// Whether a place is read and then given the value that it has. Only one who follows values
    /// can tell that such a store is idle.
    fn stores_by_luck(&self, input: Input) -> bool {
        let mut held = [None; PLACES.len()];
        let mut seen = held;
        for (action, cell) in self.fired(input).flat_map(|column| self.steps(column)) {
            match (action, cell) {
                (Action::See(place), _) => seen[place] = held[place],
                (Action::GiveCode, _) if CODES[cell] == ["(level)"] => seen[LEVEL] = held[LEVEL],
                (Action::Assign(place), value) | (Action::Store(place, value), _) => {
                    if seen[place] == Some(value) {
                        return true;
                    }
                    held[place] = Some(value);
                }
                _ => {}
            }
        }
        false
    }

    fn is_fair(&self) -> bool {
        self.is_sound() && !inputs().any(|input| self.stores_by_luck(input))
    }

    /// Makes one edit, which may leave the table unsound or as it was.
    fn edit(&mut self, rng: &mut Rng) {
        let column = rng.usize(..self.columns.len());
        let condition = rng.usize(..CONDITIONS.len());
        let row = rng.usize(..self.actions.len());
        match rng.u8(..12) {
            0 => self.columns[column].masks[condition] = random_mask(rng, condition),
            1 => self.columns[column].cells[row] = self.actions[row].cell(rng),
            2 | 3 => self.columns.swap(column, 0),
            4 => self.order.swap(condition, 0),
            5..8 => {
                let other = rng.usize(..self.actions.len());
                self.actions.swap(row, other);
                self.columns.iter_mut().for_each(|column| column.cells.swap(row, other));
            }
            8 => self.split(column, condition, rng.u8(..)),
            9 => self.spelling = rng.u64(..),
            10 => self.spell_out_a_store(rng),
            _ => self.change_below_return(rng),
        }
    }

    fn split(&mut self, column: usize, condition: usize, part: u8) {
        self.columns.insert(column, self.columns[column].clone());
        self.columns[column].masks[condition] &= part;
        self.columns[column + 1].masks[condition] &= !part;
    }

    /// Moves one value of an assignment row to an `x` row of its own.
    fn spell_out_a_store(&mut self, rng: &mut Rng) {
        let assignment = |(row, action): (usize, &Action)| match *action {
            Action::Assign(place) => Some((row, place)),
            _ => None,
        };
        let Some((row, place)) = self.actions.iter().enumerate().find_map(assignment) else {
            return;
        };
        let value = rng.usize(..PLACES[place].values.len());
        self.actions.insert(row, Action::Store(place, value));
        for column in &mut self.columns {
            let mark = column.cells[row].take_if(|cell| *cell == value).map(|_| 0);
            column.cells.insert(row, mark);
        }
    }

    fn change_below_return(&mut self, rng: &mut Rng) {
        for column in &mut self.columns {
            let mut has_left = false;
            for (action, cell) in self.actions.iter().zip(&mut column.cells) {
                if has_left {
                    *cell = action.cell(rng);
                }
                has_left |= action.leaves() && cell.is_some();
            }
        }
    }

    fn text(&self) -> String {
        let mut rng = Rng::with_seed(self.spelling);
        let mut text = if self.hits_all { "#![dectab(hit = \"all\")]\n" } else { "" }.to_owned();
        for row in self.order {
            for column in &self.columns {
                write!(text, "{} ", condition_cell(row, column.masks[row])).unwrap();
            }
            writeln!(text, "| {};", CONDITIONS[row].0).unwrap();
        }
        text += "====|====\n";
        for (row, action) in self.actions.iter().enumerate() {
            for column in &self.columns {
                let spellings = column.cells[row].map_or(&["-"][..], |at| action.values()[at]);
                write!(text, "{} ", rng.choice(spellings).unwrap()).unwrap();
            }
            writeln!(text, "| {};", action.stub()).unwrap();
        }
        text
    }

    /// A statement that prints a line for each input: the calls, the results and the places.
    fn run(&self) -> String {
        let is_iterator = self.hits_all && self.actions.iter().any(|action| action.gives());
        format!(
            r#"run(|a, b, mode, is_lit| {{
                let mut level = 99_u8;
                let mut v = [99_u8; 3];
                let i = 0;
                let mut post = Post {{ aspect: Aspect::Unset, is_lit }};
                let result = (|| -> Result<String, u8> {{
                    let value = dectab::dectab! {{ {} }};
                    Ok(format!("{{:?}}", value{}))
                }})();
                print!("{{result:?}} {{level}} {{v:?}} {{post:?}}; ");
            }});"#,
            self.text(),
            if is_iterator { ".collect::<Vec<_>>()" } else { "" },
        )
    }
}

fn random_pair(seed: u64) -> [Table; 2] {
    let mut rng = Rng::with_seed(seed);
    let hits_all = rng.bool();
    loop {
        let old = Table::random(&mut rng, hits_all);
        let mut new = old.clone();
        for _ in 0..rng.u8(1..=2) {
            new.edit(&mut rng);
        }
        if old.is_fair() && new.is_fair() && old.text() != new.text() {
            // Read backwards, a split is a merge.
            return if rng.bool() { [old, new] } else { [new, old] };
        }
    }
}

/// Whether a case that `diff` shows holds `input`.
fn holds(case: &Value, input: Input) -> bool {
    case.as_object().unwrap().iter().all(|(stub, cell)| {
        let row = CONDITIONS.iter().position(|condition| condition.0 == stub).unwrap();
        let value = CONDITIONS[row].1[input[row]];
        let cell = cell.as_str().unwrap();
        let is_listed = cell.split(['!', '(', '|', ' ', ')']).any(|name| name == value);
        cell == "-" || is_listed != cell.starts_with('!')
    })
}

/// Where a report disagrees with what the tables did, which is one line for each input.
fn disagreement(report: &Value, olds: &[&str], news: &[&str]) -> Option<String> {
    let table = &report["tables"][0];
    let changes = table["changes"].as_array().unwrap();
    for (input, (old, new)) in inputs().zip(olds.iter().zip(news)) {
        let values = [0, 1, 2].map(|row| (CONDITIONS[row].0, CONDITIONS[row].1[input[row]]));
        match changes.iter().find(|change| holds(&change["case"], input)) {
            Some(change) if old == new => {
                return Some(format!("shown {change}, but for {values:?} both do\n{old}"));
            }
            None if old != new && table["has_more"] == false => {
                return Some(format!("not shown: {values:?}\nold: {old}\nnew: {new}"));
            }
            _ => {}
        }
    }
    (report["same"] != (olds == news)).then(|| format!("`same` is wrong in {report}"))
}

#[test]
fn diff_shows_exactly_the_inputs_on_which_the_tables_differ() {
    let pairs: Vec<[Table; 2]> = (0..PAIRS).map(random_pair).collect();
    let runs: Vec<String> = pairs.iter().flatten().map(Table::run).collect();
    let scratch = Scratch::new("diff_runs");
    scratch.write("src/main.rs", format!("{SUPPORT}fn main() {{\n{}\n}}", runs.join("\n")));
    let output = scratch.succeeds("run");
    let lines: Vec<&str> = output.lines().collect();
    let deeds: Vec<&[&str]> = lines.chunks(inputs().count()).collect();
    assert_eq!(deeds.len(), runs.len());
    let same = deeds.chunks(2).filter(|deeds| deeds[0] == deeds[1]).count();
    assert!(
        same.min(pairs.len() - same) > pairs.len() / 5,
        "a lopsided sample: {same} are the same"
    );

    let mut failures = Vec::new();
    for (seed, (pair, deeds)) in pairs.iter().zip(deeds.chunks(2)).enumerate() {
        let [old, new] = pair.each_ref().map(Table::text);
        let desk = Desk::with(&[("old.dt", &old), ("new.dt", &new)]);
        let run = desk.run_words(["diff", "old.dt", "new.dt", "--format", "json"]);
        let report = run.json();
        assert_eq!(run.code, i32::from(report["same"] == false), "seed {seed}");
        let fault = disagreement(&report, deeds[0], deeds[1]);
        failures.extend(fault.map(|fault| format!("seed {seed}\n{old}\n{new}\n{fault}\n")));
    }
    assert_none(failures);
}
