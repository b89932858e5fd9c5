//! *Steady time* is a machine's open time, stretched so that it keeps up with the line's time on average.
//!
//! A front leaps where it crosses a night or a weekend, though the machine has lost no work by that. So
//! fronts are compared in steady time, in which a machine that is open half of the time is half as fast.

use bfsp_eval::internal::Problem;
use bfsp_model::Time;

#[derive(Clone, Copy, Debug)]
pub(super) struct SteadyClock {
    /// The time that passes on average while the station is open for one unit.
    pub pace: f32,
    /// The steady time at the open time 0.
    offset: f64,
}

impl SteadyClock {
    /// Each station's clock. It shows the true time at the problem's start, and at the moment by which every
    /// station has had the time for its load.
    pub fn of_stations(problem: &Problem, loads: &[Time]) -> Vec<Self> {
        let (line, start) = (problem.line(), problem.start()[0]);
        let end = |(station, &load): (usize, &Time)| line.stay(station, start, 0, start, load).1;
        let end = loads.iter().enumerate().map(end).fold(start + 1, Time::max);
        let clock = |station| {
            let [first, last] = [start, end]
                .map(|time| line.availability(station).map_or(time, |it| it.clock(time)));
            let pace = ((end - start) as f64 / (last - first).max(1) as f64) as f32;
            Self { pace, offset: start as f64 - f64::from(pace) * first as f64 }
        };
        (0..loads.len()).map(clock).collect()
    }

    /// The steady time at which the station has been open for so long.
    #[inline]
    pub fn steady_time(self, open_time: Time) -> f64 {
        self.offset + f64::from(self.pace) * open_time as f64
    }
}
