//! The one transition: from the *front* `F`, the times at which the last job left each of the `m`
//! machines, to the front `G` that a job with the times `p` leaves behind it. On the paper's line:
//!
//! ```text
//! E(1) = max(F(1), release)                 the job enters the first machine
//! C(k) = E(k) + p(k)                        it is finished on machine k
//! E(k+1) = max(C(k), F(k+1))                it enters the next one when that is free
//! G(k) = E(k+1),  G(m) = C(m)               and blocks machine k until then
//! ```
//!
//! A changeover adds to `F(k)`. With an unlimited buffer behind machine `k`, `G(k) = C(k)`. A
//! calendar changes how `E(k)` and `C(k)` follow from the arrival. All is written over [`MaxPlus`],
//! so the same lines time one job, or one in each lane of a vector.

use std::cell::Cell;

use bfsp_model::Time;

use crate::max_plus::MaxPlus;

/// When a job enters the first machine, and when it leaves the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the line above names both")]
pub struct Passage<T> {
    pub start: T,
    pub completion: T,
}

/// One machine's step of the transition, for a bound that has work of its own between the steps.
#[inline(always)]
pub fn departure<K, T: MaxPlus<K>>(enters: T, time: T, next_is_free: T) -> T {
    enters.plus(time).later(next_is_free)
}

/// Takes a job along any line.
///
/// `stay(k, arrives)` says when it enters machine `k` and when it is finished there. Then
/// `leave(k, finished, enters_next)` is called with the two ends of its wait behind the machine.
#[inline(always)]
pub fn pass<T: Copy>(
    machines: usize,
    release: T,
    stay: impl Fn(usize, T) -> (T, T),
    mut leave: impl FnMut(usize, T, T),
) -> Passage<T> {
    let (start, mut finished) = stay(0, release);
    for machine in 0..machines - 1 {
        let (enters_next, finished_next) = stay(machine + 1, finished);
        leave(machine, finished, enters_next);
        finished = finished_next;
    }
    leave(machines - 1, finished, finished);
    Passage { start, completion: finished }
}

/// Times a job on machines that are free for it at `before`, and hands the new front to `after`.
/// `blocks(k)` says whether the job stays on machine `k` until it enters the next.
///
/// `before(k)` is never called after `after(k, _)`, so both may use the same storage.
#[inline(always)]
pub fn buffered_transition<K, T: MaxPlus<K>>(
    machines: usize,
    release: T,
    time: impl Fn(usize) -> T,
    before: impl Fn(usize) -> T,
    blocks: impl Fn(usize) -> bool,
    mut after: impl FnMut(usize, T),
) -> Passage<T> {
    pass(
        machines,
        release,
        #[inline(always)]
        |machine, arrives: T| {
            let enters = arrives.later(before(machine));
            (enters, enters.plus(time(machine)))
        },
        #[inline(always)]
        |machine, finished, enters_next| {
            after(machine, if blocks(machine) { enters_next } else { finished });
        },
    )
}

/// The [`buffered_transition`] where every machine blocks.
#[inline(always)]
pub fn transition<K, T: MaxPlus<K>>(
    machines: usize,
    release: T,
    time: impl Fn(usize) -> T,
    before: impl Fn(usize) -> T,
    after: impl FnMut(usize, T),
) -> Passage<T> {
    buffered_transition(machines, release, time, before, |_| true, after)
}

/// The [`buffered_transition`] of a front that is stored in a slice. `free(k, left)` is when
/// machine `k` is free for the job, if the one before left it at `left`.
#[inline(always)]
pub fn append_buffered<K, T: MaxPlus<K>>(
    front: &mut [T],
    release: T,
    time: impl Fn(usize) -> T,
    free: impl Fn(usize, T) -> T,
    blocks: impl Fn(usize) -> bool,
) -> Passage<T> {
    let front = Cell::from_mut(front).as_slice_of_cells();
    buffered_transition(
        front.len(),
        release,
        time,
        #[inline(always)]
        |machine| free(machine, front[machine].get()),
        blocks,
        #[inline(always)]
        |machine, leaves| front[machine].set(leaves),
    )
}

/// The [`transition`] of a front that is stored in a slice.
#[inline(always)]
pub fn append_with<K, T: MaxPlus<K>>(
    front: &mut [T],
    release: T,
    time: impl Fn(usize) -> T,
) -> Passage<T> {
    append_buffered(front, release, time, |_, left| left, |_| true)
}

/// The scalar [`transition`], in place.
#[inline]
pub fn append(front: &mut [Time], times: &[Time], release: Time) -> Passage<Time> {
    let times = &times[..front.len()];
    append_with(front, release, |machine| times[machine])
}
