//! From a shop to a [`Problem`].

use std::collections::HashMap;
use std::sync::Arc;

use bfsp_model::{Cost, Instance, JobId, Objective, Sequence, Time};

use super::availability::Availability;
use super::line::Line;
use super::restriction::{effective_buffers, horizon};
use super::{FrozenJob, Problem};
use crate::properties::Properties;

/// A buffer of up to this many places gets a station for each. The vector kernels take a longer one
/// for unlimited, which it mostly is in effect, and leave the difference to the exact timing.
pub(super) const LONGEST_SHORT_BUFFER: usize = 2;

impl Problem {
    /// Reduces a shop and an objective. Its jobs are those that are not frozen, in the shop's order.
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let all = Self::of_every_job(instance, objective);
        // A problem has at least one job, and the last of a frozen shop has no choice anyway.
        let frozen = &instance.frozen()[..instance.frozen().len().min(all.job_count() - 1)];
        if frozen.is_empty() {
            return all;
        }
        let frozen_job = |&id: &JobId| FrozenJob {
            id,
            times: all.machine_times(id),
            release: all.release(id),
            family: all.family(id),
        };
        let (costs, front) = all.job_costs(frozen);
        let free = &Sequence::file_order(instance).jobs()[frozen.len()..].to_vec();
        let mut whole = Self {
            frozen: frozen.iter().map(frozen_job).collect(),
            value_of_zero: all.value(costs.iter().sum()),
            ..all
        };
        if !whole.line.has_closures() {
            whole.count_from_first_start(front[0], free);
        }
        whole.on_line(whole.line.clone(), free)
    }

    /// Moves time 0 to the first moment at which anything can happen to the `free` jobs, if the first
    /// machine is left at `left`. A replanned shop releases all of them at one late moment; this keeps
    /// its numbers small, and leaves it without release dates, so that more rules hold.
    fn count_from_first_start(&mut self, left: Time, free: &[JobId]) {
        let released = free.iter().map(|&job| self.release(job)).min().unwrap_or(0);
        let changeover = self.line.matrix().times().iter().max().unwrap_or(&0);
        self.epoch = left.max(released - changeover);
        let overdue: Cost = free.iter().map(|&job| self.job_cost(job, self.epoch)).sum();
        self.value_of_zero = self.value(overdue + self.makespan_weight * self.epoch);
        for date in self.releases.iter_mut().chain(&mut self.dues) {
            *date = (*date - self.epoch).max(0);
        }
    }

    fn of_every_job(instance: &Instance, objective: Objective) -> Self {
        let (jobs, clock) = (instance.job_ids(), |time| instance.working_time(time));
        let (matrix, families) = instance.changeover_matrix();
        let buffers = effective_buffers(instance.buffers(), jobs.len());
        let line = Line::new(buffers, closures(instance), Arc::clone(matrix), LONGEST_SHORT_BUFFER);
        let mut times = Vec::with_capacity(jobs.len() * line.stations());
        jobs.clone().for_each(|job| times.extend(line.spread(instance.times(job))));
        let mut releases: Vec<Time> =
            jobs.clone().map(|job| clock(instance.release(job))).collect();
        let horizon = match line.has_closures() {
            true => clock(instance.horizon()),
            false => horizon(&line, 0, &times, &releases, families),
        };
        let (mut dues, mut weights, mut value_of_zero) = (Vec::new(), Vec::new(), 0);
        for job in jobs.clone() {
            let (due, weight) = match (objective, instance.due(job).map(clock)) {
                (Objective::FlowTime, _) => (0, 1),
                (Objective::Tardiness, Some(due)) => (due, 1),
                (Objective::WeightedTardiness, Some(due)) => (due, instance.weight(job)),
                _ => (horizon, 0),
            };
            let can_cost = weight > 0 && due < horizon;
            // Tardiness before time 0 is the same in every sequence.
            value_of_zero -= weight * due.min(0);
            dues.push(if can_cost { due.max(0) } else { 0 });
            weights.push(if can_cost { weight } else { 0 });
        }
        let of_jobs = [&times, &releases, &dues, matrix.times()].into_iter().flatten().copied();
        let time_unit =
            common_factor(of_jobs.chain(line.closures.iter().flatten().flat_map(|it| it.times())));
        let weight_unit = common_factor(weights.iter().copied());
        let horizon = (horizon + time_unit - 1) / time_unit;
        if time_unit > 1 {
            [&mut times, &mut releases].into_iter().flatten().for_each(|time| *time /= time_unit);
        }
        for (due, weight) in dues.iter_mut().zip(&mut weights) {
            *due = if *weight > 0 { *due / time_unit } else { horizon };
            *weight /= weight_unit;
        }
        Self {
            start: line.empty_front(),
            line: if time_unit > 1 { divided(line, time_unit) } else { line },
            frozen: Arc::default(),
            epoch: 0,
            shop_jobs: jobs.collect(),
            times,
            dues,
            weights,
            releases,
            families: families.to_vec(),
            makespan_weight: Cost::from(objective == Objective::Makespan),
            horizon,
            value_of_one: time_unit * weight_unit,
            value_of_zero,
            properties: Properties::empty(),
            withheld: Properties::empty(),
        }
        .with_properties()
    }
}

/// Each machine's closures within the working time. Machines with one calendar share them.
fn closures(shop: &Instance) -> Vec<Option<Arc<Availability>>> {
    if shop.shares_calendar() {
        return vec![None; shop.machine_count()];
    }
    let (mut known, horizon) = (HashMap::new(), shop.horizon());
    let of = |machine| {
        let calendar = shop.calendar(machine);
        let new = || Availability::new(calendar, shop.working_calendar(), horizon).map(Arc::new);
        known.entry(calendar).or_insert_with(new).clone()
    };
    (0..shop.machine_count()).map(of).collect()
}

fn divided(line: Line, unit: Time) -> Line {
    let mut known = HashMap::new();
    let mut divided = |open: &Arc<Availability>| {
        Arc::clone(
            known.entry(Arc::as_ptr(open)).or_insert_with(|| Arc::new(open.divided_by(unit))),
        )
    };
    let closures = line.closures.iter().map(|open| open.as_ref().map(&mut divided)).collect();
    let changeovers = Arc::new(line.changeovers.divided_by(unit));
    Line::new(line.buffers, closures, changeovers, LONGEST_SHORT_BUFFER)
}

/// The greatest common divisor of values of zero or more, or 1 if all are 0.
fn common_factor(values: impl Iterator<Item = i64>) -> i64 {
    let mut factor = 0;
    for mut value in values {
        while value != 0 {
            (factor, value) = (value, factor % value);
        }
        if factor == 1 {
            break;
        }
    }
    factor.max(1)
}
