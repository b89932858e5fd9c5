//! What the ends of the shifts cost under modes and waits, which arcs that are the same at all times cannot see.
//!
//! In many states, the last job would have started while its machine was closed, or broken its mode or a wait.
//! Every true front that such a state stands for is then no earlier than a *settled* one, in which that job
//! obeys them. So the state is *delayed*: it is worth at least as much as the state of that front.

use bfsp_eval::internal::dispatch;
use bfsp_heuristics::internal::Stoppable;
use bfsp_model::Time;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::grid::{Cell, Grid};
use super::network::{Delay, Network, State};
use super::profiles::Query;
use crate::exact::settings::Settings;

/// So many cells in a row share the delay of their first. A job may thus overrun a shift by nearly as much.
pub(super) const SLOT: usize = 8;

/// The profiles that are linked between two looks at the clock.
const LINK_CHUNK: usize = 16;

/// A front that settles by no more cells than this on average has gained only what rounding took.
const NEGLIGIBLE: Cell = 1;

/// The slots of each profile. There are none unless the line has modes or waits in shifts.
pub(super) fn slots(grid: &Grid) -> usize {
    if grid.has_stages_in_shifts() { grid.horizon / SLOT } else { 0 }
}

impl Network {
    #[inline(always)]
    pub fn delay(&self, State { profile, cell }: State) -> Option<Delay> {
        let slots = slots(&self.grid);
        (cell / SLOT < slots).then(|| self.delays[profile as usize * slots + cell / SLOT])?
    }

    /// Sets `query` to the shape of the front to which a state settles. Returns its mean, unless it stays.
    #[inline(always)]
    pub fn settled(&self, state: State, query: &mut Query, times: &mut Vec<Time>) -> Option<Cell> {
        let own = self.profiles.times(state.profile).iter().map(|time| time + state.cell as Cell);
        query.front.iter_mut().zip(own.clone()).for_each(|(time, own)| *time = own);
        self.grid.settle(self.profiles.jobs(state.profile).job(), &mut query.front, times);
        let gain = query.front.iter().sum::<Cell>() - own.sum::<Cell>();
        query.taken = self.profiles.memory(state.profile);
        (gain > NEGLIGIBLE * self.grid.width() as Cell).then(|| query.centre())
    }

    /// Gives the new profiles their delays, and points the old ones at new profiles that lose less.
    pub fn link_delays(&mut self, settings: &Settings<'_>) -> Stoppable {
        let slots = slots(&self.grid);
        if self.delays.len() == self.profiles.len() * slots {
            return Ok(());
        }
        let mut delays = std::mem::take(&mut self.delays);
        let old = delays.len() / slots;
        delays.resize(self.profiles.len() * slots, None);
        let outcome = settings.for_each_chunk(&mut delays, LINK_CHUNK * slots, |chunk, delays| {
            for (row, profile) in delays.chunks_mut(slots).zip(chunk * LINK_CHUNK..) {
                dispatch!(settings.simd, simd => link_row(simd, self, profile as u32, profile < old, row));
            }
        });
        self.delays = delays;
        outcome
    }
}

#[simd]
fn link_row<S: Simd>(
    simd: S,
    network: &Network,
    from: u32,
    is_old: bool,
    row: &mut [Option<Delay>],
) {
    let (Network { grid, profiles, .. }, mut times) = (network, Vec::new());
    let mut query = Query::new(grid.width());
    for (delay, cell) in row.iter_mut().zip((0..).step_by(SLOT)) {
        if is_old && delay.is_none_or(|it| it.loss == 0) {
            continue;
        }
        let Some(mean) = network.settled(State { profile: from, cell }, &mut query, &mut times)
        else {
            continue;
        };
        let nearest = profiles.nearest(simd, profiles.jobs(from), &query, None).unwrap_or(from);
        let (shift, loss) = profiles.rounded(nearest, &query.front);
        // The state itself lies under the front too.
        let (profile, cell) = match usize::try_from(mean + shift) {
            Ok(later) if later >= cell => (nearest, later.min(grid.horizon - 1)),
            _ => (from, cell),
        };
        *delay = Some(Delay { profile, cell: cell as u32, loss });
    }
}
