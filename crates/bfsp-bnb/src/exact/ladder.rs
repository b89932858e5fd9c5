//! Decides when a larger table pays.
//!
//! What a proof needs is not known beforehand. So it starts with a table that costs next to nothing,
//! and moves up to one several times as large whenever the search has cost a fair share of that.

use bfsp_eval::internal::Problem;

use super::table::Shape;
use super::{Pruning, Settings};

/// The work that the first table may take.
const FIRST_WORK: u64 = 1500;

/// How many times the work of the one before a table takes.
const GROWTH: u64 = 8;

/// The search goes on with a table until it has taken this share of the next table's work.
const PATIENCE: f64 = 0.2;

/// The most that a table may take of the memory, and of the work that the run is expected to get.
const MEMORY_SHARE: f64 = 0.7;
const WORK_SHARE: f64 = 0.4;

pub(super) struct Ladder {
    /// The tables still to come, largest first.
    rungs: Vec<Shape>,
}

impl Ladder {
    /// Starts with a table of up to `resumed_keys`, if given.
    pub fn new(
        problem: &Problem,
        settings: &Settings<'_>,
        allowance: u64,
        resumed_keys: Option<usize>,
    ) -> Self {
        let fits = |shape: &Shape| {
            settings.options.uses(Pruning::Table)
                && shape.keys() <= settings.max_keys
                && shape.bytes() as f64 <= MEMORY_SHARE * settings.memory as f64
                && shape.work() as f64 <= WORK_SHARE * allowance as f64
        };
        let mut shapes: Vec<Shape> = Shape::all(problem).filter(fits).collect();
        let mut rungs: Vec<Shape> = Vec::new();
        while let Some(shape) = shapes.pop() {
            let is_resumed = resumed_keys.is_some_and(|keys| shape.keys() <= keys);
            if is_resumed || rungs.last().is_none_or(|above| shape.work() * GROWTH <= above.work())
            {
                rungs.push(shape);
                if is_resumed || shape.work() <= FIRST_WORK {
                    break;
                }
            }
        }
        Self { rungs }
    }

    pub fn climb(&mut self) -> Option<Shape> {
        self.rungs.pop()
    }

    /// Gives up the larger tables.
    pub fn stay(&mut self) {
        self.rungs.clear();
    }

    /// The work that the search may take before the next table is due.
    pub fn patience(&self) -> u64 {
        self.rungs.last().map_or(u64::MAX, |next| (PATIENCE * next.work() as f64) as u64)
    }
}
