//! The keys of version 2 that describe the line, and the stages of versions 4 and 5.

use std::cell::RefCell;

use serde_json::value::RawValue;

use super::source::Source;
use crate::files::document::{
    ChangeoverEntry, Entries, Members, PartDraft, ShiftKind, StageEntry, Units, UnusedChangeover,
    UnusedChangeovers, scope_name,
};
use crate::files::line::{
    Names, WeeklyClock, hours_between, listed_machines, parse_buffer, parse_count, parse_mode,
    stage_named, time_of_day, weekdays,
};
use crate::files::message::ReadResult;
use crate::files::values::Ratio;
use crate::limits::MAX_MACHINES;

/// The values are those of `buffers`, `changeovers`, `shifts`, `downtime` and `frozen`.
pub fn read<'a>(
    json: &Source<'a>,
    [buffers, changeovers, shifts, downtime, frozen]: [Option<&'a RawValue>; 5],
    names: &Names,
    units: &Units,
) -> ReadResult<Vec<PartDraft>> {
    let reader = LineReader { json, names, units, unused: RefCell::default() };
    let buffer = |item: &RawValue| {
        let buffer = json.locate(item, parse_buffer(item.get().trim_matches('"')))?;
        Ok(vec![(buffer, [])])
    };
    let job = |item| Ok(vec![(json.name(item)?, [])]);
    let parts = [
        buffers.map(|list| json.part(list, Entries::Buffers, buffer)),
        changeovers.map(|list| {
            let part = json.part(list, Entries::Changeovers, |it| reader.changeover(it))?;
            Ok(PartDraft { unused: reader.unused.take(), ..part })
        }),
        shifts.map(|list| json.part(list, Entries::Shifts, |item| reader.shift(item))),
        downtime.map(|list| json.part(list, Entries::Downtime, |item| reader.closure(item))),
        frozen.map(|list| json.part(list, Entries::Frozen, job)),
    ];
    parts.into_iter().flatten().collect()
}

pub fn stages<'a>(
    json: &Source<'a>,
    list: &'a RawValue,
    names: &Names,
    version: u8,
) -> ReadResult<PartDraft> {
    json.part(list, Entries::stages, |item| {
        let [stage, machines, mode, least, most] =
            json.object(item, ["stage", "machines", "mode", "min wait", "max wait"])?;
        let given = match machines {
            None => Members::Unchanged,
            Some(value) if version < 5 => {
                return Err(
                    json.error(value, "a stage can give its machines only with \"version\": 5")
                );
            }
            Some(list) if list.get().starts_with('[') => {
                let given =
                    json.list(list, "machines", MAX_MACHINES)?.into_iter().map(|it| json.name(it));
                let given = given.collect::<ReadResult<Vec<_>>>()?;
                json.locate(list, parse_count(&given.len().to_string()))?;
                json.locate(list, listed_machines(names, given.iter().map(String::as_str)))?
            }
            Some(count) => {
                Members::Count(json.locate(count, parse_count(count.get().trim_matches('"')))?)
            }
        };
        let stage = json.required(stage, "stage", item)?;
        let (name, machines) = json.locate(stage, stage_named(names, &json.name(stage)?, given))?;
        let mode = mode.map(|mode| json.locate(mode, parse_mode(&json.name(mode)?))).transpose()?;
        let least = least.map_or(Ok(Ratio::whole(0)), |least| json.number(least));
        let times = [least].into_iter().chain(most.map(|most| json.number(most)));
        let entry = StageEntry {
            name,
            machines,
            mode: mode.unwrap_or_default(),
            has_max_wait: most.is_some(),
        };
        Ok(vec![(entry, times.collect::<ReadResult<Vec<_>>>()?)])
    })
}

struct LineReader<'a, 'b> {
    json: &'b Source<'a>,
    names: &'b Names<'b>,
    units: &'b Units,
    unused: RefCell<UnusedChangeovers>,
}

/// The entries that one item of a list stands for, each with its times.
type Item<T, const N: usize> = ReadResult<Vec<(T, [Ratio; N])>>;

impl<'a> LineReader<'a, '_> {
    fn changeover(&self, item: &'a RawValue) -> Item<ChangeoverEntry, 1> {
        let json = self.json;
        let [machine, from, to, time] = json.object(item, ["machine", "from", "to", "time"])?;
        let machine = self.machine(machine)?;
        let from = from.map(|from| json.name(from)).transpose()?;
        let to = json.name(json.required(to, "to", item)?)?;
        let value = json.required(time, "time", item)?;
        let (time, shop) = (json.number(value)?, self.names.shop);
        let before = from.as_deref().map(|name| self.names.find_subject(name));
        if let (None | Some(Some(_)), Some(to)) = (before, self.names.find_subject(&to)) {
            return Ok(vec![(ChangeoverEntry { machine, from: before.flatten(), to }, [time])]);
        }
        if time.is_negative() {
            return Err(json.error(value, "the time is negative"));
        }
        let spelled = |name| self.names.find_subject(name).map_or(name, |it| it.name(shop));
        let machine = machine.map(|scope| scope_name(shop, scope));
        let (from, to) = (from.as_deref().map(spelled), spelled(&to));
        self.unused.borrow_mut().add(UnusedChangeover { machine, from, to, time, cell: None });
        Ok(Vec::new())
    }

    /// Either days and times of day, or times since the start that repeat with a period or hold once.
    #[allow(clippy::type_complexity, reason = "the count of times differs by kind")]
    fn shift(
        &self,
        item: &'a RawValue,
    ) -> ReadResult<Vec<((Option<usize>, ShiftKind), Vec<Ratio>)>> {
        let (json, keys) = (self.json, ["machine", "days", "from", "to", "period", "once"]);
        let [machine, days, from, to, period, once] = json.object(item, keys)?;
        let machine = self.machine(machine)?;
        let (from, to) = (json.required(from, "from", item)?, json.required(to, "to", item)?);
        let numbers = |all: &[_]| all.iter().map(|&it| json.number(it)).collect::<ReadResult<_>>();
        let repeating = (machine, ShiftKind::Repeating);
        match (days, period, once.map_or(Ok(false), |once| json.flag(once))?) {
            (None, None, true) => Ok(vec![((machine, ShiftKind::Once), numbers(&[from, to])?)]),
            (None, Some(period), false) => Ok(vec![(repeating, numbers(&[from, to, period])?)]),
            (Some(days), None, false) => {
                let clock = json.locate(item, WeeklyClock::new(self.units))?;
                let time = |value| json.locate(value, time_of_day(&json.name(value)?));
                let days = json.locate(days, weekdays(&json.name(days)?, None))?;
                let shifts = clock.shifts(days, hours_between(time(from)?, time(to)?));
                Ok(shifts.map(|it| (repeating, it.to_vec())).collect())
            }
            _ => {
                Err(json
                    .error(item, "a shift has one of the keys \"days\", \"period\" and \"once\""))
            }
        }
    }

    fn closure(&self, item: &'a RawValue) -> Item<Option<usize>, 2> {
        let json = self.json;
        let [machine, from, to] = json.object(item, ["machine", "from", "to"])?;
        let time = |value, key| json.number(json.required(value, key, item)?);
        Ok(vec![(self.machine(machine)?, [time(from, "from")?, time(to, "to")?])])
    }

    fn machine(&self, value: Option<&RawValue>) -> ReadResult<Option<usize>> {
        let machine = |value| self.json.locate(value, self.names.scope(&self.json.name(value)?));
        value.map(machine).transpose()
    }
}
