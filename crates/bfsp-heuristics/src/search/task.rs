//! One worker's part of a round.

use std::ops::Range;

use bfsp_model::{Cost, JobId};
use rand::RngExt;

use super::annealing::{self, Cooling, anneal};
use super::beam::{Beam, Size};
use super::effort::{Method, Plan};
use super::lessons::{Lessons, Pass};
use super::matching::expected_waste;
use super::meter::{Meter, Ticks};
use super::shop::Shop;
use super::trace::Trace;
use super::window::Window;
use super::{LANES, Random};
use crate::control::StopReason;

/// The temperatures between which a round of annealing starts.
const LEAST_HEAT: f64 = 0.05;
const MOST_HEAT: f64 = 0.12;

/// The temperature at which it ends.
const COLD: f64 = 0.017;

/// The temperatures of polishing, which keeps a sequence's outline.
const POLISH_HEAT: f64 = 0.035;
const POLISH_COLD: f64 = 0.01;

/// The most that chance changes a price, so that no two beams are alike.
const PRICE_NOISE: f32 = 0.004;
const WINDOW_PRICE_NOISE: f32 = 0.05;

/// The jobs in an average window.
const WINDOW_JOBS: f64 = 30.0;

/// How often a window is annealed instead of being rebuilt.
const WINDOW_ANNEALING: f64 = 0.15;

/// A round has time for this many windows.
const WINDOWS_PER_ROUND: f64 = 8.0;

/// Windows are cut from, and checked on, a section of at most this many jobs.
const SECTION_JOBS: usize = 2000;

/// Timing a sequence with more processing times than this would overrun a time limit.
const MOST_TIMES_AFTER_STOP: usize = 5_000_000;

/// What all workers of a round are given.
pub(super) struct Task<'a> {
    pub shop: &'a Shop<'a>,
    pub lessons: &'a Lessons,
    pub plan: Plan,
    pub best: &'a [JobId],
    pub lower_bound: Cost,
    pub workers: usize,
}

/// What a worker hands in.
pub(super) struct Outcome {
    pub sequence: Vec<JobId>,
    /// [`Cost::MAX`] if there was no time to find out.
    pub cost: Cost,
    pub pass: Option<Pass>,
    pub ticks: Ticks,
}

impl Task<'_> {
    /// Works until the plan is done or the meter says stop. What was found by then is handed in.
    pub fn perform(&self, worker: usize, random: &mut Random, mut meter: Meter<'_>) -> Outcome {
        let problem = self.shop.problem;
        let (mut whole, mut pass) = (Window::whole(problem, self.best), None);
        let ending = match self.plan.method {
            Method::Beam => self.build(&mut whole, random, &mut meter).and_then(|built| {
                pass = Some(built);
                self.polish(&mut whole, random, &mut meter)
            }),
            Method::Annealing => self.reheat(&mut whole, random, &mut meter),
            Method::Windows => self.refine(&mut whole, worker, random, &mut meter),
        };
        let times = problem.job_count() * problem.machine_count();
        let has_time = matches!(ending, Ok(()) | Err(StopReason::WorkLimit));
        let cost = if has_time || times <= MOST_TIMES_AFTER_STOP {
            problem.cost(&whole.jobs)
        } else {
            Cost::MAX
        };
        Outcome {
            sequence: whole.jobs,
            cost,
            pass,
            ticks: meter.spent() + 1000 + 2 * times as Ticks,
        }
    }

    fn build(
        &self,
        whole: &mut Window,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<Pass, StopReason> {
        whole.jobs.copy_from_slice(&self.lessons.latest);
        let guide = self.lessons.guide();
        let prices = self.prices(&guide, PRICE_NOISE, random);
        Beam { shop: self.shop, guide: &guide, prices: &prices, size: self.plan.size }
            .run(whole, meter)?;
        let trace = Trace::new(self.shop, &whole.front, &whole.jobs, meter)?;
        let ticks = meter.spent();
        let expected_waste = expected_waste(self.shop, &whole.jobs, meter)?;
        Ok(Pass { order: whole.jobs.clone(), trace, expected_waste, ticks })
    }

    fn prices(&self, jobs: &[JobId], noise: f32, random: &mut Random) -> Vec<f32> {
        jobs.iter()
            .map(|&job| self.lessons.prices.values[job] + noise * random.random_range(-1.0..1.0))
            .collect()
    }

    fn polish(
        &self,
        whole: &mut Window,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        if whole.jobs.len() > annealing::MOST_JOBS {
            return Ok(());
        }
        let cooling = Cooling {
            hot: POLISH_HEAT,
            cold: POLISH_COLD,
            length: self.plan.length,
            target: self.lower_bound,
        };
        anneal(self.shop, whole, cooling, random, meter)
    }

    fn reheat(
        &self,
        whole: &mut Window,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let (hot, jobs) =
            (LEAST_HEAT * (MOST_HEAT / LEAST_HEAT).powf(random.random()), whole.jobs.len());
        let cooling =
            Cooling { hot, cold: COLD, length: self.plan.length, target: self.lower_bound };
        if jobs <= annealing::MOST_JOBS {
            return anneal(self.shop, whole, cooling, random, meter);
        }
        let positions = draw_stretch(0..jobs, annealing::MOST_JOBS / 4, random);
        let mut window = whole.cut(self.shop, positions.clone(), meter)?;
        let ending =
            anneal(self.shop, &mut window, Cooling { target: Cost::MIN, ..cooling }, random, meter);
        whole.jobs[positions].copy_from_slice(&window.jobs);
        ending
    }

    /// Reorders windows in a zone of the worker's own, so that all results can be merged.
    fn refine(
        &self,
        whole: &mut Window,
        worker: usize,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let jobs = whole.jobs.len();
        let zones = self.workers.min(jobs / (3 * WINDOW_JOBS as usize)).max(1);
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
            let length = (WINDOW_JOBS * random.random_range(0.5..1.5)) as usize;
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
        let length = self.plan.length as f64
            / WINDOWS_PER_ROUND.max(self.best.len() as f64 / WINDOW_JOBS / self.workers as f64);
        if random.random_bool(WINDOW_ANNEALING) {
            let cooling = Cooling {
                hot: LEAST_HEAT,
                cold: POLISH_COLD,
                length: length as Ticks,
                target: Cost::MIN,
            };
            return anneal(self.shop, window, cooling, random, meter);
        }
        let guide = window.jobs.clone();
        let prices = self.prices(&guide, WINDOW_PRICE_NOISE, random);
        let width = length as usize / (guide.len() * (150 + 6 * window.front.len()));
        let size = Size {
            width: width.min(4 * self.plan.size.width).max(1).next_multiple_of(LANES),
            pool: guide.len(),
        };
        Beam { shop: self.shop, guide: &guide, prices: &prices, size }.run(window, meter)
    }
}

/// At most `length` consecutive positions of `zone`. Drawing past its ends gives them their share.
fn draw_stretch(zone: Range<usize>, length: usize, random: &mut Random) -> Range<usize> {
    let length = length.min(zone.len());
    let last = zone.len() - length;
    let offset = random.random_range(0..=last + length / 2).saturating_sub(length / 4).min(last);
    zone.start + offset..zone.start + offset + length
}
