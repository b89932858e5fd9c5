//! The open prefixes, in a fixed amount of memory.
//!
//! While there is room, a whole level is expanded before the next, so that dominance sees every
//! prefix of a set. When the next level has used its share of the memory, it is finished first, as a
//! slice. With very little memory this is a depth-first search.

mod level;
mod record;

use bfsp_eval::internal::Problem;
use bfsp_model::Cost;

use self::level::{Arena, Level};
pub(super) use self::level::{Batch, LevelWriter, SetHash};
pub(super) use self::record::{Layout, Word};

const LARGEST_PAGE_BYTES: usize = 16 << 10;

/// Pages shrink with the memory, so that there are this many.
const WANTED_PAGES: usize = 4096;

/// About so many records in a shard keep its expansion within the cache.
const SHARD_RECORDS: usize = if cfg!(test) { 8 } else { 4096 };

const MAX_SHARDS: usize = 8192;

/// A worker's records in one round: enough to pay for waking it.
const ROUND_RECORDS: usize = 16 * SHARD_RECORDS;

/// Fewer records than this are not worth a second thread.
const PARALLEL_RECORDS: usize = SHARD_RECORDS / 8;

pub(super) struct Frontier<'m, W> {
    arena: Arena<'m, W>,
    /// By depth. Whole sequences are never stored, so the last level stays empty.
    levels: Vec<Level<'m, W>>,
    threads: usize,
    /// Kept free for each level still to come: the pages for the children of one record.
    level_reserve: usize,
    /// The most records that one worker groups at once.
    largest_batch: usize,
}

/// One step of the search: records to expand, and where their children go.
pub(super) struct Round<'a, 'm, W> {
    pub depth: usize,
    pub layout: Layout,
    pub records: usize,
    /// For each worker, its batches and its writer.
    pub assignments: Vec<(Vec<Batch<'a, W>>, LevelWriter<'a, 'm, W>)>,
}

impl<'m, W: Word> Frontier<'m, W> {
    /// The memory below which not even a depth-first search fits.
    pub fn least_bytes(problem: &Problem) -> u64 {
        let (jobs, words) = (problem.job_count(), widest::<W>(problem));
        (2 * (jobs + 1) * (jobs + 2) * words * size_of::<W>()) as u64
    }

    pub fn new(
        problem: &Problem,
        memory: &'m mut [W],
        threads: usize,
        largest_batch: usize,
    ) -> Self {
        let (jobs, machines, widest) =
            (problem.job_count(), problem.machine_count(), widest::<W>(problem));
        let wanted = (memory.len() / WANTED_PAGES).min(LARGEST_PAGE_BYTES / size_of::<W>());
        let mut records_per_page = (wanted / widest).max(1);
        let reserve = |records_per_page| jobs.div_ceil(records_per_page) + 1;
        while records_per_page > 1
            && 2 * (jobs + 1) * reserve(records_per_page) * records_per_page * widest > memory.len()
        {
            records_per_page /= 2;
        }
        Self {
            arena: Arena::new(memory, records_per_page * widest),
            levels: (0..=jobs)
                .map(|depth| Level::new(Layout::new::<W>(jobs, machines, depth)))
                .collect(),
            threads,
            level_reserve: reserve(records_per_page),
            largest_batch,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.levels.iter().all(Level::is_empty)
    }

    pub fn records(&self, depth: usize) -> usize {
        self.levels[depth].records()
    }

    /// Whether only one level has records.
    pub fn is_level(&self) -> bool {
        self.levels.iter().filter(|level| !level.is_empty()).count() == 1
    }

    /// The least bound of any open prefix.
    pub fn least_bound(&self) -> Option<Cost> {
        self.levels.iter().filter_map(Level::least_bound).min()
    }

    pub fn clear(&mut self) {
        for depth in 0..self.levels.len() {
            self.discard(depth, usize::MAX);
        }
    }

    /// Removes the records of a finished round.
    pub fn discard(&mut self, depth: usize, records: usize) {
        self.levels[depth].discard(records, &self.arena);
    }

    /// The order of the jobs in each open prefix of this length whose bound is below `cutoff`.
    pub fn orders(&self, depth: usize, cutoff: Cost) -> impl Iterator<Item = &[u8]> {
        let layout = self.levels[depth].layout;
        let open =
            self.levels[depth].all_records().filter(move |record| layout.bound(record) < cutoff);
        open.map(move |record| layout.order(record))
    }

    /// A way to add prefixes from outside, of which `expected` are to come, and how many fit now.
    /// Into an empty frontier at least one does.
    pub fn writer_for(&mut self, depth: usize, expected: usize) -> (LevelWriter<'_, 'm, W>, usize) {
        let used: usize = self.levels.iter().map(Level::pages).sum();
        let spare = self.spare_pages(0);
        let pages = spare.saturating_sub((spare + used) / 4);
        if self.levels[depth].is_empty() {
            self.levels[depth].open(1, shards(expected, pages));
        }
        let room = self.records_in(pages, depth);
        (self.levels[depth].level_writers(&self.arena).swap_remove(0), room)
    }

    /// The next records to expand, unless none are left.
    pub fn next_round(&mut self) -> Option<Round<'_, 'm, W>> {
        let deepest = self.levels.iter().rposition(|level| !level.is_empty())?;
        let depth = if self.can_grow(deepest) { deepest - 1 } else { deepest };
        let most = self.prepare(depth);
        let largest = self.largest_batch.min(most);
        let (level, writers) = self.level_and_writers(depth);
        let turn = level.records().min(most).div_ceil(writers.len()).min(ROUND_RECORDS);
        let mut batches = level.batches(largest).peekable();
        let (mut records, mut is_cut) = (0, false);
        let mut assignments = Vec::new();
        for writer in writers {
            let (mut assigned, mut size) = (Vec::new(), 0);
            // Only the last batch may be a part of its shard, so that `discard` finds the same records.
            while size < turn
                && !is_cut
                && let Some((batch, count)) = batches.next_if(|(_, count)| records + count <= most)
            {
                assigned.push(batch);
                (size, records, is_cut) = (size + count, records + count, count == largest);
            }
            if size > 0 {
                assignments.push((assigned, writer));
            }
        }
        Some(Round { depth, layout: level.layout, records, assignments })
    }

    /// A round of only the `width` best records of a frontier with one level. It stands for them all.
    /// They are ranked by their bound plus the `urgencies` of their waiting jobs, which depend on the depth.
    pub fn next_beam(
        &mut self,
        width: usize,
        urgencies: impl Fn(usize) -> Vec<f32>,
    ) -> Option<Round<'_, 'm, W>> {
        let depth = self.levels.iter().position(|level| !level.is_empty())?;
        let most = self.prepare(depth).min(width).min(self.largest_batch);
        let (level, mut writers) = self.level_and_writers(depth);
        let layout = level.layout;
        // For each byte of a set and each of its values, the urgency of those jobs.
        let sums = |jobs: &[f32]| {
            let mut sums = [0.0; 256];
            for byte in 1..1_usize << jobs.len() {
                sums[byte] = sums[byte & (byte - 1)] + jobs[byte.trailing_zeros() as usize];
            }
            sums
        };
        let tables = Vec::from_iter(urgencies(depth).chunks(8).map(sums));
        let rank = |record: &[W]| {
            let bytes = tables.iter().zip(layout.scheduled(record).to_bytes());
            let relief: f32 = bytes.map(|(sums, byte)| sums[usize::from(byte)]).sum();
            (
                // In sixteenths, since urgencies may be far below one unit of cost.
                (16.0 * (layout.bound(record) as f64 - f64::from(relief))) as Cost,
                layout.front(record).iter().map(|time| time.to_f32()).sum::<f32>() as i64,
            )
        };
        let mut best: Vec<(_, &[W])> = Vec::new();
        let keep_best = |best: &mut Vec<_>| {
            if best.len() > most {
                best.select_nth_unstable_by_key(most, |(rank, _): &((Cost, i64), &[W])| *rank);
                best.truncate(most);
            }
        };
        for record in level.all_records() {
            best.push((rank(record), record));
            if best.len() > 2 * most {
                keep_best(&mut best);
            }
        }
        keep_best(&mut best);
        let batch = best.into_iter().map(|(_, record)| record).collect();
        let assignments = vec![(vec![batch], writers.swap_remove(0))];
        Some(Round { depth, layout, records: level.records(), assignments })
    }

    /// Whether the deepest level should take more records from the level before it.
    fn can_grow(&self, deepest: usize) -> bool {
        let level = &self.levels[deepest];
        if level.is_sealed || deepest == 0 || self.levels[deepest - 1].is_empty() {
            return false;
        }
        // Slices within slices get less, so that many of them can nest.
        let is_nested = self.levels[..deepest - 1].iter().any(|level| !level.is_empty());
        let rest = if is_nested { 3 } else { 1 };
        level.pages() * rest < self.spare_pages(deepest) && self.affordable(deepest - 1) > 0
    }

    /// Seals a level, readies the next, and returns how many records a round may expand.
    fn prepare(&mut self, depth: usize) -> usize {
        self.levels[depth].is_sealed = true;
        if self.levels[depth + 1].is_empty() {
            let (records, pages) = (self.levels[depth].records(), self.round_pages(depth + 1));
            let is_parallel =
                records >= PARALLEL_RECORDS && pages >= 8 * self.threads + self.level_reserve;
            let writers = if is_parallel { self.threads } else { 1 };
            let expected =
                (2 * records).max(if writers > 1 { 8 * writers * SHARD_RECORDS } else { 0 });
            let shards = shards(expected, (pages - self.level_reserve) / writers);
            self.levels[depth + 1].open(writers, shards);
        }
        let most = self.affordable(depth);
        assert!(most > 0, "the reserve holds the children of one record");
        most
    }

    fn level_and_writers(&mut self, depth: usize) -> (&Level<'m, W>, Vec<LevelWriter<'_, 'm, W>>) {
        let (above, below) = self.levels.split_at_mut(depth + 1);
        (&above[depth], below[0].level_writers(&self.arena))
    }

    /// How many records a round can expand even if no child is pruned.
    fn affordable(&self, depth: usize) -> usize {
        let children = self.levels.len() - 1 - depth;
        self.records_in(self.round_pages(depth + 1), depth + 1) / children
    }

    /// How many more records of a level surely fit into so many pages.
    fn records_in(&self, pages: usize, depth: usize) -> usize {
        let level = &self.levels[depth];
        let partly_filled = level.writers() * level.shards();
        pages.saturating_sub(partly_filled) * (self.arena.page_words() / level.layout.words())
    }

    /// The pages that one round may add to a level.
    fn round_pages(&self, depth: usize) -> usize {
        let spare = self.spare_pages(depth);
        (spare / 2).max(spare.min(self.level_reserve))
    }

    /// The free pages, less the reserve of the levels past `depth`.
    fn spare_pages(&self, depth: usize) -> usize {
        self.arena.free_pages().saturating_sub((self.levels.len() - 1 - depth) * self.level_reserve)
    }
}

fn widest<W: Word>(problem: &Problem) -> usize {
    Layout::new::<W>(problem.job_count(), problem.machine_count(), problem.job_count()).words()
}

/// The shards for so many records, such that their partly filled pages are a small part of `pages`.
fn shards(records: usize, pages: usize) -> usize {
    1 << (2 * records / SHARD_RECORDS).min(pages / 4).clamp(1, MAX_SHARDS).ilog2()
}
