//! The parts of a line as they are given, by name.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use super::facts::State;
use super::fault::LineFault;
use super::stage::Stage;
use crate::Time;

/// The room for waiting jobs between two machines. They leave it in the order in which they came.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Buffer {
    /// Room for so many jobs. With 0, the default, a finished job blocks its machine.
    Places(usize),
    /// Room for every job.
    Unlimited,
}

/// Work on a machine between two jobs. It starts once the first has left, and needs no job to be there.
///
/// `from` and `to` each name a [family](crate::Job::family), or else a job. For a pair of jobs, a
/// changeover of the machine wins over one of its stage, that over one of every machine, and then a job's wins over its
/// family's. A pair that none covers takes no time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changeover<'a> {
    /// The machine, or `None` for every machine.
    pub machine: Option<&'a str>,
    /// What ran before, or `None` for the first changeover of the plan.
    pub from: Option<&'a str>,
    /// What runs next.
    pub to: &'a str,
    /// How long it takes: zero or more.
    pub time: Time,
}

/// Opening hours that repeat: open from `from` up to `to`, and likewise each `period` before and after.
///
/// A machine's own shifts replace those of every machine. A machine that no shift covers is always
/// open. Processing and changeovers pause while a machine is closed, and no job enters it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shift {
    /// The machine, or `None` for every machine.
    pub machine: Option<String>,
    /// When the shift begins.
    pub from: Time,
    /// When the shift ends, which is after `from`.
    pub to: Time,
    /// The time after which all shifts repeat, usually a week. It is the same for all of them.
    pub period: Time,
    /// Whether it does not repeat, and so has no period; see [`Shift::once`].
    pub is_once: bool,
}

/// A time in which a machine is closed, whatever its shifts say: from `from` up to `to`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Downtime {
    /// The machine, or `None` for every machine.
    pub machine: Option<String>,
    /// When the closure begins. This may be before time 0.
    pub from: Time,
    /// When the closure ends, which is after `from`.
    pub to: Time,
}

impl Buffer {
    /// The number of places, unless it is unlimited.
    pub fn places(self) -> Option<usize> {
        match self {
            Self::Places(places) => Some(places),
            Self::Unlimited => None,
        }
    }
}

impl Default for Buffer {
    fn default() -> Self {
        Self::Places(0)
    }
}

impl fmt::Display for Buffer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Places(places) => places.fmt(formatter),
            Self::Unlimited => formatter.pad("unlimited"),
        }
    }
}

impl FromStr for Buffer {
    type Err = LineFault;

    /// Reads a count of places, or `unlimited`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.trim().eq_ignore_ascii_case("unlimited") {
            return Ok(Self::Unlimited);
        }
        text.trim().parse().map(Self::Places).map_err(|_| LineFault::NotABuffer(text.to_owned()))
    }
}

impl<'a> Changeover<'a> {
    /// A changeover on every machine.
    pub fn new(from: &'a str, to: &'a str, time: Time) -> Self {
        Self { machine: None, from: Some(from), to, time }
    }

    /// The changeover before the first job of the plan, on every machine.
    pub fn first(to: &'a str, time: Time) -> Self {
        Self { machine: None, from: None, to, time }
    }

    /// Limits the changeover to this machine.
    #[must_use]
    pub fn on(self, machine: &'a str) -> Self {
        Self { machine: Some(machine), ..self }
    }
}

impl Shift {
    /// A shift of every machine.
    pub fn new(from: Time, to: Time, period: Time) -> Self {
        Self { machine: None, from, to, period, is_once: false }
    }

    /// Hours in which every machine is open once, beside its repeating shifts. These add up.
    ///
    /// A machine without repeating shifts works only such hours, if it has any, until the last of
    /// any machine's are over. From then on it is always open.
    pub fn once(from: Time, to: Time) -> Self {
        Self { is_once: true, ..Self::new(from, to, 0) }
    }

    /// Limits the shift to this machine.
    #[must_use]
    pub fn on(self, machine: impl Into<String>) -> Self {
        Self { machine: Some(machine.into()), ..self }
    }
}

impl Downtime {
    /// A closure of every machine.
    pub fn new(from: Time, to: Time) -> Self {
        Self { machine: None, from, to }
    }

    /// Limits the closure to this machine.
    #[must_use]
    pub fn on(self, machine: impl Into<String>) -> Self {
        Self { machine: Some(machine.into()), ..self }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineParts {
    pub buffers: Vec<Buffer>,
    /// The names in the changeovers. A table for each pair of jobs has millions of rows, so a row
    /// holds only indices into this list.
    pub names: Vec<String>,
    name_indices: HashMap<String, u32>,
    pub changeovers: Vec<ChangeoverRow>,
    pub shifts: Vec<Shift>,
    pub downtime: Vec<Downtime>,
    pub stages: Vec<Stage>,
    pub is_no_wait: bool,
    pub frozen: Vec<String>,
    pub pins: Vec<(String, usize)>,
    pub now: Option<Time>,
    pub state: Vec<State>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChangeoverRow {
    pub machine: Option<u32>,
    pub from: Option<u32>,
    pub to: u32,
    pub time: Time,
}

impl LineParts {
    /// The parts that name no job or family, apart from the present.
    pub fn without_jobs(&self) -> Self {
        // The pattern names every field, so that a new one cannot be forgotten here.
        #[rustfmt::skip]
        let Self {
            buffers, shifts, downtime, stages, is_no_wait,
            names: _, name_indices: _, changeovers: _, frozen: _, pins: _, now: _, state: _,
        } = self;
        Self {
            buffers: buffers.clone(),
            shifts: shifts.clone(),
            downtime: downtime.clone(),
            stages: stages.clone(),
            is_no_wait: *is_no_wait,
            ..Self::default()
        }
    }

    pub fn add_changeover(&mut self, Changeover { machine, from, to, time }: Changeover<'_>) {
        let mut index = |name: &str| {
            self.name_indices.get(name).copied().unwrap_or_else(|| {
                let index = self.names.len() as u32;
                self.name_indices.insert(name.to_owned(), index);
                self.names.push(name.to_owned());
                index
            })
        };
        let (machine, from, to) = (machine.map(&mut index), from.map(&mut index), index(to));
        self.changeovers.push(ChangeoverRow { machine, from, to, time });
    }

    pub fn changeovers(&self) -> impl ExactSizeIterator<Item = Changeover<'_>> {
        let name = |index: u32| self.names[index as usize].as_str();
        self.changeovers.iter().map(move |row| Changeover {
            machine: row.machine.map(name),
            from: row.from.map(name),
            to: name(row.to),
            time: row.time,
        })
    }

    pub fn times_mut(&mut self) -> impl Iterator<Item = &mut Time> {
        let changeovers = self.changeovers.iter_mut().map(|row| &mut row.time);
        let shifts = self.shifts.iter_mut();
        let shifts = shifts.flat_map(|shift| [&mut shift.from, &mut shift.to, &mut shift.period]);
        let downtime = self.downtime.iter_mut().flat_map(|row| [&mut row.from, &mut row.to]);
        let state = self.state.iter_mut().flat_map(State::times_mut).chain(&mut self.now);
        let stages = self.stages.iter_mut();
        let waits = stages.flat_map(|stage| stage.max_wait.iter_mut().chain([&mut stage.min_wait]));
        changeovers.chain(shifts).chain(downtime).chain(waits).chain(state)
    }
}
