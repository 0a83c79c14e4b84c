//! Tables as programs use them, beside peers that are written by hand.

mod aspect;
mod claims;
mod csv;
mod decoder;
mod escapes;
mod utf8;

use crate::race::{Heat, INPUTS, Race};

pub fn run_all(race: &mut Race) {
    aspect::run(race);
    decoder::run(race);
    claims::run(race);
    escapes::run(race);
    utf8::run(race);
    csv::run(race);
}

fn heat(group: &'static str, name: &str, variant: &str) -> Heat {
    Heat { group, name: name.to_owned(), variant: variant.to_owned(), origin: None }
}

fn draw<Input>(mut input: impl FnMut(&mut fastrand::Rng) -> Input) -> Vec<Input> {
    let mut rng = fastrand::Rng::with_seed(0);
    (0..INPUTS).map(|_| input(&mut rng)).collect()
}

/// Lines of words, each of which `word` writes.
fn text(mut word: impl FnMut(&mut fastrand::Rng) -> String) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut text = String::new();
    while text.len() < INPUTS {
        text += &word(&mut rng);
        text.push(if rng.u8(..12) == 0 { '\n' } else { ' ' });
    }
    text.into_bytes()
}

fn letters(rng: &mut fastrand::Rng, alphabet: std::ops::RangeInclusive<char>) -> String {
    (0..rng.u8(2..10)).map(|_| rng.char(alphabet.clone())).collect()
}
