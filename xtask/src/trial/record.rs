use bfsp_model::{Cost, JobId};
use serde::{Deserialize, Serialize};

use super::settings::Trial;

/// What a run reached, and at what cost. The Python models print a part of the same keys.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct TrialResult {
    pub jobs: usize,
    pub machines: usize,
    /// The value of `sequence` in the event simulation.
    pub value: Cost,
    pub lower_bound: Cost,
    pub nodes: u64,
    /// On the wall clock.
    pub seconds: f64,
    /// Only for a run on one thread.
    pub cpu_seconds: Option<f64>,
    pub peak_megabytes: Option<f64>,
    pub sequence: Option<Vec<JobId>>,
    /// When the best value improved, and to what.
    pub trace: Vec<(f64, Cost)>,
    /// The share of the search's work that is serial, and how many of its threads are busy on average.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sharing: Option<(f64, f64)>,
}

/// A finished run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    /// Identifies the program's code, and the contents of the trial's file.
    pub version: String,
    pub hardware: String,
    pub trial: Trial,
    #[serde(rename = "outcome")]
    pub result: TrialResult,
}

impl Record {
    pub fn is_proven(&self) -> bool {
        self.result.value == self.result.lower_bound
    }

    /// The seconds to a proof. A run without one counts with its limit.
    pub fn proof_seconds(&self) -> f64 {
        if self.is_proven() { self.result.seconds } else { self.trial.time_limit }
    }

    /// The share of the value that the lower bound leaves open, in percent.
    pub fn open_gap(&self) -> f64 {
        let TrialResult { value, lower_bound, .. } = self.result;
        100.0 * (value - lower_bound) as f64 / value.max(1) as f64
    }

    /// Jobs and machines.
    pub fn size(&self) -> (usize, usize) {
        (self.result.jobs, self.result.machines)
    }

    pub fn size_name(&self) -> String {
        format!("{} × {}", self.result.jobs, self.result.machines)
    }
}
