//! What the numbers of a benchmark file may mean instead: machines before jobs, or several machines at
//! a stage.

use super::block::Block;
use crate::Job;
use crate::files::message::{ReadError, ReadResult, Report, listed};
use crate::files::options::{Format, ReadOption};

/// Few published stages have more machines.
const MOST_PARALLEL: i64 = 20;

/// Refuses a hybrid flow shop. If `format` is given and fits the rows only with the size the other way
/// round, the size is turned.
pub fn check_size(block: &mut Block, format: Option<Format>, report: &Report) -> ReadResult<()> {
    let (jobs, machines) = (block.jobs, block.machines);
    let are_rows = |count, width| block.line_ends.len() == count && block.has_rows(0, width);
    let is_turned = match format {
        Some(Format::MachineRows) => are_rows(jobs, machines),
        Some(Format::JobRows) => are_rows(machines, jobs),
        Some(_) => false,
        None => return refuse_hybrid(block),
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
    Ok(())
}

/// Such a file has a count of machines for each stage, on the line of its size or on the next. With as
/// many jobs as stages those would pass for due dates, but ones that no job could meet.
fn refuse_hybrid(block: &Block) -> ReadResult<()> {
    let Block { jobs, machines, ref numbers, .. } = *block;
    let (line, counts) = match block.line_ends.first() {
        _ if block.after_size.len() == machines => (block.size_line, &block.after_size[..]),
        Some(&(line, end)) if end == machines && numbers.len() == (jobs + 1) * machines => {
            (line, &numbers[..machines])
        }
        _ => return Ok(()),
    };
    let times = &numbers[numbers.len().saturating_sub(jobs * machines)..];
    let least_work = times
        .chunks(machines)
        .map(|it| it.iter().fold(0, |sum, &time| time.saturating_add(sum)))
        .min();
    let is_count = |count: &i64| (1..=MOST_PARALLEL).contains(count) && Some(*count) < least_work;
    let (above, last) = numbers.split_at(numbers.len().saturating_sub(jobs));
    let ends_in_due_dates = last.iter().min() > above.iter().max();
    if machines < 2
        || ends_in_due_dates
        || !counts.iter().all(is_count)
        || counts.iter().all(|&count| count == 1)
    {
        return Ok(());
    }
    let cause = format!(
        "{} seem to be the machines at each stage of a hybrid flow shop, and a line has one at each",
        listed(counts, 10)
    );
    let advice = "if they are something else, name the layout with {}";
    Err(ReadError::on_line(line, cause).advise(advice, [ReadOption::Format]))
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
