//! The exact engine.

mod options;

pub use options::{ExactOptions, Pruning};
