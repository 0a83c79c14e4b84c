//! What an optimised build makes of tables: no jump on the inputs, and the same answers.

use std::fmt::Write;

use dectab_testkit::flags::{Flags, Masks};
use dectab_testkit::{ENUMS, Model, RowKind, Scratch, workloads};
use fastrand::Rng;

const README_TABLE: &str = "
    pub enum Aspect { Stop, Caution, Clear }
    #[inline(always)]
    fn run(&(is_faulty, is_proven, speed_limit): &(bool, bool, u16)) -> u32 {
        let aspect = dectab::dectab! {
            y    -    n       n      | is_faulty;
            -    n    y       y      | is_proven;
            -    -    (..60)  (60..) | speed_limit: u16;
            =========================|==================
            Stop Stop Caution Clear  | -> Aspect;
        };
        aspect as u32
    }";

/// A module whose function `name` calls `run` in a loop. The loop is neither unrolled nor
/// vectorised, so it needs one jump to skip it and one to repeat it.
fn looped(name: &str, input: &str, run: &str) -> String {
    format!(
        "pub mod {name} {{ {run}
             #[inline(never)]
             pub fn in_a_loop(inputs: &[{input}]) -> u32 {{
                 let mut sum = line!(); // so that no two functions are merged
                 for input in inputs {{ sum = sum.wrapping_add(run(input)) }}
                 sum
             }}
         }}\n"
    )
}

/// How many conditional or computed jumps the loop of `module` has, on x86-64 or on `AArch64`.
fn jumps(assembly: &str, module: &str) -> usize {
    let is_start =
        |line: &&str| line.contains(&format!("{module}9in_a_loop")) && line.ends_with(':');
    let lines = assembly.lines().skip_while(|line| !is_start(line));
    let lines =
        lines.take_while(|line| !line.contains("cfi_endproc") && !line.contains("seh_endproc"));
    let is_jump = |line: &&str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["jmp" | "jmpq", target] => target.starts_with('*'),
        [name, _, ..] => ["j", "b.", "br", "cb", "tb"].iter().any(|start| name.starts_with(start)),
        _ => false,
    };
    lines.filter(is_jump).count()
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn in_a_loop_no_jump_depends_on_the_inputs() {
    let mut library = looped("readme", "(bool, bool, u16)", README_TABLE);
    let mut names = vec!["readme".to_owned()];
    for (rows, columns) in [(6, 8), (24, 40), (40, 200)] {
        let model =
            workloads::random(&mut Rng::with_seed(0), &vec![RowKind::Truth; rows], columns, 0.4);
        for masks in [Masks::Literals, Masks::Constants, Masks::Shuffled] {
            let flags = Flags::new(&model, masks).unwrap();
            let word = flags.word();
            let run = |body: String| {
                format!(
                    "{} #[inline(always)] fn run(&word: &{word}) -> u32 {{ {body} }}",
                    flags.items()
                )
            };
            names.push(format!("{masks:?}_{rows}").to_lowercase());
            library += &looped(&names[names.len() - 1], &word, &run(flags.table()));
            if (rows, masks) == (24, Masks::Literals) {
                library += &looped("by_hand", &word, &run(flags.chain()));
            }
        }
    }
    let scratch = Scratch::optimised("assembly");
    scratch.write("src/lib.rs", library);
    scratch.succeeds(
        "rustc -- -Ccodegen-units=1 -Cno-vectorize-loops -Cllvm-args=-unroll-runtime=0 --emit asm=out.s",
    );
    let assembly = std::fs::read_to_string(scratch.folder().join("out.s")).unwrap();
    for name in names {
        assert!(
            (1..=2).contains(&jumps(&assembly, &name)),
            "{name} in {}",
            scratch.folder().display()
        );
    }
    assert!(jumps(&assembly, "by_hand") > 20, "the count misses jumps");
}

/// Runs `main` in a debug build and in an optimised one, which take other paths through a table.
fn assert_passes(name: &str, items: &str, main: &str) {
    for scratch in [Scratch::new(name), Scratch::optimised(&format!("{name}_optimised"))] {
        scratch
            .write("src/main.rs", format!("#![allow(dead_code)]\n{items}\nfn main() {{ {main} }}"));
        scratch.succeeds("run");
    }
}

#[test]
fn named_flags_may_lie_anywhere_in_their_word() {
    let mut main = String::new();
    let shapes = [(3, 4), (5, 9), (10, 30), (11, 9), (14, 65), (20, 129), (30, 257), (60, 40)];
    for (seed, (rows, columns)) in (0..).zip(shapes.into_iter().cycle().take(16)) {
        let rng = &mut Rng::with_seed(seed);
        let model = workloads::random(
            rng,
            &vec![RowKind::Truth; rows],
            columns,
            if rows < 5 { 0.0 } else { 0.3 },
        );
        let (ty, width) = [("u64", 64), ("i64", 64), ("u128", 128)][rng.usize(..3)];
        let mut bits: Vec<usize> = (0..width).collect();
        if seed % 3 == 0 {
            bits.rotate_right(rows);
        } else {
            rng.shuffle(&mut bits);
        }
        let constants = (0..rows).map(|row| format!("const F{row}: {ty} = 1 << {};", bits[row]));
        let is_literal = |row: usize| seed % 4 == 1 && row % 5 == 1;
        let stub = |row| {
            if is_literal(row) {
                format!("word: {ty} & (1 << {})", bits[row])
            } else {
                format!("word: {ty} & F{row}")
            }
        };
        let table = model.conditions(stub) + &model.row_of(|column| column.to_string(), "-> usize");
        let case = |column| {
            let case = workloads::case_for(rng, &model, column % columns);
            let others = bits[rows..].iter().map(|bit| u128::from(rng.bool()) << bit);
            let own = case.iter().zip(&bits).map(|(&truth, bit)| (truth as u128) << bit);
            format!("({}_u128, {})", own.chain(others).sum::<u128>(), model.first(&case).unwrap())
        };
        writeln!(
            main,
            "{{ {} for (word, column) in [{}] {{
                 let word = word as {ty};
                 assert_eq!(dectab::dectab! {{ {table} }}, column, \"seed {seed}\");
             }} }}",
            constants.collect::<String>(),
            (0..300).map(case).collect::<Vec<_>>().join(","),
        )
        .unwrap();
    }
    assert_passes("named_flags", "", &main);
}

#[test]
fn a_machine_over_bytes_chooses_as_a_plain_scan_does() {
    let mut main = String::new();
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut kinds = vec![RowKind::Enum(5), RowKind::Unsigned];
        kinds.extend(rng.bool().then(|| RowKind::random(rng)));
        let mut model = Model::of_kinds(rng, &kinds, 14, 0.15).made_sound();

        for cell in model.rows[1].cells.iter_mut().filter(|_| seed % 2 == 0) {
            // A row may not spell one value in two ways, but a range may hold a constant.
            let alternatives = cell.text.split_inclusive(['(', '|', ')', '!']).map(|part| {
                let is_alone = part.trim_matches([' ', '|', ')']) == "9";
                if is_alone { part.replace('9', "NINE") } else { part.to_owned() }
            });
            cell.text = alternatives.collect();
        }
        // The second result makes it a machine.
        let table = model.table()
            + &model.row_of(|column| dectab_testkit::VARIANTS[column % 5].to_owned(), "-> Enum5");
        let cases = model.cases().into_iter().map(|case| {
            let values = case
                .iter()
                .zip(&model.rows)
                .map(|(&sample, row)| format!("{},", row.samples[sample]));
            format!("({} {})", values.collect::<String>(), model.first(&case).unwrap())
        });
        let names: String =
            (0..kinds.len()).map(|row| format!("v{row},")).collect::<Vec<_>>().concat();
        writeln!(
            main,
            "for ({names} column) in [{}] {{
                 let (chosen, next) = dectab::dectab! {{ {table} }};
                 assert_eq!((chosen, next as usize), (column, column % 5), \"seed {seed}\");
             }}",
            cases.collect::<Vec<_>>().join(","),
        )
        .unwrap();
    }
    assert!(main.contains("NINE"));
    assert_passes("byte_machines", &format!("{ENUMS} const NINE: u8 = 9;"), &main);
}
