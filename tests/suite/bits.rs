//! Rows that test flags and fields of a word.

use std::cell::Cell;

use dectab::dectab;

const OCCUPIED: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Flags(u8);

impl Flags {
    const LOCKED: Self = Self(4);
    const BLOCKED: Self = Self(8);

    const fn bits(self) -> u8 {
        self.0
    }
}

macro_rules! word_test {
    ($name:ident: $($options:tt)*) => {
        #[test]
        fn $name() {
            let reads = Cell::new(0);
            let run = |word: u32, flags: Flags| {
                let read = || { reads.set(reads.get() + 1); word };
                dectab! {
                    #![dectab($($options)*)]
                    y  -  -     -     -  - | read(): u32 & OCCUPIED;
                    -  y  -     -     -  - | flags: Flags & LOCKED;
                    -  n  -     -     -  - | flags: Flags & Flags::BLOCKED;
                    -  -  0x33  0x33  -  - | read(): u32[0..7];
                    -  -  (..4) (4..) -  - | read(): u32[12..=14];
                    -  -  -     -     y  n | read(): u32 & 0x80;
                    =======================|======================
                    1  2  3     4     5  6 | -> u8;
                    @always result == 1 if read() & OCCUPIED;
                    @never result == 3 if read()[0..7] != 0x33;
                }
            };
            let words = [OCCUPIED | 0x33, 0x3033, 0xC0B3, 0x80, 0x34];
            assert_eq!(words.map(|word| run(word, Flags(12))), [1, 3, 4, 5, 6]);
            assert_eq!(run(0, Flags(4)), 2);
            assert_eq!(reads.get(), 6);
        }
    };
}

word_test!(a_word_is_read_once:);
word_test!(a_word_is_read_once_lazily: lazy);
word_test!(a_word_is_read_once_in_small_code: optimize = "size", trace = ());

#[test]
fn constants_can_fill_a_field() {
    const OFF: i8 = 0;
    const SLOW: i8 = 1;
    const FAST: i8 = 2;
    const FULL: i8 = 3;
    const fn speed(word: i8) -> u8 {
        dectab! {
            -  OFF  SLOW  FAST  FULL | word: i8[2..4];
            y  n    n     n     n    | word: i8 & 0x80;
            =========================|=================
            9  0    1     2     3    | -> u8;
        }
    }
    assert_eq!([0b0011, 0b0100, 0b1_1000, 0b1100, -1].map(speed), [0, 1, 2, 3, 9]);
}

#[test]
fn bits_may_be_spelt_as_rust_spells_them() {
    let run = |word: u16| {
        dectab! {
            y  n  n | (word >> 8): u16 & (1 << 7);
            -  1  0 | word: u16[3];
            ========|=============================
            1  2  3 | -> u8;
            @always result == 1 if (word >> 8) & (1 << 7) != 0;
            @never result == 1 if (word >> 8) & (1 << 7) == 0;
        }
    };
    assert_eq!([0x8000, 8, 7].map(run), [1, 2, 3]);
}

#[test]
fn a_lookup_by_the_word_itself_agrees_with_its_bits() {
    let by_table = |word: i16| {
        dectab! {
            y  -  -  n      -  - | word: i16 & 0x2;
            y  -  n  -      -  - | word: i16 & 0x8;
            -  5  -  (..3)  -  - | word: i16[4..7];
            -  y  y  -      n  - | word: i16 & 0x1000;
            -  -  y  -      y  - | word: i16 & 0x8000;
            =====================|====================
            0  1  2  3      4  5 | -> u8;
        }
    };
    for word in i16::MIN..=i16::MAX {
        let [a, b, c, d] = [1, 3, 12, 15].map(|bit| word >> bit & 1 == 1);
        let field = word >> 4 & 7;
        let columns = [a && b, field == 5 && c, !b && c && d, !a && field < 3, !c && d, true];
        assert_eq!(Some(usize::from(by_table(word))), columns.iter().position(|&holds| holds));
    }
}
