//! A run in the background: a solve, a question or a study. It never touches the session, which collects its result.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use bfsp_model::files::Document;
use bfsp_model::{JobId, Operation, Sequence};
use serde::Serialize;

use super::carry::{adopted, as_earlier, following, json};
use super::edit::fields::name;
use super::refusal::{Outcome, refuse};
use crate::output::gap_text;
use crate::plan::Plan;
use crate::questions::{PreparedQuestion, Proposal};
use crate::settings::{Order, QuestionSettings, Replan, SolveSettings, TimeLimit, WhatIfSettings};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Solve,
    Explain,
    Promise,
    WhatIf,
}

/// What a run has to show so far.
#[derive(Clone, Default)]
pub struct Live {
    pub text: String,
    /// How often the text has changed, and the order.
    pub updates: [u64; 2],
    sequence: Vec<JobId>,
    operations: Vec<Vec<Operation>>,
}

#[derive(Default)]
struct Shared {
    cancel: AtomicBool,
    live: Mutex<Live>,
}

pub struct Task {
    pub kind: Kind,
    pub started: Instant,
    pub limit: Option<Duration>,
    shared: Arc<Shared>,
    thread: JoinHandle<Outcome<Finished>>,
}

pub enum Finished {
    Plan(Box<Plan>),
    Answer(Answer),
}

#[derive(Serialize)]
pub struct Answer {
    kind: Kind,
    /// The order that it is about. A study has none.
    pub job: Option<String>,
    /// Under a header.
    table: Vec<Vec<String>>,
    /// Each with how far it is indented.
    lines: Vec<(usize, String)>,
    pub offers: Vec<Offer>,
}

/// A plan that an answer puts forward.
#[derive(Serialize)]
pub struct Offer {
    label: String,
    /// What taking it is called among the steps.
    #[serde(skip)]
    pub step: String,
    #[serde(skip)]
    pub plan: Plan,
}

impl Shared {
    fn live(&self) -> MutexGuard<'_, Live> {
        self.live.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Live {
    /// The best plan so far, if the run is a solve that has reported one.
    pub fn plan(&self, before: &Plan) -> Option<Plan> {
        let sequence = Sequence::new(before.shop(), self.sequence.iter().copied()).ok()?;
        let sequence =
            sequence.with_operations(before.shop(), self.operations.iter().cloned().enumerate());
        Some(following(before, Plan::timed(&before.document, before.objective, &sequence)))
    }
}

impl Task {
    fn start(
        kind: Kind,
        limit: Option<Duration>,
        run: impl FnOnce(&Shared) -> Outcome<Finished> + Send + 'static,
    ) -> Outcome<Self> {
        let shared = Arc::<Shared>::default();
        let own = Arc::clone(&shared);
        let thread = thread::Builder::new().spawn(move || run(&own))?;
        Ok(Self { kind, started: Instant::now(), limit, shared, thread })
    }

    pub fn live<T>(&self, look: impl FnOnce(&Live) -> T) -> T {
        look(&self.shared.live())
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    /// Ends the run, and gives the best that it has.
    pub fn stop(self) -> Outcome<Finished> {
        self.shared.cancel.store(true, Ordering::Relaxed);
        self.thread.join().unwrap_or_else(|_| {
            refuse("the run failed from a fault in bfsp; the plan is unchanged")
        })
    }

    /// It starts from the plan, never ends worse, and takes back the moves that gain nothing.
    pub fn solve(plan: Arc<Plan>, limit: Duration) -> Outcome<Self> {
        Self::start(Kind::Solve, Some(limit), move |shared| {
            let settings = SolveSettings::default().objective(plan.objective).then(plan.then);
            let run =
                settings.time_limit(TimeLimit(Some(limit))).prepare(&plan.document, |_| {})?;
            let run = run.keeping(as_earlier(&plan, &plan.document)).cancel_flag(&shared.cancel);
            let run = run.observer(|progress| {
                let [best, bound] = [progress.value, progress.lower_bound]
                    .map(|it| plan.amount(plan.objective, it));
                let (gap, mut live) =
                    (gap_text(progress.value, progress.lower_bound), shared.live());
                live.text = format!("best {best}, lower bound {bound}, gap {gap}");
                live.updates[0] += 1;
                if live.sequence != progress.sequence || live.operations != progress.operations {
                    (live.sequence, live.operations) =
                        (progress.sequence.to_vec(), progress.operations.to_vec());
                    live.updates[1] += 1;
                }
            });
            Ok(Finished::Plan(following(&plan, run.solve()?).into()))
        })
    }

    pub fn explain(plan: Arc<Plan>, job: JobId) -> Outcome<Self> {
        Self::start(Kind::Explain, None, move |shared| {
            let answer = question(&plan, &plan.document, job, shared)?.explain()?;
            let is_better =
                |it: &&Proposal| answer.job().is_some_and(|own| it.finish < own.finish());
            let offers = [
                ("Take this plan", answer.proposal().filter(is_better)),
                ("Take the plan that costs a firm date", answer.breaking_firm_dates()),
            ];
            Answer::about(
                Kind::Explain,
                (&plan, &plan.document, job),
                |out| answer.write_remedies(out),
                &offers,
            )
        })
    }

    /// `document` has the plan's jobs and the new one.
    pub fn promise(plan: Arc<Plan>, document: Arc<Document>, job: JobId) -> Outcome<Self> {
        Self::start(Kind::Promise, None, move |shared| {
            let answer = question(&plan, &document, job, shared)?.promise()?;
            let (harmless, earliest) = (answer.harmless().ok(), answer.earliest().ok());
            let offers = [
                ("Add it at no other order's cost", harmless),
                (
                    "Add it as early as can be",
                    earliest.filter(|it| Some(it.finish) != harmless.map(|it| it.finish)),
                ),
                ("Add it at the cost of a firm date", answer.breaking_firm_dates()),
            ];
            Answer::about(
                Kind::Promise,
                (&plan, &document, job),
                |out| answer.write_text(out),
                &offers,
            )
        })
    }

    pub fn what_if(plan: Arc<Plan>, limit: Duration, more_machines: bool) -> Outcome<Self> {
        Self::start(Kind::WhatIf, Some(limit), move |shared| {
            let settings =
                WhatIfSettings::default().objective(plan.objective).more_machines(more_machines);
            let settings =
                settings.order(Order::Names(plan.sequence().map(str::to_owned).collect()));
            let study =
                settings.time_limit(TimeLimit(Some(limit))).prepare(&plan.document, |_| {})?;
            let study = study.cancel_flag(&shared.cancel).observer(|progress| {
                let line = progress
                    .improvement
                    .map_or("the line as it is".to_owned(), |it| it.describe(progress.shop));
                let mut live = shared.live();
                live.text = format!("run {} of {}: {line}", progress.run, progress.runs);
                live.updates[0] += 1;
            });
            let result = study.run()?;
            let lines = [result.headline()]
                .into_iter()
                .chain(result.remarks())
                .chain(result.warnings().iter().cloned());
            let (table, lines) = (result.rows(), lines.map(|line| (0, line)).collect());
            Ok(Finished::Answer(Answer {
                kind: Kind::WhatIf,
                job: None,
                table,
                lines,
                offers: Vec::new(),
            }))
        })
    }
}

fn question<'a>(
    plan: &Plan,
    document: &Arc<Document>,
    job: JobId,
    shared: &'a Shared,
) -> Outcome<PreparedQuestion<'a>> {
    let settings = QuestionSettings::default()
        .schedule(Replan::against("the plan").contents(Some(json(plan)?)));
    Ok(settings
        .prepare(document, document.instance().job_name(job), |_| {})?
        .cancel_flag(&shared.cancel))
}

impl Answer {
    /// The text is the terminal's, whose tables part their cells by several spaces.
    fn about(
        kind: Kind,
        (plan, document, job): (&Plan, &Document, JobId),
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        proposals: &[(&str, Option<&Proposal>)],
    ) -> Outcome<Finished> {
        let (mut text, name) = (Vec::new(), name(document.instance(), job)?);
        write(&mut text)?;
        let line = |line: &str| {
            let cells = Vec::from_iter(line.split("  ").map(str::trim).filter(|it| !it.is_empty()));
            ((line.len() - line.trim_start().len()) / 2, cells.join(" · "))
        };
        let lines = String::from_utf8_lossy(&text)
            .lines()
            .map(line)
            .filter(|it| !it.1.is_empty())
            .collect();
        let step = if kind == Kind::Promise {
            format!("Add {name}")
        } else {
            format!("Bring {name} forward")
        };
        let offers = proposals.iter().filter_map(|&(label, proposal)| {
            let plan = adopted(plan, document.clone(), &proposal?.plan);
            Some(plan.map(|plan| Offer { label: label.to_owned(), step: step.clone(), plan }))
        });
        let offers = offers.collect::<Outcome<_>>()?;
        Ok(Finished::Answer(Self { kind, job: Some(name), table: Vec::new(), lines, offers }))
    }
}
