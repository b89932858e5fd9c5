//! Writes a workbook without holding its cells: each finished row goes to a temporary file.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};

/// The packed workbook that `fill` adds the sheets to.
///
/// # Errors
/// Gives the cause as a phrase.
pub fn packed_workbook(
    fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>,
) -> Result<Vec<u8>, String> {
    let write = || {
        let mut workbook = Workbook::new();
        fill(&mut workbook).and_then(|()| workbook.save_to_buffer())
    };
    // The writer panics if it cannot add to a temporary file, and other outputs must still be tried.
    match catch_unwind(AssertUnwindSafe(write)) {
        Ok(result) => result.map_err(|error| error.to_string()),
        Err(_) => Err(format!("{} has no room for the sheets", std::env::temp_dir().display())),
    }
}

/// A sheet whose rows must be written in order. Without a temporary file, it is held in memory.
///
/// # Errors
/// If the name is not allowed.
pub fn streamed_sheet<'a>(
    workbook: &'a mut Workbook,
    name: &str,
) -> Result<&'a mut Worksheet, XlsxError> {
    let index = workbook.worksheets().len();
    if workbook.add_worksheet_with_constant_memory().is_err() {
        workbook.add_worksheet();
    }
    workbook.worksheet_from_index(index)?.set_name(name)
}
