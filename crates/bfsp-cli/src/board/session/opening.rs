//! Opens a file or a stored board, and makes a first plan.

use std::cell::RefCell;
use std::fs;
use std::path::{self, Path};
use std::time::{Duration, UNIX_EPOCH};

use bfsp_model::files::Format;
use bfsp_model::limits::MAX_FILE_BYTES;
use serde_json::{Value, json};

use super::Session;
use crate::board::history::{self, History, Index, Step};
use crate::board::refusal::{Outcome, refuse};
use crate::board::source::{self, Choice, Read, Source};
use crate::plan::Plan;
use crate::run::usual_objective;
use crate::settings::{InputSettings, SolveSettings, TimeLimit};

/// A first plan is to show within a second, reading and drawing included.
const FIRST_SOLVE: Duration = Duration::from_millis(250);

impl Session {
    /// Goes on with the board that was saved last, if there is one.
    pub fn resume_latest(&mut self) {
        if let Some(Err(cause)) = history::boards(&self.root).first().map(|it| self.resume(it.0)) {
            self.tell(format!("The last board was not opened: {cause}"));
        }
    }

    /// Opens what the command line names.
    pub fn open_path(&mut self, path: &Path, mut input: InputSettings) -> Outcome<()> {
        if !path.metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_FILE_BYTES) {
            // A stream or an instance's name cannot be read again, so the shop itself is kept.
            let document = input.load(path, |_| {})?;
            return self.open(
                Source::new(&format!("{}.json", document.name())),
                &document.to_bytes(Format::Json)?,
            );
        }
        input.reading =
            input.reading.map(|it| it.with_absolute_paths()).filter(|it| *it != Default::default());
        let contents = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let origin = Some(path::absolute(path)?);
        self.open(Source { origin, input, ..Source::new(&path.to_string_lossy()) }, &contents)
    }

    /// Opens a file that the page has sent.
    pub fn upload(&mut self, name: &str, contents: &[u8]) -> Outcome<()> {
        self.open(Source::new(name), contents)
    }

    /// The stored boards, the latest first.
    fn stored(&self) -> impl Iterator<Item = (u64, u64, Outcome<Index>)> {
        history::boards(&self.root).into_iter().map(|(number, saved)| {
            let seconds = saved.duration_since(UNIX_EPOCH).map_or(0, |it| it.as_secs());
            (number, seconds, Index::read(&self.root.join(number.to_string())))
        })
    }

    pub(super) fn recent(&self) -> Vec<Value> {
        let entry = |(number, saved, index): (_, _, Outcome<Index>)| {
            let (name, label) = index.map_or_else(
                |it| ("Unreadable".to_owned(), it.0),
                |it| (it.source.name.clone(), it.step().label.clone()),
            );
            json!({"number": number, "saved": saved, "name": name, "label": label})
        };
        self.stored().map(entry).collect()
    }

    pub(super) fn resume(&mut self, number: u64) -> Outcome<()> {
        let folder = self.root.join(number.to_string());
        if self.board.as_ref().is_none_or(|it| it.index.source.folder != folder) {
            self.switch_to(Some(History::open(&folder)?))?;
        }
        Ok(())
    }

    /// A board that never had a plan or a setting holds no work, and is not kept.
    pub(super) fn switch_to(&mut self, next: Option<History>) -> Outcome<()> {
        self.finish_task();
        if let Some(cause) = self.unsaved() {
            return refuse(format!("the open board is not saved, so it stays open: {cause}"));
        }
        let left = std::mem::replace(&mut self.board, next).map(|it| it.index);
        if let Some(index) = left.filter(|it| matches!(it.steps[..], [Step { plan: None, .. }])) {
            _ = fs::remove_dir_all(index.source.folder);
        }
        self.outdate();
        self.changed();
        Ok(())
    }

    /// The same file again goes on where its board was left. A new one of the same name gets that board's settings.
    fn open(&mut self, source: Source, contents: &[u8]) -> Outcome<()> {
        let stored = self.stored().filter_map(|(number, _, index)| Some((number, index.ok()?)));
        let namesakes = Vec::from_iter(stored.filter(|it| it.1.source.name == source.name));
        let has_plan = |index: &Index| index.steps.iter().any(|it| it.plan.is_some());
        let mut same = namesakes
            .iter()
            .filter(|it| has_plan(&it.1) && it.1.source.is_same(&source, contents))
            .peekable();
        let is_known = same.peek().is_some();
        if let Some((_, index)) = same.find(|it| self.resume(it.0).is_ok()) {
            if index.steps.len() > 1 {
                self.tell(format!(
                    "This is your earlier work on {}. Under File, you can start over.",
                    source.name
                ));
            }
            self.changed();
            return Ok(());
        }
        let mut board = History::create(&self.root, source, contents)?;
        let source = &board.index.source;
        let reads = |choices: &Vec<Choice>| {
            !choices.is_empty()
                && source.with_choices(choices).is_ok_and(|it| source.read(it).is_ok())
        };
        let choices = namesakes
            .first()
            .map(|it| it.1.step().choices.clone())
            .filter(reads)
            .unwrap_or_default();
        if is_known {
            self.tell(format!("The earlier board of {} is open elsewhere or cannot be read, so this is a new one.", source.name));
        } else if !choices.is_empty() {
            self.tell(format!(
                "It is read with the settings that you chose for the last {}.",
                source.name
            ));
        }
        let label = format!("Open {}", source.name);
        read_into(&mut board, label, choices)?;
        self.switch_to(Some(board))
    }

    pub(super) fn read(&mut self, label: String, choices: Vec<Choice>) -> Outcome<()> {
        read_into(self.history()?, label, choices)?;
        self.outdate();
        Ok(())
    }
}

/// Adds a step with a first plan, or with none if the file cannot be read so.
fn read_into(board: &mut History, label: String, choices: Vec<Choice>) -> Outcome<()> {
    let source = &mut board.index.source;
    let (plan, notes) = match source.read(source.with_choices(&choices)?) {
        Ok(read) => {
            source.remember_files(&read.document);
            first_plan(read)
                .map_or_else(|cause| (None, vec![cause.0]), |(plan, notes)| (Some(plan), notes))
        }
        Err(_) => (None, Vec::new()),
    };
    board.push(Step { label, choices, notes, ..Step::default() }, plan);
    Ok(())
}

fn first_plan(Read { document, replan, notes }: Read) -> Outcome<(Plan, Vec<String>)> {
    let (notes, shop) = (RefCell::new(notes), document.instance());
    let mut settings = SolveSettings::default().with_stored(&document)?;
    if !shop.has_due_dates() && replan.is_none() {
        settings.objective.get_or_insert(usual_objective(shop));
    }
    let settings = settings.replan(replan).time_limit(TimeLimit(Some(FIRST_SOLVE)));
    let plan =
        settings.prepare(&document, |it| notes.borrow_mut().extend(source::note(it)))?.solve()?;
    Ok((plan, notes.take()))
}
