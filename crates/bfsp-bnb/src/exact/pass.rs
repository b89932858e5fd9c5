//! A *pass* searches all prefixes whose bound is below a threshold. A *dive* is a beam search that
//! follows only the most promising ones.

use bfsp_eval::internal::{MAX_GOALS, dispatch};
use bfsp_heuristics::internal::{Incumbent, Stoppable, WorkCounter};
use bfsp_model::{Cost, JobId};

use super::expand::WorkerPool;
use super::frontier::{Frontier, SetHash, Word};
use super::route::RouteBound;
use super::rules::Rules;
use super::saved::OpenPass;
use super::settings::Settings;
use super::table::Table;

/// The saved prefixes that are timed again in one step.
const LOAD_STEP: usize = 1 << 10;

pub(super) struct Pass<'a, 'm, W> {
    pool: WorkerPool<'a, W>,
    frontier: Frontier<'m, W>,
    /// The threshold, and the saved prefixes that are not in the frontier yet.
    backlog: OpenPass,
    /// The work spent on loading since the frontier was last empty, while that goes on.
    loading: Option<u64>,
    /// Loading pauses after this much, so that a short run also gets to expand something.
    load_budget: u64,
    /// The records of the last whole level.
    level_records: usize,
    /// The records of that level that are still to expand; 0 unless it is smaller than the level before.
    shrunk_records: usize,
}

impl<'a, 'm, W: Word> Pass<'a, 'm, W> {
    pub fn new(
        rules: &'a Rules<'a>,
        (tables, route): ([Option<&'a Table>; MAX_GOALS], Option<RouteBound<'a>>),
        settings: &'a Settings<'a>,
        frontier: Frontier<'m, W>,
        load_budget: u64,
    ) -> Self {
        let pool = WorkerPool::new(rules, tables, route, settings);
        let (backlog, loading) = (OpenPass::default(), None);
        Self { pool, frontier, backlog, loading, load_budget, level_records: 0, shrunk_records: 0 }
    }

    /// Drops what is open and starts from the empty prefix.
    pub fn begin(&mut self, threshold: Cost) {
        self.resume(OpenPass { threshold, prefixes: Vec::new() });
        let (mut writer, _) = self.frontier.writer_for(0, 1);
        let layout = writer.layout();
        let root = writer.push(SetHash::of(Default::default()), 0);
        layout.write(
            root,
            0,
            0,
            self.pool.rules.problem.start().iter().map(|&time| W::narrow(time)),
        );
        layout.write_jobs(root, &[]);
    }

    /// Drops what is open and goes on from a saved pass.
    pub fn resume(&mut self, pass: OpenPass) {
        self.frontier.clear();
        (self.backlog, self.level_records, self.shrunk_records) = (pass, 0, 0);
    }

    /// The pass as it stands, unless it has not got past the empty prefix.
    pub fn save(&self, best: Cost) -> Option<OpenPass> {
        let threshold = self.backlog.threshold.min(best);
        if self.frontier.orders(0, threshold).next().is_some() {
            return None;
        }
        let mut prefixes = self.backlog.prefixes.clone();
        prefixes.resize(self.pool.rules.problem.job_count() - 1, Vec::new());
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
        counter: &mut WorkCounter<'static>,
    ) -> Stoppable<bool> {
        let cutoff = self.backlog.threshold.min(incumbent.cost());
        if self.has_backlog() && (self.loading.is_some() || self.frontier.is_empty()) {
            let before = counter.units();
            let had_room = self.load(cutoff, counter);
            let spent = self.loading.unwrap_or(0) + counter.units() - before;
            self.loading = (had_room && spent < self.load_budget).then_some(spent);
            return self.pool.settings.stop.check().map(|()| false);
        }
        let Some(round) = self.frontier.next_round() else {
            self.raise_lower_bound(incumbent);
            return Ok(true);
        };
        let (depth, records) = (round.depth, round.records);
        // A round that is stopped keeps its records. The children that it wrote are only duplicates.
        self.pool.run(round, cutoff, incumbent, counter)?;
        self.frontier.discard(depth, records);
        self.shrunk_records = self.shrunk_records.saturating_sub(records);
        if self.frontier.is_level() && self.frontier.records(depth) == 0 {
            self.raise_lower_bound(incumbent);
            let next = self.frontier.records(depth + 1);
            let has_shrunk = next < std::mem::replace(&mut self.level_records, next);
            self.shrunk_records = if has_shrunk { next } else { 0 };
        }
        Ok(false)
    }

    /// Whether its levels shrink or have run out, so that most of its work is probably done.
    pub fn is_past_its_peak(&self) -> bool {
        !self.has_backlog() && (self.shrunk_records > 0 || self.frontier.is_empty())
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

    /// Looks for a better sequence among the `width` most promising prefixes of each length.
    pub fn dive(
        &mut self,
        width: usize,
        incumbent: &mut Incumbent<'_>,
        counter: &mut WorkCounter<'static>,
    ) -> Stoppable {
        let cutoff = incumbent.cost();
        self.begin(cutoff);
        let route = self.pool.route;
        let urgencies = |depth| route.map_or(Vec::new(), |route| route.urgencies(depth));
        while let Some(round) = self.frontier.next_beam(width, urgencies) {
            let (depth, records) = (round.depth, round.records);
            counter.add(15 * records as u64);
            self.pool.run(round, cutoff, incumbent, counter)?;
            self.frontier.discard(depth, records);
        }
        Ok(())
    }

    fn has_backlog(&self) -> bool {
        self.backlog.prefixes.iter().any(|bytes| !bytes.is_empty())
    }

    /// Moves some of the longest saved prefixes into the frontier. Returns whether any had room.
    fn load(&mut self, cutoff: Cost, counter: &mut WorkCounter<'static>) -> bool {
        let WorkerPool { rules, table, settings, .. } = self.pool;
        let problem = rules.problem;
        let longest = self
            .backlog
            .prefixes
            .iter_mut()
            .zip(1..problem.job_count())
            .rfind(|(bytes, _)| !bytes.is_empty());
        let Some((bytes, depth)) = longest else { return false };
        let (mut writer, room) = self.frontier.writer_for(depth, bytes.len() / depth);
        let count = (bytes.len() / depth)
            .min(room)
            .min(LOAD_STEP)
            .min(self.load_budget.saturating_add(1).try_into().unwrap_or(LOAD_STEP));
        let (layout, kept) = (writer.layout(), bytes.len() - count * depth);
        let mut table = table.map(|table| (table, table.envelope()));
        for order in bytes[kept..].chunks_exact(depth) {
            let (mut front, last) = (problem.start().clone(), order[depth - 1].into());
            let cost: Cost = order.iter().map(|&job| problem.append(&mut front, job.into())).sum();
            let scheduled = order.iter().map(|&job| JobId::from(job)).collect();
            let waiting = rules.all_jobs().without(scheduled);
            let rest = table.as_mut().map(|(table, lines)| {
                dispatch!(settings.simd, simd => table.bound(simd, waiting, (&front, last), lines))
            });
            let bound = cost + rest.unwrap_or(0);
            if bound < cutoff {
                let record = writer.push(SetHash::of(scheduled), bound);
                layout.write(record, bound, cost, front.iter().map(|&time| W::narrow(time)));
                layout.write_jobs(record, order);
            }
        }
        bytes.truncate(kept);
        if kept < bytes.capacity() / 2 {
            bytes.shrink_to_fit();
        }
        counter.add((count * (100 + depth * problem.machine_count())) as u64);
        count > 0
    }
}
