//! The layouts of the flow shop literature: a size, then whole numbers parted by spaces.

mod block;
mod detection;
mod doubts;
mod hybrid;
mod labels;
mod last_row;
mod matrix;
mod sections;

use super::document::{Draft, Entries, PartDraft, report_contents};
use super::message::{Place, ReadError, ReadResult, Report, quoted};
use super::options::{Format, ReadOption, ReadOptions};
use super::values::Ticks;
use crate::Instance;
use block::Block;
use sections::Sections;

pub use block::check_setups;
pub use detection::{is_likely, refuse_model_data};
pub use labels::Labels;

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
        doubts::check_size(&mut block, format, &report);
        let counts = hybrid::take_counts(&mut block, format)?;
        let format = if counts.is_empty() { format } else { Some(Format::JobRows) };
        let (mut layout, machines, mut jobs) = last_row::read(&mut block, format, &report)?;
        let Sections { labels, has_reldue, mut matrices } =
            sections::read(&mut lines, &mut jobs, &machines, &report)?;
        if format.is_none() && !has_reldue && labels == Labels::default() {
            doubts::warn_if_transposed(&block, layout, &jobs, &report);
        }
        let has_matrices = layout == Format::Setups;
        if !counts.is_empty() {
            layout = Format::Hybrid;
        } else if has_reldue {
            layout = Format::Reldue;
        } else if format == Some(Format::Reldue) {
            return Err(ReadError::on_line(block.last_line(), "the word Reldue should follow"));
        }
        let size_line = Place { row: Some(block.size_line), ..Place::default() };
        let (instance, mut units) =
            labels.apply(machines, jobs).map_err(|error| error.at(size_line.clone()))?;
        report.add_fact(format!("{layout} layout"));
        report_contents(&instance, &report);
        units.complete(options)?;
        if has_matrices {
            matrices = Some(setup_matrices(block)?);
        }
        if (matrices.is_some() || !counts.is_empty()) && options.buffers.is_empty() {
            let note = "the file states no buffers, so there are none";
            let advice = "the literature's values for such files need {}";
            report.advise(note, advice, [ReadOption::Buffers.with(["unlimited"])]);
        }
        let mut parts =
            Vec::from_iter(matrices.map(|it| setup_changeovers(it, &instance, &report)));
        let instance =
            hybrid::with_counts(instance, &counts, &mut parts).map_err(|it| it.at(size_line))?;
        drafts.push(Draft { parts, ..Draft::new(instance, units, &report) });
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

/// The sequence-dependent setup times behind a block's processing times: an `n` × `n` matrix for
/// each machine.
fn setup_matrices(mut block: Block) -> ReadResult<Vec<i64>> {
    let first = block.jobs * block.machines;
    if let Some(index) = (first..block.numbers.len()).find(|&index| block.numbers[index] < 0) {
        return Err(block.error(index, format!("the time {} is negative", block.numbers[index])));
    }
    block.numbers.drain(..first);
    Ok(block.numbers)
}

fn setup_changeovers(matrices: Vec<i64>, shop: &Instance, report: &Report) -> PartDraft {
    let jobs = shop.job_count();
    let mut diagonals = matrices.chunks(jobs * jobs).flat_map(|it| it.iter().step_by(jobs + 1));
    if diagonals.any(|&time| time != 0) {
        report.note("the diagonals of the setup matrices are not used: the first job has no setup");
    }
    PartDraft {
        unused: Default::default(),
        times: Ticks { values: matrices, per_unit: 1 },
        ..PartDraft::new(Entries::SetupMatrices((0..shop.machine_count()).collect()))
    }
}
