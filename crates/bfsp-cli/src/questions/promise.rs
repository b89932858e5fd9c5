//! When a job can be finished: without harm to the others, and at all.

use super::answer::{Basis, Proposal, Reach, Standing};
use super::prepared::PreparedQuestion;
use super::search::{Found, Search};
use crate::error::Error;
use crate::plan::Plan;

/// The answer of [`PreparedQuestion::promise`]. A job is *harmed* if it becomes late, or later than it is
/// in the plan. That lacks the job in question, unless it was given and holds it.
#[derive(Clone, Debug)]
pub struct Promise {
    pub(super) basis: Basis,
    /// Whether a plan harms no job, and the one that finishes this job first.
    pub(super) harmless: (Reach, Option<Proposal>),
    /// Likewise among the plans that harm no firm job.
    pub(super) earliest: (Reach, Option<Proposal>),
    breaking_firm_dates: Option<Proposal>,
}

impl PreparedQuestion<'_> {
    /// Finds the job's earliest finishes. The plan may hold the job or lack it.
    pub fn promise(self) -> Result<Promise, Error> {
        let standing = Standing::of(self.shop(), self.job);
        let may_be_new = matches!(standing, Standing::Waiting | Standing::Frozen);
        let mut search = Search::new(&self, may_be_new, 0, 4)?;
        if !may_be_new && standing.is_fixed(self.shop()) {
            let settled = search.settled();
            let both = (Reach::Possible, Some(search.proposal(&settled)));
            let (harmless, earliest) = (both.clone(), both);
            return Ok(Promise {
                basis: search.finish(&[])?,
                harmless,
                earliest,
                breaking_firm_dates: None,
            });
        }
        let firm = search.firm_dates();
        let mut earliest = search.earliest(&firm, None, 3)?;
        let mut harmless = earliest.clone();
        if earliest.is_admissible {
            earliest = search.cheapest(earliest, 3)?;
            harmless = search.earliest(&search.keeping(|_| true), Some(&earliest), 1)?;
            if harmless.is_admissible
                && search.rank(&harmless.schedule) < search.rank(&earliest.schedule)
            {
                earliest.schedule = harmless.schedule.clone();
            }
        }
        let answer = |found: &Found, deadlines| {
            let proposal =
                found.is_admissible.then(|| search.proposal_with_one_move(found, deadlines));
            (Reach::new(found.is_admissible, found.is_ruled_out), proposal)
        };
        let breaking_firm_dates = (!earliest.is_admissible).then(|| search.proposal(&earliest));
        let all = search.keeping(|_| true);
        let (harmless, earliest) = (answer(&harmless, &all), answer(&earliest, &firm));
        let basis = search.finish(&[&harmless.1, &earliest.1, &breaking_firm_dates])?;
        Ok(Promise { basis, harmless, earliest, breaking_firm_dates })
    }
}

impl Promise {
    /// The plan that finishes the job first and harms no other; or else whether it is proven that every
    /// plan harms one.
    pub fn harmless(&self) -> Result<&Proposal, Reach> {
        self.harmless.1.as_ref().ok_or(self.harmless.0)
    }

    /// The best of the plans that finish the job first and harm no firm job; or else whether it is proven
    /// that every plan harms one.
    pub fn earliest(&self) -> Result<&Proposal, Reach> {
        self.earliest.1.as_ref().ok_or(self.earliest.0)
    }

    /// The plan that harms the firm jobs least, if none was found that spares them.
    pub fn breaking_firm_dates(&self) -> Option<&Proposal> {
        self.breaking_firm_dates.as_ref()
    }

    /// Whether the job can be on time without harm to any job, and without harm to a firm one. None if it
    /// has no due date, or was done at a moment that is not known.
    pub fn on_time(&self) -> Option<[Reach; 2]> {
        let (shop, job) = (self.basis.shop(), self.basis.job);
        let due =
            shop.working_time(shop.due(job).filter(|_| !shop.completed().contains(&(job, None)))?);
        Some([self.harmless(), self.earliest()].map(|answer| match answer {
            Ok(it) => Reach::new(
                shop.working_time(it.finish) <= due,
                shop.working_time(it.finish_bound) > due,
            ),
            Err(reach) => reach,
        }))
    }

    /// The plan to go on with: the first that was found of the harmless one, the earliest, and the one
    /// that breaks firm dates.
    pub fn outcome(&self) -> &Plan {
        let proposal = self.harmless().or(self.earliest()).ok().or(self.breaking_firm_dates());
        &proposal.expect("some order obeys the rules").plan
    }

    /// What the user should know of the plan or the runs.
    pub fn warnings(&self) -> &[String] {
        &self.basis.warnings
    }
}
