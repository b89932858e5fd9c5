//! When a machine is open: a pattern that repeats for ever in both directions, with exceptions.
//!
//! Everything follows from the *clock*, the open time since time 0, and its inverse. Each takes
//! two binary searches, whatever the length of the calendar.

use std::ops::Range;

use super::spans::{merged, outside};
use crate::Time;

/// The opening hours of a machine, or of the whole line. Times that would not fit are saturated.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Calendar {
    period: Time,
    /// The open parts of the period from 0, apart and ascending; there is at least one.
    pattern: Vec<Counted>,
    open_per_period: Time,
    /// The closures and the extra openings, ascending. None overlaps another.
    exceptions: Vec<Counted>,
    /// The open time that all exceptions take from the pattern, less what they add; and likewise for
    /// those before time 0.
    lost: Time,
    lost_before_start: Time,
}

/// An interval, and the open time that those before it in its list have, or as exceptions take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Counted {
    start: Time,
    end: Time,
    before: Time,
    is_open: bool,
}

impl Calendar {
    /// Open in each of `shifts` and its repetitions, or always if there are none; also in
    /// `openings`; but not in `closures`. No shift is empty, and the others lie within ±2^61.
    pub(super) fn new(
        period: Time,
        shifts: &[Range<Time>],
        openings: Vec<Range<Time>>,
        closures: Vec<Range<Time>>,
    ) -> Self {
        let mut parts = Vec::new();
        for shift in shifts {
            let (start, length) = (shift.start.rem_euclid(period), shift.end.abs_diff(shift.start));
            let length = length.min(period as u64) as Time;
            let before_end = length.min(period - start);
            parts.extend([start..start + before_end, 0..length - before_end]);
        }
        let (mut period, mut parts) = (period, merged(parts));
        if parts.first().is_none_or(|part| *part == (0..period)) {
            (period, parts) = (1, Vec::from_iter(Some(0..1)));
        }
        let (pattern, open_per_period) =
            counted(parts.into_iter().map(|part| (part, true)), |part, _| part.end - part.start);
        let mut calendar = Self {
            period,
            pattern,
            open_per_period,
            exceptions: Vec::new(),
            lost: 0,
            lost_before_start: 0,
        };
        let taken = |span: &Range<Time>, is_open| {
            calendar.open_time(span.clone()) - if is_open { span.end - span.start } else { 0 }
        };
        let closures = merged(closures);
        let openings = outside(&merged(openings), &closures).into_iter().map(|span| (span, true));
        let mut exceptions =
            Vec::from_iter(openings.chain(closures.into_iter().map(|span| (span, false))));
        exceptions.retain(|(span, is_open)| taken(span, *is_open) != 0);
        exceptions.sort_by_key(|(span, _)| span.start);
        (calendar.exceptions, calendar.lost) = counted(exceptions.into_iter(), taken);
        calendar.lost_before_start = -calendar.clock(0);
        calendar
    }

    /// The calendar that never closes.
    pub fn always_open() -> Self {
        Self::new(1, &[], Vec::new(), Vec::new())
    }

    /// This calendar, but also closed in these spans, which must lie within ±2^61.
    #[must_use]
    pub fn closed_in(&self, spans: impl Iterator<Item = Range<Time>>) -> Self {
        Self::new(
            self.period,
            &Vec::from_iter(self.pattern()),
            self.openings().collect(),
            self.closures().chain(spans).collect(),
        )
    }

    /// Whether it never closes.
    pub fn is_always_open(&self) -> bool {
        self.period == 1 && self.exceptions.is_empty()
    }

    /// The time after which the pattern repeats; 1 if only closures close it.
    pub fn period(&self) -> Time {
        self.period
    }

    /// The pattern's open time in each period.
    pub fn open_per_period(&self) -> Time {
        self.open_per_period
    }

    /// The open parts of the period from 0, apart and ascending.
    pub fn pattern(&self) -> impl Iterator<Item = Range<Time>> {
        self.pattern.iter().map(|part| part.start..part.end)
    }

    /// The closures that take open time from the pattern, apart and ascending.
    pub fn closures(&self) -> impl Iterator<Item = Range<Time>> {
        self.exceptions.iter().filter(|it| !it.is_open).map(|it| it.start..it.end)
    }

    /// The openings that add open time to the pattern, apart and ascending. None overlaps a closure.
    pub fn openings(&self) -> impl Iterator<Item = Range<Time>> {
        self.exceptions.iter().filter(|it| it.is_open).map(|it| it.start..it.end)
    }

    /// The end of the last exception, or 0 if that is later. From there on the calendar repeats.
    pub fn repeats_from(&self) -> Time {
        self.exceptions.last().map_or(0, |exception| exception.end.max(0))
    }

    /// The open time from 0 to `time`; negative before 0.
    pub fn clock(&self, time: Time) -> Time {
        let next = self.exceptions.partition_point(|exception| exception.end <= time);
        let (time, lost) = match self.exceptions.get(next) {
            Some(it) if it.is_open && it.start < time => (it.start, it.before - (time - it.start)),
            Some(it) => (time.min(it.start), it.before),
            None => (time, self.lost),
        };
        saturated(self.pattern_clock(time) + i128::from(self.lost_before_start - lost))
    }

    /// The open moment at which the [clock](Calendar::clock) shows `reading`.
    pub fn moment(&self, reading: Time) -> Time {
        let reading = i128::from(reading) - i128::from(self.lost_before_start);
        let since = |it: &Counted| reading - (self.pattern_clock(it.start) - i128::from(it.before));
        let next = self.exceptions.partition_point(|it| since(it) >= 0);
        if let Some(last) = self.exceptions[..next].last().filter(|it| it.is_open)
            && since(last) < i128::from(last.end - last.start)
        {
            return last.start + since(last) as Time;
        }
        let lost = self.exceptions.get(next).map_or(self.lost, |exception| exception.before);
        let (reading, open) = (saturated(reading + i128::from(lost)), self.open_per_period);
        let (periods, rest) = (reading.div_euclid(open), reading.rem_euclid(open));
        let part = self.pattern[self.pattern.partition_point(|part| part.before <= rest) - 1];
        let within = part.start + (rest - part.before);
        saturated(i128::from(periods) * i128::from(self.period) + i128::from(within))
    }

    /// The first open moment from `time` on.
    pub fn open(&self, time: Time) -> Time {
        if self.is_always_open() { time } else { self.moment(self.clock(time)) }
    }

    /// The first moment by which it has been open for `duration` since `time`.
    pub fn work(&self, time: Time, duration: Time) -> Time {
        if duration == 0 || self.is_always_open() {
            return time.saturating_add(duration);
        }
        self.moment(self.clock(time).saturating_add(duration - 1)).saturating_add(1)
    }

    /// How long it is open in `span`.
    pub fn open_time(&self, span: Range<Time>) -> Time {
        self.clock(span.end).saturating_sub(self.clock(span.start))
    }

    /// The parts of `span` in which it is open, in order. None touches the next.
    pub fn windows(&self, span: Range<Time>) -> impl Iterator<Item = Range<Time>> {
        let mut time = span.start;
        std::iter::from_fn(move || {
            let start = self.open(time).max(time);
            time = self.closes(start).min(span.end);
            (start < time).then_some(start..time).or_else(|| {
                time = span.end;
                None
            })
        })
    }

    /// The first closed moment from `time` on.
    pub(super) fn closes(&self, mut time: Time) -> Time {
        for exception in &self.exceptions[self.exceptions.partition_point(|it| it.end <= time)..] {
            if time < exception.start && self.pattern_closes(time) < exception.start {
                break;
            }
            if !exception.is_open {
                return time.max(exception.start);
            }
            time = exception.end;
        }
        self.pattern_closes(time)
    }

    /// That moment if there were no exceptions.
    fn pattern_closes(&self, time: Time) -> Time {
        if self.period == 1 {
            return Time::MAX;
        }
        let rest = time.rem_euclid(self.period);
        let part = self.pattern.iter().find(|part| (part.start..part.end).contains(&rest));
        let Some(part) = part else { return time };
        let runs_on = part.end == self.period && self.pattern[0].start == 0;
        time.saturating_add(part.end - rest + if runs_on { self.pattern[0].end } else { 0 })
    }

    /// At least the number of windows in a span of this length.
    pub(super) fn most_windows(&self, length: Time) -> u128 {
        let periods = if self.period == 1 { 0 } else { (length / self.period) as u128 };
        (periods + 2) * self.pattern.len() as u128 + self.exceptions.len() as u128
    }

    pub(super) fn for_each_number(&self, visit: &mut impl FnMut(i64)) {
        visit(self.period);
        let openings = Some(Vec::from_iter(self.openings())).filter(|list| !list.is_empty());
        for list in
            [self.pattern().collect(), self.closures().collect()].into_iter().chain(openings)
        {
            visit(list.len() as i64);
            list.iter().flat_map(|interval| [interval.start, interval.end]).for_each(&mut *visit);
        }
    }

    /// The clock if there were no exceptions.
    fn pattern_clock(&self, time: Time) -> i128 {
        let (periods, rest) = (time.div_euclid(self.period), time.rem_euclid(self.period));
        let part = self.pattern.get(self.pattern.partition_point(|part| part.end <= rest));
        let within = part.map_or(self.open_per_period, |it| it.before + (rest - it.start).max(0));
        i128::from(periods) * i128::from(self.open_per_period) + i128::from(within)
    }
}

/// `list` has each interval, and whether it is open.
fn counted(
    list: impl Iterator<Item = (Range<Time>, bool)>,
    size: impl Fn(&Range<Time>, bool) -> Time,
) -> (Vec<Counted>, Time) {
    let mut total = 0;
    let count = |(interval, is_open): (Range<Time>, bool)| {
        let before = total;
        total += size(&interval, is_open);
        Counted { start: interval.start, end: interval.end, before, is_open }
    };
    (list.map(count).collect(), total)
}

fn saturated(time: i128) -> Time {
    time.clamp(Time::MIN.into(), Time::MAX.into()) as Time
}
