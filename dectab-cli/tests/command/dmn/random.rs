//! Random rules in random spellings, against a plain evaluation and against the table that they mean.

use std::fmt::Write;

use dectab_testkit::{Scratch, table_count};
use fastrand::Rng;

use super::{Input, decision, model, text};
use crate::Desk;

const INPUTS: [Input; 5] = [
    ["Net pay", "number", ""],
    ["limit", "integer", ""],
    ["colour", "string", "\"red\", \"green\", \"blue\""],
    ["flag", "boolean", ""],
    ["day", "date", ""],
];
const STUBS: [&str; 5] = ["net_pay: f64", "limit: i64", "colour: &str", "flag", "day: u32"];
const COLOURS: [&str; 3] = ["red", "green", "blue"];
const DAYS: [&str; 4] = ["2024-02-28", "2024-02-29", "2024-03-01", "2024-03-02"];

/// Each input's value is an index. Those of the first are halves.
type Case = [i32; 5];
const SIZES: Case = [8, 4, 3, 2, 4];

struct Entry {
    feel: String,
    /// The same as a cell, if the test knows that.
    cell: Option<String>,
    holds: Box<dyn Fn(&Case) -> bool>,
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn literal(input: usize, index: i32) -> String {
    let at = usize::try_from(index).unwrap();
    match input {
        0 => (f64::from(index) / 2.0).to_string(),
        1 => index.to_string(),
        2 => format!("{:?}", COLOURS[at]),
        3 => (index == 1).to_string(),
        _ => format!("date(\"{}\")", DAYS[at]),
    }
}

fn term(rng: &mut Rng, input: usize, may_compare: bool) -> Entry {
    let low = rng.i32(0..SIZES[input] - 1);
    let high = rng.i32(low + 1..SIZES[input]);
    let [a, b] = [low, high].map(|index| literal(input, index));
    let entry = |feel, cell, holds: fn(i32, i32, i32) -> bool| Entry {
        feel,
        cell: Some(cell).filter(|_| input != 4),
        holds: Box::new(move |case| holds(case[input], low, high)),
    };
    let mut spell = |choices: &[String]| pick(&mut rng.fork(), choices);
    let equal = spell(&[
        b.clone(),
        format!("= {b}"),
        format!("?={b}"),
        format!("[{b}]"),
        format!("? in ({b})"),
    ]);
    let below = spell(&[format!("< {b}"), format!("? < {b}"), format!("{b}>?")]);
    let above = spell(&[format!(">={b}"), format!("not(? < {b}) or ? = {b}")]);
    let closed = spell(&[
        format!("[{a}..{b}]"),
        format!("? between {a} and {b}"),
        format!("? in [ {a} .. {b} ]"),
    ]);
    let open =
        spell(&[format!("({a}..{b}]"), format!("]{a}..{b}]"), format!("(? > {a} and ? <= {b})")]);
    let compared = |feel: &str, holds: fn(&Case) -> bool| Entry {
        feel: feel.to_owned(),
        cell: None,
        holds: Box::new(holds),
    };
    match (input, rng.u8(..if may_compare { 8 } else { 5 })) {
        (0, 5) => compared("< limit", |case| case[0] < 2 * case[1]),
        (0, 6) => compared("[limit - 1..limit]", |case| {
            (2 * case[1] - 2..=2 * case[1]).contains(&case[0])
        }),
        (0, 7) => compared("? * 2 - limit != 3", |case| case[0] - case[1] != 3),
        (1, 5..) => compared(">= Net pay", |case| 2 * case[1] >= case[0]),
        (2 | 3, _) | (_, 0) => entry(equal, b, |value, _, high| value == high),
        (_, 1) => entry(below, format!("< {b}"), |value, _, high| value < high),
        (_, 2) => entry(above, format!(">= {b}"), |value, _, high| value >= high),
        (_, 3) => {
            entry(closed, format!("{a}..={b}"), |value, low, high| (low..=high).contains(&value))
        }
        _ => {
            entry(open, format!("> {a} && <= {b}"), |value, low, high| low < value && value <= high)
        }
    }
}

fn entry(rng: &mut Rng, input: usize, may_compare: bool) -> Entry {
    if rng.u8(..5) < 3 || input == 4 && !may_compare {
        return Entry {
            feel: pick(rng, &["", "-", " - "]).to_owned(),
            cell: Some("-".to_owned()),
            holds: Box::new(|_| true),
        };
    }
    let terms: Vec<Entry> = (0..rng.u8(1..=2)).map(|_| term(rng, input, may_compare)).collect();
    let list = terms.iter().map(|term| &*term.feel).collect::<Vec<_>>().join(", ");
    let cells: Option<Vec<String>> = terms.iter().map(|term| term.cell.clone()).collect();
    let is_negated = rng.u8(..4) == 0;
    let cell = match (input, is_negated) {
        (3, _) => Some(if is_negated { "n" } else { "y" }.to_owned()),
        _ => cells
            .map(|cells| format!("{}({})", if is_negated { "!" } else { "" }, cells.join(" | "))),
    };
    let feel = if is_negated { format!("not({list})") } else { list };
    Entry {
        feel,
        cell,
        holds: Box::new(move |case| terms.iter().any(|term| (term.holds)(case)) != is_negated),
    }
}

/// The entries of a rule, and its output from 1 to 3. 4 stands for a formula.
type Rule = (Vec<Entry>, u8);

struct Rules {
    policy: &'static str,
    has_default: bool,
    list: Vec<Rule>,
}

const POLICIES: [&str; 11] = [
    "UNIQUE",
    "FIRST",
    "ANY",
    "PRIORITY",
    "COLLECT",
    "RULE ORDER",
    "OUTPUT ORDER",
    "SUM",
    "MIN",
    "MAX",
    "COUNT",
];
const PRIORITIES: [u8; 4] = [2, 3, 1, 9];

impl Rules {
    fn random(rng: &mut Rng, policy: &'static str, may_compare: bool) -> Self {
        let last =
            if may_compare && !["PRIORITY", "OUTPUT ORDER"].contains(&policy) { 4 } else { 3 };
        let count = if ["UNIQUE", "ANY"].contains(&policy) { 2 } else { 4 };
        let rule =
            |_| ((0..5).map(|input| entry(rng, input, may_compare)).collect(), rng.u8(1..=last));
        let rules = (0..count).map(rule).collect();
        Self {
            policy,
            has_default: policy != "COUNT"
                && (POLICIES[..4].contains(&policy) || may_compare && rng.bool()),
            list: rules,
        }
    }

    fn decision(&self, name: &str) -> String {
        let attributes = match self.policy {
            "SUM" | "MIN" | "MAX" | "COUNT" => {
                format!("hitPolicy='COLLECT' aggregation='{}'", self.policy)
            }
            policy => format!("hitPolicy='{policy}'"),
        };
        let default = text(if self.has_default { "9" } else { "" });
        let output = format!(
            "<output><outputValues>{}</outputValues><defaultOutputEntry>{default}</defaultOutputEntry></output>",
            text("2, 3, 1, 9")
        );
        let rule = |(entries, output): &Rule| {
            let output = if *output == 4 {
                "-(Net pay - limit) * 2 ** 2".to_owned()
            } else {
                output.to_string()
            };
            entries.iter().map(|entry| entry.feel.clone()).chain([output]).collect()
        };
        decision(
            name,
            &attributes,
            &INPUTS,
            &output,
            &self.list.iter().map(rule).collect::<Vec<_>>(),
        )
    }

    fn evaluate(&self, case: &Case) -> Vec<f64> {
        let hits =
            self.list.iter().filter(|(entries, _)| entries.iter().all(|entry| (entry.holds)(case)));
        let mut hits: Vec<u8> = hits.map(|(_, output)| *output).collect();
        if ["PRIORITY", "OUTPUT ORDER"].contains(&self.policy) {
            hits.sort_by_key(|output| PRIORITIES.iter().position(|own| own == output));
        }
        hits.extend((hits.is_empty() && self.has_default).then_some(9));
        let values = hits
            .iter()
            .map(|&it| if it == 4 { f64::from(4 * case[1] - 2 * case[0]) } else { it.into() });
        match self.policy {
            "SUM" => values.reduce(|sum, next| sum + next).into_iter().collect(),
            "MIN" => values.reduce(f64::min).into_iter().collect(),
            "MAX" => values.reduce(f64::max).into_iter().collect(),
            "COUNT" => vec![values.fold(0.0, |count, _| count + 1.0)],
            "COLLECT" | "RULE ORDER" | "OUTPUT ORDER" => values.collect(),
            _ => values.take(1).collect(),
        }
    }
}

fn cases() -> impl Iterator<Item = Case> {
    (0..SIZES.iter().product()).map(|mut number| {
        SIZES.map(|size| {
            let digit = number % size;
            number /= size;
            digit
        })
    })
}

#[test]
fn a_module_gives_what_the_standard_says() {
    let desk = Desk::with(&[]);
    let rng = &mut Rng::with_seed(0);
    let mut program = format!(
        "const CASES: [[usize; 5]; {}] = {:?}; fn main() {{\n",
        cases().count(),
        cases().collect::<Vec<_>>()
    );
    let mut all = Vec::new();
    for (_, policy) in (0..table_count(44)).zip(POLICIES.iter().cycle()) {
        let is_sound = |rules: &Rules| {
            desk.write("a.dmn", model(&rules.decision("T")));
            let run = desk.run_words(["import", "a.dmn", "-o", "a.rs"]);
            assert!(
                run.code < 2
                    || run.errors.contains("no rule can match")
                    || run.errors.contains("too many columns"),
                "{}",
                run.errors
            );
            run.code == 0
        };
        let rules = std::iter::repeat_with(|| Rules::random(rng, policy, true))
            .take(2_000)
            .find(is_sound)
            .unwrap();
        let module = desk.read("a.rs");
        let results = match *policy {
            "COUNT" => "[t::decide(input) as f64].into_iter()",
            "UNIQUE" | "FIRST" | "ANY" | "PRIORITY" => "[t::decide(input)].into_iter()",
            _ => "t::decide(input).into_iter()",
        };
        writeln!(
            program,
            "{{ {module} for [pay, limit, colour, flag, day] in CASES {{
                 let colour = t::Colour::parse({COLOURS:?}[colour]).unwrap();
                 let day = [20240228, 20240229, 20240301, 20240302][day];
                 let input = t::Input {{ net_pay: pay as f64 / 2.0, limit: limit as i64, colour, flag: flag == 1, day }};
                 println!(\"{{:?}}\", {results}.map(|it| it + 0.0).collect::<Vec<f64>>());
             }} }}"
        )
        .unwrap();
        all.push(rules);
    }
    let scratch = Scratch::new("imported_rules");
    scratch.write("src/main.rs", program + "}");
    let printed = scratch.succeeds("run");
    let mut lines = printed.lines();
    for rules in all {
        for case in cases() {
            assert_eq!(
                lines.next().unwrap(),
                format!("{:?}", rules.evaluate(&case)),
                "{case:?}\n{}",
                rules.decision("T")
            );
        }
    }
}

#[test]
fn diff_proves_each_spelling_the_same_as_the_table_that_it_means() {
    let desk = Desk::with(&[]);
    let mut proved = 0;
    for seed in 0..table_count(60) {
        let rng = &mut Rng::with_seed(seed);
        let policy = pick(rng, &["FIRST", "RULE ORDER"]);
        let rules = Rules::random(rng, policy, false);
        let mut xml = model(&rules.decision("T"));
        if rng.bool() {
            xml = xml.replace("20191111/MODEL/", "20151101/dmn.xsd").replace("xmlns", "xmlns:d");
            xml = xml
                .replace('<', "<d:")
                .replace("<d:/", "</d:")
                .replace("typeRef=\"", "typeRef=\"feel:");
        }
        desk.write("a.dmn", xml);
        if desk.run_words(["import", "a.dmn", "-o", "a.dt"]).code != 0 {
            continue;
        }
        let imported = desk.read("a.dt");
        let has_default = imported.contains("default |");
        let row = |cell: &dyn Fn(&Rule) -> String, last: &str, stub: &str| {
            let cells: Vec<String> = rules.list.iter().map(cell).collect();
            format!("{} {} | {stub}\n", cells.join(" "), if has_default { last } else { "" })
        };
        let mut meant =
            format!("#![dectab(hit = {:?})]\n", if policy == "FIRST" { "first" } else { "all" });
        for (input, stub) in STUBS.iter().enumerate() {
            meant += &row(&|(entries, _)| entries[input].cell.clone().unwrap(), "-", stub);
        }
        meant += "===\n";
        meant += &row(&|(_, output)| format!("{output}.0"), "9.0", "-> f64");
        meant += "@assume colour == (\"red\" | \"green\" | \"blue\")\n";
        // FEEL says nothing of NaN.
        meant += "@assume net_pay == (..)\n";
        desk.write("a.dt", imported.clone() + "@assume net_pay == (..)\n");
        desk.write("meant.dt", &meant);
        let run = desk.run_words(["diff", "meant.dt", "a.dt"]);
        assert_eq!(run.code, 0, "{meant}\n{imported}\n{}{}", run.out, run.errors);
        proved += 1;
    }
    assert!(proved > 30, "only {proved} tables were sound");
}
