//! The time that each constructive rule takes.

use bfsp_heuristics::{Construction, Rule};
use criterion::Criterion;

pub fn measure(criterion: &mut Criterion) {
    for name in ["n12m5r1-s3", "ta111-s3"] {
        let shop = crate::shop(name);
        let mut group = criterion.benchmark_group(format!("rule/{name}"));
        for &rule in Rule::ALL {
            let construction = Construction::new(&shop, rule);
            group.bench_function(rule.name(), |bencher| bencher.iter(|| construction.sequence()));
        }
    }
}
