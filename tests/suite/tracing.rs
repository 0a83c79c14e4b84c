//! The `trace` option and the recorder.

use std::cmp::Ordering;

use dectab::dectab;
use dectab::trace::{Choice, Coverage, Outcome, Tracer};

const FIRST_LINE: u32 = line!() + 2;
fn speed(is_late: bool, order: Ordering, load: f32, tracer: &mut (impl Tracer + ?Sized)) -> u8 {
    dectab! {
        #![dectab(name = "Speed", trace = tracer)]
        hurry crawl    - | @rule;
        y     -        - | is_late;
        Less  -        - | order: Ordering;
        -     (>= 0.5) - | load: f32;
        =================|===
        90    20       60 | -> u8;
    }
}

fn why(run: impl FnOnce(&mut dyn Tracer)) -> String {
    let mut text = String::new();
    run(&mut |choice: &Choice| text += &choice.to_string());
    text
}

#[test]
fn a_choice_prints_why() {
    let expected = format!(
        "Speed (tests/suite/tracing.rs:{FIRST_LINE}) chose column 2 `crawl`, because:
    is_late  is true
    order    is not Less
    load     is >= 0.5"
    );
    assert_eq!(why(|tracer| _ = speed(true, Ordering::Equal, 0.75, tracer)), expected);
    let text = why(|tracer| _ = speed(false, Ordering::Less, f32::NAN, tracer));
    assert!(
        text.ends_with(
            "column 3, because:\n    is_late  is false\n    order    is Less\n    load     is NaN"
        ),
        "{text}"
    );
}

#[test]
fn a_lazy_table_tells_what_it_did_not_evaluate_before_any_action_runs() {
    let list: Vec<u8> = Vec::new();
    let mut events = Vec::new();
    dectab! {
        #![dectab(lazy, trace = |choice| events.extend(choice.conditions()))]
        y n n | list.is_empty();
        - 0 - | list.iter().sum(): u8;
        ======|===
        x - - | events.push(("action", Outcome::NotEvaluated));
    }
    let stubs: Vec<&str> = events.iter().map(|event| event.0).collect();
    assert_eq!(stubs, ["list.is_empty()", "list.iter().sum()", "action"]);
    assert_eq!((events[0].1, events[1].1), (Outcome::Truth(true), Outcome::NotEvaluated));
}

#[test]
fn all_columns_that_fire_are_told_at_once() {
    let headline = |number: u8| {
        let text = why(|tracer| {
            dectab! {
                #![dectab(hit = "all", trace = tracer)]
                (..5) 9 (..3) | number: u8;
                ==============|===
            }
        });
        assert!(text.starts_with("suite::tracing (tests/suite/tracing.rs:"), "{text}");
        text.split_once(") ").unwrap().1.replace('\n', "")
    };
    assert_eq!(headline(1), "chose column 1 and column 3, because:    number  is ..3");
    assert_eq!(headline(7), "chose no column, because:    number  is 5..9");
}

#[test]
fn the_recorder_counts_and_lists_what_was_missed() {
    let mut coverage = Coverage::new();
    assert!(std::panic::catch_unwind(|| Coverage::new().assert_complete()).is_err());
    for load in [0.0, 0.1] {
        speed(false, Ordering::Less, load, &mut coverage);
    }
    assert_eq!(coverage.counts().map(|(_, count)| count).collect::<Vec<_>>(), [0, 0, 2]);
    assert_eq!(
        coverage.missed().map(dectab::trace::Column::name).collect::<Vec<_>>(),
        [Some("hurry"), Some("crawl")]
    );
    let panic = std::panic::catch_unwind(|| coverage.assert_complete()).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().ends_with(
        "1 of 3 columns fired\n    missed column 1 `hurry`\n    missed column 2 `crawl`\n"
    ));

    speed(true, Ordering::Less, 0.0, &mut coverage);
    speed(false, Ordering::Less, 1.0, &mut coverage);
    coverage.assert_complete();
}

#[test]
fn tables_on_one_line_are_told_apart_and_a_full_recorder_never_passes() {
    macro_rules! two_tables {
        ($tracer:expr, $a:expr) => {
            dectab! { #![dectab(trace = $tracer)] y n | $a; === }
            dectab! { #![dectab(trace = $tracer)] n y | $a; === }
        };
    }
    let mut recorders = (Coverage::<4>::default(), Some(Coverage::<3>::default()));
    for a in [true, false] {
        two_tables!(recorders, a);
    }
    recorders.0.assert_complete();
    let small = recorders.1.unwrap();
    assert_eq!(
        (recorders.0.tables().count(), small.tables().count(), small.missed().count()),
        (2, 2, 2)
    );
    assert!(small.to_string().contains("has room for only 3 columns"));
}
