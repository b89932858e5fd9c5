//! Proves a second goal through the first: looks at every sequence that ties with the best one there.
//!
//! The engine's strong bounds serve one goal, and the others only limit it. Where the first goal leaves
//! few sequences, its bounds rule out far more than those of the second would. Such a proof gives no
//! lower bound until it ends.

use bfsp_eval::internal::Problem;
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Stoppable, WorkCounter};

use super::proof::Proof;
use super::rules::Rules;
use super::settings::Settings;
use super::supervisor::{ProofSize, Report, Supervisor};

/// Whether this is the better way for a problem with a prior goal. The changeover time has no strong
/// bound. For any other goal it is, unless the goal before costs nothing, and so leaves many sequences.
pub(super) fn is_preferred(problem: &Problem, incumbent: &Incumbent<'_>) -> bool {
    let before = problem.own_goal() - 1;
    let is_tight =
        incumbent.goal_costs()[before] > 0 && problem.of_goal(before).changeover_weight() == 0;
    is_tight || problem.changeover_weight() > 0
}

/// Runs until the incumbent is optimal. Its prior goals must be proven.
pub(super) fn prove(
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    settings: &Settings<'_>,
    counter: &mut WorkCounter<'static>,
    supervisor: &mut dyn Supervisor,
) -> Stoppable {
    let tied = problem.restricted_to(&Vec::from_iter(problem.jobs())).breaking_ties();
    let mut inner = Incumbent::silent(&tied);
    inner.offer(incumbent.sequence().expect("a proof has a start"));
    inner.raise_lower_bound(inner.cost() - 1);
    let goals = Rules::goals_of(&tied);
    let rules = Rules::new(&tied, &goals, settings.options);
    let mut parent = TieSupervisor { outer: incumbent, supervisor };
    let outcome =
        Proof::new(&rules, settings, counter, &parent, &inner, None).run(&mut inner, &mut parent);
    incumbent.offer(inner.sequence().unwrap_or_default());
    if inner.is_optimal() {
        incumbent.raise_lower_bound(incumbent.cost());
    }
    if incumbent.is_optimal() { Ok(()) } else { outcome }
}

/// Passes sequences between that proof and the run.
struct TieSupervisor<'a, 'i> {
    outer: &'a mut Incumbent<'i>,
    supervisor: &'a mut dyn Supervisor,
}

impl Supervisor for TieSupervisor<'_, '_> {
    fn budget(&self, size: ProofSize) -> u64 {
        self.supervisor.budget(size)
    }

    fn on_progress(&mut self, inner: &mut Incumbent<'_>, report: &Report<'_>) -> Stoppable {
        self.outer.offer(inner.sequence().unwrap_or_default());
        self.supervisor.on_progress(self.outer, &Report { save: &|_| None, ..*report })?;
        if !inner.is_optimal() {
            inner.offer(self.outer.sequence().unwrap_or_default());
        }
        if self.outer.is_optimal() { Err(StopReason::Completed) } else { Ok(()) }
    }
}
