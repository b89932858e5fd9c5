//! Tells a workbook's sheets of the line from its others.
//!
//! A sheet counts only if both its name and its header are those of a part, since a workbook may
//! well have a sheet "Shifts" for something else.

use super::parts::{Layout, expected_header, layout};
use super::progress::locates_jobs;
use super::role::Role;
use super::stages::says_more;
use super::table::has_role;
use crate::LinePart;
use crate::files::document::noun;
use crate::files::layout::words::has;
use crate::files::message::{ReadError, ReadResult, Report, listed, quoted};
use crate::files::options::{ReadOption, ReadOptions, position};
use crate::files::source::workbook::{self, Sheet, SheetRequest};
use crate::files::source::{Cell, Grid};
use crate::files::values::{Value, folded};

const NAMES: [(&str, LinePart); 8] = [
    (
        "changeovers|changeover|change overs|changeover matrix|changeover times",
        LinePart::Changeovers,
    ),
    ("shifts|shift", LinePart::Shifts),
    ("downtime|downtimes|down time", LinePart::Downtime),
    ("buffers|buffer", LinePart::Buffers),
    ("frozen|frozen jobs", LinePart::Frozen),
    ("progress", LinePart::State),
    ("pins|pin", LinePart::Pins),
    ("stages|stage", LinePart::Stages),
];

pub fn part_named(sheet: &str) -> Option<LinePart> {
    let key = folded(sheet);
    NAMES.iter().find(|(names, _)| has(names, &key)).map(|&(_, part)| part)
}

/// Takes the tables of the line out of the sheets, which leaves those that may hold the jobs.
pub fn take(
    sheets: &mut [Sheet],
    options: &ReadOptions,
    report: &Report,
) -> ReadResult<Vec<(LinePart, Grid)>> {
    let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let picked = options.sheet.as_deref().and_then(|name| position(&names, name));
    let ignored = options.ignore_sheets.iter().map(|name| {
        position(&names, name).ok_or_else(|| {
            let known = listed(names.iter().map(|name| quoted(name)), 50);
            let error = ReadError::new(format!("there is no sheet {}, only {known}", quoted(name)));
            error.advise("mend {}", [ReadOption::IgnoreSheets])
        })
    });
    let ignored = ignored.collect::<ReadResult<Vec<_>>>()?;
    let is_alone = sheets.iter().filter(|sheet| is_filled(sheet)).count() == 1;
    let mut tables: Vec<(LinePart, Grid)> = Vec::new();
    for (index, sheet) in sheets.iter_mut().enumerate() {
        let name = quoted(&sheet.name).to_string();
        if Some(index) == picked || (is_alone && picked.is_none() && is_filled(sheet)) {
            continue;
        }
        if ignored.contains(&index) {
            sheet.grid.take().inspect(|_| report.ignore(format!("sheet {name}")));
        }
        let Some(part) = part_named(&sheet.name) else { continue };
        match sheet.grid.take() {
            Some(Ok(grid)) if grid.rows().len() == 0 => {}
            Some(Ok(grid)) if holds(&grid, part) => {
                if let Some((_, first)) = tables.iter().find(|table| table.0 == part) {
                    let first = quoted(first.sheet.as_deref().unwrap_or_default());
                    let error =
                        grid.sheet_error(format!("sheet {first} gives the {} too", noun(part)));
                    return Err(error.advise("leave one out with {}", [ReadOption::IgnoreSheets]));
                }
                tables.push((part, grid));
            }
            Some(Err(error)) => return Err(error),
            grid => sheet.grid = grid,
        }
    }
    Ok(tables)
}

/// For each sheet that [`take`] has left although it has a part's name, that name and the reason.
pub fn passed_over(sheets: &[Sheet]) -> Vec<(String, String)> {
    let reason = |sheet: &Sheet| {
        let part = part_named(&sheet.name).filter(|_| sheet.grid.is_some() || sheet.is_hidden)?;
        let why = match sheet.is_hidden {
            true => "hidden".to_owned(),
            false => format!("no plain table with {}", expected_header(part)),
        };
        let note = format!("sheet {} gives no {}, as it is {why}", quoted(&sheet.name), noun(part));
        Some((sheet.name.clone(), note))
    };
    sheets.iter().filter_map(reason).collect()
}

/// A roster of people, and a log of what happened on which date, have headers much like a part's.
pub fn holds(grid: &Grid, part: LinePart) -> bool {
    layout(grid, part).is_some_and(|Layout { header, .. }| {
        let has = |role| has_role(&header, role);
        let is_number = |cell: Cell| matches!(cell.value(), Some(Value::Number(..)));
        let has_figures = grid.rows().nth(header.end).is_some_and(|row| row.cells().any(is_number));
        let has_dates = matches!(part, LinePart::Downtime | LinePart::Shifts);
        let is_log = has(Role::Date) && (!has_dates || (!has(Role::From) && has_figures));
        let is_named = grid.sheet.as_deref().and_then(part_named) == Some(part);
        match part {
            LinePart::State => locates_jobs(&header),
            // A routing may have stages too.
            LinePart::Stages => says_more(&header, is_named) && !has(Role::Job),
            // Without days, its two ends may be those of a job or of anything else.
            LinePart::Shifts if !has(Role::Days) && (has(Role::Job) || !is_named) => false,
            _ => !has(Role::Person) && !is_log,
        }
    })
}

/// The table in a workbook that an option names: on the part's sheet, or else on the only one.
pub fn load(bytes: &[u8], part: LinePart, report: &Report) -> ReadResult<Grid> {
    let request = SheetRequest { name: None, also: |_| false, check: &|_| Ok(()) };
    let mut sheets = workbook::load(bytes, request, report)?;
    sheets.retain(is_filled);
    if sheets.iter().any(|sheet| part_named(&sheet.name) == Some(part)) {
        sheets.retain(|sheet| part_named(&sheet.name) == Some(part));
    } else if sheets.len() > 1 {
        let fits = |grid: &Grid| layout(grid, part).is_some();
        sheets.retain(|it| part_named(&it.name).is_none() && it.grid.iter().flatten().any(fits));
    }
    match sheets.pop().and_then(|sheet| sheet.grid) {
        Some(grid) if sheets.is_empty() => grid,
        _ => {
            Err(ReadError::new(format!("no one sheet holds the {0}; name it \"{0}\"", noun(part))))
        }
    }
}

fn is_filled(sheet: &Sheet) -> bool {
    sheet.grid.as_ref().is_some_and(|grid| !grid.as_ref().is_ok_and(|it| it.rows().len() == 0))
}
