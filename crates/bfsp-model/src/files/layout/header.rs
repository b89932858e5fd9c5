//! Finds a table's header among titles and notes, and reads it and what the rows above it say.

use std::collections::{BTreeMap, HashMap};

use super::heading::{Heading, HeadingClass as Class, Vocabulary, bracket, unit_in};
use super::words;
use crate::files::message::ReadResult;
use crate::files::options::{ReadOption, TimeUnit};
use crate::files::source::{Cell, Grid, GridRow};
use crate::files::values::{Value, folded};

/// How many rows are tried as the header, and how many cells of each are looked at.
pub const SEARCHED: usize = 60;

/// The rows that name a table's columns. The default is no header.
#[derive(Default)]
pub struct Header<R> {
    /// The row with the names, as an index among the grid's rows.
    pub index: Option<usize>,
    /// The first row below the header.
    pub end: usize,
    /// The heading of each column, by the column's index.
    pub headings: BTreeMap<u32, Heading<R>>,
}

impl<R: Vocabulary> Header<R> {
    /// The header in the row with this number from 1, none for 0, or else the likeliest, if any.
    pub fn find(grid: &Grid, number: Option<usize>) -> ReadResult<Self> {
        let index = match number {
            Some(0) => None,
            Some(number) => {
                let index = grid.rows().position(|row| row.number as usize == number - 1);
                Some(index.ok_or_else(|| {
                    grid.sheet_error(format!("row {number} is empty"))
                        .advise("pick another header with {}", [ReadOption::HeaderRow])
                })?)
            }
            None => {
                let scores =
                    (0..grid.rows().len().min(SEARCHED)).map(|at| (score::<R>(grid, at), at));
                let best = scores.rev().max_by_key(|&(score, _)| score).filter(|best| best.0 > 0);
                // A header that is repeated on each page counts from the first.
                let first = |best| grid.rows().position(|row| row.has_same_texts(grid.row(best)));
                let index = best.and_then(|(_, best)| first(best));
                index.map_or(Ok(()), |index| check_single_table(grid, index))?;
                index
            }
        };
        Ok(index.map_or_else(Self::default, |index| Self::at(grid, index)))
    }

    /// The header in this row, with a row of groups above or a row of units below.
    pub fn at(grid: &Grid, mut index: usize) -> Self {
        let below = |index: usize| grid.rows().nth(index + 1).filter(|row| !row.has_value());
        let is_lower_half = |row: GridRow| {
            let upper = grid.row(index);
            let is_covered = |cell: Cell| upper.get(cell.column).is_some();
            row.number == upper.number + 1
                && row.cells().len() > 1
                && row.cells().any(|cell| !is_covered(cell) && unit_in(cell.text).is_none())
                && row.cells().any(is_covered)
        };
        index += usize::from(!grid.is_transposed && below(index).is_some_and(is_lower_half));
        let row = grid.row(index);
        let headings = row.cells().map(|cell| (cell.column, Heading::parse(cell.text))).collect();
        let mut header = Self { index: Some(index), end: index + 1, headings };
        let above = index.checked_sub(1).map(|above| grid.row(above));
        if let Some(groups) = above.filter(|it| it.number + 1 == row.number && !it.has_value()) {
            header.add_groups(groups);
        }
        R::revise(header.headings.values_mut().collect());
        let is_bracket = |cell: Cell| matches!(bracket(cell.text), Some(("", _)));
        let is_unit_row = |units: &GridRow| {
            units.cells().any(|cell| unit_in(cell.text).is_some())
                || (units.get(row.first().column).is_none() && !grid.is_transposed)
                || units.cells().all(is_bracket)
        };
        if let Some(units) = below(index).filter(is_unit_row) {
            header.end += 1;
            units.cells().for_each(|cell| header.add_unit(cell));
        }
        header
    }

    /// A column without a name takes its group's. A group's unit holds up to the next group.
    fn add_groups(&mut self, groups: GridRow) {
        let corner = self.headings.keys().next().copied().unwrap_or(0);
        let is_title = groups.cells().len() == 1 && groups.first().column <= corner;
        let ends = groups.cells().skip(1).map(|cell| cell.column).chain([u32::MAX]);
        let mut counts = HashMap::new();
        self.headings.values().for_each(|it| *counts.entry(it.text.clone()).or_insert(0) += 1);
        for (cell, end) in groups.cells().zip(ends) {
            let group = Heading::<R>::parse(cell.text);
            if groups.cells().len() > 1 {
                let heading = self.headings.entry(cell.column).or_insert_with(|| group.clone());
                if heading.role.class() == Class::Duration && group.role.class() == Class::Series {
                    let (unit, basis) =
                        (heading.unit.or(group.unit), heading.basis.or(group.basis));
                    *heading = Heading { unit, basis, ..group.clone() };
                }
            }
            for (_, heading) in self.headings.range_mut(cell.column..end) {
                // "Setup" and "Run" under each machine are told apart by their groups.
                let is_repeated = counts.get(&heading.text).is_some_and(|&count| count > 1);
                if is_repeated && !is_title && heading.text != group.text {
                    *heading = Heading::parse(&format!("{} {}", group.name, heading.text));
                }
                if !is_title && matches!(heading.role.class(), Class::Series | Class::Unknown) {
                    heading.basis =
                        heading.basis.or(group.basis.filter(|_| heading.unit.is_none()));
                    heading.unit = heading.unit.or(group.unit);
                }
            }
        }
    }

    /// A cell of the row of units counts as a bracket after the name above it.
    fn add_unit(&mut self, cell: Cell) {
        let heading = self.headings.get_mut(&cell.column);
        let Some(heading) = heading.filter(|heading| heading.text != cell.text) else { return };
        let inside = bracket(cell.text).map_or(cell.text, |(_, inside)| inside);
        let with_unit = Heading::<R>::parse(&format!("{} ({inside})", heading.text));
        if with_unit.name == heading.text || with_unit.role.class() == Class::Irrelevant {
            *heading = with_unit;
        }
    }
}

/// The rows of a first table must not pass for titles above a second.
fn check_single_table(grid: &Grid, header: usize) -> ReadResult<()> {
    let row = grid.row(header);
    let is_header = |&index: &usize| {
        let other = grid.row(index);
        other.first().text == row.first().text
            && other.cells().len() > 2
            && grid.row(index + 1).has_value()
    };
    let Some(first) = (0..header.saturating_sub(1)).find(is_header) else { return Ok(()) };
    let first = grid.row_name(grid.row(first).number);
    let cause = format!("a second table begins here, after that in {first}");
    let this = ReadOption::HeaderRow.with([u64::from(row.number) + 1]);
    Err(grid
        .row_error(row.number, cause)
        .advise("give each its own sheet or file, or read this one with {}", [this]))
}

/// How much a row looks like a header: 3 for each known word, 2 for each word that stands over a
/// value, and -2 for each value.
fn score<R: Vocabulary>(grid: &Grid, index: usize) -> i32 {
    let row = grid.row(index);
    let below: Vec<_> = grid.rows().skip(index + 1).take(3).collect();
    // One cell is a title, unless the table has one column.
    if row.cells().len() == 1 && below.iter().any(|row| row.cells().len() > 2) {
        return 0;
    }
    let class = |cell: Cell| Heading::<R>::parse(cell.text).role.class();
    let next = below.first().map(|next| next.first());
    let lacks_corner =
        next.is_some_and(|next| next.column < row.first().column && !next.is_value());
    // Beside the rows' names, columns may be headed by bare numbers.
    let allows_numbers = lacks_corner || class(row.first()) == Class::Key;
    let (mut total, mut previous) = (0, "");
    for cell in row.cells().take(SEARCHED) {
        let tops_value = below.iter().any(|row| row.get(cell.column).is_some_and(Cell::is_value));
        let is_known = match class(cell) {
            Class::Key | Class::Distinctive => true,
            Class::Unknown | Class::RowName => false,
            _ => tops_value || index == 0,
        };
        total += match cell.is_value() {
            true if allows_numbers && tops_value => 1,
            true => -2,
            false if cell.text == previous || cell.is_placeholder() => 0,
            false => 2 * i32::from(tops_value) + 3 * i32::from(is_known),
        };
        previous = cell.text;
    }
    total
}

/// The date beside a label such as "Start", in the rows above the header.
pub fn start_above(rows: &[GridRow]) -> Option<String> {
    rows.iter().find_map(|row| {
        let cells: Vec<_> = row.cells().take(SEARCHED).map(|cell| cell.text).collect();
        (0..cells.len()).find_map(|at| {
            let (label, rest) = cells[at].split_once(':').unwrap_or((cells[at], ""));
            if !words::has(words::START, &folded(label)) {
                return None;
            }
            let parts = [rest.trim()].into_iter().chain(cells[at + 1..].iter().copied());
            let parts: Vec<_> = parts.filter(|part| !part.is_empty()).take(2).collect();
            let spellings = [parts.join(" "), (*parts.first()?).to_owned()];
            spellings.into_iter().find(|text| matches!(Value::parse(text), Some(Value::Date(_))))
        })
    })
}

/// The unit in a title such as "All times in minutes".
pub fn unit_above(rows: &[GridRow]) -> Option<TimeUnit> {
    rows.iter().flat_map(|row| row.cells().take(SEARCHED)).find_map(|cell| {
        let text = folded(cell.text);
        let words: Vec<_> = text.split(' ').collect();
        let named =
            words.windows(2).filter(|pair| words::has("in|en|unit", pair[0]) && pair[1].len() > 1);
        let mut units = named.filter_map(|pair| pair[1].parse().ok());
        units.next().or_else(|| unit_in(bracket(cell.text)?.1)?.unit)
    })
}
