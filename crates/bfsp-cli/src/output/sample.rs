//! Orders for a new user to start from, alone or with a real line.

use std::io;
use std::path::Path;

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, XlsxError};

use super::extension;
use super::workbook::header_format;
use crate::error::Error;

/// A sheet's name, the row of its header from 0, and its cells as CSV. No cell holds a comma.
type Sheet = (&'static str, u32, &'static str);

const ORDERS: &str = include_str!("../../assets/orders.csv");

const LINE: [Sheet; 5] = [
    ("Orders", 1, include_str!("../../assets/line/orders.csv")),
    ("Changeovers", 1, include_str!("../../assets/line/changeovers.csv")),
    ("Shifts", 0, include_str!("../../assets/line/shifts.csv")),
    ("Downtime", 0, include_str!("../../assets/line/downtime.csv")),
    ("Buffers", 0, include_str!("../../assets/line/buffers.csv")),
];

const BAKERY: [Sheet; 5] = [
    ("Orders", 1, include_str!("../../assets/bakery/orders.csv")),
    ("Stages", 0, include_str!("../../assets/bakery/stages.csv")),
    ("Changeovers", 0, include_str!("../../assets/bakery/changeovers.csv")),
    ("Shifts", 0, include_str!("../../assets/bakery/shifts.csv")),
    ("Buffers", 0, include_str!("../../assets/bakery/buffers.csv")),
];

const OVENS: [Sheet; 5] = [
    ("Orders", 1, include_str!("../../assets/ovens/orders.csv")),
    ("Stages", 0, include_str!("../../assets/ovens/stages.csv")),
    ("Changeovers", 0, include_str!("../../assets/ovens/changeovers.csv")),
    ("Shifts", 0, include_str!("../../assets/ovens/shifts.csv")),
    ("Buffers", 0, include_str!("../../assets/ovens/buffers.csv")),
];

/// The contents for a new `.xlsx` or `.csv` file: ten orders.
pub fn sample(path: &Path) -> Result<Vec<u8>, Error> {
    match extension(new(path)?).as_str() {
        "xlsx" => workbook(path, &[("Orders", 1, ORDERS)]),
        "csv" => Ok(ORDERS.into()),
        _ => Err(Error::path(path, "the name must end in .xlsx or .csv")),
    }
}

/// The contents for a new `.xlsx` file: orders in families, with a sheet for each part of a line.
pub fn line_sample(path: &Path) -> Result<Vec<u8>, Error> {
    several_sheets(path, &LINE)
}

/// The contents for a new `.xlsx` file: a bakery, whose dough cannot wait and whose bread must cool.
pub fn bakery_sample(path: &Path) -> Result<Vec<u8>, Error> {
    several_sheets(path, &BAKERY)
}

/// The contents for a new `.xlsx` file: a coating line with two ovens, and a stage that some orders skip.
pub fn ovens_sample(path: &Path) -> Result<Vec<u8>, Error> {
    several_sheets(path, &OVENS)
}

fn several_sheets(path: &Path, sheets: &[Sheet]) -> Result<Vec<u8>, Error> {
    match extension(new(path)?).as_str() {
        "xlsx" => workbook(path, sheets),
        _ => Err(Error::path(path, "a line has several sheets, so the name must end in .xlsx")),
    }
}

/// Refuses a path that exists, since that file may by now hold the user's own orders.
fn new(path: &Path) -> Result<&Path, Error> {
    match path.exists() {
        true => Err(Error::path(path, "it exists already; choose another name")),
        false => Ok(path),
    }
}

fn workbook(path: &Path, sheets: &[Sheet]) -> Result<Vec<u8>, Error> {
    let mut workbook = Workbook::new();
    let filled = sheets.iter().try_for_each(|&sheet| add_sheet(&mut workbook, sheet));
    let bytes = filled.and_then(|()| workbook.save_to_buffer());
    bytes.map_err(|error| Error::Write(path.into(), io::Error::other(error)))
}

fn add_sheet(workbook: &mut Workbook, (name, header_row, cells): Sheet) -> Result<(), XlsxError> {
    let sheet = workbook.add_worksheet().set_name(name)?;
    for (line, row) in cells.lines().zip(0..) {
        for (cell, column) in line.split(',').zip(0..) {
            sheet.set_column_width(column, 17)?;
            if row == header_row {
                sheet.write_string_with_format(row, column, cell, &header_format())?;
            } else if let Ok(number) = cell.parse::<f64>() {
                sheet.write_number(row, column, number)?;
            } else if let Ok(moment) = ExcelDateTime::parse_from_str(cell) {
                let parts = [('-', "yyyy-mm-dd"), (':', "hh:mm")];
                let parts = parts.iter().filter(|part| cell.contains(part.0)).map(|part| part.1);
                let format = Format::new().set_num_format(parts.collect::<Vec<_>>().join(" "));
                sheet.write_datetime_with_format(row, column, moment, &format)?;
            } else {
                sheet.write_string(row, column, cell)?;
            }
        }
    }
    sheet.set_freeze_panes(header_row + 1, 1)?;
    Ok(())
}
