//! The weight that is sure to be late behind a front.

use bfsp_eval::internal::Problem;
use fearless_simd::prelude::*;

use crate::exact::frontier::Word;
use crate::exact::job_set::JobSet;

/// Rows are padded to a multiple of the widest vector.
const PADDING: usize = 32;

pub(super) struct Lateness<W> {
    /// For each machine, a row of the last times at which each job can enter it and not be late.
    deadlines: Vec<W>,
    /// The weight of each waiting job, and 0 for the others.
    weights: Vec<W>,
}

impl<W: Word> Lateness<W> {
    pub fn new(problem: &Problem) -> Self {
        let width = problem.job_count().next_multiple_of(PADDING);
        let mut deadlines = vec![W::ZERO; problem.machine_count() * width];
        for job in problem.jobs() {
            let mut deadline = problem.due(job);
            for (machine, time) in problem.times(job).iter().enumerate().rev() {
                deadline -= time;
                deadlines[machine * width + job] = W::narrow(deadline);
            }
        }
        Self { deadlines, weights: vec![W::ZERO; width] }
    }

    #[inline(always)]
    pub fn reset(&mut self, problem: &Problem, waiting: JobSet) {
        self.weights.fill(W::ZERO);
        waiting.iter().for_each(|job| self.weights[job] = W::narrow(problem.weight(job)));
    }

    /// The weight on which any delay of `front` is paid in full: that of the makespan, and of the
    /// waiting jobs that cannot finish before their due date even if they go next.
    #[inline(always)]
    pub fn behind<S: Simd>(&self, simd: S, problem: &Problem, front: &[W]) -> W {
        let lanes = W::Vector::<S>::LEN;
        let zero = W::Vector::<S>::splat(simd, W::ZERO);
        let mut total = zero;
        for first in (0..problem.job_count()).step_by(lanes) {
            let load = |row: &[W]| W::Vector::<S>::from_slice(simd, &row[..lanes]);
            let mut is_late = zero.simd_ne(zero);
            for (machine, &free) in front.iter().enumerate() {
                is_late |=
                    load(&self.deadlines[machine * self.weights.len() + first..]).simd_le(free);
            }
            total += is_late.select(load(&self.weights[first..]), zero);
        }
        W::narrow(total.reduce_sum().widen() + problem.makespan_weight())
    }
}
