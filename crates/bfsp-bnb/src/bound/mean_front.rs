//! The assignment relaxation of a travelling salesman's tour, on a surrogate machine: a weighted mean
//! of all machines. It sees blocking and changeovers on all of them at once, and serves hundreds of
//! jobs. On two machines, blocking is exactly such a tour (Gilmore and Gomory 1964).
//!
//! Job `b` leaves machine `k` no sooner after job `a` than its changeover and time there allow. If
//! `k` blocks, `b` also waits until `a` has been through the next machine and that is changed over:
//!
//! ```text
//! G(k) - F(k) >= max(s(k, a, b) + p(b, k), p(a, k + 1) + s(k + 1, a, b))
//! ```
//!
//! A weighted sum of that over the machines is a *distance* from `a` to `b`. One more node stands for
//! the start and the end, and a sequence is then a tour. The [assignment](Assignment) problem bounds
//! its length, which is the makespan. Its duals split each distance into a part of `a` and a part of
//! `b`, so each job gets a time of its own on one imaginary machine, and the jobs queue there.

use bfsp_eval::internal::{Problem, Properties};
use bfsp_heuristics::internal::{Assignment, Stop, TICKS_PER_UNIT};
use bfsp_model::{Cost, JobId, Time};

use super::intervals::Resource;
use super::queue::layer_weights;

/// It would hold for the other costs too, but be 0.
const NEEDS: Properties = Properties::ONE_JOB_AT_A_TIME
    .union(Properties::LINEAR_ONCE_LATE)
    .union(Properties::COST_OF_COMPLETIONS);

/// The machines' weights are whole numbers that sum to about this.
const TOTAL_WEIGHT: f64 = 1024.0;

/// Up to this horizon no weighted sum overflows, for as many jobs as get a round.
const MAX_HORIZON: Time = 1 << 40;

const MAX_ROUNDS: usize = 16;

/// The best bound of as many rounds as fit so many units of work, and the imaginary machine of the longest
/// tour. Each round gives more weight to
/// the machines that were slowest in the round before, by multiplicative updates.
pub(super) fn from_mean_front(
    problem: &Problem,
    work: u64,
    stop: &Stop<'_>,
) -> (Cost, Option<Resource<'static>>) {
    let (line, jobs) = (problem.line(), problem.job_count());
    let mut machines: Vec<usize> = line.machine_stations().collect();
    let holds_up = |pair: &[usize]| line.blocks()[pair[0]] && pair[0] + 1 == pair[1];
    let has_distances = line.has_changeovers() || machines.windows(2).any(holds_up);
    if !has_distances || jobs < 2 || problem.horizon() > MAX_HORIZON || !problem.has(NEEDS) {
        return (0, None);
    }
    let ticks_per_pair = 3 * machines.len() + jobs / 16;
    // Without waits, the distances on the last machine are exact.
    if problem.is_no_wait() {
        machines.drain(..machines.len() - 1);
    }
    let most_rounds = if machines.len() == 1 { 1 } else { MAX_ROUNDS };
    let rounds = (work * TICKS_PER_UNIT) as usize / jobs / jobs / ticks_per_pair;
    let (mut shares, mut bound) = (vec![1.0; machines.len()], 0);
    let mut surrogates = Vec::new();
    for round in (0..rounds.min(most_rounds).min(jobs)).take_while(|_| stop.check().is_ok()) {
        let total: f64 = shares.iter().sum();
        let weight = |share: &f64| (TOTAL_WEIGHT * share / total).ceil() as Time;
        let tour = Tour::new(problem, machines.iter().copied().zip(shares.iter().map(weight)));
        let assignment = Assignment::new(&tour.distances(), jobs + 1, stop);
        bound = bound.max(tour.bound(&assignment));
        surrogates.push(tour.surrogate(&assignment));

        let pairs = assignment.successors.iter().enumerate();
        let pairs = pairs.filter_map(|(from, to)| Some((from, (*to)?)));
        let length = |&machine: &usize| {
            pairs.clone().map(|pair| tour.step(pair)(machine)).sum::<Time>() as f64
        };
        let lengths: Vec<f64> = machines.iter().map(length).collect();
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let spread = lengths.iter().zip(&shares).map(|(it, share)| (longest - it) * share / total);
        let scale = (spread.sum::<f64>() + 1.0) * (1.0 + round as f64 / 2.0);
        shares
            .iter_mut()
            .zip(lengths)
            .for_each(|(share, it)| *share *= ((it - longest) / scale).exp());
    }
    let end = |it: &Resource<'_>| (it.head + it.times.iter().sum::<Time>()) / it.rate;
    (bound, surrogates.into_iter().max_by_key(end))
}

/// The travelling salesman's problem. Its nodes are the jobs, and one more for the start and the end.
struct Tour<'a> {
    problem: &'a Problem,
    /// The station and the weight of each machine.
    weights: Vec<(usize, Time)>,
    /// For each job, the front that it leaves if it goes first.
    first_fronts: Vec<Vec<Time>>,
    is_no_wait: bool,
}

impl<'a> Tour<'a> {
    fn new(problem: &'a Problem, weights: impl Iterator<Item = (usize, Time)>) -> Self {
        let first_fronts =
            problem.jobs().map(|job| problem.time_prefix(&[job]).1.to_vec()).collect();
        Self { problem, weights: weights.collect(), first_fronts, is_no_wait: problem.is_no_wait() }
    }

    /// The least time between two nodes, as a function of the machine. That to the end is the job's
    /// later times.
    #[inline(always)]
    fn step(&self, (from, to): (usize, usize)) -> impl Fn(usize) -> Time {
        let (problem, line, end) = (self.problem, self.problem.line(), self.problem.job_count());
        let changeovers = (line.has_changeovers() && from != end && to != end)
            .then(|| line.changeovers(problem.family(from), problem.family(to)));
        #[inline(always)]
        move |station| {
            if to == end {
                return problem.times(from)[station + 1..].iter().sum();
            } else if from == end {
                return self.first_fronts[to][station];
            } else if self.is_no_wait {
                return problem.no_wait_distance(from, to);
            }
            let changeover = |station| changeovers.map_or(0, |at| at(station));
            let next = problem.times(from).get(station + 1).filter(|_| line.blocks()[station]);
            let held = next.map_or(0, |time| time + changeover(station + 1));
            held.max(changeover(station) + problem.times(to)[station])
        }
    }

    fn distance(&self, pair: (usize, usize)) -> Time {
        let step = self.step(pair);
        self.weights.iter().map(|&(station, weight)| weight * step(station)).sum()
    }

    fn distances(&self) -> Vec<Time> {
        let nodes = self.problem.job_count() + 1;
        let pairs = (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to)));
        pairs.map(|(from, to)| if from == to { 0 } else { self.distance((from, to)) }).collect()
    }

    /// The inequality of [`Tour::bound`], for the last of the jobs that are complete by some moment.
    fn surrogate(&self, Assignment { leaving, entering, .. }: &Assignment) -> Resource<'static> {
        let (jobs, end) = (|| self.problem.jobs(), self.problem.job_count());
        let least_tail = jobs().map(|job| self.distance((job, end)) - leaving[job]).min();
        Resource {
            times: jobs().map(|job| leaving[job] + entering[job]).collect(),
            availability: None,
            rate: self.weights.iter().map(|(_, weight)| weight).sum(),
            head: leaving[end] + least_tail.unwrap_or(0),
            tail: 0,
        }
    }

    /// With `W` for the total weight, and `u` and `v` for the duals of leaving and entering a node:
    ///
    /// ```text
    /// W * completion(j) >= u(start) + Σ (u + v) of the jobs up to j - u(j) + distance(j, end)
    /// ```
    ///
    /// That costs least when the sums are as short as can be, and meet the due dates in sorted order.
    /// The jobs of at least each weight form a queue of their own.
    fn bound(&self, Assignment { leaving, entering, .. }: &Assignment) -> Cost {
        let (problem, end) = (self.problem, self.problem.job_count());
        let total: Time = self.weights.iter().map(|(_, weight)| weight).sum();
        let tour: Time = leaving.iter().chain(entering).sum();
        let mut cost = i128::from(problem.makespan_weight()) * i128::from(tour);
        // A negative time is taken off at the start, so that leaving a job out of a queue delays no other.
        let time = |job: JobId| leaving[job] + entering[job];
        let start = leaving[end] + problem.jobs().map(|job| time(job).min(0)).sum::<Time>();
        let linear = |job: JobId| problem.job_cost(job).linear();
        let due = |job: JobId| total * linear(job).due + leaving[job] - self.distance((job, end));
        let mut below = 0;
        for weight in layer_weights(problem.jobs().map(|job| linear(job).weight)) {
            let members = problem.jobs().filter(|&job| linear(job).weight >= weight);
            let (mut times, mut dues): (Vec<Time>, Vec<Time>) =
                members.map(|job| (time(job).max(0), due(job))).unzip();
            times.sort_unstable();
            dues.sort_unstable();
            let (thickness, mut served) = (weight - std::mem::replace(&mut below, weight), start);
            for (time, due) in times.into_iter().zip(dues) {
                served += time;
                cost += i128::from(thickness) * i128::from((served - due).max(0));
            }
        }
        ((cost.max(0) + i128::from(total) - 1) / i128::from(total)) as Cost
    }
}
