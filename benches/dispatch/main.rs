//! Times the macro's output beside its peers, one call for each input through a function pointer.

mod report;

#[allow(warnings, clippy::all, clippy::pedantic, reason = "generated")]
mod contestants {
    include!(concat!(env!("OUT_DIR"), "/contestants.rs"));
}

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};
use dectab_testkit::peers::WAYS;
use dectab_testkit::workloads::{self, Workload};

use contestants::Out;
use report::{Heat, Lap};

/// Too many for a branch predictor to learn. A debug build only checks that the peers agree.
const INPUTS: usize = if cfg!(debug_assertions) { 5_000 } else { 1 << 17 };
/// How often in a row a steady input repeats.
const REPEATS: usize = 1 << 8;

const ROUNDS: usize = 25;

type Function<Input> = fn(&Input, &mut Out) -> u32;

struct Race {
    criterion: Criterion,
    workloads: Vec<Workload>,
    laps: Vec<Lap>,
}

impl Race {
    /// `functions` holds the four ways for values, for stores and for calls.
    fn run<Input: Copy>(
        &mut self,
        table: usize,
        input: fn(&[usize]) -> Input,
        functions: [[Function<Input>; 4]; 3],
    ) {
        let Workload { name, origin, model } = &self.workloads[table];
        let mut rng = fastrand::Rng::with_seed(0);
        let draw = |_| {
            let column = rng.usize(..model.width());
            input(&workloads::case_for(&mut rng, model, column))
        };
        let mixed: Vec<Input> = (0..INPUTS).map(draw).collect();
        let steady: Vec<Input> = (0..INPUTS).map(|index| mixed[index / REPEATS]).collect();

        let [values, stores, calls] = functions;
        for (heat, inputs, functions) in [
            (Heat::Mixed, &mixed, values),
            (Heat::Steady, &steady, values),
            (Heat::Stores, &mixed, stores),
            (Heat::Calls, &mixed, calls),
        ] {
            assert_agree(functions, &mixed[..5_000]);
            let mut group = self.criterion.benchmark_group(format!("{heat:?}/{name}"));
            group.throughput(Throughput::Elements(INPUTS as u64));
            let mut nanoseconds = [f64::INFINITY; 4];
            for ((way, function), fastest) in WAYS.into_iter().zip(functions).zip(&mut nanoseconds)
            {
                group.bench_function(format!("{way:?}"), |bencher| {
                    bencher.iter_custom(|passes| {
                        (0..passes).map(|_| pass(function, inputs, fastest)).sum()
                    });
                });
            }
            if nanoseconds.iter().all(|time| time.is_finite()) {
                // Taking turns, so that a busy moment of the machine hits all four alike.
                for way in (0..4 * ROUNDS).map(|turn| turn % 4) {
                    pass(functions[way], inputs, &mut nanoseconds[way]);
                }
                let size = (model.rows.len(), model.width());
                self.laps.push(Lap {
                    heat,
                    name: name.clone(),
                    origin: *origin,
                    size,
                    nanoseconds,
                });
            }
        }
    }
}

fn assert_agree<Input>(functions: [Function<Input>; 4], inputs: &[Input]) {
    for input in inputs {
        let [table, peers @ ..] = functions.map(|function| {
            let mut out = Out::default();
            (function(input, &mut out), out)
        });
        assert!(peers.iter().all(|peer| *peer == table), "{table:?} is not {peers:?}");
    }
}

/// Times one pass. A shared machine only ever adds time, so the ratios use the `fastest` pass.
#[inline(never)]
#[expect(clippy::cast_precision_loss, reason = "the count is small")]
fn pass<Input>(function: Function<Input>, inputs: &[Input], fastest: &mut f64) -> Duration {
    let function = black_box(function);
    let mut out = Out::default();
    let start = Instant::now();
    black_box(inputs.iter().fold(0_u32, |sum, input| sum.wrapping_add(function(input, &mut out))));
    let time = start.elapsed();
    *fastest = fastest.min(time.as_secs_f64() * 1e9 / inputs.len() as f64);
    time
}

fn main() {
    let criterion = Criterion::default()
        .sample_size(10)
        .nresamples(1_001)
        .warm_up_time(Duration::from_millis(20))
        .measurement_time(Duration::from_millis(120))
        .configure_from_args();
    let mut race = Race { criterion, workloads: workloads::all(), laps: Vec::new() };
    contestants::run_all(&mut race);
    report::print(&race.laps);
    let chart = dectab_testkit::workspace().join("target/dispatch.svg");
    if std::fs::write(&chart, report::chart(&race.laps)).is_ok() {
        println!("\nThe chart is in {}.", chart.display());
    }
}
