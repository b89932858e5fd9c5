//! The moment at which a plan begins, and the state of the line then. Replanning reads it back.

use std::collections::HashMap;

use bfsp_model::State;
use serde::Serialize;

use super::values::{Exact, Name, OneLine, date};
use crate::plan::Plan;

#[derive(Serialize)]
pub struct Beginning<'a> {
    now: Exact,
    now_date: Option<String>,
    completed: OneLine<Vec<Name<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<LineState<'a>>,
}

#[derive(Default, Serialize)]
struct LineState<'a> {
    done: Vec<OneLine<Done<'a>>>,
    on_line: Vec<OneLine<OnLine<'a>>>,
    set_for: Vec<OneLine<SetFor<'a>>>,
}

#[derive(Serialize)]
struct Done<'a> {
    job: Name<'a>,
    family: Option<Name<'a>>,
    finish: Option<Exact>,
    tardiness: Option<Exact>,
}

#[derive(Serialize)]
struct OnLine<'a> {
    job: Name<'a>,
    machine: Name<'a>,
    left: Exact,
    /// Whether `left` is the job's time less the open time since it entered the machine.
    as_planned: bool,
}

#[derive(Serialize)]
struct SetFor<'a> {
    machine: Name<'a>,
    to: Name<'a>,
    left: Exact,
}

impl<'a> Beginning<'a> {
    /// None for a first plan, which begins with an empty line at the start.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let shop = plan.shop();
        let now = shop.now().or(plan.earlier.as_ref().map(|earlier| earlier.now.max(0)))?;
        Some(Self {
            now: Exact::time(plan.units(), now),
            now_date: date(plan.units(), now),
            completed: OneLine(plan.completed().map(Name).collect()),
            state: shop.now().map(|_| LineState::new(plan)),
        })
    }
}

impl<'a> LineState<'a> {
    fn new(plan: &'a Plan) -> Self {
        let (shop, schedule, mut state) = (plan.shop(), plan.schedule(), Self::default());
        let (now, time) = (shop.now().unwrap_or(0), |time| Exact::time(plan.units(), time));
        let ids: HashMap<_, _> = shop.job_ids().map(|job| (shop.job_name(job), job)).collect();
        let timed = schedule.completed().iter().chain(&schedule.jobs()[..shop.started().len()]);
        let tardiness: HashMap<_, _> = timed.map(|job| (job.job(), job.tardiness())).collect();
        for fact in shop.state() {
            match fact {
                State::Done { job, family, finish, .. } => {
                    let id = ids.get(job.as_str());
                    state.done.push(OneLine(Done {
                        job: Name(job),
                        family: family.as_deref().or_else(|| shop.family(*id?)).map(Name),
                        finish: finish.map(time),
                        tardiness: id.and_then(|id| tardiness.get(id)).copied().map(time),
                    }));
                }
                State::SetFor { machine, to, left, .. } => {
                    let (machine, to, left) = (Name(machine), Name(to), time(*left));
                    state.set_for.push(OneLine(SetFor { machine, to, left }));
                }
                _ => {}
            }
        }
        for (started, timed) in shop.started().iter().zip(schedule.jobs()) {
            let Some(stay) = timed.operation(shop, started.machine) else { continue };
            let spent = shop.worked(started.machine, stay.start..now);
            let planned = (shop.times(started.job)[started.machine] - spent).max(0);
            state.on_line.push(OneLine(OnLine {
                job: Name(shop.job_name(started.job)),
                machine: Name(&shop.machine_names()[started.machine]),
                left: time(started.left),
                as_planned: !started.past.is_empty() && started.left == planned,
            }));
        }
        state
    }
}
