//! Fills the table, from the empty set up.
//!
//! Sets that differ only in their first few keys form a block that fits the cache. A block depends
//! on blocks with one job fewer, so all blocks with equally many jobs are filled side by side.

use bfsp_eval::internal::dispatch;
use bfsp_heuristics::StopReason;
use bfsp_model::JobId;
use fearless_simd::{i16x8, prelude::*, u8x16};
use fearless_simd_macros::simd;
use rayon::prelude::*;

use super::Row;
use super::grid::Grid;
use super::moves::{Choice, FLOOR, Moves};
use crate::exact::Settings;

/// The most rows in a block.
const BLOCK_ROWS: usize = if cfg!(test) { 32 } else { 8192 };

struct Builder<'a> {
    moves: &'a Moves,
    grid: &'a Grid,
    machines: usize,
    /// The keys that vary within a block.
    inner: &'a [JobId],
    /// The keys that tell blocks apart.
    outer: &'a [JobId],
    pooled: &'a [JobId],
    /// What each subset of the inner keys adds to the class.
    inner_classes: Vec<usize>,
}

pub(super) fn fill(
    rows: &mut [Row],
    moves: &Moves,
    grid: &Grid,
    keys: &[JobId],
    pooled: &[JobId],
    settings: &Settings<'_>,
) -> Result<(), StopReason> {
    let machines = moves.empty_set().len();
    let (inner, outer) =
        keys.split_at(keys.len().min((BLOCK_ROWS / machines).max(1).ilog2() as usize));
    let inner_classes = (0..1 << inner.len()).map(|subset| class_of(grid, inner, subset)).collect();
    let builder = Builder { moves, grid, machines, inner, outer, pooled, inner_classes };

    let mut by_size: Vec<Vec<_>> = (0..=outer.len() + pooled.len()).map(|_| Vec::new()).collect();
    let mut done: Vec<&[Row]> = Vec::new();
    for (index, block) in rows.chunks_exact_mut(machines << inner.len()).enumerate() {
        let (count, subset) = builder.split(index);
        by_size[count + subset.count_ones() as usize].push((index, block));
        done.push(&[]);
    }
    let blends = moves.blends();
    for mut blocks in by_size {
        let fill_one = |(index, block): &mut (usize, &mut [Row])| {
            settings.stop.check()?;
            if blends {
                dispatch!(settings.simd, simd => fill_block::<_, true>(simd, &builder, *index, block, &done));
            } else {
                dispatch!(settings.simd, simd => fill_block::<_, false>(simd, &builder, *index, block, &done));
            }
            Ok(())
        };
        if settings.threads > 1 && blocks.len() > 1 {
            blocks.par_iter_mut().try_for_each(fill_one)?;
        } else {
            blocks.iter_mut().try_for_each(fill_one)?;
        }
        for (index, block) in blocks {
            done[index] = block;
        }
    }
    Ok(())
}

fn class_of(grid: &Grid, keys: &[JobId], subset: usize) -> usize {
    let members = keys.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
    members.map(|(_, &job)| grid.class_of(job)).sum()
}

impl Builder<'_> {
    /// A block's count of pooled jobs and its subset of the outer keys.
    fn split(&self, index: usize) -> (usize, usize) {
        (index >> self.outer.len(), index & ((1 << self.outer.len()) - 1))
    }
}

#[simd]
fn fill_block<S: Simd, const BLENDS: bool>(
    simd: S,
    builder: &Builder<'_>,
    index: usize,
    block: &mut [Row],
    done: &[&[Row]],
) {
    let Builder { moves, grid, machines, inner, outer, pooled, ref inner_classes } = *builder;
    let (count, subset) = builder.split(index);
    let class =
        class_of(grid, outer, subset) + pooled.first().map_or(0, |&job| count * grid.class_of(job));
    block.fill([i16::MAX; _]);
    if index == 0 {
        block[..machines].copy_from_slice(moves.empty_set());
    }
    let outer_moves = outer.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
    let outer_moves = outer_moves.map(|(bit, &job)| (job, 1 << bit));
    let pooled_moves = pooled.iter().filter(|_| count > 0).map(|&job| (job, 1 << outer.len()));
    for (job, step) in outer_moves.chain(pooled_moves) {
        play::<S, BLENDS>(simd, builder, job, class, inner_classes, done[index - step], block);
    }
    // When the subsets below `next` are final, the key of its lowest bit is played from as many
    // subsets from `next` on as that bit is worth. Each move is made once, in long runs.
    for next in 1..inner_classes.len() {
        let bit = next.trailing_zeros() as usize;
        let (below, rest) = block.split_at_mut(next * machines);
        let smaller = &below[(next - (1 << bit)) * machines..];
        let classes = &inner_classes[next..][..1 << bit];
        play::<S, BLENDS>(simd, builder, inner[bit], class, classes, smaller, rest);
    }
    let lowest = block.as_flattened().iter().fold(i16::MAX, |lowest, &cell| lowest.min(cell));
    assert!(lowest > FLOOR, "an intercept fell out of its range");
}

/// Lowers the intercepts of each of a run of sets to what the scheduler gets by playing `job`.
#[inline(always)]
fn play<S: Simd, const BLENDS: bool>(
    simd: S,
    builder: &Builder<'_>,
    job: JobId,
    base_class: usize,
    classes: &[usize],
    mut smaller: &[Row],
    mut sets: &mut [Row],
) {
    let machines = builder.machines;
    let load = |row: &Row| i16x8::load_array_ref(simd, row);
    for class in classes {
        let (after, set);
        (after, smaller) = smaller.split_at(machines);
        (set, sets) = sets.split_at_mut(machines);
        let ([least, most], passages) = builder.moves.get(base_class + class, job);
        // `onward` is the best line for a path on which the job has left `machine`: it may stop
        // there, or go on through the next machines.
        let mut onward = load(&after[machines - 1]);
        for machine in (0..machines).rev() {
            let passage = &passages[machine];
            onward = onward.saturating_add(load(&passage.through));
            // The job cannot leave a machine before the next one is free.
            if machine > 0 {
                onward = onward.max(load(&after[machine - 1]));
            }
            let least =
                choose::<S, BLENDS>(simd, onward, least).saturating_add(load(&passage.start[0]));
            let most =
                choose::<S, BLENDS>(simd, onward, most).saturating_add(load(&passage.start[1]));
            least.max(most).min(load(&set[machine])).store_array(&mut set[machine]);
        }
    }
}

#[inline(always)]
fn choose<S: Simd, const BLENDS: bool>(simd: S, lines: i16x8<S>, choice: &Choice) -> i16x8<S> {
    let near = lines.swizzle_dyn_within_blocks(u8x16::load_array_ref(simd, &choice.near));
    if !BLENDS {
        return near;
    }
    let far = lines.swizzle_dyn_within_blocks(u8x16::load_array_ref(simd, &choice.far));
    let blend = i16x8::load_array_ref(simd, &choice.blend);
    near + share(simd, near, -blend) + share(simd, far, blend)
}

/// `value * parts / 2^16`, rounded down. This compiles to one instruction.
#[inline(always)]
fn share<S: Simd>(simd: S, value: i16x8<S>, parts: i16x8<S>) -> i16x8<S> {
    i16x8::from_fn(simd, |lane| ((i32::from(value[lane]) * i32::from(parts[lane])) >> 16) as i16)
}
