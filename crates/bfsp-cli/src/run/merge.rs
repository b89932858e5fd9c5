//! Joins the parts of a proof.

use std::path::Path;
use std::sync::Arc;

use bfsp_model::files::Document;

use crate::error::Error;
use crate::plan::{Baseline, Plan};

/// The joint plan of runs with [`SolveSettings::part`](crate::SolveSettings::part), from their
/// checkpoints. See [`bfsp_bnb::merge`].
pub fn merge(document: &Arc<Document>, checkpoints: &[impl AsRef<Path>]) -> Result<Plan, Error> {
    let solution = bfsp_bnb::merge(document.instance(), checkpoints)?;
    let baselines = Vec::from_iter(Baseline::all(document.instance(), solution.objective(), None));
    Ok(Plan { baselines, ..Plan::solved(document, solution) })
}
