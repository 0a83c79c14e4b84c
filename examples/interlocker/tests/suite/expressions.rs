//! Random well-typed expressions, against Rust's own operators on `i32` and `f64`.
//!
//! Each is built together with its value, and written with only the brackets that Rust needs.

use fastrand::Rng;
use interlocker::Value;

use crate::run;

const VARIABLES: &str = "int n = -7 float x = 2.5 bool yes = true int ns[] = {3, 0, 2147483647}";
const OPERAND: u8 = 9;

struct Term<T> {
    text: String,
    rank: u8,
    /// `None` where Rust panics.
    value: Option<T>,
}

impl<T> Term<T> {
    fn operand(text: &str, value: Option<T>) -> Self {
        Self { text: text.to_owned(), rank: OPERAND, value }
    }

    fn at(&self, rank: u8) -> String {
        if self.rank < rank { format!("({})", self.text) } else { self.text.clone() }
    }

    fn join<U, R>(&self, sign: &str, rank: u8, right: &Term<U>, value: Option<R>) -> Term<R> {
        Term { text: format!("{} {sign} {}", self.at(rank), right.at(rank + 1)), rank, value }
    }
}

fn int(rng: &mut Rng, depth: u8) -> Term<i32> {
    type Operation = fn(i32, i32) -> Option<i32>;
    const OPERATIONS: [(&str, u8, Operation); 5] = [
        ("+", 4, i32::checked_add),
        ("-", 4, i32::checked_sub),
        ("*", 5, i32::checked_mul),
        ("/", 5, i32::checked_div),
        ("%", 5, i32::checked_rem),
    ];
    match rng.u8(..if depth == 0 { 3 } else { 12 }) {
        0 | 1 => {
            let value = if rng.u8(..30) == 0 { i32::MIN } else { rng.i32(-20..60) };
            Term::operand(&value.to_string(), Some(value))
        }
        2 => {
            let named = [("n", -7), ("ns.len", 3), ("ns[0]", 3), ("ns[1]", 0), ("ns[2]", i32::MAX)];
            let (text, value) = rng.choice(named).unwrap();
            Term::operand(text, Some(value))
        }
        3 => {
            let inner = int(rng, depth - 1);
            Term::operand(
                &format!("-{}", inner.at(OPERAND)),
                inner.value.and_then(i32::checked_neg),
            )
        }
        _ => {
            let [left, right] = [(); 2].map(|()| int(rng, depth - 1));
            let (sign, rank, operation) = rng.choice(OPERATIONS).unwrap();
            let value = left.value.zip(right.value).and_then(|(one, other)| operation(one, other));
            left.join(sign, rank, &right, value)
        }
    }
}

/// An `int` or a `float`.
fn number(rng: &mut Rng, depth: u8) -> Term<f64> {
    if rng.bool() {
        return float(rng, depth);
    }
    let Term { text, rank, value } = int(rng, depth);
    Term { text, rank, value: value.map(f64::from) }
}

fn float(rng: &mut Rng, depth: u8) -> Term<f64> {
    type Operation = fn(f64, f64) -> f64;
    const OPERATIONS: [(&str, u8, Operation); 5] = [
        ("+", 4, |one, other| one + other),
        ("-", 4, |one, other| one - other),
        ("*", 5, |one, other| one * other),
        ("/", 5, |one, other| one / other),
        ("%", 5, |one, other| one % other),
    ];
    match rng.u8(..if depth == 0 { 3 } else { 10 }) {
        0 | 1 => {
            let value = f64::from(rng.i32(-50..50)) / 10.0;
            Term::operand(&format!("{value:?}"), Some(value))
        }
        2 => Term::operand("x", Some(2.5)),
        3 => {
            let inner = float(rng, depth - 1);
            Term::operand(&format!("-{}", inner.at(OPERAND)), inner.value.map(|own| -own))
        }
        _ => {
            let mut both = [float(rng, depth - 1), number(rng, depth - 1)];
            rng.shuffle(&mut both);
            let [left, right] = both;
            let (sign, rank, operation) = rng.choice(OPERATIONS).unwrap();
            let value = left.value.zip(right.value).map(|(one, other)| operation(one, other));
            left.join(sign, rank, &right, value)
        }
    }
}

fn compared<T: PartialOrd + Copy>(
    rng: &mut Rng,
    [left, right]: [Term<T>; 2],
    has_order: bool,
) -> Term<bool> {
    let operations = [
        ("==", 2, T::eq as fn(&T, &T) -> bool),
        ("!=", 2, T::ne),
        ("<", 3, T::lt),
        ("<=", 3, T::le),
        (">", 3, T::gt),
        (">=", 3, T::ge),
    ];
    let (sign, rank, operation) = operations[rng.usize(..if has_order { 6 } else { 2 })];
    let value = left.value.zip(right.value).map(|(one, other)| operation(&one, &other));
    left.join(sign, rank, &right, value)
}

fn truth(rng: &mut Rng, depth: u8) -> Term<bool> {
    match rng.u8(..if depth == 0 { 2 } else { 9 }) {
        0 => {
            let (text, value) =
                rng.choice([("true", true), ("false", false), ("yes", true)]).unwrap();
            Term::operand(text, Some(value))
        }
        1 => {
            let texts = [("from", "A"), ("\"A\"", "A"), ("\"a\"", "a"), ("\"\"", "")];
            let both = [(); 2].map(|()| rng.choice(texts).unwrap());
            compared(rng, both.map(|(text, value)| Term::operand(text, Some(value))), false)
        }
        2 => {
            let inner = truth(rng, depth - 1);
            Term::operand(&format!("!{}", inner.at(OPERAND)), inner.value.map(|own| !own))
        }
        3 | 4 => {
            let both = [(); 2].map(|()| number(rng, depth - 1));
            compared(rng, both, true)
        }
        kind => {
            let [left, right] = [(); 2].map(|()| truth(rng, depth - 1));
            match kind {
                5 => compared(rng, [left, right], false),
                6 => {
                    left.join("||", 0, &right, left.value.and_then(|own| Some(own || right.value?)))
                }
                _ => {
                    left.join("&&", 1, &right, left.value.and_then(|own| Some(own && right.value?)))
                }
            }
        }
    }
}

#[test]
fn random_expressions_give_what_rust_gives() {
    let rng = &mut Rng::with_seed(1);
    let mut halts = 0;
    for round in 0..30_000 {
        let depth = rng.u8(..5);
        let (keyword, text, expected) = match round % 3 {
            0 => Some(int(rng, depth)).map(|own| ("int", own.text, own.value.map(Value::Int))),
            1 => {
                Some(number(rng, depth)).map(|own| ("float", own.text, own.value.map(Value::Float)))
            }
            _ => Some(truth(rng, depth)).map(|own| ("bool", own.text, own.value.map(Value::Bool))),
        }
        .unwrap();
        let found = run(&format!("{VARIABLES}\nextern log_{keyword}({text})"), "").ok();
        halts += usize::from(found.is_none());
        // As text, so that NaN equals itself, and 0 differs from -0.
        assert_eq!(format!("{found:?}"), format!("{:?}", expected.map(|own| [own])), "{text}");
    }
    assert!((300..10_000).contains(&halts), "{halts}");
}
