//! When a job's operations can start under the stages' modes and waits, in plain time.
//!
//! With `E(k)` for the start at stage `k` and `C(k)` for the finish:
//!
//! ```text
//! E(k) is a moment at which the mode lets the operation start
//! C(k) + min_wait(k) <= E(k + 1) <= C(k) + max_wait(k)
//! ```
//!
//! A stage with a greatest wait never pauses, so there `C(k) = E(k) + time`, and each constraint only says that
//! one start must be later if another is. So there is a least solution above any lower bounds, and raising
//! each start to what a constraint demands finds it.

use std::ops::Range;

use super::calendar::Calendar;
use super::stage::Mode;
use crate::Time;

/// When a machine is open.
pub trait Openings {
    /// The first stretch in which it is open, from `time` on. It ends far beyond any plan if it never closes.
    fn window(&self, time: Time) -> Range<Time>;

    /// The first moment by which it has been open for `duration` since `time`.
    fn work(&self, time: Time, duration: Time) -> Time;
}

impl Openings for Calendar {
    fn window(&self, time: Time) -> Range<Time> {
        let start = self.open(time);
        start..self.closes(start)
    }

    fn work(&self, time: Time, duration: Time) -> Time {
        Self::work(self, time, duration)
    }
}

/// A [`Stage`](super::Stage) as it is timed on one of its machines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StageRule {
    /// Its effective mode.
    pub mode: Mode,
    /// The least wait behind it.
    pub min_wait: Time,
    /// The greatest.
    pub max_wait: Option<Time>,
    /// If it is unattended, the closures that name its machine, apart and ascending.
    pub own_closures: Vec<Range<Time>>,
}

impl StageRule {
    /// The first start from `earliest` on of an operation that takes `time`, and its finish. In the mode
    /// [`Mode::Whole`], an opening that repeats must be long enough for it.
    #[inline]
    pub fn stay(&self, open: &impl Openings, mut earliest: Time, time: Time) -> (Time, Time) {
        loop {
            let Range { start, end } = open.window(earliest);
            earliest = match self.mode {
                Mode::Pauses if time > end - start => return (start, open.work(start, time)),
                Mode::Whole if time > end - start => end,
                Mode::Unattended => match self.closures_after(start).first() {
                    Some(closure) if closure.start - start < time => closure.end,
                    _ => return (start, start + time),
                },
                Mode::Pauses | Mode::Whole => return (start, start + time),
            };
        }
    }

    /// When an operation ends that is running at `now` and has so much time `left`. It cannot start any
    /// later, so it pauses in each closure that it cannot run through.
    pub fn finish(&self, open: &impl Openings, mut now: Time, mut left: Time) -> Time {
        if self.mode != Mode::Unattended {
            return open.work(now, left);
        }
        for closure in self.closures_after(now) {
            let until = (closure.start - now).max(0);
            if left <= until {
                break;
            }
            (now, left) = (closure.end, left - until);
        }
        now + left
    }

    /// How much of a running operation gets done in a span.
    pub fn worked(&self, open: &Calendar, span: Range<Time>) -> Time {
        if self.mode != Mode::Unattended {
            return open.open_time(span);
        }
        let closures = self.closures_after(span.start).iter().take_while(|it| it.start < span.end);
        let lost: Time = closures.map(|it| it.end.min(span.end) - it.start.max(span.start)).sum();
        span.end - span.start - lost
    }

    fn closures_after(&self, time: Time) -> &[Range<Time>] {
        &self.own_closures[self.own_closures.partition_point(|closure| closure.end <= time)..]
    }

    /// Finds the earliest stays of a job at successive stages, each a start and a finish. They come with
    /// lower bounds as their starts, and `step` gives each one's rule, hours and time. Returns `false` as soon
    /// as the first start would be past `limit`.
    #[inline]
    pub fn earliest_stays<'a, O: Openings + 'a>(
        step: impl Fn(usize) -> (&'a Self, &'a O, Time),
        stays: &mut [(Time, Time)],
        limit: Time,
    ) -> bool {
        let least_start = |stage: usize, next: Time| {
            let (rule, _, time) = step(stage);
            Some(next - time - rule.max_wait?)
        };
        // This sweep only saves steps back below.
        for stage in (1..stays.len()).rev() {
            let least = least_start(stage - 1, stays[stage].0).unwrap_or(0);
            stays[stage - 1].0 = stays[stage - 1].0.max(least);
        }
        let mut stage = 0;
        while stage < stays.len() {
            let before = stage.checked_sub(1);
            let arrives = before.map_or(0, |before| stays[before].1 + step(before).0.min_wait);
            let (rule, open, time) = step(stage);
            stays[stage] = rule.stay(open, arrives.max(stays[stage].0), time);
            match before.and_then(|before| Some((before, least_start(before, stays[stage].0)?))) {
                Some((before, least)) if least > stays[before].0 => {
                    (stays[before].0, stage) = (least, before);
                }
                _ if stays[0].0 > limit => return false,
                _ => stage += 1,
            }
        }
        true
    }
}
