//! The answers as versioned JSON. Keys may be added within a version, but none changes its meaning.

use std::io::{self, Write};

use bfsp_model::{Cost, Objective, Schedule, Time, TimedJob};
use serde::Serialize;
use serde::ser::Serializer;

use super::answer::{Basis, Proposal, Reach, Standing, position, timed};
use super::chain::{Link, LinkCause};
use super::explain::Explanation;
use super::promise::Promise;
use crate::input::input_warnings;
use crate::schedule_json::{Exact, Name, OneLine};

const VERSION: u64 = 1;

impl Explanation {
    /// Writes the answer as one JSON object.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let basis = &self.basis;
        let causes = LinkCause::ALL.iter().filter(|cause| match cause {
            LinkCause::Cooling | LinkCause::HeldBack => basis.shop().has_stage_rules(),
            LinkCause::Turn => basis.shop().is_hybrid(),
            _ => true,
        });
        let causes = causes.map(|&it| (it.name(), basis.time(self.time_for(it))));
        let own = Explained {
            times: basis.job_times(&basis.schedule),
            causes: Causes(causes.collect()),
            chain: self.chain().iter().map(|link| OneLine(basis.link(link))).collect(),
            on_time: self.on_time().map(Reach::name),
            proposal: self.proposal().map(|it| basis.proposal(it)),
            breaking_firm_dates: self.breaking_firm_dates().map(|it| basis.proposal(it)),
        };
        basis.write("bfsp-explain", own, out)
    }
}

impl Promise {
    /// Writes the answer as one JSON object.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let basis = &self.basis;
        let [harmless, earliest] = [&self.harmless, &self.earliest];
        let [harmless, earliest] =
            [(harmless, 0), (earliest, 1)].map(|((reach, found), index)| Offer {
                status: reach.name(),
                on_time: self.on_time().map(|both| both[index].name()),
                proposal: found.as_ref().map(|it| basis.proposal(it)),
            });
        let breaking_firm_dates = self.breaking_firm_dates().map(|it| basis.proposal(it));
        let planned_finish = basis.planned_finish.map(|it| basis.time(it));
        basis.write(
            "bfsp-promise",
            Promised { planned_finish, harmless, earliest, breaking_firm_dates },
            out,
        )
    }
}

impl Basis {
    fn write(
        &self,
        format: &'static str,
        own: impl Serialize,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (shop, (best_value, is_proven)) = (self.shop(), self.best_value);
        let object = Object {
            format,
            version: VERSION,
            instance: Name(self.document.name()),
            input_warnings: input_warnings(&self.document).collect(),
            objective: self.objective.name(),
            unit: self.units().unit().map(|unit| unit.name()),
            job: Name(shop.job_name(self.job)),
            standing: match self.standing() {
                Standing::Done => "done",
                Standing::OnLine => "on_line",
                Standing::Frozen => "frozen",
                Standing::Waiting => "waiting",
            },
            due: shop.due(self.job).map(|due| self.time(due)),
            due_date: shop.due(self.job).and_then(|due| self.date(due)),
            plan: PlanObject {
                given: self.is_given,
                totals: self.totals(&self.schedule),
                best_value: self.number(best_value),
                best_value_proven: is_proven,
            },
            own,
            stop_reason: self.stop_reason.name(),
            seconds: self.elapsed.as_micros() as f64 / 1e6,
            warnings: self.warnings.iter().map(|warning| Name(warning)).collect(),
        };
        serde_json::to_writer_pretty(&mut *out, &object)?;
        writeln!(out)
    }

    fn time(&self, time: Time) -> Exact {
        Exact::time(self.units(), time)
    }

    fn date(&self, time: Time) -> Option<String> {
        self.units().date(time).map(|date| date.to_string())
    }

    fn number(&self, value: Cost) -> Exact {
        Exact::Decimal(self.units().value(self.objective, value))
    }

    fn totals(&self, schedule: &Schedule) -> Totals<'_> {
        let names = schedule.jobs().iter().map(|job| Name(self.shop().job_name(job.job())));
        Totals {
            value: self.number(schedule.value(self.objective)),
            late_jobs: schedule.value(Objective::LateJobs),
            changeover_time: self.time(schedule.value(Objective::ChangeoverTime)),
            sequence: OneLine(names.collect()),
        }
    }

    fn job_times(&self, schedule: &Schedule) -> JobTimes {
        let job = timed(schedule, self.job);
        JobTimes {
            position: position(schedule, self.job),
            finish: job.map(|job| self.time(job.finish())),
            finish_date: job.and_then(|job| self.date(job.finish())),
            lateness: job.and_then(TimedJob::lateness).map(|it| self.time(it)),
            calendar_lateness: job.and_then(|job| Some(self.time(job.finish() - job.due()?))),
        }
    }

    fn link(&self, link: &Link) -> LinkObject<'_> {
        let machine = |machine: usize| Name(&self.shop().machine_names()[machine]);
        LinkObject {
            cause: link.cause.name(),
            job: Name(self.shop().job_name(link.job)),
            machine: machine(link.machine),
            held_by: link.held_by.map(machine),
            from: self.time(link.from),
            to: self.time(link.to),
            closed: self.time(link.closed),
        }
    }

    fn proposal(&self, proposal: &Proposal) -> ProposalObject<'_> {
        let (schedule, value) = (proposal.plan.schedule(), proposal.plan.value());
        let payer = |[old, new]: [&TimedJob; 2]| Payer {
            job: Name(self.shop().job_name(new.job())),
            firm: self.shop().is_firm(new.job()),
            finish_before: self.time(old.finish()),
            finish: self.time(new.finish()),
            tardiness_before: self.time(old.tardiness()),
            tardiness: self.time(new.tardiness()),
        };
        let is_known = timed(schedule, self.job).is_some();
        ProposalObject {
            times: self.job_times(schedule),
            finish_bound: is_known.then(|| self.time(proposal.finish_bound)),
            finish_proven: is_known && proposal.is_earliest(),
            totals: self.totals(schedule),
            value_proven: proposal.is_best,
            change: self.number(value - self.value()),
            price: self.number(value - self.best_value.0),
            moved_jobs: self.moves(schedule),
            payers: self.payers(proposal).into_iter().map(payer).map(OneLine).collect(),
            one_move: proposal.one_move.as_ref().map(|it| self.proposal(it).into()),
        }
    }
}

#[derive(Serialize)]
struct Object<'a, Own> {
    format: &'static str,
    version: u64,
    instance: Name<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    input_warnings: Vec<String>,
    objective: &'static str,
    unit: Option<&'static str>,
    job: Name<'a>,
    standing: &'static str,
    due: Option<Exact>,
    due_date: Option<String>,
    plan: PlanObject<'a>,
    #[serde(flatten)]
    own: Own,
    stop_reason: &'static str,
    seconds: f64,
    warnings: Vec<Name<'a>>,
}

#[derive(Serialize)]
struct PlanObject<'a> {
    given: bool,
    #[serde(flatten)]
    totals: Totals<'a>,
    best_value: Exact,
    best_value_proven: bool,
}

#[derive(Serialize)]
struct Totals<'a> {
    value: Exact,
    late_jobs: Cost,
    changeover_time: Exact,
    sequence: OneLine<Vec<Name<'a>>>,
}

#[derive(Serialize)]
struct JobTimes {
    position: Option<usize>,
    finish: Option<Exact>,
    finish_date: Option<String>,
    lateness: Option<Exact>,
    calendar_lateness: Option<Exact>,
}

#[derive(Serialize)]
struct Explained<'a> {
    #[serde(flatten)]
    times: JobTimes,
    causes: Causes,
    chain: Vec<OneLine<LinkObject<'a>>>,
    on_time: Option<&'static str>,
    proposal: Option<ProposalObject<'a>>,
    breaking_firm_dates: Option<ProposalObject<'a>>,
}

struct Causes(Vec<(&'static str, Exact)>);

impl Serialize for Causes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(cause, time)| (cause, time)))
    }
}

#[derive(Serialize)]
struct LinkObject<'a> {
    cause: &'static str,
    job: Name<'a>,
    machine: Name<'a>,
    held_by: Option<Name<'a>>,
    from: Exact,
    to: Exact,
    closed: Exact,
}

#[derive(Serialize)]
struct Promised<'a> {
    planned_finish: Option<Exact>,
    harmless: Offer<'a>,
    earliest: Offer<'a>,
    breaking_firm_dates: Option<ProposalObject<'a>>,
}

#[derive(Serialize)]
struct Offer<'a> {
    status: &'static str,
    on_time: Option<&'static str>,
    #[serde(flatten)]
    proposal: Option<ProposalObject<'a>>,
}

#[derive(Serialize)]
struct ProposalObject<'a> {
    #[serde(flatten)]
    times: JobTimes,
    finish_bound: Option<Exact>,
    finish_proven: bool,
    #[serde(flatten)]
    totals: Totals<'a>,
    value_proven: bool,
    change: Exact,
    price: Exact,
    moved_jobs: usize,
    payers: Vec<OneLine<Payer<'a>>>,
    one_move: Option<Box<ProposalObject<'a>>>,
}

#[derive(Serialize)]
struct Payer<'a> {
    job: Name<'a>,
    firm: bool,
    finish_before: Exact,
    finish: Exact,
    tardiness_before: Exact,
    tardiness: Exact,
}
