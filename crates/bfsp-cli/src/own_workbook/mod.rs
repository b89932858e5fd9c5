//! Reads a workbook that this program wrote: the order on its first sheet, the orders on another, and
//! the saved schedule on a hidden one.
//!
//! The hidden sheet holds the schedule's JSON, cut into cells. So there is one stored form of a plan,
//! whose numbers no spreadsheet program rounds.

mod filled;

use std::fs;
use std::io::Cursor;
use std::path::Path;

use bfsp_model::files::internal::{parse_flag, unless_it_panics};
use bfsp_model::files::{Document, ReadError, ReadOptions, Suggestion};
use calamine::{Data, DataType, Reader, Xlsx, XlsxError};

pub use filled::FilledProgress;

use crate::error::{Cause, Error};
use crate::notice::Notice;

/// The sheet with a row for each job, in the order to run them.
pub const SCHEDULE_SHEET: &str = "Schedule";

/// The sheet with the jobs, for the next plan.
pub const ORDERS_SHEET: &str = "Orders";

/// The hidden sheet.
pub const RECORD_SHEET: &str = "Saved plan";

/// Its columns: the schedule, and the [`FilledProgress`].
pub const SCHEDULE_COLUMN: u16 = 0;
pub const PROGRESS_COLUMN: u16 = 1;

/// The characters of JSON in a cell: less than the 32,767 that Excel holds, even as surrogate pairs.
const CELL_LENGTH: usize = 16_000;

/// It stands at both ends of each cell, since programs trim white space there.
const FENCE: char = '|';

/// In bytes: more than any workbook takes that has the hidden sheet.
const LARGEST_FILE: u64 = 32 << 20;

/// Reads any file of a shop. In a plan's workbook, several sheets look like a table of jobs, so the
/// orders are picked. Progress from such a workbook gets a warning if it is out of date.
pub fn read_shop(
    options: ReadOptions,
    path: &Path,
    notify: impl Fn(Notice<'_>),
) -> Result<Document, Error> {
    let (is_own, given) = (has_record(path), serde_json::to_value(&options).unwrap_or_default());
    let options =
        if is_own && given["sheet"].is_null() { options.sheet(ORDERS_SHEET) } else { options };
    let document = options.read_path(path)?;
    let stored = document.settings().iter().find(|setting| setting.name == "strict");
    let is_strict = given["strict"].as_bool().or_else(|| parse_flag(&stored?.value));
    let warn = |path: &Path, doubt: String| match is_strict {
        Some(true) => Err(Error::SavedPlan(path.to_owned(), format!("in doubt: {doubt}").into())),
        _ => {
            notify(Notice::HistoryDiffers(path, &doubt));
            Ok(())
        }
    };
    for file in document.files().iter().filter(|file| has_record(file)) {
        let filled = filled_progress(file);
        let doubts =
            filled.iter().flat_map(|it| [it.doubt(&document), it.gap(document.instance())]);
        doubts.flatten().try_for_each(|doubt| warn(file, doubt))?;
    }
    if is_own && !is_workbook(path) {
        let text = "the plan in it is read only from .xlsx, so nothing is compared with that plan";
        notify(Notice::HistoryDiffers(path, text));
    } else if is_own && let Some(doubt) = stale_progress(path, &document) {
        warn(path, doubt)?;
    }
    Ok(document)
}

/// The reader of shops knows every kind of workbook, and guards against one that would not fit the
/// memory. Asked for a sheet that cannot be, it reads none and lists those that are.
pub fn has_record(path: &Path) -> bool {
    let kind = path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_listed = |error: ReadError| {
        error.suggestions().iter().flat_map(Suggestion::values).any(|name| name == RECORD_SHEET)
    };
    ["xlsx", "xlsm", "xls", "ods"].iter().any(|it| kind == *it)
        && path.metadata().is_ok_and(|file| file.is_file() && file.len() <= LARGEST_FILE)
        && ReadOptions::new().sheet("[?]").read_path(path).is_err_and(is_listed)
}

pub fn is_workbook(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx"))
}

/// The cells of a column of the hidden sheet, from top to bottom.
pub fn record_cells(json: &str) -> Vec<String> {
    // No line of JSON begins inside a string. To a workbook, `_x000D_` would mean a character.
    let json = json.lines().map(str::trim_start).collect::<String>().replace("_x", r"\u005fx");
    let characters: Vec<char> = json.chars().collect();
    let cell = |part: &[char]| [FENCE].iter().chain(part).chain(&[FENCE]).collect();
    characters.chunks(CELL_LENGTH).map(cell).collect()
}

/// The saved schedule's JSON, if the file is a workbook that holds one.
pub fn schedule_in(path: &Path) -> Result<Option<String>, Cause> {
    record(path, SCHEDULE_COLUMN)
}

/// A warning if the shop's progress is still that of this workbook, but for another moment.
pub fn stale_progress(path: &Path, document: &Document) -> Option<String> {
    filled_progress(path)?.doubt(document)
}

fn filled_progress(path: &Path) -> Option<FilledProgress> {
    serde_json::from_str(&record(path, PROGRESS_COLUMN).ok()??).ok()
}

fn record(path: &Path, column: u16) -> Result<Option<String>, Cause> {
    if !is_workbook(path) {
        return Ok(None);
    }
    let Some(cells) = cells(path, RECORD_SHEET)? else { return Ok(None) };
    let cells = cells.iter().filter(|cell| cell.column == u32::from(column));
    let parts = cells.map(|cell| cell.text.strip_prefix(FENCE)?.strip_suffix(FENCE));
    let json = parts.collect::<Option<String>>();
    Ok(Some(json.ok_or(format!("its hidden sheet {RECORD_SHEET:?} has been changed"))?))
}

/// The column `job` of the sheet with the schedule, from top to bottom.
pub fn job_names(path: &Path) -> Result<Vec<String>, Cause> {
    let cells = cells(path, SCHEDULE_SHEET)?;
    let cells = cells.ok_or(format!("this workbook has no sheet {SCHEDULE_SHEET:?}"))?;
    let mut cells = cells.into_iter();
    let header = cells.find(|cell| cell.text.trim().eq_ignore_ascii_case("job"));
    let header = header.ok_or(format!("its sheet {SCHEDULE_SHEET:?} has no column \"job\""))?;
    Ok(cells.filter(|cell| cell.column == header.column).map(|cell| cell.text).collect())
}

struct Cell {
    column: u32,
    text: String,
}

/// The cells of a sheet that hold something, row by row; nothing if there is no such sheet.
fn cells(path: &Path, sheet: &str) -> Result<Option<Vec<Cell>>, Cause> {
    let bytes = fs::read(path)?;
    let read = || -> Result<_, XlsxError> {
        let mut workbook = Xlsx::new(Cursor::new(&bytes))?;
        if !workbook.sheet_names().iter().any(|name| name == sheet) {
            return Ok(None);
        }
        let (mut reader, mut cells) = (workbook.worksheet_cells_reader(sheet)?, Vec::new());
        while let Some(cell) = reader.next_cell()? {
            let (column, value) = (cell.get_position().1, Data::from(cell.get_value().clone()));
            cells.extend((!value.is_empty()).then(|| Cell { column, text: value.to_string() }));
        }
        Ok(Some(cells))
    };
    // The parser indexes by what a file says, and a damaged file must not end the program.
    match unless_it_panics(read) {
        Some(Ok(cells)) => Ok(cells),
        Some(Err(error)) => Err(format!("this is no readable workbook ({error})").into()),
        None => Err("the workbook is damaged".into()),
    }
}
