//! Turns a run's state into a checkpoint's contents, and checks them on the way back.

use bfsp_eval::internal::Problem;
use bfsp_model::{Cost, Instance, JobId};
use serde_bytes::Bytes;
use xxhash_rust::xxh3::Xxh3;

use super::format::{Contents, Proof};
use crate::exact::{Bookmark, MAX_JOBS, OpenPass};

/// What earlier runs have left.
pub(crate) struct Resumed {
    pub runs: u64,
    pub sequence: Vec<JobId>,
    pub lower_bound: Cost,
    pub bookmark: Option<Bookmark>,
}

/// A hash of all of a shop's numbers, in order. Names may change. This is part of the file format.
pub(super) fn fingerprint(shop: &Instance) -> u128 {
    let mut hash = Xxh3::new();
    let mut add = |number: i64| hash.update(&number.to_le_bytes());
    add(shop.machine_count() as i64);
    for job in shop.job_ids() {
        shop.times(job).iter().copied().for_each(&mut add);
        let due = shop.due(job);
        [due.is_some().into(), due.unwrap_or(0), shop.weight(job), shop.release(job)]
            .into_iter()
            .for_each(&mut add);
    }
    hash.digest128()
}

pub(super) fn store_jobs(jobs: &[JobId]) -> Vec<u64> {
    jobs.iter().map(|&job| job as u64).collect()
}

pub(super) fn store_proof<'a>(problem: &Problem, bookmark: &'a Bookmark) -> Proof<'a> {
    let pass = |pass: &'a OpenPass| {
        (
            problem.value(pass.threshold),
            pass.prefixes.iter().map(|bytes| Bytes::new(bytes)).collect(),
        )
    };
    Proof {
        core: store_jobs(&bookmark.core),
        lower_bound: problem.value(bookmark.lower_bound),
        pass_work: bookmark.pass_work,
        step: bookmark.step,
        pass: bookmark.pass.as_ref().map(pass),
    }
}

/// Returns `None` if the contents contradict themselves or the problem.
pub(super) fn restore(problem: &Problem, contents: Contents<'_>) -> Option<Resumed> {
    let sequence = restore_jobs(problem, &contents.sequence)?;
    let lower_bound = problem.cost_of(contents.lower_bound);
    let is_sound = sequence.len() == problem.job_count() && lower_bound <= problem.cost(&sequence);
    let bookmark = match contents.proof {
        Some(proof) => {
            Some(restore_proof(problem, proof).filter(|proof| proof.lower_bound <= lower_bound)?)
        }
        None => None,
    };
    is_sound.then_some(Resumed { runs: contents.runs, sequence, lower_bound, bookmark })
}

fn restore_proof(problem: &Problem, proof: Proof<'_>) -> Option<Bookmark> {
    let core =
        restore_jobs(problem, &proof.core).filter(|core| (1..=MAX_JOBS).contains(&core.len()))?;
    let pass = match proof.pass {
        Some((threshold, prefixes)) => {
            let is_prefix = |order: &[u8]| {
                are_distinct(
                    order.iter().map(|&job| job.into()),
                    &mut [false; MAX_JOBS][..core.len()],
                )
            };
            let are_prefixes = |(bytes, length): (&&Bytes, usize)| {
                bytes.len() % length == 0 && bytes.chunks(length).all(is_prefix)
            };
            if prefixes.len() >= core.len() || !prefixes.iter().zip(1..).all(are_prefixes) {
                return None;
            }
            let prefixes = prefixes.into_iter().map(|bytes| bytes.to_vec()).collect();
            Some(OpenPass { threshold: problem.cost_of(threshold), prefixes })
        }
        None => None,
    };
    let lower_bound = problem.cost_of(proof.lower_bound);

    (lower_bound <= problem.cost(&core)).then_some(Bookmark {
        core,
        lower_bound,
        pass_work: proof.pass_work,
        step: proof.step,
        pass,
    })
}

fn restore_jobs(problem: &Problem, jobs: &[u64]) -> Option<Vec<JobId>> {
    let jobs: Vec<JobId> = jobs.iter().map(|&job| job.try_into().ok()).collect::<Option<_>>()?;
    are_distinct(jobs.iter().copied(), &mut vec![false; problem.job_count()]).then_some(jobs)
}

/// Whether each job has a place of its own in `seen`.
fn are_distinct(mut jobs: impl Iterator<Item = JobId>, seen: &mut [bool]) -> bool {
    jobs.all(|job| seen.get_mut(job).is_some_and(|seen| !std::mem::replace(seen, true)))
}
