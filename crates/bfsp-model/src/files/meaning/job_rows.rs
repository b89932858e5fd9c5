//! A table with a row for each job.

use std::collections::HashMap;
use std::rc::Rc;

use super::fields::{Field, ShopFields};
use super::left_out::{self, Findings};
use super::line_columns::family_rank;
use super::machines::{take_job_numbers, take_machines};
use super::picker::ColumnPicker;
use super::role::{Column, Table};
use super::term_columns::LooseTerms;
use super::terms::{Terms, machine_name};
use super::{doubts, stray_rows};
use crate::InstanceError;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::source::GridRow;
use crate::limits::{MAX_JOBS, MAX_MACHINES};
use crate::names::composed;

pub fn fields<'a>(table: &'a Table, options: &ReadOptions) -> ReadResult<ShopFields<'a>> {
    let mut picker = ColumnPicker::new(table, options, &options.machine_columns)?;
    let name_column = picker.job_names().or_else(|| take_job_numbers(&mut picker));
    let terms = LooseTerms::take(&mut picker);
    let mut attributes = picker.attributes(name_column)?;
    let machines = match options.machine_columns.is_empty() {
        true => take_machines(&mut picker, attributes.due.is_some())?,
        false => picker.named(ReadOption::MachineColumns).collect(),
    };
    let terms = terms.attach(&machines, &mut picker, options)?;
    if let Some(column) = machines.iter().find(|column| family_rank(column).is_some()) {
        let note = format!("{} is taken as a machine", table.label(column));
        table.report.advise(note, "if it holds families, pass {}", [ReadOption::FamilyColumn]);
    }
    if options.machine_columns.is_empty()
        && table.header.is_some()
        && machines.len() <= MAX_MACHINES
    {
        doubts::report(table, &machines, &terms, attributes.due, &picker.free);
    }
    attributes.details = picker.details();
    let (has_due, are_times_named) =
        (attributes.due.is_some(), !options.machine_columns.is_empty());
    left_out::report(
        picker,
        Findings {
            has_due,
            has_release: attributes.release.is_some(),
            are_times_named,
            is_of_operations: &|_| false,
        },
    );
    if machines.is_empty() {
        let error = table.error("no column holds processing times");
        return Err(error.advise(
            "name them with {}, or give a table of times by order or by product with {} or {}",
            [ReadOption::MachineColumns, ReadOption::Routings, ReadOption::RoutingsSheet],
        ));
    }
    if machines.len() > MAX_MACHINES {
        return Err(table.error(InstanceError::TooManyMachines(machines.len())));
    }
    let rows: Rc<[GridRow]> = job_rows(table, name_column, &machines, attributes.due).into();
    if let Some(row) = rows.get(MAX_JOBS) {
        return Err(table.grid.row_error(row.number, InstanceError::TooManyJobs(rows.len())));
    }
    if let Some(names) = name_column {
        stray_rows::warn_of_odd_jobs(table, &rows, names, attributes.due);
    }
    let field = |column| Field { table, column, rows: Rc::clone(&rows) };
    Ok(ShopFields {
        table,
        name_column,
        jobs: match name_column {
            Some(column) => job_names(table, column, &rows)?,
            None => (1..=rows.len()).map(|number| format!("J{number}")).collect(),
        },
        machines: machine_names(table, &machines, &terms)?,
        times: machines.into_iter().map(field).collect(),
        terms,
        attributes: attributes.try_map(|column| Ok(field(column)))?,
        stages: Vec::new(),
        unlisted: Vec::new(),
    })
}

/// Leaves out rows that touch none of the columns in use, and a footer below a gap.
pub fn job_rows<'a>(
    table: &Table<'a>,
    names: Option<&Column>,
    machines: &[&Column],
    due: Option<&Column>,
) -> Vec<GridRow<'a>> {
    let has_value = |row: GridRow, column: &Column| {
        row.get(column.index).is_some_and(|cell| cell.magnitude().is_some() || cell.is_skip())
    };
    let is_job = |row: &GridRow| {
        2 * machines.iter().filter(|column| has_value(*row, column)).count() >= machines.len()
            || due.is_some_and(|due| row.get(due.index).is_some_and(|cell| cell.is_value()))
    };
    let last_job = table.rows.iter().rposition(is_job).unwrap_or(table.rows.len());
    let has_gap = |&index: &usize| table.rows[index - 1].number + 1 < table.rows[index].number;
    let footer = (last_job + 1..table.rows.len()).find(has_gap).unwrap_or(table.rows.len());
    let mut rows = Vec::with_capacity(footer);
    for (index, &row) in table.rows.iter().enumerate() {
        let mut used = names.iter().chain(machines).chain(&due);
        if index < footer && used.any(|column| row.get(column.index).is_some()) {
            rows.push(row);
        } else {
            table.ignore_row(row, "no job");
        }
    }
    rows
}

fn job_names(table: &Table, column: &Column, rows: &[GridRow]) -> ReadResult<Vec<String>> {
    distinct_names(table, column, rows, "job", |error| {
        error.advise(
            "rename one, or pass {} for other names, or {} if a job has several rows",
            [ReadOption::JobColumn.into(), ReadOption::Shape.with([Shape::OperationRows])],
        )
    })
}

/// `what` is the kind of thing that is named. `advise` completes the error for a repeated name.
pub fn distinct_names(
    table: &Table,
    column: &Column,
    rows: &[GridRow],
    what: &str,
    advise: fn(ReadError) -> ReadError,
) -> ReadResult<Vec<String>> {
    let (mut names, mut seen) = (Vec::new(), HashMap::with_capacity(rows.len()));
    for &row in rows {
        let name = table.name_in(row, column, what)?;
        if let Some(first) = seen.insert(composed(name), row.number) {
            let (name, first) = (quoted(name), table.grid.row_name(first));
            let cause = format!("the {what} name {name} is repeated from {first}");
            return Err(advise(table.cell_error(row, column, cause)));
        }
        names.push(name.to_owned());
    }
    Ok(names)
}

fn machine_names(table: &Table, columns: &[&Column], terms: &[Terms]) -> ReadResult<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    for (column, terms) in columns.iter().zip(terms) {
        let name = match column.heading.name.as_str() {
            "" => format!("M{}", names.len() + 1),
            name if terms.setups.is_empty() => name.to_owned(),
            name => machine_name(name).to_owned(),
        };
        if names.iter().any(|other| composed(other) == composed(&name)) {
            return Err(table.column_error(column, InstanceError::RepeatedMachine(name)));
        }
        names.push(name);
    }
    Ok(names)
}
