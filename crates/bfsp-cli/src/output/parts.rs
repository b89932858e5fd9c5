//! What the outputs say of a proof in parts.

use bfsp_bnb::{MergedParts, Solution, Status};

/// The warning after a merge that proves nothing yet.
pub fn incomplete_proof(solution: &Solution) -> Option<String> {
    let parts = solution.merged_parts().filter(|_| solution.status() != Status::Optimal)?;
    Some(format!("the proof is not complete; run these parts again: {}", parts_to_run(parts)?))
}

/// The parts that are missing or open, as `sbatch --array` takes them: `2,5-8`. `None` if there are none.
pub fn parts_to_run(parts: &MergedParts) -> Option<String> {
    let mut numbers = [parts.missing.as_slice(), &parts.open].concat();
    numbers.sort_unstable();
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges = Vec::from_iter(numbers.chunk_by(|a, b| a + 1 == *b).map(range));
    (!ranges.is_empty()).then(|| ranges.join(","))
}
