//! Which operator the next round uses, and how large the round is. `parameters.rs` has the formulas.
//!
//! All ticks here are one worker's.

use crate::control::Ticks;
use crate::search::beam::{BeamPass, BeamSize};
use crate::search::lanes::LANES;
use crate::search::parameters::{
    ANNEALING_LENGTH, ANNEALING_LENGTH_POWER, BEAM_LENGTH, BEAM_LENGTH_POWER, CHILD_WIDTH,
    CLOSURE_MEMBER_TICKS, EVEN_JOBS, FIRST_PAIRS, MAX_CANDIDATES, MAX_MEMBERS, MEMBER_TICKS,
    RECOMBINATION_LENGTH, RECOMBINATION_SHARE, REPLICA_EVEN_JOBS, RESTART_MEMBERS,
};
use crate::search::scaled::ScaledProblem;
use crate::search::{Components, replicas};

/// A round has at least these ticks for each job and machine, which dwarfs the work between rounds.
const MIN_LENGTH: f64 = 200.0;

/// A round of fewer ticks runs on one thread: waking another would take a good part of them.
const MIN_PARALLEL_LENGTH: f64 = 200_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Operator {
    /// Builds a new sequence with the beam.
    Beam,
    /// Anneals a member from a high temperature.
    Annealing,
    /// Rebuilds windows of the members.
    Recombination,
}

/// What each worker does in a round.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct RoundPlan {
    pub operator: Operator,
    pub size: BeamSize,
    /// The ticks to spend. A pass over the whole shop takes what its size needs instead.
    pub length: Ticks,
    /// The capacity of the population.
    pub members: usize,
}

struct OperatorRecord {
    operator: Operator,
    /// The operator's share of the work, by the shop.
    share: f64,
    /// The operator's ticks, each divided by its share at the time. The operator that is behind runs next.
    used: f64,
}

pub(in crate::search) struct OperatorSelection {
    records: Vec<OperatorRecord>,
    components: Components,
    jobs: f64,
    widest: usize,
    least_length: f64,
    /// The population has `sqrt(elapsed / member_ticks)` members.
    member_ticks: f64,
    elapsed: Ticks,
    passes: i32,
    ticks_per_prefix: f64,
}

impl OperatorSelection {
    pub fn new(scaled: &ScaledProblem<'_>, workers: usize, memory_limit: usize) -> Self {
        let (count, machines) = (scaled.problem.job_count(), scaled.problem.machine_count());
        let (jobs, size) = (count as f64, (count * (machines + 10)) as f64);
        let even_jobs = if replicas::serve(scaled) { REPLICA_EVEN_JOBS } else { EVEN_JOBS };
        let odds = (jobs / scaled.on_line(even_jobs)).powi(2);
        let recombination = scaled.on_line(RECOMBINATION_SHARE) * (jobs / 100.0).min(1.0).powi(2);
        let shares = [
            (Components::BEAM, Operator::Beam, odds / (1.0 + odds)),
            (Components::ANNEALING, Operator::Annealing, 1.0 / (1.0 + odds)),
            (Components::RECOMBINATION, Operator::Recombination, recombination),
        ];
        let record = |(_, operator, share): (Components, Operator, f64)| {
            // The others have little to work on until the beam has built a sequence.
            let used = if operator == Operator::Beam { 0.0 } else { MIN_LENGTH * size / share };
            OperatorRecord { operator, share, used }
        };
        let shares = shares.into_iter().filter(|(it, ..)| scaled.components.contains(*it));
        Self {
            records: shares.map(record).collect(),
            components: scaled.components,
            jobs,
            widest: memory_limit / workers / BeamPass::bytes_per_prefix(count, machines),
            least_length: MIN_LENGTH * size,
            member_ticks: MEMBER_TICKS
                * scaled.with_closures(CLOSURE_MEMBER_TICKS)
                * jobs
                * jobs
                * size
                / workers as f64,
            elapsed: 0,
            passes: 0,
            ticks_per_prefix: 20.0 * size,
        }
    }

    /// Whether the next round is long enough to wake other threads for.
    pub fn is_worth_sharing(&self, allowed: Ticks) -> bool {
        let length = self.least_length.max(ANNEALING_LENGTH * self.elapsed as f64);
        length.min(allowed as f64) >= MIN_PARALLEL_LENGTH
    }

    /// Whether the rounds so far have had the time to settle.
    pub fn may_restart(&self) -> bool {
        self.components.contains(Components::RESTARTS) && self.members() >= RESTART_MEMBERS
    }

    fn members(&self) -> f64 {
        (self.elapsed as f64 / self.member_ticks).sqrt().clamp(1.0, MAX_MEMBERS as f64)
    }

    /// Plans a round. Only a pass of the beam may need more than `allowed` ticks.
    pub fn plan(&self, allowed: Ticks) -> RoundPlan {
        let behind = self.records.iter().min_by(|a, b| a.used.total_cmp(&b.used));
        let operator = behind.map_or(Operator::Annealing, |record| record.operator);
        let elapsed = self.elapsed as f64;
        let members =
            if self.components.contains(Components::POPULATION) { self.members() } else { 1.0 };
        let width = match operator {
            Operator::Beam => {
                BEAM_LENGTH * elapsed / members.powf(BEAM_LENGTH_POWER) / self.ticks_per_prefix
            }
            _ => CHILD_WIDTH * (1e-6 * elapsed / (self.jobs * members)).sqrt() + 0.5 * LANES as f64,
        };
        let width = (width as usize).min(self.widest).max(LANES) / LANES * LANES;
        let candidates = (FIRST_PAIRS / self.jobs).max(32.0) * 1.5_f64.powi(self.passes);
        let candidates = candidates.min(MAX_CANDIDATES * (width as f64).sqrt()) as usize;
        let bounded = |length: f64| length.max(self.least_length).min(allowed as f64);
        let length = match operator {
            Operator::Beam => 0.0,
            Operator::Annealing => {
                bounded(ANNEALING_LENGTH * elapsed / members.powf(ANNEALING_LENGTH_POWER))
            }
            Operator::Recombination => bounded(RECOMBINATION_LENGTH * elapsed),
        };
        let size = BeamSize { width, candidates };
        RoundPlan { operator, size, length: length as Ticks, members: members as usize }
    }

    pub fn record_pass(&mut self, plan: &RoundPlan, ticks: Ticks) {
        self.ticks_per_prefix = ticks as f64 / plan.size.width as f64;
        self.passes += 1;
    }

    pub fn record_round(&mut self, plan: &RoundPlan, ticks: Ticks) {
        self.elapsed += ticks;
        for record in self.records.iter_mut().filter(|record| record.operator == plan.operator) {
            let members = if plan.operator == Operator::Recombination { plan.members } else { 1 };
            record.used += ticks as f64 / (record.share * members as f64);
        }
    }
}
