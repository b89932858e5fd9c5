//! One cell of a sheet or a text table.

use crate::files::message::{ReadError, quoted};
use crate::files::options::TimeUnit;
use crate::files::values::{Number, Value, trim};

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "spreadsheets"), allow(dead_code))]
pub enum CellKind {
    Text,
    /// Stored as a number, so its point is a decimal point.
    Number,
    /// A number that its format shows as a percentage. The text is the stored one: 0.4 for 40%.
    Percentage,
    /// A number that its format shows with other text, as `1.5 h` or `€ 41`. It has these bytes.
    Labelled {
        start: u8,
        length: u8,
    },
    /// An error value, or a formula without a stored value.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub column: u32,
    pub text: &'a str,
    pub kind: CellKind,
}

impl<'a> Cell<'a> {
    pub fn value(self) -> Option<Value> {
        let (text, label) = self.number_and_label().unwrap_or((self.text, ""));
        match Value::parse(text)? {
            Value::Number(number, None) if self.kind != CellKind::Text => {
                Some(Value::Number(Number { mark: None, otherwise: None, ..number }, unit(label)))
            }
            value => Some(value),
        }
    }

    /// The bare number, for what is no time: in a quantity, `m` stands for metres.
    pub fn without_label(self) -> Self {
        let bare = |(text, _)| Self { text, kind: CellKind::Number, ..self };
        self.number_and_label().map_or(self, bare)
    }

    /// What the format shows beside the number, if that is no known unit of time.
    pub fn unknown_label(self) -> Option<&'a str> {
        Some(self.number_and_label()?.1).filter(|label| unit(label).is_none())
    }

    /// The label is what follows the number, or else what precedes it.
    fn number_and_label(self) -> Option<(&'a str, &'a str)> {
        let CellKind::Labelled { start, length } = self.kind else { return None };
        let (before, rest) = self.text.split_at_checked(start.into())?;
        let (number, after) = rest.split_at_checked(length.into())?;
        Some((number, trim(if after.is_empty() { before } else { after })))
    }

    pub fn is_value(self) -> bool {
        self.value().is_some()
    }

    pub fn magnitude(self) -> Option<f64> {
        self.value()?.magnitude()
    }

    /// Whether it is a spreadsheet's error, such as `#REF!`, also in an export as text.
    pub fn is_error(self) -> bool {
        self.kind == CellKind::Error
            || (self.text.starts_with('#')
                && (self.text.ends_with(['!', '?']) || self.text == "#N/A"))
    }

    /// The error where it should hold something else, such as "a time".
    pub fn unexpected(self, expected: &str) -> ReadError {
        ReadError::new(match self.kind {
            CellKind::Error => format!("the cell holds {}, not {expected}", self.text),
            _ => format!("{} is not {expected}", quoted(self.text)),
        })
    }

    /// Whether it says that a job cannot use a machine.
    pub fn is_skip(self) -> bool {
        self.text.eq_ignore_ascii_case(Self::SKIP)
    }

    /// The word for that.
    pub const SKIP: &'static str = "skip";

    /// Whether it says that there is nothing, as `-` and `n/a` do.
    pub fn is_placeholder(self) -> bool {
        let words = ["-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null", "nan", "nat"];
        words.iter().any(|word| self.text.eq_ignore_ascii_case(word))
    }
}

/// `h`, `Min.` or `(hours)`.
fn unit(label: &str) -> Option<TimeUnit> {
    let word = label.trim_matches(['.', ' ', '(', ')', '[', ']']);
    Some(word).filter(|word| !word.is_empty())?.parse().ok()
}
