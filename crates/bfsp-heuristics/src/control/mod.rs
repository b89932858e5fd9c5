//! What every method shares while it runs: when to stop, the best so far, and who to tell.

mod incumbent;
mod stop;

pub use incumbent::{Incumbent, Observer, Progress};
pub use stop::{Stop, StopReason};
