//! Simulated annealing on a window, in exact arithmetic.

use bfsp_eval::internal::Problem;
use bfsp_model::{Cost, JobId, Time};
use rand::RngExt;

use super::Random;
use super::meter::{Meter, Ticks};
use super::window::Window;
use crate::control::StopReason;

/// The farthest that most moves carry a job.
const REACH: usize = 25;

/// Moves between two changes of the temperature.
const MOVES_PER_STEP: usize = 16;

/// One order of a window's jobs, timed, and the best order seen.
pub(super) struct Annealing<'a> {
    problem: &'a Problem,
    window: &'a Window,
    has_release_dates: bool,
    order: Vec<JobId>,
    /// The front before each position, and after the last.
    fronts: Vec<Time>,
    /// The cost of the jobs before each position.
    cost_before: Vec<Cost>,
    /// What delaying every job from each position on by one unit costs, at least.
    delay_cost: Vec<Cost>,
    cost: Cost,
    /// The changed stretch of the move on trial.
    stretch: Vec<JobId>,
    front: Vec<Time>,
    pub best: Vec<JobId>,
    pub best_cost: Cost,
}

impl<'a> Annealing<'a> {
    pub fn new(problem: &'a Problem, window: &'a Window, has_release_dates: bool) -> Self {
        let positions = window.jobs.len() + 1;
        let mut annealing = Self {
            problem,
            window,
            has_release_dates,
            order: window.jobs.clone(),
            fronts: window.front.repeat(positions),
            cost_before: vec![0; positions],
            delay_cost: vec![window.delay_cost; positions],
            cost: 0,
            stretch: Vec::new(),
            front: window.front.clone(),
            best: window.jobs.clone(),
            best_cost: Cost::MAX,
        };
        annealing.retime(0);
        annealing
    }

    /// What a delay of one unit costs at an average position.
    pub fn mean_delay_cost(&self) -> f64 {
        self.delay_cost.iter().map(|&cost| cost as f64).sum::<f64>() / self.delay_cost.len() as f64
    }

    /// Cools from `hot` to `cold` in `length` ticks, or until the cost is down to `target`.
    pub fn run(
        &mut self,
        (hot, cold): (f64, f64),
        length: Ticks,
        target: Cost,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let began = meter.spent();
        while meter.spent() - began < length && self.best_cost > target && self.order.len() > 1 {
            let progress = (meter.spent() - began) as f64 / length as f64;
            let temperature = hot * (cold / hot).powf(progress);
            for _ in 0..MOVES_PER_STEP {
                let first = self.draw_move(random);
                // Drawing the threshold first lets most moves fail long before the last job.
                let allowance = -temperature * f64::from((1.0 - random.random::<f32>()).ln());
                let limit = self.cost.saturating_add(allowance as Cost);
                let (is_accepted, mut timed) = self.stays_within(first, limit);
                if is_accepted {
                    self.order[first..][..self.stretch.len()].copy_from_slice(&self.stretch);
                    self.retime(first);
                    timed += self.order.len() - first;
                }
                meter.charge(60 + timed * (6 + self.front.len() * 3 / 2))?;
            }
        }
        Ok(())
    }

    /// Fills `stretch` with a swap or a shifted block, and returns where it begins.
    fn draw_move(&mut self, random: &mut Random) -> usize {
        let jobs = self.order.len();
        let reach = if random.random_ratio(1, 8) { jobs } else { REACH };
        let from = random.random_range(0..jobs);
        let to = random.random_range(from.saturating_sub(reach)..(from + reach).min(jobs - 1));
        let (first, last) = if to < from { (to, from) } else { (from, to + 1) };
        self.stretch.clear();
        self.stretch.extend_from_slice(&self.order[first..=last]);
        let kind = random.random_range(0..10);
        let block = if kind < 8 { 1 } else { random.random_range(2..=5).min(last - first) };
        match kind {
            0..4 => self.stretch.swap(0, last - first),
            _ if to < from => self.stretch.rotate_right(block),
            _ => self.stretch.rotate_left(block),
        }
        first
    }

    /// Whether the order with `stretch` at `first` costs at most `limit`, and how many jobs were
    /// timed to find out.
    fn stays_within(&mut self, first: usize, limit: Cost) -> (bool, usize) {
        let machines = self.front.len();
        self.front.copy_from_slice(&self.fronts[first * machines..][..machines]);
        let mut cost = self.cost_before[first];
        for &job in &self.stretch {
            cost += self.problem.append(&mut self.front, job);
        }
        let unchanged = first + self.stretch.len();
        for position in unchanged..self.order.len() {
            // If every machine is free at least `shift` later, so is every later departure, unless
            // a release date absorbs the delay. Costs are convex, so their slope bounds the change.
            let old = &self.fronts[position * machines..][..machines];
            let shifts = self.front.iter().zip(old).map(|(new, old)| new - old);
            let shift = shifts.fold(if self.has_release_dates { 0 } else { Time::MAX }, Time::min);
            let rest = self.cost - self.cost_before[position];
            if cost + rest + shift * self.delay_cost[position] > limit {
                return (false, position - first + 2);
            }
            cost += self.problem.append(&mut self.front, self.order[position]);
        }
        (cost + self.window.closing_cost(&self.front) <= limit, self.order.len() - first)
    }

    fn retime(&mut self, first: usize) {
        let (jobs, machines) = (self.order.len(), self.front.len());
        self.front.copy_from_slice(&self.fronts[first * machines..][..machines]);
        for position in first..jobs {
            let cost = self.problem.append(&mut self.front, self.order[position]);
            self.cost_before[position + 1] = self.cost_before[position] + cost;
            self.fronts[(position + 1) * machines..][..machines].copy_from_slice(&self.front);
        }
        self.cost = self.cost_before[jobs] + self.window.closing_cost(&self.front);
        for position in (0..jobs).rev() {
            let is_late = self.cost_before[position + 1] > self.cost_before[position];
            let weight = if is_late { self.problem.weight(self.order[position]) } else { 0 };
            self.delay_cost[position] = self.delay_cost[position + 1] + weight;
        }
        if self.cost < self.best_cost {
            self.best_cost = self.cost;
            self.best.copy_from_slice(&self.order);
        }
    }
}
