//! A job's *price* is the time that it is expected to add to a sequence, up to a constant, in mean
//! job times: its own work and the idle and blocked time that it causes, its *waste*.
//!
//! A greedy beam takes the jobs that fit well and leaves the awkward ones for the end. Crediting a
//! job's price when it is placed makes up for that, as a Lagrange multiplier would.

use bfsp_model::JobId;

use super::assignment::expected_waste;
use super::features::JobFeatures;
use crate::control::{Stoppable, Ticks, WorkCounter};
use crate::search::Components;
use crate::search::parameters::{
    ASSIGNMENT_PASSES, ASSIGNMENT_STEP, CLOSURE_WASTE, FIRST_PRICE, OWN_DELAY_STEP, OWN_WASTE_STEP,
    PASSES, SIMILAR_DELAY_STEP, SIMILAR_WASTE_STEP, WASTE_FACTOR,
};
use crate::search::scaled::ScaledProblem;
use crate::search::timing::Timing;

pub(super) struct Prices {
    pub values: Vec<f32>,
    features: JobFeatures,
}

impl Prices {
    pub fn new(scaled: &ScaledProblem<'_>, counter: &mut WorkCounter<'_>) -> Stoppable<Self> {
        let values = scaled.work.iter().map(|work| FIRST_PRICE * work).collect();
        Ok(Self { values, features: JobFeatures::new(scaled, counter)? })
    }

    /// Learns from a pass that followed `passes` others and expected the jobs at `positions`.
    pub fn update(
        &mut self,
        scaled: &ScaledProblem<'_>,
        pass: &PassRecord,
        positions: &[f64],
        passes: u32,
    ) {
        let count = pass.order.len();
        let factor = scaled.on_line(WASTE_FACTOR) * scaled.with_closures(CLOSURE_WASTE);
        let [mut wasted, mut matched, mut delayed] = [(); 3].map(|()| vec![0.0; count]);
        for (position, &job) in pass.order.iter().enumerate() {
            let (price, work) = (f64::from(self.values[job]), f64::from(scaled.work[job]));
            wasted[job] = work + factor * (pass.timing.advances[position] - work) - price;
            let dual = pass.expected_waste.get(position);
            matched[job] = dual.map_or(0.0, |&waste| work + f64::from(waste) - price);
            delayed[job] = match scaled.problem.makespan_weight() {
                0 => (position as f64 - positions[job]) / count as f64,
                _ => put_off(pass, position),
            };
        }
        let decay = |half_life: f64| 1.0 / (1.0 + f64::from(passes) / half_life);
        let (step, assignment_step) = (decay(PASSES), decay(ASSIGNMENT_PASSES));
        self.adjust(&wasted, step * OWN_WASTE_STEP, step * scaled.on_line(SIMILAR_WASTE_STEP));
        self.adjust(&matched, assignment_step * scaled.on_line(ASSIGNMENT_STEP), 0.0);
        self.adjust(&delayed, step * OWN_DELAY_STEP, step * SIMILAR_DELAY_STEP);
    }

    /// Adds a share of each job's own error, and a share of that which its features explain.
    fn adjust(&mut self, errors: &[f64], own: f64, similar: f64) {
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        let errors = errors.iter().zip(self.features.fit(errors));
        for (price, (error, explained)) in self.values.iter_mut().zip(errors) {
            *price += (own * (error - mean) + similar * (explained - mean)) as f32;
        }
    }
}

/// How late the beam took the job at `position`, from -0.5 to 0.5. For the makespan, the right
/// prices make a job as likely to come early as late, the two ends of the sequence aside.
fn put_off(pass: &PassRecord, position: usize) -> f64 {
    let (count, (is_backwards, ending)) = (pass.order.len(), pass.course);
    let turn = if is_backwards { count - 1 - position } else { position };
    if (ending..count - ending).contains(&turn) { turn as f64 / count as f64 - 0.5 } else { 0.0 }
}

/// What is learned from a finished pass of the beam over the whole shop.
pub(in crate::search) struct PassRecord {
    pub order: Vec<JobId>,
    pub timing: Timing,
    /// For the job at each position, its dual value in the assignment problem, in mean job times.
    pub expected_waste: Vec<f32>,
    /// Whether the beam ran backwards, and how many of its last jobs were fixed beforehand.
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
        let expected_waste = match scaled.components.contains(Components::ASSIGNMENT) {
            true => expected_waste(scaled, order, counter)?,
            false => Vec::new(),
        };
        Ok(Self { order: order.to_vec(), timing, expected_waste, course, ticks })
    }
}
