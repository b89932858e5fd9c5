//! A lower bound from *routes*: sequences in which a job may come any number of times, or never.
//!
//! Give each job a price `λ`, and let a route pay its jobs' costs less their prices. A true
//! completion of a prefix is a route that takes each waiting job once. So for any prices,
//!
//! ```text
//! cost of the waiting jobs >= their prices + the cheapest route behind the prefix's front
//! ```
//!
//! The right side needs no set of jobs, only a front. Fronts are still too many, so each is rounded
//! down to a *state*: one of some thousand [`profiles`], at a time on a [`grid`]. An arc of the
//! [`network`] leads to a state that is nowhere later than the true front behind its job. Timing is
//! monotone, so by induction every state of a sequence's route is nowhere later than its true
//! front, and the route pays no more than the sequence. The profiles, the prices and the choice of
//! arcs decide only how strong the bound is; [`tuning`] chooses them.

mod charges;
mod grid;
mod nearest;
mod network;
mod prices;
mod profiles;
mod r_algorithm;
mod refine;
mod sample;
mod size;
mod stage;
#[cfg(test)]
mod tests;
mod tuning;
mod values;

use bfsp_eval::internal::Properties;
use bfsp_model::{Cost, JobId, Time};
use fearless_simd::Simd;

use self::charges::{Charges, Points};
use self::network::{Network, State};
pub(super) use self::profiles::{LastJobs, Query};
pub(super) use self::size::Size;
pub(crate) use self::stage::PROVABLE_JOBS;
pub(super) use self::stage::Stage;
pub(super) use self::tuning::RouteTuning;
use self::values::Values;
use super::job_set::JobSet;

pub(super) const ROUTE_NEEDS: Properties =
    Properties::ONE_JOB_AT_A_TIME.union(Properties::MONOTONE_IN_FRONT);

#[derive(Clone, Copy)]
pub(super) struct RouteBound<'a> {
    network: &'a Network,
    charges: &'a Charges,
    values: &'a Values,
}

/// A set of jobs that wait, with the sum of their prices.
#[derive(Clone, Copy, Default)]
pub(super) struct Waiting {
    jobs: JobSet,
    price: Points,
}

/// What the bound knows of one prefix.
#[derive(Clone, Copy)]
pub(super) struct Position {
    state: State,
    /// The waiting jobs' prices. Those that are `overdue` count with more, by `surcharge` in all.
    price: Points,
    overdue: JobSet,
    surcharge: Points,
}

impl RouteBound<'_> {
    /// No sequence costs less.
    pub fn at_root(&self) -> Cost {
        self.cost(self.points_at_root())
    }

    /// The same before it is rounded and raised to 0, so that it shows progress below 0 too.
    pub fn dual_value(&self) -> f64 {
        self.points_at_root() as f64 / self.charges.scale.per_cost()
    }

    fn points_at_root(&self) -> Points {
        let cheapest = self.network.firsts.iter().map(|&state| self.values.at(state)).min();
        self.charges.prices.iter().sum::<Points>() + cheapest.unwrap_or(0)
    }

    /// Scratch space for [`RouteBound::locate`].
    pub fn query(&self) -> Query {
        Query::new(self.network.grid.width())
    }

    #[inline(always)]
    pub fn waiting(&self, jobs: JobSet) -> Waiting {
        Waiting { jobs, price: jobs.iter().map(|job| self.charges.prices[job]).sum() }
    }

    /// Finds a state that stands for a prefix's front, whose time at each station `front` gives.
    ///
    /// A waiting job is *overdue* if it would cost more than its price even if it went next. Where
    /// leaving a job out delays no other, such a job counts with that cost, and the route stands
    /// for the other jobs alone.
    #[inline(always)]
    pub fn locate<S: Simd>(
        &self,
        simd: S,
        (front, jobs): (impl Fn(usize) -> Time, LastJobs),
        waiting: Waiting,
        query: &mut Query,
    ) -> Option<Position> {
        let Network { grid, profiles, .. } = self.network;
        query.front.iter_mut().zip(grid.cells(front)).for_each(|(time, cell)| *time = cell);
        let (first, last) = (query.front[0], query.front[grid.width() - 1]);
        let mean = query.centre();
        let profile = profiles.nearest(simd, jobs, query, None)?;
        let cell = mean + profiles.latest_under(profile, query.front.iter().copied());
        let state = State { profile, cell: usize::try_from(cell).ok()?.min(grid.horizon - 1) };
        let (mut overdue, mut surcharge) = (JobSet::default(), 0);
        for job in waiting.jobs.intersection(self.charges.perhaps_overdue(last)).iter() {
            let charge = self.charges.at(job, grid.earliest_completion(job, first, last));
            if charge > 0 {
                (overdue, surcharge) = (overdue.with(job), surcharge + charge);
            }
        }
        Some(Position { state, price: waiting.price, overdue, surcharge })
    }

    /// A bound on the cost of the waiting jobs.
    #[inline(always)]
    pub fn behind(&self, position: &Position) -> Cost {
        self.cost(position.price + position.surcharge + self.rest(position.state))
    }

    /// Those of `jobs` that may go next, if the waiting jobs are to cost less than `limit`.
    #[inline(always)]
    pub fn promising(&self, position: &Position, jobs: JobSet, limit: Cost) -> JobSet {
        if self.charges.ceiling.is_some_and(|ceiling| ceiling < limit) {
            return jobs;
        }
        let (State { profile, cell }, last) = (position.state, self.network.grid.horizon - 1);
        let (arcs, room) = (self.network.arcs(profile), self.charges.scale.points(limit - 1));
        jobs.filter(
            #[inline(always)]
            |job| {
                let cell = last.min(cell + arcs[job].advance as usize);
                position.price_before(job) + self.values.at(State { profile: arcs[job].to, cell })
                    <= room
            },
        )
    }

    /// A bound on the cost of the other waiting jobs if `job` goes next, given the front behind it.
    #[inline(always)]
    pub fn behind_child(
        &self,
        position: &Position,
        job: JobId,
        front: impl Fn(usize) -> Time,
    ) -> Cost {
        let Network { grid, profiles, .. } = self.network;
        let profile = self.network.arcs(position.state.profile)[job].to;
        let Ok(cell) = usize::try_from(profiles.latest_under(profile, grid.cells(front))) else {
            return 0;
        };
        let rest = self.rest(State { profile, cell: cell.min(grid.horizon - 1) });
        self.cost(position.price_before(job) - self.charges.prices[job] + rest)
    }

    /// The cheapest route behind a state: its value without its own job's charge.
    #[inline(always)]
    fn rest(&self, state: State) -> Points {
        let profiles = &self.network.profiles;
        let completion = state.cell + profiles.completion(state.profile);
        let own = self.charges.from(profiles.jobs(state.profile).job(), completion)[0];
        self.values.at(state) - Points::from(own)
    }

    #[inline(always)]
    fn cost(&self, points: Points) -> Cost {
        self.charges.scale.cost(points).min(self.charges.ceiling.unwrap_or(Cost::MAX))
    }
}

impl Position {
    /// What the waiting jobs count with if `job` goes next. It is then on the route, so it must not
    /// be surcharged; and it is quicker to drop the whole surcharge than to find its part.
    #[inline(always)]
    fn price_before(&self, job: JobId) -> Points {
        self.price + if self.overdue.contains(job) { 0 } else { self.surcharge }
    }
}
