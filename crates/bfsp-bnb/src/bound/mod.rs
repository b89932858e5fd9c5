//! Lower bounds that need no table, and so serve shops of any size.

mod queue;
mod span;

use std::cmp::Reverse;

use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::Stop;
use bfsp_model::{Cost, JobId, Time};

pub(crate) use queue::{Queue, QueueCost};
pub(crate) use span::{least_makespan, span};

/// The root bound looks at as many machines as about this many operations pay for.
const ROOT_OPERATIONS: usize = 30_000_000;

/// What sorting one job costs, in the same operations.
const SORTING_OPERATIONS: usize = 200;

/// A job's cost, split at the earliest time that it can finish at all.
///
/// No job finishes before its release date plus its own times. So
/// `job_cost(completion) == unavoidable + weight * max(0, completion - due)` with this later `due`,
/// and a relaxation that lets the job finish sooner still pays the unavoidable part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub due: Time,
    pub unavoidable: Cost,
}

impl Target {
    pub fn of_all(problem: &Problem) -> Vec<Self> {
        problem.jobs().map(|job| Self::of(problem, job)).collect()
    }

    fn of(problem: &Problem, job: JobId) -> Self {
        let earliest = problem.release(job) + problem.times(job).iter().sum::<Time>();
        Self { due: problem.due(job).max(earliest), unavoidable: problem.job_cost(job, earliest) }
    }
}

/// A bound on the cost of every sequence, from each of the busiest machines.
pub(crate) fn at_root(problem: &Problem, stop: &Stop<'_>) -> Cost {
    let mut loads = vec![0; problem.machine_count()];
    for job in problem.jobs() {
        loads.iter_mut().zip(problem.times(job)).for_each(|(load, time)| *load += time);
    }
    let mut machines: Vec<usize> = (0..loads.len()).collect();
    machines.sort_by_key(|&machine| Reverse(loads[machine]));
    let operations = problem.job_count() * (loads.len() + SORTING_OPERATIONS);
    machines.truncate((ROOT_OPERATIONS / operations).max(1));

    let targets = Target::of_all(problem);
    let mut cost = QueueCost::default();
    let mut bound = 0;
    for machine in machines {
        Queue::new(problem, &targets, machine).evaluate(|_| true, &mut cost);
        bound = cost.starting_at(cost.earliest_arrival()).max(bound);
        if problem.makespan_weight() > 0 && machine + 1 < loads.len() {
            bound = bound.max(problem.makespan_weight() * least_makespan(problem, machine));
        }
        if stop.check().is_err() {
            break;
        }
    }
    bound
}
