//! The state that a plan foresees for a later moment.

use std::cmp::Reverse;

use bfsp_model::files::Document;
use bfsp_model::{Instance, State, Time};

use super::present::Present;
use super::saved_plan::SavedPlan;
use crate::error::Cause;

/// Where the line is at `now` if the plan is followed. `json` is the saved schedule of a plan for this
/// very shop, and `now` is not before its beginning.
pub fn forecast(document: &Document, json: &str, now: Time) -> Result<Vec<State>, Cause> {
    let course = SavedPlan::from_json(json)?.course(document)?;
    Ok(Present::new(document, &course, now).to_shop()?.0.state().to_vec())
}

/// Without their pasts, a hybrid line's facts must tell by their order which job was done last, and which entered a
/// machine first.
pub fn in_sheet_order(shop: &Instance, mut facts: Vec<State>) -> Vec<State> {
    if shop.is_hybrid() {
        facts.sort_by_key(|fact| match fact {
            State::Done { finish, .. } => (0, None, *finish),
            State::OnLine { past, .. } => (
                1,
                past.last().map(|it| Reverse(shop.stage_of(it.machine))),
                past.last().map(|it| it.start),
            ),
            _ => (2, None, None),
        });
    }
    facts
}
