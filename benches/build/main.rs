//! Writes each table as a call of the macro and as each of its peers.

mod claims;

use std::fmt::Write;
use std::{env, fs, path::Path};

use dectab_testkit::flags::{Flags, MASKS};
use dectab_testkit::peers::{self, WAYS, Way, Work, Writer};
use dectab_testkit::workloads::{self, Workload};

/// The generated code. The peers are slow to build, so they go into a crate that no change of the
/// macro rebuilds.
#[derive(Default)]
struct Sources {
    peers: String,
    tables: String,
    races: String,
}

/// A static `name` that enters the function `run`, which `code` defines.
fn contestant(name: &str, label: &str, input: &str, code: &str) -> String {
    format!(
        "pub static {name}: Contestant<{input}, Out> = {{
             {code}
             contestant!({label:?}, run)
         }};\n"
    )
}

impl Sources {
    fn add_bools(&mut self, index: usize, Workload { name, model, .. }: &Workload) {
        let input = peers::input_type(model);
        let mut fields = String::new();
        for work in [Work::Value, Work::Stores, Work::Calls] {
            let writer = Writer::new(model, work);
            let names = WAYS.map(|way| {
                let name = format!("{name}_{work:?}_{way:?}");
                let code = format!("#[inline(always)] {}", writer.function("run", way, ""));
                let source = if way == Way::Table { &mut self.tables } else { &mut self.peers };
                *source += &contestant(&name, &format!("{way:?}"), &input, &code);
                name
            });
            write!(fields, "[{}],", names.join(", ")).unwrap();
        }
        let of_case = peers::input_of_case(model);
        writeln!(self.races, "bools(race, &all[{index}], |case| {of_case}, [{fields}]);").unwrap();
    }

    fn add_flags(&mut self, index: usize, Workload { name, model, .. }: &Workload) {
        for masks in MASKS {
            let Some(flags) = Flags::new(model, masks) else { return };
            let word = flags.word();
            let mut names = Vec::new();
            let mut enter = |source: &mut String, label: &str, body: String| {
                let name = format!("{name}_{masks:?}_{label}");
                let code = format!(
                    "{} #[inline(always)] fn run(&word: &{word}, _: &mut Out) -> u32 {{ {body} }}",
                    if label == "Table" { flags.items() } else { String::new() }
                );
                *source += &contestant(&name, label, &word, &code);
                names.push(name);
            };
            enter(&mut self.tables, "Table", flags.table());
            let plain = flags.with_literals();
            enter(&mut self.peers, "Chain", plain.chain());
            enter(&mut self.peers, "Scan", plain.scan());
            let names = names.join(", ");
            writeln!(self.races, "flags(race, &all[{index}], Masks::{masks:?}, [{names}]);")
                .unwrap();
        }
    }
}

fn main() {
    println!("cargo::rerun-if-env-changed=DECTAB_CORPUS");
    println!("cargo::rerun-if-changed=../tables");
    let mut sources = Sources { peers: peers::prelude(), ..Sources::default() };
    for (index, workload) in workloads::all().iter().enumerate() {
        sources.add_bools(index, workload);
    }
    let with_bools = std::mem::take(&mut sources.races);
    for (index, workload) in workloads::of_flags().iter().enumerate() {
        sources.add_flags(index, workload);
    }
    let Sources { peers, tables, races: with_flags } = sources;
    let tables = format!(
        "{tables} pub fn run_all(race: &mut Race) {{
             let all = workloads::all(); {with_bools}
             let all = workloads::of_flags(); {with_flags}
         }}"
    );
    let write = |name: &str, code: &str| {
        fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), code).unwrap();
    };
    write("peers.rs", &peers);
    write("tables.rs", &tables);
    write("claims.rs", &claims::peers());
}
