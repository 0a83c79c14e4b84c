//! A validator of UTF-8, by the Unicode Standard's table of well-formed byte sequences.

use dectab_benches::contestant;

use super::{heat, letters, text};
use crate::race::Race;

/// How many bytes are missing, or after which first byte the second has a narrower range.
#[rustfmt::skip]
#[derive(Clone, Copy, Default, PartialEq)]
enum State { #[default] Start, One, Two, Three, E0, Ed, F0, F4, Bad }

#[inline(always)]
fn by_table(&byte: &u8, state: &mut State) -> u32 {
    dectab::dectab! {
        Start    Start         Start Start Start         Start Start Start         | *state: State;
        (..0x80) (0xC2..=0xDF) 0xE0  0xED  (0xE1..=0xEF) 0xF0  0xF4  (0xF1..=0xF3) | byte: u8;
        ===========================================================================|===============
        Start    One           E0    Ed    Two           F0    F4    Three         | *state: State;

        @continue;

        One           Two           Three         E0            Ed            | *state: State;
        (0x80..=0xBF) (0x80..=0xBF) (0x80..=0xBF) (0xA0..=0xBF) (0x80..=0x9F) | byte: u8;
        ======================================================================|===============
        Start         One           Two           One           One           | *state: State;

        @continue;

        F0            F4            -   | *state: State;
        (0x90..=0xBF) (0x80..=0x8F) -   | byte: u8;
        ================================|===============
        Two           Two           Bad | *state: State;
    }
    0
}

#[inline(always)]
fn by_match(&byte: &u8, state: &mut State) -> u32 {
    use State::{Bad, E0, Ed, F0, F4, One, Start, Three, Two};
    *state = match (*state, byte) {
        (Start, ..0x80) | (One, 0x80..=0xBF) => Start,
        (Start, 0xC2..=0xDF) | (Two, 0x80..=0xBF) | (E0, 0xA0..=0xBF) | (Ed, 0x80..=0x9F) => One,
        (Start, 0xE0) => E0,
        (Start, 0xED) => Ed,
        (Start, 0xE1..=0xEF) | (Three, 0x80..=0xBF) | (F0, 0x90..=0xBF) | (F4, 0x80..=0x8F) => Two,
        (Start, 0xF0) => F0,
        (Start, 0xF4) => F4,
        (Start, 0xF1..=0xF3) => Three,
        _ => Bad,
    };
    0
}

pub fn run(race: &mut Race) {
    let accented = |rng: &mut fastrand::Rng| {
        let accent = if rng.u8(..8) == 0 { "é" } else { "" };
        letters(rng, 'a'..='z') + accent
    };
    let contestants = [contestant!("Table", by_table), contestant!("Match", by_match)];
    for (name, bytes) in [
        ("ASCII", text(|rng| letters(rng, 'a'..='z'))),
        ("some accents", text(accented)),
        ("Cyrillic", text(|rng| letters(rng, 'а'..='я'))),
        ("Chinese", text(|rng| (0..4).map(|_| letters(rng, '一'..='龥')).collect())),
    ] {
        race.run(&heat("Bytes", &format!("UTF-8: {name}"), "text"), &bytes, &contestants);
    }
}
