//! The engine for [hybrid](bfsp_model::Instance::is_hybrid) lines, on which jobs choose among machines and may
//! overtake. Programs reach it through `bfsp_bnb::Solver`; nothing here is part of the stable interface.
//!
//! It anneals the order of entry under the dispatch rule, and then the single operations of that plan. It has no
//! proof: a plan is optimal only if it meets a lower bound.

mod annealing;
mod bound;
mod mirrored;
mod operations;
mod orders;
mod search;
mod starts;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use bound::lower_bounds;
#[doc(hidden)]
pub use search::{Outcome, Search};
