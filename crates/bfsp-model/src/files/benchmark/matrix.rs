//! Tells a block's layout from its count of numbers and the lengths of its lines, and reads it.

use super::block::Block;
use crate::Job;
use crate::files::message::{ReadError, ReadResult, listed};
use crate::files::options::{Format, ReadOption};

/// The layout, the machines' names and the jobs.
pub type Matrix = (Format, Vec<String>, Vec<Job>);

pub fn read(block: &Block, format: Option<Format>) -> ReadResult<Matrix> {
    let layout = format.map_or_else(|| detect(block), Ok)?;
    if count(block, layout) != block.numbers.len() {
        return Err(wrong_count(block, layout));
    }
    let (jobs, machines) = (block.jobs, block.machines);
    // Where the first time stands, and how far on those of the next job and next machine do.
    let (first, job_stride, machine_stride) = match layout {
        Format::MachineRows => (0, 1, jobs),
        Format::JobRows | Format::Setups => (0, machines, 1),
        Format::Naderi => (jobs, machines, 1),
        Format::Liefooghe => (3, machines + 2, 1),
        _ => (1, 2 * machines, 2),
    };
    let route = match layout {
        Format::Pairs | Format::Reldue => route(block)?,
        _ => (0..machines).collect(),
    };
    let read_job = |job: usize| {
        let places = (0..machines).map(|step| first + job * job_stride + step * machine_stride);
        if let Some(place) = places.clone().find(|&place| block.numbers[place] < 0) {
            let cause = format!("the time {} is negative", block.numbers[place]);
            return Err(block.error(place, cause));
        }
        let due = match layout {
            Format::Naderi => Some(block.numbers[job]),
            Format::Liefooghe => Some(block.numbers[2 + job * job_stride]),
            _ => None,
        };
        Ok(Job::new(format!("J{}", job + 1), places.map(|place| block.numbers[place])).due(due))
    };
    let names = route.iter().map(|machine| format!("M{}", machine + 1)).collect();
    Ok((layout, names, (0..jobs).map(read_job).collect::<ReadResult<_>>()?))
}

/// How many numbers follow the size.
fn count(block: &Block, layout: Format) -> usize {
    let cells = block.jobs * block.machines;
    match layout {
        Format::MachineRows | Format::JobRows => cells,
        Format::Naderi => cells + block.jobs,
        Format::Setups => cells + cells * block.jobs,
        Format::Liefooghe => cells + 2 * block.jobs + 1,
        _ => 2 * cells,
    }
}

fn detect(block: &Block) -> ReadResult<Format> {
    let (jobs, machines) = (block.jobs, block.machines);
    let fits = |layout| count(block, layout) == block.numbers.len();
    let first_width = block.line_ends.first().map_or(0, |&(_, end)| end);
    let counts_jobs = || is_index(&block.numbers[1..], machines + 2, jobs);
    if fits(Format::Liefooghe) && first_width == 1 && counts_jobs() {
        return Ok(Format::Liefooghe);
    }
    // With as many jobs as machines, a surplus row would pass for due dates.
    let is_naderi = first_width == jobs && (block.has_split_size || jobs != machines);
    let has_due_row = block.line_ends.len() == jobs + 1 && block.has_rows(jobs, machines);
    if fits(Format::Naderi) && is_naderi && has_due_row {
        return Ok(Format::Naderi);
    }
    // Half of a file of pairs has as many numbers as a whole matrix.
    let counts_machines = machines > 3 && is_index(&block.numbers, 2, machines);
    let is_pair_row = first_width == 2 * machines
        && (first_width != jobs || counts_machines)
        && !block.is_taillard;
    if fits(Format::JobRows) && !is_pair_row {
        return orientation(block);
    }
    if fits(Format::Pairs) {
        return Ok(Format::Pairs);
    }
    if fits(Format::Setups) && block.may_have_setups {
        return Ok(Format::Setups);
    }
    let likeliest = match first_width {
        _ if block.may_have_setups && block.numbers.len() > 2 * jobs * machines => Format::Setups,
        _ if block.is_taillard => Format::MachineRows,
        _ if is_pair_row => Format::Pairs,
        1 if block.has_split_size && machines > 1 => Format::Liefooghe,
        _ if is_naderi && block.has_split_size => Format::Naderi,
        _ if first_width == jobs => Format::MachineRows,
        _ if first_width > machines + 1 => Format::Pairs,
        _ => Format::JobRows,
    };
    Err(wrong_count(block, likeliest))
}

/// Whether the first `count` of the numbers at this stride count up from 0 or from 1.
fn is_index(numbers: &[i64], stride: usize, count: usize) -> bool {
    let indices = numbers.iter().step_by(stride).take(count).copied();
    (0..=1).any(|first| indices.clone().eq(first..first + count as i64))
}

fn orientation(block: &Block) -> ReadResult<Format> {
    let (jobs, machines, lines) = (block.jobs, block.machines, block.line_ends.len());
    let (by_job, by_machine) = (block.has_rows(0, machines), block.has_rows(0, jobs));
    if jobs != machines && by_job && lines == jobs {
        return Ok(Format::JobRows);
    }
    let is_plain = jobs != machines && by_machine && lines == machines;
    match (by_job, by_machine) {
        _ if is_plain || block.is_taillard || jobs == 1 || machines == 1 => Ok(Format::MachineRows),
        (true, false) => Ok(Format::JobRows),
        (false, true) => Ok(Format::MachineRows),
        _ => {
            let cause = format!(
                "this {jobs} × {machines} matrix is ambiguous, as it reads either way round"
            );
            let formats = [Format::JobRows, Format::MachineRows]
                .map(|format| ReadOption::Format.with([format]));
            Err(ReadError::on_line(block.size_line, cause)
                .advise("pass {} if a row is a job, or {} if it is a machine", formats))
        }
    }
}

fn wrong_count(block: &Block, layout: Format) -> ReadError {
    let Block { jobs, machines, size_line, .. } = *block;
    let (needed, found) = (count(block, layout), block.numbers.len());
    let cause = format!(
        "line {size_line} promises {jobs} jobs and {machines} machines, which take {needed} \
         numbers in the {layout} layout, but {found} follow"
    );
    let width = match layout {
        Format::MachineRows => jobs,
        Format::JobRows | Format::Setups => machines,
        Format::Pairs | Format::Reldue => 2 * machines,
        _ => 1,
    };
    let is_uneven = |end: usize| match end.checked_sub(jobs * machines) {
        Some(past_times) if layout == Format::Setups => past_times % jobs != 0,
        _ => !end.is_multiple_of(width),
    };
    let uneven = block.line_ends.iter().find(|&&(_, end)| is_uneven(end));
    ReadError::on_line(uneven.map_or(block.last_line(), |&(line, _)| line), cause)
}

/// The machines, from 0, in the order in which every job visits them.
fn route(block: &Block) -> ReadResult<Vec<usize>> {
    let width = 2 * block.machines;
    let visits = |job: usize| block.numbers[job * width..][..width].iter().step_by(2).copied();
    let mut sorted: Vec<_> = visits(0).collect();
    sorted.sort_unstable();
    let base = sorted[0].clamp(0, 1);
    if !sorted.iter().copied().eq(base..base + block.machines as i64) {
        let (machines, named) = (block.machines, listed(visits(0), 10));
        let rule = format!("should name each of the {machines} machines once");
        let cause = format!("pairs of machine and time {rule}, but name {named}");
        return Err(block.error(0, cause));
    }
    if let Some(job) = (1..block.jobs).find(|&job| !visits(job).eq(visits(0))) {
        let route = |job| listed(visits(job), 10);
        let routes = format!("takes the route {}, but job 1 takes {}", route(job), route(0));
        let cause = format!("this is a job shop, not a flow shop: job {} {routes}", job + 1);
        return Err(block.error(job * width, cause));
    }
    Ok(visits(0).map(|machine| (machine - base) as usize).collect())
}
