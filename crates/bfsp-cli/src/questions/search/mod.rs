//! The runs of the solver behind an answer. Each works on a copy of the shop whose firm dates are the
//! [`Deadlines`] to keep, and its result is timed and valued on the shop itself.

mod finishes;
mod proposals;

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use bfsp_bnb::{Solution, Solver, Status, StopReason};
use bfsp_eval::internal::Goal;
use bfsp_model::{Cost, Instance, JobId, Objective, Schedule, Sequence, State, Time, TimedJob};

use super::answer::timed;
use super::cutoff::Cutoff;
use super::deadlines::Deadlines;
use super::orders::{Timed, as_earlier_plan, inserted, steadied, timed_order};
use super::others::{Others, shop_without};
use super::prepared::PreparedQuestion;
use crate::error::Error;
use crate::plan::Baseline;
use crate::replan::with_new_jobs_inserted;
use crate::what_if::Budget;

/// What is kept of the time limit for the insertions and for taking idle moves back.
const SETTLING: Duration = Duration::from_millis(100);

/// Past the cutoff, the rest of an answer takes about as long as timing so many plans.
const TIMINGS_TO_FINISH: u32 = 14;

/// The goals of [`Deadlines::aiming_at`].
const AIMING: [Goal; 2] = [Goal::FirmDates, Goal::Objective(Objective::WeightedTardiness)];

/// A plan that was searched for, with what is proven of all that keep the same deadlines.
#[derive(Clone)]
pub struct Found {
    pub schedule: Schedule,
    /// Whether it keeps them. If not, it is the plan that came nearest.
    pub is_admissible: bool,
    /// Whether it is proven that none does.
    pub is_ruled_out: bool,
    /// None has a smaller [excess](Search::excess).
    pub least_excess: Time,
    /// Whether none that has the least excess is better in the objective.
    pub is_best: bool,
}

pub struct Search<'a> {
    question: &'a PreparedQuestion<'a>,
    shop: &'a Instance,
    job: JobId,
    /// The job is to finish by this time, or as little after it as can be.
    target: Time,
    /// The firm dates, the objective and the second one.
    goals: Vec<Goal>,
    /// Only if the plan lacks the job.
    others: Option<Others>,
    /// The plan that the question is about.
    pub plan: Schedule,
    /// The job's finish in the given plan, if that holds it.
    planned_finish: Option<Time>,
    /// The best plan known of the same jobs, and whether that is proven.
    best: (Schedule, bool),
    budget: Budget,
    cutoff: Cutoff,
    baselines: OnceCell<Vec<Baseline>>,
    started: Instant,
    stop_reason: StopReason,
    warnings: Vec<String>,
}

/// A sequence with the operations that it stands for.
fn with_stays(shop: &Instance, sequence: &Sequence) -> Vec<Timed> {
    match shop.is_hybrid() {
        true => timed_order(shop, &bfsp_eval::schedule(shop, sequence)).collect(),
        false => sequence.jobs().iter().map(|&job| (job, Vec::new())).collect(),
    }
}

// Each method that solves takes `runs`: it gets one part in so many of what is left of the limits.
impl<'a> Search<'a> {
    /// Times the given plan, or else solves the shop. The plan leaves out a job that `may_be_new`, unless
    /// the given one holds it.
    pub fn new(
        question: &'a PreparedQuestion<'a>,
        may_be_new: bool,
        target: Time,
        runs: usize,
    ) -> Result<Self, Error> {
        let (shop, job, given) = (question.shop(), question.job, question.given_order(may_be_new)?);
        let is_new =
            may_be_new && given.as_ref().is_none_or(|order| order.iter().all(|it| it.0 != job));
        let started = question.started.unwrap_or_else(Instant::now);
        let mut budget = Budget::new(started, question.time_limit(), question.settings.work_limit);
        let objectives = [question.objective].into_iter().chain(question.then).map(Goal::from);
        let timing = Instant::now();
        let plan = bfsp_eval::schedule(shop, &Sequence::file_order(shop));
        let finishing = timing.elapsed() * TIMINGS_TO_FINISH + question.writing;
        let end =
            question.time_limit().and_then(|it| started.checked_add(it.saturating_sub(finishing)));
        let cutoff = Cutoff::new(shop, end);
        // The runs end well before the cutoff, so that the steps behind them are seldom left out.
        budget.reserve(
            SETTLING + if cutoff.applies() { SETTLING * 3 + finishing * 2 } else { Duration::ZERO },
        );
        let mut search = Self {
            question,
            shop,
            job,
            target,
            goals: [Goal::FirmDates].into_iter().chain(objectives).collect(),
            others: is_new.then(|| Others::new(shop, job)),
            best: (plan.clone(), false),
            plan,
            planned_finish: None,
            budget,
            cutoff,
            baselines: OnceCell::new(),
            started,
            stop_reason: StopReason::Completed,
            warnings: Vec::new(),
        };
        search.best = match given {
            Some(order) => (search.given_plan(order), false),
            None => search.solved_plan(question.saved_order(), runs)?,
        };
        search.plan = search.best.0.clone();
        Ok(search)
    }

    fn timed(&self, sequence: &Sequence) -> Schedule {
        bfsp_eval::schedule(self.shop, sequence)
    }

    fn inserted(&self, shop: &Instance, goals: &[Goal], plan: &Schedule) -> Sequence {
        inserted(shop, goals, plan, self.job, self.cutoff)
    }

    fn steadied(
        &self,
        shop: &Instance,
        goals: &[Goal],
        saved: &[JobId],
        found: Sequence,
    ) -> Sequence {
        if self.cutoff.is_past() { found } else { steadied(shop, goals, saved, &found) }
    }

    /// Whether the cutoff is past, which the answer then gives as its reason to stop.
    fn is_out_of_time(&mut self) -> bool {
        let is_past = self.cutoff.is_past();
        if is_past && self.stop_reason != StopReason::Interrupted {
            self.stop_reason = StopReason::TimeLimit;
        }
        is_past
    }

    /// An order as a plan of the same jobs as the one in question.
    fn like_plan(&self, order: Vec<Timed>) -> Schedule {
        match &self.others {
            Some(others) => others.timed(order),
            None => self.timed(
                &Sequence::nearest(self.shop, order.iter().map(|it| it.0))
                    .with_operations(self.shop, order),
            ),
        }
    }

    /// Times the given order, and warns if the shop does not give it the saved finishes.
    fn given_plan(&mut self, order: Vec<Timed>) -> Schedule {
        let (question, plan) = (self.question, self.like_plan(order));
        self.planned_finish = timed(&plan, self.job).map(TimedJob::finish);
        let mut saved = vec![None; self.shop.job_count()];
        for job in question.task.earlier.iter().flat_map(|earlier| &earlier.jobs) {
            job.id.inspect(|&id| saved[id] = Some(job.slot.finish));
        }
        let changed = plan.jobs().iter().rev().find_map(|timed| {
            Some((timed, saved[timed.job()].filter(|&finish| finish != timed.finish())?))
        });
        if let Some(((timed, saved), path)) = changed.zip(question.given_path()) {
            let moment = |time| question.task.document.units().moment_text(time);
            self.warnings.push(format!(
                "{} has job {:?} finish at {}, but its order now gives {}; the answer goes by the shop as it is now",
                path.display(),
                self.shop.job_name(timed.job()),
                moment(saved),
                moment(timed.finish()),
            ));
        }
        plan
    }

    /// The best plan, as near as can be to a saved order, and whether it is proven.
    fn solved_plan(
        &mut self,
        saved: Option<Vec<Timed>>,
        runs: usize,
    ) -> Result<(Schedule, bool), Error> {
        let (whole, job) = (self.shop, self.job);
        let smaller = self.others.as_ref().map(|_| shop_without(whole, job));
        let (shop, gap) = match &smaller {
            None => (whole, usize::MAX),
            Some(Some(smaller)) => (smaller, job),
            Some(None) => {
                return Ok((
                    self.like_plan(whole.job_ids().map(|it| (it, Vec::new())).collect()),
                    false,
                ));
            }
        };
        let saved = saved.map(|order| {
            let kept = order.into_iter().filter(|other| other.0 != gap);
            Vec::from_iter(kept.map(|(other, stays)| (other - usize::from(other > gap), stays)))
        });
        let start = (saved.as_ref()).map(|order| {
            with_new_jobs_inserted(shop, &self.goals, &as_earlier_plan(order.iter().cloned()))
        });
        // The one job with a due date may be gone, and then every order is as good in that respect.
        let objectives = [self.question.objective].into_iter().chain(self.question.then);
        let mut objectives = objectives.filter(|objective| objective.check(shop).is_ok());
        let objectives = (objectives.next().unwrap_or(Objective::Makespan), objectives.next());
        let solution = self.solve(shop, objectives, start, runs)?;
        let found = solution.sequence();
        let saved = saved.map(|saved| Vec::from_iter(saved.into_iter().map(|it| it.0)));
        let order = saved
            .map_or(found.clone(), |saved| self.steadied(shop, &self.goals, &saved, found.clone()));
        let plan = self.like_plan(
            with_stays(shop, &order)
                .into_iter()
                .map(|(it, stays)| (it + usize::from(it >= gap), stays))
                .collect(),
        );
        // The smaller shop may have lost a machine's setting, and its pins are one reading of several.
        let has_setting = whole.state().iter().any(|fact| matches!(fact, State::SetFor { .. }));
        let is_same = smaller.is_none() || (whole.pins().is_empty() && !has_setting);
        Ok((plan, is_same && solution.status() == Status::Optimal))
    }

    fn solve(
        &mut self,
        shop: &Instance,
        (objective, then): (Objective, Option<Objective>),
        start: Option<Sequence>,
        runs: usize,
    ) -> Result<Solution, Error> {
        let settings = &self.question.settings;
        let solver = Solver::new(shop)
            .objective(objective)
            .then(then)
            .shop_copies(3)
            .threads(settings.threads.map_or(0, usize::from))
            .seed(settings.seed.unwrap_or(0));
        let solver = settings.memory_limit.into_iter().fold(solver, Solver::memory_limit);
        let solver = self.question.cancel.into_iter().fold(solver, Solver::cancel_flag);
        let solver = start.into_iter().fold(solver, Solver::sequence);
        let solution = self.budget.limit(solver, runs).solve()?;
        if solution.stop_reason() != StopReason::Completed {
            self.stop_reason = solution.stop_reason();
        }
        let new = solution.warnings().iter().filter(|it| !self.warnings.contains(it));
        self.warnings.append(&mut new.cloned().collect());
        Ok(solution)
    }

    /// The working time by which the job finishes after the target.
    pub fn excess(&self, schedule: &Schedule) -> Time {
        let finish = timed(schedule, self.job).map_or(self.target, |job| job.finish());
        (self.shop.working_time(finish) - self.shop.working_time(self.target)).max(0)
    }

    fn values(&self, schedule: &Schedule) -> Vec<Cost> {
        self.goals.iter().map(|goal| goal.value(schedule)).collect()
    }

    /// The lesser is the better plan.
    pub fn rank(&self, schedule: &Schedule) -> (Time, Vec<Cost>) {
        (self.excess(schedule), self.values(schedule))
    }

    /// None of the other jobs that `is_kept` may become late, or later than in the plan.
    pub fn keeping(&self, is_kept: impl Fn(JobId) -> bool) -> Deadlines {
        Deadlines::keeping(self.shop, &self.plan, |job| job != self.job && is_kept(job))
    }

    pub fn firm_dates(&self) -> Deadlines {
        self.keeping(|job| self.shop.is_firm(job))
    }

    pub fn keeps(&self, deadlines: &Deadlines, schedule: &Schedule) -> bool {
        deadlines.hold_in(self.shop, schedule)
    }
}
