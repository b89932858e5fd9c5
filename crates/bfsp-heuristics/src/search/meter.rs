//! Counts work, so that no decision depends on the clock.

use crate::control::{Stop, StopReason};

/// Counted work. A tick is about a nanosecond of one core.
pub(super) type Ticks = u64;

/// The ticks in one of the units that callers count in.
pub(super) const TICKS_PER_UNIT: Ticks = 1000;

/// Reading the clock this seldom costs nothing.
const TICKS_BETWEEN_POLLS: Ticks = 100_000;

/// One task's count of work. It polls the [`Stop`] as the count grows.
pub(super) struct Meter<'a> {
    stop: Stop<'a>,
    spent: Ticks,
    limit: Ticks,
    next_poll: Ticks,
}

impl<'a> Meter<'a> {
    pub fn new(stop: Stop<'a>, limit: Ticks) -> Self {
        Self { stop, spent: 0, limit, next_poll: TICKS_BETWEEN_POLLS.min(limit) }
    }

    pub fn spent(&self) -> Ticks {
        self.spent
    }

    /// Counts work, and fails once the task must end.
    #[inline]
    pub fn charge(&mut self, ticks: usize) -> Result<(), StopReason> {
        self.spent += ticks as Ticks;
        if self.spent >= self.next_poll { self.poll() } else { Ok(()) }
    }

    /// Does a short piece of work that would be lost if the limit cut it off. [`Stop`] still can.
    pub fn overdraw<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let limit = std::mem::replace(&mut self.limit, Ticks::MAX);
        let result = work(self);
        (self.limit, self.next_poll) = (limit, self.next_poll.min(limit));
        result
    }

    #[cold]
    fn poll(&mut self) -> Result<(), StopReason> {
        self.stop.check()?;
        if self.spent >= self.limit {
            return Err(StopReason::WorkLimit);
        }
        self.next_poll = (self.spent + TICKS_BETWEEN_POLLS).min(self.limit);
        Ok(())
    }
}
