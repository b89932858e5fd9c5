//! Each job's times. The flattened parts that may be missing come with a start, or with version 2.

use bfsp_model::files::Document;
use bfsp_model::{JobId, Time, TimedJob};
use serde::{Serialize, Serializer};

use super::values::{Exact, Name, OneLine, date};
use crate::plan::{BufferLoad, Plan, working};

/// Builds one job at a time, so that a large schedule is not held twice.
pub struct Jobs<'a>(pub &'a Plan);

impl Serialize for Jobs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (is_plain, has_firm) = (self.0.shop().is_plain_line(), self.0.shop().has_firm_dates());
        let jobs = self.0.schedule().jobs().iter().enumerate();
        serializer.collect_seq(
            jobs.map(|(position, job)| {
                OneLine(Job::new(self.0, position, job, is_plain, has_firm))
            }),
        )
    }
}

#[derive(Serialize)]
struct Job<'a> {
    job: Name<'a>,
    start: Exact,
    finish: Exact,
    due: Option<Exact>,
    lateness: Option<Exact>,
    tardiness: Exact,
    blocked: Exact,
    weight: Exact,
    release: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    firm: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    quantity: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    details: Option<Details<'a>>,
    #[serde(flatten)]
    dates: Option<Dates>,
    #[serde(flatten)]
    on_line: Option<JobOnLine<'a>>,
    operations: Vec<Operation<'a>>,
}

/// The order's other columns, by their headers.
struct Details<'a>(&'a Document, JobId);

impl Serialize for Details<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.detail_names().iter().zip(self.0.details(self.1).map(Name)))
    }
}

#[derive(Serialize)]
struct Dates {
    start_date: Option<String>,
    finish_date: Option<String>,
    due_date: Option<String>,
}

#[derive(Serialize)]
struct JobOnLine<'a> {
    family: Option<Name<'a>>,
    frozen: bool,
    calendar_lateness: Option<Exact>,
    buffered: Exact,
}

#[derive(Serialize)]
struct Operation<'a> {
    #[serde(flatten)]
    place: Option<Place<'a>>,
    start: Exact,
    end: Exact,
    leave: Exact,
    #[serde(flatten)]
    on_line: Option<OperationOnLine>,
}

/// It comes with version 5.
#[derive(Serialize)]
struct Place<'a> {
    stage: Name<'a>,
    machine: Name<'a>,
    turn: usize,
}

#[derive(Serialize)]
struct OperationOnLine {
    changeover_start: Option<Exact>,
    changeover_end: Option<Exact>,
    buffered: Exact,
    #[serde(flatten)]
    dates: Option<OperationDates>,
}

#[derive(Serialize)]
struct OperationDates {
    start_date: Option<String>,
    end_date: Option<String>,
    leave_date: Option<String>,
    changeover_start_date: Option<String>,
    changeover_end_date: Option<String>,
}

impl<'a> Job<'a> {
    fn new(
        plan: &'a Plan,
        position: usize,
        job: &TimedJob,
        is_plain: bool,
        has_firm: bool,
    ) -> Self {
        let (shop, units) = (plan.shop(), plan.units());
        let time = |time| Exact::time(units, time);
        let mut stays = BufferLoad::stays_of(shop, job);
        let mut buffered = || stays.next().map_or(0, |stay| working(shop, stay));
        let names_machines = shop.has_choices_or_stage_names();
        let operations = job.operations(shop).map(|step| Operation {
            place: names_machines.then(|| Place {
                stage: Name(&shop.stages()[shop.stage_of(step.machine)].name),
                machine: Name(&shop.machine_names()[step.machine]),
                turn: 1 + if shop.is_hybrid() { step.turn } else { position },
            }),
            start: time(step.start),
            end: time(step.end),
            leave: time(step.departure),
            on_line: (!is_plain).then(|| OperationOnLine::new(plan, step, buffered())),
        });
        Self {
            job: Name(plan.job_name(job)),
            start: time(job.start()),
            finish: time(job.finish()),
            due: job.due().map(time),
            lateness: job.lateness().map(time),
            tardiness: time(job.tardiness()),
            blocked: time(job.blocked()),
            weight: Exact::Decimal(units.weight(shop.weight(job.job()))),
            release: time(shop.release(job.job())),
            firm: has_firm.then(|| shop.is_firm(job.job())),
            quantity: plan.document.quantity(job.job()).map(Exact::Decimal),
            details: plan
                .document
                .detail_names()
                .first()
                .map(|_| Details(&plan.document, job.job())),
            dates: units.start().map(|_| Dates {
                start_date: date(units, job.start()),
                finish_date: date(units, job.finish()),
                due_date: job.due().and_then(|due| date(units, due)),
            }),
            on_line: (!is_plain).then(|| JobOnLine {
                family: shop.family(job.job()).map(Name),
                frozen: position < shop.frozen().len(),
                calendar_lateness: job.due().map(|due| time(job.finish() - due)),
                buffered: time(job.buffered()),
            }),
            operations: operations.collect(),
        }
    }
}

impl OperationOnLine {
    fn new(plan: &Plan, step: bfsp_model::Operation, buffered: Time) -> Self {
        let time = |time| Exact::time(plan.units(), time);
        let date = |time| date(plan.units(), time);
        let (start, end) = step.changeover.unzip();
        Self {
            changeover_start: start.map(time),
            changeover_end: end.map(time),
            buffered: time(buffered),
            dates: plan.units().start().map(|_| OperationDates {
                start_date: date(step.start),
                end_date: date(step.end),
                leave_date: date(step.departure),
                changeover_start_date: start.and_then(date),
                changeover_end_date: end.and_then(date),
            }),
        }
    }
}
