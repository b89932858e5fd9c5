//! Rows among the jobs that say something of the machines, such as their capacities.

use super::role::{Column, Heading, Role, Table};
use super::words::{ABOUT_MACHINES, SCALING_MACHINES};
use crate::files::layout::words::{has, has_any, without};
use crate::files::message::quoted;
use crate::files::source::{Cell, GridRow};
use crate::files::values::folded;

/// Leaves out totals, notes and such rows, with a warning if one may change the times.
pub fn drop_extra_rows(table: &mut Table) {
    let (grid, report) = (table.grid, table.report);
    table.drop_extra_rows(|row| {
        let is_remark = is_about_machines(row, grid.is_transposed);
        if is_remark && has_any(SCALING_MACHINES, &folded(row.first().text)) && row.has_value() {
            let (place, label) = (grid.row_name(row.number), quoted(row.first().text));
            let text = format!("{place} is left out, though {label} may change the times");
            report.warn_plainly(text, "work it into the times or the line's tables, and delete it");
        }
        is_remark
    });
}

/// Such rows stand first or last. One under an unknown name shows by having neither the due date nor
/// the number in its name that the other jobs have.
pub fn warn_of_odd_jobs(table: &Table, rows: &[GridRow], names: &Column, due: Option<&Column>) {
    let has_number =
        |row: &GridRow| row.get(names.index).is_some_and(|it| it.text.contains(char::is_numeric));
    let has_due = |row: &GridRow| due.is_some_and(|due| row.get(due.index).is_some());
    let usual = rows.iter().filter(|row| has_number(row) && has_due(row)).count();
    let is_odd = |row: &GridRow| {
        usual > 2 && 3 * usual >= 2 * rows.len() && !has_number(row) && !has_due(row)
    };
    for row in rows.iter().take(3).chain(rows.iter().rev().take(3)) {
        if is_odd(row) || (!table.grid.is_transposed && is_about_machines(*row, false)) {
            let (place, label) = (table.grid.row_name(row.number), quoted(row.first().text));
            let text =
                format!("{place} is taken as a job, though {label} may be about the machines");
            table.report.warn_plainly(
                text,
                "if it is a job, give it a number in its name; if not, delete it",
            );
        }
    }
}

/// A row such as "Capacity" below the jobs or, with a row a machine, a column such as "Notes".
fn is_about_machines(row: GridRow, is_transposed: bool) -> bool {
    let label = row.first().text;
    let is_wordy = is_transposed && !row.cells().skip(1).any(Cell::is_value);
    let subject = without("per|h|hr|hour|min|day|time|machine", &folded(label));
    (is_wordy && matches!(Heading::parse(label).role, Role::Other | Role::MachineNames(_)))
        || subject.split(' ').all(|word| has(ABOUT_MACHINES, word))
}
