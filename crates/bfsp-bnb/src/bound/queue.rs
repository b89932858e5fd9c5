//! The machine-based bound (Nagano, Takano and Robazzi 2022), which the method `classic` uses too,
//! extended to weights, release dates, changeovers, closures and the makespan.
//!
//! One machine takes one job at a time, and the others any number. If it is free at `r`, the `t`-th
//! job leaves it no sooner than `r` plus the `t` shortest times. A job's *local due date* is its due
//! date less its times on the later machines. Tardiness is convex, so sorted pairs cost least:
//!
//! ```text
//! tardiness >= Σ over t of max(0, r + the t shortest times - the t-th earliest local due date)
//! ```
//!
//! Weights are cut into layers: the jobs of at least each weight form a queue of their own, since
//! leaving jobs out of a queue delays no other. The least changeovers between `t` jobs come on top of
//! their times, and both pause while the machine is closed.

use bfsp_eval::internal::{Availability, Family, LinearCost, Problem, Properties, transition};
use bfsp_model::{Cost, JobId, Time};

pub(crate) const QUEUE_NEEDS: Properties = Properties::ONE_JOB_AT_A_TIME;

/// Further distinct weights are rounded down to one of this many.
const MAX_LAYERS: usize = 8;

/// A lower bound on a job's cost: `unavoidable + weight * max(0, completion - due)`.
///
/// No job finishes before its release date plus its own times, so `due` is no earlier than that. A
/// relaxation that lets the job finish sooner still pays the unavoidable part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EffectiveCost {
    pub unavoidable: Cost,
    pub due: Time,
    pub weight: Cost,
}

impl EffectiveCost {
    pub fn of_all(problem: &Problem) -> Vec<Self> {
        let of = |job| {
            let earliest = problem.release(job) + problem.times(job).iter().sum::<Time>();
            let (unavoidable, rest) = problem.job_cost(job).split_at(earliest);
            let LinearCost { due, weight } = rest.linear();
            Self { unavoidable, due, weight }
        };
        problem.jobs().map(of).collect()
    }
}

#[derive(Clone, Copy)]
struct Waiting {
    job: JobId,
    time: Time,
    /// The earliest time at which the job can enter the machine.
    arrival: Time,
    /// The job's times on the later machines.
    tail: Time,
    unavoidable: Cost,
}

/// The jobs of at least some weight, sorted by their times and by their due dates on the machine.
struct Layer {
    /// By how much that weight exceeds the one of the layer below.
    thickness: Cost,
    by_time: Vec<(Time, JobId)>,
    by_due: Vec<(Time, JobId)>,
}

/// The bound of one machine, with all jobs sorted for it once.
pub(crate) struct Queue<'a> {
    problem: &'a Problem,
    machine: usize,
    /// At index `t`, the least changeovers between `t + 1` jobs.
    changeovers: Vec<Time>,
    jobs: Vec<Waiting>,
    layers: Vec<Layer>,
}

/// The least cost of some jobs, as a function of when their machine starts on them.
#[derive(Default)]
pub(crate) struct QueueCost<'a> {
    machine: usize,
    availability: Option<&'a Availability>,
    unavoidable: Cost,
    departures: Vec<Departure>,
    earliest_arrival: Time,
    shortest_time: Time,
    first_changeover: Time,
}

/// A job leaves the machine after so much `work` there. On a machine that stays open, each unit by
/// which that begins after `latest_start` costs `weight`.
struct Departure {
    work: Time,
    latest_start: Time,
    weight: Cost,
}

impl<'a> Queue<'a> {
    pub fn new(problem: &'a Problem, costs: &[EffectiveCost], machine: usize) -> Self {
        let jobs: Vec<Waiting> = (problem.jobs())
            .map(|job| {
                let times = problem.times(job);
                Waiting {
                    job,
                    time: times[machine],
                    arrival: problem.release(job) + times[..machine].iter().sum::<Time>(),
                    tail: times[machine + 1..].iter().sum(),
                    unavoidable: costs[job].unavoidable,
                }
            })
            .collect();
        let sorted = |key: &dyn Fn(&Waiting) -> Time| {
            let mut keys: Vec<_> = jobs.iter().map(|waiting| (key(waiting), waiting.job)).collect();
            keys.sort_unstable();
            keys
        };
        let by_time = sorted(&|waiting| waiting.time);
        let by_due = sorted(&|waiting| costs[waiting.job].due - waiting.tail);
        let mut below = 0;
        let layers = (layer_weights(costs.iter().map(|cost| cost.weight)).into_iter())
            .map(|weight| {
                let members = |all: &[(Time, JobId)]| {
                    all.iter().copied().filter(|&(_, job)| costs[job].weight >= weight).collect()
                };
                let thickness = weight - std::mem::replace(&mut below, weight);
                Layer { thickness, by_time: members(&by_time), by_due: members(&by_due) }
            })
            .collect();
        Self { problem, machine, changeovers: least_changeovers(problem, machine), jobs, layers }
    }

    /// Sets `cost` for the jobs that `waits` picks, of which there must be one or more, behind a
    /// job of the family `last`.
    #[inline]
    pub fn evaluate(&self, waits: impl Fn(JobId) -> bool, last: Family, cost: &mut QueueCost<'a>) {
        let (problem, line) = (self.problem, self.problem.line());
        let (mut load, mut count, mut shortest_tail) = (0, 0, Time::MAX);
        (cost.machine, cost.availability) = (self.machine, line.availability(self.machine));
        let first = |job| line.changeovers(last, problem.family(job))(self.machine);
        let firsts = problem.jobs().filter(|&job| waits(job)).map(first);
        cost.first_changeover = if line.has_changeovers() { firsts.min().unwrap_or(0) } else { 0 };
        (cost.unavoidable, cost.earliest_arrival, cost.shortest_time) = (0, Time::MAX, Time::MAX);
        for waiting in self.jobs.iter().filter(|waiting| waits(waiting.job)) {
            (load, count) = (load + waiting.time, count + 1);
            shortest_tail = shortest_tail.min(waiting.tail);
            cost.unavoidable += waiting.unavoidable;
            cost.earliest_arrival = cost.earliest_arrival.min(waiting.arrival);
            cost.shortest_time = cost.shortest_time.min(waiting.time);
        }
        cost.departures.clear();
        if problem.makespan_weight() > 0 {
            let (work, weight) = (load + self.changeovers[count - 1], problem.makespan_weight());
            cost.departures.push(Departure { work, latest_start: -shortest_tail - work, weight });
        }
        for layer in &self.layers {
            let times = layer.by_time.iter().filter(|(_, job)| waits(*job));
            let dues = layer.by_due.iter().filter(|(_, job)| waits(*job));
            let mut served = 0;
            for (((time, _), &(due, _)), changeovers) in times.zip(dues).zip(&self.changeovers) {
                served += time;
                let (work, weight) = (served + changeovers, layer.thickness);
                cost.departures.push(Departure { work, latest_start: due - work, weight });
            }
        }
    }
}

impl QueueCost<'_> {
    /// The bound, if the machine cannot start on any of the jobs before `start`.
    #[inline]
    pub fn starting_at(&self, start: Time) -> Cost {
        let cost = |it: &Departure, start: Time| it.weight * (start - it.latest_start).max(0);
        let late: Cost = match self.availability {
            None => self.departures.iter().map(|it| cost(it, start)).sum(),
            Some(open) => {
                self.departures.iter().map(|it| cost(it, open.work(start, it.work) - it.work)).sum()
            }
        };
        self.unavoidable + late
    }

    /// When the first of the jobs can enter the machine, if the one before has `left` it.
    #[inline]
    pub fn free_behind(&self, left: Time) -> Time {
        self.earliest_arrival.max(left + self.first_changeover)
    }

    /// The best bound that any machine gives behind a front, from the `costs` of all machines.
    ///
    /// No job enters a machine sooner than an imaginary one with the shortest time on each.
    #[inline(never)]
    pub fn behind(costs: &[Self], front: impl Fn(usize) -> Time) -> Cost {
        let free = |machine: usize| costs[machine].free_behind(front(costs[machine].machine));
        let (mut enters, mut bound) = (free(0), 0);
        transition(
            costs.len(),
            0,
            |machine| costs[machine].shortest_time,
            free,
            |machine, leaves| {
                bound =
                    bound.max(costs[machine].starting_at(std::mem::replace(&mut enters, leaves)));
            },
        );
        bound
    }
}

/// The weights at which layers end, ascending, given those of the jobs.
pub(super) fn layer_weights(of_jobs: impl Iterator<Item = Cost>) -> Vec<Cost> {
    let mut weights: Vec<Cost> = of_jobs.filter(|&weight| weight > 0).collect();
    weights.sort_unstable();
    let mut distinct = weights.clone();
    distinct.dedup();
    if distinct.len() > MAX_LAYERS {
        distinct =
            (0..MAX_LAYERS).map(|layer| weights[layer * weights.len() / MAX_LAYERS]).collect();
        distinct.dedup();
    }
    distinct
}

/// At index `t`, the least total of one machine's `t` changeovers between `t + 1` jobs in a row.
///
/// Each job but the first has at least its family's least changeover from any job, so the `t` least
/// of those are a bound. The jobs also span at least as many families as it takes the largest ones to
/// hold them. Each of these but one is entered from another family, which may take a surplus.
fn least_changeovers(problem: &Problem, station: usize) -> Vec<Time> {
    let line = problem.line();
    let mut sizes = vec![0; line.matrix().families() as usize];
    problem.jobs().for_each(|job| sizes[problem.family(job) as usize] += 1);
    let families: Vec<(Family, usize)> = (0..).zip(sizes).filter(|&(_, size)| size > 0).collect();
    let (mut least, mut surpluses) = (Vec::new(), Vec::new());
    for &(to, size) in &families {
        let others = families.iter().filter(|(from, _)| *from != to);
        let entering =
            super::shortest(others.map(|&(from, _)| line.changeovers(from, to)(station)));
        let within = (size > 1).then(|| line.changeovers(to, to)(station));
        let any = entering.into_iter().chain(within).min().unwrap_or(0);
        least.extend(std::iter::repeat_n(any, size));
        surpluses.push(entering.map_or(0, |entering| entering - any));
    }
    let mut sizes: Vec<usize> = families.iter().map(|&(_, size)| size).collect();
    least.sort_unstable();
    surpluses.sort_unstable();
    sizes.sort_unstable();
    let (mut surpluses, mut held) = (surpluses.into_iter(), sizes.pop().unwrap_or(0));
    let mut totals = vec![0];
    for count in 1..least.len() {
        let mut total = totals[count - 1] + least[count - 1];
        if count == held {
            held += sizes.pop().unwrap_or(0);
            total += surpluses.next().unwrap_or(0);
        }
        totals.push(total);
    }
    totals
}
