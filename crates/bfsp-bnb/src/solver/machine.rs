//! What the machine offers a run.

use std::sync::LazyLock;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::SolveError;

/// Assumed where the system does not tell its memory.
const FALLBACK_BYTES: u64 = 2 << 30;

/// More threads than this only take memory.
const MAX_THREADS: usize = 1024;

/// The memory of the machine, or of this process's cgroup if that is less.
static MEMORY: LazyLock<u64> = LazyLock::new(|| {
    let Ok(mut system) = System::new() else { return FALLBACK_BYTES };
    system.refresh_memory();
    let own_cgroup = sysinfo::get_current_pid().ok().and_then(|pid| {
        let nothing = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, nothing);
        system.process(pid)?.cgroup_limits()
    });
    let cgroups =
        own_cgroup.into_iter().chain(system.cgroup_limits()).map(|limits| limits.total_memory);
    cgroups
        .chain([system.total_memory()])
        .filter(|&bytes| bytes > 0)
        .min()
        .unwrap_or(FALLBACK_BYTES)
});

/// The limit that was asked for, or half of what there is. A limit past what there is would end with
/// the process killed, so it is cut.
pub(super) fn memory_limit(asked: Option<u64>) -> u64 {
    asked.map_or(*MEMORY / 2, |bytes| bytes.min(*MEMORY / 10 * 9))
}

/// Runs `work` with so many threads, and tells it their number. 0 means the current rayon pool.
pub(super) fn with_threads<T: Send>(
    threads: usize,
    work: impl FnOnce(usize) -> T + Send,
) -> Result<T, SolveError> {
    match threads.min(MAX_THREADS) {
        0 => Ok(work(rayon::current_num_threads())),
        1 => Ok(work(1)),
        threads => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let pool = pool.map_err(|error| SolveError::Threads(error.to_string()))?;
            Ok(pool.install(|| work(threads)))
        }
    }
}

/// How many of so many threads can run at once.
pub(super) fn busy_cores(threads: usize) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    if threads == 1 { 1 } else { threads.min(*CORES) }
}
