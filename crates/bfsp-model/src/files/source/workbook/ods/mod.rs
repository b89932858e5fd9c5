//! OpenDocument spreadsheets.
//!
//! The format writes runs of equal cells as one. They are streamed here, since laying them out in
//! full would let a file of a few bytes, or one far-away cell, take gigabytes.

mod cell;
mod shown;
mod styles;

use std::io::Read;

use jiff::civil::Date;
use quick_xml::events::Event;
use styles::Styles;

use super::archive::Archive;
use super::cells::{Merge, SheetBuilder};
use super::formulas::{Calculation, Formulas, Stored};
use super::moments::EPOCH;
use super::sheet::{MAX_IMPLIED_CELLS, Sheet, SheetRequest, add_size, damaged};
use super::xml::{Xml, attribute, count, local};
use crate::files::message::{ReadError, ReadResult, Report};
use crate::files::source::{CellKind, Grid};

struct Parser<R> {
    xml: Xml<R>,
    styles: Styles,
    epoch: Date,
    /// How many cells repeats have stood for.
    implied_cells: usize,
}

/// Equal cells side by side.
struct CellRun {
    column: u32,
    width: u32,
    /// How many rows it is merged over.
    height: u32,
    kind: CellKind,
    text: String,
}

/// For each run of a sheet's columns, the column after it, and the style of cells without their own.
type ColumnStyles = Vec<(u32, Option<String>)>;

pub fn read(
    mut archive: Archive,
    request: SheetRequest,
    report: &Report,
) -> ReadResult<Vec<Sheet>> {
    let mut styles = Styles::default();
    if let Ok(part) = archive.by_name("styles.xml") {
        let mut xml = Xml::new(part);
        while xml.next().map(|event| styles.add(&event)).is_ok() {}
    }
    let xml = Xml::new(archive.by_name("content.xml").map_err(damaged)?);
    let mut parser = Parser { xml, styles, epoch: EPOCH, implied_cells: 0 };
    let (mut sheets, mut formulas, mut size) = (Vec::new(), Vec::new(), 0);
    loop {
        match parser.xml.next()? {
            Event::Start(tag) if local(&tag) == "table" => {
                let name = attribute(&tag, "name").unwrap_or_default().into_owned();
                let is_hidden = parser.styles.hides(attribute(&tag, "style-name").as_deref());
                let epoch = Some(parser.epoch).filter(|&epoch| epoch != EPOCH);
                let sheet = SheetBuilder::new(&name, epoch, request.check);
                let grid = parser.table(sheet, formulas.push_mut(Formulas::default()))?;
                add_size(&mut size, &grid)?;
                sheets.push(Sheet { name, is_hidden, has_cells: true, grid: Some(grid) });
            }
            Event::Start(tag) if local(&tag) == "null-date" => {
                let day = attribute(&tag, "date-value").and_then(|day| day.parse().ok());
                parser.epoch = day.unwrap_or(EPOCH);
            }
            Event::End(tag) if tag.local_name().into_inner() == "body" => break,
            event => parser.styles.add(&event),
        }
    }
    let selected = request.selects(&sheets)?;
    for ((sheet, formulas), is_requested) in sheets.iter_mut().zip(formulas).zip(selected) {
        match is_requested {
            true => formulas.note_doubt(&sheet.name, report),
            false => sheet.grid = None,
        }
    }
    Ok(sheets)
}

impl<R: Read> Parser<R> {
    /// The inner error concerns this sheet alone.
    fn table(
        &mut self,
        sheet: SheetBuilder,
        formulas: &mut Formulas,
    ) -> ReadResult<ReadResult<Grid>> {
        let (mut sheet, mut columns, mut row) = (Ok(sheet), ColumnStyles::new(), 0_u32);
        loop {
            let repeats = match self.xml.next()? {
                Event::Start(tag) if local(&tag) == "table-row" => {
                    count(&tag, "number-rows-repeated")
                }
                Event::Start(tag) if local(&tag) == "table-column" => {
                    let first = columns.last().map_or(0, |run| run.0);
                    let end = first.saturating_add(count(&tag, "number-columns-repeated"));
                    columns.push((end, attribute(&tag, "default-cell-style-name").map(Into::into)));
                    continue;
                }
                Event::End(tag) if tag.local_name().into_inner() == "table" => {
                    return Ok(sheet.and_then(SheetBuilder::finish));
                }
                _ => continue,
            };
            let runs = self.row(row, &columns, formulas)?;
            let width: usize = runs.iter().map(|run| run.width as usize).sum();
            let cells = width.saturating_mul(repeats as usize);
            self.implied_cells = self.implied_cells.saturating_add(cells - runs.len());
            if self.implied_cells > MAX_IMPLIED_CELLS {
                let cause = format!(
                    "the workbook repeats more cells than the limit of {MAX_IMPLIED_CELLS}"
                );
                return Err(ReadError::new(cause));
            }
            let end = row.saturating_add(repeats);
            if !runs.is_empty() {
                sheet = sheet.and_then(|mut sheet| {
                    (row..end).try_for_each(|row| add_row(&mut sheet, row, &runs)).map(|()| sheet)
                });
            }
            row = end;
        }
    }

    fn row(
        &mut self,
        row: u32,
        columns: &ColumnStyles,
        formulas: &mut Formulas,
    ) -> ReadResult<Vec<CellRun>> {
        let (mut runs, mut column) = (Vec::new(), 0_u32);
        loop {
            let tag = match self.xml.next()? {
                Event::Start(tag) if local(&tag).ends_with("table-cell") => tag.into_owned(),
                Event::End(tag) if tag.local_name().into_inner() == "table-row" => return Ok(runs),
                _ => continue,
            };
            let own = attribute(&tag, "style-name");
            let inherited = || columns.get(columns.partition_point(|run| run.0 <= column));
            let format = self.styles.format(own.as_deref().or_else(|| inherited()?.1.as_deref()));
            let (kind, text) =
                cell::content(&tag, cell::shown_text(&mut self.xml)?, format, self.epoch);
            if attribute(&tag, "formula").is_some() && kind != CellKind::Error {
                let stored = if cell::is_zero(&tag) { Stored::Zero } else { Stored::Other };
                formulas.add((row, column), stored, Calculation::Done);
            }
            let width = count(&tag, "number-columns-repeated");
            if !text.trim().is_empty() && local(&tag) == "table-cell" {
                let height = count(&tag, "number-rows-spanned");
                runs.push(CellRun { column, width, height, kind, text });
            }
            column = column.saturating_add(width);
        }
    }
}

fn add_row(sheet: &mut SheetBuilder, row: u32, runs: &[CellRun]) -> ReadResult<()> {
    for run in runs {
        for column in run.column..run.column.saturating_add(run.width) {
            sheet.push(row, column, run.kind, &run.text)?;
        }
        if run.height > 1 {
            let last_row = row.saturating_add(run.height - 1);
            sheet.merges.push(Merge { column: run.column, first_row: row, last_row });
        }
    }
    Ok(())
}
