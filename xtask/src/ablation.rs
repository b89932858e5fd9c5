//! What each of `classic`'s options and each of the engine's rules is worth.

use anyhow::Result;
use bfsp_bnb::{Method, Pruning};

use crate::suite::{self, Figure, Page, Row, Selection, Suite, column, digits, largest, names};
use crate::trial::{Inputs, Record, Switch, Trial};

const CLASSIC: Suite = Suite {
    name: "classic",
    group: "paper",
    title: "dominance and exploration in the paper's search",
    time_limit: 20.0,
    instances: || names::generated([(12, 5), (12, 10), (14, 3), (14, 5)], 1..=3),
    trials: |trial| {
        let paper = Trial { threads: 1, ..trial.method(Method::Classic) };
        let explorations =
            |base: Trial| [base.clone(), base.with(Switch::BestBound), base.with(Switch::Hybrid)];
        [paper.clone(), paper.with(Switch::Dominance)].map(explorations).concat()
    },
    report,
};

const EXACT: Suite = Suite {
    name: "exact",
    group: "engine",
    title: "the engine without each of its rules",
    time_limit: 10.0,
    instances: || names::generated([(16, 10), (18, 5), (20, 5)], 1..=2),
    trials: |trial| {
        let whole = trial.method(Method::Exact);
        let without = |rule: &Pruning| whole.with(Switch::Without(rule.name().to_owned()));
        [whole.clone()].into_iter().chain(Pruning::ALL.iter().map(without)).collect()
    },
    report,
};

// Some rules act only on shops like the next two.
const RELEASES: Suite = Suite {
    name: "exact-releases",
    title: "the engine's rules on shops with release dates",
    instances: || names::shaped(names::generated([(18, 5)], 1..=2), "releases"),
    ..EXACT
};

const FAMILIES: Suite = Suite {
    name: "exact-families",
    title: "the engine's rules on shops with families of equal jobs",
    instances: || names::shaped(names::generated([(18, 5)], 1..=2), "families"),
    ..EXACT
};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  cargo xtask ablation
  cargo xtask ablation classic --replicates 1 --instances n12")]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    suite::run(
        "ablation",
        &[CLASSIC, EXACT, RELEASES, FAMILIES],
        &arguments.selection,
        &Inputs::default(),
    )
}

/// A setting's nodes and seconds over all instances, and its largest peak in megabytes.
fn costs(records: &[&Record]) -> [f64; 3] {
    let outcomes = || records.iter().map(|record| &record.outcome);
    [
        outcomes().map(|outcome| outcome.nodes as f64).sum(),
        outcomes().map(|outcome| outcome.seconds).sum(),
        largest(outcomes().filter_map(|outcome| outcome.peak_megabytes)),
    ]
}

fn report(rows: &[Row], page: &mut Page<'_>) -> Result<()> {
    let header = ["Setting", "Proven", "Nodes", "Node ratio", "Seconds", "Time ratio", "Peak, MB"];
    let mut table = page.new_table(header);
    let [base_nodes, base_seconds, _] = costs(&column(rows, 0));
    let mut finished = Vec::new();
    for records in (0..rows[0].len()).map(|index| column(rows, index)) {
        let [nodes, seconds, peak] = costs(&records);
        let proven = records.iter().filter(|record| record.is_proven()).count();
        let label = records[0].trial.label();
        let node_ratio = if nodes == base_nodes { 1.0 } else { nodes / base_nodes };
        let counts = [label.clone(), format!("{proven} of {}", rows.len()), nodes.to_string()];
        table.row(
            counts
                .into_iter()
                .chain([node_ratio, seconds, seconds / base_seconds, peak].map(digits)),
        );
        finished.extend((proven == rows.len()).then_some((label, [nodes, seconds])));
    }
    table.note("Nodes and seconds are totals, and the ratios are to the first row.");
    if finished.len() < rows[0].len() {
        table.note("A setting that left an instance unproven would need more than its row shows.");
    }
    for (index, what) in ["Fewest nodes", "Least time"].into_iter().enumerate() {
        let best = finished.iter().min_by(|left, right| left.1[index].total_cmp(&right.1[index]));
        if let Some((label, _)) = best {
            page.figure(Figure::text(what, label));
        }
    }
    page.table(&table)
}
