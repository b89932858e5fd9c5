//! The improvement search.

use bfsp_eval::internal::Problem;

use crate::control::{Incumbent, Stop, StopReason};

/// The improvement search. It keeps its state between calls of [`Search::run`].
pub struct Search<'a> {
    _problem: &'a Problem,
}

impl<'a> Search<'a> {
    /// A search with `threads` workers, which run on the current rayon pool.
    pub fn new(problem: &'a Problem, _seed: u64, _threads: usize) -> Self {
        Self { _problem: problem }
    }

    /// Improves the incumbent, which must hold a sequence, until it meets the lower bound, `stop`
    /// says so, or `work` more units are spent. A unit is about a microsecond of one core.
    pub fn run(
        &mut self,
        _incumbent: &mut Incumbent<'_>,
        _work: Option<u64>,
        _stop: &Stop<'_>,
    ) -> StopReason {
        StopReason::WorkLimit
    }

    /// The units of work spent so far.
    pub fn work_done(&self) -> u64 {
        0
    }
}
