//! The tables whose peers the build script writes.

use dectab_benches::Contestant;
use dectab_benches::peers::Out;
use dectab_testkit::flags::{Flags, Masks};
use dectab_testkit::workloads::{self, Workload};

use crate::race::{Heat, INPUTS, Race, steady};

pub use tables::run_all;

#[allow(warnings, clippy::all, clippy::pedantic, reason = "generated")]
mod tables {
    use dectab_benches::{contestant, peers::*};

    use super::*;
    include!(concat!(env!("OUT_DIR"), "/tables.rs"));
}

/// Inputs that pick a column at random each time.
fn mixed<Input>(workload: &Workload, input: impl Fn(&[usize]) -> Input) -> Vec<Input> {
    let mut rng = fastrand::Rng::with_seed(0);
    let draw = |_| {
        let column = rng.usize(..workload.model.width());
        input(&workloads::case_for(&mut rng, &workload.model, column))
    };
    (0..INPUTS).map(draw).collect()
}

fn heat(group: &'static str, workload: &Workload, variant: &str) -> Heat {
    let Workload { name, origin, model } = workload;
    Heat {
        group,
        name: format!("{name}, {} × {}", model.rows.len(), model.width()),
        variant: variant.to_owned(),
        origin: Some(*origin),
    }
}

/// Races a table whose conditions lie in an array or a tuple.
fn bools<Input: Copy>(
    race: &mut Race,
    workload: &Workload,
    input: fn(&[usize]) -> Input,
    [values, stores, calls]: [[Contestant<Input, Out>; 4]; 3],
) {
    let mixed = mixed(workload, input);
    let steady = steady(&mixed);
    for (group, contestants) in [("Values", values), ("Stores", stores), ("Calls", calls)] {
        race.run(&heat(group, workload, "mixed"), &mixed, &contestants);
        race.run(&heat(group, workload, "steady"), &steady, &contestants);
    }
}

/// Races a table whose conditions are the flags of one word.
fn flags<Word: Copy + TryFrom<u64>>(
    race: &mut Race,
    workload: &Workload,
    masks: Masks,
    contestants: [Contestant<Word, Out>; 3],
) {
    let flags = Flags::new(&workload.model, masks).unwrap();
    let mixed = mixed(workload, |case| Word::try_from(flags.of_case(case)).ok().unwrap());
    if masks == Masks::Literals {
        race.run(&heat("Flags", workload, "mixed"), &mixed, &contestants);
        race.run(&heat("Flags", workload, "steady"), &steady(&mixed), &contestants);
    } else {
        let variant = format!("{masks:?}").to_lowercase();
        race.run(&heat("Masks", workload, &variant), &mixed, &contestants);
    }
}
