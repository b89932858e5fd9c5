//! A bound from two neighbouring machines, for shops too large for a whole table.
//!
//! It is a Lagrangian relaxation. Each job has a price, which a path through the [`network`] earns
//! each time it takes the job. A true sequence takes each job once, so it costs at least the best
//! path plus all prices, whatever they are. The prices are tuned until the best paths take each job
//! about once. The bound holds with weights and release dates, and is not used for makespan.

mod ascent;
mod network;

use bfsp_eval::internal::Problem;
use bfsp_model::{Cost, JobId, Time};

use self::ascent::Ascent;
use self::network::Network;
use super::job_set::JobSet;
use crate::bound;

/// Finer ticks than this many for each job gain little.
const TICKS_PER_JOB: usize = 96;

/// What solving the network takes for each node.
const NODE_NANOS: u64 = 8;

/// Tuning ends when this many steps for each job have closed less than [`LEAST_GAIN`] of the gap.
const STALL_STEPS_PER_JOB: usize = 2;
const LEAST_GAIN: f64 = 0.03;

pub(super) struct PairBound {
    network: Network,
    /// For each job, its index in the network.
    indices: Vec<Option<usize>>,
    prices: Vec<f64>,
    /// More than rounding can have added to any bound.
    margin: f64,
}

/// The search for good prices. `bound` holds the best so far.
pub(super) struct Tuning {
    bound: PairBound,
    best: f64,
    ascent: Ascent,
    next_prices: Vec<f64>,
    /// The best value when it last rose by a fair part of the gap, and the steps since.
    milestone: (f64, usize),
    /// No cost that matters is larger.
    scale: f64,
}

impl Tuning {
    /// The work of one [`Tuning::improve`] at most, if the bound applies to the problem.
    pub fn step_work(problem: &Problem) -> Option<u64> {
        let (jobs, machines) = (problem.job_count(), problem.machine_count());
        let ticks = (problem.horizon() as usize / machines / 3 * 4).min(TICKS_PER_JOB * jobs);
        let applies = machines > 1 && problem.makespan_weight() == 0;
        applies.then_some((ticks * jobs) as u64 * NODE_NANOS / 1000 + 1)
    }

    /// Starts from what each job adds to the cost of a good sequence. Uses about `bytes` at most.
    pub fn new(problem: &Problem, guide: &[JobId], bytes: u64) -> Self {
        let pairs = 0..problem.machine_count() - 1;
        let machine =
            pairs.max_by_key(|&machine| bound::least_makespan(problem, machine)).unwrap_or(0);
        let mut front = vec![0; problem.machine_count()];
        let costs: Vec<Cost> = guide.iter().map(|&job| problem.append(&mut front, job)).collect();
        let end = front[machine + 1] + front[machine + 1] / 12;
        let affordable = bytes as usize / (2 * size_of::<f64>() * guide.len());
        let network =
            Network::new(problem, machine, end, affordable.clamp(1, TICKS_PER_JOB * guide.len()));

        let mut indices = vec![None; guide.len()];
        network.jobs.iter().enumerate().for_each(|(index, job)| indices[job.id] = Some(index));
        let mut prices = vec![0.0; network.jobs.len()];
        let mut late_weight = 0.0;
        for (&job, &cost) in guide.iter().zip(&costs).rev() {
            let time = (problem.times(job)[machine] + problem.times(job)[machine + 1]) as f64 / 2.0;
            indices[job].inspect(|&index| prices[index] = cost as f64 + late_weight * time);
            late_weight += if cost > 0 { problem.weight(job) as f64 } else { 0.0 };
        }
        let weight: Cost = problem.jobs().map(|job| problem.weight(job)).sum();
        let stride = late_weight * end as f64 / (6 * guide.len()) as f64;
        Self {
            ascent: Ascent::new(prices.len(), stride),
            next_prices: prices.clone(),
            bound: PairBound { network, indices, prices, margin: 0.0 },
            best: f64::NEG_INFINITY,
            milestone: (f64::NEG_INFINITY, 0),
            scale: weight as f64 * problem.horizon() as f64,
        }
    }

    pub fn is_done(&self) -> bool {
        self.milestone.1 > STALL_STEPS_PER_JOB * self.next_prices.len()
    }

    pub fn step_nanos(&self) -> u64 {
        self.bound.network.nodes() as u64 * NODE_NANOS + 1000
    }

    /// Tries other prices, given the cost of the best sequence. Returns the best bound so far.
    pub fn improve(&mut self, target: Cost) -> Cost {
        let prices = &mut self.next_prices;
        let value = self.bound.network.solve(prices) + prices.iter().sum::<f64>();
        if value > self.best {
            self.best = value;
            self.bound.prices.clone_from(prices);
        }
        self.milestone.1 += 1;
        if self.best - self.milestone.0 > LEAST_GAIN * (target as f64 - self.best) {
            self.milestone = (self.best, 0);
        }
        let shortfalls =
            self.bound.network.visits(prices).iter().map(|visits| 1.0 - visits).collect();
        self.ascent.step(prices, shortfalls);
        // Whatever the ascent does, the margin needs prices that are numbers.
        prices.iter_mut().for_each(|price| *price = price.max(-self.scale).min(self.scale));
        self.bound()
    }

    pub fn bound(&self) -> Cost {
        whole(self.best - self.margin())
    }

    pub fn finish(mut self) -> PairBound {
        self.bound.margin = self.margin();
        self.bound.network.solve(&self.bound.prices);
        self.bound
    }

    /// A true sequence's path has a few roundings of 2^-53 for each of at most 128 jobs, on numbers
    /// no larger than all prices and costs together. Rounding keeps the order of sums, so the best
    /// path's value is no higher than that.
    fn margin(&self) -> f64 {
        1e-12 * (self.scale + self.bound.prices.iter().map(|price| price.abs()).sum::<f64>())
    }
}

impl PairBound {
    /// The machine whose departures [`PairBound::after`] wants.
    pub fn machine(&self) -> usize {
        self.network.machine
    }

    pub fn bytes(&self) -> u64 {
        (self.network.nodes() * size_of::<f64>()) as u64
    }

    #[inline(always)]
    pub fn price(&self, jobs: JobSet) -> f64 {
        jobs.iter().filter_map(|job| self.indices[job]).map(|index| self.prices[index]).sum()
    }

    /// A bound on what the other jobs of a set cost after `job`, given the set's price and when
    /// `job` leaves the machine.
    #[inline(always)]
    pub fn after(&self, price: f64, job: JobId, departure: Time) -> Cost {
        let tick = (departure / self.network.tick) as usize;
        match self.indices[job] {
            Some(index) if tick < self.network.ticks => whole(
                self.network.value(tick, index) - self.network.cost(tick, index) + price
                    - self.margin,
            ),
            _ => 0,
        }
    }
}

/// Costs are whole and never negative.
#[inline(always)]
fn whole(bound: f64) -> Cost {
    (bound.ceil() as Cost).max(0)
}
