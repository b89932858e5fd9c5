//! The gains as versioned JSON. Keys may be added within a version, but none changes its meaning.

use std::io::{self, Write};

use bfsp_model::{Cost, Sequence};
use serde::Serialize;

use super::gain::WhatIf;
use super::improvement::Improvement;
use crate::input::input_warnings;
use crate::plan::percent;
use crate::schedule_json::{Exact, Name, OneLine, rounded};

const FORMAT: &str = "bfsp-what-if";
/// Only for a shop with firm dates or greatest waits, under which a gain may be negative or have no interval.
const VERSION_WITH_LOSSES: u64 = 2;
/// Only for a hybrid line or with extra machines, where a change may name a stage.
const VERSION_WITH_STAGES: u64 = 3;

impl WhatIf {
    /// Writes the ranking as one JSON object.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (base, has_firm_dates) = (&self.base, self.shop().has_firm_dates());
        let firm = |time| has_firm_dates.then(|| Exact::time(self.units(), time));
        let gains = self.gains.iter().map(|gain| {
            let is_optimal = gain.is_firm_proven && gain.value == gain.lower_bound;
            OneLine(Row {
                rank: self.rank(gain),
                change: self.change(gain.improvement),
                gain: self.exact(gain.gain),
                percent: rounded(percent(gain.gain, base.value)),
                verdict: gain.verdict.name(),
                firm_gain: firm(gain.firm_gain),
                at_least: gain.has_interval().then(|| self.exact(gain.at_least)),
                at_most: gain.has_interval().then(|| self.exact(gain.at_most)),
                outcome: self.outcome([gain.value, gain.lower_bound], is_optimal, &gain.sequence),
            })
        });
        let may_delay = Improvement::all(self.shop(), false).any(|it| it.may_delay(self.shop()));
        let mut changes = self.gains.iter().map(|gain| &gain.improvement).chain(&self.not_reached);
        let has_stages = self.shop().has_choices_or_stage_names()
            || changes.any(|it| matches!(it, Improvement::ExtraMachine(_)));
        let object = Object {
            format: FORMAT,
            version: match has_firm_dates || may_delay {
                _ if has_stages => VERSION_WITH_STAGES,
                true => VERSION_WITH_LOSSES,
                false => 1,
            },
            instance: Name(self.document.name()),
            input_warnings: input_warnings(&self.document).collect(),
            objective: self.objective.name(),
            unit: self.units().unit().map(|unit| unit.name()),
            outcome: self.outcome(
                [base.value, base.lower_bound],
                base.is_optimal(),
                &base.sequence,
            ),
            firm_tardiness: firm(base.firm),
            settled: self.is_settled,
            noise: self.noise().map(|noise| self.exact(noise)),
            samples: OneLine(self.samples.iter().map(|&value| self.exact(value)).collect()),
            stop_reason: self.stop_reason.name(),
            seconds: self.elapsed.as_micros() as f64 / 1e6,
            warnings: self.warnings.iter().map(|warning| Name(warning)).collect(),
            gains: gains.collect(),
            not_reached: self.not_reached.iter().map(|&it| OneLine(self.change(it))).collect(),
        };
        serde_json::to_writer_pretty(&mut *out, &object)?;
        writeln!(out)
    }

    fn exact(&self, value: Cost) -> Exact {
        Exact::Decimal(self.units().value(self.objective, value))
    }

    fn outcome<'a>(
        &'a self,
        [value, lower_bound]: [Cost; 2],
        is_optimal: bool,
        sequence: &'a Sequence,
    ) -> Outcome<'a> {
        Outcome {
            value: self.exact(value),
            lower_bound: self.exact(lower_bound),
            status: if is_optimal { "optimal" } else { "feasible" },
            sequence: OneLine(sequence.names(self.shop()).map(Name).collect()),
        }
    }

    fn change(&self, improvement: Improvement) -> Change<'_> {
        let (change, name) = match improvement {
            Improvement::BufferPlace(stage) => ("buffer_place", &self.shop().stages()[stage].name),
            Improvement::FasterMachine(machine) => {
                ("faster_machine", &self.shop().machine_names()[machine])
            }
            Improvement::ExtraMachine(stage) => {
                ("extra_machine", &self.shop().stages()[stage].name)
            }
        };
        Change { change, machine: Name(name) }
    }
}

#[derive(Serialize)]
struct Object<'a> {
    format: &'static str,
    version: u64,
    instance: Name<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    input_warnings: Vec<String>,
    objective: &'static str,
    unit: Option<&'static str>,
    #[serde(flatten)]
    outcome: Outcome<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    firm_tardiness: Option<Exact>,
    settled: bool,
    noise: Option<Exact>,
    samples: OneLine<Vec<Exact>>,
    stop_reason: &'static str,
    seconds: f64,
    warnings: Vec<Name<'a>>,
    gains: Vec<OneLine<Row<'a>>>,
    not_reached: Vec<OneLine<Change<'a>>>,
}

#[derive(Serialize)]
struct Row<'a> {
    rank: usize,
    #[serde(flatten)]
    change: Change<'a>,
    gain: Exact,
    percent: f64,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    firm_gain: Option<Exact>,
    at_least: Option<Exact>,
    at_most: Option<Exact>,
    #[serde(flatten)]
    outcome: Outcome<'a>,
}

#[derive(Serialize)]
struct Change<'a> {
    change: &'static str,
    machine: Name<'a>,
}

/// What the runs found for one line, changed or not.
#[derive(Serialize)]
struct Outcome<'a> {
    value: Exact,
    lower_bound: Exact,
    status: &'static str,
    sequence: OneLine<Vec<Name<'a>>>,
}
