//! A table: its columns, and the rows that hold data.

use super::header::{Header, start_above, unit_above};
use super::heading::{Heading, Vocabulary};
use crate::files::message::{
    ColumnUse, Place, ReadError, ReadResult, Report, column_letters, counted, listed, printable,
    quoted,
};
use crate::files::options::{ReadOption, TimeUnit};
use crate::files::source::{Cell, CellKind, Grid, GridRow};
use crate::files::values::{Value, folded};

/// How many of a column's cells are looked at to tell what it holds.
pub const SAMPLE: usize = 300;

pub struct Column<R> {
    pub index: u32,
    pub heading: Heading<R>,
    /// How many cells below the header hold something.
    pub filled: usize,
}

impl<R> Column<R> {
    /// Whether this is its header, in any case, and with or without the unit.
    pub fn is_headed(&self, wanted: &str) -> bool {
        let (Heading { text, name, .. }, key) = (&self.heading, folded(wanted));
        !key.is_empty() && (folded(text) == key || folded(name) == key)
    }
}

type ColumnTest<'a, R> = &'a dyn Fn(&&Column<R>) -> bool;

/// What most of a column's cells are.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Nothing,
    Numbers,
    Dates,
    Words,
    /// Words, and some numbers.
    Mixed,
}

pub struct Table<'a, R> {
    pub grid: &'a Grid,
    pub report: &'a Report,
    pub header: Option<GridRow<'a>>,
    pub columns: Vec<Column<R>>,
    pub rows: Vec<GridRow<'a>>,
    /// The date of time 0 that the rows above the header state, as written.
    pub start: Option<String>,
    /// The unit that they state.
    pub unit: Option<TimeUnit>,
}

impl<'a, R: Vocabulary> Table<'a, R> {
    pub fn new(grid: &'a Grid, mut header: Header<R>, report: &'a Report) -> ReadResult<Self> {
        let above: Vec<_> = grid.rows().take(header.index.unwrap_or(0)).collect();
        if !above.is_empty() {
            report.ignore(format!("{} above the header", counted(above.len(), "row")));
        }
        let rows: Vec<_> = grid.rows().skip(header.end).collect();
        let mut filled =
            vec![0; header.headings.keys().last().map_or(0, |&last| last as usize + 1)];
        for cell in rows.iter().flat_map(|row| row.cells()) {
            filled.resize(filled.len().max(cell.column as usize + 1), 0_u32);
            filled[cell.column as usize] += 1;
        }
        let columns = (0..).zip(filled).filter_map(|(index, filled)| {
            let heading =
                header.headings.remove(&index).or_else(|| (filled > 0).then(Heading::default))?;
            Some(Column { index, heading, filled: filled as usize })
        });
        // A row above the header that has as many numbers as the first below it might be data.
        let usual = rows.first().map_or(0, |row| row.value_count()).max(2);
        if let Some(row) = above.iter().find(|row| row.value_count() >= usual) {
            let place = grid.row_name(row.number);
            let note = format!("{place} holds numbers, but stands above the header and is ignored");
            report.warn(
                note,
                "if it is data, move it below the header, or pick another with {}",
                [ReadOption::HeaderRow],
            );
        }
        let (columns, header) = (columns.collect(), header.index.map(|index| grid.row(index)));
        let (start, unit) = (start_above(&above), unit_above(&above));
        let table = Self { grid, report, header, columns, rows, start, unit };
        table.check_has_rows().map(|()| table)
    }

    pub fn check_has_rows(&self) -> ReadResult<()> {
        match self.rows.is_empty() {
            true => Err(self.error(format!("the table has headers, but no {}s", R::ROW_NOUN))),
            false => Ok(()),
        }
    }

    /// The header and the data from this column on, with rows and columns exchanged.
    pub fn transposed(&self, first: &Column<R>) -> ReadResult<Grid> {
        let cells = self.header.iter().chain(&self.rows).flat_map(|row| {
            let cells = row.cells().filter(|cell| cell.column >= first.index);
            cells.map(|cell| (cell.column, Cell { column: row.number, ..cell }))
        });
        let mut grid = self.grid.blank();
        grid.is_transposed = true;
        grid.filled(cells.collect())
    }

    /// The column's first [`SAMPLE`] cells.
    pub fn sample(&self, column: &Column<R>) -> impl Iterator<Item = Cell<'a>> {
        let index = column.index;
        self.rows.iter().filter_map(move |row| row.get(index)).take(column.filled.min(SAMPLE))
    }

    pub fn content(&self, column: &Column<R>) -> Content {
        let (mut numbers, mut dates, mut words) = (0, 0, 0);
        for cell in self.sample(column) {
            match cell.value() {
                Some(Value::Date(_)) => dates += 1,
                Some(_) => numbers += 1,
                None if cell.is_placeholder() || cell.is_skip() => {}
                None if cell.is_error() => numbers += 1,
                None => words += 1,
            }
        }
        match numbers + dates {
            0 if words == 0 => Content::Nothing,
            0 => Content::Words,
            values if values < words => Content::Mixed,
            _ if dates > numbers => Content::Dates,
            _ => Content::Numbers,
        }
    }

    pub fn is_text(&self, column: &Column<R>) -> bool {
        matches!(self.content(column), Content::Words | Content::Mixed)
    }

    pub fn is_numeric(&self, column: &Column<R>) -> bool {
        self.content(column) == Content::Numbers
    }

    /// The column that an option names, by its header, its number from 1 or its letter.
    pub fn named(&self, wanted: &str, option: ReadOption) -> ReadResult<&Column<R>> {
        let wanted = wanted.trim();
        let number = |column: &Column<R>| column.index as usize + 1;
        let is_letters = |number| column_letters(number).eq_ignore_ascii_case(wanted);
        let tests: [ColumnTest<R>; 5] = [
            &|column| column.heading.text == wanted,
            &|column| column.heading.name == wanted,
            &|column| column.is_headed(wanted),
            &|column| wanted.parse() == Ok(number(column)),
            &|column| !self.grid.is_transposed && is_letters(number(column)),
        ];
        let mut found =
            tests.iter().map(|test| self.columns.iter().filter(test).collect::<Vec<_>>());
        let (cause, choice) = match found.find(|columns| !columns.is_empty()) {
            Some(columns) if columns.len() == 1 => return Ok(columns[0]),
            Some(columns) => {
                ("there are several columns", option.with(columns.into_iter().map(number)))
            }
            None => {
                let names = self.columns.iter().map(|column| match column.heading.text.as_str() {
                    "" => number(column).to_string(),
                    text => text.to_owned(),
                });
                let known = listed(self.columns.iter().map(|column| self.label(column)), 30);
                ("there is no column", option.with(names).listed_as(format!(": {known}")))
            }
        };
        Err(self.error(format!("{cause} {}", quoted(wanted))).advise("pick one with {}", [choice]))
    }

    pub fn with_role(&self, test: impl Fn(R) -> bool) -> impl Iterator<Item = &Column<R>> {
        self.columns.iter().filter(move |column| test(column.heading.role))
    }

    /// The name in a cell that must have one. `what` is the kind of thing that it names.
    pub fn name_in(&self, row: GridRow<'a>, column: &Column<R>, what: &str) -> ReadResult<&'a str> {
        let cause = match row.get(column.index) {
            Some(cell) if cell.kind != CellKind::Error => return Ok(cell.text),
            Some(cell) => format!("the {what}'s name is {}", cell.text),
            None => format!("the {what} has no name"),
        };
        Err(self.cell_error(row, column, cause))
    }

    /// A column's header in quotes, or else its place.
    pub fn label(&self, column: &Column<R>) -> String {
        match column.heading.text.as_str() {
            "" => self.grid.place(None, Some(column.index)).within_sheet(),
            text => quoted(text).to_string(),
        }
    }

    /// Records what a column is taken for, in place of any earlier record of it.
    pub fn record(&self, column: &Column<R>, purpose: impl ToString) {
        let mut values = Vec::new();
        for text in self.sample(column).take(30).map(|cell| printable(cell.text).into_owned()) {
            values.extend(Some(text).filter(|text| values.len() < 3 && !values.contains(text)));
        }
        let place = self.grid.place(None, Some(column.index)).within_sheet();
        let (index, header) = (column.index, printable(&column.heading.text).into());
        let purpose = printable(&purpose.to_string()).into();
        let column = ColumnUse { index, place, header, purpose, values };
        self.report.record_column(self.grid.sheet.as_deref(), column);
    }

    /// Names the column in the summary as ignored, and records it so.
    pub fn leave_out(&self, column: &Column<R>, purpose: &str) {
        self.report.ignore(self.label(column));
        self.record(column, purpose);
    }

    pub fn ignore_row(&self, row: GridRow, what: &str) {
        let (place, first) = (self.grid.row_name(row.number), quoted(row.first().text));
        self.report.ignore(format!("{place} ({what}: {first})"));
    }

    /// The header, or the whole table if it has none.
    pub fn place(&self) -> Place {
        self.grid.place(self.header.map(|row| row.number), None)
    }

    pub fn cell_place(&self, row: GridRow, column: &Column<R>) -> Place {
        let header = Some(column.heading.text.clone()).filter(|text| !text.is_empty());
        Place { header, ..self.grid.place(Some(row.number), Some(column.index)) }
    }

    pub fn error(&self, cause: impl ToString) -> ReadError {
        ReadError::new(cause).at(self.place())
    }

    pub fn column_error(&self, column: &Column<R>, cause: impl ToString) -> ReadError {
        self.cell_error(self.header.unwrap_or_else(|| self.grid.row(0)), column, cause)
    }

    pub fn cell_error(&self, row: GridRow, column: &Column<R>, cause: impl ToString) -> ReadError {
        ReadError::new(cause).at(self.cell_place(row, column))
    }
}
