//! What the text of one cell can mean: a number, a duration or a date.

mod date;
mod duration;
mod number;
mod ratio;

use std::borrow::Cow;

pub(super) use date::WrittenDate;
pub(super) use duration::Clock;
pub(super) use number::Number;
pub(super) use ratio::{Ratio, Ticks};

use super::{TimeUnit, text};

/// No number or date is written longer.
const MAX_LENGTH: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) enum Value {
    /// With the unit that stands beside it, as in `1.5 h`.
    Number(Number, Option<TimeUnit>),
    Clock(Clock),
    Date(WrittenDate),
}

impl Value {
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse::<i64>() {
            return Some(Self::Number(Number::exactly(Ratio::whole(whole)), None));
        }
        if text.len() > MAX_LENGTH || !text.contains(char::is_numeric) {
            return None;
        }
        let text: Cow<str> = match text.is_ascii() {
            true => text.into(),
            false => text.chars().map(text::plain).collect(),
        };
        // An apostrophe is how a spreadsheet marks a number that was typed as text.
        let text = text.strip_prefix('\'').unwrap_or(&text);
        if text.starts_with(char::is_alphabetic) {
            let may_be_date = text.contains([' ', '-', '/', '.']);
            return may_be_date.then(|| WrittenDate::parse(text))?.map(Self::Date);
        }
        Number::parse(text)
            .map(|number| Self::Number(number, None))
            .or_else(|| Clock::parse(text).map(Self::Clock))
            .or_else(|| duration::with_unit(text))
            .or_else(|| WrittenDate::parse(text).map(Self::Date))
    }

    /// Good enough to tell whether a row or column adds up the others. Dates have none.
    pub fn rough_size(self) -> Option<f64> {
        match self {
            Self::Number(number, _) => Some(number.value.to_f64()),
            Self::Clock(clock) => Some(clock.milliseconds.to_f64() / 60_000.0),
            Self::Date(_) => None,
        }
    }
}
