//! The axis of a real line: days above times of day, at their places on the chart's clock.

use std::ops::Range;

use bfsp_model::Time;
use bfsp_model::files::Units;

use super::axis::{Axis, DAY};
use super::canvas::CHARACTER_WIDTH;
use super::scale::Scale;

/// The pixels between the end of a label and the next mark.
const SPACE: f64 = 12.0;

/// The least mean distance between two marks of days, weeks or months, in pixels.
const LEAST_DISTANCE: f64 = 66.0;

/// A window of up to this many days counts as short: Mondays alone would give it too few marks.
const FEW_DAYS: usize = 10;

/// A day in full, without its year, and without its month.
const FORMATS: [&str; 3] = ["%a %-d %b %Y", "%a %-d %b", "%a %-d"];

/// The calendar's days, in ticks.
pub struct Days {
    pub length: Time,
    /// The first tick of the Monday on or before the start.
    monday: Time,
}

/// A label that begins at its mark.
pub struct Mark {
    pub x: f64,
    pub label: String,
}

impl Days {
    /// The days of a shop's time axis. There are none without a start, or if a day is no whole
    /// number of ticks.
    pub fn new(units: &Units) -> Option<Self> {
        let (start, unit) = (units.start()?, i128::from(units.unit()?.milliseconds()));
        let scaled = |milliseconds: i128| milliseconds * i128::from(units.ticks_per_unit());
        let ticks = |milliseconds| Time::try_from(scaled(milliseconds) / unit).ok();
        let since_monday = i128::from(start.weekday().to_monday_zero_offset()) * DAY
            + start.duration_since(start.start_of_day()).as_millis();
        let length = ticks(7 * DAY).filter(|_| scaled(DAY) % unit == 0)? / 7;
        Some(Self { length, monday: -ticks(since_monday)? })
    }

    /// From the midnight at or before `time` to the next.
    pub fn day_of(&self, time: Time) -> Range<Time> {
        let end = round_up(time.saturating_add(1), self.length, self.monday);
        end - self.length..end
    }

    /// Whether the days with open time are so few that each gets a mark.
    fn are_few(&self, scale: &Scale<'_>) -> bool {
        let calendar = scale.clock;
        let next_day = |&reading: &Time| {
            let time = calendar.moment(reading).saturating_add(1);
            Some(calendar.clock(round_up(time, self.length, self.monday)))
        };
        let most = ((scale.right - scale.left) / LEAST_DISTANCE) as usize;
        let mut days = std::iter::successors(Some(scale.from), next_day);
        days.nth(most.max(FEW_DAYS)).is_some_and(|reading| reading >= scale.to)
    }

    /// Marks for the days, the Mondays, or the months: the shortest of these that has room.
    pub fn marks(&self, units: &Units, scale: &Scale<'_>) -> Vec<Mark> {
        let (span, are_few) = (scale.span(), self.are_few(scale));
        let days = (span.end - span.start) as f64 / self.length as f64;
        let days_apart = days * LEAST_DISTANCE / (scale.right - scale.left);
        if !are_few && days_apart > 7.0 && days > 90.0 {
            let months = [1, 3, 6].into_iter().find(|&it| f64::from(it) * 30.0 >= days_apart);
            return self.month_marks(units, scale, months.unwrap_or(12));
        }
        let step = if are_few { self.length } else { 7 * self.length };
        let round = |time| round_up(time, step, self.monday);
        let labels = FORMATS.map(|format| date_text(units, span.start, format));
        let edge = edge_mark(scale, round, &labels);
        let year_of = |time| units.date(time).map(|date| date.year());
        let has_year = edge.as_ref().is_some_and(|edge| edge.label == labels[0]);
        let mut year = year_of(span.start).filter(|_| has_year);
        let label = |time| {
            let is_same_year = std::mem::replace(&mut year, year_of(time)) == year;
            date_text(units, time, FORMATS[usize::from(is_same_year)])
        };
        edge.into_iter().chain(round_marks(scale, round, label)).collect()
    }

    /// Marks so many months apart, counted from January.
    fn month_marks(&self, units: &Units, scale: &Scale<'_>, months: i8) -> Vec<Mark> {
        let round = |time| {
            let mut day = round_up(time, self.length, self.monday);
            while units.date(day).is_some_and(|it| it.day() > 1 || (it.month() - 1) % months > 0)
                && day < Time::MAX
            {
                day = day.saturating_add(self.length);
            }
            day
        };
        let label = |time| date_text(units, time, "%b %Y");
        let edge = edge_mark(scale, round, &[label(scale.span().start)]);
        edge.into_iter().chain(round_marks(scale, round, label)).collect()
    }
}

/// The times of day, if the window is short enough for them; without days, the times in full.
pub fn time_marks(axis: &Axis, days: Option<&Days>, units: &Units, scale: &Scale<'_>) -> Vec<Mark> {
    let label = |time| {
        let text = units.moment_text(time);
        text.split_once(' ').filter(|_| days.is_some()).map_or(&*text, |(_, time)| time).to_owned()
    };
    let room = scale.ticks(room_for(&label(scale.span().end)));
    let step = axis.step(room.max(scale.ticks(50.0)));
    if days.is_some_and(|days| step > days.length / 2 || !days.are_few(scale)) {
        return Vec::new();
    }
    // The time at which the line opens matters more than a round one just before it closes.
    let round = |time| {
        let mark = round_up(time, step, days.map_or(0, |days| days.monday));
        let (next, calendar) = (mark.saturating_add(step), scale.clock);
        let is_opening = calendar.open_time((mark - 1).max(0)..mark.saturating_add(1)) < 2;
        if !is_opening && calendar.open_time(mark..next) < room { next } else { mark }
    };
    round_marks(scale, round, label)
}

/// A mark at the left edge, with the first label that fits before the first round mark.
fn edge_mark(scale: &Scale<'_>, round: impl Fn(Time) -> Time, labels: &[String]) -> Option<Mark> {
    let room = scale.x(round(scale.clock.work(0, scale.from))) - scale.left;
    let label = labels.iter().find(|label| room_for(label) <= room)?;
    Some(Mark { x: scale.left, label: label.clone() })
}

/// Marks the times that `round` rounds up to. One that falls in closed time moves to the next
/// opening, and one that would touch the label before it is left out.
fn round_marks(
    scale: &Scale<'_>,
    round: impl Fn(Time) -> Time,
    mut label: impl FnMut(Time) -> String,
) -> Vec<Mark> {
    let calendar = scale.clock;
    let (mut marks, mut least) = (Vec::new(), scale.from);
    while least < scale.to {
        let reading = calendar.clock(round(calendar.work(0, least))).max(least);
        if reading >= scale.to {
            break;
        }
        let label = label(calendar.moment(reading));
        least = reading.saturating_add(scale.ticks(room_for(&label)));
        marks.push(Mark { x: scale.x_of_reading(reading), label });
    }
    marks
}

/// The first time from `time` on that lies whole steps from `origin`.
fn round_up(time: Time, step: Time, origin: Time) -> Time {
    time.saturating_add(origin.saturating_sub(time).rem_euclid(step))
}

/// Past the year 9999 there is no date, and the time stands as a number.
fn date_text(units: &Units, time: Time, format: &str) -> String {
    units.date(time).map_or_else(|| units.moment_text(time), |it| it.strftime(format).to_string())
}

fn room_for(label: &str) -> f64 {
    label.len() as f64 * CHARACTER_WIDTH + SPACE
}
