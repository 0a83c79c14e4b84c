//! Names each public item of the release, with its type.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use dectab::trace::{Choice, Column, Coverage, Outcome, Table, Tracer};
use dectab::{Tick, Timer, dectab};

fn timer<T: Tick + Debug + Hash>(start: T, duration: T) {
    fn is_plain(_: impl Copy + Debug + Default + Eq + Hash + Send + Sync) {}
    is_plain(const { Timer::<u64>::new() });
    let mut timer = Timer::<T>::default();
    timer.start(start, duration);
    assert!(timer.is_running() && !timer.expired(start) && timer.expired(duration));
    timer.stop();
    assert!(!timer.is_running());
}

fn is_shown(_: impl Copy + Debug + Display) {}

struct Own(Vec<(&'static str, Outcome)>);

impl Tracer for Own {
    fn record(&mut self, choice: &Choice<'_>) {
        let table: Table = choice.table();
        let column: Column = choice.columns().next().unwrap();
        assert_eq!((table.name(), table.columns().len()), ("Sign", 2));
        assert!(table.file().ends_with("public_items.rs") && table.line() > 1_u32);
        assert_eq!((column.table(), column.number(), column.name()), (table, 1, Some("minus")));
        is_shown(*choice);
        is_shown(table);
        is_shown(column);
        self.0.extend(choice.conditions());
    }
}

fn main() {
    timer(0_u8, 5);
    timer(0_u16, 5);
    timer(0_u32, 5);
    timer(0_u64, 5);
    timer(Duration::ZERO, Duration::from_secs(5));
    let _: Timer<u64> = <Timer>::new();

    let number = -1;
    let mut tracers = (Own(Vec::new()), (Some(Coverage::<8>::default()), ()));
    let sign = dectab! {
        #![dectab(name = "Sign", lazy, trace = tracers)]
        minus rest | @rule;
        y     -    | number < 0;
        (..0) -    | number: i8;
        ===========|============
        '-'   '+'  | -> char;
    };
    assert_eq!(sign, '-');
    let (Own(conditions), (coverage, ())) = tracers;
    assert_eq!(conditions, [("number < 0", Outcome::Truth(true)), ("number", Outcome::Value("..0"))]);
    is_shown(Outcome::NotEvaluated);
    let coverage = coverage.unwrap();
    assert!(coverage.counts().map(|(column, count)| (column.number(), count)).eq([(1, 1_u64), (2, 0)]));
    assert_eq!((coverage.tables().count(), coverage.missed().count()), (1, 1));
    assert!(coverage.clone().to_string().contains("rest"));
}
