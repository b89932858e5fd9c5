//! Runs the layout stage on a grid, and finds the shop's fields in the table of whichever shape.

use super::fields::ShopFields;
use super::role::{Heading, Role, Table};
use super::words::{ABOUT_MACHINES, SCALING_MACHINES};
use super::{job_rows, operation_rows, shape};
use crate::files::layout::words::{has, has_any, without};
use crate::files::layout::{Header, SEARCHED};
use crate::files::message::{ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::source::{Cell, Grid, GridRow, MARGIN, MAX_ROW_CELLS};
use crate::files::values::folded;
use crate::limits::{MAX_JOBS, MAX_MACHINES};

const _: () = assert!(MAX_JOBS <= MAX_ROW_CELLS, "a row may have a cell for each job");

pub fn table<'a>(
    grid: &'a Grid,
    options: &ReadOptions,
    report: &'a Report,
) -> ReadResult<Table<'a>> {
    let header = Header::find(grid, options.header_row)?;
    if header.index.is_some() || options.header_row.is_some() || options.shape.is_some() {
        return Table::new(grid, header, report);
    }
    if !grid.rows().take(SEARCHED).any(GridRow::has_value) {
        let cause = "there is no table of jobs here; one begins with a row such as job,M1,M2,due";
        return Err(grid.sheet_error(cause));
    }
    let shapes = ReadOption::Shape.with([Shape::JobRows, Shape::MachineRows]);
    let advice = "add a row such as job,M1,M2,due, or pass {}, with {} NUMBER for due dates";
    let error = grid.sheet_error("no row holds headers, so the table is ambiguous");
    Err(error.advise(advice, [shapes, ReadOption::DueColumn.into()]))
}

/// Hands the fields to `finish`, since they may borrow from a transposed grid that lives here.
pub fn with_fields<T>(
    given: Table,
    options: &ReadOptions,
    finish: impl FnOnce(ShopFields) -> ReadResult<T>,
) -> ReadResult<T> {
    let shape = shape::detect(&given, options)?;
    with_rows(given, shape, |table| {
        let fields = fields(&table, shape, options)?;
        let row = match shape {
            Shape::JobRows => "a job",
            Shape::MachineRows => "a machine",
            Shape::OperationRows => "an operation",
        };
        describe_rows(&table, row);
        finish(fields)
    })
}

pub fn describe_rows(table: &Table, row: &str) {
    let sheet = table.grid.sheet.as_ref().map(|sheet| format!(" on sheet {}", quoted(sheet)));
    table.report.add_fact(format!("a row {row}{}", sheet.unwrap_or_default()));
    table.report.record_table(table.grid.sheet.as_deref(), format!("a row {row}"));
}

/// Hands `finish` the table without its totals and notes, turned so that no row is a machine.
pub fn with_rows<T>(
    given: Table,
    shape: Shape,
    finish: impl FnOnce(Table) -> ReadResult<T>,
) -> ReadResult<T> {
    let (transposed, mut table);
    if shape == Shape::MachineRows {
        transposed = given.transposed(shape::label_column(&given))?;
        table = shape::transposed_table(&given, &transposed)?;
    } else {
        table = given;
    }
    if table.columns.len() > MAX_MACHINES + MARGIN {
        return Err(table.error(too_many("machines", MAX_MACHINES)));
    }
    let grid = table.grid;
    let report = table.report;
    table.drop_extra_rows(|row| {
        let is_remark = is_about_machines(row, grid.is_transposed);
        let may_count = has_any(SCALING_MACHINES, &folded(row.first().text)) && row.has_value();
        if is_remark && may_count {
            let (place, label) = (grid.row_name(row.number), quoted(row.first().text));
            let text = format!("{place} is left out, though {label} may change the times");
            report.warn_plainly(text, "work it into the times or the line's tables, and delete it");
        }
        is_remark
    });
    let is_like_remark = |row: &&GridRow| is_about_machines(**row, false) && !grid.is_transposed;
    // Such rows stand first or last, and jobs may be very many.
    for row in
        table.rows.iter().take(3).chain(table.rows.iter().rev().take(3)).filter(is_like_remark)
    {
        if shape == Shape::JobRows {
            let (place, label) = (grid.row_name(row.number), quoted(row.first().text));
            let text =
                format!("{place} is taken as a job, though {label} may be about the machines");
            report.warn_plainly(text, "if it is one, rename it; if not, delete it");
        }
    }
    table.check_has_rows()?;
    finish(table)
}

pub fn fields<'a>(
    table: &'a Table,
    shape: Shape,
    options: &ReadOptions,
) -> ReadResult<ShopFields<'a>> {
    match shape {
        Shape::JobRows | Shape::MachineRows => job_rows::fields(table, options),
        Shape::OperationRows => operation_rows::fields(table, options),
    }
}

/// A row such as "Capacity" below the jobs or, with a row a machine, a column such as "Notes".
fn is_about_machines(row: GridRow, is_transposed: bool) -> bool {
    let label = row.first().text;
    let is_wordy = is_transposed && !row.cells().skip(1).any(Cell::is_value);
    let subject = without("per|h|hr|hour|min|day|time|machine", &folded(label));
    (is_wordy && matches!(Heading::parse(label).role, Role::Other | Role::MachineNames(_)))
        || subject.split(' ').all(|word| has(ABOUT_MACHINES, word))
}

/// Stops the reading of a grid that has just passed the most jobs by a tenth, which leaves room for
/// subtotals. Only a table with a row for each operation may be longer.
pub fn check_length(grid: &Grid, options: &ReadOptions) -> ReadResult<()> {
    let rows = grid.rows().len();
    if rows != MAX_JOBS + MAX_JOBS / 10 {
        return Ok(());
    }
    let cause = match shape::detect(&table(grid, options, &Report::default())?, options)? {
        Shape::OperationRows => return Ok(()),
        Shape::JobRows => too_many("jobs", MAX_JOBS),
        Shape::MachineRows => too_many("machines", MAX_MACHINES),
    };
    Err(grid.row_error(grid.row(rows - 1).number, cause))
}

fn too_many(what: &str, limit: usize) -> String {
    format!("there are more {what} than the limit of {limit}")
}
