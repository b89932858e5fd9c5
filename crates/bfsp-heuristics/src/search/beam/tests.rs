use bfsp_eval::internal::{Problem, simd_levels};
use bfsp_eval::testing::{objectives, plain, seeded, shops};
use bfsp_model::{JobId, Time};
use proptest::prelude::*;

use super::*;
use crate::control::Stop;
use crate::search::tests::{endless_meter, is_permutation, measured};

fn front_and_cost(shop: &Shop<'_>, prefix: &[JobId]) -> (Vec<Time>, f64) {
    let mut front = vec![0; shop.problem.machine_count()];
    let cost: i64 = prefix.iter().map(|&job| shop.problem.append(&mut front, job)).sum();
    (front, shop.time(cost) / shop.weight_unit)
}

/// The score of one child, job by job and without release dates, for a layer at `origin`.
fn plain_score(shop: &Shop<'_>, pool: &Pool, child: &[JobId], origin: f64) -> f64 {
    let (&job, parent) = child.split_last().unwrap();
    let (front, cost) = front_and_cost(shop, child);
    let start = shop.clock(&front_and_cost(shop, parent).0) - origin;
    let advance = |entry: &pool::Entry| f64::from(entry.advance);
    let own = pool.entries.iter().find(|entry| entry.position as usize == job).unwrap();
    let delay = shop.clock(&front) - origin - start - advance(own);
    let (mut clock, mut score) = (start, cost);
    for entry in pool.entries.iter().filter(|entry| !parent.contains(&(entry.position as usize))) {
        clock += advance(entry);
        let (lateness, blur) = (clock - f64::from(entry.due_clock), f64::from(entry.blur));
        let chance = (0.5 + 0.5 * lateness / blur).clamp(0.0, 1.0);
        let expected = if lateness > blur { lateness } else { chance * chance * blur };
        score += f64::from(entry.weight)
            * match entry.position.cmp(&own.position) {
                std::cmp::Ordering::Less => expected + chance * (delay + advance(own)),
                std::cmp::Ordering::Equal => chance * delay,
                std::cmp::Ordering::Greater => expected + chance * delay,
            };
    }
    score + (clock + delay) * f64::from(pool.delay_cost)
}

/// Builds every layer of a beam whose guide is the file's order, and checks each prefix.
fn check_layers(shop: &Shop<'_>) {
    let (problem, jobs) = (shop.problem, shop.problem.job_count());
    let window = Window::whole(problem, &problem.jobs().collect::<Vec<_>>());
    let beam = Beam {
        shop,
        guide: &window.jobs,
        prices: &shop.work,
        temper: Temper::EVEN,
        size: Size { width: 40, pool: jobs },
    };
    let mut pass = beam.begin(&window, &mut endless_meter()).unwrap();
    let mut prefixes = vec![vec![]];
    let assert_close =
        |fast: f32, plain: f64| assert!((f64::from(fast) - plain).abs() < 0.01, "{fast} {plain}");
    for depth in 0..jobs {
        let (origin, base) = (pass.origin, front_and_cost(shop, &prefixes[0]).1);
        pass.step(shop, &mut endless_meter()).unwrap();
        let extend =
            |step: &Step| [&prefixes[step.parent as usize][..], &[step.position as usize]].concat();
        prefixes = pass.history[depth].iter().map(extend).collect();
        for (index, prefix) in prefixes.iter().enumerate() {
            let (block, lane, (front, cost)) =
                (index / LANES, index % LANES, front_and_cost(shop, prefix));
            for (row, &time) in pass.layer.fronts(block).iter().zip(&front) {
                assert_close(row.0[lane], shop.time(time) - pass.origin);
            }
            assert_close(
                pass.layer.costs[block].0[lane],
                cost - front_and_cost(shop, &prefixes[0]).1,
            );
            if !shop.has_release_dates {
                let score = pass.selection.children[index].score;
                assert_close(score, plain_score(shop, &pass.pool, prefix, origin) - base);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn lanes_hold_the_plain_fronts_costs_and_scores(shop in shops(2..=10, 1..=6), objective in objectives()) {
        for shop in [plain(&shop), shop] {
            let problem = Problem::new(&shop, objective);
            simd_levels().into_iter().for_each(|level| check_layers(&measured(&problem, level)));
        }
    }

    #[test]
    fn a_pass_keeps_every_job_when_it_is_stopped_and_ends_the_same_when_continued(
        instance in shops(2..=50, 1..=4),
        objective in objectives(),
        pool in 1..=40_usize,
        limit in 0..50_000_u64,
    ) {
        let problem = Problem::new(&instance, objective);
        let shop = measured(&problem, simd_levels()[1]);
        let guide: Vec<JobId> = problem.jobs().collect();
        let mut window = Window::whole(&problem, &guide);
        let beam = Beam { shop: &shop, guide: &guide, prices: &shop.work, temper: Temper::EVEN, size: Size { width: 20, pool } };
        let begin = || beam.begin(&window, &mut endless_meter()).unwrap();
        let (mut straight, mut sliced, mut expected) = (begin(), begin(), window.clone());
        straight.run(&shop, &mut expected, &mut endless_meter()).unwrap();
        while sliced.run(&shop, &mut window, &mut Meter::new(Stop::default(), limit)).is_err() {
            prop_assert!(window.jobs.len() == guide.len() && is_permutation(window.jobs.clone()));
        }
        prop_assert_eq!(&window.jobs, &expected.jobs);
        prop_assert!(is_permutation(window.jobs));
    }
}
