//! Finds the columns of setups, base quantities, fixed times and units, and the machine of each.

use super::line_columns::quantity_rank;
use super::picker::ColumnPicker;
use super::role::{Column, MACHINE_MARK, Role, Table, ignoring};
use super::terms::{Terms, base_subject, has_only_time_words, is_setup, row_wording, subject};
use super::time_wording::joined;
use super::words::{FIXED, ONCE_AN_ORDER, RUN, TIME_WORDS, UNIT};
use crate::files::layout::Content;
use crate::files::layout::words::{has, has_any, without};
use crate::files::message::ReadResult;
use crate::files::options::ReadOption::{BaseQuantityColumn, FixedTimeColumn, SetupColumns};
use crate::files::options::ReadOptions;
use crate::files::source::Cell;
use crate::files::values::{folded, parse_flag};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Setup,
    BaseQuantity,
    IsFixed,
    Wording,
}

/// Columns that are terms, before it is known of which machine.
pub struct LooseTerms<'a> {
    table: &'a Table<'a>,
    /// Each with the words of its header that may name a machine.
    columns: Vec<(Kind, &'a Column, String)>,
    named_setups: Vec<&'a Column>,
}

impl<'a> LooseTerms<'a> {
    /// Takes them out of the free columns, so that none can pass for a machine or a quantity.
    pub fn take(picker: &mut ColumnPicker<'a>) -> Self {
        let table = picker.table;
        let named_setups: Vec<_> = picker.named(SetupColumns).collect();
        let mut columns = Vec::new();
        let named = [(Kind::BaseQuantity, BaseQuantityColumn), (Kind::IsFixed, FixedTimeColumn)];
        for (kind, option) in named {
            columns.extend(picker.named(option).map(|column| (kind, column, String::new())));
        }
        let is_named = |kind| {
            let option = named.iter().find(|it| it.0 == kind).map_or(SetupColumns, |it| it.1);
            kind != Kind::Wording && picker.named(option).next().is_some()
        };
        let found = picker.free.iter().filter_map(|&column| {
            let (kind, subject) = classify(table, column).filter(|it| !is_named(it.0))?;
            Some((kind, column, subject))
        });
        columns.extend(found);
        columns.iter().for_each(|term| _ = picker.take(term.1));
        Self { table, columns, named_setups }
    }

    /// The terms of each column of run times. Those that fit none are free again.
    pub fn attach(
        self,
        runs: &[&'a Column],
        picker: &mut ColumnPicker<'a>,
        options: &ReadOptions,
    ) -> ReadResult<Vec<Terms<'a>>> {
        let mut terms = vec![Terms::default(); runs.len()];
        if self.columns.is_empty() && self.named_setups.is_empty() {
            return Ok(terms);
        }
        let subjects: Vec<_> = runs.iter().map(|run| subject(&run.heading.name, RUN)).collect();
        // A header without a machine's name speaks of all of them.
        let targets = |words: &str| -> Vec<_> {
            let fits = |&at: &usize| runs.len() == 1 || words.is_empty() || subjects[at] == words;
            (0..runs.len()).filter(fits).collect()
        };
        for (position, &column) in self.named_setups.iter().enumerate() {
            let by_place = (self.named_setups.len() == runs.len()).then_some(position);
            let at = match targets(&subject(&column.heading.name, ONCE_AN_ORDER))[..] {
                [at] => at,
                _ => by_place.ok_or_else(|| {
                    let error = self.table.column_error(column, "this header names no one machine");
                    error
                        .advise("give {} a column for each machine, in their order", [SetupColumns])
                })?,
            };
            terms[at].setups.push((column, None));
        }
        let (wordings, others): (Vec<_>, Vec<_>) =
            self.columns.iter().partition(|term| term.0 == Kind::Wording);
        for &(kind, column, ref words) in others {
            let targets = targets(words);
            let is_used = match kind {
                Kind::Setup if options.changeovers.is_some() => {
                    warn_of_both_setups(self.table, column);
                    continue;
                }
                Kind::Setup => targets.len() == 1,
                Kind::BaseQuantity => options.is_per_unit(),
                _ => true,
            };
            let mut is_attached = false;
            for &at in targets.iter().filter(|_| is_used) {
                let Terms { is_fixed, base_quantity, setups, .. } = &mut terms[at];
                is_attached |= match kind {
                    Kind::BaseQuantity => fill(base_quantity, column),
                    Kind::IsFixed => fill(is_fixed, column),
                    _ => add_setup(setups, column),
                };
            }
            picker.free.extend(Some(column).filter(|_| !is_attached));
        }
        for &&(_, column, ref words) in &wordings {
            let is_beside = |time: &Column| time.index + 1 == column.index;
            let is_general = words.is_empty() && wordings.len() == 1;
            let is_meant = |time: &Column| match words.as_str() {
                "" => is_general || is_beside(time),
                words => subject(&time.heading.name, RUN) == words || is_beside(time),
            };
            let mut is_attached = false;
            for (run, Terms { wording, setups, .. }) in runs.iter().zip(&mut terms) {
                is_attached |= is_meant(run) && fill(wording, column);
                for (setup, unit) in setups {
                    is_attached |= is_meant(setup) && fill(unit, column);
                }
            }
            picker.free.extend(Some(column).filter(|_| !is_attached));
        }
        picker.free.sort_by_key(|column| column.index);
        Ok(terms)
    }
}

fn fill<'a>(place: &mut Option<&'a Column>, column: &'a Column) -> bool {
    place.get_or_insert(column).index == column.index
}

/// A setup and a teardown add up. Two setups may be two measures of one, so the second is left out.
fn add_setup<'a>(setups: &mut Vec<(&'a Column, Option<&'a Column>)>, column: &'a Column) -> bool {
    let word = |column: &Column| {
        let key = joined(&column.heading.name);
        key.split(' ').find(|word| has(ONCE_AN_ORDER, word)).map(str::to_owned)
    };
    let is_new = setups.iter().all(|other| word(other.0) != word(column));
    setups.extend(is_new.then_some((column, None)));
    is_new
}

fn warn_of_both_setups(table: &Table, column: &Column) {
    table.leave_out(column, "left out");
    table.report.warn(
        format!("{} is left out, as there are changeovers too", table.label(column)),
        "if it adds to them, pass {}; if they replace it, pass {}",
        [SetupColumns.with([&column.heading.text]), ignoring(column)],
    );
}

fn classify(table: &Table, column: &Column) -> Option<(Kind, String)> {
    let heading = &column.heading;
    let is_open = !matches!(heading.role, Role::Unused | Role::Due(_) | Role::Release(_));
    if !is_open || heading.text.is_empty() || heading.text.starts_with(MACHINE_MARK) {
        return None;
    }
    let cells = || table.sample(column).filter(|cell| !cell.is_placeholder());
    let (key, content) = (joined(&heading.name), table.content(column));
    let says_fixed = has_any(FIXED, &key) && has_only_time_words(&key);
    let is_flag = |cell: Cell| parse_flag(cell.text).is_some();
    let has_flags = cells().all(is_flag) || (content == Content::Words && cells().any(is_flag));
    if says_fixed && heading.unit.is_none() && has_flags {
        return Some((Kind::IsFixed, without("is", &subject(&key, FIXED))));
    }
    match content {
        Content::Words => {
            let subject = without("of|measure|format|type", &subject(&subject(&key, UNIT), RUN));
            holds_wordings(table, column).then_some((Kind::Wording, subject))
        }
        Content::Dates => None,
        _ if is_setup(heading) => Some((Kind::Setup, subject(&key, ONCE_AN_ORDER))),
        // "Oven fixed" is the oven's whole time, unless another column has the rest of it.
        _ if says_fixed => {
            let words = subject(&key, FIXED);
            let is_rest =
                |it: &Column| it.index != column.index && subject(&it.heading.name, RUN) == words;
            let is_part = table.columns.iter().any(|it| is_rest(it) && table.is_numeric(it));
            is_part.then_some((Kind::Setup, words))
        }
        Content::Numbers => base_subject(&key).map(|words| (Kind::BaseQuantity, words)),
        _ => None,
    }
}

/// Under any header, cells such as "hrs" and "per batch" can only be about a time. Others need a header
/// that says so: "S" may be a size, "Day" a shift, and "m" the metres of a quantity.
fn holds_wordings(table: &Table, column: &Column) -> bool {
    let key = joined(&column.heading.name);
    let cells = || table.sample(column).filter(|cell| !cell.is_placeholder());
    let is_of_quantity =
        |left: &Column| left.index + 1 == column.index && quantity_rank(left).is_some();
    let is_sure = |cell: Cell| {
        let key = folded(cell.text);
        has_any("min|mins|minutes|sec|secs|seconds|hr|hrs|hour|hours|per", &key)
    };
    let is_headed = has_any(UNIT, &key) && cells().any(|cell| cell.text != "m");
    cells().all(|cell| row_wording(cell).is_some())
        && (has_any(TIME_WORDS, &key)
            || has_any("per|basis", &key)
            || (is_headed || cells().any(is_sure)) && !table.columns.iter().any(is_of_quantity))
}
