//! No column runs in a case that an assumption excludes.

use dectab::dectab;

macro_rules! assumption_test {
    ($name:ident: $($options:tt)*) => {
        #[test]
        fn $name() {
            fn price(size: &str, too_low: bool, too_high: bool) -> Result<u8, &'static str> {
                Ok(dectab! {
                    #![dectab($($options)*)]
                    y  n  n    n   | too_low;
                    n  y  n    n   | too_high;
                    -  -  "S"  "L" | size: &str;
                    ===============|============
                    0  9  1    2   | -> u8;
                    @assume !(too_low && too_high);
                    @assume size == ("S" | "L") else return Err("size");
                    @never result == 9 if too_low;
                })
            }
            assert_eq!([price("S", false, false), price("L", true, false)], [Ok(1), Ok(0)]);
            assert_eq!([price("M", false, false), price("M", true, false)], [Err("size"); 2]);
            let panic = std::panic::catch_unwind(|| price("M", true, true)).unwrap_err();
            let message = panic.downcast_ref::<&str>().map(ToString::to_string).or(panic.downcast_ref::<String>().cloned());
            assert_eq!(message.unwrap(), "`@assume !(too_low && too_high)` does not hold");
        }
    };
}

assumption_test!(excluded_cases_run_no_column: hit = "unique");
assumption_test!(excluded_cases_run_no_column_lazily: lazy);
assumption_test!(excluded_cases_run_no_column_in_small_code: optimize = "size", trace = (), sealed);

#[test]
fn a_lazy_table_evaluates_only_what_an_assumption_still_needs() {
    let first_is_big = |list: &[u8]| -> Option<bool> {
        Some(dectab! {
            #![dectab(lazy)]
            -  - | list.is_empty();
            y  n | list[0] > 3;
            =====|=============
            y  n | -> bool;
            @assume !list.is_empty() else return None;
        })
    };
    assert_eq!([&[][..], &[4], &[3]].map(first_is_big), [None, Some(true), Some(false)]);
}

#[test]
fn the_else_may_continue_a_loop() {
    let mut kept = Vec::new();
    for number in 0..6_u8 {
        dectab! {
            (1..3)  (3..5) | number: u8;
            ===============|============
            x       -      | kept.push(number);
            @assume number == (1..5) else continue;
        }
        kept.push(0);
    }
    assert_eq!(kept, [1, 0, 2, 0, 0, 0]);
}

#[test]
fn an_assumption_may_take_a_negated_cell() {
    let sign = |number: f32| -> Option<i8> {
        Some(dectab! {
            (< 0.0)  (0.0..) | number: f32;
            =================|=============
            (-1)     1       | -> i8;
            @assume number != !(..) else return None;
            @never result == !1 if number > 1.0;
        })
    };
    assert_eq!([-2.0, 0.0, f32::NAN].map(sign), [Some(-1), Some(1), None]);
}
