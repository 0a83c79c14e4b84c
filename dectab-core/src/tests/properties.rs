//! Proofs and counterexamples against brute force.

use dectab_testkit::{Model, RowKind, VARIANTS};
use fastrand::Rng;

use super::checks::{are_inhabited, rustc_finds_a_variant};
use super::{Checked, checked, for_seeds};
use crate::check::{Doubt, Waiting};
use crate::finding::{Because, Broken, Kind};

pub(super) type Test = Box<dyn Fn(&[usize]) -> bool>;

/// The text of a random right side, and what it means.
pub(super) fn premise(rng: &mut Rng, model: &Model, depth: usize) -> (String, Test) {
    if depth == 0 || rng.u8(..3) == 0 {
        let row = rng.usize(..model.rows.len());
        let kind = model.rows[row].kind;
        let cell = model.rows[row].kind.cell(rng);
        let text = match (kind, cell.text.strip_prefix('!')) {
            (RowKind::Truth, _) => format!("{}v{row}", if cell.matches[1] { "" } else { "!" }),
            (_, Some(other)) => format!("v{row} != {other}"),
            (_, None) => format!("v{row} == {}", cell.text),
        };
        return (text, Box::new(move |case| cell.matches[case[row]]));
    }
    let (left, first) = premise(rng, model, depth - 1);
    let (right, second) = premise(rng, model, depth - 1);
    match rng.u8(..3) {
        0 => (format!("({left} || {right})"), Box::new(move |case| first(case) || second(case))),
        1 => (format!("{left} && {right}"), Box::new(move |case| first(case) && second(case))),
        _ => {
            (format!("!({left} && {right})"), Box::new(move |case| !(first(case) && second(case))))
        }
    }
}

pub(super) fn broken(checked: &Checked) -> Option<&Broken> {
    checked
        .kinds()
        .find_map(|kind| if let Kind::Broken(broken) = kind { Some(broken) } else { None })
}

/// The samples that a counterexample stands for, if it has only truth values and variants.
pub(super) fn samples(model: &Model, broken: &Broken) -> Option<Vec<usize>> {
    let sample = |(cell, row): (&String, &dectab_testkit::Row)| match (row.kind, cell.as_str()) {
        (_, "-") | (RowKind::Truth, "n") => Some(0),
        (RowKind::Truth, "y") => Some(1),
        (RowKind::Enum(_), variant) => {
            Some(VARIANTS.iter().position(|&name| name == variant).unwrap())
        }
        _ => None,
    };
    broken.case.columns[0].iter().zip(&model.rows).map(sample).collect()
}

#[test]
fn each_verdict_and_counterexample_agrees_with_brute_force() {
    for_seeds(2500, |rng| {
        let model = Model::random(rng, 150, 6).made_sound();
        let all_fire = rng.u8(..3) == 0;
        // The place is the first condition if that is an enum, and otherwise one that no row reads.
        let (place, variants) = match model.rows[0].kind {
            RowKind::Enum(variants) => ("v0", variants),
            _ => ("out", 2),
        };
        let bias = rng.f64();
        let mut picks = |dashes: f64| -> Vec<Option<usize>> {
            let pick = |_| {
                (rng.f64() >= dashes)
                    .then(|| if rng.f64() < bias { 0 } else { rng.usize(..variants) })
            };
            (0..model.width()).map(pick).collect()
        };
        let marks = picks(bias);
        let stores = picks(0.2);
        let results = picks(0.0);
        let names = |picks: &[Option<usize>], stub: &str| {
            model.row_of(
                |column| picks[column].map_or("-", |pick| VARIANTS[pick]).to_owned(),
                &format!("{stub} Enum{variants}"),
            )
        };
        let is_always = rng.bool();
        let is_equal = rng.bool();
        let subject = rng.u8(..3);
        let sign = if is_equal { "==" } else { "!=" };
        let outcome = ["act()".to_owned(), format!("{place} {sign} A"), format!("result {sign} A")];
        let (inputs, holds) = premise(rng, &model, 2);
        let text = [
            format!("#![dectab(hit = \"{}\")]\n", if all_fire { "all" } else { "first" }),
            model.conditions(|row| format!("v{row}")),
            model.row_of(
                |column| if marks[column].is_some() { "x" } else { "-" }.to_owned(),
                "act()",
            ),
            names(&stores, &format!("{place}:")),
            names(&results, "->"),
            format!(
                "@{} {} if {inputs};",
                if is_always { "always" } else { "never" },
                outcome[usize::from(subject)]
            ),
        ];

        let breaks = |case: &[usize]| {
            let fired: Vec<usize> =
                model.matching(case).take(if all_fire { usize::MAX } else { 1 }).collect();
            let held = fired
                .iter()
                .rev()
                .find_map(|&column| stores[column])
                .or((place == "v0").then_some(case[0]));
            let gives =
                |is_a: bool| fired.iter().any(|&column| (results[column] == Some(0)) == is_a);
            holds(case)
                && match (subject, is_always, is_equal) {
                    (0, ..) => fired.iter().any(|&column| marks[column].is_some()) != is_always,
                    (1, ..) => held.is_none_or(|value| ((value == 0) == is_equal) != is_always),
                    (_, true, true) => !gives(true),
                    (_, true, false) => gives(true),
                    (_, false, _) => gives(is_equal),
                }
        };
        let checked = checked(text.concat());
        let can_open = |doubts: &Vec<Doubt>| are_inhabited(&model, &checked, doubts);
        let is_vacuous = checked.kinds().any(|kind| matches!(kind, Kind::Vacuous))
            || checked.deferred.reachable.iter().any(|waiting| {
                matches!(waiting.what, Waiting::Premise(_))
                    && !waiting.if_inhabited.iter().any(can_open)
            });
        assert_eq!(is_vacuous, !model.cases().iter().any(|case| holds(case)), "{}", text.concat());
        let is_refused = broken(&checked).is_some() || rustc_finds_a_variant(&model, &checked);
        assert_eq!(is_refused, model.cases().iter().any(|case| breaks(case)), "{}", text.concat());
        if let Some((broken, case)) =
            broken(&checked).and_then(|broken| Some((broken, samples(&model, broken)?)))
        {
            assert!(breaks(&case), "{}\n{}", text.concat(), checked.messages());
            assert!(
                all_fire
                    || broken.column.as_ref().map(|column| column.number - 1) == model.first(&case)
            );
        }
    });
}

fn because(actions: &str, property: &str) -> Option<Because> {
    let checked = checked(format!("y n | a || b\n===\n{actions}\n{property} if a || b"));
    assert_eq!(checked.mistakes(), [], "{}", checked.messages());
    broken(&checked).map(|broken| broken.because.clone())
}

#[test]
fn a_proof_allows_for_what_the_tokens_of_other_actions_show() {
    let stop = "Stop - | s.aspect: Aspect";
    let property = "@always s.aspect == Stop";
    for harmless in [
        "log(s.aspect)",
        "s.other = 1",
        "s.notify()",
        "s.aspect = Aspect::Stop",
        "return",
        "s.aspect == x",
    ] {
        assert_eq!(because(&format!("{stop}\nx - | {harmless}"), property), None, "{harmless}");
    }
    for harmful in [
        "s.aspect = Aspect::Clear",
        "s.aspect = next",
        "s = other",
        "*s = other",
        "swap(&mut s.aspect, b)",
        "s.aspect.toggle()",
        "if c { s.aspect = d }",
        "s.aspect |= e",
    ] {
        assert!(because(&format!("{stop}\nx - | {harmful}"), property).is_some(), "{harmful}");
        assert_eq!(because(&format!("x - | {harmful}\n{stop}"), property), None, "{harmful}");
    }
    let early = Some(Because::Escapes("log()?".to_owned()));
    assert_eq!(because(&format!("x - | log()?\n{stop}"), property), early);
    assert_eq!(because("x - | log()?\nx - | stop()", "@always stop()"), early);
    assert_eq!(because("x - | stop()?\nx - | log()?", "@always stop()?"), None);
}

#[test]
fn values_are_compared_by_what_they_mean() {
    for (row, property, holds) in [
        ("Aspect::Stop Clear | -> Aspect", "@always result == Stop", true),
        ("0x10 0 | -> u8", "@always result == 16", true),
        ("80 0 | -> u8", "@always result <= 80", true),
        ("81 0 | -> u8", "@never result > 80", false),
        ("y n | flag: bool", "@always flag == true", true),
        ("(Some(f())) None | -> Option<u8>", "@never result == None", true),
        ("(f()) Stop | -> Aspect", "@never result == Clear", false),
        ("(unreachable!()) Stop | -> Aspect", "@never result == Clear", true),
        ("1 2 | -> u8\n3 4 | -> u8", "@always result.1 == (3 | 5)", true),
    ] {
        assert_eq!(because(row, property).is_none(), holds, "{row}");
    }
}

#[test]
fn a_stub_may_hold_the_operators_of_a_property() {
    let table = "y - - - | a || b\n- y - - | !c\n- - y - | d == e\n===\nx x x - | f()\n";
    for (inputs, holds) in [
        ("a || b || d == e", true),
        ("!c", true),
        ("!!c", false),
        ("!(a || b) && !c", true),
        ("!(d == e)", false),
    ] {
        let checked = checked(format!("{table}@always f() if {inputs}"));
        assert_eq!((checked.mistakes(), broken(&checked).is_none()), (vec![], holds), "{inputs}");
    }
    // Rust reads this as `(!d) == e`.
    assert_eq!(checked(format!("{table}@always f() if !d == e")).mistakes().len(), 1);
}

#[test]
fn an_effect_that_the_tokens_show_is_never_overlooked() {
    for (lower, property) in [
        ("- x | clear()\nx - | clear()?", "@never clear() if f"),
        ("- x | clear()\n({ clear(); 1 }) 2 | -> u8", "@never clear() if f"),
        ("Stop Go | *a: A\nx - | dim(a)", "@always *a == Stop if f"),
        ("Stop Go | v[i]: A\nx - | i += 1", "@always v[i] == Stop if f"),
        ("Stop Go | v[i]: A\n1 - | i: usize", "@always v[i] == Stop if f"),
        ("FAST 9 | -> u8", "@never result > 80"),
    ] {
        let messages = checked(format!("y n | f\n===\n{lower}\n{property}")).messages();
        assert!(messages.contains("may be broken"), "{lower}\n{messages}");
    }
    let counting = "0 - | n: u8\ny - | { n += 1; f }\n===\n- 0 | n: u8\n@always n == 0";
    assert!(checked(counting).messages().contains("may be broken"));
    assert_eq!(
        checked("y n | f\n===\n- x | clear()\nx - | a.clear()\n@never clear() if f").messages(),
        ""
    );
}
