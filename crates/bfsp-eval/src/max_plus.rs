//! The max-plus algebra, in which the transition is written: a time is only ever moved by a duration, or
//! replaced by a later one.

use fearless_simd::{Simd, SimdBase, SimdInt};

/// A time, or several independent ones. `Kind` only keeps the implementations apart.
pub trait MaxPlus<Kind>: Copy {
    /// The sum.
    fn plus(self, duration: Self) -> Self;
    /// The difference.
    fn minus(self, duration: Self) -> Self;
    /// The maximum.
    fn later(self, other: Self) -> Self;
}

/// A vector whose sums stop at the ends of their range. For estimates, which may be clipped.
#[derive(Clone, Copy, Debug)]
pub struct Saturating<V>(pub V);

macro_rules! scalar {
    ($($number:ty),+) => {$(
        impl MaxPlus<()> for $number {
            #[inline(always)]
            fn plus(self, duration: Self) -> Self {
                self + duration
            }
            #[inline(always)]
            fn minus(self, duration: Self) -> Self {
                self - duration
            }
            #[inline(always)]
            fn later(self, other: Self) -> Self {
                self.max(other)
            }
        }
    )+};
}

scalar!(i32, i64, f64);

impl<S: Simd, V: SimdBase<S>> MaxPlus<(S,)> for V {
    #[inline(always)]
    fn plus(self, duration: Self) -> Self {
        self + duration
    }
    #[inline(always)]
    fn minus(self, duration: Self) -> Self {
        self - duration
    }
    #[inline(always)]
    fn later(self, other: Self) -> Self {
        self.max(other)
    }
}

impl<S: Simd, V: SimdInt<S>> MaxPlus<Saturating<S>> for Saturating<V> {
    #[inline(always)]
    fn plus(self, duration: Self) -> Self {
        Self(self.0.saturating_add(duration.0))
    }
    #[inline(always)]
    fn minus(self, duration: Self) -> Self {
        Self(self.0.saturating_sub(duration.0))
    }
    #[inline(always)]
    fn later(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

/// Each step of one job waits for the step before, so two jobs at once take little longer than one.
impl<K, T: MaxPlus<K>> MaxPlus<[K; 2]> for [T; 2] {
    #[inline(always)]
    fn plus(self, duration: Self) -> Self {
        [self[0].plus(duration[0]), self[1].plus(duration[1])]
    }
    #[inline(always)]
    fn minus(self, duration: Self) -> Self {
        [self[0].minus(duration[0]), self[1].minus(duration[1])]
    }
    #[inline(always)]
    fn later(self, other: Self) -> Self {
        [self[0].later(other[0]), self[1].later(other[1])]
    }
}
