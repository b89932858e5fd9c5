//! Records where the line is. The form begins as the plan foresees it, and the planner corrects what went otherwise.

use std::collections::{HashMap, HashSet};

use bfsp_model::files::Document;
use bfsp_model::{Instance, JobId, State, Time};
use serde::{Deserialize, Serialize};

use super::fields::{Times, field, name};
use crate::board::carry::{as_earlier, json, retimed};
use crate::board::refusal::{Outcome, refuse};
use crate::output::{beginning, expected_state, next_morning};
use crate::plan::Plan;

#[derive(Serialize, Deserialize)]
pub struct ProgressForm {
    now: String,
    /// The orders of the sequence. One that is left out is where the plan has it.
    orders: Vec<OrderRow>,
    /// Likewise for what the machines are set for.
    machines: Vec<MachineRow>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct OrderRow {
    job: JobId,
    /// The last machine that it entered, or the number of machines once it is done; none if it has not started.
    at: Option<usize>,
    left: String,
    finish: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct MachineRow {
    machine: usize,
    /// A family or an order. It is empty where the last order on the machine decides.
    to: String,
    left: String,
}

/// The shop in ticks that hold the moment, that moment, and the state that the plan foresees for it.
fn foreseen(plan: &Plan, document: Document, now: &str) -> Outcome<(Document, Time, Vec<State>)> {
    let (document, now) =
        document.with_moment(now, None).map_err(|cause| format!("now: {cause}"))?;
    let begin = document.instance().now().unwrap_or(0);
    if now < begin {
        return refuse(format!(
            "the plan begins at {}; undo to go back before that",
            document.units().moment_text(begin)
        ));
    }
    let state = expected_state(&document, &json(plan)?, now)?;
    Ok((document, now, state))
}

fn subject(fact: &State) -> (bool, &str) {
    match fact {
        State::Done { job, .. } | State::OnLine { job, .. } => (true, job),
        State::SetFor { machine, .. } => (false, machine),
        _ => (false, ""),
    }
}

impl ProgressForm {
    /// As the plan foresees it. The default moment is the next morning.
    pub fn new(plan: &Plan, now: Option<String>) -> Outcome<Self> {
        let now = now.unwrap_or_else(|| field(plan.units(), next_morning(plan, beginning(plan))));
        let (document, _, state) = foreseen(plan, Document::clone(&plan.document), &now)?;
        let (shop, units) = (document.instance(), document.units());
        let facts: HashMap<_, _> = state.iter().map(|fact| (subject(fact), fact)).collect();
        let order = |job| {
            let (at, left, finish) = match facts.get(&(true, shop.job_name(job))) {
                Some(State::Done { finish, .. }) => (Some(shop.machine_count()), None, *finish),
                Some(State::OnLine { machine, left, .. }) => {
                    (shop.machine_names().iter().position(|it| it == machine), Some(*left), None)
                }
                _ => (None, None, None),
            };
            let left = left.map(|it| units.duration_text(it)).unwrap_or_default();
            OrderRow {
                job,
                at,
                left,
                finish: finish.map(|it| field(units, it)).unwrap_or_default(),
            }
        };
        let machine = |(machine, name): (usize, &String)| match facts.get(&(false, &**name)) {
            Some(State::SetFor { to, left, .. }) => {
                MachineRow { machine, to: to.clone(), left: units.duration_text(*left) }
            }
            _ => MachineRow { machine, to: String::new(), left: String::new() },
        };
        Ok(Self {
            now,
            orders: plan.schedule().jobs().iter().map(|it| order(it.job())).collect(),
            machines: shop
                .machine_names()
                .iter()
                .enumerate()
                .filter(|_| shop.has_changeovers())
                .map(machine)
                .collect(),
        })
    }

    /// The plan's order from the new state on, with the plan as the one to tell changes against.
    pub fn apply(&self, plan: &Plan) -> Outcome<Plan> {
        let (planned, shop) = (Self::new(plan, Some(self.now.clone()))?, plan.shop());
        let planned_orders: HashMap<_, _> =
            planned.orders.iter().map(|row| (row.job, row)).collect();
        let orders = Vec::from_iter(
            self.orders.iter().filter(|&row| planned_orders.get(&row.job) != Some(&row)),
        );
        let machines =
            Vec::from_iter(self.machines.iter().filter(|row| !planned.machines.contains(row)));
        let machine =
            |index: usize| shop.machine_names().get(index).ok_or("there is no such machine");

        let (mut read, mut times) = (Times::new(Document::clone(&plan.document)), Vec::new());
        read.moment("now", &self.now)?;
        for row in &orders {
            let (name, is_done) = (name(shop, row.job)?, row.at == Some(shop.machine_count()));
            times.push(match row.at {
                Some(_) if !is_done => {
                    Some(read.duration(&format!("the time left for {name}"), &row.left)?)
                }
                Some(_) if !row.finish.is_empty() => {
                    Some(read.moment(&format!("the finish of {name}"), &row.finish)?)
                }
                _ => None,
            });
        }
        for row in &machines {
            let what = format!("the time left on {}", machine(row.machine)?);
            times
                .push((!row.left.is_empty()).then(|| read.duration(&what, &row.left)).transpose()?);
        }
        let mut times =
            Vec::from_iter(times.into_iter().map(|it| it.map(|it| read.get(it)))).into_iter();

        let (document, now, mut state) = foreseen(plan, read.document, &self.now)?;
        let mut replace = |key: (bool, &str), fact: Option<State>| {
            let at = state
                .iter()
                .position(|it| subject(it) == key)
                .map_or(state.len()..state.len(), |at| at..at + 1);
            state.splice(at, fact);
        };
        for (row, time) in orders.iter().zip(&mut times) {
            let job = shop.job_name(row.job);
            let fact = row.at.map(|at| match at == shop.machine_count() {
                true => Ok(State::done(job, time)),
                false => machine(at).map(|machine| State::on(job, machine, time.unwrap_or(0))),
            });
            replace((true, job), fact.transpose()?);
        }
        for (row, time) in machines.iter().zip(times) {
            let (machine, to) = (machine(row.machine)?, row.to.trim());
            replace(
                (false, machine),
                (!to.is_empty()).then(|| State::set_for(machine, to, time.unwrap_or(0))),
            );
        }
        // The done jobs come in the order of completion. At one machine, those that are finished entered first.
        state.sort_by_key(|fact| match fact {
            State::Done { finish, .. } => {
                (0, finish.unwrap_or(if shop.state().contains(fact) { Time::MIN } else { now }))
            }
            State::OnLine { left, .. } => (1, Time::from(*left > 0)),
            _ => (2, 0),
        });
        let document = restated(&document, now, state)?;
        let earlier = Some(as_earlier(plan, &document).into());
        Ok(Plan { earlier, ..retimed(plan, document)? })
    }
}

/// Jobs that have started need no rule any more. Any other pin keeps its distance from the end of the sequence.
fn restated(document: &Document, now: Time, state: Vec<State>) -> Outcome<Document> {
    let shop: &Instance = document.instance();
    let started = HashSet::<String>::from_iter(
        state.iter().map(subject).filter(|it| it.0).map(|it| it.1.to_owned()),
    );
    let done = HashSet::<&str>::from_iter(
        state.iter().filter(|it| matches!(it, State::Done { .. })).map(|it| subject(it).1),
    );
    let length = shop.job_ids().filter(|&job| !done.contains(shop.job_name(job))).count();
    let jobs = shop.job_ids().map(|job| shop.job(job).clone()).collect();
    Ok(document.with_jobs(jobs, state.clone(), |line| {
        let line =
            line.now(now).frozen(shop.frozen_names().iter().filter(|it| !started.contains(*it)));
        let pins = shop.pins().iter().filter(|it| !started.contains(&it.0));
        pins.fold(line, |line, (job, at)| {
            line.pin(job, (at + length).saturating_sub(shop.sequence_length()))
        })
    })?)
}
