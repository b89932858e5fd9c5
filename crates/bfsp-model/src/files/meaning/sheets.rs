//! Chooses the sheet of a workbook that holds the shop.

use super::role::{Heading, Role};
use super::{locate, shape};
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::source::Grid;
use crate::files::source::workbook::{Sheet, any_sheet};
use crate::limits::MAX_MACHINES;

/// How much a sheet looks like a shop, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    NoTable,
    Table,
    Readable,
    Times,
    TimesAndDueDates,
}

pub fn choose_sheet<'a>(sheets: &[&'a Sheet], options: &ReadOptions) -> ReadResult<&'a Grid> {
    let is_alone = sheets.iter().filter(|sheet| sheet.grid.is_some()).count() == 1;
    let grade = |sheet: &Sheet| match sheet.grid.as_ref()? {
        Ok(grid) if grid.rows().len() == 0 => None,
        Ok(grid) if !is_alone => Some(evidence(grid, options)),
        // A sheet that is past a limit may well be the one.
        _ => Some(Evidence::Times),
    };
    let sheets: Vec<_> = sheets.iter().map(|&sheet| (grade(sheet), sheet)).collect();
    let Some(best) = sheets.iter().filter_map(|&(grade, _)| grade).max() else {
        let hidden = sheets.iter().map(|&(_, sheet)| sheet).filter(|sheet| sheet.is_hidden);
        return Err(match &options.sheet {
            Some(name) => ReadError::new(format!("the sheet {} is empty", quoted(name))),
            None if hidden.clone().count() == 0 => ReadError::new("the workbook is empty"),
            None => ReadError::new("the visible sheets are empty")
                .advise("pick a hidden one with {}", [any_sheet(hidden)]),
        });
    };
    let tied = sheets.iter().filter(|(grade, _)| *grade == Some(best)).map(|&(_, sheet)| sheet);
    if tied.clone().count() > 1 {
        let cause = match best >= Evidence::Readable {
            true => "several sheets hold a table of jobs",
            false => "no sheet clearly holds a table of jobs",
        };
        return Err(ReadError::new(cause).advise("pick one with {}", [any_sheet(tied)]));
    }
    let grid = tied.flat_map(|sheet| &sheet.grid).next().expect("a sheet with a grade has a grid");
    grid.as_ref().map_err(ReadError::clone)
}

/// The cells' values are not read: an error in the right sheet must not make another one win.
fn evidence(grid: &Grid, options: &ReadOptions) -> Evidence {
    let report = Report::default();
    let Ok(table) = locate::table(grid, options, &report) else { return Evidence::NoTable };
    let mut roles: Vec<_> = table.columns.iter().map(|column| column.heading.role).collect();
    if matches!(shape::detect(&table, options), Ok(Shape::MachineRows)) {
        let rows = table.rows.iter().take(MAX_MACHINES + 9);
        roles = rows.map(|row| Heading::parse(row.first().text).role).collect();
    }
    let unknown = || table.with_role(|role| role == Role::Unknown).take(MAX_MACHINES);
    let has_times = roles.iter().any(|&role| role.is_machine() || role == Role::Time)
        || unknown().filter(|column| table.is_numeric(column)).count() > 1;
    let has_due = match &options.due_column {
        Some(wanted) => table.named(wanted, ReadOption::DueColumn).is_ok(),
        None => roles.iter().any(|role| matches!(role, Role::Due(_))),
    };
    match locate::with_fields(table, options, |_| Ok(())).is_ok() {
        true if has_due || options.due_column.is_some() => Evidence::TimesAndDueDates,
        _ if has_times && has_due => Evidence::TimesAndDueDates,
        _ if has_times => Evidence::Times,
        true => Evidence::Readable,
        false => Evidence::Table,
    }
}
