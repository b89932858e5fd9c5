//! Checks the settings, runs the method and reports its result.

use std::path::Path;
use std::time::{Duration, Instant};

use bfsp_eval::internal::Problem;
use bfsp_heuristics::Rule;
use bfsp_heuristics::internal::{Incumbent, Stop, construct, construct_best};
use bfsp_model::{Objective, Sequence};

use super::portfolio::Portfolio;
use super::settings::{Solver, Start};
use super::solution::{RunReport, Solution};
use super::{Initial, Method, SolveError, machine};
use crate::checkpoint::Checkpoint;
use crate::{bound, classic, exact};

/// With a checkpoint, the last `time limit / SAVING_SHARE` is left for saving it.
const SAVING_SHARE: u32 = 40;

/// `jobs * machines` times this is left for timing the result, which matters on a huge shop.
const TIMING_PER_OPERATION: Duration = Duration::from_nanos(60);

impl Solver<'_> {
    /// Runs the method.
    ///
    /// # Errors
    /// If the settings do not fit each other or the shop. A run that starts returns a solution.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        solve(self)
    }
}

fn solve(solver: &Solver<'_>) -> Result<Solution, SolveError> {
    let started = Instant::now();
    let (instance, stop) = (solver.instance, stop_conditions(solver));
    let problem = Problem::new(instance, solver.objective);
    check(solver, &problem)?;
    let mut incumbent = Incumbent::new(&problem, solver.observer.as_deref());
    if solver.method != Method::Classic {
        incumbent.raise_lower_bound(bound::at_root(&problem, &stop));
    }
    let report = match solver.method {
        Method::Rule(rule) => {
            let (jobs, reason) = construct(rule, instance, &problem, &stop);
            incumbent.offer(&jobs);
            RunReport::new(reason, 0)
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
            RunReport::new(reason, nodes)
        }
        Method::Auto | Method::Exact | Method::Search => {
            run_portfolio(solver, &problem, &mut incumbent, stop)?
        }
    };
    Ok(Solution::new(instance, solver.objective, &problem, &incumbent, report, started))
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

fn check(solver: &Solver<'_>, problem: &Problem) -> Result<(), SolveError> {
    let (instance, method) = (solver.instance, solver.method);
    let unsupported = |feature| Err(SolveError::Unsupported { method, feature });
    match method {
        Method::Classic | Method::Search | Method::Rule(_) if solver.part.is_some() => {
            return unsupported("parts of a proof");
        }
        _ if solver.part.is_some() && solver.checkpoint.is_none() => {
            return Err(SolveError::Part("a checkpoint"));
        }
        _ if solver.part.is_some() && exact::is_too_large(problem, problem.job_count()) => {
            return Err(SolveError::Part(
                "at most 128 jobs to order, and 1,000 places in long buffers",
            ));
        }
        Method::Classic if solver.objective != Objective::Tardiness => {
            return unsupported("objectives other than total tardiness");
        }
        // Its start is one of the paper's rules, so it refuses what they do.
        Method::Classic if instance.has_buffers() => return unsupported("buffers"),
        Method::Classic if instance.has_changeovers() => return unsupported("changeovers"),
        Method::Classic if !instance.shares_calendar() => {
            return unsupported("machines with calendars of their own");
        }
        Method::Classic if let Some(feature) = problem.feature_against(classic::NEEDS) => {
            return unsupported(feature);
        }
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
        (Some(Start::Sequence(sequence)), _) => {
            _ = incumbent.offer(&problem.order_in(sequence.jobs()))
        }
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

fn run_portfolio<'a>(
    solver: &'a Solver<'_>,
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    stop: Stop<'_>,
) -> Result<RunReport, SolveError> {
    let open = |path: &'a Path| {
        let (interval, objective) = (solver.checkpoint_interval, solver.objective);
        Checkpoint::open(path, interval, solver.instance, (objective, solver.part), problem)
            .map_err(|reason| SolveError::Checkpoint { path: path.into(), reason })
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
