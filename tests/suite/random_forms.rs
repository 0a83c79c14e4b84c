//! Tables over all forms of the language are refused when they should be, and otherwise do what
//! the oracle says. `DECTAB_TABLES=4000 cargo test --test suite random_forms::` tries more of them.

use dectab_testkit::forms::{Build, CHECK_WORDS, Faults, Module, Table, Wish, build_all};
use dectab_testkit::table_count;
use fastrand::Rng;

const BATCH: usize = 400;
/// How many faults are printed in full.
const SHOWN: usize = 5;

fn fault(table: &Table, module: &Module, build: &Build) -> Option<String> {
    let faults = table.faults();
    let is_sound = faults == Faults::default();
    if !build.errors.is_empty() {
        let has_reason = |error: &String| CHECK_WORDS.iter().any(|words| error.contains(words));
        let is_wrong =
            is_sound && table.is_judged_exactly() || !build.errors.iter().all(has_reason);
        return is_wrong.then(|| format!("refused with {:?}, and has {faults:?}", build.errors));
    }
    if !is_sound {
        return Some(format!("accepted with {faults:?}"));
    }
    if let Some(warning) = build.warnings.first() {
        return Some(format!("warned: {warning}"));
    }
    let mut runs = module.cases.iter().zip(&build.printed);
    let (case, printed) = runs.find(|(case, printed)| table.outcome(case) != **printed)?;
    Some(format!("printed {printed:?} for {case:?}, and not {:?}", table.outcome(case)))
}

fn judge(name: &str, tables: &[Table]) {
    let mut faults = Vec::new();
    let mut accepted = 0;
    for batch in tables.chunks(BATCH) {
        let modules: Vec<Module> = batch.iter().map(Table::module).collect();
        for ((table, module), build) in batch.iter().zip(&modules).zip(build_all(name, &modules)) {
            accepted += usize::from(build.errors.is_empty());
            faults.extend(fault(table, module, &build).map(|fault| format!("{fault}\n{module}")));
        }
    }
    println!("{name}: {accepted} of {} tables accepted, {} faults", tables.len(), faults.len());
    assert!(faults.is_empty(), "{}", faults[..faults.len().min(SHOWN)].join("\n"));
    assert!((tables.len() / 10..tables.len()).contains(&accepted), "one verdict is hardly tried");
}

#[test]
fn a_table_is_refused_for_its_faults_or_does_what_the_oracle_says() {
    let table = |seed| Table::random(&mut Rng::with_seed(seed), &Wish::default());
    judge("random_forms", &(0..table_count(200)).map(table).collect::<Vec<_>>());
}

#[test]
fn whatever_its_constants_are_a_table_is_refused_or_right() {
    let mut tables = Vec::new();
    for seed in 0..table_count(200) / 10 {
        let rng = &mut Rng::with_seed(seed);
        let has_flags = seed % 4 == 3;
        let wish = Wish { has_flags, has_constants: !has_flags, is_sound: true, ..Wish::default() };
        let table = Table::random(rng, &wish);
        tables.extend(if has_flags {
            table.with_other_masks()
        } else {
            table.with_other_constants(rng)
        });
        tables.push(table);
    }
    judge("random_constants", &tables);
}
