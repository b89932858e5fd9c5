//! A line as a row of *stations*, each of which holds one job: the machines and the buffers' places.
//!
//! A place is a station with no times and no changeovers that is always open. A *long buffer* would
//! take too many, so it gets only its last place, and a machine is released into it when the job
//! that is as many positions ahead as the buffer has places has left that one.

use std::sync::Arc;

use bfsp_model::internal::{ChangeoverMatrix, Family};
use bfsp_model::{Buffer, Time};

use super::availability::Availability;
use super::front::Front;
use super::hours::Hours;
use crate::properties::{Feature, Properties, kept_by};
use crate::waits::{Gap, Waits};

/// A buffer of up to this many places gets a station for each. The vector kernels take a longer one
/// for unlimited, which it mostly is in effect, and leave the difference to the exact timing.
pub(super) const LONGEST_SHORT_BUFFER: usize = 2;

/// The triangle inequality is only checked if that takes at most so many comparisons.
const MAX_TRIANGLE_CHECKS: u128 = 5_000_000;

/// The modes and waits of a line's machines.
#[derive(Clone, Debug)]
pub(super) struct Stages {
    /// The least and the greatest wait behind each machine but the last. With `hours`, they are only what
    /// every schedule keeps to in working time.
    pub waits: Vec<(Time, Option<Time>)>,
    pub hours: Option<Arc<Hours>>,
}

/// What the transition needs to know of a line, apart from its jobs.
#[derive(Clone, Debug)]
pub struct StationLine {
    /// The buffer behind each machine but the last, and each machine's closures if it has its own.
    pub(super) buffers: Vec<Buffer>,
    pub(super) closures: Vec<Option<Arc<Availability>>>,
    pub(super) changeovers: Arc<ChangeoverMatrix>,
    pub(super) stages: Stages,
    waits: Waits,
    /// Each station's machine, or [`PLACE`].
    pub(super) machines: Vec<usize>,
    blocks: Vec<bool>,
    long_buffers: Vec<LongBuffer>,
    /// For each station, the long buffer that begins behind it.
    pub(super) long_buffer_behind: Vec<Option<usize>>,
    has_changeovers: bool,
    /// What its features keep.
    pub(super) properties: Properties,
}

const PLACE: usize = usize::MAX;

/// A buffer that has one station for all its places.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the line above names both")]
pub struct LongBuffer {
    pub station: usize,
    pub places: usize,
}

impl StationLine {
    /// A buffer of more than `longest` places is a long one.
    pub(super) fn new(
        buffers: Vec<Buffer>,
        closures: Vec<Option<Arc<Availability>>>,
        changeovers: Arc<ChangeoverMatrix>,
        stages: Stages,
        longest: usize,
    ) -> Self {
        let (mut machines, mut blocks, mut long_buffers) = (Vec::new(), Vec::new(), Vec::new());
        for (machine, buffer) in buffers.iter().chain([&Buffer::default()]).enumerate() {
            machines.push(machine);
            blocks.push(buffer.places().is_some_and(|places| places <= longest));
            let mut places = buffer.places().unwrap_or(0);
            if places > longest {
                long_buffers.push(LongBuffer { station: machines.len(), places });
                places = 1;
            }
            machines.extend(std::iter::repeat_n(PLACE, places));
            blocks.resize(machines.len(), true);
        }
        let mut long_buffer_behind = vec![None; machines.len()];
        for (index, buffer) in long_buffers.iter().enumerate() {
            long_buffer_behind[buffer.station - 1] = Some(index);
        }
        let stations = Vec::from_iter((0..machines.len()).filter(|&it| machines[it] != PLACE));
        let gap =
            |(pair, &(least, most)): (&[usize], _)| Gap { from: pair[0], to: pair[1], least, most };
        let line = Self {
            waits: Waits::new(stations.windows(2).zip(&stages.waits).map(gap)),
            stages,
            has_changeovers: !changeovers.is_zero(),
            properties: Properties::empty(),
            buffers,
            closures,
            changeovers,
            machines,
            blocks,
            long_buffers,
            long_buffer_behind,
        };
        Self { properties: kept_by(line.features()), ..line }
    }

    /// The ways in which it differs from the paper's line, each with whether it is present.
    pub(super) fn features(&self) -> [(bool, Feature); 6] {
        // The pattern names every field, so that a new one cannot be forgotten here.
        #[rustfmt::skip]
        let Self {
            closures, blocks, long_buffers, has_changeovers, stages, waits,
            buffers: _, changeovers: _, machines: _, long_buffer_behind: _, properties: _,
        } = self;
        [
            (blocks.contains(&false), Feature::UNLIMITED_BUFFERS),
            (!long_buffers.is_empty(), Feature::LONG_BUFFERS),
            (*has_changeovers, Feature::CHANGEOVERS),
            (closures.iter().any(Option::is_some), Feature::CLOSURES),
            (!waits.is_empty(), Feature::WAITS),
            (stages.hours.is_some(), Feature::STAGES_IN_SHIFTS),
        ]
    }

    /// Whether the line's own features keep [`Properties::VECTOR_TIMING`].
    #[inline(always)]
    pub(super) fn has_vector_timing(&self) -> bool {
        self.properties.contains(Properties::VECTOR_TIMING)
    }

    /// A copy of the line with other buffers.
    pub(super) fn with_buffers(&self, buffers: Vec<Buffer>, longest: usize) -> Self {
        let (closures, changeovers) = (self.closures.clone(), Arc::clone(&self.changeovers));
        Self::new(buffers, closures, changeovers, self.stages.clone(), longest)
    }

    /// The number of stations.
    #[inline]
    pub fn stations(&self) -> usize {
        self.machines.len()
    }

    /// The machine that a station is, unless it is a buffer's place.
    #[inline]
    pub fn machine(&self, station: usize) -> Option<usize> {
        Some(self.machines[station]).filter(|&machine| machine != PLACE)
    }

    /// The stations that are machines.
    pub fn machine_stations(&self) -> impl Iterator<Item = usize> {
        (0..self.stations()).filter(|&station| self.machine(station).is_some())
    }

    /// For each station, whether a job stays on it until it enters the next.
    #[inline]
    pub fn blocks(&self) -> &[bool] {
        &self.blocks
    }

    /// Whether every station [blocks](StationLine::blocks).
    #[inline]
    pub fn is_blocking(&self) -> bool {
        !self.blocks.contains(&false)
    }

    /// Whether any changeover takes time.
    #[inline]
    pub fn has_changeovers(&self) -> bool {
        self.has_changeovers
    }

    /// The waits between the machines. On a line with a calendar they are only a relaxation.
    #[inline]
    pub fn waits(&self) -> &Waits {
        &self.waits
    }

    /// Whether it has modes or waits together with a calendar. [`StationLine::stay`] is then only a relaxation.
    #[inline]
    pub fn has_stages_in_shifts(&self) -> bool {
        self.stages.hours.is_some()
    }

    /// The long buffers, in the order of the line.
    #[inline]
    pub fn long_buffers(&self) -> &[LongBuffer] {
        &self.long_buffers
    }

    /// When a station is open, unless it always is.
    #[inline]
    pub fn availability(&self, station: usize) -> Option<&Availability> {
        self.closures.get(self.machines[station])?.as_deref()
    }

    /// The changeovers by family and machine.
    #[inline]
    pub fn matrix(&self) -> &Arc<ChangeoverMatrix> {
        &self.changeovers
    }

    /// The changeover between two families, as a function of the station.
    #[inline(always)]
    pub fn changeovers(&self, from: Family, to: Family) -> impl Fn(usize) -> Time + Copy {
        let (row, machines) = (self.changeovers.between(from, to), &self.machines[..]);
        #[inline(always)]
        move |station| row.get(machines[station]).copied().unwrap_or(0)
    }

    /// Whether no changeover is longer than going by way of a third family.
    pub(super) fn obeys_triangle_inequality(&self) -> bool {
        let (matrix, count) = (self.matrix(), self.matrix().families());
        let is_direct = |from, by, to| {
            let detours = matrix.between(from, by).iter().zip(matrix.between(by, to));
            matrix.between(from, to).iter().zip(detours).all(|(direct, (a, b))| *direct <= a + b)
        };
        let pairs = (u128::from(count) + 1) * u128::from(count);
        pairs * u128::from(count) * self.closures.len() as u128 <= MAX_TRIANGLE_CHECKS
            && (0..=count)
                .all(|from| (0..count).all(|by| (0..count).all(|to| is_direct(from, by, to))))
    }

    /// A value for each machine as one for each station, with 0 for the places.
    pub(crate) fn spread(&self, by_machine: &[Time]) -> impl Iterator<Item = Time> {
        self.machines.iter().map(|&machine| by_machine.get(machine).copied().unwrap_or(0))
    }

    /// A time that no departure of these jobs exceeds, if the line is empty at `start` and has
    /// vector timing. `times` has a row for each job.
    pub(super) fn horizon(
        &self,
        start: Time,
        times: &[Time],
        releases: &[Time],
        families: &[Family],
    ) -> Time {
        let waits = i128::from(self.waits.total());
        let jobs = times.chunks(self.stations()).zip(families).zip(releases).map(
            |((times, &family), &release)| {
                (times, self.matrix().longest_into(family) + waits, release.max(start))
            },
        );
        bfsp_model::internal::horizon(jobs).try_into().expect("a valid shop's horizon fits")
    }

    /// The front before the first job.
    pub(super) fn empty_front(&self) -> Front {
        Front {
            times: vec![0; self.stations()],
            family: self.changeovers.families(),
            histories: vec![Default::default(); self.long_buffers.len()],
        }
    }
}

/// A buffer with a place for every job but the last delays no job.
pub(super) fn effective_buffers(buffers: &[Buffer], jobs: usize) -> Vec<Buffer> {
    let is_ample = |buffer: Buffer| buffer.places().is_none_or(|it| it > 0 && it >= jobs - 1);
    buffers.iter().map(|&it| if is_ample(it) { Buffer::Unlimited } else { it }).collect()
}
