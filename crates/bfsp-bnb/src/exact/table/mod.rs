//! A table of lower bounds for every set of remaining jobs.
//!
//! A completion time is the longest path through the grid of positions and machines, where blocking
//! lets a path step back one machine from each job to the next. Any one path gives a bound. The
//! table holds the value of a game: the scheduler names the next job, then an opponent extends one
//! path through it and decides how much of the job's weight to count as late.
//!
//! Counting the weight `w'`, from 0 to `w`, replaces `w * max(0, C - d)` by `w' * (C - d)`, which is
//! never more. So for a set `U`, a machine `k` and a total counted weight `σ`, the game's value is a
//! line below the least cost of `U` behind any front `F`:
//!
//! ```text
//! cost(U, F) >= intercept(U, k, σ) + σ * (F(k) - origin(k))
//! ```
//!
//! The table keeps eight slopes for each set and machine, as one vector of 16-bit intercepts. It
//! holds for every objective. It ignores release dates, which can only delay jobs.

mod build;
mod grid;
mod lines;
mod moves;
mod play;
mod shape;
mod terms;

use bfsp_eval::internal::Problem;
use bfsp_heuristics::StopReason;
use bfsp_model::{Cost, JobId, Time};
use fearless_simd::{f32x8, i16x8, i32x8, prelude::*};
use memmap2::MmapMut;

use self::grid::Grid;
pub(super) use self::lines::{Lines, SCREEN};
use self::moves::Moves;
pub(super) use self::shape::Shape;
use self::terms::Terms;
use super::job_set::JobSet;
use super::{Settings, memory};

/// The number of slopes.
const SLOPES: usize = 8;

/// A value for each slope.
type Row = [i16; SLOPES];

pub(super) struct Table {
    shape: Shape,
    /// For each set, a [`Row`] of intercepts for each machine.
    entries: MmapMut,
    /// What each job adds to the [`Place`] of a set.
    steps: Vec<Place>,
    /// The slopes of each weight class, in cells for each unit of time.
    slopes: Vec<[f32; SLOPES]>,
    origins: Vec<Time>,
    /// The cost of one cell, a power of two, and its inverse.
    cell: f64,
    cells_per_cost: f64,
    /// The intercept that stands for the cost 0.
    zero: f32,
}

/// Where a set of jobs is in the table.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    entry: usize,
    class: usize,
    /// What the prices of pooled jobs have added to the intercepts.
    surcharge: Cost,
}

impl Table {
    /// Builds the table around a good sequence, which decides only where it is tightest. Returns
    /// `None` if the system has no memory for it.
    pub fn build(
        problem: &Problem,
        guide: &[JobId],
        shape: Shape,
        settings: &Settings<'_>,
    ) -> Result<Option<Self>, StopReason> {
        let Some(mut entries) = memory::reserve(shape.entry_bytes()) else { return Ok(None) };
        let terms = Terms::new(problem, guide, shape);
        let grid = Grid::new(&terms, guide, shape);
        let moves = Moves::new(&terms, &grid, problem.cost(guide), &settings.stop)?;
        let (pooled, keyed) = guide.split_at(shape.pooled());
        build::fill(
            bytemuck::cast_slice_mut(&mut entries[..shape.entry_bytes() as usize]),
            &moves,
            &grid,
            keyed,
            pooled,
            settings,
        )?;

        let mut steps = vec![Place::default(); guide.len()];
        for (position, &job) in guide.iter().enumerate() {
            let bit = position.checked_sub(pooled.len()).unwrap_or(keyed.len());
            let (class, surcharge) = (grid.class_of(job), terms.surcharge(job));
            steps[job] = Place { entry: 1 << bit, class, surcharge };
        }
        let cell = moves.cell();
        let in_cells = |class| grid.slopes(class).map(|slope| (slope as f64 / cell) as f32);
        let slopes = (0..grid.classes()).map(in_cells).collect();
        let zero = moves.zero().into();
        Ok(Some(Self {
            shape,
            entries,
            steps,
            slopes,
            origins: terms.origins,
            cell,
            cells_per_cost: 1.0 / cell,
            zero,
        }))
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The time on each machine from which [`Lines::bound`] wants the front measured.
    pub fn origins(&self) -> &[Time] {
        &self.origins
    }

    #[inline(always)]
    pub fn place(&self, jobs: JobSet) -> Place {
        jobs.iter().map(|job| self.steps[job]).fold(Place::default(), |sum, step| Place {
            entry: sum.entry + step.entry,
            class: sum.class + step.class,
            surcharge: sum.surcharge + step.surcharge,
        })
    }

    /// The place of a set without one of its jobs.
    #[inline(always)]
    pub fn without(&self, place: Place, job: JobId) -> Place {
        let step = self.steps[job];
        Place {
            entry: place.entry - step.entry,
            class: place.class - step.class,
            surcharge: place.surcharge - step.surcharge,
        }
    }

    /// Whether the table tells each job of this set from the others.
    #[inline(always)]
    pub fn is_sharp_at(&self, place: Place) -> bool {
        place.entry >> self.shape.keys() == 0
    }

    /// A bound on the cost of `jobs` behind one front. `lines` is scratch space.
    #[inline(always)]
    pub fn bound<S: Simd>(&self, simd: S, jobs: JobSet, front: &[Time], lines: &mut Lines) -> Cost {
        self.unpack(simd, self.place(jobs), lines);
        lines.bound(
            simd,
            front.iter().zip(&self.origins).map(|(time, origin)| (time - origin) as f32),
        )
    }

    /// Starts to load a set's entry, which is rarely in the cache.
    #[inline(always)]
    pub fn prefetch(&self, place: Place) {
        const CACHE_LINE: usize = 64;
        let size = self.origins.len() * size_of::<Row>();
        let (mut byte, last) = (place.entry * size, (place.entry + 1) * size - 1);
        while byte <= last | (CACHE_LINE - 1) {
            prefetch_index::prefetch_index(&self.entries[..], byte.min(last));
            byte += CACHE_LINE;
        }
    }

    /// A cost in cells.
    #[inline(always)]
    pub fn cells(&self, cost: Cost) -> f32 {
        (cost as f64 * self.cells_per_cost) as f32
    }

    #[inline(always)]
    pub fn unpack<S: Simd>(&self, simd: S, place: Place, lines: &mut Lines) {
        let machines = self.origins.len();
        let rows: &[Row] = bytemuck::cast_slice(&self.entries);
        let entry = &rows[place.entry * machines..][..machines];
        for (row, line) in entry.iter().zip(&mut lines.intercepts[..machines]) {
            let (low, high) = i16x8::load_array_ref(simd, row).widen();
            let wide: i32x8<S> = low.combine(high);
            (wide.to_float::<f32x8<S>>() - self.zero).store_array(line);
        }
        lines.slopes = self.slopes[place.class];
        lines.cell = self.cell;
        lines.surcharge = place.surcharge;
        lines.surcharge_cells = self.cells(place.surcharge);
    }
}
