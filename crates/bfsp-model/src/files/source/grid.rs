//! The cells of a sheet or a text table. Only those that hold something take memory.

use jiff::civil::Date;

use super::cell::{Cell, CellKind};
use super::file::check_size;
use crate::files::message::{Place, ReadError, ReadResult};
use crate::files::options::{MemoryCell, MemoryTable};
use crate::files::values::trim;

/// A row may hold one cell for each of so many items.
pub const MAX_ROW_CELLS: usize = 100_000;

/// The cells that a row may have beyond a limit, for labels, totals and ignored columns.
pub const MARGIN: usize = 500;

#[derive(Clone, Copy)]
struct StoredCell {
    column: u32,
    /// Where its text ends. It starts where the entry before ends.
    end: u32,
    kind: CellKind,
}

/// Is called after each new row, and may stop the reading of a table that has grown too long.
pub type RowCheck<'a> = &'a dyn Fn(&Grid) -> ReadResult<()>;

/// Rows and columns count from 0.
#[derive(Clone, Default)]
pub struct Grid {
    /// None for a text file, whose rows are lines.
    pub sheet: Option<String>,
    pub delimiter: Option<u8>,
    /// Day 0 of a workbook's serial dates, unless it is the usual one.
    pub epoch: Option<Date>,
    /// Whether this grid's rows are the file's columns.
    pub is_transposed: bool,
    is_in_memory: bool,
    text: String,
    entries: Vec<StoredCell>,
    /// Each row's number and first entry.
    rows: Vec<(u32, u32)>,
}

/// A row with at least one cell.
#[derive(Clone, Copy)]
pub struct GridRow<'a> {
    grid: &'a Grid,
    pub number: u32,
    first: u32,
    count: u32,
}

impl Grid {
    pub fn from_table(table: &MemoryTable) -> ReadResult<Self> {
        let mut grid = Self { is_in_memory: true, ..Self::default() };
        for (row, cells) in (0..).zip(&table.rows) {
            for (column, cell) in (0..).zip(cells) {
                let (text, kind) = match cell {
                    MemoryCell::Text(text) => (text, CellKind::Text),
                    MemoryCell::Number(text) => (text, CellKind::Number),
                };
                grid.push(row, Cell { column, text, kind })?;
            }
        }
        if grid.rows.is_empty() { Err(ReadError::new("the table is empty")) } else { Ok(grid) }
    }

    /// An empty grid from the same source.
    pub fn blank(&self) -> Self {
        let Self { delimiter, epoch, is_transposed, is_in_memory, .. } = *self;
        Self {
            sheet: self.sheet.clone(),
            delimiter,
            epoch,
            is_transposed,
            is_in_memory,
            ..Self::default()
        }
    }

    pub fn text_bytes(&self) -> u64 {
        self.text.len() as u64
    }

    /// Whether a cell here would come after all that there are.
    pub fn is_next(&self, row: u32, column: u32) -> bool {
        let last = self.rows.last().zip(self.entries.last());
        last.is_none_or(|(&(number, _), entry)| (number, entry.column) < (row, column))
    }

    /// Adds a cell after the others.
    pub fn push(&mut self, row: u32, cell: Cell) -> ReadResult<()> {
        let text = trim(cell.text);
        if text.is_empty() {
            return Ok(());
        }
        debug_assert!(self.is_next(row, cell.column));
        check_size(self.text_bytes() + text.len() as u64, "the cells pass")
            .map_err(|error| error.at(self.place(Some(row), Some(cell.column))))?;
        if !self.is_transposed && cell.column as usize > MAX_ROW_CELLS + MARGIN {
            return Err(self.too_wide(row));
        }
        if self.rows.last().is_none_or(|&(number, _)| number != row) {
            self.rows.push((row, self.entries.len() as u32));
        }
        self.text.push_str(text);
        let end = self.text.len() as u32;
        self.entries.push(StoredCell { column: cell.column, end, kind: cell.kind });
        Ok(())
    }

    /// Fills this empty grid with cells in any order. Of two in one place, the first stays.
    pub fn filled(mut self, mut cells: Vec<(u32, Cell)>) -> ReadResult<Self> {
        cells.sort_by_key(|&(row, cell)| (row, cell.column));
        for (row, cell) in cells {
            if self.is_next(row, cell.column) {
                self.push(row, cell)?;
            }
        }
        Ok(self)
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = GridRow<'_>> + DoubleEndedIterator + Clone {
        (0..self.rows.len()).map(|index| self.row(index))
    }

    pub fn row(&self, index: usize) -> GridRow<'_> {
        let (number, first) = self.rows[index];
        let end = self.rows.get(index + 1).map_or(self.entries.len() as u32, |&(_, first)| first);
        GridRow { grid: self, number, first, count: end - first }
    }

    fn cell(&self, index: usize) -> Cell<'_> {
        let StoredCell { column, end, kind } = self.entries[index];
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before].end);
        Cell { column, text: &self.text[start as usize..end as usize], kind }
    }

    /// `row 5`, `line 5` or, if transposed, `column E`.
    pub fn row_name(&self, row: u32) -> String {
        self.place(Some(row), None).within_sheet()
    }

    /// A row, a column, a cell or the whole sheet, in the file's own terms.
    pub fn place(&self, row: Option<u32>, column: Option<u32>) -> Place {
        let (row, column) = if self.is_transposed { (column, row) } else { (row, column) };
        let [row, column] = [row, column].map(|index| Some(index? as usize + 1));
        let is_in_memory = self.is_in_memory;
        Place { sheet: self.sheet.clone(), row, column, is_in_memory, ..Place::default() }
    }

    pub fn row_error(&self, row: u32, cause: impl ToString) -> ReadError {
        ReadError::new(cause).at(self.place(Some(row), None))
    }

    pub fn too_wide(&self, row: u32) -> ReadError {
        self.row_error(row, format!("the row passes the limit of {MAX_ROW_CELLS} cells"))
    }

    pub fn sheet_error(&self, cause: impl ToString) -> ReadError {
        ReadError::new(cause).at(self.place(None, None))
    }
}

impl<'a> GridRow<'a> {
    pub fn cells(self) -> impl ExactSizeIterator<Item = Cell<'a>> + Clone {
        (self.first..self.first + self.count).map(|index| self.grid.cell(index as usize))
    }

    pub fn first(self) -> Cell<'a> {
        self.grid.cell(self.first as usize)
    }

    pub fn get(self, column: u32) -> Option<Cell<'a>> {
        let entries = &self.grid.entries[self.first as usize..][..self.count as usize];
        // A row without gaps needs no search.
        let if_full = column.checked_sub(entries[0].column)? as usize;
        let offset = match entries.get(if_full) {
            Some(entry) if entry.column == column => if_full,
            _ => entries.binary_search_by_key(&column, |entry| entry.column).ok()?,
        };
        Some(self.grid.cell(self.first as usize + offset))
    }

    /// Whether both hold the same texts, in whatever columns.
    pub fn has_same_texts(self, other: GridRow) -> bool {
        self.cells().map(|cell| cell.text).eq(other.cells().map(|cell| cell.text))
    }

    pub fn value_count(self) -> usize {
        self.cells().filter(|cell| cell.is_value()).count()
    }

    pub fn has_value(self) -> bool {
        self.cells().any(Cell::is_value)
    }
}
