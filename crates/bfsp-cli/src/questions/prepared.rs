//! Checks the settings of a question, and reads the plan that it is about.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use bfsp_model::files::Document;
use bfsp_model::files::internal::counted;
use bfsp_model::internal::NameIndex;
use bfsp_model::{Instance, JobId, Objective};
use serde_json::value::RawValue;

use super::orders::Timed;
use crate::error::Error;
use crate::notice::Notice;
use crate::output::PlanFormat;
use crate::replan::Replanning;
use crate::run::{Task, check_objectives, check_threads, usual_objective, write_time};
use crate::schedule_json::SavedSchedule;
use crate::settings::{QuestionSettings, Replan, Then};

/// Someone is waiting for the answer. This leaves room within 2 s to start, read and write.
const USUAL_TIME_LIMIT: Duration = Duration::from_millis(1500);

/// An unknown name is answered with at most so many of the shop's.
const MOST_SUGGESTED: usize = 3;

/// A job and a plan to ask about, from [`QuestionSettings::prepare`].
#[must_use]
pub struct PreparedQuestion<'a> {
    pub(super) settings: QuestionSettings,
    pub(super) task: Task,
    pub(super) job: JobId,
    pub(super) objective: Objective,
    pub(super) then: Option<Objective>,
    pub(super) started: Option<Instant>,
    /// The time that is kept for writing the outcome.
    pub(super) writing: Duration,
    pub(super) cancel: Option<&'a AtomicBool>,
}

impl QuestionSettings {
    /// Checks the settings, finds the job of this name and reads the saved plan, so that the question
    /// waits for no more input.
    pub fn prepare<'a>(
        &self,
        document: &Arc<Document>,
        job: &str,
        notify: impl Fn(Notice<'_>),
    ) -> Result<PreparedQuestion<'a>, Error> {
        let settings = self.with_stored(document)?;
        check_threads(settings.threads)?;
        if settings.schedule.is_some() && settings.replan.is_some() {
            return Err(Error::Setting("schedule", "excludes replanning"));
        }
        let job = find(document.instance(), job)?;
        let task = match &settings.schedule {
            Some(plan) => settings.task_of(plan, document, &notify).map_err(|error| match error {
                Error::SavedPlan(path, cause) => Error::OrderFile(path, cause),
                other => other,
            }),
            None => {
                let objectives = (settings.objective, settings.then);
                Task::new(document, objectives, settings.replan.as_ref(), with_state, &notify)
            }
        }?;
        let shop = task.document.instance();
        let objective = task.objective.unwrap_or(usual_objective(shop));
        let then = Then::or_usual(task.then, shop, objective);
        check_objectives(shop, objective, then, notify)?;
        Ok(PreparedQuestion {
            settings,
            task,
            job,
            objective,
            then,
            started: None,
            writing: Duration::ZERO,
            cancel: None,
        })
    }

    /// A saved plan brings what the shop and the settings do not say: the present, the state of the
    /// line then, and the objectives.
    fn task_of(
        &self,
        plan: &Replan,
        document: &Arc<Document>,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Task, Error> {
        let mut plan = plan.with_contents()?;
        let unfit = |cause| Error::SavedPlan(plan.plan.clone(), cause);
        let saved = SavedSchedule::parse(plan.contents.as_deref().unwrap_or_default());
        let saved = saved.map_err(unfit)?;
        let (objective, then) = saved.objectives().map_err(unfit)?;
        let has_present = document.instance().now().is_some() || plan.now.is_some();
        let own = present_of(&saved);
        let is_first_plan = !has_present && own.is_none();
        if !has_present {
            plan.now = own.or(Some("0".to_owned()));
        }
        let objectives = (self.objective.or(Some(objective)), self.then.or(then));
        Task::new(document, objectives, Some(&plan), with_state, |notice| {
            if !(is_first_plan && matches!(notice, Notice::Replanning { .. })) {
                notify(notice);
            }
        })
    }
}

/// The moment at which a saved plan began, if that is not its start. Older plans have it only under
/// the key `replan`.
fn present_of(saved: &SavedSchedule<'_>) -> Option<String> {
    #[derive(serde::Deserialize)]
    struct Present {
        now: Box<RawValue>,
        now_date: Option<String>,
    }
    let own =
        || Ok::<_, String>(Present { now: saved.get("now")?, now_date: saved.get("now_date")? });
    let present = own().or_else(|_| saved.get("replan")).ok()?;
    Some(present.now_date.unwrap_or_else(|| present.now.get().to_owned()))
}

/// Frozen jobs and release dates must not stand in for the state, or they would be named as causes. An
/// empty line at time 0 needs none.
fn with_state(replanning: &Replanning) -> Arc<Document> {
    let (document, shop) = (replanning.document.clone(), replanning.document.instance());
    let is_idle = shop.now() == Some(0) && shop.state().is_empty();
    let plain = is_idle.then(|| shop.to_builder().without_state().build().ok()).flatten();
    plain.into_iter().fold(document, Document::with_instance).into()
}

fn find(shop: &Instance, name: &str) -> Result<JobId, Error> {
    let names = || shop.job_ids().map(|job| (job, shop.job_name(job)));
    NameIndex::new(names()).find(name).ok_or_else(|| {
        let (wanted, mut nearest) = (name.to_lowercase(), Vec::from_iter(names().map(|it| it.1)));
        nearest.sort_by_cached_key(|other| {
            let other = other.to_lowercase();
            (!other.contains(&wanted), strsim::osa_distance(&other, &wanted))
        });
        let nearest = nearest.into_iter().take(MOST_SUGGESTED).map(str::to_owned).collect();
        Error::UnknownJob(name.to_owned(), nearest)
    })
}

impl<'a> PreparedQuestion<'a> {
    /// Counts the time limit from this moment, instead of from the first run.
    pub fn started(self, started: Instant) -> Self {
        Self { started: Some(started), ..self }
    }

    /// Keeps time within the limit to write the outcome in `formats`.
    pub(crate) fn writing(self, formats: &[PlanFormat]) -> Self {
        Self { writing: write_time(formats, &self.task.document, self.objective), ..self }
    }

    /// Ends the search, with what is known so far, soon after `flag` is set.
    pub fn cancel_flag(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    pub(super) fn shop(&self) -> &Instance {
        self.task.document.instance()
    }

    /// A budget of work is meant to repeat, so no clock cuts it short unless the user sets one.
    pub(super) fn time_limit(&self) -> Option<Duration> {
        let usual = self.settings.work_limit.is_none().then_some(USUAL_TIME_LIMIT);
        self.settings.time_limit.map_or(usual, |limit| limit.0)
    }

    /// The shop's jobs that the saved plan holds, in its order.
    pub(super) fn saved_order(&self) -> Option<Vec<Timed>> {
        Some(
            self.task
                .earlier
                .as_ref()?
                .jobs
                .iter()
                .filter_map(|job| Some((job.id?, job.operations.clone())))
                .collect(),
        )
    }

    /// The order of the plan that the question is about, if one is given. It must hold every job that
    /// has not started, but for one that `may_be_new`.
    pub(super) fn given_order(&self, may_be_new: bool) -> Result<Option<Vec<Timed>>, Error> {
        let Some((path, order)) = self.given_path().zip(self.saved_order()) else {
            return Ok(None);
        };
        let (shop, mut is_missing) = (self.shop(), vec![true; self.shop().job_count()]);
        order.iter().for_each(|&(job, _)| is_missing[job] = false);
        is_missing[self.job] &= !may_be_new;
        let waiting = shop.frozen()[shop.started().len()..].iter().chain(shop.free());
        let missing = Vec::from_iter(waiting.filter(|&&job| is_missing[job]));
        let Some(&&first) = missing.first() else { return Ok(Some(order)) };
        let name = shop.job_name(first);
        let cause = match missing.len() {
            1 if first == self.job => {
                format!("it lacks job {name:?}; ask when that can be promised")
            }
            count => format!(
                "it lacks {} of the shop, first {name:?}; replan it first, or ask without it",
                counted(count, "job")
            ),
        };
        Err(Error::OrderFile(path.clone(), cause.into()))
    }

    pub(super) fn given_path(&self) -> Option<&PathBuf> {
        self.settings.schedule.as_ref().map(|plan| &plan.plan)
    }
}
