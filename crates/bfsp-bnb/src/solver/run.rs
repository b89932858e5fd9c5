//! Checks the settings, runs the method and reports its result.

use std::time::{Duration, Instant};

use bfsp_eval::internal::{Goal, Problem};
use bfsp_heuristics::Rule;
use bfsp_heuristics::internal::{Incumbent, Stop, construct};
use bfsp_model::{Objective, Sequence};

use super::settings::{Solver, Start};
use super::solution::{RunReport, Solution};
use super::stages::{Stages, offer_given_start};
use super::{Initial, Method, SolveError, hybrid, machine};
use crate::{bound, classic, exact};

/// With a checkpoint, the last `time limit / SAVING_SHARE` is left for saving it.
const SAVING_SHARE: u32 = 40;

/// `jobs * machines` times this is left for timing the result, which matters on a huge shop.
const TIMING_PER_OPERATION: Duration = Duration::from_nanos(60);

/// The same on a hybrid line, where the result is also checked.
const CHECKING_PER_OPERATION: Duration = Duration::from_nanos(500);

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
    solver.check_memory()?;
    if instance.is_hybrid() {
        return hybrid::solve(solver, stop, started);
    }
    let prior = Vec::from_iter(instance.has_firm_dates().then_some(Goal::FirmDates));
    let problem = Problem::lexicographic(instance, &prior, solver.objective.into());
    check(solver, &problem)?;
    let mut incumbent = Incumbent::new(&problem, solver.observer.as_deref());
    let report = match solver.method {
        Method::Rule(rule) => {
            incumbent.raise_lower_bound(bound::at_root(&problem, &stop));
            let (jobs, reason) = construct(rule, instance, &problem, &stop);
            incumbent.offer(&jobs);
            RunReport::new(reason, 0)
        }
        Method::Classic => {
            if !offer_given_start(solver, &problem, &mut incumbent, &stop) {
                incumbent.offer(&construct(Rule::Fpd, instance, &problem, &stop).0);
            }
            let memory = || solver.whole_memory();
            let (options, work) = (solver.classic, solver.work_limit);
            let (nodes, reason) =
                classic::run(&problem, options, &mut incumbent, work, &memory, &stop);
            RunReport::new(reason, nodes)
        }
        Method::Auto | Method::Exact | Method::Search => {
            let run = |threads| Stages::run(solver, &problem, threads, stop, started);
            return machine::with_threads(solver.threads, run)?;
        }
    };
    let bounds = [(solver.objective.into(), problem.value(incumbent.lower_bound()))];
    Ok(Solution::new(instance, &problem, incumbent.sequence(), &bounds, report, started))
}

fn stop_conditions<'a>(solver: &Solver<'a>) -> Stop<'a> {
    let mut stop = Stop::default();
    let left = solver.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    if let Some(limit) = solver.time_limit.into_iter().chain(left).min() {
        let operations = solver.instance.job_count() * solver.instance.machine_count();
        let each =
            if solver.instance.is_hybrid() { CHECKING_PER_OPERATION } else { TIMING_PER_OPERATION };
        let timing = each.saturating_mul(operations as u32).min(limit / 2);
        let saving = solver.checkpoint.as_ref().map_or(Duration::ZERO, |_| limit / SAVING_SHARE);
        stop = stop.after(limit - timing - saving);
    }
    solver.cancel.map_or(stop, |flag| stop.on_cancel(flag))
}

fn check(solver: &Solver<'_>, problem: &Problem) -> Result<(), SolveError> {
    let (instance, method, second) = (solver.instance, solver.method, solver.second_objective());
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
        _ if solver.part.is_some() && (instance.has_firm_dates() || second.is_some()) => {
            return Err(SolveError::Part("one objective, and no firm dates"));
        }
        Method::Classic | Method::Rule(_) if second.is_some() => {
            return unsupported("a second objective");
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
    second.map_or(Ok(()), |second| second.check(instance))?;
    match (method, &solver.start) {
        (Method::Rule(rule), _) => rule.check(instance)?,
        (_, Some(Start::Initial(Initial::Rule(rule)))) => rule.check_as_start(instance)?,
        // The sequence may have been made for another shop.
        (_, Some(Start::Sequence(sequence))) => {
            _ = Sequence::new(instance, sequence.jobs().iter().copied())?
        }
        _ => {}
    }
    Ok(())
}
