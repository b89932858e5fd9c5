//! The paper's branch-and-bound: Kato, Takano and Nagano, Acta Technica Napocensis 66, 2023.
//!
//! A node is a prefix of a sequence. Expanding it creates and bounds a child for each other job.
//! `docs/method.md` defines the bound and what counts as a node.

mod bound;
mod dominance;
mod frontier;
mod node;
mod prefix;
mod search;
mod sets;
#[cfg(test)]
mod tests;
mod vector;

use std::cell::LazyCell;

use bfsp_eval::internal::{Level, Problem, Properties};
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Stop, WorkCounter};
use bfsp_model::Cost;

use bound::{Bounder, Orders, PlainBounder};
use dominance::Dominance;
use frontier::Frontier;
use node::Node;
use prefix::Prefix;
use search::Search;

/// The paper's problem: its bound, its vector form and its dominance rule know no other.
pub(crate) const NEEDS: Properties = Properties::ONE_JOB_AT_A_TIME
    .union(Properties::BLOCKING)
    .union(Properties::SEQUENCE_INDEPENDENT)
    .union(Properties::MONOTONE_IN_FRONT)
    .union(Properties::DELAYS_DO_NOT_GROW)
    .union(Properties::DELAYS_DO_NOT_SHRINK)
    .union(Properties::VECTOR_TIMING)
    .union(Properties::STARTS_ON_ARRIVAL)
    .union(Properties::COST_PER_JOB)
    .union(Properties::LINEAR_ONCE_LATE)
    .union(Properties::UNIT_WEIGHTS)
    .union(Properties::ANY_ORDER)
    .union(Properties::ONE_GOAL);

/// A stack this small is not worth asking the system how much memory there is.
const SMALL_STACK_BYTES: usize = 1 << 20;

/// Searches until the incumbent is proven, `stop` says so, or one more expansion would pass
/// `node_limit`. Leaves a valid lower bound in the incumbent, and returns the nodes created.
///
/// The problem must have what the search [needs](NEEDS).
pub(crate) fn run(
    problem: &Problem,
    options: ClassicOptions,
    incumbent: &mut Incumbent<'_>,
    node_limit: Option<u64>,
    memory_limit: &dyn Fn() -> u64,
    stop: &Stop<'_>,
) -> (u64, StopReason) {
    let (jobs, mut counter) = (problem.job_count(), WorkCounter::new(stop));
    assert!(problem.has(NEEDS));
    let orders = match Orders::new(problem, &mut counter) {
        Ok(orders) => orders,
        Err(reason) => return (0, reason),
    };
    let root = Node::root(orders.bound(&Prefix::new(problem)));
    incumbent.raise_lower_bound(root.bound);
    if incumbent.is_optimal() {
        return (0, StopReason::Completed);
    }

    // An eighth of the memory is for the stack, and three quarters are for the options.
    let eighth = LazyCell::new(|| usize::try_from(memory_limit() / 8).unwrap_or(usize::MAX / 8));
    let has_frontier = options.exploration != Exploration::DepthFirst;
    let share = || *eighth * if has_frontier && options.dominance { 3 } else { 6 };
    let path_bytes = jobs * size_of::<Node>();
    let is_small = jobs.saturating_mul(path_bytes) <= SMALL_STACK_BYTES;
    let mut search = Search::new(problem, bounder(&orders, options.plain), incumbent, counter);
    search.breadth = if is_small { jobs } else { (*eighth / path_bytes).max(2) };
    search.node_limit = node_limit.unwrap_or(u64::MAX);
    search.dominance = options.dominance.then(|| Dominance::new(share()));
    let outcome = stop.check().and_then(|()| match options.exploration {
        Exploration::DepthFirst => search.depth_first(root, Cost::MAX),
        Exploration::BestBound => Frontier::new(root, share()).explore(&mut search, false),
        Exploration::Hybrid => Frontier::new(root, share()).explore(&mut search, true),
    });
    search.finish(outcome)
}

fn bounder<'a>(orders: &'a Orders<'a>, plain: bool) -> Box<dyn Bounder + 'a> {
    if plain {
        Box::new(PlainBounder(orders))
    } else {
        vector::bounder(orders, Level::new(), vector::narrowest_lanes(orders.problem))
    }
}

/// Bounds the root's children `rounds` times over, for benchmarks. Returns the least bound, if any.
pub fn bound_first_jobs(problem: &Problem, plain: bool, rounds: u64) -> Option<Cost> {
    let mut counter = WorkCounter::new(&Stop::default());
    let orders = Orders::new(problem, &mut counter).ok()?;
    let (mut bounder, mut root) = (bounder(&orders, plain), Prefix::new(problem));
    let mut children = Vec::new();
    for _ in 0..rounds {
        children.clear();
        bounder
            .expand(std::hint::black_box(&mut root), Cost::MAX, &mut children, &mut counter)
            .ok()?;
    }
    children.iter().map(|child| child.bound).min()
}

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
