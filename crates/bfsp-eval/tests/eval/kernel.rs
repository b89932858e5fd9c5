use std::cell::Cell;

use bfsp_eval::internal::{Lane, LaneWidth, Problem, append_lanes, dispatch, simd_levels};
use bfsp_eval::testing::{seeded, shops};
use bfsp_model::{Objective, Time};
use fearless_simd::prelude::*;
use proptest::prelude::*;

/// Times a different rotation of the jobs in each lane, in place, beside the scalar kernel.
fn assert_lanes_match_scalar<S: Simd, L: Lane>(simd: S, problem: &Problem) {
    let (jobs, machines) = (problem.job_count(), problem.machine_count());
    let fronts = vec![Cell::new(L::Vector::<S>::splat(simd, L::ZERO)); machines];
    let mut expected = vec![vec![0; machines]; L::Vector::<S>::LEN];
    for position in 0..jobs {
        let job = |lane: usize| (position + lane) % jobs;
        let vector = |value: &dyn Fn(usize) -> Time| {
            L::Vector::<S>::from_fn(simd, |lane| L::narrow(value(job(lane))))
        };
        let completions = append_lanes(
            machines,
            vector(&|job| problem.release(job)),
            |machine| vector(&|job| problem.times(job)[machine]),
            |machine| fronts[machine].get(),
            |machine, leaves| fronts[machine].set(leaves),
        );
        for (lane, front) in expected.iter_mut().enumerate() {
            problem.append(front, job(lane));
            let found: Vec<Time> = fronts.iter().map(|row| row.get()[lane].widen()).collect();
            assert_eq!(&found, front);
            assert_eq!(completions[lane].widen(), front[machines - 1]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_lane_width_that_fits_matches_the_scalar_kernel(shop in shops(1..=9, 1..=6)) {
        let problem = Problem::new(&shop, Objective::Makespan);
        let narrowest = LaneWidth::holding(problem.horizon());
        for level in simd_levels() {
            for width in LaneWidth::ALL.into_iter().filter(|&width| width >= narrowest) {
                dispatch!(level, simd => match width {
                    LaneWidth::I16 => assert_lanes_match_scalar::<_, i16>(simd, &problem),
                    LaneWidth::I32 => assert_lanes_match_scalar::<_, i32>(simd, &problem),
                    LaneWidth::I64 => assert_lanes_match_scalar::<_, i64>(simd, &problem),
                });
            }
        }
    }
}

#[test]
fn lanes_widen_just_past_their_largest_value() {
    let widths = [(1 << 15) - 1, 1 << 15, (1 << 31) - 1, 1 << 31].map(LaneWidth::holding);
    assert_eq!(widths, [LaneWidth::I16, LaneWidth::I32, LaneWidth::I32, LaneWidth::I64]);
}
