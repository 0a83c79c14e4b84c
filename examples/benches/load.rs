//! The time to load lines of passing loops, each ten times as large as the last.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use station::{Station, generated};

fn load(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("load");
    group.sample_size(10);
    for loops in [100, 1_000, 10_000] {
        let second = generated::railml_loops(loops, false);
        let third = generated::as_railml3(&second);
        for (version, text) in [("railML 2", second), ("railML 3", third)] {
            group.bench_function(BenchmarkId::new(version, loops), |bencher| {
                bencher.iter(|| Station::from_railml(&text, "line").unwrap());
            });
        }
    }
}

criterion_group!(benches, load);
criterion_main!(benches);
