//! The file that a board was opened from. The board keeps a copy, and never writes to the original.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bfsp_model::files::internal::parse_flag;
use bfsp_model::files::{Document, ReadOption, ReadOptions};
use serde::{Deserialize, Serialize};

use super::refusal::{Outcome, refuse};
use crate::error::Error;
use crate::notice::Notice;
use crate::settings::{InputSettings, Replan};

/// The folder of the copy, within the board's.
const COPY: &str = "source";

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Source {
    /// The file's name, without a folder.
    pub name: String,
    /// Where it lay, if the command line named it. Only then may its settings name other files.
    pub origin: Option<PathBuf>,
    /// The command line's flags.
    pub input: InputSettings,
    /// The files that were read beside it, each with its checksum then.
    pub files: Vec<(PathBuf, Option<u32>)>,
    /// The board's folder.
    #[serde(skip)]
    pub folder: PathBuf,
}

/// A setting that the planner has made: an option's name, and a value as the sheet Settings would hold it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub option: String,
    pub value: String,
}

/// A shop, the plan that its workbook holds, and what the planner should know of both.
pub struct Read {
    pub document: Arc<Document>,
    pub replan: Option<Replan>,
    pub notes: Vec<String>,
}

/// The options that the page may set, which are all that name no file.
pub fn options() -> impl Iterator<Item = ReadOption> {
    let names_no_file = |&option: &ReadOption| {
        let set = ReadOptions::new().with_text(option, "a", None);
        set.map_or(true, |options| options.line_files().next().is_none())
    };
    ReadOption::ALL.iter().copied().filter(names_no_file)
}

pub fn note(notice: Notice<'_>) -> Option<String> {
    match notice {
        Notice::HistoryDiffers(_, how) => Some(how.to_owned()),
        Notice::WeightsIgnored(_) => {
            Some("the orders have weights, which only a weighted objective uses".to_owned())
        }
        _ => None,
    }
}

fn checksum(path: &Path) -> Option<u32> {
    fs::read(path).ok().map(|bytes| crc32fast::hash(&bytes))
}

impl Source {
    /// A name from the page could hold a path, or signs that some systems refuse.
    pub fn new(name: &str) -> Self {
        let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
        let name = name.replace(|sign: char| sign.is_control() || ":*?\"<>|".contains(sign), "_");
        let name = &name[name.ceil_char_boundary(name.len().saturating_sub(200))..];
        let name = if name.trim_matches(['.', ' ']).is_empty() { "orders" } else { name };
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn copy(&self) -> PathBuf {
        self.folder.join(COPY).join(Self::new(&self.name).name)
    }

    /// The original if it is as it was, since its settings count paths from its own folder.
    pub fn path(&self) -> PathBuf {
        let is_unchanged =
            |path: &PathBuf| path.is_file() && fs::read(path).ok() == fs::read(self.copy()).ok();
        self.origin.clone().filter(is_unchanged).unwrap_or_else(|| self.copy())
    }

    pub fn remember_files(&mut self, document: &Document) {
        self.files = document.files().iter().map(|path| (path.clone(), checksum(path))).collect();
    }

    /// Whether opening `other`, with these contents, would read what this one read.
    pub fn is_same(&self, other: &Self, contents: &[u8]) -> bool {
        (&self.name, &self.input) == (&other.name, &other.input)
            && (self.files.is_empty() || self.origin == other.origin)
            && fs::read(self.copy()).is_ok_and(|own| own == contents)
            && self.files.iter().all(|(path, sum)| checksum(path) == *sum)
    }

    pub fn with_choices(&self, choices: &[Choice]) -> Outcome<ReadOptions> {
        choices.iter().try_fold(
            self.input.reading.clone().unwrap_or_default(),
            |all, Choice { option, value }| {
                let Some(known) = options().find(|it| it.name() == option) else {
                    return refuse(format!("there is no setting {option:?}"));
                };
                let set = all.with_text(known, value, parse_flag(value));
                Ok(set.map_err(|cause| {
                    format!("{value:?} is no value for {}: {cause}", option.replace('_', " "))
                })?)
            },
        )
    }

    pub fn read(&self, options: ReadOptions) -> Result<Read, Error> {
        let (path, notes) = (self.path(), RefCell::new(Vec::new()));
        let options =
            if Some(&path) == self.origin.as_ref() { options } else { options.confined() };
        let input = self.input.clone().reading(options);
        let (document, replan) =
            input.load_with_own_plan(&path, |it| notes.borrow_mut().extend(note(it)))?;
        Ok(Read { document, replan, notes: notes.take() })
    }
}
