//! Times jobs on a problem's line, and says what they cost there.

use std::cell::Cell;

use bfsp_model::internal::Family;
use bfsp_model::{Cost, JobId, Time};

use super::passage::LineJob;
use super::{Front, Problem};
use crate::transition::{append, append_buffered, append_with, transition};

impl Problem {
    /// How many times longer timing a job takes than on a plain line.
    #[inline]
    pub fn timing_effort(&self) -> usize {
        match self.needs_scalar_timing() {
            true if self.line.has_stages_in_shifts() => 12,
            true => 4,
            false => 1 + usize::from(!self.line.waits().is_empty()),
        }
    }

    #[inline(always)]
    fn line_job(&self, job: JobId) -> LineJob<'_> {
        LineJob { times: self.times(job), release: self.release(job), index: self.shop_job(job) }
    }

    /// Whether two jobs take the same time on each machine, wherever they stand.
    pub fn have_equal_times(&self, first: JobId, second: JobId) -> bool {
        match &self.line.stages.hours {
            Some(hours) => hours.times(self.shop_job(first)) == hours.times(self.shop_job(second)),
            None => self.times(first) == self.times(second),
        }
    }

    /// Whether no job ever waits between two machines, on a line that never closes. A front is then only its
    /// last job and a time.
    pub fn is_no_wait(&self) -> bool {
        let gaps = self.line.waits().gaps();
        !gaps.is_empty()
            && gaps.iter().all(|gap| gap.most == Some(0))
            && !self.needs_scalar_timing()
    }

    /// On such a line, how long after a job the next one is complete, unless that waits for its release date.
    #[inline]
    pub fn no_wait_distance(&self, from: JobId, to: JobId) -> Time {
        let changeover = self.line.changeovers(self.family(from), self.family(to));
        // `lead` is how much longer the next job needs from its finish on a machine to the end.
        let (mut lead, mut distance) = (0, 0);
        for (station, (ahead, own)) in self.times(from).iter().zip(self.times(to)).enumerate().rev()
        {
            distance = distance.max(changeover(station) + own + lead);
            lead += own - ahead;
        }
        distance
    }

    /// Appends a job behind `front`, in place, and returns what the job costs there.
    #[inline]
    pub fn append(&self, front: &mut Front, job: JobId) -> Cost {
        let (times, release) = (self.times(job), self.release(job));
        let last = front.family;
        let passage = match self.is_plain() {
            true => {
                front.family = self.family(job);
                append(front, times, release)
            }
            false => self.line.append(front, self.line_job(job), self.family(job)),
        };
        self.job_cost(job).at(passage.completion) + self.changeover_cost(last, job)
    }

    /// [`Problem::append`] on a [plain](Problem::is_plain) line, from one row of times to the `next`.
    #[inline(always)]
    pub fn append_plain(&self, front: &[Time], job: JobId, next: &mut [Time]) -> Cost {
        debug_assert!(self.is_plain());
        let (times, next) = (&self.times(job)[..front.len()], &mut next[..front.len()]);
        let store = |machine: usize, leaves| next[machine] = leaves;
        let passage = transition(front.len(), self.release(job), |k| times[k], |k| front[k], store);
        self.job_cost(job).at(passage.completion)
    }

    /// [`Problem::append`] on any line, from one row of times to the `next`, behind a job of the
    /// family `last`. `has_place` tells for each long buffer when it has a place for the job; 0 takes
    /// it for unlimited.
    #[inline(always)]
    pub fn append_into(
        &self,
        (front, last): (&[Time], Family),
        job: JobId,
        has_place: impl Fn(usize) -> Time,
        next: &mut [Time],
    ) -> Cost {
        let (families, stations) = ([last, self.family(job)], self.machine_count());
        let (front, next) = (&front[..stations], &mut next[..stations]);
        let store = |machine: usize, leaves| next[machine] = leaves;
        let passage =
            self.line.transition(self.line_job(job), families, |k| front[k], has_place, store);
        self.job_cost(job).at(passage.completion) + self.changeover_cost(last, job)
    }

    /// Raises lower bounds on the front that a job leaves, on a line with modes or waits in shifts. The job
    /// enters each machine no sooner than it has left the station before, and from there on obeys them all.
    pub fn settle(&self, job: JobId, front: &mut [Time]) {
        self.line.settle(self.line_job(job), front);
    }

    /// What the changeovers for a job cost, behind one of the family `last`.
    #[inline(always)]
    pub fn changeover_cost(&self, last: Family, job: JobId) -> Cost {
        match self.changeover_weight() {
            0 => 0,
            weight => weight * self.line.matrix().total(last, self.family(job)),
        }
    }

    /// Puts a job before others that need `tails` to finish once each machine is free for them, and
    /// updates the tails. They are in reverse order, since a line that is read backwards is again a
    /// line. `next` is the family of the first of the others. Release dates, the size of long buffers
    /// and whatever needs scalar timing are ignored, so the tails are then only lower bounds.
    #[inline]
    pub fn prepend(&self, tails: &mut [Time], job: JobId, next: Option<Family>) {
        let (times, last) = (self.times(job), tails.len() - 1);
        if self.is_plain() {
            append_with(tails, 0, |step| times[last - step]);
            return;
        }
        let changeovers = next.map(|next| self.line.changeovers(self.family(job), next));
        let free = |step: usize, tail| tail + changeovers.map_or(0, |at| at(last - step));
        let blocks = |step: usize| step == last || self.line.blocks()[last - step - 1];
        append_buffered(tails, 0, |step| times[last - step], free, blocks);
        let tails = Cell::from_mut(tails).as_slice_of_cells();
        let (get, set) =
            (|it: usize| tails[last - it].get(), |it: usize, tail| tails[last - it].set(tail));
        self.line.waits().lengthen_tails(|time| time, |station| times[station], get, set);
    }

    /// What each of these jobs costs when they go first, and the front that they leave.
    pub fn time_prefix(&self, jobs: &[JobId]) -> (Vec<Cost>, Front) {
        let mut front = self.start.clone();
        (jobs.iter().map(|&job| self.append(&mut front, job)).collect(), front)
    }

    /// What it costs to end a sequence with `jobs` behind `front`, which is changed.
    #[inline]
    pub fn cost_behind(&self, front: &mut Front, jobs: impl IntoIterator<Item = JobId>) -> Cost {
        let jobs: Cost = jobs.into_iter().map(|job| self.append(front, job)).sum();
        jobs + self.makespan_weight() * front[front.len() - 1]
    }

    /// The cost of a sequence, by the plain scalar transition.
    pub fn cost(&self, sequence: &[JobId]) -> Cost {
        self.cost_behind(&mut self.start.clone(), sequence.iter().copied())
    }
}
