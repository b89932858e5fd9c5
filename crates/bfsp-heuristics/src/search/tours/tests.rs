use bfsp_eval::testing::{on_real_lines, seeded, shops, subset_optimum};
use bfsp_model::Objective;
use proptest::prelude::*;

use super::*;
use crate::search::tests::is_permutation;

/// Lines without waits, some with changeovers, frozen jobs or a state. Others have more than a tour can hold.
fn no_wait_lines(jobs: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    on_real_lines(shops(jobs, 2..=5)).prop_filter_map("it is no tour", |shop| {
        let line = shop.to_builder().map_jobs(|_, job| job.release(0)).no_wait().build().ok()?;
        let problem = Problem::new(&line, Objective::Makespan);
        TourSearch::new(&problem, 0, 1, usize::MAX).is_some().then_some(problem)
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn each_tour_is_as_long_as_its_sequence_and_its_arcs_are_counted(problem in no_wait_lines(8..=30)) {
        let mut search = TourSearch::new(&problem, 1, 1, usize::MAX).unwrap();
        let mut incumbent = Incumbent::silent(&problem);
        for _ in 0..6 {
            search.round(&mut incumbent, &Stop::default()).unwrap();
            let mut counts = vec![0; search.counts.len()];
            for tour in &search.population {
                prop_assert!(is_permutation(sequence(tour)));
                prop_assert_eq!(tour.length, problem.cost(&sequence(tour)));
                tour.arcs(problem.job_count() + 1).for_each(|arc| counts[arc] += 1);
            }
            prop_assert_eq!(&counts, &search.counts);
        }
    }

    #[test]
    fn small_lines_end_at_the_optimum_on_any_threads(problem in no_wait_lines(4..=9)) {
        let [one, two] = [1, 2].map(|threads| {
            let mut incumbent = Incumbent::silent(&problem);
            TourSearch::new(&problem, 1, threads, usize::MAX).unwrap().run(&mut incumbent, Some(1000), &Stop::default());
            incumbent.sequence().unwrap().to_vec()
        });
        prop_assert_eq!(&one, &two);
        prop_assert_eq!(problem.cost(&one), subset_optimum(&problem));
    }
}
