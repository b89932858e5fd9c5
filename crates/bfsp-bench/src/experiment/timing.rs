//! Times the variants of one instance so that none has an advantage.

use bfsp_bnb::{Initial, Solver};
use cpu_time::ThreadTime;

use super::{Case, Experiment, ExperimentError, Run};

/// A run this long is recorded at once, so that a kill cannot lose it.
const LONG_SECONDS: f64 = 0.1;

/// A shorter run is timed twice, or as often as fits into this time.
const REPEAT_SECONDS: f64 = 0.0006;

const MOST_ROUNDS: usize = 5;

/// Runs each variant in turn, then repeats the round with those that were short.
pub(super) fn time_variants(
    experiment: &Experiment,
    case: &Case,
    variants: &[Initial],
    mut record: impl FnMut(Run) -> Result<(), ExperimentError>,
) -> Result<(), ExperimentError> {
    let mut short = Vec::new();
    for &variant in variants {
        let run = time_once(experiment, case, variant)?;
        if run.is_proven() && run.seconds < LONG_SECONDS {
            short.push(run);
        } else {
            record(run)?;
        }
    }
    // A repeat finds the caches warm, so every variant gets the same number of them.
    let slowest = short.iter().map(|run| run.seconds).fold(0.0, f64::max);
    for _ in 1..rounds(slowest) {
        for run in &mut short {
            let repeat = time_once(experiment, case, run.variant)?;
            // The work is the same each time, and a disturbance only ever adds to it.
            if repeat.is_proven() {
                run.seconds = run.seconds.min(repeat.seconds);
                run.repeats += 1;
            }
        }
    }
    short.into_iter().try_for_each(record)
}

fn rounds(seconds: f64) -> usize {
    ((REPEAT_SECONDS / seconds) as usize).clamp(2, MOST_ROUNDS)
}

fn time_once(
    experiment: &Experiment,
    case: &Case,
    variant: Initial,
) -> Result<Run, ExperimentError> {
    let shop = case.instance();
    // One thread means the calling thread, so its clock sees all of the work.
    let mut solver = Solver::new(shop)
        .method(experiment.method)
        .initial(variant)
        .time_limit(experiment.time_limit)
        .threads(1);
    if let Some(bytes) = experiment.memory_limit {
        solver = solver.memory_limit(bytes);
    }
    let clock = ThreadTime::now();
    let solution = solver.solve();
    let nanoseconds = clock.elapsed().as_nanos();
    let instance = case.name().to_owned();
    match solution {
        Err(source) => Err(ExperimentError::Solve { instance, source }),
        Ok(solution) => Ok(Run {
            instance,
            variant,
            status: solution.status(),
            value: solution.value(),
            nodes: solution.nodes(),
            seconds: nanoseconds as f64 / 1e9,
            lower_bound: solution.lower_bound(),
            repeats: 1,
            jobs: shop.job_count(),
            machines: shop.machine_count(),
            scenario: case.scenario(),
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::rounds;

    #[test]
    fn shorter_runs_get_more_rounds() {
        let seconds = [0.0, 0.0001, 0.00018, 0.001, 0.09];
        assert_eq!(seconds.map(rounds), [5, 5, 3, 2, 2]);
    }
}
