//! Shares the options that name columns between the orders and the routings.

use crate::files::meaning::role::Table;
use crate::files::options::ReadOptions;

/// The options of each. A header counts in the table that has it, the orders' first. A number or a
/// letter counts in the orders if it says something of an order, and otherwise in the routings.
pub fn split(options: &ReadOptions, orders: &Table, routings: &Table) -> [ReadOptions; 2] {
    let has = |table: &Table, name: &str| table.columns.iter().any(|it| it.is_headed(name));
    let both = ReadOptions { per_unit: Some(options.is_per_unit()), ..options.clone() };
    let mut left = ReadOptions { time_column: None, step_column: None, ..both.clone() };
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
