//! The layouts of the flow shop literature: a size, then whole numbers parted by spaces.

mod block;
mod labels;
mod last_row;
mod matrix;
mod model_data;
mod sections;
mod setups;

use block::Block;
pub use block::check_setups;
pub use labels::Labels;
pub use model_data::refuse_model_data;
use sections::Sections;

use super::document::{Draft, report_contents};
use super::message::{Place, ReadError, ReadResult, Report, quoted};
use super::options::{Format, ReadOption, ReadOptions};
use super::values::folded;

/// How many lines of prose may stand before the first instance.
const MAX_PREAMBLE: usize = 500;

/// Whether the text begins as a benchmark file does, and not as a table of numbers.
pub fn is_likely(text: &str) -> bool {
    let mut lines = block::lines(text).map(|line| line.text).take(MAX_PREAMBLE).peekable();
    let mut above = None;
    while let Some(line) = lines.next_if(|line| !block::is_numeric(line)) {
        // OR-Library puts a rule of plus signs above each instance's name.
        let follows_rule = above.is_some_and(|above: &str| above.starts_with('+'));
        if follows_rule && block::instance_name(line).is_some() {
            return lines.any(block::is_numeric);
        }
        above = Some(line);
    }
    let Some(first) = lines.next() else { return false };
    let width = |line: &str| line.split_whitespace().take(2000).count();
    let below: Vec<_> = lines.take(2).collect();
    let next =
        below.iter().find(|line| line.split_whitespace().next().is_some_and(block::is_numeric));
    let is_as_wide = next.is_some_and(|next| width(next) == width(first));
    // A line of sizes is short, and neither stands under a header nor is as wide as the rows below.
    match (width(first), above) {
        (_, Some(above)) if block::is_taillard_header(above) => true,
        (1 | 2, None) => next.is_some() || below.is_empty(),
        (1, Some(above)) => width(above) > 1 && below.iter().any(|line| block::is_numeric(line)),
        (2, Some(above)) => {
            let is_header = above.contains('\t') || (is_as_wide && width(above) == 2);
            let names_size = matches!(&*folded(above), "n m" | "jobs machines");
            next.is_some() && (names_size || !is_header)
        }
        (3..=5, None) => next.is_some() && !is_as_wide,
        _ => false,
    }
}

/// Every instance in the text. `format` overrides the detection of their layout.
pub fn read(
    text: &str,
    format: Option<Format>,
    options: &ReadOptions,
    report: &Report,
) -> ReadResult<Vec<Draft>> {
    if options.is_per_unit() {
        let error = ReadError::new("a benchmark file has no quantities");
        return Err(error.advise("leave out {}", [ReadOption::PerUnit]));
    }
    let (mut lines, mut drafts) = (block::lines(text), Vec::new());
    while let Some(mut block) = Block::next(&mut lines)? {
        let mut report = report.clone();
        report.name = block.name.unwrap_or_default().to_owned();
        let (mut layout, machines, mut jobs) = last_row::read(&mut block, format, &report)?;
        let Sections { labels, has_reldue, mut matrices } =
            sections::read(&mut lines, &mut jobs, &machines, &report)?;
        let has_matrices = layout == Format::Setups;
        if has_reldue {
            layout = Format::Reldue;
        } else if format == Some(Format::Reldue) {
            return Err(ReadError::on_line(block.last_line(), "the word Reldue should follow"));
        }
        let size_line = Place { row: Some(block.size_line), ..Place::default() };
        let (instance, mut units) =
            labels.apply(machines, jobs).map_err(|error| error.at(size_line))?;
        report.add_fact(format!("{layout} layout"));
        report_contents(&instance, &report);
        units.complete(options)?;
        if has_matrices {
            matrices = Some(setups::take(block)?);
        }
        let part = matrices.map(|it| setups::part(it, instance.job_count(), options, &report));
        drafts.push(Draft { parts: Vec::from_iter(part), ..Draft::new(instance, units, &report) });
    }
    let (stem, is_alone) = (&report.name, drafts.len() == 1);
    for (number, Draft { report, .. }) in (1..).zip(&mut drafts) {
        if report.name.is_empty() {
            report.name = if is_alone { stem.to_owned() } else { format!("{stem}-{number}") };
        }
        if !is_alone {
            report.add_fact(format!("instance {number}, {}", quoted(&report.name)));
        }
    }
    let cause = "no line gives the numbers of jobs and machines, such as \"20 5\"";
    if drafts.is_empty() { Err(ReadError::new(cause)) } else { Ok(drafts) }
}
