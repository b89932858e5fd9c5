use std::path::PathBuf;

use bfsp_heuristics::RuleError;
use bfsp_model::{ObjectiveError, SequenceError};

use super::Method;

/// Why a run could not start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The objective does not fit the shop.
    #[error(transparent)]
    Objective(#[from] ObjectiveError),
    /// The rule does not fit the shop.
    #[error(transparent)]
    Rule(#[from] RuleError),
    /// The start is not a sequence of this shop's jobs.
    #[error(transparent)]
    Sequence(#[from] SequenceError),
    /// The method cannot honour a feature of the shop or a setting.
    #[error("the method {method} does not support {feature}; auto and exact do")]
    Unsupported {
        /// The method.
        method: Method,
        /// The feature or setting.
        feature: &'static str,
    },
    /// The method or setting that is named needs a line that keeps the jobs' order.
    #[error(
        "{0} cannot be used on a line with parallel machines or skipped stages, since jobs overtake there; the methods auto, search and edd can"
    )]
    Hybrid(String),
    /// The checkpoint cannot be resumed, and was left untouched.
    #[error("checkpoint {}: {reason}", path.display())]
    Checkpoint {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// The proof cannot be split into parts, for this reason.
    #[error("a part of a proof needs {0}")]
    Part(&'static str),
    /// The shop alone takes more memory than the run may use.
    #[error(
        "this shop needs about {} MiB of memory, and the run may use {} MiB; raise the memory limit, or take fewer threads or jobs",
        needed.div_ceil(1 << 20),
        limit >> 20
    )]
    Memory {
        /// An estimate of the bytes that the program and the shop take, without any table.
        needed: u64,
        /// The limit that was set, or else what the machine allows.
        limit: u64,
    },
    /// The system refused to start the threads. Unlike the others, this is no fault of the input.
    #[error("cannot start the threads: {0}")]
    Threads(String),
}
