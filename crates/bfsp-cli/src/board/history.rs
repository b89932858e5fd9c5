//! A board on disk: a folder with the opened file, a file for each step's plan, and the index `board.json`.
//!
//! A plan's file is written once, and before the index names it. So a crash at any moment leaves a whole board.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use bfsp_bnb::internal::AtomicFile;
use serde::{Deserialize, Serialize};

use super::difference::Difference;
use super::refusal::{Outcome, Refusal, refuse};
use super::source::{Choice, Source};
use crate::plan::Plan;
use crate::snapshot::{plan_snapshot, restore_plan};

const FORMAT: &str = "bfsp-board";
const VERSION: u64 = 1;
const INDEX: &str = "board.json";

/// So many steps can be undone.
const MOST_STEPS: usize = 200;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Step {
    /// It names the plan's file. There is none while the source cannot be read.
    pub plan: Option<u64>,
    pub label: String,
    pub choices: Vec<Choice>,
    /// What the planner should know of the reading or the run.
    pub notes: Vec<String>,
    /// From the step before.
    pub difference: Difference,
    /// Whether the shop has edits that reading the source again would drop.
    pub is_edited: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Index {
    format: String,
    version: u64,
    pub source: Source,
    pub steps: Vec<Step>,
    current: usize,
    /// The plan that is kept for comparison.
    pub kept: Option<Step>,
    last_plan: u64,
}

impl Index {
    pub fn read(folder: &Path) -> Outcome<Self> {
        #[derive(Deserialize)]
        struct Head {
            format: String,
            version: u64,
        }
        let read = || {
            let text = fs::read_to_string(folder.join(INDEX))?;
            match serde_json::from_str(&text)? {
                Head { format, .. } if format != FORMAT => refuse("this is no board"),
                Head { version: VERSION, .. } => Ok(serde_json::from_str::<Self>(&text)?),
                Head { version, .. } => {
                    refuse(format!("version {version} is unknown; this release reads {VERSION}"))
                }
            }
        };
        let index = read().and_then(|it| {
            if it.current < it.steps.len() { Ok(it) } else { refuse("it lacks its step") }
        });
        let mut index =
            index.map_err(|cause| format!("{}: {cause}", folder.join(INDEX).display()))?;
        index.source.folder = folder.to_owned();
        Ok(index)
    }

    pub fn step(&self) -> &Step {
        &self.steps[self.current]
    }

    /// The steps that undoing and redoing would concern.
    pub fn neighbours(&self) -> [Option<&Step>; 2] {
        [Some(self.step()).filter(|_| self.current > 0), self.steps.get(self.current + 1)]
    }
}

/// The numbers of the boards in a folder, with when each was saved; the latest first.
pub fn boards(root: &Path) -> Vec<(u64, SystemTime)> {
    let board = |entry: io::Result<fs::DirEntry>| {
        let entry = entry.ok()?;
        Some((
            entry.file_name().to_str()?.parse().ok()?,
            entry.path().join(INDEX).metadata().ok()?.modified().ok()?,
        ))
    };
    let mut boards = Vec::from_iter(fs::read_dir(root).into_iter().flatten().filter_map(board));
    boards.sort_by_key(|&(number, saved)| std::cmp::Reverse((saved, number)));
    boards
}

/// Keeps another server out of the folder for as long as the file is open.
pub fn lock(folder: &Path) -> Outcome<File> {
    let file = File::create(folder.join("lock"))?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => {
            refuse("that board is open in another running bfsp-cli board")
        }
        // Some network drives have no locks.
        _ => Ok(file),
    }
}

pub struct History {
    pub index: Index,
    /// The plans that are in use or not yet on disk.
    plans: Vec<(u64, Arc<Plan>)>,
    /// Why the last save failed, if it did. The work is then only in memory, until a later save succeeds.
    pub unsaved: Option<Refusal>,
    _lock: File,
}

impl History {
    /// A new board, which needs a first step.
    pub fn create(root: &Path, mut source: Source, contents: &[u8]) -> Outcome<Self> {
        let mut number = boards(root).iter().map(|it| it.0).max().unwrap_or(0);
        source.folder = loop {
            number = number.wrapping_add(1);
            let folder = root.join(number.to_string());
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                made => break made.map(|()| folder)?,
            }
        };
        let _lock = lock(&source.folder)?;
        source.copy().parent().map(fs::create_dir).transpose()?;
        write(&source.copy(), contents)?;
        let (format, steps) = (FORMAT.to_owned(), Vec::new());
        let index =
            Index { format, version: VERSION, source, steps, current: 0, kept: None, last_plan: 0 };
        Ok(Self { index, plans: Vec::new(), unsaved: None, _lock })
    }

    pub fn open(folder: &Path) -> Outcome<Self> {
        let _lock = lock(folder)?;
        let mut history =
            Self { index: Index::read(folder)?, plans: Vec::new(), unsaved: None, _lock };
        history.load(history.index.step().plan)?;
        history.load(history.index.kept.as_ref().and_then(|it| it.plan))?;
        history.save();
        Ok(history)
    }

    pub fn plan(&self) -> Option<Arc<Plan>> {
        self.loaded(self.index.step().plan?)
    }

    pub fn kept(&self) -> Option<Arc<Plan>> {
        self.loaded(self.index.kept.as_ref()?.plan?)
    }

    pub fn keep(&mut self, keeps: bool) {
        self.index.kept = keeps.then(|| self.index.step().clone());
        self.save();
    }

    /// Adds a step behind the present one, in place of those that were undone.
    pub fn push(&mut self, mut step: Step, plan: Option<Plan>) {
        let before = self.index.steps.get(self.index.current).and_then(|_| self.plan());
        step.difference = before
            .zip(plan.as_ref())
            .map(|(old, new)| Difference::between(&old, new))
            .unwrap_or_default();
        let index = &mut self.index;
        index.last_plan = index.last_plan.wrapping_add(1);
        step.plan = plan.is_some().then_some(index.last_plan);
        self.plans.extend(step.plan.zip(plan.map(Arc::new)));
        index.steps.truncate(index.current + 1);
        index.steps.push(step);
        index.steps.drain(..index.steps.len().saturating_sub(MOST_STEPS + 1));
        index.current = index.steps.len() - 1;
        self.save();
    }

    /// Undoes a step for -1, and redoes one for 1.
    pub fn go(&mut self, by: isize) -> Outcome<()> {
        let to =
            self.index.current.checked_add_signed(by).filter(|&to| to < self.index.steps.len());
        let to =
            to.ok_or(if by < 0 { "there is nothing to undo" } else { "there is nothing to redo" })?;
        self.load(self.index.steps[to].plan)?;
        self.index.current = to;
        self.save();
        Ok(())
    }

    fn loaded(&self, number: u64) -> Option<Arc<Plan>> {
        self.plans.iter().find(|it| it.0 == number).map(|it| Arc::clone(&it.1))
    }

    fn path(&self, number: u64) -> PathBuf {
        self.index.source.folder.join(format!("plan-{number}.json"))
    }

    fn load(&mut self, number: Option<u64>) -> Outcome<()> {
        if let Some(number) = number.filter(|&it| self.loaded(it).is_none()) {
            let path = self.path(number);
            let plan =
                fs::read_to_string(&path).map_err(Into::into).and_then(|text| restore_plan(&text));
            self.plans.push((
                number,
                plan.map_err(|cause| format!("{}: {cause}", path.display()))?.into(),
            ));
        }
        Ok(())
    }

    pub fn save(&mut self) {
        self.unsaved = self.write().err();
    }

    fn write(&mut self) -> Outcome<()> {
        // A crash may have left a file of a number that the index never got to name.
        let stored = Index::read(&self.index.source.folder).map_or(0, |it| it.last_plan);
        for (number, plan) in self.plans.iter().filter(|it| it.0 > stored) {
            write(&self.path(*number), plan_snapshot(plan)?.as_bytes())?;
        }
        let Index { source, steps, kept, .. } = &self.index;
        write(&source.folder.join(INDEX), &serde_json::to_vec(&self.index)?)?;
        let named =
            Vec::from_iter(steps.iter().chain(kept).filter_map(|it| Some(self.path(it.plan?))));
        for entry in fs::read_dir(&source.folder)?.flatten() {
            if entry.file_name().to_string_lossy().starts_with("plan-")
                && !named.contains(&entry.path())
            {
                _ = fs::remove_file(entry.path());
            }
        }
        let in_use = [self.index.step().plan, kept.as_ref().and_then(|it| it.plan)];
        self.plans.retain(|it| in_use.contains(&Some(it.0)));
        Ok(())
    }
}

fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    AtomicFile::resolve(path)?.replace(|out| out.write_all(contents))
}
