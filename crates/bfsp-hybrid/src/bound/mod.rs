//! Lower bounds that hold for every valid plan. They ignore blocking and greatest waits, and count working time.
//!
//! Each job has an earliest finish of its own. And at one stage, a set of jobs that can use only some `k` machines has
//! to share them. If `u <= k` of those run the set's jobs, each begins no earlier than its first job's *head*, and
//! each last job still has its *tail* to go. So the makespan is at least
//!
//! ```text
//! min over u of (the u least heads + all times + changeovers + the u least tails) / u
//! ```
//!
//! and likewise the `i`-th of them to be finished there is no earlier than with the `i` least times and no tails.

mod sums;

use std::collections::{BTreeSet, HashSet};

use bfsp_eval::internal::Goal;
use bfsp_eval::internal::hybrid::Layout;
use bfsp_heuristics::internal::Stop;
use bfsp_model::{Cost, Instance, JobId, Mode, Objective, Time};

use sums::Sum;

/// The most sets of machines that are tried at a stage beside all of them, the most levels into which weights are
/// rounded down, and the most heads from which on the jobs are a set of their own.
const MOST_CASES: usize = 8;

/// The most jobs that are left out of a set for their short heads, and for their short tails.
const MOST_DROPPED: usize = 16;

/// An operation that has yet to start.
#[derive(Clone, Copy)]
struct Visit {
    job: JobId,
    head: Time,
    time: Time,
    tail: Time,
    /// A bit for each of the stage's machines that it can use.
    machines: u64,
}

/// The operations at a stage that can use only these of its machines.
struct Group {
    stage: usize,
    machines: usize,
    visits: Vec<Visit>,
}

struct Relaxation<'a> {
    shop: &'a Instance,
    /// The earliest finish of each job that is not done.
    finishes: Vec<(JobId, Time)>,
    /// By stage.
    visits: Vec<Vec<Visit>>,
}

/// A bound for each goal, which holds whatever the others are. Those of the stages that a stop leaves out are weaker.
pub fn lower_bounds(layout: &Layout, goals: &[Goal], stop: &Stop) -> Vec<Cost> {
    let relaxation = Relaxation::new(layout);
    let (shop, groups) = (layout.shop, || relaxation.groups().take_while(|_| stop.check().is_ok()));
    let bound = |&goal: &Goal| match goal {
        Goal::Objective(Objective::Makespan) => {
            let alone = relaxation.finishes.iter().map(|it| it.1);
            groups()
                .map(|group| group.makespan(shop))
                .chain(alone)
                .fold(layout.past.value(goal), Time::max)
        }
        Goal::Objective(Objective::ChangeoverTime) => {
            let mut by_stage = vec![0; shop.stages().len()];
            groups().for_each(|group| {
                by_stage[group.stage] = by_stage[group.stage].max(group.changeovers(shop))
            });
            layout.past.value(goal) + by_stage.iter().sum::<Time>()
        }
        _ => {
            // Groups share jobs, so only one group's surplus may be added.
            let sum = Sum::new(&relaxation, goal);
            layout.past.value(goal)
                + sum.alone()
                + groups().map(|group| sum.surplus(&group)).max().unwrap_or(0)
        }
    };
    goals.iter().map(bound).collect()
}

impl<'a> Relaxation<'a> {
    fn new(layout: &Layout<'a>) -> Self {
        let (shop, now) = (layout.shop, layout.shop.now().unwrap_or(0));
        let mut this =
            Self { shop, finishes: Vec::new(), visits: vec![Vec::new(); shop.stages().len()] };
        let mut free = vec![now; shop.machine_count()];
        layout
            .on_line()
            .for_each(|(_, stay)| free[stay.machine] = free[stay.machine].max(stay.departure));
        for (started, stay) in layout.on_line() {
            let stage = shop.stage_of(stay.machine);
            this.add(
                started.job,
                stage + 1,
                [stay.departure, stay.end + shop.stages()[stage].min_wait],
                &free,
            );
        }
        for &job in shop.frozen()[shop.started().len()..].iter().chain(shop.free()) {
            this.add(job, 0, [now, shop.release(job)], &free);
        }
        this
    }

    /// Sends a job alone through the stages from `first` on. It may pause where it must not, which is never later.
    fn add(&mut self, job: JobId, first: usize, [mut finish, mut ready]: [Time; 2], free: &[Time]) {
        let (shop, stages) = (self.shop, Vec::from_iter(self.shop.stages_of(job, first)));
        // Least waits and unattended work may pass while the line is closed.
        let counts_plain_time = shop.working_calendar().is_always_open();
        for &stage in &stages {
            let (mut visit, own) = (
                Visit { job, head: Time::MAX, time: Time::MAX, tail: 0, machines: 0 },
                shop.machines_of(stage),
            );
            let is_unattended = shop.stages()[stage].mode == Mode::Unattended;
            finish = Time::MAX;
            for machine in own.clone().filter(|&machine| shop.can_use(job, machine)) {
                let (calendar, time) = (shop.calendar(machine), shop.times(job)[machine]);
                let start = calendar.open(ready.max(free[machine]));
                finish = finish.min(if is_unattended {
                    start + time
                } else {
                    calendar.work(start, time)
                });
                visit.head = visit.head.min(shop.working_time(start));
                visit.time =
                    visit.time.min(if is_unattended && !counts_plain_time { 0 } else { time });
                visit.machines |= 1 << (machine - own.start);
            }
            ready = finish + shop.stages()[stage].min_wait;
            self.visits[stage].push(visit);
        }
        let mut behind = None;
        for &stage in stages.iter().rev() {
            let (visit, wait) = (
                self.visits[stage].last_mut().expect("it was added"),
                shop.stages()[stage].min_wait,
            );
            visit.tail =
                behind.map_or(0, |behind| behind + if counts_plain_time { wait } else { 0 });
            behind = Some(visit.tail + visit.time);
        }
        self.finishes.push((job, shop.working_time(finish)));
    }

    fn groups(&self) -> impl Iterator<Item = Group> {
        self.visits.iter().enumerate().filter(|it| !it.1.is_empty()).flat_map(|(stage, visits)| {
            let all = visits.iter().fold(0, |all, visit| all | visit.machines);
            let sets = BTreeSet::from_iter(
                visits.iter().map(|it| (it.machines.count_ones(), it.machines)),
            );
            let sets =
                sets.into_iter().map(|it| it.1).filter(move |&it| it != all).take(MOST_CASES);
            [all].into_iter().chain(sets).map(move |set| {
                let visits =
                    visits.iter().copied().filter(|visit| visit.machines & !set == 0).collect();
                Group { stage, machines: set.count_ones() as usize, visits }
            })
        })
    }
}

fn sorted(values: impl Iterator<Item = Time>) -> Vec<Time> {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values
}

/// The least over `u` of `(total + the first u terms) / u`, rounded up.
fn least_share(total: Time, terms: impl Iterator<Item = Time>) -> Time {
    let sums = terms.scan(i128::from(total), |sum, term| {
        *sum += i128::from(term);
        Some(*sum)
    });
    sums.zip(1..).map(|(sum, used)| (sum + used - 1).div_euclid(used) as Time).min().unwrap_or(0)
}

impl Group {
    /// For each family of these visits, the shortest changeover into it from another family, and the shortest as a
    /// machine's first. Some job of it pays one of the two. A matrix that lists only some pairs has others of no time.
    fn entries(&self, shop: &Instance, visits: &[Visit]) -> Vec<[Time; 2]> {
        let ((matrix, families), machines) =
            (shop.changeover_matrix(), shop.machines_of(self.stage));
        let shortest = |from, to| {
            matrix.between(from, to)[machines.clone()].iter().copied().min().unwrap_or(0)
        };
        let entry = |to| {
            let first = shortest(matrix.families(), to);
            let others = (0..matrix.families()).filter(|&from| from != to);
            [
                if matrix.is_dense() {
                    others.map(|from| shortest(from, to)).min().unwrap_or(first)
                } else {
                    0
                },
                first,
            ]
        };
        let own = HashSet::<_>::from_iter(
            visits.iter().filter(|_| !matrix.is_zero()).map(|it| families[it.job]),
        );
        own.into_iter().map(entry).collect()
    }

    /// Each machine's first job brings one family in without a change from another.
    fn changeovers(&self, shop: &Instance) -> Time {
        let entries = self.entries(shop, &self.visits);
        let savings = sorted(entries.iter().map(|[other, first]| (first - other).min(0)));
        entries.iter().map(|it| it[0]).chain(savings.into_iter().take(self.machines)).sum()
    }

    /// A few jobs with short heads or tails may weaken the bound by more than their times add, so it is also taken
    /// without those. Release dates spread the heads widely, so some later ones are tried too.
    fn makespan(mut self, shop: &Instance) -> Time {
        self.visits.sort_unstable_by_key(|visit| visit.head);
        let (count, entries) = (self.visits.len(), self.entries(shop, &self.visits));
        let mut by_tail = Vec::from_iter(0..count);
        by_tail.sort_unstable_by_key(|&it| self.visits[it].tail);
        let mut best = 0;
        for first in
            (0..count.min(MOST_DROPPED)).chain((0..count).step_by(count.div_ceil(MOST_CASES)))
        {
            let tails = Vec::from_iter(
                by_tail
                    .iter()
                    .copied()
                    .filter(|&it| it >= first)
                    .take(MOST_DROPPED + self.machines),
            );
            let all: Time = self.visits[first..].iter().map(|visit| visit.time).sum();
            for (dropped, kept) in (0..tails.len().min(MOST_DROPPED)).map(|it| tails.split_at(it)) {
                // The changeovers count for the whole set only. That of a machine's first job may be done before it comes.
                let entries = if first + dropped.len() == 0 { &entries[..] } else { &[] };
                let saved =
                    sorted(entries.iter().map(|it| -it[0])).into_iter().chain(std::iter::repeat(0));
                let total = dropped
                    .iter()
                    .map(|&it| -self.visits[it].time)
                    .chain(entries.iter().map(|it| it[0]))
                    .sum::<Time>();
                let ends = (first..count).filter(|it| !dropped.contains(it)).zip(kept).zip(saved);
                let ends = ends.map(|((early, &late), saved)| {
                    self.visits[early].head + self.visits[late].tail + saved
                });
                best = best.max(least_share(all + total, ends.take(self.machines)));
            }
        }
        best
    }
}
