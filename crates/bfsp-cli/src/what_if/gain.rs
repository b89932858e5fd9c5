//! What an improvement gains, and how sure that is.

use std::sync::Arc;
use std::time::Duration;

use bfsp_bnb::{Solution, StopReason};
use bfsp_model::files::{Document, Units};
use bfsp_model::{Cost, Instance, Objective, Sequence};

use super::improvement::Improvement;

/// The improvements of a line, ranked by their gains. Values are in the ticks of [`WhatIf::units`].
#[derive(Clone, Debug)]
pub struct WhatIf {
    pub(crate) document: Arc<Document>,
    pub(crate) objective: Objective,
    pub(super) base: Best,
    /// The value of each independent run on the line as it is, unless a signal cut it short or it
    /// fell short for the firm dates.
    pub(crate) samples: Vec<Cost>,
    pub(super) is_settled: bool,
    pub(crate) gains: Vec<Gain>,
    pub(crate) not_reached: Vec<Improvement>,
    pub(crate) stop_reason: StopReason,
    pub(crate) elapsed: Duration,
    pub(crate) warnings: Vec<String>,
}

/// What one improvement gains.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gain {
    /// The change to the line.
    pub improvement: Improvement,
    /// The best order found for the changed line.
    pub sequence: Sequence,
    /// The value of `sequence` on the changed line.
    pub value: Cost,
    /// No order that is best for the firm dates has a smaller value on the changed line.
    pub lower_bound: Cost,
    /// By how much `value` is below the best value found for the line as it is. It is zero or more,
    /// unless `firm_gain` is positive, or the faster machine has a greatest wait behind it.
    pub gain: Cost,
    /// By how much the firm jobs are less late in all: zero or more, but for such a machine. That counts before `gain`.
    pub firm_gain: Cost,
    /// The bounds guarantee that the two lines' optima differ by at least this. It is `Cost::MIN`
    /// while the firm jobs' least tardiness is not proven for both.
    pub at_least: Cost,
    /// The bounds guarantee that the two lines' optima differ by at most this, or else `Cost::MAX`.
    pub at_most: Cost,
    /// Whether the firm jobs' tardiness on the changed line is proven to be the least.
    pub(super) is_firm_proven: bool,
    /// How sure `gain` is.
    pub verdict: Verdict,
}

/// How sure a gain is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The line as it is and the changed line are both solved to optimality, so the gain is exact.
    Proven,
    /// The bounds guarantee some gain, but not its size.
    Guaranteed,
    /// The gain is larger than [the search's noise](WhatIf::noise), but not proven.
    AboveNoise,
    /// The gain is no larger than the noise, so the search's luck could explain it.
    WithinNoise,
    /// The gain is not proven, and the search has not [settled](WhatIf::is_settled), the changed line
    /// was not searched, or the firm dates are in the way.
    Unsettled,
}

impl WhatIf {
    /// The line as it is, in ticks that are fine enough for the faster machines.
    pub fn shop(&self) -> &Instance {
        self.document.instance()
    }

    /// The way back from the ticks of [`WhatIf::shop`] to the input's units.
    pub fn units(&self) -> &Units {
        self.document.units()
    }

    /// The best value found for the line as it is.
    pub fn value(&self) -> Cost {
        self.base.value
    }

    /// No order that is best for the firm dates has a smaller value on the line as it is.
    pub fn lower_bound(&self) -> Cost {
        self.base.lower_bound
    }

    /// The most by which a run on the line as it is missed its best known value. It takes two runs to
    /// measure, and a proof of that line makes them needless.
    pub fn noise(&self) -> Option<Cost> {
        let worst = self.samples.iter().max().filter(|_| self.samples.len() > 1)?;
        (!self.base.is_optimal()).then(|| worst - self.value())
    }

    /// Whether the line as it is is proven, or a longer search on it has found little more. If not, the
    /// [noise](WhatIf::noise) is too low an estimate, and no gain is judged by it.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// The largest gain first, and before that the largest for the firm dates. An improvement that the run did not reach is missing.
    pub fn gains(&self) -> &[Gain] {
        &self.gains
    }

    /// What went wrong without harm to the result.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Compares a changed line with the line as it is, whose value and bound must be final.
    pub(super) fn gain(&self, improvement: Improvement, best: Best, is_searched: bool) -> Gain {
        let (base, is_firm_proven) = (&self.base, best.is_firm_proven());
        let (gain, firm_gain) = (base.value - best.value, base.firm - best.firm);
        // Each optimum lies between its line's bound and value, once that value is of an order that is
        // best for the firm dates. An improvement that delays no job raises it only to make the firm jobs less late.
        let is_bounded = is_firm_proven && base.is_firm_proven();
        let least =
            if firm_gain == 0 && !improvement.may_delay(self.shop()) { 0 } else { Cost::MIN };
        let (at_least, at_most) = match is_bounded {
            true => ((base.lower_bound - best.value).max(least), base.value - best.lower_bound),
            false => (Cost::MIN, Cost::MAX),
        };
        let verdict = match self.noise().filter(|_| self.is_settled && is_searched && is_bounded) {
            _ if at_least == at_most => Verdict::Proven,
            _ if at_least > 0 => Verdict::Guaranteed,
            Some(noise) if gain > noise => Verdict::AboveNoise,
            Some(noise) if gain >= -noise => Verdict::WithinNoise,
            _ => Verdict::Unsettled,
        };
        let Best { sequence, value, lower_bound, .. } = best;
        Gain {
            improvement,
            sequence,
            value,
            lower_bound,
            gain,
            firm_gain,
            at_least,
            at_most,
            is_firm_proven,
            verdict,
        }
    }
}

impl Gain {
    pub(super) fn has_interval(&self) -> bool {
        self.at_most != Cost::MAX
    }
}

impl Verdict {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proven => "proven",
            Self::Guaranteed => "guaranteed",
            Self::AboveNoise => "above_noise",
            Self::WithinNoise => "within_noise",
            Self::Unsettled => "unsettled",
        }
    }
}

/// A line's best order so far: first for the firm dates, then in the objective.
#[derive(Clone, Debug)]
pub struct Best {
    pub sequence: Sequence,
    /// The firm jobs' total tardiness, and a lower bound on it.
    pub firm: Cost,
    pub firm_bound: Cost,
    pub value: Cost,
    /// It holds among the orders that are best for the firm dates, and is never above `value`.
    pub lower_bound: Cost,
}

impl Best {
    pub fn timed(shop: &Instance, objective: Objective, sequence: &Sequence) -> Self {
        let schedule = bfsp_eval::schedule(shop, sequence);
        let (firm, value) = (schedule.firm_tardiness(), schedule.value(objective));
        Self { sequence: sequence.clone(), firm, firm_bound: 0, value, lower_bound: 0 }
    }

    pub fn solved(solution: &Solution) -> Self {
        Self {
            sequence: solution.sequence().clone(),
            firm: solution.schedule().firm_tardiness(),
            firm_bound: solution.firm().map_or(0, |firm| firm.lower_bound),
            value: solution.value(),
            lower_bound: solution.lower_bound(),
        }
    }

    /// Adds what else is known about the same line.
    pub fn merge(&mut self, other: Self) {
        if (other.firm, other.value) < (self.firm, self.value) {
            (self.sequence, self.firm, self.value) = (other.sequence, other.firm, other.value);
        }
        self.firm_bound = self.firm_bound.max(other.firm_bound);
        self.lower_bound = self.lower_bound.max(other.lower_bound).min(self.value);
    }

    /// Adds the bounds of an improved line, on which no order is later. Its bound on the objective holds
    /// here only if it is no better for the firm dates, since it then has all of this line's best orders
    /// to choose from.
    pub fn bound_by(&mut self, improved: &Self) {
        self.firm_bound = self.firm_bound.max(improved.firm_bound);
        if improved.firm_bound == self.firm {
            self.lower_bound = self.lower_bound.max(improved.lower_bound);
        }
    }

    pub fn is_firm_proven(&self) -> bool {
        self.firm == self.firm_bound
    }

    pub fn is_optimal(&self) -> bool {
        self.is_firm_proven() && self.value == self.lower_bound
    }
}
