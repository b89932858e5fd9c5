//! Changeovers as a matrix, with what ran before down the side.
//!
//! A machine's own matrix has its name in a column `machine`, in the corner, or alone in the row
//! above. Matrices may stand one below the other.

mod block;
mod layout;

use block::Block;
pub use layout::Side;

use super::changeovers::Changeovers;
use super::role::{Column, Heading, Role};
use super::table::LineTable;
use crate::files::document::{ANY, PartDraft};
use crate::files::layout::is_note;
use crate::files::layout::words::{TOTAL, has};
use crate::files::message::ReadResult;
use crate::files::source::{Cell, GridRow};
use crate::files::values::folded;

struct Matrices<'a> {
    line: &'a LineTable<'a>,
    machine: Option<&'a Column>,
    side: &'a Column,
    across: Vec<&'a Column>,
}

#[derive(Clone, Copy, PartialEq)]
enum RowKind {
    Times,
    Header,
    /// One cell that names no family: a title if a header follows, and otherwise a note.
    Text,
    Totals,
}

pub fn read<'a>(line: &'a LineTable<'a>, side: Side) -> ReadResult<PartDraft> {
    let (table, names) = (&line.table, line.context.names);
    let header = table.header.expect("a matrix has a header");
    let machine = line.machine_column()?.filter(|it| it.index != side.column);
    let machine = machine.filter(|it| it.heading.role == Role::Machine || !side.faces(it.index));
    let is_across = |column: &&Column| {
        let Heading { text, role, .. } = &column.heading;
        let is_other = matches!(role, Role::Remark | Role::Machine);
        side.faces(column.index) && (!is_other || names.find_subject(text).is_some())
    };
    let across: Vec<_> = table.columns.iter().filter(is_across).collect();
    let side = table.columns.iter().find(|column| column.index == side.column);
    let side = side.expect("the side has names or a corner");
    let times = across.iter().map(|&column| ("times", Some(column)));
    line.account_for(times.chain([("families or jobs", Some(side)), ("machines", machine)]))?;
    let matrices = Matrices { line, machine, side, across };

    let above = table.grid.rows().take_while(|row| row.number < header.number).last();
    let mut block = Block::new(line, header, above.filter(|it| it.cells().len() == 1), side, None)?;
    let kinds: Vec<_> = table.rows.iter().map(|&row| matrices.kind(row, header)).collect();
    let (mut changeovers, mut title) = (Changeovers::new(line), None);
    for (index, &row) in table.rows.iter().enumerate() {
        match kinds[index] {
            RowKind::Times => matrices.add_row(row, &block, &mut changeovers)?,
            RowKind::Header => block = Block::new(line, row, title.take(), side, Some(&block))?,
            RowKind::Text if kinds.get(index + 1) == Some(&RowKind::Header) => title = Some(row),
            RowKind::Text => table.ignore_row(row, "a note"),
            RowKind::Totals => table.ignore_row(row, "totals"),
        }
    }
    changeovers.finish()
}

impl<'a> Matrices<'a> {
    fn cells(&self, row: GridRow<'a>) -> impl Iterator<Item = Cell<'a>> {
        self.across.iter().filter_map(move |column| row.get(column.index))
    }

    fn kind(&self, row: GridRow<'a>, header: GridRow<'a>) -> RowKind {
        let is_named = |cell: Cell| self.line.context.names.find_subject(cell.text).is_some();
        let label = row.get(self.side.index);
        let texts = |row| self.cells(row).map(|cell| cell.text);
        let has_names = self.cells(row).any(is_named) && !self.cells(row).any(Cell::is_value);
        if label.is_some_and(|cell| is_named(cell) || cell.text == ANY) {
            RowKind::Times
        } else if has_names || texts(row).eq(texts(header)) {
            RowKind::Header
        } else if row.cells().len() == 1 && is_note(row, true) {
            RowKind::Text
        } else if label.is_some_and(|cell| has(TOTAL, &folded(cell.text))) {
            RowKind::Totals
        } else {
            RowKind::Times
        }
    }

    fn add_row(
        &self,
        row: GridRow<'a>,
        block: &Block<'a>,
        changeovers: &mut Changeovers<'a>,
    ) -> ReadResult<()> {
        let (line, own) = (self.line, self.machine.filter(|it| row.get(it.index).is_some()));
        let machines = own.map_or(Ok(block.machines.clone()), |_| line.machines(row, own))?;
        for &column in &self.across {
            let Some(cell) = row.get(column.index).filter(|it| !it.is_placeholder()) else {
                continue;
            };
            let mut ends = [(row, self.side), (block.header, column)];
            ends.rotate_left(usize::from(block.corner.role == Role::ToFrom));
            let pair = changeovers.pair(ends)?;
            // A matrix is all of families, so that number is one without a job now.
            if changeovers.has_doubtful_job(pair) {
                continue;
            }
            // The diagonal may be crossed out. Elsewhere a cross would forbid the pair.
            if pair.0 != Some(pair.1) || !cell.text.eq_ignore_ascii_case("x") {
                changeovers.add(&machines, pair, &block.corner, (row, column))?;
            }
        }
        Ok(())
    }
}
