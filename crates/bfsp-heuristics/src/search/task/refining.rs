//! Rebuilds short stretches of the incumbent.

use bfsp_model::Cost;

use super::{Task, draw_stretch, draw_temper, log_uniform};
use crate::control::StopReason;
use crate::search::beam::{Beam, Size};
use crate::search::meter::{Meter, Ticks};
use crate::search::window::Window;
use crate::search::{LANES, Random};

/// The most that chance changes a price in a window.
const WINDOW_PRICE_NOISE: f32 = 0.05;

/// The least and the most jobs in a window.
const SHORTEST_WINDOW: f64 = 15.0;
const LONGEST_WINDOW: f64 = 90.0;

/// How long a window is polished, as a share of the time for rebuilding it.
const WINDOW_POLISH: f64 = 0.5;

/// A round has time for this many windows, or for about one sweep if that takes more.
const WINDOWS_PER_ROUND: f64 = 5.0;

/// Windows are cut from, and checked on, a section of at most this many jobs.
const SECTION_JOBS: usize = 2000;

impl Task<'_> {
    /// Reorders windows in a zone of the worker's own, so that all results can be merged.
    pub(super) fn refine(
        &self,
        whole: &mut Window,
        worker: usize,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let jobs = whole.jobs.len();
        let zones = self.workers.min(jobs / LONGEST_WINDOW as usize).max(1);
        let zone = worker % zones * jobs / zones..(worker % zones + 1) * jobs / zones;
        let (positions, zone) = if jobs <= SECTION_JOBS {
            (0..jobs, zone)
        } else {
            let positions = draw_stretch(zone, SECTION_JOBS, random);
            (positions.clone(), 0..positions.len())
        };
        let mut section = whole.cut(self.shop, positions.clone(), meter)?;
        let target = if positions.len() == jobs { self.lower_bound } else { Cost::MIN };
        let (mut cost, end) =
            (section.cost(self.shop.problem, meter)?, meter.spent() + self.plan.length);
        while meter.spent() < end && cost > target {
            let length = log_uniform(SHORTEST_WINDOW, LONGEST_WINDOW, random) as usize;
            let stretch = draw_stretch(zone.clone(), length, random);
            let mut window = section.cut(self.shop, stretch.clone(), meter)?;
            self.reorder(&mut window, random, meter)?;
            window.jobs.swap_with_slice(&mut section.jobs[stretch.clone()]);
            let new_cost = section.cost(self.shop.problem, meter)?;
            if new_cost <= cost {
                cost = new_cost;
                whole.jobs[positions.clone()].copy_from_slice(&section.jobs);
            } else {
                section.jobs[stretch].copy_from_slice(&window.jobs);
            }
        }
        Ok(())
    }

    fn reorder(
        &self,
        window: &mut Window,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let guide = window.jobs.clone();
        let per_sweep = self.best.len() as f64 / guide.len() as f64 / self.workers as f64;
        let length = self.plan.length as f64 / WINDOWS_PER_ROUND.max(per_sweep);
        let width = length as usize / (guide.len() * (150 + 6 * window.front.len()));
        let width = width.min(self.plan.size.width).max(1).next_multiple_of(LANES);
        let prices = self.prices(&guide, WINDOW_PRICE_NOISE, random);
        let beam = Beam {
            shop: self.shop,
            guide: &guide,
            prices: &prices,
            size: Size { width, pool: guide.len() },
            temper: draw_temper(self.plan.unrest, random).0,
        };
        beam.begin(window, meter)?.run(self.shop, window, meter)?;
        self.polish(window, (WINDOW_POLISH * length) as Ticks, Cost::MIN, random, meter)
    }
}
