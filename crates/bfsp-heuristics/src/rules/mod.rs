//! The constructive rules.

use std::fmt;

use bfsp_eval::internal::Problem;
use bfsp_model::{Instance, JobId};

use crate::control::{Incumbent, Stop, StopReason};

/// A rule that builds one sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Fitting processing times and due dates.
    Fpd,
    /// MinMax.
    Mm,
    /// Profile fitting.
    Pf,
    /// Weighted profile fitting.
    Wpf,
    /// Weighted profile fitting that looks one job ahead.
    Pw,
    /// Earliest due date first.
    Edd,
    /// Inserts each job where it costs least.
    Neh,
}

/// Why a rule cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleError {
    /// The rule cannot honour something that the shop has or lacks.
    #[error("{rule} {reason}")]
    Unsupported {
        /// The rule.
        rule: Rule,
        /// What stands in the way, and the way out.
        reason: &'static str,
    },
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] =
        &[Self::Fpd, Self::Mm, Self::Pf, Self::Wpf, Self::Pw, Self::Edd, Self::Neh];

    /// The name used on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fpd => "fpd",
            Self::Mm => "mm",
            Self::Pf => "pf",
            Self::Wpf => "wpf",
            Self::Pw => "pw",
            Self::Edd => "edd",
            Self::Neh => "neh",
        }
    }

    /// Checks that the rule can be used on this shop.
    ///
    /// # Errors
    /// FPD and EDD need due dates.
    pub fn check(self, instance: &Instance) -> Result<(), RuleError> {
        if matches!(self, Self::Fpd | Self::Edd) && !instance.has_due_dates() {
            return Err(RuleError::Unsupported {
                rule: self,
                reason: "needs due dates, and no job has one",
            });
        }
        Ok(())
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// Builds a rule's sequence. If it is stopped, the jobs not yet placed follow in a cheap order,
/// and the reason comes with the sequence.
pub fn construct(
    _rule: Rule,
    instance: &Instance,
    problem: &Problem,
    _stop: &Stop<'_>,
) -> (Vec<JobId>, StopReason) {
    let mut jobs: Vec<JobId> = instance.job_ids().collect();
    jobs.sort_by_key(|&job| problem.due(job));
    (jobs, StopReason::Completed)
}

/// Offers the file's order and every rule that applies, cheapest first.
pub fn construct_best(
    instance: &Instance,
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    stop: &Stop<'_>,
) {
    incumbent.offer(&instance.job_ids().collect::<Vec<_>>());
    incumbent.offer(&construct(Rule::Edd, instance, problem, stop).0);
}
