//! Good sequences without a proof: constructive rules and an improvement search.
//!
//! Most programs reach both through `bfsp_bnb::Solver`.

mod control;
mod rules;
mod search;

pub use control::{Progress, StopReason};
pub use rules::{Rule, RuleError};

/// Shared with the other `bfsp` crates of the same version. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::control::{Incumbent, Observer, Stop};
    pub use crate::rules::{construct, construct_best};
    pub use crate::search::Search;
}
