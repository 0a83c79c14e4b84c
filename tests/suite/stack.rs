//! A table takes about as much stack as its `match`, in a debug build too.

use std::hint::black_box;

use dectab::dectab;

/// What a table may take beyond its `match`.
const FEW_WORDS: usize = 24 * size_of::<usize>();

#[expect(dead_code, clippy::large_enum_variant, reason = "its size is the point")]
enum Reply {
    Ack,
    Nak,
    Frame([u8; 900]),
}

#[derive(Clone, Copy)]
enum Colour {
    Red,
    Green,
    Blue,
}

struct Link {
    reply: Reply,
    colour: Colour,
    code: u8,
    status: u32,
}

fn reply() -> Reply {
    Reply::Ack
}
#[inline(never)]
fn depth() -> usize {
    let local = 0_u8;
    black_box(&raw const local).addr()
}

/// The stack that a function with this body takes, but for a constant.
macro_rules! frame {
    (|$link:ident| $body:expr) => {{
        #[inline(never)]
        fn run($link: &mut Link) -> usize {
            $body;
            black_box(depth())
        }
        let mut link = Link { reply: Reply::Ack, colour: Colour::Blue, code: 1, status: 5 };
        depth().abs_diff(run(black_box(&mut link)))
    }};
}

#[track_caller]
fn assert_close(table: usize, by_hand: usize) {
    assert!(table <= by_hand + FEW_WORDS, "the table takes {table} bytes, and its match {by_hand}");
}

#[test]
fn a_large_result_is_built_once() {
    let by_hand = frame!(|link| black_box(&match link.code {
        1 => Reply::Nak,
        _ => Reply::Ack,
    }));
    let tiny = frame!(|link| black_box(&dectab! {
        0   1   -   | link.code: u8;
        ============|===============
        Ack Nak Ack | -> Reply;
    }));
    assert_close(tiny, by_hand);
    let looked_up = frame!(|link| black_box(&dectab! {
        0   1   2   3   4   -   | link.code: u8;
        ========================|===============
        Ack Nak Ack Nak Ack Nak | -> Reply;
    }));
    assert_close(looked_up, by_hand);
    let after_calls = frame!(|link| black_box(&dectab! {
        0   1   2   3   -   | link.code: u8;
        ====================|===============
        x   -   x   x   -   | black_box(());
        Ack Nak Ack Nak Ack | -> Reply;
    }));
    assert_close(after_calls, by_hand);
    let computed = frame!(|link| black_box(&dectab! {
        0         1   2         3   -         | link.code: u8;
        ======================================|===============
        (reply()) Nak (reply()) Ack (reply()) | -> Reply;
    }));
    // One variable gives computed values their type.
    assert_close(computed, by_hand + size_of::<Reply>());
}

#[test]
fn a_large_store_is_built_once() {
    let by_hand = frame!(|link| if link.code < 2 {
        link.reply = if link.code == 0 { Reply::Ack } else { Reply::Nak };
    });
    let alone = frame!(|link| dectab! {
        0   1   - | link.code: u8;
        ==========|==================
        Ack Nak - | link.reply: Reply;
    });
    assert_close(alone, by_hand);
    let blended = frame!(|link| dectab! {
        0   1   -     | link.code: u8;
        ==============|====================
        Ack Nak -     | link.reply: Reply;
        -   Red Green | link.colour: Colour;
    });
    assert_close(blended, by_hand);
    let always = frame!(|link| dectab! {
        0   1   2   3   -   | link.code: u8;
        ====================|==================
        Ack Nak Ack Nak Ack | link.reply: Reply;
    });
    assert_close(always, by_hand);
}

#[test]
fn lookups_are_not_copied() {
    const BUSY: u32 = 1;
    const READY: u32 = 1 << 9;
    const FAULT: u32 = 1 << 20;
    let by_hand = frame!(|link| black_box(match (link.code, link.colour, link.status & BUSY) {
        (0, Colour::Red, 0) => Colour::Blue,
        _ => Colour::Green,
    }));
    let values = frame!(|link| black_box(dectab! {
        0    1   (2..9) (9..99) -    -   | link.code: u8;
        Red  -   Green  Blue    Red  -   | link.colour: Colour;
        =================================|=====================
        Blue Red Green  Red     Blue Red | -> Colour;
    }));
    assert_close(values, by_hand);
    let literals = frame!(|link| black_box(dectab! {
        y    -   n     -   n    -   | link.status: u32 & 0x1;
        y    y   -     -   -    -   | link.status: u32 & 0x2;
        -    n   y     -   -    -   | link.status: u32 & 0x200;
        -    -   -     y   -    -   | link.status: u32 & 0x400;
        -    -   y     y   y    -   | link.status: u32 & 0x10_0000;
        ============================|==============================
        Blue Red Green Red Blue Red | -> Colour;
    }));
    assert_close(literals, by_hand);
    let constants = frame!(|link| black_box(dectab! {
        y    -   n     -   n    -   | link.status: u32 & BUSY;
        y    y   -     n   -    -   | link.status: u32 & READY;
        -    n   y     y   n    -   | link.status: u32 & FAULT;
        ============================|==========================
        Blue Red Green Red Blue Red | -> Colour;
    }));
    assert_close(constants, by_hand);
}
