//! Opening hours, by the week or by date: `machine,days,from,to`.
//!
//! `columns` tells what each column holds, and `kind` whether a row is work or a break. `rows` turns
//! each row into a rule, and `hours` a machine's rules into its week and the exceptions to it.

mod breaks;
mod clock;
mod columns;
mod hours;
mod kind;
mod rows;

pub use clock::{WeeklyClock, hours_between, time_of_day, weekdays};
pub use columns::is_header;

use super::table::LineTable;
use crate::files::document::{Entries, PartDraft, ShiftKind};
use crate::files::message::ReadResult;
use crate::files::values::{Ratio, Weekdays};
use columns::Columns;
use hours::{Hours, Timetable};

pub fn read<'a>(line: &'a LineTable<'a>) -> ReadResult<PartDraft> {
    let (table, shop) = (&line.table, line.context.names.shop);
    let clock = WeeklyClock::new(&line.context.draft.units).map_err(|it| it.at(table.place()))?;
    let rules = rows::read(line, &Columns::find(line)?)?;
    let timetable = Timetable::new(line, &clock, &rules)?;
    let general = timetable.hours(None)?;
    let own = (0..shop.machine_count()).map(|machine| {
        timetable.names(machine).then(|| timetable.hours(Some(machine))).transpose()
    });
    let own = own.collect::<ReadResult<Vec<_>>>()?;

    let (mut part, mut entries) = (PartDraft::new(Entries::Shifts(Vec::new())), Vec::new());
    let mut add = |machine, kind, times: &[Ratio]| {
        entries.push((machine, kind));
        // An entry may come of several rows, so its place is the header.
        let place = (table.header.map_or(0, |row| row.number) + 1, 1);
        part.record(times, place).map_err(|error| error.at(table.place()))
    };
    let weeks = own.iter().enumerate().filter_map(|(at, own)| Some((Some(at), own.as_ref()?)));
    for (machine, hours) in [(None, &general)].into_iter().chain(weeks) {
        for (day, span) in hours.own_week.iter().cloned() {
            let mut shifts = clock.shifts(Weekdays::only(day), span);
            shifts.try_for_each(|times| add(machine, ShiftKind::Repeating, &times))?;
        }
    }
    // Those of every machine add to a machine's own, so they are general only if all are alike.
    let all: Vec<&Hours> = own.iter().map(|own| own.as_ref().unwrap_or(&general)).collect();
    for kind in [ShiftKind::Once, ShiftKind::Closed] {
        let is_shared = all.iter().all(|it| it.exceptions(kind) == all[0].exceptions(kind));
        for (machine, hours) in all.iter().enumerate().take(if is_shared { 1 } else { all.len() }) {
            for span in hours.exceptions(kind) {
                add(Some(machine).filter(|_| !is_shared), kind, &clock.since_start(span))?;
            }
        }
    }
    Ok(PartDraft { entries: Entries::Shifts(entries), ..part })
}
