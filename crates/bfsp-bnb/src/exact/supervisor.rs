//! How a proof and the run that it is part of talk to each other.

use bfsp_heuristics::internal::{Incumbent, Stoppable};
use bfsp_model::Cost;

use super::saved::SavedProof;

/// The run that a proof is part of.
pub(crate) trait Supervisor {
    /// The units of work that a proof can expect to get.
    fn budget(&self, size: ProofSize) -> u64;

    /// Is called every few milliseconds, and may improve the incumbent, save the proof or end it.
    fn on_progress(&mut self, incumbent: &mut Incumbent<'_>, report: &Report<'_>) -> Stoppable;
}

/// What is known of a proof's difficulty before it starts.
#[derive(Clone, Copy)]
pub(crate) struct ProofSize {
    pub jobs: usize,
    /// The units of work after which the route bound should be strong, unless it never will be.
    pub route_work: Option<u64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    pub size: ProofSize,
    /// The units of work so far.
    pub work: u64,
    pub nodes: u64,
    /// No sequence costs less, whichever part it is in.
    pub bound_for_all: Cost,
    /// The units that ending the proof should take at most, once that is known.
    pub forecast: Option<f64>,
    /// Saves the proof, given its incumbent.
    pub save: &'a dyn Fn(&Incumbent<'_>) -> Option<SavedProof>,
}
