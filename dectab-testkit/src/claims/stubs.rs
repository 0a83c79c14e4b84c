//! The ways in which Rust spells a write, an exit or a call. A proof must cope with each line.
//!
//! Words in capitals are filled in later: `(TARGET, _) = (WHOLE, 0)` may become
//! `(lamp.signal, _) = (Signal::of(Clear), 0)`. Every line is an expression.

/// Writes to the place or to something that holds it.
pub const WRITES: &[&str] = &[
    "TARGET = WHOLE",
    "(TARGET) = WHOLE",
    "(TARGET, _) = (WHOLE, 0)",
    "(_, (TARGET, ..)) = (0, (WHOLE, 1, 2))",
    "[TARGET, _] = [WHOLE, WHOLE]",
    "[.., TARGET] = [WHOLE]",
    "std::ops::RangeFrom { start: TARGET } = WHOLE..",
    "std::num::Wrapping(TARGET) = std::num::Wrapping(WHOLE)",
    "*&mut TARGET = WHOLE",
    "store(&mut TARGET, WHOLE)",
    "store(&mut (TARGET), WHOLE)",
    "mem::swap(&mut TARGET, &mut same(WHOLE))",
    "swap(&mut same(WHOLE), &mut TARGET)",
    "_ = std::mem::replace(&mut TARGET, WHOLE)",
    "_ = mem::take(&mut TARGET)",
    "Clone::clone_from(&mut TARGET, &WHOLE)",
    "{ let alias = &mut TARGET; *alias = WHOLE }",
    "{ let ref mut alias = TARGET; *alias = WHOLE }",
    "{ let alias; alias = &mut TARGET; *alias = WHOLE }",
    "{ let pair = (&mut TARGET, 0); *pair.0 = WHOLE }",
    "{ let Some(alias) = Some(&mut TARGET) else { unreachable!() }; *alias = WHOLE }",
    "match TARGET { ref mut alias => *alias = WHOLE }",
    "match TARGET { ref mut alias @ _ => *alias = WHOLE }",
    "match &mut TARGET { alias => *alias = WHOLE }",
    "if let ref mut alias = TARGET { *alias = WHOLE }",
    "while let ref mut alias = TARGET { *alias = WHOLE; break }",
    "for alias in [&mut TARGET] { *alias = WHOLE }",
    "Some(&mut TARGET).into_iter().for_each(|alias| *alias = WHOLE)",
    "{ let mut set = |new| TARGET = new; set(WHOLE) }",
    "*(if quits { &mut TARGET } else { leak(WHOLE) }) = WHOLE",
];

/// Methods of the place itself.
pub const METHODS: &[&str] =
    &["RECEIVER.put(VALUE)", "RECEIVER.clone_from(&VALUE)", "_ = RECEIVER.turn()"];

/// Writes to a `bool`.
pub const TRUTH_WRITES: &[&str] =
    &["PLACE ^= true", "PLACE |= true", "PLACE &= false", "PLACE = !PLACE"];

/// Writes to a `u8`.
pub const NUMBER_WRITES: &[&str] = &[
    "PLACE += 1",
    "PLACE *= 2",
    "PLACE /= 2",
    "PLACE %= 2",
    "PLACE <<= 1",
    "PLACE >>= 1",
    "PLACE ^= 1",
    "std::ops::AddAssign::add_assign(&mut PLACE, 1)",
];

/// Ways out of the table that depend on the case.
pub const EXITS: &[&str] = &[
    "if quits { return None }",
    "if quits { break }",
    "if quits { continue }",
    "if quits { break 'table }",
    "while quits { continue 'table }",
    "loop { if quits { break 'table } break }",
    "(!quits).then_some(())?",
    "same((!quits).then_some(())?)",
    "_ = quits && return None",
    "match quits { true => return None, false => {} }",
    "{ let false = quits else { return None }; }",
    "{ let Some(()) = (!quits).then_some(()) else { break }; }",
];

/// Ways out of the table for good.
pub const SURE_EXITS: &[&str] =
    &["return None", "break", "continue", "break 'table", "None::<()>?"];

/// Stubs that look like a write or an exit, and are none. A proof may go either way on them.
pub const DECOYS: &[&str] = &[
    "_ = same(&PLACE)",
    "_ = PLACE == VALUE",
    "{ let mut copy = PLACE; copy = VALUE }",
    "assert!(matches!(PLACE, _))",
    "loop { break }",
    "for _ in 0..2 { continue }",
    "'inner: { break 'inner }",
    "(|| { return })()",
    "_ = (|| None::<Option<u8>>?)()",
];

/// Stubs that must not cost a proof.
pub const HARMLESS: &[&str] = &["tick()", "ticks += 1", "store(&mut ticks, 0)"];

/// Code that runs `STUB` in sight.
pub const WRAPPERS: &[&str] = &[
    "{ tick(); STUB; }",
    "if !quits { STUB; }",
    "if quits {} else { STUB; }",
    "match ticks { _ => { STUB; } }",
    "match () { () if { STUB; true } => {} () => {} }",
    "for _ in 0..1 { STUB; }",
    "same({ STUB; })",
    "_ = [{ STUB; }]",
    "assert!({ STUB; true })",
    "assert_eq!(0, { STUB; 0 })",
    "debug_assert!({ STUB; true }, \"no\")",
    "_ = format!(\"{}\", { STUB; 0 })",
    "_ = std::format!(\"{named}\", named = { STUB; 0 })",
    "_ = vec![{ STUB; 0 }; 1]",
    "_ = matches!({ STUB; 0 }, 1 | 2)",
    "_ = matches!(0, _ if { STUB; true })",
];

/// The same for a stub that does not leave.
pub const CLOSURES: &[&str] = &[
    "(|| { STUB; })()",
    "{ let mut later = || { STUB; }; later() }",
    "(0..1).for_each(|_| { STUB; })",
];

/// Spellings of one action. Claims use the first.
pub const ACTIONS: &[&[&str]] = &[
    &[
        "show(Aspect::Clear)",
        "show(Clear)",
        "show(wanted)",
        "show(Aspect::Clear,)",
        "show((Aspect::Clear))",
        "show(same(Clear))",
        "show(<Aspect>::Clear)",
        "crate::show(Aspect::Clear)",
        "(show)(Aspect::Clear)",
        "{ let call = show; call(Clear) }",
        "[Clear].into_iter().for_each(show)",
    ],
    &[
        "horn.sound(Aspect::Clear)",
        "horn.sound(Clear)",
        "horn.sound(wanted)",
        "Horn::sound(&mut horn, Aspect::Clear)",
        "<Horn>::sound(&mut horn, Clear)",
        "(&mut horn).sound(Aspect::Clear)",
        "{ let alias = &mut horn; alias.sound(Aspect::Clear) }",
    ],
    &[
        OPEN_DOOR,
        "(door.open) = true",
        "(*door).open = true",
        "door.open = !false",
        "door.open = wanted == Clear",
        "(door.open, _) = (true, 0)",
    ],
];

/// The action that an assignment row can spell too.
pub const OPEN_DOOR: &str = "door.open = true";

/// A condition that gives the input `NAME` when it is first asked, and may then give another answer.
#[derive(Clone, Copy)]
pub struct Fickle {
    pub declaration: &'static str,
    pub stub: &'static str,
}

const FEED: &str = "let mut NAME_feed = [PLACE, !PLACE].into_iter();";
const COPY: &str = "let mut NAME_copy = PLACE;";
const CELL: &str = "let NAME_cell = Cell::new(PLACE);";

pub const FICKLE: &[Fickle] = &[
    Fickle { declaration: FEED, stub: "NAME_feed.next().unwrap_or(false)" },
    Fickle { declaration: FEED, stub: "Iterator::next(&mut NAME_feed).unwrap_or(false)" },
    Fickle { declaration: FEED, stub: "matches!(NAME_feed.next(), Some(true))" },
    Fickle {
        declaration: "let mut NAME_stack = vec![!PLACE, PLACE];",
        stub: "NAME_stack.pop().unwrap_or(false)",
    },
    Fickle { declaration: COPY, stub: "NAME_copy.turn()" },
    Fickle { declaration: COPY, stub: "mem::take(&mut NAME_copy)" },
    Fickle { declaration: COPY, stub: "same({ NAME_copy ^= true; !NAME_copy })" },
];

/// The same, where only `sealed` must know.
pub const HIDDEN_FICKLE: &[Fickle] = &[
    Fickle { declaration: "", stub: "poll(NUMBER)" },
    Fickle { declaration: CELL, stub: "toggle(&NAME_cell)" },
    Fickle { declaration: CELL, stub: "NAME_cell.take()" },
    Fickle { declaration: "let NAME_ask = || poll(NUMBER);", stub: "NAME_ask()" },
    Fickle { declaration: "macro_rules! NAME_ask { () => { poll(NUMBER) } }", stub: "NAME_ask!()" },
];

/// Conditions that mix `INPUT` with the place, which the table's own rows assign.
pub const DEPENDENT: &[&str] = &[
    "INPUT ^ (PLACE == VALUE)",
    "INPUT ^ matches!(PLACE, VALUE)",
    "INPUT ^ (same(PLACE) == VALUE)",
    "INPUT ^ PartialEq::eq(&PLACE, &VALUE)",
];
