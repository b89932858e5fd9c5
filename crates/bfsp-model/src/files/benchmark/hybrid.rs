//! The layout of hybrid flow shops: behind the size, a count of identical machines for each stage.

use super::block::Block;
use crate::Instance;
use crate::files::document::{PartDraft, rescope};
use crate::files::line::parse_count;
use crate::files::message::{ReadError, ReadResult};
use crate::files::options::Format;

/// Few published stages have more machines, so larger numbers need the format to be named.
const MOST_LIKELY: i64 = 20;

/// Takes the counts out of a block of this layout, which leaves a row for each job. Any other has none.
pub fn take_counts(block: &mut Block, format: Option<Format>) -> ReadResult<Vec<usize>> {
    let Block { jobs, machines: stages, ref numbers, size_line, .. } = *block;
    let has_own_line = block.line_ends.first().is_some_and(|it| it.1 == stages)
        && numbers.len() == (jobs + 1) * stages;
    let (line, counts) = match format {
        Some(other) if other != Format::Hybrid => return Ok(Vec::new()),
        _ if has_own_line => (block.line_ends[0].0, &numbers[..stages]),
        _ if block.after_size.len() == stages => (size_line, &block.after_size[..]),
        None => return Ok(Vec::new()),
        Some(_) => {
            let cause = format!(
                "{jobs} jobs and {stages} stages take a line of {stages} counts of machines and then {} times, but {} numbers follow",
                jobs * stages,
                numbers.len()
            );
            return Err(ReadError::on_line(size_line, cause));
        }
    };
    if format.is_none() && !are_likely(counts, block, has_own_line) {
        return Ok(Vec::new());
    }
    let counts = counts.iter().map(|count| parse_count(&count.to_string()));
    let counts =
        counts.collect::<ReadResult<_>>().map_err(|it| ReadError::on_line(line, it.cause()))?;
    if has_own_line {
        block.numbers.drain(..stages);
        block.line_ends.remove(0);
        block.line_ends.iter_mut().for_each(|it| it.1 -= stages);
    }
    Ok(counts)
}

/// With as many jobs as stages the counts could be due dates, but ones that no job could meet. Behind a size on
/// one line they could be a row too many.
fn are_likely(counts: &[i64], block: &Block, has_own_line: bool) -> bool {
    let Block { jobs, machines: stages, ref numbers, .. } = *block;
    let times = &numbers[numbers.len().saturating_sub(jobs * stages)..];
    let least_work = times
        .chunks(stages)
        .map(|it| it.iter().fold(0, |sum, &time| time.saturating_add(sum)))
        .min();
    let (above, last) = numbers.split_at(numbers.len().saturating_sub(jobs));
    let ends_in_due_dates = last.iter().min() > above.iter().max();
    let has_no_rival =
        has_own_line && block.has_split_size && jobs != stages && jobs != 1 && stages != 1;
    let is_count = |count: &i64| (1..=MOST_LIKELY).contains(count) && Some(*count) < least_work;
    !ends_in_due_dates
        && (has_no_rival
            || stages > 1 && counts.iter().all(is_count) && counts.iter().any(|&it| it > 1))
}

/// The shop with so many machines in place of each of its own. `parts` follow.
pub fn with_counts(
    shop: Instance,
    counts: &[usize],
    parts: &mut [PartDraft],
) -> ReadResult<Instance> {
    if counts.is_empty() {
        return Ok(shop);
    }
    let stages = shop.machine_names().iter().zip(counts);
    let hybrid = stages.fold(shop.to_builder(), |line, (name, &count)| line.parallel(name, count));
    let hybrid = hybrid.build().map_err(ReadError::new)?;
    parts.iter_mut().try_for_each(|part| rescope(part, &shop, &hybrid))?;
    Ok(hybrid)
}
