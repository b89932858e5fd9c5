//! Turns what was found into the plans that an answer proposes.

use bfsp_model::{Schedule, Time};

use super::{AIMING, Found, Search};
use crate::error::Error;
use crate::input::check_calendar;
use crate::plan::{Baseline, Plan};
use crate::questions::answer::{Basis, Proposal, timed};
use crate::questions::deadlines::Deadlines;
use crate::questions::orders::{order_of, sequence_near};

impl Search<'_> {
    pub fn baselines(&self) -> Vec<Baseline> {
        self.baselines
            .get_or_init(|| self.question.task.baselines(self.question.objective, None))
            .clone()
    }

    /// What was found as a proposal.
    pub fn proposal(&self, found: &Found) -> Proposal {
        let (question, excess) = (self.question, self.excess(&found.schedule));
        let sequence = sequence_near(self.shop, &found.schedule, self.job);
        let plan = Plan::timed(&question.task.document, question.objective, &sequence);
        let plan = question.task.finish(plan, self.baselines());
        let finish = timed(&found.schedule, self.job).map_or(self.target, |job| job.finish());
        // An unattended operation may end while the line is closed, and all such finishes have one excess.
        let last = self.shop.stages_of(self.job, 0).last();
        let is_unattended =
            last.is_some_and(|it| self.shop.stages()[it].mode == bfsp_model::Mode::Unattended);
        let is_exact =
            !is_unattended || self.shop.working_calendar().open_time(finish - 1..finish) > 0;
        // Whatever is on time has no excess, so a bound of 0 says nothing of a finish before the target.
        let finish_bound = match found.least_excess {
            0 if self.target > 0 => 0,
            least if least == excess && is_exact => finish,
            least => self.shop.working_calendar().work(self.target, least).max(0),
        };
        Proposal { plan, finish, finish_bound, is_best: found.is_best, one_move: None }
    }

    /// Likewise, with the plan that is best for the job, and then for the goals, if no other job moves.
    pub fn proposal_with_one_move(&self, found: &Found, deadlines: &Deadlines) -> Proposal {
        let (shop, job) = (self.shop, self.job);
        let is_one_move = |schedule: &Schedule| {
            order_of(schedule).filter(|&other| other != job).eq(self.order_of_others())
        };
        if is_one_move(&found.schedule) || self.cutoff.is_past() {
            return self.proposal(found);
        }
        let aiming = deadlines.aiming_at(shop, job, self.target);
        let earliest = self.timed(&self.inserted(&aiming, &AIMING, &self.plan));
        let copy = self.with_finish(deadlines, &earliest).as_firm_dates(shop);
        let schedule = self.timed(&self.inserted(&copy, &self.goals, &self.plan));
        let serves = deadlines.hold_in(shop, &schedule)
            && (self.excess(&schedule) == 0 || self.excess(&found.schedule) > 0);
        let one_move = (serves && is_one_move(&schedule))
            .then(|| self.proposal(&Found { schedule, is_best: false, ..found.clone() }).into());
        Proposal { one_move, ..self.proposal(found) }
    }

    /// `proposals` are those of the answer. They may reach further than the plan.
    pub fn finish(self, proposals: &[&Option<Proposal>]) -> Result<Basis, Error> {
        let Self { question, job, plan, best, stop_reason, mut warnings, .. } = self;
        let ends = proposals.iter().copied().flatten().map(|it| it.plan.schedule().end());
        warnings.extend(check_calendar(&question.task.document, ends.fold(plan.end(), Time::max))?);
        Ok(Basis {
            document: question.task.document.clone(),
            job,
            objective: question.objective,
            schedule: plan,
            is_given: question.given_path().is_some(),
            planned_finish: self.planned_finish,
            best_value: (best.0.value(question.objective), best.1),
            stop_reason,
            elapsed: self.started.elapsed(),
            warnings,
        })
    }
}
