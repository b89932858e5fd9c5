//! Rows below the header that are not data: totals, notes, and the header once more.

use super::heading::Vocabulary;
use super::table::Table;
use super::words::{STATISTIC, TOTAL, has, has_any, without};
use crate::files::source::{Cell, GridRow};
use crate::files::values::folded;

/// Words that may stand beside "total" in a label that says no more than that.
const TOTAL_FILLERS: &str =
    "grand|sub|general|time|times|load|work|per|machine|all|jobs|orders|h|hours|min|minutes";

/// The running figures of one column, over the rows of data so far.
#[derive(Clone, Copy, Default)]
struct Statistics {
    sum: f64,
    count: u32,
    /// The sum and the count since the last row of totals.
    section: (f64, u32),
    least: f64,
    most: f64,
}

impl Statistics {
    fn add(&mut self, number: f64) {
        self.least = if self.count == 0 { number } else { self.least.min(number) };
        self.most = self.most.max(number);
        (self.sum, self.count) = (self.sum + number, self.count + 1);
        self.section = (self.section.0 + number, self.section.1 + 1);
    }

    /// Whether the number adds up the column or its last section, of at least `fewest` numbers.
    fn has_sum(self, number: f64, fewest: u32) -> bool {
        let sums = [(self.sum, self.count), self.section];
        sums.iter().any(|&(sum, count)| is_close(number, sum) && count >= fewest)
    }

    /// Whether the number is the least, the greatest, or the mean rounded to a whole number.
    fn has_statistic(self, number: f64) -> bool {
        let mean = self.sum / f64::from(self.count);
        number == self.least || number == self.most || (number - mean).abs() <= 0.5
    }
}

pub fn is_close(first: f64, second: f64) -> bool {
    (first - second).abs() <= 1e-9 * first.abs().max(1.0)
}

impl<R: Vocabulary> Table<'_, R> {
    /// `is_remark` is asked of each row that follows a gap or totals, and of each if the table is
    /// transposed. It says whether the row is about the columns, as one of capacities is.
    pub fn drop_extra_rows(&mut self, is_remark: impl Fn(GridRow) -> bool) {
        let mut rows = std::mem::take(&mut self.rows);
        // Totals that stand on top can be checked only after the rows below.
        let has_totals_on_top = rows.first().and_then(|&row| label(row)).is_some_and(may_be_total);
        rows.rotate_left(usize::from(has_totals_on_top));
        let last_with_values = rows.iter().rposition(|row| row.has_value()).unwrap_or(0);
        let mut statistics = vec![Statistics::default(); self.columns.len()];
        let (mut counted, mut may_be_remark) = (0, self.grid.is_transposed);
        for (index, &row) in rows.iter().enumerate() {
            let label = label(row);
            let follows_gap = index > 0 && rows[index - 1].number + 1 < row.number;
            may_be_remark |= follows_gap;
            let is_last = index >= last_with_values;
            let is_candidate =
                label.is_some_and(may_be_total) || (is_last && self.is_unlike_data(row));
            // Parsing every cell is slow, so the statistics catch up only when they are needed.
            if is_candidate {
                let numbers = self.rows[counted..].iter().flat_map(|&row| self.numbers(row));
                numbers.for_each(|(position, number)| statistics[position].add(number));
                counted = self.rows.len();
            }
            if self.header.is_some_and(|header| header.has_same_texts(row)) {
                self.ignore_row(row, "a repeated header");
            } else if is_note(row, follows_gap) || (may_be_remark && is_remark(row)) {
                self.ignore_row(row, &format!("no {}", R::ROW_NOUN));
            } else if is_candidate && !self.rows.is_empty() && self.is_total(row, &statistics) {
                statistics.iter_mut().for_each(|column| column.section = (0.0, 0));
                may_be_remark = true;
                self.ignore_row(row, "totals");
            } else {
                if is_candidate && label.is_some_and(|label| has_any(TOTAL, &folded(label))) {
                    let meaning = "does not add up the others, so it is taken as data";
                    let text = format!("{} {meaning}", self.grid.row_name(row.number));
                    self.report
                        .warn_plainly(text, "if it is a total, delete it; if not, rename it");
                }
                self.rows.push(row);
            }
        }
        self.rows.sort_by_key(|row| row.number);
    }

    /// Whether the row has no name, or a word that may mean "total" in another language.
    fn is_unlike_data(&self, row: GridRow) -> bool {
        let is_word = |text: &str| text.chars().count() > 3 && !text.contains(char::is_numeric);
        self.lacks_name(row) || label(row).is_some_and(is_word)
    }

    fn lacks_name(&self, row: GridRow) -> bool {
        self.rows.first().is_some_and(|first| row.get(first.first().column).is_none())
    }

    /// The row's numbers, each with the position of its column.
    fn numbers(&self, row: GridRow) -> impl Iterator<Item = (usize, f64)> {
        let position = |index| self.columns.partition_point(|column| column.index < index);
        row.cells().filter_map(move |cell| Some((position(cell.column), cell.magnitude()?)))
    }

    /// A label alone does not settle it: a customer may be called Total, and an order Max.
    fn is_total(&self, row: GridRow, statistics: &[Statistics]) -> bool {
        let numbers: Vec<_> = self.numbers(row).collect();
        let count = |test: &dyn Fn(Statistics, f64) -> bool| {
            numbers.iter().filter(|&&(position, number)| test(statistics[position], number)).count()
        };
        let (all, sums) = (numbers.len(), count(&|column, number| column.has_sum(number, 0)));
        let is_most = |count: usize| count > 0 && 2 * count >= all;
        let words = label(row).map(folded).unwrap_or_default();
        let is_short =
            self.rows.iter().rev().take(5).all(|data| row.value_count() < data.value_count());
        if has(TOTAL, &without(TOTAL_FILLERS, &words)) {
            // Typed totals go stale, but stay above every row, or leave out a column.
            is_most(sums) || count(&|column, number| number >= column.most) == all || is_short
        } else if has_any(TOTAL, &words) {
            // A row such as "Sum A" that equals the one row above it adds that up too.
            let real_sums = count(&|column, number| column.has_sum(number, 2));
            (is_short && is_most(sums)) || (is_most(real_sums) && real_sums + 2 >= all)
        } else if has(STATISTIC, &words) {
            let follows_totals = count(&|column, _| column.section.1 == 0) == all;
            count(&Statistics::has_statistic) == all
                && (is_short || follows_totals || self.rows.len() > 3)
        } else {
            // Few small numbers can add up by chance.
            let rows = self.rows.len();
            let is_significant = (self.lacks_name(row) && rows > 1) || (rows > 2 && sums > 1);
            is_significant && sums > 0 && sums == all && self.is_unlike_data(row)
        }
    }
}

fn label(row: GridRow<'_>) -> Option<&str> {
    let is_word = |cell: &Cell| !cell.is_value() && !cell.is_error() && !cell.is_placeholder();
    row.cells().find(is_word).map(|cell| cell.text)
}

/// Quick enough to ask of every row.
fn may_be_total(label: &str) -> bool {
    let words = label.split(|character: char| !character.is_alphabetic());
    let mut words = words.filter(|&word| word.len() > 2 || word == "Σ").map(str::to_lowercase);
    label.len() < 60 && words.any(|word| has(TOTAL, &word) || has(STATISTIC, &word))
}

/// A name without values is an error, so only a row that looks like a note is dropped as one.
pub fn is_note(row: GridRow, follows_gap: bool) -> bool {
    let text = row.first().text;
    let is_marked = text.starts_with("# ") || text.starts_with("//") || text.starts_with('*');
    let is_long = || text.split_whitespace().nth(3).is_some();
    let is_prose = || is_long() || text.contains(": ") || text.ends_with([':', '.']);
    let is_rule =
        |cell: Cell| cell.text.len() > 2 && cell.text.chars().all(|it| "-=_:+".contains(it));
    let is_alone = row.cells().len() == 1 && (follows_gap || is_prose());
    let is_blank = row.cells().len() > 1 && row.cells().all(Cell::is_placeholder);
    (is_marked || is_alone || is_blank || row.cells().all(is_rule)) && !row.has_value()
}
