//! Tells which of several tables hold the orders and the routings.

use std::cmp::Reverse;
use std::ptr;

use super::key;
use crate::files::meaning::line_columns::quantity_rank;
use crate::files::meaning::role::Role;
use crate::files::meaning::survey::{Survey, Times};
use crate::files::message::{ReadError, ReadResult, Report, listed, quoted};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::Grid;

/// The row of the header is that of the orders.
pub fn routing_options(options: &ReadOptions) -> ReadOptions {
    ReadOptions { header_row: None, ..options.clone() }
}

/// The orders and the routings among these. Unless an option asks for them, they must plainly be
/// such: a workbook with a whole shop on one sheet has none.
pub fn pair<'a>(
    orders: &[&'a Grid],
    routings: &[&'a Grid],
    options: &ReadOptions,
) -> ReadResult<Option<[&'a Grid; 2]>> {
    let is_requested = options.asks_for_routings();
    if let (&[orders], &[routings]) = (orders, routings) {
        return Ok((is_requested && !ptr::eq(orders, routings)).then_some([orders, routings]));
    }
    let scratch = Report::default();
    let survey = |grids: &[&'a Grid], options: &ReadOptions| -> Vec<_> {
        grids.iter().filter_map(|&it| Some((it, Survey::new(it, options, &scratch)?))).collect()
    };
    let orders = survey(orders, options);
    let dated = orders.iter().filter(|it| it.1.has_due).map(|it| it.1.times).max();
    if !is_requested && dated == Some(Times::Certain) {
        return Ok(None);
    }
    let (routings, mut pairs) = (survey(routings, &routing_options(options)), Vec::new());
    for (own_grid, own) in &orders {
        for (other_grid, other) in routings.iter().filter(|it| !ptr::eq(it.0, *own_grid)) {
            let may_pair = other.has_clearer_times(own)
                && (own.has_due || dated.is_none() || options.sheet.is_some())
                && (!other.has_due || options.sheet.is_some());
            if !(is_requested || may_pair) {
                continue;
            }
            // A doubt about the key is settled later, so it counts as one.
            let key = key::find(&own.table, &other.table, options).transpose();
            let column = key.as_ref().map(|key| key.as_ref().ok().map(|key| key.order_column));
            if is_requested || column.is_some_and(|column| lists_orders(own, column, options)) {
                let rank = (key.is_some(), own.has_due, other.times, Reverse(own.times));
                pairs.push((rank, [*own_grid, *other_grid]));
            }
        }
    }
    let best = pairs.iter().map(|pair| pair.0).max();
    let pairs = Vec::from_iter(pairs.iter().filter(|it| Some(it.0) == best).map(|it| it.1));
    check_single(pairs.iter().map(|pair| pair[0]), "orders", ReadOption::Sheet)?;
    check_single(pairs.iter().map(|pair| pair[1]), "routings", ReadOption::RoutingsSheet)?;
    Ok(pairs.first().copied())
}

/// Refuses two tables that were given the wrong way round. `label` names the routings.
pub fn check_order(
    [orders, routings]: [&Grid; 2],
    label: &str,
    options: &ReadOptions,
) -> ReadResult<()> {
    let scratch = Report::default();
    let times = |grid, options| Survey::new(grid, options, &scratch).map(|survey| survey.times);
    let for_routings = routing_options(options);
    if times(orders, options) != Some(Times::Certain)
        || times(routings, &for_routings) != Some(Times::None)
    {
        return Ok(());
    }
    let error = orders.sheet_error(format!("the times stand here, and not in {label}"));
    Err(error.advise("read the orders, and give the times with {}", [ReadOption::Routings]))
}

/// A list of prices also names the jobs, but says nothing that a plan needs.
fn lists_orders(survey: &Survey, key: Option<u32>, options: &ReadOptions) -> bool {
    let table = &survey.table;
    let mut names = table.with_role(|role| matches!(role, Role::Job(0 | 1))).peekable();
    let is_by_product =
        names.peek().is_some() && names.all(|it| key.is_some_and(|key| key != it.index));
    let has_quantities = || table.columns.iter().any(|column| quantity_rank(column).is_some());
    is_by_product
        || match survey.times {
            Times::None => {
                survey.has_due
                    || options.sheet.is_some()
                    || (options.is_per_unit() && has_quantities())
            }
            times => times == Times::Possible && survey.has_due,
        }
}

fn check_single<'a>(
    grids: impl Iterator<Item = &'a Grid>,
    what: &str,
    option: ReadOption,
) -> ReadResult<()> {
    let mut sheets = Vec::new();
    for name in grids.filter_map(|grid| grid.sheet.as_deref()) {
        sheets.extend(Some(name).filter(|name| !sheets.contains(name)));
    }
    if sheets.len() < 2 {
        return Ok(());
    }
    let listing = format!(": {}", listed(sheets.iter().map(|name| quoted(name)), 50));
    let error = ReadError::new(format!("several sheets may hold the {what}"));
    Err(error.advise("pick one with {}", [option.with(sheets).listed_as(listing)]))
}
