//! `solve`: runs the solver within the limits, and hands over its result.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use bfsp_bnb::{ClassicOptions, Instance, Method, SolveError, Solver};
use bfsp_model::Sequence;

use crate::arguments::SolveArguments;
use crate::failure::Failure;
use crate::output::{Claims, Outputs};
use crate::plan::{Baseline, Plan};
use crate::signals::Interrupt;
use crate::terminal::{self, LiveLine};
use crate::{input, order};

pub fn run(arguments: &SolveArguments, started: Instant) -> Result<ExitCode, Failure> {
    if (arguments.dominance || arguments.exploration.is_some())
        && arguments.method != Method::Classic
    {
        return Err(Failure::input("--dominance and --exploration need --method classic"));
    }
    let order_file = arguments.order.sequence_file.as_ref();
    let mut claims = Claims::reading(&arguments.input.path, order_file)?;
    if let Some(checkpoint) = &arguments.checkpoint {
        claims.write(checkpoint, "the checkpoint")?;
    }
    let outputs = Outputs::check(&arguments.output, &mut claims)?;

    // Reading may wait for a keyboard or a pipe, so until it ends Ctrl-C keeps its usual effect.
    let objective = arguments.objective;
    let document = input::load(&arguments.input)?;
    let shop = document.instance();
    input::check_objective(shop, objective)?;
    let start = order::load(&arguments.order, shop)?;
    let interrupt = Interrupt::catch()?;
    let baselines = Baseline::all(shop, objective, start.as_ref());
    let mut solver = configure(arguments, shop, start);

    let limit = arguments.time_limit();
    let time_to_solve = limit.map(|limit| {
        let writing = outputs.estimate_time(&document, objective);
        let reading = started.elapsed();
        tracing::debug!(?reading, ?writing, "sharing the time limit");
        if reading + writing > (limit / 2).max(Duration::from_millis(100)) {
            terminal::note(format_args!(
                "reading and writing take about {:.1} s, which leaves little of --time-limit to solve",
                (reading + writing).as_secs_f64()
            ));
        }
        solver_share(limit, reading, writing)
    });
    if let Some(live_line) = LiveLine::start(document.units(), objective, started, limit) {
        // The solver owns the line, so it is cleared before anything else is printed.
        solver = solver.observer(move |progress| live_line.show(progress));
    }
    tracing::debug!(method = %arguments.method, %objective, ?time_to_solve, "solving");
    // The solver sizes its tables by the limit, so what depends on the clock goes in the deadline.
    if let Some(deadline) = time_to_solve.and_then(|share| Instant::now().checked_add(share)) {
        solver = solver.deadline(deadline);
    }
    let solution = solver.time_limit(limit).cancel_flag(interrupt.flag()).solve();
    let solution = solution.map_err(|error| match error {
        SolveError::Threads(_) => Failure::system(error),
        _ => Failure::input(error),
    })?;
    let (value, nodes) = (solution.value(), solution.nodes());
    tracing::debug!(value, nodes, reason = %solution.stop_reason(), "solved");

    solution.warnings().iter().for_each(terminal::warning);
    outputs.deliver(&Plan::solved(&document, &solution).against(&baselines))?;
    Ok(interrupt.exit_code())
}

/// What the time limit leaves to the solver, since it holds for the whole command.
fn solver_share(limit: Duration, reading: Duration, writing: Duration) -> Duration {
    let left = limit.saturating_sub(reading);
    // If the output cannot fit anyway, a good schedule is worth more than a prompt one.
    left - writing.min(left.mul_f64(0.75))
}

fn configure<'a>(
    arguments: &SolveArguments,
    shop: &'a Instance,
    start: Option<Sequence>,
) -> Solver<'a> {
    let classic = ClassicOptions::default()
        .dominance(arguments.dominance)
        .exploration(arguments.exploration.unwrap_or_default());
    let mut solver = Solver::new(shop)
        .objective(arguments.objective)
        .method(arguments.method)
        .seed(arguments.seed)
        .threads(arguments.threads.map_or(0, usize::from))
        .classic_options(classic);
    if let Some(initial) = arguments.initial {
        solver = solver.initial(initial);
    }
    if let Some(sequence) = start {
        solver = solver.sequence(sequence);
    }
    if let Some(units) = arguments.work_limit {
        solver = solver.work_limit(units);
    }
    if let Some(bytes) = arguments.memory_limit {
        solver = solver.memory_limit(bytes);
    }
    if let Some(path) = &arguments.checkpoint {
        solver = solver.checkpoint(path);
    }
    if let Some(interval) = arguments.checkpoint_interval {
        solver = solver.checkpoint_interval(interval);
    }
    solver
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solver_gets_the_time_that_reading_and_writing_leave() {
        let share = |times: [u64; 3]| {
            let [limit, reading, writing] = times.map(Duration::from_secs);
            solver_share(limit, reading, writing).as_secs()
        };
        assert_eq!(share([10, 1, 2]), 7);
        assert_eq!(share([10, 2, 60]), 2);
        assert_eq!(share([10, 11, 1]), 0);
    }
}
