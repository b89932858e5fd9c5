//! When one machine is open, on the clock of the line's working time.

use std::ops::Range;

use bfsp_model::Time;
use bfsp_model::internal::Calendar;

/// A repeating calendar lists about this many windows past its last closure, so that most lookups
/// need no division.
const REPEATED_WINDOWS: usize = 512;

/// The end of a window that never closes. No time comes near it.
const NEVER: Time = Time::MAX / 2;

/// A list of windows from time 0, whose last `period` repeats for ever.
#[derive(Clone, Debug)]
pub struct Availability {
    windows: Vec<Window>,
    /// The list covers the times below this. It is [`NEVER`] if the machine stays open in the end.
    end: Time,
    period: Time,
    open_per_period: Time,
    /// For each stretch of `2^stretch_bits`, the first window that ends after its start. So a lookup
    /// searches a few windows, however many there are.
    first_windows: Vec<u32>,
    stretch_bits: u32,
}

#[derive(Clone, Copy, Debug)]
struct Window {
    start: Time,
    end: Time,
    /// The open time before it.
    before: Time,
}

impl Availability {
    /// A machine's calendar on the `working` one's clock, unless it is open whenever that runs.
    pub(super) fn new(machine: &Calendar, working: &Calendar, horizon: Time) -> Option<Self> {
        let settled = machine.repeats_from().max(working.repeats_from());
        let whole = machine.period().max(working.period());
        let per_whole = |it: &Calendar| it.open_per_period() * (whole / it.period());
        let (period, open_per_period) = (per_whole(working), per_whole(machine));
        let repeats = open_per_period < period;
        let listed = machine.windows(settled..settled + whole).count().max(1);
        let periods = ((REPEATED_WINDOWS / listed) as Time).min(horizon / whole).max(1);
        let last = settled + if repeats { periods * whole } else { 0 };
        let windows = machine.windows(0..last);
        let windows =
            windows.map(|window| (working.clock(window.start), working.clock(window.end)));
        let mut bounds: Vec<_> = windows.collect();
        bounds.extend((!repeats).then(|| (working.clock(last), NEVER)));
        bounds.dedup_by(|next, kept| {
            let touches = next.0 == kept.1;
            kept.1 = if touches { next.1 } else { kept.1 };
            touches
        });
        let (end, period, open_per_period) =
            if repeats { (working.clock(last), period, open_per_period) } else { (NEVER, 0, 0) };
        (bounds != [(0, NEVER)]).then(|| Self::indexed(bounds, end, period, open_per_period))
    }

    fn indexed(bounds: Vec<(Time, Time)>, end: Time, period: Time, open_per_period: Time) -> Self {
        let mut open = 0;
        let window = |(start, end)| {
            let before = open;
            open += end - start;
            Window { start, end, before }
        };
        let windows: Vec<Window> = bounds.into_iter().map(window).collect();
        let last_start = windows[windows.len() - 1].start;
        let stretch_bits = (last_start / windows.len() as Time).max(1).ilog2();
        let first =
            |stretch| windows.partition_point(|it| it.end <= stretch << stretch_bits) as u32;
        let mut first_windows: Vec<u32> = (0..=last_start >> stretch_bits).map(first).collect();
        first_windows.push(windows.len() as u32);
        Self { windows, end, period, open_per_period, first_windows, stretch_bits }
    }

    /// Every time that defines it.
    pub(super) fn times(&self) -> impl Iterator<Item = Time> {
        let bounds = self.windows.iter().flat_map(|window| [window.start, window.end]);
        bounds.chain([self.end, self.period]).filter(|&time| time != NEVER)
    }

    /// This availability in a larger unit, which divides all its [times](Availability::times).
    pub(super) fn divided_by(&self, unit: Time) -> Self {
        let divided = |time: Time| if time == NEVER { time } else { time / unit };
        let bounds = self.windows.iter().map(|it| (divided(it.start), divided(it.end))).collect();
        Self::indexed(bounds, divided(self.end), self.period / unit, self.open_per_period / unit)
    }

    /// When a job enters the machine and when it is finished, if it `arrives` and needs `time`, and
    /// its `changeover` starts when the job before has `left`.
    #[inline]
    pub(super) fn stay(
        &self,
        left: Time,
        changeover: Time,
        arrives: Time,
        time: Time,
    ) -> (Time, Time) {
        let ready = arrives.max(left + changeover);
        let index = self.first_ending_after(ready);
        if let Some(window) = self.windows.get(index)
            && (changeover == 0 || left >= window.start)
        {
            let enters = ready.max(window.start);
            let rest = enters + time - window.end;
            if rest <= 0 {
                return (enters, enters + time);
            } else if let Some(next) =
                self.windows.get(index + 1).filter(|it| rest <= it.end - it.start)
            {
                return (enters, next.start + rest);
            }
        }
        let reading = self.clock(arrives).max(self.clock(left) + changeover);
        let enters = self.moment(reading);
        (enters, if time == 0 { enters } else { self.moment(reading + time - 1) + 1 })
    }

    /// The first moment by which the machine has been open for `duration` since `time`.
    pub fn work(&self, time: Time, duration: Time) -> Time {
        if duration == 0 { time } else { self.stay(time, 0, time, duration).1 }
    }

    /// The first stretch in which it is open, from `time` on.
    #[inline]
    pub(super) fn window(&self, time: Time) -> Range<Time> {
        // The last listed window may run on into the next period.
        match self.windows[self.first_ending_after(time)..] {
            [window, _, ..] => window.start.max(time)..window.end,
            _ => {
                let (_, [(open, length), next]) = self.outlook(time);
                let is_closed = open == 0 && length > 0;
                let (start, (open, length)) =
                    if is_closed { (time + length, next) } else { (time, (open, length)) };
                start..if length > 0 { start + open } else { NEVER }
            }
        }
    }

    /// The closures behind the first opening: for each, the open time before it, and its length.
    pub(super) fn closures(&self) -> impl Iterator<Item = (Time, Time)> {
        let mut window = self.window(0);
        std::iter::from_fn(move || {
            let closes = Some(window.end).filter(|&end| end < NEVER)?;
            window = self.window(closes);
            Some((self.clock(closes), window.start - closes))
        })
    }

    /// The open time before `time`, and the next closures: for each, the open time until it begins, and
    /// its length. One that is under way counts with what is left of it, and one that never comes has the
    /// length 0.
    #[inline]
    pub fn outlook<const COUNT: usize>(&self, time: Time) -> (Time, [(Time, Time); COUNT]) {
        let periods = self.periods_past_the_list(time);
        let mut now = time - periods * self.period;
        let (mut index, mut shift) = (self.first_ending_after(now), 0);
        let clock = self.listed_clock(index, now) + periods * self.open_per_period;
        let (mut closures, mut count, mut open) = ([(0, 0); COUNT], 0, 0);
        while count < COUNT && now < NEVER {
            let Some(window) = self.windows.get(index) else {
                // The last period repeats.
                shift += self.period;
                index = self.first_ending_after(self.end - self.period);
                continue;
            };
            let repeated =
                if shift > 0 { window.start.max(self.end - self.period) } else { window.start };
            let (start, end) = ((repeated + shift).max(now), window.end + shift);
            if start > now {
                closures[count] = (open, start - now);
                count += 1;
            }
            (open, now, index) = (open + end - start, end, index + 1);
        }
        (clock, closures)
    }

    #[inline]
    fn first_ending_after(&self, time: Time) -> usize {
        let stretch = ((time >> self.stretch_bits) as usize).min(self.first_windows.len() - 2);
        let [first, last] = [0, 1].map(|next| self.first_windows[stretch + next] as usize);
        first + self.windows[first..last].partition_point(|window| window.end <= time)
    }

    fn listed_open_time(&self) -> Time {
        let Window { start, end, before } = self.windows[self.windows.len() - 1];
        before + end - start
    }

    /// The open time before `time`.
    #[inline]
    pub fn clock(&self, time: Time) -> Time {
        let periods = self.periods_past_the_list(time);
        let time = time - periods * self.period;
        self.listed_clock(self.first_ending_after(time), time) + periods * self.open_per_period
    }

    #[inline]
    fn periods_past_the_list(&self, time: Time) -> Time {
        if time < self.end { 0 } else { (time - self.end) / self.period + 1 }
    }

    /// The open time before a listed `time`, given the first window that ends after it.
    #[inline]
    fn listed_clock(&self, window: usize, time: Time) -> Time {
        match self.windows.get(window) {
            Some(window) => window.before + (time - window.start).max(0),
            None => self.listed_open_time(),
        }
    }

    /// The open moment at which the clock shows `reading`.
    pub(super) fn moment(&self, reading: Time) -> Time {
        let beyond = reading - self.listed_open_time();
        let periods = if beyond < 0 { 0 } else { beyond / self.open_per_period + 1 };
        let reading = reading - periods * self.open_per_period;
        let window = self.windows[self.windows.partition_point(|it| it.before <= reading) - 1];
        window.start + (reading - window.before) + periods * self.period
    }
}
