//! A rounded copy of a [`Timeline`], stored by machine so that one load reads sixteen positions.

use std::cell::Cell;
use std::ops::Range;

use bfsp_eval::internal::{Family, LinearCost, Waits, append_buffered, append_with};
use bfsp_model::Time;

use super::timeline::Timeline;
use crate::search::lanes::{LANES, narrow};
use crate::search::scaled::ScaledProblem;

/// The longest window.
pub(in crate::search) const MAX_JOBS: usize = 512;

/// Room for the lanes and the look-ahead that reach past the last job.
pub(super) const CAPACITY: usize = MAX_JOBS + 2 * LANES;

/// One machine's values at each position.
#[derive(Clone, PartialEq)]
pub(super) struct MachineRows {
    pub times: [i16; CAPACITY],
    /// The changeover to the job at the position, from the one before it.
    pub changeovers: [i16; CAPACITY],
    /// When the job before the position has left the machine, less when it has left the last one.
    pub profiles: [i16; CAPACITY],
    /// The longest path to the end from that moment, less that from the last machine.
    pub tails: [i16; CAPACITY],
    /// Whether a job stays on the machine until it enters the next.
    pub blocks: bool,
}

/// Times are in steps and count from the window's start. Values that do not fit are clipped, which
/// may spoil an estimate but never a result. The positions past the last job hold empty jobs.
pub(super) struct QuantizedTimeline {
    /// A step is `2^step_bits` units of time.
    step_bits: u32,
    origin: Time,
    pub may_wait: bool,
    pub machines: Vec<MachineRows>,
    pub waits: Waits<i16>,
    /// What no wait exceeds at each position: 0 for the empty jobs.
    pub longest_waits: [i16; CAPACITY],
    /// The family of the job *before* each position.
    pub families: [Family; CAPACITY + 1],
    /// When the last machine is free for each position.
    pub completions: [f32; CAPACITY],
    pub releases: [f32; CAPACITY],
    pub job_costs: LinearCost<[f32; CAPACITY]>,
    /// What it costs to delay the job at each position, and with it those behind it, by one step.
    pub slopes: [f32; CAPACITY],
    /// The tails at one position, from the last machine to the first.
    reversed_tails: Vec<i32>,
}

impl QuantizedTimeline {
    pub fn new(timeline: &Timeline<'_>, scaled: &ScaledProblem<'_>) -> Box<Self> {
        let (window, jobs) = (timeline.window, timeline.order.len());
        let machine = |&blocks: &bool| {
            let zeros = [0; CAPACITY];
            MachineRows { times: zeros, changeovers: zeros, profiles: zeros, tails: zeros, blocks }
        };
        let in_steps = |time| narrow(time, scaled.step_bits);
        let most = |_, most| Some(in_steps(most)).filter(|&steps| steps < i16::MAX);
        let mut quantized = Box::new(Self {
            waits: timeline.problem.line().waits().map(in_steps, most),
            longest_waits: std::array::from_fn(
                |position| if position < jobs { i16::MAX } else { 0 },
            ),
            step_bits: scaled.step_bits,
            origin: timeline.completions[0],
            may_wait: timeline.may_wait,
            machines: timeline.problem.line().blocks().iter().map(machine).collect(),
            families: [scaled.changeovers.none; CAPACITY + 1],
            completions: [0.0; CAPACITY],
            releases: [f32::MIN; CAPACITY],
            job_costs: LinearCost::FREE,
            slopes: [window.delay_cost as f32; CAPACITY],
            reversed_tails: vec![0; window.front.len()],
        });
        let (step_bits, shortest) = (quantized.step_bits, window.tail[window.tail.len() - 1]);
        for (machine, tail) in quantized.machines.iter_mut().zip(&window.tail) {
            machine.tails[jobs] = narrow(tail - shortest, step_bits);
        }
        quantized.families[0] = window.front.family;
        quantized.update(timeline, 0..jobs, 0..jobs);
        quantized
    }

    /// The units of time in a step.
    pub fn step(&self) -> f64 {
        f64::from(self.step_bits).exp2()
    }

    /// Follows a move that changed the jobs at `moved` and the profiles behind `timed`. Returns how
    /// many positions were redone.
    #[inline(always)]
    pub fn update(
        &mut self,
        timeline: &Timeline<'_>,
        mut moved: Range<usize>,
        timed: Range<usize>,
    ) -> usize {
        let (problem, jobs, step_bits) = (timeline.problem, timeline.order.len(), self.step_bits);
        let (origin, scale) = (self.origin, 1.0 / (1_u64 << step_bits) as f32);
        let date = |time: Time| (time - origin) as f32 * scale;
        for position in moved.clone() {
            let job = timeline.order[position];
            for (machine, &time) in self.machines.iter_mut().zip(problem.times(job)) {
                machine.times[position] = narrow(time, step_bits);
            }
            self.releases[position] = date(problem.release(job));
            let cost =
                problem.job_cost(job).linear().in_units(origin, (1_u64 << step_bits) as f64, 1.0);
            self.job_costs.set(position, cost.rounded_from(0.0));
        }
        if problem.line().has_changeovers() {
            // The job behind the move has a new one before it.
            moved.end = jobs.min(moved.end + 1);
            for position in moved.clone() {
                let family = problem.family(timeline.order[position]);
                let at = problem.line().changeovers(self.families[position], family);
                for (station, machine) in self.machines.iter_mut().enumerate() {
                    machine.changeovers[position] = narrow(at(station), step_bits);
                }
                self.families[position + 1] = family;
            }
        }
        for position in timed.start..=timed.end {
            for (machine, &profile) in self.machines.iter_mut().zip(timeline.profile(position)) {
                machine.profiles[position] = narrow(profile, step_bits);
            }
        }
        for (completion, &time) in
            self.completions[timed.start..].iter_mut().zip(&timeline.completions[timed.start..])
        {
            *completion = date(time);
        }
        let end = self.completions[jobs];
        self.completions[jobs..][..2 * LANES].fill(end);
        let tails = match problem.is_plain() {
            true => self.update_tails::<true>(moved.clone()),
            false => self.update_tails::<false>(moved.clone()),
        };
        self.update_slopes(timeline);
        moved.len() + timed.len() + 2 * tails
    }

    /// Times the line backwards, until the tails are as they were. Returns how far that was.
    #[inline(always)]
    fn update_tails<const IS_PLAIN: bool>(&mut self, moved: Range<usize>) -> usize {
        let (machines, tails) = (&mut self.machines[..], &mut self.reversed_tails[..]);
        let (end, last) = (moved.end.min(MAX_JOBS), tails.len() - 1);
        for (tail, machine) in tails.iter_mut().zip(machines.iter().rev()) {
            *tail = machine.tails[end].into();
        }
        for position in (0..end).rev() {
            let rows = &machines[..=last];
            let time = |step: usize| rows[last - step].times[position].into();
            if IS_PLAIN {
                append_with(tails, 0, time);
            } else {
                let blocks = |step: usize| step == last || rows[last - step - 1].blocks;
                append_buffered(tails, i32::MIN, time, |_, tail| tail, blocks);
                let cells = Cell::from_mut(&mut *tails).as_slice_of_cells();
                self.waits.lengthen_tails(
                    i32::from,
                    |station| time(last - station),
                    |station| cells[last - station].get(),
                    |station, tail| cells[last - station].set(tail),
                );
                for (tail, machine) in tails.iter_mut().zip(rows.iter().rev()) {
                    *tail += i32::from(machine.changeovers[position]);
                }
            }
            let (shortest, mut changed) = (tails[0], 0);
            for (tail, machine) in tails.iter_mut().zip(machines.iter_mut().rev()) {
                *tail = (*tail - shortest).min(i16::MAX.into());
                // Only a changeover on the last machine can make another tail shorter than its own.
                *tail = if IS_PLAIN { *tail } else { (*tail).max(i16::MIN.into()) };
                changed |=
                    *tail as i16 ^ std::mem::replace(&mut machine.tails[position], *tail as i16);
            }
            if changed == 0 && position <= moved.start {
                return moved.end - position;
            }
        }
        moved.end
    }

    #[inline(always)]
    fn update_slopes(&mut self, timeline: &Timeline<'_>) {
        let mut slope = timeline.window.delay_cost;
        let rows =
            self.slopes.iter_mut().zip(timeline.job_costs.iter().zip(&timeline.completions[1..]));
        for (position, (stored, (cost, &completion))) in rows.enumerate().rev() {
            slope += cost.linear().slope(completion);
            *stored = slope as f32;
            // A job that the line waits for absorbs the delays before it.
            if self.may_wait && timeline.release_slack(position) < 0 {
                let path = |machine: &MachineRows| {
                    i32::from(machine.profiles[position]) + i32::from(machine.tails[position])
                };
                let longest = self.machines.iter().map(path).max().unwrap_or(0);
                let wait = self.releases[position] - self.completions[position];
                let MachineRows { tails, changeovers, .. } = &self.machines[0];
                if wait + f32::from(tails[position].saturating_sub(changeovers[position]))
                    > longest as f32
                {
                    slope = 0;
                }
            }
        }
    }
}
