use bfsp_model::JobId;

use super::assignment::expected_waste;
use crate::control::{Stoppable, Ticks, WorkCounter};
use crate::search::Parts;
use crate::search::scaled::ScaledProblem;
use crate::search::timing::Timing;

/// What is learned from a finished pass of the beam over the whole shop.
pub(in crate::search) struct PassRecord {
    pub order: Vec<JobId>,
    pub timing: Timing,
    /// By position, in mean job times.
    pub expected_waste: Vec<f32>,
    /// Whether the beam ran from the end, and how many jobs at the end of its way were given.
    pub course: (bool, usize),
    pub ticks: Ticks,
}

impl PassRecord {
    pub fn new(
        scaled: &ScaledProblem<'_>,
        order: &[JobId],
        course: (bool, usize),
        ticks: Ticks,
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<Self> {
        let timing = Timing::new(scaled, scaled.problem.start(), order, counter)?;
        let expected_waste = match scaled.parts.contains(Parts::ASSIGNMENT) {
            true => expected_waste(scaled, order, counter)?,
            false => Vec::new(),
        };
        Ok(Self { order: order.to_vec(), timing, expected_waste, course, ticks })
    }
}
