//! What version 2 says about the line as a whole.

use serde::Serialize;

use super::values::{Exact, Name, OneLine, date};
use crate::plan::Plan;

#[derive(Serialize)]
pub struct RealLine<'a> {
    end: Exact,
    end_date: Option<String>,
    closed: Exact,
    line: OneLine<LineSummary<'a>>,
    buffers: Vec<OneLine<Buffer<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stages: Vec<OneLine<Stage<'a>>>,
}

#[derive(Serialize)]
struct Stage<'a> {
    stage: Name<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machines: Option<Vec<Name<'a>>>,
    mode: &'static str,
    min_wait: Exact,
    max_wait: Option<Exact>,
}

/// The parts of the line. Changeovers, shifts and downtime may have millions of rows, so they are
/// only counted.
#[derive(Serialize)]
struct LineSummary<'a> {
    buffers: Vec<Places>,
    changeovers: usize,
    shifts: usize,
    downtime: usize,
    frozen: Vec<Name<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Places {
    Count(usize),
    Word(String),
}

#[derive(Serialize)]
struct Buffer<'a> {
    after: Name<'a>,
    before: Name<'a>,
    places: Places,
    peak: usize,
    jobs: usize,
    buffered: Exact,
}

impl<'a> RealLine<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let (shop, end) = (plan.shop(), plan.schedule().end());
        let time = |time| Exact::time(plan.units(), time);
        let places = |size: bfsp_model::Buffer| {
            size.places().map_or_else(|| Places::Word(size.to_string()), Places::Count)
        };
        let buffers = plan.buffer_loads().into_iter().map(|buffer| Buffer {
            after: Name(&shop.stages()[buffer.stage].name),
            before: Name(&shop.stages()[buffer.stage + 1].name),
            places: places(buffer.size),
            peak: buffer.peak,
            jobs: buffer.jobs(),
            buffered: time(buffer.buffered),
        });
        let names_machines = shop.has_choices_or_stage_names();
        let stages =
            shop.stages().iter().enumerate().filter(|_| shop.has_stage_rules() || names_machines);
        let machines = |stage| {
            shop.machine_names()[shop.machines_of(stage)].iter().map(|it| Name(it)).collect()
        };
        let stages = stages.map(|(index, stage)| Stage {
            stage: Name(&stage.name),
            machines: names_machines.then(|| machines(index)),
            mode: stage.effective_mode().name(),
            min_wait: time(stage.min_wait),
            max_wait: stage.max_wait.map(time),
        });
        Self {
            stages: stages.map(OneLine).collect(),
            end: time(end),
            end_date: date(plan.units(), end),
            closed: time(end - plan.schedule().makespan()),
            line: OneLine(LineSummary {
                buffers: shop.buffers().iter().copied().map(places).collect(),
                changeovers: shop.changeovers().len(),
                shifts: shop.shifts().len(),
                downtime: shop.downtime().len(),
                frozen: shop.frozen().iter().map(|&job| Name(shop.job_name(job))).collect(),
            }),
            buffers: buffers.map(OneLine).collect(),
        }
    }
}
