//! Takes breaks out of a day's hours.

use super::clock::{Span, halves, hours_between, time_of_day};
use super::columns::BreakColumns;
use crate::files::line::role::Column;
use crate::files::line::table::LineTable;
use crate::files::message::{ReadError, ReadResult};
use crate::files::options::TimeUnit;
use crate::files::source::{Cell, GridRow};
use crate::files::values::{DAY, Value};
use crate::line::spans::{merged, outside};

const MINUTE: i64 = 60_000;

pub fn overlaps(hours: &[Span], other: &Span) -> bool {
    hours.iter().any(|span| span.start < other.end && other.start < span.end)
}

pub fn moved(span: &Span, days: i64) -> Span {
    span.start + days * DAY..span.end + days * DAY
}

/// A break belongs to the day on which its shift begins, so it may lie past that day's midnight.
pub fn placed(pause: &Span, hours: &[Span]) -> Span {
    moved(pause, i64::from(!overlaps(hours, pause) && overlaps(hours, &moved(pause, 1))))
}

pub fn without_breaks(hours: &[Span], breaks: &[Span]) -> Vec<Span> {
    outside(hours, &merged(breaks.iter().map(|pause| placed(pause, hours)).collect()))
}

/// A length in milliseconds. `usual` gives the unit of a number that has none.
pub fn length(
    line: &LineTable,
    cell: Cell,
    column: &Column,
    usual: impl Fn(f64) -> TimeUnit,
) -> ReadResult<i64> {
    let milliseconds = match cell.value() {
        Some(Value::Clock(clock)) => clock.milliseconds.to_f64(),
        Some(Value::Number(number, unit)) => {
            let number = line.notation.number(number, cell.text)?.to_f64();
            number * unit.or(column.heading.unit).unwrap_or(usual(number)).milliseconds() as f64
        }
        _ => -1.0,
    };
    let fits = (0.0..=DAY as f64).contains(&milliseconds);
    // A spreadsheet gives 20 minutes as 0.3333 hours.
    let rounded = || (milliseconds / 1000.0).round() as i64 * 1000;
    fits.then(rounded).ok_or_else(|| cell.unexpected("a length of up to a day"))
}

/// What the columns of breaks leave of a row's shift.
pub fn of_row<'a>(
    line: &LineTable<'a>,
    row: GridRow<'a>,
    columns: &[BreakColumns],
    shift: &Span,
) -> ReadResult<Vec<Span>> {
    let filled = |column: &Column| row.get(column.index).filter(|cell| !cell.is_placeholder());
    let empty = || ReadError::new("the break lacks its beginning or its end");
    let time = |it| line.read(row, it, |_| time_of_day(filled(it).ok_or_else(empty)?.text));
    // No break lasts 5 hours, or under 5 minutes.
    let usual = |number| if number < 5.0 { TimeUnit::Hours } else { TimeUnit::Minutes };
    let length =
        |it| line.read(row, it, |_| length(line, filled(it).ok_or_else(empty)?, it, usual));
    let mut breaks = Vec::new();
    for columns in columns {
        match *columns {
            BreakColumns::Between(from, to) if filled(from).or(filled(to)).is_some() => {
                // Exports write no break as one from 00:00 to 00:00.
                let (from, to) = (time(from)?, time(to)?);
                breaks.extend((from != to).then(|| hours_between(from, to)));
            }
            BreakColumns::From(from, lasts) if filled(from).is_some() => {
                breaks.push(time(from)?..time(from)? + length(lasts)?);
            }
            BreakColumns::From(_, column) | BreakColumns::Whole(column) => match filled(column) {
                Some(cell) if cell.is_value() => {
                    let place = |_| in_the_middle(line, column, shift, length(column)?);
                    breaks.push(line.read(row, column, place)?);
                }
                Some(cell) => breaks.extend(line.read(row, column, |_| ranges(cell))?),
                None => {}
            },
            BreakColumns::Between(..) => {}
        }
    }
    let shift = std::slice::from_ref(shift);
    if breaks.iter().any(|it| !it.is_empty() && !overlaps(shift, &placed(it, shift))) {
        line.warn(row, "a break lies outside its shift, and takes no time", "mend its hours");
    }
    Ok(without_breaks(shift, &breaks))
}

/// Those of a cell such as `06:00-12:00, 13:00-17:00`.
pub fn ranges(cell: Cell) -> ReadResult<Vec<Span>> {
    let range = |text| {
        let (from, to) =
            halves(text).ok_or_else(|| cell.unexpected("a range such as 06:00-14:00"))?;
        Ok(hours_between(time_of_day(from)?, time_of_day(to)?))
    };
    cell.text.split([',', ';', '/', '&', '\n']).map(range).collect()
}

/// A break of which only the length is known. It begins on a quarter of the shift's hours.
fn in_the_middle(line: &LineTable, column: &Column, shift: &Span, length: i64) -> ReadResult<Span> {
    let work = shift.end - shift.start - length;
    if work <= 0 {
        return Err(ReadError::new("the break is as long as its shift; give it as in 12:00-12:30"));
    }
    if length > 0 {
        let label = line.table.label(column);
        line.table.report.warn_plainly(
            format!(
                "{label} does not say when a break is, so each is put in the middle of its shift"
            ),
            "give its hours, as in 12:00-12:30",
        );
    }
    let start = shift.start + work / 2 / (15 * MINUTE) * (15 * MINUTE);
    Ok(start..start + length)
}
