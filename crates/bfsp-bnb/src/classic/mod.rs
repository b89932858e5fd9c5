//! The paper's branch-and-bound.

use bfsp_eval::internal::Problem;
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Stop};

/// The order in which `classic` visits nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exploration {
    /// The deepest node first, as in the paper.
    #[default]
    DepthFirst,
    /// The node with the smallest bound first.
    BestBound,
    /// A dive from the node with the smallest bound, again and again.
    Hybrid,
}

/// Changes to the paper's search. The default is the paper's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ClassicOptions {
    dominance: bool,
    exploration: Exploration,
    plain: bool,
}

impl ClassicOptions {
    /// Prunes a prefix when another order of the same jobs is at least as good.
    pub fn dominance(self, dominance: bool) -> Self {
        Self { dominance, ..self }
    }

    /// Sets the order in which nodes are visited.
    pub fn exploration(self, exploration: Exploration) -> Self {
        Self { exploration, ..self }
    }

    /// Runs the plain scalar search, the reference for tests and benchmarks.
    pub fn plain(self, plain: bool) -> Self {
        Self { plain, ..self }
    }
}

/// Searches until the incumbent is proven, `stop` says so, or `node_limit` nodes are created.
/// Leaves a valid lower bound in the incumbent, and returns the nodes created.
pub(crate) fn run(
    _problem: &Problem,
    _options: ClassicOptions,
    _incumbent: &mut Incumbent<'_>,
    _node_limit: Option<u64>,
    _memory_limit: &dyn Fn() -> u64,
    _stop: &Stop<'_>,
) -> (u64, StopReason) {
    (0, StopReason::WorkLimit)
}
