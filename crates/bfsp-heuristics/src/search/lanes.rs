//! The numbers in the search's vectors: sixteen lanes of floats, or of times that are rounded to
//! 16-bit counts of *steps* of `2^step_bits` units.

use bfsp_eval::internal::Waits;
use bfsp_model::Time;
use fearless_simd::{f32x16, i16x16, prelude::*, u32x16};

/// The moves or prefixes in a vector. It is the same on every processor, and so are the results.
pub(super) const LANES: usize = 16;

/// A value for each lane, on a cache line of its own.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Lanes<T>(pub [T; LANES]);

impl Lanes<f32> {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }
}

impl Lanes<u32> {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.0)
    }
}

/// A typical time is at most this many steps, so that some 200 jobs in a row fit 16 bits.
const STEPS_PER_TIME: f64 = 128.0;

pub(super) fn step_bits(typical_time: f64) -> u32 {
    (typical_time / STEPS_PER_TIME).log2().ceil().max(0.0) as u32
}

/// Rounds to the nearest step, and clips.
#[inline(always)]
pub(super) fn narrow(time: Time, step_bits: u32) -> i16 {
    ((time + (1 << step_bits >> 1)) >> step_bits).clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

#[inline(always)]
pub(super) fn widen<S: Simd>(values: i16x16<S>) -> f32x16<S> {
    let (low, high) = values.simd.widen_i16x16(values);
    low.combine(high).to_float()
}

/// [`Waits::hold_back`] for sixteen fronts, with a row for each station.
#[inline(always)]
pub(super) fn hold_back<S: Simd>(
    simd: S,
    waits: &Waits<f32>,
    job: (f32x16<S>, impl Fn(usize) -> f32x16<S>),
    free: &mut [Lanes<f32>],
) {
    let free = std::cell::Cell::from_mut(free).as_slice_of_cells();
    waits.hold_back(
        #[inline(always)]
        |time| f32x16::splat(simd, time),
        job,
        #[inline(always)]
        |station| free[station].get().load(simd),
        #[inline(always)]
        |station, held| free[station].set(Lanes(held.to_array())),
    );
}
