//! Checks the settings, runs the method and reports its result.

use std::time::{Duration, Instant};

use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::{Incumbent, Stop, construct, construct_best};
use bfsp_heuristics::{Rule, StopReason};
use bfsp_model::{Objective, Sequence};

use super::portfolio::Portfolio;
use super::{Initial, Method, Solution, SolveError, Solver, Start, machine};
use crate::checkpoint::Checkpoint;
use crate::{bound, classic};

/// With a checkpoint, the last part in this many of the time limit is left for saving it.
const SAVING_SHARE: u32 = 40;

/// What finishing a sequence and timing it into a schedule take, which matters on a huge shop.
const TIMING_PER_OPERATION: Duration = Duration::from_nanos(60);

/// How a method's run ended.
pub(super) struct Ending {
    pub reason: StopReason,
    pub nodes: u64,
    pub warnings: Vec<String>,
}

pub(super) fn solve(solver: &Solver<'_>) -> Result<Solution, SolveError> {
    let started = Instant::now();
    let (instance, stop) = (solver.instance, stop_conditions(solver));
    check(solver)?;
    let problem = Problem::new(instance, solver.objective);
    let mut incumbent = Incumbent::new(&problem, solver.observer.as_deref());
    if solver.method != Method::Classic {
        incumbent.raise_lower_bound(bound::at_root(&problem, &stop));
    }
    let ending = match solver.method {
        Method::Rule(rule) => {
            let (jobs, reason) = construct(rule, instance, &problem, &stop);
            incumbent.offer(&jobs);
            Ending { reason, nodes: 0, warnings: Vec::new() }
        }
        Method::Classic => {
            offer_start(solver, &problem, &mut incumbent, &stop);
            let memory = || machine::memory_limit(solver.memory_limit);
            let (nodes, reason) = classic::run(
                &problem,
                solver.classic,
                &mut incumbent,
                solver.work_limit,
                &memory,
                &stop,
            );
            Ending { reason, nodes, warnings: Vec::new() }
        }
        Method::Auto | Method::Exact | Method::Search => {
            run_portfolio(solver, &problem, &mut incumbent, stop)?
        }
    };

    let sequence = match incumbent.sequence() {
        Some(jobs) => Sequence::new(instance, jobs.iter().copied())?,
        None => Sequence::file_order(instance),
    };
    let schedule = bfsp_eval::schedule(instance, &sequence);
    let lower_bound = problem.value(incumbent.lower_bound());
    assert!(lower_bound <= schedule.value(solver.objective), "a lower bound exceeds the result");
    Ok(Solution {
        objective: solver.objective,
        sequence,
        schedule,
        lower_bound,
        stop_reason: ending.reason,
        nodes: ending.nodes,
        elapsed: started.elapsed(),
        warnings: ending.warnings,
    })
}

fn stop_conditions<'a>(solver: &Solver<'a>) -> Stop<'a> {
    let mut stop = Stop::default();
    let left = solver.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    if let Some(limit) = solver.time_limit.into_iter().chain(left).min() {
        let operations = solver.instance.job_count() * solver.instance.machine_count();
        let timing = TIMING_PER_OPERATION.saturating_mul(operations as u32).min(limit / 2);
        let saving = solver.checkpoint.as_ref().map_or(Duration::ZERO, |_| limit / SAVING_SHARE);
        stop = stop.after(limit - timing - saving);
    }
    solver.cancel.map_or(stop, |flag| stop.on_cancel(flag))
}

fn check(solver: &Solver<'_>) -> Result<(), SolveError> {
    let (instance, method) = (solver.instance, solver.method);
    let unsupported = |feature| Err(SolveError::Unsupported { method, feature });
    match method {
        Method::Classic if solver.objective != Objective::Tardiness => {
            return unsupported("objectives other than total tardiness");
        }
        Method::Classic if instance.has_release_dates() => return unsupported("release dates"),
        Method::Classic | Method::Rule(_) if solver.checkpoint.is_some() => {
            return unsupported("checkpoints");
        }
        Method::Rule(_) if solver.start.is_some() => return unsupported("a start"),
        _ => solver.objective.check(instance)?,
    }
    match (method, &solver.start) {
        (Method::Rule(rule), _) | (_, &Some(Start::Initial(Initial::Rule(rule)))) => {
            rule.check(instance)?
        }
        // The sequence may have been made for another shop.
        (_, Some(Start::Sequence(sequence))) => {
            _ = Sequence::new(instance, sequence.jobs().iter().copied())?
        }
        _ => {}
    }
    Ok(())
}

fn offer_start(
    solver: &Solver<'_>,
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    stop: &Stop<'_>,
) {
    let built = |rule| construct(rule, solver.instance, problem, stop).0;
    match (&solver.start, solver.method) {
        (Some(Start::Sequence(sequence)), _) => _ = incumbent.offer(sequence.jobs()),
        (Some(Start::Initial(Initial::Rule(rule))), _) => _ = incumbent.offer(&built(*rule)),
        (Some(Start::Initial(Initial::None)), Method::Classic) => {}
        // The search and the engine's tables need some order to begin with.
        (Some(Start::Initial(Initial::None)), _) => {
            _ = incumbent.offer(&problem.jobs().collect::<Vec<_>>())
        }
        (None, Method::Classic) => _ = incumbent.offer(&built(Rule::Fpd)),
        (None, _) => construct_best(solver.instance, problem, incumbent, stop),
    }
}

fn run_portfolio(
    solver: &Solver<'_>,
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    stop: Stop<'_>,
) -> Result<Ending, SolveError> {
    let open = |path| {
        Checkpoint::open(
            path,
            solver.checkpoint_interval,
            solver.instance,
            solver.objective,
            problem,
        )
    };
    let (checkpoint, resumed) = solver.checkpoint.as_deref().map(open).transpose()?.unzip();
    let resumed = resumed.flatten();
    if let Some(resumed) = &resumed {
        incumbent.offer(&resumed.sequence);
        incumbent.raise_lower_bound(resumed.lower_bound);
    }
    if resumed.is_none() || solver.start.is_some() {
        offer_start(solver, problem, incumbent, &stop);
    }
    machine::with_threads(solver.threads, |threads| {
        Portfolio::new(solver, problem, threads, stop, checkpoint, resumed).run(incumbent)
    })
}
