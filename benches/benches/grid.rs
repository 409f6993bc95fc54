//! Every row of the table under criterion: `cargo bench -p mcr-benches -- 'task 1'`.

use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use mcr_benches::{Bench, Contender, cases};

fn grids(criterion: &mut Criterion) {
    let mut bench: Bench = Bench::start().expect("the C peer starts");
    for case in cases() {
        bench.check(&case);
        let mut group = criterion.benchmark_group(case.label());
        group.throughput(Throughput::Elements(case.points() as u64));
        group
            .sample_size(20)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1));
        for contender in Contender::ALL {
            group.bench_function(format!("{contender:?}"), |bencher| {
                bencher.iter_custom(|repeats| bench.time(&case, contender, repeats));
            });
        }
        group.finish();
    }
}

criterion_group!(benches, grids);
criterion_main!(benches);
