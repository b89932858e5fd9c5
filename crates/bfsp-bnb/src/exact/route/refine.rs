//! Adaptive refinement of the route bound's states. The first profiles are the fronts of a good sequence,
//! the *guide*, and of random walks. Later ones are the true fronts behind those arcs on which cheap
//! routes gain most from rounding; and along the cycles of those routes, with a memory of the job that
//! they return to.

use std::hash::BuildHasher;

use bfsp_model::JobId;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::grid::Cell;
use super::network::{Network, State};
use super::profiles::{LastJobs, Query};
use super::sample::Demand;
use crate::exact::job_set::JobSet;

/// A walk goes on with the one of so many random jobs that wastes least time.
const TOURNAMENT: usize = 5;

/// A job has at most this many profiles that serve any previous job. Further ones name the previous
/// job, which keeps each search for the nearest profile short.
const MAX_SHARED: usize = 512;

/// Adds the profiles of the guide, and those of random walks until there are `count`, if they differ.
#[simd]
pub(super) fn seed<S: Simd>(simd: S, network: &mut Network, guide: &[JobId], count: usize) {
    let (jobs, mut query) = (guide.len(), Query::new(network.grid.width()));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut profile = network.firsts[guide[0]].profile;
    for &job in &guide[1..] {
        profile = add_behind(simd, network, profile, (job, JobSet::default()), &mut query);
    }
    for step in 0..2 * count {
        if network.profiles.len() >= count {
            break;
        } else if step % jobs == 0 {
            profile = network.firsts[random.random_range(0..jobs)].profile;
        }
        let last = network.profiles.memory(profile);
        let drawn = (0..TOURNAMENT).map(|_| random.random_range(0..jobs));
        let waste = |&job: &JobId| {
            let advance = network.behind(profile, job, &mut query) * network.grid.width() as Cell;
            advance - network.grid.times(job).iter().sum::<Cell>()
        };
        if let Some(job) = drawn.filter(|&job| !last.contains(job)).min_by_key(waste) {
            profile = add_behind(simd, network, profile, (job, JobSet::default()), &mut query);
        }
    }
}

/// Adds the profiles that are most in demand, until there are `count`.
#[simd]
pub(super) fn refine<S: Simd>(simd: S, network: &mut Network, demands: &[Demand], count: usize) {
    let mut query = Query::new(network.grid.width());
    let (by_path, mut times) =
        (merged(demands.iter().map(|&demand| (demand.0, demand))), Vec::new());
    // Paths that end in the same front and memory want much the same profiles.
    let mut by_end = merged(by_path.into_iter().map(|demand @ (path, _)| {
        if let Some(cell) = path.delayed_in {
            network.settled(
                State { profile: path.from, cell: cell as usize },
                &mut query,
                &mut times,
            );
            return (
                FxBuildHasher.hash_one((network.profiles.jobs(path.from), &query.front)),
                demand,
            );
        }
        let (mut from, mut to, mut job) = (path.from, path.from, 0);
        for next in path.jobs() {
            // A route that waited for a release date has left the arcs, so they may bar its path.
            if network.arcs(to)[next].is_barred() {
                break;
            }
            (from, to, job) = (to, network.arcs(to)[next].to, next);
        }
        network.behind(from, job, &mut query);
        let returned_to = path.is_cycle.then(|| network.profiles.jobs(path.from).last);
        (FxBuildHasher.hash_one((to, &query.front, returned_to)), demand)
    }));
    by_end.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (path, _) in by_end {
        if network.profiles.len() >= count {
            break;
        } else if let Some(cell) = path.delayed_in {
            network.settled(
                State { profile: path.from, cell: cell as usize },
                &mut query,
                &mut times,
            );
            network.profiles.insert(simd, network.profiles.jobs(path.from), &query);
        }
        let returned_to = path.is_cycle.then(|| network.profiles.jobs(path.from).job());
        // Each new profile is no earlier than the old one in its place, and remembers no less.
        let (mut old, mut new) = (path.from, path.from);
        for job in path.jobs() {
            let arc = network.arcs(old)[job];
            if arc.is_barred() {
                break;
            }
            let memory = network.profiles.memory(arc.to);
            let wanted = returned_to.map_or(memory, |job| memory.with(job));
            new = match path.is_cycle && old == new && wanted == memory {
                true => arc.to,
                false => add_behind(simd, network, new, (job, wanted), &mut query),
            };
            old = arc.to;
        }
    }
}

/// The profile of the true front that a job leaves behind another, with this memory and the job.
#[inline(always)]
fn add_behind<S: Simd>(
    simd: S,
    network: &mut Network,
    profile: u32,
    (job, memory): (JobId, JobSet),
    query: &mut Query,
) -> u32 {
    network.behind(profile, job, query);
    let (before, profiles) = (network.profiles.jobs(profile), &mut network.profiles);
    let is_shared =
        profiles.count(LastJobs::only(job)) < MAX_SHARED && !memory.contains(before.job());
    query.taken = memory.with(job);
    if is_shared {
        return profiles.insert(simd, LastJobs::only(job), query);
    }
    query.taken = query.taken.with(before.job());
    profiles.insert(simd, before.then(job), query)
}

/// The first demand of each key, with the sum of what all of them are worth.
fn merged<K: std::hash::Hash + Eq>(demands: impl Iterator<Item = (K, Demand)>) -> Vec<Demand> {
    let (mut places, mut sums) = (FxHashMap::default(), Vec::<Demand>::new());
    for (key, demand) in demands {
        let place = *places.entry(key).or_insert(sums.len());
        match sums.get_mut(place) {
            Some(sum) => sum.1 += demand.1,
            None => sums.push(demand),
        }
    }
    sums
}
