//! A relaxation by leaving jobs out: proves a shop through a *core* of its jobs.
//!
//! Where leaving jobs out delays no other, the optimum of any subset is a lower bound. If a good
//! sequence ends in jobs that are on time, the jobs before them often give the whole optimum, at a
//! small part of the cost.

use bfsp_eval::internal::{Problem, Properties};
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Stoppable, WorkCounter};
use bfsp_model::{Cost, JobId};

use super::job_set::JobSet;
use super::options::Pruning;
use super::proof::Proof;
use super::rules::Rules;
use super::saved::SavedProof;
use super::settings::Settings;
use super::supervisor::{ProofSize, Report, Supervisor};
use crate::bound;

/// A core grows by at least this many jobs, so that the proofs before it cost little together.
const MIN_GROWTH: usize = 2;

/// How a proof on one core ended.
pub(super) enum CoreResult {
    /// The core is done, or no longer the right one. The proof goes on with these jobs.
    Next(Vec<JobId>),
    /// No sequence of the part is better than the incumbent.
    Closed(SavedProof),
    Stopped(StopReason, SavedProof),
}

/// The jobs that the incumbent's cost depends on, in its order.
pub(super) fn choose(
    problem: &Problem,
    incumbent: &Incumbent<'_>,
    settings: &Settings<'_>,
) -> Vec<JobId> {
    let sequence = incumbent.sequence().expect("a proof has a start");
    let end = late_positions(problem, sequence).last().map_or(0, |last| last + 1);
    take(problem, sequence, end, settings)
}

/// The first `count` jobs of `sequence`, or all if few would be left; without those that cost nothing.
fn take(
    problem: &Problem,
    sequence: &[JobId],
    count: usize,
    settings: &Settings<'_>,
) -> Vec<JobId> {
    // A core depends on the best sequence, and the parts of a proof must all be about the same jobs.
    if settings.part.is_some() || !settings.options.active_for(problem).contains(Pruning::Core) {
        return sequence.to_vec();
    }
    let costly = |jobs: &[JobId]| -> Vec<JobId> {
        jobs.iter().copied().filter(|&job| !problem.job_cost(job).is_free()).collect()
    };
    let (core, all) = (costly(&sequence[..count.min(sequence.len())]), costly(sequence));
    if core.len() + MIN_GROWTH > all.len() { all } else { core }
}

fn late_positions<'a>(
    problem: &'a Problem,
    sequence: &'a [JobId],
) -> impl Iterator<Item = usize> + 'a {
    let mut front = problem.start().clone();
    (0..sequence.len()).filter(move |&position| problem.append(&mut front, sequence[position]) > 0)
}

/// Proves the optimum of `order`'s jobs, and passes what that shows on to `incumbent`.
pub(super) fn prove(
    problem: &Problem,
    order: &[JobId],
    resumed: Option<SavedProof>,
    incumbent: &mut Incumbent<'_>,
    settings: &Settings<'_>,
    counter: &mut WorkCounter<'static>,
    supervisor: &mut dyn Supervisor,
) -> CoreResult {
    assert!((1..=JobSet::CAPACITY).contains(&order.len()));
    tracing::debug!(jobs = order.len(), "chose a core");
    let mut jobs = order.to_vec();
    jobs.sort_unstable();
    let core = problem.restricted_to(&jobs);
    let seen = (incumbent.cost(), Cost::MAX);
    let has_grown = choose(problem, incumbent, settings).len() < order.len();
    let mut parent = CoreSupervisor {
        problem,
        jobs,
        outer: incumbent,
        supervisor,
        settings,
        seen,
        has_grown,
        is_outdated: false,
    };
    let mut inner = Incumbent::silent(&core);
    inner.offer(&parent.to_core(order));
    inner.offer(&parent.to_core(parent.best()));
    inner.raise_lower_bound(bound::at_root(&core, &settings.stop));
    // A sequence of another part may be below this part's bound.
    let ceiling = settings.part.map_or(Cost::MAX, |_| inner.cost());
    inner.raise_lower_bound(resumed.as_ref().map_or(0, |saved| saved.lower_bound.min(ceiling)));
    // Jobs that cost nothing can go last, so without them the optimum is no lower.
    let is_whole = problem
        .jobs()
        .all(|job| problem.job_cost(job).is_free() || parent.jobs.binary_search(&job).is_ok());
    if is_whole
        && (problem.has(Properties::COST_PER_JOB) || core.job_count() == problem.job_count())
    {
        inner.raise_lower_bound(parent.outer.lower_bound());
    }
    parent.share(&inner);

    let goals = Rules::goals_of(&core);
    let mut rules = Rules::new(&core, &goals, settings.options);
    rules.part = settings.part;
    let mut proof = Proof::new(&rules, settings, counter, &parent, &inner, resumed);
    let outcome = proof.run(&mut inner, &mut parent);
    parent.share(&inner);
    match outcome {
        _ if parent.is_outdated || parent.outer.is_optimal() => {
            CoreResult::Next(choose(problem, parent.outer, settings))
        }
        _ if parent.is_closed(&inner) => {
            CoreResult::Closed(proof.into_saved(&inner).renumbered(&parent.jobs))
        }
        Ok(()) => {
            let sequence = parent.to_shop(inner.sequence().unwrap_or_default());
            let size = parent.jobs.len();
            let first_late = late_positions(problem, &sequence).find(|&position| position >= size);
            let count = first_late.map_or(0, |position| position + 1).max(size + MIN_GROWTH);
            CoreResult::Next(take(problem, &sequence, count, settings))
        }
        Err(reason) => {
            CoreResult::Stopped(reason, proof.into_saved(&inner).renumbered(&parent.jobs))
        }
    }
}

/// Stands between the proof of a core and the run on the whole shop.
struct CoreSupervisor<'a, 'i> {
    problem: &'a Problem,
    /// The shop's index of each job of the core, ascending.
    jobs: Vec<JobId>,
    outer: &'a mut Incumbent<'i>,
    supervisor: &'a mut dyn Supervisor,
    settings: &'a Settings<'a>,
    /// The costs of the outer and the inner incumbent when they were last passed on.
    seen: (Cost, Cost),
    /// Whether smaller cores have been proven and fell short. A better sequence's would be much like those.
    has_grown: bool,
    /// Whether the core has not grown, and a better sequence has one of at most `7/8 * jobs - MIN_GROWTH` jobs.
    is_outdated: bool,
}

impl CoreSupervisor<'_, '_> {
    fn best(&self) -> &[JobId] {
        self.outer.sequence().expect("a proof has a start")
    }

    fn to_core(&self, sequence: &[JobId]) -> Vec<JobId> {
        sequence.iter().filter_map(|job| self.jobs.binary_search(job).ok()).collect()
    }

    /// An order of the core, then the other jobs in the best order known, those that cost nothing last.
    fn to_shop(&self, order: &[JobId]) -> Vec<JobId> {
        let mut sequence: Vec<JobId> = order.iter().map(|&job| self.jobs[job]).collect();
        sequence.extend(self.best().iter().filter(|job| self.jobs.binary_search(job).is_err()));
        sequence[order.len()..].sort_by_key(|&job| self.problem.job_cost(job).is_free());
        sequence
    }

    fn share(&mut self, inner: &Incumbent<'_>) {
        if inner.cost() < std::mem::replace(&mut self.seen.1, inner.cost()) {
            let sequence = self.to_shop(inner.sequence().unwrap_or_default());
            self.outer.offer(&sequence);
        }
        if self.settings.part.is_none() {
            self.outer.raise_lower_bound(inner.lower_bound());
        }
    }

    /// Whether the proof is of a part, and has shown that none of its sequences beats the best.
    fn is_closed(&self, inner: &Incumbent<'_>) -> bool {
        self.settings.part.is_some() && self.outer.cost() <= inner.lower_bound()
    }
}

impl Supervisor for CoreSupervisor<'_, '_> {
    fn budget(&self, size: ProofSize) -> u64 {
        self.supervisor.budget(size)
    }

    fn on_progress(&mut self, inner: &mut Incumbent<'_>, report: &Report<'_>) -> Stoppable {
        self.share(inner);
        self.outer.raise_lower_bound(report.bound_for_all);
        let jobs = &self.jobs;
        let save = |_: &Incumbent<'_>| Some((report.save)(inner)?.renumbered(jobs));
        self.supervisor.on_progress(self.outer, &Report { save: &save, ..*report })?;
        if self.is_closed(inner) {
            return Err(StopReason::Completed);
        }
        if self.outer.cost() < std::mem::replace(&mut self.seen.0, self.outer.cost()) {
            inner.offer(&self.to_core(self.best()));
            let smaller = choose(self.problem, self.outer, self.settings).len();
            self.is_outdated = !self.has_grown && smaller + MIN_GROWTH <= self.jobs.len() * 7 / 8;
        }
        if self.is_outdated || self.outer.is_optimal() {
            Err(StopReason::Completed)
        } else {
            Ok(())
        }
    }
}
