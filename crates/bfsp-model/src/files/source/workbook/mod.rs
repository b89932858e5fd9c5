//! Loads a workbook's sheets, each as a grid.

mod archive;
mod cells;
mod excel;
mod formulas;
mod moments;
mod number_format;
mod ods;
mod sheet;
mod xml;

use std::io::Cursor;

use sheet::damaged;
pub use sheet::{Sheet, SheetRequest, any_sheet};
use zip::ZipArchive;

use super::file::XLS_MARK;
use crate::files::message::{ReadError, ReadResult, Report, unless_it_panics};

pub fn load(bytes: &[u8], request: SheetRequest, report: &Report) -> ReadResult<Vec<Sheet>> {
    // The Excel parser indexes by what a file says, and a damaged file must not end the program.
    let sheets = unless_it_panics(|| parse(bytes, request, report));
    sheets.unwrap_or_else(|| Err(damaged("its parts contradict each other")))
}

fn parse(bytes: &[u8], request: SheetRequest, report: &Report) -> ReadResult<Vec<Sheet>> {
    if bytes.starts_with(XLS_MARK) {
        return excel::read_xls(bytes, request, report);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let findings = archive::inspect(&mut archive, report)?;
    let has = |part| archive.index_for_name(part).is_some();
    if has("content.xml") {
        ods::read(archive, request, report)
    } else if has("xl/workbook.bin") {
        Err(ReadError::new("binary workbooks (xlsb) are not read; save it as xlsx"))
    } else if has("[Content_Types].xml") && !has("word/document.xml") {
        excel::read_xlsx(archive, findings.has_formulas, request, report)
    } else {
        Err(ReadError::new("this is a zip archive, but no workbook; unpack it, or save it as xlsx"))
    }
}
