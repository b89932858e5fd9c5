//! Weekly opening hours: `machine,days,from,to`.

use std::collections::HashSet;

use super::role::{Column, Role};
use super::table::{LineTable, has_role};
use crate::files::document::{Entries, PartDraft, Units, any_unit};
use crate::files::layout::Header;
use crate::files::layout::words::{has, has_any};
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::ReadOption;
use crate::files::source::{Cell, GridRow};
use crate::files::values::{DAY, Language, Ratio, WEEK, Weekdays, WrittenDate, folded, plain};

const CLOSED: &str = "closed|off|geschlossen|frei|ferme|cerrado|chiuso|fechado|gesloten";

pub fn is_header(header: &Header<Role>) -> bool {
    let has = |role| has_role(header, role);
    has(Role::Days) && ((has(Role::From) && has(Role::To)) || has(Role::Time) || has(Role::FromTo))
}

/// Turns days and times of day into times since the start.
pub struct WeeklyClock {
    /// How far into its week the plan starts, in milliseconds.
    start_in_week: i64,
    /// The shop's unit of time, in milliseconds.
    unit: i64,
}

impl WeeklyClock {
    pub fn new(units: &Units) -> ReadResult<Self> {
        if let Some((start_in_week, unit)) = units.start_in_week().zip(units.unit) {
            return Ok(Self { start_in_week, unit: unit.milliseconds() });
        }
        let start = ReadOption::Start.with(["2026-03-02 06:00"]);
        Err(match units.unit {
            Some(_) => ReadError::new("shifts need the start of the line")
                .advise("write \"Start\" and a date above the jobs' header, or pass {}", [start]),
            None => ReadError::new("shifts need the start of the line and the unit of the times")
                .advise("pass {} and {}", [start, any_unit()]),
        })
    }

    /// Each day's beginning, end and period. A shift that does not end after it begins ends on the
    /// next day.
    pub fn shifts(&self, days: Weekdays, from: i64, to: i64) -> impl Iterator<Item = [Ratio; 3]> {
        let length = (to - from - 1).rem_euclid(DAY) + 1;
        days.iter().map(move |day| {
            let from = (day * DAY + from - self.start_in_week).rem_euclid(WEEK);
            [from, from + length, WEEK].map(|time| Ratio::new(time.into(), self.unit.into()))
        })
    }
}

/// Milliseconds since midnight, from `06:30`, `6:30 pm`, `6pm`, `6h30`, `0630` or `6`.
pub fn time_of_day(text: &str) -> ReadResult<i64> {
    let plain = text.chars().map(plain).collect::<String>().to_lowercase();
    let plain = plain.trim().trim_start_matches('\'');
    let (digits, rest) =
        plain.split_at(plain.find(|it: char| !it.is_ascii_digit()).unwrap_or(plain.len()));
    let spelled = match (digits.len(), rest.trim_start().strip_prefix('h').map(str::trim)) {
        _ if rest.starts_with(':') => plain.to_owned(),
        (1 | 2, Some(minutes)) if minutes.len() == 2 => format!("{digits}:{minutes}"),
        // With a point, only a leading zero or a quarter of an hour tells minutes from decimals.
        (2, _) if digits.starts_with('0') && rest.starts_with('.') => plain.replacen('.', ":", 1),
        _ if [".00", ".15", ".30", ".45"].contains(&rest) => plain.replacen('.', ":", 1),
        // Exports write a spreadsheet's time of day on its day 0.
        _ if let Some(time) = plain.strip_prefix("1899-12-30 ") => time.to_owned(),
        (3 | 4, _) if rest.is_empty() => {
            let (hours, minutes) = digits.split_at(digits.len() - 2);
            format!("{hours}:{minutes}")
        }
        _ => format!("{digits}:00 {rest}"),
    };
    WrittenDate::parse_time(&spelled).ok_or_else(|| {
        ReadError::new(format!("{} is no time of day from 00:00 to 24:00", quoted(text)))
    })
}

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let table = &line.table;
    let clock = WeeklyClock::new(&line.context.draft.units).map_err(|it| it.at(table.place()))?;
    let (machine, days) = (line.machine_column()?, line.column(Role::Days)?);
    let ends = match line.column(Role::From)?.zip(line.column(Role::To)?) {
        Some(ends) => Some(ends),
        None => line.column(Role::FromTo)?.or(line.column(Role::Time)?).map(|both| (both, both)),
    };
    let (Some(days), Some((from, to))) = (days, ends) else { unreachable!("the header has them") };
    let is_break =
        |column: &&Column| has_any("break|breaks|pause|lunch", &folded(&column.heading.name));
    if let Some(column) = table.columns.iter().filter(|column| column.filled > 0).find(is_break) {
        let cause =
            "a column of breaks is not read; end one row at the break, and begin another after it";
        return Err(table.column_error(column, cause));
    }
    line.ignore_others([machine, Some(days), Some(from), Some(to)])?;
    let language =
        Language::of(table.sample(days).map(|it| it.text).collect::<Vec<_>>().into_iter());

    let (mut part, mut entries) = (PartDraft::new(Entries::Shifts(Vec::new())), Vec::new());
    let mut closed = Vec::new();
    for &row in &table.rows {
        let machines = line.machines(row, machine)?;
        let days =
            line.read(row, days, |cell| weekdays(cell.map_or("", |it| it.text), language))?;
        let Some((begins, ends)) = hours(line, row, from, to)? else {
            closed.extend(machines.into_iter().map(|machine| (machine, row)));
            continue;
        };
        for times in clock.shifts(days, begins, ends) {
            entries.extend(&machines);
            machines.iter().try_for_each(|_| line.record(&mut part, &times, row, from))?;
        }
    }
    // A machine without shifts would be open at all hours, which is the opposite of what is meant.
    let open: HashSet<_> = entries.iter().collect();
    if let Some(&(machine, row)) = closed.iter().find(|closed| !open.contains(&closed.0)) {
        let names = line.context.names.shop.machine_names();
        let what = machine.map_or("the line".to_owned(), |it| quoted(&names[it]).to_string());
        let cause = format!("{what} never opens, as none of its rows gives opening hours");
        return Err(table.cell_error(row, from, cause));
    }
    Ok(PartDraft { entries: Entries::Shifts(entries), ..part })
}

/// Reads the days of a shift. `language` is that of the whole table, if it has one.
pub fn weekdays(text: &str, language: Option<Language>) -> ReadResult<Weekdays> {
    let own = || Language::of([text].into_iter())?.days(text);
    language.and_then(|language| language.days(text)).or_else(own).ok_or_else(|| {
        let problem = match text {
            "" => "the shift has no days, so it never opens".to_owned(),
            _ => format!("{} is no list of days", quoted(text)),
        };
        ReadError::new(problem + "; write them as in Mon-Fri, Sat or Mon Wed")
    })
}

/// When a shift begins and ends, or nothing on a closed day. One column may hold both: `6:00-14:00`.
fn hours<'a>(
    line: &LineTable<'a>,
    row: GridRow<'a>,
    from: &Column,
    to: &Column,
) -> ReadResult<Option<(i64, i64)>> {
    let is_open = |cell: Cell| !cell.is_placeholder() && !has(CLOSED, &folded(cell.text));
    if ![from, to].iter().any(|column| row.get(column.index).is_some_and(is_open)) {
        return Ok(None);
    }
    let time = |column: &Column, is_end: bool| {
        line.read(row, column, |cell| {
            let cell = cell.ok_or_else(|| ReadError::new("the time of day is empty"))?;
            if from.index != to.index {
                return time_of_day(cell.text);
            }
            let halves =
                cell.text.split_once(|it| plain(it) == '-').or(cell.text.split_once(" to "));
            let halves = halves.ok_or_else(|| cell.unexpected("a range such as 06:00-14:00"))?;
            time_of_day(if is_end { halves.1 } else { halves.0 })
        })
    };
    Ok(Some((time(from, false)?, time(to, true)?)))
}
