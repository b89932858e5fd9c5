//! The engine's inner loops: from the prefixes of one length to their children.

mod children;
mod grouping;
mod pool;
mod survivors;
mod task;
#[cfg(test)]
mod tests;
mod timing;
mod worker;

pub(super) use self::grouping::BYTES_PER_RECORD;
pub(super) use self::pool::WorkerPool;
