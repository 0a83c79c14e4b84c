//! Every plan against a plain scan.

use dectab_testkit::Model;

use super::{Checked, checked, for_seeds};
use crate::ids::{ClassId, RowId};
use crate::plan::{Direct, Facts, Lazy, Scan, Shape, Sliced, Switch};
use crate::table::Case;

/// For each sample of each row, a class that the same cells match.
fn classes(model: &Model, checked: &Checked, shape: &Shape) -> Vec<Vec<ClassId>> {
    let table = checked.table();
    let class = |number: usize, sample: usize| {
        let agrees = |class: ClassId, column: usize| {
            let matches = table
                .cube(column.into())
                .get(RowId::new(number))
                .is_none_or(|set| set.contains(class));
            matches == model.rows[number].cells[column].matches[sample]
        };
        ClassId::first(shape.classes[number])
            .find(|&class| (0..model.width()).all(|column| agrees(class, column)))
            .unwrap()
    };
    let row = |number: usize| {
        (0..model.rows[number].samples.len()).map(|sample| class(number, sample)).collect()
    };
    (0..model.rows.len()).map(row).collect()
}

/// Every way to select, for one table.
pub(super) struct Plans<'a> {
    shape: &'a Shape<'a>,
    direct: Option<Direct>,
    facts: Facts,
    lazy: Lazy,
    scans: [Scan; 2],
    sliced: [Sliced; 4],
    switches: Vec<Switch>,
}

impl<'a> Plans<'a> {
    pub fn new(shape: &'a Shape<'a>) -> Self {
        let facts = Facts::new(shape);
        let scans = [Scan::grid(&facts), Scan::lists(&facts)];
        let sliced = [(4, false), (16, true), (256, false), (256, true)]
            .map(|(most, is_split)| Sliced::new(shape, most, is_split, usize::MAX).unwrap());
        let rows = shape.table.conditions.indices().take(2);
        let switches = rows.filter_map(|row| Switch::new(shape, row)).collect();
        let lazy = Lazy::new(shape);
        Self { shape, direct: Direct::new(shape), facts, lazy, scans, sliced, switches }
    }

    /// The columns that match, by each plan that can find them all.
    pub fn all(&self, case: &Case) -> Vec<Vec<usize>> {
        let sliced = self.sliced.iter().map(|sliced| sliced.matching(self.shape, case));
        sliced.chain([self.facts.matching(case), self.lazy.run(case).0]).collect()
    }

    /// The column that each plan chooses.
    pub fn first(&self, case: &Case) -> Vec<usize> {
        let first = |all: Vec<usize>| all.first().copied().unwrap_or(self.shape.tested);
        let direct = self.direct.iter().map(|direct| direct.column(self.shape, case));
        let scans = self.scans.iter().map(|scan| scan.column(&self.facts, case));
        let switches = self.switches.iter().map(|switch| switch.chosen(case).index());
        self.all(case).into_iter().map(first).chain(direct).chain(scans).chain(switches).collect()
    }
}

fn for_each_case(model: &Model, options: &str, test: impl Fn(&Plans, &[usize], &Case)) {
    let checked = checked(format!("#![dectab({options})]\n{}", model.table()));
    assert_eq!(checked.messages(), "");
    let shape = Shape::new(checked.table(), &checked.deferred);
    let classes = classes(model, &checked, &shape);
    let plans = Plans::new(&shape);
    for samples in model.cases() {
        let case: Case = samples.iter().zip(&classes).map(|(&sample, row)| row[sample]).collect();
        test(&plans, &samples, &case);
    }
}

#[test]
fn every_plan_chooses_the_first_matching_column() {
    for_seeds(250, |rng| {
        let most_columns = if rng.u8(..8) == 0 { 400 } else { 30 };
        let model = Model::random(rng, 1100, most_columns).made_sound();
        for_each_case(&model, "", |plans, samples, case| {
            let first = model.first(samples).unwrap();
            assert!(plans.first(case).iter().all(|&chosen| chosen == first));
            let (left, evaluated) = plans.lazy.run(case);
            assert_eq!((left[0], evaluated), (first, model.asked_lazily(samples, false)));
        });
    });
}

#[test]
fn every_plan_finds_all_matching_columns() {
    for_seeds(100, |rng| {
        let model = Model::random(rng, 300, 140);
        for_each_case(&model, "hit = \"all\"", |plans, samples, case| {
            let matching: Vec<usize> = model.matching(samples).collect();
            assert!(plans.all(case).iter().all(|all| *all == matching));
            assert_eq!(plans.lazy.run(case).1, model.asked_lazily(samples, true));
        });
    });
}
