//! Every property that a problem states, against the transition itself.

use std::cell::Cell;

use bfsp_eval::internal::{Front, Problem, Properties, buffered_transition};
use bfsp_eval::testing::{problems, seeded, shops};
use bfsp_model::{Cost, Job, JobId, Objective, Time};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::line;

/// Whether a property holds when `job` follows `earlier`, whose front may be delayed by `delays`.
fn holds(
    property: &str,
    problem: &Problem,
    earlier: &[JobId],
    job: JobId,
    delays: &[Time],
) -> bool {
    let ((_, front), times) = (problem.time_prefix(earlier), problem.times(job));
    // This sees only the front's times and family, as the engines do.
    let after = |front: &Front| {
        let mut next = front.to_vec();
        problem.append_into((front, front.family), job, |_| 0, &mut next);
        next
    };
    let delayed_by = |delay: &dyn Fn(usize) -> Time| {
        let mut delayed = front.clone();
        delayed.iter_mut().enumerate().for_each(|(machine, time)| *time += delay(machine));
        delayed
    };
    let (delayed, delays) = (delayed_by(&|machine| delays[machine]), &delays[..front.len()]);
    let leaves = problem.time_prefix(&[earlier, &[job]].concat()).1.to_vec();
    let mut passed_on = after(&delayed).into_iter().zip(&leaves).map(|(new, old)| new - old);
    let (line, cost, mut by_kernel) = (problem.line(), problem.job_cost(job), front.to_vec());
    let changeover = line.changeovers(front.family, problem.family(job));
    let held = Vec::from_iter((0..front.len()).map(|k| Cell::new(front[k] + changeover(k))));
    let (free, blocks) = (|k: usize| held[k].get(), |k: usize| line.blocks()[k]);
    let own = (problem.release(job), |k: usize| times[k]);
    line.waits().hold_back(|time| time, own, free, |k, time| held[k].set(time));
    let store = |k: usize, leaves| by_kernel[k] = leaves;
    buffered_transition(front.len(), problem.release(job), |k| times[k], free, blocks, store);
    match property {
        "ONE_JOB_AT_A_TIME" => (0..front.len()).all(|machine| {
            let arrives = machine.checked_sub(1).map_or(problem.release(job), |k| leaves[k]);
            leaves[machine] >= arrives.max(front[machine]) + times[machine]
                && leaves[machine] >= by_kernel[machine]
        }),
        "VECTOR_TIMING" => after(&front) == by_kernel,
        "LINEAR_ONCE_LATE" => [0, cost.due(), cost.due() + 1, leaves[0]]
            .iter()
            .all(|&end| cost.at(end) == cost.linear().weight * (end - cost.linear().due).max(0)),
        "BLOCKING" => leaves.iter().zip(&front[1..]).all(|(leaves, next)| leaves >= next),
        "MONOTONE_IN_FRONT" => after(&front) == leaves && passed_on.all(|delay| delay >= 0),
        "REMOVAL_DOES_NOT_DELAY" => (0..earlier.len()).all(|gone| {
            let (_, front) =
                problem.time_prefix(&[&earlier[..gone], &earlier[gone + 1..], &[job]].concat());
            front.iter().zip(&leaves).all(|(without, with)| without <= with)
        }),
        "TIME_INVARIANT" => {
            let shifted = after(&delayed_by(&|_| delays[0]));
            problem.release(job) > front[0]
                || shifted.iter().zip(&leaves).all(|(new, old)| new - old == delays[0])
        }
        "DELAYS_DO_NOT_GROW" => passed_on.max() <= delays.iter().copied().max(),
        "DELAYS_DO_NOT_SHRINK" => passed_on.min() >= delays.iter().copied().min(),
        "COST_PER_JOB" => {
            problem.cost(earlier) == problem.time_prefix(earlier).0.iter().sum::<Cost>()
                && holds("COST_OF_COMPLETIONS", problem, earlier, job, delays)
        }
        "COST_OF_COMPLETIONS" => {
            problem.append(&mut front.clone(), job) == cost.at(leaves[leaves.len() - 1])
        }
        "STARTS_ON_ARRIVAL" => line.waits().is_empty() && !line.has_stages_in_shifts(),
        "ANY_ORDER" => problem.rules().is_none(),
        "ONE_GOAL" => problem.goal_count() == 1,
        "UNIT_WEIGHTS" => cost.linear().weight <= 1,
        "SEQUENCE_INDEPENDENT" => problem.jobs().all(|other| {
            let mut behind_other = front.clone();
            behind_other.family = problem.family(other);
            after(&behind_other) == after(&front)
        }),
        _ => panic!("{property} has no test"),
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_problem_has_what_it_states(problem in problems(shops(1..=8, 1..=5)), delays in vec(0..9_i64, 40)) {
        let order: Vec<JobId> = problem.jobs().collect();
        for (name, _) in Properties::all().iter_names().filter(|&(_, one)| problem.has(one)) {
            for job in problem.jobs() {
                prop_assert!(holds(name, &problem, &order[..job], job, &delays), "{}", name);
            }
        }
    }
}

#[test]
fn a_feature_takes_away_only_what_it_breaks_and_only_where_it_is_present() {
    let job = |name| Job::new(name, [2, 3]).due(1);
    let shop = line(2, [job("plain"), job("heavy").weight(2), job("late").release(1)]);
    let lacks = |objective, jobs: &[JobId]| {
        let problem = Problem::new(&shop, objective).restricted_to(jobs);
        let lacking = Properties::all().iter().filter(|&one| !problem.has(one)).collect();
        (lacking, problem.feature_against(Properties::all()))
    };
    assert_eq!(lacks(Objective::Tardiness, &[0, 1]), (Properties::empty(), None));
    let released = (Properties::DELAYS_DO_NOT_SHRINK, Some("release dates"));
    assert_eq!(lacks(Objective::Tardiness, &[0, 2]), released);
    let weighted = (Properties::UNIT_WEIGHTS, Some("weights"));
    assert_eq!(lacks(Objective::WeightedTardiness, &[0, 1]), weighted);
    assert_eq!(lacks(Objective::Makespan, &[0]), (Properties::COST_PER_JOB, Some("makespan")));
}
