//! Finds a table's header among titles and notes, and reads it.

use std::collections::BTreeMap;

use super::grid::{Cell, Grid, Row};
use super::title::{Role, Title, bracket};
use super::words;
use crate::files::error::Outcome;
use crate::files::text::folded;
use crate::files::values::Value;
use crate::files::{ReadOptions, TimeUnit};

/// How many rows are tried as the header, and how many cells of each are looked at.
const SEARCHED: usize = 60;

#[derive(Default)]
pub struct Header {
    /// The row with the names, as an index among the grid's rows.
    pub index: Option<usize>,
    /// The first row below the header.
    pub end: usize,
    pub titles: BTreeMap<u32, Title>,
}

impl Header {
    pub fn find(grid: &Grid, options: &ReadOptions) -> Outcome<Self> {
        let index = match options.header_row {
            Some(0) => None,
            Some(number) => {
                let index = grid.rows().position(|row| row.number as usize == number - 1);
                let cause = format!("--header-row {number} names an empty row");
                Some(index.ok_or_else(|| grid.fault_at("", cause))?)
            }
            None => {
                let scores = (0..grid.rows().len().min(SEARCHED)).map(|at| (at, score(grid, at)));
                let best = scores.rev().max_by_key(|&(_, score)| score);
                best.filter(|&(_, score)| score > 0).map(|(index, _)| index)
            }
        };
        if index.is_none() && options.header_row.is_none() && options.shape.is_none() {
            let cause = match grid.rows().take(SEARCHED).any(Row::has_value) {
                true => {
                    "no row holds headers, so the table is ambiguous; add a row such as \
                    job,M1,M2,due, or pass --shape job-rows or machine-rows, with --due-column NUMBER for due dates"
                }
                false => {
                    "there is no table of jobs here; one begins with a row such as job,M1,M2,due"
                }
            };
            return Err(grid.fault_at("", cause));
        }
        Ok(index.map_or_else(Self::default, |index| Self::at(grid, index)))
    }

    /// The header in this row, with a row of groups above or a row of units below.
    pub fn at(grid: &Grid, mut index: usize) -> Self {
        let below = |index: usize| grid.rows().nth(index + 1).filter(|row| !row.has_value());
        let is_lower_half = |row: Row| {
            let upper = grid.row(index);
            row.number == upper.number + 1
                && row.cells().len() > 1
                && row
                    .cells()
                    .any(|cell| upper.get(cell.column).is_none() && unit_in(cell.text).is_none())
                && row.cells().any(|cell| upper.get(cell.column).is_some())
        };
        index += usize::from(!grid.is_turned && below(index).is_some_and(is_lower_half));
        let row = grid.row(index);
        let mut titles: BTreeMap<_, _> =
            row.cells().map(|cell| (cell.column, Title::parse(cell.text))).collect();
        let above = index.checked_sub(1).map(|above| grid.row(above));
        if let Some(groups) =
            above.filter(|above| above.number + 1 == row.number && !above.has_value())
        {
            add_groups(&mut titles, groups);
        }
        let units = below(index).filter(|row| row.cells().any(|cell| unit_in(cell.text).is_some()));
        for cell in units.iter().flat_map(|row| row.cells()) {
            if let Some(title) =
                titles.get_mut(&cell.column).filter(|title| title.text != cell.text)
            {
                let inside = bracket(cell.text).map_or(cell.text, |(_, inside)| inside);
                let with_unit = Title::parse(&format!("{} ({inside})", title.text));
                if with_unit.name == title.text || with_unit.role == Role::Other {
                    *title = with_unit;
                }
            }
        }
        Self { index: Some(index), end: index + 1 + usize::from(units.is_some()), titles }
    }
}

fn unit_in(text: &str) -> Option<Title> {
    let mut title = Title::default();
    title.take_unit(text).then_some(title)
}

/// A group's name stands for a column that has none, and its unit for those up to the next group.
fn add_groups(titles: &mut BTreeMap<u32, Title>, groups: Row) {
    let ends = groups.cells().skip(1).map(|cell| cell.column).chain([u32::MAX]);
    for (cell, end) in groups.cells().zip(ends) {
        let group = Title::parse(cell.text);
        if groups.cells().len() > 1 {
            let title = titles.entry(cell.column).or_insert_with(|| group.clone());
            if title.role == Role::Time && group.is_machine() {
                *title = Title { unit: title.unit.or(group.unit), ..group.clone() };
            }
        }
        for (_, title) in titles.range_mut(cell.column..end) {
            if title.is_machine() || title.role == Role::Unknown {
                title.unit = title.unit.or(group.unit);
            }
        }
    }
}

/// A header has known words, and words over numbers.
fn score(grid: &Grid, index: usize) -> i32 {
    let row = grid.row(index);
    let below: Vec<_> = grid.rows().skip(index + 1).take(3).collect();
    let corner = Title::parse(row.first().text).role;
    let lacks_corner = below
        .first()
        .is_some_and(|next| next.first().column < row.first().column && !next.first().is_value());
    // Machines and jobs may be headed by bare numbers.
    let has_numbers = lacks_corner || matches!(corner, Role::Job(_) | Role::MachineNames(_));
    let mut previous = "";
    let merit = |cell: Cell<'_>, previous: &str| {
        let tops_value = below.iter().any(|row| row.get(cell.column).is_some_and(Cell::is_value));
        let is_known = match Title::parse(cell.text).role {
            Role::Job(_) | Role::MachineNames(_) | Role::Due(0..2) => true,
            Role::Unknown | Role::OneJob => false,
            _ => tops_value || index == 0,
        };
        match cell.is_value() {
            true if has_numbers && tops_value => 1,
            true => -2,
            false if cell.text == previous || cell.is_placeholder() => 0,
            false => 2 * i32::from(tops_value) + 3 * i32::from(is_known),
        }
    };
    let mut total = 0;
    for cell in row.cells().take(SEARCHED) {
        total += merit(cell, previous);
        previous = cell.text;
    }
    // One cell is a title, unless the table has one column.
    if row.cells().len() == 1 && below.iter().any(|row| row.cells().len() > 2) { 0 } else { total }
}

/// The date beside a label such as "Start", in the rows above the header.
pub fn start_above(rows: &[Row]) -> Option<String> {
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
pub fn unit_above(rows: &[Row]) -> Option<TimeUnit> {
    rows.iter().flat_map(|row| row.cells().take(SEARCHED)).find_map(|cell| {
        let text = folded(cell.text);
        let words: Vec<_> = text.split(' ').collect();
        let named =
            words.windows(2).filter(|pair| words::has("in|en|unit", pair[0]) && pair[1].len() > 1);
        let mut units = named.filter_map(|pair| pair[1].parse().ok());
        units.next().or_else(|| unit_in(bracket(cell.text)?.1)?.unit)
    })
}
