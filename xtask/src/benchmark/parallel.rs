//! Lines with parallel machines: against published makespans, against PyJobShop, and on 2,000 jobs.

use anyhow::Result;
use bfsp_bench::internal::{group_by, mean};
use bfsp_bnb::{Method, Objective, Rule};

use super::other_solvers::CPSAT_WORKERS;
use super::search::HUGE;
use crate::suite::reference::PUBLISHED_HYBRID;
use crate::suite::{Section, Suite, digits, gap, largest};
use crate::trial::{PYJOBSHOP, Program, Record, Trial, names};

/// PyJobShop gets so many times the solver's limit.
const PEER_TIME: f64 = 60.0;

pub(super) const PUBLISHED: Suite = Suite {
    name: "hybrid",
    title: "gaps to the best published makespans and bounds with parallel machines",
    time_limit: |_| 10.0,
    instances: || PUBLISHED_HYBRID.keys().cloned().collect(),
    trials: |trial| vec![trial.objective(Objective::Makespan)],
    report: report_published,
};

pub(super) const PEER: Suite = Suite {
    name: "pyjobshop",
    title: "tardiness with parallel machines, blocking and changeovers, against PyJobShop in 60 times as long",
    time_limit: |_| 1.0,
    instances: || {
        let sizes = [(30, 3), (30, 5), (60, 5), (100, 5), (200, 5)];
        names::shaped(names::generated(sizes, 901..=901), "changeovers6+parallel")
    },
    trials: |trial| {
        let (program, method) = (Program::Peer, PYJOBSHOP.to_owned());
        let time_limit = PEER_TIME * trial.time_limit;
        vec![trial.clone(), Trial { program, method, time_limit, threads: CPSAT_WORKERS, ..trial }]
    },
    report: report_peer,
};

pub(super) const LARGE: Suite = Suite {
    name: "hybrid-huge",
    title: "2,000 jobs on 10 stages of 3 machines, against the dispatch rule by due date",
    time_limit: |_| 10.0,
    instances: || names::shaped(names::generated([(2000, 10)], 901..=901), "parallel3"),
    trials: |trial| vec![trial.clone(), trial.method(Method::Rule(Rule::Edd))],
    ..HUGE
};

fn report_published(section: &mut Section<'_>) -> Result<()> {
    let header =
        ["Stages", "Instances", "Proven", "Beaten", "Mean gap, %", "Least gap of the bound, %"];
    let mut table = section.new_table(header);
    let known = |run: &Record| &PUBLISHED_HYBRID[&run.trial.instance];
    for (stages, runs) in group_by(section.runs(), |run| run.result.machines) {
        let gaps = runs.iter().map(|run| gap(run.result.value, known(run).best_known));
        let shortfall =
            largest(runs.iter().map(|run| -gap(run.result.lower_bound, known(run).lower_bound)));
        let (proven, beaten) =
            (runs.iter().filter(|run| run.is_proven()), gaps.clone().filter(|&gap| gap < 0.0));
        let mean = mean(gaps);
        table.mixed_row(&[
            &stages,
            &runs.len(),
            &proven.count(),
            &beaten.count(),
            &digits(mean),
            &digits(-shortfall),
        ]);
        section.number(format_args!("Mean gap on {stages} stages"), mean, "%");
    }
    table.note("A gap is (own - published) / published: below 0 is better for a value, and worse for a bound.");
    section.table(&table)
}

fn report_peer(section: &mut Section<'_>) -> Result<()> {
    let mut table =
        section.new_table(["Instance", "Tardiness", "PyJobShop", "Lower bound", "PyJobShop's"]);
    for row in section.rows {
        let [own, peer] = [0, 1].map(|index| &row[index].result);
        let value = peer.sequence.as_ref().map_or("no plan".to_owned(), |_| peer.value.to_string());
        table.mixed_row(&[
            &row[0].trial.instance,
            &own.value,
            &value,
            &own.lower_bound,
            &peer.lower_bound,
        ]);
    }
    let as_good = section.rows.iter().map(|row| row[0].result.value <= row[1].result.value);
    section.count("At least as good", as_good);
    section.table(&table)
}
