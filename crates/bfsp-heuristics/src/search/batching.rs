//! Family batching with deadlines (Monma and Potts 1989), as a source of starts with little changeover
//! time. A walk over single jobs seldom finds another order of the *runs*, the stretches of one family.
//!
//! The line is taken for one machine, on which each job has a deadline. There, a list of runs decides
//! everything: going backwards, each run takes all of its family's jobs that are on time in it, latest
//! deadline first, since that only makes the runs before it end sooner. So this anneals the list, for
//!
//! ```text
//! its changeover time + a price * the most by which each family's first run is late
//! ```
//!
//! Left at that, it would find the same few lists again and again. So a list pays more if it saves
//! nothing, or if it was tried lately, as in tabu search.

use std::collections::VecDeque;

use bfsp_eval::internal::{Family, Problem};
use bfsp_model::{Cost, JobId, Time};
use rand::RngExt;

use super::annealing::{Cooling, Goals};
use super::parameters::{NO_GAIN_COST, TABU_COST};
use super::random::{Random, metropolis_threshold};
use crate::control::{Stoppable, WorkCounter};

/// What a list pays beside its changeover time.
#[derive(Clone, Copy)]
pub(super) struct Prices<'a> {
    /// A typical changeover, which temperatures count too.
    pub unit: f64,
    /// One unit of lateness costs as much as a changeover of this length on every machine.
    pub lateness: f64,
    /// The most changeover time that is a gain.
    pub most: Cost,
    /// The changeover times of the lists that were tried, which stand for those.
    pub tabu: &'a VecDeque<Cost>,
}

pub(super) struct Batching<'a> {
    problem: &'a Problem,
    prices: Prices<'a>,
    /// The sequence that the times are taken from.
    sequence: &'a [JobId],
    /// Each family's jobs, latest deadline first.
    jobs: Vec<Vec<BatchJob>>,
    /// The time of all jobs, and the mean over the machines of one unit of changeover time.
    work: f64,
    delay: f64,
    /// Scratch space: how many of each family's jobs are placed, and how many of its runs are to come.
    placed: Vec<usize>,
    runs_left: Vec<usize>,
}

#[derive(Clone, Copy)]
struct BatchJob {
    position: usize,
    time: f64,
    deadline: f64,
}

impl<'a> Batching<'a> {
    /// A job takes `pace` times as long as it moves the mean front of `sequence` on. Its deadline is
    /// the latest completion that makes it no worse for any prior goal than it is in `best`.
    pub fn new(
        goals: &Goals<'a>,
        best: &[JobId],
        sequence: &'a [JobId],
        pace: f64,
        prices: Prices<'a>,
    ) -> Self {
        let (problem, prior) = (goals.problem, &goals.goals[..goals.problem.own_goal()]);
        let (line, families) = (problem.line(), problem.line().matrix().families() as usize);
        let delay = 1.0 / line.machine_stations().count() as f64;
        let mean = |front: &[Time]| {
            line.machine_stations().map(|it| front[it] as f64).sum::<f64>() * delay
        };
        let has_makespan = prior.iter().any(|goal| goal.makespan_weight() > 0);
        let (mut in_best, mut front) = (vec![0; problem.job_count()], problem.start().clone());
        for &job in best {
            problem.append(&mut front, job);
            in_best[job] = front[front.len() - 1];
        }
        let end = has_makespan.then(|| front[front.len() - 1]);
        let (mut jobs, mut front, mut clock) =
            (vec![Vec::new(); families], problem.start().clone(), 0.0);
        let mut work = 0.0;
        for (position, &job) in sequence.iter().enumerate() {
            let (before, changeover) =
                (mean(&front), line.matrix().total(front.family, problem.family(job)));
            problem.append(&mut front, job);
            let time = (mean(&front) - before - delay * changeover as f64).max(0.0);
            clock += time + delay * changeover as f64;
            let completion = front[front.len() - 1];
            let latest = prior.iter().map(|goal| match goal.job_cost(job) {
                cost if cost.linear().weight == 0 && in_best[job] > cost.due() => problem.horizon(),
                cost => cost.due().max(in_best[job]),
            });
            let slack = latest.chain(end).min().unwrap_or(problem.horizon()) - completion;
            let job_time = BatchJob { position, time: pace * time, deadline: clock + slack as f64 };
            jobs[problem.family(job) as usize].push(job_time);
            work += pace * time;
        }
        jobs.iter_mut().for_each(|jobs| jobs.sort_by(|a, b| b.deadline.total_cmp(&a.deadline)));
        Self {
            problem,
            prices,
            sequence,
            jobs,
            work,
            delay,
            placed: vec![0; families],
            runs_left: vec![0; families],
        }
    }

    /// The sequence of the best list that it finds among those that are a gain, or else of the one that
    /// it began with. Within a run, the jobs keep their order.
    pub fn anneal(
        mut self,
        cooling: Cooling,
        random: &mut Random,
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<Vec<JobId>> {
        let mut runs = Vec::from_iter(self.sequence.iter().map(|&job| self.problem.family(job)));
        runs.dedup();
        let mut energy = self.energy(&runs, f64::INFINITY, |_, _| {}).0;
        let mut best = (if self.is_gain(&runs) { energy } else { f64::INFINITY }, runs.clone());
        let (mut trial, began) = (Vec::new(), counter.ticks());
        while counter.ticks() - began < cooling.length {
            let temperature = self.prices.unit
                * cooling.at((counter.ticks() - began) as f64 / cooling.length as f64);
            for _ in 0..64 {
                trial.clone_from(&runs);
                self.mutate(&mut trial, random);
                let limit = energy + temperature * metropolis_threshold(random);
                let (new, ticks) = self.energy(&trial, limit, |_, _| {});
                if new <= limit {
                    std::mem::swap(&mut runs, &mut trial);
                    energy = new;
                    if energy < best.0 && self.is_gain(&runs) {
                        best = (energy, runs.clone());
                    }
                }
                counter.charge(ticks)?;
            }
        }
        let mut places = Vec::with_capacity(self.sequence.len());
        self.energy(&best.1, f64::INFINITY, |run, position| places.push((run, position)));
        places.sort_unstable();
        Ok(places.into_iter().map(|(_, position)| self.sequence[position]).collect())
    }

    fn changeovers(&self, runs: &[Family]) -> Time {
        let (matrix, start) = (self.problem.line().matrix(), self.problem.start().family);
        [start].iter().chain(runs).zip(runs).map(|(&from, &to)| matrix.total(from, to)).sum()
    }

    fn is_gain(&self, runs: &[Family]) -> bool {
        self.changeovers(runs) <= self.prices.most
    }

    /// Moves a few runs, swaps two, or drops, adds or replaces one.
    fn mutate(&self, runs: &mut Vec<Family>, random: &mut Random) {
        let count = runs.len();
        let (first, reach) = (random.random_range(0..count), 1 << random.random_range(1..5));
        let second = random.random_range(first.saturating_sub(reach)..count.min(first + reach + 1));
        let (span, other) =
            (first.min(second)..first.max(second) + 1, runs[random.random_range(0..count)]);
        match random.random_range(0..8) {
            0..3 => {
                let by = random.random_range(1..=span.len());
                runs[span].rotate_left(by);
            }
            3 => runs.swap(first, second),
            4 => runs.insert(first + usize::from(second > first), other),
            5 => runs[first] = other,
            6 => _ = runs.remove(first),
            // Dropping a run often needs the one before it of that family to move.
            _ => {
                let family = runs.remove(first);
                if let Some(sibling) = runs.iter().position(|&it| it == family) {
                    runs.remove(sibling);
                }
                runs.insert(second.min(runs.len()), family);
            }
        }
        runs.dedup();
    }

    /// A list's energy, or something above `limit` if it is; and the ticks that took. Calls `place` with
    /// each job's run, and its position in the sequence.
    fn energy(
        &mut self,
        runs: &[Family],
        limit: f64,
        mut place: impl FnMut(usize, usize),
    ) -> (f64, usize) {
        let (matrix, start) = (self.problem.line().matrix(), self.problem.start().family);
        let into = |run: usize| {
            matrix.total(run.checked_sub(1).map_or(start, |it| runs[it]), runs[run]) as f64
        };
        let (changeovers, Prices { unit, lateness, most, tabu }) =
            (self.changeovers(runs), self.prices);
        let tries = tabu.iter().filter(|&&tried| tried == changeovers).count() as f64;
        let mut energy = changeovers as f64
            + unit * if changeovers > most { NO_GAIN_COST } else { TABU_COST * tries };
        let mut ticks = 60 + 6 * runs.len();
        if energy > limit {
            return (energy, ticks);
        }
        self.placed.fill(0);
        self.runs_left.fill(0);
        runs.iter().for_each(|&family| self.runs_left[family as usize] += 1);
        if self.runs_left.iter().zip(&self.jobs).any(|(&runs, jobs)| runs == 0 && !jobs.is_empty())
        {
            return (f64::INFINITY, ticks);
        }
        let mut clock = self.work + self.delay * changeovers as f64;
        for (run, family) in runs.iter().map(|&family| family as usize).enumerate().rev() {
            self.runs_left[family] -= 1;
            let (is_first, mut latest) = (self.runs_left[family] == 0, 0.0_f64);
            for job in &self.jobs[family][self.placed[family]..] {
                if job.deadline < clock && !is_first {
                    break;
                }
                place(run, job.position);
                (latest, clock) = (latest.max(clock - job.deadline), clock - job.time);
                self.placed[family] += 1;
                ticks += 2;
            }
            (energy, clock) =
                (energy + lateness * latest / self.delay, clock - self.delay * into(run));
            ticks += 15;
            if energy > limit {
                break;
            }
        }
        (energy, ticks)
    }
}
