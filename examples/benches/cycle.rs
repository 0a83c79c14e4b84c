//! The time of one cycle on stations of 100 to 100,000 elements.

#[path = "../interlocking/tests/load/mod.rs"]
mod load;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use interlocking::Protection;

fn cycle(criterion: &mut Criterion) {
    under(Protection::Basic, "basic", criterion);
    under(Protection::Full { overlap: 200.0 }, "full", criterion);
}

fn under(protection: Protection, name: &str, criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group(name);
    for loops in [8, 77, 769, 7692] {
        let line = load::Line::new(loops, protection);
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
