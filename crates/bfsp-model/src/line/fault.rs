//! What can be wrong with the parts of a line.

use std::fmt;

use crate::limits::{MAX_CALENDAR_WINDOWS, MAX_CHANGEOVER_CELLS, MAX_FAMILIES, MAX_STAGE_MACHINES};

/// A fault in the line's buffers, changeovers, shifts, downtime, stages, frozen jobs, pins or state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineError {
    /// The list that is at fault.
    pub part: LinePart,
    /// The entry's index in that list, from 0, if one entry is at fault.
    pub row: Option<usize>,
    /// The cause.
    pub fault: LineFault,
}

/// One of the lists that describe a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the builder's method of that name")]
pub enum LinePart {
    Buffers,
    Changeovers,
    Shifts,
    Downtime,
    Frozen,
    State,
    Pins,
    /// The jobs' [predecessors](crate::Job::after). An entry's index is that of the job.
    Predecessors,
    Stages,
}

/// The cause of a [`LineError`]. A field `other` is the index of a second entry that is at fault, and
/// positions count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum LineFault {
    #[error("{0:?} is neither a count of places nor \"unlimited\"")]
    NotABuffer(String),
    #[error(
        "{buffers} are given, but the gaps between the machines number {gaps}; give one for each gap, or one for all"
    )]
    WrongBufferCount { buffers: usize, gaps: usize },
    #[error("no machine is named {0:?}")]
    UnknownMachine(String),
    #[error("no family or job is named {0:?}")]
    UnknownFamily(String),
    #[error("no job is named {0:?}")]
    UnknownJob(String),
    #[error("job {0:?} stands twice")]
    RepeatedJob(String),
    #[error("the time is negative")]
    NegativeTime,
    /// `earlier` is the index of the other changeover.
    #[error("an earlier changeover gives the same pair another time")]
    Contradiction { earlier: usize },
    #[error(
        "they tell {families} families or jobs apart on {machines} machines, and cover too many of their pairs; the limits are {MAX_FAMILIES} × {MAX_FAMILIES} pairs, and {MAX_CHANGEOVER_CELLS} for pairs × machines"
    )]
    TooManyFamilies { families: usize, machines: usize },
    #[error("it does not end after it begins")]
    EmptyInterval,
    #[error("the period must be positive, and the same in every shift")]
    WrongPeriod,
    #[error("it ends so late that the line never opens again")]
    NeverOpens,
    #[error("it begins before the time -2^60")]
    TooEarly,
    #[error(
        "the machines' calendars have over {MAX_CALENDAR_WINDOWS} opening windows from the first closure to the last; leave out the distant ones"
    )]
    CalendarTooLong,
    #[error("it needs the moment at which it holds")]
    NoPresent,
    #[error("the present is before the start")]
    PresentBeforeStart,
    #[error("it ends after the present")]
    EndsAfterNow,
    #[error("it ends before the time -2^43")]
    TooLongAgo,
    #[error("its operations so far are not one for each machine, one after the other")]
    ImpossiblePast,
    #[error("every job is done, so nothing is left to plan")]
    AllDone,
    #[error("{name:?} has two states")]
    TwoStates { name: String, other: usize },
    #[error("jobs {:?} and {:?} are both running on {machine:?}", jobs[0], jobs[1])]
    TwoRunning { jobs: [String; 2], machine: String, other: usize },
    #[error(
        "job {:?} is finished on {machine:?}, but stands behind {:?}, which is still running there; list the jobs at a machine in the order in which they entered it", jobs[1], jobs[0]
    )]
    FinishedBehindRunning { jobs: [String; 2], machine: String, other: usize },
    #[error(
        "the jobs {} are at {machine:?}, but it holds one, and its buffer {places}",
        listed(jobs, ", ")
    )]
    Overfull { jobs: Vec<String>, machine: String, places: usize, other: usize },
    #[error("{machine:?} is running job {job:?}, so it cannot be changing over or set for another")]
    ChangingOverWhileRunning { job: String, machine: String, other: usize },
    #[error("job {job:?} is frozen ahead of {started:?}, but {started:?} started first")]
    FrozenAheadOfStarted { job: String, started: String },
    #[error("job {job:?} comes after {predecessor:?}, but is on the line or frozen ahead of it")]
    FrozenAheadOfPredecessor { job: String, predecessor: String },
    #[error("the jobs go round in a circle: {} after {:?}", listed(.0, " after "), .0[0])]
    Circle(Vec<String>),
    #[error("job {job:?} is pinned to position {position}, but the positions are 1 to {length}")]
    NoSuchPosition { job: String, position: usize, length: usize },
    #[error("jobs {:?} and {:?} are both pinned to position {position}", jobs[0], jobs[1])]
    PositionTaken { jobs: [String; 2], position: usize, other: usize },
    #[error("job {job:?} has position {} already, so it cannot be pinned to {}", positions[0], positions[1])]
    TwoPositions { job: String, positions: [usize; 2] },
    #[error(
        "job {job:?} is pinned to position {position}, but {frozen:?} holds that, as it {}", if *is_started { "has started" } else { "is frozen" }
    )]
    PinAheadOfFrozen { job: String, position: usize, frozen: String, is_started: bool },
    #[error(
        "job {job:?} is pinned to position {position}, but comes after {predecessor:?}, which can take no position ahead of that"
    )]
    PinAheadOfPredecessor { job: String, position: usize, predecessor: String },
    #[error(
        "job {job:?} is pinned to position {position}, which leaves too few positions for {successor:?} and the other jobs that come after a pinned one"
    )]
    PinBehindSuccessor { job: String, position: usize, successor: String },
    #[error("{0:?} is no mode; the modes are pauses, whole and unattended")]
    NotAMode(String),
    #[error("no stage is named {0:?}")]
    UnknownStage(String),
    #[error("stage {name:?} stands twice")]
    RepeatedStage { name: String, other: usize },
    #[error(
        "{0:?} is the last stage, so no job waits behind it; a wait lies between a stage and the next"
    )]
    WaitBehindLast(String),
    #[error("the least wait behind {0:?} is above the greatest")]
    WaitsContradict(String),
    #[error("jobs must wait behind {0:?}, but the line is to have no waits")]
    WaitOnNoWaitLine(String),
    #[error(
        "job {job:?} takes longer on {stage:?} than any of its regular openings, and cannot pause there{}; lengthen a shift, split the job or make the stage unattended",
        if *is_for_wait { ", since the stage has a greatest wait" } else { "" }
    )]
    FitsNoOpening { job: String, stage: String, is_for_wait: bool },
    #[error(
        "job {job:?} can never pass from {:?} to {:?}: at no time in the regular shifts do their openings let it keep to the greatest waits", stages[0], stages[1]
    )]
    NeverPasses { job: String, stages: [String; 2] },
    #[error("stage {stage:?} has {count} machines, but a stage has 1 to {MAX_STAGE_MACHINES}")]
    WrongMachineCount { stage: String, count: usize },
    #[error("machine {0:?} stands twice")]
    RepeatedMachine(String),
    #[error("machine {machine:?} is in two stages, {:?} and {:?}", stages[0], stages[1])]
    MachineInTwoStages { machine: String, stages: [String; 2], other: usize },
    #[error(
        "the line has {between:?} between the machines of stage {stage:?}; put their times side by side"
    )]
    MachinesApart { stage: String, between: String },
    #[error("a machine is named {0:?} too, so other tables could mean either; rename the stage")]
    StageNamedAsMachine(String),
    #[error("job {job:?} is at {machine:?}, which it cannot use")]
    AtSkippedMachine { job: String, machine: String },
    #[error(
        "the jobs {} have left their machines at {stage:?}, but the buffer behind it holds {places}",
        listed(jobs, ", ")
    )]
    BufferOverfull { jobs: Vec<String>, stage: String, places: usize },
}

/// The first ten names, in quotes.
fn listed(names: &[String], between: &str) -> String {
    let shown = names.iter().take(10).map(|name| format!("{name:?}"));
    Vec::from_iter(shown.chain((names.len() > 10).then(|| "…".to_owned()))).join(between)
}

impl LineFault {
    /// The index of a second entry that is at fault.
    #[doc(hidden)]
    pub fn other_row(&self) -> Option<usize> {
        match *self {
            Self::Contradiction { earlier: other }
            | Self::RepeatedStage { other, .. }
            | Self::MachineInTwoStages { other, .. }
            | Self::TwoStates { other, .. }
            | Self::TwoRunning { other, .. }
            | Self::FinishedBehindRunning { other, .. }
            | Self::Overfull { other, .. }
            | Self::ChangingOverWhileRunning { other, .. }
            | Self::PositionTaken { other, .. } => Some(other),
            _ => None,
        }
    }

    pub(crate) fn at(self, part: LinePart, row: usize) -> LineError {
        LineError { part, row: Some(row), fault: self }
    }

    pub(crate) fn in_part(self, part: LinePart) -> LineError {
        LineError { part, row: None, fault: self }
    }
}

impl fmt::Display for LineError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (one, all) = match self.part {
            LinePart::Buffers => ("buffer", "buffers"),
            LinePart::Changeovers => ("changeover", "changeovers"),
            LinePart::Shifts => ("shift", "shifts"),
            LinePart::Downtime => ("downtime", "downtime"),
            LinePart::Frozen => ("frozen job", "frozen jobs"),
            LinePart::State => ("state", "the line's state"),
            LinePart::Stages => ("stage", "stages"),
            LinePart::Pins => ("pin", "pins"),
            LinePart::Predecessors => ("job", "predecessors"),
        };
        match self.row {
            Some(row) => write!(formatter, "{one} number {}: {}", row + 1, self.fault),
            None => write!(formatter, "{all}: {}", self.fault),
        }
    }
}

impl std::error::Error for LineError {}
