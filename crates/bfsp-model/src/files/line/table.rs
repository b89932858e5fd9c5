//! What all of the line's tables share: a header among titles, and rows among notes.

use std::borrow::Cow;
use std::fmt::Display;
use std::rc::Rc;

use super::names::Names;
use super::role::{Column, Heading, Role};
use crate::LinePart;
use crate::files::document::{Draft, PartDraft};
use crate::files::layout::words::{TOTAL, has, has_any};
use crate::files::layout::{Header, Table, Vocabulary, bracket, is_note, unit_in};
use crate::files::meaning::{Field, Notation};
use crate::files::message::{ReadError, ReadResult, Report};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::{Cell, Grid, GridRow};
use crate::files::values::{Ratio, Value, folded};

pub const LEFT_OUT: &str = "left out";

/// What the line's tables are read against.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub draft: &'a Draft,
    pub names: &'a Names<'a>,
    pub options: &'a ReadOptions,
    /// The parts that have been read before this one.
    pub parts: &'a [PartDraft],
}

pub struct LineTable<'a> {
    pub table: Table<'a, Role>,
    pub notation: Notation<'a>,
    pub context: Context<'a>,
    pub part: LinePart,
    /// The columns that have had their use before the part's reader sees the table.
    pub settled: Vec<u32>,
}

/// The header in this row. Rows of data may hold no number, so only plain units count as part of it.
pub fn header_at(grid: &Grid, index: usize) -> Header<Role> {
    let is_unit = |cell: Cell| {
        cell.is_placeholder()
            || matches!(bracket(cell.text), Some(("", _)))
            || (cell.text.len() > 1 && unit_in(cell.text).is_some())
    };
    if grid.rows().nth(index + 1).is_some_and(|row| row.cells().all(is_unit)) {
        return Header::at(grid, index);
    }
    let headings = grid.row(index).cells().map(|cell| (cell.column, Heading::parse(cell.text)));
    let mut header = Header { index: Some(index), end: index + 1, headings: headings.collect() };
    Role::revise(header.headings.values_mut().collect());
    header
}

pub fn has_role(header: &Header<Role>, role: Role) -> bool {
    header.headings.values().any(|heading| heading.role == role)
}

impl<'a> LineTable<'a> {
    /// The table under this header. There must be a row below the header.
    pub fn new(
        grid: &'a Grid,
        header: Header<Role>,
        part: LinePart,
        context: Context<'a>,
        report: &'a Report,
    ) -> ReadResult<Self> {
        let table = Table::new(grid, header, report)?;
        let (options, unit) = (context.options, context.draft.units.unit);
        let implied = table.unit.or(options.unit).or(unit);
        Ok(Self {
            notation: Notation::beside(grid, implied, unit, options, report),
            table,
            context,
            part,
            settled: Vec::new(),
        })
    }

    /// Leaves out notes, totals and the header once more. A row that names anything of the shop is
    /// never taken for one of these.
    pub fn drop_extra_rows(&mut self) {
        let (table, names) = (&mut self.table, self.context.names);
        let mut previous = table.header.map_or(0, |header| header.number);
        // In a table of one column, a lone word is an entry.
        let is_wide = table.columns.len() > 1;
        for row in std::mem::take(&mut table.rows) {
            let (text, follows_gap) = (row.first().text, previous + 1 < row.number);
            // A star is a footnote's mark only before prose.
            let is_named = (text == "*"
                && row.cells().skip(1).any(|it| it.text.split(' ').count() < 3))
                || names.find_machine(text).is_some()
                || names.find_subject(text).is_some();
            previous = row.number;
            if table.header.is_some_and(|header| header.has_same_texts(row)) {
                table.ignore_row(row, "a repeated header");
            } else if !is_named && is_note(row, follows_gap) && (is_wide || text.contains(' ')) {
                table.ignore_row(row, "a note");
            } else if !is_named && has(TOTAL, &folded(text)) {
                table.ignore_row(row, "totals");
            } else {
                table.rows.push(row);
            }
        }
    }

    pub fn columns(&self, role: Role) -> impl Iterator<Item = &Column> {
        self.table.with_role(move |other| other == role)
    }

    /// The one column with this role, if there is any.
    pub fn column(&self, role: Role) -> ReadResult<Option<&Column>> {
        self.only(&Vec::from_iter(self.columns(role)))
    }

    /// The one of these columns of like meaning, if there is any.
    pub fn only<'c>(&self, columns: &[&'c Column]) -> ReadResult<Option<&'c Column>> {
        let [first, second, ..] = columns[..] else { return Ok(columns.first().copied()) };
        let first = self.table.label(first);
        Err(self.table.column_error(second, format!("this column has the same meaning as {first}")))
    }

    /// The column of machines. One of an unknown header may be that, so it is not ignored.
    pub fn machine_column(&self) -> ReadResult<Option<&Column>> {
        let names_machine = |column: &&Column| {
            let mut cells = self.table.sample(column).filter(|cell| !cell.is_value());
            cells.any(|cell| self.context.names.find_machine(cell.text).is_some())
        };
        Ok(self.column(Role::Machine)?.or_else(|| self.columns(Role::Unknown).find(names_machine)))
    }

    pub fn is_settled(&self, column: &Column) -> bool {
        self.settled.contains(&column.index)
    }

    pub fn field(&'a self, column: &'a Column) -> Field<'a, Role> {
        Field { table: &self.table, column, rows: Rc::from(&self.table.rows[..]) }
    }

    /// Reads a cell, and gives an error its place.
    pub fn read<T>(
        &self,
        row: GridRow<'a>,
        column: &Column,
        read: impl FnOnce(Option<Cell<'a>>) -> ReadResult<T>,
    ) -> ReadResult<T> {
        read(row.get(column.index)).map_err(|error| error.at(self.table.cell_place(row, column)))
    }

    /// The scopes of a row, with `None` for every machine.
    pub fn machines(
        &self,
        row: GridRow<'a>,
        column: Option<&Column>,
    ) -> ReadResult<Vec<Option<usize>>> {
        let Some(column) = column else { return Ok(vec![None]) };
        self.read(row, column, |cell| self.context.names.machines(cell))
    }

    /// The column that gives each row's time its unit.
    pub fn unit_column(&self) -> Option<&Column> {
        let is_headed = |it: &&Column| {
            has_any("unit|units|uom|einheit|unite|unidad", &folded(&it.heading.name))
        };
        let has_units =
            |it: &&Column| self.table.sample(it).all(|cell| unit_in(cell.text).is_some());
        self.table.columns.iter().filter(is_headed).find(|it| it.filled > 0 && has_units(it))
    }

    /// A column's heading, with the unit that a row has in the column `units`.
    pub fn heading_in<'c>(
        &self,
        row: GridRow,
        column: &'c Column,
        units: Option<&Column>,
    ) -> ReadResult<Cow<'c, Heading>> {
        let Some((units, cell)) = units.and_then(|it| Some((it, row.get(it.index)?))) else {
            return Ok(Cow::Borrowed(&column.heading));
        };
        let unknown = || cell.unexpected("a unit of time").at(self.table.cell_place(row, units));
        let unit = unit_in(cell.text).ok_or_else(unknown)?.unit;
        Ok(Cow::Owned(Heading { unit, ..column.heading.clone() }))
    }

    /// A duration in the shop's unit.
    pub fn time(&self, cell: Option<Cell>, heading: &Heading) -> ReadResult<Ratio> {
        let cell = cell.ok_or_else(|| ReadError::new("the time is empty; write 0 for none"))?;
        let is_stated = heading.unit.or(self.table.unit).or(self.context.options.unit).is_some();
        if let Some(unit) = self.context.draft.units.unit.filter(|_| !is_stated)
            && matches!(cell.value(), Some(Value::Number(number, None)) if !number.value.is_zero())
        {
            let note = format!("the times name no unit and are taken as {unit}");
            self.table.report.advise(
                note,
                "a header such as \"time [h]\" or {} sets another",
                [ReadOption::Unit],
            );
        }
        self.notation.time(cell, heading)
    }

    /// Warns of a row, with a remedy that needs no option.
    pub fn warn(&self, row: GridRow, doubt: impl Display, remedy: &'static str) {
        let doubt = format!("{}: {doubt}", self.table.grid.row_name(row.number));
        self.table.report.warn_plainly(doubt, remedy);
    }

    /// Adds the times of the part's next entry, which stands in this cell.
    pub fn record(
        &self,
        part: &mut PartDraft,
        times: &[Ratio],
        row: GridRow<'a>,
        column: &Column,
    ) -> ReadResult<()> {
        self.read(row, column, |_| part.record(times, (row.number + 1, column.index + 1)))
    }
}
