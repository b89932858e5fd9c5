//! Finds the column of the orders whose cells name their routings.

use std::collections::{HashMap, HashSet};

use crate::files::layout::words::without;
use crate::files::layout::{SAMPLE, SEARCHED};
use crate::files::meaning::line_columns::quantity_rank;
use crate::files::meaning::machines::whole_numbers;
use crate::files::meaning::role::{Column, Role, Table};
use crate::files::meaning::words::FILLERS;
use crate::files::message::{ReadError, ReadResult};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::GridRow;
use crate::files::values::{folded, loose_key};

/// The indices of two columns that hold the same names.
#[derive(Clone, Copy)]
pub struct Key {
    pub order_column: u32,
    /// None if the names are the headers, as in a table with a row for each machine.
    pub routing_column: Option<u32>,
    /// Whether the routings' header says that these are the names of orders.
    pub names_orders: bool,
    /// Whether both columns only count their rows, with nothing to show that they mean the same.
    pub is_counter: bool,
}

impl Key {
    fn new(own: &Column, other: Option<&Column>) -> Self {
        Self {
            order_column: own.index,
            routing_column: other.map(|it| it.index),
            names_orders: other.is_some_and(|it| matches!(it.heading.role, Role::Job(0 | 1))),
            is_counter: false,
        }
    }
}

/// What two headers have in common, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Same,
    /// Both headers are words for an order, or for a product, or one is the name of the other's
    /// table.
    Meaning,
    None,
}

/// None if no columns share a name.
pub fn find(orders: &Table, routings: &Table, options: &ReadOptions) -> ReadResult<Option<Key>> {
    let named = options.key_column.as_ref().map(|it| orders.named(it, ReadOption::KeyColumn));
    let named = named.transpose()?;
    let is_used = |it: &&Column| !options.ignore_columns.iter().any(|name| it.is_headed(name));
    let owns: Vec<_> = match named {
        Some(column) => vec![column],
        None => orders.columns.iter().take(SEARCHED).filter(is_used).filter(may_name).collect(),
    };
    let mut links = Vec::new();
    let others = name_columns(routings, named).into_iter().filter(is_used).map(Some);
    for (rank, other) in others.chain([None]).enumerate() {
        let names = names_in(routings, other);
        for &own in &owns {
            let found = orders.sample(own).filter(|it| names.contains(&loose_key(it.text))).count();
            let likeness = other.map_or(Likeness::None, |other| likeness(own, other, routings));
            let is_key = named.is_some() || matches!(own.heading.role, Role::Job(_) | Role::Index);
            // One shared word in a column of remarks is chance, and so may small numbers be.
            let is_weak = likeness == Likeness::None && orders.is_numeric(own);
            if found > 0 && (is_key || 2 * found >= orders.sample(own).count()) {
                links.push(((is_weak, rank, likeness), own, other, is_key || !is_weak));
            }
        }
    }
    let best = links.iter().map(|link| link.0).min();
    links.retain(|link| Some(link.0) == best);
    match links[..] {
        _ if !links.iter().any(|link| link.3) => Ok(None),
        [(_, own, Some(other), _)]
            if named.is_none() && counts_rows(orders, own) && counts_rows(routings, other) =>
        {
            let names_orders = Key::new(own, Some(other)).names_orders;
            Ok(Some(match contradiction(orders, routings, [own, other], &owns) {
                None => Key { is_counter: !names_orders, ..Key::new(own, Some(other)) },
                Some([better, _]) if names_orders => return Err(several(orders, [own, better])),
                Some([own, other]) => Key::new(own, Some(other)),
            }))
        }
        [(_, own, other, _)] => Ok(Some(Key::new(own, other))),
        _ => Err(several(orders, links.iter().map(|link| link.1))),
    }
}

fn several<'a>(orders: &Table, columns: impl IntoIterator<Item = &'a Column>) -> ReadError {
    let choice = ReadOption::KeyColumn.with(columns.into_iter().map(|it| &it.heading.text));
    orders.error("several columns may name an order's routing").advise("pass {}", [choice])
}

/// Whether the rows are numbered 1, 2, 3 or 10, 20, 30, as those of any table may be.
fn counts_rows(table: &Table, column: &Column) -> bool {
    let numbers = whole_numbers(table, column).unwrap_or_default();
    let counts = |first: i64, step: i64| {
        numbers.iter().zip(0_i64..).all(|(&it, row)| it == first + step * row)
    };
    numbers.len() > 1 && (counts(0, 1) || counts(1, 1) || counts(10, 10))
}

/// Two columns that name every order's routing too, and another routing than the counters do.
fn contradiction<'a>(
    orders: &Table,
    routings: &'a Table,
    counters: [&Column; 2],
    owns: &[&'a Column],
) -> Option<[&'a Column; 2]> {
    let key =
        |row: &GridRow, column: &Column| row.get(column.index).map(|cell| loose_key(cell.text));
    let numbered: HashMap<_, _> =
        routings.rows.iter().filter_map(|row| Some((key(row, counters[1])?, row))).collect();
    let others = routings.columns.iter().take(SEARCHED).filter(|it| it.index != counters[1].index);
    let mut pairs = Vec::new();
    for other in others.filter(may_name) {
        let names = names_in(routings, Some(other));
        for &own in owns.iter().filter(|it| it.index != counters[0].index) {
            let likeness = likeness(own, other, routings);
            let rows =
                || orders.rows.iter().take(SAMPLE).filter_map(|row| Some((row, key(row, own)?)));
            let differs = |(row, name): (&GridRow, String)| {
                let routing = key(row, counters[0]).and_then(|number| numbered.get(&number));
                routing.and_then(|routing| key(routing, other)) != Some(name)
            };
            let is_name = likeness != Likeness::None || orders.is_text(own);
            if is_name
                && 2 * rows().filter(|it| names.contains(&it.1)).count() > rows().count()
                && rows().any(differs)
            {
                pairs.push((likeness, [own, other]));
            }
        }
    }
    pairs.into_iter().min_by_key(|pair| pair.0).map(|pair| pair.1)
}

pub fn missing(orders: &Table, routings: &str) -> ReadError {
    let cause = format!("no column of the orders holds the names that {routings} has times for");
    orders.error(cause).advise("if one does, name it with {}", [ReadOption::KeyColumn])
}

fn may_name(column: &&Column) -> bool {
    let is_open = matches!(column.heading.role, Role::Other | Role::Unknown);
    matches!(column.heading.role, Role::Job(_) | Role::Index)
        || (is_open && quantity_rank(column).is_none())
}

/// The columns that may name the routings, the likeliest first.
fn name_columns<'a>(routings: &'a Table, named: Option<&Column>) -> Vec<&'a Column> {
    let rank = |(position, column): (usize, &'a Column)| {
        let rank = match column.heading.role {
            _ if named.is_some_and(|named| column.is_headed(&named.heading.text)) => 0,
            Role::Job(rank) => 1 + rank,
            // A count of the rows names the jobs only if nothing else does.
            Role::Index if routings.with_role(|role| matches!(role, Role::Job(_))).count() == 0 => {
                7
            }
            Role::Other | Role::Unknown if position == 0 => 5,
            Role::Other | Role::Unknown if routings.is_text(column) => {
                Some(6).filter(|_| position < 3 || named.is_some())?
            }
            _ => return None,
        };
        Some((rank, column))
    };
    let mut columns: Vec<_> =
        routings.columns.iter().take(SEARCHED).enumerate().filter_map(rank).collect();
    columns.sort_by_key(|&(rank, _)| rank);
    columns.into_iter().map(|(_, column)| column).collect()
}

fn names_in(routings: &Table, column: Option<&Column>) -> HashSet<String> {
    let cells: Vec<_> = match column {
        Some(column) => routings.rows.iter().filter_map(|row| row.get(column.index)).collect(),
        None => routings.header.iter().flat_map(|header| header.cells()).collect(),
    };
    cells.into_iter().map(|cell| loose_key(cell.text)).collect()
}

fn likeness(own: &Column, other: &Column, routings: &Table) -> Likeness {
    // "Id" and "No" say nothing: each table may have its own.
    let [word, other_word] = [own, other].map(|it| without(FILLERS, &folded(&it.heading.text)));
    let title = folded(routings.grid.sheet.as_ref().unwrap_or(&routings.report.name));
    match (own.heading.role, other.heading.role) {
        _ if word.is_empty() => Likeness::None,
        _ if word == other_word => Likeness::Same,
        (Role::Job(0 | 1), Role::Job(0 | 1)) | (Role::Job(2), Role::Job(2)) => Likeness::Meaning,
        _ if other_word.is_empty() && title.starts_with(&word) => Likeness::Meaning,
        _ => Likeness::None,
    }
}
