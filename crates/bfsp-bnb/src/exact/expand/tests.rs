//! Two prefixes of the same jobs meet in a chosen order. A whole proof ranks the cheaper or the
//! better one first, which hides a rule that would let the other win.

use bfsp_eval::internal::{Problem, dispatch, simd_levels};
use bfsp_eval::testing::{objectives, seeded};
use bfsp_heuristics::internal::Stop;
use bfsp_model::{Buffer, Changeover, Cost, Downtime, Instance, Job, JobId, Objective, Time};
use fearless_simd::Simd;
use proptest::collection::vec;
use proptest::prelude::*;

use super::survivors::Survivors;
use super::task::Task;
use super::worker::{Worker, expand};
use crate::exact::Pruning;
use crate::exact::frontier::{Frontier, SetHash};
use crate::exact::rules::Rules;
use crate::exact::tests::alone;

/// Above every cost in these shops.
const CUTOFF: Cost = 10_000;

/// A cost and a front. Job 0 stands for the jobs that led to them; jobs 1 and 2 wait.
type Prefix = (Cost, Vec<Time>);

/// Numbers so small that a rule which is one unit too strong soon decides the result.
fn close_calls() -> impl Strategy<Value = (Instance, Vec<Prefix>)> {
    (1..=3_usize, prop_oneof![Just(0), Just(8_i64)]).prop_flat_map(|(machines, last_release)| {
        let row = (vec(0..=3_i64, machines), 0..=12_i64, 1..=2_i64, 0..=last_release);
        // Some lines have a changeover, an unlimited buffer, or a closure of the first machine.
        let line = (vec(0..=2_i64, 3), 0..8_u8, 0..=9_i64);
        let shop = (vec(row, 3), line).prop_map(move |(rows, (changeovers, kind, closes))| {
            let jobs = rows.into_iter().enumerate().map(|(job, (times, due, weight, release))| {
                Job::new(format!("J{job}"), times).due(due).weight(weight).release(release)
            });
            let names = (0..machines).map(|machine| format!("M{machine}"));
            let shop = Instance::builder(names).jobs(jobs);
            let pairs = [("J0", "J1"), ("J1", "J2"), ("J2", "J1")].into_iter().zip(changeovers);
            let shop = match kind {
                0 | 1 => pairs.fold(shop, |shop, ((from, to), time)| {
                    shop.changeover(Changeover::new(from, to, time))
                }),
                2 => shop.buffers([Buffer::Unlimited]),
                3 => shop.downtime(Downtime::new(closes, closes + 3).on("M0")),
                _ => shop,
            };
            shop.build().unwrap()
        });
        let front = vec(0..=6_i64, machines).prop_map(|mut front| {
            front.sort_unstable();
            front
        });
        (shop, vec((0..=4_i64, front), 2))
    })
}

fn completed(problem: &Problem, (cost, front): &Prefix, suffix: [JobId; 2]) -> Cost {
    let (_, mut behind) = problem.time_prefix(&[0]);
    behind.copy_from_slice(front);
    cost + problem.cost_behind(&mut behind, suffix)
}

/// The best completion that the engine finds, when it ranks the prefixes as they are given.
fn best_found(rules: &Rules<'_>, prefixes: &[Prefix]) -> Option<Cost> {
    let mut memory = vec![0_i16; 2048];
    let mut frontier = Frontier::new(rules.problem, &mut memory, 1, 16);
    let (mut writer, _) = frontier.writer_for(1, prefixes.len());
    let layout = writer.layout();
    for ((cost, front), rank) in prefixes.iter().zip(0..) {
        let record = writer.push(SetHash::of([0].into_iter().collect()), rank);
        layout.write(record, rank, *cost, front.iter().map(|&time| time as i16));
        layout.write_jobs(record, &[0]);
    }
    let mut worker = Worker::new(rules, None, None, &Stop::default());
    while let Some(round) = frontier.next_round() {
        let (depth, records, layout) = (round.depth, round.records, round.layout);
        let task = Task {
            rules,
            table: None,
            other_tables: [None; _],
            route: None,
            cutoff: CUTOFF,
            limits: [CUTOFF; _],
            layout,
        };
        for (batches, mut writer) in round.assignments {
            for batch in &batches {
                dispatch!(simd_levels()[0], simd => expand(simd, &mut worker, &task, batch, &mut writer))
                    .unwrap();
            }
        }
        frontier.discard(depth, records);
    }
    worker.found.map(|(costs, _)| costs[0])
}

proptest! {
    #![proptest_config(seeded(15_000))]

    #[test]
    fn no_prefix_beats_one_with_a_better_completion(
        (shop, prefixes) in close_calls(), objective in objectives(),
    ) {
        let problem = Problem::new(&shop, objective);
        let both = |prefix| [[1, 2], [2, 1]].map(|suffix| completed(&problem, prefix, suffix));
        let best = prefixes.iter().flat_map(both).min();
        for rule in [Pruning::Dominance, Pruning::Lag] {
            prop_assert_eq!(best_found(&Rules::new(&problem, &[], alone(rule)), &prefixes), best, "{:?}", rule);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Families begin and end anywhere in the blocks of lanes.
    #[test]
    fn only_survivors_of_its_own_family_dominate_a_prefix(
        families in vec(vec((0..9_i64, vec(0..9_i16, 4)), 1..30), 1..6),
    ) {
        let shop = Instance::builder(["M"]).job(Job::new("J", [1])).build().unwrap();
        let active = alone(Pruning::Dominance).active_for(&Problem::new(&shop, Objective::Makespan));
        for level in simd_levels() {
            let mut survivors = Survivors::new(4);
            survivors.reset(active, 1, CUTOFF);
            for family in &families {
                survivors.next_family();
                for (index, (cost, front)) in family.iter().enumerate() {
                    let beats = |(other_cost, other): &(Cost, Vec<i16>)| {
                        other_cost <= cost && other.iter().zip(front).all(|(other, own)| other <= own)
                    };
                    let found = dispatch!(level, simd => dominates_then_push(simd, &mut survivors, front, *cost));
                    prop_assert_eq!(found, family[..index].iter().any(beats));
                }
            }
        }
    }
}

fn dominates_then_push<S: Simd>(
    simd: S,
    survivors: &mut Survivors<i16>,
    front: &[i16],
    cost: Cost,
) -> bool {
    let is_dominated = survivors.dominates(simd, front, cost);
    survivors.push::<S>(front, cost);
    is_dominated
}
