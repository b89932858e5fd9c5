//! What an order of the jobs that are left to order costs, on either kind of line.

use bfsp_eval::internal::hybrid::{Dispatcher, Layout, excess_wait};
use bfsp_eval::internal::{Goal, OrderRules, Problem};
use bfsp_model::{Cost, Instance, JobId, Sequence};

/// The dispatch rule takes about so many times as long for an operation as the recurrence.
const DISPATCH_EFFORT: usize = 5;

/// Its jobs are the indices of the shop's [free](Instance::free) ones.
pub struct Pricing<'a> {
    shop: &'a Instance,
    goals: Vec<Goal>,
    timing: Timing<'a>,
}

enum Timing<'a> {
    Ordered(Box<Problem>),
    Hybrid(Box<Layout<'a>>),
}

impl<'a> Pricing<'a> {
    /// The first of `goals` matters most. Some job must be free.
    pub fn new(shop: &'a Instance, goals: &[Goal]) -> Self {
        let (&last, prior) = goals.split_last().expect("the objective is a goal");
        let timing = match shop.is_hybrid() {
            true => Timing::Hybrid(Layout::new(shop).into()),
            false => Timing::Ordered(Problem::lexicographic(shop, prior, last).into()),
        };
        Self { shop, goals: goals.to_vec(), timing }
    }

    pub fn rules(&self) -> Option<&'a OrderRules> {
        self.shop.order_rules().map(|rules| &**rules)
    }

    /// The operations in one timing, as plain ones.
    pub fn effort(&self) -> usize {
        self.shop.free().len()
            * match &self.timing {
                Timing::Ordered(problem) => problem.machine_count() * problem.timing_effort(),
                Timing::Hybrid(_) => self.shop.machine_count() * DISPATCH_EFFORT,
            }
    }

    /// One for each goal.
    pub fn costs(&self, order: &[JobId]) -> Vec<Cost> {
        match &self.timing {
            Timing::Ordered(problem) => problem.goal_costs(order)[..self.goals.len()].to_vec(),
            Timing::Hybrid(layout) => {
                let totals = Dispatcher::new(layout)
                    .totals(&self.in_shop(order)[self.shop.started().len()..]);
                self.goals.iter().map(|&goal| totals.value(goal)).collect()
            }
        }
    }

    /// The free jobs among these of the shop, in their order.
    pub fn order_in(&self, jobs: impl IntoIterator<Item = JobId>) -> Vec<JobId> {
        jobs.into_iter().filter_map(|job| self.shop.free().binary_search(&job).ok()).collect()
    }

    fn in_shop(&self, order: &[JobId]) -> Vec<JobId> {
        self.shop
            .frozen()
            .iter()
            .copied()
            .chain(order.iter().map(|&job| self.shop.free()[job]))
            .collect()
    }

    /// The order must obey the rules.
    pub fn sequence(&self, order: &[JobId]) -> Sequence {
        Sequence::new(self.shop, self.in_shop(order)).expect("the order obeys the rules")
    }
}

/// The first of the best sequences. On a hybrid line, one that remembers a plan may beat any order under the rule.
pub fn best_of(
    shop: &Instance,
    goals: &[Goal],
    sequences: impl IntoIterator<Item = Sequence>,
) -> Sequence {
    let rank = |sequence: &Sequence| {
        let schedule = bfsp_eval::schedule(shop, sequence);
        (
            excess_wait(shop, &schedule),
            Vec::from_iter(goals.iter().map(|goal| goal.value(&schedule))),
        )
    };
    sequences.into_iter().min_by_key(rank).expect("there is a sequence")
}
