//! Proves a shop through a *core* of its jobs.
//!
//! Leaving jobs out delays no other, so the optimum of any subset is a lower bound. That holds for
//! every objective, with release dates too. Where a good sequence ends in jobs that are on time,
//! the jobs before them often give the whole optimum, at a small part of the cost.

use bfsp_eval::internal::Problem;
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::Incumbent;
use bfsp_model::{Cost, JobId};

use super::bookmark::Bookmark;
use super::job_set::JobSet;
use super::proof::Proof;
use super::rules::Rules;
use super::{Host, Pruning, Report, Settings, Tally};
use crate::bound;

/// A core grows by at least this many jobs, so that the proofs before it cost little together.
const LEAST_GROWTH: usize = 2;

/// How a proof on one core ended.
pub(super) enum Ending {
    /// The core is done, or no longer the right one. The proof goes on with these jobs.
    Next(Vec<JobId>),
    Stopped(StopReason, Bookmark),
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
    if problem.makespan_weight() > 0 || !settings.options.uses(Pruning::Core) {
        return sequence.to_vec();
    }
    let costly = |jobs: &[JobId]| -> Vec<JobId> {
        jobs.iter().copied().filter(|&job| problem.weight(job) > 0).collect()
    };
    let (core, all) = (costly(&sequence[..count.min(sequence.len())]), costly(sequence));
    if core.len() + LEAST_GROWTH > all.len() { all } else { core }
}

fn late_positions<'a>(
    problem: &'a Problem,
    sequence: &'a [JobId],
) -> impl Iterator<Item = usize> + 'a {
    let mut front = vec![0; problem.machine_count()];
    (0..sequence.len()).filter(move |&position| problem.append(&mut front, sequence[position]) > 0)
}

/// Proves the optimum of `order`'s jobs, and passes what that shows on to `incumbent`.
pub(super) fn prove(
    problem: &Problem,
    order: &[JobId],
    resumed: Option<Bookmark>,
    incumbent: &mut Incumbent<'_>,
    settings: &Settings<'_>,
    tally: &mut Tally,
    host: &mut dyn Host,
) -> Ending {
    debug_assert!((1..=JobSet::CAPACITY).contains(&order.len()));
    tracing::debug!(jobs = order.len(), "chose a core");
    let mut jobs = order.to_vec();
    jobs.sort_unstable();
    let core = problem.restricted_to(&jobs);
    let allowance = host.allowance(jobs.len());
    let seen = (incumbent.cost(), Cost::MAX);
    let mut link =
        Link { problem, jobs, outer: incumbent, host, settings, seen, is_outdated: false };
    let mut inner = Incumbent::silent(&core);
    inner.offer(&link.inward(order));
    inner.offer(&link.inward(link.best()));
    inner.raise_lower_bound(bound::at_root(&core, &settings.stop));
    inner.raise_lower_bound(resumed.as_ref().map_or(0, |bookmark| bookmark.lower_bound));
    // The whole optimum is at most the core's, unless other jobs add to it.
    let is_whole =
        problem.jobs().all(|job| problem.weight(job) == 0 || link.jobs.binary_search(&job).is_ok());
    if is_whole && (problem.makespan_weight() == 0 || core.job_count() == problem.job_count()) {
        inner.raise_lower_bound(link.outer.lower_bound());
    }
    link.share(&inner);

    let rules = Rules::new(&core, settings.options);
    let gap = inner.cost() - inner.lower_bound();
    let mut proof = Proof::new(&rules, settings, tally, allowance, gap, resumed);
    let outcome = proof.run(&mut inner, &mut link);
    link.share(&inner);
    match outcome {
        _ if link.is_outdated || link.outer.is_optimal() => {
            Ending::Next(choose(problem, link.outer, settings))
        }
        Ok(()) => {
            let sequence = link.outward(inner.sequence().unwrap_or_default());
            let size = link.jobs.len();
            let first_late = late_positions(problem, &sequence).find(|&position| position >= size);
            let count = first_late.map_or(0, |position| position + 1).max(size + LEAST_GROWTH);
            Ending::Next(take(problem, &sequence, count, settings))
        }
        Err(reason) => Ending::Stopped(reason, proof.into_bookmark(&inner).renumbered(&link.jobs)),
    }
}

/// Stands between the proof of a core and the run on the whole shop.
struct Link<'a, 'i> {
    problem: &'a Problem,
    /// The shop's index of each job of the core, ascending.
    jobs: Vec<JobId>,
    outer: &'a mut Incumbent<'i>,
    host: &'a mut dyn Host,
    settings: &'a Settings<'a>,
    /// The costs of the outer and the inner incumbent when they were last passed on.
    seen: (Cost, Cost),
    /// Whether a better sequence has a much smaller core.
    is_outdated: bool,
}

impl Link<'_, '_> {
    fn best(&self) -> &[JobId] {
        self.outer.sequence().expect("a proof has a start")
    }

    fn inward(&self, sequence: &[JobId]) -> Vec<JobId> {
        sequence.iter().filter_map(|job| self.jobs.binary_search(job).ok()).collect()
    }

    /// An order of the core, then the other jobs in the best order known, those that cost nothing last.
    fn outward(&self, order: &[JobId]) -> Vec<JobId> {
        let mut sequence: Vec<JobId> = order.iter().map(|&job| self.jobs[job]).collect();
        sequence.extend(self.best().iter().filter(|job| self.jobs.binary_search(job).is_err()));
        sequence[order.len()..].sort_by_key(|&job| self.problem.weight(job) == 0);
        sequence
    }

    fn share(&mut self, inner: &Incumbent<'_>) {
        if inner.cost() < std::mem::replace(&mut self.seen.1, inner.cost()) {
            let sequence = self.outward(inner.sequence().unwrap_or_default());
            self.outer.offer(&sequence);
        }
        self.outer.raise_lower_bound(inner.lower_bound());
    }
}

impl Host for Link<'_, '_> {
    fn allowance(&self, jobs: usize) -> u64 {
        self.host.allowance(jobs)
    }

    fn attend(&mut self, inner: &mut Incumbent<'_>, report: &Report<'_>) -> Result<(), StopReason> {
        self.share(inner);
        let jobs = &self.jobs;
        let bookmark = |_: &Incumbent<'_>| (report.bookmark)(inner).renumbered(jobs);
        self.host.attend(self.outer, &Report { bookmark: &bookmark, ..*report })?;
        if self.outer.cost() < std::mem::replace(&mut self.seen.0, self.outer.cost()) {
            inner.offer(&self.inward(self.best()));
            let smaller = choose(self.problem, self.outer, self.settings).len();
            self.is_outdated = smaller + LEAST_GROWTH <= self.jobs.len() * 7 / 8;
        }
        if self.is_outdated || self.outer.is_optimal() {
            Err(StopReason::Completed)
        } else {
            Ok(())
        }
    }
}
