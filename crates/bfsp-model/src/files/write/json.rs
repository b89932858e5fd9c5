//! JSON with a line for each job, and for each entry of the line.

use serde_json::Value;

use super::line::{self, has_families, weekly_shifts};
use super::rules::Rules;
use crate::files::document::Document;
use crate::files::json::FORMAT;
use crate::files::source::Cell;
use crate::files::values::Zone;
use crate::{Buffer, Mode, Operation, State};

pub fn text(document: &Document) -> String {
    let (shop, units) = (&document.instance, &document.units);
    let time = |ticks| units.time(ticks).full_text();
    // An earlier release must refuse what it would misread, and read all else.
    let has_line = has_families(shop) || !line::parts(shop).is_empty();
    let has_named_zone = matches!(units.zone, Some(Zone::Named(_)));
    let version = match line::needs_version_3(document) || has_named_zone {
        _ if shop.has_choices_or_stage_names() => 5,
        _ if shop.has_stage_rules() => 4,
        true => 3,
        false => 1 + u8::from(has_line),
    };
    let rules = Rules::new(shop);
    let mut members = vec![
        ("format", string(FORMAT)),
        ("version", version.to_string()),
        ("name", string(&document.name)),
    ];
    members.extend(units.unit.map(|unit| ("unit", string(unit.name()))));
    members.extend(units.clock.then(|| ("clock", true.to_string())));
    members.extend(units.start_text().map(|start| ("start", string(&start))));
    let columns = line::time_columns(shop);
    members.push(("machines", list(columns.iter().map(|(name, _)| string(name)))));
    let jobs = shop.job_ids().map(|job| {
        let (weight, release) = (shop.weight(job), shop.release(job));
        let times = columns.iter().map(|&(_, machine)| match shop.can_use(job, machine) {
            true => time(shop.times(job)[machine]),
            false => string(Cell::SKIP),
        });
        object([
            ("name", Some(string(shop.job_name(job)))),
            ("times", Some(list(times))),
            ("due", shop.due(job).map(time)),
            (
                "weight",
                (weight != units.ticks_per_weight).then(|| units.weight(weight).full_text()),
            ),
            ("release", (release != 0).then(|| time(release))),
            ("family", shop.family(job).map(string)),
            ("firm", shop.is_firm(job).then(|| true.to_string())),
            ("after", names(&rules.after(job))),
        ])
    });
    members.extend(rows("jobs", jobs));
    members.extend(line_members(document));
    members.extend(names(&rules.frozen()).map(|jobs| ("frozen", jobs)));
    members.extend(shop.now().map(|now| ("now", time(now))));
    members.extend(rows("progress", shop.state().iter().map(|it| fact(document, it))));
    let pin = |(job, at): (_, usize)| {
        object([("job", Some(string(job))), ("position", Some(at.to_string()))])
    };
    members.extend(rows("pins", rules.pins().into_iter().map(pin)));
    let members: Vec<_> =
        members.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
    format!("{{\n{}\n}}\n", members.join(",\n"))
}

fn line_members(document: &Document) -> impl Iterator<Item = (&'static str, String)> {
    let shop = &document.instance;
    let time = |ticks| Some(document.units.time(ticks).full_text());
    let machine = |name: Option<&str>| ("machine", name.map(string));
    let buffers = shop.buffers().iter().map(|buffer| match buffer {
        Buffer::Places(places) => places.to_string(),
        Buffer::Unlimited => string("unlimited"),
    });
    let changeovers =
        line::changeovers(document, line::needs_version_3(document)).map(|(on, from, to, time)| {
            object([
                machine(on),
                ("from", from.map(string)),
                ("to", Some(string(to))),
                ("time", Some(time)),
            ])
        });
    // Days and times of day stay right if the shop is later read with another start.
    let weekly = weekly_shifts(document);
    let by_days = weekly.iter().flatten().map(|row| {
        let [days, from, to] = [&row.days, &row.from, &row.to].map(|it| Some(string(it)));
        object([machine(row.machine), ("days", days), ("from", from), ("to", to)])
    });
    let by_times = shop.shifts().iter().filter(|row| row.is_once || weekly.is_none()).map(|row| {
        let [from, to, period] = [row.from, row.to, row.period].map(time);
        let last = if row.is_once { ("once", Some(true.to_string())) } else { ("period", period) };
        object([machine(row.machine.as_deref()), ("from", from), ("to", to), last])
    });
    let shifts = rows("shifts", by_days.chain(by_times));
    let downtime = shop.downtime().iter().map(|row| {
        object([machine(row.machine.as_deref()), ("from", time(row.from)), ("to", time(row.to))])
    });
    let stages =
        shop.stages().iter().enumerate().filter(|it| !it.1.is_plain() || !it.1.machines.is_empty());
    let stages = stages.map(|(index, stage)| {
        let listed = || names(&Vec::from_iter(stage.machines.iter().map(String::as_str)));
        object([
            ("stage", Some(string(&stage.name))),
            (
                "machines",
                line::identical_machines(shop, index)
                    .map(|count| count.to_string())
                    .or_else(listed),
            ),
            ("mode", (stage.mode != Mode::Pauses).then(|| string(stage.mode.name()))),
            ("min_wait", time(stage.min_wait).filter(|_| stage.min_wait > 0)),
            ("max_wait", stage.max_wait.and_then(time)),
        ])
    });
    let members = [
        shop.has_buffers().then(|| ("buffers", list(buffers))),
        rows("changeovers", changeovers),
        shifts,
        rows("downtime", downtime),
        rows("stages", stages),
    ];
    members.into_iter().flatten()
}

fn fact(document: &Document, fact: &State) -> String {
    let time = |ticks| Some(document.units.time(ticks).full_text());
    let operation = |it: &Operation| {
        let changeover =
            it.changeover.map(|(from, to)| list([from, to].into_iter().flat_map(time)));
        let shop = &document.instance;
        object([
            (
                "machine",
                shop.machine_names()
                    .get(it.machine)
                    .filter(|_| shop.is_hybrid())
                    .map(|it| string(it)),
            ),
            ("changeover", changeover),
            ("start", time(it.start)),
            ("end", time(it.end)),
            ("leave", time(it.departure)),
        ])
    };
    let operations =
        |past: &[Operation]| ("past", (!past.is_empty()).then(|| list(past.iter().map(operation))));
    let name = |key, name: &String| (key, Some(string(name)));
    match fact {
        State::Done { job, family, finish, past } => object([
            name("job", job),
            ("done", Some(true.to_string())),
            ("finished", finish.and_then(time)),
            ("family", family.as_deref().map(string)),
            operations(past),
        ]),
        State::OnLine { job, machine, left, finish, past } => object([
            name("job", job),
            name("machine", machine),
            ("left", time(*left)),
            ("finished", finish.and_then(time)),
            operations(past),
        ]),
        State::SetFor { machine, to, left } => {
            object([name("machine", machine), ("left", time(*left)), name("family", to)])
        }
    }
}

/// Nothing if there are none.
fn names(names: &[&str]) -> Option<String> {
    (!names.is_empty()).then(|| list(names.iter().map(|name| string(name))))
}

fn string(text: &str) -> String {
    Value::from(text).to_string()
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// On one line, without the keys that have no value.
fn object<const N: usize>(members: [(&str, Option<String>); N]) -> String {
    let members = members.into_iter().filter_map(|(key, it)| Some(format!("\"{key}\": {}", it?)));
    format!("{{{}}}", members.collect::<Vec<_>>().join(", "))
}

/// A key whose list has a line for each item, unless it has none.
fn rows(key: &str, items: impl Iterator<Item = String>) -> Option<(&str, String)> {
    let items = items.collect::<Vec<_>>().join(",\n    ");
    (!items.is_empty()).then(|| (key, format!("[\n    {items}\n  ]")))
}
