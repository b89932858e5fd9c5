use bfsp_eval::internal::Problem;
use bfsp_eval::simulate;
use bfsp_eval::testing::{BruteForce, objectives, problems, seeded, shops, subset_optimum};
use bfsp_model::{Job, Objective, Time};
use proptest::prelude::*;

use crate::{line, ordered_shops};

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_cost_gives_the_simulated_value((shop, order) in ordered_shops(), objective in objectives()) {
        let problem = Problem::new(&shop, objective);
        let (own, value) = (problem.order_in(order.jobs()), simulate(&shop, &order).value(objective));
        prop_assert_eq!(problem.to_shop(&own), order.jobs());
        prop_assert_eq!(problem.value(problem.cost(&own)), value);
        let expanded = problem.restricted_to(&Vec::from_iter(problem.jobs()));
        prop_assert!(expanded.line().long_buffers().is_empty());
        prop_assert_eq!(expanded.cost(&own), problem.cost(&own));
    }

    #[test]
    fn a_finer_unit_gives_the_same_problem((shop, order) in ordered_shops(), objective in objectives()) {
        let fine = shop.to_builder().multiply_times(6).build().unwrap();
        let [coarse, fine] = [shop, fine].map(|shop| Problem::new(&shop, objective));
        let own = coarse.order_in(order.jobs());
        prop_assert!(fine.times(0) == coarse.times(0) || fine.line().has_stages_in_shifts());
        let factor = if objective.counts_jobs() { 1 } else { 6 };
        prop_assert_eq!(fine.value(fine.cost(&own)), factor * coarse.value(coarse.cost(&own)));
    }

    #[test]
    fn no_date_passes_the_horizon((shop, order) in ordered_shops(), objective in objectives()) {
        let problem = Problem::new(&shop, objective);
        let mut front = problem.start().clone();
        prop_assert!(simulate(&shop, &order).end() <= shop.horizon());
        for job in problem.order_in(order.jobs()) {
            problem.append(&mut front, job);
            prop_assert!(front.iter().all(|&time| time <= problem.horizon()));
            prop_assert!((0..=problem.horizon()).contains(&problem.job_cost(job).due()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_two_oracles_agree(problem in problems(shops(1..=6, 1..=4))) {
        prop_assert_eq!(subset_optimum(&problem), BruteForce::of(&problem).optimum);
    }
}

#[test]
fn units_of_time_and_weight_are_divided_out() {
    let problem = |unit: Time, weight: i64| {
        let first = Job::new("a", [5 * unit, 3 * unit]).due(6 * unit).weight(2 * weight);
        let second = Job::new("b", [2 * unit, 6 * unit]).due(-unit).weight(weight).release(unit);
        Problem::new(&line(2, [first, second]), Objective::WeightedTardiness)
    };
    let (coarse, fine) = (problem(1, 1), problem(60_000, 7));
    assert_eq!(
        (fine.times(0), fine.job_cost(0).priority(), fine.horizon()),
        ([5, 3].as_slice(), 2, 17)
    );
    assert_eq!(fine.cost(&[0, 1]), coarse.cost(&[0, 1]));
    assert_eq!(coarse.value(coarse.cost(&[0, 1])), 2 * 2 + 15);
    assert_eq!(fine.value(fine.cost(&[0, 1])), 19 * 60_000 * 7);
}

#[test]
fn a_shop_without_work_keeps_its_overdue_jobs() {
    let jobs = [Job::new("late", [0, 0]).due(-4), Job::new("never", [0, 0]).due(Time::MAX)];
    let problem = Problem::new(&line(2, jobs), Objective::Tardiness);
    assert_eq!(problem.value(problem.cost(&[1, 0])), 4);
}
