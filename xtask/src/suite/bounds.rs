//! Checks every lower bound against every known value of the same problem.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use bfsp_bnb::Objective;
use bfsp_model::Cost;

use super::reference::{
    OPTIMA, PEER_TARDINESS, PUBLISHED_HYBRID, PUBLISHED_MAKESPANS, PUBLISHED_NO_WAIT,
    PUBLISHED_UNLIMITED,
};
use crate::trial::{Record, Trial};

/// A bound on an optimum, and its source.
type Bound = (Cost, String);

/// The highest lower bound and the least value, by instance and objective.
pub(super) struct KnownBounds(HashMap<(String, String), [Bound; 2]>);

impl KnownBounds {
    /// Starts from the reference values.
    pub(super) fn new() -> Self {
        let (makespan, tardiness) = (Objective::Makespan.name(), Objective::Tardiness.name());
        let mut known = Self(HashMap::new());
        for (instance, published) in &*PUBLISHED_MAKESPANS {
            known.tighten([instance, makespan], [0, published.best_known], "the literature");
        }
        for (instance, &value) in &*PUBLISHED_NO_WAIT {
            known.tighten([instance, makespan], [0, value], "the literature");
        }
        for ((instance, objective), &value) in &*PUBLISHED_UNLIMITED {
            known.tighten([instance, objective], [0, value], "the literature");
        }
        for (instance, range) in &*PUBLISHED_HYBRID {
            known.tighten(
                [instance, makespan],
                [range.lower_bound, range.best_known],
                "the literature",
            );
        }
        for (instance, &value) in &*PEER_TARDINESS {
            known.tighten([instance, tardiness], [0, value], "the peer");
        }
        for ((instance, objective), &optimum) in &*OPTIMA {
            known.tighten([instance, objective], [optimum; 2], "the shipped optima.csv");
        }
        known
    }

    fn tighten(&mut self, problem: [&str; 2], range: [Cost; 2], source: &str) -> &[Bound; 2] {
        let [lower, upper] = range.map(|cost| (cost, source.to_owned()));
        let entry = self.0.entry(problem.map(str::to_owned).into());
        let known = entry.or_insert([lower.clone(), upper.clone()]);
        *known = [lower.max(known[0].clone()), upper.min(known[1].clone())];
        known
    }

    pub(super) fn add(&mut self, Record { trial, result, .. }: &Record) -> Result<()> {
        let Trial { instance, objective, .. } = trial;
        let [(bound, prover), (value, finder)] =
            self.tighten([instance, objective], [result.lower_bound, result.value], &trial.label());
        ensure!(
            bound <= value,
            "a bound is wrong: on {instance}, {prover} proves a {objective} of at least {bound}, but {finder} reaches {value}"
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(instance: &str, objective: Objective, lower_bound: Cost, value: Cost) -> Record {
        let trial = Trial::new(instance, 1.0).objective(objective);
        let mut record = Record { trial, ..Record::default() };
        (record.result.lower_bound, record.result.value) = (lower_bound, value);
        record
    }

    #[test]
    fn a_bound_above_any_known_value_is_an_error() {
        let first = |record| KnownBounds::new().add(&record);
        assert!(first(record("ta001", Objective::Makespan, 1374, 1380)).is_ok());
        assert!(first(record("ta001", Objective::Makespan, 1375, 1380)).is_err());
        assert!(first(record("ta001-s1", Objective::Tardiness, 0, 626)).is_err());
        let mut bounds = KnownBounds::new();
        bounds.add(&record("ta111", Objective::FlowTime, 0, 15_000)).unwrap();
        assert!(bounds.add(&record("ta111", Objective::FlowTime, 15_001, 15_001)).is_err());
    }
}
