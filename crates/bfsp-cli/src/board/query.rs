//! What the page can look up or download. None of it changes the board, so it is worked out beside the session.

use std::path::Path;
use std::sync::Arc;

use bfsp_model::JobId;
use bfsp_model::files::{Document, Format};
use serde::Deserialize;
use serde_json::json;

use super::carry::written;
use super::difference::Difference;
use super::edit::fields::field;
use super::edit::order::Estimate;
use super::edit::progress::ProgressForm;
use super::refusal::{Outcome, refuse};
use super::source::{Choice, Source};
use super::task::Live;
use super::{reading, view};
use crate::check::{GivenSetting, settings_file};
use crate::output::{Axis, PlanFormat, Window};
use crate::plan::Plan;

/// A span that is drawn snaps to round times, of which it has at most so many.
const SNAPS: i64 = 24;

/// `closed` says whether the chart shows closed time.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Query {
    /// With the details of the order of this name, as it prints.
    Plan {
        closed: bool,
        selected: Option<String>,
    },
    Kept {
        closed: bool,
    },
    /// The plan against the kept one.
    Comparison,
    Order {
        job: JobId,
        closed: bool,
    },
    Times {
        job: JobId,
        quantity: String,
    },
    /// The moments at two places of the chart.
    Span {
        places: [f64; 2],
        closed: bool,
    },
    Progress {
        now: Option<String>,
    },
    Reading,
}

/// The open board at one moment.
pub struct Snapshot {
    pub source: Source,
    pub choices: Vec<Choice>,
    pub plan: Option<Arc<Plan>>,
    pub kept: Option<Arc<Plan>>,
    pub live: Option<Live>,
}

impl Snapshot {
    /// While a solve runs, its best so far.
    pub fn plan(&self) -> Outcome<Arc<Plan>> {
        let plan = self.plan.clone().ok_or("there is no plan yet")?;
        Ok(self.live.as_ref().and_then(|live| live.plan(&plan)).map_or(plan, Arc::new))
    }

    pub fn reread(&self, job: &str, quantity: &str) -> Option<Arc<Document>> {
        let options = self.source.with_choices(&self.choices).ok()?.with_quantity(job, quantity);
        Some(self.source.read(options).ok()?.document)
    }

    /// The answer as JSON.
    pub fn answer(&self, query: Query) -> Outcome<String> {
        let kept = || self.kept.as_deref().ok_or("no plan is kept");
        Ok(match query {
            Query::Plan { closed, selected } => {
                serde_json::to_string(&view::plan(&*self.plan()?, closed, selected.as_deref()))?
            }
            Query::Kept { closed } => serde_json::to_string(&view::plan(kept()?, closed, None))?,
            Query::Comparison => {
                serde_json::to_string(&Difference::between(kept()?, &*self.plan()?))?
            }
            Query::Order { job, closed } => view::order(&*self.plan()?, job, closed)?.to_string(),
            Query::Times { job, quantity } => {
                let estimate =
                    Estimate::new(&self.plan()?.document, job, &quantity, &|job, it| {
                        self.reread(job, it)
                    })?;
                json!({"times": estimate.texts, "method": estimate.method}).to_string()
            }
            Query::Span { places, closed } => {
                let plan = self.plan()?;
                let [from, to] = places.map(|it| Window::new(&plan, closed).moment(it));
                let marks =
                    Vec::from_iter(Axis::new(plan.units()).marks(from, to.max(from), SNAPS));
                let ends =
                    if let [first, .., last] = marks[..] { [first, last] } else { [from, to] };
                json!(ends.map(|it| field(plan.units(), it))).to_string()
            }
            Query::Progress { now } => {
                serde_json::to_string(&ProgressForm::new(&*self.plan()?, now)?)?
            }
            Query::Reading => {
                let outcome = self.source.read(self.source.with_choices(&self.choices)?);
                reading::view(&outcome, &self.choices).to_string()
            }
        })
    }

    /// The contents of `plan.EXTENSION`, `dispatch.EXTENSION`, `shop.EXTENSION` or `settings.EXTENSION`.
    pub fn file(&self, name: &str) -> Outcome<Vec<u8>> {
        let path = Path::new(name);
        match name.split_once('.') {
            Some(("plan", _)) => written(&*self.plan()?, PlanFormat::for_path(path)?),
            Some(("dispatch", _)) => written(&*self.plan()?, PlanFormat::for_dispatch(path)?),
            Some(("shop", "xlsx")) => Ok(self.plan()?.document.to_bytes(Format::Xlsx)?),
            Some(("shop", "json")) => Ok(self.plan()?.document.to_bytes(Format::Json)?),
            Some(("settings", "xlsx" | "csv")) => {
                let (source, remark) = (self.source.path(), "Chosen on the board");
                let read = self.source.read(self.source.with_choices(&self.choices)?)?;
                let given = self.choices.iter().map(|Choice { option, value }| GivenSetting {
                    name: option.replace('_', "-"),
                    value: value.clone(),
                    remark: remark.to_owned(),
                });
                Ok(settings_file(
                    &source,
                    &read.document,
                    &Vec::from_iter(given),
                    &source.with_file_name(name),
                )?)
            }
            _ => refuse("there is no such file"),
        }
    }
}
