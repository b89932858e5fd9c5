use bfsp_eval::testing::{BruteForce, for_each_order, seeded};
use bfsp_heuristics::internal::Incumbent;
use bfsp_model::{Cost, JobId};
use proptest::prelude::*;

use super::{advance, setups, varied_problems};
use crate::exact::job_set::JobSet;
use crate::exact::{ExactOptions, Part, Pruning, Settings};

fn parts(count: u32) -> impl Iterator<Item = Part> {
    (1..=count).map(move |index| Part::new(index, count).unwrap())
}

fn holds(part: Part, order: &[JobId]) -> bool {
    (0..order.len()).all(|position| {
        let scheduled = order[..position].iter().copied().collect();
        part.admitted(order.len(), scheduled, JobSet::first(order.len())).contains(order[position])
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    /// Each part is stopped and resumed all along, and starts from just above the optimum.
    #[test]
    fn the_parts_together_keep_the_optimum(
        problem in varied_problems(2..=8), setup in setups(), count in 1..6_u32, rounds in 3..40_u64,
    ) {
        let truth = BruteForce::of(&problem);
        let mut values = Vec::new();
        for part in parts(count) {
            let mut incumbent = Incumbent::new(&problem, None);
            incumbent.offer(&truth.runner_up.clone().unwrap_or(problem.jobs().collect()));
            let settings = Settings { part: Some(part), saved_frontier: Some(u64::MAX), ..setup.settings() };
            let mut saved = advance(&problem, &mut incumbent, None, &settings, rounds);
            for run in 1.. {
                prop_assert!(incumbent.lower_bound() <= truth.optimum);
                if saved.as_ref().is_none_or(|saved| saved.lower_bound >= incumbent.cost()) {
                    break;
                }
                saved = advance(&problem, &mut incumbent, saved, &settings, rounds + run * run);
            }
            values.push(incumbent.cost());
        }
        prop_assert_eq!(values.into_iter().min(), Some(truth.optimum));
    }

    /// Without `precedence`, which may hand a sequence's place to its twin in another part.
    #[test]
    fn no_sequence_of_a_part_is_below_its_bound(
        problem in varied_problems(2..=6), setup in setups(), count in 2..5_u32, rounds in 1..60_u64,
    ) {
        for part in parts(count) {
            let mut least = Cost::MAX;
            for_each_order(&Vec::from_iter(problem.jobs()), |order| {
                least = if holds(part, order) { least.min(problem.cost(order)) } else { least };
            });
            let mut incumbent = Incumbent::new(&problem, None);
            incumbent.offer(&Vec::from_iter(problem.jobs()));
            let options = ExactOptions::default().without(Pruning::Precedence);
            let settings = Settings { part: Some(part), options, ..setup.settings() };
            let saved = advance(&problem, &mut incumbent, None, &settings, rounds);
            prop_assert!(saved.map_or(0, |saved| saved.lower_bound) <= least);
        }
    }
}

#[test]
fn each_sequence_is_in_exactly_one_part() {
    for_each_order(&Vec::from_iter(0..8), |order| {
        assert_eq!(parts(5).filter(|&part| holds(part, order)).count(), 1);
    });
}

/// Stored parts that were split in another way would merge into a false proof.
#[test]
fn the_split_is_that_of_checkpoint_version_3() {
    let part_of = |jobs: usize| {
        let order = Vec::from_iter((0..jobs).rev());
        parts(1000).find(|&part| holds(part, &order)).unwrap().index()
    };
    assert_eq!([7, 8, 30, 50, 128].map(part_of), [216, 176, 329, 103, 507]);
}
