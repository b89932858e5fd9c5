//! The JSON form of a shop. Version 2 adds families and the line, version 3 its state and the
//! rules on the order, version 4 the stages, and version 5 their machines and the word `skip`.

mod line;
mod source;
mod state;

use std::collections::HashMap;

use serde_json::value::RawValue;
use source::Source;

use super::document::{
    Details, Draft, Entries, JobEntry, PartDraft, ShopBuilder, Units, regroup, report_contents,
};
use super::line::Names;
use super::message::{ReadError, ReadResult, Report, listed, quoted};
use super::options::{ReadOption, ReadOptions};
use super::source::Cell;
use super::values::{Number, Ratio, Ticks, Value};
use crate::InstanceError;
use crate::limits::{MAX_JOBS, MAX_MACHINES};
use crate::names::composed;

pub const FORMAT: &str = "bfsp-shop";

const LINE_KEYS: [&str; 5] = ["buffers", "changeovers", "shifts", "downtime", "frozen"];
const STATE_KEYS: [&str; 3] = ["now", "progress", "pins"];

pub fn is_likely(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.starts_with("//")).unwrap_or_default();
    first.starts_with('{') || (first.starts_with('[') && text.ends_with(']'))
}

pub fn read(text: &str, options: &ReadOptions, report: &Report) -> ReadResult<Draft> {
    let json = &Source::parse(text, report)?;
    let root = json.root;
    let keys = [
        "format",
        "version",
        "name",
        "unit",
        "clock",
        "start",
        "machines",
        "jobs",
        "buffers",
        "changeovers",
        "shifts",
        "downtime",
        "frozen",
        "now",
        "progress",
        "pins",
        "stages",
    ];
    let [format, version, name, unit, clock, start, machines, jobs, parts @ ..] =
        json.object(root, keys)?;
    let text = |value: Option<&RawValue>| value.map(|value| json.name(value)).transpose();
    let (name, unit, start) = (text(name)?, text(unit)?, text(start)?);
    if let Some(other) = text(format)?.filter(|format| format != FORMAT) {
        let error = match other.as_str() {
            "bfsp-schedule" => ReadError::found_schedule(),
            _ => ReadError::new(format!("the format is {}, not \"{FORMAT}\"", quoted(&other))),
        };
        return Err(error.at(json.place(root)));
    }
    let version = version.map_or(Ok(1), |version| version_number(json, version))?;
    let clock = clock.is_some_and(|clock| clock.get() == "true");
    let mut units = json.locate(root, Units::stored(unit.as_deref(), clock, start.as_deref()))?;

    let mut axis = units.clone();
    axis.complete(options)?;
    let list = json.required(jobs, "jobs", root)?;
    let jobs = json.list(list, "jobs", MAX_JOBS)?;
    let (shop, details, after) = Default::default();
    let mut reader = JobReader { json, options, axis, version, shop, details, after };
    jobs.iter().try_for_each(|job| reader.add(job))?;
    let (JobReader { mut shop, details, after, .. }, mut spellings) = (reader, HashMap::new());
    for family in shop.jobs.iter_mut().filter_map(|job| job.family.as_mut()) {
        let first = spellings.entry(composed(family).into_owned());
        *family = first.or_insert_with(|| family.clone()).clone();
    }
    let machines: Vec<String> = match machines {
        Some(names) => {
            let names = json.list(names, "machines", MAX_MACHINES)?;
            names.into_iter().map(|name| json.name(name)).collect::<ReadResult<_>>()?
        }
        None => {
            let count = shop.jobs.first().map_or(1, |entry| entry.times.len());
            (1..=count).map(|number| format!("M{number}")).collect()
        }
    };
    let mut instance = shop.build(machines, &mut units).map_err(|error| {
        let position = |name| shop.jobs.iter().rposition(|job| job.name == name);
        json.error(job_named_in(&error).and_then(position).map_or(root, |at| jobs[at]), error)
    })?;
    report.add_fact("JSON");
    report.add_fact(format!("line {}", listed(instance.machine_names(), 12)));
    report_contents(&instance, report);
    instance.has_firm_dates().then(|| report.add_fact("firm dates"));
    units.complete(options)?;
    let [buffers, changeovers, shifts, downtime, frozen, now, progress, pins, stages] = parts;
    let of_line = [buffers, changeovers, shifts, downtime, frozen];
    let [buffers, changeovers, shifts, downtime, frozen] =
        counting_from(2, version, LINE_KEYS, of_line, report);
    let [stages] = counting_from(4, version, ["stages"], [stages], report);
    let of_line = [buffers, changeovers, shifts, downtime, frozen];
    let of_state = counting_from(3, version, STATE_KEYS, [now, progress, pins], report);
    let mut parts = Vec::new();
    if version > 1 {
        if let Some(list) = stages {
            let mut part = line::stages(json, list, &Names::new(&instance), version)?;
            instance = regroup(&instance, &mut part)?;
            parts.push(part);
        }
        let names = Names::new(&instance);
        parts.extend(line::read(json, of_line, &names, &units)?);
        parts.extend(state::read(json, of_state, &names)?);
    }
    if after.iter().any(|jobs| !jobs.is_empty()) {
        let places = json.part(list, |_| Entries::Frozen(Vec::new()), |_| Ok(vec![((), [])]))?;
        let entries = Entries::Predecessors { lists: after, column: None };
        parts.push(PartDraft { entries, ..places });
    }
    let mut draft = Draft { parts, details, ..Draft::new(instance, units, report) };
    draft.report.name = name.unwrap_or(draft.report.name);
    Ok(draft)
}

fn version_number(json: &Source, version: &RawValue) -> ReadResult<u8> {
    match version.get().trim_matches('"').parse::<f64>() {
        Ok(number @ (1.0 | 2.0 | 3.0 | 4.0 | 5.0)) => Ok(number as u8),
        _ => {
            let given = quoted(version.get());
            Err(json
                .error(version, format!("version {given} is unknown; this release reads 1 to 5")))
        }
    }
}

/// The values of keys that a version brought. In an earlier one such a key is unknown, and so must stay
/// without effect.
fn counting_from<'a, const N: usize>(
    first: u8,
    version: u8,
    keys: [&str; N],
    values: [Option<&'a RawValue>; N],
    report: &Report,
) -> [Option<&'a RawValue>; N] {
    if version >= first {
        return values;
    }
    let given = keys.into_iter().zip(values).filter(|(_, value)| value.is_some());
    given.for_each(|(key, _)| note_version(report, key, first));
    [None; N]
}

fn note_version(report: &Report, key: &str, first: u8) {
    report.note(format!("the key \"{key}\" is ignored; it counts only with \"version\": {first}"));
}

struct JobReader<'a> {
    json: &'a Source<'a>,
    options: &'a ReadOptions,
    /// The unit and the start.
    axis: Units,
    version: u8,
    shop: ShopBuilder,
    details: Details,
    /// Each job's predecessors.
    after: Vec<Vec<String>>,
}

impl<'a> JobReader<'a> {
    fn add(&mut self, job: &'a RawValue) -> ReadResult<()> {
        let (json, ShopBuilder { times: ticks, weights, jobs, .. }) = (self.json, &mut self.shop);
        let (due, release) = ("due|due date|deadline", "release|release date");
        let (name, times) = ("name|id|job", "times|processing times");
        let [name, times, due, release, weight, family, quantity, firm, after] = json.object(
            job,
            [name, times, due, release, "weight", "family", "quantity", "firm", "after"],
        )?;
        let [firm, after] =
            counting_from(3, self.version, ["firm", "after"], [firm, after], json.report);
        let name =
            name.map_or_else(|| Ok(format!("J{}", jobs.len() + 1)), |name| json.name(name))?;
        let one = Ratio::whole(1);
        let mut pieces = one;
        if self.options.is_per_unit() {
            pieces = json.number(json.required(quantity, "quantity", job)?)?;
            if pieces.is_negative() {
                return Err(json.error(job, "the quantity is negative"));
            }
        } else if quantity.is_some() {
            let advice = "if the times are those of one piece, pass {}";
            json.report.advise("the key \"quantity\" is ignored", advice, [ReadOption::PerUnit]);
        }
        let shown = quantity.and_then(|it| Number::parse_with_point(it.get().trim_matches('"')));
        let shown =
            shown.map(|it| it.value).filter(|it| !it.is_negative() && it.to_decimal().is_some());
        self.details.quantities.extend(shown.map(|pieces| (name.clone(), pieces)));
        let store = |value: &RawValue, factor: Ratio, ticks: &mut Ticks| {
            let index = json.number(value)?.times(factor).and_then(|number| ticks.push(number));
            let text = quoted(value.get().trim_matches('"'));
            index.ok_or_else(|| json.error(value, format!("{text} {}", Ticks::OVERFLOW)))
        };
        let (first, mut skipped) = (ticks.values.len(), Vec::new());
        for time in json.list(json.required(times, "times", job)?, "times", MAX_MACHINES)? {
            if !time.get().trim_matches('"').eq_ignore_ascii_case(Cell::SKIP) {
                store(time, pieces, ticks)?;
            } else if self.version < 5 {
                return Err(json.error(time, "a job can skip a machine only with \"version\": 5"));
            } else {
                skipped.push(ticks.values.len() - first);
                ticks.values.push(0);
            }
        }
        let times = first..ticks.values.len();
        // A date needs its time of day, as it might else mean either end of that day.
        let mut moment = |value: &RawValue, is_release: bool| {
            let text = value.get().trim_matches('"');
            if !matches!(Value::parse(text), Some(Value::Date(date)) if date.time.is_some()) {
                return store(value, one, ticks);
            }
            let fault = |problem| json.error(value, format!("{} {problem}", quoted(text)));
            let time = self.axis.moment(text, None, json.report).map_err(fault)?;
            let time = if is_release && time.is_negative() { Ratio::whole(0) } else { time };
            ticks.push(time).ok_or_else(|| fault(Ticks::OVERFLOW))
        };
        let due = due.map(|due| moment(due, false)).transpose()?;
        let release = release.map(|release| moment(release, true)).transpose()?;
        let weight = weight.map(|weight| store(weight, one, weights)).transpose()?;
        let has_families = self.version > 1
            || self.options.changeovers.is_some()
            || self.options.family_column.is_some();
        if family.is_some() && !has_families {
            note_version(json.report, "family", 2);
        }
        let family = family.filter(|_| has_families).map(|it| json.name(it)).transpose()?;
        let is_firm = firm.map_or(Ok(false), |firm| json.flag(firm))?;
        let after = after.map_or(Ok(Vec::new()), |list| json.list(list, "jobs", MAX_JOBS))?;
        self.after.push(after.into_iter().map(|job| json.name(job)).collect::<ReadResult<_>>()?);
        jobs.push(JobEntry { name, times, skipped, due, release, weight, family, is_firm });
        Ok(())
    }
}

fn job_named_in(error: &InstanceError) -> Option<&str> {
    match error {
        InstanceError::RepeatedJob(job)
        | InstanceError::NoUsableMachine(job)
        | InstanceError::NegativeWeight(job)
        | InstanceError::NegativeRelease(job)
        | InstanceError::NegativeTime { job, .. }
        | InstanceError::WrongTimeCount { job, .. } => Some(job),
        InstanceError::UnnamedJob(_) => Some(""),
        _ => None,
    }
}
