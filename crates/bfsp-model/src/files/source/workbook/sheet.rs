//! A workbook's sheets, which of them are loaded, and the limits that all formats share.

use crate::files::message::{ReadError, ReadResult, Suggestion, listed, quoted};
use crate::files::options::{ReadOption, position};
use crate::files::source::file::check_size;
use crate::files::source::grid::{Grid, RowCheck};

/// The most cells, empty ones included, that a file may stand for without spelling them out.
pub const MAX_IMPLIED_CELLS: usize = 12_000_000;

pub const HIDDEN_CELLS: &str =
    "the workbook has hidden or filtered rows or columns; they are read like any other";

pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// False for a tab that holds only a chart.
    pub has_cells: bool,
    /// None if it was not requested. An error concerns this sheet alone.
    pub grid: Option<ReadResult<Grid>>,
}

#[derive(Clone, Copy)]
pub struct SheetRequest<'a> {
    /// One sheet's name or number from 1. Without it, all visible sheets are loaded.
    pub name: Option<&'a str>,
    /// Whether a visible sheet of this name is loaded beside the one that is named.
    pub also: fn(&str) -> bool,
    pub check: RowCheck<'a>,
}

impl SheetRequest<'_> {
    /// For each sheet, whether it is requested.
    pub fn selects(self, sheets: &[Sheet]) -> ReadResult<Vec<bool>> {
        let is_shown = |sheet: &Sheet| sheet.has_cells && !sheet.is_hidden;
        let Some(name) = self.name else {
            return Ok(sheets.iter().map(is_shown).collect());
        };
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        let found = position(&names, name);
        let index = found.filter(|&index| sheets[index].has_cells).ok_or_else(|| {
            let cause = match found {
                Some(index) => format!("the sheet {} is a chart", quoted(names[index])),
                None => format!("there is no sheet {}", quoted(name)),
            };
            let tables = sheets.iter().filter(|sheet| sheet.has_cells);
            ReadError::new(cause).advise("pick one with {}", [any_sheet(tables)])
        })?;
        let is_beside = |sheet: &Sheet| is_shown(sheet) && (self.also)(&sheet.name);
        Ok(sheets.iter().enumerate().map(|(at, sheet)| at == index || is_beside(sheet)).collect())
    }
}

pub fn any_sheet<'a>(sheets: impl Iterator<Item = &'a Sheet> + Clone) -> Suggestion {
    let names = sheets.map(|sheet| sheet.name.as_str());
    ReadOption::Sheet.with(names.clone()).listed_as(format!(": {}", listed(names.map(quoted), 50)))
}

/// Counts a sheet towards the limit: a text that is stored once may fill any number of cells.
pub fn add_size(total: &mut u64, grid: &ReadResult<Grid>) -> ReadResult<()> {
    *total += grid.as_ref().map_or(0, Grid::text_bytes);
    check_size(*total, "the cells pass")
}

pub fn damaged(error: impl ToString) -> ReadError {
    let cause: String = error.to_string().chars().take(200).collect();
    ReadError::new(format!("the workbook is damaged and cannot be read ({cause})"))
}

pub fn has_password() -> ReadError {
    ReadError::new("the workbook has a password; save a copy without one")
}
