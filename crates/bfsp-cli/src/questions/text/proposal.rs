//! A proposed plan beside the one that was asked about.

use std::io::{self, Write};

use bfsp_model::files::internal::counted;
use bfsp_model::{Objective, TimedJob};

use crate::output::{objective_label, write_aligned};
use crate::questions::answer::{Basis, Proposal, position};

/// A terminal lists at most this many of the jobs that pay.
const MOST_PAYERS: usize = 10;

impl Basis {
    /// What changes, and who pays. Only a plan that `is_optimised` was chosen for its value.
    pub(super) fn write_proposal(
        &self,
        proposal: &Proposal,
        is_optimised: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (schedule, value) = (proposal.plan.schedule(), proposal.plan.value());
        let others = match self.moves(schedule) {
            0 => "the other jobs keep their order".to_owned(),
            count => format!("{} moved", counted(count, "other job")),
        };
        writeln!(out, "  Position {}; {others}.", position(schedule, self.job).unwrap_or(0))?;
        let quality = match (is_optimised, proposal.is_best) {
            (false, _) => "",
            (true, true) => ", proven the best for that",
            (true, false) => ", the best found for that",
        };
        let [old, new] = [self.value(), value].map(|it| self.amount(it));
        let (label, change) = (objective_label(self.objective), self.signed(value - self.value()));
        writeln!(out, "  {label}: {old} → {new} ({change}){quality}.")?;
        if is_optimised && self.best_value.0 < self.value() {
            let (best, price) =
                (self.amount(self.best_value.0), self.signed(value - self.best_value.0));
            writeln!(
                out,
                "  Reordering alone would give {best}, so the price of this date is {price}."
            )?;
        }
        let [old, new] = [&self.schedule, schedule].map(|it| it.value(Objective::ChangeoverTime));
        if old != new && self.objective != Objective::ChangeoverTime {
            writeln!(out, "  Changeovers: {} → {}.", self.duration(old), self.duration(new))?;
        }
        self.write_payers(proposal, is_optimised, out)?;
        let Some(alone) = &proposal.one_move else { return Ok(()) };
        writeln!(
            out,
            "  With no other job moved: position {}, finish {}, {} {}, {} late or later.",
            position(alone.plan.schedule(), self.job).unwrap_or(0),
            self.moment(alone.finish),
            label.to_lowercase(),
            self.signed(alone.plan.value() - self.value()),
            match self.payers(alone).len() {
                0 => "no job".to_owned(),
                count => counted(count, "job"),
            },
        )
    }

    fn write_payers(
        &self,
        proposal: &Proposal,
        says_none: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let payers = self.payers(proposal);
        match payers.len() {
            0 if says_none => writeln!(out, "  No other job becomes late or later."),
            0 => Ok(()),
            1 => writeln!(out, "  1 job pays:"),
            count => writeln!(out, "  {count} jobs pay:"),
        }?;
        let row = |&[old, new]: &[&TimedJob; 2]| {
            let late = self.duration(new.tardiness());
            let how = match old.tardiness() {
                0 => format!("becomes late by {late}"),
                before => format!("is late by {late} instead of {}", self.duration(before)),
            };
            let firm = if self.shop().is_firm(new.job()) { " (firm)" } else { "" };
            let finish = format!("finishes at {}", self.moment(new.finish()));
            vec![format!("    {}{firm}", self.name(new.job())), how, finish]
        };
        let mut rows = Vec::from_iter(payers.iter().take(MOST_PAYERS).map(row));
        if let more @ 1.. = payers.len().saturating_sub(MOST_PAYERS) {
            rows.push(vec![format!("    and {more} more")]);
        }
        write_aligned(out, &rows, |_| false)
    }
}
