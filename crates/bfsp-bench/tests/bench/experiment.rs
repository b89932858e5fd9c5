use std::sync::Mutex;
use std::time::Duration;

use bfsp_bench::{Case, Class, Experiment, ExperimentError, Scenario};
use bfsp_bnb::Initial;

use crate::{counted, small_experiment};

#[test]
fn runs_come_in_one_order_whatever_the_threads() {
    let experiment = small_experiment(2, &Scenario::ALL[1..2]);
    let runs = experiment.clone().threads(1).run().unwrap();
    assert_eq!(counted(&runs), counted(&experiment.threads(3).run().unwrap()));
    let first = [("n10m2r1-s2", "none", 327, 3353), ("n10m2r1-s2", "fpd", 327, 3350)];
    assert_eq!(counted(&runs)[..2], first);
    assert!(runs.iter().all(|run| run.is_proven() && run.seconds > 0.0));
}

#[test]
fn resuming_makes_only_the_missing_runs() {
    let experiment = small_experiment(2, &Scenario::ALL[1..2]);
    let all = experiment.run().unwrap();
    let made = Mutex::new(0);
    let resumed = experiment.resume(&all[2..9], |_| {
        *made.lock().unwrap() += 1;
        Ok(())
    });
    let resumed = resumed.unwrap();
    assert_eq!((made.into_inner().unwrap(), &resumed[2..9]), (5, &all[2..9]));
    assert_eq!(counted(&resumed), counted(&all));
}

#[test]
fn two_different_optima_stop_the_experiment() {
    let experiment = small_experiment(1, &Scenario::ALL[1..2]);
    let mut wrong = experiment.run().unwrap().remove(0);
    (wrong.value, wrong.lower_bound) = (328, 328);
    let error = experiment.resume(&[wrong], |_| Ok(())).unwrap_err();
    assert!(matches!(error, ExperimentError::Disagreement { bound: 328, value: 327, .. }));
}

#[test]
fn a_run_at_the_limit_is_marked_and_not_repeated() {
    let case = Case::generated(Class::ALL[26], 1, Scenario::ALL[2]).unwrap();
    let runs = Experiment::new(vec![case]).time_limit(Duration::ZERO).run().unwrap();
    assert!(runs.iter().all(|run| !run.is_proven() && run.repeats == 1));
}

#[test]
fn an_empty_or_repeating_grid_is_refused() {
    assert!(matches!(Experiment::new(Vec::new()).run(), Err(ExperimentError::Empty)));
    let twice = small_experiment(1, &Scenario::ALL).variants([Initial::None; 2]);
    assert_eq!(twice.run().unwrap_err().to_string(), "the experiment has the variant none twice");
}
