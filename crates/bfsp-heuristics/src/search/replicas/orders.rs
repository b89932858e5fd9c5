//! Sixteen orders of the same jobs, one in each lane, and the move that all of them make at once.

use std::ops::Range;

use bfsp_eval::internal::{Saturating, buffered_transition};
use fearless_simd::{i16x16, mask16x16, prelude::*};

use crate::search::lanes::LANES;

type Row<S> = [i16x16<S>];

/// Times are in steps, and sums saturate. Each table has a row for each position, and each row a
/// vector for each machine. `IS_PLAIN` says that every machine blocks.
pub(super) struct Orders<'a, S: Simd, const IS_PLAIN: bool> {
    simd: S,
    blocks: &'a [bool],
    /// The times of the job at each position, and behind them its number.
    jobs: Vec<i16x16<S>>,
    /// When each machine is free for the position.
    heads: Vec<i16x16<S>>,
    /// The longest path from that moment to the end.
    tails: Vec<i16x16<S>>,
    /// The positions whose jobs have changed since the heads and tails were timed.
    changed: Range<usize>,
    /// The heads or tails without the block, the heads behind it, and its rows of `jobs`.
    without: Vec<i16x16<S>>,
    behind: Vec<i16x16<S>>,
    block: Vec<i16x16<S>>,
    /// The rows that have been timed or moved.
    pub rows: usize,
}

impl<'a, S: Simd, const IS_PLAIN: bool> Orders<'a, S, IS_PLAIN> {
    /// Every lane holds the jobs in the order of `times`, between the `front` and the `tail`.
    #[inline(always)]
    pub fn new(simd: S, blocks: &'a [bool], [front, times, tail]: &[Vec<i16>; 3]) -> Self {
        let (machines, count) = (blocks.len(), times.len() / blocks.len());
        let splat = |&value: &i16| i16x16::splat(simd, value);
        let mut jobs = Vec::with_capacity(count * (machines + 1));
        for (times, number) in times.chunks(machines).zip(0..) {
            jobs.extend(times.iter().chain([&number]).map(splat));
        }
        let repeated = |row: &[i16]| Vec::from_iter(row.iter().map(splat)).repeat(count + 1);
        let (heads, tails, row) = (repeated(front), repeated(tail), vec![splat(&0); machines]);
        let (without, behind, block) = (row.clone(), row, Vec::new());
        Self {
            simd,
            blocks,
            jobs,
            heads,
            tails,
            changed: 0..count,
            without,
            behind,
            block,
            rows: 0,
        }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.jobs.len() / (self.blocks.len() + 1)
    }

    /// The numbers of one lane's jobs, in its order.
    #[inline(always)]
    pub fn order(&self, lane: usize) -> impl Iterator<Item = usize> {
        let rows = self.jobs.chunks(self.blocks.len() + 1);
        rows.map(move |row| row[self.blocks.len()][lane] as usize)
    }

    /// Brings the heads and tails up to date, and returns each lane's makespan.
    #[inline(always)]
    pub fn time(&mut self) -> i16x16<S> {
        let (blocks, machines, count) = (self.blocks, self.blocks.len(), self.len());
        let Range { start, end } = std::mem::replace(&mut self.changed, count..0);
        for position in start..count {
            let (before, after) = self.heads[position * machines..].split_at_mut(machines);
            let (job, after) = (&self.jobs[position * (machines + 1)..], &mut after[..machines]);
            Self::append(blocks, before, job, |machine, leaves| after[machine] = leaves);
        }
        for position in (0..end).rev() {
            let (own, next) = self.tails[position * machines..].split_at_mut(machines);
            let job = &self.jobs[position * (machines + 1)..];
            Self::prepend(blocks, next, job, |machine, tail| own[machine] = tail);
        }
        self.rows += count - start + end;
        let paths = self.heads[..machines].iter().zip(&self.tails);
        paths.fold(
            self.splat(0),
            #[inline(always)]
            |longest, (head, &tail)| longest.max(head.saturating_add(tail)),
        )
    }

    /// Takes out the jobs at `block`, and puts them back where `makespan - noise` is least. The
    /// noise has a value for each position and lane.
    ///
    /// As in Taillard's acceleration, each place is judged by joining a head and a tail.
    #[inline(always)]
    pub fn reinsert(&mut self, block: Range<usize>, noise: &[i16]) {
        let makespans = self.time();
        let (simd, blocks, machines, count) =
            (self.simd, self.blocks, self.blocks.len(), self.len());
        let (jobs, width) = (&self.jobs[..], machines + 1);
        let moved = &jobs[block.start * width..block.end * width];
        let noise = |place: usize| i16x16::from_slice(simd, &noise[place * LANES..][..LANES]);
        let (mut least, mut places) =
            (makespans.saturating_sub(noise(block.start)), self.splat(block.start));
        let mut consider = std::convert::identity(
            #[inline(always)]
            |place: usize, makespan: i16x16<S>| {
                let score = makespan.saturating_sub(noise(place));
                places = score.simd_lt(least).select(i16x16::splat(simd, place as i16), places);
                least = least.min(score);
            },
        );
        let (without, behind) = (&mut self.without[..machines], &mut self.behind[..machines]);
        without.copy_from_slice(&self.heads[block.start * machines..][..machines]);
        for passed in block.end..count {
            Self::append_in_place(blocks, without, &jobs[passed * width..]);
            let tails = &self.tails[(passed + 1) * machines..];
            consider(passed + 1 - block.len(), Self::join(blocks, without, moved, tails, behind));
        }
        without.copy_from_slice(&self.tails[block.end * machines..][..machines]);
        for passed in (0..block.start).rev() {
            Self::prepend_in_place(blocks, without, &jobs[passed * width..]);
            consider(
                passed,
                Self::join(blocks, &self.heads[passed * machines..], moved, without, behind),
            );
        }
        self.rows += count * (block.len() + 2);
        if places.simd_eq(block.start as i16).any_false() {
            self.shift(block, places);
        }
    }

    /// Moves the block so that it begins at each lane's place.
    #[inline(always)]
    fn shift(&mut self, block: Range<usize>, places: i16x16<S>) {
        let (width, length) = (self.blocks.len() + 1, block.len());
        let (mut first, mut last) = (block.start, block.start);
        for place in places.to_array() {
            (first, last) = (first.min(place as usize), last.max(place as usize));
        }
        self.block.clear();
        self.block.extend_from_slice(&self.jobs[block.start * width..block.end * width]);
        for position in block.start..last {
            let (row, later) = self.jobs[position * width..].split_at_mut(length * width);
            blend(places.simd_gt(position as i16), &later[..width], row);
        }
        for position in (first..block.start).rev() {
            let (row, later) = self.jobs[position * width..].split_at_mut(length * width);
            blend(places.simd_le(position as i16), &row[..width], later);
        }
        let mut lanes = !places.simd_eq(block.start as i16).to_bitmask() as u16;
        while lanes != 0 {
            let place = places[lanes.trailing_zeros() as usize];
            let arrives = places.simd_eq(place);
            blend(arrives, &self.block, &mut self.jobs[place as usize * width..]);
            lanes &= !arrives.to_bitmask() as u16;
            self.rows += length;
        }
        self.rows += last - first;
        self.changed = first..last + length;
    }

    /// Replaces the order in the lane `to` by that in the lane `from`.
    #[inline(always)]
    pub fn copy_lane(&mut self, from: usize, to: usize) {
        self.jobs.iter_mut().for_each(|values| values[to] = values[from]);
        self.changed = 0..self.len();
        self.rows += 2 * self.len();
    }

    /// The makespans with the `moved` jobs between the `heads` and the `tails`.
    #[inline(always)]
    fn join(
        blocks: &[bool],
        heads: &Row<S>,
        moved: &Row<S>,
        tails: &Row<S>,
        behind: &mut Row<S>,
    ) -> i16x16<S> {
        let (machines, mut longest) = (blocks.len(), i16x16::splat(heads[0].simd, 0));
        let (others, last) = moved.split_at(moved.len() - machines - 1);
        let (mut heads, tails, behind) = (heads, &tails[..machines], &mut behind[..machines]);
        if !others.is_empty() {
            Self::append(blocks, heads, others, |machine, leaves| behind[machine] = leaves);
            for job in others.chunks_exact(machines + 1).skip(1) {
                Self::append_in_place(blocks, behind, job);
            }
            heads = behind;
        }
        Self::append(
            blocks,
            heads,
            last,
            #[inline(always)]
            |machine, leaves| longest = longest.max(leaves.saturating_add(tails[machine])),
        );
        longest
    }

    #[inline(always)]
    fn append(blocks: &[bool], heads: &Row<S>, job: &Row<S>, after: impl FnMut(usize, i16x16<S>)) {
        let heads = &heads[..blocks.len()];
        Self::forwards(blocks, |k| heads[k], job, after);
    }

    #[inline(always)]
    fn append_in_place(blocks: &[bool], heads: &mut Row<S>, job: &Row<S>) {
        let heads = std::cell::Cell::from_mut(&mut heads[..blocks.len()]).as_slice_of_cells();
        Self::forwards(blocks, |k| heads[k].get(), job, |k, leaves| heads[k].set(leaves));
    }

    #[inline(always)]
    fn prepend(blocks: &[bool], tails: &Row<S>, job: &Row<S>, after: impl FnMut(usize, i16x16<S>)) {
        let tails = &tails[..blocks.len()];
        Self::backwards(blocks, |k| tails[k], job, after);
    }

    #[inline(always)]
    fn prepend_in_place(blocks: &[bool], tails: &mut Row<S>, job: &Row<S>) {
        let tails = std::cell::Cell::from_mut(&mut tails[..blocks.len()]).as_slice_of_cells();
        Self::backwards(blocks, |k| tails[k].get(), job, |k, tail| tails[k].set(tail));
    }

    #[inline(always)]
    fn forwards(
        blocks: &[bool],
        before: impl Fn(usize) -> i16x16<S>,
        job: &Row<S>,
        mut after: impl FnMut(usize, i16x16<S>),
    ) {
        let job = &job[..blocks.len()];
        buffered_transition(
            blocks.len(),
            Saturating(before(0)),
            #[inline(always)]
            |k| Saturating(job[k]),
            #[inline(always)]
            |k| Saturating(before(k)),
            #[inline(always)]
            |k| IS_PLAIN || blocks[k],
            #[inline(always)]
            |k, leaves| after(k, leaves.0),
        );
    }

    #[inline(always)]
    fn backwards(
        blocks: &[bool],
        before: impl Fn(usize) -> i16x16<S>,
        job: &Row<S>,
        mut after: impl FnMut(usize, i16x16<S>),
    ) {
        let (job, last) = (&job[..blocks.len()], blocks.len() - 1);
        buffered_transition(
            blocks.len(),
            Saturating(before(last)),
            #[inline(always)]
            |k| Saturating(job[last - k]),
            #[inline(always)]
            |k| Saturating(before(last - k)),
            #[inline(always)]
            |k| IS_PLAIN || k == last || blocks[last - k - 1],
            #[inline(always)]
            |k, tail| after(last - k, tail.0),
        );
    }

    #[inline(always)]
    fn splat(&self, value: usize) -> i16x16<S> {
        i16x16::splat(self.simd, value as i16)
    }
}

#[inline(always)]
fn blend<S: Simd>(lanes: mask16x16<S>, from: &Row<S>, to: &mut Row<S>) {
    for (to, &from) in to.iter_mut().zip(from) {
        *to = lanes.select(from, *to);
    }
}
