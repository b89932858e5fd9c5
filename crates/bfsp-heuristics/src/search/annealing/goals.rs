//! Simulated annealing for what the vector kernels cannot price: a count of late jobs, the changeover
//! time, and a goal behind prior ones.
//!
//! The prior goals are constraints with adaptive penalties, as in the tabu search of Gendreau, Hertz
//! and Laporte (1994). The *energy* that is minimised is
//!
//! ```text
//! the own goal's cost + Σ over the prior goals of  multiplier * that goal's cost
//! ```
//!
//! A multiplier rises while the sequence is worse for its goal than the best one, and else falls. So
//! the walk keeps to the edge of what is allowed, and crosses it to get from one side to another.

use bfsp_eval::internal::{Family, GoalCosts, MAX_GOALS, Problem};
use bfsp_model::{Cost, JobId, Time};
use rand::Rng;

use super::Cooling;
use super::exchange::Exchange;
use super::timeline::Timeline;
use crate::control::{Stoppable, WorkCounter};
use crate::search::parameters::{GAP_BITS, LATE_RAMP, LATE_STEP, MULTIPLIER_STEPS, RUN_MOVES};
use crate::search::random::{Random, metropolis_threshold};
use crate::search::window::Window;

/// The fewest moves between two changes of the temperature and the multipliers.
const MOVES_PER_STEP: usize = 256;

/// A sequence with its cost under each goal.
pub(in crate::search) type Ranked = (GoalCosts, Vec<JobId>);

/// What the walks of one search share.
pub(in crate::search) struct Goals<'a> {
    pub problem: &'a Problem,
    /// The problem of each goal alone.
    pub goals: Vec<Problem>,
    /// What a small change typically costs under each. Energies count the own goal's.
    pub units: [f64; MAX_GOALS],
    /// The mean time between two completions.
    pace: f64,
}

impl<'a> Goals<'a> {
    pub fn new(problem: &'a Problem, sequence: &[JobId]) -> Self {
        let goals = Vec::from_iter((0..problem.goal_count()).map(|goal| problem.of_goal(goal)));
        let loads = (0..problem.machine_count())
            .map(|station| problem.jobs().map(|job| problem.times(job)[station]).sum::<Time>());
        let pace = loads.max().unwrap_or(0).max(1) as f64 / problem.job_count() as f64;
        let mut units = [1.0; MAX_GOALS];
        for (unit, goal) in units.iter_mut().zip(&goals) {
            *unit = typical_change(goal, sequence, pace);
        }
        Self { problem, goals, units, pace }
    }

    /// Walks from the `best` sequence so far, and replaces that by what is better. Temperatures count
    /// typical changes of the own goal's cost. A walk from another `start` takes no move that leaves its
    /// changeover time above the target. Returns where the walk ended.
    pub fn anneal(
        &self,
        start: Option<&[JobId]>,
        best: &mut Ranked,
        cooling: Cooling,
        random: &mut Random,
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<Ranked> {
        let (problem, own) = (self.problem, self.problem.own_goal());
        let (window, began) = (Window::whole(problem, start.unwrap_or(&best.1)), counter.ticks());
        let mut walk = Walk::new(
            self,
            &window,
            start.filter(|_| problem.changeover_weight() > 0).map(|_| cooling.target),
        );
        counter.charge(1000 + 4 * best.1.len() * (10 + problem.machine_count()))?;
        let is_capped = walk.cap.is_some();
        while counter.ticks() - began < cooling.length && best.0[own] > cooling.target {
            let temperature = cooling.at((counter.ticks() - began) as f64 / cooling.length as f64);
            for _ in 0..MOVES_PER_STEP.max(best.1.len()) {
                let allowance = temperature * metropolis_threshold(random);
                let ticks = match problem.is_plain() {
                    true => walk.try_move::<true>(random.next_u64(), allowance),
                    false => walk.try_move::<false>(random.next_u64(), allowance),
                };
                if walk.costs < best.0 {
                    best.0 = walk.costs;
                    best.1.copy_from_slice(&walk.timeline.order);
                }
                counter.charge(ticks)?;
                if counter.ticks() - began >= cooling.length {
                    return Ok((walk.costs, walk.timeline.order));
                }
            }
            for goal in (0..own).filter(|_| !is_capped) {
                let factor = MULTIPLIER_STEPS[usize::from(walk.costs[goal] > best.0[goal])];
                walk.multipliers[goal] = (walk.multipliers[goal] * factor).clamp(1e-3, 1e6);
            }
            walk.price();
            counter.charge(20 * best.1.len())?;
        }
        Ok((walk.costs, walk.timeline.order))
    }
}

/// What it typically costs if one job changes places: a changeover, or one job's time for some of the
/// jobs that are late.
fn typical_change(goal: &Problem, sequence: &[JobId], pace: f64) -> f64 {
    let mean = |costs: &mut dyn Iterator<Item = Cost>| {
        let costs = costs.filter(|&cost| cost > 0);
        let (count, sum) =
            costs.fold((0.0, 0.0), |(count, sum), it| (count + 1.0, sum + it as f64));
        sum / f64::max(count, 1.0)
    };
    let costs = || sequence.iter().map(|&job| goal.job_cost(job));
    let to = |index: usize| sequence[(index * 7919 + 1) % sequence.len()];
    let pairs = sequence.iter().enumerate();
    let changeover =
        mean(&mut pairs.map(|(index, &job)| goal.changeover_cost(goal.family(job), to(index))));
    let late = goal.time_prefix(sequence).0.into_iter().filter(|&cost| cost > 0).count();
    let slope = mean(&mut costs().map(|it| it.linear().weight)) * (1.0 + late as f64 / 2.0).sqrt();
    let change = changeover
        + mean(&mut costs().map(|it| it.penalty())) / LATE_RAMP
        + pace * (slope + goal.makespan_weight() as f64);
    if change > 0.0 { change } else { 1.0 }
}

/// A job's energy by its completion time: `weight * late + min(step + ramp * late, penalty)` if it is
/// `late` at all, and `rate * completion` in any case.
#[derive(Clone, Copy, Default)]
struct JobEnergy {
    due: f64,
    rate: f64,
    weight: f64,
    step: f64,
    ramp: f64,
    penalty: f64,
}

impl JobEnergy {
    #[inline(always)]
    fn at(&self, completion: Time) -> f64 {
        let late = completion as f64 - self.due;
        let own = self.weight * late + self.penalty.min(self.step + self.ramp * late);
        self.rate * completion as f64 + if late > 0.0 { own } else { 0.0 }
    }
}

struct Walk<'a> {
    goals: &'a Goals<'a>,
    timeline: Timeline<'a>,
    costs: GoalCosts,
    /// The most changeover time that it may have.
    cap: Option<Cost>,
    /// In typical changes of the own goal, for one of each goal.
    multipliers: [f64; MAX_GOALS],
    /// The energy of each job, and of one unit of the makespan and of changeover time.
    jobs: Vec<JobEnergy>,
    makespan: f64,
    changeover: f64,
    /// By position: the family, and the energy of the jobs from there on, with the makespan's.
    families: Vec<Family>,
    rest: Vec<f64>,
}

impl<'a> Walk<'a> {
    fn new(goals: &'a Goals<'a>, window: &'a Window, cap: Option<Cost>) -> Self {
        let (problem, jobs) = (goals.problem, window.jobs.len());
        let mut walk = Self {
            goals,
            timeline: Timeline::new(problem, window),
            costs: problem.goal_costs(&window.jobs),
            cap,
            multipliers: [1.0; MAX_GOALS],
            jobs: vec![JobEnergy::default(); jobs],
            makespan: 0.0,
            changeover: 0.0,
            families: window.jobs.iter().map(|&job| problem.family(job)).collect(),
            rest: vec![0.0; jobs + 1],
        };
        walk.price();
        walk
    }

    /// Sums the goals up with their multipliers. A job has one due date in all that count it.
    fn price(&mut self) {
        let Goals { problem, goals, units, pace } = self.goals;
        self.jobs.fill(JobEnergy::default());
        (self.makespan, self.changeover) = (0.0, 0.0);
        for (index, goal) in goals.iter().enumerate() {
            let factor = self.multipliers[index] / units[index];
            self.makespan += factor * goal.makespan_weight() as f64;
            self.changeover += factor * goal.changeover_weight() as f64;
            // Most moves leave a count as it is. So a job that is only a little late counts in part.
            let step = if index == problem.own_goal() { LATE_STEP } else { 1.0 };
            for (job, energy) in self.jobs.iter_mut().enumerate() {
                let cost = goal.job_cost(job);
                let [weight, penalty] =
                    [cost.linear().weight, cost.penalty()].map(|it| factor * it as f64);
                if cost.due() == 0 {
                    energy.rate += weight;
                } else if !cost.is_free() {
                    energy.weight += weight;
                    energy.due = cost.due() as f64;
                }
                energy.step += step * penalty;
                energy.ramp += (1.0 - step) * penalty / (LATE_RAMP * pace);
                energy.penalty += penalty;
            }
        }
        self.sum_up();
    }

    fn sum_up(&mut self) {
        let Timeline { order, completions, .. } = &self.timeline;
        let mut sum = self.makespan * completions[order.len()] as f64;
        self.rest[order.len()] = sum;
        for ((rest, &job), &completion) in
            self.rest.iter_mut().zip(order).zip(&completions[1..]).rev()
        {
            sum += self.jobs[job].at(completion);
            *rest = sum;
        }
    }

    /// Draws a move, and makes it if it adds at most `allowance`. Returns the ticks that took.
    #[inline(always)]
    fn try_move<const IS_PLAIN: bool>(&mut self, bits: u64, allowance: f64) -> usize {
        let (problem, jobs) = (self.goals.problem, self.families.len());
        let run_moves = RUN_MOVES[usize::from(self.cap.is_some())];
        let of_runs = (!IS_PLAIN && problem.line().has_changeovers() && !bits >> 60 < run_moves)
            .then(|| Exchange::draw_of_runs(bits, &self.families));
        // Half of the other moves may go anywhere, since a job that is given up on belongs at the end.
        let gap_bits = (jobs.ilog2() + 2).min(if bits >> 61 & 1 == 0 { GAP_BITS } else { 14 });
        let exchange =
            of_runs.flatten().unwrap_or_else(|| Exchange::draw_single(bits, jobs, gap_bits));
        let span = exchange.span();
        // The jobs from the span on can gain no more than all that they cost.
        let mut change = self.changeover_change(exchange);
        let own = problem.own_goal();
        let room =
            self.cap.map_or(f64::INFINITY, |cap| self.changeover * (cap - self.costs[own]) as f64);
        // Under a cap only the prior goals matter, and the jobs behind the last that costs anything do not.
        let is_idle = self.cap.is_some() && self.rest[span.start] == 0.0 && change == 0.0;
        if change - self.rest[span.start] > allowance || change > room || is_idle {
            return 60;
        }
        let Some(timed) = self.timeline.time_move::<IS_PLAIN>(exchange) else {
            return 60 + span.len();
        };
        let mut ticks =
            100 + timed * (8 + problem.machine_count() * problem.timing_effort()) * 3 / 2;
        if self.changeover > 0.0 && problem.rules().is_some() {
            change = self.changeover * self.changeovers_over(span.start, span.end);
        }
        change -= self.rest[span.start];
        let mut last = 0;
        for (job, completion) in self.timeline.tried() {
            (change, last) = (change + self.jobs[job].at(completion), completion);
            ticks += 2;
            if change > allowance {
                return ticks;
            }
        }
        if change + self.makespan * last as f64 <= allowance {
            self.timeline.commit();
            for position in span {
                self.families[position] = problem.family(self.timeline.order[position]);
            }
            self.sum_up();
            self.costs = self.timeline.goal_costs();
            ticks += 10 * jobs + timed * problem.machine_count();
        }
        ticks
    }

    /// The changeovers between the jobs at two positions, where the first is given by the one behind it.
    #[inline(always)]
    fn arc(&self, behind: usize, to: usize) -> Time {
        let problem = self.goals.problem;
        let from = behind.checked_sub(1).map_or(problem.start().family, |it| self.families[it]);
        self.families.get(to).map_or(0, |&to| problem.line().matrix().total(from, to))
    }

    /// The change in the changeovers' energy, unless pinned jobs stay behind.
    #[inline(always)]
    fn changeover_change(&self, exchange: Exchange) -> f64 {
        if self.changeover == 0.0 {
            return 0.0;
        }
        let (span, mut change) = (exchange.span(), 0);
        let mut behind = span.start;
        for piece in exchange.pieces().into_iter().filter(|piece| !piece.is_empty()) {
            change += self.arc(behind, piece.start) - self.arc(piece.start, piece.start);
            behind = piece.end;
        }
        self.changeover
            * (change + self.arc(behind, span.end) - self.arc(span.end, span.end)) as f64
    }

    /// How much longer the changeovers into the positions `start..=end` take in the move last timed.
    fn changeovers_over(&self, start: usize, end: usize) -> f64 {
        let problem = self.goals.problem;
        let mut last = start.checked_sub(1).map_or(problem.start().family, |it| self.families[it]);
        let change = self.timeline.tried().zip(start..=end).map(|((job, _), position)| {
            let from = std::mem::replace(&mut last, problem.family(job));
            problem.line().matrix().total(from, last) - self.arc(position, position)
        });
        change.sum::<Time>() as f64
    }
}
