//! Recombination by ruin and recreate, after Teixeira, Subramanian and Kramer (2026): a narrow beam rebuilds a
//! window of one member, and prefers to keep the pairs of neighbours that it or a second member has.

use bfsp_model::{Cost, JobId};
use rand::RngExt;

use super::task::Task;
use crate::control::{Stoppable, WorkCounter};
use crate::search::Components;
use crate::search::beam::{Beam, BeamPass, BeamSize};
use crate::search::parameters::{
    CHILD_NOISE, PAIR_VALUE, SHORTEST_WINDOW, WINDOW_RANGE, WINDOWS_TO_THE_END,
};
use crate::search::population::{Member, Population};
use crate::search::random::{Random, draw_stretch, log_uniform};
use crate::search::scaled::ScaledProblem;
use crate::search::window::Window;

/// A longer sequence is timed only in a section of this many jobs, so that a child's cost is bounded.
const SECTION_JOBS: usize = 2000;

/// Evolves the worker's own copy of the population. `whole` gets its best member, and `others` the
/// rest of the new ones.
pub(super) fn run(
    task: &Task<'_>,
    whole: &mut Window,
    others: &mut Vec<Member>,
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    let jobs = whole.jobs.len();
    if jobs > SECTION_JOBS {
        let positions = draw_stretch(SECTION_JOBS, jobs, random);
        let mut section = whole.cut(task.scaled, positions.clone(), counter)?;
        let cost = section.cost(task.scaled.problem, counter)?;
        let mut population = Population::of(Member { cost, sequence: section.jobs[..].into() });
        let ending = evolve(task, &mut population, &mut section, random, counter);
        whole.jobs[positions].copy_from_slice(&population.best().sequence);
        return ending;
    }
    let mut population = task.population.clone();
    let ending = evolve(task, &mut population, whole, random, counter);
    whole.jobs.copy_from_slice(&population.best().sequence);
    let is_new = |member: &&Member| !task.population.members().contains(member);
    others.extend(population.members()[1..].iter().filter(is_new).cloned());
    ending
}

/// Adds children to a population of orders of the `section`.
fn evolve(
    task: &Task<'_>,
    population: &mut Population,
    section: &mut Window,
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    let (problem, jobs) = (task.scaled.problem, section.jobs.len());
    let is_whole = jobs == problem.job_count();
    let (end, target) =
        (counter.ticks() + task.plan.length, if is_whole { task.lower_bound } else { Cost::MIN });
    while counter.ticks() < end && population.best().cost > target {
        let direction = task.direction(is_whole && random.random());
        let [first, second] = [(); 2].map(|()| direction.turn(&population.draw(random).sequence));
        let length = log_uniform(SHORTEST_WINDOW, WINDOW_RANGE * SHORTEST_WINDOW, random) as usize;
        let mut stretch = draw_stretch(length, jobs, random);
        if task.scaled.has_closures && random.random_bool(WINDOWS_TO_THE_END) {
            stretch.end =
                jobs.min(stretch.start + (WINDOW_RANGE.powi(2) * SHORTEST_WINDOW) as usize);
        }
        let mut child = match direction.is_backwards {
            true => Window::whole(direction.scaled.problem, &first),
            false => Window { jobs: first, ..section.clone() },
        };
        let mut window = child.cut(direction.scaled, stretch.clone(), counter)?;
        reorder(task, direction.scaled, &mut window, &second, random, counter)?;
        child.jobs[stretch].copy_from_slice(&window.jobs);
        section.jobs = direction.turn(&child.jobs);
        let child =
            Member { cost: section.cost(problem, counter)?, sequence: section.jobs[..].into() };
        counter.charge(3 * jobs + population.offer(child))?;
    }
    Ok(())
}

fn reorder(
    task: &Task<'_>,
    scaled: &ScaledProblem<'_>,
    window: &mut Window,
    second_parent: &[JobId],
    random: &mut Random,
    counter: &mut WorkCounter<'_>,
) -> Stoppable {
    let guide = window.jobs.clone();
    let prices = task.draw_prices(&guide, CHILD_NOISE, random);
    let size = BeamSize { candidates: guide.len(), ..task.plan.size };
    let parents = (scaled.components.contains(Components::PAIRS))
        .then(|| ([&guide, second_parent], (PAIR_VALUE * random.random::<f64>()) as f32));
    let beam = Beam { scaled, guide: &guide, prices: &prices, size, parents };
    BeamPass::new(&beam, window, counter)?.run(scaled, window, counter)
}
