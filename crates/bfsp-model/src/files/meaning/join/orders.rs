//! The table of orders: a row for each job, without its times.

use std::collections::HashSet;
use std::rc::Rc;

use super::key::Key;
use crate::files::layout::Content;
use crate::files::meaning::fields::{Attributes, Field};
use crate::files::meaning::job_rows::{distinct_names, job_rows};
use crate::files::meaning::left_out::{self, Findings};
use crate::files::meaning::line_columns::quantity_rank;
use crate::files::meaning::loose_index::LooseIndex;
use crate::files::meaning::machines::take_job_numbers;
use crate::files::meaning::picker::ColumnPicker;
use crate::files::meaning::role::{Column, Role, Table, ignoring};
use crate::files::message::{ReadError, ReadResult, listed, quoted};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::GridRow;

pub struct Orders<'a> {
    pub name_column: &'a Column,
    pub jobs: Vec<String>,
    /// The name of each job's routing.
    pub key: Field<'a>,
    /// Whether a routing is that of one order, and not of a product that any number may have.
    pub has_own_routings: bool,
    pub attributes: Attributes<Field<'a>>,
}

impl<'a> Orders<'a> {
    pub fn new(table: &'a Table, link: Key, options: &ReadOptions) -> ReadResult<Self> {
        let key = &table.columns[table.columns.partition_point(|it| it.index < link.order_column)];
        let mut picker = ColumnPicker::new(table, options, &[])?;
        let name_column = take_names(&mut picker, key, link.names_orders);
        let mut attributes = picker.attributes(Some(name_column))?;
        // The product is worth showing too, though it may have been taken already.
        picker.take(key);
        attributes.details.extend(Some(key).filter(|key| key.index != name_column.index));
        attributes.details.extend(picker.details());
        attributes
            .details
            .retain(|it| attributes.family.is_none_or(|other| other.index != it.index));
        let is_product = key.heading.role == Role::Job(2);
        let has_own_routings = name_column.index == key.index && !is_product;
        if !has_own_routings && !options.is_per_unit() {
            warn_of_quantities(&mut picker);
        }
        if attributes.due.is_none() {
            warn_of_due_dates(&mut picker);
        }
        let has_due = attributes.due.is_some();
        left_out::report(
            picker,
            Findings {
                has_due,
                has_release: attributes.release.is_some(),
                are_times_named: false,
                is_of_operations: &|_| false,
            },
        );

        let rows: Rc<[GridRow]> = job_rows(table, Some(name_column), &[], Some(key)).into();
        let jobs = distinct_names(table, name_column, &rows, "order", |error| {
            let advice = "give each row a name of its own, or pick a column of such with {}";
            error.advise(advice, [ReadOption::JobColumn])
        })?;
        let field = |column| Field { table, column, rows: Rc::clone(&rows) };
        let attributes = attributes.try_map(|column| Ok(field(column)))?;
        Ok(Self { name_column, jobs, key: field(key), has_own_routings, attributes })
    }

    /// For each order, its routing's name as `known` spells it. `label` names the routings' table.
    pub fn find_routings<'r>(&self, known: &[&'r str], label: &str) -> ReadResult<Vec<&'r str>> {
        let index = LooseIndex::new(known.iter().copied().enumerate());
        let find = |job| Some(known[index.find(self.key.get(job)?.text)?]);
        let describe = |job: usize| match self.key.get(job).map(|cell| cell.text) {
            Some(key) if key != self.jobs[job] => {
                format!("{} ({})", quoted(&self.jobs[job]), quoted(key))
            }
            _ => quoted(&self.jobs[job]).to_string(),
        };
        self.key.read(|job| {
            find(job).ok_or_else(|| {
                let missing =
                    Vec::from_iter((job..self.jobs.len()).filter(|&it| find(it).is_none()));
                let noun = if missing.len() == 1 { "order" } else { "orders" };
                let orders = listed(missing.into_iter().map(describe), 12);
                ReadError::new(format!("{label} has no times for the {noun} {orders}"))
            })
        })
    }
}

/// The key names the orders too, unless another column does so better.
fn take_names<'a>(
    picker: &mut ColumnPicker<'a>,
    key: &'a Column,
    names_orders: bool,
) -> &'a Column {
    let (table, mut seen) = (picker.table, HashSet::new());
    let mut cells = table.rows.iter().filter_map(|row| row.get(key.index));
    // A product may repeat. An order that does is an error, and no reason to look for other names.
    let is_shared = cells.any(|cell| !seen.insert(cell.text));
    if is_shared && !matches!(key.heading.role, Role::Job(0 | 1)) {
        picker.take(key);
    }
    let named = picker.named(ReadOption::JobColumn).next();
    let found = picker.job_names().or_else(|| take_job_numbers(picker));
    let is_worse = |column: &Column| match column.heading.role {
        Role::Job(2) => names_orders && !is_shared,
        role => role == Role::Other,
    };
    match found {
        Some(column) if named.is_none() && is_worse(column) => {
            picker.free.push(column);
            key
        }
        found => found.unwrap_or(key),
    }
}

/// A product's times are mostly those of one piece.
fn warn_of_quantities(picker: &mut ColumnPicker) {
    let table = picker.table;
    let is_quantity = |it: &Column| quantity_rank(it) == Some(0) && table.is_numeric(it);
    let doubt = "a product's times are taken as those of a whole order";
    let advice = "if they are those of one piece, pass {}; if not, pass {}";
    warn_of_ignored(picker, is_quantity, doubt, (advice, ReadOption::PerUnit));
}

/// Due dates are what a table of orders is for, so an unknown column may well hold them.
fn warn_of_due_dates(picker: &mut ColumnPicker) {
    let table = picker.table;
    let may_be_due = |column: &Column| match table.content(column) {
        Content::Numbers => column.heading.role == Role::Unknown,
        content => content == Content::Dates,
    };
    let advice = "if it holds them, name it with {}; if not, pass {}";
    warn_of_ignored(
        picker,
        may_be_due,
        "no due dates were found among the orders",
        (advice, ReadOption::DueColumn),
    );
}

/// The advice names `option`, and then the one that leaves the column out.
fn warn_of_ignored(
    picker: &mut ColumnPicker,
    test: impl Fn(&Column) -> bool,
    doubt: &str,
    (advice, option): (&'static str, ReadOption),
) {
    let Some(column) = picker.free.iter().copied().find(|column| test(column)) else { return };
    let (report, label) = (picker.table.report, picker.table.label(column));
    report.warn(
        format!("{label} is ignored, and {doubt}"),
        advice,
        [option.into(), ignoring(column)],
    );
    picker.table.leave_out(column, "left out, in doubt");
    picker.take(column);
}
