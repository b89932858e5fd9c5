//! A planner's questions about one job: why it is late, and when it can be promised.

mod answer;
mod chain;
mod cutoff;
mod deadlines;
mod explain;
mod json;
mod orders;
mod others;
mod prepared;
mod promise;
mod search;
mod text;

pub use answer::{Proposal, Reach};
pub use chain::{Link, LinkCause};
#[cfg(feature = "board")]
pub use chain::{chain, time_for};
pub use explain::Explanation;
pub use prepared::PreparedQuestion;
pub use promise::Promise;
