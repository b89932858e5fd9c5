//! The changes to a line that are tried.

use bfsp_model::files::internal::printable;
use bfsp_model::{Buffer, Instance, InstanceError, Operation, Sequence, Time};

/// A faster machine needs `FASTER.0 / FASTER.1` of each processing time.
pub const FASTER: (Time, Time) = (9, 10);

/// A change to the line. It holds for the frozen jobs too, but not for the operations that the line's
/// state has as past or under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Improvement {
    /// One more place in the buffer behind the stage with this index.
    BufferPlace(usize),
    /// The machine with this index takes 10% less for every job. Its changeovers stay as they are.
    FasterMachine(usize),
    /// One more machine at the stage with this index, with the times, hours and changeovers of its first.
    ExtraMachine(usize),
}

impl Improvement {
    /// The change in words, with the shop's names for its machines.
    pub fn describe(self, shop: &Instance) -> String {
        let name = |stage: usize| printable(&shop.stages()[stage].name);
        match self {
            Self::BufferPlace(gap) => {
                format!("+1 place between {} and {}", name(gap), name(gap + 1))
            }
            Self::FasterMachine(machine) => {
                format!("{} 10% faster", printable(&shop.machine_names()[machine]))
            }
            Self::ExtraMachine(stage) => format!("+1 machine at {}", name(stage)),
        }
    }

    /// Each buffer that is not unlimited, then each machine, and then each stage if it `adds_machines`.
    pub(super) fn all(shop: &Instance, adds_machines: bool) -> impl Iterator<Item = Self> {
        let gaps = shop.buffers().iter().enumerate().filter(|(_, it)| it.places().is_some());
        let machines = (0..shop.machine_count()).map(Self::FasterMachine);
        let stages =
            (0..shop.stages().len()).filter(move |_| adds_machines).map(Self::ExtraMachine);
        gaps.map(|(gap, _)| Self::BufferPlace(gap)).chain(machines).chain(stages)
    }

    /// A sequence of the shop as one of the `changed` shop that is nowhere later, unless the change may delay.
    pub(super) fn carried(
        self,
        shop: &Instance,
        changed: &Instance,
        sequence: &Sequence,
    ) -> Sequence {
        let Self::ExtraMachine(stage) = self else { return sequence.clone() };
        let (plan, added) = (bfsp_eval::schedule(shop, sequence), shop.machines_of(stage).end);
        let moved = |stay: Operation| stay.on(stay.machine + usize::from(stay.machine >= added));
        let rows =
            plan.jobs().iter().map(|job| (job.job(), job.operations(shop).map(moved).collect()));
        Sequence::nearest(changed, sequence.jobs().iter().copied()).with_operations(changed, rows)
    }

    /// Whether it can make some job later in some order. Before a greatest wait, a shorter operation must start
    /// later, and its job then holds the stages before for longer. Any other change only loosens constraints.
    pub(super) fn may_delay(self, shop: &Instance) -> bool {
        matches!(self, Self::FasterMachine(machine) if shop.stage_rules()[machine].max_wait.is_some())
    }

    /// Every time of the shop must be a multiple of `FASTER.1`, so that nothing is rounded. It fails only if it
    /// [may delay](Improvement::may_delay) a job so much that this can never pass, or if a new machine passes a limit.
    pub(super) fn applied_to(self, shop: &Instance) -> Result<Instance, InstanceError> {
        let changed = match self {
            Self::BufferPlace(gap) => {
                let mut buffers = shop.buffers().to_vec();
                if let Buffer::Places(places) = &mut buffers[gap] {
                    *places = places.saturating_add(1);
                }
                shop.to_builder().buffers(buffers)
            }
            Self::FasterMachine(machine) => shop.to_builder().map_jobs(|id, job| {
                let mut times = shop.times(id).to_vec();
                times[machine] = times[machine] / FASTER.1 * FASTER.0;
                job.times(times)
            }),
            Self::ExtraMachine(stage) => shop.with_another_machine(stage),
        };
        changed.build()
    }
}
