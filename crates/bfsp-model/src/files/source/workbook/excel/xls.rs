//! Excel's binary format of 1995 to 2003.

use std::io::Cursor;

use calamine::{Data, Reader, Xls, XlsError, XlsOptions};

use super::records::Records;
use super::{content, merges, sheets};
use crate::files::message::{ReadError, ReadResult, Report};
use crate::files::source::workbook::formulas::{Formulas, Stored};
use crate::files::source::workbook::sheet::{
    HIDDEN_CELLS, MAX_IMPLIED_CELLS, Sheet, SheetRequest, damaged,
};

pub fn read_xls(bytes: &[u8], request: SheetRequest, report: &Report) -> ReadResult<Vec<Sheet>> {
    let records = Records::open(bytes)?;
    let mut limits = XlsOptions::default();
    limits.max_cells = MAX_IMPLIED_CELLS / 3;
    let workbook = Xls::new_with_options(Cursor::new(bytes), limits);
    let mut workbook = workbook.map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => {
            ReadError::new("the cells lie too far apart for the limit of xls; save it as xlsx")
        }
        _ => damaged(error),
    })?;
    sheets(
        workbook.sheets_metadata().to_vec(),
        records.is_1904,
        request,
        |index, name, mut sheet| {
            let range = workbook.worksheet_range(name).map_err(damaged)?;
            let details = records.sheet(index);
            if details.hides_cells {
                report.note(HIDDEN_CELLS);
            }
            // The format has no way to store nothing, so an empty text stands for it. That is a true
            // result only where some formula has another, or holds an empty text itself.
            let is_blank = |value: &Data| matches!(value, Data::String(text) if text.is_empty());
            let result = |position| range.get_value(position).unwrap_or(&Data::Empty);
            let texts = workbook.worksheet_formula(name).map_err(damaged)?;
            let is_computed =
                details.formulas.iter().any(|&(position, _)| !is_blank(result(position)));
            let mut formulas = Formulas::default();
            for &(position, calculation) in &details.formulas {
                let may_be_blank =
                    || texts.get_value(position).is_some_and(|it| it.contains("\"\""));
                let stored = match result(position) {
                    value if is_blank(value) && !is_computed && !may_be_blank() => Stored::Nothing,
                    Data::Float(0.0) => Stored::Zero,
                    Data::DateTime(value) if value.as_f64() == 0.0 => Stored::Zero,
                    _ => Stored::Other,
                };
                formulas.add(position, stored, calculation);
            }
            formulas.note_doubt(name, report);
            sheet.uncomputed = formulas.uncomputed();
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                let (row, column) = (top + row as u32, left + column as u32);
                let format = details.styles.get(&(row, column)).and_then(|&it| records.format(it));
                let (kind, text) = content(value.clone(), format);
                sheet.push(row, column, kind, &text)?;
            }
            sheet.merges = merges(workbook.merge_cells_by_sheet_name(name).map_err(damaged)?);
            sheet.finish()
        },
    )
}
