//! `sample`: writes a table to fill in.

use std::io;
use std::path::Path;

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, XlsxError};

use crate::arguments::SampleArguments;
use crate::failure::Failure;
use crate::output::{Claims, extension, header_format};
use crate::terminal;

/// The start, the headers, then a row a job. No cell holds a comma.
const ORDERS: &str = include_str!("../../assets/orders.csv");

pub fn run(arguments: &SampleArguments) -> Result<(), Failure> {
    let path = arguments.file.as_deref().or(arguments.output.as_deref());
    let path = path.unwrap_or(Path::new("orders.xlsx"));
    let refuse = |reason| Failure::input(format_args!("cannot write {}: {reason}", path.display()));
    // By now the file may hold the user's own orders.
    if path.exists() {
        return Err(refuse("it exists already; choose another name"));
    }
    let bytes = match extension(path).as_str() {
        "xlsx" => workbook().map_err(Failure::system)?,
        "csv" => ORDERS.into(),
        _ => return Err(refuse("the name must end in .xlsx or .csv")),
    };
    let file = Claims::default().write(path, "the sample")?;
    file.write(|file: &mut dyn io::Write| file.write_all(&bytes))?;
    terminal::say(format_args!("next: bfsp-cli solve {} --output plan.html", path.display()));
    Ok(())
}

fn workbook() -> Result<Vec<u8>, XlsxError> {
    const HEADER_ROW: u32 = 1;
    let (header, date) = (header_format(), Format::new().set_num_format("yyyy-mm-dd hh:mm"));
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Orders")?;
    for (line, row) in ORDERS.lines().zip(0..) {
        for (cell, column) in line.split(',').zip(0..) {
            sheet.set_column_width(column, 17)?;
            if row == HEADER_ROW {
                sheet.write_string_with_format(row, column, cell, &header)?;
            } else if let Ok(number) = cell.parse::<f64>() {
                sheet.write_number(row, column, number)?;
            } else if let Ok(moment) = ExcelDateTime::parse_from_str(cell) {
                sheet.write_datetime_with_format(row, column, moment, &date)?;
            } else {
                sheet.write_string(row, column, cell)?;
            }
        }
    }
    sheet.set_freeze_panes(HEADER_ROW + 1, 1)?;
    workbook.save_to_buffer()
}
