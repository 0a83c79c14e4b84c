//! Constants that are looked up as data behave exactly as arms of a `match` would.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use dectab::dectab;

#[derive(Debug, PartialEq)]
enum Colour {
    Red,
    Green,
    Blue,
}

#[derive(Debug, PartialEq)]
struct Symbol {
    colour: Colour,
    ring: Option<Colour>,
    width: u32,
    is_dashed: bool,
}

const PLAIN: Symbol =
    Symbol { colour: Colour::Blue, ring: Some(Colour::Blue), width: 0, is_dashed: false };

const fn style(symbol: &mut Symbol, level: u8) {
    dectab! {
        0   1     2 - | level: u8;
        ==============|===
        Red Green - - | symbol.colour: Colour;
        -   x     x - | symbol.ring = None;
        -   7     9 - | symbol.width: u32;
        x   -     x - | symbol.is_dashed = true;
    }
}

#[test]
fn a_dash_leaves_the_place_as_it_is() {
    let styled = [0, 1, 2, 3].map(|level| {
        let mut symbol = PLAIN;
        style(&mut symbol, level);
        symbol
    });
    let expected = [
        Symbol { colour: Colour::Red, is_dashed: true, ..PLAIN },
        Symbol { colour: Colour::Green, ring: None, width: 7, ..PLAIN },
        Symbol { ring: None, width: 9, is_dashed: true, ..PLAIN },
        PLAIN,
    ];
    assert_eq!(styled, expected);
}

#[test]
fn a_dash_does_not_even_borrow_the_place() {
    struct Watched(Symbol, u32);
    impl Deref for Watched {
        type Target = Symbol;
        fn deref(&self) -> &Symbol {
            &self.0
        }
    }
    impl DerefMut for Watched {
        fn deref_mut(&mut self) -> &mut Symbol {
            self.1 += 1;
            &mut self.0
        }
    }
    let mut watched = Watched(PLAIN, 0);
    let mut widths = [0; 1];
    for index in [0, 5] {
        dectab! {
            y   n | index == 0;
            ======|===
            Red - | watched.colour: Colour;
        }
        dectab! {
            y n | index == 0;
            ====|===
            3 - | widths[index]: u32;
        }
    }
    assert_eq!((watched.1, widths), (1, [3]));
}

#[test]
fn only_values_that_were_stored_are_dropped() {
    thread_local!(static DROPS: Cell<u32> = const { Cell::new(0) });
    enum Noisy {
        One,
        Two,
    }
    impl Drop for Noisy {
        fn drop(&mut self) {
            DROPS.set(DROPS.get() + 1);
        }
    }
    let mut pair = (Noisy::One, 0);
    for (level, drops) in [(9, 0), (0, 1)] {
        dectab! {
            0   - | level: u8;
            ======|===
            Two - | pair.0: Noisy;
            -   1 | pair.1: u8;
        }
        assert_eq!((DROPS.take(), matches!(pair.0, Noisy::Two)), (drops, level == 0));
    }
    let mut holder = (Noisy::One,);
    let mut drops_after = |level: u8| {
        let result = dectab! {
            0   1   -   | level: u8;
            ============|===
            One Two -   | holder.0: Noisy;
            Two One One | -> Noisy;
        };
        std::mem::forget(result);
        DROPS.get()
    };
    assert_eq!([drops_after(9), drops_after(0), drops_after(1), drops_after(9)], [0, 1, 2, 2]);
}

#[test]
fn constants_coerce_to_the_type_of_their_row() {
    mod steps {
        pub fn up(number: u8) -> u8 {
            number + 1
        }
        pub fn down(number: u8) -> u8 {
            number - 1
        }
    }
    let run = |is_up: bool| {
        dectab! {
            y         n           | is_up;
            ======================|===
            steps::up steps::down | -> fn(u8) -> u8;
            b"up"     b"down"     | -> &[u8];
            Red       Blue        | -> &Colour;
        }
    };
    let (step, name, colour) = run(false);
    assert_eq!((step(5), name, colour), (4, &b"down"[..], &Colour::Blue));
}

#[test]
fn close_integers_keep_their_values_at_the_ends_of_their_types() {
    let run = |level: i16| {
        let mut wide = (-1_i64, true);
        let results = dectab! {
            (..-3) (-3..2) (2..=70) -    | level: i16;
            =============================|===
            -      127     0        -    | wide.0: i64;
            n      -       -        y    | wide.1: bool;
            (-2)   (-1)    0        1    | -> i8;
            65535  65280   65281    65535 | -> u16;
        };
        (wide, results)
    };
    assert_eq!([run(i16::MIN), run(-4)], [((-1, false), (-2, 65535)); 2]);
    assert_eq!([run(-3), run(1)], [((127, true), (-1, 65280)); 2]);
    assert_eq!([run(2), run(70)], [((0, true), (0, 65281)); 2]);
    assert_eq!([run(71), run(i16::MAX)], [((-1, true), (1, 65535)); 2]);
}
