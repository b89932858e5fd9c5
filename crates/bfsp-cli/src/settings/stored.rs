//! Completes the settings of a run from the table of settings that its shop was read with.

use std::path::{Component, Path, PathBuf};

use bfsp_model::files::Document;
use bfsp_model::files::internal::{Setting, parse_flag};

use super::values::{TextValue, memory, work};
use super::{EvaluateSettings, InputSettings, QuestionSettings, SolveSettings, WhatIfSettings};
use crate::error::Error;

/// Gives a setting that is not set the stored value, if there is one. A bad one is refused either way.
macro_rules! fill {
    ($settings:ident from $document:ident: $($key:ident by $parse:expr),+) => {{
        let mut settings = $settings.clone();
        $(settings.$key = settings.$key.or(stored($document, stringify!($key), $parse)?);)+
        Ok(settings)
    }};
}

fn stored<T, E: ToString>(
    document: &Document,
    key: &str,
    parse: fn(&str) -> Result<T, E>,
) -> Result<Option<T>, Error> {
    let setting = document.settings().iter().find(|it| it.name == key.replace('_', "-"));
    setting.map(|it| parse(&it.value).map_err(|advice| refusal(it, advice))).transpose()
}

fn refusal(Setting { name, value, place, .. }: &Setting, advice: impl ToString) -> Error {
    let advice = advice.to_string();
    Error::Stored(format!("{place}: {value:?} is no value for {name}: {advice}"))
}

/// A choice may be written with spaces for its hyphens.
fn choice<T: TextValue>(text: &str) -> Result<T, String> {
    T::parse(&text.replace([' ', '_'], "-"))
}

fn threads(text: &str) -> Result<u16, &'static str> {
    text.parse().ok().filter(|&count| count <= 1024).ok_or("give a whole number up to 1024")
}

fn seed(text: &str) -> Result<u64, &'static str> {
    text.parse().or(Err("give a whole number"))
}

fn flag(text: &str) -> Result<bool, &'static str> {
    parse_flag(text).ok_or("give yes or no")
}

impl InputSettings {
    pub(crate) fn with_stored(&self, document: &Document) -> Result<Self, Error> {
        fill!(self from document: scenario by choice)
    }
}

impl SolveSettings {
    pub(crate) fn with_stored(&self, document: &Document) -> Result<Self, Error> {
        fill!(self from document: objective by choice, then by choice, method by choice,
            initial by choice, time_limit by TextValue::parse, work_limit by work,
            memory_limit by memory, threads by threads, seed by seed, dominance by flag,
            exploration by choice)
    }
}

impl EvaluateSettings {
    /// A saved schedule is checked in its own objective.
    pub(crate) fn with_stored(&self, document: &Document) -> Result<Self, Error> {
        match self.order {
            Some(super::Order::Schedule(_)) => Ok(self.clone()),
            _ => fill!(self from document: objective by choice, then by choice),
        }
    }
}

impl WhatIfSettings {
    pub(crate) fn with_stored(&self, document: &Document) -> Result<Self, Error> {
        fill!(self from document: objective by choice, time_limit by TextValue::parse,
            work_limit by work, memory_limit by memory, threads by threads, seed by seed)
    }
}

impl QuestionSettings {
    /// The limits of time and work are those of a plan, and an answer is meant to come at once.
    pub(crate) fn with_stored(&self, document: &Document) -> Result<Self, Error> {
        fill!(self from document: objective by choice, then by choice, memory_limit by memory,
            threads by threads, seed by seed)
    }
}

/// The files of `output` or `dispatch`: those that are given, and the stored ones of other kinds.
pub fn with_stored_files(
    given: &[PathBuf],
    name: &str,
    document: &Document,
) -> Result<Vec<PathBuf>, Error> {
    let mut files = given.to_vec();
    for setting in document.settings().iter().filter(|setting| setting.name == name) {
        let path = Path::new(&setting.value);
        // A workbook may come from anyone, and must not write over files elsewhere.
        if !path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
            return Err(refusal(setting, "give a file in the same folder, or in one below it"));
        }
        if !given.iter().any(|other| is_same_kind(other, path)) {
            files.push(setting.folder.join(path));
        }
    }
    Ok(files)
}

pub fn is_same_kind(first: &Path, second: &Path) -> bool {
    let kind = |path: &Path| path.extension().map(|it| it.to_ascii_lowercase());
    kind(first) == kind(second)
}
