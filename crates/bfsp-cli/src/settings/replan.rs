//! The setting that turns planning into replanning.

use std::path::PathBuf;

use bfsp_model::files::DateOrder;
use serde::{Deserialize, Serialize};

use super::values;

/// A saved plan, and the moment from which to plan anew.
///
/// It is serialised as `{"plan": "plan.json", "now": "2026-03-02 10:00"}`; `now` may be a number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Replan {
    pub(crate) plan: PathBuf,
    #[serde(deserialize_with = "values::text_or_number")]
    pub(crate) now: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) date_order: Option<DateOrder>,
    #[serde(skip)]
    pub(crate) contents: Option<String>,
}

impl Replan {
    /// `plan` is a JSON schedule, or `-` for standard input. `now` is a date and time, or a number
    /// since the shop's start.
    pub fn new(plan: impl Into<PathBuf>, now: impl Into<String>) -> Self {
        Self { plan: plan.into(), now: now.into(), date_order: None, contents: None }
    }

    /// Takes the plan from this JSON, so that its path only names it. Not part of the stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn contents(self, json: Option<String>) -> Self {
        Self { contents: json, ..self }
    }

    /// Settles a `now` such as 01/02/2026.
    #[must_use]
    pub fn date_order(self, order: impl Into<Option<DateOrder>>) -> Self {
        Self { date_order: order.into(), ..self }
    }
}
