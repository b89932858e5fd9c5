//! Finds the best order.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use bfsp_bnb::{ClassicOptions, Method, Objective, Progress, Sequence, Solver};
use bfsp_eval::internal::Goal;
use bfsp_heuristics::internal::Observer;
use bfsp_model::files::{Document, Units};

use super::task::{Task, check_objectives};
use super::time_share::{solver_share, stabilising_time, write_time};
use crate::error::Error;
use crate::input::check_calendar;
use crate::notice::Notice;
use crate::order;
use crate::output::PlanFormat;
use crate::plan::{Baseline, Plan};
use crate::replan::{Replanning, with_new_jobs_inserted, without_idle_moves};
use crate::settings::{SolveSettings, Then, TimeLimit};

impl SolveSettings {
    /// Refuses settings that do not fit each other, whatever the shop.
    pub fn check(&self) -> Result<(), Error> {
        const CLASSIC: &str = "needs the method classic";
        let is_classic = self.method == Some(Method::Classic);
        let has_stray_interval = self.checkpoint_interval.is_some() && self.checkpoint.is_none();
        let faults = [
            ("dominance", self.dominance == Some(true) && !is_classic, CLASSIC),
            ("exploration", self.exploration.is_some() && !is_classic, CLASSIC),
            ("initial", self.initial.is_some() && self.order.is_some(), "excludes a given order"),
            ("checkpoint_interval", has_stray_interval, "needs a checkpoint"),
            ("part", self.part.is_some() && self.replan.is_some(), "excludes replanning"),
        ];
        let fault = faults.into_iter().find(|&(_, applies, _)| applies);
        fault.map_or(check_threads(self.threads), |(key, _, reason)| {
            Err(Error::Setting(key, reason))
        })
    }

    /// Checks the settings and reads the given order and the saved plan, so that the run waits for no
    /// more input.
    pub fn prepare<'a>(
        &self,
        document: &'a Arc<Document>,
        notify: impl Fn(Notice<'_>),
    ) -> Result<PreparedRun<'a>, Error> {
        let settings = self.with_stored(document)?;
        tracing::debug!(?settings, "preparing");
        settings.check()?;
        // These methods take no second objective, so no saved plan hands one on to them.
        let is_simple = matches!(settings.method, Some(Method::Classic | Method::Rule(_)));
        let then = settings.then.or(is_simple.then_some(Then(None)));
        let mut task = Task::new(
            document,
            (settings.objective, then),
            settings.replan.as_ref(),
            Replanning::plainest,
            &notify,
        )?;
        task.then = if is_simple { settings.then } else { task.then };
        let (objective, then) = (task.objective.unwrap_or_default(), task.then.and_then(|it| it.0));
        check_objectives(task.document.instance(), objective, then, &notify)?;
        let given =
            settings.order.as_ref().map(|given| order::start(given, &task.document, notify));
        let given = given.transpose()?;
        Ok(PreparedRun {
            time_limit: TimeLimit::or_usual(settings.time_limit, settings.work_limit),
            settings,
            objective,
            baselines: task.baselines(objective, given.as_ref()),
            task,
            given,
            deadline: None,
            observer: None,
            cancel: None,
        })
    }
}

pub fn check_threads(threads: Option<u16>) -> Result<(), Error> {
    if threads > Some(1024) {
        Err(Error::Setting("threads", "must be at most 1024"))
    } else {
        Ok(())
    }
}

/// A run that is ready to start, from [`SolveSettings::prepare`].
#[must_use]
pub struct PreparedRun<'a> {
    settings: SolveSettings,
    task: Task,
    objective: Objective,
    given: Option<Sequence>,
    baselines: Vec<Baseline>,
    time_limit: Option<Duration>,
    deadline: Option<Instant>,
    observer: Option<Box<Observer<'a>>>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> PreparedRun<'a> {
    /// What the values that an observer sees are counted in. Replanning may have made the ticks finer.
    pub fn units(&self) -> &Units {
        self.task.document.units()
    }

    /// What the values that an observer sees measure.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The limit on the wall clock that applies.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Counts the time limit from `started`, and keeps time in it to write the plan in `formats`.
    pub fn share_time_limit(
        mut self,
        started: Instant,
        formats: &[PlanFormat],
        notify: impl Fn(Notice<'_>),
    ) -> Self {
        let Some(limit) = self.time_limit else { return self };
        let writing = write_time(formats, &self.task.document, self.objective);
        let shop = self.task.document.instance();
        let stabilising =
            self.task.earlier.as_ref().map_or(Duration::ZERO, |_| stabilising_time(shop));
        let reading = started.elapsed();
        let to_solve = solver_share(limit, reading, writing + stabilising);
        tracing::debug!(?reading, ?writing, ?to_solve, "sharing the time limit");
        if reading + writing > (limit / 2).max(Duration::from_millis(100)) {
            notify(Notice::LittleTimeToSolve(reading + writing));
        }
        // The solver sizes its tables by the limit, so what depends on the clock goes in the deadline.
        self.deadline = Instant::now().checked_add(to_solve);
        self
    }

    /// Calls `observer` whenever the best value or the lower bound improves.
    pub fn observer(self, observer: impl Fn(&Progress<'_>) + Send + Sync + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// Ends the run, with its best plan so far, soon after `flag` is set.
    pub fn cancel_flag(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Starts from this plan of the same shop, and takes back the moves that gain nothing over it.
    #[cfg(feature = "board")]
    pub(crate) fn keeping(mut self, earlier: crate::plan::EarlierPlan) -> Self {
        self.task.earlier = Some(earlier.into());
        self
    }

    /// Runs the solver. A run that starts returns a plan.
    pub fn solve(self) -> Result<Plan, Error> {
        tracing::debug!("solving");
        let (shop, objective) = (self.task.document.instance(), self.objective);
        // Whoever asks for a constructive rule wants that rule's order.
        let is_rule = matches!(self.settings.method, Some(Method::Rule(_)));
        let earlier = self.task.earlier.as_deref().filter(|_| !is_rule);
        let saved = earlier.map(|earlier| {
            let firm = shop.has_firm_dates().then_some(Goal::FirmDates);
            let then = Then::or_usual(self.task.then, shop, objective).map(Goal::from);
            let goals = firm.into_iter().chain([objective.into()]).chain(then);
            with_new_jobs_inserted(shop, &Vec::from_iter(goals), earlier)
        });
        let mut solution = self.solver(saved.as_ref()).solve()?;
        if let Some((earlier, saved)) = earlier.zip(saved) {
            solution = solution.preferring(shop, saved);
            let goals = Vec::from_iter(solution.goals().into_iter().map(|(goal, _)| goal));
            let steadier = without_idle_moves(shop, &goals, earlier, solution.sequence());
            solution = solution.preferring(shop, steadier);
        }
        let (value, nodes) = (solution.value(), solution.nodes());
        tracing::debug!(value, nodes, reason = %solution.stop_reason(), "solved");
        check_calendar(&self.task.document, solution.schedule().end())?;
        Ok(self.task.finish(Plan::solved(&self.task.document, solution), self.baselines))
    }

    fn solver(&self, saved: Option<&Sequence>) -> Solver<'_> {
        let settings = &self.settings;
        let classic = ClassicOptions::default()
            .dominance(settings.dominance.unwrap_or_default())
            .exploration(settings.exploration.unwrap_or_default());
        let mut solver = Solver::new(self.task.document.instance())
            .objective(self.objective)
            .classic_options(classic)
            .time_limit(self.time_limit)
            .threads(settings.threads.map_or(0, usize::from));
        // A start would cost the exact method its search, which the user has not asked to do without.
        let saved = saved.filter(|_| settings.method != Some(Method::Exact));
        solver = self.given.as_ref().or(saved).cloned().into_iter().fold(solver, Solver::sequence);
        let then = self.task.then.map(|then| then.0.filter(|&then| then != self.objective));
        solver = then.into_iter().fold(solver, Solver::then);
        solver = self.deadline.into_iter().fold(solver, Solver::deadline);
        solver = self.cancel.into_iter().fold(solver, Solver::cancel_flag);
        solver = self.observer.as_deref().into_iter().fold(solver, Solver::observer);
        macro_rules! pass_on {
            ($($key:ident)+) => {$(
                if let Some(value) = settings.$key.clone() {
                    solver = solver.$key(value);
                }
            )+};
        }
        pass_on!(method initial work_limit memory_limit seed checkpoint checkpoint_interval part);
        solver
    }
}
