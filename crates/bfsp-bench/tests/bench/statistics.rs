use bfsp_bench::{Experiment, ExperimentError, Metric, RpdRow, RpdTable, Run, Scenario};
use bfsp_bnb::Status;

use crate::small_experiment;

/// Runs with these node counts: a row an instance, a column a variant.
fn runs<const N: usize>(scenario: usize, nodes: &[[u64; N]]) -> Vec<Run> {
    let template = small_experiment(1, &Scenario::ALL[1..2]).run().unwrap().remove(0);
    let mut runs = Vec::new();
    for (shop, row) in nodes.iter().enumerate() {
        for (&nodes, variant) in row.iter().zip(Experiment::VARIANTS) {
            let mut run = template.clone();
            run.instance = format!("shop{shop}-s{scenario}");
            (run.scenario, run.variant, run.nodes) =
                (Some(Scenario::ALL[scenario - 1]), variant, nodes);
            runs.push(run);
        }
    }
    runs
}

fn table(runs: &[Run]) -> RpdTable {
    RpdTable::new(runs, Metric::Nodes).unwrap()
}

fn percents(row: &RpdRow) -> Vec<Option<f64>> {
    row.cells().iter().map(|cell| cell.percent).collect()
}

#[test]
fn rpd_compares_averages_and_the_last_row_averages_the_scenarios() {
    let table = table(&[runs(1, &[[10, 30], [190, 180]]), runs(3, &[[150, 100]])].concat());
    let rows: Vec<_> = table.scenarios().map(|(_, row)| percents(row)).collect();
    assert_eq!(rows, [[Some(0.0), Some(5.0)], [Some(50.0), Some(0.0)]]);
    assert_eq!(
        (percents(table.average()), table.average().best()),
        (vec![Some(25.0), Some(2.5)], 1)
    );
    assert!(table.average().cells().iter().all(|cell| cell.interval.is_none()));
}

#[test]
fn a_best_average_of_zero_gives_no_nan() {
    let table = table(&runs(2, &[[7, 0, 0]; 6]));
    assert_eq!(percents(table.average()), [None, Some(0.0), Some(0.0)]);
    let cells = table.average().cells();
    assert_eq!((cells[0].interval, cells[0].is_significant), (None, true));
    assert_eq!((cells[2].interval, cells[2].is_significant), (Some((0.0, 0.0)), false));
}

/// The instances differ a thousandfold, so only a paired resample can see a steady 1%.
#[test]
fn a_small_steady_difference_is_significant_and_a_large_erratic_one_is_not() {
    let row = |index: u64| {
        let base = 100 * (1 + index.pow(2));
        [base, base + base / 100, if index % 2 == 1 { base * 3 / 2 } else { base * 3 / 5 }]
    };
    let table = table(&runs(1, &(0..32).map(row).collect::<Vec<_>>()));
    let [_, steady, erratic] = table.average().cells() else { panic!("three variants ran") };
    assert_eq!((steady.interval, steady.is_significant), (Some((1.0, 1.0)), true));
    let (low, high) = erratic.interval.unwrap();
    assert!(low < 0.0 && erratic.percent > Some(5.0) && Some(high) > erratic.percent);
    assert!(!erratic.is_significant);
}

/// Differences of 0 and 20 in equal shares have the mean 10 and, for 100 of them, the error 1.
#[test]
fn the_interval_has_the_width_that_the_standard_error_gives() {
    let rows: Vec<[u64; 2]> = (0..100).map(|index| [100, 100 + 20 * (index % 2)]).collect();
    let one = runs(1, &rows);
    // A second scenario of the same shops is no new evidence.
    for runs in [one.clone(), [one, runs(2, &rows)].concat()] {
        let (low, high) = table(&runs).average().cells()[1].interval.unwrap();
        assert!((low - 8.04).abs() < 0.25 && (high - 11.96).abs() < 0.25, "{low} to {high}");
    }
}

#[test]
fn runs_at_the_limit_are_counted() {
    let mut runs = [runs(1, &[[1, 2]]), runs(2, &[[1, 2]])].concat();
    runs[3].status = Status::Feasible;
    let table = table(&runs);
    let rows = table.scenarios().map(|(_, row)| row).chain([table.average()]);
    assert_eq!(rows.map(|row| row.cells()[1].limited_runs).collect::<Vec<_>>(), [0, 1, 1]);
}

#[test]
fn unpaired_runs_are_refused() {
    let error = RpdTable::new(&runs(1, &[[1, 2], [3, 4]])[..3], Metric::Nodes).unwrap_err();
    assert!(matches!(error, ExperimentError::Unpaired { count: 0, variant: "fpd", .. }));
}
