//! Constants that end ranges.

use std::time::Duration;

use dectab::dectab;

const LOW: u16 = 10;
const HIGH: u16 = 20;

#[test]
fn the_cells_give_the_order() {
    const fn band(level: u16) -> u8 {
        dectab! {
            #![dectab(hit = "unique")]
            (..LOW)  (LOW..HIGH)  HIGH  (> HIGH) | level: u16;
            =====================================|============
            0        1            2     3        | -> u8;
            @always result == (2 | 3) if level >= HIGH;
        }
    }
    assert_eq!([0, 9, 10, 19, 20, 21, u16::MAX].map(band), [0, 0, 1, 1, 2, 3, 3]);
}

#[test]
fn an_assumption_gives_the_order() {
    let band = |level: u16| {
        dectab! {
            0  (..LOW)  (HIGH..1000)  -    | level: u16;
            ===============================|============
            0  LOW      HIGH          1000 | -> u16;
            @assume LOW < HIGH;
            @always result <= HIGH if level < LOW;
        }
    };
    assert_eq!([0, 9, 10, 20, 999, 1000].map(band), [0, 10, 1000, 20, 20, 1000]);
}

#[test]
fn a_range_may_reach_the_end_of_its_type_or_hold_one_value() {
    const FIRST: u8 = 255;
    const LAST: u8 = 255;
    let is_inside = |byte: u8| {
        dectab! {
            (FIRST..=LAST)  - | byte: u8;
            ==================|==========
            y               n | -> bool;
        }
    };
    assert_eq!([254, 255].map(is_inside), [false, true]);
}

#[test]
fn durations_floats_and_characters_have_thresholds() {
    const WARN: Duration = Duration::from_millis(500);
    const TIMEOUT: Duration = Duration::from_secs(2);
    const HOT: f32 = 80.5;
    const LAST: char = 'm';
    let run = |waited: Duration, heat: f32, letter: char| {
        dectab! {
            (< WARN)  (< TIMEOUT)  -          -      -            - | waited: Duration;
            -         -            (>= HOT)   !(..)  -            - | heat: f32;
            -         -            -          -      ('a'..=LAST) - | letter: char;
            ========================================================|==================
            1         2            3          4      5            6 | -> u8;
            @assume WARN < TIMEOUT;
        }
    };
    assert_eq!([run(Duration::ZERO, 0.0, 'z'), run(WARN, 0.0, 'z')], [1, 2]);
    assert_eq!([80.5, f32::NAN, 80.4].map(|heat| run(TIMEOUT, heat, 'm')), [3, 4, 5]);
    assert_eq!(run(TIMEOUT, 0.0, 'n'), 6);
}

#[test]
fn a_literal_orders_the_constants_of_a_field_that_has_none() {
    enum Reading {
        Level(u16),
        Missing,
    }
    let band = |reading: Reading| {
        dectab! {
            (Level(..LOW))  (Level(HIGH..))  - | reading: Reading;
            ===================================|==================
            1               2                0 | -> u8;
            @assume LOW < 15 && 15 < HIGH;
        }
    };
    assert_eq!([Reading::Level(9), Reading::Level(20), Reading::Missing].map(band), [1, 2, 0]);
}

#[test]
fn a_generic_type_may_give_the_constants() {
    trait Tank {
        const FULL: u32;
    }
    struct Small;
    impl Tank for Small {
        const FULL: u32 = 5;
    }
    fn is_full<Kind: Tank>(litres: u32) -> bool {
        dectab! {
            (..Kind::FULL)  (Kind::FULL..) | litres: u32;
            ===============================|=============
            n               y              | -> bool;
        }
    }
    assert_eq!([4, 5].map(is_full::<Small>), [false, true]);
}
