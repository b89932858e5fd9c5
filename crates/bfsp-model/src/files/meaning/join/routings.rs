//! Prepares the table of routings, so that it reads as a shop with a job for each.

use std::collections::HashSet;

use super::key::Key;
use super::orders::Orders;
use crate::files::layout::Content;
use crate::files::meaning::job_rows::distinct_names;
use crate::files::meaning::line_columns::quantity_rank;
use crate::files::meaning::role::{Column, Role, Table, ignoring};
use crate::files::meaning::shape;
use crate::files::meaning::terms::may_be_term;
use crate::files::message::{ReadResult, counted, listed, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::names::composed;

/// Makes the key the only column of names, which also settles the table's shape.
pub fn take_key(table: &mut Table, key: Key, options: &ReadOptions) -> Shape {
    let Some(index) = key.routing_column else { return Shape::MachineRows };
    for column in &mut table.columns {
        if column.index == index {
            column.heading.role = Role::Job(0);
        } else if matches!(column.heading.role, Role::Job(_)) {
            column.heading.role = Role::Unused;
        }
    }
    let own = ReadOptions { job_column: None, ..options.clone() };
    match options.shape {
        Some(shape @ (Shape::JobRows | Shape::OperationRows)) => shape,
        _ if shape::lists_operations(table, &own) => Shape::OperationRows,
        _ => Shape::JobRows,
    }
}

fn key_column<'a>(table: &'a Table) -> &'a Column {
    table.with_role(|role| role == Role::Job(0)).next().unwrap_or(&table.columns[0])
}

/// The key's cells.
pub fn names<'a>(table: &Table<'a>) -> Vec<&'a str> {
    let index = key_column(table).index;
    table.rows.iter().filter_map(|row| Some(row.get(index)?.text)).collect()
}

/// Sets aside the rows and columns that the orders do not need. `used` names their routings.
pub fn narrow(
    table: &mut Table,
    shape: Shape,
    orders: &Orders,
    used: &[&str],
    options: &ReadOptions,
) -> ReadResult<()> {
    let used: HashSet<_> = used.iter().map(|name| composed(name)).collect();
    let index = key_column(table).index;
    let mut seen = used.clone();
    let unused: Vec<_> = names(table).into_iter().filter(|it| seen.insert(composed(it))).collect();
    if shape == Shape::OperationRows {
        // Products that nobody ordered may well take other routes. A row without a name belongs to
        // the one above it.
        let mut is_used = true;
        table.rows.retain(|row| {
            is_used = row.get(index).map_or(is_used, |cell| used.contains(&composed(cell.text)));
            is_used
        });
    } else {
        let rows = Vec::from_iter(table.rows.iter().copied().filter(|it| it.get(index).is_some()));
        distinct_names(table, key_column(table), &rows, "routing", |error| {
            let advice = "keep one, or pass {} if a routing has several rows";
            error.advise(advice, [ReadOption::Shape.with([Shape::OperationRows])])
        })?;
    }
    if orders.has_own_routings && !unused.is_empty() {
        let names = listed(unused.into_iter().map(quoted), 12);
        let text = format!("these have times but no order, and are not planned: {names}");
        table.report.warn_plainly(text, "add their orders, or delete their rows");
    } else if !unused.is_empty() {
        table.report.ignore(counted(unused.len(), "unused routing"));
    }
    set_columns_aside(table, orders, options);
    Ok(())
}

/// What the orders state wins. A product has no dates, and its "Weight" or "Available" means
/// something else than an order's.
fn set_columns_aside(table: &mut Table, orders: &Orders, options: &ReadOptions) {
    let own = &orders.attributes;
    let is_spare = |is_stated: bool| is_stated || !orders.has_own_routings;
    for position in 0..table.columns.len() {
        let column = &table.columns[position];
        let is_named = options.base_quantity_column.iter().any(|name| column.is_headed(name));
        if is_named || may_be_term(&column.heading) {
            continue;
        }
        let is_quantity = quantity_rank(column).is_some()
            && column.heading.role == Role::Other
            && !table.is_text(column);
        let is_ignored = options.ignore_columns.iter().any(|name| column.is_headed(name));
        if is_quantity && own.quantity.is_some() && !orders.has_own_routings && !is_ignored {
            warn_of_base_quantity(table, column);
        }
        let is_unused = match column.heading.role {
            Role::Job(0) => false,
            Role::Due(_) => is_spare(own.due.is_some()),
            Role::Release(_) => is_spare(own.release.is_some()),
            Role::Weight(_) => is_spare(own.weight.is_some()),
            _ if is_quantity => is_spare(own.quantity.is_some()),
            role => !role.is_machine() && table.content(column) == Content::Dates,
        };
        if is_unused {
            table.columns[position].heading.role = Role::Unused;
        }
    }
}

/// Some systems give the times of a hundred or a thousand pieces, and say so in such a column.
fn warn_of_base_quantity(table: &Table, column: &Column) {
    if table.sample(column).any(|cell| cell.magnitude().is_some_and(|size| size != 1.0)) {
        table.report.warn(
            format!("{} is ignored: each time is taken as that of one piece", table.label(column)),
            "if it is that of so many, pass {}; if not, pass {}",
            [ReadOption::BaseQuantityColumn.with([&column.heading.text]), ignoring(column)],
        );
    }
}
