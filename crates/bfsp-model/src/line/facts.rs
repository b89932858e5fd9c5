//! The state of the line as it is given, by name.

use crate::Time;
use crate::operation::Operation;

/// One fact about the line at [`now`](crate::InstanceBuilder::now). The past is an input: it is never
/// timed again, and nothing in a plan happens before `now`.
///
/// ```
/// use bfsp_model::{Instance, Job, State};
///
/// let job = |name| Job::new(name, [1, 10]);
/// let shop = Instance::builder(["cut", "oven"])
///     .jobs(["a", "b", "c", "d"].map(job))
///     .now(15)
///     .state(State::done("a", 11))
///     .state(State::on("b", "oven", 6))
///     .state(State::on("c", "cut", 0))
///     .build()?;
/// assert_eq!((shop.completed(), shop.frozen()), (&[(0, Some(11))][..], &[1, 2][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// A job has left the line. These come in the order of completion, since each empty machine is
    /// set for the last.
    #[non_exhaustive]
    Done {
        /// The job, which the shop need not hold any more.
        job: String,
        /// Its family, in place of the one that the shop gives it.
        family: Option<String>,
        /// When it left, if that is known. Only then does it count in an objective.
        finish: Option<Time>,
        /// Its stay on every machine, from an earlier plan; or nothing. A job that has them stays in
        /// the sequence, at those times.
        #[doc(hidden)]
        past: Vec<Operation>,
    },
    /// A job is on the line. Those at one machine come in the order in which they entered it.
    #[non_exhaustive]
    OnLine {
        /// The job.
        job: String,
        /// The last machine that it entered.
        machine: String,
        /// The working time that it still needs there. With 0 it is finished, and stands on the
        /// machine or in the buffer behind it.
        left: Time,
        /// When it was finished there, if that is known. The [waits](crate::Stage) behind the machine count
        /// from then, or else from the present.
        finish: Option<Time>,
        /// Its stay on each machine up to that one, from an earlier plan; or nothing. Only the
        /// moments before `now` count.
        #[doc(hidden)]
        past: Vec<Operation>,
    },
    /// A machine is set for a job or a family, or is being changed over to it. Any other job then also
    /// pays the changeover from that family.
    #[non_exhaustive]
    SetFor {
        /// The machine.
        machine: String,
        /// A family, or else a job.
        to: String,
        /// The working time until the machine is ready.
        left: Time,
    },
}

impl State {
    /// A job has left the line, at this time if it is known.
    pub fn done(job: impl Into<String>, finish: impl Into<Option<Time>>) -> Self {
        Self::Done { job: job.into(), family: None, finish: finish.into(), past: Vec::new() }
    }

    /// A job of this family has left the line. For one that the shop no longer holds.
    pub fn done_as(
        job: impl Into<String>,
        family: impl Into<String>,
        finish: impl Into<Option<Time>>,
    ) -> Self {
        let (job, family) = (job.into(), Some(family.into()));
        Self::Done { job, family, finish: finish.into(), past: Vec::new() }
    }

    /// A job last entered this machine, and needs so much more time there.
    pub fn on(job: impl Into<String>, machine: impl Into<String>, left: Time) -> Self {
        Self::OnLine {
            job: job.into(),
            machine: machine.into(),
            left,
            finish: None,
            past: Vec::new(),
        }
    }

    /// A job last entered this machine, and has been finished there since this time.
    pub fn finished_on(job: impl Into<String>, machine: impl Into<String>, finish: Time) -> Self {
        Self::OnLine {
            job: job.into(),
            machine: machine.into(),
            left: 0,
            finish: Some(finish),
            past: Vec::new(),
        }
    }

    /// A machine is ready for a family, or else a job, after so much more time.
    pub fn set_for(machine: impl Into<String>, to: impl Into<String>, left: Time) -> Self {
        Self::SetFor { machine: machine.into(), to: to.into(), left }
    }

    /// Adds the job's operations so far.
    #[doc(hidden)]
    #[must_use]
    pub fn with_past(mut self, operations: Vec<Operation>) -> Self {
        if let Self::Done { past, .. } | Self::OnLine { past, .. } = &mut self {
            *past = operations;
        }
        self
    }

    pub(super) fn times_mut(&mut self) -> impl Iterator<Item = &mut Time> {
        let (left, finish, past) = match self {
            Self::Done { finish, past, .. } => (None, finish.as_mut(), &mut past[..]),
            Self::OnLine { left, finish, past, .. } => (Some(left), finish.as_mut(), &mut past[..]),
            Self::SetFor { left, .. } => (Some(left), None, &mut [][..]),
        };
        left.into_iter().chain(finish).chain(past.iter_mut().flat_map(Operation::times_mut))
    }
}
