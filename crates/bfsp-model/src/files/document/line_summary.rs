//! Says what line was read, and what was assumed of it.

use std::collections::HashSet;

use super::changeover_notes;
use super::part_draft::Origin;
use super::units::Units;
use super::unused_changeovers::UnusedChangeovers;
use crate::files::message::{Report, counted, listed, quoted};
use crate::files::options::ReadOption;
use crate::files::values::{WEEK, date_text};
use crate::{Instance, LinePart, Mode, Stage, State};

pub fn report(
    shop: &Instance,
    units: &Units,
    origins: &[(LinePart, Origin)],
    unused: &UnusedChangeovers,
    report: &Report,
) {
    let downtime = origins.iter().find(|origin| origin.0 == LinePart::Downtime);
    let closures = downtime.map_or(0, |origin| origin.1.cells.len());
    for (part, origin) in origins {
        let source = origin.label.as_ref().map(|label| format!(" from {label}"));
        report.add_fact(contents(shop, units, *part, closures) + &source.unwrap_or_default());
    }
    changeover_notes::report(shop, unused, report);
    note_open_machines(shop, units, report);
    warn_of_undated_firm_jobs(shop, report);
}

/// So many `closures` are the downtime's own. The others come of the shifts' dates.
fn contents(shop: &Instance, units: &Units, part: LinePart, closures: usize) -> String {
    match part {
        LinePart::Buffers if shop.has_buffers() => {
            let is_uniform = shop.buffers().windows(2).all(|pair| pair[0] == pair[1]);
            let buffers = shop.buffers().iter().take(if is_uniform { 1 } else { usize::MAX });
            format!("buffers {}", listed(buffers, 12))
        }
        LinePart::Buffers => "no buffers".to_owned(),
        LinePart::Changeovers => {
            let families: HashSet<_> = shop.job_ids().filter_map(|job| shop.family(job)).collect();
            let changeovers = counted(shop.changeovers().len(), "changeover");
            match families.len() {
                0 => changeovers,
                1 => format!("1 family and {changeovers}"),
                count => format!("{count} families and {changeovers}"),
            }
        }
        LinePart::Shifts => {
            let (once, repeating): (Vec<_>, Vec<_>) =
                shop.shifts().iter().partition(|it| it.is_once);
            let period = repeating.first().and_then(|it| units.whole_milliseconds(it.period));
            let how_often = if period == Some(WEEK) { " a week" } else { "" };
            let kinds = [
                (repeating.len(), "shift", how_often),
                (once.len(), "shift", " by date"),
                (shop.downtime().len().saturating_sub(closures), "closure", " by date"),
            ];
            let kinds = kinds.iter().filter(|it| it.0 > 0).map(|it| counted(it.0, it.1) + it.2);
            Some(listed(kinds, 3)).filter(|it| !it.is_empty()).unwrap_or("no shifts".to_owned())
        }
        LinePart::Downtime => counted(closures, "closure"),
        LinePart::Stages => stages(shop, units),
        LinePart::State => state(shop, units),
        LinePart::Frozen if shop.frozen_names().is_empty() => "no frozen jobs".to_owned(),
        LinePart::Frozen => format!("frozen {}", listed(shop.frozen_names(), 12)),
        LinePart::Pins if shop.pins().is_empty() => "no pins".to_owned(),
        LinePart::Pins => {
            let pins = shop.pins().iter().map(|(job, position)| format!("{job}={position}"));
            format!("pins {}", listed(pins, 12))
        }
        LinePart::Predecessors => {
            let jobs = shop.job_ids().filter(|&job| !shop.after(job).is_empty()).count();
            format!("predecessors of {}", counted(jobs, "job"))
        }
    }
}

fn stages(shop: &Instance, units: &Units) -> String {
    let stages = shop.stages();
    let is_no_wait =
        stages.len() > 1 && stages[..stages.len() - 1].iter().all(|it| it.max_wait == Some(0));
    let time = |ticks| units.time(ticks).full_text();
    let describe = |stage: &Stage| {
        let mode = (stage.mode != Mode::Pauses).then(|| stage.mode.to_string());
        let wait = match (stage.min_wait, stage.max_wait) {
            (0, Some(0)) => Some("then no wait".to_owned()).filter(|_| !is_no_wait),
            (0, None) => None,
            (0, Some(most)) => Some(format!("then a wait of at most {}", time(most))),
            (least, None) => Some(format!("then a wait of at least {}", time(least))),
            (least, Some(most)) => {
                Some(format!("then a wait of {} to {}", time(least), time(most)))
            }
        };
        let machines =
            (!stage.machines.is_empty()).then(|| listed(&stage.machines, 4).replace(", ", " or "));
        let said = Vec::from_iter(machines.into_iter().chain(mode).chain(wait));
        (!said.is_empty()).then(|| format!("{} ({})", stage.name, said.join(", ")))
    };
    match (listed(stages.iter().filter_map(describe), 12), is_no_wait) {
        (said, true) if said.is_empty() => "no job waits".to_owned(),
        (said, false) if said.is_empty() => "no modes or waits".to_owned(),
        (said, true) => format!("no job waits; stages {said}"),
        (said, false) => format!("stages {said}"),
    }
}

fn state(shop: &Instance, units: &Units) -> String {
    let count = |test: fn(&State) -> bool| shop.state().iter().filter(|it| test(it)).count();
    let done = count(|fact| matches!(fact, State::Done { .. }));
    let set = count(|fact| matches!(fact, State::SetFor { .. }));
    let now = units.moment_text(shop.now().unwrap_or_default());
    match shop.state().len() {
        0 => format!("an empty line at {now}"),
        all => {
            let settings = (set > 0).then(|| format!(", {} set", counted(set, "machine")));
            let (on_line, settings) = (all - done - set, settings.unwrap_or_default());
            format!("progress at {now} ({done} done, {on_line} on the line{settings})")
        }
    }
}

fn warn_of_undated_firm_jobs(shop: &Instance, report: &Report) {
    let jobs = shop.job_ids().filter(|&job| shop.is_firm(job) && shop.due(job).is_none());
    let jobs = listed(jobs.map(|job| quoted(shop.job_name(job))), 12);
    if !jobs.is_empty() {
        let doubt = format!("these jobs are firm, but have no due date to hold: {jobs}");
        report.warn_plainly(doubt, "give each one");
    }
}

fn note_open_machines(shop: &Instance, units: &Units, report: &Report) {
    let covered: HashSet<_> = shop.shifts().iter().map(|shift| shift.machine.as_ref()).collect();
    if let (true, Some(start)) = (covered.is_empty(), units.start.map(date_text)) {
        let exception = if shop.downtime().is_empty() { "" } else { ", but for its downtime" };
        let rule = format!("round the clock from {start}, weekends included{exception}");
        let note = format!("the line is taken to run {rule}");
        report.advise(note, "{} gives its opening hours", [ReadOption::Shifts]);
    } else if !covered.is_empty() && !covered.contains(&None) {
        let open = shop.machine_names().iter().filter(|&name| !covered.contains(&Some(name)));
        let open = listed(open.map(|name| quoted(name)), 12);
        if !open.is_empty() {
            report.note(format!("machines without a shift run round the clock: {open}"));
        }
    }
}
