//! Tells the machines' columns from the other numbers in a table with a row for each job.

use super::left_out::is_limit;
use super::picker::ColumnPicker;
use super::role::{Column, MACHINE_MARK, Role, Table};
use super::words::WAIT;
use crate::files::layout::words::has_any;
use crate::files::layout::{Basis, Content, SAMPLE, bracket, is_close};
use crate::files::message::ReadResult;
use crate::files::options::ReadOption::{DueColumn, IgnoreColumns, MachineColumns};
use crate::files::source::GridRow;
use crate::files::values::{Value, folded};

/// A first column of numbers that can only be the jobs' own, under a header that is unknown.
pub fn take_job_numbers<'a>(picker: &mut ColumnPicker<'a>) -> Option<&'a Column> {
    let table = picker.table;
    let (&first, others) = picker.free.split_first()?;
    let numbers = whole_numbers(table, first).filter(|_| is_bare(first) && !others.is_empty())?;
    // An order number is at least 1000, and ten times every other number.
    let floor = others.iter().flat_map(|it| magnitudes(table, it)).fold(100.0, f64::max) * 10.0;
    let is_serial = numbers.len() > 1 && numbers.iter().all(|&number| number as f64 >= floor);
    let is_index =
        table.header.is_some() && (first.heading.text.is_empty() || counts_rows(table, first, 3));
    let is_leftmost = first.index == table.columns[0].index;
    (is_leftmost && (is_serial || is_index) && picker.take(first)).then_some(first)
}

pub fn take_machines<'a>(
    picker: &mut ColumnPicker<'a>,
    has_due: bool,
) -> ReadResult<Vec<&'a Column>> {
    let (table, mut machines) = (picker.table, Vec::new());
    for &column in &picker.free {
        if column.heading.text.is_empty() && table.header.is_some() {
            check_unheaded(table, column)?;
        } else if may_be_machine(table, column) {
            machines.push(column);
        }
    }
    if machines.is_empty() {
        let is_time = |it: &&Column| matches!(it.heading.role, Role::Time | Role::MachineNames(_));
        machines.extend(picker.free.iter().copied().filter(|it| is_time(it) && !table.is_text(it)));
    }
    // A rate under an unknown name may be a figure about the job, where other columns hold times.
    let is_rate = |column: &Column| matches!(column.heading.basis, Some(Basis::Rate { .. }));
    let is_no_work = |column: &&Column| {
        let key = folded(&column.heading.name);
        let is_measure = column.heading.basis == Some(Basis::Rate { counts_pieces: false });
        let is_named = column.heading.role.is_machine();
        is_limit(&key)
            && (!is_named || has_any(WAIT, &key))
            && !column.heading.text.starts_with(MACHINE_MARK)
            || is_rate(column)
                && (is_measure || !is_named)
                && !machines.iter().all(|it| is_rate(it))
    };
    let others: Vec<_> = machines.iter().copied().filter(|it| !is_no_work(it)).collect();
    if !others.is_empty() {
        machines = others;
    }
    let mut exclude = |machines: &mut Vec<&Column>, column: &Column, reason: &str| {
        picker.explained.push(column.index);
        table.report.note(format!("{} {reason}, so it is no machine", table.label(column)));
        machines.retain(|machine| machine.index != column.index);
    };
    let is_unknown = |column: &&Column| column.heading.role == Role::Unknown;
    let ends = [machines.last().copied(), machines.first().copied()].into_iter().flatten();
    if let Some(total) = ends.filter(is_unknown).find(|end| adds_up(table, end, &machines)) {
        exclude(&mut machines, total, "adds up the other times");
    }
    if table.header.is_some() {
        if let [first, _, ..] = machines[..]
            && first.index == table.columns[0].index
            && is_unknown(&first)
            && counts_rows(table, first, 3)
        {
            exclude(&mut machines, first, "counts the rows");
        }
        if has_due {
            picker.doubted = drop_unitless(table, &mut machines);
        }
        check_unknown_headers(table, &machines)?;
        check_numbering(table, &machines);
    }
    picker.free.retain(|free| !machines.iter().any(|machine| machine.index == free.index));
    let is_total = |it: &&&Column| it.heading.role == Role::Time && adds_up(table, it, &machines);
    picker.explained.extend(picker.free.iter().filter(is_total).map(|total| total.index));
    Ok(machines)
}

/// Numbers without a header right beside the table are an error, unless they are the rows' totals.
fn check_unheaded(table: &Table, column: &Column) -> ReadResult<()> {
    let is_beside = neighbour(table, column, -1).is_some_and(|left| !left.heading.text.is_empty());
    // In text, a cell too many shifts the others: a decimal comma among commas, say.
    let may_be_shifted = table.grid.sheet.is_none() && neighbour(table, column, 1).is_none();
    if !is_beside || !table.is_numeric(column) || (is_sparse(table, column) && !may_be_shifted) {
        return Ok(());
    }
    let parts = table.with_role(|role| role.is_machine() || role == Role::Unknown);
    if adds_up(table, column, &Vec::from_iter(parts.filter(|part| part.index < column.index))) {
        return Ok(());
    }
    let row = table.rows.iter().find(|row| row.get(column.index).is_some());
    let error =
        table.cell_error(*row.unwrap_or(&table.rows[0]), column, "this number has no header");
    let this = IgnoreColumns.with([column.index + 1]);
    Err(error.advise("mend the row, add a header, or pass {}", [this]))
}

fn may_be_machine(table: &Table, column: &Column) -> bool {
    let sides = |test: &dyn Fn(&&Column) -> bool| {
        [-1, 1].into_iter().filter_map(|step| neighbour(table, column, step)).filter(test).count()
    };
    let numeric_sides = || sides(&|side| table.is_numeric(side));
    let position = table.columns.partition_point(|other| other.index < column.index);
    let is_past_gap = (column.index - table.columns[0].index) as usize > position;
    match (column.heading.role, table.content(column)) {
        (Role::Machine, _) => true,
        (Role::Process | Role::Unknown | Role::OneJob, _) if column.heading.unit.is_some() => true,
        (Role::Process, Content::Numbers | Content::Mixed) => true,
        // Another, shorter table, beyond an empty column.
        (Role::Unknown, _) if is_sparse(table, column) && is_past_gap => false,
        (Role::Unknown, Content::Numbers) => true,
        // "Processing" may be a stage of the line as well as a sum.
        (Role::Time | Role::MachineNames(1), Content::Numbers) => {
            sides(&|side| side.heading.role.is_machine()) == 2
        }
        // Times that are missing or mistyped are an error, not a reason to drop the machine.
        (Role::Process, Content::Nothing) => numeric_sides() > 0,
        (Role::Process, Content::Words) => table.rows.len() == 1 && numeric_sides() > 0,
        (Role::Unknown, Content::Mixed) => {
            numeric_sides() > usize::from(column.filled < table.rows.len())
        }
        _ => false,
    }
}

/// Where all machines state a unit of time, an unknown column before or behind them that has none counts
/// something else, such as pages. Gives the indices of those right beside them, which remain in doubt.
fn drop_unitless(table: &Table, machines: &mut Vec<&Column>) -> Vec<u32> {
    let known = Vec::from_iter(machines.iter().copied().filter(|it| !is_bare(it)));
    let [first, .., last] = known[..] else { return Vec::new() };
    if known.iter().any(|column| column.heading.unit.is_none()) {
        return Vec::new();
    }
    let is_outside =
        |it: &mut &Column| is_bare(it) && !(first.index..last.index).contains(&it.index);
    let is_beside = |it: &&Column| {
        let is_end = |step| {
            neighbour(table, it, step)
                .is_some_and(|it| [first.index, last.index].contains(&it.index))
        };
        bracket(&it.heading.name).is_none() && (is_end(-1) || is_end(1))
    };
    machines.extract_if(.., is_outside).filter(is_beside).map(|it| it.index).collect()
}

/// Refuses a column with an unknown header that is unlike the machines beside it.
fn check_unknown_headers(table: &Table, machines: &[&Column]) -> ReadResult<()> {
    let (unknown, known): (Vec<&Column>, Vec<_>) = machines.iter().partition(|it| is_bare(it));
    let is_uniform = known.iter().all(|column| column.heading.role == Role::Machine)
        || known.iter().all(|column| column.heading.unit.is_some());
    for &column in &unknown {
        let cause = if counts_rows(table, column, 5) {
            "this column counts the rows, so it may be no machine"
        } else if is_far_larger(table, column, machines) {
            "these numbers are far larger than the times, so they may be none"
        } else if known.len() > 1 && is_uniform {
            "this column holds numbers, but is not headed like the machines"
        } else {
            continue;
        };
        return Err(table.column_error(column, cause).advise(
            "leave it out with {}, say what it holds with an option such as {}, or list the \
             machines with {}",
            [IgnoreColumns, DueColumn, MachineColumns],
        ));
    }
    Ok(())
}

/// The columns' order is the line's, even where their numbers suggest another.
fn check_numbering(table: &Table, machines: &[&Column]) {
    let number = |column: &&Column| {
        let digits = column.heading.name.trim_start_matches(|sign: char| !sign.is_ascii_digit());
        digits.parse::<u32>().ok().filter(|_| column.heading.role == Role::Machine)
    };
    if machines.iter().map(number).collect::<Option<Vec<_>>>().is_some_and(|it| !it.is_sorted()) {
        let note = "jobs pass the machines in the order of the columns, not of their numbers";
        table.report.advise(note, "{} sets another", [MachineColumns]);
    }
}

/// Whether the header has neither a known word nor a unit.
pub fn is_bare(column: &Column) -> bool {
    column.heading.role == Role::Unknown && column.heading.unit.is_none()
}

fn is_sparse(table: &Table, column: &Column) -> bool {
    2 * column.filled < table.rows.len()
}

fn neighbour<'a>(table: &'a Table, column: &Column, step: i32) -> Option<&'a Column> {
    table.columns.iter().find(|other| Some(other.index) == column.index.checked_add_signed(step))
}

fn adds_up(table: &Table, total: &Column, columns: &[&Column]) -> bool {
    let parts = || columns.iter().filter(|column| column.index != total.index);
    let holds = |row: &GridRow| {
        let size = |it: &Column| row.get(it.index).and_then(|cell| cell.magnitude()).unwrap_or(0.0);
        is_close(size(total), parts().map(|column| size(column)).sum())
    };
    parts().count() > 1 && table.rows.len() > 2 && table.rows.iter().take(SAMPLE).all(holds)
}

/// Whether the column holds numbers such as 40017 beside times such as 12.
fn is_far_larger(table: &Table, column: &Column, machines: &[&Column]) -> bool {
    let least = magnitudes(table, column).fold(f64::INFINITY, f64::min);
    let others = machines.iter().filter(|other| other.index != column.index);
    let is_small = |other: &&Column| magnitudes(table, other).all(|size| 50.0 * size < least);
    least >= 1000.0 && machines.len() > 2 && table.rows.len() > 1 && others.clone().all(is_small)
}

pub fn magnitudes(table: &Table, column: &Column) -> impl Iterator<Item = f64> {
    table.sample(column).filter_map(|cell| cell.magnitude())
}

/// The column's first cells, if all are whole numbers without a unit.
pub fn whole_numbers(table: &Table, column: &Column) -> Option<Vec<i64>> {
    let whole = |value| match value {
        Value::Number(number, None) => number.value.to_whole(),
        _ => None,
    };
    table.sample(column).map(|cell| whole(cell.value()?)).collect()
}

/// Whether there are at least `fewest` numbers, each one more than the last, as an index has.
/// Those that start between 2 and 99 may well be times.
fn counts_rows(table: &Table, column: &Column, fewest: usize) -> bool {
    let numbers = whole_numbers(table, column).unwrap_or_default();
    numbers.len() >= fewest
        && !(2..100).contains(&numbers[0])
        && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
}
