//! Nodes a second in the paper's bound and search, plain and vectorised.

use std::time::Instant;

use bfsp_bnb::internal::bound_first_jobs;
use bfsp_bnb::{ClassicOptions, Method, Objective, Solver};
use bfsp_eval::internal::Problem;
use criterion::{Criterion, SamplingMode, Throughput};

const PATHS: [(&str, bool); 2] = [("plain", true), ("vector", false)];

pub fn measure_bound(criterion: &mut Criterion) {
    for name in ["n12m5r1-s3", "ta061-s3"] {
        let problem = Problem::new(&crate::shop(name), Objective::Tardiness);
        let mut group = criterion.benchmark_group(format!("bound/{name}"));
        group.throughput(Throughput::Elements(problem.job_count() as u64));
        for (path, plain) in PATHS {
            group.bench_function(path, |bencher| {
                bencher.iter_custom(|rounds| {
                    let started = Instant::now();
                    bound_first_jobs(&problem, plain, rounds).expect("a shop has a first job");
                    started.elapsed()
                });
            });
        }
    }
}

pub fn measure_search(criterion: &mut Criterion) {
    for name in ["n10m10r1-s1", "n12m2r2-s4", "n12m5r1-s3"] {
        let shop = crate::shop(name);
        let mut group = criterion.benchmark_group(format!("classic/{name}"));
        group.sampling_mode(SamplingMode::Flat);
        for (path, plain) in PATHS {
            let options = ClassicOptions::default().plain(plain);
            let solver =
                Solver::new(&shop).method(Method::Classic).classic_options(options).threads(1);
            let solve = || solver.solve().expect("the shop has due dates");
            group.throughput(Throughput::Elements(solve().nodes()));
            group.bench_function(path, |bencher| bencher.iter(solve));
        }
    }
}
