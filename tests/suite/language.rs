//! What inline tables mean.

use dectab::dectab;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Position {
    Left,
    Right,
    Moving { progress: u8 },
}

impl Position {
    const HOME: Self = Self::Right;
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Aspect {
    Stop,
    Caution,
    Clear,
}

#[test]
fn every_condition_is_evaluated_once_and_before_any_action() {
    let mut log = Vec::new();
    let mut note = |event: &'static str, outcome: bool| {
        log.push(event);
        outcome
    };
    dectab! {
        y - | note("first", true);
        - - | note("unused", false);
        n - | note("third", false);
        ====|=====
        x - | note("upper", true);
        - x | note("other column", true);
        X - | note("lower", true);
    }
    assert_eq!(log, ["first", "unused", "third", "upper", "lower"]);
}

#[test]
fn truth_cells_have_many_spellings() {
    let column = |a: bool, b: bool, c: bool| {
        dectab! {
            y Y t    T N f false | a;
            y n true F - y n     | b;
            y y n    n y n n     | c: bool;
            =====================|===
            1 2 3    4 5 6 7     | -> u8;
        }
    };
    let columns = [7, 5, 6, 5, 4, 2, 3, 1];
    for (bits, expected) in columns.into_iter().enumerate() {
        assert_eq!(column(bits & 4 != 0, bits & 2 != 0, bits & 1 != 0), expected);
    }
}

#[test]
fn value_rows_read_assign_and_give() {
    struct Symbol {
        colour: &'static str,
        alarms: u32,
    }
    let run = |faulty: bool, position: Position, limit: u16| {
        let mut symbol = Symbol { colour: "grey", alarms: 0 };
        let aspect = dectab! {
            fault main    slow    branch  rest | @rule;
            y     n       n       n       -    | faulty;
            -     Left    Left    Right   -    | position: Position;
            -     (80..)  (..80)  -       -    | limit: u16;
            ===================================|======================
            x     -       -       -       -    | symbol.alarms += 1;
            "red" "green" "green" "green" -    | symbol.colour: &str;
            Stop  Clear   Caution Caution Stop | -> Aspect;
        };
        (aspect, symbol.colour, symbol.alarms)
    };
    assert_eq!(run(true, Position::Left, 80), (Aspect::Stop, "red", 1));
    assert_eq!(run(false, Position::Left, 80), (Aspect::Clear, "green", 0));
    assert_eq!(run(false, Position::Left, 79), (Aspect::Caution, "green", 0));
    assert_eq!(run(false, Position::Right, 0), (Aspect::Caution, "green", 0));
    assert_eq!(run(false, Position::Moving { progress: 3 }, 80), (Aspect::Stop, "grey", 0));
}

#[test]
fn variants_match_whatever_they_hold_and_nothing_is_moved() {
    let describe = |name: Option<String>, position: &Position| {
        let text = dectab! {
            None (Some(_))       (Some(_))                | name: Option<String>;
            -    (Moving { .. }) (Left | Position::Right) | position: &Position;
            ==============================================|===
            "?"  "moving"        "still"                  | -> &'static str;
        };
        format!("{} {text}", name.unwrap_or_default())
    };
    assert_eq!(describe(None, &Position::Left), " ?");
    assert_eq!(describe(Some("w1".into()), &Position::Moving { progress: 0 }), "w1 moving");
    assert_eq!(describe(Some("w1".into()), &Position::Right), "w1 still");
}

#[test]
fn letters_are_variants_in_a_value_row() {
    #[derive(Debug, PartialEq)]
    enum Axis {
        X,
        Y,
    }
    let other = |axis: Axis| {
        dectab! {
            X Y | axis: Axis;
            ====|===
            Y X | -> Axis;
        }
    };
    assert_eq!((other(Axis::X), other(Axis::Y)), (Axis::Y, Axis::X));
}

#[test]
fn ranges_of_characters_and_floats() {
    let kind = |character: char, level: f64| {
        dectab! {
            ('0'..='9')       ('0'..='9') ('0'..='9')  !('0'..='9' | '_') '_' | character: char;
            (> 0.0 && <= 1.0) (<= 0)      !(<= 1.0)    -                  -   | level: f64;
            ==================================================================|===
            1                 2           3            4                  5   | -> u8;
        }
    };
    let levels =
        [f64::MIN_POSITIVE, 1.0, 0.0, -0.0, f64::NEG_INFINITY, 1.0 + f64::EPSILON, f64::NAN];
    assert_eq!(levels.map(|level| kind('7', level)), [1, 1, 2, 2, 2, 3, 3]);
    assert_eq!((kind('a', f64::NAN), kind('_', 0.5)), (4, 5));
}

#[test]
fn strings_match_in_any_of_their_types() {
    let rank = |risk: String, owner: &str| {
        dectab! {
            "High" ("Low" | "Medium") !"High" | risk: String;
            -      !""                -       | owner: &str;
            ==================================|===
            3      2                  (-1)    | -> i8;
        }
    };
    assert_eq!(
        [
            rank("High".into(), ""),
            rank("Low".into(), "a"),
            rank("Low".into(), ""),
            rank("high".into(), "a")
        ],
        [3, 2, -1, -1]
    );
}

#[test]
fn constants_stand_for_values() {
    const IDLE: u8 = 7;
    const GUEST: &str = "guest";
    let column = |code: u8, user: &str, position: Position| {
        dectab! {
            IDLE MAX (..5) -     -    -   | code: u8;
            -    -   -     GUEST -    -   | user: &str;
            -    -   -     -     HOME -   | position: Position;
            ==============================|===
            IDLE MAX 3     4     5    MIN | -> u8;
        }
    };
    let cases = [
        (7, "", Position::Left),
        (255, "", Position::Left),
        (4, "", Position::Left),
        (6, "guest", Position::Left),
        (6, "", Position::Right),
        (6, "", Position::Left),
    ];
    assert_eq!(
        cases.map(|(code, user, position)| column(code, user, position)),
        [7, 255, 3, 4, 5, 0]
    );
}

#[test]
fn an_aliased_integer_has_the_bounds_of_its_type() {
    type Level = u8;
    let band = |level: Level| {
        dectab! {
            0 (..=9) (200..) (0..=255) | level: Level;
            ===========================|===
            1 2      3       4         | -> Level;
        }
    };
    assert_eq!([0, 1, 9, 10, 199, 200, 255].map(band), [1, 2, 2, 4, 4, 3, 3]);
}

#[test]
fn several_results_are_a_tuple_and_run_in_row_order() {
    let run = |is_first: bool| {
        let mut count = 0;
        dectab! {
            y       n      | is_first;
            ===============|===
            (count) 9      | -> u8;
            x       -      | count += 1;
            (count) (7)    | -> u8;
            (1, 2)  (3, 4) | -> (u8, u8);
        }
    };
    assert_eq!((run(true), run(false)), ((0, 1, (1, 2)), (9, 7, (3, 4))));
}

#[test]
fn a_column_that_diverges_needs_no_result() {
    fn halve(number: u32) -> Result<u32, &'static str> {
        let half = dectab! {
            y n n            | number == 0;
            - y n            | number.is_multiple_of(2);
            =================|===
            x - -            | return Err("zero");
            - (number / 2) (return Err("odd")) | -> u32;
        };
        Ok(half)
    }
    assert_eq!([0, 3, 8].map(halve), [Err("zero"), Err("odd"), Ok(4)]);
}

#[test]
fn break_continue_and_question_mark_act_on_the_enclosing_code() {
    fn sum(words: &[&str]) -> Result<u32, std::num::ParseIntError> {
        let mut total = 0;
        for &word in words {
            dectab! {
                "end" "" - | word: &str;
                ===========|===
                x     -  - | break;
                -     x  - | continue;
                -     -  x | total += word.parse::<u32>()?;
            }
            total += 100;
        }
        Ok(total)
    }
    assert_eq!(sum(&["1", "", "2", "end", "4"]), Ok(203));
    assert!(sum(&["one"]).is_err());
}

#[test]
fn actions_of_different_columns_may_move_and_initialise_the_same_variable() {
    let run = |keeps: bool| {
        let parcel = String::from("parcel");
        let mut kept = Vec::new();
        let mut sent = Vec::new();
        let label;
        dectab! {
            y n | keeps;
            ====|===
            x - | kept.push(parcel);
            - x | sent.push(parcel);
            x - | label = 'k';
            - x | label = 's';
        }
        (kept.len(), sent.len(), label)
    };
    assert_eq!((run(true), run(false)), ((1, 0, 'k'), (0, 1, 's')));
}

#[test]
fn a_condition_does_not_keep_its_borrows() {
    let cell = std::cell::RefCell::new(vec![Aspect::Stop]);
    dectab! {
        Stop - | *cell.borrow().first().unwrap(): Aspect;
        y    - | cell.borrow_mut().pop().is_some();
        =======|===
        x    - | cell.borrow_mut().push(Aspect::Clear);
    }
    assert_eq!(*cell.borrow(), [Aspect::Clear]);
}

#[test]
fn lazy_rows_can_rely_on_the_rows_above() {
    let first = |list: &[bool]| {
        dectab! {
            #![dectab(lazy)]
            y n n | list.is_empty();
            - y n | list[0];
            ======|===
            0 1 2 | -> u8;
        }
    };
    assert_eq!([first(&[]), first(&[true]), first(&[false])], [0, 1, 2]);
}

#[test]
fn unique_columns_may_exclude_each_other_through_a_closed_enum() {
    let is_left = |ordering: std::ops::ControlFlow<()>| {
        dectab! {
            #![dectab(hit = "unique")]
            !(Break(..)) !(Continue(..)) | ordering: std::ops::ControlFlow<()>;
            ===========================|===
            y           n              | -> bool;
        }
    };
    assert!(
        is_left(std::ops::ControlFlow::Continue(())) && !is_left(std::ops::ControlFlow::Break(()))
    );
}

#[test]
fn one_closed_enum_of_two_is_enough() {
    enum Side {
        Near,
        Far,
    }
    let column = |side: Side, aspect: Aspect| {
        dectab! {
            -    Near Far | side: Side;
            Stop -    -   | aspect: Aspect;
            ==============|===
            1    2    3   | -> u8;
        }
    };
    assert_eq!(
        [
            column(Side::Far, Aspect::Stop),
            column(Side::Near, Aspect::Clear),
            column(Side::Far, Aspect::Clear)
        ],
        [1, 2, 3]
    );
}
