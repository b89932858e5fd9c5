//! Finer ticks for a shop that has been read, and moments that may need them.

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::Document;
use super::units::Units;
use crate::files::message::{Report, printable, quoted};
use crate::files::options::{DateOrder, TimeUnit};
use crate::files::values::{DAY, Ratio, Ticks, Value, parse_start, trim};
use crate::{InstanceError, Time};

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Document {
    /// How many ticks make one of those that the jobs' own numbers need.
    pub fn refinement(&self) -> Time {
        self.refinement
    }

    /// This document with `factor` ticks, which is at least 1, for each of the present ones.
    pub fn in_finer_ticks(mut self, factor: Time) -> Result<Self, InstanceError> {
        assert!(factor >= 1, "a tick cannot be divided by {factor}");
        if factor > 1 {
            let ticks_per_unit = self.units.ticks_per_unit.checked_mul(factor);
            self.units.ticks_per_unit = ticks_per_unit.ok_or(InstanceError::TotalTooLarge)?;
            self.refinement *= factor;
            self.instance = self.instance.to_builder().multiply_times(factor).build()?;
        }
        Ok(self)
    }

    /// Reads a moment, and gives it with the shop in ticks that hold it, or else gives the cause.
    /// They also hold the changeovers that a state at that moment may bring into play.
    pub fn with_moment(self, text: &str, order: Option<DateOrder>) -> Result<(Self, Time), String> {
        let moment = self.units.moment(text, order, &Report::default());
        self.holding(text, moment)
    }

    /// The same for a duration, in which `1:30` is never a time of day.
    pub fn with_duration(self, text: &str) -> Result<(Self, Time), String> {
        let time =
            Units { start: None, ..self.units.clone() }.moment(text, None, &Report::default());
        self.holding(text, time.map_err(|_| "is no duration of this line, such as 90 or 1.5"))
    }

    fn holding(self, text: &str, moment: Result<Ratio, &str>) -> Result<(Self, Time), String> {
        let fault = |problem: &str| printable(&format!("{} {problem}", quoted(text))).into_owned();
        let moment = moment.map_err(fault)?;
        let mut ticks = Ticks::with_tick(self.unused.ticks_per_unit(self.units.ticks_per_unit));
        ticks.push(moment).ok_or_else(|| fault(Ticks::OVERFLOW))?;
        let factor = ticks.per_unit / self.units.ticks_per_unit;
        let document = self.in_finer_ticks(factor).map_err(|_| fault(Ticks::OVERFLOW))?;
        Ok((document, ticks.values[0]))
    }
}

impl Units {
    /// The time since the start that a text stands for, or else what is wrong with it.
    ///
    /// It is a date, or a time since the start. As in a table, `14:30` is a time of the first day
    /// if it lies between the start and midnight. `order` settles a date such as 01/02/2026.
    pub(crate) fn moment(
        &self,
        text: &str,
        order: Option<DateOrder>,
        report: &Report,
    ) -> Result<Ratio, &'static str> {
        let (text, start) = (trim(text), self.start);
        let elapsed = |moment: DateTime| {
            let start = start.ok_or("is a date, but the line has no start")?;
            Ok::<_, &str>(Ratio::new(moment.duration_since(start).as_millis(), 1))
        };
        let (amount, from) = match Value::parse(text) {
            None => return Err("is neither a date such as 2026-03-02 14:30 nor a time"),
            Some(Value::Number(number, _)) if number.otherwise.is_some() && text.contains(',') => {
                return Err("is ambiguous, as its comma may mark decimals or thousands");
            }
            Some(Value::Number(number, None)) => return Ok(number.value),
            Some(Value::Number(number, Some(unit))) => (number.value, unit),
            Some(Value::Date(date)) => {
                let unclear = "is no clear date; write it as 2026-03-02 14:30";
                let moment = parse_start(text, order).map_err(|_| unclear)?;
                // An offset is taken for the line's own, but few lines stand where the clocks show UTC.
                let moment = match &self.zone {
                    Some(zone) => zone.clock(date, moment, report),
                    None if date.is_utc && start.is_some() => {
                        return Err(
                            "is in UTC, but the line's zone is unknown; write the local time, or a start such as 2026-03-02 06:00[Europe/Berlin]",
                        );
                    }
                    None => moment,
                };
                (elapsed(moment)?, TimeUnit::Milliseconds)
            }
            Some(Value::Clock(clock)) => {
                let time = clock.milliseconds.to_whole().filter(|&it| it <= DAY);
                let today = start
                    .zip(time)
                    .filter(|_| clock.may_be_time_of_day && text.contains(':'))
                    .map(|(start, time)| {
                        start.start_of_day().saturating_add(SignedDuration::from_millis(time))
                    });
                let today = today.filter(|&moment| Some(moment) >= start);
                (today.map_or(Ok(clock.milliseconds), elapsed)?, TimeUnit::Milliseconds)
            }
        };
        let unit = self.unit.ok_or("has a unit, but the processing times have none")?;
        amount.scaled(from.milliseconds(), unit.milliseconds()).ok_or(Ticks::OVERFLOW)
    }
}
