//! Anneals a member again, from a high temperature.

use super::task::Task;
use crate::control::{Stoppable, WorkCounter};
use crate::search::annealing::{Cooling, MAX_JOBS, anneal};
use crate::search::random::{Random, draw_stretch};
use crate::search::window::Window;

pub(super) fn run(
    task: &Task<'_>,
    whole: &mut Window,
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    whole.jobs.copy_from_slice(&task.population.draw(random).sequence);
    let (jobs, cooling) = (whole.jobs.len(), Cooling::hot(task.scaled, task.plan.length, random));
    if jobs <= MAX_JOBS {
        let cooling = Cooling { target: task.lower_bound, ..cooling };
        return anneal(task.scaled, whole, cooling, random, counter);
    }
    let positions = draw_stretch(0..jobs, MAX_JOBS / 4, jobs, random);
    let mut window = whole.cut(task.scaled, positions.clone(), counter)?;
    let ending = anneal(task.scaled, &mut window, cooling, random, counter);
    whole.jobs[positions].copy_from_slice(&window.jobs);
    ending
}
