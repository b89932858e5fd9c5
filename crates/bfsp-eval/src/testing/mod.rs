//! Random shops and brute force, for the tests of every crate. Not part of the stable interface.

mod draw;
mod floor;
mod hybrid;
mod lines;
mod oracles;

use std::ops::RangeInclusive;

use bfsp_model::{Instance, Job, Objective, Time};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

pub use self::floor::with_rules;
pub use self::hybrid::on_hybrid_lines;
pub use self::lines::{on_real_lines, with_many_families};
pub use self::oracles::{BruteForce, brute_force, for_each_order, subset_optimum};
use crate::problem::Problem;
use crate::properties::Properties;

/// Settings for a property test that runs the same cases every time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2023),
        // Unoptimised, the default generator takes a sixth of the tests' time.
        rng_algorithm: proptest::test_runner::RngAlgorithm::XorShift,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Shops on the paper's line, with every feature of jobs. At least one job has a due date.
///
/// The longest time ranges from 2, where zeros and ties abound, to past 32 bits. Due dates are tight
/// or loose, and may be negative or missing. Half of the shops have weights, a third release dates.
pub fn shops(
    jobs: RangeInclusive<usize>,
    machines: RangeInclusive<usize>,
) -> impl Strategy<Value = Instance> {
    let longest = select([2, 9, 9, 99, 99, 99, 900, 100_000, 1_i64 << 40].as_slice());
    let features = (any::<bool>(), prop::bool::weighted(0.33));
    (jobs, machines, longest, 1..=4_i64, features).prop_flat_map(
        |(jobs, machines, longest, looseness, (weighted, released))| {
            let span = longest * (jobs + machines) as Time * looseness / 5;
            let job = (
                vec(0..=longest, machines),
                (-span / 8..=span, prop::bool::weighted(0.93)),
                if weighted { 0..=9_i64 } else { 1..=1 },
                0..=if released { span / 2 } else { 0 },
            );
            vec(job, jobs).prop_map(move |rows| {
                let jobs = rows.into_iter().enumerate().map(
                    |(id, (times, (due, is_due), weight, release))| {
                        let due = (is_due || id == 0).then_some(due);
                        Job::new(format!("J{}", id + 1), times)
                            .due(due)
                            .weight(weight)
                            .release(release)
                    },
                );
                let names = (1..=machines).map(|machine| format!("M{machine}"));
                Instance::builder(names).jobs(jobs).build().expect("the shop is valid")
            })
        },
    )
}

/// A copy of the shop without weights and release dates, as in the paper.
pub fn plain(shop: &Instance) -> Instance {
    let jobs = shop.job_ids().map(|job| shop.job(job).clone().weight(1).release(0));
    Instance::builder(shop.machine_names()).jobs(jobs).build().expect("the shop stays valid")
}

/// Any objective.
pub fn objectives() -> impl Strategy<Value = Objective> {
    select(Objective::ALL)
}

/// The objectives with a linear cost for each job or for the makespan, which vector kernels can price.
pub fn linear_objectives() -> impl Strategy<Value = Objective> {
    objectives().prop_filter("linear", |&it| !it.counts_jobs() && it != Objective::ChangeoverTime)
}

/// Any objective on these shops, most of them [on real lines](on_real_lines). A quarter withhold
/// some properties.
pub fn problems(shops: impl Strategy<Value = Instance>) -> impl Strategy<Value = Problem> {
    let withheld = prop::option::weighted(0.25, any::<[u16; 2]>());
    (on_real_lines(shops), objectives(), withheld).prop_map(|(shop, objective, withheld)| {
        let withheld = withheld.map_or(0, |[first, second]| first & second);
        Problem::new(&shop, objective).withholding(Properties::from_bits_truncate(withheld))
    })
}
