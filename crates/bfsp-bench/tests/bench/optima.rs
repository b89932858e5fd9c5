//! The shipped optima, checked by the event simulation.

use std::collections::HashSet;
use std::path::Path;

use bfsp_bench::Recipe;
use bfsp_model::{Cost, Sequence};

#[test]
fn every_shipped_optimum_has_its_value() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("data/optima.csv");
    let mut reader = csv::Reader::from_path(path).unwrap();
    assert_eq!(reader.headers().unwrap(), vec!["instance", "objective", "value", "sequence"]);
    let mut seen = HashSet::new();
    for row in reader.deserialize() {
        let (name, objective, value, jobs): (String, String, Cost, String) = row.unwrap();
        let shop = Recipe::from_name(&name).unwrap().instance().unwrap();
        let sequence = Sequence::from_names(&shop, jobs.split(',')).unwrap();
        let simulated = bfsp_eval::simulate(&shop, &sequence).value(objective.parse().unwrap());
        assert_eq!(simulated, value, "{objective} of {name}");
        assert!(seen.insert((name, objective)), "a row stands twice");
    }
    assert!(!seen.is_empty());
}
