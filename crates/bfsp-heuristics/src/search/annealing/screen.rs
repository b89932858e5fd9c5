//! Estimates sixteen moves at once.
//!
//! The lanes hold the same [`Exchange`] at consecutive positions, so every operand is one load from
//! the [`Sketch`]. A few jobs behind a change, the timing stops: the longest way to the end tells how
//! much later the rest will be, and the slope what that costs.

use std::ops::Range;

use fearless_simd::{f32x16, i16x16, i32x16, prelude::*};

use super::LANES;
use super::exchange::Exchange;
use super::sketch::{CAPACITY, Sketch};

pub(super) struct Screen<'a, S: Simd> {
    simd: S,
    sketch: &'a Sketch,
    /// Each lane's front, less `origin`.
    front: &'a mut [i16x16<S>],
    origin: f32x16<S>,
    change: f32x16<S>,
    /// The jobs that are timed behind a change.
    look_ahead: usize,
    /// The widest gap that is timed job by job.
    widest_gap: usize,
    /// The jobs timed so far.
    pub rows: usize,
}

impl<'a, S: Simd> Screen<'a, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        sketch: &'a Sketch,
        front: &'a mut [i16x16<S>],
        look_ahead: usize,
        widest_gap: usize,
    ) -> Self {
        let zero = f32x16::splat(simd, 0.0);
        Self { simd, sketch, front, origin: zero, change: zero, look_ahead, widest_gap, rows: 0 }
    }

    /// How much each lane's move is expected to change the cost, in steps.
    #[inline(always)]
    pub fn estimate(&mut self, exchange: Exchange) -> f32x16<S> {
        let ([right, gap, left], end) = (exchange.pieces(), exchange.span().end);
        let slopes = &self.sketch.slopes;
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
        self.origin = self.floats(&self.sketch.clocks, position) + delay;
        for (free, track) in self.front.iter_mut().zip(&self.sketch.tracks) {
            *free = integers(self.simd, &track.shapes, position);
        }
    }

    /// Appends the jobs that stand at `positions` in the old order.
    #[inline(always)]
    fn append(&mut self, positions: Range<usize>) {
        let (simd, sketch) = (self.simd, self.sketch);
        let last = self.front.len() - 1;
        let tracks = &sketch.tracks[..=last];
        self.rows += positions.len();
        for position in positions {
            let mut clock = self.start(position);
            for (machine, track) in tracks[..last].iter().enumerate() {
                let done = clock.saturating_add(integers(simd, &track.times, position));
                clock = done.max(self.front[machine + 1]);
                self.front[machine] = clock;
            }
            clock = clock.saturating_add(integers(simd, &tracks[last].times, position));
            self.front[last] = clock;
            let due = self.floats(&sketch.dues, position);
            let new = (self.origin - due + widen(clock)).max(0.0);
            let old = (self.floats(&sketch.clocks, position + 1) - due).max(0.0);
            self.change += (new - old) * self.floats(&sketch.weights, position);
        }
    }

    /// When the job that stands at `position` can start behind the front.
    #[inline(always)]
    fn start(&self, position: usize) -> i16x16<S> {
        if !self.sketch.has_release_dates {
            return self.front[0];
        }
        let release = self.floats(&self.sketch.releases, position) - self.origin;
        let release = release.max(f32::from(i16::MIN)).min(f32::from(i16::MAX));
        let (low, high) = release.to_int::<i32x16<S>>().split();
        self.front[0].max(self.simd.saturating_narrow_i32x8(low, high))
    }

    /// How much later the jobs from `position` on will end than they did.
    #[inline(always)]
    fn delay(&mut self, position: usize) -> f32x16<S> {
        let (simd, sketch) = (self.simd, self.sketch);
        let first_tail = integers(simd, &sketch.tracks[0].tails, position);
        let mut new = self.start(position).saturating_add(first_tail);
        let mut old = i16x16::splat(simd, i16::MIN);
        for (free, track) in self.front.iter().zip(&sketch.tracks) {
            let tail = integers(simd, &track.tails, position);
            new = new.max(free.saturating_add(tail));
            old = old.max(integers(simd, &track.shapes, position).saturating_add(tail));
        }
        self.rows += 1;
        let mut old = self.floats(&sketch.clocks, position) + widen(old);
        if sketch.has_release_dates {
            old = old.max(self.floats(&sketch.releases, position) + widen(first_tail));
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

#[inline(always)]
fn widen<S: Simd>(values: i16x16<S>) -> f32x16<S> {
    let (low, high) = values.simd.widen_i16x16(values);
    low.combine(high).to_float()
}
