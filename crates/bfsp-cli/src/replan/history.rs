//! Finds where the shop contradicts the past that the saved plan has.

use bfsp_model::Operation;
use bfsp_model::files::Units;
use bfsp_model::files::internal::counted;

use super::present::Present;
use crate::error::Cause;

/// A job cannot have started if the shop is yet to release it.
pub fn check_releases(present: &Present<'_>, units: &Units) -> Result<(), Cause> {
    let shop = present.shop;
    for (job, _) in present.started().filter(|(job, _)| job.at_beginning.is_none()) {
        // A release of 0 is none: a plan that is older than the shop's start began its jobs earlier.
        let release = job.id.map(|id| shop.release(id)).filter(|&it| it >= present.now.max(1));
        if let Some(release) = release {
            let [start, release] = [job.start(), release].map(|time| units.moment_text(time));
            Err(format!(
                "job {:?} started at {start} in this plan, but the shop releases it only at \
                 {release}; correct its release, or replan from its saved start",
                job.name
            ))?;
        }
    }
    Ok(())
}

/// `unknown_settings` has the machines that are set for something that the shop does not know.
pub fn warnings(
    present: &Present<'_>,
    unknown_settings: &[(usize, String)],
    units: &Units,
) -> Vec<String> {
    let unknown = unknown_settings.first().map(|(machine, name)| {
        format!(
            "{:?} is set for {name:?}, which no job or changeover of the shop names any more, so its \
             next changeover counts from its last job",
            present.shop.machine_names()[*machine]
        )
    });
    [removed_from_the_line(present), unknown, retimed(present, units)]
        .into_iter()
        .flatten()
        .collect()
}

fn removed_from_the_line(present: &Present<'_>) -> Option<String> {
    let mut removed =
        present.started().filter(|it| it.0.id.is_none() && !present.is_done(it.0, it.1));
    let name = &removed.next()?.0.name;
    Some(format!(
        "job {name:?} is still on the line, but no longer in the shop, so its machines are taken \
         to be free{}",
        likewise(removed.count())
    ))
}

/// Only the past counts: a breakdown from now on may well delay a job that is under way. What was
/// past when the saved plan began is not looked at again.
fn retimed(present: &Present<'_>, units: &Units) -> Option<String> {
    let (shop, began) = (present.shop, present.course.beginning.as_ref().map(|it| it.now));
    let mut differences = present.started().filter_map(|(job, entered)| {
        let (times, known) = (shop.times(job.id?), job.entered_at_beginning());
        (known.saturating_sub(1)..entered).find_map(|step| {
            let stay @ Operation { machine, .. } = job.operations[step];
            let ends = shop.stage_rules()[machine].finish(
                shop.calendar(machine),
                stay.start,
                times[machine],
            );
            let is_open = Some(stay.end) > began || step >= known;
            let differs = ends != stay.end && ends.min(stay.end) < present.now;
            (differs && is_open && job.reported_left(machine).is_none()).then_some((
                &job.name,
                &shop.machine_names()[machine],
                [stay.end, ends],
            ))
        })
    });
    let (job, machine, ends) = differences.next()?;
    let [saved, ends] = ends.map(|time| units.moment_text(time));
    Some(format!(
        "job {job:?} ends on {machine:?} at {saved} in this plan, but at {ends} by the shop's times \
         and calendar{}. The past is not timed again; if the line is not where this plan has it, \
         give its progress",
        likewise(differences.count())
    ))
}

fn likewise(others: usize) -> String {
    if others == 0 { String::new() } else { format!(" (likewise {})", counted(others, "more job")) }
}
