//! The makespan of the literature's hybrid flow shop: identical machines, unlimited buffers and nothing else.
//!
//! Such a line read backwards is one of the same kind with the same makespan. A first-come rule fills a line well but
//! empties it badly, so the first half of the jobs is dispatched forwards and the second half backwards. The halves
//! meet on each machine: the one that is free first takes the longest rest.
//!
//! Under that rule a stage of `k` machines is a sorted list of `k` finishes. A job takes the place of the first, and
//! that one's job is the next to reach the following stage. With a job's number in the low bits of its finish, this
//! needs only `min`, `max` and `+`, so sixteen orders are timed at once.

use bfsp_eval::internal::hybrid::Layout;
use bfsp_eval::internal::{Level, dispatch};
use bfsp_model::{Instance, JobId, Operation, Time};
use fearless_simd::{prelude::*, u32x16};
use rand::RngExt;

use crate::annealing::{Pace, Random, threshold};

const LANES: usize = 16;
type Lanes = [u32; LANES];

/// The first temperature and the last, in mean times.
const TEMPERATURES: [f64; 2] = [0.025, 0.003];

/// The energy is a soft maximum over the machines, whose width is this many mean times for each stage. It rewards a
/// move that shortens only some of the longest paths.
const SOFTNESS: f32 = 0.02;

/// Times that must be rounded to fit keep at least this mean, or the search does not apply.
const LEAST_MEAN: f64 = 16.0;

/// The line in one direction.
struct Direction {
    /// For each stage and each job's number, which counts from 1, its time above that number.
    times: Vec<Vec<u32>>,
    /// For each stage, where its machines lie in a *front*: a sorted list of finishes for each, with 0 for none.
    stages: Vec<std::ops::Range<usize>>,
    mask: u32,
}

pub struct Mirrored<'a> {
    shop: &'a Instance,
    directions: [Direction; 2],
    /// The low bits that hold a job's number, and those that are rounded off each time.
    bits: u32,
    rounding: u32,
    mean_time: f64,
}

impl<'a> Mirrored<'a> {
    /// None unless the shop is of that kind.
    pub fn new(layout: &Layout<'a>) -> Option<Self> {
        let (shop, stages) = (layout.shop, 0..layout.shop.stages().len());
        let time = |job, stage| shop.times(job)[shop.machines_of(stage).start];
        let is_alike = |job| {
            (0..shop.machine_count())
                .all(|it| layout.time(job, it) == Some(time(job, shop.stage_of(it))))
        };
        let is_plain = !(shop.has_changeovers()
            || shop.has_calendar()
            || shop.has_stage_rules()
            || shop.has_release_dates()
            || shop.has_state_or_rules())
            && shop.frozen().is_empty()
            && shop
                .buffers()
                .iter()
                .all(|buffer| buffer.places().is_none_or(|it| it >= shop.job_count()))
            && shop.job_count() >= 4
            && shop.job_ids().all(is_alike);
        // While a job waits, all machines of its stage work. That bounds every finish, with a unit for each rounding.
        let load = |stage| {
            shop.job_ids().map(|job| time(job, stage)).sum::<Time>()
                / shop.machines_of(stage).len() as Time
                + 1
        };
        let longest =
            shop.job_ids().map(|job| stages.clone().map(|it| time(job, it)).sum::<Time>()).max()?;
        let (horizon, bits) =
            (longest + stages.clone().map(load).sum::<Time>(), shop.job_count().ilog2() + 1);
        let rounding = (horizon.ilog2() + 1).saturating_sub(32 - bits);
        let mean_time = layout.mean_time / (1_u64 << rounding) as f64;
        let direction = |order: Vec<usize>| {
            let entry = |stage, number: usize| {
                (number.checked_sub(1).filter(|&job| job < shop.job_count())).map_or(0, |job| {
                    ((time(job, stage) >> rounding) as u32) << bits | number as u32
                })
            };
            let times = order
                .iter()
                .map(|&stage| (0..1 << bits).map(|number| entry(stage, number)).collect());
            Direction {
                times: times.collect(),
                stages: order.iter().map(|&it| shop.machines_of(it)).collect(),
                mask: (1 << bits) - 1,
            }
        };
        (is_plain && (rounding == 0 || mean_time >= LEAST_MEAN)).then(|| {
            let directions =
                [direction(stages.clone().collect()), direction(stages.clone().rev().collect())];
            Self { shop, directions, bits, rounding, mean_time }
        })
    }

    /// The best plan that it meets from an order of entry on: its order, and its operations by job. It ends at `bound`.
    pub fn anneal(
        &self,
        order: &[JobId],
        bound: Time,
        pace: &mut Pace,
        random: &mut Random,
    ) -> (Vec<JobId>, Vec<Vec<Operation>>) {
        let (first, second) = order.split_at(order.len() / 2);
        let number = |&job: &JobId| job as u32 + 1;
        let halves =
            [first.iter().map(number).collect(), second.iter().rev().map(number).collect()];
        let bound = if self.rounding == 0 { bound as u32 } else { 0 };
        self.plan(
            &dispatch!(Level::new(), simd => self.search(simd, halves, bound, pace, random)).1,
        )
    }

    /// Sweeps through each half. At each position it tries a move in every lane, and offers the best to the Metropolis criterion.
    #[inline(always)]
    pub fn search<S: Simd>(
        &self,
        simd: S,
        mut halves: [Vec<u32>; 2],
        bound: u32,
        pace: &mut Pace,
        random: &mut Random,
    ) -> (u32, [Vec<u32>; 2]) {
        let machines = self.shop.machine_count();
        let (mut fronts, mut stream) = ([0, 1].map(|_| vec![[0; LANES]; machines]), Vec::new());
        for side in 0..2 {
            stream.clear();
            stream.extend(halves[side].iter().map(|&job| [job; LANES]));
            self.directions[side].finish(simd, &vec![0; machines], &mut stream, &mut fronts[side]);
        }
        let (makespans, energies) = self.join(&fronts);
        let (mut energy, mut best) = (energies[0], (makespans[0], halves.clone()));
        let (mut trials, mut trial_fronts) = ([Vec::<Lanes>::new(), Vec::new()], fronts.clone());
        let (mut prefixes, [hot, cold]) =
            ([vec![0; machines], vec![0; machines]], TEMPERATURES.map(|it| it * self.mean_time));
        let places = [0, 1].map(|side| (0..halves[side].len() - 1).map(move |first| (side, first)));
        for (side, first) in places[0].clone().chain(places[1].clone()).cycle() {
            // Now and then, the move is an exchange of jobs between the halves.
            let (other, crosses) = (1 - side, random.random_ratio(1, 6));
            let mut firsts = [first; 2];
            firsts[other] = if crosses {
                random.random_range(0..halves[other].len())
            } else {
                halves[other].len()
            };
            let jobs = halves[0].len() + halves[1].len() - firsts[0] - firsts[1];
            let ticks = (jobs * self.directions[0].stages.len() * 10 + machines * 20 + 400) as u64;
            let Some(progress) = pace.charge(ticks).filter(|_| best.0 > bound) else { break };
            if first == 0 {
                prefixes[side].fill(0);
            }
            for side in 0..2 {
                trials[side].clear();
                trials[side].extend(halves[side][firsts[side]..].iter().map(|&job| [job; LANES]));
                trial_fronts[side].copy_from_slice(&fronts[side]);
            }
            (0..LANES).for_each(|lane| change(&mut trials, side, lane, random));
            if crosses {
                prefixes[other].fill(0);
                halves[other][..firsts[other]]
                    .iter()
                    .for_each(|&job| self.directions[other].enter(&mut prefixes[other], job));
            }
            for side in [side, other].into_iter().take(1 + usize::from(crosses)) {
                stream.clone_from(&trials[side]);
                self.directions[side].finish(
                    simd,
                    &prefixes[side],
                    &mut stream,
                    &mut trial_fronts[side],
                );
            }
            let (makespans, energies) = self.join(&trial_fronts);
            let lane = (0..LANES).min_by(|&a, &b| energies[a].total_cmp(&energies[b])).unwrap_or(0);
            if f64::from(energies[lane] - energy)
                <= hot * (cold / hot).powf(progress) * threshold(random)
            {
                for side in 0..2 {
                    halves[side][firsts[side]..]
                        .iter_mut()
                        .zip(&trials[side])
                        .for_each(|(job, lanes)| *job = lanes[lane]);
                    fronts[side]
                        .iter_mut()
                        .zip(&trial_fronts[side])
                        .for_each(|(own, lanes)| *own = [lanes[lane]; LANES]);
                }
                energy = energies[lane];
                if makespans[lane] < best.0 {
                    best = (makespans[lane], halves.clone());
                }
            }
            self.directions[side].enter(&mut prefixes[side], halves[side][first]);
        }
        best
    }

    /// Each lane's makespan and energy.
    #[inline(always)]
    fn join(&self, [forward, backward]: &[Vec<Lanes>; 2]) -> (Lanes, [f32; LANES]) {
        let stages = &self.directions[0].stages;
        let pairs = stages.iter().flat_map(|stage| {
            forward[stage.clone()].iter().zip(backward[stage.clone()].iter().rev())
        });
        let length = |(head, rest): (&Lanes, &Lanes), lane: usize| {
            (head[lane] >> self.bits) + (rest[lane] >> self.bits)
        };
        let (mut makespans, mut sums) = ([0; LANES], [0.0_f32; LANES]);
        for pair in pairs.clone() {
            makespans = std::array::from_fn(|lane| makespans[lane].max(length(pair, lane)));
        }
        let width = SOFTNESS * self.mean_time as f32 * stages.len() as f32;
        for pair in pairs {
            // `1 / (1 + x / 4)^4` stands in for `exp(-x)`.
            let near = |lane: usize| {
                1.0 / (1.0 + (makespans[lane] - length(pair, lane)) as f32 * (0.25 / width))
            };
            sums = std::array::from_fn(|lane| {
                sums[lane] + (near(lane) * near(lane)) * (near(lane) * near(lane))
            });
        }
        (makespans, std::array::from_fn(|lane| makespans[lane] as f32 + width * sums[lane].ln()))
    }

    /// The plan of two halves, in the shop's own times. Each stage takes its jobs in the order of their starts, where
    /// the second half starts as late as it can, and each on the machine that is free first. That is never later.
    pub fn plan(&self, halves: &[Vec<u32>; 2]) -> (Vec<JobId>, Vec<Vec<Operation>>) {
        let (shop, stages) = (self.shop, 0..self.shop.stages().len());
        let dispatched = |side: usize, order: Vec<usize>| {
            let (mut jobs, mut rows) = (
                Vec::from_iter(halves[side].iter().map(|&it| it as JobId - 1)),
                vec![Vec::new(); shop.job_count()],
            );
            let fronts = Vec::from_iter(order.into_iter().map(|stage| {
                let front = run_stage(shop, stage, &jobs, &mut rows);
                jobs.sort_by_key(|&job| (rows[job].last().map(|it: &Operation| it.end), job));
                front
            }));
            (rows, fronts)
        };
        let (forward, heads) = dispatched(0, stages.clone().collect());
        let (backward, rests) = dispatched(1, stages.clone().rev().collect());
        let lengths = heads
            .iter()
            .zip(rests.iter().rev())
            .flat_map(|(heads, rests)| heads.iter().zip(rests.iter().rev()));
        let makespan = lengths.map(|(head, rest)| head + rest).max().unwrap_or(0);
        let (mut rows, mut entries) = (vec![Vec::new(); shop.job_count()], Vec::new());
        for stage in stages.clone() {
            let late = |job: JobId| {
                backward[job]
                    .get(stages.len() - 1 - stage)
                    .map(|it| (makespan - it.end, makespan - it.start))
            };
            let mut jobs = Vec::from_iter(shop.job_ids());
            jobs.sort_by_key(|&job| {
                forward[job].get(stage).map(|it| (it.start, it.end)).or(late(job))
            });
            run_stage(shop, stage, &jobs, &mut rows);
            entries = if stage == 0 { jobs } else { entries };
        }
        (entries, rows)
    }
}

/// Adds an operation at a stage to each of these jobs in turn. Returns when its machines are free, ascending.
fn run_stage(
    shop: &Instance,
    stage: usize,
    jobs: &[JobId],
    rows: &mut [Vec<Operation>],
) -> Vec<Time> {
    let (first, mut free) = (shop.machines_of(stage).start, vec![0; shop.machines_of(stage).len()]);
    for (turn, &job) in jobs.iter().enumerate() {
        let machine = (0..free.len()).min_by_key(|&it| free[it]).unwrap_or(0);
        let start = rows[job].last().map_or(0, |stay| stay.end).max(free[machine]);
        free[machine] = start + shop.times(job)[first];
        let mut stay =
            Operation::new(None, start, free[machine], free[machine]).on(first + machine);
        stay.turn = turn;
        rows[job].push(stay);
    }
    free.sort_unstable();
    free
}

/// Changes one lane: it exchanges a job with the other side if any of that is there, and else swaps or moves one.
#[inline(always)]
fn change(trials: &mut [Vec<Lanes>; 2], side: usize, lane: usize, random: &mut Random) {
    let [own, other] = trials.get_disjoint_mut([side, 1 - side]).expect("they differ");
    if !other.is_empty() {
        let (from, to) =
            (random.random_range(0..own.len().min(4)), random.random_range(0..other.len().min(8)));
        return std::mem::swap(&mut own[from][lane], &mut other[to][lane]);
    }
    let from = random.random_range(0..(own.len() - 1).min(2));
    let to = random.random_range(from + 1..own.len());
    let (first, last) = (own[from][lane], own[to][lane]);
    match random.random_range(0..4) {
        0 => {
            _ = own[from..=to]
                .iter_mut()
                .rev()
                .fold(first, |job, it| std::mem::replace(&mut it[lane], job))
        }
        1 => {
            _ = own[from..=to]
                .iter_mut()
                .fold(last, |job, it| std::mem::replace(&mut it[lane], job))
        }
        _ => (own[from][lane], own[to][lane]) = (last, first),
    }
}

impl Direction {
    /// Lets one job enter.
    #[inline(always)]
    fn enter(&self, front: &mut [u32], mut job: u32) {
        for (stage, times) in self.stages.iter().zip(&self.times) {
            let own = &mut front[stage.clone()];
            let mut carried = (job.max(own[0]) & !self.mask) + times[(job & self.mask) as usize];
            job = own[0];
            for place in 1..own.len() {
                (own[place - 1], carried) = (carried.min(own[place]), carried.max(own[place]));
            }
            own[own.len() - 1] = carried;
            if job == 0 {
                return;
            }
        }
    }

    /// Lets each lane's jobs enter behind the `prefix`, and all finish. It is [`Direction::enter`], a stage at a time.
    #[inline(always)]
    fn finish<S: Simd>(
        &self,
        simd: S,
        prefix: &[u32],
        stream: &mut Vec<Lanes>,
        front: &mut [Lanes],
    ) {
        let (mask, high) = (self.mask as usize, u32x16::splat(simd, !self.mask));
        for (stage, times) in self.stages.iter().zip(&self.times) {
            let (own, times) = (&mut front[stage.clone()], &times[..=mask]);
            own.iter_mut()
                .zip(&prefix[stage.clone()])
                .for_each(|(lanes, &finish)| *lanes = [finish; LANES]);
            for jobs in stream.iter_mut() {
                let time: Lanes = std::array::from_fn(|lane| times[jobs[lane] as usize & mask]);
                let [arrival, free, time] =
                    [&*jobs, &own[0], &time].map(|it| u32x16::from_slice(simd, it));
                let mut carried = (arrival.max(free) & high) + time;
                *jobs = own[0];
                for place in 1..own.len() {
                    let next = u32x16::from_slice(simd, &own[place]);
                    (own[place - 1], carried) = (carried.min(next).into(), carried.max(next));
                }
                own[own.len() - 1] = carried.into();
            }
            stream.extend_from_slice(own);
            stream.drain(..prefix[stage.clone()].partition_point(|&finish| finish == 0));
        }
    }
}
