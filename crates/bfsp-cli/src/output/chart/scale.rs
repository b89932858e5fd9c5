//! Where a time lies in a panel. Lengths show the chart's clock, on which nights take no room.

use std::cmp::Reverse;
use std::ops::Range;

use bfsp_model::internal::Calendar;
use bfsp_model::{Instance, Time};

use super::canvas::Edges;

/// A window with more of the line's closures than this marks none: about 30 years of two a day.
const MOST_CLOSURES: usize = 20_000;

/// The least mean distance between two marked closures, in pixels.
const BREAK_SPACING: f64 = 28.0;

/// The width in which a machine's closures are summed where they are too many to draw, in pixels.
const COLUMN: f64 = 4.0;

/// A window of the chart's clock, and the pixels that it fills.
pub struct Scale<'a> {
    pub shop: &'a Instance,
    pub clock: &'a Calendar,
    pub from: Time,
    pub to: Time,
    pub left: f64,
    pub right: f64,
}

impl Scale<'_> {
    /// The reading at a place.
    pub fn reading_at(&self, x: f64) -> f64 {
        self.from as f64 + (x - self.left) / (self.right - self.left) * (self.to - self.from) as f64
    }

    /// The place of a point in plain time.
    pub fn x(&self, time: Time) -> f64 {
        self.x_of_reading(self.clock.clock(time))
    }

    pub fn edges(&self, span: &Range<Time>) -> Edges {
        (self.x(span.start), self.x(span.end))
    }

    /// Snapped to a quarter of a pixel, so that a row's shapes are bounded however many jobs it has.
    pub fn x_of_reading(&self, reading: Time) -> f64 {
        let share =
            (reading.clamp(self.from, self.to) - self.from) as f64 / (self.to - self.from) as f64;
        ((self.left + share * (self.right - self.left)) * 4.0).round() / 4.0
    }

    /// The time that so many pixels show, rounded up.
    pub fn ticks(&self, pixels: f64) -> Time {
        (((self.to - self.from) as f64 * pixels / (self.right - self.left)).ceil() as Time).max(1)
    }

    pub fn contains(&self, time: Time) -> bool {
        (self.from..=self.to).contains(&self.clock.clock(time))
    }

    /// The window in plain time, from its first open moment to the end of its last.
    pub fn span(&self) -> Range<Time> {
        let calendar = self.clock;
        calendar.moment(self.from)..calendar.moment(self.to - 1).saturating_add(1)
    }

    /// The spans that the clock leaves out and that get a mark, in order. Where they crowd, the shorter kinds
    /// go without: first the lunch breaks, then the nights.
    pub fn breaks(&self) -> Vec<Range<Time>> {
        let windows = self.clock.windows(self.span());
        let windows: Vec<_> = windows.take(MOST_CLOSURES + 2).collect();
        let mut closures: Vec<_> = windows.windows(2).map(|it| it[0].end..it[1].start).collect();
        if closures.len() > MOST_CLOSURES {
            return Vec::new();
        }
        let mut lengths: Vec<_> = closures.iter().map(|it| it.end - it.start).collect();
        lengths.sort_unstable_by_key(|&length| Reverse(length));
        let too_short = lengths.get(((self.right - self.left) / BREAK_SPACING) as usize);
        closures.retain(|it| Some(&(it.end - it.start)) > too_short);
        closures
    }

    /// Where a machine is closed while the line works, apart and from left to right.
    pub fn closed(&self, machine: usize) -> Vec<Edges> {
        let (calendar, span) = (self.shop.calendar(machine), self.span());
        let columns = ((self.right - self.left) / COLUMN).ceil() as usize;
        let windows: Vec<_> = calendar.windows(span.clone()).take(columns + 1).collect();
        let mut closed: Vec<Edges> = if windows.len() <= columns {
            let closes = [span.start].into_iter().chain(windows.iter().map(|it| it.end));
            let opens = windows.iter().map(|it| it.start).chain([span.end]);
            closes.zip(opens).map(|(closes, opens)| self.edges(&(closes..opens))).collect()
        } else {
            (0..columns).map(|column| self.closed_share(machine, column, columns)).collect()
        };
        closed.retain(|(left, right)| right > left);
        closed
    }

    /// A bar within one of `columns` equal columns of the chart. Its share of the column's width is
    /// the share of that time for which the machine is closed.
    fn closed_share(&self, machine: usize, column: usize, columns: usize) -> Edges {
        let length = i128::from(self.to - self.from);
        let reading =
            |column: usize| self.from + (length * column as i128 / columns as i128) as Time;
        let (from, to, line) = (reading(column), reading(column + 1), self.clock);
        let open = self.shop.calendar(machine).open_time(line.moment(from)..line.moment(to));
        (self.x_of_reading(from), self.x_of_reading(to - open))
    }
}
