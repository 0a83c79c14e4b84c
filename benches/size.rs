//! Counts the bytes of code and data that `optimize = "size"` and each peer need.

use dectab_testkit::peers::{self, WAYS, Work, Writer};
use dectab_testkit::{Scratch, workloads};
use object::{Object, ObjectSection, SectionKind};

fn bytes(scratch: &Scratch, function: &str) -> u64 {
    scratch.write(
        "src/lib.rs",
        format!("#![no_std]\n#![allow(warnings)]\n{}#[inline(never)] {function}", peers::prelude()),
    );
    scratch.succeeds(
        "rustc --release -- -Copt-level=s -Cpanic=abort -Ccodegen-units=1 --emit obj=out.o",
    );
    let file = std::fs::read(scratch.folder().join("out.o")).unwrap();
    let file = object::File::parse(&*file).unwrap();
    let is_loaded = |section: &object::Section| {
        use SectionKind::{Data, ReadOnlyData, ReadOnlyDataWithRel, ReadOnlyString, Text};
        matches!(section.kind(), Text | Data | ReadOnlyData | ReadOnlyDataWithRel | ReadOnlyString)
            && !section.name().unwrap().contains("eh_frame")
    };
    file.sections().filter(is_loaded).map(|section| section.size()).sum()
}

#[expect(clippy::cast_precision_loss, reason = "the sizes are small")]
fn main() {
    let scratch = Scratch::new("sizes");
    println!("Bytes for the table / for the smallest peer, at `opt-level = \"s\"`:\n");
    println!("| table | values | stores | calls |\n|---|---|---|---|");
    for workload in workloads::all() {
        let cells = [Work::Value, Work::Stores, Work::Calls].map(|work| {
            let writer = Writer::new(&workload.model, work);
            let size =
                |way| bytes(&scratch, &writer.function("choose", way, "optimize = \"size\""));
            let [table, peers @ ..] = WAYS.map(size);
            let peer = peers.into_iter().min().unwrap();
            format!("{table} / {peer} = {:.2}", table as f64 / peer as f64)
        });
        println!("| {} | {} |", workload.name, cells.join(" | "));
    }
}
