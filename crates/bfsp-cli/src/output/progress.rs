//! The state of a run in one line, for a front end to show while it waits.

use bfsp_model::files::Units;
use bfsp_model::{Cost, Objective};

use super::summary::gap_text;
use crate::what_if::WhatIfProgress;

/// The best value, the bound and the gap.
pub fn progress_text(units: &Units, objective: Objective, value: Cost, bound: Cost) -> String {
    let gap = gap_text(value, bound);
    let [best, bound] = [value, bound].map(|it| units.value_text(objective, it));
    format!("best {best}  bound {bound}  gap {gap}")
}

/// The same for a study, behind the run's number and its line.
pub fn what_if_progress_text(
    units: &Units,
    objective: Objective,
    progress: &WhatIfProgress<'_>,
) -> String {
    let WhatIfProgress { shop, improvement, run, runs, value, lower_bound } = *progress;
    let line = improvement.map_or("the line as it is".to_owned(), |it| it.describe(shop));
    format!("run {run} of {runs}: {line}  {}", progress_text(units, objective, value, lower_bound))
}
