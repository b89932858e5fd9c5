//! Finds a job's earliest finish under deadlines for the others, and the cheapest plan with that finish.

use bfsp_bnb::Status;
use bfsp_model::{Instance, JobId, Objective, Schedule, Sequence};

use super::{AIMING, Found, Search, with_stays};
use crate::error::Error;
use crate::questions::answer::timed;
use crate::questions::deadlines::Deadlines;
use crate::questions::orders::{order_of, pushed_in, sequence_near, steadied, timed_order};

impl Search<'_> {
    /// The plan with the least excess that keeps the deadlines. `looser` is the result for fewer of them.
    pub fn earliest(
        &mut self,
        deadlines: &Deadlines,
        looser: Option<&Found>,
        runs: usize,
    ) -> Result<Found, Error> {
        let (shop, copy) = (self.shop, deadlines.aiming_at(self.shop, self.job, self.target));
        let mut starts = vec![self.inserted(&copy, &AIMING, &self.plan)];
        if !self.is_out_of_time() {
            starts.push(pushed_in(&copy, &AIMING, &self.plan, self.job, self.cutoff));
        }
        starts.extend(looser.map(|found| sequence_near(shop, &found.schedule, self.job)));
        let costs = |start: &Sequence| {
            let schedule = bfsp_eval::schedule(&copy, start);
            AIMING.map(|goal| goal.value(&schedule))
        };
        let starts = starts.into_iter().map(|start| (costs(&start), start));
        let (costs, mut best) = starts.min_by_key(|it| it.0).expect("the insertion is one");
        let mut least_excess = looser.map_or(0, |found| found.least_excess);
        let mut is_ruled_out = false;
        if costs != [0, least_excess] && !self.is_out_of_time() {
            let solution =
                self.solve(&copy, (Objective::WeightedTardiness, None), Some(best), runs)?;
            is_ruled_out = solution.firm().is_some_and(|firm| firm.lower_bound > 0);
            // The solver's bound is on the orders that are best for the firm dates.
            if solution.schedule().firm_tardiness() == 0 {
                least_excess = least_excess.max(solution.lower_bound());
            }
            best = solution.sequence().clone();
        }
        let schedule = self.timed(&self.steadied(&copy, &AIMING, &self.order_of_others(), best));
        let is_admissible = deadlines.hold_in(shop, &schedule);
        Ok(Found { schedule, is_admissible, is_ruled_out, least_excess, is_best: false })
    }

    /// The plan itself, for a job that has started: no order changes its finish.
    pub fn settled(&self) -> Found {
        let (schedule, least_excess) = (self.plan.clone(), self.excess(&self.plan));
        Found { schedule, is_admissible: true, is_ruled_out: false, least_excess, is_best: false }
    }

    pub(super) fn order_of_others(&self) -> Vec<JobId> {
        order_of(&self.plan).filter(|&other| other != self.job).collect()
    }

    /// The deadlines with one for the job, which keeps its excess at that of `found`.
    pub(super) fn with_finish(&self, deadlines: &Deadlines, found: &Schedule) -> Deadlines {
        let late = timed(found, self.job).filter(|_| self.excess(found) > 0);
        deadlines.with(self.job, late.map_or(self.target, |job| job.finish()))
    }

    /// Takes `other` in place of the found plan if it keeps the deadlines and is no worse.
    fn offer(&self, found: &mut Found, deadlines: &Deadlines, other: &Sequence) -> bool {
        let other = self.timed(other);
        let is_admissible = deadlines.hold_in(self.shop, &other);
        if is_admissible && self.rank(&other) <= self.rank(&found.schedule) {
            found.schedule = other;
        }
        is_admissible
    }

    /// The best plan that keeps the firm dates and finishes the job as early as `found`, which keeps them.
    pub fn cheapest(&mut self, mut found: Found, runs: usize) -> Result<Found, Error> {
        let (shop, job, firm) = (self.shop, self.job, self.firm_dates());
        if self.question.given_path().is_some() && !self.is_out_of_time() {
            self.best =
                self.solved_plan(Some(timed_order(shop, &self.plan).collect()), runs + 1)?;
        }
        if self.is_out_of_time() {
            return Ok(found);
        }
        let deadlines = self.with_finish(&firm, &found.schedule);
        let copy = deadlines.as_firm_dates(shop);
        for plan in [&self.best.0, &self.plan] {
            self.offer(&mut found, &deadlines, &self.inserted(&copy, &self.goals, plan));
        }
        if self.is_out_of_time() {
            return Ok(found);
        }

        // A late firm job's deadline is not its due date, so `copy` misjudges what that job costs. With
        // the due dates, orders rank as in the shop, and a best one that keeps the deadlines is proven.
        let faithful = self.with_finish(&firm.at_due_dates(shop), &found.schedule);
        let objectives = (self.question.objective, self.question.then);
        let start = |found: &Found| Some(sequence_near(shop, &found.schedule, job));
        let first_runs = runs * if faithful == deadlines { 1 } else { 2 };
        let first =
            self.solve(&faithful.as_firm_dates(shop), objectives, start(&found), first_runs)?;
        let is_least = self.excess(&found.schedule) == found.least_excess;
        if self.offer(&mut found, &deadlines, first.sequence()) {
            found.is_best = is_least && first.status() == Status::Optimal;
        } else if !self.is_out_of_time() {
            let second = self.solve(&copy, objectives, start(&found), runs)?;
            self.offer(&mut found, &deadlines, second.sequence());
        }

        self.share_gains(&mut found, &deadlines, &copy);
        if !self.is_out_of_time() {
            let found_order = sequence_near(shop, &found.schedule, job);
            let steadier = steadied(&copy, &self.goals, &self.order_of_others(), &found_order);
            self.offer(&mut found, &deadlines, &steadier);
        }
        Ok(found)
    }

    /// What one search gained by luck or by having longer is no part of the price of the job's date. So
    /// the best plans with and without that date are each tried for the other, with only the job moved.
    fn share_gains(&mut self, found: &mut Found, deadlines: &Deadlines, copy: &Instance) {
        let (shop, job) = (self.shop, self.job);
        let moved_back = self.inserted(shop, &self.goals, &found.schedule);
        let freed = self.like_plan(with_stays(shop, &moved_back));
        if self.values(&freed) < self.values(&self.best.0) {
            // Without the job, an order may break a rule that the proof has obeyed.
            let is_proven =
                self.best.1 && self.values(&freed)[..2] == self.values(&self.best.0)[..2];
            self.best = (freed, is_proven);
            self.offer(found, deadlines, &self.inserted(copy, &self.goals, &self.best.0));
        }
        // A plan that nobody gave gives way to a better one, unless that changes what has been proven.
        let is_kept = |other| other != job && shop.is_firm(other);
        let has_same_dates = Deadlines::keeping(shop, &self.best.0, is_kept) == self.firm_dates();
        if self.question.given_path().is_none() && has_same_dates {
            self.plan = self.best.0.clone();
        }
    }
}
