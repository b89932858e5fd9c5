//! An experiment's directory: `settings.json` says what is run, and `runs.csv` has a row a run.

mod error;
mod journal;
mod manifest;
mod merge;
mod rows;
mod shard;

pub use error::StoreError;
pub use journal::Journal;
pub use manifest::{Manifest, Settings};
pub use merge::merge;
pub use shard::Shard;
