//! A rounded copy of a [`Timeline`], stored by machine so that one load reads sixteen positions.

use std::ops::Range;

use bfsp_model::Time;

use super::timeline::Timeline;
use super::{LANES, MOST_JOBS};

/// Room for the lanes and the look-ahead that reach past the last job.
pub(super) const CAPACITY: usize = MOST_JOBS + 2 * LANES;

/// A typical processing time is at most this many steps, so that some 200 jobs in a row fit 16 bits.
const STEPS_PER_TIME: f64 = 128.0;

/// One machine's values at each position.
#[derive(Clone, PartialEq)]
pub(super) struct Track {
    pub times: [i16; CAPACITY],
    /// When the machine is free for the position, less its clock.
    pub shapes: [i16; CAPACITY],
    /// How much longer the way to the end is from this machine than from the last one.
    pub tails: [i16; CAPACITY],
}

/// Times are in steps and count from the window's start. Values that do not fit are clipped, which
/// may spoil an estimate but never a result. The positions past the last job hold empty jobs.
#[derive(PartialEq)]
pub(super) struct Sketch {
    /// A step is `2^step_bits` units of time.
    step_bits: u32,
    origin: Time,
    pub has_release_dates: bool,
    pub tracks: Vec<Track>,
    pub clocks: [f32; CAPACITY],
    pub dues: [f32; CAPACITY],
    pub releases: [f32; CAPACITY],
    pub weights: [f32; CAPACITY],
    /// What it costs to delay the job at each position, and with it those behind it, by one step.
    pub slopes: [f32; CAPACITY],
}

impl Sketch {
    pub fn new(timeline: &Timeline<'_>, typical_time: f64, has_release_dates: bool) -> Box<Self> {
        let (window, jobs) = (timeline.window, timeline.order.len());
        let track = Track { times: [0; CAPACITY], shapes: [0; CAPACITY], tails: [0; CAPACITY] };
        let mut sketch = Box::new(Self {
            step_bits: (typical_time / STEPS_PER_TIME).log2().ceil().max(0.0) as u32,
            origin: timeline.clocks[0],
            has_release_dates,
            tracks: vec![track; window.front.len()],
            clocks: [0.0; CAPACITY],
            dues: [0.0; CAPACITY],
            releases: [f32::MIN; CAPACITY],
            weights: [0.0; CAPACITY],
            slopes: [window.delay_cost as f32; CAPACITY],
        });
        let (step_bits, shortest) = (sketch.step_bits, window.tail[window.tail.len() - 1]);
        for (track, tail) in sketch.tracks.iter_mut().zip(&window.tail) {
            track.tails[jobs] = narrow(tail - shortest, step_bits);
        }
        sketch.update(timeline, 0..jobs, 0..jobs);
        sketch
    }

    /// The units of time in a step.
    pub fn step(&self) -> f64 {
        f64::from(self.step_bits).exp2()
    }

    /// Follows a move that changed the jobs at `moved` and the shapes behind `timed`. Returns how
    /// many positions were redone.
    #[inline(always)]
    pub fn update(
        &mut self,
        timeline: &Timeline<'_>,
        moved: Range<usize>,
        timed: Range<usize>,
    ) -> usize {
        let (problem, jobs, step_bits) = (timeline.problem, timeline.order.len(), self.step_bits);
        let (origin, scale) = (self.origin, 1.0 / (1_u64 << step_bits) as f32);
        let date = |time: Time| (time - origin) as f32 * scale;
        for position in moved.clone() {
            let job = timeline.order[position];
            for (track, &time) in self.tracks.iter_mut().zip(problem.times(job)) {
                track.times[position] = narrow(time, step_bits);
            }
            self.dues[position] = date(problem.due(job));
            self.releases[position] = date(problem.release(job));
            self.weights[position] = problem.weight(job) as f32;
        }
        for position in timed.start..=timed.end {
            for (track, &shape) in self.tracks.iter_mut().zip(timeline.shape(position)) {
                track.shapes[position] = narrow(shape, step_bits);
            }
        }
        for (clock, &time) in
            self.clocks[timed.start..].iter_mut().zip(&timeline.clocks[timed.start..])
        {
            *clock = date(time);
        }
        let end = self.clocks[jobs];
        self.clocks[jobs..][..2 * LANES].fill(end);
        let tails = self.update_tails(moved.clone());
        self.update_slopes(timeline);
        moved.len() + timed.len() + 2 * tails
    }

    /// Times the line backwards, until the tails are as they were. Returns how far that was.
    #[inline(always)]
    fn update_tails(&mut self, moved: Range<usize>) -> usize {
        let (last, tracks) = self.tracks.split_last_mut().expect("a shop has a machine");
        for position in (0..moved.end.min(MOST_JOBS)).rev() {
            let behind = |track: &Track| i32::from(track.tails[position + 1]);
            // The last machine's tail is always 0, so all others count from its new one.
            let shortest = i32::from(last.times[position]).max(tracks.last().map_or(0, behind));
            let (mut clock, mut changed) = (0, 0);
            for machine in (0..tracks.len()).rev() {
                let before = if machine > 0 { behind(&tracks[machine - 1]) - shortest } else { 0 };
                let track = &mut tracks[machine];
                clock = (clock + i32::from(track.times[position])).max(before);
                let tail = clock.min(i16::MAX.into()) as i16;
                changed |= tail ^ track.tails[position];
                track.tails[position] = tail;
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
        let rows = self.slopes.iter_mut().zip(timeline.terms.iter().zip(&timeline.clocks[1..]));
        for (position, (stored, (&(due, weight), &completion))) in rows.enumerate().rev() {
            slope += weight * i64::from(completion > due);
            *stored = slope as f32;
            // A job that the line waits for absorbs the delays before it.
            if self.has_release_dates && timeline.release_slack(position) < 0 {
                let way = |track: &Track| {
                    i32::from(track.shapes[position]) + i32::from(track.tails[position])
                };
                let longest = self.tracks.iter().map(way).max().unwrap_or(0);
                let wait = self.releases[position] - self.clocks[position];
                if wait + f32::from(self.tracks[0].tails[position]) > longest as f32 {
                    slope = 0;
                }
            }
        }
    }
}

#[inline(always)]
fn narrow(time: Time, step_bits: u32) -> i16 {
    ((time + (1 << step_bits >> 1)) >> step_bits).clamp(i16::MIN.into(), i16::MAX.into()) as i16
}
