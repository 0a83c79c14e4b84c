//! The time of one cycle on stations of 100 to 100,000 elements.

#[path = "../interlocking/tests/load/mod.rs"]
mod load;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

fn cycle(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("cycle");
    for loops in [8, 77, 769, 7692] {
        let line = load::Line::new(loops);
        let station = &line.station;
        let elements = station.sections.len() + station.points.len() + station.signals.len();
        group.throughput(Throughput::Elements(elements as u64));
        line.drive(|cycle| {
            group.bench_function(BenchmarkId::from_parameter(elements), |bencher| {
                bencher.iter(|| cycle(&mut ()));
            });
        });
    }
}

criterion_group!(benches, cycle);
criterion_main!(benches);
