use std::fmt;

use bfsp_model::{Instance, ObjectiveError};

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
    /// The parameter of this name is out of range.
    #[error("{0} must be a number from 0 to 1")]
    Parameter(&'static str),
    /// The objective does not fit the shop.
    #[error(transparent)]
    Objective(#[from] ObjectiveError),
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
    /// FPD and EDD need due dates. The paper's five rules fit jobs to a line that blocks everywhere,
    /// so they refuse buffers, changeovers and machines with calendars of their own. No rule knows firm
    /// dates, predecessors, pins or hybrid lines.
    pub fn check(self, instance: &Instance) -> Result<(), RuleError> {
        let reason = if instance.has_firm_dates() {
            "does not support firm dates; auto, exact and search do"
        } else if instance.order_rules().is_some() {
            "does not support predecessors or pins; auto, exact and search do"
        } else {
            return self.check_as_start(instance);
        };
        Err(RuleError::Unsupported { rule: self, reason })
    }

    /// Checks that the rule can give a method its start, which then sees to firm dates and the rules
    /// on the order.
    #[doc(hidden)]
    pub fn check_as_start(self, instance: &Instance) -> Result<(), RuleError> {
        if instance.is_hybrid() {
            let reason = "does not support parallel machines or skipped stages; auto and search do";
            return Err(RuleError::Unsupported { rule: self, reason });
        } else if matches!(self, Self::Fpd | Self::Edd) && !instance.has_due_dates() {
            return Err(RuleError::Unsupported {
                rule: self,
                reason: "needs due dates, and no job has one; add them, or choose mm, pf, wpf, pw or neh",
            });
        }
        let reason = match self {
            Self::Edd | Self::Neh => return Ok(()),
            _ if instance.has_buffers() => {
                "does not support buffers; auto, exact, search, edd and neh do"
            }
            _ if instance.has_changeovers() => {
                "does not support changeovers; auto, exact, search, edd and neh do"
            }
            _ if !instance.shares_calendar() => {
                "does not support machines with calendars of their own; auto, exact, search, edd and neh do"
            }
            _ => return Ok(()),
        };
        Err(RuleError::Unsupported { rule: self, reason })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
