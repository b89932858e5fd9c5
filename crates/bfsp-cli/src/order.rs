//! Reads an order of the jobs that the user gives.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use bfsp_model::files::Document;
use bfsp_model::files::internal::{printable, without_inner_apostrophes};
use bfsp_model::internal::NameIndex;
use bfsp_model::{Instance, Objective, Sequence, State};

use crate::error::{Cause, Error};
use crate::input::read_text;
use crate::list;
use crate::names::csv_name;
use crate::notice::Notice;
use crate::own_workbook::{is_workbook, job_names};
use crate::replan::checked_plan;
use crate::saved_workbook::read_schedule;
use crate::schedule_json::SavedSchedule;
use crate::settings::Order;

/// The sequence, and for a checked schedule its objective.
pub fn load(
    order: &Order,
    document: &Arc<Document>,
    notify: impl Fn(Notice<'_>),
) -> Result<(Sequence, Option<Objective>), Error> {
    let shop = document.instance();
    let in_file = |path: &Path, why| Error::OrderFile(path.into(), why);
    let sequence = match order {
        Order::Names(names) => Sequence::from_names(shop, names)
            .map_err(|error| Error::Order(list::join(names), error.into())),
        Order::List(text) => from_list(text, shop).map_err(|why| Error::Order(text.clone(), why)),
        Order::File(path) if is_workbook(path) => job_names(path)
            .and_then(|names| from_cells(&names, shop, printable))
            .map_err(|why| in_file(path, why)),
        Order::File(path) => read_text(path, "a list, or a plan as .csv, .xlsx or .json")
            .and_then(|text| from_file(&text, shop))
            .map_err(|why| in_file(path, why)),
        Order::Schedule(path) if shop.is_hybrid() => {
            return as_it_stands(path, document, notify).map_err(|why| in_file(path, why));
        }
        Order::Schedule(path) => {
            let checked =
                read_schedule(path).and_then(|text| SavedSchedule::parse(&text)?.check(document));
            let checked = checked.map_err(|why| in_file(path, why))?;
            notify(Notice::ScheduleHolds(path));
            return Ok((checked.0, Some(checked.1)));
        }
    };
    Ok((sequence?, None))
}

/// The sequence that a search starts from. A saved plan of a hybrid line brings its machines and turns, if it is valid.
pub fn start(
    order: &Order,
    document: &Arc<Document>,
    notify: impl Fn(Notice<'_>),
) -> Result<Sequence, Error> {
    if let Order::File(path) = order
        && document.instance().is_hybrid()
        && path.is_file()
        && let Ok((sequence, _)) = as_it_stands(path, document, |_| {})
    {
        return Ok(sequence);
    }
    Ok(load(order, document, notify)?.0)
}

/// A plan of a hybrid line is more than its order. Its own value need not be right, since it may have been edited.
fn as_it_stands(
    path: &Path,
    document: &Document,
    notify: impl Fn(Notice<'_>),
) -> Result<(Sequence, Option<Objective>), Cause> {
    let text = read_schedule(path)?;
    let saved = SavedSchedule::parse(&text)?;
    let (sequence, schedule) =
        checked_plan(&saved, document).map_err(|cause| format!("{cause}{}", saved.advice()))?;
    let objective = saved.has("objective").then(|| saved.objectives()).transpose()?.map(|it| it.0);
    let values = objective.zip(saved.get::<f64>("value").ok());
    let values = values
        .map(|(it, stated)| (stated, document.units().value(it, schedule.value(it)).to_string()));
    notify(Notice::PlanIsValid(path));
    if let Some((stated, value)) = values.filter(|(stated, value)| value.parse() != Ok(*stated)) {
        notify(Notice::HistoryDiffers(
            path,
            &format!("it states the value {stated}, but its operations give {value}"),
        ));
    }
    Ok((sequence, objective))
}

fn from_file(text: &str, shop: &Instance) -> Result<Sequence, Cause> {
    // With a name on each line, no name needs quotes, whatever it holds.
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    if let Ok(sequence) = Sequence::from_names(shop, lines) {
        Ok(sequence)
    } else if text.trim_start().starts_with('{') {
        SavedSchedule::parse(text)?.sequence(shop)
    } else if let Some(names) = job_column(text) {
        from_cells(&names?, shop, csv_name)
    } else {
        from_list(text, shop)
    }
}

/// A table's column, whose names are as `write` gives them. An earlier plan may list jobs that are
/// done, and that the shop no longer holds.
fn from_cells(
    cells: &[String],
    shop: &Instance,
    write: fn(&str) -> Cow<'_, str>,
) -> Result<Sequence, Cause> {
    let written: Vec<_> = shop.job_ids().map(|job| write(shop.job_name(job))).collect();
    let ids = NameIndex::new(written.iter().map(|it| &**it).enumerate());
    let done: HashSet<_> = (shop.state().iter())
        .filter_map(|fact| if let State::Done { job, .. } = fact { Some(write(job)) } else { None })
        .collect();
    let names = cells.iter().filter_map(|cell| match ids.find(cell) {
        Some(job) => Some(shop.job_name(job)),
        None => (!done.contains(cell.as_str())).then_some(cell),
    });
    Ok(Sequence::from_names(shop, names)?)
}

/// The column `job` of a table, if the text is one. A spreadsheet may have changed the delimiter.
fn job_column(text: &str) -> Option<csv::Result<Vec<String>>> {
    let (mut table, column) = b",;\t".iter().find_map(|&delimiter| {
        let mut table = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
        let is_job = |header: &str| header.trim().eq_ignore_ascii_case("job");
        let column = table.headers().ok()?.iter().position(is_job)?;
        Some((table, column))
    })?;
    let names: csv::Result<Vec<_>> = table
        .records()
        .map(|row| Ok(without_inner_apostrophes(&row?[column]).into_owned()))
        .collect();
    (!names.as_ref().is_ok_and(Vec::is_empty)).then_some(names)
}

fn from_list(text: &str, shop: &Instance) -> Result<Sequence, Cause> {
    let error = match Sequence::from_names(shop, list::split(text)) {
        Ok(sequence) => return Ok(sequence),
        Err(error) => error,
    };
    if let Ok(sequence) = Sequence::from_names(shop, text.split_whitespace()) {
        return Ok(sequence);
    }
    match shop.job_ids().map(|job| shop.job_name(job)).find(|name| name.contains(',')) {
        Some(name) => {
            let quoted = list::join([name]);
            Err(format!("{error}; a name with a comma needs quotes: '{quoted},…'").into())
        }
        None => Err(error.into()),
    }
}
