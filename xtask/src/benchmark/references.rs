//! The solver against values from elsewhere: the published ones, the proven optima, and those of
//! the peer, which is the open-source shopschedulingsolver.

use std::collections::BTreeSet;

use anyhow::Result;
use bfsp_bench::internal::{group_by, mean};
use bfsp_bnb::{Method, Objective};
use bfsp_model::Cost;

use super::tables::{self, Column, RUNS, count};
use crate::report::{LineChart, Table};
use crate::suite::reference::{
    OPTIMA, PEER_TARDINESS, PUBLISHED_MAKESPANS, PUBLISHED_NO_WAIT, PUBLISHED_UNLIMITED,
    beats_the_published_value, published_value,
};
use crate::suite::{Section, Suite, digits, gap, largest};
use crate::trial::{Record, Trial, names};

pub(super) const LARGE: Suite = Suite {
    name: "large",
    title: "tardiness on 50 to 500 jobs, against shopschedulingsolver's in 10 s",
    time_limit: |_| 10.0,
    instances: || PEER_TARDINESS.keys().cloned().collect(),
    trials: |trial| vec![trial],
    report: report_large,
};

pub(super) const PUBLISHED: Suite = Suite {
    name: "published",
    title: "gaps to the best published values, with blocking and without",
    time_limit: |_| 10.0,
    instances: published_instances,
    trials: published_objectives,
    report: report_published,
};

pub(super) const NO_WAIT: Suite = Suite {
    name: "no-wait",
    title: "gaps to the best published makespans without waits",
    instances: || PUBLISHED_NO_WAIT.keys().cloned().collect(),
    ..PUBLISHED
};

pub(super) const TIME_TO_TARGET: Suite = Suite {
    name: "time-to-target",
    title: "time to reach a proven optimum or a published value on 20 jobs",
    time_limit: |name| if names::scenario(name).is_some() { 0.5 } else { 10.0 },
    instances: || {
        // The shops of 20 jobs are Taillard's first 30, or are made from them.
        let is_small = |name: &String| {
            !name.starts_with(names::TARDINESS) && names::numbers(name).last() <= Some(&30)
        };
        let published = published_instances().into_iter().filter(is_small);
        published.chain(names::dated(names::taillard(1..=30))).collect()
    },
    trials: |trial| {
        if names::scenario(&trial.instance).is_none() {
            let with_goal = |trial| Trial { goal: published_value(&trial), ..trial };
            return published_objectives(trial).into_iter().map(with_goal).collect();
        }
        let goal = Some(OPTIMA[&(trial.instance.clone(), trial.objective.clone())]);
        let trial = Trial { goal, ..trial };
        vec![trial.method(Method::Search), trial]
    },
    report: report_targets,
};

fn published_instances() -> Vec<String> {
    let unlimited: BTreeSet<_> = PUBLISHED_UNLIMITED.keys().map(|(name, _)| name).collect();
    PUBLISHED_MAKESPANS.keys().chain(unlimited).cloned().collect()
}

/// A trial for each objective that has a published value on the trial's instance.
fn published_objectives(trial: Trial) -> Vec<Trial> {
    let trials = Objective::ALL.iter().map(|&objective| trial.objective(objective));
    trials.filter(|trial| published_value(trial).is_some()).collect()
}

/// The value that a run is compared with: the published one, or else the peer's.
fn reference(Record { trial, .. }: &Record) -> Cost {
    published_value(trial).unwrap_or_else(|| PEER_TARDINESS[&trial.instance])
}

fn gaps(runs: &[&Record]) -> impl Iterator<Item = f64> {
    runs.iter().map(|run| gap(run.result.value, reference(run)))
}

/// The gap between the sums. Unlike a mean gap, it is not ruled by a reference at or near 0.
fn gap_of_the_sum(runs: &[&Record]) -> f64 {
    gap(runs.iter().map(|run| run.result.value).sum(), runs.iter().copied().map(reference).sum())
}

fn gap_table(section: &Section<'_>) -> Table {
    const COLUMNS: [Column; 6] = [
        RUNS,
        ("Matched", |runs| count(runs, |run| run.result.value == reference(run))),
        ("Beaten", |runs| count(runs, |run| run.result.value < reference(run))),
        ("Mean gap, %", |runs| digits(mean(gaps(runs)))),
        ("Largest gap, %", |runs| digits(largest(gaps(runs)))),
        ("Gap of the sum, %", |runs| digits(gap_of_the_sum(runs))),
    ];
    let mut table = tables::by_size(section, &COLUMNS);
    table.note("A gap is (value - reference) / reference, so below 0 is better.");
    table
}

fn report_large(section: &mut Section<'_>) -> Result<()> {
    section.number("Mean gap", mean(gaps(&Vec::from_iter(section.runs()))), "%");
    let mut series = Vec::new();
    for (jobs, runs) in group_by(section.runs(), |run| run.result.jobs) {
        section.number(format_args!("Mean gap on {jobs} jobs"), mean(gaps(&runs)), "%");
        series.push((format!("{jobs} jobs"), gap_against_time(&runs)));
    }
    section.table(&gap_table(section))?;
    section.chart(&LineChart {
        title: "Total tardiness against time",
        y_label: "% above the peer's 10 s",
        end: section.rows[0][0].trial.time_limit,
        ceiling: 30.0,
        series,
    })
}

/// The gap of the sum of the runs' best values, at each time at which one of them improved.
fn gap_against_time(runs: &[&Record]) -> Vec<(f64, f64)> {
    let reference = runs.iter().copied().map(reference).sum();
    let improvements = runs.iter().flat_map(|run| &run.result.trace);
    let mut times: Vec<f64> = improvements.map(|&(seconds, _)| seconds).collect();
    times.sort_by(f64::total_cmp);
    let point = |now: f64| {
        let values = runs.iter().map(|run| {
            let so_far = run.result.trace.iter().take_while(|&&(seconds, _)| seconds <= now);
            so_far.last().map(|&(_, value)| value)
        });
        Some((now, gap(values.sum::<Option<Cost>>()?, reference)))
    };
    times.into_iter().filter_map(point).collect()
}

fn report_published(section: &mut Section<'_>) -> Result<()> {
    for (problem, runs) in group_by(section.runs(), |run| tables::problem(run)) {
        // Many a published tardiness is at or near 0.
        if runs[0].trial.objective == Objective::Tardiness.name() {
            section.number(format_args!("Gap of the sum: {problem}"), gap_of_the_sum(&runs), "%");
        } else {
            section.number(format_args!("Mean gap: {problem}"), mean(gaps(&runs)), "%");
        }
        let as_good = runs.iter().map(|run| run.result.value <= reference(run));
        section.count(format_args!("Matched or beaten: {problem}"), as_good);
    }
    let records = section.runs().filter(|run| beats_the_published_value(run)).count();
    section.text("Below every published value (sequences in records.csv)", records);
    section.table(&gap_table(section))
}

/// When the run reached its goal, if it did so within its limit.
fn seconds_to_goal(Record { trial, result, .. }: &Record) -> Option<f64> {
    let reached = result.trace.iter().find(|&&(_, value)| Some(value) <= trial.goal);
    reached.map(|&(seconds, _)| seconds).filter(|&seconds| seconds <= trial.time_limit)
}

fn report_targets(section: &mut Section<'_>) -> Result<()> {
    const COLUMNS: [Column; 4] = [
        RUNS,
        ("Reached", |runs| count(runs, |run| seconds_to_goal(run).is_some())),
        ("The latest, s", |runs| {
            let times = runs.iter().copied().filter_map(seconds_to_goal);
            times.reduce(f64::max).map(digits).unwrap_or_default()
        }),
        ("Largest gap, %", |runs| {
            let gaps = runs.iter().filter_map(|run| Some(gap(run.result.value, run.trial.goal?)));
            digits(largest(gaps))
        }),
    ];
    section.count("Reached in time", section.runs().map(|run| seconds_to_goal(run).is_some()));
    section.table(&tables::by_size(section, &COLUMNS))
}
