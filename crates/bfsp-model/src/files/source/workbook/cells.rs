//! Collects one sheet's cells as the text that a person would type for them.

use std::collections::HashSet;

use jiff::civil::Date;

use super::formulas::{Position, UNCOMPUTED};
use super::sheet::MAX_IMPLIED_CELLS;
use crate::files::message::ReadResult;
use crate::files::source::grid::RowCheck;
use crate::files::source::{Cell, CellKind, Grid};
use crate::files::values::trim;

/// A cell's kind and text.
pub type Content = (CellKind, String);

/// The most that any spreadsheet program allows.
const MAX_ROWS: u32 = 1 << 24;

/// Cells that are merged downwards.
pub struct Merge {
    pub column: u32,
    pub first_row: u32,
    pub last_row: u32,
}

pub struct SheetBuilder<'a> {
    grid: Grid,
    /// Cells that came out of order.
    late: Vec<(u32, u32, CellKind, String)>,
    pub merges: Vec<Merge>,
    /// Formulas whose stored values only hold the place of a result.
    pub uncomputed: HashSet<Position>,
    /// Texts that take the place of cells which were already pushed.
    pub replaced: Vec<(Position, String)>,
    check: RowCheck<'a>,
}

impl<'a> SheetBuilder<'a> {
    pub fn new(name: &str, epoch: Option<Date>, check: RowCheck<'a>) -> Self {
        let mut grid = Grid::default();
        (grid.sheet, grid.epoch) = (Some(name.to_owned()), epoch);
        Self {
            grid,
            late: Vec::new(),
            merges: Vec::new(),
            uncomputed: HashSet::new(),
            replaced: Vec::new(),
            check,
        }
    }

    pub fn push(&mut self, row: u32, column: u32, kind: CellKind, text: &str) -> ReadResult<()> {
        if row >= MAX_ROWS {
            return Err(self.grid.row_error(row, format!("a sheet has at most {MAX_ROWS} rows")));
        }
        let is_uncomputed = self.uncomputed.contains(&(row, column));
        let (kind, text) = if is_uncomputed { (CellKind::Error, UNCOMPUTED) } else { (kind, text) };
        if !self.grid.is_next(row, column) {
            // No name or number is longer, and a shared text may be of any length.
            self.late.push((row, column, kind, text.chars().take(256).collect()));
            return Ok(());
        }
        let rows_before = self.grid.rows().len();
        self.grid.push(row, Cell { column, text, kind })?;
        if self.grid.rows().len() > rows_before { (self.check)(&self.grid) } else { Ok(()) }
    }

    /// A merged cell's value counts for each row that it spans.
    pub fn finish(self) -> ReadResult<Grid> {
        if self.late.is_empty() && self.merges.is_empty() && self.replaced.is_empty() {
            return Ok(self.grid);
        }
        let rows: Vec<_> = self.grid.rows().collect();
        let replaced = self.replaced.iter();
        let replaced = replaced
            .map(|&((row, column), ref text)| (row, Cell { column, text, kind: CellKind::Text }));
        let pushed = rows.iter().flat_map(|row| row.cells().map(|cell| (row.number, cell)));
        let mut cells: Vec<_> = replaced.chain(pushed).collect();
        let most = cells.len() + MAX_IMPLIED_CELLS;
        for merge in &self.merges {
            let spanned = &rows[rows.partition_point(|row| row.number < merge.first_row)..];
            let top = spanned.first().filter(|row| row.number == merge.first_row);
            if let Some(cell) = top.and_then(|row| row.get(merge.column)) {
                let below = spanned[1..].iter().take_while(|row| row.number <= merge.last_row);
                cells.extend(below.map(|row| (row.number, cell)));
            }
            if cells.len() > most {
                return Err(self.grid.sheet_error("too many cells are merged"));
            }
        }
        for &(row, column, kind, ref text) in &self.late {
            cells.push((row, Cell { column, text, kind }));
        }
        self.grid.blank().filled(cells)
    }
}

pub fn number_text(number: f64) -> String {
    let is_moderate = number == 0.0 || (1e-9..1e18).contains(&number.abs());
    if is_moderate { number.to_string() } else { format!("{number:e}") }
}

/// A number between the texts that its format shows. Signs and brackets belong to the number.
pub fn labelled(before: &str, number: &str, after: &str) -> Content {
    let is_padding = |character: char| {
        trim(character.encode_utf8(&mut [0; 4])).is_empty()
            || (number.starts_with('-') && "-−()".contains(character))
    };
    let (before, after) =
        (before.trim_start_matches(is_padding), after.trim_end_matches(is_padding));
    // `PO-41` and `Lot 0041` are names, and `EUR 41` is an amount.
    let is_padded = number.starts_with('0') && !number.starts_with("0.") && number.len() > 1;
    let is_joined = is_padded || !before.ends_with(char::is_whitespace);
    if after.is_empty() && before.contains(char::is_alphabetic) && is_joined {
        return (CellKind::Text, format!("{before}{number}"));
    }
    match (u8::try_from(before.len()), u8::try_from(number.len())) {
        (Ok(start), Ok(length)) if start > 0 || !after.is_empty() => {
            (CellKind::Labelled { start, length }, format!("{before}{number}{after}"))
        }
        _ => (CellKind::Number, number.to_owned()),
    }
}
