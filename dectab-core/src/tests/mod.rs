//! Tests that run through several stages.

mod architecture;
mod checks;
mod effects;
mod files;
mod forms;
mod machines;
mod plans;
mod properties;
mod robustness;
mod snapshots;
mod talks;

use crate::check::Deferred;
use crate::finding::{Finding, Kind, Mistake};
use crate::load::Loaded;
use crate::source::{File, sections};
use crate::syntax::Options;
use crate::table::Table;

struct Checked {
    file: File,
    table: Option<Table>,
    findings: Vec<Finding>,
    deferred: Deferred,
}

fn checked(text: impl AsRef<[u8]>) -> Checked {
    let file = File::from_bytes(text.as_ref(), "test.dt").unwrap();
    let loaded = match sections::find(file.text()) {
        Ok(sections) => Loaded::section(&file, &sections[0], Options::default()),
        Err(finding) => Loaded::refused(vec![finding]),
    };
    let Loaded { table, findings, deferred, .. } = loaded.checked();
    Checked { file, table, findings, deferred }
}

impl Checked {
    #[track_caller]
    fn table(&self) -> &Table {
        self.table.as_ref().unwrap_or_else(|| panic!("{}\n{}", self.file.text(), self.messages()))
    }

    fn kinds(&self) -> impl Iterator<Item = &Kind> {
        self.findings.iter().map(|finding| &*finding.kind)
    }

    fn mistakes(&self) -> Vec<Mistake> {
        let mistake = |kind: &Kind| {
            if let Kind::Mistake(mistake) = kind { Some(mistake.clone()) } else { None }
        };
        self.kinds().filter_map(mistake).collect()
    }

    fn messages(&self) -> String {
        self.findings
            .iter()
            .map(|finding| finding.message().render(Some(&self.file)) + "\n")
            .collect()
    }
}

/// Runs `test` on many seeds, and names the one that fails.
fn for_seeds(count: u64, test: impl Fn(&mut fastrand::Rng) + std::panic::RefUnwindSafe) {
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(|| test(&mut fastrand::Rng::with_seed(seed)));
        assert!(outcome.is_ok(), "failed with seed {seed}");
    }
}
