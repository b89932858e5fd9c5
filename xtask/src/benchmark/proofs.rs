//! How far and how fast the solver proves, and how near its lower bound comes where it does not.

use anyhow::Result;
use bfsp_bench::Class;
use bfsp_bench::internal::mean;

use super::tables::{self, Column, PEAK, PROVEN, RUNS};
use crate::suite::{Section, Suite, digits, largest};
use crate::trial::{Record, Trial, names};

/// Jobs and machines of the generated shops that are larger than the paper's classes.
#[rustfmt::skip]
const FRONTIER: [(usize, usize); 11] = [
    (22, 2), (22, 5), (22, 10), (25, 2), (25, 5), (25, 10), (30, 2), (30, 3), (30, 5), (30, 10), (40, 5),
];

/// The shapes that stand for real lines: with changeovers, buffers, a calendar, or two at once.
const LINES: &str = "changeovers4 pairs buffers1 buffers2 buffers3 buffers10 unlimited calendar1 \
                     changeovers4+buffers1 changeovers4+unlimited pairs+unlimited";

pub(super) const PLAIN_LINES: Suite = Suite {
    name: "proofs",
    title: "proofs on 10 to 100 jobs, for every objective",
    time_limit: |_| 60.0,
    instances: || {
        let of_20_by_5 = names::taillard(1..=10);
        let sets = [
            names::dated(names::taillard(1..=30)),
            names::generated(Class::ALL.map(Class::size), 1..=20),
            names::generated(FRONTIER, 1..=5),
            names::shaped(names::dated(of_20_by_5.clone()), "weights"),
            of_20_by_5,
            names::listed(names::FILE),
        ];
        sets.concat()
    },
    trials: Trial::for_each_objective,
    report,
};

pub(super) const HARD: Suite = Suite {
    name: "hard-proofs",
    title: "proofs on 40 to 100 jobs",
    time_limit: |_| 60.0,
    instances: || {
        let held_out = names::generated([(40, 5), (40, 10), (50, 5), (100, 5)], names::HELD_OUT);
        let undated = Vec::from_iter(names::HELD_OUT.map(|number| format!("n50m5r{number}")));
        [held_out, undated, names::taillard((31..=50).chain(61..=70))].concat()
    },
    trials: Trial::for_each_objective,
    report,
};

pub(super) const REAL_LINES: Suite = Suite {
    name: "line-proofs",
    title: "proofs on 20 × 5 with changeovers, buffers and calendars",
    time_limit: |_| 60.0,
    instances: || {
        let shops = [names::taillard(1..=10), names::dated(names::taillard(1..=10))].concat();
        LINES.split(' ').flat_map(|line| names::shaped(shops.clone(), line)).collect()
    },
    trials: Trial::for_each_objective,
    report,
};

pub(super) const STAGES: Suite = Suite {
    name: "stage-proofs",
    title: "proofs on 20 × 5 with waits and modes, and on 30 and 50 jobs without waits",
    time_limit: |_| 60.0,
    instances: || {
        let mut small = names::dated(names::taillard(1..=10));
        small.extend(names::taillard(1..=10));
        let lines =
            "waits whole unattended modes waits+pauses waits+unattended waits+modes".split(' ');
        let sizes =
            [30, 50].into_iter().flat_map(|jobs| [5, 10, 20].map(|machines| (jobs, machines)));
        let undated = sizes
            .clone()
            .flat_map(|(n, m)| names::HELD_OUT.map(move |it| format!("n{n}m{m}r{it}")));
        let large = names::generated(sizes, names::HELD_OUT).into_iter().chain(undated).collect();
        lines
            .flat_map(|line| names::shaped(small.clone(), line))
            .chain(names::shaped(large, "nowait"))
            .collect()
    },
    trials: Trial::for_each_objective,
    report,
};

pub(super) const BOUNDS: Suite = Suite {
    name: "bounds",
    title: "lower bounds on Taillard's instances, up to 500 jobs, and on plants",
    time_limit: |_| 10.0,
    instances: || {
        [names::taillard(1..=120), names::dated(names::taillard(31..=120)), names::plants()]
            .concat()
    },
    trials: Trial::for_each_objective,
    report,
};

const COLUMNS: [Column; 7] = [
    RUNS,
    PROVEN,
    ("Mean, s", |runs| digits(mean(runs.iter().map(|run| run.proof_seconds())))),
    ("Slowest, s", |runs| digits(largest(runs.iter().map(|run| run.proof_seconds())))),
    PEAK,
    ("Mean gap, %", |runs| digits(mean(runs.iter().map(|run| run.open_gap())))),
    ("Largest gap, %", |runs| digits(largest(runs.iter().map(|run| run.open_gap())))),
];

pub(super) fn report(section: &mut Section<'_>) -> Result<()> {
    let mut table = tables::by_size(section, &COLUMNS);
    section.count("Proven in time", section.runs().map(Record::is_proven));
    section.number("Total time", section.runs().map(Record::proof_seconds).sum(), " s");
    let open_gaps = section.runs().filter(|run| !run.is_proven()).map(Record::open_gap);
    if open_gaps.clone().next().is_some() {
        section.number("Mean gap of the unproven", mean(open_gaps), "%");
        table.note(
            "A run without a proof counts with its limit. A gap is (value - bound) / value, and 0 \
             after a proof.",
        );
    }
    if let Some(run) = section.runs().find(|run| run.trial.is_on_own_file()) {
        section.text("Weighted tardiness of the file", run.result.value);
    }
    section.table(&table)?;
    let by_jobs = |run: &Record| format!("{} jobs", run.result.jobs);
    let has_one_job_count =
        section.runs().all(|run| run.result.jobs == section.rows[0][0].result.jobs);
    let series = if has_one_job_count { Record::size_name } else { by_jobs };
    section.chart(&tables::proven_against_time(section, series))
}
