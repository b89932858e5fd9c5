//! What sixteen prefixes see of the machines' own calendars, so that their children are timed with them.
//!
//! A job passes a machine soon after the job before it. So the next few closures behind a prefix's front
//! are nearly always all that matter, and no lane needs a look-up.

use bfsp_model::Time;
use fearless_simd::{f32x16, prelude::*};

use crate::search::lanes::Lanes;

/// The closures that a prefix sees on each machine. The machine counts as open behind them.
pub(super) const SEEN: usize = 2;

/// One station's closures behind the moment at which each prefix has left it. A *reading* is the open
/// time since that moment.
#[derive(Clone, Default)]
pub(super) struct Closures {
    /// The reading at which each closure begins, and its length.
    readings: [Lanes<f32>; SEEN],
    lengths: [Lanes<f32>; SEEN],
}

impl Closures {
    /// Sets a lane from an [`Availability::outlook`](bfsp_eval::internal::Availability::outlook), whose unit of
    /// time is this long.
    #[inline]
    pub fn set(&mut self, lane: usize, closures: [(Time, Time); SEEN], unit: f32) {
        for (index, (reading, length)) in closures.into_iter().enumerate() {
            self.readings[index].0[lane] = reading as f32 * unit;
            self.lengths[index].0[lane] = length as f32 * unit;
        }
    }

    /// The reading after so much time.
    #[inline(always)]
    pub fn reading<S: Simd>(&self, mut time: f32x16<S>) -> f32x16<S> {
        for (reading, length) in self.readings.iter().zip(&self.lengths) {
            time = time.min(reading.load(time.simd).max(time - length.load(time.simd)));
        }
        time
    }

    /// The time after which the clock shows a reading. It includes the closures that begin before `past`.
    #[inline(always)]
    pub fn time<S: Simd>(&self, reading: f32x16<S>, past: f32x16<S>) -> f32x16<S> {
        let (simd, mut time) = (reading.simd, reading);
        for (begins, length) in self.readings.iter().zip(&self.lengths) {
            time = begins.load(simd).simd_lt(past).select(time + length.load(simd), time);
        }
        time
    }
}
