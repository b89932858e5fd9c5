//! The engine against brute force. A good start hides a rule that prunes too much, so these runs
//! have no search and no dives, and start from the file's order or from just above the optimum.

mod bounds;
mod goals;
mod optima;
mod parts;

use bfsp_eval::internal::{LaneWidth, Problem, simd_levels};
use bfsp_eval::testing::{problems, shops};
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Stop, Stoppable, WorkCounter};
use bfsp_model::{Cost, Instance, Job, JobId};
use proptest::prelude::*;
use proptest::sample::select;

use super::{ExactOptions, ProofResult, Pruning, Report, SavedProof, Settings, Supervisor, prove};

/// Everything that picks a path through the engine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    options: ExactOptions,
    threads: usize,
    memory: u64,
    simd: usize,
    narrowest: LaneWidth,
    max_keys: usize,
    prefers_routes: bool,
}

impl Setup {
    pub fn settings(self) -> Settings<'static> {
        Settings {
            simd: simd_levels()[self.simd],
            narrowest: self.narrowest,
            max_keys: self.max_keys,
            prefers_routes: self.prefers_routes,
            dives: false,
            saved_frontier: None,
            ..Settings::new(self.options, self.threads, self.memory, Stop::default())
        }
    }
}

pub(super) fn setups() -> impl Strategy<Value = Setup> {
    let memory = select([0, 30_000, 300_000, 4 << 20, 4 << 20].as_slice());
    let keys = select([0, 2, 4, 20, 20].as_slice());
    (
        1..=3_usize,
        memory,
        0..2_usize,
        select(LaneWidth::ALL.as_slice()),
        keys,
        prop::bool::weighted(0.3),
    )
        .prop_map(|(threads, memory, simd, narrowest, max_keys, prefers_routes)| Setup {
            options: ExactOptions::default(),
            threads,
            memory,
            simd,
            narrowest,
            max_keys,
            prefers_routes,
        })
}

/// Shops with every feature. In some, the jobs come in two or three families with equal times.
fn varied_shops(jobs: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Instance> {
    (shops(jobs, 1..=5), select([2, 3, 99, 99, 99].as_slice())).prop_map(|(shop, families)| {
        let job = |job: JobId| {
            Job::new(shop.job_name(job), shop.times(job % families).iter().copied())
                .due(shop.due(job))
                .weight(shop.weight(job))
                .release(shop.release(job))
        };
        Instance::builder(shop.machine_names()).jobs(shop.job_ids().map(job)).build().unwrap()
    })
}

pub(super) fn varied_problems(
    jobs: std::ops::RangeInclusive<usize>,
) -> impl Strategy<Value = Problem> {
    problems(varied_shops(jobs))
}

/// A rule with what it extends, and no other.
pub(super) fn alone(rule: Pruning) -> ExactOptions {
    let extends = (rule == Pruning::Lag).then_some(Pruning::Dominance);
    let others = Pruning::ALL.iter().filter(|&&other| other != rule && Some(other) != extends);
    others.fold(ExactOptions::default(), |options, &other| options.without(other))
}

/// Lets a proof go on for so many rounds.
struct Rounds(u64);

impl Supervisor for Rounds {
    fn budget(&self, _: super::ProofSize) -> u64 {
        u64::MAX
    }

    fn on_progress(&mut self, _: &mut Incumbent<'_>, _: &Report<'_>) -> Stoppable {
        self.0 = self.0.checked_sub(1).ok_or(StopReason::WorkLimit)?;
        Ok(())
    }
}

/// Returns where the proof stands if the rounds ran out.
fn advance(
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    resumed: Option<SavedProof>,
    settings: &Settings<'_>,
    rounds: u64,
) -> Option<SavedProof> {
    let mut counter = WorkCounter::new(&Stop::default());
    match prove(problem, incumbent, resumed, settings, &mut counter, &mut Rounds(rounds)) {
        ProofResult::Proven => None,
        ProofResult::Closed(saved) => Some(saved),
        ProofResult::Stopped(_, saved) => saved,
        ProofResult::TooLarge => panic!("the shop is small"),
    }
}

/// The cost that the engine proves optimal.
fn proven(problem: &Problem, start: &[JobId], settings: &Settings<'_>) -> Cost {
    let mut incumbent = Incumbent::new(problem, None);
    incumbent.offer(start);
    assert_eq!(advance(problem, &mut incumbent, None, settings, u64::MAX), None);
    assert_eq!(incumbent.lower_bound(), incumbent.cost());
    incumbent.cost()
}
