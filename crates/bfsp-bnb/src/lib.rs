//! Finds the best order of jobs on a production line, and proves it best where it can.
//!
//! ```
//! use std::time::Duration;
//!
//! use bfsp_bnb::{Instance, Job, Solver, Status};
//!
//! let shop = Instance::builder(["cut", "weld", "paint"])
//!     .job(Job::new("frame", [5, 3, 4]).due(12))
//!     .job(Job::new("door", [2, 6, 1]).due(10))
//!     .build()?;
//! let solution = Solver::new(&shop).time_limit(Duration::from_secs(10)).solve()?;
//! println!("{} ({})", solution.value(), solution.status());
//! assert_eq!((solution.value(), solution.status()), (3, Status::Optimal));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atomic_file;
mod bound;
mod checkpoint;
mod classic;
mod exact;
mod solver;

pub use bfsp_heuristics::{Progress, Rule, StopReason};
pub use bfsp_model::{
    Buffer, Changeover, Downtime, Instance, Job, Mode, Objective, Schedule, Sequence, Shift, Stage,
    State,
};
pub use classic::{ClassicOptions, Exploration};
pub use exact::{ExactOptions, Part, PartError, Pruning};
pub use solver::{
    Attainment, Initial, MergeError, MergedParts, Method, PartResult, Solution, SolveError, Solver,
    Status, merge,
};

/// Shared with the other crates of the same version. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::atomic_file::AtomicFile;
    pub use crate::classic::bound_first_jobs;
    pub use crate::solver::{RunRecord, machine_memory};
}
