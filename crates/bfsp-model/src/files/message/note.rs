//! A statement with advice. The options that the advice names are kept apart from their spelling,
//! so that each front end can use its own.

use std::fmt;

use super::quoting::printable;
use crate::files::options::ReadOption;

/// An option that would settle an error, or change an assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub(super) option: ReadOption,
    values: Vec<String>,
    /// Prose that follows the bare option, in place of the option with each value.
    listing: Option<String>,
}

impl Suggestion {
    /// The option to set, change or leave out.
    pub fn option(&self) -> ReadOption {
        self.option
    }

    /// Values to choose from, if any are known. That of a choice is its name, such as `day-first`.
    pub fn values(&self) -> &[String] {
        &self.values
    }

    /// Gives a text in place of values that are too many to spell one by one.
    pub(crate) fn listed_as(self, listing: impl Into<String>) -> Self {
        Self { listing: Some(listing.into()), ..self }
    }

    fn worded(&self, spell: &impl Fn(ReadOption, Option<&str>) -> String) -> String {
        if self.values.is_empty() || self.listing.is_some() {
            return spell(self.option, None) + self.listing.as_deref().unwrap_or_default();
        }
        let settings = self.values.iter().map(|value| spell(self.option, Some(value)));
        settings.collect::<Vec<_>>().join(" or ")
    }
}

impl From<ReadOption> for Suggestion {
    fn from(option: ReadOption) -> Self {
        Self { option, values: Vec::new(), listing: None }
    }
}

impl ReadOption {
    /// This option with any one of these values.
    pub(crate) fn with(self, values: impl IntoIterator<Item = impl ToString>) -> Suggestion {
        let values = values.into_iter().map(|value| value.to_string()).collect();
        Suggestion { values, ..self.into() }
    }
}

/// An assumption that was made in reading a file. It prints as one line: the text, and advice that
/// names the [`ReadOptions`](crate::files::ReadOptions) methods which would change it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    text: String,
    /// A sentence with one `{}` for each suggestion. It is static, so it holds no text from a file.
    advice: &'static str,
    pub(super) suggestions: Vec<Suggestion>,
    is_warning: bool,
}

impl Note {
    /// What was assumed. It names no option, and holds no control character.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the file leaves real doubt about it, so that the shop may not be the one meant. A
    /// front end should make such a note hard to overlook.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// The options that bear on it.
    pub fn suggestions(&self) -> &[Suggestion] {
        &self.suggestions
    }

    /// The whole line, with options spelled as for [`ReadError::worded`](super::ReadError::worded).
    pub fn worded(&self, spell: impl Fn(ReadOption, Option<&str>) -> String) -> String {
        let mut line = self.text.clone() + if self.advice.is_empty() { "" } else { "; " };
        let mut options = self.suggestions.iter().map(|suggestion| suggestion.worded(&spell));
        for text in self.advice.split("{}") {
            line += text;
            line.extend(options.next());
        }
        printable(&line).into()
    }

    pub(crate) fn new(text: &str) -> Self {
        Self {
            text: printable(text).into(),
            advice: "",
            suggestions: Vec::new(),
            is_warning: false,
        }
    }

    pub(crate) fn warning(text: &str) -> Self {
        Self { is_warning: true, ..Self::new(text) }
    }

    /// This note with the name of its table in front, for a table other than the shop's.
    pub(crate) fn about(self, table: &str) -> Self {
        Self { text: format!("{}: {}", printable(table), self.text), ..self }
    }

    pub(crate) fn advise(self, advice: &'static str, suggestions: Vec<Suggestion>) -> Self {
        debug_assert_eq!(advice.matches("{}").count(), suggestions.len(), "{advice}");
        Self { advice, suggestions, ..self }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(method))
    }
}

/// The library's own spelling, such as `ReadOptions::date_order(DateOrder::DayFirst)`.
pub fn method(option: ReadOption, value: Option<&str>) -> String {
    let argument = value.map(|value| match option {
        ReadOption::Format
        | ReadOption::Shape
        | ReadOption::DateOrder
        | ReadOption::DecimalMark => {
            let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
            format!("({option:?}::{})", value.split('-').map(capitalised).collect::<String>())
        }
        ReadOption::HeaderRow => format!("({value})"),
        ReadOption::MachineColumns
        | ReadOption::IgnoreColumns
        | ReadOption::IgnoreSheets
        | ReadOption::SetupColumns
        | ReadOption::Buffers
        | ReadOption::Pins => format!("([{value:?}])"),
        ReadOption::PriorityWeights => format!("({:?})", Vec::from_iter(value.split(','))),
        _ => format!("({value:?})"),
    });
    format!("ReadOptions::{}{}", option.name(), argument.unwrap_or_default())
}
