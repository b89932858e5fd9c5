//! Works out an operation's time from its run time, its terms and the job's quantity.

use super::amounts::{amount, pieces};
use super::fields::Field;
use super::notation::Notation;
use super::role::{Column, ignoring};
use super::terms::{Terms, row_wording};
use crate::files::layout::{Basis, Heading};
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::{ReadOption, TimeUnit};
use crate::files::source::Cell;
use crate::files::values::{Number, Ratio, Ticks, Value, parse_flag};

/// One job's row in the table of times.
pub struct Operation<'a> {
    pub run: &'a Field<'a>,
    pub terms: &'a Terms<'a>,
    pub job: usize,
    pub notation: &'a Notation<'a>,
}

impl<'a> Operation<'a> {
    /// `quantity` is None where the run times are those of whole jobs.
    pub fn store_time(&self, quantity: Option<Ratio>, ticks: &mut Ticks) -> ReadResult<()> {
        let mut time = self.run_time(quantity)?;
        for &(column, wording) in &self.terms.setups {
            let Some(cell) = self.cell(column) else { continue };
            let (unit, _) = self.wording(wording, column)?;
            let setup = self.at(column, self.time(cell, column, unit))?;
            time = time.and_then(|time| time.plus(setup));
        }
        let stored = time.and_then(|time| ticks.push(time)).map(|_| ());
        let text = self.run.get(self.job).map_or("", |cell| cell.text);
        let overflow = || ReadError::new(format!("{} {}", quoted(text), Ticks::OVERFLOW));
        self.run.locate(self.job, stored.ok_or_else(overflow))
    }

    /// None if it overflows.
    fn run_time(&self, quantity: Option<Ratio>) -> ReadResult<Option<Ratio>> {
        let column = self.run.column;
        let empty = || {
            ReadError::new(
                "the time is empty; write 0 if the job only passes through, or skip if it cannot use the machine",
            )
        };
        let cell = self.at(column, self.run.get(self.job).ok_or_else(empty))?;
        let (unit, basis) = self.wording(self.terms.wording, column)?;
        let basis = match self.is_fixed()? {
            true => Some(Basis::Order),
            false => basis.or(column.heading.basis),
        };
        let (time, count) = match (basis, quantity) {
            (Some(Basis::Rate { .. }), None) => {
                let error =
                    ReadError::new("this is a rate, which gives no time without a quantity");
                let error =
                    error.advise("to divide the quantities by it, pass {}", [ReadOption::PerUnit]);
                return self.at(column, Err(error));
            }
            (Some(Basis::Rate { .. }), _) => self.at(column, self.rate(cell, unit))?,
            (Some(Basis::Order), _) | (_, None) => {
                return self.at(column, self.time(cell, column, unit)).map(Some);
            }
            _ => (self.at(column, self.time(cell, column, unit))?, self.base_quantity(basis)?),
        };
        let whole = quantity.and_then(|quantity| time.times(quantity));
        Ok(if count == Ratio::whole(1) { whole } else { self.share(whole, count) })
    }

    /// A time, and the pieces that are made in it.
    fn rate(&self, cell: Cell, unit: Option<TimeUnit>) -> ReadResult<(Ratio, Ratio)> {
        let (count, one) = (amount(cell, "rate", self.notation)?, Ratio::whole(1));
        if count.is_zero() {
            self.run.table.report.note("at a rate of 0, a job only passes through the machine");
            return Ok((count, one));
        }
        let period = Value::Number(Number::exactly(one), unit);
        Ok((self.notation.duration(period, cell.text, &self.run.column.heading)?, count))
    }

    /// Exact to six decimals. Any other is rounded up, since rates such as 37, 41
    /// and 43 an hour have no common step of time that would fit.
    fn share(&self, time: Option<Ratio>, count: Ratio) -> Option<Ratio> {
        let share = time?.over(count)?;
        let (steps, step) = match self.notation.unit.map(TimeUnit::milliseconds) {
            Some(milliseconds @ 60_000..) => (milliseconds / 1000, "whole seconds"),
            _ => (1000, "three decimals"),
        };
        let is_whole = |factor| share.scaled(factor, 1).is_some_and(|it| it.to_whole().is_some());
        if is_whole(1_000_000) || is_whole(steps) {
            return Some(share);
        }
        self.run
            .table
            .report
            .note(format!("times that do not divide evenly are rounded up to {step}"));
        share.scaled(steps, 1)?.rounded_up().scaled(1, steps)
    }

    fn base_quantity(&self, basis: Option<Basis>) -> ReadResult<Ratio> {
        let Some(column) = self.terms.base_quantity else {
            return Ok(Ratio::whole(if let Some(Basis::Pieces(it)) = basis {
                it.into()
            } else {
                1
            }));
        };
        let count = self.cell(column).map(|cell| pieces(cell, self.notation)).transpose();
        let count = self.at(column, count)?.filter(|count| !count.is_zero());
        let missing = || {
            let cause = "the base quantity is empty or 0; write 1 if the time is that of one piece";
            ReadError::new(cause).advise("{} leaves the column out", [ignoring(column)])
        };
        self.at(column, count.ok_or_else(missing))
    }

    fn is_fixed(&self) -> ReadResult<bool> {
        let Some((column, cell)) = self.terms.is_fixed.and_then(|it| Some((it, self.cell(it)?)))
        else {
            return Ok(false);
        };
        self.at(column, parse_flag(cell.text).ok_or_else(|| cell.unexpected("yes or no")))
    }

    /// What the cell in `column` says of that in `times`.
    fn wording(
        &self,
        column: Option<&Column>,
        times: &Column,
    ) -> ReadResult<(Option<TimeUnit>, Option<Basis>)> {
        let Some(column) = column else { return Ok((None, None)) };
        let Some(cell) = self.cell(column) else {
            let first = self.run.table.sample(column).find_map(row_wording);
            let is_needed = times.heading.unit.is_none()
                && first.is_some_and(|(unit, _)| unit.is_some())
                && self.cell(times).is_some_and(is_bare);
            let error = ReadError::new("the time has no unit, though those in other rows do");
            return self.at(column, if is_needed { Err(error) } else { Ok((None, None)) });
        };
        self.at(column, row_wording(cell).ok_or_else(|| cell.unexpected("a unit of time")))
    }

    /// `unit` is that of the row. It must not contradict the header's.
    fn time(&self, cell: Cell, column: &Column, unit: Option<TimeUnit>) -> ReadResult<Ratio> {
        match (column.heading.unit, unit) {
            (Some(own), Some(unit)) if own != unit => {
                Err(ReadError::new(format!("the header says {own}, but the row says {unit}")))
            }
            (None, Some(_)) => {
                self.notation.time(cell, &Heading::<()> { unit, ..Heading::default() })
            }
            _ => self.notation.time(cell, &column.heading),
        }
    }

    fn cell(&self, column: &Column) -> Option<Cell<'a>> {
        self.run.rows[self.job].get(column.index).filter(|cell| !cell.is_placeholder())
    }

    fn at<T>(&self, column: &Column, result: ReadResult<T>) -> ReadResult<T> {
        let (table, row) = (self.run.table, self.run.rows[self.job]);
        result.map_err(|error| error.at(table.cell_place(row, column)).in_file(&table.report.file))
    }
}

pub fn is_bare(cell: Cell) -> bool {
    matches!(cell.value(), Some(Value::Number(number, None)) if !number.value.is_zero())
}
