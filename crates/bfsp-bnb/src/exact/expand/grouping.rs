//! Brings the prefixes of each set together.

use bfsp_model::Cost;
use rustc_hash::FxHashMap;

use super::task::Task;
use crate::exact::frontier::{Batch, Layout, Word};
use crate::exact::job_set::JobSet;

/// The most memory that expanding a batch takes for each of its records, apart from their fronts.
pub(in crate::exact) const BYTES_PER_RECORD: usize = 160;

/// The most records that are ranked together.
pub(super) const LARGEST_GROUP: usize = 1 << 16;

/// The records of a batch whose bound is below the cutoff, set by set.
pub(super) struct Groups<'a, W> {
    records: Vec<&'a [W]>,
    /// Each set, and where its records end.
    ends: Vec<(JobSet, usize)>,
}

impl<'a, W: Word> Groups<'a, W> {
    #[inline(never)]
    pub fn new(
        batch: &Batch<'a, W>,
        layout: Layout,
        cutoff: Cost,
        index: &mut FxHashMap<JobSet, u32>,
    ) -> Self {
        let all = || batch.iter().flat_map(|run| run.chunks_exact(layout.words()));
        let open = || all().filter(|record| layout.bound(record) < cutoff);
        let mut ends: Vec<(JobSet, usize)> = Vec::new();
        let mut groups: Vec<u32> =
            Vec::with_capacity(batch.iter().map(|run| run.len()).sum::<usize>() / layout.words());
        index.clear();
        // `for_each` turns the flattened runs into plain nested loops, which `for` does not.
        open().for_each(|record| {
            let set = layout.scheduled(record);
            let group = *index.entry(set).or_insert_with(|| {
                ends.push((set, 0));
                ends.len() as u32 - 1
            });
            ends[group as usize].1 += 1;
            groups.push(group);
        });
        let mut start = 0;
        for (_, size) in &mut ends {
            start += std::mem::replace(size, start);
        }
        let mut records = vec![&[][..]; groups.len()];
        open().enumerate().for_each(|(index, record)| {
            let end = &mut ends[groups[index] as usize].1;
            records[*end] = record;
            *end += 1;
        });
        Self { records, ends }
    }

    pub fn records(&self) -> usize {
        self.records.len()
    }

    #[inline(always)]
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (JobSet, &mut [&'a [W]])> {
        let (mut rest, mut start) = (self.records.as_mut_slice(), 0);
        self.ends.iter().map(move |&(set, end)| {
            let size = end - std::mem::replace(&mut start, end);
            (set, rest.split_off_mut(..size).expect("the groups cover the records"))
        })
    }
}

/// Sorts records by the family of their last job.
#[inline(never)]
pub(super) fn sort_by_family<W: Word>(group: &mut [&[W]], task: &Task<'_>) {
    group.sort_by_cached_key(|record| task.last_family(record));
}

/// One set's records by bound, then by cost and front, which puts likely dominators first. Any order
/// would be correct. `ranks` is scratch space.
#[inline(always)]
pub(super) fn ranked<'a, W: Word>(
    group: &[&'a [W]],
    layout: Layout,
    waiting_weight: Cost,
    ranks: &mut Vec<u64>,
) -> impl Iterator<Item = &'a [W]> {
    assert!(group.len() <= LARGEST_GROUP);
    ranks.clear();
    for (record, index) in group.iter().zip(0..) {
        let front = layout.front(record);
        let total = front.iter().fold(0_i64, |total, time| total.wrapping_add(time.widen()));
        let score = layout.cost(record) as f32 * front.len() as f32
            + waiting_weight.max(1) as f32 * total as f32;
        // Floats of zero or more are ordered like their bits. The first 24 of each and the index
        // make one word, which sorts fastest.
        let first_bits = |float: f32| u64::from(float.to_bits() << 1 >> 8);
        ranks.push(first_bits(layout.bound(record) as f32) << 40 | first_bits(score) << 16 | index);
    }
    ranks.sort_unstable();
    ranks.iter().map(|&rank| group[rank as usize % LARGEST_GROUP])
}
