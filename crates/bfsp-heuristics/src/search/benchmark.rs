//! The annealing alone, for benchmarks.

use bfsp_eval::internal::{Level, Problem};
use bfsp_model::{Cost, JobId};
use rand::SeedableRng;

use super::Parts;
use super::annealing::{Cooling, MAX_JOBS, anneal};
use super::parameters::{LAST, MAX_FIRST};
use super::random::Random;
use super::scaled::ScaledProblem;
use super::window::Window;
use crate::control::{Stop, TICKS_PER_UNIT, WorkCounter};

/// Anneals an order for so many units of work, and returns how many moves that evaluated; or
/// `None` if the order is too long to be annealed whole.
pub fn count_moves(problem: &Problem, order: &[JobId], work: u64) -> Option<u64> {
    let (mut counter, mut random) = (WorkCounter::new(&Stop::default()), Random::seed_from_u64(0));
    let scaled = ScaledProblem::new(problem, Level::new(), Parts::all(), &mut counter).ok()?;
    let mut window = (order.len() <= MAX_JOBS).then(|| Window::whole(problem, order))?;
    let cooling =
        Cooling { first: MAX_FIRST, last: LAST, length: work * TICKS_PER_UNIT, target: Cost::MIN };
    anneal(&scaled, &mut window, cooling, &mut random, &mut counter).ok()?;
    Some(counter.nodes)
}
