//! The answers as text for a planner. Each claim says whether it is proven or the best found.

mod causes;
mod phrases;
mod proposal;

use std::io::{self, Write};

use bfsp_model::TimedJob;

use super::answer::{Reach, Standing, position};
use super::explain::Explanation;
use super::promise::Promise;
use crate::output::write_aligned;

impl Explanation {
    /// Writes how late the job is, where the time goes, and what would help.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let basis = &self.basis;
        writeln!(out, "{}", basis.verdict())?;
        if let (Some(first), Some(place)) =
            (self.chain().first(), position(&basis.schedule, basis.job))
        {
            let count = basis.schedule.jobs().len();
            writeln!(out, "It is job {place} of {count} in {}.", basis.plan_name())?;
            writeln!(out, "\nWhere the time from {} goes:", basis.moment(first.from))?;
            write_aligned(out, &basis.cause_rows(self.chain()), |column| column > 0)?;
            writeln!(out, "\nThe chain of events:")?;
            write_aligned(out, &basis.chain_rows(self.chain()), |_| false)?;
        }
        self.write_remedies(out)?;
        basis.write_ending(out)
    }

    pub(crate) fn write_remedies(&self, out: &mut dyn Write) -> io::Result<()> {
        let (basis, Some(reach)) = (&self.basis, self.on_time()) else { return Ok(()) };
        let Some(proposal) = self.proposal() else {
            return match basis.standing() {
                Standing::Done => Ok(()),
                Standing::OnLine => {
                    writeln!(out, "\nIt is on the line, so no order changes its finish.")
                }
                _ => writeln!(out, "\nIt is frozen, so no order changes its finish."),
            };
        };
        let (firm, finish) = (basis.firm_proviso(), basis.moment(proposal.finish));
        let earliest = || format!("The earliest finish is {}.", basis.earliest_text(proposal));
        match reach {
            Reach::Possible => {
                writeln!(out, "\nIt can be on time{firm}, and then finishes at {finish}.")
            }
            Reach::Impossible => {
                writeln!(out, "\nNo plan has it on time{firm} (proven). {}", earliest())
            }
            _ => writeln!(
                out,
                "\nNo plan was found that has it on time{firm}, but one may exist. {}",
                earliest()
            ),
        }?;
        if Some(proposal.finish) != self.job().map(TimedJob::finish) {
            basis.write_proposal(proposal, true, out)?;
        }
        let Some(breaking) = self.breaking_firm_dates() else { return Ok(()) };
        let finish = basis.moment(breaking.finish);
        writeln!(
            out,
            "\nIt can be on time at the cost of a firm date, and then finishes at {finish}."
        )?;
        basis.write_proposal(breaking, false, out)
    }
}

impl Promise {
    /// Writes the two dates, and what each costs.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (basis, name) = (&self.basis, self.basis.name(self.basis.job));
        if matches!(basis.standing(), Standing::Done | Standing::OnLine)
            && basis.standing().is_fixed(basis.shop())
        {
            writeln!(out, "{}", basis.verdict())?;
            if basis.standing() == Standing::OnLine {
                writeln!(out, "It is on the line, so no order changes its finish.")?;
            }
            return basis.write_ending(out);
        }
        match self.harmless() {
            Ok(harmless) => {
                let date = basis.earliest_text(harmless);
                writeln!(
                    out,
                    "{name} can be promised for {date}, with no other job late or later for it."
                )?;
                basis.write_proposal(harmless, false, out)
            }
            Err(reach) => writeln!(out, "{}", none_spares(&name, "another job", reach)),
        }?;
        let firm = basis.firm_proviso();
        match self.earliest() {
            Ok(earliest) if self.harmless().is_ok_and(|it| it.finish == earliest.finish) => {
                let claim =
                    if earliest.is_earliest() { "No plan" } else { "No plan that was found" };
                writeln!(out, "\n{claim} finishes it earlier{firm}, whichever jobs pay.")
            }
            Ok(earliest) => {
                writeln!(out, "\nThe earliest at all{firm} is {}.", basis.earliest_text(earliest))?;
                basis.write_proposal(earliest, true, out)
            }
            Err(reach) => writeln!(out, "\n{}", none_spares(&name, "a firm job", reach)),
        }?;
        if let Some(breaking) = self.breaking_firm_dates() {
            writeln!(
                out,
                "The least harm found finishes it at {}.",
                basis.moment(breaking.finish)
            )?;
            basis.write_proposal(breaking, false, out)?;
        }
        writeln!(out)?;
        if let Some((due, reach)) = basis.shop().due(basis.job).zip(self.on_time()) {
            let claim = match reach {
                [Reach::Possible, _] => "can be met at no other job's cost".to_owned(),
                [Reach::Impossible, Reach::Possible] => {
                    "can be met only at other jobs' cost (proven)".to_owned()
                }
                [_, Reach::Possible] => {
                    "can be met, but no plan was found in which no other job pays".to_owned()
                }
                [_, Reach::Impossible] => format!("cannot be met{firm} (proven)"),
                _ => format!("is met by no plan that was found{firm}, but one may exist"),
            };
            writeln!(out, "Its due date, {}, {claim}.", basis.due(due))?;
        }
        write!(out, "All this is compared with {}, ", basis.plan_name())?;
        match basis.planned_finish {
            Some(finish) => write!(out, "which finishes {name} at {}.", basis.moment(finish)),
            None => write!(out, "without {name}."),
        }?;
        basis.write_ending(out)
    }
}

fn none_spares(job: &str, victim: &str, reach: Reach) -> String {
    match reach {
        Reach::Impossible => {
            format!("Every plan with {job} makes {victim} late or later (proven).")
        }
        _ => format!(
            "Every plan found with {job} makes {victim} late or later, but another may not."
        ),
    }
}
