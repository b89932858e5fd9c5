//! The orders of entry that the search begins from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bfsp_eval::internal::Goal;
use bfsp_eval::internal::hybrid::Layout;
use bfsp_model::{Instance, JobId, Sequence};

/// What the rules know of a job. Times are in working time.
struct Job {
    id: JobId,
    release: f64,
    /// Infinite without a due date.
    due: f64,
    /// The sum of its shortest times, and how long it keeps the line's busiest stage.
    work: f64,
    load: f64,
    weight: f64,
}

/// The jobs that have not started, by several priority rules, each as near as the rules on the order allow.
pub fn orders<'a>(
    layout: &'a Layout,
    goals: &[Goal],
) -> impl Iterator<Item = Vec<JobId>> + use<'a> {
    let shop = layout.shop;
    let objective =
        goals.iter().find_map(|goal| if let Goal::Objective(it) = goal { Some(*it) } else { None });
    let (objective, mut jobs) = (objective.unwrap_or_default(), Vec::new());
    let time = |job, stage| {
        shop.machines_of(stage).filter_map(|it| layout.time(job, it)).min().unwrap_or(0) as f64
    };
    let share = |job, stage| time(job, stage) / shop.machines_of(stage).len() as f64;
    let total = |stage| shop.free().iter().map(|&job| share(job, stage)).sum::<f64>();
    let stages = 0..shop.stages().len();
    let busiest = stages
        .clone()
        .map(|it| (total(it), it))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(0, |it| it.1);
    for &id in shop.free() {
        let mean = stages.clone().map(|stage| share(id, stage)).sum::<f64>() / stages.len() as f64;
        jobs.push(Job {
            id,
            release: shop.working_time(shop.release(id)) as f64,
            due: shop.due(id).map_or(f64::INFINITY, |due| shop.working_time(due) as f64),
            work: stages.clone().map(|stage| time(id, stage)).sum(),
            load: 0.5 * (mean + share(id, busiest)),
            // A firm job counts before any other.
            weight: if shop.is_firm(id) {
                f64::MAX
            } else if objective.uses_weights() {
                shop.weight(id) as f64
            } else {
                1.0
            },
        });
    }
    // The line's pace is slower than its loads say, by what blocking and changeovers take.
    let paces = [0.0, 1.0, 1.2, 1.4, 1.7, 2.0, 3.0, f64::INFINITY].into_iter();
    let by_rules = paces.map(move |pace| by_urgency(shop, &jobs, pace, objective.counts_jobs()));
    let orders = by_rules.chain([shop.free().to_vec()]);
    orders.map(|order| Sequence::nearest(shop, order).jobs()[shop.started().len()..].to_vec())
}

/// Takes the released jobs by due date while none is overdue, and else the overdue one with the least load for its weight; or
/// that last of all, if only the count of late jobs matters. The clock runs at `pace` times the loads. With a pace of 0
/// no job is ever overdue, and with an infinite one all are.
fn by_urgency(shop: &Instance, jobs: &[Job], pace: f64, gives_up: bool) -> Vec<JobId> {
    // Numbers from 0 on sort as their bits do, and `total_cmp` flips the negative ones likewise.
    let key = |value: f64| {
        Reverse(value.to_bits() as i64 ^ ((value.to_bits() as i64 >> 63) as u64 >> 1) as i64)
    };
    let mut unreleased =
        BinaryHeap::from_iter((0..jobs.len()).map(|it| (key(jobs[it].release), Reverse(it))));
    let (mut by_due, mut overdue) = (BinaryHeap::new(), BinaryHeap::new());
    let (mut clock, mut order) = (shop.working_time(shop.now().unwrap_or(0)) as f64, Vec::new());
    let latest_entry = |index: usize| jobs[index].due - jobs[index].work * pace.min(1.0);
    while order.len() < jobs.len() {
        let is_idle = by_due.is_empty() && (overdue.is_empty() || gives_up);
        clock = unreleased
            .peek()
            .filter(|_| is_idle)
            .map_or(clock, |&(_, Reverse(it))| clock.max(jobs[it].release));
        while let Some(&(_, Reverse(index))) =
            unreleased.peek().filter(|it| jobs[it.1.0].release <= clock)
        {
            unreleased.pop();
            by_due.push((key(latest_entry(index)), Reverse(index)));
        }
        while let Some(&(_, Reverse(index))) = by_due
            .peek()
            .filter(|it| pace.is_infinite() || pace > 0.0 && latest_entry(it.1.0) < clock)
        {
            by_due.pop();
            overdue.push((key(jobs[index].load / jobs[index].weight.max(1e-9)), Reverse(index)));
        }
        let next = if gives_up {
            by_due.pop().or_else(|| overdue.pop())
        } else {
            overdue.pop().or_else(|| by_due.pop())
        };
        let Job { id, load, .. } = jobs[next.expect("a job is released").1.0];
        order.push(id);
        clock += load * pace.clamp(1.0, 3.0);
    }
    order
}
