//! The machines' calendars, each with the opening that was last looked up.

use std::cell::Cell;
use std::ops::Range;

use bfsp_model::internal::{Calendar, Openings, StageRule};
use bfsp_model::{Instance, Time};

/// One machine's hours. Plans are timed forwards, so most moments lie in the same opening as the one before.
pub struct Hours<'a> {
    pub rule: &'a StageRule,
    /// None if it never closes.
    calendar: Option<&'a Calendar>,
    /// A moment, and the start and the end of the first opening from then on.
    known: Cell<[Time; 3]>,
}

impl<'a> Hours<'a> {
    pub fn all(shop: &'a Instance) -> Vec<Self> {
        let hours = |(machine, rule)| {
            let calendar = Some(shop.calendar(machine)).filter(|it| !it.is_always_open());
            Self { rule, calendar, known: Cell::new([0; 3]) }
        };
        shop.stage_rules().iter().enumerate().map(hours).collect()
    }

    /// The start and the end of an operation, on a machine that is `free` for its changeover and for a job that
    /// is `ready`.
    #[inline(always)]
    pub fn stay(&self, free: Time, changeover: Time, ready: Time, time: Time) -> (Time, Time) {
        if self.calendar.is_none() {
            let start = ready.max(free + changeover);
            return (start, start + time);
        }
        self.rule.stay(self, ready.max(self.work(free, changeover)), time)
    }
}

impl Openings for Hours<'_> {
    #[inline]
    fn window(&self, time: Time) -> Range<Time> {
        let (Some(calendar), [from, start, end]) = (self.calendar, self.known.get()) else {
            return time..Time::MAX;
        };
        if (from..end).contains(&time) {
            return start.max(time)..end;
        }
        let window = calendar.window(time);
        self.known.set([time, window.start, window.end]);
        window
    }

    #[inline]
    fn work(&self, time: Time, duration: Time) -> Time {
        let Some(calendar) = self.calendar.filter(|_| duration > 0) else { return time + duration };
        let Range { start, end } = self.window(time);
        if duration <= end - start { start + duration } else { calendar.work(time, duration) }
    }
}
