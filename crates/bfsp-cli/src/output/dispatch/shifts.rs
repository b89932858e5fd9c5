//! The stretches of time by which a machine's dispatch list is divided: its shifts, or else the days.

use std::ops::Range;

use bfsp_model::files::Units;
use bfsp_model::{Instance, Time};

use crate::output::cell::day_that_ends;
use crate::output::chart::Days;

/// Opening hours that are at most so many hours apart are one shift with a break.
const LONGEST_BREAK: Time = 1;

/// The hours that a shift with breaks may last. Two shifts with a gap between them take longer.
const LONGEST_SHIFT: Time = 12;

pub enum Shifts {
    None,
    Days(Days),
    /// Each list is in the order of the starts.
    Listed {
        period: Time,
        /// Those of three periods from `-period` on.
        repeating: Vec<Range<Time>>,
        once: Vec<Range<Time>>,
    },
}

impl Shifts {
    pub fn new(shop: &Instance, units: &Units, machine: usize) -> Self {
        let of = |name: Option<&String>, is_once| {
            let shifts = shop.shifts().iter().filter(|shift| shift.is_once == is_once);
            Vec::from_iter(shifts.filter(|shift| shift.machine.as_ref() == name))
        };
        let (name, days) = (Some(&shop.machine_names()[machine]), Days::new(units));
        let shifts = Some(of(name, false)).filter(|own| !own.is_empty());
        let shifts = shifts.unwrap_or_else(|| of(None, false));
        let once = [of(name, true), of(None, true)].concat();
        if shifts.is_empty() && once.is_empty() {
            return days.map_or(Self::None, Self::Days);
        }
        let (period, mut spans) = (shifts.first().map_or(1, |shift| shift.period), Vec::new());
        for shift in shifts {
            let (from, length) =
                (shift.from.rem_euclid(period), shift.to.saturating_sub(shift.from));
            let starts = [-period, 0, period].map(|offset| from.saturating_add(offset));
            spans.extend(starts.map(|start| start..start.saturating_add(length)));
        }
        let once = once.iter().map(|shift| shift.from..shift.to).collect();
        let hour = days.map_or(0, |days| days.length / 24);
        let [repeating, once] = [spans, once].map(|spans| across_breaks(spans, hour));
        Self::Listed { period, repeating, once }
    }

    /// The one that holds a moment. Of two that overlap, it is the one of that date, or the later.
    pub fn at(&self, time: Time) -> Option<Range<Time>> {
        match self {
            Self::None => None,
            Self::Days(days) => Some(days.day_of(time)),
            Self::Listed { period, repeating, once } => {
                holding(once, time).cloned().or_else(|| {
                    let within = time.rem_euclid(*period);
                    let span = holding(repeating, within)?;
                    let [start, end] =
                        [span.start, span.end].map(|it| it.saturating_add(time - within));
                    Some(start..end)
                })
            }
        }
    }

    /// As in "Mon 4 Jan 2027, 06:00–14:00".
    pub fn heading(&self, units: &Units, shift: &Range<Time>) -> String {
        let Some((from, to)) = units.date(shift.start).zip(units.date(shift.end)) else {
            let [from, to] = [shift.start, shift.end].map(|time| units.moment_text(time));
            return format!("Shift from {from} to {to}");
        };
        let day = from.strftime("%a %-d %b %Y");
        let ends_the_day = day_that_ends(units, shift.end) == Some(from.start_of_day());
        let to = match (ends_the_day, from.date() == to.date()) {
            (true, _) => "24:00".to_owned(),
            (_, true) => to.strftime("%H:%M").to_string(),
            _ => to.strftime("%a %H:%M").to_string(),
        };
        match self {
            Self::Listed { .. } => format!("{day}, {}–{to}", from.strftime("%H:%M")),
            _ => day.to_string(),
        }
    }
}

/// The spans in order, with those as one that only a break parts.
fn across_breaks(mut spans: Vec<Range<Time>>, hour: Time) -> Vec<Range<Time>> {
    spans.sort_by_key(|span| (span.start, span.end));
    spans.dedup_by(|next, shift| {
        let is_break = (1..=hour * LONGEST_BREAK).contains(&next.start.saturating_sub(shift.end))
            && next.end - shift.start <= hour * LONGEST_SHIFT;
        if is_break {
            shift.end = next.end;
        }
        is_break
    });
    spans
}

fn holding(spans: &[Range<Time>], time: Time) -> Option<&Range<Time>> {
    let begun = &spans[..spans.partition_point(|span| span.start <= time)];
    begun.iter().rev().find(|span| time < span.end)
}
