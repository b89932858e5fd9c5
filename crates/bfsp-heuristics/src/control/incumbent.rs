use std::time::{Duration, Instant};

use bfsp_eval::internal::{GoalCosts, Problem};
use bfsp_model::{Cost, JobId, Operation};

/// The state of a run, reported whenever its best value or its lower bound improves.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The time since the run began.
    pub elapsed: Duration,
    /// The best value so far.
    pub value: Cost,
    /// No sequence has a smaller value than this.
    pub lower_bound: Cost,
    /// The sequence that has the best value.
    pub sequence: &'a [JobId],
    /// On a hybrid line, each job's operations in the plan that has it.
    #[doc(hidden)]
    pub operations: &'a [Vec<Operation>],
}

impl<'a> Progress<'a> {
    /// Without operations.
    #[doc(hidden)]
    pub fn new(elapsed: Duration, value: Cost, lower_bound: Cost, sequence: &'a [JobId]) -> Self {
        Self { elapsed, value, lower_bound, sequence, operations: &[] }
    }
}

/// A callback for each improvement.
pub type Observer<'a> = dyn Fn(&Progress<'_>) + Send + Sync + 'a;

/// The best sequence and the best lower bound of a run, as costs of its [`Problem`].
///
/// Changing it takes `&mut`, so parallel work hands in its results at fixed points, in a fixed
/// order. That is what makes runs repeatable.
pub struct Incumbent<'a> {
    problem: &'a Problem,
    observer: Option<&'a Observer<'a>>,
    is_silent: bool,
    started: Instant,
    best: Option<(GoalCosts, Vec<JobId>)>,
    lower_bound: Cost,
}

impl<'a> Incumbent<'a> {
    /// No sequence yet, and the lower bound 0.
    pub fn new(problem: &'a Problem, observer: Option<&'a Observer<'a>>) -> Self {
        Self {
            problem,
            observer,
            is_silent: false,
            started: Instant::now(),
            best: None,
            lower_bound: 0,
        }
    }

    /// An incumbent that reports nothing, for a subproblem whose values would only confuse a trace.
    pub fn silent(problem: &'a Problem) -> Self {
        Self { is_silent: true, ..Self::new(problem, None) }
    }

    /// Only a sequence that costs less than this can be better. It is the best one's cost, or one more
    /// if the problem has a tie-break, or [`Cost::MAX`] while there is none.
    #[inline]
    pub fn cost(&self) -> Cost {
        let (own, goals) = (self.problem.own_goal(), self.problem.goal_count());
        self.best.as_ref().map_or(Cost::MAX, |(costs, _)| costs[own] + Cost::from(own + 1 < goals))
    }

    /// The best sequence, if there is one.
    pub fn sequence(&self) -> Option<&[JobId]> {
        self.best.as_ref().map(|(_, sequence)| sequence.as_slice())
    }

    /// What the best sequence costs under each goal.
    pub fn goal_costs(&self) -> GoalCosts {
        self.best.as_ref().map_or([Cost::MAX; _], |(costs, _)| *costs)
    }

    /// No sequence costs less than this, unless it is worse for the prior goals than the best.
    #[inline]
    pub fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// Whether the best sequence meets the lower bound.
    #[inline]
    pub fn is_optimal(&self) -> bool {
        self.cost() <= self.lower_bound
    }

    /// Re-times a whole sequence with the plain recurrence and keeps it if it is strictly better
    /// in the first goal in which it differs.
    ///
    /// # Panics
    /// If it costs less than the lower bound. That is a bug in a bound, and must not end in a
    /// false "optimal". Likewise if it breaks a rule on the order.
    pub fn offer(&mut self, sequence: &[JobId]) -> bool {
        assert_eq!(sequence.len(), self.problem.job_count(), "a partial sequence was offered");
        assert!(self.problem.allows(sequence), "a sequence breaks a rule");
        let costs = self.problem.goal_costs(sequence);
        let is_better = costs < self.goal_costs();
        if is_better {
            assert!(
                costs[self.problem.own_goal()] >= self.lower_bound,
                "a sequence beats the lower bound"
            );
            self.best = Some((costs, sequence.to_vec()));
            self.report();
        }
        is_better
    }

    /// [Offers](Incumbent::offer) the sequence nearest to an order that may break the rules. This is
    /// for starts, which know nothing of them.
    pub fn offer_nearest(&mut self, order: &[JobId]) -> bool {
        match self.problem.rules() {
            Some(rules) => self.offer(&rules.nearest(order)),
            None => self.offer(order),
        }
    }

    /// Records that no sequence costs less than `bound`.
    ///
    /// # Panics
    /// If the best sequence does, for the same reason as in [`Incumbent::offer`].
    pub fn raise_lower_bound(&mut self, bound: Cost) {
        assert!(bound <= self.cost(), "a lower bound exceeds a known sequence");
        if bound > self.lower_bound {
            self.lower_bound = bound;
            self.report();
        }
    }

    fn report(&self) {
        let Some((_, sequence)) = self.best.as_ref().filter(|_| !self.is_silent) else { return };
        let (value, lower_bound) =
            (self.problem.value(self.cost()), self.problem.value(self.lower_bound));
        tracing::debug!(value, lower_bound, "improved");
        if let Some(observer) = self.observer {
            let sequence = &self.problem.to_shop(sequence);
            observer(&Progress::new(self.started.elapsed(), value, lower_bound, sequence));
        }
    }
}
