//! The time that the chart shows.

use std::ops::Range;

use bfsp_model::internal::Calendar;
use bfsp_model::{Instance, Mode, Time};

use crate::plan::{Plan, working};

/// Standstills are left out once they would take more than `1 / SQUEEZE` of the chart.
const SQUEEZE: Time = 4;

/// Work that pauses more often than this counts as going on to its end.
const MOST_PAUSES: usize = 64;

/// The line's working time, less its long standstills if they would squeeze the work.
///
/// A night is working time as soon as one machine stays open, even if that has nothing to do.
pub fn chart_clock(plan: &Plan) -> Calendar {
    let shop = plan.shop();
    let standstills = if shop.shares_calendar() { Vec::new() } else { standstills(plan) };
    let total: Time = standstills.iter().map(|span| working(shop, span.clone())).sum();
    let squeezes = total > plan.length() / SQUEEZE;
    shop.working_calendar().closed_in(standstills.into_iter().filter(|_| squeezes))
}

/// The spans in which no machine works and one is mostly closed, if they outlast a mean operation.
fn standstills(plan: &Plan) -> Vec<Range<Time>> {
    let (shop, mut work) = (plan.shop(), Vec::new());
    for step in plan.schedule().jobs().iter().flat_map(|job| job.operations(shop)) {
        if shop.stage_rules()[step.machine].mode == Mode::Unattended {
            work.push(step.start..step.end);
        }
        for (start, end) in step.changeover.into_iter().chain([(step.start, step.end)]) {
            let mut windows = shop.calendar(step.machine).windows(start..end);
            work.extend(windows.by_ref().take(MOST_PAUSES));
            work.extend(windows.next().map(|window| window.start..end));
        }
    }
    work.sort_unstable_by_key(|span| span.start);
    let (mut standstills, mut works_until) = (Vec::new(), plan.span().start);
    for span in work {
        standstills.extend((works_until < span.start).then_some(works_until..span.start));
        works_until = works_until.max(span.end);
    }
    let (shortest, machines) = (mean_operation(shop), 0..shop.machine_count());
    standstills.retain(|span| {
        let length = working(shop, span.clone());
        let is_mostly_closed =
            |machine| 2 * shop.calendar(machine).open_time(span.clone()) < length;
        length > shortest && machines.clone().any(is_mostly_closed)
    });
    standstills
}

fn mean_operation(shop: &Instance) -> Time {
    let total: Time = shop.job_ids().flat_map(|job| shop.times(job)).sum();
    total / (shop.job_count() * shop.machine_count()) as Time
}
