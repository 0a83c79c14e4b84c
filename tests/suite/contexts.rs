//! Tables work wherever an expression does.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use dectab::dectab;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gear {
    Low,
    High,
}

impl Gear {
    const fn shifted(self, speed: f32, mode: &str) -> Self {
        dectab! {
            Low       High     -     -      | self: Self;
            (>= 20.0) (< 15.0) -     -      | speed: f32;
            -         -        "eco" -      | mode: &str;
            ================================|===
            High      Low      High  (self) | -> Self;
        }
    }
}

#[test]
fn in_a_const_fn() {
    const GEARS: [Gear; 3] =
        [Gear::Low.shifted(30.0, ""), Gear::Low.shifted(3.0, "eco"), Gear::Low.shifted(3.0, "")];
    assert_eq!(GEARS, [Gear::High, Gear::High, Gear::Low]);
}

#[test]
fn in_an_async_fn() {
    async fn pick(wanted: bool) -> u8 {
        let mut total = 0;
        dectab! {
            y n | std::future::ready(wanted).await;
            ====|===
            x - | total += std::future::ready(5).await;
        }
        total
    }
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    let poll = pin!(sendable(pick(true))).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(poll, Poll::Ready(5));
}

#[test]
fn in_generic_code() {
    enum Slot<T> {
        Empty,
        Full(T),
        Broken,
    }
    fn take<T: Default + Clone, const LIMIT: usize>(slot: &Slot<T>, size: usize) -> Option<T> {
        dectab! {
            Empty                (Full(_)) -    | slot: &Slot<T>;
            -                    -         -    | size < LIMIT;
            ====================================|===
            (Some(T::default())) (if let Slot::Full(value) = slot { Some(value.clone()) } else { None }) None | -> Option<T>;
        }
    }
    assert_eq!(
        [Slot::Empty, Slot::Full(4), Slot::Broken].map(|slot| take::<u8, 3>(&slot, 0)),
        [Some(0), Some(4), None]
    );
}

#[test]
fn in_other_macros() {
    macro_rules! choose {
        ($condition:expr, $value:expr, $ty:ty, $pattern:pat, $cell:tt, $number:literal, $path:path) => {
            dectab! {
                $cell   -        -     | $condition;
                -       $pattern -     | $value: $ty;
                =======================|===
                $number (2 * 3)  $path | -> i8;
            }
        };
    }
    let run = |a: bool, b: bool, gear| choose!(a || b, gear, Gear, Gear::Low, n, -1, i8::MAX);
    assert_eq!(
        [run(false, false, Gear::Low), run(true, false, Gear::Low), run(false, true, Gear::High)],
        [-1, 6, 127]
    );
}

#[test]
fn twice_in_one_scope_and_inside_another_table() {
    let a = true;
    let b = false;
    let first = dectab! { y n | a; === 1 2 | -> u8 };
    let second = dectab! {
        y                                       n | a;
        ==========================================|===
        (dectab! { y n | b; === 3 4 | -> u8 }) 5 | -> u8;
    };
    assert_eq!((first, second), (1, 4));
}

#[test]
fn among_names_that_an_expansion_might_use() {
    #[expect(dead_code, non_upper_case_globals, reason = "they only lie in wait")]
    mod hostile {
        const column: u8 = 0;
        const value: u8 = 0;
        struct Some;
        struct None;
        mod core {}
        mod dectab {}

        pub fn run(__dectab_column: u8, __dectab_row_0: u8) -> u8 {
            let results = ::dectab::dectab! {
                #![dectab(hit = "all")]
                (..5)             -                | __dectab_column: u8;
                ===================================|===
                (__dectab_column) (__dectab_row_0) | -> u8;
            };
            results.sum()
        }
    }
    assert_eq!(hostile::run(3, 20), 23);
}
