//! The checker and the plans against brute force, on patterns, constants, bits and assumptions.

use std::collections::BTreeSet;

use dectab_testkit::forms::{self, Hit, Wish};
use dectab_testkit::table_count;
use fastrand::Rng;

use super::plans::Plans;
use super::{Checked, checked, for_seeds};
use crate::check::{Doubt, Waiting};
use crate::finding::Kind;
use crate::ids::{ClassId, RowId};
use crate::plan::Shape;
use crate::table::{Case, Table};

fn random(rng: &mut Rng, wish: &Wish) -> forms::Table {
    std::iter::repeat_with(|| forms::Table::random(rng, wish))
        .find(forms::Table::is_judged_exactly)
        .unwrap()
}

/// For each column, whether its cell in `row` matches `class`.
fn answers(table: &Table, row: RowId, class: ClassId) -> Vec<bool> {
    let matches = |column| table.cube(column).get(row).is_none_or(|set| set.contains(class));
    table.columns.indices().map(matches).collect()
}

fn has(checked: &Checked, test: fn(&Kind) -> bool) -> bool {
    checked.kinds().any(test)
}

#[test]
fn gaps_overlaps_and_dead_columns_are_those_of_brute_force() {
    for_seeds(table_count(400), |rng| {
        let model = random(rng, &Wish { assumes_only_cells: true, ..Wish::default() });
        let checked = checked(model.text(&[]));
        let table = checked.table();
        let context = format!("{}\n{}", checked.file.text(), checked.messages());
        assert!(checked.mistakes().is_empty(), "{context}");

        // This plays rustc's part. An empty class that passes for a real one changes no verdict.
        let real: Vec<_> =
            table.conditions.indices().map(|row| model.possible_answers(row.index())).collect();
        let is_real = |doubt: &Doubt| {
            real[doubt.row.index()].contains(&answers(table, doubt.row, doubt.class))
        };
        let rustc_refuses = checked.deferred.empty.keys().any(|doubts| doubts.iter().all(is_real));
        let faults = model.faults();
        let has_gap = has(&checked, |kind| matches!(kind, Kind::Gap(_)));
        let has_overlap = has(&checked, |kind| matches!(kind, Kind::Overlap(_)));
        assert!(faults.has_gap || !has_gap, "a false gap in {context}");
        assert!(faults.has_overlap || !has_overlap, "a false overlap in {context}");
        assert_eq!(
            has_gap || has_overlap || rustc_refuses,
            faults.has_gap || faults.has_overlap,
            "{context}"
        );

        let mut dead = BTreeSet::new();
        for kind in checked.kinds() {
            if let Kind::Dead(found) = kind {
                dead.extend(found.columns.iter().map(|column| column.number - 1));
            }
        }
        for reachable in &checked.deferred.reachable {
            if let Waiting::Column(column) = reachable.what
                && !reachable.if_inhabited.iter().any(|doubts| doubts.iter().all(is_real))
            {
                dead.insert(column.index());
            }
        }
        // An overlap is told in place of the dead column that it may come with.
        if !faults.has_overlap {
            assert_eq!(Vec::from_iter(dead), faults.dead, "{context}");
        }
    });
}

#[test]
fn pasting_the_missing_columns_closes_the_gap_and_breaks_nothing() {
    for_seeds(table_count(400), |rng| {
        let model = std::iter::repeat_with(|| random(rng, &Wish::default()))
            .find(|model| model.faults().has_gap)
            .unwrap();
        let before = checked(model.text(&[]));
        let Some(gap) = before
            .kinds()
            .find_map(|kind| if let Kind::Gap(gap) = kind { Some(gap) } else { None })
        else {
            assert!(
                !before.deferred.empty.is_empty(),
                "{}{}",
                before.file.text(),
                before.messages()
            );
            return;
        };
        let after = checked(model.text(&gap.missing.columns));
        let context = format!("{}\n{}{}", after.file.text(), before.messages(), after.messages());
        assert_eq!(has(&after, |kind| matches!(kind, Kind::Gap(_))), gap.has_more, "{context}");
        assert_eq!(
            after.findings.len() - usize::from(gap.has_more),
            before.findings.len() - 1,
            "{context}"
        );
    });
}

#[test]
fn every_plan_chooses_the_columns_of_the_oracle() {
    for_seeds(table_count(200), |rng| {
        let model = random(rng, &Wish { is_sound: true, ..Wish::default() });
        let checked = checked(model.text(&[]));
        assert_eq!(checked.messages(), "", "{}", checked.file.text());
        let table = checked.table();
        let shape = Shape::new(table, &checked.deferred);
        let class = |(row, wanted): (usize, Vec<bool>)| {
            let found = ClassId::first(shape.classes[row])
                .find(|&it| answers(table, row.into(), it) == wanted);
            found.unwrap_or_else(|| {
                panic!("no class of row {row} is {wanted:?} in {}", checked.file.text())
            })
        };
        let plans = Plans::new(&shape);
        for values in model.cases().iter().filter(|values| model.excluder(values).is_none()) {
            let case: Case = model.answers(values).into_iter().enumerate().map(class).collect();
            let takers = model.takers(values);
            let context = || format!("for {values:?} in {}", checked.file.text());
            if model.hit == Hit::All {
                assert!(plans.all(&case).iter().all(|all| *all == takers), "{}", context());
            } else {
                assert!(
                    plans.first(&case).iter().all(|&first| first == takers[0]),
                    "{}",
                    context()
                );
            }
        }
    });
}
