//! What only a crate of its own can show.

use std::fmt::Write;
use std::fs;

use dectab_testkit::{Model, RowKind, Scratch};

#[test]
fn editing_a_file_rebuilds_the_crate() {
    let scratch = Scratch::new("edited_table");
    let table = |result: u8| format!("y n | true\n===\n{result} 0 | -> u8\n");
    scratch.write("src/main.rs", "fn main() { print!(\"{}\", dectab::dectab!(file = \"a.dt\")); }");
    for result in [1, 2] {
        scratch.write("a.dt", table(result));
        assert_eq!(scratch.succeeds("run"), result.to_string());
    }
    scratch.write("a.dt", "y | true\n===\n1 | -> u8\n");
    assert!(scratch.fails("run").contains("the table has a gap"));
}

#[test]
fn editing_a_file_rebuilds_its_markdown() {
    let scratch = Scratch::new("edited_markdown");
    let main = "fn main() { print!(\"{}\", dectab::markdown!(file = \"a.dt\")); }";
    scratch.write("src/main.rs", main);
    for description in ["First.", "Second."] {
        scratch.write("a.dt", format!("{description}\ny n | a\n===\n"));
        assert!(scratch.succeeds("run").starts_with(description));
    }
}

#[test]
fn a_description_is_never_taken_for_rust() {
    let scratch = Scratch::new("prose");
    let prose = "It's the 2e of 0b12, in µm or \u{43E}hm: C# ## a\"b\" '1st' 🚂\n";
    scratch.write("a.dt", format!("{}y n | a\n===\n", prose.replace(' ', " word\n")));
    scratch.write("src/lib.rs", "pub fn f(a: bool) { dectab::dectab!(file = \"a.dt\") }");
    scratch.succeeds("check");
    scratch.write("a.dt", "y n | it's\n===\n");
    assert!(scratch.fails("check").starts_with("error: this is not an expression"));
}

/// A `no_std` library with one function for each kind of expansion.
fn every_expansion(scratch: &Scratch) -> String {
    let mut rng = fastrand::Rng::with_seed(3);
    let small = [RowKind::Truth, RowKind::Enum(3), RowKind::Unsigned];
    let large = [&[RowKind::Truth; 9][..], &[RowKind::Float, RowKind::Text]].concat();
    let mut library = format!(
        "//! Tables.\n#![no_std]\n#![forbid(unsafe_code)]\n{}\npub struct Out {{ pub a: u8, pub b: Enum3 }}\n",
        dectab_testkit::ENUMS
    );
    scratch.write("alias.dt", "(..60) (60..=100) - | speed: Speed\n===\n1 2 3 | -> u8");
    library += "type Speed = u8;
        #[must_use] pub fn alias(speed: Speed) -> u8 { dectab::dectab!(file = \"alias.dt\") }\n";
    for (name, table) in [("words", WORDS), ("text", TEXT)] {
        scratch.write(&format!("{name}.dt"), table);
        for (form, input) in [("inline", table), ("file", &format!("file = \"{name}.dt\""))] {
            writeln!(
                library,
                "#[must_use] #[inline(never)] pub fn {form}_{name}(word: i32, byte: u8, state: Enum5) -> Enum5 {{
                 let _ = (word, state); dectab::dectab! {{ {input} }} }}"
            )
            .unwrap();
        }
    }
    library +=
        "const ESC: u8 = 27; const A0: i32 = 1; const B0: i32 = 1 << 20; const C0: i32 = i32::MIN;";
    let mut names = 0..;
    for (kinds, columns) in [(&small[..], 5), (&large[..], 90)] {
        let model = Model::of_kinds(&mut rng, kinds, columns, 0.3).made_sound();
        let parameters =
            model.rows.iter().enumerate().map(|(n, row)| format!("v{n}: {}", row.ty()));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        let cycle = |cells: [&str; 3], stub| model.row_of(|at| cells[at % 3].to_owned(), stub);
        let lower_halves = [
            cycle(["1", "2", "3"], "-> u8") + &cycle(["A", "B", "C"], "-> Enum3"),
            cycle(["1", "-", "3"], "out.a: u8") + &cycle(["-", "B", "C"], "out.b: Enum3"),
            cycle(["x", "-", "x"], "act(1)") + &cycle(["(out.a)", "2", "3"], "-> u8"),
        ];
        for options in ["", "lazy", "optimize = \"size\"", "hit = \"all\""] {
            for lower in &lower_halves {
                let upper = model.conditions(|row| format!("v{row}"));
                let table = format!("#![dectab({options})]\n{upper}{lower}");
                let name = names.next().unwrap();
                scratch.write(&format!("{name}.dt"), &table);
                for (form, input) in [("inline", table), ("file", format!("file = \"{name}.dt\""))]
                {
                    writeln!(
                        library,
                        "#[allow(clippy::too_many_arguments, clippy::fn_params_excessive_bools, unused_variables)]
                         #[inline(never)] pub fn {form}{name}({parameters}, out: &mut Out, act: fn(u8)) {{
                         core::hint::black_box(&dectab::dectab! {{ {input} }}); }}"
                    )
                    .unwrap();
                }
            }
        }
    }
    library
}

/// Lookups that rustc builds.
const WORDS: &str = "
    y   - n - n - | word: i32 & A0;
    y   y - n - - | word: i32 & B0;
    -   n y y n - | word: i32 & C0;
    1   2 - 5 9 - | word: i32[4..12];
    ESC - 3 - - - | byte: u8;
    ==============|=================
    A   B C D E A | -> Enum5;";

/// A machine that reads text.
const TEXT: &str = "
    -   A      B C        D - | state: Enum5;
    ESC (..32) 7 (48..58) - - | byte: u8;
    ==========================|==============
    B   C      D E        A A | -> Enum5;";

/// `DECTAB_TARGET` names another target than the host.
#[test]
fn expansions_need_no_std_raise_no_lint_and_cannot_panic() {
    let scratch = Scratch::optimised("bare_metal");
    scratch.write("src/lib.rs", every_expansion(&scratch));
    scratch.succeeds("clippy -- -D clippy::pedantic -D clippy::indexing_slicing");

    let target = std::env::var("DECTAB_TARGET").map(|name| format!(" --target={name}"));
    let target = target.unwrap_or_default();
    scratch.succeeds(&format!("rustc{target} -- -Ccodegen-units=1 --emit asm=out.s"));
    let assembly = fs::read_to_string(scratch.folder().join("out.s")).unwrap();
    assert!(assembly.contains("file23"), "the functions are not in the assembly");
    let is_suspect =
        |line: &&str| ["panic", "_fail", "alloc"].iter().any(|word| line.contains(word));
    assert_eq!(assembly.lines().find(is_suspect), None);
}

#[test]
fn a_renamed_dependency_serves_an_exported_macro_in_an_old_edition() {
    let scratch = Scratch::with_manifest("old_user", "2018", "maker = { path = 'maker' }");
    let maker =
        Scratch::with_manifest("maker", "2021", "tables = { package = 'dectab', path = DECTAB }");
    let manifest = fs::read_to_string(maker.folder().join("Cargo.toml")).unwrap();
    scratch.write("maker/Cargo.toml", manifest.replace("[workspace]\n", ""));
    scratch.write(
        "maker/src/lib.rs",
        "pub use tables::dectab as table;
         #[macro_export] macro_rules! sign { ($number:expr) => { $crate::table! {
             (..0) 0 - | $number: i32;
             ====
             '-' '0' '+' | -> char;
         } } }",
    );
    let main = "fn main() { print!(\"{}{}\", maker::sign!(1 - 2), maker::sign!(7)); }";
    scratch.write("src/main.rs", main);
    assert_eq!(scratch.succeeds("run"), "-+");
}
