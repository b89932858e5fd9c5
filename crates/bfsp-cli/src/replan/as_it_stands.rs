//! Checks a saved plan of a hybrid line as it stands. Only its operations count, so it may have been edited by hand or
//! made by another program.

use bfsp_eval::internal::hybrid::{PlanFault, checked};
use bfsp_model::files::{DateTime, Document, TimeUnit};
use bfsp_model::internal::NameIndex;
use bfsp_model::{JobId, Operation, Schedule, Sequence, Time};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::saved_plan::{SavedOperation, entry_of};
use super::saved_time::SavedTime;
use crate::error::Cause;
use crate::plan::unit_suffix;
use crate::schedule_json::SavedSchedule;

#[derive(Deserialize)]
struct Entry {
    job: String,
    operations: Vec<SavedOperation>,
}

/// The sequence that remembers the plan, and its schedule.
pub fn checked_plan(
    saved: &SavedSchedule<'_>,
    document: &Document,
) -> Result<(Sequence, Schedule), Cause> {
    let (shop, units) = (document.instance(), document.units());
    check_axis(saved, document)?;
    let entries = saved.get::<Vec<&RawValue>>("schedule")?.into_iter().enumerate();
    let entries = entries.map(|(index, entry)| {
        entry_of(entry).map_err(|cause| format!("schedule[{index}]: {cause}"))
    });
    let entries = entries.collect::<Result<Vec<Entry>, _>>()?;
    let jobs = NameIndex::new(shop.job_ids().map(|job| (job, shop.job_name(job))));
    let machines = NameIndex::new(shop.machine_names().iter().map(String::as_str).enumerate());
    let ticks = |time: SavedTime| {
        let is_whole = time.finer_by(units.ticks_per_unit(), units.unit()) == Some(1);
        let ticks = time
            .ticks(units.ticks_per_unit())
            .filter(|ticks| is_whole && ticks.unsigned_abs() <= 1 << 60);
        ticks.ok_or("a time is too large, or has more decimals than the shop's")
    };
    let operation = |stay: &SavedOperation| -> Result<Operation, Cause> {
        let name = stay.machine.as_ref().ok_or("the key \"machine\" is missing")?;
        let machine =
            machines.find(name).ok_or_else(|| format!("the shop has no machine {name:?}"))?;
        let mut operation =
            Operation::new(None, ticks(stay.start)?, ticks(stay.end)?, ticks(stay.leave)?)
                .on(machine);
        operation.turn = stay.turn;
        Ok(operation)
    };
    let (mut order, mut rows) = (Vec::<JobId>::new(), vec![Vec::new(); shop.job_count()]);
    for (index, Entry { job, operations }) in entries.iter().enumerate() {
        let job = jobs
            .find(job)
            .ok_or_else(|| format!("schedule[{index}]: the shop has no job {job:?}"))?;
        let row = operations.iter().enumerate().map(|(step, stay)| {
            operation(stay)
                .map_err(|cause| format!("schedule[{index}].operations[{step}]: {cause}"))
        });
        rows[job] = row.collect::<Result<_, _>>()?;
        order.push(job);
    }
    let listed = order.clone();
    // The jobs on the line come first, and then the others as they enter it.
    let mut started = vec![usize::MAX; shop.job_count()];
    shop.started().iter().enumerate().for_each(|(position, it)| started[it.job] = position);
    order.sort_by_key(|&job| (started[job], rows[job].first().map(|stay| stay.start)));
    let sequence = Sequence::new(shop, order)?;

    let duration = |time: Time| units.duration_text(time) + &unit_suffix(units);
    let schedule =
        checked(shop, sequence.jobs(), &rows, [&|time| units.moment_text(time), &duration]);
    let schedule = schedule.map_err(|PlanFault { job, machine, cause }| {
        let index = listed.iter().position(|&it| it == job).unwrap_or_default();
        let step = rows[job].iter().rposition(|stay| Some(stay.machine) == machine);
        format!(
            "schedule[{index}]{}: {cause}",
            step.map(|it| format!(".operations[{it}]")).unwrap_or_default()
        )
    })?;
    Ok((sequence.following(shop, &schedule), schedule))
}

/// The saved times must count as the shop's do.
fn check_axis(saved: &SavedSchedule<'_>, document: &Document) -> Result<(), Cause> {
    let units = document.units();
    if saved.has("unit") && saved.get::<Option<TimeUnit>>("unit")? != units.unit() {
        Err(format!(
            "its times are not in {}, as the shop's are",
            units.unit().map_or("no unit", TimeUnit::name)
        ))?;
    }
    let start = || {
        Ok::<_, Cause>(
            saved
                .get::<Option<String>>("start_date")?
                .map(|it| it.parse::<DateTime>())
                .transpose()?,
        )
    };
    if saved.has("start_date") && start()? != units.start() {
        Err("its times count from another start than the shop's")?;
    }
    Ok(())
}
