//! Runs the layout stage on a grid, and finds the shop's fields in the table of whichever shape.

use super::fields::ShopFields;
use super::role::{Role, Table};
use super::time_wording::TimeWording;
use super::words::PIECE;
use super::{job_rows, operation_rows, shape, stray_rows};
use crate::files::layout::words::has_any;
use crate::files::layout::{Basis, Header, SEARCHED};
use crate::files::message::{ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::source::{Grid, GridRow, MARGIN, MAX_ROW_CELLS};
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
    take_basis_above(&mut table);
    stray_rows::drop_extra_rows(&mut table);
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

/// A title such as "Minutes per 100 pieces" holds for the times whose headers say nothing else.
fn take_basis_above(table: &mut Table) {
    let first = table.header.filter(|_| !table.grid.is_transposed).map_or(0, |row| row.number);
    let titles = table
        .grid
        .rows()
        .take_while(|row| row.number < first)
        .flat_map(|row| row.cells().take(SEARCHED));
    let mut wordings = titles.filter_map(|cell| {
        let wording = TimeWording::parse(cell.text).filter(|it| it.unit.is_some())?;
        let is_vague =
            matches!(wording.basis?, Basis::Rate { .. }) && !has_any(PIECE, &folded(cell.text));
        (!is_vague).then_some(wording)
    });
    let Some(TimeWording { unit, basis, .. }) = wordings.next() else { return };
    for heading in table.columns.iter_mut().map(|column| &mut column.heading) {
        let is_time =
            heading.role.is_machine() || matches!(heading.role, Role::Time | Role::Unknown);
        if is_time && heading.basis.is_none() && heading.unit.is_none_or(|own| Some(own) == unit) {
            heading.basis = basis;
            // A unit would make any unknown column a machine.
            heading.unit = unit.filter(|_| heading.role != Role::Unknown).or(heading.unit);
        }
    }
    table.unit = table.unit.or(unit);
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
