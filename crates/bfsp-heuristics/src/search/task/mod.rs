//! One worker's part of a round.

mod building;
mod refining;

use std::ops::Range;

use bfsp_model::{Cost, JobId};
use rand::RngExt;

use super::Random;
use super::annealing::{self, Cooling, anneal};
use super::beam::{Descent, Temper};
use super::effort::{Method, Plan};
use super::lessons::{Lessons, Pass};
use super::meter::{Meter, Ticks};
use super::shop::Shop;
use super::window::Window;
use crate::control::StopReason;

/// The temperatures between which a round of annealing starts.
const LEAST_HEAT: f64 = 0.05;
const MOST_HEAT: f64 = 0.12;

/// On this many jobs the most heat is doubled: a short sequence has few ways out of a valley.
const HOT_JOBS: f64 = 20.0;

/// The temperature at which a round of annealing ends.
const COLD: f64 = 0.017;

/// The temperatures of polishing, which keeps a sequence's outline.
const POLISH_HEAT: f64 = 0.035;
const POLISH_COLD: f64 = 0.01;

/// The most that chance changes a price, so that no two beams are alike.
const PRICE_NOISE: f32 = 0.004;

/// How many times larger the noise may be in a search that is stuck.
const WILD_NOISE: f64 = 30.0;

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
        let jobs = whole.jobs.len();
        let hot = log_uniform(LEAST_HEAT, MOST_HEAT * (1.0 + HOT_JOBS / jobs as f64), random);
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
}

/// A beam's temper and the noise on its prices. Both are wilder the longer the search is stuck.
fn draw_temper(unrest: f64, random: &mut Random) -> (Temper, f32) {
    if unrest == 0.0 {
        return (Temper::EVEN, PRICE_NOISE);
    }
    let mut factor = |least, most| log_uniform(least, most, random).powf(unrest) as f32;
    let temper = Temper {
        caution: 2.0 * factor(0.15, 1.3) - 1.0,
        blur: factor(0.15, 2.0),
        haste: factor(0.03, 4.0),
    };
    (temper, PRICE_NOISE * factor(1.0, WILD_NOISE))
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
