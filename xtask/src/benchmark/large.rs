//! The search against the reference values.

use anyhow::Result;
use bfsp_bench::internal::{group_by, mean};
use bfsp_bnb::Method;
use bfsp_model::Cost;

use crate::report::LineChart;
use crate::suite::reference::{LARGE_SHOPS, PROTOTYPE_PROOFS, best_of_three};
use crate::suite::{Figure, Page, Row, Suite, column, digits, gap, largest};
use crate::trial::{Record, Trial};

const MEAN_GAP: &str = "Mean gap to the best of the three references";

pub(super) const DEFAULTS: Suite = Suite {
    name: "large",
    group: "search",
    title: "50 to 500 jobs, default settings",
    time_limit: 10.0,
    instances: || LARGE_SHOPS.keys().cloned().collect(),
    trials: |trial| vec![trial],
    report: |rows, page| {
        let gaps = compare(rows, page, best_of_three)?;
        page.figure(Figure::of(MEAN_GAP, mean(gaps.clone()), "%").at_most(-2.0));
        page.figure(Figure::of("Largest gap", largest(gaps), "%").at_most(1.0));
        page.chart(&value_against_time(&column(rows, 0)))
    },
};

pub(super) const ONE_THREAD: Suite = Suite {
    name: "large-one-thread",
    title: "50 to 500 jobs on one thread",
    trials: |trial| vec![Trial { threads: 1, ..trial }],
    report: |rows, page| {
        let gaps = compare(rows, page, best_of_three)?;
        page.figure(Figure::of(MEAN_GAP, mean(gaps), "%").below(0.0));
        Ok(())
    },
    ..DEFAULTS
};

pub(super) const ONE_SECOND: Suite = Suite {
    name: "large-one-second",
    title: "50 to 500 jobs in a tenth of the peer's time",
    time_limit: 1.0,
    report: |rows, page| {
        let gaps = compare(rows, page, |instance| LARGE_SHOPS[instance][0])?;
        page.figure(Figure::of("Mean gap to the peer's 10 s", mean(gaps), "%").below(0.0));
        Ok(())
    },
    ..DEFAULTS
};

pub(super) const QUICK_OPTIMA: Suite = Suite {
    name: "quick-optima",
    group: "search",
    title: "time to reach the known optima of 20 jobs",
    time_limit: 0.5,
    instances: || PROTOTYPE_PROOFS.keys().cloned().collect(),
    trials: |trial| {
        let trial = Trial { goal: Some(PROTOTYPE_PROOFS[&trial.instance].0), ..trial };
        vec![trial.method(Method::Search), trial]
    },
    report: report_goals,
};

/// For each solver, how many runs reach their goal, and how late.
pub(super) fn report_goals(rows: &[Row], page: &mut Page<'_>) -> Result<()> {
    for records in (0..rows[0].len()).map(|index| column(rows, index)) {
        let label = records[0].trial.label();
        let times = records.iter().map(|Record { trial, outcome, .. }| {
            let reached = outcome.trace.iter().find(|&&(_, value)| Some(value) <= trial.goal);
            reached.map(|&(seconds, _)| seconds).filter(|&seconds| seconds <= trial.time_limit)
        });
        let in_time = times.clone().map(|seconds| seconds.is_some());
        page.figure(Figure::all(format_args!("Reached in time by {label}"), in_time));
        if let Some(latest) = times.flatten().reduce(f64::max) {
            page.figure(Figure::of("The latest of them", latest, " s").alone());
        }
    }
    Ok(())
}

/// Adds the table of values, and returns their gaps to the reference.
fn compare(rows: &[Row], page: &mut Page<'_>, reference: fn(&str) -> Cost) -> Result<Vec<f64>> {
    let mut table = page.new_table(["Instance", "Size", "Tardiness", "Reference", "Gap, %"]);
    let mut gaps = Vec::new();
    for Record { trial, outcome, .. } in column(rows, 0) {
        let reference = reference(&trial.instance);
        let gap = gap(outcome.value, reference);
        let size = format!("{} × {}", outcome.jobs, outcome.machines);
        let (value, reference) = (outcome.value.to_string(), reference.to_string());
        table.row([trial.instance.clone(), size, value, reference, digits(gap)]);
        gaps.push(gap);
    }
    page.table(&table)?;
    Ok(gaps)
}

/// Sums, not means of gaps, since an early value can be any multiple of a reference near 0.
fn value_against_time(records: &[&Record]) -> LineChart<'static> {
    let line = |(jobs, records): (usize, Vec<&&Record>)| {
        let reference = records.iter().map(|record| best_of_three(&record.trial.instance)).sum();
        let improvements = records.iter().flat_map(|record| &record.outcome.trace);
        let mut times: Vec<f64> = improvements.map(|&(seconds, _)| seconds).collect();
        times.sort_by(f64::total_cmp);
        let points = times.into_iter().filter_map(|now| {
            let values = records.iter().map(|record| {
                let so_far =
                    record.outcome.trace.iter().take_while(|&&(seconds, _)| seconds <= now);
                so_far.last().map(|&(_, value)| value)
            });
            Some((now, gap(values.sum::<Option<Cost>>()?, reference)))
        });
        (format!("{jobs} jobs"), points.collect())
    };
    LineChart {
        title: "Total tardiness against time",
        y_label: "% above the best references at 10 s",
        end: records[0].trial.time_limit,
        ceiling: 30.0,
        series: group_by(records, |record| record.outcome.jobs).into_iter().map(line).collect(),
    }
}
