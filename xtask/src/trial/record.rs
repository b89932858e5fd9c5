//! Finished runs, and the file `trials.jsonl` that keeps them.

use std::collections::HashMap;
use std::path::Path;

use anyhow::Result;
use bfsp_bench::internal::RunLog;
use bfsp_model::{Cost, JobId};
use serde::{Deserialize, Serialize};

use super::settings::Trial;

/// What a run reached, and at what cost. The models in `benches/peers` print some of these keys as JSON.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct TrialResult {
    pub jobs: usize,
    /// A stage counts as one.
    pub machines: usize,
    /// The value of `sequence` in the event simulation.
    pub value: Cost,
    pub lower_bound: Cost,
    /// The value of the second objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second: Option<Cost>,
    /// Whether that, or the firm dates, lack a proof.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_open_goal: bool,
    pub nodes: u64,
    /// The time of the solve on the wall clock.
    pub seconds: f64,
    /// The CPU time of the solve, if it ran on one thread.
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
        self.result.value == self.result.lower_bound && !self.result.has_open_goal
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

    /// The numbers of jobs and of machines.
    pub fn size(&self) -> (usize, usize) {
        (self.result.jobs, self.result.machines)
    }

    pub fn size_name(&self) -> String {
        format!("{} × {}", self.result.jobs, self.result.machines)
    }
}

/// The runs in `trials.jsonl`, by their settings.
///
/// A run measures one build on one machine, so only those use it again. Every other line stays in
/// the file and is passed over, as is one that does not parse.
pub struct StoredRuns {
    log: RunLog,
    records: HashMap<String, Record>,
}

fn key(version: &str, trial: &Trial) -> String {
    format!("{version} {trial:?}")
}

impl StoredRuns {
    pub fn open(directory: &Path, hardware: &str) -> Result<Self> {
        let mut records = HashMap::new();
        let log = RunLog::open(directory, "trials.jsonl", |bytes| {
            let stored = RunLog::whole_lines(bytes).flat_map(serde_json::from_slice::<Record>);
            let own = stored.filter(|record| record.hardware == hardware);
            records.extend(own.map(|record| (key(&record.version, &record.trial), record)));
            Ok(RunLog::whole_lines(bytes).map(<[u8]>::len).sum())
        })?;
        Ok(Self { log, records })
    }

    pub fn find(&self, version: &str, trial: &Trial) -> Option<&Record> {
        self.records.get(&key(version, trial))
    }

    /// Every run that was made on this hardware, in no order.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.values()
    }

    pub fn append(&mut self, record: Record) -> Result<()> {
        self.log.append((serde_json::to_string(&record)? + "\n").as_bytes())?;
        self.records.insert(key(&record.version, &record.trial), record);
        Ok(())
    }
}
