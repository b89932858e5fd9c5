//! Tables 1 and 2 of Kato, Takano and Nagano, "An upper bound for the branch-and-bound algorithm
//! for the blocking permutation flow shop with total tardiness criterion", Acta Technica
//! Napocensis 66, 2023.

use bfsp_bench::{Experiment, Metric, Scenario};
use bfsp_bnb::{Initial, Rule};

/// The start that the paper finds best.
pub(super) const FPD: Initial = Initial::Rule(Rule::Fpd);

/// Scenarios 1 to 4 and their average, for each of [`Experiment::VARIANTS`].
type Published = [[f64; 6]; 5];

const NODES: Published = [
    [0.0164448, 0.0, 0.0163875, 0.0146737, 0.0146940, 0.0134706],
    [2.0398042, 0.0, 1.9980851, 2.0388168, 2.0391286, 1.9592651],
    [0.0243709, 0.0234177, 0.0220784, 0.0007495, 0.0084349, 0.0],
    [0.0133636, 0.01123577, 0.0128441, 0.0083201, 0.0080275, 0.0],
    [0.52349592, 0.00866337, 0.51234881, 0.51564007, 0.51757127, 0.49318395],
];

const SECONDS: Published = [
    [0.0, 0.0233367, 0.0083939, 0.0061358, 0.0305527, 0.0301620],
    [1.5625408, 0.0, 1.5498333, 1.5934854, 1.6849868, 1.5928504],
    [0.0149708, 0.0461302, 0.0142837, 0.0, 0.0306932, 0.0229659],
    [0.0, 0.0292762, 0.0042258, 0.0051602, 0.0318383, 0.0267223],
    [0.39437793, 0.02468579, 0.39418423, 0.40119539, 0.44451778, 0.41817517],
];

/// One row of a published table.
#[derive(Clone, Copy)]
pub(super) struct PublishedRow(&'static [f64; 6]);

impl PublishedRow {
    /// A scenario's row, or with `None` the average.
    pub(super) fn of(metric: Metric, scenario: Option<Scenario>) -> Self {
        let table = if metric == Metric::Nodes { &NODES } else { &SECONDS };
        Self(&table[scenario.map_or(4, |scenario| usize::from(scenario.number() - 1))])
    }

    fn cells(self) -> impl Iterator<Item = (Initial, f64)> {
        Experiment::VARIANTS.into_iter().zip(*self.0)
    }

    pub(super) fn percent(self, variant: Initial) -> Option<f64> {
        self.cells().find(|&(own, _)| own == variant).map(|(_, percent)| percent)
    }

    pub(super) fn winner(self) -> Initial {
        let best = self.cells().min_by(|left, right| left.1.total_cmp(&right.1));
        best.map_or(Initial::None, |(variant, _)| variant)
    }
}

/// A variant as the paper's tables head it.
pub(super) fn label(variant: Initial) -> &'static str {
    let labels = ["B&B", "FPD", "MM", "PF", "wPF", "PW"];
    let position = Experiment::VARIANTS.iter().position(|&known| known == variant);
    position.map_or(variant.name(), |position| labels[position])
}

#[cfg(test)]
mod tests {
    use super::{NODES, SECONDS};

    #[test]
    fn the_copied_rows_have_the_published_averages() {
        for table in [NODES, SECONDS] {
            for column in 0..6 {
                let mean = table[..4].iter().map(|row| row[column]).sum::<f64>() / 4.0;
                assert!((mean - table[4][column]).abs() < 1e-6, "column {column}");
            }
        }
    }
}
