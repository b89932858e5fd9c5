//! Converts an instance's whole numbers to the terms of its file.

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::files::message::{ReadError, ReadResult, Suggestion};
use crate::files::options::{ReadOption, ReadOptions, TimeUnit};
use crate::files::values::{
    DAY, Decimal, Ratio, Zone, date_text, folded, parse_start, seconds_text,
};
use crate::{Cost, Objective, Time};

/// An error that the option `unit` settles.
pub fn needs_unit(cause: impl ToString) -> ReadError {
    ReadError::new(cause).advise("pass {}", [any_unit()])
}

/// The advice where the unit of the times is missing.
pub fn any_unit() -> Suggestion {
    let units = [TimeUnit::Seconds, TimeUnit::Minutes, TimeUnit::Hours, TimeUnit::Days];
    ReadOption::Unit.with(units).listed_as(" seconds, minutes, hours or days")
}

/// Turns an instance's whole numbers back into the user's decimals, clock times and dates.
///
/// A file with 1.5 and 0.25 hours is solved in ticks of a quarter of an hour. The default is for
/// whole numbers without a unit, and changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Units {
    pub(crate) ticks_per_unit: i64,
    pub(crate) ticks_per_weight: i64,
    pub(crate) unit: Option<TimeUnit>,
    /// Needs `unit`, as does `start`.
    pub(crate) clock: bool,
    pub(crate) start: Option<DateTime>,
    /// That of the clock which all dates are readings of, if it is known.
    pub(crate) zone: Option<Zone>,
}

impl Default for Units {
    fn default() -> Self {
        Self {
            ticks_per_unit: 1,
            ticks_per_weight: 1,
            unit: None,
            clock: false,
            start: None,
            zone: None,
        }
    }
}

impl Units {
    /// Whole numbers in the unit and from the start that a file states.
    pub(crate) fn stored(unit: Option<&str>, clock: bool, start: Option<&str>) -> ReadResult<Self> {
        let unit = unit.map(|unit| folded(unit).parse()).transpose();
        let unit = unit.map_err(|error| ReadError::new(format!("unit: {error}")))?;
        let zone = start.and_then(|text| Zone::of(text, None));
        // No option overrides a stored start that is unclear, so none is suggested.
        let start = start.map(|text| parse_start(text, None)).transpose().map_err(|error| {
            ReadError::new(format!("{}; write it as \"2026-03-02 06:00\"", error.cause()))
        })?;
        if unit.is_none() && (clock || start.is_some()) {
            return Err(ReadError::new("a start or clock times need a unit"));
        }
        Ok(Self { unit, clock, start, zone, ..Self::default() })
    }

    /// Adds the unit and the start of the options to a file that is not a table.
    pub(crate) fn complete(&mut self, options: &ReadOptions) -> ReadResult<()> {
        self.unit = self.unit.or(options.unit);
        if let Some(start) = &options.start {
            self.unit.ok_or_else(|| needs_unit("a start needs the unit of the times"))?;
            self.start = Some(parse_start(start, options.date_order)?);
            self.zone = Zone::of(start, options.date_order).or(self.zone.take());
        }
        Ok(())
    }

    /// The start with its zone, as [`Units::stored`] takes it.
    pub(crate) fn start_text(&self) -> Option<String> {
        Some(date_text(self.start?) + &self.zone.as_ref().map(Zone::suffix).unwrap_or_default())
    }

    /// The milliseconds from the Monday midnight before the start to the start.
    pub(crate) fn start_in_week(&self) -> Option<i64> {
        let start = self.start?;
        let time = start.duration_since(start.start_of_day()).as_millis() as i64;
        Some(i64::from(start.weekday().to_monday_zero_offset()) * DAY + time)
    }

    /// The unit of the numbers that [`Units::time`] and [`Units::value`] give, if it is known.
    pub fn unit(&self) -> Option<TimeUnit> {
        self.unit
    }

    /// The date of time 0, if there is one.
    pub fn start(&self) -> Option<DateTime> {
        self.start
    }

    /// Whether the file gave its durations as h:mm.
    pub fn is_clock(&self) -> bool {
        self.clock
    }

    /// How many of the instance's ticks make one of the user's units.
    pub fn ticks_per_unit(&self) -> Time {
        self.ticks_per_unit
    }

    /// A duration, or a time since the start, as a number.
    pub fn time(&self, ticks: Time) -> Decimal {
        Decimal::new(ticks, self.ticks_per_unit as u128)
    }

    /// A job's weight.
    pub fn weight(&self, weight: Cost) -> Decimal {
        Decimal::new(weight, self.ticks_per_weight as u128)
    }

    /// A value of an objective, or a bound on it, as a number.
    pub fn value(&self, objective: Objective, value: Cost) -> Decimal {
        let weight = if objective.uses_weights() { self.ticks_per_weight } else { 1 };
        let time = if objective.counts_jobs() { 1 } else { self.ticks_per_unit };
        Decimal::new(value, time as u128 * weight as u128)
    }

    /// The calendar date of a time, if there is a start and the year is within 1 to 9999.
    pub fn date(&self, ticks: Time) -> Option<DateTime> {
        let elapsed = SignedDuration::from_millis(self.milliseconds(ticks)?.try_into().ok()?);
        self.start?.checked_add(elapsed).ok().filter(|date| date.year() > 0)
    }

    /// A duration as the file would give it: `1.5`, or `1:30`.
    pub fn duration_text(&self, ticks: Time) -> String {
        let clock = self.clock.then(|| self.clock_text(ticks)).flatten();
        clock.unwrap_or_else(|| self.time(ticks).to_string())
    }

    /// A point in time: `2026-03-02 08:30` if there is a start, and otherwise as a duration.
    pub fn moment_text(&self, ticks: Time) -> String {
        self.date(ticks).map_or_else(|| self.duration_text(ticks), date_text)
    }

    /// A value of an objective, or a bound on it, written as a duration.
    pub fn value_text(&self, objective: Objective, value: Cost) -> String {
        if objective.counts_jobs() {
            return self.value(objective, value).to_string();
        }
        if !objective.uses_weights() || self.ticks_per_weight == 1 {
            return self.duration_text(value);
        }
        match self.ticks_per_unit.checked_mul(self.ticks_per_weight) {
            Some(ticks_per_unit) => Self { ticks_per_unit, ..self.clone() }.duration_text(value),
            None => self.value(objective, value).to_string(),
        }
    }

    /// `h:mm`, with seconds and their decimals where there are any.
    fn clock_text(&self, ticks: Time) -> Option<String> {
        let total = self.milliseconds(ticks)?.abs();
        let sign = if ticks < 0 { "-" } else { "" };
        let (hours, minutes) = (total / 3_600_000, total / 60_000 % 60);
        Some(format!("{sign}{hours}:{minutes:02}{}", seconds_text((total % 60_000) as i64)))
    }

    pub(crate) fn whole_milliseconds(&self, ticks: Time) -> Option<i64> {
        let milliseconds = Ratio::new(ticks.into(), self.ticks_per_unit.into());
        milliseconds.scaled(self.unit?.milliseconds(), 1)?.to_whole()
    }

    /// Rounded to the nearest.
    fn milliseconds(&self, ticks: Time) -> Option<i128> {
        let scaled = i128::from(ticks) * i128::from(self.unit?.milliseconds());
        let ticks_per_unit = i128::from(self.ticks_per_unit);
        Some((scaled + ticks_per_unit / 2).div_euclid(ticks_per_unit))
    }
}
