//! Least and greatest waits between machines, on a line that never closes.
//!
//! With `E(k)` for when a job enters machine `k`, and `p(k)` for its time there:
//!
//! ```text
//! E(k) + p(k) + least(k) <= E(k + 1) <= E(k) + p(k) + most(k)
//! ```
//!
//! So a job is *held back*: a machine counts as free for it only from the moment at which these let it
//! enter. Behind those moments, the [transition](crate::transition) is that of a line without waits. A start
//! that the one before has raised never raises that in turn, so one sweep backwards and one forwards settle them.

use std::ops::Range;

use bfsp_model::Time;

use crate::max_plus::MaxPlus;

/// The limits of the wait between the machines at two stations.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the module's formula names them")]
pub struct Gap<D = Time> {
    pub from: usize,
    pub to: usize,
    pub least: D,
    pub most: Option<D>,
}

/// A line's waits, as durations of any type.
#[derive(Clone, Debug)]
pub struct Waits<D = Time> {
    /// Every gap in the order of the line, or none if no wait is limited.
    gaps: Vec<Gap<D>>,
    /// How many there are up to the last with a least wait.
    up_to_least: usize,
}

impl Waits {
    pub(crate) fn new(gaps: impl Iterator<Item = Gap>) -> Self {
        let mut gaps = Vec::from_iter(gaps);
        if gaps.iter().all(|gap| gap.least == 0 && gap.most.is_none()) {
            gaps.clear();
        }
        let up_to_least = gaps.iter().rposition(|gap| gap.least > 0).map_or(0, |last| last + 1);
        Self { gaps, up_to_least }
    }

    /// The sum of the least waits.
    pub fn total(&self) -> Time {
        self.gaps.iter().map(|gap| gap.least).sum()
    }

    /// The waits among these stations, which then count from 0.
    pub fn within(&self, stations: Range<usize>) -> Self {
        let gaps = self.gaps.iter().filter(|it| it.from >= stations.start && it.to < stations.end);
        Self::new(gaps.map(|&it| Gap {
            from: it.from - stations.start,
            to: it.to - stations.start,
            ..it
        }))
    }

    /// These waits in another unit or type. `most` is also given the station before, and may drop the limit.
    pub fn map<D>(
        &self,
        least: impl Fn(Time) -> D,
        most: impl Fn(usize, Time) -> Option<D>,
    ) -> Waits<D> {
        let map = |gap: &Gap| Gap {
            from: gap.from,
            to: gap.to,
            least: least(gap.least),
            most: gap.most.and_then(|time| most(gap.from, time)),
        };
        Waits { gaps: self.gaps.iter().map(map).collect(), up_to_least: self.up_to_least }
    }
}

impl<D: Copy> Waits<D> {
    /// Whether no wait is limited.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.gaps.is_empty()
    }

    /// The gaps, unless it [is empty](Waits::is_empty).
    pub fn gaps(&self) -> &[Gap<D>] {
        &self.gaps
    }

    /// Holds a job back: `set`s the moments at which the stations are `free` for it, its changeovers done.
    #[inline(always)]
    pub fn hold_back<K, T: MaxPlus<K>>(
        &self,
        splat: impl Fn(D) -> T,
        (release, time): (T, impl Fn(usize) -> T),
        free: impl Fn(usize) -> T,
        set: impl Fn(usize, T),
    ) {
        for &Gap { from, to, most, .. } in self.gaps.iter().rev() {
            if let Some(most) = most {
                set(from, free(from).later(free(to).minus(time(from).plus(splat(most)))));
            }
        }
        let mut arrives = release;
        for &Gap { from, to, least, .. } in &self.gaps[..self.up_to_least] {
            arrives = arrives.later(free(from)).plus(time(from)).plus(splat(least));
            set(to, arrives.later(free(to)));
        }
    }

    /// The same constraints as arcs of the longest paths to the end. From those that begin where a job
    /// enters each station, `set`s those that begin where the station is free for it.
    #[inline(always)]
    pub fn lengthen_tails<K, T: MaxPlus<K>>(
        &self,
        splat: impl Fn(D) -> T,
        time: impl Fn(usize) -> T,
        tail: impl Fn(usize) -> T,
        set: impl Fn(usize, T),
    ) {
        for &Gap { from, to, least, .. } in self.gaps[..self.up_to_least].iter().rev() {
            set(from, tail(from).later(tail(to).plus(time(from)).plus(splat(least))));
        }
        for &Gap { from, to, most, .. } in &self.gaps {
            if let Some(most) = most {
                set(to, tail(to).later(tail(from).minus(time(from).plus(splat(most)))));
            }
        }
    }
}
