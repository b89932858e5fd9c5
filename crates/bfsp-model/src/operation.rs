use crate::Time;

/// One job's stay on one machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Operation {
    /// The machine's index.
    pub machine: usize,
    /// When the job enters the machine.
    pub start: Time,
    /// When processing ends. From here to `departure` the job blocks the machine.
    pub end: Time,
    /// When the job leaves the machine. From here until it enters the next, it waits in a buffer.
    pub departure: Time,
    /// When the changeover for this job starts and ends, if it takes any time.
    pub changeover: Option<(Time, Time)>,
    /// On a hybrid line, how many operations the machine has before this one. Times alone do not order those
    /// that take none.
    #[doc(hidden)]
    pub turn: usize,
}

impl Operation {
    /// For `bfsp-eval`, which alone knows the recurrence.
    #[doc(hidden)]
    pub fn new(changeover: Option<(Time, Time)>, start: Time, end: Time, departure: Time) -> Self {
        Self { machine: 0, start, end, departure, changeover, turn: 0 }
    }

    /// This operation on another machine.
    #[doc(hidden)]
    #[must_use]
    pub fn on(self, machine: usize) -> Self {
        Self { machine, ..self }
    }

    pub(crate) fn times_mut(&mut self) -> impl Iterator<Item = &mut Time> {
        let changeover = self.changeover.iter_mut().flat_map(|(start, end)| [start, end]);
        [&mut self.start, &mut self.end, &mut self.departure].into_iter().chain(changeover)
    }
}
