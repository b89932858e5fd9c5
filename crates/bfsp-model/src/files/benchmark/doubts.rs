//! What the numbers of a benchmark file may mean instead: machines before jobs.

use super::block::Block;
use crate::Job;
use crate::files::message::Report;
use crate::files::options::{Format, ReadOption};

/// If `format` is given and fits the rows only with the size the other way
/// round, the size is turned.
pub fn check_size(block: &mut Block, format: Option<Format>, report: &Report) {
    let (jobs, machines) = (block.jobs, block.machines);
    let are_rows = |count, width| block.line_ends.len() == count && block.has_rows(0, width);
    let is_turned = match format {
        Some(Format::MachineRows) => are_rows(jobs, machines),
        Some(Format::JobRows) => are_rows(machines, jobs),
        _ => false,
    };
    if is_turned
        && jobs != machines
        && jobs.min(machines) > 1
        && jobs <= crate::limits::MAX_MACHINES
    {
        (block.jobs, block.machines) = (machines, jobs);
        report.note(format!(
            "line {} is taken to give the machines first, as the rows fit that",
            block.size_line
        ));
    }
}

/// A bare matrix reads either way round, since some authors give the machines first. Jobs mostly
/// outnumber them.
pub fn warn_if_transposed(block: &Block, layout: Format, jobs: &[Job], report: &Report) {
    let other = match layout {
        Format::JobRows => Format::MachineRows,
        Format::MachineRows => Format::JobRows,
        _ => return,
    };
    let has_job_data =
        jobs.iter().any(|job| job.due.is_some() || job.release != 0 || job.weight != 1);
    if (2..block.machines).contains(&block.jobs) && !block.is_taillard && !has_job_data {
        let (line, jobs, machines) = (block.size_line, block.jobs, block.machines);
        report.warn(
            format!("line {line} is taken as {jobs} jobs and {machines} machines, though it may give the machines first"),
            "if that is right, pass {}; if there are fewer machines than jobs, pass {}",
            [layout, other].map(|format| ReadOption::Format.with([format])),
        );
    }
}
