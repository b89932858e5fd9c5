//! Hands a line with parallel machines or skipped stages to its own engine.

use std::time::Instant;

use bfsp_eval::internal::Goal;
use bfsp_eval::internal::hybrid::Layout;
use bfsp_heuristics::internal::Stop;
use bfsp_heuristics::{Rule, StopReason};
use bfsp_hybrid::{Outcome, Search, lower_bounds};
use bfsp_model::{Instance, Objective, Sequence, TimedJob};

use super::error::SolveError;
use super::machine;
use super::method::{Initial, Method};
use super::settings::{Solver, Start};
use super::solution::{RunReport, Solution};

pub(super) fn solve(
    solver: &Solver<'_>,
    stop: Stop<'_>,
    started: Instant,
) -> Result<Solution, SolveError> {
    let (shop, second, start) = (solver.instance, solver.second_objective(), check(solver)?);
    let objectives = [solver.objective].into_iter().chain(second).map(Goal::from);
    let goals = Vec::from_iter(
        shop.has_firm_dates().then_some(Goal::FirmDates).into_iter().chain(objectives),
    );
    let layout = &Layout::new(shop);
    let Outcome { schedule, bounds, reason, work } = match solver.method {
        Method::Rule(_) => {
            let (schedule, bounds) = (
                bfsp_eval::schedule(shop, &by_due_date(shop)),
                lower_bounds(layout, &goals, &stop),
            );
            Outcome { schedule, bounds, reason: StopReason::Completed, work: 0 }
        }
        _ => machine::with_threads(solver.threads, |threads| {
            let (seed, work_limit, observer) =
                (solver.seed, solver.work_limit, solver.observer.as_deref());
            Search {
                layout,
                goals: &goals,
                start: start.as_ref(),
                threads,
                seed,
                work_limit,
                stop,
                observer,
            }
            .run()
        })?,
    };
    let sequence =
        Sequence::new(shop, schedule.jobs().iter().map(TimedJob::job)).expect("it obeys the rules");
    let (bounds, report) = (
        Vec::from_iter(goals.into_iter().zip(bounds)),
        RunReport { work, search_work: work, ..RunReport::new(reason, 0) },
    );
    let solution =
        Solution::timed(sequence.following(shop, &schedule), schedule, &bounds, report, started);
    // The engine times a given plan anew, and where operations take no time that may lose their turns.
    Ok(start
        .into_iter()
        .filter(|it| it.operations().is_some())
        .fold(solution, |it, start| it.preferring(shop, start)))
}

/// Returns the start, if one is given.
fn check(solver: &Solver<'_>) -> Result<Option<Sequence>, SolveError> {
    let (shop, method, refuse) =
        (solver.instance, solver.method, |what: String| Err(SolveError::Hybrid(what)));
    let unsupported = |feature| Err(SolveError::Unsupported { method, feature });
    match method {
        _ if solver.part.is_some() => return refuse("parts of a proof".into()),
        Method::Auto | Method::Search if solver.checkpoint.is_some() => {
            return refuse("a checkpoint".into());
        }
        Method::Auto | Method::Search => {}
        Method::Rule(Rule::Edd) if solver.checkpoint.is_some() => {
            return refuse("a checkpoint".into());
        }
        Method::Rule(Rule::Edd) if solver.second_objective().is_some() => {
            return unsupported("a second objective");
        }
        Method::Rule(Rule::Edd) if solver.start.is_some() => return unsupported("a start"),
        Method::Rule(Rule::Edd) => Objective::Tardiness.check(shop)?,
        _ => return refuse(format!("the method {method}")),
    }
    [solver.objective]
        .into_iter()
        .chain(solver.second_objective())
        .try_for_each(|it| it.check(shop))?;
    match &solver.start {
        None | Some(Start::Initial(Initial::None)) => Ok(None),
        Some(Start::Initial(Initial::Rule(Rule::Edd))) => Ok(Some(by_due_date(shop))),
        Some(Start::Initial(Initial::Rule(rule))) => refuse(format!("the start {rule}")),
        // The sequence may have been made for another shop.
        Some(Start::Sequence(given)) => {
            Ok(Sequence::new(shop, given.jobs().iter().copied()).map(|_| Some(given.clone()))?)
        }
    }
}

fn by_due_date(shop: &Instance) -> Sequence {
    let mut jobs = shop.free().to_vec();
    jobs.sort_by_key(|&job| (shop.due(job).is_none(), shop.due(job)));
    Sequence::nearest(shop, jobs)
}
