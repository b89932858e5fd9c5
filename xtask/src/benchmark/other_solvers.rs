//! Solvers against each other: the default method against DIDP, CP-SAT and `classic`, which is the
//! paper's search, and `classic` against its own scalar form.

use anyhow::Result;
use bfsp_bench::Class;
use bfsp_bench::internal::group_by;
use bfsp_bnb::Method;

use super::tables;
use crate::suite::{Section, Suite, digits};
use crate::trial::{Program, Record, Switch, Trial, names};

/// CP-SAT needs this many workers for its whole portfolio of searches, however few the cores.
pub(super) const CPSAT_WORKERS: usize = 8;

pub(super) const NODE_RATE: Suite = Suite {
    name: "node-rate",
    title: "the paper's search in vectors and in scalar code, on classes 1-12",
    time_limit: |_| 60.0,
    instances: || names::generated(Class::ALL[..12].iter().map(|class| class.size()), 1..=20),
    trials: |trial| {
        let fast = Trial { program: Program::Inline, threads: 1, ..trial.method(Method::Classic) };
        vec![fast.clone(), fast.with(Switch::Plain)]
    },
    report: report_node_rate,
};

pub(super) const PROOFS: Suite = Suite {
    name: "other-solvers",
    title: "proofs by DIDP and CP-SAT on 16 jobs, and by the paper's search on 18",
    time_limit: |_| 60.0,
    instances: || names::generated([(16, 2), (16, 3), (16, 4), (18, 2), (18, 3), (18, 4)], 1..=2),
    trials: |trial| {
        let peer = |name: &str, threads| Trial {
            program: Program::Peer,
            method: name.to_owned(),
            threads,
            ..trial.clone()
        };
        if trial.instance.starts_with("n16") {
            return vec![trial.clone(), peer("didp", trial.threads), peer("cpsat", CPSAT_WORKERS)];
        }
        // `classic` has no use for a second core, so the default method also runs without one.
        vec![trial.clone(), Trial { threads: 1, ..trial.clone() }, trial.method(Method::Classic)]
    },
    report: report_proofs,
};

fn report_node_rate(section: &mut Section<'_>) -> Result<()> {
    let [fast, plain] = [0, 1].map(|index| {
        let results = section.rows.iter().map(|row| &row[index].result);
        let nodes: u64 = results.clone().map(|result| result.nodes).sum();
        nodes as f64 / results.filter_map(|result| result.cpu_seconds).sum::<f64>()
    });
    section.number("Nodes a CPU second, classic", fast / 1e6, " million");
    section.number("Nodes a CPU second, plain", plain / 1e6, " million");
    section.number("Ratio", fast / plain, "×");
    let equal = section.rows.iter().map(|row| row[0].result.nodes == row[1].result.nodes);
    section.count("Equal node counts", equal);
    Ok(())
}

fn report_proofs(section: &mut Section<'_>) -> Result<()> {
    let mut table = section.new_table(["Jobs", "Solver", "Instances", "Proven", "Total, s"]);
    for (jobs, rows) in group_by(section.rows, |row| row[0].result.jobs) {
        // The default method's runs come first in a row, and each other solver is compared with them.
        let mut own_totals = Vec::new();
        for (index, Record { trial, .. }) in rows[0].iter().enumerate() {
            let (runs, label) = (Vec::from_iter(rows.iter().map(|row| &row[index])), trial.label());
            let total: f64 = runs.iter().map(|run| run.proof_seconds()).sum();
            let proven = tables::count(&runs, Record::is_proven);
            table.mixed_row(&[&jobs, &label, &runs.len(), &proven, &digits(total)]);
            if trial.method == Method::default().name() {
                own_totals.push((label, total));
                continue;
            }
            for (own, own_total) in &own_totals {
                section.number(format!("Total time of {label} over {own}"), total / own_total, "×");
            }
        }
    }
    table.note(
        "A run without a proof counts with its limit, so that solver's true total is higher.",
    );
    section.table(&table)?;
    let series = |run: &Record| format!("{}: {}", run.result.jobs, run.trial.label());
    section.chart(&tables::proven_against_time(section, series))
}
