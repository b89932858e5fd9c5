//! A problem and its scales, so that no parameter of the search depends on the shop's units.
//!
//! The *mean time* of a front is the mean of its departures in [steady time](super::steady), weighted by the
//! machines' shares.
//! It says in one number how far a sequence has come.

use bfsp_eval::internal::{Level, LinearCost, Problem, Waits};
use bfsp_model::{Cost, JobId, Time};

use super::Components;
use super::changeovers::RoundedChangeovers;
use super::lanes::step_bits;
use super::parameters::{
    ByLine, CHANGEOVER_SHARE, MAX_TILT, PLACE_LOOSENESS, SHARE_EDGE, SHARE_POWER, SHARE_TILT,
    SHARE_TILT_DECAY,
};
use super::steady::SteadyClock;
use crate::control::{Stoppable, WorkCounter};

pub(super) struct ScaledProblem<'a> {
    pub problem: &'a Problem,
    pub level: Level,
    pub components: Components,
    /// From 0 for a line without buffers to 1 for unlimited ones.
    looseness: f64,
    /// Whether a job may have to wait for its release date, and so absorb a delay.
    pub may_wait: bool,
    /// The *mean job time*: the mean of `work` before scaling. The beam counts time in this unit.
    pub time_unit: f64,
    /// The median job time, which a few huge jobs do not change.
    pub typical_time: f64,
    /// How far a changeover moves the mean time, on average over the pairs of jobs.
    pub typical_changeover: f64,
    /// The mean weight of the jobs that have one. The beam counts weight in this unit.
    pub weight_unit: f64,
    /// The median weight of the jobs that have one.
    pub typical_weight: f64,
    /// Each machine's share in the mean time. They add up to 1.
    pub shares: Vec<f32>,
    pub clocks: Vec<SteadyClock>,
    /// Whether any machine has a calendar of its own.
    pub has_closures: bool,
    /// The shares if all loads were equal, with more for the machines that change over.
    pub priors: Vec<f32>,
    /// How far each job moves the mean time if it causes no idle or blocked time.
    pub work: Vec<f32>,
    /// Rounded times count steps of `2^step_bits` units.
    pub step_bits: u32,
    pub changeovers: RoundedChangeovers,
    /// The line's waits, in mean job times.
    pub waits: Waits<f32>,
}

impl<'a> ScaledProblem<'a> {
    pub fn new(
        problem: &'a Problem,
        level: Level,
        components: Components,
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<Self> {
        let mut loads = vec![0; problem.machine_count()];
        for job in problem.jobs() {
            loads.iter_mut().zip(problem.times(job)).for_each(|(load, time)| *load += time);
            counter.charge(loads.len())?;
        }
        let (line, clocks) = (problem.line(), SteadyClock::of_stations(problem, &loads));
        let demand = |(&load, clock): (&Time, &SteadyClock)| load as f64 * f64::from(clock.pace);
        let looseness = looseness(problem);
        let changeovers = mean_changeovers(problem);
        let boost = |(changeover, &load): (&f64, &Time)| {
            let time = (load.max(1) as f64 / problem.job_count() as f64).max(*changeover);
            1.0 + CHANGEOVER_SHARE * changeover / time
        };
        let (boosts, ones) = (changeovers.iter().zip(&loads).map(boost), vec![1.0; loads.len()]);
        let priors = shares(problem, &ones, &Vec::from_iter(boosts), looseness);
        let demands = Vec::from_iter(loads.iter().zip(&clocks).map(demand));
        let shares = shares(problem, &demands, &ones, looseness);
        let paced = Vec::from_iter(shares.iter().zip(&clocks).map(|(share, it)| share * it.pace));
        let weights = problem.jobs().map(|job| problem.job_cost(job).linear().weight as f64);
        let weights: Vec<f64> = weights.filter(|&weight| weight > 0.0).collect();
        let time_unit = weighted_sum(&loads, &paced).max(1.0) / problem.job_count() as f64;
        let mut work = Vec::with_capacity(problem.job_count());
        for job in problem.jobs() {
            work.push((weighted_sum(problem.times(job), &paced) / time_unit) as f32);
            counter.charge(10 + 2 * loads.len())?;
        }
        let positive = work.iter().map(|&work| f64::from(work)).filter(|&work| work > 0.0);
        let typical_time = time_unit * median(positive.collect()).unwrap_or(1.0);
        let typical_changeover: f64 =
            changeovers.iter().zip(&paced).map(|(time, &share)| time * f64::from(share)).sum();
        let step_bits = step_bits(typical_time.max(typical_changeover));
        let in_units = |time: Time| (time as f64 / time_unit) as f32;
        Ok(Self {
            waits: line.waits().map(in_units, |_, most| Some(in_units(most))),
            problem,
            level,
            components,
            looseness,
            priors,
            may_wait: problem.jobs().any(|job| problem.release(job) > 0),
            time_unit,
            typical_time,
            typical_changeover,
            weight_unit: weights.iter().sum::<f64>().max(1.0) / weights.len().max(1) as f64,
            typical_weight: median(weights).unwrap_or(0.0),
            shares,
            clocks,
            has_closures: (0..loads.len()).any(|station| line.availability(station).is_some()),
            work,
            step_bits,
            changeovers: RoundedChangeovers::new(problem.line(), step_bits, counter)?,
        })
    }

    /// Scales another problem for the same search.
    pub fn of<'b>(
        &self,
        problem: &'b Problem,
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<ScaledProblem<'b>> {
        ScaledProblem::new(problem, self.level, self.components, counter)
    }

    pub fn on_line(&self, parameter: ByLine) -> f64 {
        parameter.at(self.looseness)
    }

    /// A factor that applies only where machines have calendars of their own.
    pub fn with_closures(&self, factor: f64) -> f64 {
        if self.has_closures { factor } else { 1.0 }
    }

    #[inline]
    pub fn time(&self, time: Time) -> f64 {
        time as f64 / self.time_unit
    }

    #[inline]
    pub fn weight(&self, weight: Cost) -> f32 {
        (weight as f64 / self.weight_unit) as f32
    }

    /// A job's linear cost in the beam's units, on a clock whose time 0 is `origin`.
    #[inline]
    pub fn job_cost(&self, job: JobId, origin: Time) -> LinearCost<f64> {
        self.problem.job_cost(job).linear().in_units(origin, self.time_unit, self.weight_unit)
    }

    /// A moment in a station's steady time, in the problem's units.
    #[inline]
    pub fn steady_time(&self, station: usize, time: Time) -> f64 {
        let open = self.problem.line().availability(station);
        open.map_or(time as f64, |open| self.clocks[station].steady_time(open.clock(time)))
    }

    /// A front's mean time, in mean job times.
    pub fn mean_time(&self, front: &[Time]) -> f64 {
        let times =
            front.iter().enumerate().map(|(station, &time)| self.steady_time(station, time));
        times.zip(&self.shares).map(|(time, &share)| time * f64::from(share)).sum::<f64>()
            / self.time_unit
    }
}

/// The mean over the gaps between machines: 1 where no job blocks, and a part of that for each place.
fn looseness(problem: &Problem) -> f64 {
    let line = problem.line();
    let of_station = |station: usize| match (line.blocks()[station], line.machine(station)) {
        (false, _) => 1.0,
        (true, None) if line.blocks()[station - 1] => PLACE_LOOSENESS,
        _ => 0.0,
    };
    let gaps = line.machine_stations().count().max(2) - 1;
    ((0..line.stations()).map(of_station).sum::<f64>() / gaps as f64).min(1.0)
}

fn shares(problem: &Problem, loads: &[f64], factors: &[f64], looseness: f64) -> Vec<f32> {
    let heaviest = loads.iter().copied().fold(1.0, f64::max);
    let [power, edge, tilt, decay] =
        [SHARE_POWER, SHARE_EDGE, SHARE_TILT, SHARE_TILT_DECAY].map(|it| it.at(looseness));
    let length =
        problem.job_count() as f64 / (10 * problem.line().machine_stations().count()) as f64;
    let tilt = (tilt - decay * length.ln()).clamp(0.0, MAX_TILT);
    let importance = |(machine, &load): (usize, &f64)| {
        let x = (2 * machine + 1) as f64 / loads.len() as f64 - 1.0;
        (load.max(1.0) / heaviest).powf(power)
            * (1.0 - edge * x * x)
            * (1.0 - tilt * x)
            * factors[machine]
    };
    let raw: Vec<f64> = loads.iter().enumerate().map(importance).collect();
    let total: f64 = raw.iter().sum();
    raw.iter().map(|share| (share / total) as f32).collect()
}

/// Each station's mean changeover, in a sample of pairs of jobs.
fn mean_changeovers(problem: &Problem) -> Vec<f64> {
    let (jobs, sample) = (problem.job_count(), problem.job_count().min(256));
    let mut means = vec![0.0; problem.machine_count()];
    for index in 0..sample {
        let [from, to] = [index * jobs / sample, (index * 7919 + 1) % jobs];
        let at = problem.line().changeovers(problem.family(from), problem.family(to));
        for (station, mean) in means.iter_mut().enumerate() {
            *mean += at(station) as f64 / sample as f64;
        }
    }
    means
}

fn weighted_sum(times: &[Time], shares: &[f32]) -> f64 {
    times.iter().zip(shares).map(|(&time, &share)| time as f64 * f64::from(share)).sum()
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
