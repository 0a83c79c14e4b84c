//! Times cargo on crates with tables, each beside its yardstick.

use std::fs;
use std::time::Instant;

use dectab_testkit::flags::{Flags, Masks};
use dectab_testkit::peers::{self, Way, Work, Writer};
use dectab_testkit::{Model, RowKind, Scratch, corpus, workloads};
use wait4::Wait4;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: u64,
}

/// The fastest of several runs, before each of which `prepare` undoes the last.
fn measure(scratch: &Scratch, arguments: &str, runs: usize, prepare: impl Fn()) -> Cost {
    let run = |_| {
        prepare();
        let start = Instant::now();
        let mut cargo = scratch.command(arguments);
        let usage = cargo
            .env_remove("CARGO_PROFILE_DEV_DEBUG") // as users build
            .spawn()
            .and_then(|mut child| child.wait4())
            .unwrap();
        assert!(usage.status.success());
        Cost { seconds: start.elapsed().as_secs_f64(), megabytes: usage.rusage.maxrss >> 20 }
    };
    (0..runs).map(run).min_by(|one, other| one.seconds.total_cmp(&other.seconds)).unwrap()
}

fn check(scratch: &Scratch, code: &str) -> Cost {
    let library = format!("#![allow(warnings)]\npub struct Out;\n{code}");
    measure(scratch, "check", 5, || scratch.write("src/lib.rs", &library))
}

fn check_file(scratch: &Scratch, model: &Model) -> Cost {
    scratch.write("table.dt", Writer::new(model, Work::Value).table());
    let input = peers::input_type(model);
    check(
        scratch,
        &format!("pub fn f(c: &{input}) -> u32 {{ dectab::dectab!(file = \"table.dt\") }}"),
    )
}

fn clean_build(name: &str, dependencies: &str) -> Cost {
    let scratch = Scratch::with_manifest(name, "2024", dependencies);
    scratch.write("src/lib.rs", "");
    let clean = || drop(fs::remove_dir_all(scratch.folder().join("target")));
    measure(&scratch, "build --target-dir target", 4, clean)
}

fn print(what: &str, cost: Cost, yardstick: &str, base: Cost) {
    let show = |cost: Cost| format!("{:.2} s, {} MB", cost.seconds, cost.megabytes);
    println!(
        "| {what} | {} | {yardstick} | {} | {:.2} |",
        show(cost),
        show(base),
        cost.seconds / base.seconds
    );
}

fn main() {
    let scratch = Scratch::new("compile_times");
    let mut rng = fastrand::Rng::with_seed(0);
    let mut random =
        |rows, columns| workloads::random(&mut rng, &vec![RowKind::Truth; rows], columns, 0.5);
    println!("| what | cost | yardstick | cost | ratio |\n|---|---|---|---|---|");

    let tiny = check_file(&scratch, &random(4, 3));
    for (name, path) in corpus::folder().map(|_| corpus::tables("tables")).unwrap_or_default() {
        print(
            &format!("check `{name}`"),
            check_file(&scratch, &workloads::read(&path)),
            "one tiny table",
            tiny,
        );
    }

    let models: Vec<Model> = (0..200).map(|_| random(15, 20)).collect();
    let [tables, matches] = [Way::Table, Way::Match].map(|way| {
        let function =
            |(n, model)| Writer::new(model, Work::Value).function(&format!("f{n}"), way, "");
        check(&scratch, &models.iter().enumerate().map(function).collect::<String>())
    });
    print("check 200 tables of 15 × 20", tables, "the same as `match`", matches);

    let [tables, chains] = [Flags::table, Flags::chain].map(|body| {
        let function = |(n, model)| {
            let flags = Flags::new(model, Masks::Constants).unwrap();
            format!("pub fn f{n}(word: u32) -> u32 {{ {} }}", body(&flags))
        };
        let items = Flags::new(&models[0], Masks::Constants).unwrap().items();
        check(&scratch, &(items + &models.iter().enumerate().map(function).collect::<String>()))
    });
    print("the same on constant masks", tables, "the same as `if`", chains);

    let [small, wide, tall] = [(100, 1_000), (100, 10_000), (1_000, 1_000)]
        .map(|(rows, columns)| check_file(&scratch, &random(rows, columns)));
    print("check 100 × 10,000", wide, "100 × 1,000", small);
    print("check 1,000 × 1,000", tall, "100 × 1,000", small);

    let parsers =
        "syn = { version = '3', features = ['full'] }\nquote = '1'\ndarling = '0.24'\nbitvec = '1'";
    let ours = clean_build("clean_dectab", "dectab = { path = DECTAB }");
    let base = clean_build("clean_base", parsers);
    print("clean debug build", ours, "syn, quote, darling and bitvec", base);
}
