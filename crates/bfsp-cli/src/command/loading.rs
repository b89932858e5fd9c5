//! Reads a command's shop together with its saved plan, which may lie in the same workbook.

use std::path::Path;
use std::sync::Arc;

use bfsp_model::files::Document;

use super::advice::{notify, notify_before_replanning};
use super::arguments::InputArguments;
use crate::saved_workbook::is_workbook;
use crate::{Error, Replan};

/// The shop, and the plan that the flag `--replan` names.
pub fn shop_and_named_plan(
    input: &InputArguments,
    plan: Option<&Path>,
) -> Result<(Arc<Document>, Option<Replan>), Error> {
    let Some(plan) = plan else { return Ok((input.settings().load(&input.path, notify)?, None)) };
    let replan = Replan::against(plan).with_contents()?;
    let document = input.settings().load_after(&input.path, &replan, notify_before_replanning)?;
    let replan = input.settings().with_present(replan, &document);
    Ok((document, Some(replan)))
}

/// Without `--replan`, a workbook that this program wrote is planned anew against the plan in it.
pub fn shop_and_plan(
    input: &InputArguments,
    plan: Option<&Path>,
) -> Result<(Arc<Document>, Option<Replan>), Error> {
    if plan.is_some() || !is_workbook(&input.path) || !input.path.is_file() {
        return shop_and_named_plan(input, plan);
    }
    input.settings().load_with_own_plan(&input.path, notify_before_replanning)
}
