//! No claim that the macro accepts is broken when its table runs, whatever the stubs get up to.
//!
//! This tries 600 tables. `DECTAB_TABLES=4000 cargo test --test suite false_proofs::` tries more.

use dectab_testkit::claims::{DataTrial, Trial, Verdict, verdicts};
use dectab_testkit::forms::{Build, build_all};
use dectab_testkit::table_count;

const BATCH: usize = 400;
/// How many faults of each kind are printed in full.
const SHOWN: usize = 5;

/// The findings for the sealed tables, or for the others.
#[derive(Default)]
struct Tally {
    tables: usize,
    accepted: usize,
    broken: Vec<String>,
    wrongly_refused: Vec<String>,
    misrun: Vec<String>,
}

impl Tally {
    fn add(&mut self, trial: &Trial, verdict: &Verdict) {
        let source = &trial.source;
        self.tables += 1;
        match verdict {
            Verdict::Refused(refusals) => {
                if let Some(refusal) = refusals.iter().find(|it| trial.must_pass || !it.is_proper())
                {
                    self.wrongly_refused.push(format!("{}\n{source}", refusal.0));
                }
            }
            Verdict::Accepted(runs) => {
                self.accepted += 1;
                if let Some((case, run)) = runs.iter().find(|(case, run)| !trial.holds(*case, run))
                {
                    self.broken.push(format!("{case:?}\n{run:?}\n{source}"));
                }
                // A recorder that missed things would pass every `@never`.
                let mut known = runs.iter().filter(|_| trial.must_pass);
                if let Some((case, run)) = known.find(|(case, run)| *run != trial.plain_run(*case))
                {
                    self.misrun.push(format!("{case:?}\n{run:?}\n{source}"));
                }
            }
        }
    }

    fn add_data(&mut self, trial: &DataTrial, build: &Build) {
        let module = &trial.module;
        self.tables += 1;
        if let Some(error) = build.errors.iter().find(|it| trial.must_pass || !trial.is_proper(it))
        {
            self.wrongly_refused.push(format!("{error}\n{module}"));
        } else if build.errors.is_empty() {
            self.accepted += 1;
            if let Some(breach) = trial.breach(build) {
                self.broken.push(format!("{breach}\n{module}"));
            } else if trial.is_false {
                self.misrun.push(format!("its claim was to be false\n{module}"));
            }
        }
    }

    /// Prints the findings, and says whether all is well.
    fn report(&self, name: &str) -> bool {
        let faults = [
            ("accepted, and broken at run time", &self.broken),
            ("refused with no good reason", &self.wrongly_refused),
            ("ran unlike their rules", &self.misrun),
        ];
        println!("{name}: {} of {} tables accepted", self.accepted, self.tables);
        for (what, tables) in faults {
            println!("{name}: {} {what}", tables.len());
            for table in tables.iter().take(SHOWN) {
                println!("\n{table}");
            }
        }
        // Refusing nearly everything would be sound, and of no use.
        self.accepted * 5 > self.tables && faults.iter().all(|(_, tables)| tables.is_empty())
    }
}

#[test]
fn no_accepted_claim_is_broken() {
    let trials: Vec<Trial> = (0..table_count(400)).map(Trial::new).collect();
    let mut sealed = Tally::default();
    let mut unsealed = Tally::default();
    for batch in trials.chunks(BATCH) {
        for (trial, verdict) in batch.iter().zip(verdicts("false_proofs", batch)) {
            if trial.is_sealed { &mut sealed } else { &mut unsealed }.add(trial, &verdict);
        }
    }
    assert_well(&unsealed, &sealed);
}

#[test]
fn no_accepted_claim_about_data_is_broken() {
    let trials: Vec<DataTrial> = (0..table_count(200)).map(DataTrial::new).collect();
    let mut sealed = Tally::default();
    let mut unsealed = Tally::default();
    for batch in trials.chunks(BATCH) {
        let builds = build_all("false_data_proofs", batch.iter().map(|trial| &trial.module));
        for (trial, build) in batch.iter().zip(builds) {
            if trial.is_sealed { &mut sealed } else { &mut unsealed }.add_data(trial, &build);
        }
    }
    assert_well(&unsealed, &sealed);
}

fn assert_well(unsealed: &Tally, sealed: &Tally) {
    let are_well = [unsealed.report("unsealed"), sealed.report("sealed")];
    assert_eq!(are_well, [true; 2], "there are faults, or at most a fifth was accepted: see above");
}
