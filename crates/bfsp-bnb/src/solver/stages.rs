//! Lexicographic optimisation: one *stage* for each goal, in which those before it may not get worse.
//!
//! The goals are the firm dates, the objective and the second objective. A stage proves its goal only
//! if all before it are proven; otherwise it searches, and has the bounds that hold for any sequence.

use std::time::Instant;

use bfsp_eval::internal::{Goal, Problem};
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, RankedSearch, Stop, construct, construct_best};
use bfsp_model::{Cost, JobId};

use super::portfolio::{Limits, Portfolio};
use super::settings::{Solver, Start};
use super::solution::{RunReport, Solution};
use super::{Initial, Method, SolveError};
use crate::bound;
use crate::checkpoint::Checkpoint;

/// The most of the limits that the firm dates take. They are usually settled at once.
const FIRM_SHARE: f64 = 0.3;

/// The objective leaves `least + more * (the share of jobs on time)^4` of the limits to a second one,
/// since jobs that are on time are free to move. Where its own proof is in reach, it leaves `least`.
const SECOND_SHARE: (f64, f64) = (0.03, 0.3);

/// Without any limit, the second objective gets this work on each thread: about a minute.
const SECOND_WORK: u64 = 60_000_000;

pub(super) struct Stages<'a> {
    solver: &'a Solver<'a>,
    threads: usize,
    /// What is left for this stage and the later ones.
    limits: Limits<'a>,
    /// The goals so far with their lower bounds, and whether all of them are proven.
    bounds: Vec<(Goal, Cost)>,
    is_proven: bool,
    best: Option<Vec<JobId>>,
    report: RunReport,
}

impl<'a> Stages<'a> {
    /// `problem` is that of the objective, behind the firm dates if there are any.
    pub fn run(
        solver: &'a Solver<'a>,
        problem: &Problem,
        threads: usize,
        stop: Stop<'a>,
        started: Instant,
    ) -> Result<Solution, SolveError> {
        let (shop, second) = (solver.instance, solver.second_objective());
        let mut stages = Self {
            solver,
            threads,
            limits: Limits { time: solver.time_limit, work: solver.work_limit, stop },
            bounds: Vec::new(),
            is_proven: true,
            best: None,
            report: RunReport::new(StopReason::Completed, 0),
        };
        if shop.has_firm_dates() {
            stages.settle(&problem.of_goal(0), Goal::FirmDates);
        }
        stages.minimise_objective(problem, second.is_some())?;
        let mut problem = problem;
        let last;
        if let Some(second) = second {
            let prior = Vec::from_iter(stages.bounds.iter().map(|&(goal, _)| goal));
            last = Problem::lexicographic(shop, &prior, second.into());
            stages.settle(&last, second.into());
            problem = &last;
        }
        Ok(Solution::new(
            shop,
            problem,
            stages.best.as_deref(),
            &stages.bounds,
            stages.report,
            started,
        ))
    }

    /// The stage of the firm dates, or of the second objective.
    fn settle(&mut self, problem: &Problem, goal: Goal) {
        let mut incumbent = Incumbent::silent(problem);
        incumbent.raise_lower_bound(bound::at_root(problem, &self.limits.stop));
        let mut limits = self.limits;
        if let Some(best) = &self.best {
            incumbent.offer(best);
            if limits.time.is_none() && limits.work.is_none() && limits.stop.remaining().is_none() {
                limits.work = Some(SECOND_WORK * self.threads as u64);
            }
        } else {
            limits = limits.share(FIRM_SHARE);
            offer_given_start(self.solver, problem, &mut incumbent, &limits.stop);
            construct_best(self.solver.instance, problem, &mut incumbent, &limits.stop);
        }
        let portfolio = Portfolio::new(self.solver, problem, None, self.threads, limits);
        let report = portfolio.proving(self.is_proven).run(&mut incumbent);
        self.finish(problem, goal, &incumbent, report);
    }

    fn minimise_objective(
        &mut self,
        problem: &Problem,
        has_second: bool,
    ) -> Result<(), SolveError> {
        let (solver, stop) = (self.solver, self.limits.stop);
        let mut incumbent = Incumbent::new(problem, solver.observer.as_deref());
        incumbent.raise_lower_bound(bound::at_root(problem, &stop));
        let open = |path: &'a std::path::Path| {
            let (interval, run) = (solver.checkpoint_interval, (solver.objective, solver.part));
            Checkpoint::open(path, interval, solver.instance, run, problem)
                .map_err(|reason| SolveError::Checkpoint { path: path.into(), reason })
        };
        let (checkpoint, resumed) = solver.checkpoint.as_deref().map(open).transpose()?.unzip();
        let resumed = resumed.flatten();
        self.best.iter().for_each(|best| _ = incumbent.offer(best));
        if let Some(resumed) = &resumed {
            incumbent.offer(&resumed.sequence);
            incumbent.raise_lower_bound(resumed.lower_bound.min(incumbent.cost()));
        }
        let is_built =
            offer_given_start(solver, problem, &mut incumbent, &stop) || resumed.is_some();
        let stand_in = self.best.as_ref().filter(|_| RankedSearch::wants_stand_in(problem));
        let stand_in = stand_in.map(|best| problem.with_deadlines(best));
        if !is_built {
            construct_best(solver.instance, problem, &mut incumbent, &stop);
        }
        let second_share = if has_second { second_share(problem, &incumbent) } else { 0.0 };
        let limits = self.limits.share(1.0 - second_share);
        let portfolio = Portfolio::new(solver, problem, stand_in.as_ref(), self.threads, limits);
        let report =
            portfolio.resuming(checkpoint, resumed).proving(self.is_proven).run(&mut incumbent);
        self.finish(problem, solver.objective.into(), &incumbent, report);
        Ok(())
    }

    fn finish(
        &mut self,
        problem: &Problem,
        goal: Goal,
        incumbent: &Incumbent<'_>,
        report: RunReport,
    ) {
        let best = incumbent.sequence().expect("a stage has a start");
        self.bounds.push((goal, problem.value(incumbent.lower_bound())));
        self.is_proven &= incumbent.is_optimal();
        self.best = Some(best.to_vec());
        self.limits.work = self.limits.work.map(|work| work.saturating_sub(report.work));
        self.report.add(report);
    }
}

/// Offers the start that the user gave. Returns whether there was one.
pub(super) fn offer_given_start(
    solver: &Solver<'_>,
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    stop: &Stop<'_>,
) -> bool {
    let order = match (&solver.start, solver.method) {
        (None, _) => return false,
        (Some(Start::Sequence(sequence)), _) => problem.order_in(sequence.jobs()),
        (Some(Start::Initial(Initial::Rule(rule))), _) => {
            construct(*rule, solver.instance, problem, stop).0
        }
        (Some(Start::Initial(Initial::None)), Method::Classic) => return true,
        // The search and the engine's tables need some order to begin with.
        (Some(Start::Initial(Initial::None)), _) => problem.jobs().collect(),
    };
    incumbent.offer_nearest(&order);
    true
}

/// On up to so many jobs the first objective is mostly proven, and so leaves time for the second.
const SMALL_JOBS: usize = 45;

fn second_share(problem: &Problem, incumbent: &Incumbent<'_>) -> f64 {
    let costs = problem.time_prefix(incumbent.sequence().unwrap_or_default()).0;
    let on_time = costs.iter().filter(|&&cost| cost == 0).count() as f64 / costs.len() as f64;
    let has_slack = problem.makespan_weight() == 0 && problem.job_count() > SMALL_JOBS;
    SECOND_SHARE.0 + if has_slack { SECOND_SHARE.1 * on_time.powi(4) } else { 0.0 }
}
