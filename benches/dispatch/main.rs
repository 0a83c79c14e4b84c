//! Times the macro's output beside its peers, inlined in a loop and behind a function pointer.
#![expect(clippy::inline_always, reason = "each contestant is timed inside its loop")]

mod generated;
mod programs;
mod race;
mod report;

fn main() {
    let mut race = race::Race::from_args();
    generated::run_all(&mut race);
    programs::run_all(&mut race);
    report::print(&race.laps);
    let chart = dectab_testkit::workspace().join("target/dispatch.svg");
    if std::fs::write(&chart, report::chart(&race.laps)).is_ok() {
        println!("\nThe chart is in {}.", chart.display());
    }
}
