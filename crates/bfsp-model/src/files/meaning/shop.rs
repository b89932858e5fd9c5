//! Reads the cells of a shop's fields, and builds the shop.

use std::collections::HashMap;

use super::amounts::pieces;
use super::dates::DateReader;
use super::description::describe;
use super::fields::{Field, ShopFields};
use super::notation::Notation;
use super::operation_time::Operation;
use super::{details, locate, rule_columns, time_doubts, weights};
use crate::InstanceError;
use crate::files::document::{Draft, JobEntry, ShopBuilder, Units};
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::{ReadOption, ReadOptions};
use crate::files::source::{Cell, Grid};
use crate::files::values::{Number, Ratio, Ticks, name_key};
use crate::names::composed;

pub fn read(grid: &Grid, options: &ReadOptions, report: &Report) -> ReadResult<Draft> {
    let table = locate::table(grid, options, report)?;
    locate::with_fields(table, options, |fields| build(fields, options))
}

pub fn build(mut fields: ShopFields, options: &ReadOptions) -> ReadResult<Draft> {
    describe(&fields);
    time_doubts::report(&fields, options.is_per_unit(), options.unit.is_some());
    let (table, attributes) = (fields.table, &fields.attributes);
    if options.is_per_unit() && attributes.quantity.is_none() {
        let error = table.error("the times are per unit, but no column holds quantities");
        return Err(error.advise("name it with {}", [ReadOption::QuantityColumn]));
    }
    let (notation, mut shop) = (Notation::new(&fields, options), ShopBuilder::default());
    let of_orders = notation.of_orders(&fields, options);
    let notation_of = |field: &Field| {
        of_orders
            .as_ref()
            .filter(|_| std::ptr::eq(field.table.grid, table.grid))
            .unwrap_or(&notation)
    };
    for (job, name) in std::mem::take(&mut fields.jobs).into_iter().enumerate() {
        let first = shop.times.values.len();
        let pieces = attributes.quantity.as_ref();
        let pieces =
            pieces.map(|it| it.locate(job, quantity(it, job, notation_of(it)))).transpose()?;
        let other = options.other_quantity.as_ref().filter(|it| it.0 == name);
        let other = other.and_then(|it| Number::parse_with_point(&it.1));
        let pieces = pieces.map(|own| other.map_or(own, |it| it.value));
        let mut skipped = fields.unlisted.get(job).cloned().unwrap_or_default();
        for (machine, (run, terms)) in fields.times.iter().zip(&fields.terms).enumerate() {
            if skipped.contains(&machine) {
                shop.times.values.push(0);
            } else if run.get(job).is_some_and(Cell::is_skip) {
                shop.times.values.push(0);
                skipped.push(machine);
            } else {
                Operation { run, terms, job, notation: &notation }
                    .store_time(pieces, &mut shop.times)?;
            }
        }
        if skipped.len() == fields.times.len() {
            return fields.times[0]
                .locate(job, Err(ReadError::new(InstanceError::NoUsableMachine(name))));
        }
        let times = first..shop.times.values.len();
        shop.jobs.push(JobEntry { name, times, skipped, ..JobEntry::default() });
    }
    let dated = attributes.due.as_ref().or(attributes.release.as_ref());
    let dates = DateReader::new(&fields, dated.map_or(&notation, notation_of), options)?;
    if let Some(field) = &attributes.due {
        let dues = dates.due_dates(field, attributes.due_time.as_ref())?;
        field.read(|job| store(dues[job], &mut shop.times, &mut shop.jobs[job].due))?;
    }
    if let Some(field) = &attributes.release {
        let releases = dates.release_dates(field)?;
        field.read(|job| store(releases[job], &mut shop.times, &mut shop.jobs[job].release))?;
    }
    if let Some(field) = &attributes.weight {
        let weights = weights::read(field, notation_of(field), options)?;
        field.read(|job| store(weights[job], &mut shop.weights, &mut shop.jobs[job].weight))?;
    } else if !options.priority_weights.is_empty() {
        let error = table.error("the priorities have weights, but no column holds priorities");
        return Err(error.advise("name it with {}", [ReadOption::WeightColumn]));
    }
    if let Some(field) = &attributes.family {
        shop.jobs.iter_mut().zip(families(field)?).for_each(|(job, family)| job.family = family);
    }
    if let Some(field) = &attributes.firm {
        let firm = rule_columns::firm_jobs(field)?;
        shop.jobs.iter_mut().zip(firm).for_each(|(job, is_firm)| job.is_firm = is_firm);
    }
    let parts = Vec::from_iter(attributes.after.as_ref().map(rule_columns::predecessors));
    let names = Vec::from_iter(shop.jobs.iter().map(|job| job.name.as_str()));
    let counted = attributes.quantity.as_ref().or(attributes.details.first());
    let details = details::read(&names, attributes, counted.map_or(&notation, notation_of));
    let date_style = dates.style;
    let (unit, clock, start) = (notation.unit, notation.is_clock, dates.start);
    let mut units = Units { unit, clock, start, ..Units::default() };
    shop.stages = fields.stages;
    let instance = shop.build(fields.machines, &mut units).map_err(|error| {
        let is_too_fine = error == InstanceError::TotalTooLarge && shop.times.per_unit > 1;
        let remedy = if is_too_fine { ", or fewer decimals" } else { "" };
        table.grid.sheet_error(format!("{error}{remedy}"))
    })?;
    Ok(Draft { date_style, details, parts, ..Draft::new(instance, units, table.report) })
}

fn quantity(field: &Field, job: usize, notation: &Notation) -> ReadResult<Ratio> {
    let empty = || ReadError::new("the quantity is empty; write 1 if the times are the job's own");
    pieces(field.get(job).ok_or_else(empty)?, notation)
}

/// Names that differ only in case or spaces are one family, under the first spelling.
fn families(field: &Field) -> ReadResult<Vec<Option<String>>> {
    let mut spellings = HashMap::new();
    field.read(|job| {
        let Some(cell) = field.get(job).filter(|it| !it.is_placeholder()) else { return Ok(None) };
        if cell.is_error() {
            return Err(cell.unexpected("a family"));
        }
        let first = *spellings.entry(name_key(cell.text)).or_insert(cell.text);
        if composed(first) != composed(cell.text) {
            let (this, first) = (quoted(cell.text), quoted(first));
            field.table.report.note(format!("{this} is taken as the family {first}"));
        }
        Ok(Some(first.to_owned()))
    })
}

/// Adds a value to the ticks, and sets `index` to its place there.
fn store(value: Option<Ratio>, ticks: &mut Ticks, index: &mut Option<usize>) -> ReadResult<()> {
    let overflow = || ReadError::new(format!("the value {}", Ticks::OVERFLOW));
    *index = value.map(|value| ticks.push(value).ok_or_else(overflow)).transpose()?;
    Ok(())
}
