//! Why a job finishes when it does, and what it would take to have it on time.

use bfsp_model::{Time, TimedJob};

use super::answer::{Basis, Proposal, Reach, Standing, timed};
use super::chain::{Link, LinkCause, chain, time_for};
use super::orders::sequence_near;
use super::prepared::PreparedQuestion;
use super::search::{Found, Search};
use crate::error::Error;
use crate::plan::Plan;

/// The answer of [`PreparedQuestion::explain`].
///
/// No proposal but [`Explanation::breaking_firm_dates`] makes another firm job late, or later than it is.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(super) basis: Basis,
    plan: Plan,
    chain: Vec<Link>,
    reach: Option<Reach>,
    proposal: Option<Proposal>,
    breaking_firm_dates: Option<Proposal>,
}

impl PreparedQuestion<'_> {
    /// Explains the job's finish in the plan and, if it is late, looks for a plan in which it is not.
    pub fn explain(self) -> Result<Explanation, Error> {
        let (shop, job) = (self.shop(), self.job);
        let mut search = Search::new(&self, false, shop.due(job).unwrap_or(0), 2)?;
        let is_late =
            |search: &Search<'_>| timed(&search.plan, job).is_some_and(|it| it.tardiness() > 0);
        let (mut reach, mut proposal, mut breaking_firm_dates) = (None, None, None);
        if is_late(&search) && Standing::of(shop, job).is_fixed(shop) {
            reach = Some(Reach::Impossible);
        } else if is_late(&search) {
            let (found, breaking) = remedies(&mut search)?;
            // The search may have come upon a better plan to explain.
            if is_late(&search) {
                let is_on_time = search.excess(&found.schedule) == 0;
                reach = Some(Reach::new(is_on_time, found.least_excess > 0));
                proposal = Some(search.proposal_with_one_move(&found, &search.firm_dates()));
                breaking_firm_dates =
                    breaking.filter(|_| !is_on_time).map(|it| search.proposal(&it));
            }
        }
        let baselines = search.baselines();
        let basis = search.finish(&[&proposal, &breaking_firm_dates])?;
        let sequence = sequence_near(shop, &basis.schedule, job);
        let plan = Plan::timed(&self.task.document, self.objective, &sequence);
        let plan = self.task.finish(plan, baselines);
        let chain = chain(shop, &basis.schedule, job);
        Ok(Explanation { basis, plan, chain, reach, proposal, breaking_firm_dates })
    }
}

/// The best of the plans that keep the firm dates and have the job least late; and if that is late, one
/// that has it on time at their cost.
fn remedies(search: &mut Search<'_>) -> Result<(Found, Option<Found>), Error> {
    let firm = search.firm_dates();
    let (mut found, mut breaking) = (search.earliest(&firm, None, 3)?, None);
    if search.excess(&found.schedule) > 0 && !firm.is_empty() {
        let regardless = search.earliest(&search.keeping(|_| false), None, 4)?;
        found.least_excess = found.least_excess.max(regardless.least_excess);
        if search.excess(&regardless.schedule) == 0 {
            match search.keeps(&firm, &regardless.schedule) {
                true => found.schedule = regardless.schedule,
                false => breaking = Some(regardless),
            }
        }
    }
    Ok((search.cheapest(found, 1)?, breaking))
}

impl Explanation {
    /// The plan that is explained.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The job's times in it; none if it was done at a moment that is not known.
    pub fn job(&self) -> Option<&TimedJob> {
        timed(self.plan.schedule(), self.basis.job)
    }

    /// The events that fix the job's finish, from the plan's beginning on; none if the job is done.
    pub fn chain(&self) -> &[Link] {
        &self.chain
    }

    /// How much of the chain went to a cause. All causes add up to its length, in plain time.
    pub fn time_for(&self, cause: LinkCause) -> Time {
        time_for(&self.chain, cause)
    }

    /// Whether a plan has the job on time; none if it is not late.
    pub fn on_time(&self) -> Option<Reach> {
        self.reach
    }

    /// The best plan found in which the job is on time, or else as early as can be. None unless the job
    /// is late and can be moved.
    pub fn proposal(&self) -> Option<&Proposal> {
        self.proposal.as_ref()
    }

    /// A plan that has the job on time, if the only ones found make a firm job late or later.
    pub fn breaking_firm_dates(&self) -> Option<&Proposal> {
        self.breaking_firm_dates.as_ref()
    }

    /// The plan to go on with: the proposal's, or else the one that is explained.
    pub fn outcome(&self) -> &Plan {
        self.proposal().map_or(&self.plan, |proposal| &proposal.plan)
    }

    /// What the user should know of the plan or the runs.
    pub fn warnings(&self) -> &[String] {
        &self.basis.warnings
    }
}
