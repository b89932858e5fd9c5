//! One measured run of one solver on one shop: its settings, its outcome, and where both are kept.

mod log;
mod runner;
pub mod shops;
mod solve;

use std::path::PathBuf;

use bfsp_bnb::{Method, Objective};
use bfsp_model::{Cost, JobId};
use serde::{Deserialize, Serialize};

pub use log::Log;
pub use runner::{Inputs, Runner};
pub use solve::serve;

/// The code that makes a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Program {
    /// This build in a new process, so that the peak memory is the run's own.
    #[default]
    Child,
    /// This very process, for runs so short that a new one's cold caches would show.
    Inline,
    /// Another build of `xtask`.
    Baseline,
    /// One of the Python models.
    Peer,
}

/// A departure from a method's defaults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Switch {
    Plain,
    Dominance,
    BestBound,
    Hybrid,
    /// The exact engine lacks the rule of this name.
    Without(String),
    /// The cancel flag ends the run, not the time limit.
    Cancelled,
}

/// All the settings of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Trial {
    /// A name that [`shops::load`] knows, or the name of `file`.
    pub instance: String,
    pub file: Option<PathBuf>,
    pub objective: String,
    pub program: Program,
    pub method: String,
    pub switches: Vec<Switch>,
    pub time_limit: f64,
    pub memory_limit: Option<u64>,
    /// 0 is every core.
    pub threads: usize,
    /// The run ends once it reaches this value.
    pub goal: Option<Cost>,
}

impl Trial {
    /// The solver's defaults.
    pub fn new(instance: &str, time_limit: f64) -> Self {
        let trial = Self { instance: instance.to_owned(), time_limit, ..Self::default() };
        trial.objective(Objective::default()).method(Method::default())
    }

    pub fn objective(&self, objective: Objective) -> Self {
        Self { objective: objective.name().to_owned(), ..self.clone() }
    }

    pub fn method(&self, method: Method) -> Self {
        Self { method: method.name().to_owned(), ..self.clone() }
    }

    pub fn with(&self, switch: Switch) -> Self {
        Self { switches: [&self.switches[..], &[switch]].concat(), ..self.clone() }
    }

    /// Tells the solvers of one suite apart.
    pub fn label(&self) -> String {
        let switches = self.switches.iter().map(|switch| match switch {
            Switch::Plain => "plain".to_owned(),
            Switch::Dominance => "dominance".to_owned(),
            Switch::BestBound => "best bound".to_owned(),
            Switch::Hybrid => "hybrid".to_owned(),
            Switch::Without(rule) => format!("without {rule}"),
            Switch::Cancelled => "cancelled".to_owned(),
        });
        let others = [
            (self.program == Program::Baseline).then(|| "baseline".to_owned()),
            (self.threads == 1).then(|| "1 thread".to_owned()),
            self.memory_limit.map(|bytes| format!("{} MB", bytes / 1_000_000)),
        ];
        let parts = [self.method.clone()].into_iter().chain(switches);
        parts.chain(others.into_iter().flatten()).collect::<Vec<_>>().join(", ")
    }
}

/// What a run reached, and at what cost. The Python models print a part of the same keys.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    pub jobs: usize,
    pub machines: usize,
    /// The value of `sequence` in the event simulation.
    pub value: Cost,
    pub lower_bound: Cost,
    pub nodes: u64,
    /// On the wall clock.
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    pub peak_megabytes: Option<f64>,
    pub sequence: Option<Vec<JobId>>,
    /// When the best value improved, and to what.
    pub trace: Vec<(f64, Cost)>,
}

/// A finished run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    /// Identifies the program's code, and the contents of the trial's file.
    pub version: String,
    pub hardware: String,
    pub trial: Trial,
    pub outcome: Outcome,
}

impl Record {
    pub fn is_proven(&self) -> bool {
        self.outcome.value == self.outcome.lower_bound
    }

    /// The seconds to a proof. A run without one counts with its limit.
    pub fn proof_seconds(&self) -> f64 {
        if self.is_proven() { self.outcome.seconds } else { self.trial.time_limit }
    }

    /// The share of the value that the lower bound leaves open, in percent.
    pub fn open_gap(&self) -> f64 {
        let Outcome { value, lower_bound, .. } = self.outcome;
        100.0 * (value - lower_bound) as f64 / value.max(1) as f64
    }

    /// Jobs and machines.
    pub fn size(&self) -> (usize, usize) {
        (self.outcome.jobs, self.outcome.machines)
    }
}
