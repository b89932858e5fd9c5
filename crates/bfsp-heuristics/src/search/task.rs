//! One worker's part of a round.

use std::ops::Range;

use bfsp_model::{Cost, JobId};
use rand::RngExt;

use super::annealing::{self, Cooling, anneal};
use super::beam::{Beam, Descent, Size};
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

/// On this many jobs the most heat is doubled: a short sequence has few ways out of a valley.
const HOT_JOBS: f64 = 20.0;

/// The temperature at which it ends.
const COLD: f64 = 0.017;

/// The temperatures of polishing, which keeps a sequence's outline.
const POLISH_HEAT: f64 = 0.035;
const POLISH_COLD: f64 = 0.01;

/// The most that chance changes a price, so that no two beams are alike.
const PRICE_NOISE: f32 = 0.004;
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

/// What a worker keeps between rounds.
pub(super) struct Worker {
    pub random: Random,
    /// A pass that a limit has cut off. Continuing it lets short budgets add up to a wide beam.
    pub unfinished: Option<Descent>,
}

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
    /// [`Cost::MAX`] if the run was stopped.
    pub cost: Cost,
    pub pass: Option<Pass>,
    pub ticks: Ticks,
}

impl Task<'_> {
    /// Works until the plan is done or the meter says stop. What was found by then is handed in.
    pub fn perform(&self, number: usize, worker: &mut Worker, mut meter: Meter<'_>) -> Outcome {
        let problem = self.shop.problem;
        let (mut whole, mut pass) = (Window::whole(problem, self.best), None);
        let ending = match self.plan.method {
            Method::Beam => self.build(&mut whole, worker, &mut meter).and_then(|built| {
                pass = Some(built);
                self.polish(
                    &mut whole,
                    self.plan.length,
                    self.lower_bound,
                    &mut worker.random,
                    &mut meter,
                )
            }),
            Method::Annealing => self.reheat(&mut whole, &mut worker.random, &mut meter),
            Method::Windows => self.refine(&mut whole, number, &mut worker.random, &mut meter),
        };
        let cost = match ending {
            Ok(()) | Err(StopReason::WorkLimit) => {
                meter.overdraw(|meter| whole.cost(problem, meter)).ok()
            }
            Err(_) => None,
        };
        Outcome {
            sequence: whole.jobs,
            cost: cost.unwrap_or(Cost::MAX),
            pass,
            ticks: meter.spent() + 1000,
        }
    }

    fn build(
        &self,
        whole: &mut Window,
        worker: &mut Worker,
        meter: &mut Meter<'_>,
    ) -> Result<Pass, StopReason> {
        let descent = match &mut worker.unfinished {
            Some(descent) => descent,
            none => {
                let guide = self.lessons.guide();
                let prices = self.prices(&guide, PRICE_NOISE, &mut worker.random);
                let beam =
                    Beam { shop: self.shop, guide: &guide, prices: &prices, size: self.plan.size };
                let latest = Window::whole(self.shop.problem, &self.lessons.latest);
                none.insert(meter.overdraw(|meter| beam.begin(&latest, meter))?)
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

    fn prices(&self, jobs: &[JobId], noise: f32, random: &mut Random) -> Vec<f32> {
        jobs.iter()
            .map(|&job| self.lessons.prices.values[job] + noise * random.random_range(-1.0..1.0))
            .collect()
    }

    fn polish(
        &self,
        window: &mut Window,
        length: Ticks,
        target: Cost,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        if window.jobs.len() > annealing::MOST_JOBS {
            return Ok(());
        }
        let cooling = Cooling { hot: POLISH_HEAT, cold: POLISH_COLD, length, target };
        anneal(self.shop, window, cooling, random, meter)
    }

    fn reheat(
        &self,
        whole: &mut Window,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let (hot, jobs) = (
            log_uniform(LEAST_HEAT, MOST_HEAT * (1.0 + HOT_JOBS / whole.jobs.len() as f64), random),
            whole.jobs.len(),
        );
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
        };
        beam.begin(window, meter)?.run(self.shop, window, meter)?;
        self.polish(window, (WINDOW_POLISH * length) as Ticks, Cost::MIN, random, meter)
    }
}

fn log_uniform(least: f64, most: f64, random: &mut Random) -> f64 {
    least * (most / least).powf(random.random())
}

/// At most `length` consecutive positions of `zone`. Drawing past its ends gives them their share.
fn draw_stretch(zone: Range<usize>, length: usize, random: &mut Random) -> Range<usize> {
    let length = length.min(zone.len());
    let last = zone.len() - length;
    let offset = random.random_range(0..=last + length / 2).saturating_sub(length / 4).min(last);
    zone.start + offset..zone.start + offset + length
}
