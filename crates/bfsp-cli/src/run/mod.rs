//! From settings and a shop to a plan, by solving, by merging a proof's parts or by timing a given order.

mod evaluate;
mod merge;
mod solve;
mod task;
mod time_share;
mod write_time;

pub use evaluate::usual_objective;
pub use merge::merge;
pub use solve::{PreparedRun, check_threads};
pub use task::check_objective;
