//! What `benchmark` and `ablation` share: a suite is a grid of trials and a report on them.

mod campaign;
mod claims;
mod figure;
pub mod names;
mod optima;
mod page;
pub mod reference;
mod selection;

use anyhow::{Result, ensure};

pub use campaign::run;
pub use figure::{Figure, digits, gap, largest};
pub use optima::beats_the_published_value;
pub use page::Page;
pub use selection::Selection;

use crate::trial::{Record, Trial};

/// The runs on one instance, in the order of its trials.
pub type Row = Vec<Record>;

pub struct Suite {
    pub name: &'static str,
    pub group: &'static str,
    pub title: &'static str,
    /// In seconds, as the targets assume it.
    pub time_limit: f64,
    pub instances: fn() -> Vec<String>,
    /// The runs on an instance, from the default run under the time limit.
    pub trials: fn(Trial) -> Vec<Trial>,
    /// Gets at least one row, and only whole ones.
    pub report: fn(&[Row], &mut Page<'_>) -> Result<()>,
}

/// The runs of one trial on every instance.
pub fn column(rows: &[Row], index: usize) -> Vec<&Record> {
    rows.iter().map(|row| &row[index]).collect()
}

/// The suites that these names of suites and groups stand for, in the order of the names.
pub fn choose<'a>(suites: &'a [Suite], names: &[String]) -> Result<Vec<&'a Suite>> {
    let mut chosen: Vec<&Suite> = Vec::new();
    for name in names {
        let is_named = |suite: &&Suite| [suite.name, suite.group, "all"].contains(&name.as_str());
        ensure!(
            suites.iter().any(|suite| is_named(&suite)),
            "there is no suite {name:?}; see --list"
        );
        for suite in suites.iter().filter(is_named) {
            if chosen.iter().all(|earlier| earlier.name != suite.name) {
                chosen.push(suite);
            }
        }
    }
    Ok(chosen)
}
