//! Whether the search on the line as it is has come so far that its noise means anything.

use bfsp_model::{Cost, Instance};

/// A *sweep* tries each job in each place, at a tick for each machine. A run of fewer sweeps than this
/// may find nothing because it has hardly begun, so its failure is no evidence.
const FEWEST_SWEEPS: u64 = 100;
const TICKS_IN_A_UNIT: u64 = 1000;

/// Further search may still gain the largest gain over this, without a change to what the ranking says.
const NEGLIGIBLE: Cost = 10;

/// It has settled if the long run had the work to find more, and yet all further search has gained no
/// more on the short runs than they differ among themselves, or than is negligible.
pub fn has_settled(
    shop: &Instance,
    long_work: u64,
    samples: &[Cost],
    best: Cost,
    largest_gain: Cost,
) -> bool {
    let sweep = (shop.free().len() as u64).pow(2) * shop.machine_count() as u64;
    let (Some(least), Some(most)) = (samples.iter().min(), samples.iter().max()) else {
        return false;
    };
    samples.len() > 1
        && long_work.saturating_mul(TICKS_IN_A_UNIT) >= FEWEST_SWEEPS * sweep
        && least - best <= (most - least).max(largest_gain / NEGLIGIBLE)
}

#[cfg(test)]
mod tests {
    use bfsp_model::Job;

    use super::*;

    #[test]
    fn seeds_that_agree_need_a_long_run_that_finds_little_more() {
        let jobs = (0..100).map(|id| Job::new(id.to_string(), [1]));
        let shop = Instance::builder(["cut"]).jobs(jobs).build().unwrap();
        assert!(has_settled(&shop, 1000, &[500, 500], 500, 0));
        assert!(!has_settled(&shop, 999, &[500, 500], 500, 0));
        assert!(!has_settled(&shop, 1000, &[500], 500, 0));
        assert!(!has_settled(&shop, 1000, &[500, 505], 490, 50));
        assert!(has_settled(&shop, 1000, &[500, 510], 490, 50));
        assert!(has_settled(&shop, 1000, &[500, 505], 490, 100));
    }
}
