//! Every plan against a plain scan.

use dectab_testkit::Model;

use super::{Checked, checked, for_seeds};
use crate::ids::{ClassId, RowId};
use crate::plan::{Direct, Facts, Lazy, Scan, Shape, Sliced};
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

fn for_each_case(
    model: &Model,
    options: &str,
    test: impl Fn(&Shape) -> Box<dyn Fn(&Shape, &[usize], &Case)>,
) {
    let checked = checked(format!("#![dectab({options})]\n{}", model.table()));
    assert_eq!(checked.messages(), "");
    let shape = Shape::new(checked.table(), &checked.deferred);
    let classes = classes(model, &checked, &shape);
    let test = test(&shape);
    for samples in model.cases() {
        let case: Case = samples.iter().zip(&classes).map(|(&sample, row)| row[sample]).collect();
        test(&shape, &samples, &case);
    }
}

#[test]
fn every_plan_chooses_the_first_matching_column() {
    for_seeds(250, |rng| {
        let most_columns = if rng.u8(..8) == 0 { 400 } else { 30 };
        let model = Model::random(rng, 1100, most_columns).made_sound();
        for_each_case(&model, "", |shape| {
            let direct = Direct::new(shape);
            let facts = Facts::new(shape);
            let lazy = Lazy::new(shape);
            let scans = [Scan::grid(&facts), Scan::lists(&facts)];
            let sliced = [(4, false), (16, true), (256, false), (256, true)]
                .map(|(most, is_split)| Sliced::new(shape, most, is_split, usize::MAX).unwrap());
            let model = model.clone();
            Box::new(move |shape, samples, case| {
                let first = model.first(samples).unwrap();
                assert!(direct.as_ref().is_none_or(|direct| direct.column(shape, case) == first));
                assert_eq!(facts.matching(case).first().unwrap_or(&shape.tested), &first);
                assert!(scans.iter().all(|scan| scan.column(&facts, case) == first));
                for sliced in &sliced {
                    assert_eq!(
                        sliced.matching(shape, case).first().unwrap_or(&shape.tested),
                        &first
                    );
                }
                let (left, evaluated) = lazy.run(case);
                assert_eq!((left[0], evaluated), (first, model.asked_lazily(samples, false)));
            })
        });
    });
}

#[test]
fn every_plan_finds_all_matching_columns() {
    for_seeds(100, |rng| {
        let model = Model::random(rng, 300, 140);
        for_each_case(&model, "hit = \"all\"", |shape| {
            let sliced = Sliced::new(shape, 16, true, usize::MAX).unwrap();
            let lazy = Lazy::new(shape);
            let facts = Facts::new(shape);
            let model = model.clone();
            Box::new(move |shape, samples, case| {
                let matching: Vec<usize> = model.matching(samples).collect();
                assert_eq!(sliced.matching(shape, case), matching);
                assert_eq!(facts.matching(case), matching);
                assert_eq!(lazy.run(case), (matching, model.asked_lazily(samples, true)));
            })
        });
    });
}
