//! Holds every lower bound against every known value of the same problem.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use bfsp_bnb::Objective;
use bfsp_model::Cost;

use super::reference::{LARGE_SHOPS, PROTOTYPE_PROOFS, PUBLISHED_MAKESPANS, best_of_three};
use crate::trial::Record;

/// A number, and who says so.
type Claim = (Cost, String);

/// For each instance and objective, the highest lower bound and the least value.
pub(super) struct Claims(HashMap<(String, String), (Claim, Claim)>);

impl Claims {
    /// Starts from the reference figures.
    pub(super) fn new() -> Self {
        let claim = |name: &String, objective: Objective, bound, value, source: &str| {
            let key = (name.clone(), objective.name().to_owned());
            (key, ((bound, source.to_owned()), (value, source.to_owned())))
        };
        let proofs = PROTOTYPE_PROOFS.iter().map(|(name, &(optimum, _))| {
            claim(name, Objective::Tardiness, optimum, optimum, "the prototype")
        });
        let large = LARGE_SHOPS
            .keys()
            .map(|name| claim(name, Objective::Tardiness, 0, best_of_three(name), "a reference"));
        let makespans = PUBLISHED_MAKESPANS
            .iter()
            .map(|(name, &value)| claim(name, Objective::Makespan, 0, value, "the literature"));
        Self(proofs.chain(large).chain(makespans).collect())
    }

    pub(super) fn add(&mut self, Record { trial, outcome, .. }: &Record) -> Result<()> {
        let own = ((outcome.lower_bound, trial.label()), (outcome.value, trial.label()));
        let key = (trial.instance.clone(), trial.objective.clone());
        let (highest, least) = self.0.entry(key).or_insert_with(|| own.clone());
        *highest = own.0.max(highest.clone());
        *least = own.1.min(least.clone());
        let ((bound, prover), (value, finder)) = (highest, least);
        ensure!(
            bound <= value,
            "a bound is wrong: on {}, {prover} proves a {} of at least {bound}, but {finder} reaches {value}",
            trial.instance,
            trial.objective,
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trial::{Outcome, Trial};

    fn record(instance: &str, objective: Objective, lower_bound: Cost, value: Cost) -> Record {
        let trial = Trial::new(instance, 1.0).objective(objective);
        let outcome = Outcome { lower_bound, value, ..Outcome::default() };
        Record { version: String::new(), hardware: String::new(), trial, outcome }
    }

    #[test]
    fn a_bound_above_any_known_value_is_an_error() {
        let first = |record| Claims::new().add(&record);
        assert!(first(record("ta001", Objective::Makespan, 1374, 1380)).is_ok());
        assert!(first(record("ta001", Objective::Makespan, 1375, 1380)).is_err());
        assert!(first(record("ta001-s1", Objective::Tardiness, 0, 626)).is_err());
        let mut claims = Claims::new();
        claims.add(&record("ta001", Objective::FlowTime, 0, 15_000)).unwrap();
        assert!(claims.add(&record("ta001", Objective::FlowTime, 15_001, 15_001)).is_err());
    }
}
