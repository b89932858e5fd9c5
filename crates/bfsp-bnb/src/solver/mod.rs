//! The entry point for library users.

mod error;
mod machine;
mod method;
mod portfolio;
mod run;
mod settings;
mod solution;

pub use error::SolveError;
pub use machine::machine_memory;
pub use method::{Initial, Method};
pub use settings::{Solver, without_parts};
pub use solution::{Solution, Status};
