//! The moment from which a question on a large shop does only what its answer cannot do without.

use std::time::Instant;

use bfsp_model::Instance;

/// Where trying one job in every place takes fewer operations, no step takes long enough to leave out.
const FEWEST_OPERATIONS: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub struct Cutoff(Option<Instant>);

impl Cutoff {
    pub fn new(shop: &Instance, moment: Option<Instant>) -> Self {
        let operations = (shop.free().len() as u64).pow(2) * shop.machine_count() as u64;
        Self(moment.filter(|_| operations >= FEWEST_OPERATIONS))
    }

    pub fn applies(self) -> bool {
        self.0.is_some()
    }

    pub fn is_past(self) -> bool {
        self.0.is_some_and(|moment| Instant::now() >= moment)
    }
}
