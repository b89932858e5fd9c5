//! Divides the memory limit between the shop and the tables.

use super::machine::{MAX_THREADS, usable_memory};
use super::{Method, SolveError, Solver};

/// What the program takes before it has any table. A shop that needs no more is a *small* one, and is
/// solved under any limit.
const PROGRAM_BYTES: u64 = 8 << 20;

/// What a job takes in the shop, its problems, the search's orders and the result.
const JOB_BYTES: usize = 750;

/// The same for an operation. On any but the paper's line, a schedule holds all its moments.
const PLAIN_OPERATION_BYTES: usize = 32;
const OPERATION_BYTES: usize = 130;

/// What each thread of the search keeps for a job: its orders, and its narrowest beam.
const THREAD_JOB_BYTES: usize = 300;

/// What an operation of a hybrid line takes in the engine, and in each of its threads.
const HYBRID_BYTES: [usize; 2] = [200, 450];

/// A changeover as it was given.
const CHANGEOVER_BYTES: usize = 32;

impl Solver<'_> {
    /// Refuses a run whose shop alone takes more than the limit.
    pub(super) fn check_memory(&self) -> Result<(), SolveError> {
        let Some(needed) = self.bytes_of_large_shop() else { return Ok(()) };
        let limit = self.memory_limit.unwrap_or(u64::MAX).min(most_memory());
        if needed > limit { Err(SolveError::Memory { needed, limit }) } else { Ok(()) }
    }

    /// The limit that was asked for, or half of what there is.
    pub(super) fn whole_memory(&self) -> u64 {
        self.memory_limit.map_or(usable_memory() / 2, |bytes| bytes.min(most_memory()))
    }

    /// What the program and the shop leave of that.
    pub(super) fn table_memory(&self) -> u64 {
        let limit = self.whole_memory();
        limit.saturating_sub(self.bytes_of_large_shop().unwrap_or(PROGRAM_BYTES.min(limit / 2)))
    }

    /// An estimate, with the program, unless the shop is small. It is counted, so that runs repeat.
    fn bytes_of_large_shop(&self) -> Option<u64> {
        let (shop, matrix) = (self.instance, self.instance.changeover_matrix().0);
        let operation = if shop.is_plain_line() { PLAIN_OPERATION_BYTES } else { OPERATION_BYTES };
        let jobs = shop.job_count() as u64 * (JOB_BYTES + shop.machine_count() * operation) as u64;
        // The search has a copy of the matrix in 16 bits, padded to twice its size at most.
        let changeovers =
            shop.changeovers().len() * CHANGEOVER_BYTES + size_of_val(matrix.times()) * 3 / 2;
        let steps = if shop.is_hybrid() { shop.job_count() * shop.stages().len() } else { 0 };
        let bytes =
            self.shop_copies * (jobs + changeovers as u64) + (steps * HYBRID_BYTES[0]) as u64;
        let threads = || match self.method {
            Method::Classic | Method::Rule(_) => 0,
            _ if self.threads == 0 => rayon::current_num_threads() as u64,
            _ => self.threads.min(MAX_THREADS) as u64,
        };
        (bytes > PROGRAM_BYTES).then(|| {
            PROGRAM_BYTES
                + bytes
                + threads() * (shop.job_count() * THREAD_JOB_BYTES + steps * HYBRID_BYTES[1]) as u64
        })
    }
}

/// A limit past what there is would end with the process killed, so it is cut to this.
fn most_memory() -> u64 {
    usable_memory() / 10 * 9
}
