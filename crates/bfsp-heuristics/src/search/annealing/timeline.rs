//! One order of a window's jobs, timed exactly.

use std::ops::Range;

use bfsp_eval::internal::Problem;
use bfsp_model::{Cost, JobId, Time};

use super::exchange::Exchange;
use crate::search::window::Window;

/// A change to the order soon leaves nothing but a delay that is the same on every machine. So a
/// front is stored as its last time and its shape, and only the shapes near a change are redone.
pub(super) struct Timeline<'a> {
    pub problem: &'a Problem,
    pub window: &'a Window,
    pub order: Vec<JobId>,
    pub cost: Cost,
    /// When the last machine is free for each position, and after the last.
    pub clocks: Vec<Time>,
    /// The front at each of those moments, less its clock.
    shapes: Vec<Time>,
    /// The due date and the weight at each position.
    pub terms: Vec<(Time, Cost)>,
    has_release_dates: bool,
    trial: Trial,
}

/// The move that was last timed.
#[derive(Default)]
struct Trial {
    stretch: Vec<JobId>,
    /// The positions that were timed one by one.
    timed: Range<usize>,
    /// The front before each of them, and after the last.
    fronts: Vec<Time>,
    /// How much later every job behind them is.
    delay: Time,
    cost: Cost,
}

impl<'a> Timeline<'a> {
    pub fn new(problem: &'a Problem, window: &'a Window, has_release_dates: bool) -> Self {
        let mut front = window.front.clone();
        let (mut clocks, mut shapes, mut cost) = (Vec::new(), Vec::new(), 0);
        for position in 0..=window.jobs.len() {
            let clock = front[front.len() - 1];
            clocks.push(clock);
            shapes.extend(front.iter().map(|time| time - clock));
            cost += match window.jobs.get(position) {
                Some(&job) => problem.append(&mut front, job),
                None => window.closing_cost(&front),
            };
        }
        let order = window.jobs.clone();
        let terms = order.iter().map(|&job| (problem.due(job), problem.weight(job))).collect();
        let trial = Trial { fronts: vec![0; shapes.len()], ..Trial::default() };
        Self { problem, window, order, cost, clocks, shapes, terms, has_release_dates, trial }
    }

    #[inline(always)]
    pub fn shape(&self, position: usize) -> &[Time] {
        let machines = self.window.front.len();
        &self.shapes[position * machines..][..machines]
    }

    /// How long the job at `position` could have started before the first machine was free for it.
    #[inline(always)]
    pub fn release_slack(&self, position: usize) -> Time {
        self.clocks[position] + self.shape(position)[0] - self.problem.release(self.order[position])
    }

    /// The cost after a move, and the number of jobs that were timed to find it.
    #[inline(always)]
    pub fn try_move(&mut self, exchange: Exchange) -> (Cost, usize) {
        let (problem, machines, span) = (self.problem, self.window.front.len(), exchange.span());
        let mut trial = std::mem::take(&mut self.trial);
        exchange.write(&self.order, &mut trial.stretch);
        for (time, shape) in trial.fronts.iter_mut().zip(self.shape(span.start)) {
            *time = self.clocks[span.start] + shape;
        }
        let mut rows = trial.fronts.chunks_exact_mut(machines);
        let mut front = &*rows.next().expect("there is a row for each position");
        let (mut position, mut change, mut waits_at) = (span.start, 0, 0);
        for next in rows.take(self.order.len() - span.start) {
            let clock = front[machines - 1];
            if position >= span.end.max(waits_at)
                && front
                    .iter()
                    .zip(self.shape(position))
                    .all(|(time, shape)| time - clock == *shape)
            {
                match self.next_wait(position, clock - self.clocks[position]) {
                    Some(wait) => waits_at = wait + 1,
                    None => break,
                }
            }
            let job = *trial.stretch.get(position - span.start).unwrap_or(&self.order[position]);
            let completion = append_into(front, problem.times(job), problem.release(job), next);
            let (due, weight) = self.terms[position];
            change += problem.job_cost(job, completion)
                - weight * (self.clocks[position + 1] - due).max(0);
            front = next;
            position += 1;
        }
        let delay = front[machines - 1] - self.clocks[position];
        if position == self.order.len() {
            let window = self.window;
            change += window.closing_cost(front)
                - window.closing_cost(self.shape(position))
                - window.delay_cost * self.clocks[position];
        } else if delay != 0 {
            change += self.window.delay_cost * delay;
            for (clock, (due, weight)) in
                self.clocks[position + 1..].iter().zip(&self.terms[position..])
            {
                change += weight * ((clock + delay - due).max(0) - (clock - due).max(0));
            }
        }
        self.trial =
            Trial { timed: span.start..position, delay, cost: self.cost + change, ..trial };
        (self.trial.cost, position - span.start)
    }

    /// The first job from `position` on whose release date would not let a `delay` pass unchanged.
    #[inline(always)]
    fn next_wait(&self, position: usize, delay: Time) -> Option<usize> {
        if !self.has_release_dates || delay == 0 {
            return None;
        }
        (position..self.order.len()).find(|&later| self.release_slack(later) + delay.min(0) < 0)
    }

    /// Makes the move that was last tried. Returns the positions behind which the shape is new.
    #[inline(always)]
    pub fn commit(&mut self) -> Range<usize> {
        let (trial, machines) = (&self.trial, self.window.front.len());
        let Range { start, end } = trial.timed;
        for (position, &job) in (start..).zip(&trial.stretch) {
            self.order[position] = job;
            self.terms[position] = (self.problem.due(job), self.problem.weight(job));
        }
        let shapes = self.shapes[start * machines..].chunks_exact_mut(machines);
        let rows = trial.fronts.chunks_exact(machines).zip(shapes);
        for (clock, (front, shape)) in self.clocks[start..=end].iter_mut().zip(rows) {
            *clock = front[machines - 1];
            shape.iter_mut().zip(front).for_each(|(shape, time)| *shape = time - *clock);
        }
        self.clocks[end + 1..].iter_mut().for_each(|clock| *clock += trial.delay);
        self.cost = trial.cost;
        start..end
    }
}

/// Writes the front that a job leaves behind `front`, and returns the job's completion time.
#[inline(always)]
fn append_into(front: &[Time], times: &[Time], release: Time, next: &mut [Time]) -> Time {
    let last = front.len() - 1;
    let mut clock = front[0].max(release);
    for ((leaves, time), &next_is_free) in next[..last].iter_mut().zip(times).zip(&front[1..]) {
        clock = (clock + time).max(next_is_free);
        *leaves = clock;
    }
    next[last] = clock + times[last];
    next[last]
}
