//! Excel's two formats, and what they share.

mod records;
mod xls;
mod xlsx;

use calamine::{Data, Dimensions, ExcelDateTime, SheetType, SheetVisible};
use jiff::SignedDuration;
use jiff::civil::DateTime;
pub use xls::read_xls;
pub use xlsx::read_xlsx;

use super::cells::{Content, Merge, SheetBuilder};
use super::moments::{EPOCH_1904, FIRST_DATE, duration_text, moment_text, no_date};
use super::number_format::NumberFormat;
use super::sheet::{Sheet, SheetRequest, add_size};
use crate::files::message::ReadResult;
use crate::files::source::{CellKind, Grid};

/// A chart's tab is listed too, so that sheets are numbered as their tabs are.
fn sheets(
    tabs: Vec<calamine::Sheet>,
    is_1904: bool,
    request: SheetRequest,
    mut grid: impl FnMut(usize, &str, SheetBuilder) -> ReadResult<Grid>,
) -> ReadResult<Vec<Sheet>> {
    let tabs = tabs.into_iter().enumerate().filter(|(_, tab)| tab.typ != SheetType::Vba);
    let (indices, mut sheets): (Vec<_>, Vec<_>) = tabs
        .map(|(index, calamine::Sheet { name, typ, visible, .. })| {
            let has_cells = typ == SheetType::WorkSheet;
            let is_hidden = has_cells && visible != SheetVisible::Visible;
            (index, Sheet { name, is_hidden, has_cells, grid: None })
        })
        .unzip();
    let (selected, mut size) = (request.selects(&sheets)?, 0);
    for ((sheet, index), is_requested) in sheets.iter_mut().zip(indices).zip(selected) {
        if is_requested {
            let builder =
                SheetBuilder::new(&sheet.name, is_1904.then_some(EPOCH_1904), request.check);
            add_size(&mut size, sheet.grid.insert(grid(index, &sheet.name, builder)))?;
        }
    }
    Ok(sheets)
}

fn merges(areas: Vec<Dimensions>) -> Vec<Merge> {
    let tall = areas.into_iter().filter(|area| area.end.0 > area.start.0);
    tall.map(|area| Merge { column: area.start.1, first_row: area.start.0, last_row: area.end.0 })
        .collect()
}

fn content(value: Data, format: Option<&NumberFormat>) -> Content {
    let format = format.unwrap_or(NumberFormat::GENERAL);
    match value {
        Data::Int(number) => format.apply(number as f64),
        Data::Float(number) => format.apply(number),
        // The parser tells dates by a format's first section, and by any letter of a date in it.
        Data::DateTime(value) => match format.section(value.as_f64()) {
            Some(section) if section.is_for_numbers() => format.apply(value.as_f64()),
            section => date_or_duration(value, section.is_some_and(|it| it.shows_time))
                .map_or_else(no_date, |text| (CellKind::Text, text)),
        },
        Data::Error(error) => (CellKind::Error, format!("the error {error}")),
        Data::String(text) => (CellKind::Text, text),
        other => (CellKind::Text, other.to_string()),
    }
}

fn date_or_duration(value: ExcelDateTime, shows_time: bool) -> Option<String> {
    let days = value.as_f64();
    if value.is_duration() || days < FIRST_DATE {
        return SignedDuration::try_from_secs_f64(days * 86_400.0).ok().map(duration_text);
    }
    let (year, month, day, hour, minute, second, milli) =
        (days < 2_900_000.0).then(|| value.to_ymd_hms_milli())?;
    let midnight = DateTime::new(year.try_into().ok()?, month as i8, day as i8, 0, 0, 0, 0).ok()?;
    let seconds = (i64::from(hour) * 60 + i64::from(minute)) * 60 + i64::from(second);
    let time = SignedDuration::from_millis(seconds * 1000 + i64::from(milli));
    moment_text(midnight.checked_add(time).ok()?, shows_time)
}
