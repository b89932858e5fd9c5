//! Anneals the order of entry, under the dispatch rule.

use std::ops::Range;

use bfsp_eval::internal::Goal;
use bfsp_eval::internal::hybrid::{Dispatcher, Floor, Layout, Totals};
use bfsp_model::{JobId, Objective};
use rand::RngExt;

use crate::annealing::{Aim, Cooling, Pace, Random, distance};

/// A window has so many jobs, of which the first half then stay where they are.
const WINDOW: usize = 16;

/// Windows are used on more than two of them, until the work suffices to try each pair of jobs so many times in the
/// whole order. They then get this share of it.
const MOST_SWEEPS: f64 = 100.0;
const WINDOWS_SHARE: f64 = 0.8;

/// The first and the last [temperature](Cooling) in a window, and in the whole order.
const WINDOW_TEMPERATURES: [f64; 2] = [0.15, 0.03];
const TEMPERATURES: [f64; 2] = [0.2, 0.01];

/// The jobs that have not started, in their order of entry.
#[derive(Clone)]
pub struct Order {
    pub jobs: Vec<JobId>,
    pub totals: Totals,
}

pub struct OrderSearch<'a> {
    layout: &'a Layout<'a>,
    dispatcher: Dispatcher<'a>,
    aim: Aim<'a>,
    /// So many of an order's first jobs are frozen.
    frozen: usize,
    /// The ticks in which the rule times one job.
    job_ticks: u64,
}

/// The ticks in which one operation is timed.
fn operation_ticks(layout: &Layout) -> u64 {
    let shop = layout.shop;
    (18 + 6 * shop.machine_count() / shop.stages().len()) as u64
        * if shop.has_calendar() { 3 } else { 1 }
}

impl<'a> OrderSearch<'a> {
    pub fn new(layout: &'a Layout<'a>, aim: Aim<'a>) -> Self {
        let (shop, dispatcher) = (layout.shop, Dispatcher::new(layout));
        let (frozen, job_ticks) = (
            shop.frozen().len() - shop.started().len(),
            shop.stages().len() as u64 * operation_ticks(layout),
        );
        Self { layout, dispatcher, aim, frozen, job_ticks }
    }

    /// The best order that it meets, from `start` on.
    pub fn run(&mut self, start: &Order, pace: &mut Pace, random: &mut Random) -> Order {
        let (mut best, free, [from, to]) =
            (start.clone(), start.jobs.len() - self.frozen, pace.part());
        // How often the work would suffice to try each pair of jobs.
        let sweeps =
            (to - from) * pace.ticks as f64 / (free as f64).powi(3) / self.job_ticks as f64;
        let mut heat = TEMPERATURES[0] * sweeps.min(1.0);
        if free > 2 * WINDOW && sweeps < MOST_SWEEPS {
            let jobs = self.roll(start, pace.until(from + (to - from) * WINDOWS_SHARE), random);
            let totals = self.dispatcher.totals(&jobs);
            if self.aim.rank(&totals) < self.aim.rank(&best.totals) {
                best = Order { jobs, totals };
            }
            heat = 0.0;
        }
        if free > 1 {
            let (mut floor, mut cooling) =
                (self.dispatcher.begin(&mut ()), Cooling::new([heat, TEMPERATURES[1]]));
            best.jobs[..self.frozen]
                .iter()
                .for_each(|&job| self.dispatcher.enter(&mut floor, job, &mut ()));
            let all = self.frozen..best.jobs.len();
            best.totals = self.anneal(
                &floor,
                &mut best.jobs,
                (all, 0.0),
                &mut cooling,
                pace.until(to),
                random,
            );
        }
        best
    }

    /// A rolling horizon: anneals one window after the other, each with a price on delaying the jobs behind it. A move
    /// then costs a few jobs' timing, however long the order is.
    fn roll(&mut self, start: &Order, pace: &mut Pace, random: &mut Random) -> Vec<JobId> {
        let (mut jobs, [from, to]) = (start.jobs.clone(), pace.part());
        let (prices, count) = (self.delay_prices(&jobs), jobs.len());
        let (mut floor, mut entered) = (self.dispatcher.begin(&mut ()), 0);
        let mut cooling = Cooling::new(WINDOW_TEMPERATURES);
        for first in (self.frozen..count - 1).step_by(WINDOW / 2) {
            jobs[entered..first]
                .iter()
                .for_each(|&job| self.dispatcher.enter(&mut floor, job, &mut ()));
            let (end, done) = (count.min(first + WINDOW), count.min(first + WINDOW / 2));
            pace.until(from + (to - from) * done as f64 / count as f64);
            if pace.charge(0).is_some() {
                self.anneal(
                    &floor,
                    &mut jobs,
                    (first..end, prices[end]),
                    &mut cooling,
                    pace,
                    random,
                );
            }
            entered = first;
        }
        jobs
    }

    /// For each position and the end, what the jobs from there on would lose by a unit of delay. It is the mean over a
    /// span around their finishes, since the search will move those.
    fn delay_prices(&mut self, jobs: &[JobId]) -> Vec<f64> {
        let (layout, aim, mut prices) = (self.layout, self.aim, vec![0.0; jobs.len() + 1]);
        if aim.goal() == Goal::Objective(Objective::Makespan) {
            return prices;
        }
        let (rows, now) = (self.dispatcher.operations(jobs), layout.shop.now().unwrap_or(0));
        for (position, &job) in jobs.iter().enumerate().rev() {
            let finish = rows[job].last().map_or(now, |stay| stay.end);
            let energy = |time| {
                let mut totals = Totals::default();
                layout.finish(&mut totals, job, time);
                aim.energy(&totals)
            };
            let [early, late] = [-1, 1].map(|side| finish + side * ((finish - now) / 8 + 1));
            let span = layout.shop.working_time(late) - layout.shop.working_time(early);
            prices[position] =
                prices[position + 1] + (energy(late) - energy(early)) / span.max(1) as f64;
        }
        prices
    }

    /// Anneals the jobs at some positions, which enter the line `before`, and leaves them in their best order. `price` is
    /// that of leaving the machines a unit later.
    fn anneal(
        &mut self,
        before: &Floor,
        jobs: &mut [JobId],
        (places, price): (Range<usize>, f64),
        cooling: &mut Cooling,
        pace: &mut Pace,
        random: &mut Random,
    ) -> Totals {
        let (aim, is_whole) = (self.aim, places.end == jobs.len());
        let state =
            |totals: &Totals| (aim.prior(totals), aim.energy(totals) + price * totals.mean_end);
        let (mut prefix, mut floor) = (before.clone(), before.clone());
        let mut totals = self.dispatcher.finish(&mut floor, &jobs[places.clone()], &mut ());
        let (mut current, mut best, mut trial) =
            (state(&totals), jobs[places.clone()].to_vec(), Vec::new());
        // Each move changes nothing before `first`, which sweeps through the positions.
        for first in (places.start..places.end - 1).cycle() {
            // The jobs that are on the line then are half way, on average.
            let ticks = (places.end - first + self.layout.shop.machine_count().min(first) / 2)
                as u64
                * self.job_ticks;
            let Some(progress) = pace.charge(ticks).filter(|_| !(is_whole && aim.is_met(&totals)))
            else {
                break;
            };
            if first == places.start {
                prefix.clone_from(before);
            }
            trial.clear();
            trial.extend_from_slice(&jobs[first..places.end]);
            change(&mut trial, random);
            if self.obeys_rules(jobs, first, &trial) {
                floor.clone_from(&prefix);
                let new = self.dispatcher.finish(&mut floor, &trial, &mut ());
                if cooling.accepts([current, state(&new)], progress, random) {
                    jobs[first..places.end].copy_from_slice(&trial);
                    current = state(&new);
                    if if is_whole {
                        aim.rank(&new) < aim.rank(&totals)
                    } else {
                        current < state(&totals)
                    } {
                        totals = new;
                        best.copy_from_slice(&jobs[places.clone()]);
                    }
                }
            }
            self.dispatcher.enter(&mut prefix, jobs[first], &mut ());
        }
        jobs[places].copy_from_slice(&best);
        totals
    }

    /// Whether the order does, with `changed` in place of the jobs from `first` on.
    fn obeys_rules(&self, jobs: &[JobId], first: usize, changed: &[JobId]) -> bool {
        let (shop, index) = (self.layout.shop, |job: &JobId| {
            self.layout.shop.free().binary_search(job).expect("it is free")
        });
        let Some(rules) = shop.order_rules() else { return true };
        // A move stays within the jobs up to the last that differs, so only their rules can break.
        let count =
            (0..changed.len()).rfind(|&it| changed[it] != jobs[first + it]).map_or(0, |it| it + 1);
        (0..count).all(|place| {
            let job = index(&changed[place]);
            let is_behind = |&ahead: &JobId| changed[place..count].contains(&shop.free()[ahead]);
            rules.pin(job).is_none_or(|pin| pin + self.frozen == first + place)
                && !rules.predecessors(job).iter().any(is_behind)
        })
    }
}

/// Swaps the first job with another, moves a few from the front to further back, or fetches a few to the front.
fn change(jobs: &mut [JobId], random: &mut Random) {
    let last = if random.random_ratio(1, 2) {
        distance(jobs.len() - 1, random)
    } else {
        random.random_range(1..jobs.len())
    };
    let count = if random.random_ratio(2, 3) { 1 } else { distance(last.min(8), random) };
    match random.random_range(0..3) {
        0 => jobs.swap(0, last),
        1 => jobs[..=last].rotate_left(count),
        _ => jobs[..=last].rotate_right(count),
    }
}
