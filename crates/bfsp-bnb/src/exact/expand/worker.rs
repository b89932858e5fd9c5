//! Expands batches of prefixes, set by set: drops the dominated ones and appends each job to the rest.

use bfsp_eval::internal::{GoalCosts, MAX_GOALS};
use bfsp_heuristics::internal::{Stop, Stoppable, WorkCounter};
use bfsp_model::{JobId, Time};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use rustc_hash::FxHashMap;

use super::children::{self, Children};
use super::grouping::{self, Groups, LARGEST_GROUP};
use super::survivors::Survivors;
use super::task::{Parent, SetContext, Task};
use crate::bound::QueueCost;
use crate::exact::frontier::{Batch, LevelWriter, Word};
use crate::exact::goal_bounds::GoalCheck;
use crate::exact::job_set::JobSet;
use crate::exact::options::Pruning;
use crate::exact::route::{LastJobs, Query, RouteBound};
use crate::exact::rules::Rules;
use crate::exact::table::Table;

/// The ticks of finding a prefix's state in the route bound, and of reading one value there.
const LOCATING: usize = 200;
const LOOKING_UP: usize = 12;

/// One thread's scratch space and findings. It has its own cache lines.
#[repr(align(128))]
pub(super) struct Worker<'a, W> {
    pub counter: WorkCounter<'a>,
    /// The best whole sequence below the cutoff since this was last taken.
    pub found: Option<(GoalCosts, Vec<JobId>)>,
    index: FxHashMap<JobSet, u32>,
    ranks: Vec<u64>,
    survivors: Survivors<W>,
    queue_costs: Vec<QueueCost<'a>>,
    goals: GoalCheck<'a>,
    /// A front, and scratch space for one. Then the front with the costs under the other goals.
    fronts: [Vec<Time>; 2],
    resources: Vec<W>,
    query: Query,
    children: Children<W>,
}

impl<'s, W: Word> Worker<'s, W> {
    pub fn new(
        rules: &Rules<'_>,
        table: Option<&Table>,
        route: Option<RouteBound<'_>>,
        stop: &Stop<'s>,
    ) -> Self {
        Self {
            counter: WorkCounter::new(stop),
            found: None,
            index: FxHashMap::default(),
            ranks: Vec::new(),
            survivors: Survivors::new(
                rules.problem.machine_count() + rules.problem.goal_count() - 1,
            ),
            goals: GoalCheck::default(),
            fronts: Default::default(),
            resources: Vec::new(),
            queue_costs: rules.queues.iter().map(|_| QueueCost::default()).collect(),
            query: route.map_or(Query::new(0), |route| route.query()),
            children: Children::new(rules.problem, table),
        }
    }

    /// Keeps in `parents` the prefixes of one set that are worth expanding.
    #[inline(always)]
    fn select<'a, S: Simd>(
        &mut self,
        simd: S,
        task: &Task<'s>,
        set: &SetContext,
        group: &mut [&'a [W]],
        parents: &mut Vec<Parent<'a, W>>,
    ) -> Stoppable {
        let Task { rules, layout, cutoff, .. } = *task;
        let (problem, active) = (rules.problem, rules.active);
        let SetContext { waiting, weight, .. } = *set;
        let compares = group.len() > 1 && active.contains(Pruning::Dominance);
        // The table ignores release dates and closures, and is weak on the jobs that it only counts.
        // The route bound ignores closures, and sees release dates only in part.
        let is_strong =
            task.route.is_some() || task.table.is_some_and(|it| it.has_only_keys(set.place));
        let uses_queues = !rules.queues.is_empty() && (rules.may_wait || !is_strong);
        let has_goals = !rules.goals.is_empty();
        self.survivors.reset(active, weight, cutoff);
        parents.clear();
        let (machines, has_changeovers) =
            (problem.machine_count(), problem.line().has_changeovers());
        if has_changeovers {
            grouping::sort_by_family(group, task);
        }
        let mut ticks = 300;
        let is_alike =
            |a: &&[W], b: &&[W]| !has_changeovers || task.last_family(a) == task.last_family(b);
        for group in group.chunk_by(is_alike) {
            let (family, before) = (task.last_family(group[0]), parents.len());
            if uses_queues {
                rules.evaluate_queues(waiting, family, &mut self.queue_costs);
            }
            if has_goals {
                ticks += self.goals.prepare(&rules.goals, waiting, family);
            }
            self.survivors.next_family();
            for record in grouping::ranked(group, layout, weight, &mut self.ranks) {
                let (front, cost, mut bound) =
                    (layout.front(record), layout.cost(record), layout.bound(record));
                let mut spent = [cost; MAX_GOALS];
                if problem.goal_count() > 1 {
                    spent = self.goals.costs_of(problem, layout.order(record));
                    ticks += 100
                        + layout.order(record).len()
                            * (10 + 2 * machines * problem.timing_effort());
                    if spent.iter().zip(task.limits).any(|(&spent, limit)| spent > limit) {
                        continue;
                    }
                    if let Some(last) = layout.last_job(record)
                        && self.goals.exceeds_a_table(
                            simd,
                            &task.other_tables,
                            (spent, task.limits),
                            waiting,
                            last,
                        )
                    {
                        continue;
                    }
                    // Dominance compares these costs as it does times.
                    let others =
                        (0..problem.goal_count()).filter(|&goal| goal != problem.own_goal());
                    front.clone_into(&mut self.resources);
                    self.resources.extend(others.map(|goal| W::narrow(spent[goal])));
                }
                let compared = if problem.goal_count() > 1 { &self.resources } else { front };
                if compares && self.survivors.dominates(simd, compared, cost) {
                    continue;
                }
                if uses_queues {
                    let rest = QueueCost::behind(&self.queue_costs, |k| front[k].widen());
                    bound = bound.max(cost + rest);
                    if bound >= cutoff {
                        continue;
                    }
                }
                let (mut position, mut next) = (None, set.next);
                if let Some(route) = &task.route
                    && let Some(jobs) = LastJobs::of(layout.order(record))
                {
                    let front = (|station: usize| front[station].widen(), jobs);
                    position = route.locate(simd, front, set.priced, &mut self.query);
                    ticks += LOCATING + 25 * machines;
                    if let Some(position) = &position {
                        bound = bound.max(cost + route.behind(position));
                        if bound >= cutoff {
                            continue;
                        }
                        next = route.promising(position, next, cutoff - cost);
                        ticks += LOOKING_UP * set.next.count();
                    }
                }
                if has_goals {
                    let [times, scratch] = &mut self.fronts;
                    times.clear();
                    times.extend(front.iter().map(|time| time.widen()));
                    ticks += 40 + 4 * waiting.count() * machines;
                    let Some((bounds, allowed)) =
                        self.goals.bounds(&rules.goals, (spent, task.limits), times, next)
                    else {
                        continue;
                    };
                    (bound, next) = (bound.max(bounds[problem.own_goal()]), allowed);
                    if rules.puts_late_jobs_last && rules.part.is_none() {
                        next = next.intersection(rules.not_late(waiting, (times, family), scratch));
                    }
                }
                self.survivors.push::<S>(compared, cost);
                parents.push(Parent { record, cost, bound, family, position, next });
            }
            let (records, kept) = (group.len(), parents.len() - before);
            ticks += records * (3 * machines + 15) * (1 + kept.min(512) / 64);
            let queueing = problem.job_count() * machines * problem.timing_effort();
            ticks += usize::from(uses_queues) * queueing * (6 + records / 2);
        }
        self.counter.charge(ticks)
    }

    /// Appends the one job that is left.
    fn finish(&mut self, task: &Task<'_>, job: JobId, group: &[&[W]]) {
        let (problem, layout) = (task.rules.problem, task.layout);
        let mut front = problem.start().clone();
        for record in group {
            front
                .iter_mut()
                .zip(layout.front(record))
                .for_each(|(time, word)| *time = word.widen());
            front.family = task.last_family(record);
            let cost = layout.cost(record) + problem.cost_behind(&mut front, [job]);
            if cost >= task.cutoff {
                continue;
            }
            let order = layout.order(record).iter().map(|&job| JobId::from(job));
            let (order, mut costs) = (Vec::from_iter(order.chain([job])), GoalCosts::default());
            if problem.goal_count() > 1 {
                costs = problem.goal_costs(&order);
            }
            costs[problem.own_goal()] = cost;
            let is_allowed = costs.iter().zip(task.limits).all(|(&cost, limit)| cost <= limit);
            if is_allowed && self.found.as_ref().is_none_or(|(best, _)| costs < *best) {
                self.found = Some((costs, order));
            }
        }
        self.counter.nodes += group.len() as u64;
    }
}

/// Writes the children of `batch` that may still beat the cutoff to `writer`.
#[simd]
pub(super) fn expand<'a, S: Simd, W: Word>(
    simd: S,
    worker: &mut Worker<'a, W>,
    task: &Task<'a>,
    batch: &Batch<'_, W>,
    writer: &mut LevelWriter<'_, '_, W>,
) -> Stoppable {
    let mut groups = Groups::new(batch, task.layout, task.cutoff, &mut worker.index);
    worker.counter.charge(1000 + 110 * groups.records())?;
    let (mut parents, problem) = (Vec::new(), task.rules.problem);
    for (scheduled, group) in groups.iter_mut() {
        let set = SetContext::new(task, scheduled);
        if let Some(table) = task.table {
            set.next.iter().for_each(|job| table.prefetch(table.without(set.place, job)));
        }
        // A large set is expanded in parts, which also bounds the time between polls.
        for group in group.chunks_mut(LARGEST_GROUP) {
            if let Some(job) = set.waiting.only() {
                worker.finish(task, job, group);
                continue;
            }
            worker.select(simd, task, &set, group, &mut parents)?;
            if !parents.is_empty() {
                let Worker { children, survivors, counter, .. } = worker;
                let next = parents.iter().fold(JobSet::default(), |all, it| all.union(it.next));
                let set = SetContext { next, ..set };
                let (jobs, machines) = (next.count(), problem.machine_count());
                let timing = machines * problem.timing_effort().pow(2);
                let write = match children.is_plain() {
                    true => children::write::<S, W, true>,
                    false => children::write::<S, W, false>,
                };
                write(simd, children, task, &set, &parents, survivors, writer);
                counter.nodes += (jobs * parents.len()) as u64;
                counter.charge(jobs * (parents.len() * (timing + 8) + 40 + 8 * machines))?;
            }
        }
    }
    Ok(())
}
