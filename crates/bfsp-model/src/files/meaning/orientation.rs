//! Tells whether the machines stand across a table or down its side, from the names there.

use super::role::{Column, Heading, Role, Table};
use crate::files::layout::words::has;
use crate::files::message::{ReadResult, quoted};
use crate::files::options::{ReadOption, ReadOptions, Shape};
use crate::files::values::folded;

/// Few lines have more machines than this, so more rows are jobs if they outnumber the columns.
const LONG_LINE: usize = 30;
/// This many machines are no surprise, however few the jobs.
const SHORT_LINE: usize = 3;

/// `across` are the headers beside the corner, and `down` the names below it.
pub fn by_names(
    table: &Table,
    corner: &Column,
    [across, down]: [&[&Heading]; 2],
    options: &ReadOptions,
) -> ReadResult<Shape> {
    let (across_vote, down_vote) = (machine_vote(across), machine_vote(down));
    let names_jobs = matches!(corner.heading.role, Role::Job(_)) || options.job_column.is_some();
    match across_vote - down_vote {
        ..=-2 => return Ok(Shape::MachineRows),
        -1 if across_vote < 0 || !names_jobs => return Ok(Shape::MachineRows),
        0 if corner.heading.text.is_empty() && options.machine_columns.is_empty() => {
            let error = table.error("the table is ambiguous, as a row may be a job or a machine");
            return Err(error.advise(
                "head the first column \"job\" or \"machine\", or pass {}",
                [ReadOption::Shape.with([Shape::JobRows, Shape::MachineRows])],
            ));
        }
        _ => {}
    }
    let is_stated = options.job_column.is_some() || !options.machine_columns.is_empty();
    // Products and tasks are numbered P1 and T1, as processors and times are.
    let are_initials = |names: &[&Heading]| names.iter().all(|it| has("p|t|s", &first_word(it)));
    let is_shown = match (across_vote - down_vote, corner.heading.role) {
        // "Job" may label the row of numbers that follows it, as well as its column.
        (0, Role::Job(0 | 1)) => {
            !(are_too_many(across, down) && across.iter().all(|it| is_bare(it)))
        }
        (0, _) if are_too_many(across, down) => false,
        // "Product" may stand before a row of numbered models, and "Name" over anything.
        (0, Role::Job(2)) if !is_series(across) || is_series(down) => true,
        (0, role) => {
            (table.is_numeric(corner) && role != Role::Unknown) || suggest_job_rows(across, down)
        }
        (-1, _) => are_initials(down),
        (1, Role::Unknown) => down_vote < 0 || !are_initials(across) || !table.is_text(corner),
        _ => true,
    };
    if let ([first_across, ..], [first_down, ..]) = (across, down)
        && !(is_stated || is_shown)
    {
        let (job, machine) = (quoted(&first_down.text), quoted(&first_across.text));
        table.report.warn(
            format!(
                "a row may be a job or a machine, and is taken as a job: {job} begins one, and \
                 {machine} heads a machine"
            ),
            "if that is right, pass {}; if not, pass {}",
            [Shape::JobRows, Shape::MachineRows].map(|shape| ReadOption::Shape.with([shape])),
        );
    }
    Ok(Shape::JobRows)
}

/// Jobs mostly outnumber machines, and mostly have a number in their names.
fn are_too_many(across: &[&Heading], down: &[&Heading]) -> bool {
    let is_known = |it: &Heading| is_machine(it) || it.unit.is_some();
    across.len() > down.len().max(SHORT_LINE)
        && share(across, is_known) < 0.5
        && down.iter().all(|it| !it.text.contains(|sign: char| sign.is_ascii_digit()))
}

fn first_word(heading: &Heading) -> String {
    folded(&heading.name).split(' ').next().unwrap_or_default().to_owned()
}

/// Whether all begin with one word, as "Model A" and "Model B" do.
fn is_series(names: &[&Heading]) -> bool {
    names.len() > 1 && names.windows(2).all(|pair| first_word(pair[0]) == first_word(pair[1]))
}

fn share(names: &[&Heading], test: impl Fn(&Heading) -> bool) -> f64 {
    names.iter().filter(|name| test(name)).count() as f64 / names.len().max(1) as f64
}

/// A bare number or letter may name a job as well as a machine.
fn is_bare(heading: &Heading) -> bool {
    heading.name.len() <= 1 || heading.name.parse::<u64>().is_ok()
}

fn is_machine(heading: &Heading) -> bool {
    heading.role.is_machine() && !is_bare(heading)
}

/// 1 if most of these look like the names of machines, -1 if like those of jobs, and otherwise 0.
fn machine_vote(names: &[&Heading]) -> i32 {
    i32::from(share(names, is_machine) > 0.5)
        - i32::from(share(names, |it| it.role == Role::OneJob) > 0.5)
}

/// Weaker signs than the vote. Stages may be numbered as jobs are, but not in the thousands.
fn suggest_job_rows(across: &[&Heading], down: &[&Heading]) -> bool {
    let is_of_job = |it: &Heading| {
        is_machine(it)
            || it.unit.is_some()
            || (it.name.len() > 1 && matches!(it.role, Role::Weight(_) | Role::Release(_)))
    };
    let is_serial =
        |it: &Heading| it.text.split(|sign: char| !sign.is_ascii_digit()).any(|it| it.len() > 3);
    let lead = |test: &dyn Fn(&Heading) -> bool| share(across, test) - share(down, test);
    match lead(&is_of_job) {
        0.0 => lead(&is_serial) < -0.5 || down.len() > LONG_LINE.max(across.len()),
        lead => lead > 0.0,
    }
}
