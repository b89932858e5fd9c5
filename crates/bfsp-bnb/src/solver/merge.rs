//! Joins the checkpoints of a proof's parts.

use std::path::{Path, PathBuf};
use std::time::Instant;

use bfsp_eval::internal::Problem;
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::Incumbent;
use bfsp_model::{Cost, Instance};

use super::solution::{MergedParts, RunReport, Solution, Split};
use crate::checkpoint::PartFile;

/// A cost that no sequence of a part is below, and the nodes that showed it; unless it is missing.
type PartState = Option<(Cost, u64)>;

/// Why checkpoints cannot be merged.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// No file was given.
    #[error("there is no checkpoint to merge")]
    NoFiles,
    /// A file cannot be read, or is no part of the same proof as the first.
    #[error("checkpoint {}: {reason}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
}

/// The joint result of runs with [`Solver::part`](crate::Solver::part), from their checkpoints.
///
/// It is the best of their sequences, and is optimal only if every part is there and closed.
/// Otherwise [`Solution::merged_parts`] names the parts to run again. The files are only read, so
/// their runs may still be going on, and a part may be given more than once.
///
/// # Errors
/// If a file is damaged or no part, or belongs to another shop, objective or number of parts.
pub fn merge(instance: &Instance, files: &[impl AsRef<Path>]) -> Result<Solution, MergeError> {
    let started = Instant::now();
    let refused = |path: &Path, reason| MergeError::File { path: path.into(), reason };
    let first = files.first().ok_or(MergeError::NoFiles)?.as_ref();
    if instance.is_hybrid() {
        return Err(refused(
            first,
            "a line with parallel machines or skipped stages has no proof in parts".into(),
        ));
    }
    let (objective, count) =
        PartFile::proof_of(first, instance).map_err(|it| refused(first, it))?;
    let problem = Problem::new(instance, objective);
    let mut incumbent = Incumbent::silent(&problem);
    let mut parts: Vec<PartState> = vec![None; count as usize];
    let mut bound_for_all = 0;
    for path in files.iter().map(AsRef::as_ref) {
        let file =
            PartFile::read(path, instance, objective, &problem).map_err(|it| refused(path, it))?;
        if file.part.count() != count {
            let reason = format!(
                "it is part {}, but {} is one of {count} parts",
                file.part,
                first.display()
            );
            return Err(refused(path, reason));
        }
        incumbent.offer(&file.resumed.sequence);
        bound_for_all = file.resumed.lower_bound.max(bound_for_all);
        let (known, own) = (&mut parts[file.part.index() as usize - 1], file.resumed.saved);
        *known = Some((own.map_or(0, |saved| saved.lower_bound), file.resumed.nodes)).max(*known);
    }

    let best = incumbent.cost();
    if bound_for_all > best {
        return Err(refused(
            first,
            "its bound and another part's sequence contradict each other".to_owned(),
        ));
    }
    // A part that is missing never counts as closed, even where another's bound happens to cover it.
    // Only a cost of 0 needs no proof.
    let bound_of = |part: &PartState| match part {
        Some((own, _)) => bound_for_all.max(*own).min(best),
        None => bound_for_all.min(best - 1).max(0),
    };
    incumbent.raise_lower_bound(parts.iter().map(bound_of).min().unwrap_or(0));
    let numbers = |is_wanted: &dyn Fn(&PartState) -> bool| {
        (1..).zip(&parts).filter(|(_, part)| is_wanted(part)).map(|(index, _)| index).collect()
    };
    let merged = MergedParts {
        count,
        missing: numbers(&Option::is_none),
        open: numbers(&|part| part.is_some() && bound_of(part) < best),
    };
    let nodes = parts.iter().flatten().fold(0, |sum: u64, (_, nodes)| sum.saturating_add(*nodes));
    let report = RunReport {
        split: Some(Split::Merged(merged)),
        ..RunReport::new(StopReason::Completed, nodes)
    };
    let bounds = [(objective.into(), problem.value(incumbent.lower_bound()))];
    Ok(Solution::new(instance, &problem, incumbent.sequence(), &bounds, report, started))
}
