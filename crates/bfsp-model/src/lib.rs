//! What a shop, a sequence, a schedule and an objective are.
//!
//! Jobs pass the same machines in the same order. Without a buffer between two machines, a finished
//! job blocks the first until the second is free. [`InstanceBuilder`] shows how to give a line
//! buffers, changeovers, shifts, downtime and frozen jobs, [`Stage`] how to limit waits and to put machines side by side, and [`State`] how to plan from
//! what is on the line.
//!
//! ```
//! use bfsp_model::{Instance, Job, Sequence};
//!
//! let shop = Instance::builder(["cut", "weld", "paint"])
//!     .job(Job::new("frame", [5, 3, 4]).due(12))
//!     .job(Job::new("door", [2, 6, 1]).due(10))
//!     .build()?;
//! let order = Sequence::from_names(&shop, ["door", "frame"])?;
//! assert_eq!(order.jobs(), [1, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
#[cfg(feature = "files")]
pub mod files;
mod instance;
mod job;
pub mod limits;
mod line;
mod names;
mod objective;
mod operation;
mod order_rules;
mod parallel;
mod passages;
mod schedule;
mod sequence;
mod validation;

pub use builder::InstanceBuilder;
pub use instance::Instance;
pub use job::Job;
pub use line::{
    Buffer, Changeover, Downtime, LineError, LineFault, LinePart, Mode, Shift, Stage, State,
};
pub use objective::{Objective, ObjectiveError};
pub use operation::Operation;
pub use schedule::{Schedule, TimedJob};
pub use sequence::{Sequence, SequenceError};
pub use validation::InstanceError;

/// A duration or a point in time, in whatever whole unit the shop uses.
pub type Time = i64;

/// A weight, or the value of an objective.
pub type Cost = i64;

/// A job's position in its [`Instance`], from 0.
pub type JobId = usize;

/// Shared with the other `bfsp` crates of the same version. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::line::{Calendar, ChangeoverMatrix, Family, Openings, StageRule, Started};
    pub use crate::names::{NameIndex, composed};
    pub use crate::order_rules::{Breach, OrderRules};
    pub use crate::passages::Passages;
    pub use crate::validation::horizon;
}
