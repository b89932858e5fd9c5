//! Absolute means for each class.

use anyhow::Result;
use bfsp_bench::internal::{Saving, group_by, mean, percent_above};
use bfsp_bench::{Class, Metric, Run};
use bfsp_bnb::Initial;

use super::paper::{FPD, label};
use crate::report::{Bar, BarChart, Report, Table};

/// The runs of one size, for each variant.
struct Size<'a> {
    jobs: usize,
    machines: usize,
    runs: Vec<Vec<&'a Run>>,
}

fn average(runs: &[&Run], metric: Metric) -> f64 {
    mean(runs.iter().map(|run| metric.of(run)))
}

pub(super) fn add(report: &mut Report, runs: &[Run], variants: &[Initial]) -> Result<()> {
    let groups = group_by(runs, |run| (run.jobs, run.machines)).into_iter();
    let sizes = groups.map(|((jobs, machines), runs)| {
        let of = |&variant| runs.iter().copied().filter(|run| run.variant == variant).collect();
        Size { jobs, machines, runs: variants.iter().map(of).collect() }
    });
    let sizes: Vec<Size<'_>> = sizes.collect();
    let table = |title: &str, cell: &dyn Fn(&[&Run]) -> String| {
        let head = ["Class", "Jobs", "Machines", "Instances", "Runs at the limit"];
        let mut table =
            Table::new(title, head.into_iter().chain(variants.iter().copied().map(label)));
        for Size { jobs, machines, runs } in &sizes {
            let class = Class::of_size(*jobs, *machines).map(|class| class.number().to_string());
            let limited = runs.iter().flatten().filter(|run| !run.is_proven()).count();
            let counts = [*jobs, *machines, runs[0].len(), limited].map(|count| count.to_string());
            let cells = runs.iter().map(|runs| cell(runs));
            table.row([class.unwrap_or_default()].into_iter().chain(counts).chain(cells));
        }
        table
    };
    let nodes = |runs: &[&Run]| format!("{:.1}", average(runs, Metric::Nodes));
    let time = |runs: &[&Run]| format!("{:.4}", 1000.0 * average(runs, Metric::Seconds));
    report.appendix("nodes-by-class", &table("Mean nodes by class", &nodes))?;
    report.appendix("time-by-class", &table("Mean CPU milliseconds by class", &time))?;
    // Runs at the limit all take the same time, so only what they reached tells them apart.
    if runs.iter().any(|run| !run.is_proven()) {
        let proven = |runs: &[&Run]| runs.iter().filter(|run| run.is_proven()).count().to_string();
        let value = |runs: &[&Run]| format!("{:.1}", mean(runs.iter().map(|run| run.value as f64)));
        report.table("proven-by-class", &table("Instances proven by class", &proven))?;
        report.table("value-by-class", &table("Mean total tardiness by class", &value))?;
    }
    if variants.contains(&Initial::None) && variants.contains(&FPD) {
        // A start with no tardiness is its own proof, which says nothing about the search behind it.
        let by_instance = group_by(runs, |run| &run.instance).into_values();
        let (easy, hard): (Vec<_>, Vec<_>) =
            by_instance.partition(|runs| runs.iter().any(|run| run.value == 0));
        report.table("fpd-by-jobs", &fpd_by_jobs("with tardiness", &hard.concat()))?;
        report.table("fpd-by-jobs-zero", &fpd_by_jobs("with the optimum 0", &easy.concat()))?;
    }
    if variants.len() > 1 && variants[0] == Initial::None {
        let title = "Nodes that each start saves";
        let chart = BarChart {
            title,
            x_label: "Jobs × machines",
            y_label: "% of the nodes without a start",
            series: variants.iter().copied().map(label).collect(),
            groups: sizes.iter().map(savings).collect(),
        };
        report.chart("savings-by-class", title, &chart.svg()?)?;
    }
    Ok(())
}

/// The paper's question for larger shops.
fn fpd_by_jobs(kind: &str, runs: &[&Run]) -> Table {
    let head = ["Jobs", "Instances", "Proven, no start", "Proven, FPD", "Both"];
    let head = head.into_iter().chain(["Saved in total, %", "Saved typically, %"]);
    let mut table =
        Table::new(format!("Nodes that FPD saves on instances {kind}, with 95% intervals"), head);
    for (jobs, runs) in group_by(runs.iter().copied(), |run| run.jobs) {
        let of = |variant| runs.iter().filter(move |run| run.variant == variant);
        let [without, with] =
            [Initial::None, FPD].map(|it| of(it).filter(|run| run.is_proven()).count());
        let counts = [jobs, of(FPD).count(), without, with].map(|count| count.to_string());
        let shown = |[saved, low, high]: [f64; 3]| format!("{saved:.1} ({low:.1} to {high:.1})");
        let cells = Saving::of(FPD, &runs)
            .map(|it| [it.instances.to_string(), shown(it.in_total), shown(it.typical)]);
        table.row(counts.into_iter().chain(cells.unwrap_or_default()));
    }
    table
}

/// Runs that the limit cut short say nothing about the size of the tree, so their instances are
/// left out.
fn savings(size: &Size<'_>) -> (String, Vec<Option<Bar>>) {
    let bar = |runs: &Vec<&Run>| {
        let pairs = runs.iter().copied().zip(size.runs[0].iter().copied());
        let (with, without): (Vec<_>, Vec<_>) =
            pairs.filter(|(with, without)| with.is_proven() && without.is_proven()).unzip();
        let value = -percent_above(average(&with, Metric::Nodes), average(&without, Metric::Nodes));
        value.is_finite().then_some(Bar { value, interval: None })
    };
    // The first variant is the reference. Its empty place keeps the others' colours.
    let bars = [None].into_iter().chain(size.runs[1..].iter().map(bar));
    (format!("{}×{}", size.jobs, size.machines), bars.collect())
}
