//! Population annealing (Hukushima and Iba 2003) for the makespan, with a replica of the window in each
//! lane of a vector.
//!
//! A move is a heat-bath step: it takes a block of jobs out, times every place for it by Taillard's
//! (1990) acceleration, and draws one with a probability in proportion to `exp(-makespan / temperature)`.
//! So no move is rejected, and each costs as much as timing the window a few times. After each stage
//! of the cooling, the best replica replaces the worst.

mod orders;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use bfsp_eval::internal::{Properties, dispatch};
use bfsp_model::Time;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;
use rand::{RngExt, SeedableRng};

use self::orders::Orders;
use super::Components;
use super::annealing::{Cooling, MAX_JOBS};
use super::lanes::LANES;
use super::parameters::{MAX_STAGES, REPLICA_BLOCKS};
use super::random::Random;
use super::scaled::ScaledProblem;
use super::window::Window;
use crate::control::{Stoppable, Ticks, WorkCounter};

/// The makespan must be the longest path through a head and a tail that depend on their own jobs alone.
/// The replicas know no rules on the order, and no penalty for a deadline.
const NEEDS: Properties = Properties::DELAYS_DO_NOT_SHRINK
    .union(Properties::TIME_INVARIANT)
    .union(Properties::STARTS_ON_ARRIVAL)
    .union(Properties::SEQUENCE_INDEPENDENT)
    .union(Properties::ANY_ORDER)
    .union(Properties::LINEAR_ONCE_LATE);

/// Times are scaled so that the starting order takes at most so many steps, which leaves room for
/// worse ones in 16 bits.
const STEPS: f64 = 26_000.0;

/// A move's noise begins at one of this many places in the table.
const NOISE_OFFSETS: usize = 2048;

/// Gumbel noise. The least of `cost - temperature * noise` is a draw from Boltzmann's distribution.
static NOISE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let mut random = Random::seed_from_u64(0);
    let draw = |_| -(-random.random_range(1e-4..0.9999_f32).ln()).ln();
    (0..NOISE_OFFSETS + LANES * MAX_JOBS).map(draw).collect()
});

/// Whether replicas take the place of the general annealing.
pub(super) fn serve(ScaledProblem { problem, components, .. }: &ScaledProblem<'_>) -> bool {
    problem.makespan_weight() > 0 && problem.has(NEEDS) && components.contains(Components::REPLICAS)
}

/// Gives a window of at most [`MAX_JOBS`] the best order seen, also when it is stopped.
pub(super) fn anneal(
    scaled: &ScaledProblem<'_>,
    window: &mut Window,
    cooling: Cooling,
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    dispatch!(scaled.level, simd => match scaled.problem.is_plain() {
        true => run::<_, true>(simd, scaled, window, cooling, random, counter),
        false => run::<_, false>(simd, scaled, window, cooling, random, counter),
    })
}

#[simd]
fn run<S: Simd, const IS_PLAIN: bool>(
    simd: S,
    scaled: &ScaledProblem<'_>,
    window: &mut Window,
    cooling: Cooling,
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    let (problem, began, jobs) = (scaled.problem, counter.ticks(), window.jobs.clone());
    let (machines, mut least_cost) = (window.front.len(), window.cost(problem, counter)?);
    let (scale, rounded) = in_steps(scaled, window, least_cost / window.delay_cost);
    let mut orders = Orders::<S, IS_PLAIN>::new(simd, problem.line().blocks(), &rounded);
    let (mut least, mut trial) = (orders.time()[0], window.clone());
    let mut noise = vec![0; NOISE_OFFSETS + LANES * jobs.len()];
    // A stage has room for a few moves beside its own overhead.
    let shortest_stage = (10 * jobs.len() * machines + 10_000) as Ticks;
    let stages = MAX_STAGES.min(1 + cooling.length / shortest_stage);
    for stage in 1..=stages {
        let temperature = cooling.at(stage as f64 / stages as f64) * scaled.typical_time * scale;
        for (steps, noise) in noise.iter_mut().zip(&*NOISE) {
            *steps = (noise * temperature as f32) as i16;
        }
        counter.charge(noise.len())?;
        while counter.ticks() - began < cooling.length / stages * stage {
            let length =
                REPLICA_BLOCKS[random.random_range(0..REPLICA_BLOCKS.len())].min(jobs.len());
            let first = random.random_range(0..=jobs.len() - length);
            orders.reinsert(first..first + length, &noise[random.random_range(0..NOISE_OFFSETS)..]);
            let makespans = orders.time();
            if makespans.simd_lt(least).any_true() {
                let lane = (0..LANES).min_by_key(|&lane| makespans[lane]).unwrap_or(0);
                least = makespans[lane];
                trial.jobs = orders.order(lane).map(|number| jobs[number]).collect();
                let cost = trial.cost(problem, counter)?;
                if cost < least_cost {
                    least_cost = cost;
                    window.jobs.copy_from_slice(&trial.jobs);
                }
            }
            if least_cost <= cooling.target {
                return Ok(());
            }
            counter.nodes += (LANES * (jobs.len() - length)) as u64;
            counter.charge(60 + std::mem::take(&mut orders.rows) * (3 + machines) * 3 / 4)?;
        }
        let makespans = orders.time();
        let mut ranking: [usize; LANES] = std::array::from_fn(|lane| lane);
        ranking.sort_by_key(|&lane| makespans[lane]);
        orders.copy_lane(ranking[0], ranking[LANES - 1]);
    }
    Ok(())
}

/// The steps in a unit of time; and the window's front, times and tail in those steps. A whole
/// number of steps, where they fit, rounds nothing.
fn in_steps(scaled: &ScaledProblem<'_>, window: &Window, makespan: Time) -> (f64, [Vec<i16>; 3]) {
    let (start, shortest) = (window.front[0], window.tail[window.tail.len() - 1]);
    let scale = STEPS / (makespan - start - shortest).max(1) as f64;
    let scale = if scale > 1.0 { scale.floor() } else { scale };
    let steps = |time: Time| (time as f64 * scale).round() as i16;
    let times = window.jobs.iter().flat_map(|&job| scaled.problem.times(job));
    let front = window.front.iter().map(|time| steps(time - start)).collect();
    let tail = window.tail.iter().map(|time| steps(time - shortest)).collect();
    (scale, [front, times.map(|&time| steps(time)).collect(), tail])
}
