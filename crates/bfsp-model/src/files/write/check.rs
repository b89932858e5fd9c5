//! Reads a written file back, and compares it with the shop.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::line::has_families;
use super::rules::Rules;
use super::table::FAMILY;
use crate::files::document::Document;
use crate::files::message::quoted;
use crate::files::options::ReadOptions;
use crate::files::values::Ticks;
use crate::line::Started;
use crate::{Instance, JobId, Operation, State, Time};

pub fn check(document: &Document, bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    // Without changeovers, a table's families are read only on request.
    let family_column = has_families(&document.instance).then(|| FAMILY.to_owned());
    let options = ReadOptions { family_column, ..ReadOptions::new() };
    let copy = options.read_bytes(&bytes, "it would not read back");
    // Advice on reading is of no use to someone who is writing.
    let copy = copy.map_err(|error| format!("{}: {}", error.location(), error.cause()))?;
    match difference(document, &copy).or_else(|| Some(line_difference(document, copy)?.into())) {
        Some(part) => Err(format!("{part} would not read back the same; {}", remedy(document))),
        None => Ok(bytes),
    }
}

/// Every format writes a number as a decimal, and the readers round one of thirteen digits.
fn remedy(Document { units, .. }: &Document) -> &'static str {
    match (units.ticks_per_unit, units.ticks_per_weight) {
        (1, 1) => "JSON holds any shop of whole numbers",
        _ => {
            "JSON holds any name, and a number of too many digits must be rounded or in a finer unit"
        }
    }
}

/// The first thing that differs, in the user's terms: the copy may have a coarser tick.
fn difference(original: &Document, copy: &Document) -> Option<String> {
    let (shop, other) = (&original.instance, &copy.instance);
    if original.units == copy.units && shop == other {
        return None;
    }
    if shop.machine_names() != other.machine_names() {
        return Some("the machines' names".to_owned());
    }
    let describe = |Document { instance, units, .. }: &Document, job| {
        let times = instance.times(job).iter().zip(0..);
        let times = Vec::from_iter(
            times.map(|(&time, machine)| (units.time(time), instance.can_use(job, machine))),
        );
        let dates =
            (instance.due(job).map(|due| units.time(due)), units.time(instance.release(job)));
        (instance.job_name(job).to_owned(), times, dates, units.weight(instance.weight(job)))
    };
    let differs =
        |&job: &usize| job >= other.job_count() || describe(original, job) != describe(copy, job);
    if let Some(job) = shop.job_ids().find(differs) {
        return Some(format!("job {}", quoted(shop.job_name(job))));
    }
    let time_axis = |document: &Document| (document.units.unit, document.units.start);
    (time_axis(original) != time_axis(copy)).then(|| "the unit or the start".to_owned())
}

/// The first part of the line whose effect differs between the two. The jobs and machines must be
/// equal.
fn line_difference(original: &Document, copy: Document) -> Option<&'static str> {
    let Some([original, copy]) = in_common_ticks(original, copy) else {
        return Some("the line's times");
    };
    let (shop, other) = (&original.instance, &copy.instance);
    let (rules, copied) = (Rules::new(shop), Rules::new(other));
    let parts = [
        ("the families", shop.job_ids().all(|job| shop.family(job) == other.family(job))),
        ("the buffers", shop.buffers() == other.buffers()),
        ("the changeovers", has_same_changeovers(shop, other)),
        (
            "the calendars",
            (0..shop.machine_count()).all(|it| shop.calendar(it) == other.calendar(it)),
        ),
        ("the stages", shop.stages() == other.stages()),
        ("the frozen jobs", shop.frozen() == other.frozen()),
        ("the progress", shop.now() == other.now() && facts(shop) == facts(other)),
        ("the pins", rules.pins() == copied.pins()),
        ("the firm dates", shop.job_ids().all(|job| shop.is_firm(job) == other.is_firm(job))),
        ("the predecessors", shop.job_ids().all(|job| rules.after(job) == copied.after(job))),
    ];
    parts.into_iter().find(|part| !part.1).map(|part| part.0)
}

fn in_common_ticks(original: &Document, copy: Document) -> Option<[Cow<'_, Document>; 2]> {
    let (own, other) = (original.units.ticks_per_unit, copy.units.ticks_per_unit);
    let mut common = Ticks::with_tick(own);
    common.refine(other)?;
    let original = match common.per_unit / own {
        1 => Cow::Borrowed(original),
        factor => Cow::Owned(original.clone().in_finer_ticks(factor).ok()?),
    };
    Some([original, Cow::Owned(copy.in_finer_ticks(common.per_unit / other).ok()?)])
}

/// What the state says of the jobs, whatever the order of its rows. What it says of the machines shows
/// in the first changeovers.
#[allow(clippy::type_complexity, reason = "it is only compared")]
fn facts(
    shop: &Instance,
) -> (Vec<(JobId, usize, Time, Vec<Operation>)>, BTreeSet<(String, Option<Time>)>) {
    let past = |it: &Started| it.past.iter().map(|&stay| Operation { turn: 0, ..stay }).collect();
    let started = shop.started().iter().map(|it| (it.job, it.machine, it.left, past(it)));
    let done = shop.state().iter().filter_map(|fact| match fact {
        State::Done { job, finish, .. } => Some((job.clone(), *finish)),
        _ => None,
    });
    (Vec::from_iter(started), BTreeSet::from_iter(done))
}

fn has_same_changeovers(shop: &Instance, other: &Instance) -> bool {
    has_changeovers_of(shop, other) && has_changeovers_of(other, shop)
}

/// Whether each changeover that takes time in `shop` takes the same in `other`.
fn has_changeovers_of(shop: &Instance, other: &Instance) -> bool {
    let ((matrix, families), (copy, copied)) =
        (shop.changeover_matrix(), other.changeover_matrix());
    // Jobs that both shops group alike are compared once. A lone one never follows itself.
    let mut groups = vec![BTreeMap::new(); matrix.families() as usize];
    for job in shop.job_ids() {
        *groups[families[job] as usize].entry(copied[job]).or_insert(0) += 1;
    }
    let groups_of = |own| groups[own as usize].iter().map(move |(&it, &count)| ((own, it), count));
    let start = (matrix.families(), copy.families());
    (0..start.0).flat_map(groups_of).map(|(from, _)| from).chain([start]).all(|from| {
        let next = matrix.successors(from.0).flat_map(groups_of);
        let mut next = next.filter(|&(to, count)| to != from || count > 1);
        next.all(|(to, _)| matrix.between(from.0, to.0) == copy.between(from.1, to.1))
    })
}
