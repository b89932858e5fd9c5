use std::env;

use bfsp_bench::Recipe;
use bfsp_model::Sequence;

use super::*;
use crate::trial::{Inputs, shops};

const RECORDS: &str = include_str!("../../../../crates/bfsp-bench/data/records.csv");

/// Each row's problem, value and sequence.
fn rows(file: &str) -> Vec<(Trial, Cost, String)> {
    let rows: BTreeMap<(String, String), (Cost, String)> = parse(file);
    assert_eq!(rows.len(), file.lines().count() - 1, "a row stands twice");
    let row = |((instance, objective), (value, jobs))| {
        (Trial { instance, objective, ..Trial::default() }, value, jobs)
    };
    rows.into_iter().map(row).collect()
}

fn simulated_value(trial: &Trial, jobs: &str) -> Cost {
    let shop = shops::load(trial).unwrap();
    let sequence = Sequence::from_names(&shop, jobs.split(',')).unwrap();
    bfsp_eval::simulate(&shop, &sequence).value(trial.objective.parse().unwrap())
}

#[test]
fn every_row_is_read_and_names_an_instance() {
    assert_eq!((PEER_TARDINESS.len(), PUBLISHED_MAKESPANS.len()), (36, 120));
    let mut names = PEER_TARDINESS.keys().chain(PUBLISHED_MAKESPANS.keys());
    assert!(names.all(|name| Recipe::from_name(name).is_ok()));
    assert_eq!(PUBLISHED_UNLIMITED.len(), 2 * 120 + 30 + 108);
    assert_eq!(OPTIMA[&("ta001-s1".to_owned(), "tardiness".to_owned())], 627);
}

#[test]
fn a_record_is_below_every_published_value() {
    assert!(rows(RECORDS).iter().all(|(trial, value, _)| is_record(trial, *value)));
    let is_record =
        |name, value| is_record(&Trial::new(name, 0.0).objective(Objective::Makespan), value);
    assert_eq!([6013, 6004, 6003].map(|value| is_record("ta061", value)), [false, false, true]);
    assert_eq!([3613, 3581].map(|value| is_record("ta045", value)), [false, true]);
    assert_eq!([1278, 1277].map(|value| is_record("ta001+unlimited", value)), [false, true]);
}

#[test]
fn every_shipped_sequence_of_a_generated_shop_has_its_value() {
    for (trial, value, jobs) in [rows(RECORDS), rows(BEST_FOUND_FILE)].concat() {
        if Inputs::default().published_file(&trial.instance).is_none() {
            assert_eq!(simulated_value(&trial, &jobs), value, "{trial:?}");
        }
    }
}

#[test]
#[ignore = "needs other people's files: set BFSP_SETUPS and BFSP_TARDINESS to their folders"]
fn every_record_on_a_published_file_has_its_value() {
    let [setups, tardiness] =
        ["BFSP_SETUPS", "BFSP_TARDINESS"].map(|name| env::var_os(name).map(Into::into));
    let inputs = Inputs { setups, tardiness, ..Inputs::default() };
    for (trial, value, jobs) in rows(RECORDS) {
        if let Some((flag, file)) = inputs.published_file(&trial.instance) {
            assert!(file.is_some(), "the folder of {flag} is not set");
            assert_eq!(simulated_value(&Trial { file, ..trial }, &jobs), value);
        }
    }
}
