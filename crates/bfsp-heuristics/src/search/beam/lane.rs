//! Times one lane's job exactly, on a line that vectors cannot time.

use bfsp_eval::internal::Family;
use bfsp_model::{JobId, Time};

use crate::search::lanes::Lanes;
use crate::search::scaled::ScaledProblem;

/// Scratch space: a front, and the one behind it.
#[derive(Default)]
pub(super) struct LaneTiming([Vec<Time>; 2]);

impl LaneTiming {
    /// When a job leaves each station, in the problem's units, behind one lane of `fronts` and the family
    /// `last`. Those count from `epoch`.
    pub fn append(
        &mut self,
        scaled: &ScaledProblem<'_>,
        epoch: f64,
        (fronts, lane, last): (&[Lanes<f32>], usize, Family),
        job: JobId,
    ) -> &[Time] {
        let [front, next] = &mut self.0;
        front.clear();
        front.extend(fronts.iter().map(|row| moment(scaled, epoch, row.0[lane])));
        next.resize(front.len(), 0);
        scaled.problem.append_into((front, last), job, |_| 0, next);
        next
    }
}

/// A time that counts from `epoch`, in the problem's units.
#[inline(always)]
pub(super) fn moment(scaled: &ScaledProblem<'_>, epoch: f64, time: f32) -> Time {
    ((epoch + f64::from(time) * scaled.time_unit + 0.5) as Time).clamp(0, scaled.problem.horizon())
}
