//! PF (profile fitting): the next job adds the least idle and blocked time.

use super::draft::Draft;
use super::pace::Stoppable;
use super::waste::Waste;

pub(super) fn build(draft: &mut Draft<'_>) -> Stoppable {
    build_weighted(draft, |_, _| 1)
}

/// Profile fitting where the waste on a machine is divided by `divisor(jobs placed, machine)`, which
/// is linear in the machine.
pub(super) fn build_weighted(
    draft: &mut Draft<'_>,
    divisor: impl Fn(usize, usize) -> u64,
) -> Stoppable {
    let totals = draft.totals()?;
    let mut jobs = draft.problem.jobs().collect();
    draft.open_with(&mut jobs, |job| totals[job]);
    let mut waste = Waste::default();
    draft.dispatch(jobs, |candidates, slot| {
        waste.reset(slot.front, |machine| divisor(slot.placed.len(), machine));
        candidates.best(&mut waste, slot.front[slot.front.len() - 1])
    })
}
