//! Appends each waiting job to a set's survivors, a vector of them at a time, and bounds the children.

use bfsp_eval::internal::{LinearCost, Problem};
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::survivors::Survivors;
use super::task::{Parent, SetContext, Task};
use super::timing::ChildFronts;
use crate::exact::frontier::{LevelWriter, SetHash, Word};
use crate::exact::options::Pruning;
use crate::exact::table::{Envelope, SCREEN, Table};

/// A child is compared with at most so many of those with its set and last job that were written before it.
const MAX_SIBLINGS: usize = 32;

pub(super) struct Children<W> {
    fronts: ChildFronts<W>,
    /// For each parent, the most that the rest of a sequence may cost, in the table's cells.
    room: Vec<f32>,
    envelope: Envelope,
    /// For each child of a block, the highest of those lines.
    highest: [f32; SCREEN],
    /// The children that were written for the job in hand, and scratch space for one's front.
    siblings: Survivors<W>,
    front: Vec<W>,
}

/// Writes the children of `parents` that may still beat the cutoff to `writer`.
#[simd]
pub(super) fn write<S: Simd, W: Word, const IS_PLAIN: bool>(
    simd: S,
    scratch: &mut Children<W>,
    task: &Task<'_>,
    set: &SetContext,
    parents: &[Parent<'_, W>],
    survivors: &Survivors<W>,
    writer: &mut LevelWriter<'_, '_, W>,
) {
    let Task { rules, table, route, cutoff, .. } = *task;
    let (problem, lanes, layout) = (rules.problem, W::Vector::<S>::LEN, writer.layout());
    if let Some(table) = table {
        scratch.room.clear();
        scratch.room.extend(parents.iter().map(|parent| table.cells(cutoff - 1 - parent.cost)));
        scratch.room.extend([0.0; SCREEN]);
    }
    let hash = SetHash::of(set.scheduled);
    // Many children with one last job dominate each other. Dropping them here halves the next level.
    // They share their set and their last family, so the rule of `Survivors` holds among them, with the weight
    // that still waits behind that job. A child only yields to one that was written, so one of equals stays.
    let compares =
        parents.len() > 1 && rules.active.contains(Pruning::Dominance) && problem.goal_count() == 1;
    for job in set.next.iter() {
        if compares {
            scratch.siblings.reset(
                rules.active,
                set.weight - problem.job_cost(job).linear().weight,
                cutoff,
            );
        }
        if let Some(table) = table {
            table.unpack(simd, table.without(set.place, job), &mut scratch.envelope);
        }
        for (block, parents) in parents.chunks(lanes).enumerate() {
            let mut passed = u32::MAX >> (SCREEN - parents.len());
            if route.is_some() || !rules.goals.is_empty() {
                let bit =
                    |(lane, it): (usize, &Parent<'_, W>)| u32::from(it.next.contains(job)) << lane;
                passed = parents.iter().enumerate().map(bit).sum();
                if passed == 0 {
                    continue;
                }
            }
            let completions = scratch.fronts.append::<S, IS_PLAIN>(
                simd,
                problem,
                job,
                &survivors.fronts::<S>(block)[..problem.machine_count() * lanes],
                parents,
            );
            if let Some(table) = table {
                let LinearCost { due, weight } = problem.job_cost(job).linear();
                let (weight, lateness) = (table.cells(weight), completions - W::narrow(due));
                passed &= scratch.screen(simd, weight, lateness, block * lanes, parents.len());
            }
            while passed != 0 {
                let lane = passed.trailing_zeros() as usize;
                passed &= passed - 1;
                let parent = &parents[lane];
                let cost = parent.cost
                    + problem.job_cost(job).at(completions[lane].widen())
                    + if IS_PLAIN { 0 } else { problem.changeover_cost(parent.family, job) };
                let mut rest = table.map_or(0, |_| scratch.envelope.cost_of(scratch.highest[lane]));
                if let (Some(route), Some(position)) = (&route, &parent.position) {
                    let front = |station: usize| scratch.fronts.times[station][lane].widen();
                    rest = rest.max(route.behind_child(position, job, front));
                }
                if cost + rest >= cutoff {
                    continue;
                }
                let Children { fronts, siblings, front, .. } = &mut *scratch;
                front.iter_mut().zip(&fronts.times).for_each(|(time, row)| *time = row[lane]);
                if compares {
                    if siblings.dominates(simd, front, cost) {
                        continue;
                    }
                    if siblings.len() < MAX_SIBLINGS {
                        siblings.push::<S>(front, cost);
                    }
                }
                let bound = parent.bound.max(cost + rest);
                let record = writer.push(hash.with(job), bound);
                layout.write(record, bound, cost, front.iter().copied());
                layout.extend_jobs(record, parent.record, job);
            }
        }
    }
}

impl<W: Word> Children<W> {
    pub fn new(problem: &Problem, table: Option<&Table>) -> Self {
        Self {
            fronts: ChildFronts::new(problem, table),
            room: Vec::new(),
            envelope: table.map_or_else(|| Envelope::new(0), Table::envelope),
            highest: [0.0; SCREEN],
            siblings: Survivors::new(problem.machine_count()),
            front: vec![W::ZERO; problem.machine_count()],
        }
    }

    /// What [`write()`] must be told.
    pub fn is_plain(&self) -> bool {
        self.fronts.is_plain
    }

    /// A bit for each of the first `count` children that the table may let pass. Their parents start
    /// at `first`.
    #[inline(always)]
    fn screen<S: Simd>(
        &mut self,
        simd: S,
        weight: f32,
        lateness: W::Vector<S>,
        first: usize,
        count: usize,
    ) -> u32 {
        let (mut room, lateness) = ([0.0; SCREEN], lateness.max(W::ZERO));
        for (lane, before) in self.room[first..][..W::Vector::<S>::LEN].iter().enumerate() {
            room[lane] = before - weight * lateness[lane].to_f32();
        }
        self.envelope.screen(simd, (&self.fronts.delays, count), &room, &mut self.highest)
    }
}
