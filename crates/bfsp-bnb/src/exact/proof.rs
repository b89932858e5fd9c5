//! Proves one problem: builds tables, dives and makes passes until the bound meets the best sequence.

use bfsp_eval::internal::{LaneWidth, Problem};
use bfsp_heuristics::internal::{Incumbent, Stoppable, TICKS_PER_UNIT, WorkCounter};
use bfsp_model::Cost;

use super::bound_schedule::{BoundSchedule, Build};
use super::expand::BYTES_PER_RECORD;
use super::frontier::{Frontier, Word};
use super::memory;
use super::pass::Pass;
use super::route::{RouteTuning, Stage};
use super::rules::Rules;
use super::saved::{OpenPass, SavedProof};
use super::settings::Settings;
use super::supervisor::{Report, Supervisor};
use super::table::{Shape, Table};
use super::thresholds::{Attempt, Thresholds};

/// A dive gets `work / DIVE_SHARE + min(work, EARLY_DIVE_WORK) / EARLY_DIVE_SHARE` units, for the
/// proof's work so far. The second term is there since a narrow beam often misses the optimum.
const DIVE_SHARE: u64 = 40;
const EARLY_DIVE_WORK: u64 = 300_000;
const EARLY_DIVE_SHARE: u64 = 14;

/// The workers' scratch space gets `(memory - the bounds' bytes) / SCRATCH_SHARE` bytes.
const SCRATCH_SHARE: u64 = 8;

/// The most records in a batch, so that grouping it does not hold up a stop.
const LARGEST_BATCH: u64 = 1 << 20;

/// The bounds that have been built so far.
#[derive(Default)]
struct Bounds<'a> {
    table: Option<Table>,
    route: Option<RouteTuning<'a>>,
}

impl Bounds<'_> {
    fn route_bytes(&self) -> u64 {
        self.route.as_ref().map_or(0, |route| route.size().bytes(route.profiles()))
    }

    fn bytes(&self) -> u64 {
        self.table.as_ref().map_or(0, |table| table.shape().bytes()) + self.route_bytes()
    }
}

pub(super) struct Proof<'a> {
    rules: &'a Rules<'a>,
    settings: &'a Settings<'a>,
    counter: &'a mut WorkCounter<'static>,
    budget: u64,
    schedule: BoundSchedule,
    thresholds: Thresholds,
    /// The work of all passes, in this run and before it.
    pass_work: u64,
    /// A pass that is not in a frontier: before it is resumed, or after it was stopped.
    suspended: Option<OpenPass>,
    /// The best value of the route bound.
    bound_for_all: Cost,
    first_work: u64,
    dive_work: u64,
}

impl<'a> Proof<'a> {
    /// `budget` is the work that the proof can expect to get.
    pub fn new(
        rules: &'a Rules<'a>,
        settings: &'a Settings<'a>,
        counter: &'a mut WorkCounter<'static>,
        budget: u64,
        incumbent: &Incumbent<'_>,
        resumed: Option<SavedProof>,
    ) -> Self {
        let gap = incumbent.cost() - incumbent.lower_bound();
        let guide = incumbent.sequence().expect("a proof has a start");
        let (thresholds, pass_work, suspended) = match resumed {
            Some(saved) => (Thresholds::with_step(saved.step), saved.pass_work, saved.pass),
            None => (Thresholds::new(gap), 0, None),
        };
        let schedule = BoundSchedule::new(rules, guide, settings, budget);
        let first_work = counter.units();
        Self {
            rules,
            settings,
            counter,
            budget,
            schedule,
            thresholds,
            pass_work,
            suspended,
            bound_for_all: 0,
            first_work,
            dive_work: 0,
        }
    }

    /// Runs until the incumbent, which must hold a sequence, is optimal.
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable {
        let mut bounds = Bounds::default();
        while !incumbent.is_optimal() {
            match self.schedule.take_due(self.pass_work) {
                Some(Build::Table(shape)) => {
                    // The old table goes first, so that the two never take memory together.
                    bounds.table = None;
                    let left = BoundSchedule::memory_beside(shape, self.settings);
                    if bounds.route_bytes() > left {
                        (bounds.route, self.schedule.route) = (None, None);
                    }
                    self.schedule.route.iter_mut().for_each(|route| route.limit_memory(left));
                    bounds.table = self.build_table(shape, incumbent, supervisor)?;
                }
                Some(Build::Route(stage)) => {
                    bounds.route = self.tune_route(bounds.route, stage, incumbent, supervisor)?;
                }
                None => {
                    self.search_on_narrowest_lanes(&bounds, incumbent, supervisor)?;
                    continue;
                }
            }
            if self.suspended.is_none() {
                self.thresholds.change_bounds(incumbent.cost() - incumbent.lower_bound());
            }
        }
        Ok(())
    }

    fn search_on_narrowest_lanes(
        &mut self,
        bounds: &Bounds<'_>,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable {
        match lane_width(self.rules.problem, incumbent.cost()).max(self.settings.narrowest) {
            LaneWidth::I16 => self.search::<i16>(bounds, incumbent, supervisor),
            LaneWidth::I32 => self.search::<i32>(bounds, incumbent, supervisor),
            LaneWidth::I64 => self.search::<i64>(bounds, incumbent, supervisor),
        }
    }

    /// Where the proof stands after it was stopped.
    pub fn into_saved(mut self, incumbent: &Incumbent<'_>) -> SavedProof {
        let pass = self.suspended.take();
        self.saved(incumbent, pass)
    }

    fn saved(&self, incumbent: &Incumbent<'_>, pass: Option<OpenPass>) -> SavedProof {
        SavedProof {
            core: incumbent.sequence().unwrap_or_default().to_vec(),
            lower_bound: incumbent.lower_bound(),
            pass_work: self.pass_work,
            step: self.thresholds.step,
            pass,
        }
    }

    /// Takes the route bound through a stage. If that fails, the proof goes on without it.
    fn tune_route(
        &mut self,
        tuning: Option<RouteTuning<'a>>,
        stage: Stage,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable<Option<RouteTuning<'a>>> {
        let (guide, before) =
            (incumbent.sequence().expect("a proof has a start"), self.counter.units());
        let tuning = tuning.map(|tuning| tuning.with_stage(stage));
        let mut tuning =
            tuning.or_else(|| RouteTuning::new(self.rules.problem, guide, stage, self.settings));
        while let Some(route) = &mut tuning
            && let Some(bound) = route.round(incumbent.cost(), self.settings, self.counter)?
        {
            incumbent.raise_lower_bound(bound);
            self.bound_for_all = self.bound_for_all.max(bound);
            self.report(incumbent, supervisor, &|_| self.suspended.clone())?;
            if route.bound().is_some() || incumbent.is_optimal() {
                let (work, profiles) = (self.counter.units() - before, route.profiles());
                tracing::debug!(profiles, bound, work, "tuned the route bound");
                if let Some(schedule) = &mut self.schedule.route {
                    schedule.finished(work, profiles, bound, incumbent.cost());
                }
                return Ok(tuning);
            }
        }
        tracing::debug!("gave up the route bound");
        self.schedule.route = None;
        Ok(None)
    }

    fn report(
        &self,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
        save: &dyn Fn(Cost) -> Option<OpenPass>,
    ) -> Stoppable {
        let report = Report {
            jobs: self.rules.problem.job_count(),
            work: self.counter.units(),
            nodes: self.counter.nodes,
            bound_for_all: self.bound_for_all,
            forecast: self.thresholds.forecast(incumbent.cost()),
            save: &|incumbent| self.saved(incumbent, save(incumbent.cost())),
        };
        supervisor.on_progress(incumbent, &report)
    }

    fn build_table(
        &mut self,
        shape: Shape,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable<Option<Table>> {
        // The work is reported beforehand, so that the search has its turn first and finds the guide.
        self.counter.add(TICKS_PER_UNIT * shape.work());
        self.report(incumbent, supervisor, &|_| self.suspended.clone())?;
        let guide = incumbent.sequence().expect("a proof has a start");
        let table = Table::build(self.rules.problem, guide, shape, self.settings)?;
        if table.is_none() {
            self.schedule.drop_larger_tables();
        }
        tracing::debug!(
            keys = shape.keys(),
            bytes = shape.bytes(),
            work = shape.work(),
            "built a table"
        );
        Ok(table)
    }

    /// Makes passes until the proof is done, a dearer bound is due, or it may take more memory.
    fn search<W: Word>(
        &mut self,
        bounds: &Bounds<'_>,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable {
        let (problem, settings) = (self.rules.problem, self.settings);
        let has_whole_table = bounds.table.as_ref().is_some_and(|it| it.shape().pooled() == 0);
        let is_modest = settings.modest_memory < settings.memory
            && !has_whole_table
            && !self.is_end_in_reach(incumbent);
        let memory = if is_modest { settings.modest_memory } else { settings.memory };
        let left = memory.saturating_sub(bounds.bytes());
        let record_scratch = BYTES_PER_RECORD + 2 * problem.machine_count() * size_of::<W>();
        let largest_batch = left / SCRATCH_SHARE / (settings.threads * record_scratch) as u64;
        let mut bytes = left - left / SCRATCH_SHARE;
        if let Some(most) = settings.saved_frontier {
            // Saving takes two copies of the jobs' orders, which are most of a record at worst.
            bytes = most.min(bytes / 3);
        }
        let mut memory = memory::reserve_up_to(bytes, Frontier::<W>::least_bytes(problem));
        let frontier = Frontier::<W>::new(
            problem,
            bytemuck::cast_slice_mut(&mut memory),
            settings.threads,
            largest_batch.clamp(16, LARGEST_BATCH) as usize,
        );
        let bounds = (bounds.table.as_ref(), bounds.route.as_ref().and_then(RouteTuning::bound));
        let mut pass = Pass::new(self.rules, bounds, settings, frontier, self.budget / 5);
        while !incumbent.is_optimal() {
            let attempt = if let Some(suspended) = self.suspended.take() {
                let threshold = suspended.threshold;
                pass.resume(suspended);
                Attempt { threshold, work_limit: u64::MAX }
            } else {
                self.dive(&mut pass, incumbent)?;
                let affordable = self.budget.saturating_sub(self.counter.units()) / 2;
                let affordable =
                    affordable.min(self.schedule.next_due().saturating_sub(self.pass_work));
                let attempt =
                    self.thresholds.next(incumbent.lower_bound(), incumbent.cost(), affordable);
                pass.begin(attempt.threshold);
                attempt
            };
            let outcome = self.attempt(attempt, &mut pass, incumbent, supervisor);
            pass.raise_lower_bound(incumbent);
            if outcome.is_err() && settings.saved_frontier.is_some() {
                self.suspended = pass.save(incumbent.cost());
            }
            outcome?;
            if self.is_bound_due() || is_modest && self.is_end_in_reach(incumbent) {
                break;
            }
        }
        Ok(())
    }

    fn attempt<W: Word>(
        &mut self,
        attempt: Attempt,
        pass: &mut Pass<'_, '_, W>,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable {
        let (start, threshold) = (*self.counter, attempt.threshold);
        while !incumbent.is_optimal() {
            let before = self.counter.units();
            let is_over = pass.advance(incumbent, self.counter)?;
            self.pass_work = self.pass_work.saturating_add(self.counter.units() - before);
            let (work, nodes) =
                (self.counter.units() - start.units(), self.counter.nodes - start.nodes);
            if is_over {
                tracing::debug!(threshold, work, nodes, "finished a pass");
                self.thresholds.finished(threshold, work);
                break;
            }
            self.report(incumbent, supervisor, &|best| pass.save(best))?;
            if (self.is_bound_due() || work > attempt.work_limit) && !pass.is_past_its_peak() {
                tracing::debug!(threshold, work, nodes, "gave up a pass");
                if work > attempt.work_limit {
                    self.thresholds.overshot();
                }
                break;
            }
        }
        Ok(())
    }

    fn is_end_in_reach(&self, incumbent: &Incumbent<'_>) -> bool {
        let left = self.budget.saturating_sub(self.counter.units());
        self.thresholds.forecast(incumbent.cost()).is_some_and(|forecast| forecast <= left as f64)
    }

    fn is_bound_due(&self) -> bool {
        self.pass_work >= self.schedule.next_due()
    }

    /// Dives if the work since the last dive pays for one that is clearly wider.
    fn dive<W: Word>(
        &mut self,
        pass: &mut Pass<'_, '_, W>,
        incumbent: &mut Incumbent<'_>,
    ) -> Stoppable {
        let work = self.counter.units() - self.first_work;
        let budget = work / DIVE_SHARE + work.min(EARLY_DIVE_WORK) / EARLY_DIVE_SHARE;
        if !self.settings.dives || budget < 3 * self.dive_work {
            return Ok(());
        }
        let (jobs, machines) = (self.rules.problem.job_count(), self.rules.problem.machine_count());
        let ticks_per_prefix = (jobs * jobs * (80 + 6 * machines) / 2) as u64;
        self.dive_work = budget.max(1);
        let width = (budget.saturating_mul(TICKS_PER_UNIT) / ticks_per_prefix).clamp(1, 1 << 16);
        pass.dive(width as usize, incumbent, self.counter)?;
        tracing::debug!(width, best = incumbent.cost(), "dived");
        Ok(())
    }
}

/// The narrowest lanes that hold every time, and every cost plus the total weight.
fn lane_width(problem: &Problem, best: Cost) -> LaneWidth {
    let weight: Cost = problem.jobs().map(|job| problem.weight(job)).sum();
    LaneWidth::holding(problem.horizon().max(best + weight + problem.makespan_weight()))
}
