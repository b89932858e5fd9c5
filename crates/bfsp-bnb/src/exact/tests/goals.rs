//! Predecessors, pins, and a goal behind prior ones.

use bfsp_eval::internal::{Goal, GoalCosts, Problem};
use bfsp_eval::testing::{for_each_order, objectives, on_real_lines, seeded, with_rules};
use bfsp_model::JobId;
use proptest::prelude::*;

use super::{Setup, alone, proven, setups, varied_shops};
use crate::exact::{Pruning, Settings};

/// The best costs, and the two starts under which a wrong rule shows soonest: the next best and the
/// worst of the sequences that are best for the prior goals.
fn best_and_starts(problem: &Problem) -> (GoalCosts, [Vec<JobId>; 2]) {
    let mut by_costs = std::collections::BTreeMap::new();
    for_each_order(&Vec::from_iter(problem.jobs()), |order| {
        if problem.allows(order) {
            by_costs.entry(problem.goal_costs(order)).or_insert_with(|| order.to_vec());
        }
    });
    let (best, prior) = (*by_costs.keys().next().unwrap(), ..problem.own_goal());
    let tied = Vec::from_iter(by_costs.iter().take_while(|it| it.0[prior] == best[prior]));
    (best, [1.min(tied.len() - 1), tied.len() - 1].map(|rank| tied[rank].1.clone()))
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn the_engine_finds_the_best_sequence_that_the_rules_and_the_prior_goals_allow(
        shop in with_rules(on_real_lines(varied_shops(2..=6))),
        first in prop::option::weighted(0.6, objectives()),
        objective in objectives(),
        setup in setups(),
        through_ties: bool,
        rule in prop::sample::select(Vec::from_iter(Pruning::in_use())),
    ) {
        let firm = shop.has_firm_dates().then_some(Goal::FirmDates);
        let prior = Vec::from_iter(firm.into_iter().chain(first.map(Goal::from)));
        let problem = Problem::lexicographic(&shop, &prior, objective.into());
        let (best, starts) = best_and_starts(&problem);
        for setup in [setup, Setup { options: alone(rule), memory: 300_000, ..setup }] {
            for start in &starts {
                let settings = Settings { may_prove_ties: through_ties && !prior.is_empty(), ..setup.settings() };
                prop_assert_eq!(proven(&problem, start, &settings), best[problem.own_goal()]);
            }
        }
    }
}
