//! An iterated search for less changeover time, through sequences that miss the prior goals.
//!
//! Each step takes a [`Batching`] with less changeover time than the best sequence, and a walk seeks to
//! keep to the prior goals with it. Most walks fail. The end of one is still a better place to go on
//! from than the best sequence: its jobs are packed for the new runs, and its times are exact for them.

use std::collections::VecDeque;

use bfsp_eval::internal::GoalCosts;
use bfsp_model::Cost;

use super::annealing::{Cooling, Goals, Ranked};
use super::batching::{Batching, Prices};
use super::parameters::{
    BATCHING_COOLING, BATCHING_LENGTH, BATCHING_PACE, EXCESS_GROWTH, EXCESS_PER_CHANGEOVER,
    LATENESS_COST, MAX_FAILED_WALKS, REPAIR_COOLING, REPAIR_TICKS, TABU_LISTS,
};
use super::random::{Random, log_uniform};
use crate::control::{Stoppable, Ticks, WorkCounter};

/// Improves the `best` sequence for so many ticks, or until its changeover time meets the target.
pub(super) fn rebatch(
    goals: &Goals<'_>,
    best: &mut Ranked,
    (length, target): (Ticks, Cost),
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    let (problem, own, end) = (goals.problem, goals.problem.own_goal(), counter.ticks() + length);
    let length = length.min(REPAIR_TICKS * best.1.len() as Ticks);
    let (mut current, mut failures, mut tabu) = (best.clone(), 0, VecDeque::new());
    while counter.ticks() < end && best.0[own] > target {
        let (before, target) = (best.0, best.0[own] - 1);
        let [pace, lateness] =
            [BATCHING_PACE, LATENESS_COST].map(|[least, most]| log_uniform(least, most, random));
        let prices = Prices { unit: goals.units[own], lateness, most: target, tabu: &tabu };
        let batching = Batching::new(goals, &best.1, &current.1, pace, prices);
        counter.charge(30 * best.1.len() * (4 + problem.machine_count()))?;
        let cooling = |[first, last]: [f64; 2], length| Cooling { first, last, length, target };
        let batching_length = (BATCHING_LENGTH * length as f64) as Ticks;
        let order = batching.anneal(cooling(BATCHING_COOLING, batching_length), random, counter)?;
        let order = problem.rules().map(|rules| rules.nearest(&order)).unwrap_or(order);
        let changeovers = problem.cost(&order);
        if changeovers > target {
            continue;
        }
        tabu.truncate(TABU_LISTS - 1);
        tabu.push_front(changeovers);
        let cooling = cooling(REPAIR_COOLING, length);
        let reached = goals.anneal(Some(&order), best, cooling, random, counter)?;
        failures += 1;
        if best.0 < before || failures > MAX_FAILED_WALKS {
            (current, failures) = (best.clone(), 0);
        } else if failures == 1 || is_accepted(goals, [reached.0, current.0, best.0]) {
            current = reached;
        }
    }
    Ok(())
}

/// A sequence's *excess* is what it costs more than the best under the prior goals, in typical changes.
fn is_accepted(goals: &Goals<'_>, [new, old, best]: [GoalCosts; 3]) -> bool {
    let (own, units) = (goals.problem.own_goal(), goals.units);
    let excess = |costs: GoalCosts| -> f64 {
        (0..own).map(|goal| (costs[goal] - best[goal]).max(0) as f64 / units[goal]).sum()
    };
    let saved = (old[own] - new[own]) as f64 / units[own];
    excess(new) < EXCESS_GROWTH * excess(old) + EXCESS_PER_CHANGEOVER * saved
}
