//! A nearest-neighbour search, by brute force in vectors: finds the profile that can lie latest
//! without passing a given front on any station, and so loses least time by standing in for it.
//!
//! Any profile with a permitted memory gives a valid bound, so this search may clip its numbers.

use fearless_simd::{i16x32, prelude::*};

use super::grid::{BLOCK, Cell};
use crate::exact::job_set::JobSet;

/// Times are clipped to this distance from their mean, so that a score fits 16 bits.
const LIMIT: Cell = 2000;

/// A score counts this many parts of a cell, and one more for each job that the profile remembers.
pub(super) const PARTS: i16 = 8;

/// How late a profile's mean can lie without passing a front, in parts of a cell from the front's.
pub(super) type Score = i16;

/// Profiles in blocks of one vector a row: a row for each station, one for what is added to the score,
/// and one for each of the memory's [`words`].
#[derive(Clone, Default)]
pub(super) struct ProfileIndex {
    rows: Vec<[i16; BLOCK]>,
    ids: Vec<u32>,
}

/// A profile's time as the index wants it.
#[inline(always)]
pub(super) fn clip(time: Cell) -> i16 {
    time.clamp(-LIMIT, LIMIT) as i16
}

/// A set as the index wants it: sixteen jobs to a word.
#[inline(always)]
pub(super) fn words(jobs: JobSet) -> [i16; JobSet::CAPACITY / 16] {
    bytemuck::cast(jobs.to_bytes())
}

/// The words that a set of so many jobs needs.
#[inline(always)]
pub(super) fn word_count(jobs: usize) -> usize {
    jobs.div_ceil(16)
}

impl ProfileIndex {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Adds a profile, whose mean is from 0 to below 1, in a shop of so many jobs.
    pub fn push(&mut self, id: u32, profile: &[Cell], memory: JobSet, jobs: usize) {
        let (lane, width) = (self.len() % BLOCK, profile.len());
        let fraction = profile.iter().sum::<Cell>() * Cell::from(PARTS) / width as Cell;
        let bonus = fraction + memory.count() as Cell;
        let column = profile.iter().copied().chain([bonus]).map(clip);
        let column = column.chain(words(memory).into_iter().take(word_count(jobs)));
        if lane == 0 {
            // The unused lanes repeat the block's first profile, which wins every tie with them.
            self.rows.extend(column.map(|value| [value; BLOCK]));
        } else {
            let first = self.rows.len() - width - 1 - word_count(jobs);
            self.rows[first..].iter_mut().zip(column).for_each(|(row, value)| row[lane] = value);
        }
        self.ids.push(id);
    }

    /// The best profile for a front that has been made a profile and clipped, among those that remember
    /// no `barred` job; unless there is none from the place `first` on. Some earlier ones may take part.
    #[inline(always)]
    pub fn best<S: Simd>(
        &self,
        simd: S,
        (front, barred): (&[i16], &[i16]),
        first: usize,
    ) -> Option<(Score, u32)> {
        if first >= self.len() {
            return None;
        }
        let splat = |value| i16x32::splat(simd, value);
        let (mut best, mut best_block) = (splat(i16::MIN), splat(0));
        let blocks = self
            .rows
            .chunks_exact(front.len() + 1 + barred.len())
            .zip(0..i16::MAX)
            .skip(first / BLOCK);
        for (rows, block) in blocks {
            let mut shift = splat(2 * LIMIT as i16);
            for (row, &time) in rows.iter().zip(front) {
                shift = shift.min(splat(time) - i16x32::from_slice(simd, row));
            }
            let score = shift * PARTS + i16x32::from_slice(simd, &rows[front.len()]);
            let mut clash = splat(0);
            for (row, &word) in rows[front.len() + 1..].iter().zip(barred) {
                clash |= splat(word) & i16x32::from_slice(simd, row);
            }
            let score = clash.simd_eq(splat(0)).select(score, splat(i16::MIN));
            best_block = score.simd_gt(best).select(splat(block), best_block);
            best = best.max(score);
        }
        let score = Some(best.reduce_max()).filter(|&score| score > i16::MIN)?;
        let lane = best.simd_eq(splat(score)).to_bitmask().trailing_zeros() as usize;
        Some((score, *self.ids.get(best_block[lane] as usize * BLOCK + lane)?))
    }
}
