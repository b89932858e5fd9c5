//! A stage's way of working and the waits behind it, as they are given.

use std::fmt;
use std::str::FromStr;

use super::fault::LineFault;
use crate::Time;

/// What an operation does when its machine closes. Changeovers always pause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// It stops while the machine is closed, and goes on.
    #[default]
    Pauses,
    /// It starts only when it can end without a pause.
    Whole,
    /// It starts while the machine is open, and runs on through closed shifts and the whole line's
    /// closures. It starts only when it will meet no closure that names the machine.
    Unattended,
}

/// One step of the line, with its machines, its way of working and the limits of a job's *wait* behind it.
///
/// That wait runs from the job's finish here to its start at the next stage. It counts plain time, since
/// paint dries and dough spoils at night too. The job spends it in the buffer, or else on the machine.
///
/// ```
/// use bfsp_model::{Instance, Job, Mode, Stage};
///
/// let shop = Instance::builder(["mix", "bake", "pack"])
///     .job(Job::new("rye", [20, 50, 10]))
///     .stage(Stage::new("mix").max_wait(20))
///     .stage(Stage::new("bake").mode(Mode::Unattended).min_wait(45))
///     .build()?;
/// assert_eq!(shop.stages()[1].min_wait, 45);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Stage {
    /// Its name, which is that of its machine unless it lists some.
    pub name: String,
    /// Its machines, of which a job uses one. They are neighbours among the shop's. If it lists none, it has
    /// the one of its own name.
    pub machines: Vec<String>,
    /// Its way of working. With a `max_wait`, [`Mode::Pauses`] counts as [`Mode::Whole`]: what cannot wait
    /// cannot be paused either.
    pub mode: Mode,
    /// The least wait: zero or more.
    pub min_wait: Time,
    /// The greatest wait, if there is one. It may make the job start later here, and before.
    pub max_wait: Option<Time>,
}

impl Mode {
    /// Every mode.
    pub const ALL: &[Self] = &[Self::Pauses, Self::Whole, Self::Unattended];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pauses => "pauses",
            Self::Whole => "whole",
            Self::Unattended => "unattended",
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Mode {
    type Err = LineFault;

    /// Reads a [name](Mode::name), in any case.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mode = Self::ALL.iter().find(|mode| text.trim().eq_ignore_ascii_case(mode.name()));
        mode.copied().ok_or_else(|| LineFault::NotAMode(text.to_owned()))
    }
}

impl Stage {
    /// A stage that pauses, and behind which a job may wait for any time.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            machines: Vec::new(),
            mode: Mode::Pauses,
            min_wait: 0,
            max_wait: None,
        }
    }

    /// Sets its machines, each with the jobs' times for it. For identical ones, there is
    /// [`InstanceBuilder::parallel`](crate::InstanceBuilder::parallel).
    pub fn machines(self, machines: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { machines: machines.into_iter().map(Into::into).collect(), ..self }
    }

    pub(crate) fn machine_names(&self) -> &[String] {
        if self.machines.is_empty() { std::slice::from_ref(&self.name) } else { &self.machines }
    }

    /// Sets its way of working.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Sets the least wait behind it.
    pub fn min_wait(self, min_wait: Time) -> Self {
        Self { min_wait, ..self }
    }

    /// Sets the greatest wait behind it.
    pub fn max_wait(self, max_wait: impl Into<Option<Time>>) -> Self {
        Self { max_wait: max_wait.into(), ..self }
    }

    /// Whether it limits the wait behind it.
    #[doc(hidden)]
    pub fn has_waits(&self) -> bool {
        self.min_wait > 0 || self.max_wait.is_some()
    }

    /// Whether it has neither a mode nor a wait.
    #[doc(hidden)]
    pub fn is_plain(&self) -> bool {
        self.mode == Mode::Pauses && !self.has_waits()
    }

    /// How its operations are timed.
    #[doc(hidden)]
    pub fn effective_mode(&self) -> Mode {
        match self.mode {
            Mode::Pauses if self.max_wait.is_some() => Mode::Whole,
            mode => mode,
        }
    }
}
