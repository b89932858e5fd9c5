//! The schedule as an Excel workbook, with real numbers and dates in its cells.

mod cells;
mod dispatch;
mod handover;
mod next_day;
mod progress;

use std::io::{self, Write};

use bfsp_model::Instance;
use bfsp_model::files::internal::{packed_workbook, streamed_sheet};
use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

pub use cells::header_format;
use cells::{CellWriter, LONGEST_TEXT};
use handover::Handover;
#[cfg(feature = "board")]
pub use next_day::{beginning, expected_state, next_morning};

use super::cell::Cell;
use super::changes::{Changes, HEADERS};
use super::dispatch::Printed;
use super::operations::Operations;
use super::summary::reading_summary;
use super::table::Column;
use crate::names::shortened;
use crate::own_workbook::SCHEDULE_SHEET;
use crate::plan::{Plan, percent};

pub fn write(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    write_like(plan.shop(), plan, out)
}

/// Writes the sheets that a plan for `shop` would get, so that a sample of it can be timed.
pub fn write_like(shop: &Instance, plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let fill = |workbook: &mut Workbook| fill(workbook, plan, shop);
    out.write_all(&packed_workbook(fill).map_err(io::Error::other)?)
}

/// The dispatch lists alone.
pub fn write_dispatch(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let fill = |workbook: &mut Workbook| dispatch::add_sheet(workbook, plan, &Printed::new(plan));
    out.write_all(&packed_workbook(fill).map_err(io::Error::other)?)
}

fn fill(workbook: &mut Workbook, plan: &Plan, like: &Instance) -> Result<(), XlsxError> {
    let cells = CellWriter::new(plan.units());
    let jobs = plan.schedule().jobs();

    let header = |&column: &Column| (plan.header(column), column.holds_names());
    let columns = [plan.columns(), plan.last_columns(&[Column::LateBy])].concat();
    let sheet = add_table(workbook, SCHEDULE_SHEET, columns.iter().map(header))?;
    for position in 0..jobs.len() {
        let row = columns.iter().map(|&column| plan.cell(position, column));
        cells.write_row(sheet, position, row)?;
    }

    let (keys, operations) = ([Column::Position, Column::Job], Operations::new(plan));
    let headers = keys.iter().map(header).chain(with_names(0, operations.headers()));
    let sheet = add_table(workbook, "Operations", headers)?;
    for position in 0..jobs.len() {
        let keys = keys.map(|column| plan.cell(position, column));
        cells.write_row(sheet, position, keys.into_iter().chain(operations.cells(position)))?;
    }

    add_machines(workbook, plan, &cells)?;
    if plan.shop().has_buffers() {
        // A sheet named Buffers would be read as a shop's side table.
        let sheet = add_table(workbook, "Buffer use", with_names(2, plan.buffer_headers()))?;
        for (index, buffer) in plan.buffer_loads().iter().enumerate() {
            cells.write_row(sheet, index, plan.buffer_cells(buffer).into_iter())?;
        }
    }

    let changes = plan.changes();
    if let Some(changes) = &changes {
        add_changes(workbook, changes, &cells)?;
    }

    let handover = Handover::fits(like).then(|| Handover::new(plan)).transpose()?;
    let sheet = streamed_sheet(workbook, "Summary")?.set_column_range_width(0, 2, 38)?;
    // Scripts read the objective from the first row.
    let mut facts = plan.facts();
    facts.sort_by_key(|fact| !fact.is_objective);
    let facts = facts.into_iter().map(|fact| vec![fact.label, fact.figure, fact.remark]);
    let shares = (!plan.shop().is_plain_line()).then(|| plan.shares_summary());
    let changes = changes.map(|changes| changes.summary);
    let remarks = [changes, plan.line_summary(), plan.clock_summary(), shares, plan.stop_summary()];
    let sentences = [plan.shop_summary()].into_iter().chain(reading_summary(&plan.document));
    let sentences = sentences.chain(plan.calendar_summary());
    let sentences = sentences.chain(plan.replan_warnings()).chain(remarks.into_iter().flatten());
    let sentences = sentences.chain([Handover::summary(handover.as_ref())]);
    for (texts, row) in facts.chain(sentences.map(|sentence| vec![sentence])).zip(0..) {
        sheet.write_row(row, 0, texts)?;
    }
    dispatch::add_sheet(workbook, plan, &Printed::abridged(plan, like))?;
    handover.map_or(Ok(()), |handover| handover.add_sheets(workbook, plan))
}

/// Each part of a machine's time, and then each as a share of the plan's length.
fn add_machines(
    workbook: &mut Workbook,
    plan: &Plan,
    cells: &CellWriter<'_>,
) -> Result<(), XlsxError> {
    let parts = plan.load_parts();
    let headers = ["machine"].iter().chain(parts).map(|&word| word.to_owned());
    let headers = headers.chain(parts.iter().map(|part| format!("{part} share")));
    let sheet = add_table(workbook, "Machines", with_names(1, headers))?;
    let length = plan.length();
    let share = Format::new().set_num_format("0.0%");
    for (index, (name, load)) in plan.shop().machine_names().iter().zip(plan.loads()).enumerate() {
        let times = || load.parts(parts).map(|(_, time)| time);
        let row = [Cell::Name(name)].into_iter().chain(times().map(Cell::Duration));
        cells.write_row(sheet, index, row)?;
        for (time, column) in times().zip(1 + parts.len() as u16..) {
            let fraction = percent(time, length) / 100.0;
            sheet.write_number_with_format(index as u32 + 1, column, fraction, &share)?;
        }
    }
    Ok(())
}

fn add_changes(
    workbook: &mut Workbook,
    changes: &Changes,
    cells: &CellWriter<'_>,
) -> Result<(), XlsxError> {
    let sheet = add_table(workbook, "Changes", with_names(3, HEADERS.map(String::from)))?
        .set_column_width(2, 90)?;
    let groups = changes.groups.iter();
    let rows =
        groups.flat_map(|group| group.rows.iter().map(|row| [group.label, &row.job, &row.detail]));
    for (index, row) in rows.enumerate() {
        cells.write_row(sheet, index, row.into_iter().map(Cell::Name))?;
    }
    Ok(())
}

/// A sheet whose header stays in view and is printed on every page. Each header comes with whether
/// its column holds names.
fn add_table<'a>(
    workbook: &'a mut Workbook,
    name: &str,
    headers: impl IntoIterator<Item = (String, bool)>,
) -> Result<&'a mut Worksheet, XlsxError> {
    let sheet = streamed_sheet(workbook, name)?;
    let (over_names, over_numbers) =
        (header_format(), header_format().set_align(FormatAlign::Right));
    for ((header, holds_names), column) in headers.into_iter().zip(0..) {
        let (format, width) = match header.as_str() {
            _ if holds_names => (&over_names, 24),
            "position" | "frozen" | "firm" | "pinned" | "quantity" => (&over_numbers, 9),
            _ if header.len() > 18 => (&over_numbers, 24),
            _ => (&over_numbers, 18),
        };
        sheet.write_string_with_format(0, column, shortened(&header, LONGEST_TEXT), format)?;
        sheet.set_column_width(column, width)?;
    }
    if name == SCHEDULE_SHEET {
        sheet.set_print_fit_to_pages(1, 0);
    }
    sheet.set_landscape().set_repeat_rows(0, 0)?.set_freeze_panes(1, 0)
}

/// Headers of which so many, from the first, stand over names.
fn with_names(
    count: usize,
    headers: impl IntoIterator<Item = String>,
) -> impl Iterator<Item = (String, bool)> {
    headers.into_iter().enumerate().map(move |(index, header)| (header, index < count))
}
