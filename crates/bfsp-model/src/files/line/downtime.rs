//! Closures: `machine,from,to`, as dates or as times since the start.
//!
//! The date and the time of day may have a column each, and a duration may stand for the end.

use jiff::civil::Date;

use super::moments::Moments;
use super::role::Role;
use super::table::{LineTable, has_role};
use crate::files::document::{Entries, PartDraft};
use crate::files::layout::Header;
use crate::files::meaning::DateReader;
use crate::files::message::{ReadError, ReadResult};
use crate::files::options::DateOrder;
use crate::files::values::{DAY, Ratio, Ticks};

/// Business software writes "for ever" as a date in the last year of the calendar.
const FOR_EVER: Date = jiff::civil::date(9999, 1, 1);
const NEVER_OPENS: &str =
    "the closure lasts to the end of the calendar, so the line never opens again";

pub fn is_header(header: &Header<Role>) -> bool {
    has_role(header, Role::From) || has_role(header, Role::Date)
}

/// The ends of the closures that begin at `from`. A date alone ends with its day.
fn ends(to: &Moments, from: &Moments, dates: &DateReader) -> ReadResult<Vec<Option<Ratio>>> {
    dates.moments(&to.field, |row, date| {
        let (time, begins) = (to.time(row, date)?, from.time(row, date)?);
        if date.day(DateOrder::DayFirst).is_some_and(|day| day >= FOR_EVER) {
            return Err(ReadError::new(NEVER_OPENS));
        }
        // With one date for both, a closure runs overnight as a shift does.
        let shares_date = to.field.column.index == from.field.column.index;
        Ok(match time {
            Some(time) if shares_date && Some(time) < begins => Some(time + DAY),
            None if shares_date => begins,
            time => time.or(Some(DAY)),
        })
    })
}

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let (table, draft) = (&line.table, line.context.draft);
    // Beside "Date", a column "Holiday" holds names.
    let (machine, day) =
        (line.machine_column()?, line.columns(Role::Date).min_by_key(|it| table.is_text(it)));
    let [starts, stops] = [Role::From, Role::To].map(|role| Vec::from_iter(line.columns(role)));
    let starts = if starts.is_empty() { Vec::from_iter(day) } else { starts };
    let Some(from) = Moments::find(line, &starts, day)? else { unreachable!("it has a header") };
    let to = Moments::find(line, &stops, Some(from.field.column))?;
    let in_days =
        line.columns(Role::Days).find(|it| it.heading.unit.is_some() && table.is_numeric(it));
    let duration = line.column(Role::Time)?.or(in_days);
    let units = duration.and(line.unit_column());
    let both = || [Some(&from), to.as_ref()].into_iter().flatten();
    let used = both()
        .zip(["beginnings", "ends"])
        .flat_map(|(end, what)| [(what, Some(end.field.column)), (what, end.times_of_day)]);
    line.account_for(used.chain([
        ("machines", machine),
        ("lengths", duration),
        ("their units", units),
    ]))?;

    let fields: Vec<_> = both().map(|end| &end.field).collect();
    let dates = DateReader::beside(draft, &fields, &line.notation, line.context.options);
    let begins = dates.moments(&from.field, |row, date| from.time(row, date))?;
    // Programs write a plain date as its midnight.
    let day_ends = dates.moments(&from.field, |row, date| {
        Ok(from.time(row, date)?.filter(|&time| time != 0).or(Some(DAY)))
    })?;
    let given_ends = to.as_ref().map(|to| ends(to, &from, &dates)).transpose()?;

    let (mut part, mut entries) = (PartDraft::new(Entries::Downtime(Vec::new())), Vec::new());
    for (index, &row) in table.rows.iter().enumerate() {
        let machines = line.machines(row, machine)?;
        let no_beginning =
            || table.cell_error(row, from.field.column, "the closure has no beginning");
        let begins = begins[index].ok_or_else(no_beginning)?;
        let to = to.as_ref().map(Moments::column).filter(|it| row.get(it.index).is_some());
        let given = given_ends.as_ref().and_then(|ends| ends[index]).filter(|_| to.is_some());
        let whole_day = day_ends[index].filter(|&end| end != begins);
        let duration = duration.filter(|it| given.is_none() && row.get(it.index).is_some());
        let column = duration.or(to).unwrap_or(from.column());
        let end = line.read(row, column, |cell| match (given, duration) {
            (Some(end), _) if end == begins => Ok(whole_day.unwrap_or(end)),
            (Some(end), _) => Ok(end),
            (None, Some(_)) => begins
                .plus(line.time(cell, &*line.heading_in(row, column, units)?)?)
                .ok_or_else(|| ReadError::new(format!("the time {}", Ticks::OVERFLOW))),
            (None, None) => whole_day.ok_or_else(|| {
                ReadError::new("the closure has no end, so the line would never open again")
            }),
        })?;
        if passes_calendar(line, end) {
            return Err(table.cell_error(row, column, NEVER_OPENS));
        }
        entries.extend(&machines);
        machines.iter().try_for_each(|_| line.record(&mut part, &[begins, end], row, column))?;
    }
    Ok(PartDraft { entries: Entries::Downtime(entries), ..part })
}

fn passes_calendar(line: &LineTable, end: Ratio) -> bool {
    let units = &line.context.draft.units;
    units.start.zip(units.unit).is_some_and(|(start, unit)| {
        let left = FOR_EVER.duration_since(start.date()).as_millis() as f64;
        end.to_f64() * unit.milliseconds() as f64 >= left
    })
}
