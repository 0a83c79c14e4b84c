//! Writes each table as a call of the macro and as each of its peers.

use std::fmt::Write;
use std::{env, fs, path::Path};

use dectab_testkit::peers::{self, WAYS, Work, Writer};
use dectab_testkit::workloads;

fn main() {
    println!("cargo::rerun-if-env-changed=DECTAB_CORPUS");
    println!("cargo::rerun-if-changed=../tables");
    let mut code = peers::prelude();
    let mut calls = String::new();
    for (index, workload) in workloads::all().iter().enumerate() {
        let mut functions = String::new();
        for work in [Work::Value, Work::Stores, Work::Calls] {
            let writer = Writer::new(&workload.model, work);
            let names =
                WAYS.map(|way| format!("{}_{work:?}_{way:?}", workload.name).to_lowercase());
            for (name, way) in names.iter().zip(WAYS) {
                code += &writer.function(name, way, "");
            }
            write!(functions, "[{}],", names.join(", ")).unwrap();
        }
        let input = peers::input_of_case(&workload.model);
        writeln!(calls, "race.run({index}, |case| {input}, [{functions}]);").unwrap();
    }
    write!(code, "pub fn run_all(race: &mut crate::Race) {{ {calls} }}").unwrap();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("contestants.rs"), code).unwrap();
}
