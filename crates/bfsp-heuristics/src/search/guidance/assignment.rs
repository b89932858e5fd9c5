//! How well each job fits with all the others, and not only with its present neighbours.
//!
//! Every job must follow one front, and the front that it leaves must be followed by one job. The
//! dual values of that assignment problem say what each job adds to the least total *waste*, the
//! idle, blocked and changeover time. With entropic regularisation, alternately scaling the rows and
//! columns of `exp(-waste / REGULARISATION)` finds them quickly (Sinkhorn and Knopp 1967).

use bfsp_eval::internal::{Front, buffered_transition, dispatch};
use bfsp_model::JobId;
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;

use crate::control::{Stoppable, WorkCounter};
use crate::search::lanes::{LANES, Lanes, hold_back};
use crate::search::parameters::{REGULARISATION, SWEEPS};
use crate::search::scaled::ScaledProblem;

/// Jobs are matched within stretches of at most this length, which keeps the work linear.
const GROUP_JOBS: usize = 256;

/// A waste, in mean job times, that rules a pair out.
const BARRED: f32 = 4.0;

/// The waste that the job at each position causes with typical neighbours, up to a constant.
pub(super) fn expected_waste(
    scaled: &ScaledProblem<'_>,
    order: &[JobId],
    counter: &mut WorkCounter<'_>,
) -> Stoppable<Vec<f32>> {
    let mut front = scaled.problem.start().clone();
    let mut waste = Vec::with_capacity(order.len());
    for group in order.chunks(order.len().div_ceil(order.len().div_ceil(GROUP_JOBS))) {
        let mut table =
            dispatch!(scaled.level, simd => waste_table(simd, scaled, group, &mut front));
        waste.extend(dispatch!(scaled.level, simd => duals(simd, &mut table, group.len())));
        counter
            .charge(group.len() * (100 + 4 * front.len()) + table.len() * (40 + 2 * front.len()))?;
    }
    Ok(waste)
}

/// For each job of a stretch, the time that each of them would waste behind it.
#[simd]
fn waste_table<S: Simd>(
    simd: S,
    scaled: &ScaledProblem<'_>,
    group: &[JobId],
    front: &mut Front,
) -> Vec<Lanes<f32>> {
    let (machines, blocks) = (front.len(), group.len().div_ceil(LANES));
    let mut times = vec![Lanes::<f32>::default(); blocks * machines];
    for (index, &job) in group.iter().enumerate() {
        for (row, &time) in
            times[index / LANES * machines..].iter_mut().zip(scaled.problem.times(job))
        {
            row.0[index % LANES] = scaled.time(time) as f32;
        }
    }
    let (mut table, mut free) = (Vec::with_capacity(group.len() * blocks), vec![0.0; machines]);
    let (line, mut changeovers) = (scaled.problem.line(), vec![Lanes::<f32>::default(); machines]);
    let mut held = changeovers.clone();
    for (index, &job) in group.iter().enumerate() {
        scaled.problem.append(front, job);
        free.iter_mut()
            .zip(front.iter())
            .for_each(|(free, time)| *free = scaled.time(time - front[0]) as f32);
        for (block, jobs) in times.chunks_exact(machines).zip(group.chunks(LANES)) {
            for (lane, &next) in jobs.iter().enumerate().filter(|_| line.has_changeovers()) {
                let at = line.changeovers(front.family, scaled.problem.family(next));
                for (machine, row) in changeovers.iter_mut().enumerate() {
                    row.0[lane] = scaled.time(at(machine)) as f32;
                }
            }
            let (zero, time) =
                (f32x16::splat(simd, 0.0), |machine: usize| block[machine].load(simd));
            for ((row, changeover), &left) in held.iter_mut().zip(&changeovers).zip(&free) {
                *row = Lanes((changeover.load(simd) + left).to_array());
            }
            hold_back(simd, &scaled.waits, (zero, time), &mut held);
            let mut waste = zero;
            buffered_transition(
                machines,
                zero,
                time,
                #[inline(always)]
                |machine| held[machine].load(simd),
                #[inline(always)]
                |machine| line.blocks()[machine],
                #[inline(always)]
                |machine, leaves| {
                    waste += (leaves - free[machine] - time(machine)) * scaled.shares[machine];
                },
            );
            table.push(Lanes(waste.to_array()));
        }
        // The present successor was chosen for this very front, so it would bias the dual values.
        for other in index..(index + 2).min(group.len()) {
            table[index * blocks + other / LANES].0[other % LANES] += BARRED;
        }
        table[(index + 1) * blocks - 1].0[(group.len() - 1) % LANES + 1..].fill(f32::INFINITY);
    }
    table
}

/// The sum of each job's two dual values in the regularised assignment.
#[simd]
fn duals<S: Simd>(simd: S, table: &mut [Lanes<f32>], jobs: usize) -> Vec<f32> {
    let (blocks, one) = (jobs.div_ceil(LANES), f32x16::splat(simd, 1.0));
    let mut least = Vec::with_capacity(jobs);
    for row in table.chunks_exact_mut(blocks) {
        let best = row.iter().flat_map(|block| block.0).fold(f32::INFINITY, f32::min);
        for block in row {
            // (1 + x/16)^-16 stands in for exp(-x). The cap keeps it clear of 0.
            let mut affinity =
                one / (one + ((block.load(simd) - best) * (1.0 / 16.0 / REGULARISATION)).min(2.0));
            for _ in 0..4 {
                affinity *= affinity;
            }
            affinity.store_array(&mut block.0);
        }
        least.push(best);
    }
    let (mut before, mut behind) = (vec![1.0; jobs], vec![Lanes([1.0; LANES]); blocks]);
    for _ in 0..SWEEPS {
        behind[blocks - 1].0[(jobs - 1) % LANES + 1..].fill(0.0);
        let mut sums = vec![f32x16::splat(simd, 0.0); blocks];
        for (row, scale) in table.chunks_exact(blocks).zip(&mut before) {
            let mut total = f32x16::splat(simd, 0.0);
            for (block, scales) in row.iter().zip(&behind) {
                total += block.load(simd) * scales.load(simd);
            }
            *scale = 1.0 / total.to_array().iter().sum::<f32>();
            for (sum, block) in sums.iter_mut().zip(row) {
                *sum += block.load(simd) * *scale;
            }
        }
        for (scales, sum) in behind.iter_mut().zip(sums) {
            (one / sum).store_array(&mut scales.0);
        }
    }
    let scales = before.iter().zip(behind.iter().flat_map(|block| block.0));
    least
        .iter()
        .zip(scales)
        .map(|(least, (before, behind))| least + REGULARISATION * (before.ln() + behind.ln()))
        .collect()
}

#[cfg(test)]
mod tests {
    use bfsp_eval::internal::{Problem, simd_levels};
    use bfsp_model::{Instance, Job, Objective};

    use crate::search::tests::{scaled_of, unlimited};

    #[test]
    fn the_job_that_fits_no_other_is_expected_to_waste_most() {
        let times = |id: i64| if id == 7 { [1, 90, 1] } else { [30, 30 + id % 3, 30] };
        let jobs = (0..20).map(|id| Job::new(format!("J{id}"), times(id)));
        let instance = Instance::builder(["a", "b", "c"]).jobs(jobs).build().unwrap();
        let problem = Problem::new(&instance, Objective::Makespan);
        let order: Vec<_> = problem.jobs().collect();
        let [plain, fast] = simd_levels().map(|level| {
            super::expected_waste(&scaled_of(&problem, level), &order, &mut unlimited()).unwrap()
        });
        assert_eq!(plain, fast);
        assert!(plain.iter().enumerate().all(|(job, &waste)| job == 7 || waste < plain[7]));
    }
}
