//! Office Open XML, both transitional and strict.

use std::io::Cursor;

use calamine::{DataRef, Reader, Style, Xlsx};
use jiff::SignedDuration;
use jiff::civil::{Date, date};

use super::{content, merges, sheets};
use crate::files::message::{ReadResult, Report, quoted};
use crate::files::source::workbook::archive::Archive;
use crate::files::source::workbook::cells::SheetBuilder;
use crate::files::source::workbook::formulas::{Calculation, Formulas, Position, Stored};
use crate::files::source::workbook::moments::{EPOCH, EPOCH_1904, duration_text, from_iso};
use crate::files::source::workbook::number_format::NumberFormat;
use crate::files::source::workbook::sheet::{Sheet, SheetRequest, damaged};
use crate::files::source::workbook::xml::{Xml, flag, local};
use crate::files::source::{CellKind, Grid};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// What the workbook says of all its sheets, and the parser does not report.
struct Settings {
    calculation: Calculation,
    /// Day 0 of the cells that hold ISO dates.
    epoch: Date,
}

pub fn read_xlsx(
    mut archive: Archive,
    has_formulas: bool,
    request: SheetRequest,
    report: &Report,
) -> ReadResult<Vec<Sheet>> {
    let Settings { calculation, epoch } = settings(&mut archive);
    let mut workbook = Xlsx::new(archive.into_inner()).map_err(damaged)?;
    sheets(
        workbook.sheets_metadata().to_vec(),
        epoch == EPOCH_1904,
        request,
        |_, name, mut sheet| {
            if has_formulas {
                let formulas = formulas(&mut workbook, name, calculation)?;
                formulas.note_doubt(name, report);
                sheet.uncomputed = formulas.uncomputed();
            }
            grid(&mut workbook, name, epoch, sheet, report)
        },
    )
}

fn settings(archive: &mut Archive) -> Settings {
    let mut settings = Settings { calculation: Calculation::Done, epoch: date(1899, 12, 31) };
    for index in 0..archive.len() {
        let Ok(part) = archive.by_index(index) else { continue };
        if !part.name().is_ok_and(|name| name.to_lowercase().ends_with("workbook.xml")) {
            continue;
        }
        Xml::new(part).each_tag(|tag| match (local(tag), |name| flag(tag, name)) {
            ("calcPr", flag) if flag("fullCalcOnLoad") == Some(true) => {
                settings.calculation = Calculation::OnLoad;
            }
            ("calcPr", flag)
                if [flag("calcOnSave"), flag("calcCompleted")].contains(&Some(false)) =>
            {
                settings.calculation = Calculation::Unsure;
            }
            ("workbookPr", flag) if flag("date1904") == Some(true) => settings.epoch = EPOCH_1904,
            ("workbookPr", flag) if flag("dateCompatibility") == Some(false) => {
                settings.epoch = EPOCH;
            }
            _ => {}
        });
    }
    settings
}

/// Reads a sheet's formulas in a pass of their own, since the parser gives a cell's formula or its
/// style, but not both.
fn formulas(workbook: &mut Workbook, name: &str, calculation: Calculation) -> ReadResult<Formulas> {
    let mut formulas = Formulas::default();
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let stored = match cell.value {
            _ if cell.formula.is_none() => continue,
            DataRef::Empty => Stored::Nothing,
            DataRef::Float(0.0) => Stored::Zero,
            DataRef::DateTime(value) if value.as_f64() == 0.0 => Stored::Zero,
            _ => Stored::Other,
        };
        formulas.add(cell.pos, stored, calculation);
    }
    Ok(formulas)
}

/// Streams the cells, so that one far-away cell costs no more than a near one.
fn grid(
    workbook: &mut Workbook,
    name: &str,
    epoch: Date,
    mut sheet: SheetBuilder,
    report: &Report,
) -> ReadResult<Grid> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let code = |style: &Style| Some(style.number_format.as_ref()?.format_code.clone());
    let codes: Vec<_> = reader.styles().iter().map(|it| code(it).unwrap_or_default()).collect();
    let formats: Vec<_> = codes.iter().map(|code| NumberFormat::parse(code)).collect();
    let mut rounded = Vec::new();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let ((row, column), format) = (cell.get_position(), formats.get(style));
        if let (&DataRef::Float(number), Some("0")) =
            (cell.get_value(), codes.get(style).map(String::as_str))
        {
            rounded.push(((row, column), number));
        }
        let (kind, text) = match cell.get_value() {
            DataRef::SharedString(text) => {
                sheet.push(row, column, CellKind::Text, text)?;
                continue;
            }
            DataRef::Empty if !sheet.uncomputed.contains(&(row, column)) => continue,
            DataRef::DateTimeIso(iso) => {
                let section = format.and_then(|format| format.section(1.0));
                from_iso(iso, epoch, section.is_some_and(|section| section.shows_time))
            }
            value => content(value.clone().into(), format),
        };
        sheet.push(row, column, kind, &text)?;
    }
    drop(reader);
    rounded.retain(|(position, _)| !sheet.uncomputed.contains(position));
    if let Some(durations) = pandas_durations(&rounded) {
        sheet.replaced = durations;
        let name = quoted(name);
        report.note(format!(
            "the fractions that sheet {name} shows as 0 are days, as pandas writes durations"
        ));
    }
    sheet.merges = merges(workbook.merge_cells_by_sheet_name(name).map_err(damaged)?);
    sheet.finish()
}

/// Finds the durations that pandas writes: days, under the format `0`. Such a sheet shows 0 for an
/// hour and a half, which no person would leave so.
///
/// `numbers` are the sheet's cells with that format. If most that are not 0 show as 0, and each is a
/// whole number of milliseconds, they are all durations.
fn pandas_durations(numbers: &[(Position, f64)]) -> Option<Vec<(Position, String)>> {
    let sizes = || numbers.iter().map(|number| number.1.abs()).filter(|&size| size > 0.0);
    let duration = |&(position, days): &(Position, f64)| {
        let milliseconds = days * 86_400_000.0;
        let duration = SignedDuration::from_millis(milliseconds.round() as i64);
        let is_whole = (milliseconds - milliseconds.round()).abs() < 1e-3;
        is_whole.then(|| (position, duration_text(duration)))
    };
    let is_hidden = 2 * sizes().filter(|&size| size < 0.5).count() > sizes().count();
    // A person types 0.25, but not 0.0625.
    let is_typed = sizes().all(|size| (size * 1000.0 - (size * 1000.0).round()).abs() < 1e-9);
    (is_hidden && !is_typed).then(|| numbers.iter().map(duration).collect())?
}
