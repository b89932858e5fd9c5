//! The largest shops that are accepted.

use crate::Cost;

/// The most jobs in one shop.
pub const MAX_JOBS: usize = 100_000;

/// The most machines in one shop.
pub const MAX_MACHINES: usize = 1_000;

/// The most machines at one stage.
pub const MAX_STAGE_MACHINES: usize = 64;

/// The largest value that any objective may reach if the jobs ran strictly one after another.
///
/// It leaves bounds and dominance rules room to add a few such totals within `i64`.
pub const MAX_TOTAL: Cost = 1 << 60;

/// The largest file that is read, in bytes. It also limits what a workbook may unpack to.
pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// The most families that may have a changeover for every pair. More may have as many pairs with one.
/// A job that a changeover names counts as a family.
pub const MAX_FAMILIES: usize = 2_000;

/// The most that the pairs of families with a changeover, times the machines, may be.
pub const MAX_CHANGEOVER_CELLS: usize = 25_000_000;

/// Where machines differ in their calendars: the most opening windows that those have together,
/// from time 0 or the first closure to the last closure. Calendars that are equal count once.
pub const MAX_CALENDAR_WINDOWS: usize = 2_000_000;
