//! How a command ends, and the exit code that says so.

use std::fmt::Display;
use std::process::ExitCode;

use anyhow::anyhow;

/// Why a command failed.
#[derive(Debug)]
pub enum Failure {
    /// The user can mend it: a bad file, a bad path, or settings that do not fit.
    Input(anyhow::Error),
    /// Anything else, such as a full disk.
    System(anyhow::Error),
}

impl Failure {
    pub fn input(message: impl Display) -> Self {
        Self::Input(anyhow!("{message}"))
    }

    pub fn system(message: impl Display) -> Self {
        Self::System(anyhow!("{message}"))
    }

    /// Prints the cause, and returns the exit code.
    pub fn report(&self) -> ExitCode {
        let (Self::Input(error) | Self::System(error)) = self;
        crate::terminal::error(format_args!("{error:#}"));
        ExitCode::from(if matches!(self, Self::Input(_)) { 2 } else { 1 })
    }
}

/// Most errors are faults of the input, so that is what `?` makes of them.
impl<E: Into<anyhow::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Input(error.into())
    }
}
