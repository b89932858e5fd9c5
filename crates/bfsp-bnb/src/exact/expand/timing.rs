//! Appends one job to a vector of fronts.

use std::cell::Cell;
use std::convert::identity;

use bfsp_eval::internal::{Problem, Waits, buffered_transition};
use bfsp_model::{JobId, Time};
use fearless_simd::prelude::*;

use super::task::Parent;
use crate::exact::frontier::Word;
use crate::exact::table::{SCREEN, Table};

/// The fronts of the children that were last timed.
pub(super) struct ChildFronts<W> {
    /// For each machine, when each lane's child leaves it.
    pub times: Vec<[W; SCREEN]>,
    /// Those times as the table's bound reads them: in floats, and counted from the table's origin on
    /// each machine. A station that the table leaves out writes to a spare last row, which saves a branch.
    pub delays: Vec<[f32; SCREEN]>,
    /// For each machine, the table's origin, and its row in `delays`.
    origins: Vec<W>,
    rows: Vec<usize>,
    /// Whether the line is plain, and each machine has the row of its own index.
    pub is_plain: bool,
    /// The processing times, a row for each job.
    job_times: Vec<W>,
    /// The changeovers from each lane's family: a vector for each machine.
    changeovers: Vec<[W; SCREEN]>,
    /// The line's waits, and with those, when each machine is free for each lane's child.
    waits: Waits<W>,
    held: Vec<[W; SCREEN]>,
    /// Scratch space for scalar timing: one lane's front before the job, and behind it.
    lane: [Vec<Time>; 2],
}

impl<W: Word> ChildFronts<W> {
    pub fn new(problem: &Problem, table: Option<&Table>) -> Self {
        let machines = problem.machine_count();
        let (mut origins, mut rows) = (vec![W::ZERO; machines], vec![machines; machines]);
        for (row, (machine, origin)) in table.iter().flat_map(|table| table.origins().enumerate()) {
            (origins[machine], rows[machine]) = (W::narrow(origin), row);
        }
        let times = problem.jobs().flat_map(|job| problem.times(job)).map(|&time| W::narrow(time));
        // A job waits only for work on later machines. So a longer limit never binds, and up to this one
        // a job's time and the limit together fit a lane.
        let most = |station: usize, most: Time| {
            let longest = problem.jobs().map(|job| problem.times(job)[station]).max().unwrap_or(0);
            (most < problem.horizon() - longest).then(|| W::narrow(most))
        };
        Self {
            waits: problem.line().waits().map(W::narrow, most),
            held: vec![[W::ZERO; SCREEN]; machines],
            times: vec![[W::ZERO; SCREEN]; machines],
            delays: vec![[0.0; SCREEN]; machines + 1],
            is_plain: problem.is_plain() && (table.is_none() || !rows.contains(&machines)),
            origins,
            rows,
            job_times: times.collect(),
            changeovers: vec![[W::ZERO; SCREEN]; machines],
            lane: [vec![0; machines], vec![0; machines]],
        }
    }

    /// Sets the lanes of `parents`, whose fronts are `before`, and returns the completion times.
    /// `IS_PLAIN` must be `self.is_plain`.
    #[inline(always)]
    pub fn append<S: Simd, const IS_PLAIN: bool>(
        &mut self,
        simd: S,
        problem: &Problem,
        job: JobId,
        before: &[W],
        parents: &[Parent<'_, W>],
    ) -> W::Vector<S> {
        let (machines, lanes, line) = (self.times.len(), W::Vector::<S>::LEN, problem.line());
        let load = identity(
            #[inline(always)]
            |row: &[W]| W::Vector::<S>::from_slice(simd, &row[..lanes]),
        );
        if !IS_PLAIN && problem.needs_scalar_timing() {
            self.append_by_lane(problem, job, before, parents);
            return load(&self.times[machines - 1]);
        } else if !IS_PLAIN && line.has_changeovers() {
            self.look_up_changeovers(problem, job, parents);
        }
        let is_held = !IS_PLAIN && !self.waits.is_empty();
        if is_held {
            self.hold_back(simd, problem, job, before);
        }
        let (times, fronts) =
            (&self.job_times[job * machines..][..machines], &mut self.times[..machines]);
        let (origins, delays) = (&self.origins[..machines], &mut self.delays[..=machines]);
        buffered_transition(
            machines,
            W::Vector::<S>::splat(simd, W::narrow(problem.release(job))),
            #[inline(always)]
            |machine| W::Vector::<S>::splat(simd, times[machine]),
            #[inline(always)]
            |machine| {
                let left = load(&before[machine * lanes..]);
                match IS_PLAIN {
                    true => left,
                    false if is_held => load(&self.held[machine]),
                    false => left + load(&self.changeovers[machine]),
                }
            },
            #[inline(always)]
            |machine| IS_PLAIN || line.blocks()[machine],
            #[inline(always)]
            |machine, departures| {
                departures.store_slice(&mut fronts[machine][..lanes]);
                let delay = departures - origins[machine];
                let row = &mut delays[if IS_PLAIN { machine } else { self.rows[machine] }];
                row.iter_mut().zip(delay.as_slice()).for_each(|(float, it)| *float = it.to_f32());
            },
        )
        .completion
    }

    #[inline(always)]
    fn hold_back<S: Simd>(&mut self, simd: S, problem: &Problem, job: JobId, before: &[W]) {
        let (machines, lanes) = (self.times.len(), W::Vector::<S>::LEN);
        let splat = identity(
            #[inline(always)]
            |time| W::Vector::<S>::splat(simd, time),
        );
        let load = identity(
            #[inline(always)]
            |row: &[W]| W::Vector::<S>::from_slice(simd, &row[..lanes]),
        );
        for ((held, changeover), left) in
            self.held.iter_mut().zip(&self.changeovers).zip(before.chunks(lanes))
        {
            (load(left) + load(changeover)).store_slice(&mut held[..lanes]);
        }
        let (held, times) = (
            Cell::from_mut(&mut self.held[..]).as_slice_of_cells(),
            &self.job_times[job * machines..],
        );
        self.waits.hold_back(
            splat,
            (
                splat(W::narrow(problem.release(job))),
                #[inline(always)]
                |station| splat(times[station]),
            ),
            #[inline(always)]
            |station| load(&held[station].get()),
            #[inline(always)]
            |station, free| {
                let mut row = [W::ZERO; SCREEN];
                free.store_slice(&mut row[..lanes]);
                held[station].set(row);
            },
        );
    }

    #[inline(always)]
    fn look_up_changeovers(&mut self, problem: &Problem, job: JobId, parents: &[Parent<'_, W>]) {
        // The unused lanes repeat the first parent.
        let (line, first, to) = (problem.line(), parents[0].family, problem.family(job));
        let at = line.changeovers(first, to);
        self.changeovers.iter_mut().zip(0..).for_each(|(row, k)| row.fill(W::narrow(at(k))));
        for (lane, parent) in parents.iter().enumerate().filter(|(_, it)| it.family != first) {
            let at = line.changeovers(parent.family, to);
            self.changeovers.iter_mut().zip(0..).for_each(|(row, k)| row[lane] = W::narrow(at(k)));
        }
    }

    /// Times the lanes one by one, for a problem that needs scalar timing.
    #[inline(never)]
    fn append_by_lane(
        &mut self,
        problem: &Problem,
        job: JobId,
        before: &[W],
        parents: &[Parent<'_, W>],
    ) {
        let ([old, new], lanes) = (&mut self.lane, before.len() / self.times.len());
        for (lane, parent) in parents.iter().enumerate() {
            old.iter_mut().zip(before.chunks(lanes)).for_each(|(it, row)| *it = row[lane].widen());
            problem.append_into((old, parent.family), job, |_| 0, new);
            for (machine, &time) in new.iter().enumerate() {
                self.times[machine][lane] = W::narrow(time);
                self.delays[self.rows[machine]][lane] =
                    (time - self.origins[machine].widen()) as f32;
            }
        }
    }
}
