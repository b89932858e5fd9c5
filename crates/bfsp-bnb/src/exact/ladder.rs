//! Decides when a dearer bound pays.
//!
//! What a proof needs is not known beforehand. So it starts with a table that costs next to nothing,
//! and builds each dearer bound once the passes have cost a fair share of it.

use bfsp_eval::internal::Problem;

use super::pair::Tuning;
use super::table::Shape;
use super::{Pruning, Settings};

/// The work that the first table may take.
const FIRST_WORK: u64 = 2000;

/// How many times the work of the one before a table takes.
const GROWTH: u64 = 16;

/// A bound is built when the passes have taken one part in this many of its work.
const PATIENCE: u64 = 16;

/// A table with a larger pool is too weak to be worth more than the first one's work.
const LARGEST_POOL: usize = 10;

/// The most that a table may take of the memory. A whole one is so much sharper that it gets more.
const MEMORY_SHARE: f64 = 0.6;
const WHOLE_MEMORY_SHARE: f64 = 0.9;

/// The most that a table may take of the work that the run can expect.
const WORK_SHARE: f64 = 0.5;

/// The fewest, usual and most steps of tuning the pair bound, for each job.
const PAIR_STEPS: [u64; 3] = [1, 7, 30];

pub(super) struct Ladder {
    /// The tables still to come, largest first.
    tables: Vec<Shape>,
    /// The work at which the pair bound is due, and the steps that tuning it may take.
    pair: Option<(u64, u64)>,
    has_climbed: bool,
}

/// What to build next.
pub(super) struct Rung {
    pub table: Option<Shape>,
    pub pair_steps: Option<u64>,
}

impl Ladder {
    pub fn new(problem: &Problem, settings: &Settings<'_>, allowance: u64) -> Self {
        let affordable = (WORK_SHARE * allowance as f64) as u64;
        let fits = |shape: &Shape| {
            let share = if shape.pooled() == 0 { WHOLE_MEMORY_SHARE } else { MEMORY_SHARE };
            settings.options.uses(Pruning::Table)
                && shape.keys() <= settings.max_keys
                && shape.bytes() as f64 <= share * settings.memory as f64
                && shape.work() <= affordable
        };
        let mut shapes: Vec<Shape> = Shape::all(problem).filter(fits).collect();
        let mut tables: Vec<Shape> = Vec::new();
        while let Some(shape) = shapes.pop() {
            let is_first = shape.work() <= FIRST_WORK || shapes.is_empty();
            let is_step = tables.last().is_none_or(|above| shape.work() * GROWTH <= above.work());
            if is_step && (is_first || shape.pooled() <= LARGEST_POOL) {
                tables.push(shape);
                if is_first {
                    break;
                }
            }
        }
        // Where even the best table is weak, the pair bound goes first and gets as much as a table.
        let is_weak = tables.first().is_none_or(|table| table.pooled() > LARGEST_POOL);
        let affordable = if is_weak { affordable } else { affordable / 3 };
        let [fewest, usual, most] = PAIR_STEPS.map(|steps| steps * problem.job_count() as u64);
        let pair = Tuning::step_work(problem).filter(|&step| {
            let is_better = |table: &Shape| {
                table.pooled() == 0
                    && table.work() <= problem.machine_count() as u64 * usual * step * 2
            };
            settings.options.uses(Pruning::Pair)
                && fewest * step <= affordable
                && !tables.first().is_some_and(is_better)
        });

        let due = |step: u64| if is_weak { 0 } else { (usual * step).min(affordable) / PATIENCE };
        let pair = pair.map(|step| (due(step), most.min(affordable / step)));
        Self { tables, pair, has_climbed: false }
    }

    /// Takes what is due after passes of so much work: the largest such table, and the pair bound.
    pub fn climb(&mut self, work: u64) -> Rung {
        let is_first = !std::mem::replace(&mut self.has_climbed, true);
        let mut table = self.tables.pop_if(|_| is_first);
        while let Some(larger) = self.tables.pop_if(|shape| shape.work() / PATIENCE <= work) {
            table = Some(larger);
        }
        Rung {
            table,
            pair_steps: self.pair.take_if(|(due, _)| *due <= work).map(|(_, steps)| steps),
        }
    }

    /// Gives up the larger tables.
    pub fn stay(&mut self) {
        self.tables.clear();
    }

    /// The work of the passes at which the next bound is due.
    pub fn next_due(&self) -> u64 {
        let table = self.tables.last().map(|shape| shape.work() / PATIENCE);
        table.into_iter().chain(self.pair.map(|(due, _)| due)).min().unwrap_or(u64::MAX)
    }
}
