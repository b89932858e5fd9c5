//! Options as the text of a cell, for a table of settings.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::choices::{DateOrder, DecimalMark, Format, Shape, TimeUnit};

/// The settings that a table may hold for solving and for the outputs. A front end reads their values.
pub const RUN_SETTINGS: [&str; 14] = [
    "scenario",
    "objective",
    "then",
    "method",
    "initial",
    "time-limit",
    "work-limit",
    "memory-limit",
    "threads",
    "seed",
    "dominance",
    "exploration",
    "output",
    "dispatch",
];

/// The command's flags that belong to a single run. A table would repeat them on the next day.
pub const SINGLE_RUN_FLAGS: [&str; 10] = [
    "json",
    "sequence",
    "replan",
    "schedule",
    "sequence-file",
    "checkpoint",
    "checkpoint-interval",
    "part",
    "settings",
    "verbose",
];

/// A row of a table of settings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Setting {
    /// As the command's flag is spelled, without the dashes in front.
    pub name: String,
    /// As it is written, but `yes` for a flag that stands alone.
    pub value: String,
    /// The file and the cell, for messages.
    pub place: String,
    /// The row and the column of the value, from 0.
    pub cell: (u32, u32),
    /// The folder that a path counts from.
    pub folder: PathBuf,
}

/// The value of an option. An error says what is expected.
pub trait FromCell: Sized {
    /// `flag` is the text as yes or no, if it is either.
    fn from_cell(text: &str, flag: Option<bool>) -> Result<Self, String>;
}

macro_rules! by_name {
    ($($value:ty),+) => {$(
        impl FromCell for $value {
            fn from_cell(text: &str, _: Option<bool>) -> Result<Self, String> {
                text.parse::<Self>().map_err(|error| error.to_string())
            }
        }
    )+};
}

by_name!(String, PathBuf, Format, Shape, TimeUnit, DateOrder, DecimalMark);

impl FromCell for usize {
    fn from_cell(text: &str, _: Option<bool>) -> Result<Self, String> {
        text.parse().map_err(|_| "give a whole number".to_owned())
    }
}

impl FromCell for bool {
    fn from_cell(_: &str, flag: Option<bool>) -> Result<Self, String> {
        flag.ok_or_else(|| "give yes or no".to_owned())
    }
}

impl FromCell for char {
    fn from_cell(text: &str, _: Option<bool>) -> Result<Self, String> {
        let sign =
            if text == "tab" { Some('\t') } else { text.parse().ok().filter(char::is_ascii) };
        sign.ok_or_else(|| "give one ASCII character, or tab".to_owned())
    }
}

/// The items of a list, which is parted and quoted as a line of CSV is.
pub fn items(text: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).flexible(true).trim(csv::Trim::All);
    let text = text.replace(", \"", ",\"");
    let rows = reader.from_reader(text.as_bytes()).into_records().flatten();
    let items = rows.flat_map(|row| Vec::from_iter(row.iter().map(str::to_owned)));
    items.filter(|item| !item.is_empty()).collect()
}
