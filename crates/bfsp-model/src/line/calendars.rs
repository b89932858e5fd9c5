//! Each machine's calendar, and the line's *working time*, in which at least one machine is open.

use std::collections::HashMap;
use std::ops::Range;

use super::calendar::Calendar;
use super::fault::{LineError, LineFault, LinePart};
use super::parts::{Downtime, Shift};
use super::spans::{merged, outside};
use crate::Time;
use crate::job::Job;
use crate::limits::{MAX_CALENDAR_WINDOWS, MAX_TOTAL};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Calendars {
    /// No two are equal.
    distinct: Vec<Calendar>,
    /// Each machine's index in that list.
    indices: Vec<usize>,
    pub working: Calendar,
}

/// The intervals of every machine, then those of each one.
type ByMachine = Vec<Vec<Range<Time>>>;

impl Calendars {
    pub fn new(
        shifts: &[Shift],
        downtime: &[Downtime],
        machines: &[String],
        jobs: &[Job],
    ) -> Result<Self, LineError> {
        let period = shifts.iter().find(|shift| !shift.is_once).map_or(1, |shift| shift.period);
        let open = by_machine(LinePart::Shifts, machines, shifts, |shift| {
            let is_right = shift.period == period && (1..=MAX_TOTAL).contains(&period);
            let row = (!shift.is_once).then_some((&shift.machine, shift.from..shift.to));
            (is_right || shift.is_once).then_some(row).ok_or(LineFault::WrongPeriod)
        })?;
        let once = by_machine(LinePart::Shifts, machines, shifts, |shift| match shift {
            Shift { is_once: false, .. } => Ok(None),
            _ => bounded(&shift.machine, shift.from..shift.to),
        })?;
        let closed = by_machine(LinePart::Downtime, machines, downtime, |row| {
            bounded(&row.machine, row.from..row.to)
        })?;
        let shifts_of = |scope: usize| &open[if open[scope].is_empty() { 0 } else { scope }];
        // Before the start too, hours that are not listed are no working time for an overdue job.
        let starts = once.iter().flatten().map(|span| span.start);
        let first = jobs.iter().filter_map(|job| job.due).chain(starts).fold(0, Time::min);
        let last = once.iter().flatten().map(|span| span.end).max().unwrap_or(first);
        let listed = first.max(-MAX_TOTAL)..last;
        let (mut distinct, mut indices, mut by_rows) = (Vec::new(), Vec::new(), HashMap::new());
        let mut all_closures = closed.concat();
        for scope in 1..=machines.len() {
            let rows = (&open[scope], &once[scope], &closed[scope]);
            indices.push(*by_rows.entry(rows).or_insert_with(|| {
                let openings = merged([&once[0][..], &once[scope]].concat());
                let is_listed = shifts_of(scope).is_empty() && !openings.is_empty();
                let gaps = if is_listed {
                    outside(std::slice::from_ref(&listed), &openings)
                } else {
                    Vec::new()
                };
                let closures = [&closed[0][..], &closed[scope], &gaps].concat();
                all_closures.extend(gaps);
                let calendar = Calendar::new(period, shifts_of(scope), openings, closures);
                distinct.iter().position(|known| *known == calendar).unwrap_or_else(|| {
                    distinct.push(calendar);
                    distinct.len() - 1
                })
            }));
        }
        let working = match &distinct[..] {
            [shared] => shared.clone(),
            _ => {
                let is_any_always_open = (1..=machines.len()).any(|it| shifts_of(it).is_empty());
                let all_shifts = (1..=machines.len()).flat_map(shifts_of).cloned();
                let all_shifts: Vec<_> = all_shifts.filter(|_| !is_any_always_open).collect();
                let openings = distinct.iter().flat_map(Calendar::openings).collect();
                Calendar::new(period, &all_shifts, openings, standstills(&distinct, all_closures)?)
            }
        };
        Ok(Self { distinct, indices, working })
    }

    pub fn of(&self, machine: usize) -> &Calendar {
        &self.distinct[self.indices[machine]]
    }

    pub fn is_shared(&self) -> bool {
        self.distinct.len() == 1
    }

    pub fn is_always_open(&self) -> bool {
        self.is_shared() && self.working.is_always_open()
    }

    /// The moment from which all calendars repeat, and their period.
    pub fn repetition(&self) -> (Time, Time) {
        let most = |of: fn(&Calendar) -> Time| self.distinct.iter().map(of).max().unwrap_or(1);
        (most(Calendar::repeats_from), most(Calendar::period))
    }

    /// At least the number of all calendars' windows in a span of this length.
    pub fn most_windows(&self, length: Time) -> u128 {
        self.distinct.iter().map(|calendar| calendar.most_windows(length)).sum()
    }

    /// A time by which `work` is done, if it may begin at `earliest` and comes in so many `steps`,
    /// each on any machine. Past the last exception, a step of length `d` takes at most
    /// `d / open time per period + 1` periods, the wait for an opening included.
    pub fn latest_end(&self, earliest: Time, work: i128, steps: usize) -> i128 {
        let (settled, period) = self.repetition();
        let from = settled.max(earliest);
        let open = self
            .distinct
            .iter()
            .map(|it| it.open_per_period() * (period / it.period()))
            .min()
            .unwrap_or(1);
        let steps = if period == 1 { 0 } else { steps as i128 };
        (work / i128::from(open) + steps).saturating_mul(period.into()).saturating_add(from.into())
    }
}

/// A row's machine and interval, unless the row is of another kind.
type Scoped<'a> = Result<Option<(&'a Option<String>, Range<Time>)>, LineFault>;

fn bounded(machine: &Option<String>, span: Range<Time>) -> Scoped<'_> {
    match span {
        _ if span.end > MAX_TOTAL => Err(LineFault::NeverOpens),
        _ if span.start < -MAX_TOTAL => Err(LineFault::TooEarly),
        _ => Ok(Some((machine, span))),
    }
}

fn by_machine<'a, Row>(
    part: LinePart,
    machines: &[String],
    rows: &'a [Row],
    read: impl Fn(&'a Row) -> Scoped<'a>,
) -> Result<ByMachine, LineError> {
    let scopes: HashMap<&String, usize> = machines.iter().zip(1..).collect();
    let mut intervals = vec![Vec::new(); machines.len() + 1];
    for (index, row) in rows.iter().enumerate() {
        let Some(row) = read(row).transpose() else { continue };
        let checked = row.and_then(|(machine, interval)| match machine {
            _ if interval.is_empty() => Err(LineFault::EmptyInterval),
            None => Ok((0, interval)),
            Some(name) => match scopes.get(name) {
                Some(&scope) => Ok((scope, interval)),
                None => Err(LineFault::UnknownMachine(name.clone())),
            },
        });
        let (scope, interval) = checked.map_err(|fault| fault.at(part, index))?;
        intervals[scope].push(interval);
    }
    Ok(intervals)
}

/// The parts of `closures` in which no calendar is open.
fn standstills(
    calendars: &[Calendar],
    closures: Vec<Range<Time>>,
) -> Result<Vec<Range<Time>>, LineError> {
    let closures = merged(closures);
    let first = closures.first().map_or(0, |closure| closure.start.min(0));
    let last = closures.last().map_or(0, |closure| closure.end);
    let length = calendars.iter().map(Calendar::repeats_from).fold(last, Time::max) - first;
    let windows: u128 = calendars.iter().map(|calendar| calendar.most_windows(length)).sum();
    if windows > MAX_CALENDAR_WINDOWS as u128 {
        return Err(LineFault::CalendarTooLong.in_part(LinePart::Downtime));
    }
    let mut standstills = Vec::new();
    for Range { start: mut time, end } in closures {
        while time < end {
            let opens = calendars.iter().map(|it| it.open(time)).min().unwrap_or(end).min(end);
            standstills.push(time..opens);
            let open = calendars.iter().filter(|calendar| calendar.open(opens) == opens);
            time = open.map(|calendar| calendar.closes(opens)).max().unwrap_or(end);
        }
    }
    Ok(standstills)
}
