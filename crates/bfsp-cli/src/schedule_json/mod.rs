//! The saved schedule: a plan as versioned JSON. This module writes it, and `saved` reads it back.
//!
//! Keys may be added within a version, but none changes its meaning.

mod goals;
mod jobs;
mod line;
mod replan;
mod saved;
mod state;
mod values;

use std::collections::BTreeMap;
use std::io::{self, Write};

use bfsp_bnb::Solution;
use bfsp_model::Objective;
use serde::Serialize;

use goals::{Firm, Then};
use jobs::Jobs;
use line::RealLine;
use replan::Replanned;
pub use saved::{SAVED_SCHEDULE, SavedSchedule};
use state::Beginning;
use values::date;
pub use values::{Exact, Name, OneLine};

use crate::input::input_warnings;
use crate::plan::{Plan, percent};

const FORMAT: &str = "bfsp-schedule";
/// The newest version. A plan is written in the oldest that holds its meaning, so that older releases
/// read what they can: 1 for a plain line, 2 for any other without a state, rules or a newer objective, 3 for
/// any without modes or waits, and 4 for any whose operations need not name their machines.
const VERSION: u64 = 5;

pub fn write(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let is_plain = plan.shop().is_plain_line();
    let total =
        |objective| Exact::Decimal(plan.units().value(objective, plan.schedule().value(objective)));
    let amount = |value| Exact::Decimal(plan.units().value(plan.objective, value));
    let time = |time| Exact::time(plan.units(), time);
    let savings = plan.baselines.iter().map(|baseline| {
        let saving = baseline.value - plan.value();
        let percent =
            (baseline.value > 0 || saving == 0).then(|| rounded(percent(saving, baseline.value)));
        let (value, saving) = (amount(baseline.value), amount(saving));
        (&*baseline.key, OneLine(Saving { value, saving, percent }))
    });
    let machines = plan.shop().machine_names().iter().zip(plan.loads()).map(|(name, load)| {
        let (busy, blocked, idle) = (time(load.busy), time(load.blocked), time(load.idle));
        let [changeover, closed] =
            [load.changeover, load.closed].map(|it| (!is_plain).then(|| time(it)));
        OneLine(Machine { name: Name(name), busy, blocked, idle, changeover, closed })
    });
    let warnings = plan.warnings();
    let object = Object {
        format: FORMAT,
        version: match plan.needs_newest_formats() {
            _ if plan.shop().has_choices_or_stage_names() => VERSION,
            _ if plan.shop().has_stage_rules() => 4,
            true => 3,
            false => 2 - u64::from(is_plain),
        },
        instance: Name(plan.document.name()),
        input_warnings: input_warnings(&plan.document).collect(),
        objective: plan.objective.name(),
        value: amount(plan.value()),
        run: plan.solution().map(|solution| SolverRun::new(plan, solution)),
        warnings: (plan.solution().is_some() || !warnings.is_empty())
            .then(|| warnings.iter().map(|warning| Name(warning)).collect()),
        firm: Firm::new(plan).map(OneLine),
        then: Then::new(plan).map(|then| Some(OneLine(then))).or(plan.then.map(|_| None)),
        total_tardiness: total(Objective::Tardiness),
        weighted_tardiness: total(Objective::WeightedTardiness),
        flow_time: total(Objective::FlowTime),
        makespan: total(Objective::Makespan),
        late_jobs: plan.late_jobs(),
        weighted_late_jobs: total(Objective::WeightedLateJobs),
        changeover_time: total(Objective::ChangeoverTime),
        savings: savings.collect(),
        unit: plan.units().unit().map(|unit| unit.name()),
        start_date: date(plan.units(), 0),
        beginning: Beginning::new(plan),
        sequence: OneLine(plan.sequence().map(Name).collect()),
        machines: machines.collect(),
        line: (!is_plain).then(|| RealLine::new(plan)),
        replan: Replanned::new(plan),
        schedule: Jobs(plan),
    };
    serde_json::to_writer_pretty(&mut *out, &object)?;
    writeln!(out)
}

#[derive(Serialize)]
struct Object<'a> {
    format: &'static str,
    version: u64,
    instance: Name<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    input_warnings: Vec<String>,
    objective: &'static str,
    value: Exact,
    #[serde(flatten)]
    run: Option<SolverRun<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<Name<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    firm: Option<OneLine<Firm<'a>>>,
    /// Null if the user asked for none.
    #[serde(skip_serializing_if = "Option::is_none")]
    then: Option<Option<OneLine<Then>>>,
    total_tardiness: Exact,
    weighted_tardiness: Exact,
    flow_time: Exact,
    makespan: Exact,
    late_jobs: usize,
    weighted_late_jobs: Exact,
    changeover_time: Exact,
    savings: BTreeMap<&'a str, OneLine<Saving>>,
    unit: Option<&'static str>,
    start_date: Option<String>,
    #[serde(flatten)]
    beginning: Option<Beginning<'a>>,
    sequence: OneLine<Vec<Name<'a>>>,
    machines: Vec<OneLine<Machine<'a>>>,
    #[serde(flatten)]
    line: Option<RealLine<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    replan: Option<Replanned<'a>>,
    schedule: Jobs<'a>,
}

#[derive(Serialize)]
struct SolverRun<'a> {
    status: &'static str,
    stop_reason: &'static str,
    lower_bound: Exact,
    gap_percent: f64,
    nodes: u64,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<OneLine<OnePart>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parts: Option<OneLine<AllParts<'a>>>,
}

#[derive(Serialize)]
struct OnePart {
    index: u32,
    count: u32,
    lower_bound: Exact,
    closed: bool,
}

#[derive(Serialize)]
struct AllParts<'a> {
    count: u32,
    missing: &'a [u32],
    open: &'a [u32],
}

impl<'a> SolverRun<'a> {
    fn new(plan: &Plan, solution: &'a Solution) -> Self {
        let amount = |value| Exact::Decimal(plan.units().value(plan.objective, value));
        let part = solution.part().map(|result| OnePart {
            index: result.part.index(),
            count: result.part.count(),
            lower_bound: amount(result.lower_bound),
            closed: result.is_closed,
        });
        let parts = solution.merged_parts();
        let parts =
            parts.map(|it| AllParts { count: it.count, missing: &it.missing, open: &it.open });
        Self {
            status: solution.status().name(),
            stop_reason: solution.stop_reason().name(),
            lower_bound: amount(solution.lower_bound()),
            gap_percent: percent(solution.value() - solution.lower_bound(), solution.value()),
            nodes: solution.nodes(),
            seconds: solution.elapsed().as_micros() as f64 / 1e6,
            part: part.map(OneLine),
            parts: parts.map(OneLine),
        }
    }
}

#[derive(Serialize)]
struct Saving {
    value: Exact,
    saving: Exact,
    percent: Option<f64>,
}

#[derive(Serialize)]
struct Machine<'a> {
    name: Name<'a>,
    busy: Exact,
    blocked: Exact,
    idle: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    changeover: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closed: Option<Exact>,
}

/// A percentage to two decimals.
pub fn rounded(percent: f64) -> f64 {
    (percent * 100.0).round() / 100.0
}
