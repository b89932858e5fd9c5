//! Relative percent deviations, and how far chance explains them.

mod bootstrap;
mod rpd;
mod saving;

use crate::experiment::Run;

pub use rpd::{Rpd, RpdRow, RpdTable};
pub use saving::Saving;

/// What the variants are compared by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// The nodes created.
    Nodes,
    /// The CPU time.
    Seconds,
}

impl Metric {
    /// This metric of one run.
    pub fn of(self, run: &Run) -> f64 {
        match self {
            Self::Nodes => run.nodes as f64,
            Self::Seconds => run.seconds,
        }
    }
}

/// The arithmetic mean; 0 for no values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0_usize), |(sum, count), value| (sum + value, count + 1));
    sum / count.max(1) as f64
}

/// The relative percent deviation, `100 * (value - reference) / reference`: the paper's equation
/// 18. Equal values give 0, also if both are 0; any other value is infinitely far above 0.
pub fn percent_above(value: f64, reference: f64) -> f64 {
    if value == reference { 0.0 } else { 100.0 * (value - reference) / reference }
}
