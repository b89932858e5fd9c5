use std::collections::HashMap;

use bfsp_eval::internal::{Front, Problem, dispatch};
use bfsp_eval::testing::{BruteForce, for_each_order, seeded};
use bfsp_heuristics::internal::Stop;
use bfsp_model::{
    Buffer, Changeover, Cost, Downtime, Instance, InstanceBuilder, Job, JobId, Objective, Time,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{setups, varied_problems};
use crate::bound::{self, QueueCost};
use crate::exact::job_set::JobSet;
use crate::exact::rules::Rules;
use crate::exact::table::{Shape, Table};
use crate::exact::{ExactOptions, Settings};

/// For the front and remaining jobs of every prefix, the least cost of those jobs.
fn best_completions(problem: &Problem) -> HashMap<(Front, JobSet), Cost> {
    let mut best = HashMap::new();
    for_each_order(&problem.jobs().collect::<Vec<_>>(), |order| {
        let (mut front, mut rest) = (problem.start().clone(), problem.cost(order));
        for (position, &job) in order.iter().enumerate() {
            let waiting = order[position..].iter().copied().collect();
            let least = best.entry((front.clone(), waiting)).or_insert(rest);
            *least = rest.min(*least);
            rest -= problem.append(&mut front, job);
        }
    });
    best
}

fn table_bound(
    table: &Table,
    settings: &Settings<'_>,
    jobs: JobSet,
    front: (&[Time], JobId),
) -> Cost {
    dispatch!(settings.simd, simd => table.bound(simd, jobs, front, &mut table.envelope()))
}

/// A scheduled job of the front's family. The table is never asked about the empty prefix.
fn last_job(problem: &Problem, front: &Front, waiting: JobSet) -> Option<JobId> {
    JobSet::first(problem.job_count())
        .without(waiting)
        .iter()
        .find(|&job| problem.family(job) == front.family)
}

/// The table's recursion in plain code, for unit weights: the value when the path has reached
/// `machine` at `time` behind the job `last`, and `counted` of the jobs must be counted as late.
fn recursion(
    problem: &Problem,
    jobs: &[JobId],
    machine: usize,
    (time, last): (Time, JobId),
    counted: usize,
) -> Cost {
    let first = |&job: &JobId| {
        let rest: Vec<JobId> = jobs.iter().copied().filter(|&other| other != job).collect();
        let (times, line) = (problem.times(job), problem.line());
        let time = time + line.changeovers(problem.family(last), problem.family(job))(machine);
        let steps_back = machine > 0 && line.blocks()[machine - 1];
        let earliest: Time = times.iter().sum();
        let unavoidable = problem.job_cost(job).at(earliest);
        let lateness = time + times[machine..].iter().sum::<Time>()
            - problem.job_cost(job).due().max(earliest);
        let mut best = Cost::MIN;
        for next in machine - usize::from(steps_back)..times.len() {
            let time = (time + times[machine..next + 1].iter().sum::<Time>(), job);
            if counted <= rest.len() {
                best = best.max(recursion(problem, &rest, next, time, counted));
            }
            if counted > 0 {
                best = best.max(lateness + recursion(problem, &rest, next, time, counted - 1));
            }
        }
        unavoidable + best
    };
    jobs.iter().map(first).min().unwrap_or(0)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_bound_exceeds_the_best_completion_of_any_prefix(
        problem in varied_problems(1..=5), setup in setups(),
    ) {
        let (settings, guide) = (setup.settings(), Vec::from_iter(problem.jobs()));
        let problem = problem.restricted_to(&guide);
        let shape = Shape::new(&problem, setup.max_keys);
        let table = Table::build(&problem, &guide, shape, problem.cost(&guide), &settings).unwrap().unwrap();
        let rules = Rules::new(&problem, &[], ExactOptions::default());
        let mut costs: Vec<_> = rules.queues.iter().map(|_| QueueCost::default()).collect();
        for ((front, waiting), least) in best_completions(&problem) {
            if let Some(last) = last_job(&problem, &front, waiting) {
                prop_assert!(table_bound(&table, &settings, waiting, (&front, last)) <= least);
            }
            rules.evaluate_queues(waiting, front.family, &mut costs);
            prop_assert!(costs.is_empty() || QueueCost::behind(&costs, |k| front[k]) <= least);
        }
    }

    #[test]
    fn the_root_bound_never_exceeds_the_optimum(problem in varied_problems(1..=6)) {
        let (stop, optimum) = (Stop::default(), BruteForce::of(&problem).optimum);
        prop_assert!(bound::at_root(&problem, &stop) <= optimum);
        prop_assert!(bound::before_proof(&problem, &[], u64::MAX, &stop) <= optimum);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_table_holds_the_value_of_the_plain_recursion(
        rows in vec((vec(1..30_i64, 3), 0..30_i64), 5), setup in setups(),
        buffers in vec(select(&[Buffer::Places(0), Buffer::Unlimited]), 2),
        changeovers in prop::option::of(vec(0..9_i64, 9)),
    ) {
        let jobs = rows.into_iter().zip(1..).map(|((times, due), name): (_, u8)| Job::new(name.to_string(), times).due(due));
        let (names, shop) = (["x", "y", "z"], Instance::builder(["A", "B", "C"]).jobs(jobs));
        let mut shop = shop.buffers(buffers).map_jobs(|id, job| job.family(names[id % 3]));
        for (pair, &time) in changeovers.iter().flatten().enumerate() {
            let row = Changeover::new(names[pair / 3], names[pair % 3], time);
            shop = shop.changeover(row).changeover(Changeover::new(names[pair % 3], names[pair / 3], time).on("B"));
        }
        let shop = shop.build().unwrap();
        let (problem, settings) = (Problem::new(&shop, Objective::Tardiness), setup.settings());
        let guide: Vec<JobId> = problem.jobs().collect();
        let table = Table::build(&problem, &guide, Shape::new(&problem, 5), problem.cost(&guide), &settings).unwrap().unwrap();
        for (front, waiting) in best_completions(&problem).into_keys() {
            let Some(last) = last_job(&problem, &front, waiting) else { continue };
            let jobs: Vec<JobId> = waiting.iter().collect();
            let lines = (0..3).flat_map(|machine| (0..=jobs.len()).map(move |counted| (machine, counted)));
            let plain = lines.map(|(machine, counted)| recursion(&problem, &jobs, machine, (front[machine], last), counted));
            prop_assert_eq!(Some(table_bound(&table, &settings, waiting, (&front, last))), plain.max());
        }
    }
}

#[test]
fn the_manuals_example_has_the_bound_that_it_shows() {
    let rows = [([5, 3, 4], 12), ([2, 6, 1], 10), ([6, 1, 2], 15), ([1, 4, 5], 14)];
    let jobs = rows.into_iter().zip(["frame", "door", "roof", "wall"]);
    let jobs = jobs.map(|((times, due), name)| Job::new(name, times).due(due));
    let shop = Instance::builder(["cut", "weld", "paint"]).jobs(jobs).build().unwrap();
    let problem = Problem::new(&shop, Objective::Tardiness);
    let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
    let table = Table::build(
        &problem,
        &[3, 0, 1, 2],
        Shape::new(&problem, 4),
        problem.cost(&[3, 0, 1, 2]),
        &settings,
    );
    let ((costs, front), rest) = (problem.time_prefix(&[1, 2]), [0, 3].into_iter().collect());
    assert_eq!((costs, &front[..]), (vec![0, 0], [8, 9, 11].as_slice()));
    assert_eq!(table_bound(&table.unwrap().unwrap(), &settings, rest, (&front, 2)), 14);
    assert_eq!(BruteForce::of(&problem).optimum, 13);
}

#[test]
fn the_root_bound_counts_changeovers_and_closures() {
    let jobs = ["a", "b", "c", "d"]
        .map(|name| Job::new(name, [1, 5]).family(if name < "c" { "x" } else { "y" }));
    let shop = Instance::builder(["cut", "weld"]).jobs(jobs);
    let bound = |shop: InstanceBuilder| {
        let problem = Problem::new(&shop.build().unwrap(), Objective::Makespan);
        problem.value(bound::at_root(&problem, &Stop::default()))
    };
    let changing = shop
        .clone()
        .changeover(Changeover::new("x", "y", 7))
        .changeover(Changeover::new("y", "x", 9));
    let closing = shop.clone().downtime(Downtime::new(10, 40).on("weld"));
    assert_eq!([shop, changing, closing].map(bound), [21, 21 + 7, 21 + 30]);
}

/// The jobs that are left are short on the second machine, whose origin is far behind the first's.
/// So a path through them falls below the cost 0, and no step back holds it up.
#[test]
fn the_table_has_room_for_a_path_that_cannot_step_back() {
    let times = [[1, 1000], [1, 1000], [1000, 1], [1000, 1]];
    let jobs = times
        .into_iter()
        .zip(["a", "b", "c", "d"])
        .map(|(times, name)| Job::new(name, times).due(1001));
    let shop = Instance::builder(["cut", "weld"]).jobs(jobs).buffers([Buffer::Unlimited]);
    let problem = Problem::new(&shop.build().unwrap(), Objective::Tardiness);
    let settings = Settings::new(ExactOptions::default(), 1, 1 << 20, Stop::default());
    let table = Table::build(
        &problem,
        &[0, 1, 2, 3],
        Shape::new(&problem, 4),
        problem.cost(&[0, 1, 2, 3]),
        &settings,
    );
    let table = table.unwrap().unwrap();
    for ((front, waiting), least) in best_completions(&problem) {
        let Some(last) = last_job(&problem, &front, waiting) else { continue };
        assert!(table_bound(&table, &settings, waiting, (&front, last)) <= least, "{front:?}");
    }
}

/// Any two neighbouring machines could work without a break, but not all four.
#[test]
fn the_root_bound_counts_blocking_on_all_machines_at_once() {
    let times = |job| if job < 4 { [9, 1, 1, 9] } else { [1, 9, 9, 1] };
    let jobs = (0..8).map(|job| Job::new(job.to_string(), times(job)));
    let shop = Instance::builder(["a", "b", "c", "d"]).jobs(jobs).build().unwrap();
    for objective in [Objective::Makespan, Objective::FlowTime] {
        let problem = Problem::new(&shop, objective);
        let (bound, optimum) = (
            bound::before_proof(&problem, &[], u64::MAX, &Stop::default()),
            BruteForce::of(&problem).optimum,
        );
        assert!((optimum * 8 / 10..=optimum).contains(&bound), "{bound} of {optimum}");
    }
}
