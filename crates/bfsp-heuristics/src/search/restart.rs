//! When to start the search afresh. A population, its prices and its guide settle on one kind of
//! sequence, and several short *attempts* find a better kind more often than one long attempt does.

use bfsp_model::Cost;

use super::parameters::{MIN_ATTEMPT_SHARE, STALL_FACTOR};
use crate::control::Ticks;

/// The search since its last restart. Moments are in the ticks of the whole search.
pub(super) struct Attempt {
    pub began: Ticks,
    /// When its best sequence last improved.
    pub improved: Ticks,
    /// The incumbent's cost at the restart. Taking in that sequence would lead back to its kind.
    pub cost_to_beat: Cost,
}

impl Attempt {
    pub fn new(now: Ticks, cost_to_beat: Cost) -> Self {
        Self { began: now, improved: now, cost_to_beat }
    }

    pub fn has_stalled(&self, now: Ticks) -> bool {
        let (length, fruitful) = ((now - self.began) as f64, (self.improved - self.began) as f64);
        length > STALL_FACTOR * fruitful && length > MIN_ATTEMPT_SHARE * now as f64
    }
}
