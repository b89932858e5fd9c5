//! Good sequences without a proof: constructive rules and an improvement search.
//!
//! Most programs reach both through `bfsp_bnb::Solver`. [`Construction`] runs one rule alone, with
//! its parameters:
//!
//! ```
//! use bfsp_heuristics::{Construction, Rule};
//! use bfsp_model::{Instance, Job};
//!
//! let shop = Instance::builder(["cut", "weld", "paint"])
//!     .job(Job::new("frame", [5, 3, 4]).due(12))
//!     .job(Job::new("door", [2, 6, 1]).due(10))
//!     .job(Job::new("roof", [6, 1, 2]).due(30))
//!     .build()?;
//! let by_slack = Construction::new(&shop, Rule::Fpd).sequence()?;
//! assert!(by_slack.names(&shop).eq(["door", "frame", "roof"]));
//! let by_fit = Construction::new(&shop, Rule::Fpd).rho(0.9).sequence()?;
//! assert!(by_fit.names(&shop).eq(["door", "roof", "frame"]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assignment;
mod control;
mod rules;
mod search;

pub use control::{Progress, StopReason};
pub use rules::{Construction, Rule, RuleError};

/// Shared with the other `bfsp` crates of the same version. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::assignment::Assignment;
    pub use crate::control::{Incumbent, Observer, Stop, Stoppable, TICKS_PER_UNIT, WorkCounter};
    pub use crate::rules::{construct, construct_best};
    pub use crate::search::{Components, RankedSearch, Search, count_moves};
}
