//! Tells whether a row stands for a job, a machine or an operation.

use std::collections::HashSet;

use super::operation_rows::holds_times;
use super::orientation;
use super::role::{Column, Heading, Role, Table};
use super::words::{JOB, TIME_WORDS};
use crate::files::layout::Header;
use crate::files::layout::words::has_any;
use crate::files::message::ReadResult;
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::source::{Grid, MARGIN};
use crate::files::values::folded;
use crate::limits::MAX_MACHINES;
use crate::names::composed;

pub fn detect(table: &Table, options: &ReadOptions) -> ReadResult<Shape> {
    if let Some(shape) = options.shape {
        return Ok(shape);
    }
    if lists_operations(table, options) {
        return Ok(Shape::OperationRows);
    }
    let corner = label_column(table);
    let labels: Vec<_> = table.sample(corner).map(|cell| Heading::parse(cell.text)).collect();
    let beside = table.columns.iter().filter(|column| column.index > corner.index);
    let headings: Vec<_> = beside.map(|column| &column.heading).collect();
    let is_due = |heading: &Heading| match options.due_column.as_deref().map(folded) {
        Some(wanted) => folded(&heading.name) == wanted || folded(&heading.text) == wanted,
        None => matches!(heading.role, Role::Due(0 | 1 | 3)),
    };
    let has_job_column = headings.iter().any(|heading| matches!(heading.role, Role::Job(0 | 1)));
    let has_due_column = table.columns.iter().any(|column| is_due(&column.heading));
    if table.header.is_none() || has_job_column || has_due_column {
        return Ok(Shape::JobRows);
    }
    if matches!(corner.heading.role, Role::MachineNames(_)) || labels.iter().any(is_due) {
        return Ok(Shape::MachineRows);
    }
    let names_rows = |column: &&Column| {
        table.sample(column).any(|cell| !cell.is_value() && is_due(&Heading::parse(cell.text)))
    };
    if let Some(names) = table.with_role(|role| role == Role::MachineNames(0)).find(names_rows) {
        let advice = "move this column to the left, or pass {} if a row is a job";
        return Err(table
            .column_error(names, "with a row a machine, their names must come first")
            .advise(advice, [ReadOption::Shape.with([Shape::JobRows])]));
    }
    orientation::by_names(table, corner, [&headings, &Vec::from_iter(&labels)], options)
}

pub fn lists_operations(table: &Table, options: &ReadOptions) -> bool {
    if options.time_column.is_some() || options.step_column.is_some() {
        return true;
    }
    let has = |test: fn(Role) -> bool| table.with_role(test).next().is_some();
    let job = match &options.job_column {
        Some(wanted) => table.named(wanted, ReadOption::JobColumn).ok(),
        None => (0..JOB.len())
            .find_map(|rank| table.with_role(move |role| role == Role::Job(rank)).next()),
    };
    let has_names = has(|role| matches!(role, Role::MachineNames(_)));
    let is_possible = (has_names || has(|role| role == Role::Step))
        && table.columns.len() <= MAX_MACHINES + MARGIN;
    let Some(job) = job.filter(|_| is_possible) else { return false };
    let mut seen = HashSet::new();
    let repeats = table.sample(job).any(|cell| !seen.insert(composed(cell.text)))
        || 2 * job.filled <= table.rows.len();
    let machines = table.with_role(|role| role.is_machine() || role == Role::Unknown);
    let machines = machines.filter(|column| table.is_numeric(column)).count();
    // Beside machines' names, a column with a unit is the time whatever else there is.
    let is_timed = |it: &Column| {
        it.heading.role == Role::Unknown
            && (it.heading.unit.is_some() || has_any(TIME_WORDS, &folded(&it.heading.name)))
    };
    match table.columns.iter().any(|it| holds_times(table, it) || (repeats && is_timed(it))) {
        true => repeats || (machines == 0 && has_names),
        false => repeats && machines == 1,
    }
}

/// The column whose cells name the rows.
pub fn label_column<'a>(table: &'a Table) -> &'a Column {
    let is_label = |column: &&Column| match column.heading.role {
        Role::Index => false,
        Role::Step => table.is_text(column),
        _ => column.filled > 0,
    };
    table.columns.iter().take(3).find(is_label).unwrap_or(&table.columns[0])
}

/// The table of `grid`, the transpose of `old`. The old header becomes the column of job names.
pub fn transposed_table<'a>(old: &Table<'a>, grid: &'a Grid) -> ReadResult<Table<'a>> {
    let has_labels = old.header.is_some() || !old.is_numeric(label_column(old));
    let mut header =
        if has_labels && grid.rows().len() > 0 { Header::at(grid, 0) } else { Header::default() };
    let mut unit = old.unit;
    if let Some(names) = old.header {
        let jobs = Heading { role: Role::Job(0), ..Heading::default() };
        unit = header.headings.insert(names.number, jobs).and_then(|corner| corner.unit).or(unit);
    }
    Ok(Table { start: old.start.clone(), unit, ..Table::new(grid, header, old.report)? })
}
