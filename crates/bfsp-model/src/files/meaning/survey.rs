//! A quick look at what a table holds, to tell several apart before any is read.

use super::operation_rows::holds_times;
use super::role::{Column, Heading, Role, Table};
use super::{locate, shape};
use crate::files::layout::Content;
use crate::files::message::Report;
use crate::files::options::{ReadOptions, Shape};
use crate::files::source::{Grid, MARGIN};
use crate::limits::MAX_MACHINES;

/// How surely a table holds processing times, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Times {
    None,
    /// One column of numbers under an unknown header.
    Possible,
    /// Several of those, or one under a known header.
    Likely,
    /// Several known machines, or times beside the machines' names.
    Certain,
}

pub struct Survey<'a> {
    pub table: Table<'a>,
    pub has_due: bool,
    pub times: Times,
    /// How many columns may hold them.
    width: usize,
}

impl<'a> Survey<'a> {
    /// None if the grid holds no table. What is noted in `scratch` is of no interest.
    pub fn new(grid: &'a Grid, options: &ReadOptions, scratch: &'a Report) -> Option<Self> {
        let table = locate::table(grid, options, scratch).ok()?;
        let columns = || table.columns.iter().take(MAX_MACHINES + MARGIN);
        let is_due = |column: &Column| match &options.due_column {
            Some(wanted) => column.is_headed(wanted),
            None => matches!(column.heading.role, Role::Due(_)),
        };
        // The options may be meant for another table, so they do not decide the shape here.
        if matches!(shape::detect(&table, &ReadOptions::new()), Ok(Shape::MachineRows)) {
            let labels = table.sample(shape::label_column(&table));
            let (dues, others): (Vec<_>, Vec<_>) =
                labels.partition(|label| matches!(Heading::parse(label.text).role, Role::Due(_)));
            let times = if others.is_empty() { Times::None } else { Times::Certain };
            return Some(Self { has_due: !dues.is_empty(), times, width: others.len(), table });
        }
        let has_values =
            |it: &&Column| matches!(table.content(it), Content::Numbers | Content::Dates);
        let has_due = columns().filter(|column| is_due(column)).any(|column| has_values(&column));

        let (mut known, mut unknown) = (0, 0);
        for column in columns().skip(1).filter(|it| !is_due(it) && table.is_numeric(it)) {
            match (column.heading.role, column.heading.unit) {
                (Role::Machine | Role::Process | Role::Time, _)
                | (Role::Unknown | Role::MachineNames(_), Some(_)) => known += 1,
                (Role::MachineNames(0), None) if holds_times(&table, column) => known += 1,
                (Role::Unknown, None) => unknown += 1,
                _ => {}
            }
        }
        let has_steps =
            columns().any(|it| matches!(it.heading.role, Role::MachineNames(_) | Role::Step));
        let mut named = options.machine_columns.iter().chain(&options.time_column);
        let is_named = named.any(|wanted| columns().any(|column| column.is_headed(wanted)));
        let times = match (known, unknown) {
            _ if is_named => Times::Certain,
            (2.., _) => Times::Certain,
            (1, _) if has_steps => Times::Certain,
            (1, _) | (_, 2..) => Times::Likely,
            (_, 1) if has_steps => Times::Likely,
            (_, 1) => Times::Possible,
            _ => Times::None,
        };
        Some(Self { table, has_due, times, width: known + unknown })
    }

    /// Whether it has times, and is more likely than `other` to hold those of the shop.
    pub fn has_clearer_times(&self, other: &Self) -> bool {
        self.times >= Times::Likely
            && other.times < Times::Certain
            && (self.times, self.width) > (other.times, other.width)
    }
}
