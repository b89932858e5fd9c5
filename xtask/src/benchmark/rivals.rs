//! The solver's time to a proof beside other solvers'.

use anyhow::Result;
use bfsp_bnb::Method;

use super::proofs::{proven_against_time, total_seconds};
use crate::suite::{Figure, Page, Row, Suite, column, digits, names};
use crate::trial::{Program, Record, Trial};

/// CP-SAT needs this many workers for its whole portfolio of searches, however few the cores.
const CPSAT_WORKERS: usize = 8;

pub(super) const PEERS: Suite = Suite {
    name: "peers",
    group: "rivals",
    title: "DIDP and CP-SAT on 16 jobs",
    time_limit: 60.0,
    instances: || names::generated([(16, 2), (16, 3), (16, 4)], 1..=2),
    trials: |trial| {
        let peer = |name: &str, threads| Trial {
            program: Program::Peer,
            method: name.to_owned(),
            threads,
            ..trial.clone()
        };
        vec![trial.clone(), peer("didp", 0), peer("cpsat", CPSAT_WORKERS)]
    },
    report: |rows, page| {
        for rival in [1, 2] {
            page.figure(speed_up(rows, 0, rival, 1000.0));
        }
        compare(rows, page)
    },
};

pub(super) const CLASSIC: Suite = Suite {
    name: "against-classic",
    title: "the paper's search on 18 jobs",
    instances: || names::generated([(18, 2), (18, 3), (18, 4)], 1..=2),
    trials: |trial| {
        vec![trial.clone(), Trial { threads: 1, ..trial.clone() }, trial.method(Method::Classic)]
    },
    report: |rows, page| {
        // `classic` has no use for a second core, so the engine also runs without one.
        for own in [0, 1] {
            page.figure(speed_up(rows, own, 2, 100.0));
        }
        compare(rows, page)
    },
    ..PEERS
};

pub(super) const SIDE_BY_SIDE: Suite = Suite {
    name: "side-by-side",
    title: "proofs of total tardiness by this build and by another",
    instances: || names::dated(names::taillard(1..=20)),
    trials: |trial| vec![trial.clone(), Trial { program: Program::Baseline, ..trial }],
    report: |rows, page| {
        let [own, baseline] = [0, 1].map(|index| total_seconds(&column(rows, index)));
        let slower = 100.0 * (own / baseline - 1.0);
        page.figure(Figure::of("Slower than the baseline, in total", slower, "%").at_most(5.0));
        compare(rows, page)
    },
    ..PEERS
};

fn speed_up(rows: &[Row], own: usize, rival: usize, target: f64) -> Figure {
    let [own, rival] = [own, rival].map(|index| column(rows, index));
    let what = format!("Total time of {} over {}", rival[0].trial.label(), own[0].trial.label());
    Figure::of(what, total_seconds(&rival) / total_seconds(&own), "×").at_least(target)
}

fn compare(rows: &[Row], page: &mut Page<'_>) -> Result<()> {
    let columns: Vec<Vec<&Record>> = (0..rows[0].len()).map(|index| column(rows, index)).collect();
    let mut table = page.new_table(["Solver", "Instances", "Proven", "Total, s"]);
    for records in &columns {
        let proven = records.iter().filter(|record| record.is_proven()).count();
        let (label, total) = (records[0].trial.label(), digits(total_seconds(records)));
        table.row([label, records.len().to_string(), proven.to_string(), total]);
    }
    table.note(
        "A run without a proof counts with its limit, so that solver's true total is higher.",
    );
    page.table(&table)?;
    page.chart(&proven_against_time(&columns.concat(), |record| record.trial.label()))
}
