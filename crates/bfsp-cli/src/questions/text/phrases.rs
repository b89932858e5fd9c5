//! Names, times and sentences that both answers use.

use std::io::{self, Write};

use bfsp_model::files::internal::printable;
use bfsp_model::{Cost, JobId, Time, TimedJob};

use crate::input::input_warnings;
use crate::output::{Cell, ending, in_days, in_hours};
use crate::plan::unit_suffix;
use crate::questions::answer::{Basis, Proposal, Standing, timed};

impl Basis {
    pub(super) fn name(&self, job: JobId) -> String {
        printable(self.shop().job_name(job)).into_owned()
    }

    pub(super) fn machine(&self, machine: usize) -> String {
        printable(&self.shop().machine_names()[machine]).into_owned()
    }

    pub(super) fn moment(&self, time: Time) -> String {
        self.units().moment_text(time)
    }

    pub(super) fn due(&self, time: Time) -> String {
        Cell::Due(time).text(self.units())
    }

    pub(super) fn duration(&self, time: Time) -> String {
        self.units().duration_text(time) + &unit_suffix(self.units())
    }

    pub(super) fn amount(&self, value: Cost) -> String {
        let suffix = (!self.objective.counts_jobs()).then(|| unit_suffix(self.units()));
        self.units().value_text(self.objective, value) + &suffix.unwrap_or_default()
    }

    pub(super) fn signed(&self, change: Cost) -> String {
        format!("{}{}", if change < 0 { "" } else { "+" }, self.amount(change))
    }

    pub(super) fn plan_name(&self) -> &'static str {
        match (self.is_given, self.best_value.1) {
            (true, _) => "the given plan",
            (false, true) => "the best plan (proven)",
            (false, false) => "the best plan found",
        }
    }

    pub(super) fn firm_proviso(&self) -> &'static str {
        let shop = self.shop();
        let is_firm =
            |it: &TimedJob| it.job() != self.job && shop.is_firm(it.job()) && it.due().is_some();
        if self.schedule.jobs().iter().any(is_firm) { " with the firm dates kept" } else { "" }
    }

    /// The sentence on how late the job is in the plan.
    pub(super) fn verdict(&self) -> String {
        let (name, is_done) = (self.name(self.job), self.standing() == Standing::Done);
        let Some(job) = timed(&self.schedule, self.job) else {
            return format!("{name} is done; the progress does not say when it finished.");
        };
        let [is, finishes] =
            if is_done { ["is done, and was", "finished"] } else { ["is", "finishes"] };
        let finish = self.moment(job.finish());
        let Some((due, lateness)) = job.due().zip(job.lateness()) else {
            return format!("{name} has no due date, and {finishes} at {finish}.");
        };
        let (units, by_calendar) = (self.units(), (job.finish() - due).abs());
        let amount = match in_hours(units, lateness.abs()) {
            _ if by_calendar == lateness.abs() => in_days(units, by_calendar),
            _ if lateness == 0 => "no working time".to_owned(),
            working => format!(
                "{working} of working time ({} by the calendar)",
                in_days(units, by_calendar)
            ),
        };
        let how = match lateness {
            1.. => format!("late by {amount}"),
            _ if by_calendar == 0 => "just on time".to_owned(),
            _ => format!("on time, with {amount} to spare"),
        };
        format!(
            "{name} {is} {how}: it {finishes} at {finish}, for a due date of {}.",
            self.due(due)
        )
    }

    /// A finish that is meant to be the earliest, and how sure that is.
    pub(super) fn earliest_text(&self, proposal: &Proposal) -> String {
        let finish = self.moment(proposal.finish);
        match proposal.finish_bound {
            _ if proposal.is_earliest() => format!("{finish} (proven the earliest)"),
            bound if bound <= self.shop().now().unwrap_or(0) => {
                format!("{finish} (the earliest found)")
            }
            bound => {
                format!("{finish} (the earliest found; none is before {})", self.moment(bound))
            }
        }
    }

    pub(super) fn write_ending(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out)?;
        input_warnings(&self.document).try_for_each(|it| writeln!(out, "Warning: {it}."))?;
        writeln!(out, "{} after {:.2} s.", ending(self.stop_reason), self.elapsed.as_secs_f64())
    }
}
