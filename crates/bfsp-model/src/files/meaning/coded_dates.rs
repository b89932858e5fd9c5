//! Dates that are written as numbers: a spreadsheet's serial number, `20260302`, a week of the
//! calendar, or a time of day.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

use super::fields::Field;
use super::notation::Notation;
use crate::files::layout::Vocabulary;
use crate::files::layout::words::{PERIOD, has_any, without};
use crate::files::message::ReadResult;
use crate::files::options::{DateOrder, ReadOption, TimeUnit};
use crate::files::values::{DAY, Value, WrittenDate, date_text, folded};

/// Day 0 of most spreadsheets.
const SERIAL_EPOCH: Date = date(1899, 12, 30);

/// If the column's numbers are dates that have lost their format, as 46083 or 20260302, the day from
/// which those like the first count.
pub fn epoch_of_coded_dates<R: Vocabulary>(
    field: &Field<R>,
    start: Option<DateTime>,
) -> Option<Date> {
    let numbers = || field.values().filter(|value| !matches!(value, Value::Date(_)));
    numbers().next()?;
    let (report, label) = (field.table.report, field.label());
    // Without a start, any year in which a plan is likely to lie.
    let years = start.map_or(2015..=2044, |start| start.year() - 2..=start.year() + 2);
    let fits = |&epoch: &Date| {
        let day = |value| coded_date(value, epoch)?.day(DateOrder::YearFirst);
        numbers().all(|value| day(value).is_some_and(|day| years.contains(&day.year())))
    };
    // Numbers that were pasted from another workbook keep that one's epoch.
    let own = field.table.grid.epoch.unwrap_or(SERIAL_EPOCH);
    let epoch = [own, SERIAL_EPOCH].into_iter().find(fits)?;
    if start.is_some() && epoch != own {
        let doubt = format!(
            "the numbers in {label} are taken as calendar dates that count from 1900, though the \
             workbook's count from {own}"
        );
        report.warn_plainly(doubt, "write them as dates, or put a unit in the header");
    } else if start.is_some() {
        let remedy = "a unit in its header would keep them numbers";
        report.note(format!("the numbers in {label} are taken as calendar dates; {remedy}"));
    } else {
        let note = format!("{label} is read as numbers");
        let advice = "if they stand for calendar dates, pass {} and {}";
        report.advise(note, advice, [ReadOption::Start, ReadOption::Unit]);
    }
    start.map(|_| epoch)
}

/// Whether the column's times such as 14:30 all lie between the start and midnight, if it has any.
pub fn lies_in_first_day<R: Vocabulary>(field: &Field<R>, start: Option<DateTime>) -> Option<bool> {
    let start = start.filter(|_| field.column.heading.unit.is_none())?;
    let rest_of_day = start.duration_since(start.start_of_day()).as_millis() as f64..=DAY as f64;
    let are_within = field.values().filter_map(|value| match value {
        Value::Clock(clock) => {
            Some(clock.may_be_time_of_day && rest_of_day.contains(&clock.milliseconds.to_f64()))
        }
        _ => None,
    });
    are_within.reduce(|all, one| all && one)
}

/// The midnight from which the field counts, if it holds times of day. With a start at 06:00, a
/// column of times such as 14:30 names times of the start's day.
pub fn midnight_before_times_of_day<R: Vocabulary>(
    field: &Field<R>,
    start: Option<DateTime>,
    is_allowed: bool,
) -> Option<DateTime> {
    let is_of_day = lies_in_first_day(field, start)? && is_allowed;
    let meaning = match is_of_day {
        true => "times of the first day; [h] in its header would count them from the start",
        false => "hours and minutes since the start",
    };
    field.table.report.note(format!("{} is taken as {meaning}", field.label()));
    start.filter(|_| is_of_day).map(|start| start.start_of_day())
}

pub fn coded_date(value: Value, epoch: Date) -> Option<WrittenDate> {
    let Value::Number(number, None) = value else { return None };
    let size = number.value.to_f64();
    let text = match size as i64 {
        30_000..80_000 => {
            let elapsed = SignedDuration::from_secs((size * 86_400.0).round() as i64);
            let moment = DateTime::from(epoch).checked_add(elapsed).ok()?;
            if size.fract() == 0.0 { moment.date().to_string() } else { date_text(moment) }
        }
        digits @ 19_000_000..21_000_000 => {
            format!("{}-{}-{}", digits / 10_000, digits / 100 % 100, digits % 100)
        }
        _ => return None,
    };
    WrittenDate::parse(&text)
}

/// The 12 under "Due week" is a week of the calendar or a count of weeks, but never 12 minutes.
pub fn check_period(field: &Field, notation: &Notation) -> ReadResult<()> {
    let heading = &field.column.heading;
    let names_period = has_any(PERIOD, &without("day", &folded(&heading.name)));
    let is_settled = heading.unit.is_some() || notation.unit == Some(TimeUnit::Weeks);
    let is_bare = |value| matches!(value, Value::Number(_, None));
    if !names_period || is_settled || !field.values().any(is_bare) {
        return Ok(());
    }
    let cause = "these numbers are ambiguous, as they may name periods of the calendar or count \
                 from the start";
    Err(field.table.column_error(field.column, cause).advise(
        "write dates, put a unit such as [weeks] in the header, or leave the column out with {}",
        [ReadOption::IgnoreColumns],
    ))
}
