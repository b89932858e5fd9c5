//! Turns each row of the shifts into a rule: on which days it holds, and for which hours.

use std::collections::{BTreeSet, HashMap};

use super::breaks::{self, length, ranges};
use super::clock::{Span, halves, hours_between, time_of_day, weekdays};
use super::columns::Columns;
use super::kind::{self, Kind, LONGEST_BREAK, says_closed};
use crate::files::line::role::Column;
use crate::files::line::table::LineTable;
use crate::files::meaning::{DateReader, Dated};
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::TimeUnit;
use crate::files::source::{Cell, GridRow};
use crate::files::values::{DAY, Language, Weekdays, parse_flag};

/// Business software writes "for ever" as a far date. This many days after the start count as that.
const FOR_EVER: i64 = 3660;

/// Days count from that of the start.
pub struct Rule<'a> {
    pub row: GridRow<'a>,
    /// The cell to blame.
    pub column: &'a Column,
    pub machines: Vec<Option<usize>>,
    pub kind: Kind,
    /// From the midnight with which each of its days begins.
    pub hours: Vec<Span>,
    pub days: Weekdays,
    /// The first and the last day on which it holds.
    pub first: Option<i64>,
    pub last: Option<i64>,
    /// Whether it is an exception to the week, and no part of it. It then has a first and a last day.
    pub is_dated: bool,
}

struct Reader<'a, 'b> {
    line: &'a LineTable<'a>,
    columns: &'b Columns<'a>,
    language: Option<Language>,
}

/// The dates in one row's cells.
struct Dates {
    days: [Dated; 2],
    bounds: [Dated; 2],
    ends: [Dated; 2],
}

pub fn read<'a>(line: &'a LineTable<'a>, columns: &Columns<'a>) -> ReadResult<Vec<Rule<'a>>> {
    let (table, Columns { days, dates, from, to, .. }) = (&line.table, columns);
    let fields = [*days, *dates, [Some(from), *to]].map(|it| it.map(|it| Some(line.field(it?))));
    let all = Vec::from_iter(fields.iter().flatten().flatten());
    let reader = DateReader::beside(line.context.draft, &all, &line.notation, line.context.options);
    let read = |field: &Option<_>| field.as_ref().map_or(Ok(Vec::new()), |it| reader.days(it));
    let read = fields.iter().flatten().map(read).collect::<ReadResult<Vec<_>>>()?;

    let names = days.iter().flatten().flat_map(|it| table.sample(it)).filter(|it| !it.is_value());
    let language = Language::of(names.map(|it| it.text).collect::<Vec<_>>().into_iter());
    let reader = Reader { line, columns, language };
    let rule = |(index, &row)| {
        let pair = |first: usize| [first, first + 1].map(|it| *read[it].get(index)?);
        reader.rule(row, Dates { days: pair(0), bounds: pair(2), ends: pair(4) })
    };
    let rules = table.rows.iter().enumerate().map(rule).collect::<ReadResult<Vec<_>>>()?;
    warn_of_unmarked_breaks(line, &rules);
    Ok(rules)
}

/// A short row within a longer one adds no hours, so it is likely a break under an unknown name.
fn warn_of_unmarked_breaks(line: &LineTable, rules: &[Rule]) {
    let open = || rules.iter().filter(|rule| rule.kind == Kind::Open);
    let mut by_day = HashMap::<_, BTreeSet<_>>::new();
    for rule in open() {
        for key in days_of(rule) {
            by_day.entry(key).or_default().extend(rule.hours.iter().map(|it| (it.start, it.end)));
        }
    }
    for rule in open() {
        let [own] = &rule.hours[..] else { continue };
        let holds = |key| by_day[&key].range(..(own.start, 0)).any(|other| other.1 > own.end);
        if own.end - own.start <= LONGEST_BREAK && days_of(rule).any(holds) {
            let doubt = "these hours lie within another row's, and are not taken as a break";
            line.warn(rule.row, doubt, "write \"break\" in a column \"type\", or delete the row");
        }
    }
}

fn days_of<'a>(rule: &'a Rule) -> impl Iterator<Item = (&'a [Option<usize>], Option<i64>, i64)> {
    rule.days.iter().map(|day| (&rule.machines[..], rule.first, day))
}

fn filled<'a>(row: GridRow<'a>, column: Option<&Column>) -> Option<Cell<'a>> {
    row.get(column?.index).filter(|cell| !cell.is_placeholder())
}

impl<'a> Reader<'a, '_> {
    fn rule(&self, row: GridRow<'a>, dates: Dates) -> ReadResult<Rule<'a>> {
        let (line, columns) = (self.line, self.columns);
        let machines = line.machines(row, columns.machine)?;
        let (days, shifts) = (self.weekdays(row, dates.days)?, self.hours(row, dates.ends)?);
        let kind = match kind::of_row(line, row, &columns.labels, &shifts) {
            Kind::Extra | Kind::Break if shifts.is_empty() => {
                return Err(line.table.cell_error(row, columns.from, "the time of day is empty"));
            }
            _ if shifts.is_empty() => Kind::Closed,
            kind => kind,
        };
        let hours = match &shifts[..] {
            [shift] if kind != Kind::Break => breaks::of_row(line, row, &columns.breaks, shift)?,
            _ => shifts.clone(),
        };
        let texts = [Some(columns.from), columns.to].map(|it| Some(filled(row, it)?.text));
        let is_empty_day =
            shifts.first() == Some(&(0..DAY)) && kind == Kind::Open && texts[0] == texts[1];
        if is_empty_day && dates.days.iter().any(Option::is_some) {
            // A calendar that lists every date writes a day off so.
            let doubt = "from 00:00 to 00:00 is taken as the whole day";
            line.warn(row, doubt, "write 24:00 for its end, or \"closed\"");
        }
        if kind != Kind::Break {
            self.check_lengths(row, [&shifts, &hours]);
        }

        for (bound, column) in dates.bounds.iter().zip(columns.dates) {
            if let (None, Some((cell, column))) = (bound, filled(row, column).zip(column)) {
                line.read(row, column, |_| Err(cell.unexpected("a date")))?;
            }
        }
        let [mut first, mut last] = dates.bounds.map(|date| Some(date?.0));
        let date = dates.days[1].or(dates.days[0]).or(dates.ends[0]).map(|date| date.0);
        if let Some(day) = date {
            let end = dates.ends[1].filter(|_| shifts.is_empty()).map(|date| date.0);
            (first, last) = (Some(day), end.or(last).or(Some(day)));
        } else if days.is_none() && first.is_some() && !columns.is_validity {
            // The two dates of one night are no range of days.
            let is_overnight = shifts.iter().any(|shift| shift.end >= DAY);
            let is_one = last.is_none() || (is_overnight && last == first.map(|day| day + 1));
            last = if is_one { first } else { last };
            if first < last && !shifts.is_empty() {
                let doubt =
                    "the hours are taken to hold on each day from the first date to the last";
                line.warn(row, doubt, "list the days, or write each date and its time in one cell");
            }
        }
        if first.zip(last).is_some_and(|(first, last)| last < first) {
            return Err(line.table.cell_error(
                row,
                columns.from,
                "the last date is before the first",
            ));
        }
        let last = last.filter(|&last| last < FOR_EVER || date.is_some());
        let is_exception = days.is_none() && !columns.is_validity;
        let is_dated = first.and(last).is_some()
            && (date.is_some() || is_exception || kind == Kind::Closed || kind == Kind::Instead);
        let days = match (days, date) {
            (Some(days), Some(day)) if first == last => self.check_weekday(row, days, day)?,
            (Some(days), _) => days,
            (None, _) if is_dated || kind == Kind::Break => Weekdays::ALL,
            (None, _) => self.every_day(row)?,
        };
        Ok(Rule { row, column: columns.from, machines, kind, hours, days, first, last, is_dated })
    }

    /// The days of the week that a row names, if any.
    fn weekdays(&self, row: GridRow<'a>, dates: [Dated; 2]) -> ReadResult<Option<Weekdays>> {
        let is_marked = |column| filled(row, Some(column)).and_then(|it| parse_flag(it.text));
        let marked = self.columns.marked_days.iter().filter(|it| is_marked(it.1) == Some(true));
        let mut days = Vec::from_iter(marked.map(|it| it.0));
        for (column, date) in self.columns.days.into_iter().zip(dates) {
            if let (Some((cell, column)), None) = (filled(row, column).zip(column), date) {
                days.push(self.line.read(row, column, |_| weekdays(cell.text, self.language))?);
            }
        }
        Ok(days.into_iter().reduce(Weekdays::union))
    }

    fn check_weekday(&self, row: GridRow<'a>, days: Weekdays, day: i64) -> ReadResult<Weekdays> {
        let start = self.line.context.draft.units.start_in_week().unwrap_or_default() / DAY;
        let (own, column) = (Weekdays::only((start + day).rem_euclid(7)), self.days_column());
        let cause = || format!("the row's date falls on {own}, not on {days}");
        let error =
            || self.line.table.cell_error(row, column.unwrap_or(self.columns.from), cause());
        (days.union(own) == days).then_some(days).ok_or_else(error)
    }

    fn days_column(&self) -> Option<&'a Column> {
        let Columns { days, marked_days, .. } = self.columns;
        days[0].or(days[1]).or(marked_days.first().map(|it| it.1))
    }

    /// The days of a row that names none, which only a table without any may have.
    fn every_day(&self, row: GridRow<'a>) -> ReadResult<Weekdays> {
        if let Some(column) = self.days_column() {
            return self.line.read(row, column, |_| weekdays("", None));
        }
        self.line.table.report.warn_plainly(
            "hours without days are taken to hold every day, weekends included",
            "add a column \"days\", with Mon-Fri or daily",
        );
        Ok(Weekdays::ALL)
    }

    /// A row's hours, of which a closed day has none. `dates` are those in the cells of its two ends.
    fn hours(&self, row: GridRow<'a>, dates: [Dated; 2]) -> ReadResult<Vec<Span>> {
        let (line, Columns { from, to, lengths, .. }) = (self.line, self.columns);
        let is_open = |(column, date): (Option<&Column>, Dated)| match date {
            Some((_, time)) => time.is_some(),
            None => filled(row, column).is_some_and(|cell| !says_closed(cell)),
        };
        let cells = [Some(*from), *to].into_iter().zip(dates);
        if !cells.clone().any(is_open) {
            // Dates alone may be days of work as well as closed ones.
            let is_closed = || row.cells().any(says_closed);
            let is_unclear = dates[0].is_some() && !is_closed();
            let cause = "the date has no time of day; add it, or \"closed\" in a column \"type\"";
            return if is_unclear {
                Err(line.table.cell_error(row, from, cause))
            } else {
                Ok(vec![])
            };
        }
        let empty = || ReadError::new("the time of day is empty");
        let time = |column: &Column, date: Dated| {
            line.read(row, column, |cell| match date {
                Some((_, time)) => Ok(time.unwrap_or(0)),
                None => time_of_day(cell.ok_or_else(empty)?.text),
            })
        };
        let is_range = |cell: Cell| dates[0].is_none() && halves(cell.text).is_some();
        let lasts = lengths.first().filter(|_| !row.get(from.index).is_some_and(is_range));
        let span = match (to, lasts, dates) {
            (Some(to), _, [Some((first, _)), Some((last, _))]) => {
                let (begins, ends) = (time(from, dates[0])?, time(to, dates[1])?);
                let span = begins..(last - first) * DAY + ends;
                let error =
                    || line.table.cell_error(row, to, "the shift does not end after it begins");
                Some(span).filter(|span| !span.is_empty()).ok_or_else(error)?
            }
            (Some(to), ..) => hours_between(time(from, dates[0])?, time(to, dates[1])?),
            (None, Some(column), _) => {
                let read = |cell: Option<_>| {
                    let cell = cell.ok_or_else(|| ReadError::new("the length is empty"))?;
                    length(line, cell, column, usual_unit)
                };
                time(from, dates[0])?..time(from, dates[0])? + line.read(row, column, read)?
            }
            (None, None, _) => return line.read(row, from, |cell| ranges(cell.ok_or_else(empty)?)),
        };
        Ok(Vec::from_iter(Some(span).filter(|span| !span.is_empty())))
    }

    /// Warns of a length that is neither that of the shift, nor that without its breaks. It may hide a
    /// break.
    fn check_lengths(&self, row: GridRow<'a>, hours: [&[Span]; 2]) {
        let totals = hours.map(|spans| spans.iter().map(|it| it.end - it.start).sum::<i64>());
        // A share of a working day is no length on the clock.
        for column in
            self.columns.lengths.iter().filter(|it| it.heading.unit != Some(TimeUnit::Days))
        {
            let Some(cell) = filled(row, Some(column)) else { continue };
            let given = length(self.line, cell, column, usual_unit).ok();
            if !given.is_some_and(|given| totals.iter().any(|it| (it - given).abs() < 60_000)) {
                let (text, label) = (quoted(cell.text), self.line.table.label(column));
                self.line.table.report.warn_plainly(
                    format!("{text} in {label} is ignored, though its shift has another length"),
                    "mend the shift's hours, or give its breaks in a column \"break\"",
                );
            }
        }
    }
}

/// No shift lasts over 24 hours, or so few minutes.
fn usual_unit(length: f64) -> TimeUnit {
    if length <= 24.0 { TimeUnit::Hours } else { TimeUnit::Minutes }
}
