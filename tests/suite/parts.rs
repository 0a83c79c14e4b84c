//! Parts, labels, `else`, `hit = "any"` and computed paths.

use std::cell::RefCell;

use dectab::dectab;

#[test]
fn a_row_of_several_parts_is_evaluated_once_and_in_order() {
    let run = |answers: [bool; 3]| {
        let asked = RefCell::new(Vec::new());
        let ask = |row: usize| {
            asked.borrow_mut().push(row);
            answers[row]
        };
        let column = dectab! {
            y | ask(0);
            y | ask(2);
            ==|========
            1 | -> u8;

            @continue;

            -  n  - | ask(0);
            y  -  - | ask(1);
            y  -  - | ask(2);
            ========|========
            2  3  4 | -> u8;
        };
        assert_eq!(asked.into_inner(), [0, 1, 2]);
        column
    };
    let cases = [[true; 3], [false, true, true], [false; 3], [true, true, false]];
    assert_eq!(cases.map(run), [1, 2, 3, 4]);
}

#[test]
fn columns_that_agree_may_overlap_and_else_takes_the_rest() {
    let is_unsafe = |is_hot: bool, pressure: u8| {
        dectab! {
            #![dectab(hit = "any")]
            hot  high   both   else | @rule;
            y    -      y      -    | is_hot;
            -    (9..)  (9..)  -    | pressure: u8;
            ========================|==============
            y    true   y      n    | -> bool;
        }
    };
    assert_eq!([is_unsafe(true, 0), is_unsafe(false, 9), is_unsafe(false, 8)], [true, true, false]);
}

#[test]
fn a_trace_tells_labels() {
    let is_proven = true;
    let mut why = String::new();
    let mut labels = [None; 2];
    dectab! {
        #![dectab(trace = |choice| {
            why = choice.to_string();
            labels = [0, 1].map(|row| choice.table().label(row));
        })]
        y  - | is_proven as "the route is proven";
        1  - | u8::from(is_proven): u8;
        =====|====================================
    }
    assert_eq!(labels, [Some("the route is proven"), None]);
    assert!(why.contains("the route is proven  : true"), "{why}");
}

#[test]
fn a_path_may_be_computed() {
    struct Lamp {
        is_on: bool,
        is_lit: bool,
        has_alarm: bool,
    }
    let lamp = &mut Lamp { is_on: false, is_lit: false, has_alarm: false };
    let is_bright = false;
    dectab!(file = concat!(env!("CARGO_MANIFEST_DIR"), '/', "tables/light_switch.dt"));
    assert!(lamp.is_on && !lamp.has_alarm);
}

#[test]
fn rows_of_one_stub_need_their_labels_only_once() {
    let limits = |is_wet: bool| {
        dectab! {
            y  | is_wet;
            ===|========================
            10 | -> u8 as "the least";
            20 | -> u8 as "the most";

            @continue;

            n  | is_wet;
            ===|========
            30 | -> u8;
            40 | -> u8;
        }
    };
    assert_eq!([true, false].map(limits), [(10, 20), (30, 40)]);
}
