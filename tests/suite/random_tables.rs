//! Random tables, through rustc for real, against a plain scan.

use std::fmt::Write;

use dectab_testkit::{ENUMS, Model, RowKind, Scratch};
use fastrand::Rng;

/// How the lower half of a table tells of the column. Each style has its own expansion.
#[derive(Clone, Copy, Debug)]
enum Style {
    Result,
    Calls,
    /// Calls whose copies would slow the build.
    LongCalls,
    Stores,
    /// Stores of variants, in two fields that each leave out some columns.
    NamedStores,
    Names,
}

const STYLES: [Style; 6] = [
    Style::Result,
    Style::Calls,
    Style::LongCalls,
    Style::Stores,
    Style::NamedStores,
    Style::Names,
];
const BITS: usize = 9;

struct Trial {
    model: Model,
    options: &'static str,
    style: Style,
}

impl Trial {
    fn hits_all(&self) -> bool {
        self.options.contains("all")
    }

    fn table(&self) -> String {
        let model = &self.model;
        let bit_rows = |mark: &str, stub: &dyn Fn(usize) -> String| -> String {
            let cell = |bit: usize, column: usize| if column >> bit & 1 == 1 { mark } else { "-" };
            (0..BITS).map(|bit| model.row_of(|at| cell(bit, at).to_owned(), &stub(bit))).collect()
        };
        let padding = " + 0".repeat(60);
        let lower = match self.style {
            Style::Result => model.row_of(|column| column.to_string(), "-> usize"),
            Style::Names => model.row_of(|column| format!("N{column}"), "-> Number"),
            Style::Calls => bit_rows("x", &|bit| format!("out.add(1 << {bit})")),
            Style::LongCalls => bit_rows("x", &|bit| format!("out.add((1 << {bit}){padding})")),
            Style::Stores => bit_rows("y", &|bit| format!("out.bits.{bit}: bool")),
            Style::NamedStores => [(0, 2), (1, 3)]
                .map(|(field, step)| {
                    let cell = |column| {
                        if column % step == 0 { format!("N{column}") } else { "-".to_owned() }
                    };
                    model.row_of(cell, &format!("out.names.{field}: Number"))
                })
                .concat(),
        };
        let upper = model.conditions(|row| format!("ask(&mut asked, {row}, v{row})"));
        format!("#![dectab({})]\n{upper}{lower}", self.options)
    }

    /// Statements that print a line for each case. `call` is the table, inline or in a file.
    fn program(&self, call: &str) -> String {
        let mut text = String::new();
        for (number, row) in self.model.rows.iter().enumerate() {
            write!(text, "for v{number} in [{}] {{ ", row.samples.join(", ")).unwrap();
        }
        let outcome = match (self.style, self.hits_all()) {
            (Style::Result | Style::Names, true) => "value.map(|n| n as usize).sum::<usize>()",
            (Style::Result | Style::Names, false) => "value as usize",
            _ => "out.total()",
        };
        text + &format!(
            "let (mut asked, mut out) = (Vec::new(), Out::default()); let value = {call};
             println!(\"{{}} {{asked:?}}\", {outcome});{}\n",
            "}".repeat(self.model.rows.len())
        )
    }

    fn expected(&self, case: &[usize]) -> String {
        let fired = self.model.matching(case).take(if self.hits_all() { usize::MAX } else { 1 });
        let outcome = match self.style {
            Style::Stores => fired.fold(0, |bits, column| bits | column),
            Style::NamedStores => {
                let fired: Vec<usize> = fired.collect();
                let last = |step| fired.iter().rfind(|&column| column % step == 0).unwrap_or(&0);
                last(2) + 1000 * last(3)
            }
            _ => fired.sum(),
        };
        let asked = if self.options.contains("lazy") {
            self.model.asked_lazily(case, self.hits_all())
        } else {
            (0..self.model.rows.len()).collect()
        };
        format!("{outcome} {asked:?}")
    }
}

const SUPPORT: &str = "
#![allow(dead_code, unused_mut, unused_variables)]
fn ask<T>(asked: &mut Vec<usize>, row: usize, value: T) -> T { asked.push(row); value }
#[derive(Default)]
struct Out { sum: usize, names: (Number, Number), bits: (bool, bool, bool, bool, bool, bool, bool, bool, bool) }
impl Out {
    fn add(&mut self, value: usize) { self.sum += value }
    fn total(&self) -> usize {
        let bits: [bool; 9] = self.bits.into();
        self.sum + self.names.0 as usize + 1000 * self.names.1 as usize + bits.iter().rev().fold(0, |sum, &bit| 2 * sum + usize::from(bit))
    }
}
";

fn trials() -> Vec<Trial> {
    let mut rng = Rng::with_seed(7);
    let mut trials = Vec::new();
    for options in [
        "",
        "lazy",
        "optimize = \"size\"",
        "hit = \"all\"",
        "hit = \"all\", lazy",
        "hit = \"all\", optimize = \"size\"",
    ] {
        for style in STYLES {
            // One table for a single lookup, and one for slices of several words.
            let mut wide = vec![RowKind::Truth; 8];
            wide.insert(rng.usize(..8), RowKind::Enum(rng.usize(3..=5)));
            let wide = Model::of_kinds(&mut rng, &wide, 110, 0.3);
            for model in [Model::random(&mut rng, 600, 6), Model::random(&mut rng, 1500, 30), wide]
            {
                let model = if options.contains("all") { model } else { model.made_sound() };
                trials.push(Trial { model, options, style });
            }
        }
    }
    trials
}

#[test]
fn every_option_and_kind_of_action_agrees_with_a_plain_scan() {
    agree_in(&Scratch::new("random_tables"), &trials());
}

/// Only there are constants kept in arrays.
#[test]
fn they_agree_in_an_optimised_build_too() {
    let mut trials = trials();
    trials.retain(|trial| matches!(trial.style, Style::Names | Style::Stores | Style::NamedStores));
    agree_in(&Scratch::optimised("optimised_tables"), &trials);
}

fn agree_in(scratch: &Scratch, trials: &[Trial]) {
    let names: Vec<String> = (0..=110).map(|number| format!("N{number}")).collect();
    let mut program = format!(
        "{SUPPORT}{ENUMS}#[derive(Clone, Copy, Default)] enum Number {{ #[default] {} }}\n",
        names.join(", ")
    );
    let mut calls = String::new();
    for (number, trial) in trials.iter().enumerate() {
        let call = if number % 2 == 0 {
            format!("dectab::dectab! {{\n{}}}", trial.table())
        } else {
            scratch.write(&format!("{number}.dt"), trial.table());
            format!("dectab::dectab!(file = \"{number}.dt\")")
        };
        writeln!(program, "fn trial_{number}() {{ {} }}", trial.program(&call)).unwrap();
        write!(calls, "trial_{number}();").unwrap();
    }
    scratch.write("src/main.rs", format!("{program}fn main() {{ {calls} }}"));

    let output = scratch.succeeds("run");
    let mut lines = output.lines();
    for trial in trials {
        for case in trial.model.cases() {
            assert_eq!(lines.next(), Some(&*trial.expected(&case)), "{case:?}\n{}", trial.table());
        }
    }
    assert_eq!(lines.next(), None);
}
