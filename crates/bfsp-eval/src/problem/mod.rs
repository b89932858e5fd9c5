//! A shop and an objective in the one form that every algorithm works on.

mod append;
mod availability;
mod costs;
mod front;
mod goals;
mod hours;
mod line;
mod passage;
mod past;
mod reduction;
mod restriction;

use std::ops::Range;
use std::sync::Arc;

use bfsp_model::internal::{Family, OrderRules};
use bfsp_model::{Cost, JobId, Time};

pub use self::availability::Availability;
use self::costs::Costs;
pub use self::front::Front;
pub use self::goals::{GoalCosts, MAX_GOALS};
pub use self::line::{LongBuffer, StationLine};
use self::past::Past;
use crate::job_cost::JobCost;
use crate::properties::{Feature, Properties, kept_by};

/// What makes a line plain: the paper's recurrence times it.
const PLAIN: Properties = Properties::VECTOR_TIMING
    .union(Properties::BLOCKING)
    .union(Properties::STARTS_ON_ARRIVAL)
    .union(Properties::SEQUENCE_INDEPENDENT);

/// The jobs that are left to order, the line and the front behind which they go, and their cost:
///
/// ```text
/// cost = sum over jobs of job_cost(job).at(completion) + makespan_weight * last completion
///        + changeover_weight * sum of changeovers
/// ```
///
/// Times count working time, so a calendar that all machines share is gone. Times and weights are
/// divided by their common factors, so a shop in milliseconds and in minutes is one problem.
/// [`Problem::value`] turns a cost back into the objective's value.
///
/// Its *machines* are the stations of its [`StationLine`], the buffers' places included.
#[derive(Clone, Debug)]
pub struct Problem {
    line: StationLine,
    start: Front,
    /// The start is the front behind these jobs, whose clock shows `epoch` at this problem's time 0.
    past: Arc<Past>,
    epoch: Time,
    /// Each job's index in the shop.
    shop_jobs: Vec<JobId>,
    /// A row a job.
    times: Vec<Time>,
    releases: Vec<Time>,
    families: Vec<Family>,
    costs: Costs,
    /// The costs of the goals that matter more, the foremost first.
    prior: Vec<Costs>,
    tie_break: Option<Costs>,
    rules: Option<Arc<OrderRules>>,
    horizon: Time,
    properties: Properties,
    /// Tests take properties away, as a feature that is yet to come would.
    withheld: Properties,
}

impl Problem {
    /// A copy of the problem that does not state these properties.
    #[cfg(feature = "testing")]
    pub fn withholding(self, withheld: Properties) -> Self {
        Self { withheld, ..self }.with_properties()
    }

    fn with_rules(self, rules: Option<Arc<OrderRules>>) -> Self {
        Self { rules, ..self }.with_properties()
    }

    fn with_properties(self) -> Self {
        Self { properties: kept_by(self.features()), ..self }
    }

    /// Every feature, with whether it is present.
    fn features(&self) -> impl Iterator<Item = (bool, Feature)> + use<> {
        // The pattern names every field, so that a new one cannot be forgotten here.
        #[rustfmt::skip]
        let Self {
            line, releases, costs, prior, tie_break, rules, withheld,
            start: _, past: _, epoch: _, shop_jobs: _, times: _, families: _, horizon: _, properties: _,
        } = self;
        let released = (releases.iter().any(|&release| release > 0), Feature::RELEASE_DATES);
        let others = [
            (line.has_changeovers() && !line.obeys_triangle_inequality(), Feature::SHORTCUTS),
            (rules.is_some(), Feature::ORDER_RULES),
            (!prior.is_empty() || tie_break.is_some(), Feature::OTHER_GOALS),
            (!withheld.is_empty(), Feature { name: "this line", keeps: !*withheld }),
        ];
        [released].into_iter().chain(costs.features()).chain(line.features()).chain(others)
    }

    /// Whether all of `needs` hold.
    #[inline]
    pub fn has(&self, needs: Properties) -> bool {
        self.properties.contains(needs)
    }

    /// The name of a feature because of which not all of `needs` hold, if there is one.
    pub fn feature_against(&self, needs: Properties) -> Option<&'static str> {
        let mut features = self.features().filter(|(is_present, _)| *is_present);
        features.find(|(_, feature)| !feature.keeps.contains(needs)).map(|(_, it)| it.name)
    }

    /// Whether the paper's recurrence times every job: each station blocks, and there are no
    /// changeovers, waits or closures. Kernels are compiled once for such a line, and once for the others.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.has(PLAIN)
    }

    /// Whether a kernel that needs exact times must take them from [`Problem::append`] or
    /// [`Problem::append_into`], one job at a time.
    #[inline]
    pub fn needs_scalar_timing(&self) -> bool {
        !self.has(Properties::VECTOR_TIMING)
    }

    /// A job's index in the shop.
    #[inline]
    pub fn shop_job(&self, job: JobId) -> JobId {
        self.shop_jobs[job]
    }

    /// The shop's sequence that ends in this order of the problem's jobs.
    pub fn to_shop(&self, order: &[JobId]) -> Vec<JobId> {
        let frozen = self.past.jobs.iter().copied();
        frozen.chain(order.iter().map(|&job| self.shop_job(job))).collect()
    }

    /// The order of the problem's jobs in a sequence of the shop that it was made from.
    pub fn order_in(&self, sequence: &[JobId]) -> Vec<JobId> {
        let own = &sequence[self.past.jobs.len()..];
        own.iter().filter_map(|job| self.shop_jobs.binary_search(job).ok()).collect()
    }

    /// The line.
    #[inline]
    pub fn line(&self) -> &StationLine {
        &self.line
    }

    /// The number of jobs.
    #[inline]
    pub fn job_count(&self) -> usize {
        self.shop_jobs.len()
    }

    /// The number of machines.
    #[inline]
    pub fn machine_count(&self) -> usize {
        self.line.stations()
    }

    /// Every job.
    #[inline]
    pub fn jobs(&self) -> Range<JobId> {
        0..self.job_count()
    }

    /// A job's time on each machine. For an operation that may run while the working clock stands, it is
    /// the least that it takes on that.
    #[inline]
    pub fn times(&self, job: JobId) -> &[Time] {
        &self.times[job * self.machine_count()..][..self.machine_count()]
    }

    /// What a job costs, by its completion time. Its due date is from 0 to the horizon, and is the
    /// horizon if it is free.
    #[inline]
    pub fn job_cost(&self, job: JobId) -> JobCost {
        self.costs.jobs[job]
    }

    /// A job's release date.
    #[inline]
    pub fn release(&self, job: JobId) -> Time {
        self.releases[job]
    }

    /// A job's family. Jobs of one family have the same changeovers.
    #[inline]
    pub fn family(&self, job: JobId) -> Family {
        self.families[job]
    }

    /// What one unit of the last completion time costs: 0 or 1.
    #[inline]
    pub fn makespan_weight(&self) -> Cost {
        self.costs.makespan_weight
    }

    /// What one unit of any machine's changeover costs: 0 or 1.
    #[inline]
    pub fn changeover_weight(&self) -> Cost {
        self.costs.changeover_weight
    }

    /// The predecessors and pins, if there are any.
    #[inline]
    pub fn rules(&self) -> Option<&OrderRules> {
        self.rules.as_deref()
    }

    /// Whether an order of all jobs obeys the [rules](Problem::rules).
    pub fn allows(&self, order: &[JobId]) -> bool {
        self.rules().is_none_or(|rules| rules.breach(order).is_none())
    }

    /// The front before the first job.
    #[inline]
    pub fn start(&self) -> &Front {
        &self.start
    }

    /// A time that no departure of any sequence, whole or partial, exceeds.
    #[inline]
    pub fn horizon(&self) -> Time {
        self.horizon
    }

    /// The objective's value, in the shop's own units, of a cost or a lower bound.
    pub fn value(&self, cost: Cost) -> Cost {
        self.costs.value(cost)
    }

    /// For each of the shop's jobs, what [`Problem::value`] counts for it even if an order lacks it.
    pub(crate) fn overdue(&self) -> &[Cost] {
        self.costs.overdue()
    }

    /// The greatest cost whose [value](Problem::value) is at most `value`, or else 0.
    pub fn cost_of(&self, value: Cost) -> Cost {
        self.costs.cost_of(value)
    }
}
