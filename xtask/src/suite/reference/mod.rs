//! The values that results are compared with. `xtask/data/README.md` gives their sources.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bfsp_model::{Cost, Objective};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::trial::{Record, Trial};

/// The total tardiness that shopschedulingsolver reaches in 10 s on one thread, by instance.
pub static PEER_TARDINESS: LazyLock<BTreeMap<String, Cost>> =
    LazyLock::new(|| parse(include_str!("../../../data/large-shops.csv")));

/// The proven optima that `bfsp-bench` ships, by instance and objective.
pub static OPTIMA: LazyLock<BTreeMap<(String, String), Cost>> =
    LazyLock::new(|| parse(include_str!("../../../../crates/bfsp-bench/data/optima.csv")));

pub static PUBLISHED_MAKESPANS: LazyLock<BTreeMap<String, PublishedMakespan>> =
    LazyLock::new(|| parse(include_str!("../../../data/published-makespans.csv")));

/// The best published values with unlimited buffers, by instance and objective.
pub static PUBLISHED_UNLIMITED: LazyLock<BTreeMap<(String, String), Cost>> =
    LazyLock::new(|| parse(include_str!("../../../data/published-unlimited.csv")));

/// The best published makespans without waits, by instance.
pub static PUBLISHED_NO_WAIT: LazyLock<BTreeMap<String, Cost>> =
    LazyLock::new(|| parse(include_str!("../../../data/published-no-wait.csv")));

/// The best published bounds and makespans of hybrid flow shops, by instance.
pub static PUBLISHED_HYBRID: LazyLock<BTreeMap<String, PublishedRange>> =
    LazyLock::new(|| parse(include_str!("../../../data/published-hybrid.csv")));

/// The least total tardiness that any run has found on the shops of the suites `seeds` and `plants`.
pub static BEST_FOUND: LazyLock<BTreeMap<(String, String), Cost>> =
    LazyLock::new(|| parse(BEST_FOUND_FILE));

const BEST_FOUND_FILE: &str = include_str!("../../../data/best-found.csv");

#[derive(Deserialize)]
pub struct PublishedMakespan {
    pub best_known: Cost,
    /// A lower value that was published too, but is probably a misprint.
    doubtful: Option<Cost>,
}

#[derive(Deserialize)]
pub struct PublishedRange {
    pub lower_bound: Cost,
    pub best_known: Cost,
}

/// The best published value of a trial's problem.
pub fn published_value(Trial { instance, objective, .. }: &Trial) -> Option<Cost> {
    let with_blocking = PUBLISHED_MAKESPANS.get(instance).map(|published| published.best_known);
    let makespan = with_blocking.or(PUBLISHED_NO_WAIT.get(instance).copied());
    let unlimited = || PUBLISHED_UNLIMITED.get(&(instance.clone(), objective.clone())).copied();
    makespan.filter(|_| objective == Objective::Makespan.name()).or_else(unlimited)
}

pub fn beats_the_published_value(Record { trial, result, .. }: &Record) -> bool {
    is_record(trial, result.value)
}

/// A record takes beating a doubtful value too.
fn is_record(trial: &Trial, value: Cost) -> bool {
    let doubtful =
        PUBLISHED_MAKESPANS.get(&trial.instance).and_then(|published| published.doubtful);
    published_value(trial).is_some_and(|known| value < doubtful.unwrap_or(known))
}

pub fn beats_the_best_found(Record { trial, result, .. }: &Record) -> bool {
    let best = BEST_FOUND.get(&(trial.instance.clone(), trial.objective.clone()));
    best.is_some_and(|&best| result.value < best)
}

/// Each row's first cells are the key, and the next ones the value. Any others are ignored.
fn parse<K: DeserializeOwned + Ord, V: DeserializeOwned>(text: &str) -> BTreeMap<K, V> {
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records();
    let entries = rows.map(|row| row?.deserialize::<(K, V)>(None));
    entries.collect::<Result<_, _>>().expect("the reference files are valid")
}

#[cfg(test)]
mod tests;
