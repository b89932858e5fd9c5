//! Checks the settings of a study, and holds what its runs share.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use bfsp_bnb::{Method, Solver};
use bfsp_model::files::{Document, Units};
use bfsp_model::{Cost, Instance, Objective, Sequence};

use super::improvement::{FASTER, Improvement};
use crate::error::Error;
use crate::notice::Notice;
use crate::order;
use crate::replan::Replanning;
use crate::run::{Task, check_objectives, check_threads};
use crate::settings::{Then, TimeLimit, WhatIfSettings};

/// A study that is ready to start, from [`WhatIfSettings::prepare`].
#[must_use]
pub struct PreparedWhatIf<'a> {
    pub(super) settings: WhatIfSettings,
    pub(super) document: Arc<Document>,
    pub(super) objective: Objective,
    pub(super) given: Option<Sequence>,
    pub(super) started: Option<Instant>,
    observer: Box<dyn Fn(&WhatIfProgress<'_>) + Send + Sync + 'a>,
    cancel: Option<&'a AtomicBool>,
}

/// The state of a study, reported whenever a run's best value or its lower bound improves.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WhatIfProgress<'a> {
    /// The line that is being solved.
    pub shop: &'a Instance,
    /// How it differs from the line as it is.
    pub improvement: Option<Improvement>,
    /// The number of this run, from 1.
    pub run: usize,
    /// How many runs are expected in all. Proofs and spare time change it.
    pub runs: usize,
    /// This run's best value so far.
    pub value: Cost,
    /// No order has a smaller value on this line.
    pub lower_bound: Cost,
}

impl WhatIfSettings {
    /// Checks the settings and reads the given order, so that the study waits for no more input.
    pub fn prepare<'a>(
        &self,
        document: &Arc<Document>,
        notify: impl Fn(Notice<'_>),
    ) -> Result<PreparedWhatIf<'a>, Error> {
        let settings = self.with_stored(document)?;
        check_threads(settings.threads)?;
        if !matches!(
            settings.method.unwrap_or_default(),
            Method::Auto | Method::Exact | Method::Search
        ) {
            return Err(Error::Setting("method", "must be auto, exact or search to compare lines"));
        }
        // Only a state keeps an improvement out of the past, so frozen jobs never stand in for it.
        let with_state = |it: &Replanning| Arc::new(it.document.clone());
        let objectives = (settings.objective, Some(Then(None)));
        let task = Task::new(document, objectives, settings.replan.as_ref(), with_state, &notify)?;
        let (document, objective) = (&task.document, task.objective.unwrap_or_default());
        check_objectives(document.instance(), objective, None, &notify)?;
        let given = settings.order.as_ref().map(|given| order::start(given, document, notify));
        let too_large = "are too large to take a tenth off them exactly; use a coarser unit";
        let finer = Document::clone(document)
            .in_finer_ticks(FASTER.1)
            .or(Err(Error::Setting("the times", too_large)));
        Ok(PreparedWhatIf {
            settings,
            document: finer?.into(),
            objective,
            given: given.transpose()?,
            started: None,
            observer: Box::new(|_| {}),
            cancel: None,
        })
    }
}

impl<'a> PreparedWhatIf<'a> {
    /// What the values that an observer sees are counted in: finer ticks than the input's.
    pub fn units(&self) -> &Units {
        self.document.units()
    }

    /// What the values that an observer sees measure.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The limit on the wall clock that applies to all runs together.
    pub fn time_limit(&self) -> Option<Duration> {
        TimeLimit::or_usual(self.settings.time_limit, self.settings.work_limit)
    }

    /// Counts the time limit from this moment, instead of from the first run.
    pub fn started(self, started: Instant) -> Self {
        Self { started: Some(started), ..self }
    }

    /// Calls `observer` as the runs make progress.
    pub fn observer(self, observer: impl Fn(&WhatIfProgress<'_>) + Send + Sync + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Ends the study, with what is known so far, soon after `flag` is set.
    pub fn cancel_flag(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// The solver for the run with this number, which has a seed of its own. It has no limits yet.
    pub(super) fn solver<'s>(
        &'s self,
        shop: &'s Instance,
        improvement: Option<Improvement>,
        (run, runs): (usize, usize),
    ) -> Solver<'s> {
        let settings = &self.settings;
        let solver = Solver::new(shop)
            .objective(self.objective)
            .then(None)
            .shop_copies(2)
            .method(settings.method.unwrap_or_default())
            .threads(settings.threads.map_or(0, usize::from))
            .seed(settings.seed.unwrap_or(0).wrapping_add(run as u64 - 1))
            .observer(move |progress| {
                let (value, lower_bound) = (progress.value, progress.lower_bound);
                (self.observer)(&WhatIfProgress {
                    shop,
                    improvement,
                    run,
                    runs,
                    value,
                    lower_bound,
                });
            });
        let solver = settings.memory_limit.into_iter().fold(solver, Solver::memory_limit);
        self.cancel.into_iter().fold(solver, Solver::cancel_flag)
    }
}
