//! The largest shops that are accepted.

use crate::Cost;

/// The most jobs in one shop.
pub const MAX_JOBS: usize = 100_000;

/// The most machines in one shop.
pub const MAX_MACHINES: usize = 1_000;

/// The largest value that any objective may reach if the jobs ran strictly one after another.
///
/// It leaves bounds and dominance rules room to add a few such totals within `i64`.
pub const MAX_TOTAL: Cost = 1 << 60;

/// The largest file that is read, in bytes. It also limits what a workbook may unpack to.
pub const MAX_FILE_BYTES: u64 = 256 << 20;
