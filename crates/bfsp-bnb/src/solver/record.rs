//! What a solution says beyond its order, in a form that can be stored.

use std::time::Duration;

use bfsp_eval::internal::Goal;
use bfsp_heuristics::StopReason;
use bfsp_model::{Cost, Instance, Objective, Sequence};
use serde::{Deserialize, Serialize};

use super::solution::{MergedParts, PartResult, Solution, Split};

/// How a run ended. Stored records must stay readable, so a new field needs a default.
#[derive(Serialize, Deserialize)]
pub struct RunRecord {
    lower_bound: Cost,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    firm_bound: Option<Cost>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    then: Option<(String, Cost)>,
    stop_reason: String,
    nodes: u64,
    elapsed: Duration,
    warnings: Vec<String>,
    split: Option<SplitRecord>,
}

#[derive(Serialize, Deserialize)]
enum SplitRecord {
    Part { part: String, lower_bound: Cost, is_closed: bool },
    Merged { count: u32, missing: Vec<u32>, open: Vec<u32> },
}

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Solution {
    /// All but the objective and the order.
    pub fn to_record(&self) -> RunRecord {
        let split = self.split.clone().map(|split| match split {
            Split::Part(PartResult { part, lower_bound, is_closed }) => {
                SplitRecord::Part { part: part.to_string(), lower_bound, is_closed }
            }
            Split::Merged(MergedParts { count, missing, open }) => {
                SplitRecord::Merged { count, missing, open }
            }
        });
        let then = self.then.map(|(objective, bound)| (objective.name().to_owned(), bound));
        let Self { lower_bound, firm_bound, nodes, elapsed, .. } = *self;
        let (stop_reason, warnings) = (self.stop_reason.name().to_owned(), self.warnings.clone());
        RunRecord { lower_bound, firm_bound, then, stop_reason, nodes, elapsed, warnings, split }
    }

    /// The solution again, unless the record is damaged or its bound is above the order's value.
    pub fn from_record(
        instance: &Instance,
        objective: Objective,
        sequence: Sequence,
        record: RunRecord,
    ) -> Option<Self> {
        use StopReason::*;
        let RunRecord {
            lower_bound,
            firm_bound,
            then,
            stop_reason,
            nodes,
            elapsed,
            warnings,
            split,
        } = record;
        let reasons = [Completed, TimeLimit, WorkLimit, Interrupted];
        let stop_reason = reasons.into_iter().find(|reason| reason.name() == stop_reason)?;
        let split = match split {
            Some(SplitRecord::Part { part, lower_bound, is_closed }) => {
                Some(Split::Part(PartResult { part: part.parse().ok()?, lower_bound, is_closed }))
            }
            Some(SplitRecord::Merged { count, missing, open }) => {
                Some(Split::Merged(MergedParts { count, missing, open }))
            }
            None => None,
        };
        let schedule = bfsp_eval::schedule(instance, &sequence);
        let then = then.map(|(name, bound)| name.parse().map(|it| (it, bound))).transpose().ok()?;
        let solution = Self {
            search_work: 0,
            firm_bound,
            then,
            objective,
            sequence,
            schedule,
            lower_bound,
            stop_reason,
            nodes,
            elapsed,
            warnings,
            split,
        };
        let holds = |&(goal, bound): &(Goal, Cost)| bound <= goal.value(&solution.schedule);
        solution.goals().iter().all(holds).then_some(solution)
    }
}
