//! Sequences that others can check: the proven optima, and those that beat a published value.

use std::collections::BTreeMap;

use anyhow::Result;
use bfsp_bench::Recipe;
use bfsp_bnb::Objective;

use super::claims::Claims;
use super::reference::PUBLISHED_MAKESPANS;
use crate::machine;
use crate::report::{Report, Table, notice};
use crate::trial::{Log, Record, shops};

/// Writes what this version has found in any suite, in the form of `bfsp-bench`'s `optima.csv`.
pub(super) fn write(report: &Report, log: &Log) -> Result<()> {
    let named = log.records().filter(|record| {
        record.version == machine::VERSION && Recipe::from_name(&record.trial.instance).is_ok()
    });
    let named: Vec<&Record> = named.collect();
    // Some are from suites that this command did not run, and so has not checked.
    let mut claims = Claims::new();
    named.iter().try_for_each(|record| claims.add(record))?;
    let files = [
        ("optima.csv", Record::is_proven as fn(&Record) -> bool),
        ("records.csv", beats_the_published_value),
    ];
    for (name, is_wanted) in files {
        let (table, count) = table(named.iter().copied().filter(|record| is_wanted(record)));
        if count > 0 {
            report.file(name, &table.csv()?)?;
            notice(format_args!("wrote {count} sequences to {name}"));
        }
    }
    Ok(())
}

pub fn beats_the_published_value(Record { trial, outcome, .. }: &Record) -> bool {
    trial.objective == Objective::Makespan.name()
        && PUBLISHED_MAKESPANS.get(&trial.instance).is_some_and(|&known| outcome.value < known)
}

/// The best sequence of each instance and objective, and how many there are.
fn table<'a>(records: impl Iterator<Item = &'a Record>) -> (Table, usize) {
    let mut best = BTreeMap::new();
    for Record { trial, outcome, .. } in records {
        let (name, objective) = (&trial.instance, &trial.objective);
        let key = (objective, name.starts_with('n'), shops::numbers(name), name);
        let own = (outcome.value, &outcome.sequence);
        let kept = best.entry(key).or_insert(own);
        *kept = own.min(*kept);
    }
    let mut table = Table::new("", ["instance", "objective", "value", "sequence"]);
    for (&(objective, .., name), (value, sequence)) in &best {
        let jobs: Vec<String> =
            sequence.iter().flatten().map(|job| format!("J{}", job + 1)).collect();
        table.row([name, objective, &value.to_string(), &jobs.join(",")]);
    }
    (table, best.len())
}
