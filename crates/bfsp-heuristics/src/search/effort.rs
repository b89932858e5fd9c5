//! Decides which method the next round uses, and how large the round is.

use super::LANES;
use super::beam::Size;
use super::meter::Ticks;
use super::shop::Shop;

/// The most jobs that the narrowest beam chooses from. It grows with the root of the width.
const LARGEST_POOL: f64 = 640.0;

/// The first pass looks at about this many pairs of a position and a job, so that it ends soon.
const FIRST_PAIRS: f64 = 1e6;

/// How long a beam's result is annealed, as a share of the time that it took.
const POLISH_SHARE: f64 = 0.3;

/// The length of a round of each method, as a share of the search so far.
const BEAM_LENGTH: f64 = 0.27;
const ANNEALING_LENGTH: f64 = 0.2;
const WINDOWS_LENGTH: f64 = 0.03;

/// Annealing and the beam deserve the same effort on this many jobs.
const EVEN_JOBS: f64 = 55.0;

/// The least effort for the beam, where annealing gets 1.
const LEAST_ODDS: f64 = 0.3;

/// The shortest round, in ticks for each job and machine.
const LEAST_LENGTH: f64 = 200.0;

/// The effort for windows, where the other two methods together get 1.
const WINDOWS_SHARE: f64 = 0.12;

/// What a method keeps of its share when it has stopped finding better sequences.
const IDLE_SHARE: f64 = 0.35;

/// How much the latest round counts in a method's rate of success.
const RECENCY: f64 = 0.25;

/// Below this rate of success a method is stuck. Then many short and varied rounds find more than a
/// few long ones, so most are shortened by a power of [`SHRINK`].
const STUCK_SUCCESS: f64 = 0.2;
const SHRINK: f64 = 5.0;
const SHRINKS: [u8; 21] = [0, 2, 2, 1, 2, 2, 2, 1, 2, 2, 2, 1, 2, 2, 2, 1, 2, 2, 2, 1, 2];

/// Waking a thread takes a good part of this many ticks.
const LEAST_SHARED_LENGTH: f64 = 200_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// Anneals the incumbent from a high temperature.
    Annealing,
    /// Builds a new sequence with the beam, and polishes it.
    Beam,
    /// Reorders short stretches of the incumbent.
    Windows,
}

/// What each worker does in a round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub method: Method,
    /// The size of the beam.
    pub size: Size,
    /// How long to work, the beam's pass aside.
    pub length: Ticks,
    /// How far to stray from the usual settings, from 0 to 1.
    pub unrest: f64,
}

struct Account {
    method: Method,
    /// The method's share of the effort by the size of the shop.
    share: f64,
    /// How often its recent rounds found a better sequence.
    success: f64,
    /// Its ticks, each divided by its share at the time. The method that is behind runs next.
    used: f64,
    rounds: usize,
}

/// Rounds grow with the time spent, so a run is good whenever it is stopped. Ticks are one worker's.
pub(super) struct Effort {
    accounts: [Account; 3],
    jobs: usize,
    widest: usize,
    least_length: f64,
    elapsed: Ticks,
    passes: f64,
    ticks_per_prefix: f64,
}

impl Effort {
    pub fn new(shop: &Shop<'_>, workers: usize, memory_limit: usize) -> Self {
        let (jobs, machines) = (shop.problem.job_count(), shop.problem.machine_count());
        let odds = (jobs as f64 / EVEN_JOBS).powi(2).max(LEAST_ODDS);
        let account = |method, share| Account { method, share, success: 0.5, used: 0.0, rounds: 0 };
        let mut accounts = [
            account(Method::Beam, odds / (1.0 + odds)),
            account(Method::Annealing, 1.0 / (1.0 + odds)),
            account(Method::Windows, WINDOWS_SHARE * (jobs as f64 / 100.0).min(1.0)),
        ];
        // The others have little to work on until the beam has built a sequence.
        let least_length = (jobs * (machines + 10)) as f64 * LEAST_LENGTH;
        for account in &mut accounts[1..] {
            account.used = least_length / account.share;
        }
        Self {
            accounts,
            jobs,
            widest: memory_limit / workers / Size::bytes_per_prefix(jobs, machines),
            least_length,
            elapsed: 0,
            passes: 0.0,
            ticks_per_prefix: (jobs * (200 + 10 * machines)) as f64,
        }
    }

    /// Whether the next round is long enough to wake other threads for.
    pub fn is_worth_sharing(&self, allowed: Ticks) -> bool {
        let length = self.least_length.max(ANNEALING_LENGTH * self.elapsed as f64);
        length.min(allowed as f64) >= LEAST_SHARED_LENGTH
    }

    /// Plans a round. Only a pass of the beam may need more than `allowed` ticks.
    pub fn plan(&self, allowed: Ticks) -> Plan {
        let behind = self.accounts.iter().min_by(|a, b| a.used.total_cmp(&b.used));
        let account = behind.unwrap_or(&self.accounts[0]);
        let (method, unrest) = (account.method, (1.0 - account.success / STUCK_SUCCESS).max(0.0));
        let scale = SHRINK.powf(-unrest * f64::from(SHRINKS[account.rounds % SHRINKS.len()]));
        let elapsed = scale * self.elapsed as f64;
        let wanted = BEAM_LENGTH * elapsed / self.ticks_per_prefix;
        let width = (wanted as usize).min(self.widest).max(LANES) / LANES * LANES;
        let pool = (FIRST_PAIRS / self.jobs as f64).max(32.0) * 1.5_f64.powf(self.passes);
        let length = match method {
            Method::Beam => POLISH_SHARE * self.ticks_per_prefix * width as f64,
            Method::Annealing => (ANNEALING_LENGTH * elapsed).max(self.least_length),
            Method::Windows => (WINDOWS_LENGTH * elapsed).max(self.least_length),
        };
        let size = Size {
            width,
            pool: pool.min(LARGEST_POOL * (width as f64 / LANES as f64).sqrt()) as usize,
        };
        let most = if method == Method::Beam { f64::INFINITY } else { allowed as f64 };
        Plan { method, size, unrest, length: length.min(most) as Ticks }
    }

    pub fn record_pass(&mut self, plan: &Plan, ticks: Ticks) {
        self.ticks_per_prefix = ticks as f64 / plan.size.width as f64;
        self.passes += 1.0;
    }

    /// `has_improved` is `None` for a round that will be continued.
    pub fn record_round(&mut self, plan: &Plan, ticks: Ticks, has_improved: Option<bool>) {
        self.elapsed += ticks;
        for account in self.accounts.iter_mut().filter(|account| account.method == plan.method) {
            if let Some(has_improved) = has_improved {
                account.rounds += 1;
                account.success += RECENCY * (f64::from(has_improved) - account.success);
            }
            account.used += ticks as f64 / (account.share * (IDLE_SHARE + account.success));
        }
    }
}
