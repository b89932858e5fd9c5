//! A trial is one measured run of one solver on one shop.

mod record;
mod runner;
mod settings;
mod shared_work;
pub mod shops;
mod solve;
mod stored;

pub use record::Record;
pub use runner::{Inputs, Runner};
pub use settings::{Program, Switch, Trial};
pub use solve::serve;
pub use stored::StoredRuns;
