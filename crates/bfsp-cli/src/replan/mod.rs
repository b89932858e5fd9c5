//! Plans anew, from the progress or from a moment within a saved plan.

mod as_it_stands;
mod course;
mod fitting;
mod forecast;
mod freeze;
mod history;
mod loading;
mod present;
mod pricing;
mod saved_plan;
mod saved_time;
mod stability;

use std::borrow::Cow;
use std::sync::Arc;

use bfsp_model::files::{DateOrder, Document};
use bfsp_model::internal::NameIndex;
use bfsp_model::{Objective, Time};

pub use as_it_stands::checked_plan;
pub use forecast::{forecast, in_sheet_order};
pub use pricing::{Pricing, best_of};
pub use stability::{kept_order, with_new_jobs_inserted, without_idle_moves};

use crate::error::{Cause, Error};
use crate::notice::Notice;
use crate::own_workbook::stale_progress;
use crate::plan::EarlierPlan;
use crate::saved_workbook::{is_workbook, read_schedule};
use crate::schedule_json::SavedSchedule;
use crate::settings::{Replan, Then};
use course::Course;
use present::Present;
use saved_plan::SavedPlan;

/// A plan remembers so many of the jobs that have left the shop, so that it does not grow for ever.
const MOST_FORMER_JOBS: usize = 10_000;

/// The shop that is left to plan, and what is known of the plan before.
pub struct Replanning {
    /// With its state.
    pub document: Document,
    pub earlier: EarlierPlan,
    /// The jobs of this and older plans that the shop no longer holds.
    pub former_jobs: Vec<String>,
    /// The saved plan's, if they can be read.
    pub objectives: Option<(Objective, Option<Then>)>,
    /// Whether the state is from the times of a plan that had none of its own.
    is_first_state: bool,
}

impl Replanning {
    /// The shop, with frozen jobs and release dates in place of a state if those give the same times.
    pub fn plainest(&self) -> Arc<Document> {
        let shop = self.is_first_state.then(|| freeze::without_state(self.document.instance()));
        shop.flatten().into_iter().fold(self.document.clone(), Document::with_instance).into()
    }
}

impl Replan {
    /// The shop that is left to plan. Unless it has its own progress, it gets the
    /// [state](bfsp_model::State) that the saved plan has at the present. If they give the same times,
    /// it gets frozen jobs and release dates instead. Its ticks may be finer than the given shop's.
    pub fn apply(
        &self,
        document: &Document,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        Ok(self.load(document, notify)?.plainest())
    }

    /// [`Replan::apply`] for a sheet of progress, which has no room for the jobs' past operations. The
    /// done jobs keep only their completion times and leave the sequence, so the pins move up.
    pub(crate) fn apply_as_progress(
        &self,
        document: &Document,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        let document = Arc::unwrap_or_clone(self.apply(document, notify)?);
        let shop = document.instance();
        let Some(now) = shop.now() else { return Ok(document.into()) };
        let done = shop.started().iter().filter(|job| job.machine == shop.machine_count()).count();
        let mut builder = shop.to_builder().without_state().without_pins().now(now);
        for fact in in_sheet_order(shop, shop.state().to_vec()) {
            builder = builder.state(fact.with_past(Vec::new()));
        }
        for (job, position) in shop.pins().iter().filter(|pin| pin.1 > done) {
            builder = builder.pin(job, position - done);
        }
        let shop = builder.build().map_err(|error| self.unfit(error))?;
        Ok(document.with_instance(shop).into())
    }

    pub(crate) fn load(
        &self,
        document: &Document,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Replanning, Error> {
        // Read first, since a start that is missing from the shop explains a date that means nothing.
        let saved = self.saved_plan()?;
        let document = saved.refined(document).map_err(|cause| self.unfit(cause))?;
        let (mut document, now) = self.present(document)?;
        let course = saved.course(&document).map_err(|cause| self.unfit(cause))?;
        let mut earlier = EarlierPlan {
            now,
            jobs: course.earlier_jobs(document.instance()),
            warnings: Vec::new(),
        };
        let has_progress = !document.instance().state().is_empty();
        if !has_progress {
            (document, earlier.warnings) = self.with_saved_state(document, &course, now.max(0))?;
        }

        let shop = document.instance();
        let (started, jobs) = (shop.started().len() + shop.completed().len(), shop.job_count());
        let now = &document.units().moment_text(now);
        notify(Notice::Replanning { plan: &self.plan, now, started, jobs });
        for warning in &earlier.warnings {
            notify(Notice::HistoryDiffers(&self.plan, warning));
        }
        earlier.warnings.extend(stale_progress(&self.plan, &document));
        let ids = NameIndex::new(shop.job_ids().map(|job| (job, shop.job_name(job))));
        let gone = saved.known_jobs().filter(|name| ids.find(name).is_none());
        let mut former_jobs = Vec::from_iter(gone.map(str::to_owned));
        former_jobs.drain(..former_jobs.len().saturating_sub(MOST_FORMER_JOBS));
        let is_first_state = !has_progress && course.beginning.is_none();
        Ok(Replanning {
            document,
            earlier,
            former_jobs,
            objectives: saved.objectives,
            is_first_state,
        })
    }

    /// These settings with the file's contents, since standard input can be read only once.
    pub(crate) fn with_contents(&self) -> Result<Self, Error> {
        let contents = Some(self.text()?.into_owned());
        Ok(Self { plan: self.plan.clone(), now: self.now.clone(), contents, ..*self })
    }

    /// The jobs of the saved plan, and those that it remembers of the plans before it.
    pub(crate) fn known_jobs(&self) -> Result<Vec<String>, Error> {
        SavedPlan::known_jobs_in(&self.text()?).map_err(|cause| self.unfit(cause))
    }

    /// The objectives of a run, where the user has not given them. A workbook's are carried over, since
    /// it is all that its planner hands on. A JSON file's are not, since scripts rely on the defaults.
    pub(crate) fn objectives(
        &self,
        (objective, then): (Objective, Option<Then>),
        given: (Option<Objective>, Option<Then>),
        notify: impl Fn(Notice<'_>),
    ) -> (Option<Objective>, Option<Then>) {
        let objective =
            Some(objective).filter(|&it| given.0.is_none() && it != Objective::default());
        let then = then.filter(|&it| given.1.is_none() && it.0 != Some(Objective::ChangeoverTime));
        let is_kept = is_workbook(&self.plan);
        if objective.is_some() || then.is_some() {
            let then = then.map(|then| then.0);
            notify(Notice::SavedObjectives { plan: &self.plan, objective, then, is_kept });
        }
        if is_kept { (given.0.or(objective), given.1.or(then)) } else { given }
    }

    /// The objectives of a plan that could not be [loaded](Replan::load).
    pub(crate) fn saved_objectives(&self) -> Option<(Objective, Option<Then>)> {
        SavedSchedule::parse(&self.text().ok()?).ok()?.objectives().ok()
    }

    fn text(&self) -> Result<Cow<'_, str>, Error> {
        match &self.contents {
            Some(text) => Ok(text.into()),
            None => Ok(read_schedule(&self.plan).map_err(|cause| self.unfit(cause))?.into()),
        }
    }

    fn saved_plan(&self) -> Result<SavedPlan, Error> {
        SavedPlan::from_json(&self.text()?).map_err(|cause| self.unfit(cause))
    }

    fn unfit(&self, cause: impl Into<Cause>) -> Error {
        Error::SavedPlan(self.plan.clone(), cause.into())
    }

    /// The present, with the shop in ticks that hold it.
    fn present(&self, document: Document) -> Result<(Document, Time), Error> {
        let Some(text) = &self.now else {
            let now = document.instance().now().or(self.is_implied.then_some(0));
            let missing = || Error::Now("it is missing; replanning needs the present".into());
            return now.map(|now| (document, now)).ok_or_else(missing);
        };
        moment(document, text, self.date_order)
    }

    /// The shop in the state that the saved plan has at `now`, and where it contradicts that plan.
    fn with_saved_state(
        &self,
        document: Document,
        course: &Course,
        now: Time,
    ) -> Result<(Document, Vec<String>), Error> {
        let units = document.units();
        if let Some(beginning) = course.beginning.as_ref().filter(|it| it.now > now) {
            let [began, now] = [beginning.now, now].map(|time| units.moment_text(time));
            return Err(self.unfit(format!(
                "it begins at {began}, so it cannot say where the line was at {now}; replan from the \
                 plan before it, or give the progress"
            )));
        }
        let present = Present::new(&document, course, now);
        history::check_releases(&present, units).map_err(|cause| self.unfit(cause))?;
        let (shop, unknown_settings) = present.to_shop().map_err(|error| {
            self.unfit(format!("the shop cannot be where it has the line now: {error}"))
        })?;
        let warnings = history::warnings(&present, &unknown_settings, units);
        Ok((document.with_instance(shop), warnings))
    }
}

/// The shop with this present. Its line is then empty, unless it has progress of that moment.
pub fn beginning_at(document: &Document, now: &str) -> Result<Document, Error> {
    let (document, now) = moment(document.clone(), now, None)?;
    let shop = document.instance().to_builder().now(now.max(0)).build();
    Ok(document.with_instance(shop.map_err(|error| Error::Now(error.to_string()))?))
}

/// The present that a text stands for, with the shop in ticks that hold it.
fn moment(
    document: Document,
    text: &str,
    order: Option<DateOrder>,
) -> Result<(Document, Time), Error> {
    let (document, now) = document.with_moment(text, order).map_err(Error::Now)?;
    // A date before the start is in order: next week's plan may be changed today.
    if now < 0 && text.trim_start().starts_with('-') {
        return Err(Error::Now(format!("{text:?} is negative")));
    }
    let shop = document.instance();
    if let Some(own) = shop.now().filter(|&own| own != now.max(0) && !shop.state().is_empty()) {
        let own = document.units().moment_text(own);
        return Err(Error::Now(format!("it is {text:?}, but the shop's progress is of {own}")));
    }
    Ok((document, now))
}
