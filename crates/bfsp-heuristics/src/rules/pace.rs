//! Keeps a time limit without reading the clock in inner loops.

use crate::control::{Stop, StopReason};

/// The result of work that a stop may cut short.
pub type Stoppable<T = ()> = Result<T, StopReason>;

/// Polls a [`Stop`] by the work done, so that a small shop never reads the clock.
#[derive(Clone, Copy, Debug)]
pub struct Pace<'a> {
    stop: Stop<'a>,
    spent: usize,
}

impl<'a> Pace<'a> {
    const STEPS_BETWEEN_POLLS: usize = 20_000;

    /// No work is done yet.
    pub fn new(stop: &Stop<'a>) -> Self {
        Self { stop: *stop, spent: 0 }
    }

    /// Accounts for `steps` of a few nanoseconds each.
    ///
    /// # Errors
    /// The reason to stop.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Stoppable {
        self.spent += steps;
        if self.spent < Self::STEPS_BETWEEN_POLLS {
            return Ok(());
        }
        self.spent = 0;
        self.stop.check()
    }
}
