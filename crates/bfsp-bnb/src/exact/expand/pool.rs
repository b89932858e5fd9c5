//! Expands one round of the frontier on several threads, and collects what they found in a fixed order.

use bfsp_eval::internal::{MAX_GOALS, dispatch};
use bfsp_heuristics::internal::{Incumbent, Stoppable, WorkCounter};
use bfsp_model::Cost;
use rayon::prelude::*;

use super::task::Task;
use super::worker::{Worker, expand};
use crate::exact::frontier::{Round, Word};
use crate::exact::route::RouteBound;
use crate::exact::rules::Rules;
use crate::exact::settings::Settings;
use crate::exact::table::Table;

pub(in crate::exact) struct WorkerPool<'a, W> {
    pub rules: &'a Rules<'a>,
    pub table: Option<&'a Table>,
    /// By goal; none for the problem's own.
    other_tables: [Option<&'a Table>; MAX_GOALS],
    pub route: Option<RouteBound<'a>>,
    pub settings: &'a Settings<'a>,
    workers: Vec<Worker<'a, W>>,
}

impl<'a, W: Word> WorkerPool<'a, W> {
    pub fn new(
        rules: &'a Rules<'a>,
        mut other_tables: [Option<&'a Table>; MAX_GOALS],
        route: Option<RouteBound<'a>>,
        settings: &'a Settings<'a>,
    ) -> Self {
        let table = other_tables[rules.problem.own_goal()].take();
        let workers =
            (0..settings.threads).map(|_| Worker::new(rules, table, route, &settings.stop));
        Self { rules, table, other_tables, route, settings, workers: workers.collect() }
    }

    pub fn run(
        &mut self,
        round: Round<'_, '_, W>,
        cutoff: Cost,
        incumbent: &mut Incumbent<'_>,
        counter: &mut WorkCounter<'static>,
    ) -> Stoppable {
        let Round { layout, mut assignments, .. } = round;
        let Settings { stop, simd, .. } = self.settings;
        stop.check()?;
        // A sequence must keep to the prior goals, and with a tie-break be better in that.
        let (mut limits, problem) = (incumbent.goal_costs(), self.rules.problem);
        limits[problem.own_goal()] = cutoff - 1;
        limits[problem.own_goal() + 1..problem.goal_count()].iter_mut().for_each(|it| *it -= 1);
        let Self { rules, table, other_tables, route, .. } = *self;
        let task = Task { rules, table, other_tables, route, cutoff, limits, layout };
        let work = |(worker, (batches, writer)): (&mut Worker<'a, W>, &mut (Vec<_>, _))| {
            batches.iter().try_for_each(
                |batch| dispatch!(*simd, simd => expand(simd, worker, &task, batch, writer)),
            )
        };
        let outcome = if assignments.len() > 1 {
            self.workers.par_iter_mut().zip(&mut assignments).try_for_each(work)
        } else {
            self.workers.iter_mut().zip(&mut assignments).try_for_each(work)
        };
        for worker in &mut self.workers[..assignments.len()] {
            counter.absorb(&mut worker.counter);
            if let Some((costs, sequence)) = worker.found.take() {
                assert_eq!(
                    costs,
                    problem.goal_costs(&sequence),
                    "the vector kernel mistimed a sequence"
                );
                incumbent.offer(&sequence);
            }
        }
        outcome
    }
}
