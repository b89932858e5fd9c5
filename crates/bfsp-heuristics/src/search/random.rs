//! The search's random numbers.

use std::ops::Range;

use rand::RngExt;

/// A seed gives the same numbers on every platform.
pub(super) type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub(super) fn log_uniform(least: f64, most: f64, random: &mut Random) -> f64 {
    least * (most / least).powf(random.random())
}

/// At most `length` consecutive positions below `jobs`, around one in the `zone`. Those that would
/// reach past an end are moved in, which gives the ends their share.
pub(super) fn draw_stretch(
    zone: Range<usize>,
    length: usize,
    jobs: usize,
    random: &mut Random,
) -> Range<usize> {
    let length = length.min(jobs);
    let start = random.random_range(zone).saturating_sub(length / 2).min(jobs - length);
    start..start + length
}
