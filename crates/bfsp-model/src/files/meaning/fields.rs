//! Where each of a shop's numbers stands, whatever the table's shape.

use std::rc::Rc;

use super::role::{Column, Role, Table};
use super::terms::Terms;
use crate::Stage;
use crate::files::layout::{self, Vocabulary};
use crate::files::message::ReadResult;
use crate::files::source::{Cell, GridRow};
use crate::files::values::Value;

/// One cell for each job, or for each row of another table, all in one column.
pub struct Field<'a, R = Role> {
    pub table: &'a layout::Table<'a, R>,
    pub column: &'a layout::Column<R>,
    pub rows: Rc<[GridRow<'a>]>,
}

impl<'a, R: Vocabulary> Field<'a, R> {
    pub fn get(&self, job: usize) -> Option<Cell<'a>> {
        self.rows[job].get(self.column.index)
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.rows.iter().filter_map(|row| row.get(self.column.index)?.value())
    }

    pub fn label(&self) -> String {
        self.table.label(self.column)
    }

    /// Gives an error the place of a job's cell.
    pub fn locate<T>(&self, job: usize, result: ReadResult<T>) -> ReadResult<T> {
        let place = || self.table.cell_place(self.rows[job], self.column);
        result.map_err(|error| error.at(place()).in_file(&self.table.report.file))
    }

    /// The field with the cells of these jobs, in this order.
    pub fn select(&self, jobs: &[usize]) -> Self {
        Self { rows: jobs.iter().map(|&job| self.rows[job]).collect(), ..*self }
    }

    /// Reads something for each job.
    pub fn read<T>(&self, mut read: impl FnMut(usize) -> ReadResult<T>) -> ReadResult<Vec<T>> {
        (0..self.rows.len()).map(|job| self.locate(job, read(job))).collect()
    }
}

/// The columns or fields that say something of a job as a whole.
pub struct Attributes<T> {
    pub due: Option<T>,
    /// The time of day that goes with `due`.
    pub due_time: Option<T>,
    pub release: Option<T>,
    pub weight: Option<T>,
    pub family: Option<T>,
    pub quantity: Option<T>,
    pub firm: Option<T>,
    pub after: Option<T>,
    /// Those that are only shown.
    pub details: Vec<T>,
}

impl<T> Attributes<T> {
    pub fn try_map<U>(self, change: impl Fn(T) -> ReadResult<U>) -> ReadResult<Attributes<U>> {
        let details = self.details.into_iter().map(&change).collect::<ReadResult<_>>()?;
        let change = |item: Option<T>| item.map(&change).transpose();
        Ok(Attributes {
            due: change(self.due)?,
            due_time: change(self.due_time)?,
            release: change(self.release)?,
            weight: change(self.weight)?,
            family: change(self.family)?,
            quantity: change(self.quantity)?,
            firm: change(self.firm)?,
            after: change(self.after)?,
            details,
        })
    }
}

pub struct ShopFields<'a> {
    /// The table that lists the jobs. The times may stand in another.
    pub table: &'a Table<'a>,
    pub name_column: Option<&'a Column>,
    pub jobs: Vec<String>,
    pub machines: Vec<String>,
    /// One for each machine, and at least one.
    pub times: Vec<Field<'a>>,
    /// What goes with each of those.
    pub terms: Vec<Terms<'a>>,
    pub attributes: Attributes<Field<'a>>,
    /// The stages whose machines the table gives as alternatives.
    pub stages: Vec<Stage>,
    /// For each job, the alternatives that it has no row for. Their fields repeat another of its rows. It is
    /// empty without such stages.
    pub unlisted: Vec<Vec<usize>>,
}
