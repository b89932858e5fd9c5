//! Proves one problem: builds tables, dives and makes passes until the bound meets the best sequence.

use bfsp_eval::internal::{LaneWidth, Problem};
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::Incumbent;
use bfsp_model::Cost;

use super::bookmark::{Bookmark, OpenPass};
use super::expand::BYTES_PER_RECORD;
use super::frontier::{Frontier, Word};
use super::ladder::Ladder;
use super::pair::{PairBound, Tuning};
use super::pass::{Bounds, Pass};
use super::rules::Rules;
use super::table::{Shape, Table};
use super::thresholds::{Attempt, Thresholds};
use super::{Host, Report, Settings, Tally, memory};

/// Dives get about one part in this many of the work.
const DIVE_SHARE: u64 = 40;

/// They get another part of the first work, since a narrow beam often misses the optimum.
const EARLY_DIVE_WORK: u64 = 300_000;
const EARLY_DIVE_SHARE: u64 = 14;

/// The pair bound gets at most one part in this many of the memory.
const PAIR_SHARE: u64 = 6;

/// The workers' scratch space gets one part in this many of the memory that the table leaves.
const SCRATCH_SHARE: u64 = 8;

/// No batch is larger, so that grouping it does not hold up a stop.
const LARGEST_BATCH: u64 = 1 << 20;

pub(super) struct Proof<'a> {
    rules: &'a Rules<'a>,
    settings: &'a Settings<'a>,
    tally: &'a mut Tally,
    allowance: u64,
    ladder: Ladder,
    thresholds: Thresholds,
    /// The work of all passes, in this run and before it.
    pass_work: u64,
    /// A pass that is not in a frontier: before it is resumed, or after it was stopped.
    parked: Option<OpenPass>,
    first_work: u64,
    dive_work: u64,
}

impl<'a> Proof<'a> {
    /// `allowance` is the work that the proof can expect to get.
    pub fn new(
        rules: &'a Rules<'a>,
        settings: &'a Settings<'a>,
        tally: &'a mut Tally,
        allowance: u64,
        gap: Cost,
        resumed: Option<Bookmark>,
    ) -> Self {
        let (thresholds, pass_work, parked) = match resumed {
            Some(bookmark) => {
                (Thresholds::with_step(bookmark.step), bookmark.pass_work, bookmark.pass)
            }
            None => (Thresholds::new(gap), 0, None),
        };
        let ladder = Ladder::new(rules.problem, settings, allowance);
        let first_work = tally.work();
        Self {
            rules,
            settings,
            tally,
            allowance,
            ladder,
            thresholds,
            pass_work,
            parked,
            first_work,
            dive_work: 0,
        }
    }

    /// Runs until the incumbent, which must hold a sequence, is optimal.
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        host: &mut dyn Host,
    ) -> Result<(), StopReason> {
        let problem = self.rules.problem;
        let mut bounds = Bounds::default();
        while !incumbent.is_optimal() {
            let rung = self.ladder.climb(self.pass_work);
            if let Some(steps) = rung.pair_steps {
                bounds.pair = Some(self.tune_pair(steps, incumbent, host)?);
            }
            if let Some(shape) = rung.table.filter(|_| !incumbent.is_optimal()) {
                // The old table goes first, so that the two never take memory together.
                bounds.table = None;
                bounds.table = self.build_table(shape, incumbent, host)?;
            }
            if self.parked.is_none() {
                self.thresholds.change_bounds(incumbent.cost() - incumbent.lower_bound());
            }
            match lane_width(problem, incumbent.cost()).max(self.settings.narrowest) {
                LaneWidth::I16 => self.search::<i16>(&bounds, incumbent, host)?,
                LaneWidth::I32 => self.search::<i32>(&bounds, incumbent, host)?,
                LaneWidth::I64 => self.search::<i64>(&bounds, incumbent, host)?,
            }
        }
        Ok(())
    }

    /// Where the proof stands after it was stopped.
    pub fn into_bookmark(mut self, incumbent: &Incumbent<'_>) -> Bookmark {
        let pass = self.parked.take();
        self.bookmark(incumbent, pass)
    }

    fn bookmark(&self, incumbent: &Incumbent<'_>, pass: Option<OpenPass>) -> Bookmark {
        Bookmark {
            core: incumbent.sequence().unwrap_or_default().to_vec(),
            lower_bound: incumbent.lower_bound(),
            pass_work: self.pass_work,
            step: self.thresholds.step,
            pass,
        }
    }

    fn tune_pair(
        &mut self,
        steps: u64,
        incumbent: &mut Incumbent<'_>,
        host: &mut dyn Host,
    ) -> Result<PairBound, StopReason> {
        let guide = incumbent.sequence().expect("a proof has a start");
        let mut tuning = Tuning::new(self.rules.problem, guide, self.settings.memory / PAIR_SHARE);
        let mut step = 0;
        while step < steps && !tuning.is_done() && !incumbent.is_optimal() {
            step += 1;
            incumbent.raise_lower_bound(tuning.improve(incumbent.cost()));
            self.tally.nanos += tuning.step_nanos();
            self.report(incumbent, host, &|_| self.parked.clone())?;
        }
        tracing::debug!(steps = step, bound = tuning.bound(), "tuned the pair bound");
        Ok(tuning.finish())
    }

    fn report(
        &self,
        incumbent: &mut Incumbent<'_>,
        host: &mut dyn Host,
        save: &dyn Fn(Cost) -> Option<OpenPass>,
    ) -> Result<(), StopReason> {
        let report = Report {
            jobs: self.rules.problem.job_count(),
            work: self.tally.work(),
            forecast: self.thresholds.forecast(incumbent.cost()),
            bookmark: &|incumbent| self.bookmark(incumbent, save(incumbent.cost())),
        };
        host.attend(incumbent, &report)
    }

    fn build_table(
        &mut self,
        shape: Shape,
        incumbent: &mut Incumbent<'_>,
        host: &mut dyn Host,
    ) -> Result<Option<Table>, StopReason> {
        // The work is reported beforehand, so that the search has its turn first and finds the guide.
        self.tally.nanos += 1000 * shape.work();
        self.report(incumbent, host, &|_| self.parked.clone())?;
        let guide = incumbent.sequence().expect("a proof has a start");
        let table = Table::build(self.rules.problem, guide, shape, self.settings)?;
        if table.is_none() {
            self.ladder.stay();
        }
        tracing::debug!(
            keys = shape.keys(),
            bytes = shape.bytes(),
            work = shape.work(),
            "built a table"
        );
        Ok(table)
    }

    /// Makes passes until the proof is done or a dearer bound is due.
    fn search<W: Word>(
        &mut self,
        bounds: &Bounds,
        incumbent: &mut Incumbent<'_>,
        host: &mut dyn Host,
    ) -> Result<(), StopReason> {
        let (problem, settings) = (self.rules.problem, self.settings);
        let left = settings.memory.saturating_sub(bounds.bytes());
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
        let mut pass = Pass::new(self.rules, bounds, settings, frontier, self.allowance / 5);
        while !incumbent.is_optimal() {
            let attempt = if let Some(parked) = self.parked.take() {
                let threshold = parked.threshold;
                pass.resume(parked);
                Attempt { threshold, patience: u64::MAX }
            } else {
                self.dive(&mut pass, incumbent)?;
                let affordable = self.allowance.saturating_sub(self.tally.work()) / 2;
                let affordable =
                    affordable.min(self.ladder.next_due().saturating_sub(self.pass_work));
                let attempt =
                    self.thresholds.next(incumbent.lower_bound(), incumbent.cost(), affordable);
                pass.begin(attempt.threshold);
                attempt
            };
            let outcome = self.attempt(attempt, &mut pass, incumbent, host);
            pass.raise_lower_bound(incumbent);
            if outcome.is_err() && settings.saved_frontier.is_some() {
                self.parked = pass.save(incumbent.cost());
            }
            outcome?;
            if self.is_bound_due() {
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
        host: &mut dyn Host,
    ) -> Result<(), StopReason> {
        let (start, threshold) = (*self.tally, attempt.threshold);
        while !incumbent.is_optimal() {
            let before = self.tally.work();
            let is_over = pass.advance(incumbent, self.tally)?;
            self.pass_work = self.pass_work.saturating_add(self.tally.work() - before);
            let (work, nodes) = (self.tally.work() - start.work(), self.tally.nodes - start.nodes);
            if is_over {
                tracing::debug!(threshold, work, nodes, "finished a pass");
                self.thresholds.finished(threshold, work);
                break;
            }
            self.report(incumbent, host, &|best| pass.save(best))?;
            if self.is_bound_due() || work > attempt.patience {
                tracing::debug!(threshold, work, nodes, "gave up a pass");
                if work > attempt.patience {
                    self.thresholds.overshot();
                }
                break;
            }
        }
        Ok(())
    }

    fn is_bound_due(&self) -> bool {
        self.pass_work >= self.ladder.next_due()
    }

    /// Dives if the work since the last dive pays for one that is clearly wider.
    fn dive<W: Word>(
        &mut self,
        pass: &mut Pass<'_, '_, W>,
        incumbent: &mut Incumbent<'_>,
    ) -> Result<(), StopReason> {
        let work = self.tally.work() - self.first_work;
        let budget = work / DIVE_SHARE + work.min(EARLY_DIVE_WORK) / EARLY_DIVE_SHARE;
        if !self.settings.dives || budget < 3 * self.dive_work {
            return Ok(());
        }
        let (jobs, machines) = (self.rules.problem.job_count(), self.rules.problem.machine_count());
        let nanos_per_prefix = (jobs * jobs * (80 + 6 * machines) / 2) as u64;
        self.dive_work = budget.max(1);
        let width = (budget.saturating_mul(1000) / nanos_per_prefix).clamp(1, 1 << 16);
        pass.dive(width as usize, incumbent, self.tally)?;
        tracing::debug!(width, best = incumbent.cost(), "dived");
        Ok(())
    }
}

/// The narrowest lanes that hold every time, and every cost plus the total weight.
fn lane_width(problem: &Problem, best: Cost) -> LaneWidth {
    let weight: Cost = problem.jobs().map(|job| problem.weight(job)).sum();
    LaneWidth::holding(problem.horizon().max(best + weight + problem.makespan_weight()))
}
