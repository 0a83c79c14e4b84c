//! A parser of a terminal's escape sequences, beside a `match` and the crate `anstyle-parse`.

use anstyle_parse::{Params, Parser, Perform};
use dectab_benches::contestant;

use super::{heat, letters, text};
use crate::race::Race;

const ESC: u8 = 0x1B;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Ground,
    Escape,
    Control,
    Command,
}

/// What all contestants work out.
#[derive(Default, PartialEq)]
struct Screen {
    /// Of the printed bytes.
    sum: u32,
    controls: u32,
    /// The sum of all parameters of finished sequences.
    style: u32,
}

#[derive(Default)]
struct Terminal {
    screen: Screen,
    state: State,
    parameter: u32,
    parameters: u32,
    parser: Parser,
}

impl PartialEq for Terminal {
    fn eq(&self, other: &Self) -> bool {
        self.screen == other.screen
    }
}

impl Screen {
    #[inline(always)]
    fn show(&mut self, byte: u8) {
        self.sum = self.sum.wrapping_add(u32::from(byte));
    }
}

impl Terminal {
    #[inline(always)]
    fn add_digit(&mut self, byte: u8) {
        self.parameter = self.parameter.wrapping_mul(10).wrapping_add(u32::from(byte - b'0'));
    }

    #[inline(always)]
    fn end_parameter(&mut self) {
        self.parameters = self.parameters.wrapping_add(std::mem::take(&mut self.parameter));
    }

    #[inline(always)]
    fn end_sequence(&mut self) {
        self.screen.style = self.screen.style.wrapping_add(std::mem::take(&mut self.parameters));
    }
}

#[inline(always)]
fn by_table(&byte: &u8, it: &mut Terminal) -> u32 {
    dectab::dectab! {
        #![dectab(machine(state = it.state, initial = Ground))]
        -      Ground   Ground Escape  Escape  Escape | it.state: State;
        ESC    (..0x20) -      b'['    b']'    -      | byte: u8;
        ==============================================|=========================
        -      x        -      -       -       -      | it.screen.controls += 1;
        -      -        x      -       -       -      | it.screen.show(byte);
        Escape -        -      Control Command Ground | it.state: State;

        @continue;

        Control       Control Control       Command - | it.state: State;
        (b'0'..=b'9') b';'    (0x40..=0x7E) 0x07    - | byte: u8;
        ==============================================|=========================
        x             -       -             -       - | it.add_digit(byte);
        -             x       x             -       - | it.end_parameter();
        -             -       x             -       - | it.end_sequence();
        -             -       Ground        Ground  - | it.state: State;
    }
    0
}

#[inline(always)]
fn by_match(&byte: &u8, it: &mut Terminal) -> u32 {
    match (it.state, byte) {
        (_, ESC) => it.state = State::Escape,
        (State::Ground, ..0x20) => it.screen.controls += 1,
        (State::Ground, _) => it.screen.show(byte),
        (State::Escape, b'[') => it.state = State::Control,
        (State::Escape, b']') => it.state = State::Command,
        (State::Escape, _) | (State::Command, 0x07) => it.state = State::Ground,
        (State::Control, b'0'..=b'9') => it.add_digit(byte),
        (State::Control, b';') => it.end_parameter(),
        (State::Control, 0x40..=0x7E) => {
            it.end_parameter();
            it.end_sequence();
            it.state = State::Ground;
        }
        _ => {}
    }
    0
}

#[inline(always)]
fn by_nested_match(&byte: &u8, it: &mut Terminal) -> u32 {
    match it.state {
        State::Ground => match byte {
            0x20.. => it.screen.show(byte),
            ESC => it.state = State::Escape,
            _ => it.screen.controls += 1,
        },
        State::Escape => match byte {
            b'[' => it.state = State::Control,
            b']' => it.state = State::Command,
            ESC => {}
            _ => it.state = State::Ground,
        },
        State::Control => match byte {
            b'0'..=b'9' => it.add_digit(byte),
            b';' => it.end_parameter(),
            0x40..=0x7E => {
                it.end_parameter();
                it.end_sequence();
                it.state = State::Ground;
            }
            ESC => it.state = State::Escape,
            _ => {}
        },
        State::Command => match byte {
            0x07 => it.state = State::Ground,
            ESC => it.state = State::Escape,
            _ => {}
        },
    }
    0
}

impl Perform for Screen {
    fn print(&mut self, character: char) {
        self.sum = self.sum.wrapping_add(u32::from(character));
    }

    fn execute(&mut self, _: u8) {
        self.controls += 1;
    }

    fn csi_dispatch(&mut self, parameters: &Params, _: &[u8], _: bool, _: u8) {
        self.style += parameters.iter().flatten().copied().map(u32::from).sum::<u32>();
    }
}

#[inline(always)]
fn by_crate(&byte: &u8, it: &mut Terminal) -> u32 {
    it.parser.advance(&mut it.screen, byte);
    0
}

pub fn run(race: &mut Race) {
    let table = contestant!("Table", by_table);
    let peers = [table, contestant!("Match", by_match), contestant!("Nested", by_nested_match)];
    for (name, one_in) in [("a log with some colour", 20), ("highlighted code", 2)] {
        let bytes = text(|rng| {
            let word = letters(rng, 'a'..='z');
            if rng.u8(..one_in) == 0 {
                format!("\x1B[1;{}m{word}\x1B[0m", rng.u8(30..38))
            } else {
                word
            }
        });
        race.run(&heat("Bytes", &format!("escapes: {name}"), "text"), &bytes, &peers);
        let name = format!("escapes: {name}, against anstyle-parse");
        let peers = [table, contestant!("anstyle-parse", by_crate)];
        race.run(&heat("Bytes", &name, "text"), &bytes, &peers);
    }
}
