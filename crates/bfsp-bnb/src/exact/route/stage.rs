//! The rounds in which the route bound is tuned, and what they cost.

use bfsp_heuristics::internal::TICKS_PER_UNIT;

use super::size::Size;

/// The profiles for each job that tuning begins with.
const SEEDS: usize = 6;

/// On more jobs, passes seldom end a proof, and add little to the route bound.
pub(crate) const PROVABLE_JOBS: usize = 45;

/// How many rounds a stage spends on its profiles.
struct Pace {
    /// The rounds before the first stage adds any profiles.
    warm_up_rounds: usize,
    /// The factor by which each later round adds them.
    growth: f64,
    /// The rounds that end the first stage, and a later one.
    last_rounds: [usize; 2],
}

/// Past [`PROVABLE_JOBS`] the work runs out first, and more profiles gain more than more rounds.
const THOROUGH: Pace = Pace { warm_up_rounds: 6, growth: 1.25, last_rounds: [6, 3] };
const QUICK: Pace = Pace { warm_up_rounds: 3, growth: 1.35, last_rounds: [4, 3] };

/// The factor by which the temperature falls over a stage's last rounds.
const COOLING: f64 = 0.35;

/// With one profile for each job, rounds are quick enough to polish by the cheapest routes alone.
const EXACT_COOLING: f64 = 0.01;

/// The part of its loss that an arc of the first network gets back. It falls with the logarithm of the
/// number of profiles, to 0 at the stage's end.
const REFUND: f64 = 0.6;

/// Some rounds, after which the bound can be used.
#[derive(Clone, Copy, Debug)]
pub(in crate::exact) enum Stage {
    /// Adds profiles. The first stage starts `from` 0.
    Grow { from: usize, to: usize },
    /// Only moves the prices, by a method that needs many rounds and ends nearer the best.
    Polish { profiles: usize, rounds: usize },
}

/// One round: it works out the values, draws cheap routes, moves the prices and adds profiles.
#[derive(Clone, Copy)]
pub(super) struct Round {
    /// How many there should be after it.
    pub profiles: usize,
    /// The part of its loss that each arc gets back. Only a round without any gives a bound.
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

    /// The most profiles that it may end with: linking adds some of its own.
    pub fn room(self, jobs: usize) -> usize {
        match self {
            Self::Grow { to, .. } => to + to / 8 + 2 * Self::seeds(jobs),
            Self::Polish { profiles, .. } => profiles,
        }
    }

    /// Its units of work.
    pub fn work(self, size: Size) -> u64 {
        let rounds = self.rounds(size.jobs).into_iter();
        rounds.map(|round| size.round_ticks(round.profiles)).sum::<u64>() / TICKS_PER_UNIT
    }

    pub(super) fn rounds(self, jobs: usize) -> Vec<Round> {
        let (from, to) = match self {
            Self::Grow { from, to } => (from, to),
            Self::Polish { profiles, rounds } => {
                let cooling = if profiles <= jobs { EXACT_COOLING } else { COOLING };
                return vec![Round { profiles, refund: 0.0, cooling }; rounds];
            }
        };
        let pace = if jobs > PROVABLE_JOBS { QUICK } else { THOROUGH };
        let (seeds, mut rounds) = (Self::seeds(jobs), Vec::new());
        let (mut profiles, span) = (from.max(seeds), (to as f64 / seeds as f64).ln());
        while profiles < to {
            let refund = REFUND * (to as f64 / profiles as f64).ln() / span;
            if from == 0 && rounds.is_empty() {
                rounds = vec![Round { profiles, refund, cooling: 1.0 }; pace.warm_up_rounds];
            }
            profiles = to.min((profiles as f64 * pace.growth).ceil() as usize);
            rounds.push(Round { profiles, refund, cooling: 1.0 });
        }
        // The very last round draws no routes.
        let last = pace.last_rounds[usize::from(from > 0)];
        let cooling = |round: usize| COOLING.powf(round as f64 / (last - 1) as f64);
        rounds.extend((1..=last).map(|round| Round {
            profiles,
            refund: 0.0,
            cooling: cooling(round),
        }));
        rounds
    }
}
