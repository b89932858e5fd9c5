use bfsp_eval::internal::{Front, Problem, dispatch, simd_levels};
use bfsp_eval::testing::{BruteForce, objectives, on_real_lines, seeded, shops};
use bfsp_heuristics::internal::{Stop, WorkCounter};
use bfsp_model::{Buffer, Cost, Instance, Job, JobId, Mode, Objective, Shift, Time};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::charges::Points;
use super::grid::{Cell, Grid, mean};
use super::nearest::{ProfileIndex, clip, words};
use super::network::State;
use super::section::Section;
use super::{LastJobs, RouteBound, RouteTuning, Stage};
use crate::exact::job_set::JobSet;
use crate::exact::tests::{setups, varied_problems};
use crate::exact::{ExactOptions, Settings};

/// Takes the bound through two stages, and hands it over after each. Returns the better bound, unless the
/// problem gets none.
fn tune(
    problem: &Problem,
    guide: &[JobId],
    profiles: usize,
    settings: &Settings<'_>,
    mut check: impl FnMut(&RouteBound<'_>),
) -> Option<Cost> {
    let stage = Stage { from: 0, to: Stage::seeds(guide.len()) + profiles };
    let mut tuning = RouteTuning::new(problem, guide, stage, settings)?;
    let (mut counter, mut best) = (WorkCounter::new(&Stop::default()), 0);
    for _ in 0..2 {
        while tuning.bound().is_none() {
            tuning.round(problem.cost(guide), settings, &mut counter).unwrap().then_some(())?;
        }
        check(&tuning.bound()?);
        best = best.max(tuning.bound()?.at_root());
        let stage = Stage { from: tuning.profiles(), to: tuning.profiles() + profiles };
        tuning = tuning.with_stage(stage);
        tuning.least = if guide.len() <= 6 { BruteForce::of(problem).optimum } else { best };
    }
    Some(best)
}

/// Checks a prefix and all that begin with it. Returns the least cost of the waiting jobs.
fn check_prefixes(
    problem: &Problem,
    route: &RouteBound<'_>,
    settings: &Settings<'_>,
    (order, front): (&[u8], &Front),
) -> Cost {
    let scheduled = order.iter().map(|&job| job.into()).collect();
    let waiting = JobSet::first(problem.job_count()).without(scheduled);
    if waiting.count() == 0 {
        return problem.cost_behind(&mut front.clone(), []);
    }
    let position = LastJobs::of(order).and_then(|jobs| {
        let (front, waiting) = ((|station: usize| front[station], jobs), route.waiting(waiting));
        dispatch!(settings.simd, simd => route.locate(simd, front, waiting, &mut route.query()))
    });
    let best_with = |job: JobId| {
        let (order, mut next) = ([order, &[job as u8]].concat(), front.clone());
        let own = problem.append(&mut next, job);
        let rest = check_prefixes(problem, route, settings, (&order, &next));
        if let Some(position) = &position {
            assert!(
                route.behind_child(position, job, |station| next[station]) <= rest,
                "{order:?}"
            );
            assert!(route.promising(position, waiting, own + rest + 1).contains(job), "{order:?}");
        }
        own + rest
    };
    let least = waiting.iter().map(best_with).min().unwrap();
    assert!(position.is_none_or(|position| route.behind(&position) <= least), "{order:?}");
    least
}

/// Every state's value by the plain recursion in 64 bits, for a problem without release dates.
fn plain_values(route: &RouteBound<'_>) -> Vec<Vec<Points>> {
    let RouteBound { network, charges, values, .. } = route;
    let (grid, profiles) = (&network.grid, &network.profiles);
    let row = |profile| {
        let cells = 0..grid.horizon + grid.reach;
        cells
            .map(|cell| values.at(State { profile, cell }) * Points::from(cell >= grid.horizon))
            .collect()
    };
    let mut plain: Vec<Vec<Points>> = (0..profiles.len() as u32).map(row).collect();
    for cell in (0..grid.horizon).rev() {
        for profile in 0..profiles.len() as u32 {
            let completion = cell + profiles.completion(profile);
            let arcs = network.arcs(profile).iter().filter(|arc| !arc.is_barred());
            let onward = arcs.map(|arc| plain[arc.to as usize][cell + arc.advance as usize]);
            plain[profile as usize][cell] = onward.fold(charges.ending[completion], Points::min)
                + charges.at(profiles.jobs(profile).job(), completion as Cell);
        }
    }
    plain
}

/// Shops whose every job takes time, so that they all get the bound.
fn busy_shops(jobs: usize, machines: usize) -> impl Strategy<Value = Instance> {
    let scale = select([1, 1, 37, 1_i64 << 30].as_slice());
    (vec((vec(1..=99_i64, machines), 0..50 * jobs as Time), jobs), scale).prop_map(
        move |(rows, scale)| {
            let job = |(name, (times, due)): (usize, (Vec<Time>, Time))| {
                Job::new(name.to_string(), times.iter().map(|time| time * scale + 1))
                    .due(due * scale)
            };
            let shop = Instance::builder((0..machines).map(|machine| format!("M{machine}")));
            shop.jobs(rows.into_iter().enumerate().map(job)).build().unwrap()
        },
    )
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_bound_never_exceeds_the_best_completion_of_any_prefix(
        problem in varied_problems(2..=6), setup in setups(), profiles in select(&[0, 10, 60]),
    ) {
        let (settings, guide) = (setup.settings(), Vec::from_iter(problem.jobs()));
        let problem = problem.restricted_to(&guide);
        let check = |route: &RouteBound<'_>| {
            let optimum = check_prefixes(&problem, route, &settings, (&[], problem.start()));
            assert!(route.at_root() <= optimum);
        };
        let best = tune(&problem, &guide, profiles, &settings, check);
        prop_assert!(best.unwrap_or(0) <= BruteForce::of(&problem).optimum);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A tight bound is what shows an error of one unit. So this also demands that it is tight.
    #[test]
    fn the_bound_holds_when_it_comes_near_the_optimum(shop in busy_shops(6, 3), objective in objectives()) {
        let problem = Problem::new(&shop, objective);
        let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
        let truth = BruteForce::of(&problem);
        let guide = truth.runner_up.unwrap_or(problem.jobs().collect());
        let check = |route: &RouteBound<'_>| _ = check_prefixes(&problem, route, &settings, (&[], problem.start()));
        let best = tune(&problem, &guide, 100, &settings, check).unwrap();
        prop_assert!((truth.optimum / 4 * 3..=truth.optimum).contains(&best), "{best} of {}", truth.optimum);
    }

    /// Only the last machine works at night, so the whole line has no clock that stops.
    #[test]
    fn a_section_sees_the_nights_that_its_machines_share(
        shop in busy_shops(6, 4), objective in objectives(), (opens, closes) in (0..100_i64, 150..300_i64), buffer in 0..=1_usize,
    ) {
        let unit = shop.horizon() / 2400 + 1;
        let shift = |(machine, earlier)| Shift::new(opens * unit, (closes - earlier) * unit, 400 * unit).on(machine);
        let shifts = [("M0", 0), ("M1", 20), ("M2", 0)].map(shift);
        let shop = shifts.into_iter().fold(shop.to_builder(), |it, shift| it.shift(shift));
        let problem = Problem::new(&shop.buffers([0, buffer, 0].map(Buffer::Places)).build().unwrap(), objective);
        let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
        let truth = BruteForce::of(&problem);
        let guide = truth.runner_up.unwrap_or(problem.jobs().collect());
        let check = |route: &RouteBound<'_>| _ = check_prefixes(&problem, route, &settings, (&[], problem.start()));
        let best = tune(&problem, &guide, 100, &settings, check);
        let best = best.ok_or_else(|| TestCaseError::reject("a job takes less than a cell"))?;
        let least = if objective == Objective::FlowTime { truth.optimum / 3 * 2 } else { 0 };
        prop_assert!((least..=truth.optimum).contains(&best), "{best} of {}", truth.optimum);
    }

    /// The nights are from far shorter to far longer than what a job can do in them.
    #[test]
    fn the_bound_counts_unattended_operations_and_waits_in_shifts(
        shop in busy_shops(6, 3), objective in objectives(), (day, night) in (110..400_i64, 1..300_i64),
        stages in vec((select(Mode::ALL), 0..40_i64, proptest::option::of(0..40_i64)), 2), buffer in 0..=1_usize,
    ) {
        let unit = shop.job_ids().flat_map(|job| shop.times(job)).max().unwrap() / 100 + 1;
        let stage = |(index, &(mode, least, more)): (usize, &(Mode, Time, Option<Time>))| {
            bfsp_model::Stage::new(format!("M{index}")).mode(mode).min_wait(least * unit).max_wait(more.map(|more| (least + more) * unit))
        };
        let stages = stages.iter().enumerate().map(stage).chain([bfsp_model::Stage::new("M2").mode(Mode::Unattended)]);
        let shop = stages.fold(shop.to_builder(), |it, stage| it.stage(stage));
        let shop = shop.shift(Shift::new(0, day * unit, (day + night) * unit)).buffers([Buffer::Places(buffer)]).build();
        let problem = Problem::new(&shop.map_err(|_| TestCaseError::reject("a job cannot pass"))?, objective);
        let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
        let truth = BruteForce::of(&problem);
        let guide = truth.runner_up.unwrap_or(problem.jobs().collect());
        let check = |route: &RouteBound<'_>| _ = check_prefixes(&problem, route, &settings, (&[], problem.start()));
        let best = tune(&problem, &guide, 100, &settings, check);
        let best = best.ok_or_else(|| TestCaseError::reject("a job takes less than a cell"))?;
        let least = if objective == Objective::FlowTime && day > 300 { truth.optimum / 3 * 2 } else { 0 };
        prop_assert!((least..=truth.optimum).contains(&best), "{best} of {}", truth.optimum);
    }

    #[test]
    fn rounding_never_holds_a_job_back_further(shop in busy_shops(12, 4), most in 0..20_i64) {
        let shop = shop.to_builder().map_stages(|it| if it.name == "M3" { it } else { it.max_wait(most) });
        let problem = Problem::new(&shop.build().unwrap(), Objective::Makespan);
        let grid = Grid::new(&problem, &Vec::from_iter(problem.jobs())).unwrap();
        let (mut front, mut next) = (problem.time_prefix(&[0]).1, vec![0; grid.width()]);
        for job in problem.jobs().skip(1) {
            grid.append((&Vec::from_iter(grid.cells(|it| front[it])), job - 1), job, &mut next);
            problem.append(&mut front, job);
            prop_assert!(grid.cells(|it| front[it]).zip(&next).all(|(truth, &own)| own <= truth));
        }
    }

    /// A guide of one job makes the clock end long before the sequence.
    #[test]
    fn no_job_is_later_on_a_clock_that_lacks_the_later_nights(shop in busy_shops(12, 2)) {
        let longest = *shop.job_ids().flat_map(|job| shop.times(job)).max().unwrap();
        let shop = shop.to_builder().map_stages(|it| it.mode(Mode::Unattended)).shift(Shift::new(0, longest / 3, 2 * longest));
        let problem = Problem::new(&shop.build().unwrap(), Objective::Makespan);
        let ((section, relaxed), jobs) = (Section::choose(&problem, &[0]), Vec::from_iter(problem.jobs()));
        for (job, completion) in section.completions(&relaxed, &jobs).into_iter().enumerate() {
            prop_assert!(completion <= problem.time_prefix(&jobs[..=job]).1[1]);
        }
    }

    #[test]
    fn an_arc_leads_only_to_a_memory_of_jobs_that_were_taken(shop in busy_shops(12, 2)) {
        let problem = Problem::new(&shop, Objective::Makespan);
        let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
        let mut longest = 0;
        tune(&problem, &Vec::from_iter(problem.jobs()), 100, &settings, |RouteBound { network, .. }| {
            for (profile, memory) in (0..network.profiles.len() as u32).map(|id| (id, network.profiles.memory(id))) {
                longest = memory.count().max(longest);
                for (job, arc) in network.arcs(profile).iter().enumerate() {
                    assert_eq!(arc.is_barred(), memory.contains(job));
                    assert!(arc.is_barred() || network.profiles.memory(arc.to).without(memory).only() == Some(job));
                }
            }
        });
        prop_assert!(longest > 2);
    }

    #[test]
    fn the_values_are_those_of_the_plain_recursion(
        shop in on_real_lines(shops(3..=9, 1..=4)), objective in objectives(), setup in setups(),
    ) {
        let shop = shop.to_builder().map_jobs(|_, job| job.release(0)).build().unwrap();
        let (problem, settings) = (Problem::new(&shop, objective), setup.settings());
        let guide = Vec::from_iter(problem.jobs());
        tune(&problem.restricted_to(&guide), &guide, 20, &settings, |route| {
            // The way to a section is a release date.
            if route.network.earliest.iter().any(Option::is_some) || !route.network.delays.is_empty() {
                return;
            }
            let plain = plain_values(route);
            for cell in 0..route.network.grid.horizon {
                let values = plain.iter().zip(0..).map(|(row, profile)| (row[cell], route.values.at(State { profile, cell })));
                let least = values.clone().map(|(plain, _)| plain).min().unwrap();
                // Only values far above the least are cut off.
                values.for_each(|(plain, own)| assert!(own == plain || (least + 4000..plain).contains(&own)));
            }
        });
    }

    #[test]
    fn the_index_finds_the_profile_that_a_plain_search_does(
        fronts in vec(vec(0..300, 4), 2..100), memories in vec([0..40_usize, 0..40], 100), barred in vec(0..40_usize, 0..40),
    ) {
        let (memory, barred) = (|id: usize| JobSet::from_iter(memories[id]), JobSet::from_iter(barred));
        let centred = |front: &Vec<Cell>| Vec::from_iter(front.iter().map(|time| time - mean(front)));
        let (front, profiles) = (centred(&fronts[0]), Vec::from_iter(fronts[1..].iter().map(centred)));
        let score = |id: usize| {
            let profile = &profiles[id];
            let shift = front.iter().zip(profile).map(|(time, own)| time - own).min().unwrap();
            8 * shift + 2 * profile.iter().sum::<Cell>() + memory(id).count() as Cell
        };
        let mut index = ProfileIndex::default();
        profiles.iter().zip(0..).for_each(|(profile, id)| index.push(id, profile, memory(id as usize), 40));
        let clipped = Vec::from_iter(front.iter().copied().map(clip));
        for level in simd_levels() {
            let found = dispatch!(level, simd => index.best(simd, (&clipped, &words(barred)[..3]), 0));
            let (found, is_permitted) = (found.map(|it| it.1 as usize), |&id: &usize| memory(id).is_disjoint(barred));
            prop_assert_eq!(found.map(score), (0..profiles.len()).filter(is_permitted).map(score).max());
            prop_assert!(found.iter().all(is_permitted));
        }
    }
}

#[test]
fn a_job_that_takes_no_time_leaves_the_proof_without_the_bound() {
    let jobs = [("a", 0), ("b", 50), ("c", 70)].map(|(name, time)| Job::new(name, [time]));
    let shop = Instance::builder(["cut"]).jobs(jobs).build().unwrap();
    let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
    let problem = Problem::new(&shop, Objective::FlowTime);
    assert_eq!(tune(&problem, &[0, 1, 2], 10, &settings, |_| {}), None);
}
