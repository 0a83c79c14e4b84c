use std::fmt::Write;

use dectab_core::review::{Document, Reviewed, Verdict};
use dectab_core::source::File;
use fastrand::Rng;
use serde_json::{Value, json};

use super::{ALL, COINS, DECODER, LEVELS, PAIRS, PRICES};
use crate::Desk;

#[track_caller]
fn changes(old: &str, new: &str) -> Value {
    let desk = Desk::with(&[("old.dt", old), ("new.dt", new)]);
    let run = desk.run_words(["diff", "old.dt", "new.dt", "--format", "json"]);
    let changes = run.json()["tables"][0]["changes"].clone();
    assert_eq!(run.code == 0, changes == json!([]));
    changes
}

#[test]
fn another_spelling_is_no_change() {
    for table in ALL {
        assert_eq!(changes(table, table), json!([]), "{table}");
    }
    let assumed = format!("{DECODER}@assume word[12..=14] != 7");
    let with_else =
        "#![dectab(hit = \"unique\")]\na else | @rule\ny - | p\ny - | q\n===\n1 2 | -> u8";
    let in_parts = "y | p as \"p holds\"\ny | q\n===\n1 | -> u8\n@continue\nn y | p\n- n | q\n===\n2 2 | -> u8";
    for (old, new) in [
        (&*assumed, &*assumed.replace("12..=14", "12..15").replace("0x4000_0000", "1073741824")),
        (with_else, in_parts),
        (PRICES, &PRICES.replace("!(too_low && too_high)", "!too_low || !too_high")),
        (
            COINS,
            &COINS.replace("{ body, side: Some(Side::Left) }", "{ side: Some(Side::Left), body }"),
        ),
        (PAIRS, "(None | Some(false), Right) - | pair: (Option<bool>, Side)\n===\n2 1 | -> u8"),
        (LEVELS, "(..LOW) (..HIGH) - | level: u16\n===\n1 2 3 | -> u8\n@assume LOW < HIGH"),
        ("y n | a\n===\nx - | return\n- x | go()", "n | a\n===\nx | go()\n@assume !a else return"),
    ] {
        assert_eq!(changes(old, new), json!([]), "{new}");
        assert_eq!(changes(new, old), json!([]), "{new}");
    }
}

#[test]
fn an_assumption_is_behaviour() {
    let plain = "y n | a\n- - | b\n===\n1 2 | -> u8\n";
    let panics = format!("{plain}@assume !(a && b)");
    let returns = format!("{panics} else return 0");
    let change = |old, new| json!([{ "case": { "a": "y", "b": "y" }, "old": [old], "new": [new] }]);
    assert_eq!(changes(plain, &panics), change("-> 1", "(panics)"));
    assert_eq!(changes(&returns, plain), change("return 0", "-> 1"));
    assert_eq!(changes(&panics, &returns), change("(panics)", "return 0"));
    assert_eq!(
        changes(&panics, &panics.replace("1 2", "3 2")),
        json!([{ "case": { "a": "y", "b": "n" }, "old": ["-> 1"], "new": ["-> 3"] }])
    );
}

#[test]
fn a_binding_of_another_field_is_a_change() {
    for options in ["", "#![dectab(hit = \"all\")]\n"] {
        let old = format!("{options}(Size(v, _)) Empty | shape: Shape\n===\nx - | draw(v)");
        let found = changes(&old, &old.replace("v, _", "_, v"));
        let text = |side: &str| {
            found.as_array().unwrap().iter().map(|own| own[side].to_string()).collect::<String>()
        };
        assert!(
            text("old").contains("v = shape.Size.0") && text("new").contains("v = shape.Size.1"),
            "{found}"
        );
    }
}

#[test]
fn a_changed_end_or_field_shows_its_cases() {
    let found =
        changes(LEVELS, &LEVELS.replace("(..LOW) (LOW..HIGH)", "(..=LOW) (> LOW && < HIGH)"));
    assert_eq!(
        found,
        json!([{ "case": { "level: u16": "LOW" }, "old": ["-> 2"], "new": ["-> 1"] }])
    );
    let found = changes(COINS, &COINS.replace("100..", "90.."));
    assert_eq!(found[0]["case"], json!({ "event: Event": "(Coin(90..100))" }));
}

#[test]
fn what_cannot_be_compared_is_refused() {
    for (old, new, cause) in [
        (DECODER, &*DECODER.replace("0..7", "0..8"), "word: u32[0..7]"),
        (DECODER, &DECODER.replace("u32", "u64"), "has become"),
        (LEVELS, &LEVELS.replace("HIGH", "TOP"), "TOP"),
    ] {
        let errors =
            Desk::with(&[("old.dt", old), ("new.dt", new)]).run("diff old.dt new.dt", 2).errors;
        assert!(errors.contains(cause), "{errors}");
    }
}

/// A flag, a field of two bits, and the index of a value in `VALUES`.
type Input = [usize; 3];

const VALUES: [&str; 3] = ["None", "Some(false)", "Some(true)"];
const STUBS: [&str; 3] = ["w: u8 & 4", "w: u8[0..2]", "o: Option<bool>"];
/// For each row, cells and the values that they match, as bits.
const CELLS: [&[(&str, u8)]; 3] = [
    &[("-", 3), ("y", 2), ("n", 1)],
    &[("-", 15), ("0", 1), ("(1..3)", 6), ("(2..)", 12), ("!1", 13)],
    &[("-", 7), ("None", 1), ("(Some(true))", 4), ("(Some(_))", 6), ("!(Some(false))", 5)],
];
type Premise = (&'static str, fn(Input) -> bool);
const PREMISES: [Premise; 4] = [
    ("w[0..2] != 2", |[_, field, _]| field != 2),
    ("w & 4 || o == None", |[flag, _, value]| flag == 1 || value == 0),
    ("!(w[0..2] < 2 && o == Some(true))", |[_, field, value]| !(field < 2 && value == 2)),
    ("o != Some(false)", |[_, _, value]| value != 1),
];

#[derive(Clone)]
struct Trial {
    hits_all: bool,
    columns: Vec<([(&'static str, u8); 3], u8)>,
    assumptions: Vec<(Premise, &'static str)>,
}

impl Trial {
    fn change(&mut self, rng: &mut Rng) {
        match rng.u8(..5) {
            0 => drop(self.assumptions.pop()),
            1 => {
                let otherwise = rng.choice(["", " else return", " else break"]).unwrap();
                let at = rng.usize(..=self.assumptions.len());
                self.assumptions.insert(at, (rng.choice(PREMISES).unwrap(), otherwise));
            }
            _ => {
                let cells = CELLS.map(|cells| *rng.choice(cells).unwrap());
                self.columns.insert(rng.usize(..self.columns.len()), (cells, rng.u8(..2)));
            }
        }
    }

    fn text(&self) -> String {
        let mut text =
            format!("#![dectab(hit = \"{}\")]\n", if self.hits_all { "all" } else { "first" });
        for (row, stub) in STUBS.iter().enumerate() {
            let cells: Vec<&str> = self.columns.iter().map(|column| column.0[row].0).collect();
            writeln!(text, "{} | {stub}", cells.join(" ")).unwrap();
        }
        let results: Vec<String> = self.columns.iter().map(|column| column.1.to_string()).collect();
        writeln!(text, "===\n{} | -> u8", results.join(" ")).unwrap();
        for ((premise, _), otherwise) in &self.assumptions {
            writeln!(text, "@assume {premise}{otherwise}").unwrap();
        }
        text
    }

    fn run(&self, input: Input) -> Result<Vec<u8>, &str> {
        if let Some((_, otherwise)) = self.assumptions.iter().find(|((_, holds), _)| !holds(input))
        {
            return Err(otherwise);
        }
        let matching = self
            .columns
            .iter()
            .filter(|(cells, _)| (0..3).all(|row| cells[row].1 >> input[row] & 1 == 1));
        Ok(matching
            .map(|column| column.1)
            .take(if self.hits_all { usize::MAX } else { 1 })
            .collect())
    }
}

fn reviewed(text: &str) -> Reviewed {
    let document = Document::of_tables(File::from_bytes(text.as_bytes(), "a.dt").unwrap());
    document.listings.into_iter().next().unwrap().table.expect(text)
}

#[test]
fn exactly_the_cases_that_run_otherwise_are_shown() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let columns = vec![(CELLS.map(|cells| cells[0]), 0)];
        let mut old = Trial { hits_all: rng.u8(..4) == 0, columns, assumptions: Vec::new() };
        (0..5).for_each(|_| old.change(rng));
        let mut new = old.clone();
        (0..rng.u8(1..3)).for_each(|_| new.change(rng));
        let diff = reviewed(&old.text()).diff(&reviewed(&new.text())).unwrap();
        // The shown columns, as a table of their own.
        let mut shown = "#![dectab(hit = \"all\")]\n".to_owned();
        for (row, stub) in diff.cases.stubs.iter().enumerate() {
            let cells: Vec<&str> = diff.cases.columns.iter().map(|column| &*column[row]).collect();
            writeln!(shown, "{} | {stub}", cells.join(" ")).unwrap();
        }
        let names_values = "\n@assume o == (None | Some(true) | Some(false))";
        let shown =
            (!diff.changes.is_empty()).then(|| reviewed(&format!("{shown}==={names_values}")));
        for (word, value) in (0..8).flat_map(|word| (0..3).map(move |value| (word, value))) {
            let inputs = [format!("w={word}"), format!("o={}", VALUES[value])];
            let is_shown = shown.as_ref().is_some_and(|shown| {
                shown
                    .explain(&inputs)
                    .unwrap()
                    .verdicts
                    .iter()
                    .any(|verdict| matches!(verdict, Verdict::Fires(_)))
            });
            let input = [word >> 2, word & 3, value];
            let is_changed = old.run(input) != new.run(input);
            assert!(
                is_shown == is_changed || is_changed && diff.has_more,
                "seed {seed}, {inputs:?}\n{}\n{}",
                old.text(),
                new.text()
            );
        }
    }
}
