//! One planner's work: the open board, and its run in the background.

mod intents;
mod opening;

use std::fs;
use std::path::{self, Path, PathBuf};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::history::{History, Step};
use super::query::Snapshot;
use super::refusal::Outcome;
use super::task::{Answer, Finished, Task};
use crate::plan::Plan;

/// An open page asks every second. A run stops once none has for so long, which leaves time for a reload.
const PATIENCE: Duration = Duration::from_secs(5);

/// The boards in one folder, of which at most one is open. Its methods take and give what the page sends and gets.
pub struct Session {
    root: PathBuf,
    board: Option<History>,
    task: Option<Task>,
    /// The last answer about an order, and the last study. Both hold only for the present step.
    answer: Option<Answer>,
    study: Option<Answer>,
    /// What to tell once, with its number.
    notice: (u64, String),
    /// It counts the changes that a planner makes, after which another tab's indices may mean something else.
    epoch: u64,
    /// It counts all changes.
    revision: u64,
    last_seen: Instant,
}

impl Session {
    /// Makes the folder if need be, for its owner alone.
    pub fn new(root: &Path) -> Outcome<Self> {
        let mut folder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder
            .recursive(true)
            .create(root)
            .map_err(|error| format!("cannot keep boards in {}: {error}", root.display()))?;
        let (board, task, answer, study, notice) = Default::default();
        Ok(Self {
            root: path::absolute(root)?,
            board,
            task,
            answer,
            study,
            notice,
            epoch: 0,
            revision: 0,
            last_seen: Instant::now(),
        })
    }

    /// Collects a run that has ended, and ends one that nobody watches. It is to be called often.
    pub fn tick(&mut self, now: Instant) {
        let is_left = now.saturating_duration_since(self.last_seen) > PATIENCE;
        if self.task.as_ref().is_some_and(|it| is_left || it.is_finished()) {
            self.finish_task();
        }
    }

    /// Ends the run, if there is one, and keeps what it has found.
    pub fn finish_task(&mut self) {
        match self.task.take().map(Task::stop) {
            None => return,
            Some(Ok(Finished::Plan(plan))) => self.push("Solve".to_owned(), *plan, false),
            Some(Ok(Finished::Answer(study))) if study.job.is_none() => self.study = Some(study),
            Some(Ok(Finished::Answer(answer))) => self.answer = Some(answer),
            Some(Err(cause)) => self.tell(cause.0),
        }
        self.revision += 1;
    }

    /// Why the work is only in memory, if another try to save it fails.
    pub fn unsaved(&mut self) -> Option<String> {
        let board = self.board.as_mut().filter(|it| it.unsaved.is_some())?;
        board.save();
        board.unsaved.as_ref().map(|it| it.0.clone())
    }

    /// It differs whenever [`Session::state`] would, but for the time. Asking counts as watching the run.
    pub fn revision(&mut self) -> String {
        self.last_seen = Instant::now();
        format!(
            "{}.{}",
            self.revision,
            self.task.as_ref().map_or(0, |it| it.live(|it| it.updates[0]))
        )
    }

    /// All that the page shows but for the plans, which it asks for when their keys change.
    pub fn state(&mut self) -> Value {
        let live = self.task.as_ref().map_or(0, |it| it.live(|it| it.updates[1]));
        let task = self.task.as_ref().map(|task| {
            let (seconds, limit) = (task.started.elapsed().as_secs_f64(), task.limit.map(|it| it.as_secs_f64()));
            json!({"kind": task.kind, "text": task.live(|it| it.text.clone()), "seconds": seconds, "limit": limit})
        });
        let board = self.board.as_ref().map(|History { index, unsaved, .. }| {
            let (step, [undo, redo]) = (index.step(), index.neighbours().map(|it| it.map(|it| &it.label)));
            let key = |step: &Step, live| Some(format!("{:?}.{}.{live}", index.source.folder.file_name()?, step.plan?));
            json!({
                "name": index.source.name, "label": step.label, "undo": undo, "redo": redo, "notes": step.notes,
                "difference": step.difference, "is_edited": step.is_edited, "unsaved": unsaved.as_ref().map(|it| &it.0),
                "plan": key(step, live), "kept": index.kept.as_ref().and_then(|it| key(it, 0)),
            })
        });
        let recent = if board.is_none() { self.recent() } else { Vec::new() };
        json!({
            "revision": self.revision(), "epoch": self.epoch, "notice": self.notice,
            "board": board, "task": task, "answer": self.answer, "study": self.study, "recent": recent,
        })
    }

    /// The open board as it is now, to look things up in.
    pub fn snapshot(&self) -> Outcome<Snapshot> {
        let board = self.board.as_ref().ok_or("no board is open")?;
        let (source, choices) = (board.index.source.clone(), board.index.step().choices.clone());
        let live = self.task.as_ref().map(|it| it.live(Clone::clone));
        Ok(Snapshot { source, choices, plan: board.plan(), kept: board.kept(), live })
    }

    fn history(&mut self) -> Outcome<&mut History> {
        Ok(self.board.as_mut().ok_or("no board is open")?)
    }

    fn changed(&mut self) {
        (self.revision, self.last_seen) = (self.revision + 1, Instant::now());
    }

    fn tell(&mut self, text: String) {
        self.notice = (self.notice.0 + 1, text);
    }

    fn push(&mut self, label: String, plan: Plan, is_edit: bool) {
        let Some(board) = &mut self.board else { return };
        let before = board.index.step().clone();
        board.push(Step { label, is_edited: before.is_edited || is_edit, ..before }, Some(plan));
        (self.answer, self.study, self.epoch) = (None, None, self.epoch + u64::from(is_edit));
    }

    /// The planner has gone to another plan.
    fn outdate(&mut self) {
        (self.answer, self.study, self.epoch) = (None, None, self.epoch + 1);
    }
}
