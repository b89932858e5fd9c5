//! What all annealing here shares: the goal, the temperature, and the pace at which that falls.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use bfsp_eval::internal::hybrid::Totals;
use bfsp_eval::internal::{Goal, MAX_GOALS};
use bfsp_heuristics::internal::Stop;
use bfsp_model::{Cost, Objective};
use rand::RngExt;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The excess waits of the jobs on the line, then the value under each goal. The lesser is the better.
pub type Rank = [Cost; 1 + MAX_GOALS];

/// The clock is read once in so many ticks, which are about a nanosecond each.
const TICKS_BETWEEN_POLLS: u64 = 20_000;

/// The goals, and the one among them that is being minimised. Those before it may not get worse.
#[derive(Clone, Copy)]
pub struct Aim<'a> {
    pub goals: &'a [Goal],
    pub own: usize,
    /// No plan is below this in that goal.
    pub bound: Cost,
    /// The jobs' mean weight.
    pub weight: f64,
}

impl Aim<'_> {
    pub fn goal(&self) -> Goal {
        self.goals[self.own]
    }

    pub fn rank(&self, totals: &Totals) -> Rank {
        let mut rank = [totals.excess_wait, 0, 0, 0];
        rank[1..].iter_mut().zip(self.goals).for_each(|(it, &goal)| *it = totals.value(goal));
        rank
    }

    /// The part of the rank that matters more than the own goal.
    pub fn prior(&self, totals: &Totals) -> Rank {
        Aim { goals: &self.goals[..self.own], ..*self }.rank(totals)
    }

    pub fn is_met(&self, totals: &Totals) -> bool {
        totals.value(self.goal()) <= self.bound
    }

    /// The own goal's value, with a slope where that is flat.
    pub fn energy(&self, totals: &Totals) -> f64 {
        let value = totals.value(self.goal()) as f64;
        match self.goal() {
            Goal::Objective(Objective::Makespan) => 0.5 * (value + totals.mean_end),
            Goal::Objective(Objective::LateJobs) => value + totals.late_degree,
            Goal::Objective(Objective::WeightedLateJobs) => {
                value + self.weight * totals.late_degree
            }
            _ => value,
        }
    }
}

/// A temperature that falls geometrically. It counts in the median of what the first moves would add, so it
/// suits any goal and any unit.
pub struct Cooling {
    /// The first temperature and the last, in that median.
    range: [f64; 2],
    samples: Vec<f64>,
    median: Option<f64>,
}

impl Cooling {
    /// So many moves for the worse are refused, to measure them.
    const SAMPLES: usize = 31;

    pub fn new([first, last]: [f64; 2]) -> Self {
        Self { range: [first.max(last), last], samples: Vec::new(), median: None }
    }

    /// The Metropolis criterion for the own goal, with the energies of the current plan and the new one.
    pub fn accepts(
        &mut self,
        [old, new]: [(Rank, f64); 2],
        progress: f64,
        random: &mut Random,
    ) -> bool {
        let increase = new.1 - old.1;
        if new.0 != old.0 || increase <= 0.0 {
            return new.0 <= old.0;
        }
        let Some(median) = self.median else {
            self.samples.push(increase);
            if self.samples.len() == Self::SAMPLES {
                self.median =
                    Some(*self.samples.select_nth_unstable_by(Self::SAMPLES / 2, f64::total_cmp).1);
            }
            return false;
        };
        let [first, last] = self.range.map(|share| share * median);
        // At twenty times the temperature, the chance is two in a billion.
        increase < 20.0 * first
            && increase <= first * (last / first).powf(progress) * threshold(random)
    }
}

/// An exponentially distributed number of mean 1.
pub fn threshold(random: &mut Random) -> f64 {
    -f64::from((1.0 - random.random::<f32>()).ln())
}

/// A distance from 1 to `most`, with each power of two alike.
pub fn distance(most: usize, random: &mut Random) -> usize {
    ((most as f32 + 1.0).powf(random.random()) as usize).clamp(1, most)
}

/// How far a task has got through its work, or through its time if that is short.
pub struct Pace<'a> {
    stop: Stop<'a>,
    /// Its length. With an `end`, that is only an estimate.
    pub ticks: u64,
    /// When it began and must end, and a flag by which its siblings end it.
    end: Option<(Instant, Instant, &'a AtomicBool)>,
    pub spent: u64,
    next_poll: u64,
    progress: f64,
    /// The part of the task that is being worked on, as shares of it.
    part: [f64; 2],
}

impl<'a> Pace<'a> {
    pub fn new(
        stop: Stop<'a>,
        ticks: u64,
        end: Option<(Instant, Instant, &'a AtomicBool)>,
    ) -> Self {
        Self {
            stop,
            ticks: ticks.max(1),
            end,
            spent: 0,
            next_poll: 0,
            progress: 0.0,
            part: [0.0, 1.0],
        }
    }

    /// Begins a part that lasts until this share of the task.
    pub fn until(&mut self, share: f64) -> &mut Self {
        self.part = [self.progress, share];
        self
    }

    /// The shares of the task at which the part began and ends.
    pub fn part(&self) -> [f64; 2] {
        self.part
    }

    /// Counts work. Returns the share of the part that is done, unless it is over.
    #[inline]
    pub fn charge(&mut self, ticks: u64) -> Option<f64> {
        self.spent += ticks;
        if self.end.is_none() {
            self.progress = self.progress.max(self.spent as f64 / self.ticks as f64);
        }
        if self.spent >= self.next_poll {
            self.poll();
        }
        let [from, to] = self.part;
        (self.progress < to).then(|| (self.progress - from) / (to - from))
    }

    #[cold]
    fn poll(&mut self) {
        self.next_poll = self.spent + TICKS_BETWEEN_POLLS;
        if self.stop.check().is_err() || self.end.is_some_and(|it| it.2.load(Ordering::Relaxed)) {
            self.progress = f64::INFINITY;
        } else if let Some((began, end, _)) = self.end {
            self.progress = began.elapsed().div_duration_f64(end.saturating_duration_since(began));
        }
    }
}
