//! What the readers and writers tell the user: errors, notes and the summary.

mod error;
mod note;
#[cfg(feature = "spreadsheets")]
mod panics;
mod place;
mod quoting;
mod report;
mod usage;

pub use error::{ReadError, ReadResult, WriteError};
pub use note::{Note, Suggestion};
#[cfg(feature = "spreadsheets")]
pub use panics::unless_it_panics;
pub use place::{Place, column_letters};
pub use quoting::{counted, is_unprintable, listed, printable, quoted};
pub use report::Report;
pub use usage::{ColumnUse, TableUse};
