//! What a route bound of some size costs.

use bfsp_eval::internal::Problem;
use bfsp_model::JobId;

use super::grid::{BLOCK, Grid};
use super::values::Values;

/// The numbers that its memory and work depend on, apart from the number of profiles.
#[derive(Clone, Copy)]
pub(in crate::exact) struct Size {
    pub jobs: usize,
    pub width: usize,
    /// Whether one profile for each job is enough for no front to be rounded.
    pub has_one_profile_a_job: bool,
    blocks: usize,
    row_length: usize,
}

impl Size {
    /// The size of the bound around a good sequence, unless the problem gets none.
    pub fn of(problem: &Problem, guide: &[JobId]) -> Option<Self> {
        Some(Self::of_grid(&Grid::new(problem, guide)?))
    }

    pub(super) fn of_grid(grid: &Grid) -> Self {
        let (blocks, row_length) = (grid.horizon / BLOCK, Values::row_length(grid));
        let has_one_profile_a_job = grid.has_one_profile_a_job();
        Self { jobs: grid.jobs(), width: grid.width(), has_one_profile_a_job, blocks, row_length }
    }

    /// A profile's values, arcs and times, and its share of the scratch space.
    pub fn bytes(self, profiles: usize) -> u64 {
        let fixed = self.jobs * (self.jobs * 64 + 4 * self.row_length);
        (fixed + profiles * (2 * self.row_length + 20 * self.jobs + 16 * self.width + 400)) as u64
    }

    /// The most profiles whose values can be indexed.
    pub fn most_profiles(self) -> usize {
        u32::MAX as usize / self.row_length / 2
    }

    /// The ticks of one round of tuning: linking, working out the values and drawing routes.
    pub(super) fn round_ticks(self, profiles: usize) -> u64 {
        // Reading a block takes longer as the rows outgrow the caches.
        let reading = 0.8 + (profiles as f64 / 12_000.0).min(2.5);
        let arc = reading * self.blocks as f64 + (5 * self.width + 10) as f64;
        let profile = self.jobs * arc as usize + 10 * self.blocks + 500;
        (profiles * profile + self.jobs * (4 * self.row_length + 200 * self.jobs)) as u64
    }
}
