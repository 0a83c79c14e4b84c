//! The operating rules, told as scripts on the station of their name, or else on the default one.
//! Together they fire every column.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use dectab::trace::{Choice, Coverage, Tracer};
use interlocking::{Element, Message, Observer, Protection, Report};
use signalbox::Site;
use signalbox::journal::Journal;
use signalbox::script::{Line, protection_of};
use signalbox::world::{Listener, TrainNews, World};

struct Witness<'a> {
    journal: Journal<'a>,
    coverage: &'a mut Coverage,
}

impl Observer for Witness<'_> {
    fn message(&mut self, message: Message) {
        self.journal.message(message);
    }

    fn choice(&mut self, _: Option<Element>, choice: &Choice<'_>) {
        self.coverage.record(choice);
    }
}

impl Listener for Witness<'_> {
    fn order(&mut self, operator: &str, words: &[String]) -> u32 {
        self.journal.order(operator, words)
    }

    fn reports(&mut self, reports: &[Report]) {
        self.journal.reports(reports);
    }

    fn train(&mut self, number: u32, news: TrainNews) {
        self.journal.train(number, news);
    }
}

/// After a line, `#> text` must be among what it printed, in that order, and `#! text` must not.
fn play(site: &Site, script: &str, coverage: &mut Coverage) {
    let mut world = World::new(site);
    let mut witness = Witness { journal: Journal::new(site, false), coverage };
    let title = script.lines().next().unwrap();
    let mut next = 0;
    world.cycle(site, &[], &mut ());
    for text in script.lines() {
        let printed = &mut witness.journal.lines;
        if let Some(expected) = text.strip_prefix("#> ") {
            let found = printed[next..].iter().position(|line| line.ends_with(expected));
            next += 1 + found.unwrap_or_else(|| panic!("{title}\nno `{expected}` in {printed:#?}"));
        } else if let Some(banned) = text.strip_prefix("#! ") {
            assert!(!printed.concat().contains(banned), "{title}\n`{banned}` in {printed:#?}");
        } else if let Some(line) = Line::parse(text, site).unwrap() {
            printed.clear();
            next = 0;
            world.run(site, &line, &mut witness);
        }
    }
    assert_eq!(world.violation, None, "{title}");
}

fn files(folder: &str) -> impl Iterator<Item = std::path::PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

#[test]
fn the_scenarios_hold_and_fire_every_column() {
    let mut coverage = Coverage::new();
    for file in files("tests/scenarios") {
        let station = files("stations").find(|own| own.file_stem() == file.file_stem());
        let station = Site::read_station(station.as_deref()).unwrap().0;
        for script in fs::read_to_string(file).unwrap().split("\n\n") {
            let named = script.lines().find_map(protection_of);
            let protection = named.map_or(Protection::Basic, Result::unwrap);
            let site = Site::protected(station.clone(), protection).unwrap();
            play(&site, script, &mut coverage);
        }
    }
    coverage.assert_complete();
    let tables = files("../../tables/interlocking");
    let all: BTreeSet<_> = tables.map(|path| path.file_stem().unwrap().to_owned()).collect();
    assert_eq!(all, coverage.tables().map(|table| table.name().into()).collect());
}
