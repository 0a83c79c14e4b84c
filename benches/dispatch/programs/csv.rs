//! Counts the fields of comma-separated text, in a machine whose states share most columns.

use dectab_benches::contestant;

use super::{heat, letters, text};
use crate::race::Race;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Start,
    Field,
    Quoted,
    Quote,
}

#[inline(always)]
fn by_table(&byte: &u8, state: &mut State) -> u32 {
    dectab::dectab! {
        Quoted Quoted (Start | Quote) -              -     | *state: State;
        b'"'   -      b'"'            (b',' | b'\n') -     | byte: u8;
        ===================================================|===============
        Quote  -      Quoted          Start          Field | *state: State;
        0      0      0               1              0     | -> u32;
    }
}

#[inline(always)]
fn by_match(&byte: &u8, state: &mut State) -> u32 {
    *state = match (*state, byte) {
        (State::Quoted, b'"') => State::Quote,
        (State::Quoted, _) | (State::Start | State::Quote, b'"') => State::Quoted,
        (_, b',' | b'\n') => {
            *state = State::Start;
            return 1;
        }
        _ => State::Field,
    };
    0
}

pub fn run(race: &mut Race) {
    let mut bytes = text(|rng| {
        let word = letters(rng, 'a'..='z');
        if rng.u8(..4) == 0 { format!("\"{word},{word}\"") } else { word }
    });
    bytes.iter_mut().filter(|byte| **byte == b' ').for_each(|byte| *byte = b',');
    let contestants = [contestant!("Table", by_table), contestant!("Match", by_match)];
    race.run(&heat("Bytes", "CSV", "text"), &bytes, &contestants);
}
