//! Keeps the columns that a shop does not need, such as the customer, to be shown with its jobs.

use super::amounts::pieces;
use super::fields::{Attributes, Field};
use super::line_columns::quantity_rank;
use super::notation::Notation;
use super::role::{Column, DETAIL_MARK, Role, Table};
use crate::files::document::Details;
use crate::files::message::Report;
use crate::files::source::{Cell, CellKind};
use crate::files::values::Ratio;

/// Whether a column that has no other use says something of an order.
pub fn is_detail(table: &Table, column: &Column) -> bool {
    let role = column.heading.role;
    let is_left_out_machine = role.is_machine() && table.is_numeric(column);
    !column.heading.text.is_empty() && role != Role::Index && !is_left_out_machine
}

/// Whether a column with this header is left out of the shop, wherever it stands and whatever else the
/// shop has.
#[cfg(feature = "spreadsheets")]
pub fn is_plainly_detail(header: &str, has_values: bool) -> bool {
    use super::line_columns::family_rank;
    use super::role::Heading;
    use super::rule_columns::{AFTER, FIRM, is_headed};

    let column = Column { index: 0, heading: Heading::parse(header), filled: 0 };
    let is_idle = match column.heading.role {
        Role::Other | Role::Job(1..) => true,
        role => role == Role::Unknown && !has_values && header.len() > 1,
    };
    let is_rule = [FIRM, AFTER].iter().any(|word| is_headed(&column, word));
    let may_count = family_rank(&column).or(quantity_rank(&column)).is_some()
        || super::terms::may_be_term(&column.heading);
    is_idle && !is_rule && !may_count && column.heading.unit.is_none()
}

/// `notation` reads the numbers of the table that holds the details.
pub fn read(jobs: &[&str], attributes: &Attributes<Field>, notation: &Notation) -> Details {
    // What is only shown must add no note to the shop's.
    let scratch = Report::default();
    let notation = notation.reporting_to(&scratch);
    let is_quantity = |field: &&Field| {
        quantity_rank(field.column) == Some(0) || name(field).eq_ignore_ascii_case("quantity")
    };
    let mut candidates =
        attributes.quantity.iter().chain(attributes.details.iter().filter(is_quantity));
    let quantities = candidates.find_map(|field| Some((field, quantities(field, &notation)?)));

    let mut details = Details::default();
    for field in &attributes.details {
        if quantities.as_ref().is_none_or(|(used, _)| !std::ptr::eq(*used, field)) {
            let text = |job| field.get(job).map(shown).unwrap_or_default();
            details.add_column(name(field), (0..jobs.len()).map(|job| (jobs[job], text(job))));
        }
    }
    let quantities = jobs.iter().zip(quantities.into_iter().flat_map(|it| it.1));
    details.quantities.extend(quantities.filter_map(|(&job, it)| Some((job.to_owned(), it?))));
    details
}

fn name<'a>(field: &Field<'a>) -> &'a str {
    let text = &field.column.heading.text;
    text.strip_prefix(DETAIL_MARK).map_or(text, str::trim)
}

/// Nothing if a cell holds anything else, such as "3 pallets". The column is then shown as it is.
fn quantities(field: &Field, notation: &Notation) -> Option<Vec<Option<Ratio>>> {
    let quantity = |job| match field.get(job).filter(|cell| !cell.is_placeholder()) {
        Some(cell) => {
            let count = pieces(cell, notation).ok()?;
            count.to_decimal().map(|_| Some(count))
        }
        None => Some(None),
    };
    (0..field.rows.len()).map(quantity).collect()
}

/// The cell as a spreadsheet shows it, which is without the noise of a float.
fn shown(cell: Cell) -> String {
    let rounded = |number: f64| format!("{number:.11e}").parse().unwrap_or(number);
    match (cell.kind, cell.text.parse::<f64>()) {
        (CellKind::Error, _) => String::new(),
        (CellKind::Percentage, Ok(share)) => format!("{}%", rounded(share * 100.0)),
        (CellKind::Number, Ok(number)) if cell.text.contains('.') && cell.text.len() > 14 => {
            rounded(number).to_string()
        }
        // No sheet holds a longer text.
        _ => cell.text.chars().take(32_000).collect(),
    }
}
