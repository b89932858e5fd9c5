//! Estimates sixteen moves at once.
//!
//! The lanes hold the same [`Exchange`] at consecutive positions, so every operand is one load from
//! the [`QuantizedTimeline`]. A few jobs behind a change, the timing stops: as in Taillard's
//! (1990) acceleration, the longest path to the end tells how much later the rest will be, and the weight
//! of the late jobs what that costs.
//!
//! Changeovers are stored by position too, and looked up only where a move gives a job a new
//! predecessor. Closures and the size of long buffers are left out, so an estimate errs low there.

use std::cell::Cell;
use std::ops::Range;

use bfsp_eval::internal::{Saturating, append_buffered};
use fearless_simd::{f32x16, i16x16, i32x16, prelude::*};

use super::exchange::Exchange;
use super::quantized::{CAPACITY, QuantizedTimeline};
use crate::search::changeovers::RoundedChangeovers;
use crate::search::lanes::{LANES, widen};

/// `IS_PLAIN` says that every machine blocks, and that there are no changeovers.
pub(super) struct Screen<'a, S: Simd, const IS_PLAIN: bool> {
    simd: S,
    quantized: &'a QuantizedTimeline,
    changeovers: &'a RoundedChangeovers,
    /// The old position behind that of the last job timed.
    next: usize,
    /// Each lane's front, less `origin`.
    front: &'a mut [Saturating<i16x16<S>>],
    origin: f32x16<S>,
    change: f32x16<S>,
    /// The jobs that are timed behind a change.
    look_ahead: usize,
    /// The widest gap that is timed job by job.
    widest_gap: usize,
    /// The jobs timed so far, and two for each lookup of changeovers, which takes as long.
    pub rows: usize,
}

impl<'a, S: Simd, const IS_PLAIN: bool> Screen<'a, S, IS_PLAIN> {
    #[inline(always)]
    pub fn new(
        simd: S,
        quantized: &'a QuantizedTimeline,
        changeovers: &'a RoundedChangeovers,
        front: &'a mut [Saturating<i16x16<S>>],
        look_ahead: usize,
        widest_gap: usize,
    ) -> Self {
        let (origin, change) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
        Self {
            simd,
            quantized,
            changeovers,
            next: 0,
            front,
            origin,
            change,
            look_ahead,
            widest_gap,
            rows: 0,
        }
    }

    /// How much each lane's move is expected to change the cost, in steps.
    #[inline(always)]
    pub fn estimate(&mut self, exchange: Exchange) -> f32x16<S> {
        let ([right, gap, left], end) = (exchange.pieces(), exchange.span().end);
        let slopes = &self.quantized.slopes;
        self.begin(exchange.start, f32x16::splat(self.simd, 0.0));
        self.append(right);
        if gap.len() <= self.widest_gap {
            self.append(gap);
        } else {
            let settled = gap.start + self.look_ahead;
            self.append(gap.start..settled);
            let delay = self.delay(settled);
            self.change += delay * (self.floats(slopes, settled) - self.floats(slopes, gap.end));
            self.begin(gap.end, delay);
        }
        self.append(left);
        let settled = end + self.look_ahead;
        self.append(end..settled);
        self.change + self.delay(settled) * self.floats(slopes, settled)
    }

    /// Takes the old front before `position`, `delay` later.
    #[inline(always)]
    fn begin(&mut self, position: usize, delay: f32x16<S>) {
        self.origin = self.floats(&self.quantized.completions, position) + delay;
        self.next = position;
        for (free, machine) in self.front.iter_mut().zip(&self.quantized.machines) {
            free.0 = integers(self.simd, &machine.profiles, position);
        }
    }

    /// Appends the jobs that stand at `positions` in the old order.
    #[inline(always)]
    fn append(&mut self, positions: Range<usize>) {
        let (simd, quantized) = (self.simd, self.quantized);
        let machines = &quantized.machines[..self.front.len()];
        if !positions.is_empty() {
            self.change_over(positions.start);
            (self.next, self.rows) = (positions.end, self.rows + positions.len());
        }
        for position in positions {
            let release = Saturating(self.release(position));
            let is_held = !IS_PLAIN && !quantized.waits.is_empty();
            if is_held {
                self.hold_back(position, release);
            }
            let passage = append_buffered(
                self.front,
                release,
                #[inline(always)]
                |machine| Saturating(integers(simd, &machines[machine].times, position)),
                #[inline(always)]
                |machine, left| match IS_PLAIN || is_held {
                    true => left,
                    false => Saturating(left.0.saturating_add(integers(
                        simd,
                        &machines[machine].changeovers,
                        position,
                    ))),
                },
                #[inline(always)]
                |machine| IS_PLAIN || machines[machine].blocks,
            );
            let old = self.floats(&quantized.completions, position + 1);
            let new = self.origin + widen(passage.completion.0);
            self.change += quantized.job_costs.load(simd, position).change(old, new);
        }
    }

    /// Sets the front to when each machine is free for the job at `position`, by its changeovers and the waits.
    #[inline(always)]
    fn hold_back(&mut self, position: usize, release: Saturating<i16x16<S>>) {
        let (simd, QuantizedTimeline { machines, waits, .. }) = (self.simd, self.quantized);
        for (free, machine) in self.front.iter_mut().zip(machines) {
            free.0 = free.0.saturating_add(integers(simd, &machine.changeovers, position));
        }
        let longest = integers(simd, &self.quantized.longest_waits, position);
        let free = Cell::from_mut(&mut *self.front).as_slice_of_cells();
        waits.hold_back(
            #[inline(always)]
            |steps| Saturating(longest.min(i16x16::splat(simd, steps))),
            (
                release,
                #[inline(always)]
                |it: usize| Saturating(integers(simd, &machines[it].times, position)),
            ),
            #[inline(always)]
            |station| free[station].get(),
            #[inline(always)]
            |station, held| free[station].set(held),
        );
        self.rows += 1;
    }

    /// Prepares the front for the job at `position`: it gains what the changeover from the last job
    /// timed takes more than the stored one.
    #[inline(always)]
    fn change_over(&mut self, position: usize) {
        if IS_PLAIN || position == self.next || self.changeovers.is_empty() {
            return;
        }
        let (simd, QuantizedTimeline { families, machines, .. }) = (self.simd, self.quantized);
        let lanes =
            |first: usize| families[first..].first_chunk().expect("there is room for the lanes");
        self.changeovers.gather(
            simd,
            lanes(self.next),
            lanes(position + 1),
            #[inline(always)]
            |station, new| {
                let more = new - integers(simd, &machines[station].changeovers, position);
                self.front[station].0 = self.front[station].0.saturating_add(more);
            },
        );
        self.rows += 2;
    }

    /// The release date of the job that stands at `position`, less `origin`.
    #[inline(always)]
    fn release(&self, position: usize) -> i16x16<S> {
        if !self.quantized.may_wait {
            return i16x16::splat(self.simd, i16::MIN);
        }
        let release = self.floats(&self.quantized.releases, position) - self.origin;
        let release = release.max(f32::from(i16::MIN)).min(f32::from(i16::MAX));
        let (low, high) = release.to_int::<i32x16<S>>().split();
        self.simd.saturating_narrow_i32x8(low, high)
    }

    /// How much later the jobs from `position` on will end than they did.
    #[inline(always)]
    fn delay(&mut self, position: usize) -> f32x16<S> {
        let (simd, quantized) = (self.simd, self.quantized);
        self.change_over(position);
        let mut first_tail = integers(simd, &quantized.machines[0].tails, position);
        if !IS_PLAIN {
            // A release date holds up the job, not its changeover.
            first_tail = first_tail.saturating_sub(integers(
                simd,
                &quantized.machines[0].changeovers,
                position,
            ));
        }
        let mut new = self.release(position).saturating_add(first_tail);
        let mut old = i16x16::splat(simd, i16::MIN);
        for (free, machine) in self.front.iter().zip(&quantized.machines) {
            let tail = integers(simd, &machine.tails, position);
            new = new.max(free.0.saturating_add(tail));
            old = old.max(integers(simd, &machine.profiles, position).saturating_add(tail));
        }
        self.rows += 1;
        let mut old = self.floats(&quantized.completions, position) + widen(old);
        if quantized.may_wait {
            old = old.max(self.floats(&quantized.releases, position) + widen(first_tail));
        }
        self.origin + widen(new) - old
    }

    #[inline(always)]
    fn floats(&self, values: &[f32; CAPACITY], position: usize) -> f32x16<S> {
        f32x16::from_slice(self.simd, &values[position..position + LANES])
    }
}

#[inline(always)]
fn integers<S: Simd>(simd: S, values: &[i16; CAPACITY], position: usize) -> i16x16<S> {
    i16x16::from_slice(simd, &values[position..position + LANES])
}
