//! The interval-indexed relaxation (Hall, Schulz, Shmoys and Wein 1997). It serves shops of any size, and
//! unlike a queue of sorted times it keeps each job's times, weight and due date together.
//!
//! Time is cut at the moments `b(0) < b(1) < ...`. The jobs that are complete by `b(i)` fit into what each
//! [`Resource`] `r` can do until then:
//!
//! ```text
//! Σ over those jobs of time(j, r) <= capacity(r, i)
//! ```
//!
//! Give each such constraint a multiplier of 0 or more, and let `price(r, i)` be the sum of the multipliers
//! from `i` on. A job that ends in the interval up to `b(i)` costs no less than at that interval's start. So
//!
//! ```text
//! cost >= Σ over j of min over i of (least cost(j, i) + Σ over r of time(j, r) * price(r, i))
//!         - Σ over r and i of multiplier(r, i) * capacity(r, i)
//! ```
//!
//! Floats only choose the multipliers, by multiplicative updates. The bound is worked out in integers.

use bfsp_eval::internal::{Availability, Problem, Properties};
use bfsp_heuristics::internal::{Stop, TICKS_PER_UNIT};
use bfsp_model::{Cost, JobId, Time};

const NEEDS: Properties = Properties::ONE_JOB_AT_A_TIME.union(Properties::COST_PER_JOB);

/// Only so many machines count, those that need longest for their loads.
const BUSIEST: usize = 7;

/// The intervals and the rounds are as many as the work allows, within these. A bound that is still 0 after
/// the fewest rounds is given up.
const INTERVALS: [usize; 2] = [32, 512];
const ROUNDS: [usize; 2] = [40, 200];

/// The most by which a round changes the logarithm of a multiplier, in the first round and the last.
const STEPS: [f32; 2] = [0.5, 0.01];

/// An excess of this share of all the load gets a full step.
const FULL_EXCESS: f32 = 0.02;

/// The multipliers are rounded to multiples of `1 / SCALE`.
const SCALE: i128 = 1 << 40;

/// Up to this horizon, and with multipliers up to `MAX_MULTIPLIER`, no sum overflows.
const MAX_HORIZON: Time = 1 << 36;
const MAX_MULTIPLIER: f32 = 1e3;

/// Something that every job takes up before it is complete. Those that are complete by the moment `t` take
/// at most `rate * (its open time until t - tail) - head`, or there are none.
pub(super) struct Resource<'a> {
    pub times: Vec<Time>,
    pub availability: Option<&'a Availability>,
    pub rate: Time,
    pub head: Time,
    pub tail: Time,
}

impl<'a> Resource<'a> {
    fn machine(problem: &'a Problem, station: usize) -> Self {
        let arrival =
            |job| problem.release(job) + problem.times(job)[..station].iter().sum::<Time>();
        let tail = |job| problem.times(job)[station + 1..].iter().sum();
        let start = problem.jobs().map(arrival).min().unwrap_or(0).max(problem.start()[station]);
        let availability = problem.line().availability(station);
        Self {
            times: problem.jobs().map(|job| problem.times(job)[station]).collect(),
            availability,
            rate: 1,
            head: availability.map_or(start, |open| open.clock(start)),
            tail: problem.jobs().map(tail).min().unwrap_or(0),
        }
    }

    fn capacity(&self, moment: Time) -> Time {
        let time = (moment - self.tail).max(0);
        (self.rate * self.availability.map_or(time, |open| open.clock(time)) - self.head).max(0)
    }
}

/// The best bound within so many units of work, from the machines and any `surrogate` for them. A good
/// sequence ends at `makespan`.
pub(super) fn from_intervals<'a>(
    problem: &'a Problem,
    surrogate: Option<Resource<'a>>,
    makespan: Time,
    work: u64,
    stop: &Stop<'_>,
) -> Cost {
    let (jobs, line) = (problem.job_count(), problem.line());
    let width = line.machine_stations().count().min(BUSIEST) + 1;
    // A round takes about a tick for each job and interval, and one more for each four resources.
    let pairs = (work.saturating_mul(TICKS_PER_UNIT) / jobs as u64) as usize * 4 / (4 + width);
    if !problem.has(NEEDS) || problem.horizon() > MAX_HORIZON || pairs < INTERVALS[0] * ROUNDS[0] {
        return 0;
    }
    let intervals = pairs.isqrt().clamp(INTERVALS[0], INTERVALS[1]);
    let end = |&station: &usize| {
        let load = problem.jobs().map(|job| problem.times(job)[station]).sum();
        std::cmp::Reverse(line.stay(station, problem.start()[station], 0, 0, load).1)
    };
    let mut stations = Vec::from_iter(line.machine_stations());
    stations.sort_by_cached_key(end);
    let machines = stations.into_iter().take(BUSIEST).map(|it| Resource::machine(problem, it));
    let relaxation =
        Relaxation::new(problem, machines.chain(surrogate).collect(), makespan, intervals);
    relaxation.bound(&relaxation.ascend((pairs / intervals).min(ROUNDS[1]), stop))
}

struct Relaxation<'a> {
    problem: &'a Problem,
    resources: Vec<Resource<'a>>,
    /// When each interval ends. One more, which has no constraint, follows the last.
    moments: Vec<Time>,
    /// When each job is complete if it goes first, without its changeovers.
    earliest: Vec<Time>,
}

impl<'a> Relaxation<'a> {
    fn new(
        problem: &'a Problem,
        resources: Vec<Resource<'a>>,
        makespan: Time,
        count: usize,
    ) -> Self {
        let alone = |job: JobId| {
            let pass = |arrives, (station, &time): (usize, &Time)| {
                problem.line().stay(station, problem.start()[station], 0, arrives, time).1
            };
            problem.times(job).iter().enumerate().fold(problem.release(job), pass)
        };
        let earliest = Vec::from_iter(problem.jobs().map(alone));
        let first = earliest.iter().copied().fold(makespan, Time::min);
        let moment = |index| first + (makespan - first) * index as Time / count as Time;
        let mut moments = Vec::from_iter((0..count).map(moment));
        moments.dedup();
        Self { problem, resources, moments, earliest }
    }

    /// The least that a job costs in each interval, unless it cannot end there.
    fn costs(&self, job: JobId) -> impl Iterator<Item = Option<Cost>> {
        let (cost, earliest) = (self.problem.job_cost(job), self.earliest[job]);
        let starts = [0].into_iter().chain(self.moments.iter().map(|moment| moment + 1));
        let ends = self.moments.iter().copied().chain([Time::MAX]);
        starts
            .zip(ends)
            .map(move |(start, end)| (earliest <= end).then(|| cost.at(start.max(earliest))))
    }

    /// The best multipliers of so many rounds, a row for each resource.
    fn ascend(&self, rounds: usize, stop: &Stop<'_>) -> Vec<Vec<f32>> {
        let (problem, count) = (self.problem, self.moments.len());
        let float = |cost: Option<Cost>| cost.map_or(f32::INFINITY, |cost| cost as f32);
        let costs = Vec::from_iter(problem.jobs().flat_map(|job| self.costs(job).map(float)));
        let totals =
            self.resources.iter().map(|it| it.times.iter().map(|time| time.abs()).sum::<Time>());
        let totals = Vec::from_iter(totals.map(|total| total.max(1) as f32));
        let capacities = |it: &Resource<'_>| {
            Vec::from_iter(self.moments.iter().map(|&at| it.capacity(at) as f32))
        };
        let capacities = Vec::from_iter(self.resources.iter().map(capacities));
        // At first, going first costs a job about a quarter of what going last does.
        let last: f32 = costs.chunks(count + 1).map(|row| row[count]).sum();
        let first = |total: &f32| {
            vec![(0.25 * last / total / (count * totals.len()) as f32).min(MAX_MULTIPLIER); count]
        };
        let mut multipliers = Vec::from_iter(totals.iter().map(first));
        let (mut best, mut sums) = ((f64::MIN, multipliers.clone()), vec![0.0; count + 1]);
        for round in (0..rounds).take_while(|_| stop.check().is_ok()) {
            let prices = Vec::from_iter(multipliers.iter().map(|row| sums_from(row)));
            let (mut loads, mut value) = (vec![vec![0.0; count + 1]; totals.len()], 0.0);
            for (job, costs) in costs.chunks(count + 1).enumerate() {
                sums.copy_from_slice(costs);
                for (resource, prices) in self.resources.iter().zip(&prices) {
                    let time = resource.times[job] as f32;
                    sums.iter_mut().zip(prices).for_each(|(sum, price)| *sum += time * price);
                }
                let chosen = cheapest(&sums);
                value += f64::from(sums[chosen]);
                loads
                    .iter_mut()
                    .zip(&self.resources)
                    .for_each(|(row, it)| row[chosen] += it.times[job] as f32);
            }
            let paid = multipliers.iter().flatten().zip(capacities.iter().flatten());
            value -=
                paid.map(|(multiplier, capacity)| f64::from(multiplier * capacity)).sum::<f64>();
            if value > best.0 {
                best = (value, multipliers.clone());
            }
            if best.0 <= 0.0 && round == ROUNDS[0] {
                break;
            }
            let step = STEPS[0] * (STEPS[1] / STEPS[0]).powf(round as f32 / rounds as f32);
            for (index, row) in multipliers.iter_mut().enumerate() {
                let (mut load, full) = (0.0, FULL_EXCESS * totals[index]);
                for ((multiplier, new), capacity) in
                    row.iter_mut().zip(&loads[index]).zip(&capacities[index])
                {
                    load += new;
                    let factor = 1.0 + step * ((load - capacity) / full).clamp(-1.0, 1.0);
                    *multiplier = (*multiplier * factor).clamp(1.0 / SCALE as f32, MAX_MULTIPLIER);
                }
            }
        }
        best.1
    }

    fn bound(&self, multipliers: &[Vec<f32>]) -> Cost {
        let (mut prices, mut bound) = (Vec::new(), 0);
        for (row, resource) in multipliers.iter().zip(&self.resources) {
            let row = Vec::from_iter(row.iter().map(|&it| (it * SCALE as f32) as i128));
            let capacities =
                self.moments.iter().map(|&moment| i128::from(resource.capacity(moment)));
            bound -= row.iter().zip(capacities).map(|(it, capacity)| it * capacity).sum::<i128>();
            prices.push(sums_from(&row));
        }
        for job in self.problem.jobs() {
            let sum = |(interval, cost): (usize, Option<Cost>)| {
                let paid = self
                    .resources
                    .iter()
                    .zip(&prices)
                    .map(|(it, row)| i128::from(it.times[job]) * row[interval]);
                Some(i128::from(cost?) * SCALE + paid.sum::<i128>())
            };
            bound += self
                .costs(job)
                .enumerate()
                .filter_map(sum)
                .min()
                .expect("the last interval never ends");
        }
        ((bound.max(0) + SCALE - 1) / SCALE) as Cost
    }
}

/// The sum from each place on, and then 0.
fn sums_from<T: Copy + Default + std::ops::Add<Output = T>>(row: &[T]) -> Vec<T> {
    let mut sums = vec![T::default(); row.len() + 1];
    (0..row.len()).rev().for_each(|index| sums[index] = sums[index + 1] + row[index]);
    sums
}

/// The last place of the least sum. The minimum is taken in eight lanes, which the compiler vectorises.
fn cheapest(sums: &[f32]) -> usize {
    let (chunks, rest) = sums.as_chunks::<8>();
    let lesser = |a: f32, b: f32| if b < a { b } else { a };
    let lanes = chunks.iter().fold([f32::INFINITY; 8], |least, chunk| {
        std::array::from_fn(|lane| lesser(least[lane], chunk[lane]))
    });
    let least = lanes.iter().chain(rest).copied().fold(f32::INFINITY, lesser);
    sums.iter().rposition(|&sum| sum <= least).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use bfsp_eval::testing::{BruteForce, problems, seeded, shops};
    use bfsp_model::{Instance, Job, Objective};
    use proptest::prelude::*;

    use super::*;
    use crate::bound::mean_front::from_mean_front;

    fn bound(problem: &Problem) -> Cost {
        let (stop, order) = (Stop::default(), Vec::from_iter(problem.jobs()));
        let makespan = problem.time_prefix(&order).1[problem.machine_count() - 1];
        let surrogate = from_mean_front(problem, 100, &stop).1;
        from_intervals(problem, surrogate, makespan, 20 * order.len() as u64, &stop)
    }

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn the_bound_never_exceeds_the_optimum(problem in problems(shops(1..=6, 1..=4))) {
            prop_assert!(bound(&problem) <= BruteForce::of(&problem).optimum);
        }
    }

    /// Sorted pairs would give the early due dates to the short jobs, and find little tardiness.
    #[test]
    fn a_job_keeps_its_own_due_date() {
        let job = |id: Time| match id {
            0..10 => Job::new(id.to_string(), [1, 0]).due(100),
            _ => Job::new(id.to_string(), [3, 0]).due(id - 9),
        };
        let shop = Instance::builder(["cut", "weld"]).jobs((0..20).map(job)).build().unwrap();
        let problem = Problem::new(&shop, Objective::Tardiness);
        let optimum = problem.cost(&Vec::from_iter((10..20).chain(0..10)));
        assert_eq!(optimum, 110);
        assert!((90..=optimum).contains(&bound(&problem)), "{}", bound(&problem));
    }
}
