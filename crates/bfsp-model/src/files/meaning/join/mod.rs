//! Orders in one table and their routings in another, by order or by product.
//!
//! `pairing` tells which tables those are, and `key` the columns that link them. The routings are
//! then read as a shop would be, and each order takes the cells of its own.

pub mod key;
mod orders;
mod pairing;
mod routings;

use super::fields::{Attributes, ShopFields};
use super::role::Table;
use super::{locate, shop};
use crate::files::document::Draft;
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::source::Grid;
use crate::names::NameIndex;
use key::Key;
use orders::Orders;

pub use pairing::{pair, routing_options};

/// `beside` is the report of the routings, and names their file unless it is the orders'.
pub fn read(
    [orders, routings]: [&Grid; 2],
    options: &ReadOptions,
    report: &Report,
    beside: Report,
) -> ReadResult<Draft> {
    let sheet = routings.sheet.as_ref().map(|sheet| format!("sheet {}", quoted(sheet)));
    let file = Some(beside.file.clone()).filter(|file| !file.is_empty());
    let label = Vec::from_iter(sheet.into_iter().chain(file)).join(" of ");
    let in_routings = |error: ReadError| error.in_file(&beside.file);

    pairing::check_order([orders, routings], &label, options)?;
    let mut orders = locate::table(orders, options, report)?;
    orders.drop_extra_rows(|_| false);
    orders.check_has_rows()?;
    let mut given =
        locate::table(routings, &routing_options(options), &beside).map_err(in_routings)?;
    let key = key::find(&orders, &given, options)?.ok_or_else(|| key::missing(&orders, &label))?;
    let shape = routings::take_key(&mut given, key, options);
    let draft = locate::with_rows(given, shape, |routings| {
        Ok(join(&orders, routings, (key, shape), &label, options))
    });
    let draft = draft.map_err(in_routings)??;
    draft.report.include(beside, &label);
    Ok(draft)
}

fn join(
    orders: &Table,
    mut table: Table,
    (key, shape): (Key, Shape),
    label: &str,
    options: &ReadOptions,
) -> ReadResult<Draft> {
    let report = table.report;
    let in_routings = |error: ReadError| error.in_file(&report.file);
    let [for_orders, for_routings] = split_options(options, orders, &table);
    let is_counter = key.is_counter;
    let orders = Orders::new(orders, key, &for_orders)?;
    if is_counter {
        let (key, column) = (&orders.key, ReadOption::KeyColumn);
        key.table.report.warn(
            format!(
                "the orders are matched with {label} by {}, which counts the rows of both",
                key.label()
            ),
            "if that is right, pass {}; if not, give both tables a column of orders or products",
            [column.with([&key.column.heading.text])],
        );
    }
    let names = orders.find_routings(&routings::names(&table), label)?;
    routings::narrow(&mut table, shape, &orders, &names, options).map_err(in_routings)?;
    let routings = locate::fields(&table, shape, &for_routings).map_err(in_routings)?;

    let index = NameIndex::new(routings.jobs.iter().map(String::as_str).enumerate());
    let chosen = orders.key.read(|job| {
        let cause = || format!("{} stands below the table in {label}", quoted(names[job]));
        index.find(names[job]).ok_or_else(|| ReadError::new(cause()))
    })?;
    let Orders { name_column, jobs, key, attributes: own, .. } = orders;
    locate::describe_rows(key.table, "an order");
    key.table.report.add_fact(format!("times from {label}, by {}", key.label()));
    key.table.record(key.column, "names each order's routing");
    table.report.record_table(table.grid.sheet.as_deref(), "routings");
    routings.name_column.inspect(|column| table.record(column, "the routings' names"));
    let others = routings.attributes.try_map(|field| Ok(field.select(&chosen)))?;
    let (due, due_time) =
        if own.due.is_some() { (own.due, own.due_time) } else { (others.due, others.due_time) };
    let attributes = Attributes {
        due,
        due_time,
        release: own.release.or(others.release),
        weight: own.weight.or(others.weight),
        family: own.family.or(others.family),
        quantity: own.quantity.or(others.quantity),
        firm: own.firm.or(others.firm),
        after: own.after.or(others.after),
        details: own.details,
    };
    let times = routings.times.iter().map(|field| field.select(&chosen)).collect();
    let (table, machines) = (key.table, routings.machines);
    let (name_column, terms, stages) = (Some(name_column), routings.terms, routings.stages);
    let unlisted = chosen.iter().filter_map(|&it| routings.unlisted.get(it).cloned()).collect();
    shop::build(
        ShopFields {
            table,
            name_column,
            jobs,
            machines,
            times,
            terms,
            attributes,
            stages,
            unlisted,
        },
        options,
    )
}

/// Shares the options that name columns between the orders and the routings.
///
/// A header counts in the table that has it, the orders' first. A column's number or letter counts
/// in the orders if its option describes an order, and otherwise in the routings.
fn split_options(options: &ReadOptions, orders: &Table, routings: &Table) -> [ReadOptions; 2] {
    let has = |table: &Table, name: &str| table.columns.iter().any(|it| it.is_headed(name));
    let both = ReadOptions { per_unit: Some(options.is_per_unit()), ..options.clone() };
    let mut left = ReadOptions {
        time_column: None,
        step_column: None,
        base_quantity_column: None,
        fixed_time_column: None,
        setup_columns: Vec::new(),
        ..both.clone()
    };
    let mut right = ReadOptions { job_column: None, ..both };
    for (left, right) in [
        (&mut left.due_column, &mut right.due_column),
        (&mut left.release_column, &mut right.release_column),
        (&mut left.weight_column, &mut right.weight_column),
        (&mut left.family_column, &mut right.family_column),
        (&mut left.quantity_column, &mut right.quantity_column),
    ] {
        let is_right = left.as_ref().is_some_and(|it| !has(orders, it) && has(routings, it));
        *(if is_right { left } else { right }) = None;
    }
    left.ignore_columns.retain(|name| has(orders, name));
    right.ignore_columns.retain(|name| has(routings, name) || !has(orders, name));
    [left, right]
}
