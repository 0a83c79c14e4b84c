//! The README's table, which is so small that the compiler vectorises its `if`.

use dectab_benches::contestant;

use super::{draw, heat};
use crate::race::{Race, steady};

enum Aspect {
    Stop,
    Caution,
    Clear,
}

#[inline(always)]
fn by_table(is_faulty: bool, is_proven: bool, speed_limit: u16) -> Aspect {
    dectab::dectab! {
        y    -    n       n      | is_faulty;
        -    n    y       y      | is_proven;
        -    -    (..60)  (60..) | speed_limit: u16;
        =========================|==================
        Stop Stop Caution Clear  | -> Aspect;
    }
}

#[inline(always)]
fn by_if(is_faulty: bool, is_proven: bool, speed_limit: u16) -> Aspect {
    if is_faulty || !is_proven {
        Aspect::Stop
    } else if speed_limit < 60 {
        Aspect::Caution
    } else {
        Aspect::Clear
    }
}

/// A function of a tuple and one of a word, which both call `choose`.
macro_rules! readers {
    ($module:ident, $choose:ident) => {
        mod $module {
            #[inline(always)]
            pub fn tuple(input: &(bool, bool, u16), (): &mut ()) -> u32 {
                super::$choose(input.0, input.1, input.2) as u32
            }

            #[inline(always)]
            pub fn word(word: &u32, (): &mut ()) -> u32 {
                super::$choose(*word & 1 != 0, *word & 2 != 0, (*word >> 16) as u16) as u32
            }
        }
    };
}

readers!(table, by_table);
readers!(peer, by_if);

pub fn run(race: &mut Race) {
    let tuples = draw(|rng| (rng.u8(..4) == 0, rng.u8(..4) != 0, rng.u16(..120)));
    let pack = |&(is_faulty, is_proven, speed_limit): &(bool, bool, u16)| {
        u32::from(is_faulty) | u32::from(is_proven) << 1 | u32::from(speed_limit) << 16
    };
    for (variant, tuples) in [("mixed", &tuples), ("steady", &steady(&tuples))] {
        let contestants = [contestant!("Table", table::tuple), contestant!("If", peer::tuple)];
        race.run(&heat("Programs", "the README's table, on tuples", variant), tuples, &contestants);
        let words: Vec<u32> = tuples.iter().map(pack).collect();
        let contestants = [contestant!("Table", table::word), contestant!("If", peer::word)];
        race.run(&heat("Programs", "the README's table, on words", variant), &words, &contestants);
    }
}
