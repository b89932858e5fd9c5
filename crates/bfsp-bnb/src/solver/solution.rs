use std::fmt;
use std::time::{Duration, Instant};

use bfsp_eval::internal::hybrid::excess_wait;
use bfsp_eval::internal::{Goal, Problem};
use bfsp_heuristics::StopReason;
use bfsp_model::{Cost, Instance, JobId, Objective, Schedule, Sequence};

use crate::exact::Part;

/// How good a solution is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// No sequence is better.
    Optimal,
    /// A better sequence may exist.
    Feasible,
}

impl Status {
    /// The name used in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// How far a solution has got with the firm dates, or with the second objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attainment {
    /// The solution's value.
    pub value: Cost,
    /// No sequence has a smaller value, among those that are best in all that matters more.
    pub lower_bound: Cost,
    /// Whether the value is proven to be the least among those.
    pub status: Status,
}

/// How a method's run ended.
pub(super) struct RunReport {
    pub reason: StopReason,
    pub nodes: u64,
    pub work: u64,
    /// The part of the work that was not the proof's.
    pub search_work: u64,
    pub warnings: Vec<String>,
    pub split: Option<Split>,
}

impl RunReport {
    pub fn new(reason: StopReason, nodes: u64) -> Self {
        Self { reason, nodes, work: 0, search_work: 0, warnings: Vec::new(), split: None }
    }

    /// Adds the next stage of the run, which is completed only if each of them is.
    pub fn add(&mut self, next: Self) {
        if next.reason != StopReason::Completed {
            self.reason = next.reason;
        }
        (self.nodes, self.work) = (self.nodes + next.nodes, self.work + next.work);
        self.search_work += next.search_work;
        let new = next.warnings.into_iter().filter(|it| !self.warnings.contains(it));
        self.warnings.append(&mut new.collect());
        self.split = next.split;
    }
}

/// What there is to say of a proof in parts.
#[derive(Clone, Debug)]
pub(super) enum Split {
    Part(PartResult),
    Merged(MergedParts),
}

/// Where one part of a proof stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartResult {
    /// The part.
    pub part: Part,
    /// No sequence of this part has a smaller value.
    pub lower_bound: Cost,
    /// Whether none is better than the solution, so that the part need not run again.
    pub is_closed: bool,
}

/// Where the parts of a merged proof stand, by their numbers from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MergedParts {
    /// The number of parts.
    pub count: u32,
    /// The parts for which no checkpoint was given.
    pub missing: Vec<u32>,
    /// The parts that may still hold a better sequence.
    pub open: Vec<u32>,
}

/// The best sequence that a run found, re-timed by the plain recurrence.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) objective: Objective,
    pub(super) sequence: Sequence,
    pub(super) schedule: Schedule,
    pub(super) lower_bound: Cost,
    /// The lower bounds of the firm jobs' tardiness, and of the second objective.
    pub(super) firm_bound: Option<Cost>,
    pub(super) then: Option<(Objective, Cost)>,
    pub(super) stop_reason: StopReason,
    pub(super) nodes: u64,
    pub(super) search_work: u64,
    pub(super) elapsed: Duration,
    pub(super) warnings: Vec<String>,
    pub(super) split: Option<Split>,
}

impl Solution {
    /// Times the best order once more on the shop that the problem was made from. `bounds` has each of
    /// the problem's goals with its lower bound.
    pub(super) fn new(
        instance: &Instance,
        problem: &Problem,
        best: Option<&[JobId]>,
        bounds: &[(Goal, Cost)],
        report: RunReport,
        started: Instant,
    ) -> Self {
        let sequence = match best {
            Some(jobs) => {
                Sequence::new(instance, problem.to_shop(jobs)).expect("it obeys the rules")
            }
            None => Sequence::file_order(instance),
        };
        let schedule = bfsp_eval::schedule(instance, &sequence);
        // A feature of the shop that the problem lacks would show here, before it can be called optimal.
        let values = best.map(|jobs| problem.goal_values(jobs));
        for (index, &(goal, bound)) in bounds.iter().enumerate() {
            let value = goal.value(&schedule);
            let is_consistent = values.is_none_or(|values| values[index] == value);
            assert!(is_consistent && bound <= value, "the problem does not describe the shop");
        }
        Self::timed(sequence, schedule, bounds, report, started)
    }

    /// `schedule` is that of the sequence, and no goal's value is below its bound.
    pub(super) fn timed(
        sequence: Sequence,
        schedule: Schedule,
        bounds: &[(Goal, Cost)],
        report: RunReport,
        started: Instant,
    ) -> Self {
        let mut objectives = bounds.iter().filter_map(|&(goal, bound)| match goal {
            Goal::Objective(objective) => Some((objective, bound)),
            Goal::FirmDates => None,
        });
        let (objective, lower_bound) = objectives.next().expect("a run has an objective");
        let RunReport { reason: stop_reason, nodes, warnings, split, search_work, work: _ } =
            report;
        Self {
            objective,
            sequence,
            schedule,
            lower_bound,
            firm_bound: bounds.iter().find(|it| it.0 == Goal::FirmDates).map(|it| it.1),
            then: objectives.next(),
            stop_reason,
            nodes,
            search_work,
            elapsed: started.elapsed(),
            warnings,
            split,
        }
    }

    /// The units of work that the improvement search did.
    #[doc(hidden)]
    pub fn search_work(&self) -> u64 {
        self.search_work
    }

    /// Replaces the solution's order by another of the shop's jobs, if that is no worse.
    #[doc(hidden)]
    #[must_use]
    pub fn preferring(self, instance: &Instance, sequence: Sequence) -> Self {
        if sequence == self.sequence {
            return self;
        }
        let schedule = bfsp_eval::schedule(instance, &sequence);
        let goals = self.goals();
        let values = |schedule| Vec::from_iter(goals.iter().map(|(goal, _)| goal.value(schedule)));
        let (theirs, ours) = (values(&schedule), values(&self.schedule));
        // On a hybrid line, the jobs that are on it may get through their greatest waits worse.
        if theirs > ours || excess_wait(instance, &schedule) > excess_wait(instance, &self.schedule)
        {
            return self;
        }
        let obeys_bounds = theirs.iter().zip(&goals).all(|(value, (_, bound))| value >= bound);
        assert!(obeys_bounds, "a sequence beats the lower bound");
        Self { sequence: sequence.following(instance, &schedule), schedule, ..self }
    }

    /// What was minimised.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The objective's value.
    pub fn value(&self) -> Cost {
        self.schedule.value(self.objective)
    }

    /// No sequence has a smaller value than this, however the run ended.
    pub fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// Whether the value is proven to be the least. With firm dates, that is among the sequences that
    /// are best for those, and needs [their](Solution::firm) proof too.
    pub fn status(&self) -> Status {
        self.attainment(self.objective.into(), self.lower_bound, self.firm().map(|it| it.status))
            .status
    }

    /// The firm jobs' total tardiness, if the shop has firm dates.
    pub fn firm(&self) -> Option<Attainment> {
        self.firm_bound.map(|bound| self.attainment(Goal::FirmDates, bound, None))
    }

    /// The [second objective](crate::Solver::then), if there was one.
    pub fn then(&self) -> Option<(Objective, Attainment)> {
        let (objective, bound) = self.then?;
        Some((objective, self.attainment(objective.into(), bound, Some(self.status()))))
    }

    /// While what matters more is not proven, a sequence that is better in that may be worse in this.
    fn attainment(&self, goal: Goal, lower_bound: Cost, before: Option<Status>) -> Attainment {
        let value = goal.value(&self.schedule);
        let is_proven = value == lower_bound && before != Some(Status::Feasible);
        Attainment {
            value,
            lower_bound,
            status: if is_proven { Status::Optimal } else { Status::Feasible },
        }
    }

    /// What ranks the sequences, the foremost first, each with its lower bound.
    #[doc(hidden)]
    pub fn goals(&self) -> Vec<(Goal, Cost)> {
        let firm = self.firm_bound.map(|bound| (Goal::FirmDates, bound));
        let then = self.then.map(|(objective, bound)| (objective.into(), bound));
        [firm, Some((self.objective.into(), self.lower_bound)), then]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Why the run ended.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The order of the jobs.
    pub fn sequence(&self) -> &Sequence {
        &self.sequence
    }

    /// The jobs with their times.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The prefixes that a proof created; 0 if none ran.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// How long the run took on the wall clock.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// After a run with [`Solver::part`](crate::Solver::part), where that part stands.
    pub fn part(&self) -> Option<PartResult> {
        if let Some(Split::Part(result)) = self.split { Some(result) } else { None }
    }

    /// After [`merge`](crate::merge), the parts that must still run.
    pub fn merged_parts(&self) -> Option<&MergedParts> {
        if let Some(Split::Merged(parts)) = &self.split { Some(parts) } else { None }
    }

    /// What went wrong without harm to the result, such as a checkpoint that could not be saved.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
