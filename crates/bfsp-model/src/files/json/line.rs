//! The keys of version 2 that describe the line, and the stages of version 4.

use std::cell::RefCell;

use serde_json::value::RawValue;

use super::source::Source;
use crate::files::document::{
    ChangeoverEntry, Entries, PartDraft, ShiftKind, StageEntry, Units, UnusedChangeover,
    UnusedChangeovers,
};
use crate::files::line::{
    Names, WeeklyClock, hours_between, parse_buffer, parse_mode, time_of_day, weekdays,
};
use crate::files::message::ReadResult;
use crate::files::values::Ratio;

/// The values are those of `buffers`, `changeovers`, `shifts`, `downtime`, `stages` and `frozen`.
pub fn read<'a>(
    json: &Source<'a>,
    [buffers, changeovers, shifts, downtime, stages, frozen]: [Option<&'a RawValue>; 6],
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
        stages.map(|list| json.part(list, Entries::stages, |item| reader.stage(item))),
        frozen.map(|list| json.part(list, Entries::Frozen, job)),
    ];
    parts.into_iter().flatten().collect()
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
        let machine = machine.map(|machine| shop.machine_names()[machine].as_str());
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

    fn stage(&self, item: &'a RawValue) -> ReadResult<Vec<(StageEntry, Vec<Ratio>)>> {
        let json = self.json;
        let [stage, mode, least, most] =
            json.object(item, ["stage", "mode", "min wait", "max wait"])?;
        let stage = json.required(stage, "stage", item)?;
        let machine = json.locate(stage, self.names.machine(&json.name(stage)?))?;
        let mode = mode.map(|mode| json.locate(mode, parse_mode(&json.name(mode)?))).transpose()?;
        let least = least.map_or(Ok(Ratio::whole(0)), |least| json.number(least));
        let times = [least].into_iter().chain(most.map(|most| json.number(most)));
        let entry =
            StageEntry { machine, mode: mode.unwrap_or_default(), has_max_wait: most.is_some() };
        Ok(vec![(entry, times.collect::<ReadResult<_>>()?)])
    }

    fn machine(&self, value: Option<&RawValue>) -> ReadResult<Option<usize>> {
        let machine = |value| self.json.locate(value, self.names.machine(&self.json.name(value)?));
        value.map(machine).transpose()
    }
}
