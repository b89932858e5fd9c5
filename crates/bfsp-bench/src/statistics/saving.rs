//! The nodes that a start saves against no start.

use bfsp_bnb::Initial;

use super::Metric;
use super::bootstrap::{FEWEST_INSTANCES, Sample, interval, resampled_totals};
use crate::experiment::Run;
use crate::grouping::group_by;

/// A start's saving on the instances that are proven both with it and without it. At the time limit, a
/// node count tells the machine's speed and not the size of the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Saving {
    /// How many those are.
    pub instances: usize,
    /// The percent saved of all their nodes, and the two ends of its 95% paired bootstrap interval. One
    /// hard instance can decide it.
    pub in_total: [f64; 3],
    /// Likewise by the geometric mean, in which every instance counts alike. One node is added to each
    /// count, since a start may leave none.
    pub typical: [f64; 3],
}

impl Saving {
    /// The saving of `start` in these runs, unless too few instances are left for an interval.
    pub fn of(start: Initial, runs: &[&Run]) -> Option<Self> {
        let pair = |runs: Vec<&Run>| {
            let proven = |variant| runs.iter().find(|it| it.variant == variant && it.is_proven());
            Some([(*proven(Initial::None)?).clone(), (*proven(start)?).clone()])
        };
        let by_instance = group_by(runs.iter().copied(), |run| &run.instance).into_values();
        let pairs = Vec::from_iter(by_instance.filter_map(pair).flatten());
        let instances = Some(pairs.len() / 2).filter(|&count| count >= FEWEST_INSTANCES)?;
        let mut sample = Sample::new(&pairs, Metric::Nodes).ok()?;
        let in_total = estimate(&sample, |without, with| with / without.max(1.0));
        sample.transform(f64::ln_1p);
        let typical =
            estimate(&sample, |without, with| ((with - without) / instances as f64).exp());
        Some(Self { instances, in_total, typical })
    }
}

/// The percent saved and its interval, by a `ratio` of the sums without the start and with it.
fn estimate(sample: &Sample, ratio: impl Fn(f64, f64) -> f64) -> [f64; 3] {
    let saved = |totals: Vec<Vec<f64>>| {
        let [without, with] = [0, 1].map(|column| totals.iter().map(|row| row[column]).sum());
        100.0 * (1.0 - ratio(without, with))
    };
    let (low, high) = interval(resampled_totals(sample).map(saved));
    [saved(sample.totals(sample.strata.iter().flatten())), low, high]
}

#[cfg(test)]
mod tests {
    use bfsp_bnb::{Rule, Status};

    use super::*;

    #[test]
    fn one_hard_instance_decides_the_total_but_not_the_typical_saving() {
        let fpd = Initial::Rule(Rule::Fpd);
        let run = |shop: usize, variant, nodes, status| Run {
            instance: format!("shop{shop}"),
            variant,
            status,
            nodes,
            value: 0,
            seconds: 0.0,
            lower_bound: 0,
            repeats: 1,
            jobs: 20,
            machines: 2,
            scenario: None,
        };
        let nodes = [[9, 9], [9, 9], [9, 9], [9, 9], [3199, 99], [5000, 1]];
        let runs = Vec::from_iter(nodes.iter().enumerate().flat_map(|(shop, &[without, with])| {
            let status = if shop < 5 { Status::Optimal } else { Status::Feasible };
            [run(shop, Initial::None, without, status), run(shop, fpd, with, Status::Optimal)]
        }));
        let saving = Saving::of(fpd, &Vec::from_iter(&runs)).unwrap();
        assert_eq!(
            (saving.instances, saving.in_total[0].round(), saving.typical[0].round()),
            (5, 96.0, 50.0)
        );
        assert!(saving.typical[1] == 0.0 && saving.typical[2] > 50.0, "{saving:?}");
        assert_eq!(Saving::of(fpd, &Vec::from_iter(&runs[2..])), None);
    }
}
