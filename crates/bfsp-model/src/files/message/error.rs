//! Why a file could not be read or written.

use super::note::{Note, Suggestion, method};
use super::place::Place;
use super::quoting::printable;
use super::usage::TableUse;
use crate::files::options::{Format, ReadOption};

pub type ReadResult<T> = Result<T, ReadError>;

/// Why a file could not be read. It prints as one line: the file, the place, the cause, and
/// advice that names the [`ReadOptions`](crate::files::ReadOptions) methods which would settle it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.worded(method))]
pub struct ReadError {
    file: String,
    place: Box<Place>,
    cause: Box<Note>,
    is_schedule: bool,
    tables: Box<[TableUse]>,
}

impl ReadError {
    /// The file's path, or the name that stands for it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Where in the file the error lies.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// What is wrong, and any remedy that needs no option. It holds no control character.
    pub fn cause(&self) -> &str {
        self.cause.text()
    }

    /// The options that may settle it. There are none if only a change to the file can.
    pub fn suggestions(&self) -> &[Suggestion] {
        self.cause.suggestions()
    }

    /// Whether the file holds a saved schedule in place of a shop, so that a front end can say
    /// where it takes those.
    pub fn is_schedule(&self) -> bool {
        self.is_schedule
    }

    /// The whole line, with each option, and its value if one is suggested, as `spell` writes it.
    ///
    /// ```
    /// use bfsp_model::files::{ReadOption, ReadOptions};
    ///
    /// let keyword = |option: ReadOption, value: Option<&str>| {
    ///     format!("{}={}", option.name(), value.map_or(String::new(), |it| format!("{it:?}")))
    /// };
    /// let error = ReadOptions::new().read_bytes(b"job;M1\na;1.200\n", "a.csv").unwrap_err();
    /// assert_eq!((error.place().row, error.place().column), (Some(2), Some(2)));
    /// let advice = r#"pass decimal_mark="point" or decimal_mark="comma""#;
    /// assert!(error.worded(keyword).ends_with(advice));
    /// ```
    pub fn worded(&self, spell: impl Fn(ReadOption, Option<&str>) -> String) -> String {
        format!("{}: {}", self.location(), self.cause.worded(spell))
    }

    /// How far the reading had come. Not part of the stable interface.
    #[doc(hidden)]
    pub fn tables(&self) -> &[TableUse] {
        &self.tables
    }

    pub(crate) fn after_reading(self, tables: Vec<TableUse>) -> Self {
        Self { tables: tables.into(), ..self }
    }

    /// The first of these warnings as an error, with its advice.
    pub(crate) fn of_doubts(warnings: &[&Note]) -> Option<Self> {
        let cause = match warnings {
            [] => return None,
            [only] => (*only).clone().about("in doubt"),
            [first, ..] => {
                (*first).clone().about(&format!("the first of {} doubts", warnings.len()))
            }
        };
        Some(Self { cause: cause.into(), ..Self::new("") })
    }

    /// The file and the place.
    pub(crate) fn location(&self) -> String {
        let comma = if self.place.to_string().is_empty() { "" } else { ", " };
        format!("{}{comma}{}", printable(&self.file), self.place)
    }

    /// An error whose file and place are added by callers that know them.
    pub(crate) fn new(cause: impl ToString) -> Self {
        let cause = Note::new(&cause.to_string()).into();
        Self {
            file: String::new(),
            place: Box::default(),
            cause,
            is_schedule: false,
            tables: Box::default(),
        }
    }

    pub(crate) fn found_schedule() -> Self {
        Self { is_schedule: true, ..Self::new("this is a schedule, not a shop") }
    }

    pub(crate) fn on_line(line: usize, cause: impl ToString) -> Self {
        Self::new(cause).at(Place { row: Some(line), ..Place::default() })
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { place: Box::new(place), ..self }
    }

    /// Names the file, unless the error lies in another one.
    pub(crate) fn in_file(self, file: &str) -> Self {
        if self.file.is_empty() { Self { file: file.to_owned(), ..self } } else { self }
    }

    /// Suggests `new` wherever it suggested `old`.
    #[cfg(feature = "spreadsheets")]
    pub(crate) fn in_place_of(mut self, old: ReadOption, new: ReadOption) -> Self {
        let suggestions = self.cause.suggestions.iter_mut();
        suggestions.filter(|it| it.option == old).for_each(|it| it.option = new);
        self
    }

    /// Adds advice: a sentence with one `{}` for each option.
    pub(crate) fn advise<const N: usize>(
        self,
        advice: &'static str,
        options: [impl Into<Suggestion>; N],
    ) -> Self {
        Self { cause: self.cause.advise(advice, options.map(Into::into).into()).into(), ..self }
    }
}

/// Why a shop could not be written. No option settles that, so it names none.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot write {format}: {cause}")]
pub struct WriteError {
    pub(crate) format: Format,
    pub(crate) cause: String,
}
