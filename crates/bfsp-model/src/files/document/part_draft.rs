//! One part of a line as it was read, with the place of each entry.

use std::ops::Range;

use super::state_draft::StateDraft;
use super::unused_changeovers::UnusedChangeovers;
use crate::files::message::{Place, ReadError, ReadResult};
use crate::files::options::ReadOption;
use crate::files::values::{Ratio, Ticks};
use crate::{
    Buffer, Changeover, Downtime, Instance, InstanceBuilder, JobId, LineError, LineFault, LinePart,
    Mode, Shift, Stage, Time,
};

/// One [`LinePart`], such as the shifts, as it was read.
///
/// The shop's tick is known only when all parts have been read, so times stay apart from entries.
pub struct PartDraft {
    pub entries: Entries,
    pub times: Ticks,
    pub origin: Origin,
    /// Only the changeovers have any.
    pub unused: UnusedChangeovers,
}

/// The entries of one part, without their times. Machines are given as a [scope](scope_name), or as `None`
/// for every machine.
pub enum Entries {
    Buffers(Vec<Buffer>),
    /// Each changeover has one time.
    Changeovers(Vec<ChangeoverEntry>),
    /// The times are a matrix over all jobs for each scope, with a row for each job before.
    SetupMatrices(Vec<usize>),
    Shifts(Vec<(Option<usize>, ShiftKind)>),
    /// Each closure has two times: from and to.
    Downtime(Vec<Option<usize>>),
    Stages {
        entries: Vec<StageEntry>,
        is_no_wait: bool,
    },
    State(StateDraft),
    /// Here and below, jobs are named as they are written until all done jobs are known.
    Frozen(Vec<String>),
    Pins(Vec<(String, usize)>),
    /// A list for each job. While `column` has their header, a list holds only its cell's text.
    Predecessors {
        lists: Vec<Vec<String>>,
        column: Option<String>,
    },
}

/// An entry of the shifts has two times, from and to. One that repeats has its period as a third.
#[derive(Clone, Copy, PartialEq)]
pub enum ShiftKind {
    Repeating,
    Once,
    /// Hours of the week that a date lacks. They become downtime.
    Closed,
}

/// Its times are its least wait, and its greatest if it has one.
pub struct StageEntry {
    pub name: String,
    pub machines: Members,
    pub mode: Mode,
    pub has_max_wait: bool,
}

/// What an entry says of its stage's machines.
#[derive(Clone, PartialEq)]
pub enum Members {
    /// They are as the shop has them.
    Unchanged,
    /// Its one machine stands for so many identical ones.
    Count(usize),
    Listed(Vec<String>),
}

/// A *scope* is the index of a machine, or else the number of machines plus that of a stage of several.
pub fn scope_name(shop: &Instance, scope: usize) -> &str {
    match scope.checked_sub(shop.machine_count()) {
        Some(stage) => &shop.stages()[stage].name,
        None => &shop.machine_names()[scope],
    }
}

/// The machines of a scope.
pub fn scope_machines(shop: &Instance, scope: usize) -> Range<usize> {
    scope
        .checked_sub(shop.machine_count())
        .map_or(scope..scope + 1, |stage| shop.machines_of(stage))
}

/// The scope of all of a stage's machines.
pub fn stage_scope(shop: &Instance, stage: usize) -> usize {
    let machines = shop.machines_of(stage);
    if machines.len() == 1 { machines.start } else { shop.machine_count() + stage }
}

pub struct ChangeoverEntry {
    pub machine: Option<usize>,
    pub from: Option<Subject>,
    pub to: Subject,
}

/// What a changeover names.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Job(u32),
    /// The family of this job.
    Family(u32),
}

impl Subject {
    pub fn name(self, shop: &Instance) -> &str {
        match self {
            Self::Job(job) => shop.job_name(job as JobId),
            Self::Family(job) => shop.family(job as JobId).unwrap_or_default(),
        }
    }
}

#[derive(Default)]
pub struct Origin {
    /// How messages name the source, such as `sheet "Shifts"`, or nothing for the shop's own text
    /// and for a list in an option.
    pub label: Option<String>,
    /// The option that lists the entries, if they stand in no file.
    pub option: Option<ReadOption>,
    /// The file, unless it is the shop's.
    pub file: String,
    /// The place of the whole.
    pub place: Place,
    /// The row and the column of each entry, from 1. In JSON, its line and its index in the list.
    pub cells: Vec<(u32, u32)>,
}

pub fn noun(part: LinePart) -> &'static str {
    match part {
        LinePart::Buffers => "buffers",
        LinePart::Changeovers => "changeovers",
        LinePart::Shifts => "shifts",
        LinePart::Downtime => "downtime",
        LinePart::Frozen => "frozen jobs",
        LinePart::State => "progress",
        LinePart::Pins => "pins",
        LinePart::Stages => "stages",
        LinePart::Predecessors => "predecessors",
    }
}

impl Entries {
    pub fn stages(entries: Vec<StageEntry>) -> Self {
        Self::Stages { entries, is_no_wait: false }
    }

    pub fn kind(&self) -> LinePart {
        match self {
            Self::Buffers(_) => LinePart::Buffers,
            Self::Changeovers(_) | Self::SetupMatrices(_) => LinePart::Changeovers,
            Self::Shifts(_) => LinePart::Shifts,
            Self::Downtime(_) => LinePart::Downtime,
            Self::Stages { .. } => LinePart::Stages,
            Self::State(_) => LinePart::State,
            Self::Frozen(_) => LinePart::Frozen,
            Self::Pins(_) => LinePart::Pins,
            Self::Predecessors { .. } => LinePart::Predecessors,
        }
    }

    /// Adds the entries to the builder `line`. `shop` gives the names, and `times` are in the
    /// builder's ticks. A state needs more than that, and is added by the draft.
    pub fn add_to(self, line: InstanceBuilder, shop: &Instance, times: &[Time]) -> InstanceBuilder {
        let name = |machine: Option<usize>| machine.map(|scope| scope_name(shop, scope));
        let owned = |machine| name(machine).map(str::to_owned);
        let subject = |subject: Subject| subject.name(shop);
        match self {
            Self::Buffers(buffers) => line.buffers(buffers),
            Self::State(_) => line,
            Self::Stages { entries, is_no_wait } => {
                let mut times = times.iter();
                let mut next = || *times.next().expect("each entry has its times");
                let given = entries.iter().map(|entry| {
                    let stage = shop.stages().iter().find(|stage| stage.name == entry.name);
                    let stage =
                        stage.cloned().expect("the shop has been regrouped").mode(entry.mode);
                    stage.min_wait(next()).max_wait(entry.has_max_wait.then(&mut next))
                });
                let line = if is_no_wait { line.no_wait() } else { line }.without_stages();
                given.chain(other_groups(shop, &entries)).fold(line, InstanceBuilder::stage)
            }
            Self::Frozen(jobs) => line.frozen(jobs),
            Self::Pins(pins) => pins.into_iter().fold(line, |line, (job, at)| line.pin(job, at)),
            Self::Predecessors { lists, .. } => line.map_jobs(|id, job| job.after(&lists[id])),
            Self::Changeovers(entries) => {
                entries.iter().zip(times).fold(line, |line, (it, &time)| {
                    let (from, to) = (it.from.map(subject), subject(it.to));
                    line.changeover(Changeover { machine: name(it.machine), from, to, time })
                })
            }
            Self::SetupMatrices(scopes) => {
                times.iter().enumerate().fold(line, |line, (index, &time)| {
                    let jobs = shop.job_count();
                    let (machine, from, to) =
                        (index / jobs / jobs, index / jobs % jobs, index % jobs);
                    if from == to {
                        return line;
                    }
                    let changeover = Changeover::new(shop.job_name(from), shop.job_name(to), time);
                    line.changeover(Changeover {
                        machine: name(Some(scopes[machine])),
                        ..changeover
                    })
                })
            }
            Self::Shifts(entries) => {
                let mut times = times.iter();
                let mut next = || *times.next().expect("each entry has its times");
                entries.into_iter().fold(line, |line, (at, kind)| {
                    let (machine, from, to) = (owned(at), next(), next());
                    match kind {
                        ShiftKind::Repeating => {
                            line.shift(Shift { machine, ..Shift::new(from, to, next()) })
                        }
                        ShiftKind::Once => line.shift(Shift { machine, ..Shift::once(from, to) }),
                        ShiftKind::Closed => line.downtime(Downtime { machine, from, to }),
                    }
                })
            }
            Self::Downtime(machines) => {
                machines.into_iter().zip(times.chunks(2)).fold(line, |line, (at, time)| {
                    line.downtime(Downtime { machine: owned(at), from: time[0], to: time[1] })
                })
            }
        }
    }
}

/// The stages that list their machines, but for those of the entries.
pub fn other_groups<'a>(
    shop: &'a Instance,
    entries: &'a [StageEntry],
) -> impl Iterator<Item = Stage> {
    let is_other = |stage: &&Stage| entries.iter().all(|entry| entry.name != stage.name);
    shop.stages().iter().filter(|stage| !stage.machines.is_empty()).filter(is_other).cloned()
}

impl PartDraft {
    pub fn new(entries: Entries) -> Self {
        let (times, origin, unused) = Default::default();
        Self { entries, times, origin, unused }
    }

    /// Adds the times and the place of the next entry.
    pub fn record(&mut self, times: &[Ratio], cell: (u32, u32)) -> ReadResult<()> {
        self.origin.cells.push(cell);
        let all_fit = times.iter().all(|&time| self.times.push(time).is_some());
        all_fit.then_some(()).ok_or_else(|| ReadError::new(format!("the time {}", Ticks::OVERFLOW)))
    }
}

impl Origin {
    /// The builder's error, at the entry that caused it.
    pub fn locate(&self, error: &LineError) -> ReadError {
        let interval = if error.part == LinePart::Shifts { "shift" } else { "closure" };
        let cause = match (&error.fault, error.row) {
            (&LineFault::Contradiction { earlier }, _) => {
                let place = self.place_of(Some(earlier));
                let pointer = place.json_pointer.as_ref().map(|pointer| format!(" ({pointer})"));
                let place = place.within_sheet() + &pointer.unwrap_or_default();
                format!("this contradicts {place}, which gives the same pair another time")
            }
            (LineFault::EmptyInterval, _) => format!("the {interval} does not end after it begins"),
            (LineFault::NeverOpens, _) => {
                format!("the {interval} ends so late that the line never opens again")
            }
            (fault, Some(_)) if self.option.is_none() => match fault.other_row() {
                Some(other) => format!("{fault}; see also {}", self.row_name(other)),
                None => fault.to_string(),
            },
            (fault, _) => format!("{}: {fault}", noun(error.part)),
        };
        self.error(error.row, cause)
    }

    /// An error at an entry, or else at the whole.
    pub fn error(&self, entry: Option<usize>, cause: impl ToString) -> ReadError {
        let error = ReadError::new(cause).at(self.place_of(entry)).in_file(&self.file);
        match self.option {
            Some(option) => error.advise("mend {}", [option]),
            None => error,
        }
    }

    /// `row 5` or `line 5`.
    pub fn row_name(&self, entry: usize) -> String {
        Place { column: None, ..self.place_of(Some(entry)) }.within_sheet()
    }

    fn place_of(&self, entry: Option<usize>) -> Place {
        let place = self.place.clone();
        let Some(&(row, column)) = entry.and_then(|entry| self.cells.get(entry)) else {
            return place;
        };
        let row = Some(row as usize);
        match &place.json_pointer {
            Some(list) => Place { row, json_pointer: Some(format!("{list}/{column}")), ..place },
            None => Place { row, column: Some(column as usize), ..place },
        }
    }
}
