//! A trial is one measured run of one solver on one shop.

pub mod names;
mod pyjobshop;
mod record;
mod runner;
mod settings;
pub mod shops;
mod solve;

pub use pyjobshop::PYJOBSHOP;
pub use record::{Record, StoredRuns};
pub use runner::{Inputs, Runner};
pub use settings::{Program, Switch, Trial};
pub use solve::serve;
