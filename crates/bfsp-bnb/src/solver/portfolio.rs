//! Shares a run between the improvement search and the exact engine, and saves it as it goes.
//!
//! Every share is counted in units of work, about a microsecond each, so that runs repeat.

use std::ops::RangeInclusive;

use bfsp_eval::internal::Problem;
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Search, Stop, Stoppable, WorkCounter};

use super::settings::Solver;
use super::solution::{PartResult, RunReport, Split};
use super::{Method, machine};
use crate::bound;
use crate::checkpoint::{Checkpoint, Resumed};
use crate::exact::{
    self, MAX_JOBS, MAX_PLACES, ProofResult, Report, SavedProof, Settings, Supervisor,
};

/// The search runs in turns of at least this much work while a proof is under way.
const SHORTEST_TURN: u64 = 50_000;

/// For each unit of the proof's work within `EARLY_WORK`, the search gets `EARLY_BONUS` units extra.
/// Such a proof is not over in a moment, and a good sequence makes its last pass cheaper.
const EARLY_WORK: RangeInclusive<u64> = 60_000..=700_000;
const EARLY_BONUS: f64 = 0.3;

/// With changeovers a proof of the makespan is long, so the search keeps its larger share of it only
/// for this much work.
const MAKESPAN_SEARCH_WORK: u64 = 5_000_000;

/// The bound before any proof runs on one thread, for at most `1 / ROOT_SHARE` of the run.
const ROOT_SHARE: u64 = 60;

/// The share of a proof that is not expected to end, and only raises the bound.
const BOUNDING_SHARE: f64 = 0.08;

/// Such a proof takes this much work, or its whole budget if that is less, at this larger
/// share, and the search gets its due afterwards. The route bound gives nothing until a stage is
/// over, and on a slow machine the clock would run out first.
const HEAD_START: (u64, f64) = (4_000_000, 0.25);

/// Unless the user has set a limit, work that is not expected to end the proof takes at most this.
const MODEST_BYTES: u64 = 640 << 20;

/// With a checkpoint, each thread searches for at most this much work between looks at the clock.
const LONGEST_SAVED_TURN: u64 = 200_000;

/// What the program takes before it has any table.
const PROGRAM_BYTES: u64 = 8 << 20;

/// Saving the open prefixes must fit into the time limit and the interval. So they get at most these
/// bytes for each second of either, but at least [`MIN_SAVED_BYTES`].
const SAVED_BYTES_PER_LIMIT: f64 = 25e6;
const SAVED_BYTES_PER_INTERVAL: f64 = 100e6;
const MIN_SAVED_BYTES: u64 = 16 << 20;

pub(super) struct Portfolio<'a> {
    solver: &'a Solver<'a>,
    problem: &'a Problem,
    threads: usize,
    stop: Stop<'a>,
    search: Search<'a>,
    proof_memory: u64,
    checkpoint: Option<Checkpoint<'a>>,
    /// The proof while it is not running.
    saved: Option<SavedProof>,
    is_resumed: bool,
    proof_work: u64,
    nodes: u64,
    /// The work that the search is owed for the proof's work so far.
    owed: f64,
}

impl<'a> Portfolio<'a> {
    pub fn new(
        solver: &'a Solver<'a>,
        problem: &'a Problem,
        threads: usize,
        stop: Stop<'a>,
        checkpoint: Option<Checkpoint<'a>>,
        resumed: Option<Resumed>,
    ) -> Self {
        let limit = machine::memory_limit(solver.memory_limit);
        let memory = limit - PROGRAM_BYTES.min(limit / 2);
        let search_memory = match solver.method {
            Method::Search => memory,
            _ if problem.job_count() > MAX_JOBS => memory / 2,
            _ if problem.job_count() > 32 => (memory / 4).min(256 << 20),
            _ => (memory / 32).min(256 << 20),
        };
        // A resumed search must not repeat the moves of the run before.
        let (runs, saved) = resumed.map_or((0, None), |resumed| (resumed.runs, resumed.saved));
        let search = Search::new(problem, solver.seed.wrapping_add(runs << 32), threads)
            .without(solver.left_out)
            .memory_limit(search_memory.try_into().unwrap_or(usize::MAX));
        let proof_memory = memory - search_memory;
        Self {
            solver,
            problem,
            threads,
            stop,
            search,
            proof_memory,
            checkpoint,
            saved,
            is_resumed: runs > 0,
            proof_work: 0,
            nodes: 0,
            owed: 0.0,
        }
    }

    /// Improves the incumbent, which must hold a sequence, until it is optimal or a limit is reached.
    pub fn run(mut self, incumbent: &mut Incumbent<'_>) -> RunReport {
        let (mut counter, mut warnings) = (WorkCounter::new(&Stop::default()), Vec::new());
        if !incumbent.is_optimal() {
            let work = self.whole_budget() / machine::busy_cores(self.threads) as u64 / ROOT_SHARE;
            incumbent.raise_lower_bound(bound::from_mean_front(self.problem, work, &self.stop));
        }
        self.save(incumbent);
        let outcome = match self.solver.method {
            Method::Search => self.search(incumbent, None),
            _ => self.prove(incumbent, &mut counter, &mut warnings),
        };
        self.nodes = counter.nodes;
        if incumbent.is_optimal() {
            self.saved = None;
        }
        self.save(incumbent);
        warnings.extend(self.checkpoint.as_ref().and_then(Checkpoint::warning));
        let reason = match outcome {
            Err(reason) if !incumbent.is_optimal() => reason,
            _ => StopReason::Completed,
        };
        let split = self.solver.part.map(|part| {
            let own = self.saved.as_ref().map_or(0, |saved| saved.lower_bound);
            let bound = own.clamp(incumbent.lower_bound(), incumbent.cost());
            let (lower_bound, is_closed) = (self.problem.value(bound), bound == incumbent.cost());
            Split::Part(PartResult { part, lower_bound, is_closed })
        });
        RunReport { reason, nodes: self.nodes, warnings, split }
    }

    fn prove(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        counter: &mut WorkCounter<'static>,
        warnings: &mut Vec<String>,
    ) -> Stoppable {
        // A resumed run has had its warm-up, or a limit too short for it would never reach the proof.
        if self.has_search() && !self.is_resumed {
            self.search(incumbent, Some(warm_up_work(self.problem.job_count())))?;
        }
        let mut settings =
            Settings::new(self.solver.exact, self.threads, self.proof_memory, self.stop);
        settings.saved_frontier = self.checkpoint.as_ref().map(|_| self.saved_frontier());
        settings.part = self.solver.part;
        if self.solver.memory_limit.is_none() && self.solver.part.is_none() {
            settings.modest_memory = self.proof_memory.min(MODEST_BYTES);
        }
        loop {
            self.check_limits()?;
            match exact::prove(self.problem, incumbent, self.saved.take(), &settings, counter, self)
            {
                ProofResult::Proven => return Ok(()),
                ProofResult::Closed(saved) => {
                    self.saved = Some(saved);
                    return Ok(());
                }
                ProofResult::Stopped(reason, saved) => {
                    self.saved = Some(saved);
                    return Err(reason);
                }
                ProofResult::TooLarge => {
                    if self.solver.method == Method::Exact && warnings.is_empty() {
                        warnings.push(format!(
                            "the exact engine proves up to {MAX_JOBS} jobs, not counting those that are on time at the end, and up to {MAX_PLACES} places in long buffers; the search ran in its place"
                        ));
                    }
                    self.search(incumbent, Some(self.search.work_done().max(SHORTEST_TURN)))?;
                }
            }
        }
    }

    /// A start that is given to `Exact` replaces the search completely.
    fn has_search(&self) -> bool {
        self.solver.method != Method::Exact || self.solver.start.is_none()
    }

    /// Searches for so much work, or to the end of the run, and saves when that is due.
    fn search(&mut self, incumbent: &mut Incumbent<'_>, work: Option<u64>) -> Stoppable {
        let end = work.map(|work| self.search.work_done().saturating_add(work));
        let longest = self.checkpoint.as_ref().map(|_| LONGEST_SAVED_TURN * self.threads as u64);
        while !incumbent.is_optimal() && end.is_none_or(|end| self.search.work_done() < end) {
            let left = end.map(|end| end - self.search.work_done());
            self.take_turn(incumbent, left.into_iter().chain(longest).min())?;
            if self.checkpoint.as_ref().is_some_and(Checkpoint::is_due) {
                self.save(incumbent);
            }
        }
        Ok(())
    }

    fn take_turn(&mut self, incumbent: &mut Incumbent<'_>, work: Option<u64>) -> Stoppable {
        self.check_limits()?;
        let work = work.into_iter().chain(self.work_left()).min();
        match self.search.run(incumbent, work, &self.stop) {
            StopReason::Completed | StopReason::WorkLimit => Ok(()),
            reason => Err(reason),
        }
    }

    fn work_left(&self) -> Option<u64> {
        Some(self.solver.work_limit?.saturating_sub(self.search.work_done() + self.proof_work))
    }

    fn check_limits(&self) -> Stoppable {
        self.stop.check()?;
        if self.work_left() == Some(0) { Err(StopReason::WorkLimit) } else { Ok(()) }
    }

    /// The work that the limits allow in all.
    fn whole_budget(&self) -> u64 {
        let cores = machine::busy_cores(self.threads) as f64;
        let timed = self.solver.time_limit.map(|limit| (limit.as_secs_f64() * 1e6 * cores) as u64);
        timed.into_iter().chain(self.solver.work_limit).min().unwrap_or(u64::MAX)
    }

    /// The share of the work that goes to a proof on so many jobs, while its end is out of reach.
    fn proof_share(&self, jobs: usize) -> f64 {
        let has_searched_enough =
            self.problem.line().has_changeovers() && self.search.work_done() > MAKESPAN_SEARCH_WORK;
        match jobs {
            _ if !self.has_search() => 1.0,
            _ if self.solver.method == Method::Exact || self.solver.part.is_some() => 0.95,
            // Many orders share a makespan, so the search needs longer to find the best.
            ..=32 if self.problem.makespan_weight() > 0 && !has_searched_enough => 0.7,
            ..=32 => 0.95,
            33..=40 => 0.8,
            // The route bound loses nothing on such a line.
            _ if self.problem.machine_count() <= 2 && self.problem.line().is_plain() => 0.7,
            _ => BOUNDING_SHARE,
        }
    }

    fn saved_frontier(&self) -> u64 {
        let by_interval = self.solver.checkpoint_interval.as_secs_f64() * SAVED_BYTES_PER_INTERVAL;
        let by_limit =
            self.solver.time_limit.map(|limit| limit.as_secs_f64() * SAVED_BYTES_PER_LIMIT);
        (by_limit.map_or(by_interval, |bytes| bytes.min(by_interval)) as u64).max(MIN_SAVED_BYTES)
    }

    fn save(&mut self, incumbent: &Incumbent<'_>) {
        if let Some(checkpoint) = &mut self.checkpoint {
            checkpoint.save(incumbent, self.saved.as_ref(), self.nodes);
        }
    }
}

impl Supervisor for Portfolio<'_> {
    fn budget(&self, jobs: usize) -> u64 {
        (self.whole_budget() as f64 * self.proof_share(jobs)) as u64
    }

    fn on_progress(&mut self, incumbent: &mut Incumbent<'_>, report: &Report<'_>) -> Stoppable {
        self.nodes = report.nodes;
        let spent = self.search.work_done() + report.work;
        let reach = self.whole_budget().saturating_sub(spent).min(spent.saturating_mul(20));
        let is_affordable = report.forecast.is_some_and(|forecast| forecast < reach as f64 / 2.0);
        let share = self.proof_share(report.jobs).max(if is_affordable { 0.5 } else { 0.0 });
        let done = report.work - std::mem::replace(&mut self.proof_work, report.work);
        let head_start = HEAD_START.0.min(self.budget(report.jobs));
        let due_for = |work: u64| {
            let share = if work < head_start { share.max(HEAD_START.1) } else { share };
            work as f64 * (1.0 - share) / share
        };
        self.owed += due_for(report.work) - due_for(report.work - done);
        if self.has_search() && !self.is_resumed {
            let early = |work: u64| work.clamp(*EARLY_WORK.start(), *EARLY_WORK.end());
            self.owed += EARLY_BONUS * (early(report.work) - early(report.work - done)) as f64;
        }
        while !incumbent.is_optimal() {
            if let Some(checkpoint) =
                self.checkpoint.as_mut().filter(|checkpoint| checkpoint.is_due())
            {
                checkpoint.save(incumbent, Some(&(report.save)(incumbent)), self.nodes);
            }
            if self.owed < SHORTEST_TURN.min(4 * warm_up_work(report.jobs)) as f64 {
                break;
            }
            let (before, turn) =
                (self.search.work_done(), LONGEST_SAVED_TURN * self.threads as u64);
            self.take_turn(incumbent, Some(turn.min(self.owed as u64)))?;
            self.owed -= (self.search.work_done() - before) as f64;
        }
        self.check_limits()
    }
}

/// The work of the search before a proof: 100 units on 10 jobs, growing by half with each job as the
/// proof's does. Past 28 jobs the search gets its turns during the proof.
fn warm_up_work(jobs: usize) -> u64 {
    (100.0 * 1.5_f64.powi(jobs.min(28) as i32 - 10)) as u64 + 1
}
