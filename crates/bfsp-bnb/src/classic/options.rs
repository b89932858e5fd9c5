//! What may be changed in the paper's search.

/// The order in which `classic` visits nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exploration {
    /// The deepest node first, as in the paper.
    #[default]
    DepthFirst,
    /// The node with the smallest bound first. While memory is full, each such node is searched
    /// depth first.
    BestBound,
    /// A dive from the node with the smallest bound, again and again.
    Hybrid,
}

/// Changes to the paper's search. The default is the paper's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ClassicOptions {
    pub(super) dominance: bool,
    pub(super) exploration: Exploration,
    pub(super) plain: bool,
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
