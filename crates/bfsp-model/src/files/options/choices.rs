//! The options that take one of a few named values.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A name that is not one of an option's values.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown value {given:?}; use one of {known}")]
pub struct UnknownChoice {
    given: String,
    known: String,
}

macro_rules! choice {
    ($(#[$about:meta])* $choice:ident {
        $($(#[$meaning:meta])* $variant:ident = $name:literal $(| $alias:literal)*,)+
    }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $choice {
            $($(#[$meaning])* #[serde(rename = $name $(, alias = $alias)*)] $variant,)+
        }

        impl $choice {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name under which it is printed, parsed and serialised.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl FromStr for $choice {
            type Err = UnknownChoice;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name.to_lowercase().as_str() {
                    $($name $(| $alias)* => Ok(Self::$variant),)+
                    _ => Err(UnknownChoice { given: name.to_owned(), known: [$($name),+].join(", ") }),
                }
            }
        }
    };
}

choice! {
    /// A kind of file. All are read; `Csv`, `Xlsx`, `Json`, `Reldue` and `Setups` are also written.
    Format {
        /// A table as text, with any delimiter.
        Csv = "csv" | "tsv",
        /// An Excel workbook.
        Xlsx = "xlsx" | "xlsm",
        /// An Excel 97–2003 workbook.
        Xls = "xls",
        /// An OpenDocument spreadsheet.
        Ods = "ods",
        /// This crate's versioned JSON.
        Json = "json",
        /// `n m`, then a row of times for each machine, with or without Taillard's text headers.
        MachineRows = "machine-rows" | "taillard",
        /// `n m`, then a row of times for each job.
        JobRows = "job-rows",
        /// `n m`, then `machine time` pairs for each job, as in OR-Library and the VRF set.
        Pairs = "pairs" | "orlib" | "or-library" | "vrf",
        /// Pairs, the word `Reldue`, then `release due - weight` for each job.
        Reldue = "reldue",
        /// `n`, `m`, a seed, then each job's index, due date and times.
        Liefooghe = "liefooghe",
        /// `n`, `m`, a row of due dates, then a row of times for each job.
        Naderi = "naderi",
        /// `n`, `m`, a row of times for each job, then an `n` × `n` matrix of changeovers for each
        /// machine.
        Setups = "setups" | "sdst",
        /// `n`, the number of stages, a row of the identical machines at each, then a row of times for each job.
        Hybrid = "hybrid",
    }
}

choice! {
    /// What one row of a table stands for.
    Shape {
        /// A job, with a column for each machine.
        JobRows = "job-rows" | "jobs",
        /// A machine, with a column for each job.
        MachineRows = "machine-rows" | "machines",
        /// One job on one machine.
        OperationRows = "operation-rows" | "operations",
    }
}

choice! {
    /// What a time of 1 means.
    TimeUnit {
        /// Milliseconds.
        Milliseconds = "milliseconds" | "millisecond" | "ms" | "msec",
        /// Seconds.
        Seconds = "seconds" | "second" | "s" | "sec" | "secs" | "sek" | "sekunden" | "segundos",
        /// Minutes.
        Minutes = "minutes" | "minute" | "min" | "mins" | "m" | "minuten" | "minutos" | "minuti",
        /// Hours.
        Hours = "hours" | "hour" | "h" | "hr" | "hrs" | "std" | "stunden" | "heures" | "horas",
        /// Days of 24 hours.
        Days = "days" | "day" | "d" | "tage" | "jours" | "dias" | "días" | "giorni",
        /// Weeks of 7 days.
        Weeks = "weeks" | "week" | "wk" | "wks" | "wochen",
    }
}

choice! {
    /// How to read a date such as 01/02/2026.
    DateOrder {
        /// The day comes first: 01/02/2026 is 1 February.
        DayFirst = "day-first" | "dmy",
        /// The month comes first: 01/02/2026 is 2 January.
        MonthFirst = "month-first" | "mdy",
        /// For two-digit years: 26/02/01 is 1 February 2026.
        YearFirst = "year-first" | "ymd",
    }
}

choice! {
    /// What stands before a number's decimals. The other mark may group thousands.
    DecimalMark {
        /// 1,234.5
        Point = "point" | "." | "dot",
        /// 1.234,5
        Comma = "comma" | ",",
    }
}

impl Format {
    /// The format that a path's extension asks for when writing: `.csv`, `.xlsx`, `.json`, and
    /// `.txt` or `.reldue` for [`Format::Reldue`].
    pub fn for_output(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            "json" => Some(Self::Json),
            "txt" | "reldue" => Some(Self::Reldue),
            _ => None,
        }
    }
}

impl TimeUnit {
    /// The short form: `ms`, `s`, `min`, `h`, `d` or `wk`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Milliseconds => "ms",
            Self::Seconds => "s",
            Self::Minutes => "min",
            Self::Hours => "h",
            Self::Days => "d",
            Self::Weeks => "wk",
        }
    }

    /// The unit's length.
    pub fn milliseconds(self) -> i64 {
        match self {
            Self::Milliseconds => 1,
            Self::Seconds => 1_000,
            Self::Minutes => 60_000,
            Self::Hours => 3_600_000,
            Self::Days => 86_400_000,
            Self::Weeks => 604_800_000,
        }
    }
}
