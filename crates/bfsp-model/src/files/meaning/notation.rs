//! The decimal mark and the units that a table's cells are written in.

use std::rc::Rc;

use super::fields::{Field, ShopFields};
use super::terms::row_wording;
use crate::files::document::needs_unit;
use crate::files::layout::{Basis, Heading};
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{DecimalMark, ReadOption, ReadOptions, TimeUnit};
use crate::files::source::{Cell, Grid};
use crate::files::values::{Number, Ratio, Ticks, Value};

pub struct Notation<'a> {
    pub report: &'a Report,
    /// What the options or the table's other numbers say.
    mark: Option<DecimalMark>,
    is_mark_given: bool,
    delimiter: Option<u8>,
    /// The unit of a number that has none beside it or in its header.
    implied_unit: Option<TimeUnit>,
    /// The unit of the results.
    pub unit: Option<TimeUnit>,
    pub is_clock: bool,
    /// The unknown label that every processing time shows, if they agree on one.
    common_label: Option<&'a str>,
}

fn add_once<T: PartialEq>(known: &mut Vec<T>, item: Option<T>) {
    known.extend(item.filter(|item| !known.contains(item)));
}

fn sole<T: Copy>(items: &[T]) -> Option<T> {
    items.first().copied().filter(|_| items.len() == 1)
}

/// The decimal mark that a value proves, as 1,5 does and 1,500 does not.
fn proven_mark(value: Value) -> Option<DecimalMark> {
    let Value::Number(number, _) = value else { return None };
    number.mark.filter(|_| number.otherwise.is_none())
}

fn has_bare_numbers(field: &Field) -> bool {
    let is_bare = |value| matches!(value, Value::Number(number, None) if !number.value.is_zero());
    field.column.heading.unit.is_none() && field.values().any(is_bare)
}

fn common_label<'a>(fields: &ShopFields<'a>) -> Option<&'a str> {
    let cells = fields.times.iter().flat_map(|it| (0..it.rows.len()).filter_map(|job| it.get(job)));
    let mut labels = cells.filter(|cell| cell.magnitude() != Some(0.0)).map(Cell::unknown_label);
    labels.next()?.filter(|&first| labels.all(|label| label == Some(first)))
}

impl<'a> Notation<'a> {
    pub fn new(fields: &ShopFields<'a>, options: &ReadOptions) -> Self {
        let ShopFields { table, terms, attributes, .. } = fields;
        let (mut times, mut row_units) = (Vec::new(), Vec::new());
        for (run, terms) in fields.times.iter().zip(terms) {
            for &(column, wording) in [(run.column, terms.wording)].iter().chain(&terms.setups) {
                times.push(Field { column, rows: Rc::clone(&run.rows), ..*run });
                let cells = wording
                    .iter()
                    .flat_map(|it| run.rows.iter().filter_map(|row| row.get(it.index)));
                cells.for_each(|cell| {
                    add_once(&mut row_units, row_wording(cell).and_then(|it| it.0))
                });
            }
        }
        let (mut marks, mut units) = (Vec::new(), Vec::new());
        let (mut has_clock, mut has_number) = (false, false);
        // Job by job, which is the order of the cells in memory.
        for job in 0..fields.jobs.len() {
            for value in times.iter().filter_map(|field| field.get(job)?.value()) {
                add_once(&mut marks, proven_mark(value));
                has_clock |= matches!(value, Value::Clock(_));
                if let Value::Number(number, unit) = value {
                    add_once(&mut units, unit);
                    has_number |= !number.value.is_zero();
                }
            }
        }
        let others =
            [&attributes.due, &attributes.release, &attributes.weight, &attributes.quantity];
        let others =
            others.into_iter().flatten().filter(|it| std::ptr::eq(it.table, times[0].table));
        for value in others.flat_map(Field::values) {
            add_once(&mut marks, proven_mark(value));
        }
        let is_in_cells = !units.is_empty();
        times.iter().for_each(|field| add_once(&mut units, field.column.heading.unit));
        row_units.into_iter().for_each(|unit| add_once(&mut units, Some(unit)));

        // A cell may show its unit just because it is not the table's usual one.
        let given = options.unit.or(table.unit.filter(|_| is_in_cells));
        let mut implied_unit = given.or(sole(&units));
        if let Some(unit) = implied_unit.filter(|_| is_in_cells && given.is_none())
            && let Some(field) = times.iter().find(|field| has_bare_numbers(field))
        {
            let note =
                format!("{} has times without a unit, which are taken as {unit}", field.label());
            table.report.warn(note, "{} sets another", [ReadOption::Unit]);
        }
        if implied_unit.is_none() && units.is_empty() {
            // Due dates in days say little of the times; those in minutes or hours do.
            let due_unit = attributes.due.as_ref().and_then(|due| due.column.heading.unit);
            let is_fine = |unit: &TimeUnit| unit.milliseconds() <= TimeUnit::Hours.milliseconds();
            implied_unit = times[0]
                .table
                .unit
                .or(table.unit)
                .or(due_unit.filter(|unit| is_fine(unit) && !has_clock));
            if let Some(unit) = implied_unit.filter(|_| has_number) {
                let note = format!("the times name no unit and are taken as {unit}");
                table.report.advise(note, "{} sets another", [ReadOption::Unit]);
            }
        }
        // A rate by the hour does not ask for results in hours.
        let is_rate = |heading: &Heading<_>| matches!(heading.basis, Some(Basis::Rate { .. }));
        if times
            .iter()
            .map(|field| &field.column.heading)
            .any(|it| it.unit.is_none() || is_rate(it))
        {
            add_once(&mut units, implied_unit);
        }
        let finest = units.into_iter().min_by_key(|unit| unit.milliseconds());
        Self {
            report: table.report,
            mark: options.decimal_mark.or(sole(&marks)),
            is_mark_given: options.decimal_mark.is_some(),
            delimiter: times[0].table.grid.delimiter,
            implied_unit,
            unit: finest.or(has_clock.then_some(TimeUnit::Minutes)),
            is_clock: has_clock && !has_number,
            common_label: common_label(fields),
        }
    }

    /// The notation of a table beside the jobs', whose results are in `unit`. It may have another
    /// decimal mark.
    pub fn beside(
        grid: &Grid,
        implied_unit: Option<TimeUnit>,
        unit: Option<TimeUnit>,
        options: &ReadOptions,
        report: &'a Report,
    ) -> Self {
        let mut marks = Vec::new();
        let values = grid.rows().flat_map(|row| row.cells()).filter_map(Cell::value);
        values.for_each(|value| add_once(&mut marks, proven_mark(value)));
        let (mark, delimiter) = (sole(&marks).or(options.decimal_mark), grid.delimiter);
        Self {
            report,
            mark,
            is_mark_given: false,
            delimiter,
            implied_unit,
            unit,
            is_clock: false,
            common_label: None,
        }
    }

    /// The notation of the orders' table, if the processing times, which `self` reads, stand in
    /// another table.
    pub fn of_orders(&self, fields: &ShopFields, options: &ReadOptions) -> Option<Self> {
        let table = fields.table;
        let implied = table.unit.or(self.implied_unit);
        (!std::ptr::eq(table.grid, fields.times[0].table.grid))
            .then(|| Self::beside(table.grid, implied, self.unit, options, self.report))
    }

    /// This notation, with its notes going elsewhere.
    pub fn reporting_to(&self, report: &'a Report) -> Self {
        Self { report, ..*self }
    }

    /// The time in a cell, which may not be negative.
    pub fn time<R>(&self, cell: Cell, heading: &Heading<R>) -> ReadResult<Ratio> {
        let value = cell.value().ok_or_else(|| cell.unexpected("a time"))?;
        self.check_label(cell, heading)?;
        if matches!(value, Value::Clock(clock) if clock.is_short)
            && matches!(heading.unit, Some(TimeUnit::Minutes | TimeUnit::Seconds))
        {
            let note = "times such as 1:30 are read as h:mm; for minutes and seconds, put [mm:ss] \
                        in the header";
            self.report.note(note);
        }
        let time = self.duration(value, cell.text, heading)?;
        match time.is_negative() {
            true => Err(ReadError::new(format!("the time {} is negative", quoted(cell.text)))),
            false => Ok(time),
        }
    }

    /// A word that a cell's format shows may be a unit, so it must be that of all the times.
    pub fn check_label<R>(&self, cell: Cell, heading: &Heading<R>) -> ReadResult<()> {
        let matters = |_: &&str| heading.unit.is_none() && cell.magnitude() != Some(0.0);
        match cell.unknown_label().filter(matters) {
            Some(label) if self.common_label != Some(label) => Err(ReadError::new(format!(
                "the cell shows {}, and {} is no known unit; put one such as [min] in the header",
                quoted(cell.text),
                quoted(label)
            ))),
            _ => Ok(()),
        }
    }

    /// The value of a number under the table's decimal mark.
    pub fn number(&self, number: Number, text: &str) -> ReadResult<Ratio> {
        if number.is_rounded {
            self.report.note(Number::ROUNDED);
        }
        let Some(own) = number.mark else { return Ok(number.value) };
        let (text, option) = (quoted(text), ReadOption::DecimalMark);
        match (number.otherwise, self.mark) {
            (Some(other), Some(mark)) if mark != own => Ok(other),
            (None, Some(mark)) if mark != own && self.is_mark_given => {
                let cause = format!("{text} is not a number with the {mark} as decimal mark");
                Err(ReadError::new(cause).advise("mend it, or pass {}", [option.with([own])]))
            }
            (None, _) | (_, Some(_)) => Ok(number.value),
            _ if own == DecimalMark::Point && self.delimiter == Some(b',') => Ok(number.value),
            // Semicolons part the cells where commas mark the decimals.
            _ if (own == DecimalMark::Comma) == (self.delimiter == Some(b';')) => {
                let note = format!("the {own} is taken as the decimal mark");
                self.report.advise(note, "{} sets another", [option]);
                Ok(number.value)
            }
            _ => {
                let cause =
                    format!("{text} is ambiguous, as its {own} may mark decimals or thousands");
                Err(ReadError::new(cause).advise("pass {}", [option.with(DecimalMark::ALL)]))
            }
        }
    }

    /// A duration in the unit of the results.
    pub fn duration<R>(&self, value: Value, text: &str, heading: &Heading<R>) -> ReadResult<Ratio> {
        let cause = |problem: &str| format!("{} {problem}", quoted(text));
        let (amount, from) = match value {
            Value::Number(number, unit) => {
                let unit = unit.or(heading.unit).or(self.implied_unit);
                (self.number(number, text)?, unit.map(TimeUnit::milliseconds))
            }
            Value::Clock(clock) if clock.is_short && heading.counts_seconds => {
                (clock.milliseconds.scaled(1, 60).unwrap_or(clock.milliseconds), Some(1))
            }
            Value::Clock(clock) => (clock.milliseconds, Some(1)),
            Value::Date(_) => return Err(ReadError::new(cause("is a date, not a duration"))),
        };
        match (from, self.unit.map(TimeUnit::milliseconds)) {
            (Some(from), Some(to)) => {
                amount.scaled(from, to).ok_or_else(|| ReadError::new(cause(Ticks::OVERFLOW)))
            }
            (None, None) => Ok(amount),
            _ if amount.is_zero() => Ok(amount),
            (None, _) => Err(needs_unit(cause("has no unit, though other times do"))),
            (_, None) => Err(needs_unit(cause("has a unit, but the processing times have none"))),
        }
    }
}
