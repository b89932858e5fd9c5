//! Keeps a new order as close to the saved one as the rules allow, and the goals at no cost.

use std::cmp::Ordering;

use bfsp_eval::internal::Goal;
use bfsp_model::{Cost, Instance, JobId, Sequence};

use super::pricing::{Pricing, best_of};
use crate::plan::{EarlierPlan, moved};

/// The operations that one [`Stabiliser`] may time: a few hundredths of a second. They are counted, so
/// that runs repeat, and suffice to try every move among about a hundred jobs on ten machines.
const MOST_OPERATIONS: usize = 20_000_000;

/// The saved order behind the frozen jobs, with the new jobs last, as far as the rules allow. On a hybrid line it
/// remembers the saved operations.
pub fn kept_order(shop: &Instance, earlier: &EarlierPlan) -> Sequence {
    let (ranks, mut jobs) = (earlier.ranks(shop), shop.free().to_vec());
    jobs.sort_by_key(|&job| ranks[job].unwrap_or(usize::MAX));
    let plan = earlier.jobs.iter().filter_map(|job| Some((job.id?, job.operations.clone())));
    let (kept, is_timed) =
        (Sequence::nearest(shop, jobs), earlier.jobs.iter().any(|it| !it.operations.is_empty()));
    if is_timed { kept.with_operations(shop, plan) } else { kept }
}

/// The saved order, with each new job where it costs least. The first of `goals` matters most.
pub fn with_new_jobs_inserted(shop: &Instance, goals: &[Goal], earlier: &EarlierPlan) -> Sequence {
    let (kept, ranks) = (kept_order(shop, earlier), earlier.ranks(shop));
    if shop.free().iter().all(|&job| ranks[job].is_some()) {
        return kept;
    }
    let mut stabiliser = Stabiliser::new(shop, goals, earlier, &kept);
    stabiliser.insert_new_jobs();
    if shop.is_hybrid() {
        best_of(shop, goals, [kept, stabiliser.sequence()])
    } else {
        stabiliser.sequence()
    }
}

/// An order that is no worse than `found`, in which the moves that gain nothing are taken back.
pub fn without_idle_moves(
    shop: &Instance,
    goals: &[Goal],
    earlier: &EarlierPlan,
    found: &Sequence,
) -> Sequence {
    if shop.free().is_empty() {
        return found.clone();
    }
    let mut stabiliser = Stabiliser::new(shop, goals, earlier, found);
    let mut moves = usize::MAX;
    while (1..moves).contains(&stabiliser.moved_jobs().len()) {
        moves = stabiliser.moved_jobs().len();
        stabiliser.sort_windows();
        stabiliser.put_back_single_jobs();
    }
    let steadier = stabiliser.sequence();
    match shop.is_hybrid() {
        // The rule would only exchange the plan's machines and turns for others that are no better.
        true if steadier.jobs() == found.jobs() => found.clone(),
        true => best_of(shop, goals, [steadier, found.clone()]),
        false => steadier,
    }
}

/// An order that always obeys the rules, and whose costs never rise in their lexicographic order.
struct Stabiliser<'a> {
    pricing: Pricing<'a>,
    /// Each job's place in the saved order among those of `order`, from 0; none for a new job.
    ranks: Vec<Option<usize>>,
    /// The jobs that are neither frozen nor pinned. They fill the positions around the pins.
    order: Vec<JobId>,
    /// Each pinned position with its job, in ascending order.
    pins: Vec<(usize, JobId)>,
    /// One for each goal.
    costs: Vec<Cost>,
    timings_left: usize,
}

impl<'a> Stabiliser<'a> {
    fn new(shop: &'a Instance, goals: &[Goal], earlier: &EarlierPlan, order: &Sequence) -> Self {
        let (pricing, in_shop) = (Pricing::new(shop, goals), earlier.ranks(shop));
        let mut order = pricing.order_in(order.jobs().iter().copied());
        let costs = pricing.costs(&order);
        let pin = |job| pricing.rules().and_then(|rules| rules.pin(job));
        let pins = order.iter().filter_map(|&job| Some((pin(job)?, job))).collect();
        order.retain(|&job| pin(job).is_none());
        let saved = order.iter().filter_map(|&job| Some((in_shop[shop.free()[job]]?, job)));
        let (mut saved, mut ranks) = (Vec::from_iter(saved), vec![None; shop.free().len()]);
        saved.sort_unstable();
        saved.into_iter().enumerate().for_each(|(rank, (_, job))| ranks[job] = Some(rank));
        // Several goals take about twice as long to price.
        let timings_left = MOST_OPERATIONS / (pricing.effort() * goals.len().min(2));
        Self { pricing, ranks, order, pins, costs, timings_left }
    }

    fn with_pins(&self, order: &[JobId]) -> Vec<JobId> {
        let mut whole = order.to_vec();
        self.pins.iter().for_each(|&(position, job)| whole.insert(position, job));
        whole
    }

    fn sequence(&self) -> Sequence {
        self.pricing.sequence(&self.with_pins(&self.order))
    }

    /// Changes the order if it then obeys the rules, and its costs compare with the old ones so.
    fn try_change(
        &mut self,
        accepts: fn(Ordering) -> bool,
        change: impl FnOnce(&mut [JobId]),
    ) -> bool {
        if self.timings_left == 0 {
            return false;
        }
        self.timings_left -= 1;
        let mut order = self.order.clone();
        change(&mut order);
        let whole = self.with_pins(&order);
        let obeys_rules = self.pricing.rules().is_none_or(|rules| rules.breach(&whole).is_none());
        let costs = obeys_rules.then(|| self.pricing.costs(&whole));
        let Some(costs) = costs.filter(|costs| accepts(costs.cmp(&self.costs))) else {
            return false;
        };
        (self.order, self.costs) = (order, costs);
        true
    }

    /// Tries each new job at every earlier place.
    fn insert_new_jobs(&mut self) {
        for mut place in 0..self.order.len() {
            if self.ranks[self.order[place]].is_some() {
                continue;
            }
            for earlier in (0..place).rev().take(self.timings_left) {
                if self.try_change(Ordering::is_lt, |order| shift(order, place, earlier)) {
                    place = earlier;
                }
            }
        }
    }

    fn moved_jobs(&self) -> Vec<JobId> {
        let (jobs, ranks): (Vec<JobId>, Vec<usize>) =
            self.order.iter().filter_map(|&job| Some((job, self.ranks[job]?))).unzip();
        jobs.into_iter().zip(moved(&ranks)).filter_map(|(job, is)| is.then_some(job)).collect()
    }

    /// Restores the saved order within ever shorter stretches, which also undoes moves that can only
    /// be undone together. New jobs keep their places.
    fn sort_windows(&mut self) {
        let count = self.order.len();
        for length in std::iter::successors(Some(count), |&it| (it > 2).then(|| it.div_ceil(2))) {
            for start in (0..count).step_by(length.div_ceil(2)).rev() {
                let places = start..count.min(start + length);
                let places =
                    Vec::from_iter(places.filter(|&it| self.ranks[self.order[it]].is_some()));
                let mut jobs: Vec<JobId> = places.iter().map(|&place| self.order[place]).collect();
                if self.timings_left > 0 && !jobs.is_sorted_by_key(|&job| self.ranks[job]) {
                    jobs.sort_by_key(|&job| self.ranks[job]);
                    self.try_change(Ordering::is_le, |order| {
                        places.iter().zip(jobs).for_each(|(&place, job)| order[place] = job);
                    });
                }
            }
        }
    }

    /// Tries each moved job at every place between its saved neighbours among the jobs that stayed.
    fn put_back_single_jobs(&mut self) {
        let (moved_jobs, mut staying) = (self.moved_jobs(), self.ranks.clone());
        moved_jobs.iter().for_each(|&job| staying[job] = None);
        for job in moved_jobs {
            if self.timings_left == 0 {
                return;
            }
            let (rank, mut others) = (self.ranks[job], self.order.clone());
            let place = others.iter().position(|&other| other == job).unwrap_or_default();
            others.remove(place);
            let is_ahead = |&other: &JobId| staying[other].is_some() && staying[other] < rank;
            let first = others.iter().rposition(is_ahead).map_or(0, |ahead| ahead + 1);
            let last =
                others.iter().position(|&other| staying[other] > rank).unwrap_or(others.len());
            if (first..=last)
                .any(|to| self.try_change(Ordering::is_le, |order| shift(order, place, to)))
            {
                staying[job] = rank;
            }
        }
    }
}

fn shift(order: &mut [JobId], from: usize, to: usize) {
    if from < to { order[from..=to].rotate_left(1) } else { order[to..=from].rotate_right(1) }
}
