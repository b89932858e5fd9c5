use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use bfsp_heuristics::Progress;
use bfsp_heuristics::internal::Observer;
use bfsp_model::{Instance, Objective, Sequence};

use super::method::{Initial, Method};
use crate::classic::ClassicOptions;
use crate::exact::{ExactOptions, Part};

pub(super) enum Start {
    Initial(Initial),
    Sequence(Sequence),
}

/// Solves one shop. Every setting has a default.
///
/// Runs repeat: one shop with equal settings, seed and thread count always gives one sequence, unless
/// the time limit or the cancel flag ended the run.
#[must_use]
pub struct Solver<'a> {
    pub(super) instance: &'a Instance,
    pub(super) objective: Objective,
    /// `None` stands for the usual one.
    pub(super) then: Option<Option<Objective>>,
    pub(super) method: Method,
    pub(super) start: Option<Start>,
    pub(super) time_limit: Option<Duration>,
    pub(super) deadline: Option<Instant>,
    pub(super) work_limit: Option<u64>,
    pub(super) memory_limit: Option<u64>,
    pub(super) shop_copies: u64,
    pub(super) threads: usize,
    pub(super) seed: u64,
    pub(super) checkpoint: Option<PathBuf>,
    pub(super) checkpoint_interval: Duration,
    pub(super) part: Option<Part>,
    pub(super) observer: Option<Box<Observer<'a>>>,
    pub(super) cancel: Option<&'a AtomicBool>,
    pub(super) classic: ClassicOptions,
    pub(super) exact: ExactOptions,
}

impl<'a> Solver<'a> {
    /// Minimises total tardiness with [`Method::Auto`], on every core, for at most 60 seconds.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            objective: Objective::default(),
            then: None,
            method: Method::default(),
            start: None,
            time_limit: Some(Duration::from_secs(60)),
            deadline: None,
            work_limit: None,
            memory_limit: None,
            shop_copies: 1,
            threads: 0,
            seed: 0,
            checkpoint: None,
            checkpoint_interval: Duration::from_secs(10),
            part: None,
            observer: None,
            cancel: None,
            classic: ClassicOptions::default(),
            exact: ExactOptions::default(),
        }
    }

    /// Sets what to minimise.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets what to minimise among the sequences that are best in the objective; `None` for nothing.
    ///
    /// The default is [`Objective::ChangeoverTime`] on a line with changeovers, unless the method is
    /// `Classic` or a rule, or the run is a [part](Solver::part) of a proof. It shares the limits with
    /// the objective, and without any limit gets about a minute's work.
    pub fn then(self, objective: impl Into<Option<Objective>>) -> Self {
        Self { then: Some(objective.into()), ..self }
    }

    /// The second objective that the run has.
    pub(super) fn second_objective(&self) -> Option<Objective> {
        let searches = matches!(self.method, Method::Auto | Method::Exact | Method::Search);
        let has_usual = searches && self.part.is_none() && self.instance.has_changeovers();
        let usual = Some(Objective::ChangeoverTime).filter(|&it| has_usual && it != self.objective);
        self.then.unwrap_or(usual)
    }

    /// Sets how to solve.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Starts from a rule, or from nothing. For `Exact` and `Classic` this is the only start.
    pub fn initial(self, initial: Initial) -> Self {
        Self { start: Some(Start::Initial(initial)), ..self }
    }

    /// Starts from this order, in place of [`Solver::initial`]. The result is never worse.
    pub fn sequence(self, sequence: Sequence) -> Self {
        Self { start: Some(Start::Sequence(sequence)), ..self }
    }

    /// Sets the limit on the wall clock; `None` removes it.
    pub fn time_limit(self, limit: impl Into<Option<Duration>>) -> Self {
        Self { time_limit: limit.into(), ..self }
    }

    /// Also ends the run at this moment, as at the time limit.
    ///
    /// A proof sizes its tables by the time limit, but never by this. So a program that works out
    /// the time left from the clock should pass it here, to keep its runs repeatable.
    pub fn deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Sets a budget that is counted instead of timed, so that a run repeats exactly.
    ///
    /// A unit is roughly a microsecond of one core; for [`Method::Classic`] it is a node. The time
    /// limit holds as well, unless it is removed.
    pub fn work_limit(self, units: u64) -> Self {
        Self { work_limit: Some(units), ..self }
    }

    /// Bounds a run's memory; a large shop that does not fit is [refused](crate::SolveError::Memory).
    /// The default is half of what the machine or its cgroup allows, and of
    /// that only 640 MB while the proof is not expected to end.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Counts the shop so many times against the memory limit, for a caller that holds copies of it.
    #[doc(hidden)]
    pub fn shop_copies(self, shop_copies: u64) -> Self {
        Self { shop_copies, ..self }
    }

    /// Sets the number of threads; 0, the default, uses every core. 1 runs on the calling thread.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Seeds the search's random choices. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Saves the run to this file, and resumes from it if it exists.
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Sets the time between two saves of the checkpoint. The default is 10 seconds.
    pub fn checkpoint_interval(self, interval: Duration) -> Self {
        Self { checkpoint_interval: interval, ..self }
    }

    /// Proves only this part of all sequences. It needs a [checkpoint](Solver::checkpoint) of its own,
    /// which [`merge`](crate::merge) joins with those of the other parts.
    ///
    /// The solution's status and lower bound still speak of all sequences; [`Solution::part`] has
    /// the part's own.
    ///
    /// [`Solution::part`]: crate::Solution::part
    pub fn part(self, part: Part) -> Self {
        Self { part: Some(part), ..self }
    }

    /// Calls `observer` whenever the best value or the lower bound improves.
    pub fn observer(self, observer: impl Fn(&Progress<'_>) + Send + Sync + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// Ends the run, with its best result so far, soon after `flag` is set.
    pub fn cancel_flag(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Changes [`Method::Classic`].
    pub fn classic_options(self, options: ClassicOptions) -> Self {
        Self { classic: options, ..self }
    }

    /// Changes the exact engine.
    pub fn exact_options(self, options: ExactOptions) -> Self {
        Self { exact: options, ..self }
    }
}
