//! The shop as one machine. Its order has the right outline at any size, in `n log n` steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bfsp_model::JobId;

use super::shop::Shop;
use super::trace::Trace;

/// A good order for one machine that keeps the pace of `trace`, if the jobs' times on it differ
/// as their `prices` do. Jobs that cost nothing keep their order in `present`.
pub(super) fn relaxed_order(
    shop: &Shop<'_>,
    present: &[JobId],
    prices: &[f32],
    trace: &Trace,
) -> Vec<JobId> {
    let mean_price = prices.iter().copied().map(f64::from).sum::<f64>() / prices.len() as f64;
    let pace = trace.pace();
    let times: Vec<f64> = prices
        .iter()
        .map(|&price| (pace + f64::from(price) - mean_price).max(0.01 * pace))
        .collect();
    let end = shop.time(trace.completions[present.len() - 1]);
    let order = backwards(shop, present, &times, end);
    if shop.has_release_dates { await_releases(shop, &order, &times) } else { order }
}

/// From the end: a job that is on time there if there is one, or else the longest for its weight.
fn backwards(shop: &Shop<'_>, present: &[JobId], times: &[f64], end: f64) -> Vec<JobId> {
    let problem = shop.problem;
    let (mut by_due_date, mut by_ratio) = (present.to_vec(), present.to_vec());
    by_due_date.sort_by_cached_key(|&job| problem.due(job));
    // The bits of positive floats sort as their values do.
    by_ratio.sort_by_cached_key(|&job| (times[job] / problem.weight(job) as f64).to_bits());
    let stretch = end / times.iter().sum::<f64>();
    let (mut clock, mut is_placed, mut order) = (end, vec![false; times.len()], Vec::new());
    while let (Some(&latest), Some(&longest)) = (by_due_date.last(), by_ratio.last()) {
        let is_free = is_placed[latest] || shop.time(problem.due(latest)) >= clock;
        let (job, source) =
            if is_free { (latest, &mut by_due_date) } else { (longest, &mut by_ratio) };
        source.pop();
        if !std::mem::replace(&mut is_placed[job], true) {
            clock -= stretch * times[job];
            order.push(job);
        }
    }
    order.reverse();
    order
}

/// From the start: of the jobs that are released, the one that comes first in `order`.
fn await_releases(shop: &Shop<'_>, order: &[JobId], times: &[f64]) -> Vec<JobId> {
    let releases = order.iter().map(|&job| shop.problem.release(job));
    let mut arrivals: Vec<_> = releases.zip(0..order.len()).collect();
    arrivals.sort_unstable();
    let mut arrivals = arrivals.into_iter().peekable();
    let (mut clock, mut waiting, mut result) = (0.0_f64, BinaryHeap::new(), Vec::new());
    while result.len() < order.len() {
        while let Some((release, rank)) =
            arrivals.next_if(|&(release, _)| waiting.is_empty() || shop.time(release) <= clock)
        {
            clock = clock.max(shop.time(release));
            waiting.push(Reverse(rank));
        }
        if let Some(Reverse(rank)) = waiting.pop() {
            clock += times[order[rank]];
            result.push(order[rank]);
        }
    }
    result
}
