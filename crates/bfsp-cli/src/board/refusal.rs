//! Why the board did not do what was asked, worded for a planner who has seen no flag.

use std::{fmt, io};

use bfsp_model::files::{ReadOption, WriteError};
use bfsp_model::{InstanceError, ObjectiveError, SequenceError};

use crate::error::{Cause, Error};

/// A cause, to be shown as it is.
#[derive(Debug)]
pub struct Refusal(pub String);

pub type Outcome<T> = Result<T, Refusal>;

pub fn refuse<T>(cause: impl ToString) -> Outcome<T> {
    Err(Refusal(cause.to_string()))
}

/// An option as the page names it.
pub fn setting(option: ReadOption, value: Option<&str>) -> String {
    let name = option.name().replace('_', " ");
    value.map_or(format!("the setting “{name}”"), |value| format!("“{name}: {value}”"))
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(if let Error::Read(error) = &error {
            error.worded(setting)
        } else {
            error.to_string()
        })
    }
}

macro_rules! as_they_print {
    ($($error:ty),+) => {$(
        impl From<$error> for Refusal {
            fn from(error: $error) -> Self {
                Self(error.to_string())
            }
        }
    )+};
}

as_they_print!(&str, String, Cause, io::Error, serde_json::Error);
as_they_print!(InstanceError, ObjectiveError, SequenceError, WriteError);
