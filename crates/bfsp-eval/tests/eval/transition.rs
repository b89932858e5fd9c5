use bfsp_eval::internal::{
    Lane, LaneWidth, Problem, Saturating, append_buffered, dispatch, simd_levels,
};
use bfsp_eval::testing::{on_real_lines, problems, seeded, shops};
use bfsp_model::{Objective, Time};
use fearless_simd::prelude::*;
use proptest::prelude::*;

/// Times a different rotation of the jobs in each lane, beside the scalar transition: in a plain
/// vector, and in a pair of saturating ones.
fn assert_lanes_match_scalar<S: Simd, L: Lane>(simd: S, problem: &Problem) {
    let splat = |&time: &Time| L::Vector::<S>::splat(simd, L::narrow(time));
    let mut fronts: Vec<_> = problem.start().iter().map(splat).collect();
    let mut pairs: Vec<_> = fronts.iter().map(|&row| [Saturating(row); 2]).collect();
    let mut expected = vec![problem.start().clone(); L::Vector::<S>::LEN + 1];
    for position in 0..problem.job_count() {
        let job = |lane: usize| (position + lane) % problem.job_count();
        let vector = |first: usize, value: &dyn Fn(usize) -> Time| {
            L::Vector::<S>::from_fn(simd, |lane| L::narrow(value(job(first + lane))))
        };
        let release = |first| vector(first, &|job| problem.release(job));
        let time = |first, machine: usize| vector(first, &|job| problem.times(job)[machine]);
        let free = |first: usize, machine, left: L::Vector<S>| {
            let changeover = |lane: usize| {
                let [from, to] = [expected[lane].family, problem.family(job(lane))];
                L::narrow(problem.line().changeovers(from, to)(machine))
            };
            left + L::Vector::<S>::from_fn(simd, |lane| changeover(first + lane))
        };
        let blocks = |machine: usize| problem.line().blocks()[machine];
        let passage = append_buffered(
            &mut fronts,
            release(0),
            |k| time(0, k),
            |k, left| free(0, k, left),
            blocks,
        );
        append_buffered(
            &mut pairs,
            [0, 1].map(|first| Saturating(release(first))),
            |machine| [0, 1].map(|first| Saturating(time(first, machine))),
            |machine, left| [0, 1].map(|first| Saturating(free(first, machine, left[first].0))),
            blocks,
        );
        for (lane, front) in expected.iter_mut().enumerate() {
            problem.append(front, job(lane));
        }
        for (lane, expected) in expected.windows(2).enumerate() {
            assert_eq!(passage.completion[lane].widen(), expected[0][fronts.len() - 1]);
            for (machine, (row, pair)) in fronts.iter().zip(&pairs).enumerate() {
                let found = [row, &pair[0].0, &pair[1].0].map(|row| row[lane].widen());
                assert_eq!(found, [0, 0, 1].map(|next| expected[next][machine]));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_lane_width_that_fits_matches_the_scalar_transition(problem in problems(shops(1..=9, 1..=6))) {
        prop_assume!(!problem.needs_scalar_timing() && problem.line().long_buffers().is_empty());
        prop_assume!(problem.line().waits().is_empty());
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

    #[test]
    fn appending_into_another_front_is_the_same(problem in problems(shops(1..=9, 1..=6))) {
        let (mut front, mut next) = (problem.start().clone(), problem.start().to_vec());
        for job in problem.jobs() {
            let has_place = |index: usize| front.left_buffer(index, problem.line().long_buffers()[index].places);
            let mut cost = problem.append_into((&front, front.family), job, has_place, &mut next);
            if problem.is_plain() && job % 2 == 0 {
                cost = problem.append_plain(&front, job, &mut next);
            }
            prop_assert_eq!((cost, &next[..]), (problem.append(&mut front, job), &front[..]));
        }
    }

    #[test]
    fn a_front_and_the_tails_behind_it_meet_in_the_makespan(
        shop in on_real_lines(shops(1..=9, 1..=6)),
    ) {
        let shop = shop.to_builder().map_jobs(|_, job| job.release(0)).build().unwrap();
        let problem = Problem::new(&shop, Objective::Makespan);
        prop_assume!(!problem.needs_scalar_timing() && problem.line().long_buffers().is_empty());
        let (order, mut tails): (Vec<_>, _) = (problem.jobs().collect(), vec![0; problem.machine_count()]);
        for job in problem.jobs().rev() {
            problem.prepend(&mut tails, job, order.get(job + 1).map(|&next| problem.family(next)));
            let (_, front) = problem.time_prefix(&order[..job]);
            let changeover = problem.line().changeovers(front.family, problem.family(job));
            let ends = tails.iter().rev().enumerate().map(|(k, tail)| front[k] + changeover(k) + tail);
            prop_assert_eq!(ends.max(), Some(problem.cost(&order)));
        }
    }
}

#[test]
fn lanes_widen_just_past_their_largest_value() {
    let widths = [(1 << 15) - 1, 1 << 15, (1 << 31) - 1, 1 << 31].map(LaneWidth::holding);
    assert_eq!(widths, [LaneWidth::I16, LaneWidth::I32, LaneWidth::I32, LaneWidth::I64]);
}
