//! Warns of columns that may have been wrongly taken as machines, or wrongly left out.
//!
//! One machine more or less changes every date of the plan. No list knows every machine's name, so
//! an unknown header alone is no cause: the column must also differ from the others.

use super::likeness;
use super::line_columns::quantity_rank;
use super::machines::{is_bare, magnitudes};
use super::role::{Column, MACHINE_MARK, Role, Table, ignoring};
use super::terms::Terms;
use super::words::{LIKE_MEASURE, NEVER_MACHINE};
use crate::files::layout::bracket;
use crate::files::layout::words::{TOTAL, has, has_any};
use crate::files::message::listed;
use crate::files::options::ReadOption::{IgnoreColumns, MachineColumns};
use crate::files::values::folded;

/// The columns that were taken as machines, and what they have in common.
struct ChosenMachines<'a> {
    table: &'a Table<'a>,
    machines: &'a [&'a Column],
    due: Option<&'a Column>,
    /// The columns whose header is a machine's, or has the unit of another's.
    known: Vec<&'a Column>,
    /// The groups of adjacent columns.
    runs: Vec<&'a [&'a Column]>,
}

/// Warns of each doubtful column. `unused` are the columns that nothing has taken.
pub fn report(
    table: &Table,
    machines: &[&Column],
    terms: &[Terms],
    due: Option<&Column>,
    unused: &[&Column],
) {
    let with_unit = |unit| machines.iter().filter(|it| it.heading.unit == Some(unit)).count();
    // "Tumbling" is named as "Cutting" and "Welding" are.
    let are_gerunds = machines.iter().all(|it| folded(&it.heading.name).ends_with("ing"));
    let is_known = |column: &&Column| {
        column.heading.role != Role::Unknown
            || (are_gerunds && machines.len() > 2)
            || column.heading.unit.is_some_and(|unit| with_unit(unit) > 1)
    };
    // A machine's setup does not part it from the next.
    let mut between: Vec<_> = terms.iter().flat_map(Terms::columns).map(|it| it.index).collect();
    between.sort_unstable();
    between.dedup();
    let position = |column: &Column| {
        table.columns.partition_point(|it| it.index < column.index)
            - between.partition_point(|&index| index < column.index)
    };
    let runs = machines.chunk_by(|left, right| position(left) + 1 == position(right)).collect();
    let known = machines.iter().copied().filter(is_known).collect();
    let chosen = ChosenMachines { table, machines, due, known, runs };

    let (mut unknown, headers) = (Vec::new(), likeness::Headers::new(table, machines));
    for (at, &column) in machines.iter().enumerate() {
        let is_marked = column.heading.text.starts_with(MACHINE_MARK);
        let doubt = || chosen.doubt(column).map(str::to_owned).or_else(|| headers.doubt(at));
        if !is_marked && headers.excludes_previous(at) {
            let [left, right] = [machines[at - 1], column].map(|it| table.label(it));
            table.report.warn(
                format!("no job has time on both {left} and {right}, so they may be one stage"),
                "if so, add them up in one column; if jobs pass both, list the line with {}",
                [MachineColumns],
            );
        }
        match (!is_marked).then(doubt).flatten() {
            Some(doubt) => table.report.warn(
                format!("{} is taken as a machine, though {doubt}", table.label(column)),
                "if it is none, pass {}; if it is one, list the line with {}",
                [ignoring(column), MachineColumns.into()],
            ),
            None => unknown.extend(is_bare(column).then(|| table.label(column))),
        }
    }
    if !unknown.is_empty() && machines.iter().filter(|column| !is_bare(column)).count() > 1 {
        let note = format!("also taken as machines: {}", listed(unknown, 12));
        table.report.advise(note, "{} leaves one out", [IgnoreColumns]);
    }
    if let Some(column) = unused.iter().find(|column| chosen.is_split_by(column)) {
        table.report.warn(
            format!("{} is left out, though it stands among the machines", table.label(column)),
            "if it is one, list the line with {}; if it is none, pass {}",
            [MachineColumns.into(), ignoring(column)],
        );
    }
}

impl ChosenMachines<'_> {
    fn doubt(&self, column: &Column) -> Option<&'static str> {
        let heading = &column.heading;
        let is_unknown = !self.known.iter().any(|known| known.index == column.index);
        // With a row a machine, the table itself says that its rows are machines.
        let is_guessed = is_unknown && !self.table.grid.is_transposed;
        // A bare number may be a year.
        let is_numbered = heading.role == Role::Machine && heading.name.parse::<u64>().is_err();
        if self.has_other_unit(column) {
            Some("its bracket holds no unit of time")
        } else if !is_numbered && self.is_beyond_due(column) {
            Some("the due dates stand between it and the others")
        } else if is_unknown && self.is_outside_longest_run(column) {
            Some("it stands apart from the others")
        } else if is_guessed && self.is_like_due(column) {
            Some("its numbers are as large as due dates")
        } else if is_guessed && self.is_outside_known(column) {
            Some("its header is unknown, unlike those of the others")
        } else if is_guessed && self.differs_in_size(column) {
            Some("its header is unknown, and its numbers are unlike the others'")
        } else if self.is_far_larger_at_end(column) {
            Some("its header is unknown, and its numbers are far above the others'")
        } else if is_guessed && self.machines.len() == 1 && heading.unit.is_none() {
            Some("its header is unknown, and there is no other machine")
        } else {
            None
        }
    }

    fn others(&self, column: &Column) -> impl Iterator<Item = &Column> {
        self.machines.iter().copied().filter(move |other| other.index != column.index)
    }

    /// "Press (psi)" is no time, but "Weld (MIG)" is one, unless all others state their unit.
    fn has_other_unit(&self, column: &Column) -> bool {
        let Some(inside) = other_bracket(column) else { return false };
        let is_rare = 2 * self.machines.iter().filter_map(|it| other_bracket(it)).count()
            < self.machines.len();
        let all_have_units = || self.others(column).all(|other| other.heading.unit.is_some());
        inside.contains('°')
            || has(LIKE_MEASURE, &folded(inside).replace(' ', ""))
            || (is_rare
                && (column.heading.role == Role::Unknown || all_have_units())
                && column.heading.unit.is_none())
    }

    /// Whether the column is on that side of the due dates which has fewer machines, or on the
    /// right of an even split.
    fn is_beyond_due(&self, column: &Column) -> bool {
        let Some(due) = self.due else { return false };
        let left = self.machines.iter().filter(|machine| machine.index < due.index).count();
        (column.index < due.index) == (2 * left < self.machines.len())
    }

    fn is_outside_longest_run(&self, column: &Column) -> bool {
        let own = self.runs.iter().find(|run| run.iter().any(|it| it.index == column.index));
        let longest = self.runs.iter().map(|run| run.len()).max().unwrap_or(0);
        own.is_some_and(|own| own.len() < longest) && 2 * longest > self.machines.len()
    }

    /// Between known machines, an unknown name is most likely one more.
    fn is_outside_known(&self, column: &Column) -> bool {
        let [first, .., last] = self.known[..] else { return false };
        2 * self.known.len() >= self.machines.len()
            && !(first.index..last.index).contains(&column.index)
    }

    /// Whether the column's sum is under a third of the least of the known machines, or over three
    /// times the greatest.
    fn differs_in_size(&self, column: &Column) -> bool {
        let (own, known) = (self.sum(column), || self.known.iter().map(|known| self.sum(known)));
        self.known.len() > 1
            && (known().all(|sum| 3.0 * own < sum) || known().all(|sum| own > 3.0 * sum))
    }

    /// A unit shows that a column holds times, but not that they are work. A limit or a due date is
    /// mostly longer than any operation, and stands at an end.
    fn is_far_larger_at_end(&self, column: &Column) -> bool {
        let [first, _, .., last] = self.machines else { return false };
        let is_alike = |other: &Column| {
            (other.heading.unit, other.heading.basis) == (column.heading.unit, column.heading.basis)
        };
        column.heading.role == Role::Unknown
            && !self.table.grid.is_transposed
            && [first.index, last.index].contains(&column.index)
            && column.heading.unit.is_some()
            && self.others(column).all(|it| is_alike(it) && 3.0 * self.sum(it) < self.sum(column))
    }

    fn sum(&self, column: &Column) -> f64 {
        magnitudes(self.table, column).sum()
    }

    /// Whether this is a first or last column, in a table without due dates, of twice the mean of
    /// any other.
    fn is_like_due(&self, column: &Column) -> bool {
        let [first, _, .., last] = self.machines else { return false };
        self.due.is_none()
            && [first.index, last.index].contains(&column.index)
            && self.others(column).all(|other| 2.0 * self.sum(other) < self.sum(column))
    }

    /// "Grade" or "Size" alone between two machines may be a stage. A quantity or a price is none.
    fn is_split_by(&self, column: &Column) -> bool {
        let [[.., left], [right, ..]] = self.runs[..] else { return false };
        let words = folded(&column.heading.text);
        (left.index + 1, column.index + 1) == (column.index, right.index)
            && column.heading.role == Role::Other
            && self.table.is_numeric(column)
            && words.chars().all(char::is_alphabetic)
            && !(has_any(NEVER_MACHINE, &words) || has(TOTAL, &words))
            && quantity_rank(column).is_none()
    }
}

/// What the header's bracket holds, if that is no unit of time.
fn other_bracket(column: &Column) -> Option<&str> {
    bracket(&column.heading.name).map(|(_, inside)| inside)
}
