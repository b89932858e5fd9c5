//! Family batching: a start for a line with changeovers.

use std::collections::VecDeque;

use bfsp_eval::internal::{Family, Problem};
use bfsp_model::{JobId, Time};
use rustc_hash::FxHashMap;

use crate::control::{Stoppable, WorkCounter};

/// Cuts an order into stretches of `length` jobs, and runs each family of a stretch as one batch.
/// The next batch is the one with the shortest changeovers, and of equal ones the first in the order.
pub(super) fn batched(
    problem: &Problem,
    order: &[JobId],
    length: usize,
    counter: &mut WorkCounter<'_>,
) -> Stoppable<Vec<JobId>> {
    let (mut sequence, mut last) = (Vec::with_capacity(order.len()), problem.start().family);
    for stretch in order.chunks(length) {
        let (mut batches, mut indices) = (Vec::<(Family, Vec<JobId>)>::new(), FxHashMap::default());
        for &job in stretch {
            let index = *indices.entry(problem.family(job)).or_insert(batches.len());
            batches.extend((index == batches.len()).then(|| (problem.family(job), Vec::new())));
            batches[index].1.push(job);
        }
        let mut batches = VecDeque::from(batches);
        while !batches.is_empty() {
            // No changeover is shorter than 0, which is soon found where few pairs are listed.
            let (mut next, mut shortest, mut tried) = (0, Time::MAX, 0);
            while shortest > 0 && tried < batches.len() {
                let time = problem.line().matrix().total(last, batches[tried].0);
                (shortest, next) = (time, tried).min((shortest, next));
                tried += 1;
            }
            counter.charge(tried * (4 + problem.machine_count()))?;
            let (family, jobs) = batches.remove(next).expect("it was tried");
            sequence.extend(jobs);
            last = family;
        }
    }
    Ok(sequence)
}
