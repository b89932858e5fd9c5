//! The keys of version 3: `now`, `progress` and `pins`.

use serde_json::value::RawValue;

use super::source::Source;
use crate::files::document::{Entries, PartDraft, StateDraft, StateEntry};
use crate::files::line::{Names, parse_position};
use crate::files::message::ReadResult;
use crate::files::values::Ratio;
use crate::limits::MAX_MACHINES;

/// The values are those of `now`, `progress` and `pins`.
pub fn read<'a>(
    json: &Source<'a>,
    [now, progress, pins]: [Option<&'a RawValue>; 3],
    names: &Names,
) -> ReadResult<Vec<PartDraft>> {
    let mut parts = Vec::new();
    if now.or(progress).is_some() {
        let now = now.map(|now| json.number(now)).transpose()?;
        let wrap = |entries| Entries::State(StateDraft { now, entries });
        parts.push(match progress {
            Some(list) => json.part(list, wrap, |item| Ok(vec![fact(json, item, names)?]))?,
            None => PartDraft::new(wrap(Vec::new())),
        });
    }
    let pin = |item| {
        let [job, position] = json.object(item, ["job", "position"])?;
        let (job, position) =
            (json.required(job, "job", item)?, json.required(position, "position", item)?);
        let position = json.locate(position, parse_position(position.get().trim_matches('"')))?;
        Ok(vec![((json.name(job)?, position), [])])
    };
    parts.extend(pins.map(|list| json.part(list, Entries::Pins, pin)).transpose()?);
    Ok(parts)
}

fn fact<'a>(
    json: &Source<'a>,
    item: &'a RawValue,
    names: &Names,
) -> ReadResult<(StateEntry, Vec<Ratio>)> {
    let keys = ["job", "done", "finished", "machine", "left", "family", "past"];
    let [job, done, finished, machine, left, family, operations] = json.object(item, keys)?;
    let is_done = done.map_or(Ok(false), |done| json.flag(done))?;
    let own = if is_done { finished } else { Some(json.required(left, "left", item)?) };
    let mut times = Vec::from_iter(own.map(|time| json.number(time)).transpose()?);
    let past = operations.map_or(Ok(Vec::new()), |list| past(json, list, names, &mut times))?;
    let machine = || {
        let machine = json.required(machine, "machine", item)?;
        json.locate(machine, names.machine(&json.name(machine)?))
    };
    let entry = match job {
        _ if is_done => {
            let job = json.name(json.required(job, "job", item)?)?;
            let job = names.exact_job(&job).map_or(job, |job| names.shop.job_name(job).to_owned());
            let family = family.map(|family| json.name(family)).transpose()?;
            StateEntry::Done { job, family, is_dated: finished.is_some(), past }
        }
        Some(job) => {
            let job = json.locate(job, names.job(&json.name(job)?))?;
            match finished.filter(|_| past.is_empty() && times[0].is_zero()) {
                Some(finish) => {
                    times[0] = json.number(finish)?;
                    StateEntry::Finished { job, machine: machine()? }
                }
                None => StateEntry::OnLine { job, machine: machine()?, past },
            }
        }
        None if operations.is_some() => return Err(json.error(item, "only a job has a past")),
        None => {
            let to = json.name(json.required(family, "family", item)?)?;
            StateEntry::SetFor { machine: machine()?, to }
        }
    };
    Ok((entry, times))
}

/// Adds each operation's times, and tells its machine and whether it had a changeover. Only those of a hybrid line name it.
fn past<'a>(
    json: &Source<'a>,
    list: &'a RawValue,
    names: &Names,
    times: &mut Vec<Ratio>,
) -> ReadResult<Vec<(usize, bool)>> {
    let operation = |(index, item): (usize, _)| {
        let keys = ["machine", "changeover", "start", "end", "leave"];
        let [machine, changeover, moments @ ..] = json.object(item, keys)?;
        let machine = match names
            .shop
            .is_hybrid()
            .then(|| json.required(machine, "machine", item))
            .transpose()?
        {
            Some(name) => json.locate(name, names.machine(&json.name(name)?))?,
            None => index.min(names.shop.machine_count() - 1),
        };
        let mut values = changeover.map_or(Ok(Vec::new()), |it| json.list(it, "times", 2))?;
        if let Some(changeover) = changeover.filter(|_| values.len() != 2) {
            return Err(json.error(changeover, "a changeover has its start and its end"));
        }
        for (value, key) in moments.into_iter().zip(&keys[2..]) {
            values.push(json.required(value, key, item)?);
        }
        for value in values {
            times.push(json.number(value)?);
        }
        Ok((machine, changeover.is_some()))
    };
    json.list(list, "operations", MAX_MACHINES)?.into_iter().enumerate().map(operation).collect()
}
