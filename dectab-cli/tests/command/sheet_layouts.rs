//! Random tables, written in each layout and spelling, import to what `diff` proves the same.

use fastrand::Rng;
use rust_xlsxwriter::{Format, FormatBorder, Workbook};

use crate::{Desk, assert_none};

pub type Lines = Vec<Vec<String>>;

/// A cell of a table, and one of the ways in which a sheet may spell it.
struct Cell {
    rust: String,
    spelt: String,
}

/// A number of FEEL is never NaN.
const NO_NAN: &str = "@assume age == (..)\n";
const STUBS: [&str; 3] = ["Age", "Tier", "Member"];

fn cell(rng: &mut Rng, rust: &str, spellings: &str) -> Cell {
    let spellings: Vec<&str> = spellings.split('/').collect();
    Cell { rust: rust.to_owned(), spelt: rng.choice(spellings).unwrap().to_owned() }
}

/// Of the `rule`th of four rules, which have ages of their own and so are all alive.
fn rule(rng: &mut Rng, rule: usize) -> [Cell; 3] {
    let low = 20 * rule + rng.usize(1..9);
    let high = low + rng.usize(1..9);
    let (rust, spellings) = match (rule, rng.u8(..2)) {
        (0, 0) => ("(< L)", "<L/under L/less than L"),
        (0, _) => ("(<= L)", "≤ L/up to L/L or less"),
        (3, 0) => ("(>= L)", ">= L/L+/L or more/at least L"),
        (3, _) => ("!(<= L)", "> L/over L/not(<= L)"),
        (1, 0) => ("(L | H)", "L, H/L or H/L; H"),
        (2, 0) => ("(> L && <= H)", "(L..H]/]L..H]/> L and <= H"),
        _ => ("(L..=H)", "L-H/L – H/[L..H]/between L and H/L to H"),
    };
    let fill = |text: &str| text.replace('L', &low.to_string()).replace('H', &high.to_string());
    let tiers = [
        ("\"Gold\"", "Gold/\"Gold\"/“Gold”"),
        ("(\"Gold\" | \"Iron\")", "Gold, Iron/\"Gold\",\"Iron\"/Gold or Iron"),
        ("!\"Iron\"", "not(\"Iron\")/!= Iron/<> Iron/not(Iron)"),
        ("-", "-//any/*/–"),
    ];
    let truths = [("y", "true/yes/TRUE/Y/ja"), ("n", "false/no/FALSE/nein"), ("-", "-//Any")];
    // The first rule tests each input, so that each has its type.
    let tier = tiers[rng.usize(..4 - usize::from(rule == 0))];
    // A dash tells that `Member` is no output, and a truth that `no` is no code.
    let truth = truths[match rule {
        0 => rng.usize(..2),
        1 => 2,
        2 => 0,
        _ => rng.usize(..3),
    }];
    [
        cell(rng, &fill(rust), &fill(spellings)),
        cell(rng, tier.0, tier.1),
        cell(rng, truth.0, truth.1),
    ]
}

fn table(rules: &[[Cell; 3]], fees: &[String], is_standard: bool) -> String {
    let row =
        |at: usize| rules.iter().map(|rule| rule[at].rust.as_str()).collect::<Vec<_>>().join(" ");
    let (number, fee) = if is_standard { ("f64", "-> f64") } else { ("i64", "fee: f64") };
    let no_nan = if is_standard { NO_NAN } else { "" };
    let [age, tier, member] = [0, 1, 2].map(row);
    format!(
        "{age} | age: {number}\n{tier} | tier: &str\n{member} | member\n===\n{} | {fee}\n{no_nan}",
        fees.join(" ")
    )
}

pub fn lines(text: &str) -> Lines {
    text.lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

fn transposed(lines: &Lines) -> Lines {
    (0..lines[0].len()).map(|at| lines.iter().map(|line| line[at].clone()).collect()).collect()
}

fn delimited(lines: &Lines, delimiter: u8) -> Vec<u8> {
    let mut writer =
        csv::WriterBuilder::new().flexible(true).delimiter(delimiter).from_writer(Vec::new());
    for line in lines {
        writer.write_record(line).unwrap();
    }
    writer.into_inner().unwrap()
}

/// With a double line before `Fee`.
fn workbook(lines: &Lines, rules_in_rows: bool) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, line) in (1..).zip(lines) {
        for (column, text) in (1..).zip(line) {
            let format = match text.as_str() {
                "Fee" if rules_in_rows => Format::new().set_border_left(FormatBorder::Double),
                "Fee" => Format::new().set_border_top(FormatBorder::Double),
                _ => Format::new(),
            };
            match text.parse::<f64>() {
                Ok(number) => sheet.write_with_format(row, column, number, &format),
                Err(_) => sheet.write_with_format(row, column, text, &format),
            }
            .unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// A table in the `layout`th layout, the file's extension, and its bytes.
fn sample(rng: &mut Rng, layout: usize) -> (String, &'static str, Vec<u8>) {
    let rules: Vec<[Cell; 3]> = (0..4).map(|at| rule(rng, at)).collect();
    let fees: Vec<String> = (0..4).map(|_| format!("{}.5", rng.u8(..))).collect();
    let is_standard = layout >= 3;
    let corner =
        if is_standard { rng.choice(["U", "F", "Unique", "first"]).unwrap() } else { "Rule" };
    let mut listed: Lines =
        vec![[&[corner][..], &STUBS, &["Fee"]].concat().into_iter().map(str::to_owned).collect()];
    if is_standard && rng.bool() {
        listed.extend(lines("\t\t\ttrue, false\t>= 0"));
    }
    for (at, (rule, fee)) in rules.iter().zip(&fees).enumerate() {
        let number = format!("{}{}", if is_standard { "" } else { "R" }, at + 1);
        let cells = rule.iter().map(|cell| cell.spelt.clone());
        listed.push([number].into_iter().chain(cells).chain([fee.clone()]).collect());
    }
    let rules_in_rows = layout.is_multiple_of(3);
    let mut written = if rules_in_rows { listed } else { transposed(&listed) };
    match layout {
        2 => written.iter_mut().for_each(|line| line.rotate_left(1)),
        5 => written.rotate_left(1),
        _ => {}
    }
    if rng.bool() {
        written.insert(0, vec!["Fees of the club".to_owned()]);
    }
    let table = table(&rules, &fees, is_standard);

    match rng.choice([None, None, Some(b','), Some(b';'), Some(b'\t')]).unwrap() {
        Some(delimiter) => (table, "csv", delimited(&written, delimiter)),
        None => (table, "xlsx", workbook(&written, rules_in_rows)),
    }
}

fn cross_sample(rng: &mut Rng) -> (String, &'static str, Vec<u8>) {
    let ages: Vec<Cell> = (0..4).map(|at| rule(rng, at)).map(|[age, ..]| age).collect();
    let is_split = rng.bool();
    let mut text = if is_split {
        "Age \\ Tier\tGold\t“Iron”\n"
    } else {
        "Cost\t\tTier\n\t\t\"Gold\"\tIron\nAge"
    }
    .to_owned();
    let mut rows = [const { String::new() }; 3];
    for age in &ages {
        let [gold, iron] = [rng.u8(..), rng.u8(..)];
        text.extend([
            if is_split { "" } else { "\t" },
            &format!("{}\t{gold}.5\t{iron}.5\n", age.spelt),
        ]);
        rows[0].extend([&age.rust, " ", &age.rust, " "]);
        rows[1].push_str("\"Gold\" \"Iron\" ");
        rows[2].extend([format!("{gold}.5 {iron}.5 ")]);
    }
    let table = format!(
        "{}| age: f64\n{}| tier: &str\n===\n{}| -> f64\n{NO_NAN}",
        rows[0], rows[1], rows[2]
    );
    (table, "xlsx", workbook(&lines(&text), true))
}

#[test]
fn each_layout_and_spelling_gives_the_same_table() {
    let mut failures = Vec::new();
    for seed in 0..140_u8 {
        let rng = &mut Rng::with_seed(seed.into());
        let layout = usize::from(seed % 7);
        let (table, extension, bytes) =
            if layout == 6 { cross_sample(rng) } else { sample(rng, layout) };
        let desk = Desk::with(&[("a.dt", &table), ("b.dt", "")]);
        desk.write(&format!("b.{extension}"), &bytes);
        let import = desk.run_words(format!("import b.{extension} -o b.dt").split(' '));
        let diff = desk.run_words(["diff", "a.dt", "b.dt"]);
        if diff.code != 0 {
            failures.push(format!(
                "seed {seed}\n{table}{}{}{}{}",
                desk.read("b.dt"),
                import.errors,
                diff.out,
                diff.errors
            ));
        }
    }
    assert_none(failures);
}

#[test]
fn mangled_sheets_are_read_or_refused() {
    let pieces = [
        "",
        "U",
        "C+",
        "1",
        "\"",
        "(",
        "not(",
        "..",
        "-",
        "é",
        "€",
        "1,",
        "e-9",
        "a\\b",
        "=====",
        "Actions",
        "@label",
        "Notes",
        "\n",
        "\t",
        "null",
        "2024-01-01",
        " in",
        "Hit policy",
    ];
    let mut failures = Vec::new();
    for seed in 0..300_u16 {
        let rng = &mut Rng::with_seed(seed.into());
        let mut text = rng
            .choice([
                "Fees\nU\tAge\tTier\tFee\tNotes\n\t>= 0\n1\t< 18\tGold\t5\tyoung\n2\t18+\t-\t9",
                "Age\t< 18\t[18..65]\nFee\t5\t9\nU\t1\t2",
                "Fee\t\tTier\n\t\tGold\tIron\nAge\t< 18\t1\t2\n\t18+\t3\t4",
                "Rule\tR1\tR2\nMember\ty\tn\nAge\t1-5\t7%\nActions\nGreet\tx",
            ])
            .unwrap()
            .to_owned();
        for _ in 0..rng.usize(1..6) {
            let places: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
            let start = rng.usize(..places.len());
            let end = (start + rng.usize(..5)).min(places.len() - 1);
            text.replace_range(places[start]..places[end], rng.choice(pieces).unwrap());
        }
        let desk = Desk::with(&[]);
        desk.write("a.tsv", delimited(&lines(&text), b'\t'));
        let run = desk.run_words(["import", "a.tsv", "-o", "a.dt"]);
        if run.code > 2 {
            failures.push(format!("{text}\n{}", run.errors));
        }
    }
    assert_none(failures);
}
