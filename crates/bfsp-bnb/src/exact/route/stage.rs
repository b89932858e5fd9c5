//! The plan for tuning the route bound, and what it costs in work and memory. Tuning goes in *stages*,
//! each a list of *rounds*. Passes can use the bound only between two stages.

use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::TICKS_PER_UNIT;
use bfsp_model::JobId;

use super::delays;
use super::grid::{BLOCK, Grid};
use super::values::Values;

/// The profiles for each job that tuning begins with.
const SEEDS: usize = 6;

/// The factor by which a round adds profiles.
const GROWTH: f64 = 1.5;

/// More jobs need more rounds for their prices. The first stage begins with `jobs² / WARM_UP_AREA` that add
/// no profiles, and each stage ends with `jobs² / COOLING_AREA`, within these limits.
const WARM_UP_AREA: usize = 500;
const COOLING_AREA: usize = 1000;
const FEWEST_ROUNDS: usize = 2;
const MOST_COOLING_ROUNDS: usize = 6;

/// The factor by which each of those last rounds lowers the temperature.
const COOLING: f64 = 0.77;

/// [`Round::refund`] in the very first round. It falls with the logarithm of the number of profiles, to
/// 0 at the stage's end.
const REFUND: f64 = 0.6;

/// A run of rounds of tuning, after which the bound can be used.
#[derive(Clone, Copy, Debug)]
pub(in crate::exact) struct Stage {
    /// The profiles before it, which are 0 before the first; and those planned for its end.
    pub from: usize,
    pub to: usize,
}

/// One round: it works out the values, draws cheap routes, moves the prices and adds profiles.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// How many profiles there should be after the round.
    pub profiles: usize,
    /// The fraction of its rounding error by which each arc is lengthened.
    ///
    /// A small network loses so much time that its routes and prices are unlike those of the stage's
    /// end, and it would grow in the wrong places.
    pub refund: f64,
    /// The part of the usual temperature at which routes are drawn.
    pub cooling: f64,
}

impl Stage {
    /// The profiles that tuning begins with.
    pub fn seeds(jobs: usize) -> usize {
        SEEDS * jobs
    }

    /// The most profiles that the stage may end with. Linking the arcs adds some beyond those planned.
    pub fn room(self, jobs: usize) -> usize {
        self.to + self.to / 8 + 2 * Self::seeds(jobs)
    }

    /// The units of work that the stage takes: its rounds, and then the values that are a bound.
    pub fn work(self, size: Size) -> u64 {
        let rounds = self.rounds(size.jobs).into_iter().map(|round| round.profiles);
        let ticks = rounds.map(|it| size.solving_ticks(it) + size.sampling_ticks(it)).sum::<u64>();
        (ticks + size.solving_ticks(self.to)) / TICKS_PER_UNIT
    }

    pub(super) fn rounds(self, jobs: usize) -> Vec<Round> {
        let Self { from, to } = self;
        let (seeds, mut rounds) = (Self::seeds(jobs), Vec::new());
        let (mut profiles, span) = (from.max(seeds), (to as f64 / seeds as f64).ln());
        while profiles < to {
            let refund = REFUND * (to as f64 / profiles as f64).ln() / span;
            if from == 0 && rounds.is_empty() {
                rounds = vec![
                    Round { profiles, refund, cooling: 1.0 };
                    FEWEST_ROUNDS.max(jobs * jobs / WARM_UP_AREA)
                ];
            }
            profiles = to.min((profiles as f64 * GROWTH).ceil() as usize);
            rounds.push(Round { profiles, refund, cooling: 1.0 });
        }
        let last = (jobs * jobs / COOLING_AREA).clamp(FEWEST_ROUNDS, MOST_COOLING_ROUNDS);
        rounds.extend((1..=last).map(|it| Round {
            profiles,
            refund: 0.0,
            cooling: COOLING.powi(it as i32),
        }));
        rounds
    }
}

/// The numbers that a route bound's memory and work depend on, apart from the number of profiles.
#[derive(Clone, Copy)]
pub(in crate::exact) struct Size {
    pub jobs: usize,
    pub width: usize,
    blocks: usize,
    row_length: usize,
    slots: usize,
}

impl Size {
    /// The size of the bound around a good sequence, unless the problem gets none.
    pub fn of(problem: &Problem, guide: &[JobId]) -> Option<Self> {
        Some(Self::of_grid(&Grid::new(problem, guide)?))
    }

    pub(super) fn of_grid(grid: &Grid) -> Self {
        let (blocks, row_length) = (grid.horizon / BLOCK, Values::row_length(grid));
        Self {
            jobs: grid.jobs(),
            width: grid.width(),
            blocks,
            row_length,
            slots: delays::slots(grid),
        }
    }

    /// The memory of a bound with so many profiles: their values, arcs and times, and scratch space.
    pub fn bytes(self, profiles: usize) -> u64 {
        // The allocator keeps what the samples took. That shows only beside a small network, since the
        // others leave some of their room unused.
        let samples = 1500 * profiles.min(4000);
        let fixed = samples + self.jobs * (self.jobs * 64 + 4 * self.row_length);
        (fixed
            + profiles
                * (2 * self.row_length + 20 * self.jobs + 16 * (self.width + self.slots) + 400))
            as u64
    }

    /// The most profiles whose values can be indexed.
    pub fn most_profiles(self) -> usize {
        u32::MAX as usize / self.row_length / 2
    }

    /// How many routes a round draws: enough for the jobs' covariance, and to find the next profiles.
    pub(super) fn routes(self, profiles: usize) -> usize {
        (2 * self.jobs).max(3 * profiles / 2 / self.jobs)
    }

    /// The ticks of linking the profiles and working out their values.
    pub(super) fn solving_ticks(self, profiles: usize) -> u64 {
        // Reading a block takes longer as the rows outgrow the caches.
        let reading = 0.8 + (profiles as f64 / 12_000.0).min(2.5);
        let arc = reading * self.blocks as f64 + (5 * self.width + 10) as f64;
        let profile = self.jobs * arc as usize + 10 * self.blocks + 30 * self.width * self.slots;
        (profiles * profile + self.jobs * 4 * self.row_length) as u64
    }

    /// The ticks of drawing routes, and of moving the prices and adding profiles by them.
    pub(super) fn sampling_ticks(self, profiles: usize) -> u64 {
        (self.routes(profiles) * self.jobs * (150 + 8 * self.jobs)) as u64
    }
}
