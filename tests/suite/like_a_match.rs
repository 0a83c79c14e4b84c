//! What compiles as a `match` compiles as a table, under the strictest lints too.
#![forbid(
    overlapping_range_endpoints,
    unreachable_code,
    unreachable_patterns,
    unused_labels,
    unused_parens,
    unused_qualifications,
    unused_variables
)]

use dectab::dectab;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Side {
    Left,
    Right,
}

fn fail() -> ! {
    panic!("failed")
}

macro_rules! bail {
    () => {
        return Err(())
    };
}

#[test]
fn code_may_diverge_anywhere() {
    fn run(side: Side, level: u8, total: &mut u8, name: String) -> Result<(u8, usize), ()> {
        let (value, _) = dectab! {
            Left  Left     Left      Right  Right  !Left | side: Side;
            0     1        -         0      1      -     | level: u8;
            =============================================|===
            x     -        -         -      -      -     | drop(name);
            x     -        -         -      x      -     | bail!();
            -     -        -         x      -      -     | return Ok((9, 9));
            -     -        -         -      -      -     | fail();
            1     (fail()) 2         3      -      4     | *total: u8;
            1     2        (bail!()) -      -      5     | -> u8;
            y     y        n         -      -      n     | -> bool;
        };
        Ok((value, name.len()))
    }
    let runs =
        [(Side::Left, 0), (Side::Left, 2), (Side::Right, 0), (Side::Right, 1), (Side::Right, 2)];
    let results = runs.map(|(side, level)| run(side, level, &mut 0, "abc".to_owned()));
    assert_eq!(results, [Err(()), Err(()), Ok((9, 9)), Err(()), Ok((5, 3))]);
}

#[test]
fn a_field_of_a_packed_struct_takes_its_constants() {
    #[repr(C, packed)]
    struct Frame {
        is_set: bool,
        length: u32,
        gain: f32,
    }
    let run = |level: u8| {
        let mut frame = Frame { is_set: false, length: 7, gain: 0.5 };
        dectab! {
            0   1    2   - | level: u8;
            ===============|===
            y   -    -   - | frame.is_set: bool;
            1   1000 -   - | frame.length: u32;
            -   -    2.0 - | frame.gain: f32;
        }
        (frame.is_set, frame.length, frame.gain)
    };
    assert_eq!(
        [0, 1, 2, 3].map(run),
        [(true, 1, 0.5), (false, 1000, 0.5), (false, 7, 2.0), (false, 7, 0.5)]
    );
}

#[test]
fn a_constant_may_lie_inside_a_range_or_outside() {
    type Byte = u8;
    const TAB: u8 = 9;
    const SPACE: u8 = 32;
    const DELETE: u8 = 127;
    for (byte, is_raw) in (0..=255).flat_map(|byte: u8| [(byte, false), (byte, true)]) {
        let expected = match (byte, is_raw) {
            (TAB | SPACE | DELETE, false) => 1,
            (0..32, _) => 2,
            (DELETE.., _) => 3,
            _ => 4,
        };
        let plain = dectab! {
            (TAB | SPACE | DELETE) (..32) (127..) - | byte: u8;
            n                      -      -       - | is_raw;
            ========================================|===
            1                      2      3       4 | -> u8;
        };
        let aliased = dectab! {
            #![dectab(optimize = "size")]
            (TAB | SPACE | DELETE) (0..32) (> 126) - | byte: Byte;
            n                      -       -       - | is_raw;
            =========================================|===
            1                      2       3       4 | -> u8;
        };
        assert_eq!([plain, aliased], [expected; 2]);
    }
}

#[test]
fn a_const_parameter_is_a_cell() {
    const fn state<const N: usize>(length: usize) -> u8 {
        dectab! {
            0 N (..100) - | length: usize;
            ==============|===
            0 1 2       3 | -> u8;
        }
    }
    assert_eq!([0, 5, 6, 200].map(state::<5>), [0, 1, 2, 3]);
    assert_eq!([0, 5, 6, 200].map(state::<200>), [0, 2, 2, 1]);
}

#[test]
fn a_fragment_keeps_its_grouping() {
    macro_rules! run {
        ($either:expr, $sum:expr, $negative:literal, $function:expr, $block:block) => {
            dectab! {
                y          n                   n                        | !$either && true;
                -          (..6)               -                        | $sum * 2: i32;
                ========================================================|===
                ($sum * 2) ($negative.pow(2))  (if true $block else { $function(1) }) | -> i32;


            }
        };
    }
    let holder = (i32::abs as fn(i32) -> i32,);
    let run = |a: bool, n: i32| run!(a || n > 9, n + 1, -3_i32, holder.0, { 7 });
    assert_eq!([run(false, 2), run(true, 1), run(true, 2)], [6, 9, 7]);
}
