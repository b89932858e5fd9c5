//! Reports the columns that a table's reader has no use for: each is harmless, or else a doubt.
//!
//! Words are folded, and `|` parts the entries.

use std::collections::HashSet;

use jiff::ToSpan;

use super::role::{Column, Role, VALID, end_of};
use super::table::{LEFT_OUT, LineTable};
use crate::LinePart;
use crate::files::layout::words::{has, has_any, without};
use crate::files::layout::{Content, bracket};
use crate::files::meaning::DETAIL_MARK;
use crate::files::meaning::words::{FAMILY, FILLERS, JOB, MACHINE, QUANTITY};
use crate::files::message::ReadResult;
use crate::files::options::DateOrder;
use crate::files::source::{Cell, GridRow};
use crate::files::values::{Language, Value, folded, parse_flag};

/// What a system records of a row, and money. One of these anywhere in a header is enough.
pub const BOOKKEEPING: &str = "created|creation|create|modified|updated|changed|edited|owner|author|\
    erstellt|angelegt|geandert|cost|costs|price|eur|usd|gbp|kosten|cout|coste|costo";

/// Words for people. One of these anywhere in a header is enough, if the cells are words too.
const REMARK: &str = "note|notes|comment|comments|remark|remarks|reason|cause|description|text|info|\
    details|title|subject|label|holiday|event|by|responsible|technician|supervisor|lead|leader|\
    contact|team|crew|customer|client|bemerkung|bezeichnung|beschreibung|grund|kommentar|kunde|\
    remarque|motif|motivo|descripcion|descrizione|opmerking";

/// Whole headers, but for words such as "no" and "name", over what only names a row.
const IDENTIFIER: &str = "row|line item|idx|index|key|uuid|external|ticket|notification|reference|\
    sequence|seq|shift|shifts|shift definition|schicht|equipe|turno|ploeg|buffer|parent|parenttype|\
    parentfield|company|display|version|reason|downtime|changeover|unnamed|mandt";

/// What an order has beside its place on the line, and what a plan said of it.
const OF_AN_ORDER: &str = "due|deadline|delivery|release|priority|weight|plan|planned|scheduled|\
    target|expected|step|op|operation|scrap|rejected|termin|soll|ausschuss";

/// Shares of the usual speed. All of it changes nothing.
const SHARE: &str = "efficiency|utilization|utilisation|availability|oee|factor|capacity|capacities|\
    performance|nutzungsgrad|leistungsgrad|docstatus";

/// Headers over what limits a row to some times or places, or repeats it.
const LIMITS: &str = "week|weeks|cycle|rotation|season|repeat|repeats|recurring|recurrence|frequency|\
    every|interval|direction|both|symmetric|reverse|condition|if|when|only|except|applies|unit|uom|\
    area|plant|site|line|calendar|scenario|center|centre|woche|rhythmus|werk|einheit";

/// Cells that do, or that say that a row may not count.
const CAVEATS: &str = "weekly|monthly|yearly|annual|annually|daily|recurring|every|partial|reduced|\
    both|forbidden|prohibited|never|not|draft|tentative|proposed|requested|pending|optional|\
    cancelled|canceled|reversed|paused|hold|stopped|interrupted|aborted|rework|scrapped|storniert|\
    wochentlich|entwurf|verboten";

impl LineTable<'_> {
    /// Records what each of these columns is used for. Reports the others, and warns of any that may
    /// bear on the plan.
    pub fn account_for<'c>(
        &self,
        uses: impl IntoIterator<Item = (&'static str, Option<&'c Column>)>,
    ) -> ReadResult<()> {
        let mut used = HashSet::new();
        for (purpose, column) in uses.into_iter().filter_map(|it| Some((it.0, it.1?))) {
            used.insert(column.index).then(|| self.table.record(column, purpose));
        }
        let switches = self.table.columns.iter().filter(|column| self.is_settled(column));
        switches.for_each(|column| self.table.record(column, "which rows count"));
        let others = self.table.columns.iter().filter(|column| !used.contains(&column.index));
        for column in others.filter(|column| !self.is_settled(column)) {
            // In text, a cell too many shifts the others: a decimal comma among commas, say.
            let may_be_shifted = column.heading.text.is_empty()
                && self.table.grid.sheet.is_none()
                && used.iter().all(|&index| index < column.index);
            let has_value = |row: &&GridRow| row.get(column.index).is_some_and(Cell::is_value);
            if let Some(&row) = self.table.rows.iter().find(has_value).filter(|_| may_be_shifted) {
                return Err(self.table.cell_error(row, column, "this value has no header"));
            }
            let label = self.table.label(column);
            if !is_harmless(self, column) {
                self.table.report.warn_plainly(
                    format!("{label} is ignored, though it may change what the rows mean"),
                    "work it into the other columns, or begin its header with \"info:\" if it changes nothing",
                );
            }
            self.table.leave_out(column, LEFT_OUT);
        }
        Ok(())
    }
}

fn is_harmless(line: &LineTable, column: &Column) -> bool {
    let (table, heading) = (&line.table, &column.heading);
    let words = folded(bracket(&heading.name).map_or(&heading.name, |(name, _)| name));
    let bare = without("0|1|2|3|4|5|6|7|8|9", &without(FILLERS, &words));
    let cells = || table.rows.iter().filter_map(|row| row.get(column.index));
    let cells = || cells().filter(|cell| !cell.is_placeholder());
    let is_of_orders = matches!(line.part, LinePart::State | LinePart::Pins | LinePart::Frozen);
    let names_order = JOB.iter().chain(&FAMILY).any(|list| has(list, &bare));
    let is_headed_so = heading.text.to_lowercase().starts_with(DETAIL_MARK)
        || matches!(heading.role, Role::Remark | Role::Person)
        || has_any(BOOKKEEPING, &words)
        || (bare.is_empty() && !heading.text.is_empty())
        || has(IDENTIFIER, &bare)
        || (names_order && line.part != LinePart::Changeovers)
        || (is_of_orders && (has_any(OF_AN_ORDER, &words) || has_any(QUANTITY, &words)))
        // The day of the week of a date that is read.
        || (heading.role == Role::Days && line.columns(Role::Date).next().is_some());
    if is_headed_so || cells().next().is_none() {
        return true;
    }
    match table.content(column) {
        Content::Dates => cells().all(|cell| always_holds(line, &words, cell)),
        Content::Numbers if has_any(SHARE, &words) => cells().all(is_whole_share),
        Content::Numbers => heading.text.is_empty() && counts_rows(cells()),
        _ if has_any(REMARK, &words) && !cells().any(is_flag) => true,
        _ if has_any(SHARE, &words) => cells().all(is_whole_share),
        _ => {
            let is_limit = has_any(LIMITS, &words) || has_any(MACHINE[0], &words);
            // Any word may tell one calendar from another.
            line.part != LinePart::Shifts
                && (!is_limit || is_of_orders)
                && cells().all(|cell| is_prose(line, cell))
        }
    }
}

/// A single letter is more often a class than an answer.
fn is_flag(cell: Cell) -> bool {
    parse_flag(cell.text).is_some() && (cell.text.len() > 1 || "xXyYnN".contains(cell.text))
}

fn is_prose(line: &LineTable, cell: Cell) -> bool {
    let is_days = cell.text.len() > 2 && Language::of([cell.text].into_iter()).is_some();
    !(is_flag(cell)
        || is_days
        || cell.text.contains('%')
        || has_any(CAVEATS, &folded(cell.text))
        || (cell.is_value() && line.part != LinePart::State))
}

fn is_whole_share(cell: Cell) -> bool {
    let number = Value::parse(cell.text.trim_end_matches(['%', ' '])).and_then(Value::magnitude);
    number == Some(100.0) || (number == Some(1.0) && !cell.text.contains('%'))
}

fn counts_rows<'a>(cells: impl Iterator<Item = Cell<'a>>) -> bool {
    cells.map(Cell::magnitude).is_sorted_by(|first, second| first.is_some() && first < second)
}

/// Whether it is a validity that began before the start, or ends over a year after it.
fn always_holds(line: &LineTable, header: &str, cell: Cell) -> bool {
    let (Some(Value::Date(date)), Some(start)) = (cell.value(), line.context.draft.units.start)
    else {
        return false;
    };
    let mut days =
        [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().filter_map(|it| date.day(it));
    match end_of(header).filter(|_| has_any(VALID, header)) {
        Some((0, _)) => days.all(|day| day <= start.date()),
        Some(_) => days.all(|day| day > start.date().saturating_add(1.year())),
        None => false,
    }
}
