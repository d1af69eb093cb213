//! Throughput of the fit family, from a list of sizes to a bin for every piece.

use std::time::Duration;

use bp_core::{Instance1d, Packing1d, SolveError, generate};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};

type Pack = fn(&Instance1d) -> Result<Packing1d, SolveError>;

const RULES: [(&str, Pack); 7] = [
    ("nf", bp_heuristics::next_fit),
    ("ff", bp_heuristics::first_fit),
    ("bf", bp_heuristics::best_fit),
    ("wf", bp_heuristics::worst_fit),
    ("ffd", bp_heuristics::first_fit_decreasing),
    ("bfd", bp_heuristics::best_fit_decreasing),
    ("wfd", bp_heuristics::worst_fit_decreasing),
];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for capacity in [4096, 1_000_000] {
        let mut group = criterion.benchmark_group(format!("capacity-{capacity}"));
        group.sampling_mode(SamplingMode::Flat);
        for items in [100_000, 1_000_000, 10_000_000] {
            let instance = generate::uniform(items, 1..=capacity, capacity, 1).expect("in range");
            group.throughput(Throughput::Elements(items as u64));
            for (name, pack) in RULES {
                group.bench_function(BenchmarkId::new(name, items), |b| b.iter(|| pack(&instance)));
            }
        }
        group.finish();
    }
    criterion.final_summary();
}
