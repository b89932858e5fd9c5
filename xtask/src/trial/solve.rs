//! Makes a trial in this process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{io, thread};

use anyhow::{Context, Result, ensure};
use bfsp_bench::internal::cpu_timed;
use bfsp_bnb::{ClassicOptions, ExactOptions, Exploration, Method, Pruning, Rule, Solver, Status};
use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::{Components, Incumbent, Search, Stop, construct_best};
use bfsp_model::{Cost, Instance, Sequence};

use super::record::TrialResult;
use super::settings::{Switch, Trial};
use super::shops;
use crate::machine;

/// Reads a trial from standard input, and prints its result.
pub fn serve() -> Result<()> {
    let trial = serde_json::from_reader(io::stdin()).context("standard input is not a trial")?;
    Ok(serde_json::to_writer(io::stdout(), &solve(&trial)?)?)
}

pub(super) fn solve(trial: &Trial) -> Result<TrialResult> {
    let shop = shops::load(trial)?;
    let limit = Duration::try_from_secs_f64(trial.time_limit)?;
    if let [Switch::WorkOf(cores), ..] = trial.switches[..] {
        return simulated(count_shared_work(trial, &shop, limit * cores)?, trial, &shop);
    }
    let is_cancelled = trial.switches.contains(&Switch::Cancelled);
    let (cancel, trace) = (AtomicBool::new(false), Mutex::new(Vec::new()));
    let solver = configure(trial, &shop)?
        .time_limit((!is_cancelled).then_some(limit))
        .cancel_flag(&cancel)
        .observer(|progress| {
            let mut trace = trace.lock().unwrap_or_else(PoisonError::into_inner);
            extend_trace(&mut trace, progress.elapsed.as_secs_f64(), progress.value);
            if trial.goal.is_some_and(|goal| progress.value <= goal) {
                cancel.store(true, Ordering::Relaxed);
            }
        });

    // These clocks are outside the solver, so they also see it free its memory.
    let ((solution, seconds), cpu_time) = cpu_timed(|| {
        thread::scope(|scope| {
            let (started, cancel) = (Instant::now(), &cancel);
            let (_running, finished) = mpsc::channel::<()>();
            if is_cancelled {
                scope.spawn(move || {
                    let _ = finished.recv_timeout(limit);
                    cancel.store(true, Ordering::Relaxed);
                });
            }
            (solver.solve(), started.elapsed().as_secs_f64())
        })
    });
    let solution = solution?;
    drop(solver);

    let others = [solution.firm(), solution.then().map(|it| it.1)];
    let measured = TrialResult {
        second: others[1].map(|it| it.value),
        has_open_goal: others.iter().flatten().any(|it| it.status != Status::Optimal),
        lower_bound: solution.lower_bound(),
        nodes: solution.nodes(),
        seconds,
        cpu_seconds: (trial.threads == 1).then_some(cpu_time.as_secs_f64()),
        peak_megabytes: machine::peak_megabytes(),
        trace: trace.into_inner().unwrap_or_else(PoisonError::into_inner),
        ..TrialResult::default()
    };
    let result = valued(measured, trial, &shop, solution.sequence())?;
    let (reported, value) = (solution.value(), result.value);
    ensure!(reported == value, "the solver reports {reported}, the simulation gives {value}");
    Ok(result)
}

/// Runs the search alone for as much `work` as one core does in that time, and finds how it is
/// shared among the threads. The work is counted, not timed, so the answer holds for a machine with
/// a core for each thread, whichever machine it is made on.
fn count_shared_work(trial: &Trial, shop: &Instance, work: Duration) -> Result<TrialResult> {
    let (problem, stop) = (Problem::new(shop, trial.objective.parse()?), Stop::default());
    let (mut incumbent, started) = (Incumbent::new(&problem, None), Instant::now());
    construct_best(shop, &problem, &mut incumbent, &stop);
    // The starting rules run on one thread and count no work; a unit is about a microsecond.
    let start = started.elapsed().as_micros() as f64;
    let mut search = Search::new(&problem, 0, trial.threads);
    for switch in &trial.switches {
        if let Switch::WithoutComponent(name) = switch {
            let known = Components::from_name(&name.to_uppercase().replace(' ', "_"));
            search = search.without(known.with_context(|| format!("unknown component {name:?}"))?);
        }
    }
    search.run(&mut incumbent, Some(work.as_micros() as u64), &stop);
    let [all, serial, span] = search.work_profile().map(|units| units as f64 + start);
    Ok(TrialResult {
        seconds: started.elapsed().as_secs_f64(),
        sequence: incumbent.sequence().map(|sequence| problem.to_shop(sequence)),
        sharing: Some((serial / all, all / span)),
        ..TrialResult::default()
    })
}

/// Fills in the size, and the value that the event simulation gives the sequence.
pub(super) fn simulated(
    result: TrialResult,
    trial: &Trial,
    shop: &Instance,
) -> Result<TrialResult> {
    // A peer may find no sequence in its time, and the file's order is always there.
    let jobs = result.sequence.clone().unwrap_or_else(|| shop.job_ids().collect());
    valued(result, trial, shop, &Sequence::new(shop, jobs)?)
}

/// The same for a sequence that may remember its plan.
pub(super) fn valued(
    result: TrialResult,
    trial: &Trial,
    shop: &Instance,
    sequence: &Sequence,
) -> Result<TrialResult> {
    Ok(TrialResult {
        jobs: shop.job_count(),
        machines: shop.stages().len(),
        value: bfsp_eval::simulate(shop, sequence).value(trial.objective.parse()?),
        sequence: Some(sequence.jobs().to_vec()),
        ..result
    })
}

fn configure<'a>(trial: &Trial, shop: &'a Instance) -> Result<Solver<'a>> {
    let rules = Rule::ALL.iter().map(|&rule| Method::Rule(rule));
    let mut methods = rules.chain([Method::Auto, Method::Exact, Method::Classic, Method::Search]);
    let method = methods.find(|method| method.name() == trial.method);
    let (mut classic, mut exact) = (ClassicOptions::default(), ExactOptions::default());
    let mut then = None;
    for switch in &trial.switches {
        match switch {
            Switch::Then(name) => then = Some(name.parse()?),
            Switch::Plain => classic = classic.plain(true),
            Switch::Dominance => classic = classic.dominance(true),
            Switch::BestBound => classic = classic.exploration(Exploration::BestBound),
            Switch::Hybrid => classic = classic.exploration(Exploration::Hybrid),
            Switch::Without(name) => {
                let rule = Pruning::ALL.iter().find(|rule| rule.name() == name);
                exact = exact.without(*rule.with_context(|| format!("unknown rule {name:?}"))?);
            }
            Switch::Cancelled | Switch::WorkOf(_) | Switch::WithoutComponent(_) => {}
        }
    }
    let solver = Solver::new(shop)
        .seed(trial.seed.unwrap_or(0))
        .method(method.with_context(|| format!("unknown method {:?}", trial.method))?)
        .objective(trial.objective.parse()?)
        .then(then)
        .threads(trial.threads)
        .classic_options(classic)
        .exact_options(exact);
    Ok(match trial.memory_limit {
        Some(bytes) => solver.memory_limit(bytes),
        None => solver,
    })
}

/// Keeps the last improvement in each 10% step of time, which is all that a chart can show.
fn extend_trace(trace: &mut Vec<(f64, Cost)>, seconds: f64, value: Cost) {
    let step = |seconds: f64| seconds.max(0.001).log(1.1).floor();
    match trace.last_mut() {
        Some(last) if last.1 <= value => {}
        Some(last) if step(last.0) == step(seconds) => *last = (seconds, value),
        _ => trace.push((seconds, value)),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_trace_keeps_spaced_improvements_and_always_the_last() {
        let mut trace = Vec::new();
        for (seconds, value) in [(0.0001, 9), (0.0002, 8), (0.5, 8), (1.01, 7), (1.02, 6)] {
            super::extend_trace(&mut trace, seconds, value);
        }
        assert_eq!(trace, [(0.0002, 8), (1.02, 6)]);
    }
}
