//! Why a shop could not be loaded, planned or written.

use std::io;
use std::path::{Path, PathBuf};

/// Any reason, in words. Where a job is unknown, repeated or missing, it is a `SequenceError`.
pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// What went wrong. No message names a flag or a keyword: a front end adds those.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is neither a file nor the name of a benchmark instance.
    #[error(
        "{0}: there is no such file, and it is no instance name such as ta001-s2 or n12m5r3-s2"
    )]
    NoInput(PathBuf),
    /// The input cannot be read. The error suggests the options that would settle it.
    #[error(transparent)]
    Read(#[from] bfsp_model::files::ReadError),
    /// The benchmark instance, or a scenario's due dates, cannot be generated.
    #[error(transparent)]
    Recipe(#[from] bfsp_bench::RecipeError),
    /// The objective means nothing for the shop.
    #[error(transparent)]
    Objective(#[from] bfsp_model::ObjectiveError),
    /// The setting or source of this name cannot be used, for this reason.
    #[error("{0} {1}")]
    Setting(&'static str, &'static str),
    /// A row of the shop's table of settings has a bad value. The text names its place.
    #[error("{0}")]
    Stored(String),
    /// This list of names is no order of the shop's jobs.
    #[error("{1}")]
    Order(String, Cause),
    /// This file holds no order of the shop's jobs, or a schedule that does not fit the shop.
    #[error("{0}: {1}")]
    OrderFile(PathBuf, Cause),
    /// The saved plan in this file cannot be read, or no longer fits the shop.
    #[error("{0}: {1}")]
    SavedPlan(PathBuf, Cause),
    /// The moment of replanning is no date or time of the shop.
    #[error("{0}")]
    Now(String),
    /// The shop has no job of this name. These are the nearest names that it has.
    #[error("the shop has no job {0:?}; the nearest names are {names}", names = quoted(.1))]
    UnknownJob(String, Vec<String>),
    /// The solver could not start.
    #[error(transparent)]
    Solve(#[from] bfsp_bnb::SolveError),
    /// The checkpoints are not the parts of one proof of the shop.
    #[error(transparent)]
    Merge(#[from] bfsp_bnb::MergeError),
    /// The format cannot hold the shop.
    #[error(transparent)]
    Format(#[from] bfsp_model::files::WriteError),
    /// This path was refused, for this reason, before anything was written to it.
    #[error("cannot write {0}: {1}")]
    Path(PathBuf, String),
    /// Writing to this path failed.
    #[error("cannot write {0}: {1}")]
    Write(PathBuf, io::Error),
}

fn quoted(names: &[String]) -> String {
    Vec::from_iter(names.iter().map(|name| format!("{name:?}"))).join(", ")
}

impl Error {
    /// Whether the user can mend it, unlike a full disk or a lack of threads.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write(..) | Self::Solve(bfsp_bnb::SolveError::Threads(_)))
    }

    pub(crate) fn path(path: &Path, reason: impl ToString) -> Self {
        Self::Path(path.to_owned(), reason.to_string())
    }
}
