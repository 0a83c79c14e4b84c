//! Tables that others wrote. `DECTAB_CORPUS=folder cargo test -- --ignored` runs these.

use std::fmt::Write;
use std::fs;

use dectab_testkit::{Scratch, corpus};

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn every_sound_table_gives_the_right_column_on_all_its_cases() {
    let scratch = Scratch::new("corpus_tables");
    let mut program = String::new();
    let mut expected = String::new();
    for (_, path) in corpus::tables("tables") {
        let cases_path = path.with_extension("cases");
        let cases = fs::read_to_string(&cases_path).unwrap();
        let table = path.to_str().unwrap();
        let cases_path = cases_path.to_str().unwrap();
        let conditions = cases.find(' ').unwrap();
        for options in ["", ", lazy", ", optimize = \"size\""] {
            let call = format!("dectab::dectab!(file = {table:?}{options})");
            writeln!(program, "run::<{conditions}>(include_str!({cases_path:?}), |c| {call});")
                .unwrap();
            cases.lines().for_each(|line| writeln!(expected, "{line}").unwrap());
        }
    }
    let run = "fn run<const N: usize>(cases: &str, table: fn(&[bool; N]) -> u32) {
        for input in cases.lines().map(|line| &line[..N]) {
            println!(\"{input} {}\", table(&std::array::from_fn(|row| &input[row..=row] == \"y\")));
        }
    }";
    scratch.write("src/main.rs", format!("{run}\nfn main() {{\n{program}}}"));
    let output = scratch.succeeds("run");
    assert_eq!(output.lines().zip(expected.lines()).find(|(ours, theirs)| ours != theirs), None);
    assert_eq!(output.len(), expected.len());
}

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn every_faulty_table_is_refused_with_exactly_its_faults() {
    let scratch = Scratch::new("corpus_faults");
    for (name, path) in corpus::tables("faulty") {
        let call = format!("dectab::dectab!(file = {:?})", path.to_str().unwrap());
        scratch.write("src/lib.rs", format!("pub fn choose(c: &[bool]) -> u32 {{ {call} }}"));
        let messages = scratch.fails("check");
        let mut has_gap = false;
        let mut dead = Vec::new();
        for headline in messages.lines().filter(|line| line.starts_with(['e', 'w'])) {
            if let Some((columns, _)) = headline.split_once(" never chosen") {
                let numbers = columns.split(|digit: char| !digit.is_ascii_digit());
                dead.extend(numbers.filter_map(|number| number.parse::<usize>().ok()));
            } else if headline.contains("has a gap") {
                has_gap = true;
            } else {
                assert!(headline.contains("could not compile"), "{name}: {headline}");
            }
        }
        dead.sort_unstable();
        assert_eq!((has_gap, dead), corpus::faults(&name), "{name}");
    }
}
