//! The entry point for library users.

mod error;
mod hybrid;
mod machine;
mod memory;
mod merge;
mod method;
mod portfolio;
mod record;
mod run;
mod settings;
mod solution;
mod stages;

pub use error::SolveError;
pub use machine::machine_memory;
pub use merge::{MergeError, merge};
pub use method::{Initial, Method};
pub use record::RunRecord;
pub use settings::Solver;
pub use solution::{Attainment, MergedParts, PartResult, Solution, Status};
