//! The progress as a row for each job that has started, and for each machine with a setting.

use std::collections::HashMap;

use super::columns::{Columns, filled, is_done};
use super::facts::Facts;
use super::present::warn_of_undated;
use super::time_left;
use super::whereabouts::{Whereabouts, whereabouts};
use crate::files::document::scope_machines;
use crate::files::line::moments::Moments;
use crate::files::line::table::{Context, LineTable};
use crate::files::meaning::DateReader;
use crate::files::message::{ReadError, ReadResult, listed, quoted};
use crate::files::source::GridRow;
use crate::files::values::{DAY, Ratio};

pub fn read<'a>(
    line: &'a LineTable<'a>,
    columns: &Columns<'a>,
    facts: &mut Facts<'a, '_>,
) -> ReadResult<()> {
    let table = &line.table;
    let finishes = finishes(line, columns, facts.now)?;
    let (mut done, mut settings, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_rows = HashMap::new();
    for (&row, finish) in table.rows.iter().zip(finishes) {
        if filled(row, Some(columns.job)).is_none() {
            let to = filled(row, columns.family).map(|cell| cell.text);
            settings.extend(
                machines_of_setting(line, columns, row)?.into_iter().map(|it| (row, it, to)),
            );
            continue;
        }
        let (name, whereabouts) =
            (facts.job_name(row)?, whereabouts(line, columns, row, finish.is_some())?);
        if let Whereabouts::Awaited(machine) = whereabouts {
            settings.push((row, machine, Some(name)));
            continue;
        }
        if let Some(first) = first_rows.insert(name, row.number) {
            let cause =
                format!("{} has two states; see also {}", quoted(name), table.grid.row_name(first));
            return Err(table.cell_error(row, columns.job, cause));
        }
        let mut is_finish_used = whereabouts == Whereabouts::Done;
        match whereabouts {
            Whereabouts::Done => done.push((row, finish)),
            Whereabouts::At(machine) | Whereabouts::FinishedAt(machine) => {
                let operation = (facts.job_on_line(row)?, machine);
                let left = match whereabouts {
                    Whereabouts::At(_) => time_left::of_job(line, columns, row, operation)?,
                    _ => Some(Ratio::whole(0)),
                };
                let column = columns.measures.first().map_or(columns.job, |it| it.1);
                let cause = "the time left is missing; write 0 if the job is finished there";
                let left = left.ok_or_else(|| table.cell_error(row, column, cause))?;
                let since = finish.filter(|_| left.is_zero() && facts.has_stages());
                is_finish_used = since.is_some();
                match since {
                    Some(since) => facts.finished(row, operation, since)?,
                    None => facts.on_line(row, operation, left)?,
                }
            }
            _ => unknown.extend(line.context.names.job(name).is_err().then(|| quoted(name))),
        }
        if finish.is_some() && !is_finish_used {
            let doubt =
                format!("job {} is not done, so its completion time is ignored", quoted(name));
            line.warn(row, doubt, "clear it, or write \"done\" for the machine");
        }
    }
    if !unknown.is_empty() {
        table
            .report
            .note(format!("not started, and not among the orders: {}", listed(unknown, 12)));
    }
    if done.iter().all(|(_, finish)| finish.is_some()) {
        let time = |finish: Option<Ratio>| finish.map_or(0.0, Ratio::to_f64);
        done.sort_by(|first, second| time(first.1).total_cmp(&time(second.1)));
    }
    for (row, finish) in done {
        let family = facts.family(row);
        facts.done(row, family, finish)?;
    }
    settings.into_iter().try_for_each(|(row, machine, to)| {
        facts.set_for(row, machine, to, time_left::of_changeover(line, columns, row)?)
    })
}

/// The machines of a row without a job. A row of only a remark has none.
fn machines_of_setting<'a>(
    line: &'a LineTable<'a>,
    columns: &Columns<'a>,
    row: GridRow<'a>,
) -> ReadResult<Vec<usize>> {
    let says_more =
        filled(row, columns.family).is_some() || time_left::cells(columns, row).next().is_some();
    let place = filled(row, columns.machine);
    if place
        .is_some_and(|it| line.context.names.find_machine(it.text).is_none() && is_done(it.text))
    {
        return Err(line.table.cell_error(row, columns.job, "the job that is done has no name"));
    }
    if place.is_none() {
        let error =
            || line.table.cell_error(row, columns.job, "the row names no job and no machine");
        return if says_more { Err(error()) } else { Ok(Vec::new()) };
    }
    let (scopes, shop) = (line.machines(row, columns.machine)?, line.context.names.shop);
    let machines =
        |scope: Option<usize>| scope.map_or(0..shop.machine_count(), |it| scope_machines(shop, it));
    Ok(scopes.into_iter().flat_map(machines).collect())
}

/// Each row's completion time. A date alone ends with its day, or at the present if that is today.
fn finishes<'a>(
    line: &'a LineTable<'a>,
    columns: &Columns<'a>,
    now: Ratio,
) -> ReadResult<Vec<Option<Ratio>>> {
    let Some(ends) = Moments::find(line, &columns.ends, columns.day)? else {
        return Ok(vec![None; line.table.rows.len()]);
    };
    let Context { draft, options, .. } = line.context;
    let dates = DateReader::beside(draft, &[&ends.field], &line.notation, options).up_to(now);
    warn_of_undated(line, &ends.field, now);
    let earliest = dates.moments(&ends.field, |row, date| ends.time(row, date))?;
    let latest = dates.moments(&ends.field, |row, date| Ok(ends.time(row, date)?.or(Some(DAY))))?;
    ends.field.read(|row| {
        let moments = earliest[row].zip(latest[row]);
        let Some((earliest, latest)) = moments.filter(|_| ends.is_given(row)) else {
            return Ok(None);
        };
        if earliest.to_f64() > now.to_f64() {
            return Err(ReadError::new("the job is completed after now"));
        }
        if earliest != latest {
            line.table
                .report
                .note("a completion without a time of day is at the end of that day, or now");
        }
        Ok(Some(if latest.to_f64() > now.to_f64() { now } else { latest }))
    })
}
