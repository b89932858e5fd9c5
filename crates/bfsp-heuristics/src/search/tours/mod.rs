//! The makespan without waits is an asymmetric travelling salesman's problem (Wismer 1972). This solves it with
//! the genetic algorithm of Nagata and Soler (2012), whose [`crossover`] assembles the arcs of two tours.
//!
//! A population runs until it has converged. The next one is larger, so a run is good whenever it stops.

mod crossover;
mod graph;
#[cfg(test)]
mod tests;

use bfsp_eval::internal::{Problem, Properties};
use bfsp_model::{Cost, JobId};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use self::crossover::{Crossover, Tour};
use self::graph::Graph;
use super::parameters::{CHILDREN, FIRST_TOURS, MOST_TOURS, TOUR_GROWTH};
use super::random::Random;
use crate::control::{Incumbent, Stop, StopReason, Stoppable, TICKS_PER_UNIT, Ticks};

/// No release date may absorb a delay, and the makespan is all that counts.
const NEEDS: Properties = Properties::DELAYS_DO_NOT_SHRINK
    .union(Properties::ONE_GOAL)
    .union(Properties::ANY_ORDER)
    .union(Properties::COST_OF_COMPLETIONS);

/// The tables grow with the square of the jobs, and the assignment with their cube.
const JOBS: std::ops::RangeInclusive<usize> = 4..=2000;
const BYTES_PER_PAIR: usize = 12;

pub(super) struct TourSearch<'a> {
    problem: &'a Problem,
    threads: usize,
    random: Random,
    /// Built by the first round, where it can be interrupted.
    graph: Option<Graph>,
    population: Vec<Tour>,
    /// How many tours it should have, and how many of them hold each arc.
    size: usize,
    counts: Vec<u16>,
    spent: Ticks,
}

impl<'a> TourSearch<'a> {
    /// `None` unless the problem is one of tours, and its tables fit so many bytes.
    pub fn new(problem: &'a Problem, seed: u64, threads: usize, memory: usize) -> Option<Self> {
        let jobs = problem.job_count();
        let is_tour = problem.is_no_wait()
            && problem.has(NEEDS)
            && problem.makespan_weight() > 0
            && problem.jobs().all(|job| problem.job_cost(job).is_free());
        (is_tour && JOBS.contains(&jobs) && BYTES_PER_PAIR * jobs * jobs <= memory).then(|| Self {
            problem,
            threads,
            random: Random::seed_from_u64(seed),
            graph: None,
            population: Vec::new(),
            size: FIRST_TOURS,
            counts: Vec::new(),
            spent: 0,
        })
    }

    pub fn work_done(&self) -> u64 {
        self.spent / TICKS_PER_UNIT
    }

    /// Like [`Search::run`](super::Search::run).
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        work: Option<u64>,
        stop: &Stop<'_>,
    ) -> StopReason {
        let end = self.work_done().saturating_add(work.unwrap_or(u64::MAX));
        while !incumbent.is_optimal() {
            if self.work_done() >= end {
                return StopReason::WorkLimit;
            } else if let Err(reason) = self.round(incumbent, stop) {
                return reason;
            }
        }
        StopReason::Completed
    }

    /// Makes a population, or its next generation. A round that is stopped changes neither.
    fn round(&mut self, incumbent: &mut Incumbent<'_>, stop: &Stop<'_>) -> Stoppable {
        let Some(graph) = &self.graph else {
            let graph = self.graph.insert(Graph::new(self.problem, stop)?);
            incumbent.offer(&sequence(&Crossover::new(graph).patched(&graph.assignment)));
            self.spent += graph.ticks();
            return Ok(());
        };
        self.population.shuffle(&mut self.random);
        let (population, counts, seed) = (&self.population, &self.counts, self.random.next_u64());
        let make = |crossover: &mut Crossover<'_>, index: usize| {
            stop.check()?;
            let mut random = Random::seed_from_u64(seed ^ index as u64);
            let tour = match population.get(index) {
                None => Some(crossover.greedy(&mut random)),
                Some(first) => {
                    let second = &population[(index + 1) % population.len()];
                    crossover.best_child([first, second], CHILDREN, counts, &mut random)
                }
            };
            Ok((tour, std::mem::take(&mut crossover.ticks)))
        };
        let results: Stoppable<Vec<_>> = if self.threads > 1 {
            (0..self.size).into_par_iter().map_init(|| Crossover::new(graph), make).collect()
        } else {
            let mut crossover = Crossover::new(graph);
            (0..self.size).map(|index| make(&mut crossover, index)).collect()
        };
        let (results, nodes) = (results?, graph.nodes);
        let has_converged = results.iter().all(|(tour, _)| tour.is_none());
        self.counts.resize(nodes * nodes, 0);
        for (index, (tour, ticks)) in results.into_iter().enumerate() {
            self.spent += ticks;
            let Some(tour) = tour else { continue };
            if tour.length < incumbent.cost() as Cost {
                incumbent.offer(&sequence(&tour));
            }
            tour.arcs(nodes).for_each(|arc| self.counts[arc] += 1);
            match self.population.get_mut(index) {
                Some(old) => {
                    std::mem::replace(old, tour).arcs(nodes).for_each(|arc| self.counts[arc] -= 1)
                }
                None => self.population.push(tour),
            }
        }
        if has_converged {
            tracing::debug!(tours = self.size, length = self.population[0].length, "converged");
            (self.population, self.counts) = Default::default();
            self.size = MOST_TOURS.min(self.size * TOUR_GROWTH);
        }
        Ok(())
    }
}

/// The jobs behind the last node, which stands for the start and the end.
fn sequence(tour: &Tour) -> Vec<JobId> {
    let depot = tour.next.len() - 1;
    let nodes = std::iter::successors(Some(depot), |&node| Some(tour.next[node].into()));
    nodes.skip(1).take(depot).collect()
}
