//! The recurrence that appends one job behind a *front*: the times at which the last scheduled job
//! left each machine.

use std::fmt::Debug;

use bfsp_model::Time;
use fearless_simd::{Level, Simd, SimdBase, SimdInt, SimdIntElement};

/// Appends a job behind `front`, in place, and returns when it enters the first machine.
///
/// This is the plain reference that every fast path is tested against.
#[inline]
pub fn append(front: &mut [Time], times: &[Time], release: Time) -> Time {
    let last = front.len() - 1;
    let start = front[0].max(release);
    let mut clock = start;
    for machine in 0..last {
        clock = (clock + times[machine]).max(front[machine + 1]);
        front[machine] = clock;
    }
    front[last] = clock + times[last];
    start
}

/// When a job that `enters` a machine leaves it, given when the next machine is free.
#[inline(always)]
pub fn departure<S: Simd, V: SimdBase<S>>(enters: V, time: V, next_is_free: V) -> V {
    (enters + time).max(next_is_free)
}

/// [`append`] for a vector of independent fronts or jobs. Returns the completion times.
///
/// `before(k)` is the old front on machine `k`, and `after(k, _)` receives the new one. `before(k)`
/// is never called after `after(k, _)`, so both may use the same storage.
#[inline(always)]
pub fn append_lanes<S: Simd, V: SimdBase<S>>(
    machines: usize,
    release: V,
    time: impl Fn(usize) -> V,
    before: impl Fn(usize) -> V,
    mut after: impl FnMut(usize, V),
) -> V {
    let mut clock = before(0).max(release);
    for machine in 0..machines - 1 {
        clock = departure(clock, time(machine), before(machine + 1));
        after(machine, clock);
    }
    clock += time(machines - 1);
    after(machines - 1, clock);
    clock
}

/// An integer type that vector kernels compute in.
pub trait Lane: SimdIntElement + Ord + Into<i64> + Debug + Send + Sync + 'static {
    /// The widest vector of this type that the instruction set `S` has.
    type Vector<S: Simd>: SimdInt<S, Element = Self>;

    /// Zero.
    const ZERO: Self;

    /// The largest value.
    const MAX: Self;

    /// Converts a value that the caller has shown to fit.
    fn narrow(value: i64) -> Self;

    /// Converts to the public width.
    #[inline(always)]
    fn widen(self) -> i64 {
        self.into()
    }
}

macro_rules! lane {
    ($integer:ty, $vector:ident) => {
        impl Lane for $integer {
            type Vector<S: Simd> = S::$vector;
            const ZERO: Self = 0;
            const MAX: Self = <$integer>::MAX;

            #[inline(always)]
            fn narrow(value: i64) -> Self {
                debug_assert!(Self::try_from(value).is_ok(), "{value} does not fit its lane");
                value as Self
            }
        }
    };
}

lane!(i16, i16s);
lane!(i32, i32s);
lane!(i64, i64s);

/// Names a [`Lane`] type at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LaneWidth {
    /// `i16`.
    I16,
    /// `i32`.
    I32,
    /// `i64`.
    I64,
}

impl LaneWidth {
    /// Every width, narrowest first.
    pub const ALL: [Self; 3] = [Self::I16, Self::I32, Self::I64];

    /// The narrowest lanes that hold every value from `-largest` to `largest`.
    pub fn holding(largest: i64) -> Self {
        if largest <= i16::MAX.into() {
            Self::I16
        } else if largest <= i32::MAX.into() {
            Self::I32
        } else {
            Self::I64
        }
    }
}

/// The baseline instruction set and the best one of this processor, so that tests cover both.
pub fn simd_levels() -> [Level; 2] {
    [Level::baseline(), Level::new()]
}
