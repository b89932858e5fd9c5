//! Expands batches of prefixes, set by set: drops the dominated ones and appends each job to the rest.

mod children;
mod grouping;
mod lateness;
mod survivors;

use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::Stop;
use bfsp_model::{Cost, JobId, Time};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use rustc_hash::FxHashMap;

use self::children::Children;
pub(super) use self::grouping::BYTES_PER_RECORD;
use self::grouping::{Groups, Ranked};
use self::lateness::Lateness;
use self::survivors::Survivors;
use super::frontier::{Batch, Layout, Outbox, Word};
use super::job_set::JobSet;
use super::pair::PairBound;
use super::rules::Rules;
use super::table::{Place, Table};
use super::{Pruning, Tally};
use crate::bound::QueueCost;

/// The counted time between two looks at the clock.
const POLL_NANOS: u64 = 200_000;

/// A set with more prefixes than this is expanded in parts, which bounds the time between polls.
const LARGEST_GROUP: usize = 1 << 16;

/// What all workers of a round share.
pub(super) struct Task<'a> {
    pub rules: &'a Rules<'a>,
    pub table: Option<&'a Table>,
    pub pair: Option<&'a PairBound>,
    pub stop: &'a Stop<'a>,
    /// Only sequences that cost less are wanted.
    pub cutoff: Cost,
    pub layout: Layout,
}

/// One set of scheduled jobs, seen from the jobs that wait.
struct Situation {
    scheduled: JobSet,
    waiting: JobSet,
    /// The waiting jobs that may go next.
    next: JobSet,
    /// Where the waiting jobs are in the table, if there is one.
    place: Place,
}

impl Situation {
    #[inline(always)]
    fn new(task: &Task<'_>, scheduled: JobSet) -> Self {
        let waiting = task.rules.all_jobs().without(scheduled);
        let place = task.table.map_or(Place::default(), |table| table.place(waiting));
        Self { scheduled, waiting, next: task.rules.free_to_go(waiting), place }
    }
}

/// A prefix that survived, with the best bound known for it.
struct Parent<'a, W> {
    record: &'a [W],
    cost: Cost,
    bound: Cost,
}

/// One thread's scratch space and findings. It has its own cache lines.
#[repr(align(128))]
pub(super) struct Worker<W> {
    pub tally: Tally,
    /// The best whole sequence below the cutoff since this was last taken.
    pub found: Option<(Cost, Vec<JobId>)>,
    next_poll: u64,
    index: FxHashMap<JobSet, u32>,
    survivors: Survivors<W>,
    lateness: Lateness<W>,
    queue_costs: Vec<QueueCost>,
    children: Children<W>,
}

impl<W: Word> Worker<W> {
    pub fn new(rules: &Rules<'_>, table: Option<&Table>) -> Self {
        Self {
            tally: Tally::default(),
            found: None,
            next_poll: 0,
            index: FxHashMap::default(),
            survivors: Survivors::new(rules.problem.machine_count()),
            lateness: Lateness::new(rules.problem),
            queue_costs: rules.queues.iter().map(|_| QueueCost::default()).collect(),
            children: Children::new(rules.problem, table),
        }
    }

    pub fn take_tally(&mut self) -> Tally {
        self.next_poll = 0;
        std::mem::take(&mut self.tally)
    }

    /// Keeps in `parents` the prefixes of one set that are worth expanding.
    #[inline(always)]
    fn select<'a, S: Simd>(
        &mut self,
        simd: S,
        task: &Task<'_>,
        situation: &Situation,
        group: &mut [Ranked<'a, W>],
        parents: &mut Vec<Parent<'a, W>>,
    ) {
        let Task { rules, layout, cutoff, .. } = *task;
        let (problem, options, waiting) = (rules.problem, rules.options, situation.waiting);
        let weight =
            waiting.iter().map(|job| problem.weight(job)).sum::<Cost>() + problem.makespan_weight();
        let compares = group.len() > 1 && options.uses(Pruning::Dominance);
        let uses_lead = compares && options.uses(Pruning::Lead);
        if uses_lead {
            self.lateness.reset(problem, waiting);
        }
        let is_sharp =
            |table: &Table| !rules.has_release_dates && table.is_sharp_at(situation.place);
        let uses_queues = !rules.queues.is_empty() && !task.table.is_some_and(is_sharp);
        if uses_queues {
            rules.evaluate_queues(waiting, &mut self.queue_costs);
        }
        grouping::rank(group, layout, weight);
        self.survivors.reset(options, weight, cutoff);
        parents.clear();
        for &(_, record) in group.iter() {
            let (front, cost, mut bound) =
                (layout.front(record), layout.cost(record), layout.bound(record));
            if compares && self.survivors.dominates(simd, front, cost) {
                continue;
            }
            if uses_queues {
                bound = bound.max(cost + queue_bound(&self.queue_costs, front));
                if bound >= cutoff {
                    continue;
                }
            }
            let is_rival = uses_lead && self.survivors.takes_rivals();
            let late = if is_rival { self.lateness.behind(simd, problem, front) } else { W::ZERO };
            self.survivors.push::<S>(front, cost, late);
            parents.push(Parent { record, cost, bound });
        }
        let (jobs, machines) = (problem.job_count() as u64, problem.machine_count() as u64);
        let (records, kept) = (group.len() as u64, parents.len() as u64);
        self.tally.nanos += 300 + records * (3 * machines + 15) * (1 + kept.min(512) / 64);
        if uses_queues {
            self.tally.nanos += jobs * machines * (6 + records / 2);
        }
    }

    /// Appends the one job that is left.
    fn finish(&mut self, task: &Task<'_>, job: JobId, group: &[Ranked<'_, W>]) {
        let (problem, layout) = (task.rules.problem, task.layout);
        let mut front: Vec<Time> = Vec::new();
        for (_, record) in group {
            front.clear();
            front.extend(layout.front(record).iter().map(|time| time.widen()));
            let cost = layout.cost(record) + problem.append(&mut front, job);
            let cost = cost + problem.makespan_weight() * front[front.len() - 1];
            if cost < self.found.as_ref().map_or(task.cutoff, |(best, _)| *best) {
                let order = layout.order(record).iter().map(|&job| JobId::from(job));
                self.found = Some((cost, order.chain([job]).collect()));
            }
        }
        self.tally.nodes += group.len() as u64;
    }
}

/// Writes the children of `batch` that may still beat the cutoff to `outbox`.
#[simd]
pub(super) fn expand<S: Simd, W: Word>(
    simd: S,
    worker: &mut Worker<W>,
    task: &Task<'_>,
    batch: &Batch<'_, W>,
    outbox: &mut Outbox<'_, '_, W>,
) -> Result<(), StopReason> {
    let mut groups = Groups::new(batch, task.layout, task.cutoff, &mut worker.index);
    worker.tally.nanos += 1000 + 110 * groups.records() as u64;
    let mut parents = Vec::new();
    for (scheduled, group) in groups.iter_mut() {
        let situation = Situation::new(task, scheduled);
        if let Some(table) = task.table {
            situation
                .next
                .iter()
                .for_each(|job| table.prefetch(table.without(situation.place, job)));
        }
        for group in group.chunks_mut(LARGEST_GROUP) {
            if worker.tally.nanos >= worker.next_poll {
                task.stop.check()?;
                worker.next_poll = worker.tally.nanos + POLL_NANOS;
            }
            if let Some(job) = situation.waiting.only() {
                worker.finish(task, job, group);
                continue;
            }
            worker.select(simd, task, &situation, group, &mut parents);
            if !parents.is_empty() {
                let Worker { children, survivors, tally, .. } = worker;
                *tally +=
                    children::write(simd, children, task, &situation, &parents, survivors, outbox);
            }
        }
    }
    Ok(())
}

/// The best bound that any machine's queue gives behind `front`.
#[inline(never)]
pub(super) fn queue_bound<W: Word>(costs: &[QueueCost], front: &[W]) -> Cost {
    let (mut arrival, mut bound) = (0, 0);
    for (cost, free) in costs.iter().zip(front) {
        let start = free.widen().max(arrival).max(cost.earliest_arrival());
        bound = cost.starting_at(start).max(bound);
        arrival = start + cost.shortest_time();
    }
    bound
}
