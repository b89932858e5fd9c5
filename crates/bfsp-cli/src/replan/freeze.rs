//! Says a state with frozen jobs and release dates, where those give the same times.
//!
//! That form needs no newer file format, so a workbook can hold it, and the checkpoints of releases
//! that knew no state still resume.

use bfsp_model::{Instance, Schedule, Sequence, State};

/// The shop `stated` without its state, if that changes no time of any sequence. Its started jobs
/// must have their pasts.
///
/// The started jobs are frozen and released at their starts, and all others are released now.
pub fn without_state(stated: &Instance) -> Option<Instance> {
    let (now, started) = (stated.now().filter(|_| !stated.is_hybrid())?, stated.started());
    let mut earliest = vec![now; stated.job_count()];
    for job in started {
        earliest[job.job] = job.past.first()?.start;
    }
    let builder = stated.to_builder().without_state();
    let released = builder.map_jobs(|id, job| job.release(stated.release(id).max(earliest[id])));
    let frozen = stated.frozen().iter().map(|&job| stated.job_name(job));
    let shop = released.frozen(frozen).build().ok()?;
    if shop.has_state_or_rules() || !stated.completed().is_empty() || has_hidden_setting(stated) {
        return None;
    }
    let [theirs, ours] =
        [stated, &shop].map(|it| bfsp_eval::schedule(it, &Sequence::file_order(it)));
    let mut pairs = theirs.jobs().iter().zip(ours.jobs()).take(started.len());
    let has_same_past = pairs.all(|(old, new)| old.operations(stated).eq(new.operations(&shop)));
    (has_same_past && has_same_changeovers(stated, &shop, &ours)).then_some(shop)
}

/// Whether a later changeover may count from something other than a started job. The plan could not
/// tell the next replanning of it.
fn has_hidden_setting(stated: &Instance) -> bool {
    let last_done = stated.state().iter().rfind(|fact| matches!(fact, State::Done { .. }));
    let is_gone = matches!(last_done, Some(State::Done { past, .. }) if past.is_empty());
    let is_set = stated.state().iter().any(|fact| matches!(fact, State::SetFor { .. }));
    stated.changeovers().len() > 0 && (is_gone || is_set)
}

/// Whether the changeover behind the started jobs takes as long in both shops, whichever job comes
/// next, and cannot begin before now.
fn has_same_changeovers(stated: &Instance, shop: &Instance, schedule: &Schedule) -> bool {
    let (last, count) = (stated.started().last(), stated.started().len());
    let free = |machine| {
        let last = schedule.jobs()[..count].last();
        last.and_then(|job| job.operations(shop).nth(machine)).map_or(0, |stay| stay.departure)
    };
    (0..shop.machine_count()).all(|machine| {
        let begins_in_time = Some(shop.calendar(machine).open(free(machine))) >= stated.now();
        let to_come = last.filter(|last| last.machine < machine).map(|last| last.job);
        schedule.jobs()[count..].iter().all(|next| {
            let time = shop.changeover_time(machine, last.map(|last| last.job), next.job());
            time == stated.changeover_time(machine, to_come, next.job())
                && (time == 0 || begins_in_time)
        })
    })
}
