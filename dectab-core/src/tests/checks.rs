//! The checker against brute force.

use std::collections::BTreeSet;
use std::fmt::Write;

use dectab_testkit::{Model, RowKind};

use super::{Checked, checked, for_seeds};
use crate::check::{Doubt, Waiting};
use crate::finding::{Cure, Kind, Limit, OrderFault};

/// Plays rustc's part: whether the row's enum has a variant that no cell names.
fn is_inhabited(model: &Model, checked: &Checked, doubt: Doubt) -> bool {
    let named = checked.table().domain(doubt.row).named().count();
    matches!(model.rows[doubt.row.index()].kind, RowKind::Enum(variants) if named < variants)
}

pub(super) fn are_inhabited(model: &Model, checked: &Checked, doubts: &[Doubt]) -> bool {
    doubts.iter().all(|&doubt| is_inhabited(model, checked, doubt))
}

pub(super) fn rustc_finds_a_variant(model: &Model, checked: &Checked) -> bool {
    checked.deferred.empty.keys().any(|doubts| are_inhabited(model, checked, doubts))
}

fn reported_dead(checked: &Checked) -> BTreeSet<usize> {
    let dead = checked
        .kinds()
        .filter_map(|kind| if let Kind::Dead(dead) = kind { Some(dead) } else { None });
    dead.flat_map(|dead| &dead.columns).map(|column| column.number - 1).collect()
}

fn has_gap(checked: &Checked) -> bool {
    checked.kinds().any(|kind| matches!(kind, Kind::Gap(_)))
}

#[test]
fn gaps_and_dead_columns_are_those_of_brute_force() {
    for_seeds(1500, |rng| {
        let model = Model::random(rng, 600, 14);
        let checked = checked(model.table());
        assert_eq!(has_gap(&checked) || rustc_finds_a_variant(&model, &checked), model.has_gap());

        let mut dead = reported_dead(&checked);
        let can_open = |doubts: &Vec<Doubt>| are_inhabited(&model, &checked, doubts);
        let unreachable = checked
            .deferred
            .reachable
            .iter()
            .filter(|column| !column.if_inhabited.iter().any(can_open));
        dead.extend(unreachable.filter_map(|column| {
            if let Waiting::Column(column) = column.what { Some(column.index()) } else { None }
        }));
        assert_eq!(Vec::from_iter(dead), model.dead());
    });
}

fn pasted(model: &Model, options: &str, columns: &[Vec<String>]) -> String {
    let mut text = options.to_owned();
    for (row, line) in model.table().lines().take(model.rows.len()).enumerate() {
        let (cells, stub) = line.rsplit_once(" | ").unwrap();
        let added: Vec<&str> = columns.iter().map(|column| column[row].as_str()).collect();
        writeln!(text, "{cells} {} | {stub}", added.join(" ")).unwrap();
    }
    text + "===\n"
}

#[test]
fn pasting_the_missing_columns_closes_the_gap_and_breaks_nothing() {
    for_seeds(1000, |rng| {
        let model = Model::random(rng, 600, 8);
        let options = if rng.bool() { "#![dectab(hit = \"unique\")]\n" } else { "" };
        let before = checked(pasted(&model, options, &[]));
        let Some(Kind::Gap(gap)) = before.kinds().next() else { return };
        assert!((1..=8).contains(&gap.missing.columns.len()));
        let after = checked(pasted(&model, options, &gap.missing.columns));
        after.table();
        assert_eq!(has_gap(&after), gap.has_more, "{}", after.file.text());
        assert_eq!(after.findings.len() - usize::from(gap.has_more), before.findings.len() - 1);
    });
}

#[test]
fn a_missing_column_holds_only_missing_cases_and_has_every_hyphen_it_can() {
    for_seeds(120, |rng| {
        let model = Model::random(rng, 600, 8);
        let before = checked(model.table());
        let Some(Kind::Gap(gap)) = before.kinds().next() else { return };
        let meets_a_column = |column: &Vec<String>| {
            let after = checked(pasted(&model, "", std::slice::from_ref(column)));
            let table = after.table();
            (0..model.width())
                .any(|old| table.cube(old.into()).meets(table.cube(model.width().into())))
        };
        for column in &gap.missing.columns {
            assert!(!meets_a_column(column));
            for row in (0..column.len()).filter(|&row| column[row] != "-") {
                let mut wider = column.clone();
                wider[row] = "-".to_owned();
                assert!(meets_a_column(&wider));
            }
        }
    });
}

/// A table whose verdicts do not depend on rustc.
fn without_enums(rng: &mut fastrand::Rng, most_columns: usize) -> Model {
    let has_enum =
        |model: &Model| model.rows.iter().any(|row| matches!(row.kind, RowKind::Enum(_)));
    std::iter::repeat_with(|| Model::random(rng, 200, most_columns))
        .find(|model| !has_enum(model))
        .unwrap()
}

#[test]
fn hiders_are_a_least_set_and_the_advice_is_right() {
    for_seeds(500, |rng| {
        let model = without_enums(rng, 9);
        let was_dead = model.dead();
        let moved = |column: usize, before: usize| {
            let mut order: Vec<usize> = (0..model.width()).collect();
            order.insert(before, column);
            order.remove(if before <= column { column + 1 } else { column });
            model
                .with_columns(&order)
                .dead()
                .into_iter()
                .map(|position| order[position])
                .collect::<Vec<_>>()
        };
        let helps = |dead: Vec<usize>, cured: &[usize]| {
            dead.iter().all(|column| was_dead.contains(column) && !cured.contains(column))
        };
        for kind in checked(model.table()).kinds() {
            let Kind::Dead(dead) = kind else { continue };
            let columns: Vec<usize> = dead.columns.iter().map(|column| column.number - 1).collect();
            let hiders: Vec<usize> = dead.hiders.iter().map(|column| column.number - 1).collect();
            let column = columns[columns.len() - 1];
            let hide = |hiders: Vec<usize>| {
                model
                    .with_columns(&[&hiders[..], &[column]].concat())
                    .dead()
                    .contains(&hiders.len())
            };
            assert!(hide(hiders.clone()));
            assert!(hiders.iter().all(|spared| !hide(
                hiders.iter().copied().filter(|hider| hider != spared).collect()
            )));
            assert!(match dead.cure.as_ref().unwrap() {
                Cure::MoveBefore(target) => helps(moved(column, target.number - 1), &columns),
                Cure::MoveHider => helps(moved(hiders[0], column + 1), &columns),
                Cure::RemoveElse | Cure::Excluded => false,
                Cure::NoMove => !(0..column).any(|before| helps(moved(column, before), &columns)),
            });
        }
    });
}

#[test]
fn overlaps_are_those_of_brute_force() {
    for_seeds(600, |rng| {
        let model = without_enums(rng, 6);
        let mut expected = BTreeSet::new();
        for case in model.cases() {
            let matching: Vec<usize> = model.matching(&case).map(|column| column + 1).collect();
            expected.extend(
                matching.iter().flat_map(|&left| matching.iter().map(move |&right| (left, right))),
            );
        }
        expected.retain(|(left, right)| left < right);
        let checked = checked(format!("#![dectab(hit = \"unique\")]\n{}", model.table()));
        let mut found = BTreeSet::new();
        for kind in checked.kinds() {
            let Kind::Overlap(overlap) = kind else { continue };
            found.extend(overlap.earlier.iter().map(|left| (left.number, overlap.column.number)));
            let with_case = super::checked(pasted(&model, "", &overlap.case.columns));
            let table = with_case.table();
            let holds_case = |number: usize| {
                table.is_within(table.cube(model.width().into()), table.cube((number - 1).into()))
            };
            assert!(holds_case(overlap.earlier[0].number) && holds_case(overlap.column.number));
        }
        assert_eq!(found, expected);
    });
}

#[test]
fn strict_order_is_judged_as_defined_and_a_suggested_order_passes() {
    let strict =
        |model: &Model| checked(format!("#![dectab(order = \"strict\")]\n{}", model.table()));
    for_seeds(800, |rng| {
        let model = without_enums(rng, 4).made_sound();
        let dashes = |column: usize| -> Vec<bool> {
            model.rows.iter().map(|row| row.cells[column].is_dash()).collect()
        };
        let count = |column| dashes(column).into_iter().filter(|&is_dash| is_dash).count();
        let in_order = |left, right| count(left) < count(right) || dashes(left) == dashes(right);
        let passes = (0..model.width()).all(|right| (0..right).all(|left| in_order(left, right)));
        let checked = strict(&model);
        assert_eq!(checked.findings.is_empty(), passes);
        for kind in checked.kinds() {
            let Kind::Order(order) = kind else { panic!("the table is sound") };
            let OrderFault::Falling { passing: Some(passing), .. } = &order.fault else { continue };
            let order: Vec<usize> = passing.numbers.iter().map(|number| number - 1).collect();
            let reordered = model.with_columns(&order);
            assert!(strict(&reordered).findings.is_empty());
            let changes =
                |case: &Vec<usize>| model.first(case) != reordered.first(case).map(|at| order[at]);
            assert_eq!(passing.changes_choices, model.cases().iter().any(changes));
        }
    });
}

/// Complete, but only by an argument that takes a solver exponentially many steps.
fn pigeonhole(holes: usize) -> String {
    let mut columns: Vec<Vec<(usize, &str)>> = Vec::new();
    for pigeon in 0..=holes {
        columns.push((0..holes).map(|hole| (pigeon * holes + hole, "n")).collect());
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            columns.push(vec![(other * holes + hole, "y"), (pigeon * holes + hole, "y")]);
        }
    }
    let mut text = String::new();
    for row in 0..(holes + 1) * holes {
        let cell = |tests: &Vec<(usize, &'static str)>| {
            tests.iter().find(|test| test.0 == row).map_or("-", |test| test.1)
        };
        writeln!(text, "{} | c[{row}]", columns.iter().map(cell).collect::<Vec<_>>().join(" "))
            .unwrap();
    }
    text + "===\n"
}

#[test]
fn a_pigeonhole_table_ends_at_the_budget() {
    assert!(!has_gap(&checked(pigeonhole(5))));
    let checked = checked(pigeonhole(14));
    assert!(matches!(checked.kinds().collect::<Vec<_>>()[..], [Kind::Limit(Limit::SolverSteps)]));
    assert!(checked.messages().contains("the limit is 50000000 steps"));
}

#[test]
fn a_row_of_a_thousand_values_is_checked_exactly() {
    let cells = |skipped| {
        (0..1000)
            .filter(move |&value| value != skipped)
            .map(|value| format!("({}..{})", 3 * value, 3 * value + 3))
    };
    let table =
        |cells: Vec<String>| checked(format!("{} (3000..) | code: u16\n===", cells.join(" ")));
    assert!(table(cells(-1).collect()).findings.is_empty());
    assert!(table(cells(517).collect()).messages().contains("(1551..1554) | code: u16;"));
    let hidden = table(cells(-1).chain(["(2..=3)".to_owned()]).collect());
    assert!(hidden.messages().starts_with("column 1001 is never chosen: columns 1 and 2 together"));
}

#[test]
fn the_bounds_of_each_type_are_known() {
    for (cells, ty, missing) in [
        ("(0..=254)", "u8", "255"),
        ("(-127..)", "i8", "(-128)"),
        ("(..MAX)", "u128", "340282366920938463463374607431768211455"),
        ("(..0) (1..=i128::MAX)", "i128", "0"),
        ("(..usize::MAX)", "usize", "MAX"),
        ("(..='\\u{D7FF}') ('\\u{E001}'..)", "char", "'\\u{e000}'"),
        ("(< 0) (>= 0.0)", "f64", "!(..)"),
        ("!(> 0.0 && <= 1.0)", "f32", "(> 0.0 && <= 1.0)"),
        ("!0.0 !(..)", "f32", "0.0"),
        ("(0..10) (20..=255)", "Alias", "!(0..10 | 20..=255)"),
        ("None", "Option<u8>", "(Some(_))"),
        ("\"a\" \"b\"", "&str", "!(\"a\" | \"b\")"),
        ("y", "bool", "n"),
    ] {
        let checked = checked(format!("{cells} | value: {ty}\n==="));
        let Some(Kind::Gap(gap)) = checked.kinds().next() else {
            panic!("{cells}: {}", checked.messages())
        };
        assert_eq!(gap.missing.columns, [[missing]], "{cells}");
    }
}

#[test]
fn thousands_of_thresholds_stay_within_the_budget() {
    let rising: Vec<String> = (1..=5_000).map(|bound| format!("(< {bound})")).collect();
    let falling: Vec<String> = (1..=5_000).rev().map(|bound| format!("(>= {bound})")).collect();
    for cells in [rising, falling] {
        assert_eq!(checked(format!("{} - | k: u32\n===", cells.join(" "))).messages(), "");
    }
}
