//! The reduced costs of the Lagrangian relaxation. A route is *charged* for each job that it takes
//!
//! ```text
//! charge(job, completion) = the job's cost at that completion - its price
//! ```
//!
//! and at its end for the makespan. Charges are rounded down to whole *points*, which fit 16 bits.

use bfsp_eval::internal::{Problem, Properties};
use bfsp_model::{Cost, JobId};

use super::grid::{BLOCK, Cell};
use super::network::Network;
use crate::exact::job_set::JobSet;

/// A cost in the relaxation's own unit.
pub(super) type Points = i64;

/// No price is worth more points than this, so that the values near one time fit 16 bits.
const MAX_PRICE: f64 = 8192.0;

/// A charge is cut off here. That only lowers it, and no good route pays as much.
const MAX_CHARGE: Points = 16_000;

/// A cost `c` is worth `c * 2^exponent` points, rounded down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scale {
    exponent: i32,
}

impl Scale {
    /// More points for a cost of 1 gain nothing.
    pub const FINEST: Self = Self { exponent: 6 };

    /// The finest scale that holds these prices.
    pub fn holding(prices: &[f64]) -> Self {
        let largest = prices.iter().fold(0.0, |largest: f64, price| largest.max(price.abs()));
        let fits = |scale: &Self| largest * scale.per_cost() <= MAX_PRICE;
        let mut scales = (-62..=Self::FINEST.exponent).rev().map(|exponent| Self { exponent });
        scales.find(fits).expect("a price is no more than a cost")
    }

    pub fn coarser(self) -> Option<Self> {
        (self.exponent > -62).then_some(Self { exponent: self.exponent - 1 })
    }

    pub fn per_cost(self) -> f64 {
        2.0_f64.powi(self.exponent)
    }

    /// The points of a cost, rounded down.
    #[inline(always)]
    pub fn points(self, cost: Cost) -> Points {
        cost.saturating_mul(1 << self.exponent.max(0)) >> (-self.exponent).max(0)
    }

    /// The least cost of 0 or more that is worth at least so many points.
    #[inline(always)]
    pub fn cost(self, points: Points) -> Cost {
        let finer = self.exponent.max(0);
        ((points.max(0) + (1 << finer) - 1) >> finer).saturating_mul(1 << (-self.exponent).max(0))
    }
}

pub(super) struct Charges {
    pub scale: Scale,
    pub prices: Vec<Points>,
    /// A row for each job: its cost less its price, by the cell of its completion.
    by_job: Vec<i16>,
    /// For each block of cells, the jobs whose charge may be positive even if they go next, behind a
    /// front whose last time is in that block. It is empty unless leaving a job out delays no other.
    overdue: Vec<JobSet>,
    /// The cost of the makespan, by the cell of the last completion.
    pub ending: Vec<Points>,
    /// If the makespan counts, the least cost of a sequence whose route passes the horizon. Such
    /// routes are not followed, so no bound may be higher.
    pub ceiling: Option<Cost>,
}

impl Charges {
    /// The highest price of each job: what it costs in a state at the grid's horizon. No charge is
    /// then negative past the horizon, so the cheapest route may as well end there.
    pub fn highest_prices(problem: &Problem, network: &Network) -> Vec<Cost> {
        let Network { grid, profiles, .. } = network;
        let mut completions = vec![usize::MAX; grid.jobs()];
        for id in 0..profiles.len() as u32 {
            let least = &mut completions[profiles.jobs(id).job()];
            *least = profiles.completion(id).min(*least);
        }
        let highest = |(job, completion): (JobId, usize)| {
            let time = grid.completion(job, grid.horizon + completion);
            problem.job_cost(job).at(time) + problem.makespan_weight() * time
        };
        completions.into_iter().enumerate().map(highest).collect()
    }

    /// No sequence may cost less than `least`. If the makespan is all that it costs, no route gains from ending sooner.
    pub fn new(
        problem: &Problem,
        network: &Network,
        prices: &[f64],
        scale: Scale,
        least: Cost,
    ) -> Self {
        let Network { grid, profiles, earliest, .. } = network;
        let longest = (0..profiles.len() as u32).map(|id| profiles.completion(id)).max();
        let cells = grid.horizon + grid.reach + BLOCK + longest.unwrap_or(0);
        let highest = Self::highest_prices(problem, network);
        let price = |(price, &highest): (&f64, &Cost)| {
            ((price * scale.per_cost()).round() as Points).min(scale.points(highest))
        };
        let prices: Vec<Points> = prices.iter().zip(&highest).map(price).collect();
        let (mut by_job, all) =
            (Vec::with_capacity(prices.len() * cells), Vec::from_iter(0..cells));
        for (job, (&price, state)) in prices.iter().zip(earliest).enumerate() {
            let soonest = state.map_or(0, |it| it.cell + profiles.completion(it.profile));
            let cost =
                |cell: usize| problem.job_cost(job).at(grid.completion(job, cell.max(soonest)));
            let charge =
                |&cell: &usize| (scale.points(cost(cell)).min(MAX_CHARGE + price) - price) as i16;
            // Charges never fall with time, so they are worked out only where they rise.
            let (least, most) = (charge(&0), charge(&(cells - 1)));
            let start = all.partition_point(|cell| charge(cell) == least);
            let end = all.partition_point(|cell| charge(cell) < most).max(start);
            by_job.resize(job * cells + start, least);
            by_job.extend(all[start..end].iter().map(charge));
            by_job.resize((job + 1) * cells, most);
        }
        let makespan = |cell: usize| match problem.makespan_weight() {
            0 => 0,
            weight => {
                weight * problem.jobs().map(|job| grid.completion(job, cell)).min().unwrap_or(0)
            }
        };
        let ceiling = (problem.makespan_weight() > 0).then(|| {
            let shortest = (0..profiles.len() as u32).map(|id| profiles.completion(id)).min();
            makespan(grid.horizon + shortest.unwrap_or(0))
        });
        let is_all = problem.makespan_weight() > 0
            && problem.jobs().all(|job| problem.job_cost(job).is_free());
        let least = if is_all && problem.has(Properties::COST_OF_COMPLETIONS) { least } else { 0 };
        let ending = (0..cells).map(|cell| scale.points(makespan(cell).max(least))).collect();
        let mut charges = Self { scale, prices, by_job, overdue: Vec::new(), ending, ceiling };
        if problem.has(Properties::REMOVAL_DOES_NOT_DELAY) {
            // The front's last time stands in for its first, which is no later. That can only add
            // jobs to the set, and each is checked again with the true front.
            let overdue = |block: usize| {
                let last = ((block + 1) * BLOCK) as Cell;
                let is_charged =
                    |&job: &JobId| charges.at(job, grid.earliest_completion(job, last, last)) > 0;
                problem.jobs().filter(is_charged).collect()
            };
            charges.overdue = (0..cells.div_ceil(BLOCK)).map(overdue).collect();
        }
        charges
    }

    #[inline(always)]
    pub fn perhaps_overdue(&self, last: Cell) -> JobSet {
        let block = self.overdue.get(last.max(0) as usize / BLOCK);
        block.or(self.overdue.last()).copied().unwrap_or_default()
    }

    /// A lower bound on a job's charge, if it ends in this cell or later.
    #[inline(always)]
    pub fn at(&self, job: JobId, cell: Cell) -> Points {
        let Ok(cell) = usize::try_from(cell) else { return -self.prices[job] };
        self.from(job, cell.min(self.ending.len() - 1))[0].into()
    }

    /// A job's charges for a completion in this cell and the later ones.
    #[inline(always)]
    pub fn from(&self, job: JobId, cell: usize) -> &[i16] {
        &self.by_job[job * self.ending.len() + cell..]
    }
}
