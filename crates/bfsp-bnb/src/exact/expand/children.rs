//! Appends each waiting job to a set's survivors, a vector of them at a time, and bounds the children.

use bfsp_eval::internal::{Problem, append_lanes};
use bfsp_model::JobId;
use fearless_simd::prelude::*;

use super::survivors::Survivors;
use super::{Parent, Task};
use crate::exact::frontier::{Outbox, SetHash, Word};
use crate::exact::job_set::JobSet;
use crate::exact::table::Lines;
use crate::exact::{Pruning, Tally};

/// The most lanes that a vector has.
const MAX_LANES: usize = 32;

pub(super) struct Children<W> {
    /// A row for each job.
    times: Vec<W>,
    /// The children's fronts: a vector for each machine.
    fronts: Vec<[W; MAX_LANES]>,
    /// The same, measured from the table's origins.
    delays: Vec<[f32; MAX_LANES]>,
    /// For each parent, the earliest time at which any next job can be finished.
    first_exits: Vec<W>,
    lines: Lines,
}

impl<W: Word> Children<W> {
    pub fn new(problem: &Problem) -> Self {
        let times = problem.jobs().flat_map(|job| problem.times(job)).map(|&time| W::narrow(time));
        Self {
            times: times.collect(),
            fronts: vec![[W::ZERO; MAX_LANES]; problem.machine_count()],
            delays: vec![[0.0; MAX_LANES]; problem.machine_count()],
            first_exits: Vec::new(),
            lines: Lines::default(),
        }
    }

    #[expect(clippy::too_many_arguments, reason = "the borrows of one worker, taken apart")]
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        task: &Task<'_>,
        scheduled: JobSet,
        waiting: JobSet,
        parents: &[Parent<'_, W>],
        survivors: &Survivors<W>,
        outbox: &mut Outbox<'_, '_, W>,
    ) -> Tally {
        let Task { rules, cutoff, .. } = *task;
        let (problem, lanes, layout) = (rules.problem, W::Vector::<S>::LEN, outbox.layout());
        let next: JobSet =
            waiting.iter().filter(|&job| rules.predecessors[job].is_disjoint(waiting)).collect();
        let skips_waits = rules.options.uses(Pruning::Waiting);
        if skips_waits {
            self.find_first_exits(simd, problem, next, survivors, parents.len());
        }
        let table = task.table.map(|table| (table, table.place(waiting)));
        if let Some((table, place)) = table {
            table.touch(next.iter().map(|job| table.without(place, job)));
        }
        let (hash, mut jobs) = (SetHash::of(scheduled), 0);
        for job in next.iter() {
            jobs += 1;
            if let Some((table, place)) = table {
                table.unpack(simd, table.without(place, job), &mut self.lines);
            }
            for (block, parents) in parents.chunks(lanes).enumerate() {
                let completions = self.append(simd, problem, job, survivors.fronts::<S>(block));
                if let Some((table, _)) = table {
                    self.measure_from::<S>(table.origins());
                }
                for (lane, parent) in parents.iter().enumerate().take(MAX_LANES) {
                    // A job that is finished before this one is released can go first instead: it
                    // gets no later, and delays nothing. This holds for every objective.
                    if skips_waits
                        && self.first_exits[block * lanes + lane].widen() < problem.release(job)
                    {
                        continue;
                    }
                    let cost = parent.cost + problem.job_cost(job, completions[lane].widen());
                    let rest = match table {
                        Some(_) => self.lines.bound(simd, self.delays.iter().map(|row| row[lane])),
                        None => 0,
                    };
                    if cost + rest < cutoff {
                        let bound = parent.bound.max(cost + rest);
                        let record = outbox.push(hash.with(job), bound);
                        layout.write(record, bound, cost, self.fronts.iter().map(|row| row[lane]));
                        layout.extend_trail(record, parent.record, job);
                    }
                }
            }
        }
        let (nodes, machines) = (jobs * parents.len() as u64, problem.machine_count() as u64);
        Tally { nodes, nanos: nodes * (machines + 10) / 2 + jobs * (20 + 4 * machines) }
    }

    /// Sets `self.fronts`, and returns the completion times.
    #[inline(always)]
    fn append<S: Simd>(
        &mut self,
        simd: S,
        problem: &Problem,
        job: JobId,
        before: &[W],
    ) -> W::Vector<S> {
        let (machines, lanes) = (self.fronts.len(), W::Vector::<S>::LEN);
        let (times, fronts) =
            (&self.times[job * machines..][..machines], &mut self.fronts[..machines]);
        append_lanes(
            machines,
            W::Vector::<S>::splat(simd, W::narrow(problem.release(job))),
            #[inline(always)]
            |machine| W::Vector::<S>::splat(simd, times[machine]),
            #[inline(always)]
            |machine| W::Vector::<S>::from_slice(simd, &before[machine * lanes..][..lanes]),
            #[inline(always)]
            |machine, departures| departures.store_slice(&mut fronts[machine][..lanes]),
        )
    }

    #[inline(always)]
    fn measure_from<S: Simd>(&mut self, origins: &[i64]) {
        for ((delays, front), &origin) in self.delays.iter_mut().zip(&self.fronts).zip(origins) {
            let (origin, front) = (W::narrow(origin), *front);
            for lane in 0..W::Vector::<S>::LEN {
                delays[lane] = (front[lane] - origin).to_f32();
            }
        }
    }

    #[inline(always)]
    fn find_first_exits<S: Simd>(
        &mut self,
        simd: S,
        problem: &Problem,
        next: JobSet,
        survivors: &Survivors<W>,
        parents: usize,
    ) {
        self.first_exits.clear();
        for block in 0..parents.div_ceil(W::Vector::<S>::LEN) {
            let mut first = W::Vector::<S>::splat(simd, <W as bfsp_eval::internal::Lane>::MAX);
            for job in next.iter() {
                first = first.min(self.append(simd, problem, job, survivors.fronts::<S>(block)));
            }
            self.first_exits.extend_from_slice(first.as_slice());
        }
    }
}
