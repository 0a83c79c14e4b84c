//! Times contestants side by side.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};
use dectab_benches::Contestant;
use dectab_testkit::workloads::Origin;

/// Too many for a branch predictor to learn.
pub const INPUTS: usize = if cfg!(debug_assertions) { 1 << 14 } else { 1 << 17 };
/// `cargo test` only checks that the contestants agree.
fn rounds() -> usize {
    if std::env::args().any(|argument| argument == "--bench") { 15 } else { 0 }
}

/// Inputs of which each repeats so often that every jump is predicted.
pub fn steady<Input: Copy>(mixed: &[Input]) -> Vec<Input> {
    (0..mixed.len()).map(|index| mixed[index / 256]).collect()
}

/// One job on one kind of input.
#[derive(Clone)]
pub struct Heat {
    /// The heading of its report.
    pub group: &'static str,
    /// Its line there.
    pub name: String,
    /// Its columns there.
    pub variant: String,
    pub origin: Option<Origin>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Loop,
    Pointer,
}

/// The result of a heat.
pub struct Lap {
    pub heat: Heat,
    pub call: Call,
    /// For one input: the table's, and then each peer's.
    pub nanoseconds: Vec<(&'static str, f64)>,
}

pub struct Race {
    criterion: Criterion,
    pub laps: Vec<Lap>,
}

impl Call {
    pub fn text(self) -> &'static str {
        match self {
            Self::Loop => "loop",
            Self::Pointer => "pointer",
        }
    }
}

impl Race {
    pub fn from_args() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .nresamples(1_001)
            .warm_up_time(Duration::from_millis(5))
            .measurement_time(Duration::from_millis(30))
            .configure_from_args();
        Self { criterion, laps: Vec::new() }
    }

    /// The first contestant is the table.
    pub fn run<Input, State: Default + PartialEq>(
        &mut self,
        heat: &Heat,
        inputs: &[Input],
        contestants: &[Contestant<Input, State>],
    ) {
        assert_agree(heat, &inputs[..5_000], contestants);
        for call in [Call::Loop, Call::Pointer] {
            let Heat { group, name, variant, .. } = heat;
            let mut group =
                self.criterion.benchmark_group(format!("{group}/{name}/{variant}/{}", call.text()));
            group.throughput(Throughput::Elements(inputs.len() as u64));
            let mut nanoseconds: Vec<_> =
                contestants.iter().map(|contestant| (contestant.name, f64::INFINITY)).collect();
            for (contestant, (name, fastest)) in contestants.iter().zip(&mut nanoseconds) {
                group.bench_function(*name, |bencher| {
                    bencher.iter_custom(|passes| {
                        (0..passes).map(|_| pass(contestant, call, inputs, fastest)).sum()
                    });
                });
            }
            if nanoseconds.iter().all(|(_, time)| time.is_finite()) {
                // Taking turns, so that a busy moment of the machine hits all alike.
                for _ in 0..rounds() {
                    for (contestant, (_, fastest)) in contestants.iter().zip(&mut nanoseconds) {
                        pass(contestant, call, inputs, fastest);
                    }
                }
                self.laps.push(Lap { heat: heat.clone(), call, nanoseconds });
            }
        }
    }
}

fn assert_agree<Input, State: Default + PartialEq>(
    heat: &Heat,
    inputs: &[Input],
    contestants: &[Contestant<Input, State>],
) {
    let mut states: Vec<State> = contestants.iter().map(|_| State::default()).collect();
    let (expected, others) = states.split_first_mut().unwrap();
    for (index, input) in inputs.iter().enumerate() {
        let result = (contestants[0].once)(input, expected);
        for (peer, state) in contestants[1..].iter().zip(&mut *others) {
            let agrees = (peer.once)(input, state) == result && state == expected;
            assert!(agrees, "{}: {} differs at input {index}", heat.name, peer.name);
        }
    }
    let total = |contestant: &Contestant<Input, State>| {
        (contestant.in_a_loop)(inputs, &mut State::default())
    };
    assert!(contestants.iter().all(|peer| total(peer) == total(&contestants[0])), "{}", heat.name);
}

/// Times one pass. A shared machine only ever adds time, so the ratios use the `fastest` pass.
#[inline(never)]
#[expect(clippy::cast_precision_loss, reason = "the count is small")]
fn pass<Input, State: Default>(
    contestant: &Contestant<Input, State>,
    call: Call,
    inputs: &[Input],
    fastest: &mut f64,
) -> Duration {
    let Contestant { once, in_a_loop, .. } = *black_box(contestant);
    let mut state = State::default();
    let start = Instant::now();
    if call == Call::Loop {
        black_box(in_a_loop(inputs, &mut state));
    } else {
        let mut rest = inputs;
        while let [input, later @ ..] = rest {
            once(input, &mut state);
            rest = later;
        }
    }
    let time = start.elapsed();
    *fastest = fastest.min(time.as_secs_f64() * 1e9 / inputs.len() as f64);
    time
}
