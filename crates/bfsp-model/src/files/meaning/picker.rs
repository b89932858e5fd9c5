//! Picks the columns that say something of a job as a whole, such as its name and its due date.

use std::collections::HashSet;

use super::details::is_detail;
use super::fields::Attributes;
use super::line_columns::{family_rank, quantity_rank};
use super::role::{Column, Role, Table};
use super::rule_columns::{self, AFTER, FIRM, holds_flags, may_hold_jobs};
use crate::files::layout::Content;
use crate::files::message::ReadResult;
use crate::files::options::{ReadOption, ReadOptions};

/// How well a column fits a purpose, with 0 the best. None if it does not fit.
type Rank<'a> = &'a dyn Fn(&Column) -> Option<usize>;

/// Hands out each of a table's columns at most once.
pub struct ColumnPicker<'a> {
    pub table: &'a Table<'a>,
    pub wants_families: bool,
    pub wants_quantities: bool,
    /// Whether the options give weights to words.
    weighs_words: bool,
    /// The indices of free columns that are known to follow from the others, as a total does.
    pub explained: Vec<u32>,
    /// Those of free columns that may be machines, though they are not headed as the others are.
    pub doubted: Vec<u32>,
    named: Vec<(ReadOption, &'a Column)>,
    /// The columns that no option names and nothing has taken yet.
    pub free: Vec<&'a Column>,
}

impl<'a> ColumnPicker<'a> {
    /// Sets aside every column that an option names. `machines` stands for `machine_columns`.
    pub fn new(table: &'a Table, options: &ReadOptions, machines: &[String]) -> ReadResult<Self> {
        let named = [
            (ReadOption::JobColumn, options.job_column.as_slice()),
            (ReadOption::DueColumn, options.due_column.as_slice()),
            (ReadOption::WeightColumn, options.weight_column.as_slice()),
            (ReadOption::ReleaseColumn, options.release_column.as_slice()),
            (ReadOption::TimeColumn, options.time_column.as_slice()),
            (ReadOption::StepColumn, options.step_column.as_slice()),
            (ReadOption::FamilyColumn, options.family_column.as_slice()),
            (ReadOption::QuantityColumn, options.quantity_column.as_slice()),
            (ReadOption::BaseQuantityColumn, options.base_quantity_column.as_slice()),
            (ReadOption::FixedTimeColumn, options.fixed_time_column.as_slice()),
            (ReadOption::SetupColumns, &options.setup_columns),
            (ReadOption::MachineColumns, machines),
            (ReadOption::IgnoreColumns, &options.ignore_columns),
        ];
        let mut picker = Self {
            table,
            wants_families: options.changeovers.is_some(),
            wants_quantities: options.is_per_unit(),
            weighs_words: !options.priority_weights.is_empty(),
            explained: Vec::new(),
            doubted: Vec::new(),
            named: Vec::new(),
            free: table.columns.iter().collect(),
        };
        for (option, names) in named {
            for name in names {
                let column = table.named(name, option)?;
                if !picker.take(column) {
                    let error = table.column_error(column, "this column is named twice");
                    return Err(error.advise("name another with {}", [option]));
                }
                picker.named.push((option, column));
            }
        }
        picker
            .named(ReadOption::IgnoreColumns)
            .for_each(|it| table.leave_out(it, "left out, as asked"));
        Ok(picker)
    }

    pub fn named(&self, option: ReadOption) -> impl Iterator<Item = &'a Column> {
        self.named.iter().filter(move |named| named.0 == option).map(|named| named.1)
    }

    /// Whether the column was still free.
    pub fn take(&mut self, column: &Column) -> bool {
        let position = self.free.iter().position(|free| free.index == column.index);
        position.map(|position| self.free.remove(position)).is_some()
    }

    /// The column that the option names, or else the first free one of the lowest rank.
    pub fn first(&mut self, option: ReadOption, rank: Rank) -> Option<&'a Column> {
        let named = self.named(option).next();
        named.or_else(|| self.take_lowest(rank))
    }

    fn take_lowest(&mut self, rank: Rank) -> Option<&'a Column> {
        let ranked = self.free.iter().filter_map(|&column| Some((rank(column)?, column)));
        let (_, column) = ranked.min_by_key(|&(rank, _)| rank)?;
        self.take(column).then_some(column)
    }

    /// The column that the option names, or else the free one of the lowest rank. Two of that rank
    /// are an error.
    pub fn only(&mut self, option: ReadOption, rank: Rank) -> ReadResult<Option<&'a Column>> {
        let Some(column) = self.first(option, rank) else { return Ok(None) };
        let is_named = self.named(option).next().is_some();
        let Some(other) = self.free.iter().find(|it| !is_named && rank(it) == rank(column)) else {
            return Ok(Some(column));
        };
        let cause = format!("this column has the same meaning as {}", self.table.label(column));
        Err(self.table.column_error(other, cause).advise("choose one with {}", [option]))
    }

    /// The column of the jobs' names. Without a known header, it is text on the left, then text
    /// that differs in each row, then an index.
    pub fn job_names(&mut self) -> Option<&'a Column> {
        let table = self.table;
        let is_left =
            |column: &Column| table.columns.iter().take(2).any(|it| it.index == column.index);
        let is_key = |column: &Column| {
            let mut seen = HashSet::new();
            column.filled >= table.rows.len() && table.sample(column).all(|it| seen.insert(it.text))
        };
        self.first(ReadOption::JobColumn, &|column| match column.heading.role {
            _ if column.filled == 0 => None,
            Role::Job(rank) => Some(rank),
            Role::Index => Some(12),
            _ if !table.is_text(column) => None,
            Role::Unknown | Role::MachineNames(_) if is_left(column) => Some(10),
            Role::Unknown | Role::MachineNames(_) | Role::Process => is_key(column).then_some(11),
            Role::Other => (is_left(column) && is_key(column)).then_some(11),
            _ => None,
        })
    }

    /// `names` is the column of the jobs' names. The details are still missing.
    pub fn attributes(&mut self, names: Option<&Column>) -> ReadResult<Attributes<&'a Column>> {
        let table = self.table;
        // "Ready" may hold yes or no, and "Priority" high or low. An empty column yields to any.
        let unless_words = |column: &Column, rank: usize| match table.content(column) {
            Content::Words => None,
            Content::Nothing => Some(rank + 10),
            _ => Some(rank),
        };
        let due = self.only(ReadOption::DueColumn, &|it| match it.heading.role {
            Role::Due(rank @ 0..2) => unless_words(it, rank).or(Some(5)),
            Role::Due(rank) => unless_words(it, rank),
            _ => None,
        })?;
        let has_dates = due.is_some_and(|due| table.content(due) == Content::Dates);
        let due_time =
            self.take_lowest(&|it| (has_dates && it.heading.role == Role::Due(1)).then_some(0));
        let release = self.only(ReadOption::ReleaseColumn, &|it| match it.heading.role {
            Role::Release(rank) => unless_words(it, rank),
            _ => None,
        })?;
        let weighs_words = self.weighs_words;
        let weight = self.only(ReadOption::WeightColumn, &|it| match it.heading.role {
            Role::Weight(_) if weighs_words && table.is_text(it) => Some(0),
            Role::Weight(rank) if weighs_words => unless_words(it, 2 - rank),
            Role::Weight(rank) => unless_words(it, rank),
            _ => None,
        })?;
        if let Some(column) =
            weight.filter(|column| column.heading.role == Role::Weight(1) && !weighs_words)
        {
            let text = format!(
                "{} is taken as the weight: a larger number counts more",
                table.label(column)
            );
            table.report.advise(
                text,
                "if 1 is the most urgent, pass {}",
                [ReadOption::PriorityWeights.with(["1=3,2=2,3=1"])],
            );
        }
        // A column of families has no effect without changeovers, and may then be a machine.
        let wants_families = self.wants_families;
        let family = self.only(ReadOption::FamilyColumn, &|it| {
            family_rank(it).filter(|_| wants_families && it.filled > 0)
        })?;
        let wants_quantities = self.wants_quantities;
        let quantity = self.only(ReadOption::QuantityColumn, &|it| {
            quantity_rank(it).filter(|_| wants_quantities && it.heading.role != Role::Unused)
        })?;
        let firm = self.rule_column(FIRM, |column| holds_flags(table, column));
        let after = self.rule_column(AFTER, |column| may_hold_jobs(table, column, names));
        let details = Vec::new();
        Ok(Attributes { due, due_time, release, weight, family, quantity, firm, after, details })
    }

    /// The first free column with this header whose cells fit. Any other keeps the use that it has
    /// without the rule, with a warning.
    fn rule_column(&mut self, word: &str, fits: impl Fn(&Column) -> bool) -> Option<&'a Column> {
        let (table, mut found) = (self.table, None);
        for column in table.columns.iter().filter(|it| rule_columns::is_headed(it, word)) {
            let is_named = self.named.iter().any(|named| named.1.index == column.index);
            if is_named || table.content(column) == Content::Nothing {
                continue;
            }
            if found.is_none() && fits(column) && self.take(column) {
                found = Some(column);
            } else {
                rule_columns::warn_of_other_contents(table, column, word);
            }
        }
        found
    }

    /// Those of the columns that are left which say something of an order.
    pub fn details(&self) -> Vec<&'a Column> {
        self.free.iter().copied().filter(|column| is_detail(self.table, column)).collect()
    }
}
