//! One search of all prefixes below a threshold, and the beam that follows only the best of them.

use bfsp_eval::internal::dispatch;
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::Incumbent;
use bfsp_model::{Cost, JobId, Time};
use rayon::prelude::*;

use super::bookmark::OpenPass;
use super::expand::{Task, Worker, expand};
use super::frontier::{Frontier, Round, SetHash, Word};
use super::pair::PairBound;
use super::rules::Rules;
use super::table::{Lines, Table};
use super::{Settings, Tally};

/// The saved prefixes that are timed again in one step.
const LOAD_STEP: usize = 1 << 10;

/// The bounds that have been built so far.
#[derive(Default)]
pub(super) struct Bounds {
    pub table: Option<Table>,
    pub pair: Option<PairBound>,
}

impl Bounds {
    pub fn bytes(&self) -> u64 {
        self.table.as_ref().map_or(0, |table| table.shape().bytes())
            + self.pair.as_ref().map_or(0, PairBound::bytes)
    }
}

pub(super) struct Pass<'a, 'm, W> {
    crew: Crew<'a, W>,
    frontier: Frontier<'m, W>,
    /// The threshold, and the saved prefixes that are not in the frontier yet.
    backlog: OpenPass,
    /// The work spent on loading since the frontier was last empty, while that goes on.
    loading: Option<u64>,
    /// Loading pauses after this much, so that a short run also gets to expand something.
    load_budget: u64,
}

struct Crew<'a, W> {
    rules: &'a Rules<'a>,
    table: Option<&'a Table>,
    pair: Option<&'a PairBound>,
    settings: &'a Settings<'a>,
    workers: Vec<Worker<W>>,
}

impl<'a, 'm, W: Word> Pass<'a, 'm, W> {
    pub fn new(
        rules: &'a Rules<'a>,
        bounds: &'a Bounds,
        settings: &'a Settings<'a>,
        frontier: Frontier<'m, W>,
        load_budget: u64,
    ) -> Self {
        let workers =
            (0..settings.threads).map(|_| Worker::new(rules, bounds.table.as_ref())).collect();
        let crew = Crew {
            rules,
            table: bounds.table.as_ref(),
            pair: bounds.pair.as_ref(),
            settings,
            workers,
        };
        Self { crew, frontier, backlog: OpenPass::default(), loading: None, load_budget }
    }

    /// Drops what is open and starts from the empty prefix.
    pub fn begin(&mut self, threshold: Cost) {
        self.resume(OpenPass { threshold, prefixes: Vec::new() });
        let (mut inlet, _) = self.frontier.inlet(0, 1);
        let layout = inlet.layout();
        let root = inlet.push(SetHash::of(Default::default()), 0);
        layout.write(root, 0, 0, std::iter::repeat(W::ZERO));
        layout.write_trail(root, &[]);
    }

    /// Drops what is open and goes on from a saved pass.
    pub fn resume(&mut self, pass: OpenPass) {
        self.frontier.clear();
        self.backlog = pass;
    }

    /// The pass as it stands, unless it has not got past the empty prefix.
    pub fn save(&self, best: Cost) -> Option<OpenPass> {
        let threshold = self.backlog.threshold.min(best);
        if self.frontier.orders(0, threshold).next().is_some() {
            return None;
        }
        let mut prefixes = self.backlog.prefixes.clone();
        prefixes.resize(self.crew.rules.problem.job_count() - 1, Vec::new());
        for (bytes, depth) in prefixes.iter_mut().zip(1..) {
            bytes.reserve_exact(self.frontier.records(depth) * depth);
            self.frontier.orders(depth, threshold).for_each(|order| bytes.extend_from_slice(order));
        }
        Some(OpenPass { threshold, prefixes })
    }

    /// Does a few milliseconds of the pass. Returns whether it is over.
    pub fn advance(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        tally: &mut Tally,
    ) -> Result<bool, StopReason> {
        let cutoff = self.backlog.threshold.min(incumbent.cost());
        if self.has_backlog() && (self.loading.is_some() || self.frontier.is_empty()) {
            let before = tally.work();
            let had_room = self.load(cutoff, tally);
            let spent = self.loading.unwrap_or(0) + tally.work() - before;
            self.loading = (had_room && spent < self.load_budget).then_some(spent);
            return self.crew.settings.stop.check().map(|()| false);
        }
        let Some(round) = self.frontier.next_round() else {
            self.raise_lower_bound(incumbent);
            return Ok(true);
        };
        let (depth, records) = (round.depth, round.records);
        // A round that is stopped keeps its records. The children that it wrote are only doubles.
        self.crew.run(round, cutoff, incumbent, tally)?;
        self.frontier.discard(depth, records);
        if self.frontier.is_level() && self.frontier.records(depth) == 0 {
            self.raise_lower_bound(incumbent);
        }
        Ok(false)
    }

    /// Every sequence below the cutoff has an open prefix, or one that dominates it has.
    pub fn raise_lower_bound(&self, incumbent: &mut Incumbent<'_>) {
        if !self.has_backlog() {
            let cutoff = self.backlog.threshold.min(incumbent.cost());
            incumbent.raise_lower_bound(
                self.frontier.least_bound().map_or(cutoff, |open| open.min(cutoff)),
            );
        }
    }

    /// Looks for a better sequence among the `width` prefixes of each length with the best bounds.
    pub fn dive(
        &mut self,
        width: usize,
        incumbent: &mut Incumbent<'_>,
        tally: &mut Tally,
    ) -> Result<(), StopReason> {
        let cutoff = incumbent.cost();
        self.begin(cutoff);
        while let Some(round) = self.frontier.next_beam(width) {
            let (depth, records) = (round.depth, round.records);
            tally.nanos += 15 * records as u64;
            self.crew.run(round, cutoff, incumbent, tally)?;
            self.frontier.discard(depth, records);
        }
        Ok(())
    }

    fn has_backlog(&self) -> bool {
        self.backlog.prefixes.iter().any(|bytes| !bytes.is_empty())
    }

    /// Moves some of the longest saved prefixes into the frontier. Returns whether any had room.
    fn load(&mut self, cutoff: Cost, tally: &mut Tally) -> bool {
        let Crew { rules, table, settings, .. } = self.crew;
        let problem = rules.problem;
        let longest = self
            .backlog
            .prefixes
            .iter_mut()
            .zip(1..problem.job_count())
            .rfind(|(bytes, _)| !bytes.is_empty());
        let Some((bytes, depth)) = longest else { return false };
        let (mut inlet, room) = self.frontier.inlet(depth, bytes.len() / depth);
        let count = (bytes.len() / depth)
            .min(room)
            .min(LOAD_STEP)
            .min(self.load_budget.saturating_add(1).try_into().unwrap_or(LOAD_STEP));
        let (layout, kept) = (inlet.layout(), bytes.len() - count * depth);
        let mut front: Vec<Time> = vec![0; problem.machine_count()];
        let mut lines = Lines::new(front.len());
        for order in bytes[kept..].chunks_exact(depth) {
            front.fill(0);
            let cost: Cost = order.iter().map(|&job| problem.append(&mut front, job.into())).sum();
            let scheduled = order.iter().map(|&job| JobId::from(job)).collect();
            let waiting = rules.all_jobs().without(scheduled);
            let rest = |table: &Table| dispatch!(settings.simd, simd => table.bound(simd, waiting, &front, &mut lines));
            let bound = cost + table.map_or(0, rest);
            if bound < cutoff {
                let record = inlet.push(SetHash::of(scheduled), bound);
                layout.write(record, bound, cost, front.iter().map(|&time| W::narrow(time)));
                layout.write_trail(record, order);
            }
        }
        bytes.truncate(kept);
        if kept < bytes.capacity() / 2 {
            bytes.shrink_to_fit();
        }
        tally.nanos += (count * (100 + depth * front.len())) as u64;
        count > 0
    }
}

impl<W: Word> Crew<'_, W> {
    fn run(
        &mut self,
        round: Round<'_, '_, W>,
        cutoff: Cost,
        incumbent: &mut Incumbent<'_>,
        tally: &mut Tally,
    ) -> Result<(), StopReason> {
        let Round { layout, mut shifts, .. } = round;
        let Settings { stop, simd, .. } = self.settings;
        let task =
            Task { rules: self.rules, table: self.table, pair: self.pair, stop, cutoff, layout };
        let work = |(worker, (batches, outbox)): (&mut Worker<W>, &mut (Vec<_>, _))| {
            batches.iter().try_for_each(
                |batch| dispatch!(*simd, simd => expand(simd, worker, &task, batch, outbox)),
            )
        };
        let outcome = if shifts.len() > 1 {
            self.workers.par_iter_mut().zip(&mut shifts).try_for_each(work)
        } else {
            self.workers.iter_mut().zip(&mut shifts).try_for_each(work)
        };
        for worker in &mut self.workers[..shifts.len()] {
            *tally += worker.take_tally();
            if let Some((cost, sequence)) = worker.found.take() {
                assert_eq!(
                    cost,
                    self.rules.problem.cost(&sequence),
                    "the vector kernel mistimed a sequence"
                );
                incumbent.offer(&sequence);
            }
        }
        outcome
    }
}
