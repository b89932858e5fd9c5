//! Rows below the header that are not data: totals, notes, and the header once more.

use super::frame::Frame;
use super::grid::{Cell, Row};
use super::title::{Role, Title};
use super::words::{self, has, has_any};
use crate::files::account::Account;
use crate::files::error::quoted;
use crate::files::text::folded;

/// What the numbers of some rows come to in one column.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    /// The sum since the last totals row.
    section: f64,
    least: f64,
    most: f64,
    count: u32,
}

pub fn is_close(first: f64, second: f64) -> bool {
    (first - second).abs() <= 1e-9 * first.abs().max(1.0)
}

impl Frame<'_> {
    pub fn drop_extra_rows(&mut self, account: &mut Account) {
        let rows = std::mem::take(&mut self.rows);
        let last_with_values = rows.iter().rposition(|row| row.has_value()).unwrap_or(0);
        let mut tallies = vec![Tally::default(); self.columns.len()];
        let mut tallied = 0;
        for (index, &row) in rows.iter().enumerate() {
            let label = row.cells().take(3).find(|cell| !cell.is_value() && !cell.is_error());
            let is_last = index >= last_with_values;
            let follows_gap = index > 0 && rows[index - 1].number + 1 < row.number;
            let what = if self.repeats_header(row) {
                "a repeated header"
            } else if is_note(row, follows_gap) || (self.grid.is_turned && describes_machines(row))
            {
                "a note"
            } else if (is_last || label.is_some_and(may_be_total)) && !self.rows.is_empty() {
                self.tally(&mut tallies, tallied);
                tallied = self.rows.len();
                if !self.is_total(row, label, is_last, &tallies) {
                    if label.is_some_and(|label| has(words::TOTAL, &folded(label.text))) {
                        let place = self.grid.row_name(row.number);
                        account.notice(format!(
                            "{place} does not add up the others, so it is taken as data"
                        ));
                    }
                    self.rows.push(row);
                    continue;
                }
                tallies.iter_mut().for_each(|tally| tally.section = 0.0);
                "totals"
            } else {
                self.rows.push(row);
                continue;
            };
            self.ignore_row(row, what, account);
        }
    }

    pub fn ignore_row(&self, row: Row, what: &str, account: &mut Account) {
        let (place, first) = (self.grid.row_name(row.number), quoted(row.first().text));
        account.ignore(format!("{place} ({what}: {first})"));
    }

    fn repeats_header(&self, row: Row) -> bool {
        let is_same = |header: Row| {
            header.cells().map(|cell| cell.text).eq(row.cells().map(|cell| cell.text))
        };
        self.header.is_some_and(is_same)
    }

    fn position(&self, cell: Cell) -> usize {
        self.columns.partition_point(|column| column.index < cell.column)
    }

    fn tally(&self, tallies: &mut [Tally], first_row: usize) {
        for cell in self.rows[first_row..].iter().flat_map(|row| row.cells()) {
            let Some(size) = cell.rough_size() else { continue };
            let tally = &mut tallies[self.position(cell)];
            tally.least = if tally.count == 0 { size } else { tally.least.min(size) };
            tally.most = tally.most.max(size);
            tally.sum += size;
            tally.section += size;
            tally.count += 1;
        }
    }

    /// A label alone does not settle it: a customer may be called Total, and a job Max.
    fn is_total(&self, row: Row, label: Option<Cell>, is_last: bool, tallies: &[Tally]) -> bool {
        let sizes =
            row.cells().filter_map(|cell| Some((cell.rough_size()?, tallies[self.position(cell)])));
        let sizes: Vec<_> = sizes.collect();
        let share = |test: &dyn Fn(f64, Tally) -> bool| {
            sizes.iter().filter(|&&(size, tally)| test(size, tally)).count()
        };
        let sums = share(&|size, tally| is_close(size, tally.sum) || is_close(size, tally.section));
        let words = label.map(|label| folded(label.text)).unwrap_or_default();
        if has_any(words::TOTAL, &words) {
            let is_bare = has(words::TOTAL, &words::without("grand|sub|time|general", &words));
            // Typed totals go stale, but stay above every job.
            let is_stale = is_bare && share(&|size, tally| size >= tally.most) == sizes.len();
            return 2 * sums >= sizes.len() && (is_bare || sums > 0) || is_stale;
        }
        if has(words::STATISTIC, &words) {
            let is_statistic = |size: f64, tally: Tally| {
                size == tally.least
                    || size == tally.most
                    || (size - tally.sum / f64::from(tally.count)).abs() <= 0.5
            };
            return share(&is_statistic) == sizes.len();
        }
        // No label, or one in another language. Few small numbers can add up by chance.
        let lacks_name = row.get(self.rows[0].first().column).is_none();
        let is_word = words.chars().count() > 3 && !words.contains(char::is_numeric);
        let is_striking =
            (lacks_name && self.rows.len() > 1) || (is_word && self.rows.len() > 2 && sums > 1);
        is_last && is_striking && sums > 0 && sums == sizes.len()
    }
}

/// Quick enough to ask of every row.
fn may_be_total(label: Cell) -> bool {
    label.text.len() < 60
        && label
            .text
            .split(|character: char| !character.is_alphabetic())
            .any(|word| (word.len() > 2 || word == "Σ") && words::is_summary(&word.to_lowercase()))
}

/// A name without times is an error, so a note must look like one.
fn is_note(row: Row, follows_gap: bool) -> bool {
    let text = row.first().text;
    let is_alone = row.cells().len() == 1;
    let is_marked = text.starts_with("# ") || text.starts_with("//") || text.starts_with('*');
    let is_prose = || {
        text.split_whitespace().nth(3).is_some()
            || text.contains(": ")
            || text.ends_with([':', '.'])
    };
    let is_rule = || {
        row.cells()
            .all(|cell| cell.text.len() > 2 && cell.text.chars().all(|sign| "-=_:+".contains(sign)))
    };
    (is_marked || (is_alone && (follows_gap || is_prose())) || is_rule()) && !row.has_value()
}

/// With a row for each machine, a column such as "Notes".
fn describes_machines(row: Row) -> bool {
    let is_known =
        || matches!(Title::parse(row.first().text).role, Role::Other | Role::MachineNames(_));
    !row.cells().skip(1).any(Cell::is_value) && is_known()
}
