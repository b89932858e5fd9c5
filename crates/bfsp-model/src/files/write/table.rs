//! The native table, with a row for each job, and its form as CSV.

use std::ops::Range;

use super::line::{date, has_families, time_columns};
use super::rules::Rules;
use crate::files::document::Document;
use crate::files::meaning::{AFTER, FIRM};
use crate::files::options::TimeUnit;
use crate::files::source::Cell;
use crate::files::source::escaping::{csv_line, needs_apostrophe};
use crate::files::values::date_text;

pub const FAMILY: &str = "family";

/// The header, with `mark` before each machine's name; the columns that hold numbers; and then a row
/// for each job. `with_dates` writes due and release dates as calendar dates, where that is exact.
pub fn cells(
    document: &Document,
    mark: &str,
    with_dates: bool,
) -> (Vec<String>, Range<usize>, impl Iterator<Item = Vec<String>>) {
    let (shop, units) = (&document.instance, &document.units);
    // The start stands in the due column's header.
    let has_due = shop.has_due_dates() || units.start.is_some();
    let has_weight = shop.job_ids().any(|job| shop.weight(job) != units.ticks_per_weight);
    let (has_release, has_family) = (shop.has_release_dates(), has_families(shop));
    let (rules, has_firm) = (Rules::new(shop), shop.job_ids().any(|job| shop.is_firm(job)));
    let has_after = shop.job_ids().any(|job| !rules.after(job).is_empty());

    let unit = units.unit.map(TimeUnit::symbol);
    let bracket = unit.map(|unit| format!(" [{unit}]")).unwrap_or_default();
    // Clock times are taken to be in minutes anyway.
    let is_implied = units.clock && units.unit == Some(TimeUnit::Minutes);
    let suffix = if is_implied { "" } else { &bracket };
    let mut header = vec!["job".to_owned()];
    let columns = time_columns(shop);
    header.extend(columns.iter().map(|(name, _)| format!("{mark}{name}{suffix}")));
    header.extend(has_due.then(|| match unit.zip(units.start) {
        Some((unit, start)) => format!("due [{unit} from {}]", date_text(start)),
        None => format!("due{bracket}"),
    }));
    header.extend(has_weight.then(|| "weight".to_owned()));
    header.extend(has_release.then(|| format!("release{bracket}")));
    let numbers = 1..header.len();
    let words = [(has_family, FAMILY), (has_firm, FIRM), (has_after, AFTER)];
    header.extend(words.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()));

    let time = |ticks| match units.clock {
        true => units.duration_text(ticks),
        false => units.time(ticks).full_text(),
    };
    let moment =
        move |ticks| date(units, ticks).filter(|_| with_dates).unwrap_or_else(|| time(ticks));
    // A due date alone means the end of its day, which is how the planner wrote it.
    let due = move |ticks| {
        let exact = units.date(ticks).filter(|_| with_dates && date(units, ticks).is_some());
        let day = exact.filter(|it| *it == it.start_of_day()).and_then(|it| it.yesterday().ok());
        day.filter(|day| day.year() > 1900)
            .map_or_else(|| moment(ticks), |it| it.date().to_string())
    };
    let rows = shop.job_ids().map(move |job| {
        let mut row = vec![shop.job_name(job).to_owned()];
        row.extend(columns.iter().map(|&(_, machine)| match shop.can_use(job, machine) {
            true => time(shop.times(job)[machine]),
            false => Cell::SKIP.to_owned(),
        }));
        row.extend(has_due.then(|| shop.due(job).map(due).unwrap_or_default()));
        row.extend(has_weight.then(|| units.weight(shop.weight(job)).full_text()));
        row.extend(has_release.then(|| moment(shop.release(job))));
        row.extend(has_family.then(|| shop.family(job).unwrap_or_default().to_owned()));
        row.extend(has_firm.then(|| if shop.is_firm(job) { "yes" } else { "no" }.to_owned()));
        row.extend(has_after.then(|| rules.after(job).join("; ")));
        row
    });
    (header, numbers, rows)
}

pub fn csv(document: &Document, mark: &str) -> Result<Vec<u8>, String> {
    let as_text = |name: &str| format!("{}{name}", if needs_apostrophe(name) { "'" } else { "" });
    let (header, numbers, rows) = cells(document, mark, false);
    let mut text = csv_line(header.iter().map(|text| as_text(text)));
    for mut row in rows {
        let names = (0..row.len()).filter(|column| !numbers.contains(column));
        names.for_each(|name| row[name] = as_text(&row[name]));
        text += &csv_line(row);
    }
    // Without the mark, Excel reads UTF-8 as a Windows code page.
    if !text.is_ascii() {
        text.insert(0, '\u{feff}');
    }
    Ok(text.into_bytes())
}
