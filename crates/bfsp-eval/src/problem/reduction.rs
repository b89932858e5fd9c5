//! From a shop to a [`Problem`].

use std::collections::HashMap;
use std::sync::Arc;

use bfsp_model::internal::{ChangeoverMatrix, StageRule};
use bfsp_model::{Buffer, Instance, JobId, Objective, Sequence, Time};

use super::Problem;
use super::availability::Availability;
use super::costs::{Costs, common_factor};
use super::hours::Hours;
use super::line::{LONGEST_SHORT_BUFFER, Stages, StationLine, effective_buffers};
use super::past::Past;
use crate::goal::Goal;
use crate::properties::Properties;
use crate::timing::{operations, schedule, timed};

impl Problem {
    /// Reduces a shop and an objective. Its jobs are those that are not frozen, in the shop's order.
    /// Firm dates play no part.
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        Self::lexicographic(instance, &[], objective.into())
    }

    /// Reduces a shop and a goal that only decides among the sequences that are best for the `prior`
    /// ones, of which the first matters most.
    pub fn lexicographic(shop: &Instance, prior: &[Goal], goal: Goal) -> Self {
        assert!(!shop.is_hybrid(), "a problem keeps the jobs' order, and a hybrid line does not");
        // A problem has at least one job, and the last of a frozen shop has no choice anyway.
        let (frozen, free) = match shop.free() {
            [] => shop.frozen().split_at(shop.frozen().len() - 1),
            free => (shop.frozen(), free),
        };
        let mut whole = Self::of_every_job(shop, prior, goal, frozen, free);
        if whole.past.is_empty() && free.len() == shop.job_count() {
            return whole.with_rules(shop.order_rules().cloned());
        }
        // Under the max-plus recurrence, no time depends on where the clock starts.
        if whole.line.has_vector_timing() {
            whole.count_from_first_start(free);
        }
        whole.on_line(whole.line.clone(), free).with_rules(shop.order_rules().cloned())
    }

    /// Moves time 0 to the first moment at which anything can happen to the `free` jobs. A replanned
    /// shop releases all of them at one late moment; this keeps its numbers small, and leaves it
    /// without release dates, so that more rules hold.
    fn count_from_first_start(&mut self, free: &[JobId]) {
        let released = free.iter().map(|&job| self.release(job)).min().unwrap_or(0);
        let changeover = self.line.matrix().times().iter().max().unwrap_or(&0);
        self.epoch = self.past.first_free().max(released - changeover);
        for costs in self.prior.iter_mut().chain([&mut self.costs]) {
            costs.count_from(self.epoch, free);
        }
        self.releases.iter_mut().for_each(|release| *release = (*release - self.epoch).max(0));
    }

    /// The problem that still has the jobs that are not `free`, and starts from the empty line.
    fn of_every_job(
        shop: &Instance,
        prior: &[Goal],
        goal: Goal,
        frozen: &[JobId],
        free: &[JobId],
    ) -> Self {
        let (jobs, clock) = (shop.job_ids(), |time| shop.working_time(time));
        let (matrix, families) = (changeovers(shop), shop.changeover_matrix().1);
        let (mut buffers, stages) = (effective_buffers(shop.buffers(), jobs.len()), stages(shop));
        // A job that may not wait never uses the buffer.
        let gaps = buffers.iter_mut().zip(shop.stage_rules());
        gaps.filter(|(_, rule)| rule.max_wait == Some(0))
            .for_each(|(it, _)| *it = Buffer::default());
        let (hours, closures) = (stages.hours.clone(), closures(shop, stages.hours.as_deref()));
        let line = StationLine::new(buffers, closures, matrix, stages, LONGEST_SHORT_BUFFER);
        let mut times = Vec::with_capacity(jobs.len() * line.stations());
        jobs.clone().for_each(|job| times.extend(line.spread(shop.times(job))));
        for (machine, station) in line.machine_stations().enumerate() {
            if hours.as_ref().is_some_and(|hours| hours.runs_off_the_clock(machine)) {
                let column = times.iter_mut().skip(station).step_by(line.stations());
                column.for_each(|time| *time = Time::from(*time > 0));
            }
        }
        let mut releases: Vec<Time> = jobs.clone().map(|job| clock(shop.release(job))).collect();
        let horizon = match line.has_vector_timing() && shop.now().is_none() {
            true => line.horizon(0, &times, &releases, families),
            false => clock(shop.horizon()),
        };
        let rows = operations(shop, frozen);
        let (mut past, timed) = (Past::new(shop, frozen, &rows), timed(shop, frozen, rows));
        // If even the one job that is left has started, there is nothing to time.
        let settled = (shop.started().len() > frozen.len())
            .then(|| schedule(shop, &Sequence::file_order(shop)));
        let costs = |&goal: &Goal| match &settled {
            Some(all) => Costs::constant(jobs.len(), goal.value(all)),
            None => Costs::new(shop, goal, &timed, free, horizon),
        };
        let (prior, costs) = (Vec::from_iter(prior.iter().map(costs)), costs(&goal));
        let of_jobs = [&times, &releases, line.matrix().times()].into_iter().flatten().copied();
        let dates = prior.iter().chain([&costs]).flat_map(Costs::dates);
        let of_closures = line.closures.iter().flatten().flat_map(|it| it.times());
        let of_past = past.times_mut().map(|time| *time);
        let of_waits =
            line.stages.waits.iter().flat_map(|&(least, most)| [least, most.unwrap_or(0)]);
        // The hours are looked up in the shop's own unit.
        let of_stages = of_waits.chain(hours.map(|_| 1));
        let all = of_stages.chain(of_jobs).chain(dates).chain(of_closures).chain(of_past);
        let time_unit = common_factor(all);
        let horizon = (horizon + time_unit - 1) / time_unit;
        if time_unit > 1 {
            let own = [&mut times, &mut releases].into_iter().flatten();
            own.chain(past.times_mut()).for_each(|time| *time /= time_unit);
        }
        Self {
            start: line.empty_front(),
            line: if time_unit > 1 { divided(line, time_unit) } else { line },
            past: Arc::new(past),
            epoch: 0,
            shop_jobs: jobs.collect(),
            times,
            releases,
            families: families.to_vec(),
            costs: costs.divided_by(time_unit, horizon),
            prior: prior.iter().map(|costs| costs.divided_by(time_unit, horizon)).collect(),
            tie_break: None,
            rules: None,
            horizon,
            properties: Properties::empty(),
            withheld: Properties::empty(),
        }
        .with_properties()
    }
}

/// The shop's changeovers, where the plan starts with the first job that is not on the line. The
/// machines that the last one on the line has yet to pass change over from that.
fn changeovers(shop: &Instance) -> Arc<ChangeoverMatrix> {
    let ((matrix, families), machines) = (shop.changeover_matrix(), shop.machine_count());
    match shop.started().last().filter(|last| last.machine + 1 < machines) {
        Some(last) => {
            Arc::new(matrix.starting_behind(families[last.job], last.machine + 1..machines))
        }
        None => Arc::clone(matrix),
    }
}

/// A least wait may pass while the working clock stands. A greatest one still holds on that
/// clock, but ties the starts only by an operation's true time.
fn stages(shop: &Instance) -> Stages {
    let (hours, rules) = (Hours::new(shop).map(Arc::new), shop.stage_rules());
    let wait = |(machine, rule): (usize, &StageRule)| match &hours {
        Some(hours) if hours.has_standstills() => {
            (0, rule.max_wait.filter(|_| !hours.runs_closed(machine)))
        }
        _ => (rule.min_wait, rule.max_wait),
    };
    Stages { waits: rules[..rules.len() - 1].iter().enumerate().map(wait).collect(), hours }
}

/// Each machine's closures within the working time, if its operations stop for them. Machines with one
/// calendar share them.
fn closures(shop: &Instance, hours: Option<&Hours>) -> Vec<Option<Arc<Availability>>> {
    if shop.shares_calendar() {
        return vec![None; shop.machine_count()];
    }
    let (mut known, horizon) = (HashMap::new(), shop.horizon());
    let of = |machine| {
        if hours.is_some_and(|hours| hours.runs_closed(machine)) {
            return None;
        }
        let calendar = shop.calendar(machine);
        let new = || Availability::new(calendar, shop.working_calendar(), horizon).map(Arc::new);
        known.entry(calendar).or_insert_with(new).clone()
    };
    (0..shop.machine_count()).map(of).collect()
}

fn divided(line: StationLine, unit: Time) -> StationLine {
    let mut known = HashMap::new();
    let mut divided = |open: &Arc<Availability>| {
        Arc::clone(
            known.entry(Arc::as_ptr(open)).or_insert_with(|| Arc::new(open.divided_by(unit))),
        )
    };
    let closures = line.closures.iter().map(|open| open.as_ref().map(&mut divided)).collect();
    let changeovers = Arc::new(line.changeovers.divided_by(unit));
    let waits =
        line.stages.waits.iter().map(|&(least, most)| (least / unit, most.map(|it| it / unit)));
    let stages = Stages { waits: waits.collect(), hours: None };
    StationLine::new(line.buffers, closures, changeovers, stages, LONGEST_SHORT_BUFFER)
}
