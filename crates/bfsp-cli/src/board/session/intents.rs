//! What the planner can ask for, and what each of those does.

use std::fs;
use std::sync::Arc;
use std::time::Duration;

use bfsp_model::JobId;
use serde::Deserialize;

use super::Session;
use crate::board::edit::Edit;
use crate::board::edit::fields::name;
use crate::board::edit::order::OrderForm;
use crate::board::history::{self, Step};
use crate::board::reading;
use crate::board::refusal::{Outcome, refuse};
use crate::board::source::Choice;
use crate::board::task::{Answer, Kind, Task};
use crate::output::{bakery_sample, line_sample, ovens_sample};

const LONGEST_RUN: Duration = Duration::from_secs(24 * 3600);

#[derive(Deserialize)]
struct Request {
    /// That of the state in which the planner acted.
    epoch: u64,
    intent: Intent,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Intent {
    Sample(String),
    Resume(u64),
    Delete(u64),
    Close,
    /// These four read the file again.
    Choose(Choice),
    Unchoose(usize),
    Role {
        column: [usize; 2],
        role: String,
    },
    StartOver,
    Edit(Edit),
    Undo,
    Redo,
    Solve {
        seconds: f64,
    },
    Stop,
    Explain(JobId),
    Promise(OrderForm),
    WhatIf {
        seconds: f64,
        more_machines: bool,
    },
    /// Takes one of the plans that the last answer offers, if that is still about this order.
    Adopt {
        job: String,
        offer: usize,
    },
    Keep(bool),
    GoBack,
}

impl Session {
    /// Does what a request's JSON asks.
    pub fn act(&mut self, request: &[u8]) -> Outcome<()> {
        let Request { epoch, intent } = serde_json::from_slice(request)?;
        let is_busy = self.task.as_ref().is_some_and(|it| it.kind != Kind::Explain);
        match intent {
            Intent::Stop => self.finish_task(),
            _ if epoch != self.epoch => {
                return refuse("the board has changed in another tab, so look again first");
            }
            // The page asks this by itself, which must not end a run that the planner has started.
            Intent::Explain(_) if is_busy => {}
            intent => {
                let answer =
                    matches!(intent, Intent::Adopt { .. }).then(|| self.answer.take()).flatten();
                self.finish_task();
                self.perform(intent, answer)?;
            }
        }
        self.changed();
        Ok(())
    }

    fn perform(&mut self, intent: Intent, answer: Option<Answer>) -> Outcome<()> {
        let limit = |seconds| {
            Duration::try_from_secs_f64(seconds)
                .map(|it| it.min(LONGEST_RUN))
                .or(refuse("that is no time limit"))
        };
        let board = self.snapshot();
        let plan = board.as_ref().ok().and_then(|it| it.plan.clone()).ok_or("there is no plan yet");
        let reread = |job: &str, quantity: &str| board.as_ref().ok()?.reread(job, quantity);
        let mut choices = board.as_ref().map(|it| it.choices.clone()).unwrap_or_default();
        match intent {
            Intent::Sample(name) => {
                let make = match &*name {
                    "line" => line_sample,
                    "bakery" => bakery_sample,
                    "ovens" => ovens_sample,
                    _ => return refuse("there is no such sample"),
                };
                let name = format!("{name}.xlsx");
                self.upload(&name, &make(&self.root.join(&name))?)?;
            }
            Intent::Resume(number) => self.resume(number)?,
            Intent::Delete(number) => {
                let folder = self.root.join(number.to_string());
                drop(history::lock(&folder)?);
                fs::remove_dir_all(folder)?;
            }
            Intent::Close => self.switch_to(None)?,
            Intent::Choose(choice) => {
                let label = format!("Set {}", choice.option.replace('_', " "));
                reading::choose(&mut choices, choice);
                self.read(label, choices)?;
            }
            Intent::Unchoose(index) => {
                let kept = choices.into_iter().enumerate().filter(|it| it.0 != index);
                self.read("Remove a setting".to_owned(), kept.map(|it| it.1).collect())?;
            }
            Intent::Role { column, role } => {
                let source = self.snapshot()?.source;
                let outcome = source.read(source.with_choices(&choices)?);
                reading::give_role(&mut choices, reading::tables(&outcome), column, &role)?;
                self.read("Change a column's role".to_owned(), choices)?;
            }
            Intent::StartOver => self.read("Start over from the file".to_owned(), choices)?,
            Intent::Edit(edit) => {
                let (label, plan) = edit.apply(&*plan?, &reread)?;
                self.push(label, plan, true);
            }
            Intent::Undo | Intent::Redo => {
                self.history()?.go(if matches!(intent, Intent::Undo) { -1 } else { 1 })?;
                self.outdate();
            }
            Intent::Solve { seconds } => self.start(Task::solve(plan?, limit(seconds)?)?),
            Intent::Stop => {}
            Intent::Explain(job) => {
                name(plan.clone()?.shop(), job)?;
                self.start(Task::explain(plan?, job)?);
            }
            Intent::Promise(form) => {
                let (document, job) = form.apply(&*plan.clone()?, &reread)?;
                self.start(Task::promise(plan?, document.into(), job)?);
            }
            Intent::WhatIf { seconds, more_machines } => {
                self.start(Task::what_if(plan?, limit(seconds)?, more_machines)?)
            }
            Intent::Adopt { job, offer } => {
                let offer = answer
                    .filter(|it| it.job == Some(job))
                    .and_then(|it| it.offers.into_iter().nth(offer))
                    .ok_or("that answer is out of date")?;
                self.push(offer.step, offer.plan, true);
            }
            Intent::Keep(keeps) => self.history()?.keep(keeps),
            Intent::GoBack => {
                let board = self.history()?;
                let (step, plan) =
                    board.index.kept.clone().zip(board.kept()).ok_or("no plan is kept")?;
                board.push(
                    Step { label: "Go back to the kept plan".to_owned(), ..step },
                    Some(Arc::unwrap_or_clone(plan)),
                );
                self.outdate();
            }
        }
        Ok(())
    }

    fn start(&mut self, task: Task) {
        (self.task, self.answer) = (Some(task), None);
    }
}
