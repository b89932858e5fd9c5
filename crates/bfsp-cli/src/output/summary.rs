//! The shop and the run in a few sentences, worded once for the terminal, the report and the workbook.

use bfsp_bnb::{MergedParts, Solution, Status, StopReason};
use bfsp_model::files::internal::counted;
use bfsp_model::files::{Document, Units};
use bfsp_model::{Cost, Mode, Objective, Stage, Time};

use crate::input::input_warnings;
use crate::names::shortened;
use crate::plan::{Plan, percent};

impl Plan {
    /// One sentence on how the run ended.
    pub(super) fn stop_summary(&self) -> Option<String> {
        let solution = self.solution()?;
        let how = ending(solution.stop_reason());
        let nodes = match solution.nodes() {
            0 => String::new(),
            nodes => format!(" and {}", counted(nodes, "node")),
        };
        Some(format!("{how} after {:.2} s{nodes}.", solution.elapsed().as_secs_f64()))
    }

    /// The shop's size, and what its times mean.
    pub(crate) fn shop_summary(&self) -> String {
        let (jobs, machines) = (self.shop().job_count(), self.shop().machine_count());
        let mut text = format!("{} on {}.", counted(jobs, "job"), counted(machines, "machine"));
        if let Some(unit) = self.units().unit() {
            let name = if self.units().is_clock() { "h:mm" } else { unit.name() };
            text += &format!(" Durations in {name}.");
        }
        if let Some(state) = self.state_summary() {
            text += &format!(" {state}");
        } else if self.units().start().is_some() {
            let runs = if self.shop().has_calendar() { "" } else { " round the clock" };
            text += &format!(" The line runs{runs} from {}.", self.units().moment_text(0));
        }
        text
    }

    /// When the plan begins and what it finds on the line, if it begins from a state.
    pub(super) fn state_summary(&self) -> Option<String> {
        let (shop, now) = (self.shop(), self.shop().now()?);
        let on_line = shop.started().iter().filter(|it| it.machine < shop.machine_count()).count();
        let line = match on_line {
            0 => "an empty line".to_owned(),
            _ => format!("{} on the line", counted(on_line, "job")),
        };
        let done = match shop.completed().len() + shop.started().len() - on_line {
            0 => String::new(),
            count => format!(" and {count} done"),
        };
        let day = self.units().date(now).map(|date| date.strftime("%a ").to_string());
        let (day, now) = (day.unwrap_or_default(), self.units().moment_text(now));
        Some(format!("The plan begins at {day}{now}, with {line}{done}."))
    }

    /// What the line has beyond its machines, and the rules for the order, if anything.
    pub(crate) fn line_summary(&self) -> Option<String> {
        let shop = self.shop();
        let some = |count: usize, noun| (count > 0).then(|| counted(count, noun));
        let jobs = |has: &dyn Fn(usize) -> bool| shop.job_ids().filter(|&job| has(job)).count();
        let buffers = shop.buffers().iter().filter(|buffer| buffer.places() != Some(0)).count();
        let parts = [
            (shop.stages().len() < shop.machine_count()).then(|| "parallel machines".to_owned()),
            some(buffers, "buffer"),
            shop.has_changeovers().then(|| "changeovers".to_owned()),
            (shop.has_calendar() && !shop.shifts().is_empty()).then(|| "shifts".to_owned()),
            (shop.has_calendar() && !shop.downtime().is_empty()).then(|| "downtime".to_owned()),
            shop.stages().iter().any(|it| it.mode != Mode::Pauses).then(|| "modes".to_owned()),
            shop.stages().iter().any(Stage::has_waits).then(|| "waits".to_owned()),
            some(shop.frozen().len() - shop.started().len(), "frozen job"),
            some(jobs(&|job| shop.is_firm(job) && shop.due(job).is_some()), "firm date"),
            (jobs(&|job| !shop.after(job).is_empty()) > 0).then(|| "predecessors".to_owned()),
            some(shop.pins().len(), "pin"),
        ];
        match Vec::from_iter(parts.into_iter().flatten()).split_last()? {
            (last, []) => Some(format!("Planned with {last}.")),
            (last, others) => Some(format!("Planned with {} and {last}.", others.join(", "))),
        }
    }

    /// What durations count, where that differs from the time between two dates.
    pub(crate) fn clock_summary(&self) -> Option<String> {
        const RULE: &str = "Durations count working time, in which at least one machine is open.";
        if self.shop().working_calendar().is_always_open() {
            return None;
        }
        Some(match self.span().end - self.span().start - self.length() {
            0 => RULE.to_owned(),
            closed => {
                format!("{RULE} The line is closed for another {}.", self.duration_in_words(closed))
            }
        })
    }

    /// A duration with its unit.
    pub(crate) fn duration_in_words(&self, time: Time) -> String {
        self.units().duration_text(time) + &self.unit_suffix()
    }
}

/// The machines as they were read, and then each doubt about the reading, a sentence each.
pub fn reading_summary(document: &Document) -> impl Iterator<Item = String> {
    // A column that is no machine is most likely at an end, so a long line loses its middle.
    const AT_EACH_END: usize = 10;
    let describe = |stage: &Stage| match stage.machines.len() {
        0 => shortened(&stage.name, 40).into_owned(),
        1..=3 => format!(
            "{} ({})",
            shortened(&stage.name, 40),
            shortened(&stage.machines.join(" or "), 80)
        ),
        count => format!("{} ({count} machines)", shortened(&stage.name, 40)),
    };
    let mut names: Vec<_> = document.instance().stages().iter().map(describe).collect();
    if let hidden @ 2.. = names.len().saturating_sub(2 * AT_EACH_END) {
        names.splice(AT_EACH_END..AT_EACH_END + hidden, [format!("{hidden} more")]);
    }
    let warnings = input_warnings(document).map(|warning| format!("Warning: {warning}."));
    [format!("Line: {}", names.join(" → "))].into_iter().chain(warnings)
}

pub fn objective_label(objective: Objective) -> &'static str {
    match objective {
        Objective::Tardiness => "Total tardiness",
        Objective::WeightedTardiness => "Weighted tardiness",
        Objective::FlowTime => "Flow time",
        Objective::Makespan => "Makespan",
        Objective::LateJobs => "Late jobs",
        Objective::WeightedLateJobs => "Weighted late jobs",
        Objective::ChangeoverTime => "Changeovers",
        _ => objective.name(),
    }
}

/// How a run ended, as the start of a sentence.
pub fn ending(reason: StopReason) -> &'static str {
    match reason {
        StopReason::Completed => "Finished",
        StopReason::TimeLimit => "Stopped at the time limit",
        StopReason::WorkLimit => "Stopped at the work limit",
        StopReason::Interrupted => "Interrupted",
        _ => "Stopped",
    }
}

/// How much of the value a better order could save at most. Rounded up, so only a proof shows 0.
pub fn gap_text(value: Cost, lower_bound: Cost) -> String {
    format!("{:.1}%", (percent(value - lower_bound, value) * 10.0).ceil() / 10.0)
}

/// A run's progress in one line: the best value, the bound and the gap.
pub fn progress_text(units: &Units, objective: Objective, value: Cost, bound: Cost) -> String {
    let gap = gap_text(value, bound);
    let [best, bound] = [value, bound].map(|it| units.value_text(objective, it));
    format!("best {best}  bound {bound}  gap {gap}")
}

/// The warning after a merge that proves nothing yet.
pub fn incomplete_proof(solution: &Solution) -> Option<String> {
    let parts = solution.merged_parts().filter(|_| solution.status() != Status::Optimal)?;
    Some(format!("the proof is not complete; run these parts again: {}", parts_to_run(parts)?))
}

/// The parts that are missing or open, as `sbatch --array` takes them: `2,5-8`. `None` if there are none.
pub fn parts_to_run(parts: &MergedParts) -> Option<String> {
    let mut numbers = [parts.missing.as_slice(), &parts.open].concat();
    numbers.sort_unstable();
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges = Vec::from_iter(numbers.chunk_by(|a, b| a + 1 == *b).map(range));
    (!ranges.is_empty()).then(|| ranges.join(","))
}
