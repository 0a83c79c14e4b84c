//! Files as people save them.

use super::checked;
use crate::finding::{Kind, Mistake};
use crate::markdown;
use crate::source::{File, Unreadable};
use dectab_text::Flaw;

const TABLE: &str = "\
DecTabBegin Heating
Decides how hard to heat (it's a 5\" pipe: see https://example.org).

#![dectab(lazy)]
frost  cold   rest | @rule
(< -5) -1     -    | sensor.celsius: i8  // outside
-      \"a - b\" -    | room.name: &str
y      -      -    | open(window,
                          door)
===================|=====================
x      -      -    | alarm();
9      -2     0    | -> i8
DecTabEnd Heating
";

fn meaning(bytes: impl AsRef<[u8]>) -> String {
    let checked = checked(bytes);
    assert_eq!(checked.messages(), "");
    markdown::render(checked.table())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_clean_file_is_read_rightly() {
    let page = meaning(TABLE);
    assert!(
        page.starts_with(
            "Decides how hard to heat (it's a 5\" pipe: see https://example.org).\n\n"
        )
    );
    assert!(page.contains("| `sensor.celsius: i8` | `(< -5)` | `(-1)` | - |"), "{page}");
    assert!(page.contains("| `open(window, door)` | y | - | - |"));
}

#[test]
fn every_way_to_save_it_means_the_same() {
    let marked = format!("\u{FEFF}{TABLE}");
    let in_rows = |from: &str, to: &str| {
        let edit = |line: &str| match line.split_once("\"a - b\"") {
            _ if line.starts_with("Decides") => line.to_owned(),
            Some((left, right)) => {
                format!("{}\"a - b\"{}", left.replace(from, to), right.replace(from, to))
            }
            None => line.replace("->", "\0").replace(from, to).replace('\0', "->"),
        };
        TABLE.split_inclusive('\n').map(edit).collect::<String>().into_bytes()
    };
    for variant in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TABLE, u16::to_le_bytes),
        utf16(&TABLE.replace('\n', "\r\n"), u16::to_be_bytes),
        TABLE.replace('\n', "\r\n").into_bytes(),
        TABLE.replace('\n', "\r").into_bytes(),
        TABLE.replace('\n', " \n\n// note\n").into_bytes(),
        TABLE.trim_end().into(),
        format!("Heating rules\n=============\n\n{TABLE}").into_bytes(),
        TABLE.replace("DecTab", "DECTAB").into_bytes(),
        in_rows(" ", "\t"),
        in_rows(" ", "\u{A0}"),
        in_rows(" ", "\u{202F}"),
        in_rows("-", "–"),
        in_rows("-", "—"),
        in_rows("-", "\u{2212}"),
        in_rows(" | ", "|"),
    ] {
        assert_eq!(meaning(&variant), meaning(TABLE), "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn other_encodings_are_refused_with_their_cause_and_place() {
    let utf32: Vec<u8> =
        "y | a".chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
    for (bytes, cause, place) in [
        (&b"y n | a\r\n\x96 y | b"[..], Flaw::NotUtf8(0x96), "test.dt:2:1"),
        (&utf32, Flaw::Utf32, "test.dt:1:1"),
        (b"\xFF\xFEy\0 \0\0\xD8", Flaw::BrokenUtf16, "test.dt:1:3"),
        (b"PK\x03\x04....", Flaw::Archive, "test.dt:1:1"),
        (b"y n - - y n | a\0", Flaw::Binary, "test.dt:1:16"),
    ] {
        let Err(Unreadable::Encoding(refused)) = File::from_bytes(bytes, "test.dt") else {
            panic!("{cause:?}")
        };
        assert!(
            matches!(&*refused.1.kind, Kind::Mistake(Mistake::Encoding(found)) if *found == cause)
        );
        assert!(refused.1.message().render(Some(&refused.0)).contains(place), "{cause:?}");
    }
}

#[test]
fn a_first_row_without_its_bar_is_never_description() {
    let rest = "\ny n - | b\n- - y | c\n===\n";
    for row in [
        "y n - a.is_on()",
        "y n a.is_on()",
        "Y\tN\t–\ta",
        "y n - ¦ a",
        "y n - I a",
        "Left Right Middle switch.position: Position",
        "(..80) - speed: u16;",
        "first second third @rule",
        "--- a",
    ] {
        assert_eq!(checked(format!("{row}{rest}")).mistakes(), [Mistake::NoBar], "{row}");
    }
    for prose in [
        "- the first point",
        "Author: someone",
        "Note on signals: none.",
        "-----",
        "n is the count",
    ] {
        assert_eq!(checked(format!("{prose}{rest}")).table().description, [prose]);
    }
}

#[test]
fn what_looks_like_one_cell_is_never_two() {
    for cell in ["1-2", "Some(_)", "1..=9"] {
        let mistakes = checked(format!("{cell} - | v: T\ny n - | a\n===")).mistakes();
        assert!(
            matches!(mistakes[..], [Mistake::CellsTouch | Mistake::NotACell(_)]),
            "{cell}: {mistakes:?}"
        );
    }
}

#[test]
fn quotes_and_comments_hide_brackets_and_bars() {
    let table = "'|' '(' '\\'' - | c: char\n- - - y | f(r#\"\")\"#, /* ) */ \"\\\" ; //\", |a: &'a u8| // )\n1)\n===";
    let checked = checked(table);
    assert_eq!(checked.mistakes(), []);
    assert_eq!((checked.table().conditions.len(), checked.table().columns.len()), (2, 4));
}

#[test]
fn a_first_row_without_its_bar_and_type_is_no_description() {
    let mistakes = |first: &str| checked(format!("{first}\ny - - | b\n- y - | c\n===")).mistakes();
    for row in ["Stop  Go  Slow   self.a", "Stop Go - a A", "(1..3) 4 - level"] {
        assert_eq!(mistakes(row), [Mistake::NoBar], "{row}");
    }
    for prose in [
        "Decides how to heat",
        "Main Signal Aspect Table",
        "Signals - Main Line",
        "Rule 7 - see the book.",
    ] {
        assert_eq!(mistakes(prose), [], "{prose}");
    }
}
