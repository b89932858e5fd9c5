use std::ops::RangeInclusive;

use bfsp_eval::internal::hybrid::{
    Dispatcher, Event, EventList, EventTimer, Layout, MOST_RISES, Totals, valid,
};
use bfsp_eval::internal::{Goal, dispatch, simd_levels};
use bfsp_eval::testing::{objectives, on_hybrid_lines, on_real_lines, seeded, shops, with_rules};
use bfsp_heuristics::internal::Stop;
use bfsp_model::{Buffer, Instance, JobId, Objective, Operation, Schedule, Sequence};
use proptest::prelude::*;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::annealing::{Pace, Random};
use crate::mirrored::Mirrored;
use crate::{Outcome, Search, lower_bounds};

fn lines(
    jobs: RangeInclusive<usize>,
    machines: RangeInclusive<usize>,
) -> impl Strategy<Value = Instance> {
    with_rules(on_hybrid_lines(shops(jobs, machines)))
}

fn all_goals() -> Vec<Goal> {
    Objective::ALL.iter().map(|&it| it.into()).chain([Goal::FirmDates]).collect()
}

/// The checked schedule, which must have these totals.
fn schedule_of(
    shop: &Instance,
    (order, rows): &(Vec<JobId>, Vec<Vec<Operation>>),
    totals: &Totals,
) -> Schedule {
    let order = shop.started().iter().map(|it| it.job).chain(order.iter().copied());
    let schedule = valid(shop, Sequence::new(shop, order).unwrap().jobs(), rows);
    all_goals()
        .into_iter()
        .for_each(|goal| assert_eq!(totals.value(goal), goal.value(&schedule), "{goal:?}"));
    schedule
}

fn file_order_list(shop: &Instance, timer: &EventTimer) -> EventList {
    timer.list_of(Sequence::file_order(shop).jobs(), &vec![Vec::new(); shop.job_count()])
}

fn usable(layout: &Layout, timer: &EventTimer, operation: u32) -> Vec<u16> {
    let Some((job, stage)) = timer.open_operation(operation) else { return Vec::new() };
    layout
        .shop
        .machines_of(stage)
        .filter(|&it| layout.time(job, it).is_some())
        .map(|it| it as u16)
        .collect()
}

/// Visits the totals of every order of the starts from `first` on, on every choice of machines.
fn for_each_list(
    layout: &Layout,
    timer: &mut EventTimer,
    list: &mut EventList,
    first: usize,
    visit: &mut impl FnMut(Totals),
) {
    if first == list.events.len() {
        return timer.time(list, 30).into_iter().for_each(visit);
    }
    for next in first..list.events.len() {
        let operation = list.events[next].operation;
        let is_too_early = |it: &Event| {
            timer.siblings(operation).contains(&it.operation) && it.operation < operation
        };
        if !list.events[first..].iter().any(is_too_early) {
            list.events.swap(first, next);
            for machine in usable(layout, timer, operation) {
                list.machines[operation as usize] = machine;
                for_each_list(layout, timer, list, first + 1, visit);
            }
            list.events.swap(first, next);
        }
    }
}

fn for_each_plan(layout: &Layout, mut visit: impl FnMut(Totals)) {
    let mut timer = EventTimer::new(layout, false);
    let mut list = file_order_list(layout.shop, &timer);
    list.events.sort_by_key(|it| it.operation);
    list.events.dedup();
    for_each_list(layout, &mut timer, &mut list, 0, &mut visit);
}

fn search(layout: &Layout, goals: &[Goal], threads: usize, work: u64) -> Outcome {
    Search {
        layout,
        goals,
        start: None,
        threads,
        seed: 1,
        work_limit: Some(work),
        stop: Stop::default(),
        observer: None,
    }
    .run()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_rule_makes_a_valid_plan_of_any_order(shop in lines(1..=12, 1..=7), seed: u64) {
        let (layout, mut order) = (Layout::new(&shop), shop.free().to_vec());
        order.shuffle(&mut Random::seed_from_u64(seed));
        let order = Sequence::nearest(&shop, order).jobs()[shop.started().len()..].to_vec();
        let (mut dispatcher, goals) = (Dispatcher::new(&layout), all_goals());
        let schedule = schedule_of(&shop, &(order.clone(), dispatcher.operations(&order)), &dispatcher.totals(&order));
        for (goal, bound) in goals.iter().zip(lower_bounds(&layout, &goals, &Stop::default())) {
            prop_assert!(bound <= goal.value(&schedule), "{goal:?}");
        }
    }

    #[test]
    fn on_an_ordered_line_the_rule_is_the_recurrence(shop in on_real_lines(shops(1..=8, 1..=5))) {
        let shop = shop.to_builder().without_state().build();
        let Ok(shop) = shop else { return Ok(()) };
        let (layout, sequence) = (Layout::new(&shop), Sequence::file_order(&shop));
        let rows = Dispatcher::new(&layout).operations(sequence.jobs());
        for job in bfsp_eval::schedule(&shop, &sequence).jobs() {
            let times = |it: Operation| (it.start, it.end, it.departure);
            prop_assert_eq!(Vec::from_iter(job.operations(&shop).map(times)), Vec::from_iter(rows[job.job()].iter().copied().map(times)));
        }
    }

    #[test]
    fn any_list_gives_a_valid_plan_and_sorting_it_delays_nothing(shop in lines(1..=7, 2..=6), seed: u64) {
        let (layout, mut random) = (Layout::new(&shop), Random::seed_from_u64(seed));
        let mut timer = EventTimer::new(&layout, false);
        let mut list = file_order_list(&shop, &timer);
        for operation in 0..list.machines.len() as u32 {
            let machines = usable(&layout, &timer, operation);
            machines.get(random.random_range(0..machines.len().max(1))).inspect(|&&it| list.machines[operation as usize] = it);
            list.events.push(Event { operation, is_leave: true });
        }
        for _ in 0..10 {
            let count = random.random_range(0..=list.events.len());
            list.events[..count].shuffle(&mut random);
            let Some(totals) = timer.time(&list, 30) else { continue };
            let (plan, mut sorted) = (timer.plan(&list), list.clone());
            let schedule = schedule_of(&shop, &plan, &totals);
            timer.sort(&mut sorted.events);
            prop_assert!(timer.time(&sorted, MOST_RISES).is_some());
            let mut pairs = plan.1.iter().flatten().zip(timer.plan(&sorted).1.into_iter().flatten());
            prop_assert!(pairs.all(|(old, new)| new.start <= old.start));
            let sequence = Sequence::new(&shop, schedule.jobs().iter().map(|it| it.job())).unwrap();
            prop_assert_eq!(&bfsp_eval::schedule(&shop, &sequence.following(&shop, &schedule)), &schedule);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn brute_force_lies_between_the_bounds_and_the_search(
        shop in lines(2..=4, 2..=4).prop_filter("small", |it| Layout::new(it).operation_count() <= 6),
        objective in objectives(),
    ) {
        let (layout, goals) = (Layout::new(&shop), all_goals());
        let (mut least, mut best) = (vec![i64::MAX; goals.len()], (i64::MAX, 0));
        for_each_plan(&layout, |totals| {
            least.iter_mut().zip(&goals).for_each(|(least, &goal)| *least = totals.value(goal).min(*least));
            best = best.min((totals.excess_wait, totals.value(objective.into())));
        });
        for ((goal, bound), least) in goals.iter().zip(lower_bounds(&layout, &goals, &Stop::default())).zip(least) {
            prop_assert!(bound <= least, "{goal:?}");
        }
        let found = search(&layout, &[objective.into()], 1, 10_000).schedule;
        prop_assert!((bfsp_eval::internal::hybrid::excess_wait(&shop, &found), found.value(objective)) <= best);
    }

    /// Jobs queue here, so the bounds of a shared stage are tight, which they seldom are on a small line.
    #[test]
    fn no_plan_of_one_crowded_stage_is_below_the_bounds(shop in shops(4..=5, 1..=1)) {
        let shop = shop.to_builder().parallel(&shop.machine_names()[0], 2).build().unwrap();
        let (layout, goals) = (Layout::new(&shop), all_goals());
        let bounds = lower_bounds(&layout, &goals, &Stop::default());
        for_each_plan(&layout, |totals| {
            goals.iter().zip(&bounds).for_each(|(&goal, &bound)| assert!(bound <= totals.value(goal), "{goal:?}"));
        });
    }

    #[test]
    fn the_mirrored_search_has_a_plan_of_its_makespan_on_every_level(
        shop in shops(4..=20, 1..=5).prop_filter("times fit", |it| it.horizon() < 1 << 26),
        counts in proptest::collection::vec(1..=4_usize, 5),
    ) {
        // Among operations that take no time, the kernel and the plan may break ties differently.
        let line = shop.to_builder().map_jobs(|id, job| job.release(0).times(shop.times(id).iter().map(|it| it + 1)));
        let line = line.buffers([Buffer::Unlimited]);
        let stages = shop.machine_names().iter().zip(counts);
        let shop = stages.fold(line, |line, (name, count)| line.parallel(name, count)).build().unwrap();
        let layout = Layout::new(&shop);
        let (mirrored, jobs) = (Mirrored::new(&layout).unwrap(), Vec::from_iter(1..=shop.job_count() as u32));
        let results = Vec::from_iter(simd_levels().into_iter().map(|level| {
            let (mut pace, mut random) = (Pace::new(Stop::default(), 30_000, None), Random::seed_from_u64(1));
            let halves = <[_; 2]>::from(jobs.split_at(jobs.len() / 2)).map(Vec::from);
            dispatch!(level, simd => mirrored.search(simd, halves, 0, &mut pace, &mut random))
        }));
        prop_assert!(results.iter().all(|result| *result == results[0]));
        let (order, rows) = mirrored.plan(&results[0].1);
        prop_assert!(valid(&shop, &order, &rows).makespan() <= results[0].0.into());
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_run_with_a_work_limit_repeats_and_obeys_the_rules(shop in lines(8..=90, 2..=6), objective in objectives()) {
        let (layout, goals) = (Layout::new(&shop), [Goal::FirmDates, objective.into(), Objective::FlowTime.into()]);
        let [first, second] = [(); 2].map(|()| search(&layout, &goals, 2, 6_000).schedule);
        prop_assert!(Sequence::new(&shop, first.jobs().iter().map(|it| it.job())).is_ok());
        prop_assert_eq!(first, second);
    }
}
