//! The time of path rules on rings of passing loops, each ten times as large as the last.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use station::{Station, generated};

const RULES: &str = "
    All paths from a main signal to another must pass an axle counter.
    All paths from a trailing switch to the first facing switch must pass a main signal in the same direction.
    No paths from an axle counter to a switch should pass a bridge.";

fn paths(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("paths");
    group.sample_size(10);
    for loops in [100, 1_000, 10_000] {
        let station =
            Station::from_railml(&generated::railml_loops(loops, true), "ring").unwrap().station;
        group.bench_function(BenchmarkId::from_parameter(loops), |bencher| {
            bencher.iter(|| regulations::check(&station, RULES).unwrap());
        });
    }
}

criterion_group!(benches, paths);
criterion_main!(benches);
