//! The plan as text.

use std::io::{self, Write};

use bfsp_model::files::internal::printable;
use unicode_width::UnicodeWidthStr;

use super::changes::{Changes, Group};
use super::summary::reading_summary;
use super::table::Column;
use crate::list;
use crate::names::shortened;
use crate::plan::Plan;

/// The widest column, in characters. A longer name overflows its own row instead of widening every
/// row.
const WIDEST_COLUMN: usize = 40;

/// The most bytes of a printed sequence. Past this, the sequence on one line would bury the
/// summary.
const LONGEST_SEQUENCE: usize = 300;

/// A terminal lists at most this many jobs of each kind of change.
const MOST_PRINTED: usize = 10;

/// A terminal is narrow, so it shows only so many of the order's other columns, and so many
/// characters of each.
const MOST_DETAILS: usize = 2;
const LONGEST_DETAIL: usize = 20;

/// The summary comes last, where it stays on the screen after a long table.
pub fn write(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let columns = plan.brief_columns(MOST_DETAILS);
    let header =
        |&column| if column == Column::Position { "#".into() } else { plan.header(column) };
    let mut rows: Vec<Vec<String>> = vec![columns.iter().map(header).collect()];
    for position in 0..plan.schedule().jobs().len() {
        let text = |&column| match (column, plan.cell(position, column).text(plan.units())) {
            (Column::Detail(_), text) => shortened(&text, LONGEST_DETAIL).into_owned(),
            (_, text) => text,
        };
        rows.push(columns.iter().map(text).chain([plan.marks(position)]).collect());
    }
    write_aligned(out, &rows, |index| {
        columns.get(index).is_some_and(|column| !column.holds_names())
    })?;
    writeln!(out)?;
    if !plan.shop().is_plain_line() {
        write_line(plan, out)?;
    }

    let sequence = list::join(plan.sequence());
    if sequence.len() <= LONGEST_SEQUENCE {
        writeln!(out, "Sequence: {}", printable(&sequence))?;
    }
    reading_summary(&plan.document)
        .chain(plan.calendar_summary())
        .try_for_each(|sentence| writeln!(out, "{sentence}"))?;
    plan.state_summary().map_or(Ok(()), |sentence| writeln!(out, "{sentence}"))?;
    writeln!(out)?;
    write_changes(plan, out)?;
    let facts = plan.facts().into_iter().map(|fact| vec![fact.label, fact.figure, fact.remark]);
    write_aligned(out, &facts.collect::<Vec<_>>(), |index| index == 1)?;
    plan.stop_summary().map_or(Ok(()), |sentence| writeln!(out, "{sentence}"))
}

/// The machines' shares, the buffers' use, and what the durations count.
fn write_line(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    write_aligned(out, &plan.share_rows(), |index| index > 0)?;
    writeln!(out, "{}\n", plan.shares_summary())?;
    if plan.shop().has_buffers() {
        let mut rows = vec![plan.buffer_headers().to_vec()];
        for buffer in plan.buffer_loads() {
            rows.push(plan.buffer_cells(&buffer).map(|cell| cell.text(plan.units())).to_vec());
        }
        write_aligned(out, &rows, |index| index > 1)?;
        writeln!(out)?;
    }
    plan.clock_summary().map_or(Ok(()), |sentence| writeln!(out, "{sentence}\n"))
}

/// Lists what changed since the saved plan. Writes nothing unless the plan replaces a saved one.
fn write_changes(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let Some(Changes { summary, groups }) = plan.changes() else { return Ok(()) };
    let mut lines = Vec::new();
    for Group { label, rows } in groups {
        let more = rows.len().saturating_sub(MOST_PRINTED);
        let printed = rows.into_iter().take(MOST_PRINTED);
        lines.extend(printed.map(|row| vec![format!("  {label}"), row.job, row.detail]));
        lines.extend((more > 0).then(|| vec![format!("  {label}"), format!("and {more} more")]));
    }
    writeln!(out, "{summary}")?;
    write_aligned(out, &lines, |_| false)?;
    plan.replan_warnings().try_for_each(|warning| writeln!(out, "{warning}"))?;
    writeln!(out)
}

/// Writes the rows with each column padded to one width.
pub fn write_aligned(
    out: &mut dyn Write,
    rows: &[Vec<String>],
    is_flush_right: impl Fn(usize) -> bool,
) -> io::Result<()> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().clamp(*width, WIDEST_COLUMN);
        }
    }
    let mut line = String::new();
    for row in rows {
        line.clear();
        for (index, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = width.saturating_sub(cell.width());
            let before = if is_flush_right(index) { padding } else { 0 };
            line.extend(std::iter::repeat_n(' ', before));
            line.push_str(cell);
            line.extend(std::iter::repeat_n(' ', padding - before + 2));
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
