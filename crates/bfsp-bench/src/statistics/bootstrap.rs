//! The paired percentile bootstrap.

use bfsp_bnb::Initial;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Metric;
use crate::experiment::{ExperimentError, Run};
use crate::grouping::group_by;
use crate::instances::Scenario;

const RESAMPLES: usize = 2000;

/// Resamples of fewer instances are too alike to say anything about chance.
pub(super) const FEWEST_INSTANCES: usize = 5;

/// One instance's metric for each variant.
pub(super) struct Observation {
    /// The index of its scenario.
    row: usize,
    values: Vec<f64>,
}

/// The instances made from one shop. They share its times, so they are not independent.
pub(super) type Shop = Vec<Observation>;

/// Runs arranged for paired comparisons.
pub(super) struct Sample {
    pub(super) variants: Vec<Initial>,
    pub(super) scenarios: Vec<Option<Scenario>>,
    /// The shops, grouped by the scenarios that they take part in.
    pub(super) strata: Vec<Vec<Shop>>,
}

impl Sample {
    pub(super) fn new(runs: &[Run], metric: Metric) -> Result<Self, ExperimentError> {
        if runs.is_empty() {
            return Err(ExperimentError::Empty);
        }
        let mut variants = Vec::new();
        for run in runs {
            if !variants.contains(&run.variant) {
                variants.push(run.variant);
            }
        }
        let scenarios: Vec<_> = group_by(runs, |run| run.scenario).into_keys().collect();
        let observe = |runs: Vec<&Run>| {
            let values = variants.iter().map(|&variant| Ok(metric.of(only_run(&runs, variant)?)));
            let row = scenarios.partition_point(|&scenario| scenario < runs[0].scenario);
            Ok(Observation { row, values: values.collect::<Result<_, ExperimentError>>()? })
        };
        let shops = group_by(runs, |run| run.shop())
            .into_values()
            .map(|runs| group_by(runs, |run| run.scenario).into_values().map(observe).collect());
        let shops: Vec<Shop> = shops.collect::<Result<_, ExperimentError>>()?;
        let rows = |shop: &Shop| shop.iter().map(|instance| instance.row).collect::<Vec<_>>();
        let strata = group_by(shops, rows).into_values().collect();
        Ok(Self { variants, scenarios, strata })
    }

    /// Replaces each value by a function of it.
    pub(super) fn transform(&mut self, function: fn(f64) -> f64) {
        let values = self.strata.iter_mut().flatten().flatten().flat_map(|it| &mut it.values);
        values.for_each(|value| *value = function(*value));
    }

    /// The metric summed over these shops, by scenario, then by variant.
    pub(super) fn totals<'a>(&self, shops: impl Iterator<Item = &'a Shop>) -> Vec<Vec<f64>> {
        let mut totals = vec![vec![0.0; self.variants.len()]; self.scenarios.len()];
        for instance in shops.flatten() {
            for (total, value) in totals[instance.row].iter_mut().zip(&instance.values) {
                *total += value;
            }
        }
        totals
    }
}

fn only_run<'a>(runs: &[&'a Run], variant: Initial) -> Result<&'a Run, ExperimentError> {
    match runs.iter().filter(|run| run.variant == variant).collect::<Vec<_>>()[..] {
        [&run] => Ok(run),
        ref found => Err(ExperimentError::Unpaired {
            instance: runs[0].instance.clone(),
            variant: variant.name(),
            count: found.len(),
        }),
    }
}

/// The totals of each resample. A shop is drawn with all its scenarios and variants, which keeps
/// the comparison paired. The seed is fixed, so the same runs give the same intervals.
pub(super) fn resampled_totals(sample: &Sample) -> impl Iterator<Item = Vec<Vec<f64>>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..RESAMPLES).map(move |_| {
        // Each stratum gets as many draws, with replacement, as it has shops.
        let draws = sample.strata.iter().flat_map(|shops| shops.iter().map(move |_| shops));
        sample.totals(draws.map(|shops| &shops[random.random_range(0..shops.len())]))
    })
}

/// The range of the middle 95% of the values.
pub(super) fn interval(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let tail = values.len() / 40;
    (values[tail], values[values.len() - 1 - tail])
}
