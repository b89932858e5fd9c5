//! What the dispatch rule remembers of the line between two entries.

use bfsp_model::Time;
use bfsp_model::internal::Family;

use crate::hybrid::layout::Layout;
use crate::hybrid::totals::Totals;

#[derive(Clone, Copy)]
pub(super) struct Machine {
    /// When its last job left it, or else finishes on it.
    pub(super) free: Time,
    pub(super) family: Family,
    /// The job that has yet to leave it, and that job's next stage.
    pub(super) job: u32,
    pub(super) next: u32,
    /// When that job can start there; [`Time::MAX`] if there is no such job.
    pub(super) ready: Time,
    /// When it must, if it was on the line when the plan began.
    pub(super) deadline: Time,
}

/// The way out of a stage.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    /// When the last job that was blocked here left. Those behind it expect to leave no earlier.
    pub(super) cleared: Time,
    /// The index of the buffer's first place, and of the one to take next. They are taken in turn.
    pub(super) first_place: usize,
    pub(super) next_place: usize,
}

/// The line after some jobs have entered it.
pub struct Floor {
    pub(super) machines: Vec<Machine>,
    pub(super) exits: Vec<Exit>,
    /// When each place of a buffer is free.
    pub(super) places: Vec<Time>,
    pub(super) entry: Time,
    pub(super) totals: Totals,
}

impl Clone for Floor {
    fn clone(&self) -> Self {
        Self {
            machines: self.machines.clone(),
            exits: self.exits.clone(),
            places: self.places.clone(),
            ..*self
        }
    }

    fn clone_from(&mut self, other: &Self) {
        self.machines.clone_from(&other.machines);
        self.exits.clone_from(&other.exits);
        self.places.clone_from(&other.places);
        (self.entry, self.totals) = (other.entry, other.totals);
    }
}

impl Floor {
    /// When a job leaves its machine, if it is finished at `end` and starts anew at `next_start`.
    #[inline(always)]
    pub(super) fn leave(
        &mut self,
        layout: &Layout,
        stage: usize,
        end: Time,
        next_start: Time,
    ) -> Time {
        let left = match layout.stages[stage].places {
            None => return end,
            Some(0) => next_start,
            Some(_) => {
                let left = end.max(self.places[self.exits[stage].next_place]).min(next_start);
                (left < next_start).then(|| self.take_place(layout, stage, next_start));
                left
            }
        };
        self.exits[stage].cleared = if left > end { left } else { self.exits[stage].cleared };
        left
    }

    pub(super) fn take_place(&mut self, layout: &Layout, stage: usize, until: Time) -> usize {
        let (exit, places) = (&mut self.exits[stage], layout.stages[stage].places.unwrap_or(0));
        let place = exit.next_place;
        exit.next_place =
            if place + 1 == exit.first_place + places { exit.first_place } else { place + 1 };
        self.places[place] = until;
        place
    }
}
