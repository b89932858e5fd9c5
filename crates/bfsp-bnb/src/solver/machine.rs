//! What the machine offers a run.

use std::sync::LazyLock;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::error::SolveError;

/// Assumed where the system does not tell its memory.
const FALLBACK_BYTES: u64 = 2 << 30;

/// More threads than this only take memory.
pub(super) const MAX_THREADS: usize = 1024;

/// The bytes that this process may use; `None` if the system does not tell.
pub fn machine_memory() -> Option<u64> {
    static MEMORY: LazyLock<Option<u64>> = LazyLock::new(|| {
        let mut system = System::new().ok()?;
        system.refresh_memory();
        let own = sysinfo::get_current_pid().ok().and_then(|pid| {
            let nothing = ProcessRefreshKind::nothing().without_tasks();
            system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, nothing);
            system.process(pid)?.cgroup_limits()
        });
        // A container's limit is on the root cgroup; Slurm's and systemd's are on the process's own.
        let cgroups = [own, system.cgroup_limits()].map(|limits| Some(limits?.total_memory));
        tightest(system.total_memory(), cgroups)
    });
    *MEMORY
}

/// The system reports 0 bytes for what it does not know.
fn tightest(installed: u64, cgroups: [Option<u64>; 2]) -> Option<u64> {
    cgroups.into_iter().flatten().chain([installed]).filter(|&bytes| bytes > 0).min()
}

/// The bytes that a run may count on, which a cap on the address space (`ulimit -v`) lowers too.
pub(super) fn usable_memory() -> u64 {
    static CAP: LazyLock<Option<u64>> =
        LazyLock::new(|| address_space(&std::fs::read_to_string("/proc/self/limits").ok()?));
    machine_memory().unwrap_or(FALLBACK_BYTES).min(CAP.unwrap_or(u64::MAX))
}

/// The soft limit in Linux's table of a process's limits.
fn address_space(limits: &str) -> Option<u64> {
    limits.split_once("Max address space")?.1.split_whitespace().next()?.parse().ok()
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

#[cfg(test)]
mod tests {
    use super::{address_space, tightest};

    #[test]
    fn the_soft_cap_on_the_address_space_counts() {
        assert_eq!(
            address_space("Max open files 1 2\nMax address space  4096  8192  bytes"),
            Some(4096)
        );
        assert_eq!(address_space("Max address space  unlimited  unlimited  bytes"), None);
    }

    #[test]
    fn a_limit_on_either_cgroup_counts_and_an_unknown_one_does_not() {
        assert_eq!(tightest(64, [Some(4), Some(64)]), Some(4));
        assert_eq!(tightest(64, [None, Some(8)]), Some(8));
        assert_eq!(tightest(64, [Some(0), None]), Some(64));
        assert_eq!(tightest(0, [None, None]), None);
    }
}
