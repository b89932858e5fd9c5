//! Adds, changes and cancels an order.

use std::sync::Arc;

use bfsp_model::files::Document;
use bfsp_model::files::internal::printable;
use bfsp_model::{Instance, Job, JobId, State, Time};
use serde::{Deserialize, Serialize};

use super::fields::{Times, field, name};
use crate::board::refusal::{Outcome, refuse};
use crate::plan::Plan;

const SKIP: &str = "skip";

/// Times in proportion to a quantity are rounded up to a tick over this.
const FINER: Time = 10;

/// Reads the board's file again, with another quantity for one job.
pub type Reread<'a> = &'a dyn Fn(&str, &str) -> Option<Arc<Document>>;

/// An order as its form holds it. A field that is as [`OrderForm::of`] gave it keeps its exact value.
#[derive(Serialize, Deserialize)]
pub struct OrderForm {
    /// The order to change, or the one that a new order is modelled on.
    pub job: JobId,
    /// Only for a new order.
    pub name: Option<String>,
    family: String,
    quantity: String,
    due: String,
    release: String,
    firm: bool,
    /// One for each machine.
    times: Vec<String>,
}

/// A job's times for a quantity, and a sentence on how they were found.
pub struct Estimate {
    times: Vec<Time>,
    ticks_per_unit: Time,
    pub texts: Vec<String>,
    pub method: &'static str,
}

impl Estimate {
    fn of(document: &Document, job: JobId, method: &'static str) -> Self {
        let (shop, units) = (document.instance(), document.units());
        let text = |(machine, &time)| {
            if shop.can_use(job, machine) { units.duration_text(time) } else { SKIP.to_owned() }
        };
        let texts = shop.times(job).iter().enumerate().map(text).collect();
        Self {
            times: shop.times(job).to_vec(),
            ticks_per_unit: units.ticks_per_unit(),
            texts,
            method,
        }
    }

    /// The reader knows setups, base quantities and rates, so it is asked, if it still gives the job's present times.
    pub fn new(
        document: &Document,
        job: JobId,
        quantity: &str,
        reread: Reread<'_>,
    ) -> Outcome<Self> {
        let (shop, own) = (
            document.instance(),
            name(document.instance(), job).map(|_| Self::of(document, job, ""))?,
        );
        let (name, old) = (shop.job_name(job), document.quantity(job));
        let new = document.clone().with_quantity(name, quantity)?.quantity(job);
        let Some((old, new)) = old.zip(new).filter(|(old, new)| old != new) else { return Ok(own) };
        let by_reader = |quantity: &str| {
            let read = reread(name, quantity)
                .filter(|it| it.instance().machine_names() == shop.machine_names())?;
            let job = read.instance().job_ids().find(|&it| read.instance().job_name(it) == name)?;
            Some(Self::of(
                &read,
                job,
                "The times are worked out from those of a piece, as in the file.",
            ))
        };
        if by_reader(&old.to_string()).is_some_and(|it| it.texts == own.texts)
            && let Some(estimate) = by_reader(quantity).filter(|it| it.texts != own.texts)
        {
            return Ok(estimate);
        } else if old.to_f64() == 0.0 {
            return Ok(Self {
                method: "The times are unchanged, since the quantity was 0. Enter them.",
                ..own
            });
        }
        let (finer, factor) =
            (document.clone().in_finer_ticks(FINER)?, new.to_f64() / old.to_f64());
        // A product that is whole but for the error of a float is not rounded up.
        let times = Vec::from_iter(
            finer
                .instance()
                .times(job)
                .iter()
                .map(|&it| (it as f64 * factor - 1e-6).ceil() as Time),
        );
        let scaled = finer
            .instance()
            .to_builder()
            .map_jobs(|id, it| if id == job { it.times(times.clone()) } else { it });
        let method = "The times are in proportion to the quantity. Correct any that holds a setup.";
        Ok(Self::of(&finer.with_instance(scaled.build()?), job, method))
    }
}

impl OrderForm {
    pub fn of(document: &Document, job: JobId) -> Self {
        let (shop, units) = (document.instance(), document.units());
        Self {
            job,
            name: None,
            family: shop.family(job).unwrap_or_default().to_owned(),
            quantity: document.quantity(job).map(|it| it.to_string()).unwrap_or_default(),
            due: shop.due(job).map(|due| field(units, due)).unwrap_or_default(),
            release: Some(shop.release(job))
                .filter(|&it| it > 0)
                .map(|it| field(units, it))
                .unwrap_or_default(),
            firm: shop.is_firm(job),
            times: Estimate::of(document, job, "").texts,
        }
    }

    /// The shop with the order, and its index there.
    pub fn apply(&self, plan: &Plan, reread: Reread<'_>) -> Outcome<(Document, JobId)> {
        let (shop, estimate) =
            (plan.shop(), Estimate::new(&plan.document, self.job, &self.quantity, reread)?);
        if self.times.len() != shop.machine_count() {
            return refuse("an order needs a time for each machine");
        }
        let (before, mut read) =
            (Self::of(&plan.document, self.job), Times::new(Document::clone(&plan.document)));
        let mut moment = |what, [old, new]: [&String; 2], known: Option<Time>| match known
            .filter(|_| old == new)
        {
            Some(time) => read.exact(time, plan.units().ticks_per_unit()).map(Some),
            None => (!new.trim().is_empty()).then(|| read.moment(what, new)).transpose(),
        };
        let due = moment("the due date", [&before.due, &self.due], shop.due(self.job))?;
        let release =
            moment("the release", [&before.release, &self.release], Some(shop.release(self.job)))?;
        if self.firm && due.is_none() {
            return refuse("a firm order needs a due date");
        }
        let is_skip = |machine: &usize| self.times[*machine].trim().eq_ignore_ascii_case(SKIP);
        let times = self.times.iter().enumerate().map(|(machine, text)| {
            match *text == estimate.texts[machine] {
                _ if is_skip(&machine) => read.exact(0, 1),
                true => read.exact(estimate.times[machine], estimate.ticks_per_unit),
                false => read.duration(
                    &format!("the time on {}", printable(&shop.machine_names()[machine])),
                    text,
                ),
            }
        });
        let times = times.collect::<Outcome<Vec<_>>>()?;

        // A family's changeovers may need finer ticks, which reading any time provides.
        read.duration("", "0")?;
        let shop = read.document.instance();
        let name = self
            .name
            .as_deref()
            .map_or(Ok(shop.job_name(self.job)), |name| new_name(shop, name.trim()))?;
        let mut job = Job::new(name, times.iter().map(|&it| read.get(it)))
            .skip((0..times.len()).filter(is_skip))
            .due(due.map(|it| read.get(it)))
            .release(release.map_or(0, |it| read.get(it).max(0)))
            .weight(shop.weight(self.job))
            .firm(self.firm)
            .after(shop.after(self.job).iter().filter(|_| self.name.is_none()));
        if !self.family.is_empty() {
            job = job.family(&self.family);
        }
        let mut jobs = Vec::from_iter(shop.job_ids().map(|it| shop.job(it).clone()));
        let id = if self.name.is_some() { jobs.len() } else { self.job };
        jobs.splice(id..jobs.len().min(id + 1), [job]);
        let document = with_jobs(&read.document, jobs, None)?;
        let is_same = self.name.is_none() && self.quantity == before.quantity;
        Ok((if is_same { document } else { document.with_quantity(name, &self.quantity)? }, id))
    }
}

fn new_name<'a>(shop: &Instance, name: &'a str) -> Outcome<&'a str> {
    match name {
        "" => refuse("the order needs a name"),
        _ if shop.state().iter().any(|it| matches!(it, State::Done { job, .. } if job == name)) => {
            refuse(format!("an order {name:?} is done already"))
        }
        _ => Ok(name),
    }
}

pub fn cancelled(plan: &Plan, job: JobId) -> Outcome<Document> {
    let (shop, gone) = (plan.shop(), plan.shop().job_name(job));
    let position = plan.schedule().jobs().iter().position(|it| it.job() == job);
    let Some(position) = position.filter(|&at| at >= shop.started().len()) else {
        return refuse(format!("{} has started; record it as not started first", name(shop, job)?));
    };
    let others = shop.job_ids().filter(|&it| it != job);
    let jobs = others
        .map(|it| shop.job(it).clone().after(shop.after(it).iter().filter(|&name| name != gone)));
    with_jobs(&plan.document, jobs.collect(), Some((gone, position + 1)))
}

/// The state and the rules stay, but for those of a job that is `gone` from a position.
fn with_jobs(
    document: &Document,
    jobs: Vec<Job>,
    gone: Option<(&str, usize)>,
) -> Outcome<Document> {
    let (shop, stays) = (document.instance(), |name: &str| gone.is_none_or(|it| it.0 != name));
    let is_stale = |fact: &&State| matches!(fact, State::SetFor { to, .. } if !stays(to));
    let state = shop.state().iter().map(|fact| match (fact, gone) {
        // A machine that was set for the order is still set for its family.
        (State::SetFor { machine, left, .. }, Some((name, _))) if is_stale(&fact) => {
            let job = shop.job_ids().find(|&it| shop.job_name(it) == name);
            State::set_for(machine, job.and_then(|it| shop.family(it)).unwrap_or(name), *left)
        }
        _ => fact.clone(),
    });
    Ok(document.with_jobs(jobs, state.collect(), |line| {
        let line = line.frozen(shop.frozen_names().iter().filter(|it| stays(it)));
        let line = shop.now().into_iter().fold(line, |line, now| line.now(now));
        let pins = shop.pins().iter().filter(|it| stays(&it.0));
        pins.fold(line, |line, (job, at)| {
            line.pin(job, at - usize::from(gone.is_some_and(|it| it.1 < *at)))
        })
    })?)
}
