use bfsp_eval::internal::{Level, Problem, dispatch, simd_levels};
use bfsp_eval::testing::{objectives, seeded, shops};
use bfsp_model::{Cost, Objective};
use fearless_simd::{i16x16, prelude::*};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::screen::Screen;
use super::sketch::Sketch;
use super::{Annealing, Exchange};
use crate::search::tests::{endless_meter, measured};
use crate::search::window::Window;
use crate::search::{LANES, Random};

fn moved(window: &Window, exchange: Exchange) -> Window {
    let mut moved = window.clone();
    let span = &mut moved.jobs[exchange.span()];
    span.rotate_left(exchange.left);
    span[..exchange.gap + exchange.right].rotate_left(exchange.gap);
    moved
}

fn plain_cost(problem: &Problem, window: &Window) -> Cost {
    window.cost(problem, &mut endless_meter()).unwrap()
}

fn estimates(level: Level, sketch: &Sketch, exchange: Exchange, look_ahead: usize) -> [f32; LANES] {
    dispatch!(level, simd => {
        let mut front = vec![i16x16::splat(simd, 0); sketch.tracks.len()];
        Screen::new(simd, sketch, &mut front, look_ahead, usize::MAX).estimate(exchange).to_array()
    })
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn following_moves_is_the_same_as_timing_afresh(
        instance in shops(4..=40, 1..=6),
        objective in objectives(),
        margin in 0..=1_usize,
        seed: u64,
    ) {
        let problem = Problem::new(&instance, objective);
        let shop = measured(&problem, Level::new());
        let whole = Window::whole(&problem, &problem.jobs().collect::<Vec<_>>());
        let start = whole.cut(&shop, margin..whole.jobs.len() - margin, &mut endless_meter()).unwrap();
        let (mut annealing, mut window) = (Annealing::new(&shop, &start), start.clone());
        let mut random = Random::seed_from_u64(seed);
        for _ in 0..30 {
            let exchange = Exchange::draw(random.next_u64(), window.jobs.len(), 5, 1);
            window = moved(&window, exchange);
            prop_assert_eq!(annealing.timeline.try_move(exchange).0, plain_cost(&problem, &window));
            annealing.commit(exchange);
            prop_assert!(annealing.sketch == Annealing::new(&shop, &window).sketch);
        }
    }

    /// The estimate is exact for makespan, and for any objective if it looks ahead to the end.
    #[test]
    fn the_screen_agrees_with_plain_timing_where_nothing_is_rounded(
        instance in shops(2..=16, 1..=6).prop_filter("times fit", |shop| {
            shop.job_ids().all(|job| shop.times(job).iter().all(|&time| time < 100))
        }),
        objective in objectives(),
        bits: u64,
    ) {
        let problem = Problem::new(&instance, objective);
        let shop = measured(&problem, Level::new());
        let window = Window::whole(&problem, &problem.jobs().collect::<Vec<_>>());
        let (sketch, jobs) = (Annealing::new(&shop, &window).sketch, window.jobs.len());
        let exchange = Exchange::draw(bits, jobs, 4, LANES);
        let has_exact_tails = objective == Objective::Makespan && !shop.has_release_dates;
        let look_ahead = if has_exact_tails { 0 } else { jobs - exchange.span().end };
        for level in simd_levels() {
            let changes = estimates(level, &sketch, exchange, look_ahead);
            for (start, change) in (0..=jobs - exchange.span().end).zip(changes) {
                let after = moved(&window, Exchange { start, ..exchange });
                prop_assert_eq!(change as Cost, plain_cost(&problem, &after) - plain_cost(&problem, &window));
            }
        }
    }
}
