//! Checks the settings, runs the method and reports its result.

use std::time::Instant;

use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::{Incumbent, Search, Stop, construct, construct_best};
use bfsp_heuristics::{Rule, StopReason};
use bfsp_model::Sequence;

use super::{Initial, Method, Solution, SolveError, Solver, Start};
use crate::classic;

pub(super) fn solve(solver: &Solver<'_>) -> Result<Solution, SolveError> {
    let started = Instant::now();
    let instance = solver.instance;
    solver.objective.check(instance)?;
    let mut stop = Stop::default();
    if let Some(limit) = solver.time_limit {
        stop = stop.after(limit);
    }
    if let Some(flag) = solver.cancel {
        stop = stop.on_cancel(flag);
    }
    let problem = Problem::new(instance, solver.objective);
    let mut incumbent = Incumbent::new(&problem, solver.observer.as_deref());
    let mut build = |rule: Rule| -> Result<StopReason, SolveError> {
        rule.check(instance)?;
        let (jobs, reason) = construct(rule, instance, &problem, &stop);
        incumbent.offer(&jobs);
        Ok(reason)
    };
    let mut stop_reason = StopReason::Completed;
    match (solver.method, &solver.start) {
        (Method::Rule(rule), _) | (_, &Some(Start::Initial(Initial::Rule(rule)))) => {
            stop_reason = build(rule)?
        }
        (_, Some(Start::Sequence(sequence))) => drop(incumbent.offer(sequence.jobs())),
        (Method::Classic, Some(_)) => {}
        (Method::Classic, None) => stop_reason = build(Rule::Fpd)?,
        _ => construct_best(instance, &problem, &mut incumbent, &stop),
    }
    let mut nodes = 0;
    match solver.method {
        Method::Rule(_) => {}
        Method::Search => {
            let threads =
                if solver.threads == 0 { rayon::current_num_threads() } else { solver.threads };
            stop_reason = Search::new(&problem, solver.seed, threads).run(
                &mut incumbent,
                solver.work_limit,
                &stop,
            );
        }
        _ => {
            let memory = || solver.memory_limit.unwrap_or(1 << 32);
            (nodes, stop_reason) = classic::run(
                &problem,
                solver.classic,
                &mut incumbent,
                solver.work_limit,
                &memory,
                &stop,
            );
        }
    }
    let sequence = match incumbent.sequence() {
        Some(jobs) => Sequence::new(instance, jobs.iter().copied())?,
        None => Sequence::file_order(instance),
    };
    Ok(Solution {
        objective: solver.objective,
        schedule: bfsp_eval::schedule(instance, &sequence),
        sequence,
        lower_bound: problem.value(incumbent.lower_bound()),
        stop_reason,
        nodes,
        elapsed: started.elapsed(),
        warnings: Vec::new(),
    })
}
