// The start of each generated program. It reads values as numbers, and prints them so.
#![allow(dead_code)]

#[allow(unused_imports)]
use std::convert::identity;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use dectab::dectab;
use dectab::trace::{Choice, Tracer};

type Input<'a> = dyn Iterator<Item = i128> + 'a;
type Log = Vec<i128>;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

#[derive(Clone, PartialEq)]
enum Event<A, B> {
    Idle,
    One(A),
    Two(A, B),
    Named { left: A, right: B },
}

trait Sample: Sized {
    fn read(input: &mut Input) -> Self;
    fn write(&self, log: &mut Log);

    fn reset(&mut self) {
        *self = zero();
    }

    fn zeroed(self) -> Self {
        zero()
    }
}

fn zero<T: Sample>() -> T {
    T::read(&mut std::iter::repeat(0))
}

fn reset<T: Sample>(value: &mut T) {
    value.reset();
}

/// It looks like a variant.
#[allow(non_snake_case)]
fn Zeroed<T: Sample>(_: T) -> T {
    zero()
}

macro_rules! samples {
    ($($ty:ty: |$number:ident| $read:expr, |$value:ident| $write:expr;)*) => {$(
        impl Sample for $ty {
            fn read(input: &mut Input) -> Self {
                let $number = input.next().unwrap();
                $read
            }

            fn write(&self, log: &mut Log) {
                let $value = self.clone();
                log.push($write as i128);
            }
        }
    )*};
}

const TEXTS: [&str; 3] = ["", "a|b", "other"];
const BYTES: [&[u8]; 3] = [b"", b"G\xff", b"G"];

samples! {
    u8: |number| number as u8, |value| value;
    i8: |number| number as i8, |value| value;
    u32: |number| number as u32, |value| value;
    bool: |number| number == 1, |value| value;
    Side: |number| [Side::Left, Side::Right][number as usize], |value| value;
    String: |number| TEXTS[number as usize].to_owned(),
        |value| TEXTS.iter().position(|text| *text == value).unwrap();
    Vec<u8>: |number| BYTES[number as usize].to_vec(),
        |value| BYTES.iter().position(|bytes| *bytes == value).unwrap();
    char: |number| char::from_u32(number as u32 + if number < 0xD800 { 0 } else { 0x800 }).unwrap(),
        |value| ('\0'..value).count();
    Duration: |number| Duration::new((number / 1_000_000_000) as u64, (number % 1_000_000_000) as u32),
        |value| value.as_nanos();
    f32: |number| match number {
            i128::MAX => f32::NAN,
            i128::MIN => -0.0,
            _ => f32::from_bits(number.abs() as u32).copysign(number as f32),
        },
        |value| match value.abs().to_bits() as i128 {
            _ if value.is_nan() => i128::MAX,
            size if value.is_sign_positive() => size,
            0 => i128::MIN,
            size => -size,
        };
}

impl<A: Sample> Sample for Option<A> {
    fn read(input: &mut Input) -> Self {
        if bool::read(input) { Some(A::read(input)) } else { None }
    }

    fn write(&self, log: &mut Log) {
        self.is_some().write(log);
        if let Some(inner) = self {
            inner.write(log);
        }
    }
}

impl<A: Sample, B: Sample> Sample for (A, B) {
    fn read(input: &mut Input) -> Self {
        input.next();
        (A::read(input), B::read(input))
    }

    fn write(&self, log: &mut Log) {
        log.push(0);
        self.0.write(log);
        self.1.write(log);
    }
}

impl<A: Sample, B: Sample> Sample for Event<A, B> {
    fn read(input: &mut Input) -> Self {
        match u8::read(input) {
            0 => Self::Idle,
            1 => Self::One(A::read(input)),
            2 => Self::Two(A::read(input), B::read(input)),
            _ => Self::Named { left: A::read(input), right: B::read(input) },
        }
    }

    fn write(&self, log: &mut Log) {
        match self {
            Self::Idle => log.push(0),
            Self::One(only) => {
                log.push(1);
                only.write(log);
            }
            Self::Two(left, right) | Self::Named { left, right } => {
                log.push(if let Self::Two(..) = self { 2 } else { 3 });
                left.write(log);
                right.write(log);
            }
        }
    }
}

#[allow(unused_macros)]
macro_rules! flags {
    ($($name:ident = $mask:literal,)*) => {
        struct Flags(u8);

        impl Flags {
            $(const $name: Self = Self($mask);)*

            const fn bits(&self) -> u8 {
                self.0
            }
        }
    };
}

#[allow(unused_macros)]
macro_rules! wipe {
    ($value:expr) => {
        $value.reset()
    };
}

/// Prints the chosen columns, once the trace has been put into words.
struct Witness<'a>(&'a mut Log);

impl Tracer for Witness<'_> {
    fn record(&mut self, choice: &Choice) {
        choice.to_string();
        self.0.extend(choice.columns().map(|column| column.number() as i128 - 1));
    }
}

fn run_all(tables: &[fn(&mut Input, &mut Log)]) {
    use std::io::Write;

    std::panic::set_hook(Box::new(|_| {}));
    let mut output = std::io::BufWriter::new(std::io::stdout());
    for line in std::fs::read_to_string("cases.txt").unwrap().lines() {
        let mut input = line.split_whitespace().map(|word| word.parse::<i128>().unwrap());
        let table = tables[input.next().unwrap() as usize];
        let mut log = Log::new();
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| table(&mut input, &mut log))) {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap();
            assert!(text.contains("`@assume ") || text.contains("changed after its column"));
            log.push(if text.contains("`@assume ") { -1000 } else { -999 });
        }
        log.iter().for_each(|number| write!(output, "{number} ").unwrap());
        writeln!(output).unwrap();
    }
}
