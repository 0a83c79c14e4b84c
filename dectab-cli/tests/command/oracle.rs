//! Answers about random tables, against brute force.

use dectab_core::review::{Document, Purpose, RemarkKind, Reviewed, Verdict};
use dectab_core::source::File;
use dectab_testkit::{Model, RowKind};
use fastrand::Rng;

/// A table whose columns give `results`.
#[derive(Clone)]
struct Trial {
    model: Model,
    results: Vec<u8>,
    hits_all: bool,
}

fn reviewed(text: &str) -> Reviewed {
    let document = Document::of_tables(File::from_bytes(text.as_bytes(), "a.dt").unwrap());
    document.listings.into_iter().next().unwrap().table.expect(text)
}

impl Trial {
    /// Enums are left out, since only rustc could tell the checker their variants.
    fn random(rng: &mut Rng) -> Self {
        let kinds = [
            RowKind::Truth,
            RowKind::Truth,
            RowKind::Truth,
            RowKind::Unsigned,
            RowKind::Float,
            RowKind::Text,
        ];
        let kinds: Vec<RowKind> =
            (0..rng.usize(1..=4)).map(|_| rng.choice(kinds).unwrap()).collect();
        let columns = rng.usize(1..8);
        let hits_all = rng.u8(..4) == 0;
        let model = Model::of_kinds(rng, &kinds, columns, 0.4);
        let model = if hits_all || rng.u8(..4) == 0 { model } else { model.made_sound() };
        Self { results: (0..model.width()).map(|_| rng.u8(..3)).collect(), model, hits_all }
    }

    fn text(&self) -> String {
        let options = if self.hits_all { "#![dectab(hit = \"all\")]\n" } else { "" };
        let results = self.model.row_of(|column| self.results[column].to_string(), "-> u8");
        format!("{options}{}{results}", self.model.conditions(|row| format!("v{row}")))
    }

    fn fired(&self, case: &[usize]) -> Vec<usize> {
        self.model.matching(case).take(if self.hits_all { usize::MAX } else { 1 }).collect()
    }

    fn results(&self, case: &[usize]) -> Vec<u8> {
        self.fired(case).iter().map(|&column| self.results[column]).collect()
    }

    /// The results in any order.
    fn outcome(&self, case: &[usize]) -> Vec<u8> {
        let mut results = self.results(case);
        results.sort_unstable();
        results
    }

    fn inputs(&self, case: &[usize]) -> Vec<String> {
        let samples = self
            .model
            .rows
            .iter()
            .zip(case)
            .map(|(row, &sample)| row.samples[sample].replace("f32::", ""));
        samples.enumerate().map(|(row, sample)| format!("v{row}={sample}")).collect()
    }

    fn matters(&self, row: usize) -> bool {
        let cases = self.model.cases();
        let with_first_sample = |case: &[usize]| [&case[..row], &[0], &case[row + 1..]].concat();
        cases.iter().any(|case| self.outcome(case) != self.outcome(&with_first_sample(case)))
    }
}

fn firing(table: &Reviewed, inputs: &[String]) -> Vec<usize> {
    let verdicts = table.explain(inputs).unwrap().verdicts;
    (0..verdicts.len())
        .filter(|&column| matches!(verdicts[column], Verdict::Fires(_) | Verdict::Possible(..)))
        .collect()
}

#[test]
fn explain_finds_the_columns_that_are_possible() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let trial = Trial::random(rng);
        let table = reviewed(&trial.text());
        let cases = trial.model.cases();
        for _ in 0..10 {
            let case = rng.choice(&cases).unwrap();
            let given = rng.usize(..=trial.model.rows.len());
            let alike = cases.iter().filter(|other| other[..given] == case[..given]);
            let possible: std::collections::BTreeSet<usize> =
                alike.flat_map(|case| trial.fired(case)).collect();
            assert_eq!(
                firing(&table, &trial.inputs(case)[..given]),
                Vec::from_iter(possible),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn diff_shows_exactly_the_cases_that_changed() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let old = Trial::random(rng);
        let mut new = old.clone();
        let row = rng.usize(..old.model.rows.len());
        let column = rng.usize(..old.model.width());
        let other = rng.usize(..old.model.width());
        match rng.u8(..5) {
            0 => new.model.rows[row].cells[column] = old.model.rows[row].kind.cell(rng),
            1 => new.model.rows[row].cells[column] = old.model.rows[row].dash(),
            2 => new.results[column] = rng.u8(..3),
            3 => new.hits_all = !old.hits_all,
            _ => {
                new.model.rows.iter_mut().for_each(|row| row.cells.swap(column, other));
                new.results.swap(column, other);
            }
        }
        let diff = reviewed(&old.text()).diff(&reviewed(&new.text())).unwrap();
        // The shown columns, as a table of their own.
        let row = |(row, stub): (usize, &String)| {
            format!(
                "{} | {stub}\n",
                diff.cases.columns.iter().map(|column| &*column[row]).collect::<Vec<_>>().join(" ")
            )
        };
        let rows: String = diff.cases.stubs.iter().enumerate().map(row).collect();
        let shown = (!diff.changes.is_empty())
            .then(|| reviewed(&format!("#![dectab(hit = \"all\")]\n{rows}===")));
        for case in old.model.cases() {
            let columns =
                shown.as_ref().map(|shown| firing(shown, &old.inputs(&case))).unwrap_or_default();
            let is_changed = old.results(&case) != new.results(&case);
            assert!(
                columns.is_empty() != is_changed || is_changed && diff.has_more,
                "seed {seed}, {case:?}"
            );
            for column in columns.into_iter().filter(|_| !old.hits_all && !new.hits_all) {
                let lines = |trial: &Trial| {
                    trial.outcome(&case).first().map(|result| vec![format!("-> {result}")])
                };
                assert_eq!(
                    (&diff.changes[column].old, &diff.changes[column].new),
                    (&lines(&old), &lines(&new)),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn each_condition_that_matters_gets_a_pair_and_each_other_gets_advice() {
    for seed in 0..400 {
        let trial = Trial::random(&mut Rng::with_seed(seed));
        let table = reviewed(&trial.text());
        let tests = table.test_cases().unwrap();
        let advice = table.advice();
        for test in &tests {
            let inputs: Vec<String> = test
                .inputs
                .iter()
                .enumerate()
                .map(|(row, value)| format!("v{row}={value}"))
                .collect();
            assert_eq!(
                firing(&table, &inputs),
                test.fired.iter().map(|fired| fired.0.index()).collect::<Vec<_>>(),
                "seed {seed}"
            );
        }
        for row in 0..trial.model.rows.len() {
            let pair: Vec<_> = tests
                .iter()
                .filter(|test| test.purpose == Purpose::Influence(row.into()))
                .collect();
            let is_idle = advice.iter().any(|advice| {
                advice.kind == RemarkKind::IdleCondition
                    && advice.message.headline.contains(&format!("`v{row}`"))
            });
            assert_eq!(
                (pair.len() == 2, !is_idle),
                (trial.matters(row), trial.matters(row)),
                "seed {seed}, row {row}"
            );
            if let [one, other] = pair[..] {
                assert!(
                    (0..one.inputs.len())
                        .all(|at| (one.inputs[at] == other.inputs[at]) == (at != row)),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn following_the_advice_to_merge_changes_nothing() {
    let mut merged = 0;
    for seed in 0..600 {
        let trial = Trial::random(&mut Rng::with_seed(seed));
        let advice = reviewed(&trial.text()).advice();
        let Some(help) = advice
            .iter()
            .find(|advice| advice.kind == RemarkKind::Merge)
            .and_then(|advice| advice.message.help.as_ref())
        else {
            continue;
        };
        let numbers: Vec<usize> = help
            .rsplit("for `v")
            .next()
            .unwrap()
            .split(|digit: char| !digit.is_ascii_digit())
            .filter_map(|number| number.parse().ok())
            .collect();
        let row = numbers[0];
        let left = numbers[1] - 1;
        let right = numbers[2] - 1;
        let mut new = trial.clone();
        let cells = &mut new.model.rows[row].cells;
        cells[left].matches = cells[left]
            .matches
            .iter()
            .zip(&cells[right].matches)
            .map(|(one, other)| one | other)
            .collect();
        new.model.rows.iter_mut().for_each(|row| drop(row.cells.remove(right)));
        new.results.remove(right);
        assert!(
            trial.model.cases().iter().all(|case| trial.results(case) == new.results(case)),
            "seed {seed}"
        );
        merged += 1;
    }
    assert!(merged > 20);
}
