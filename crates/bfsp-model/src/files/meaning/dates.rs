//! Turns a column of due or release dates into times since the start.

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::coded_dates::{
    check_period, coded_date, epoch_of_coded_dates, lies_in_first_day, midnight_before_times_of_day,
};
use super::fields::{Field, ShopFields};
use super::notation::Notation;
use crate::files::document::{DateStyle, Draft, any_unit, needs_unit};
use crate::files::layout::Vocabulary;
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{DateOrder, ReadOption, ReadOptions, TimeUnit};
use crate::files::source::Cell;
use crate::files::values::{DAY, Ratio, Value, WrittenDate, Zone, date_text, parse_start};

/// For each job, the time since the start in the unit of the results, if it has one.
type Moments = Vec<Option<Ratio>>;

/// For a date, the days since that of the start, and its time of day if it has one.
pub type Dated = Option<(i64, Option<i64>)>;

pub struct DateReader<'a> {
    report: &'a Report,
    notation: &'a Notation<'a>,
    options: &'a ReadOptions,
    pub start: Option<DateTime>,
    /// What the table's dates as a whole prove.
    pub style: DateStyle,
    /// Set for a table beside the jobs', whose columns may mix dates and times since the start.
    is_beside: bool,
    /// Whether a time such as 14:30 may be one of the first day. The ends of an interval agree on it.
    may_be_first_day: bool,
    /// For moments of the past, the present.
    now: Option<Ratio>,
}

fn dates<R: Vocabulary>(field: &Field<R>) -> impl Iterator<Item = WrittenDate> {
    field.values().filter_map(|value| if let Value::Date(date) = value { Some(date) } else { None })
}

/// The zone of the first date that states one, for a line whose start states none.
fn zone_of_dates<'a, R: Vocabulary + 'a>(
    mut fields: impl Iterator<Item = &'a Field<'a, R>>,
    order: Option<DateOrder>,
    report: &Report,
) -> Option<Zone> {
    let has_offset =
        |cell: &Cell| matches!(cell.value(), Some(Value::Date(it)) if it.offset.is_some());
    let cell =
        fields.find_map(|it| (0..it.rows.len()).filter_map(|row| it.get(row)).find(has_offset));
    let zone = Zone::of(cell?.text, order)?;
    if ["Z", "+00:00"].contains(&&zone.suffix()[..]) {
        let doubt = "the dates are in UTC, and the start and the shifts are taken to be so too";
        let start = ReadOption::Start.with(["2026-03-02 06:00[Europe/Berlin]"]);
        report.warn(doubt, "give the line's zone, as in {}", [start]);
    }
    Some(zone)
}

impl<'a> DateReader<'a> {
    pub fn new(
        shop: &ShopFields<'a>,
        notation: &'a Notation,
        options: &'a ReadOptions,
    ) -> ReadResult<Self> {
        let fields = || shop.attributes.due.iter().chain(&shop.attributes.release);
        let all_dates = || fields().flat_map(dates);
        let order = options.date_order.or_else(|| all_dates().find_map(WrittenDate::only_order));
        fields().try_for_each(|field| check_period(field, notation))?;
        let has_dates = all_dates().next().is_some();
        let above = shop.table.start.as_ref().filter(|_| has_dates || notation.unit.is_some());
        let written = options.start.as_ref().or(above);
        let start = match written.map(|text| parse_start(text, order)) {
            Some(Err(error)) if has_dates || options.start.is_some() => return Err(error),
            Some(Ok(start)) => Some(start),
            _ => fields().find_map(|field| field.column.heading.start),
        };
        if start.is_some() && notation.unit.is_none() {
            let error = needs_unit("calendar dates need the unit of the times");
            return Err(error.at(shop.table.place()));
        }
        let zone = written.and_then(|text| Zone::of(text, order));
        let zone = zone
            .or_else(|| zone_of_dates(fields().filter(|_| has_dates), order, shop.table.report));
        let style = DateStyle { order, zone };
        Ok(Self {
            report: shop.table.report,
            notation,
            options,
            start,
            style,
            is_beside: false,
            may_be_first_day: true,
            now: None,
        })
    }

    /// A reader for these fields of a table beside the jobs'.
    pub fn beside<R: Vocabulary>(
        draft: &Draft,
        fields: &[&Field<R>],
        notation: &'a Notation,
        options: &'a ReadOptions,
    ) -> Self {
        let all_dates = || fields.iter().flat_map(|field| dates(field));
        let (report, start) = (notation.report, draft.units.start);
        let order = all_dates().find_map(WrittenDate::only_order).or(draft.date_style.order);
        let zone = draft.units.zone.clone();
        let zone = zone.or_else(|| zone_of_dates(fields.iter().copied(), order, report));
        let style = DateStyle { order, zone };
        let may_be_first_day = fields.iter().all(|it| lies_in_first_day(it, start) != Some(false));
        Self {
            report,
            notation,
            options,
            start,
            style,
            is_beside: true,
            may_be_first_day,
            now: None,
        }
    }

    /// This reader for moments that cannot be later than `now`.
    pub fn up_to(self, now: Ratio) -> Self {
        Self { now: Some(now), ..self }
    }

    pub fn due_dates(&self, field: &Field, times_of_day: Option<&Field>) -> ReadResult<Moments> {
        let given = self.options.due_time.as_deref();
        let usual = given.and_then(WrittenDate::parse_time);
        if let (Some(text), None) = (given, usual) {
            let error = ReadError::new(format!("{} is no time of day", quoted(text)));
            return Err(error.advise("write one as in {}", [ReadOption::DueTime.with(["17:00"])]));
        }
        // Programs write a plain date as its midnight.
        let is_all_midnight =
            dates(field).next().is_some() && dates(field).all(|date| date.time == Some(0));
        if is_all_midnight && usual.is_none() && times_of_day.is_none() {
            let note = "every due date is at 00:00, as its day begins";
            let end = ReadOption::DueTime.with(["24:00"]);
            self.report.advise(note, "{} moves them to its end", [end]);
        }
        self.moments(field, |job, date| {
            if date.time.is_some() && !is_all_midnight {
                return Ok(date.time);
            }
            if let Some(cell) = times_of_day.and_then(|field| field.get(job)) {
                let error =
                    || ReadError::new(format!("its time of day {} is none", quoted(cell.text)));
                return WrittenDate::parse_time(cell.text).map(Some).ok_or_else(error);
            }
            if usual.or(date.time).is_none() {
                let note = "a due date without a time of day means the end of that day";
                self.report.advise(note, "{} sets another", [ReadOption::DueTime]);
            }
            Ok(usual.or(date.time).or(Some(DAY)))
        })
    }

    pub fn release_dates(&self, field: &Field) -> ReadResult<Moments> {
        let releases = self.moments(field, |_, date| Ok(date.time))?;
        field.read(|job| {
            if !releases[job].is_some_and(Ratio::is_negative) {
                return Ok(releases[job]);
            }
            if field.get(job).and_then(|cell| cell.magnitude()).is_some_and(|size| size < 0.0) {
                return Err(ReadError::new("the release date is negative"));
            }
            self.report.note("a job that is released before the start is ready at the start");
            Ok(None)
        })
    }

    /// `time_of_day` gives the milliseconds since midnight that go with a job's date.
    pub fn moments<R: Vocabulary>(
        &self,
        field: &Field<R>,
        time_of_day: impl Fn(usize, WrittenDate) -> ReadResult<Option<i64>>,
    ) -> ReadResult<Moments> {
        let (heading, label) = (&field.column.heading, field.label());
        let order = self.order_in(field);
        let needs_dates =
            !self.is_beside && dates(field).next().is_some() && heading.unit.is_none();
        // 46083 minutes are a month, which is as likely a time for a closure as that serial date.
        let is_fine = |unit: TimeUnit| unit.milliseconds() < TimeUnit::Hours.milliseconds();
        // As a time it may not have come yet, though.
        let is_past = |now: Ratio| {
            field.values().any(|it| it.magnitude().is_some_and(|it| it <= now.to_f64()))
        };
        let must_count = self.is_beside
            && self.notation.unit.is_none_or(is_fine)
            && self.now.is_none_or(is_past);
        let epoch = if must_count || heading.unit.is_some() {
            None
        } else {
            epoch_of_coded_dates(field, self.start)
        };
        let midnight = midnight_before_times_of_day(field, self.start, self.may_be_first_day);
        field.read(|job| {
            let Some(cell) = field.get(job) else { return Ok(None) };
            let text = quoted(cell.text);
            if cell.is_placeholder() {
                self.report.note(format!("{text} in {label} is taken as no date"));
                return Ok(None);
            }
            let value = cell.value().ok_or_else(|| cell.unexpected("a number or a date"))?;
            let value = epoch.and_then(|epoch| coded_date(value, epoch)).map_or(value, Value::Date);
            let moment = match (value, midnight) {
                (Value::Date(mut date), _) => {
                    date.time = time_of_day(job, date)?;
                    self.resolve(date, cell.text, order)?
                }
                (Value::Clock(clock), Some(midnight)) => {
                    let time = SignedDuration::from_millis(clock.milliseconds.to_f64() as i64);
                    midnight.saturating_add(time)
                }
                (Value::Number(number, None), _) if needs_dates && !number.value.is_zero() => {
                    let cause = format!("{text} is a bare number among dates; write it as a date");
                    return Err(ReadError::new(cause));
                }
                _ => {
                    self.notation.check_label(cell, heading)?;
                    return self.notation.duration(value, cell.text, heading).map(Some);
                }
            };
            self.since_start(moment, cell.text).map(Some)
        })
    }

    /// The dates among the cells. The line must have a start.
    pub fn days<R: Vocabulary>(&self, field: &Field<R>) -> ReadResult<Vec<Dated>> {
        let (order, midnight) =
            (self.order_in(field), self.start.unwrap_or_default().start_of_day());
        let epoch = epoch_of_coded_dates(field, self.start);
        field.read(|row| {
            let Some(cell) = field.get(row) else { return Ok(None) };
            let coded = cell.value().zip(epoch).and_then(|(value, epoch)| coded_date(value, epoch));
            // Exports write a spreadsheet's time of day on its day 0.
            let value =
                coded.map(Value::Date).or(cell.value().filter(|_| !cell.text.starts_with("1899-")));
            let Some(Value::Date(date)) = value else { return Ok(None) };
            let time =
                self.resolve(date, cell.text, order)?.duration_since(midnight).as_millis() as i64;
            Ok(Some((time.div_euclid(DAY), date.time.map(|_| time.rem_euclid(DAY)))))
        })
    }

    fn order_in<R: Vocabulary>(&self, field: &Field<R>) -> Option<DateOrder> {
        let proven = || dates(field).find_map(WrittenDate::only_order);
        let stated = field.column.heading.date_order();
        self.options.date_order.or_else(proven).or(stated).or(self.style.order)
    }

    /// Settles the order of day and month, and the offset from UTC.
    fn resolve(
        &self,
        date: WrittenDate,
        text: &str,
        order: Option<DateOrder>,
    ) -> ReadResult<DateTime> {
        let text = quoted(text);
        let ambiguity = |problem: &str, orders: [DateOrder; 2]| {
            let error = ReadError::new(format!("the date {text} {problem}"));
            Err(error.advise("pass {}", [ReadOption::DateOrder.with(orders)]))
        };
        if order.is_none() && date.is_ambiguous() {
            if !date.has_dots {
                let problem = "is ambiguous, as it reads both day-first and month-first";
                return ambiguity(problem, [DateOrder::DayFirst, DateOrder::MonthFirst]);
            }
            let note = "dates with dots are read day-first";
            self.report.advise(note, "{} sets another order", [ReadOption::DateOrder]);
        }
        let order = order.unwrap_or(DateOrder::DayFirst);
        let Some(moment) = date.moment(order) else {
            return Err(ReadError::new(match date.only_order() {
                Some(_) => format!("{text} is no date when read {order}, as the others are"),
                None => format!("{text} is no date of the calendar"),
            }));
        };
        // 26-03-02 is a date day-first, but one of 2002.
        let is_near = |year: i16| self.start.is_some_and(|start| (year - start.year()).abs() <= 1);
        let is_near_otherwise = date.day(DateOrder::YearFirst).is_some_and(|it| is_near(it.year()));
        if self.options.date_order.is_none() && !is_near(moment.year()) && is_near_otherwise {
            return ambiguity("may begin with its year", [DateOrder::YearFirst, order]);
        }
        let Some(zone) = date.offset.and(self.style.zone.as_ref()) else { return Ok(moment) };
        self.report.note(format!("all dates, and the start, are taken in {zone}"));
        Ok(zone.clock(date, moment, self.report))
    }

    fn since_start(&self, moment: DateTime, text: &str) -> ReadResult<Ratio> {
        if let Some((start, unit)) = self.start.zip(self.notation.unit) {
            let elapsed = moment.duration_since(start).as_millis();
            return Ok(Ratio::new(elapsed, unit.milliseconds().into()));
        }
        let example = date_text(moment.date().first_of_month().at(6, 0, 0, 0));
        let start = ReadOption::Start.with([example]);
        let error = ReadError::new(format!("{} is a calendar date", quoted(text)));
        Err(match self.notation.unit {
            Some(_) => error.advise("say when the line starts, as in {}", [start]),
            _ => {
                error.advise("say when the line starts, as in {}, and pass {}", [start, any_unit()])
            }
        })
    }
}
