//! Builds a new sequence with the beam.

use bfsp_model::JobId;
use rand::RngExt;

use super::{POLISH_HEAT, Task, Worker, draw_temper};
use crate::control::StopReason;
use crate::search::Random;
use crate::search::annealing::{self, Cooling, anneal};
use crate::search::beam::Beam;
use crate::search::lessons::Pass;
use crate::search::matching::expected_waste;
use crate::search::meter::Meter;
use crate::search::trace::Trace;
use crate::search::window::Window;

/// How often a beam that is stuck leaves its lessons' guide, and how often then for a new one.
const STRAY: f64 = 0.85;
const FRESH: f64 = 0.65;

/// The temperature from which a new guide is annealed.
const FRESH_HEAT: f64 = 0.2;

impl Task<'_> {
    /// Runs or continues a pass over the whole shop.
    pub(super) fn build(
        &self,
        whole: &mut Window,
        worker: &mut Worker,
        meter: &mut Meter<'_>,
    ) -> Result<Pass, StopReason> {
        let descent = match &mut worker.unfinished {
            Some(descent) => descent,
            none => {
                let (guide, fitted) = self.guide(&mut worker.random, meter)?;
                let (temper, noise) = draw_temper(self.plan.unrest, &mut worker.random);
                let prices = self.prices(&guide, noise, &mut worker.random);
                let beam = Beam {
                    shop: self.shop,
                    guide: &guide,
                    prices: &prices,
                    size: self.plan.size,
                    temper,
                };
                none.insert(meter.overdraw(|meter| beam.begin(&fitted, meter))?)
            }
        };
        descent.run(self.shop, whole, meter)?;
        let ticks = descent.ticks;
        worker.unfinished = None;
        meter.overdraw(|meter| {
            let trace = Trace::new(self.shop, &whole.front, &whole.jobs, meter)?;
            let expected_waste = expected_waste(self.shop, &whole.jobs, meter)?;
            Ok(Pass { order: whole.jobs.clone(), trace, expected_waste, ticks })
        })
    }

    /// The beam's guide, and a timed sequence to fit its forecast to. The lessons lead to the same
    /// outline again and again, so a search that is stuck also tries the incumbent's and new ones.
    fn guide(
        &self,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(Vec<JobId>, Window), StopReason> {
        let (problem, guide) = (self.shop.problem, self.lessons.guide());
        if !random.random_bool(STRAY * self.plan.unrest) {
            return Ok((guide, Window::whole(problem, &self.lessons.latest)));
        }
        let mut whole = Window::whole(problem, self.best);
        if guide.len() <= annealing::MOST_JOBS && random.random_bool(FRESH) {
            whole.jobs = guide;
            let cooling = Cooling {
                hot: FRESH_HEAT,
                cold: POLISH_HEAT,
                length: 2 * self.plan.length,
                target: self.lower_bound,
            };
            anneal(self.shop, &mut whole, cooling, random, meter)?;
        }
        Ok((whole.jobs.clone(), whole))
    }
}
