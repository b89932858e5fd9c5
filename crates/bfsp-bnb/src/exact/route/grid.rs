//! Discrete time for the route bound: the line with its times rounded down to whole *cells*. The
//! *guide* is a good sequence, from which the cells get their length and number.
//!
//! Rounding down commutes with `max`, and `cells(a + b) >= cells(a) + cells(b)`. So the transition in
//! cells never exceeds the cells of the true one. It takes longer buffers for unlimited, which only
//! speeds jobs up, rounds greatest waits up, and counts the time of a [`Section`] of that line.

use bfsp_eval::internal::{Family, Problem, Waits, append_buffered, buffered_transition};
use bfsp_model::{JobId, Time};

use super::section::Section;

/// A time on the grid.
pub(super) type Cell = i32;

/// Cells that are computed together, as one vector.
pub(super) const BLOCK: usize = 32;

/// The cell is chosen so that an average job takes from the first to the second of these numbers of
/// cells. With fewer, many arcs would end in the [`BLOCK`] where they begin, which takes repeated
/// sweeps to solve. More cost time and memory.
const USUAL_ADVANCE: [Time; 2] = [40, 160];

/// A line with more cells than this for each job mostly stands idle, and gets no grid.
const MAX_CELLS_PER_JOB: Time = 1000;

/// The most cells by which one job moves the front on, in the relaxation.
const MAX_REACH: Cell = 8000;

/// A buffer of more places counts as unlimited, since each place is one more time in a profile.
const MAX_PLACES: usize = 2;

pub(super) struct Grid {
    /// The line, the section that is timed, and the true problem's index of each of that one's stations.
    problem: Problem,
    section: Section,
    stations: Vec<usize>,
    /// The line with its true hours, if it has modes or waits in shifts.
    in_shifts: Option<Problem>,
    /// The true time that passes on average while the section's clock runs for one unit.
    pace: f64,
    /// A time `t` is in the cell `t << finer >> coarser`. One of the two is 0.
    finer: u32,
    coarser: u32,
    /// A row for each job.
    times: Vec<Cell>,
    /// The sum of each row.
    totals: Vec<Cell>,
    waits: Waits<Cell>,
    /// No time counts for more cells than this, so that no sum overflows.
    largest: Time,
    /// The cell that counts as 0: the least mean of the front that any job leaves if it goes first.
    origin: Cell,
    /// The number of cells in which a state can lie: a multiple of [`BLOCK`], past the guide's end.
    pub horizon: usize,
    /// No arc is longer than this multiple of [`BLOCK`].
    pub reach: usize,
}

impl Grid {
    /// A grid that suits the sequence `guide`, unless the line stands idle for most of it.
    pub fn new(problem: &Problem, guide: &[JobId]) -> Option<Self> {
        let (in_shifts, stations) = problem.with_buffers_unlimited_over(MAX_PLACES);
        let (section, relaxed) = Section::choose(&in_shifts, guide);
        let stations = stations[section.stations.clone()].to_vec();
        let end = problem.time_prefix(guide).1[*stations.last()?];
        let makespan = section.reading(end);
        let busy = busy_time(&relaxed, &section, guide).min(makespan) as f64 / guide.len() as f64;
        let [shortest, longest] = USUAL_ADVANCE.map(|cells| cells as f64);
        let finer = (0..16).find(|shift| busy * f64::from(1 << shift) >= shortest)?;
        let coarser = (0..63).find(|shift| busy / (1_u64 << shift) as f64 <= longest)?;
        let cells = makespan.checked_mul(1 << finer)? >> coarser;
        if cells > MAX_CELLS_PER_JOB * guide.len() as Time {
            return None;
        }
        let usual_advance = busy * f64::from(1 << finer) / (1_u64 << coarser) as f64;
        let mut grid = Self {
            waits: relaxed.line().waits().map(|_| 0, |_, _| None),
            problem: relaxed,
            in_shifts: in_shifts.line().has_stages_in_shifts().then_some(in_shifts),
            section,
            pace: end.max(1) as f64 / makespan.max(1) as f64,
            stations,
            finer,
            coarser,
            times: Vec::new(),
            totals: Vec::new(),
            largest: 2 * (cells + usual_advance as Time),
            origin: 0,
            horizon: 0,
            reach: 0,
        };
        let times = grid
            .problem
            .jobs()
            .flat_map(|job| &grid.problem.times(job)[grid.section.stations.clone()]);
        grid.times = times.map(|&time| grid.cell(time)).collect();
        grid.totals = grid.times.chunks(grid.width()).map(|row| row.iter().sum()).collect();
        grid.waits = grid.waits_in_cells();
        grid.origin = grid.problem.jobs().map(|job| mean(&grid.first_front(job))).min()?;

        // A route's time is the mean of its front, which lies about half a job's length from each end.
        let fronts = Vec::from_iter(grid.problem.jobs().map(|job| grid.earliest_front(job)));
        let least_tail = fronts.iter().map(|front| front[front.len() - 1] - mean(front)).min()?;
        let end = (cells as Cell - least_tail - grid.origin).max(0) + usual_advance as Cell;
        grid.horizon = (end as usize + 1).next_multiple_of(BLOCK);
        let heads = fronts.iter().map(|front| mean(front) - front[0]);
        let longest = grid.problem.jobs().map(|job| grid.longest_stay(job)).max()?;
        let reach = heads.clone().max()? - heads.min()? + 2 * longest;
        // A job that is held back may start only when the one before has left the line.
        let waits = grid.waits.gaps().iter().map(|gap| gap.least).sum::<Cell>();
        let reach =
            reach + if grid.waits.is_empty() { 0 } else { waits + grid.totals.iter().max()? };
        grid.reach = (reach.clamp(1, MAX_REACH) as usize).next_multiple_of(BLOCK);
        Some(grid)
    }

    /// A greatest wait holds a job back by what is left when it and the job's time are taken off. So it is
    /// rounded up, and makes up for what that time has lost.
    fn waits_in_cells(&self) -> Waits<Cell> {
        let (problem, stations) = (&self.problem, self.section.stations.clone());
        let most = |station: usize, most: Time| {
            let times = problem.jobs().map(|job| problem.times(job)[stations.start + station]);
            let is_cut = Time::from(self.cell(times.fold(most, Time::max))) >= self.largest;
            (!is_cut).then(|| self.cell(most) + if self.coarser > 0 { 2 } else { 0 })
        };
        problem.line().waits().within(stations.clone()).map(|least| self.cell(least), most)
    }

    /// A job's longest time on any station, with its longest changeover.
    fn longest_stay(&self, job: JobId) -> Cell {
        let changeover = self.problem.line().matrix().longest_into(self.problem.family(job));
        let changeover = self.cell(changeover.try_into().unwrap_or(Time::MAX));
        self.times(job).iter().fold(0, |longest, &time| time.max(longest)) + changeover
    }

    pub fn jobs(&self) -> usize {
        self.problem.job_count()
    }

    /// The number of times in a front.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.stations.len()
    }

    /// The whole cells in a time, or fewer if it is far past the horizon.
    #[inline(always)]
    fn cell(&self, time: Time) -> Cell {
        (time.saturating_mul(1 << self.finer) >> self.coarser).min(self.largest) as Cell
    }

    /// The least reading of the section's clock in a cell.
    fn reading(&self, cell: Time) -> Time {
        let cells = (cell + Time::from(self.origin)).max(0);
        cells.saturating_mul(1 << self.coarser).saturating_add((1 << self.finer) - 1) >> self.finer
    }

    /// When a job is complete at the earliest, if it leaves the section in this cell or later.
    pub fn completion(&self, job: JobId, cell: usize) -> Time {
        self.section.completion(&self.problem, job, self.reading(cell as Time))
    }

    /// Whether [`Grid::settle`] can raise anything.
    pub fn has_stages_in_shifts(&self) -> bool {
        self.in_shifts.is_some()
    }

    /// [`Problem::settle`] for a front in cells. `times` is scratch space.
    pub fn settle(&self, job: JobId, front: &mut [Cell], times: &mut Vec<Time>) {
        let Some(problem) = &self.in_shifts else { return };
        times.clear();
        times.resize(self.section.stations.start, 0);
        times.extend(front.iter().map(|&cell| self.section.time(self.reading(cell.into()))));
        times.resize(problem.machine_count(), 0);
        problem.settle(job, times);
        for (cell, &time) in front.iter_mut().zip(&times[self.section.stations.clone()]) {
            *cell = (self.cell(self.section.reading(time)) - self.origin).max(*cell);
        }
    }

    /// When each job of a sequence is complete in the relaxation, before any rounding.
    pub fn completions(&self, sequence: &[JobId]) -> Vec<Time> {
        self.section.completions(&self.problem, sequence)
    }

    /// The units of true time that pass in a cell, on average.
    pub fn cell_length(&self) -> f64 {
        self.pace * (1_u64 << self.coarser) as f64 / f64::from(1 << self.finer)
    }

    /// The cells of a front of the true problem, whose time at each station `front` gives.
    #[inline(always)]
    pub fn cells(&self, front: impl Fn(usize) -> Time) -> impl Iterator<Item = Cell> {
        self.stations
            .iter()
            .map(move |&station| self.cell(self.section.reading(front(station))) - self.origin)
    }

    #[inline(always)]
    pub fn times(&self, job: JobId) -> &[Cell] {
        &self.times[job * self.width()..][..self.width()]
    }

    /// A cell before which a job cannot finish, behind a front with these first and last times.
    #[inline(always)]
    pub fn earliest_completion(&self, job: JobId, first: Cell, last: Cell) -> Cell {
        (first + self.totals[job]).max(last + self.times[(job + 1) * self.width() - 1])
    }

    pub fn has_release(&self, job: JobId) -> bool {
        self.section.release(&self.problem, job) > 0
    }

    fn release(&self, job: JobId) -> Cell {
        self.cell(self.section.release(&self.problem, job)) - self.origin
    }

    /// Sets `next` to the front that `job` leaves behind `front`, whose last job is `last`. Time may
    /// have any origin, so the release date is left out.
    #[inline(always)]
    pub fn append(&self, (front, last): (&[Cell], JobId), job: JobId, next: &mut [Cell]) {
        self.append_behind(front, self.problem.family(last), (job, front[0]), next);
    }

    /// The front that a job leaves if it goes first.
    pub fn first_front(&self, job: JobId) -> Vec<Cell> {
        let start = self.problem.start();
        let front: Vec<Cell> = start[self.section.stations.clone()]
            .iter()
            .map(|&time| self.cell(self.section.reading(time)) - self.origin)
            .collect();
        let mut next = front.clone();
        self.append_behind(&front, start.family, (job, self.release(job)), &mut next);
        next
    }

    /// A front that the job never gets ahead of, wherever it goes: that of an empty line.
    pub fn earliest_front(&self, job: JobId) -> Vec<Cell> {
        let leave = |left: &mut Cell, time: &Cell| {
            *left += time;
            Some(*left)
        };
        self.times(job).iter().scan(self.release(job), leave).collect()
    }

    #[inline(always)]
    fn append_behind(
        &self,
        front: &[Cell],
        last: Family,
        (job, release): (JobId, Cell),
        next: &mut [Cell],
    ) {
        let (line, times) = (self.problem.line(), self.times(job));
        let changeovers = line.changeovers(last, self.problem.family(job));
        let (has_changeovers, first) = (line.has_changeovers(), self.section.stations.start);
        let (time, blocks) = (|it: usize| times[it], |it: usize| line.blocks()[first + it]);
        let free = |it: usize| {
            front[it] + if has_changeovers { self.cell(changeovers(first + it)) } else { 0 }
        };
        if self.waits.is_empty() {
            buffered_transition(times.len(), release, time, free, blocks, |it, leaves| {
                next[it] = leaves
            });
            return;
        }
        next.iter_mut().enumerate().for_each(|(station, held)| *held = free(station));
        let held = std::cell::Cell::from_mut(next).as_slice_of_cells();
        self.waits.hold_back(
            |it| it,
            (release, time),
            |it| held[it].get(),
            |it, free| held[it].set(free),
        );
        append_buffered(next, release, time, |_, free| free, blocks);
    }
}

/// The whole part of a front's mean.
#[inline(always)]
pub(super) fn mean(front: &[Cell]) -> Cell {
    front.iter().sum::<Cell>().div_euclid(front.len() as Cell)
}

/// How long the busiest station needs for a sequence, with its changeovers.
fn busy_time(problem: &Problem, section: &Section, sequence: &[JobId]) -> Time {
    let station_time = |station: usize| {
        let mut last = problem.start().family;
        let time = |&job: &JobId| {
            let from = std::mem::replace(&mut last, problem.family(job));
            problem.times(job)[station] + problem.line().changeovers(from, last)(station)
        };
        sequence.iter().map(time).sum()
    };
    section.stations.clone().map(station_time).max().unwrap_or(0)
}
