//! The line in the user's terms, for JSON and for a workbook's sheets.

use crate::files::document::{Document, Units};
use crate::files::values::{DAY, WEEK, Weekdays, date_text, seconds_text};
use crate::{Instance, Time};

/// A row of the table of shifts.
pub struct ShiftRow<'a, Days = String> {
    pub machine: Option<&'a str>,
    pub days: Days,
    pub from: String,
    pub to: String,
}

pub const FIRM_DATES: &str = "firm dates";
pub const SKIPS: &str = "skipped machines";
pub const PREDECESSORS: &str = "predecessors";

/// The parts of a line that the shop has, by name.
pub fn parts(shop: &Instance) -> Vec<&'static str> {
    let skips = |job| (0..shop.machine_count()).any(|machine| !shop.can_use(job, machine));
    let parts = [
        ("buffers", shop.has_buffers()),
        ("changeovers", shop.changeovers().len() > 0),
        ("shifts", !shop.shifts().is_empty()),
        ("downtime", !shop.downtime().is_empty()),
        ("modes or waits", shop.has_stage_rules()),
        ("stages", shop.stages().iter().any(|stage| !stage.machines.is_empty())),
        (SKIPS, shop.is_hybrid() && shop.job_ids().any(skips)),
        ("frozen jobs", !shop.frozen_names().is_empty()),
        ("present", shop.now().is_some()),
        ("progress", !shop.state().is_empty()),
        ("pins", !shop.pins().is_empty()),
        (FIRM_DATES, shop.job_ids().any(|job| shop.is_firm(job))),
        (PREDECESSORS, shop.job_ids().any(|job| !shop.after(job).is_empty())),
    ];
    parts.into_iter().filter(|part| part.1).map(|part| part.0).collect()
}

/// Each changeover's machine, from, to and time. `with_unused` adds those of the families that no job
/// has now, which the releases before version 3 of the JSON refuse.
pub fn changeovers(
    document: &Document,
    with_unused: bool,
) -> impl Iterator<Item = (Option<&str>, Option<&str>, &str, String)> {
    let time = |ticks| document.units.time(ticks).full_text();
    let own =
        document.stated_changeovers().map(move |it| (it.machine, it.from, it.to, time(it.time)));
    let unused = document.unused_changeovers().take(if with_unused { usize::MAX } else { 0 });
    own.chain(
        unused
            .filter_map(|it| Some((it.machine, it.from, it.to, it.time.to_decimal()?.full_text()))),
    )
}

/// The number of a stage's machines, if one column of times and that count give them all.
pub fn identical_machines(shop: &Instance, stage: usize) -> Option<usize> {
    let (name, machines) = (&shop.stages()[stage].name, shop.machines_of(stage));
    let entry = |job, machine| (shop.times(job)[machine], shop.can_use(job, machine));
    let is_copy = |(number, machine): (usize, usize)| {
        shop.machine_names()[machine] == format!("{name} {number}")
            && shop.job_ids().all(|job| entry(job, machine) == entry(job, machines.start))
    };
    (machines.len() > 1 && (1..).zip(machines.clone()).all(is_copy)).then_some(machines.len())
}

/// The name of each column of times, and a machine that has those.
pub fn time_columns(shop: &Instance) -> Vec<(&str, usize)> {
    let columns = |stage: usize| match identical_machines(shop, stage) {
        Some(_) => vec![(shop.stages()[stage].name.as_str(), shop.machines_of(stage).start)],
        None => shop.machines_of(stage).map(|it| (shop.machine_names()[it].as_str(), it)).collect(),
    };
    (0..shop.stages().len()).flat_map(columns).collect()
}

pub fn has_families(shop: &Instance) -> bool {
    shop.job_ids().any(|job| shop.family(job).is_some())
}

/// Whether the releases before version 3 of the JSON cannot hold the shop.
pub fn needs_version_3(document: &Document) -> bool {
    let shop = &document.instance;
    shop.has_state_or_rules()
        || shop.has_stage_rules()
        || shop.has_choices_or_stage_names()
        || shop.shifts().iter().any(|shift| shift.is_once)
        || document.unused.has_wildcards()
}

/// The shifts that repeat, with a row for those that have the same machine and times of day. Nothing
/// unless there is a start, they repeat weekly, and none lasts over a day.
pub fn weekly_shifts(document: &Document) -> Option<Vec<ShiftRow<'_>>> {
    let units = &document.units;
    let mut rows: Vec<ShiftRow<Weekdays>> = Vec::new();
    for shift in document.instance.shifts().iter().filter(|shift| !shift.is_once) {
        let length = units.whole_milliseconds(shift.to.checked_sub(shift.from)?)?;
        if units.whole_milliseconds(shift.period)? != WEEK || length > DAY {
            return None;
        }
        let from = units.whole_milliseconds(shift.from.rem_euclid(shift.period))?;
        let from = (from + units.start_in_week()?) % WEEK;
        let (machine, days) = (shift.machine.as_deref(), Weekdays::only(from / DAY));
        let (from, to) = (clock_text(from % DAY), clock_text((from + length - 1) % DAY + 1));
        match rows.iter_mut().find(|row| (row.machine, &row.from, &row.to) == (machine, &from, &to))
        {
            Some(row) => row.days = row.days.union(days),
            None => rows.push(ShiftRow { machine, days, from, to }),
        }
    }
    let spelled = |ShiftRow::<Weekdays> { machine, days, from, to }| ShiftRow {
        machine,
        days: days.to_string(),
        from,
        to,
    };
    Some(rows.into_iter().map(spelled).collect())
}

/// The shifts that hold once, each under its date. Nothing unless dates hold them exactly.
#[cfg(feature = "spreadsheets")]
pub fn dated_shifts(document: &Document) -> Option<Vec<ShiftRow<'_>>> {
    let (units, shifts) = (&document.units, document.instance.shifts().iter());
    let rows = shifts.filter(|shift| shift.is_once).map(|shift| {
        let (machine, from, to) =
            (shift.machine.as_deref(), date(units, shift.from)?, date(units, shift.to)?);
        if units.whole_milliseconds(shift.to - shift.from)? > DAY {
            return Some(ShiftRow { machine, days: String::new(), from, to });
        }
        let ((days, from), (_, to)) = (from.split_once(' ')?, to.split_once(' ')?);
        Some(ShiftRow { machine, days: days.into(), from: from.into(), to: to.into() })
    });
    rows.collect()
}

/// A moment as a calendar date, if that holds it exactly.
pub fn date(units: &Units, ticks: Time) -> Option<String> {
    units.whole_milliseconds(ticks).and(units.date(ticks)).map(date_text)
}

fn clock_text(time: i64) -> String {
    format!("{:02}:{:02}{}", time / 3_600_000, time / 60_000 % 60, seconds_text(time % 60_000))
}
