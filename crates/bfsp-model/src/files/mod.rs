//! Reading and writing shops: tables, workbooks, JSON and the benchmark layouts.
//!
//! This module needs the cargo feature `files`; xlsx, xls and ods also need `spreadsheets`.
//!
//! A [`ReadError`], and each [`Note`] on a [`Document`], suggests the options that would settle
//! it. A front end spells those in its own way with [`ReadError::worded`] and [`Note::worded`].
//!
//! ```
//! use bfsp_model::files::{Format, ReadOptions};
//!
//! let table = "Order;Cut [h];Weld [h];Deadline\nframe;1,5;3;12\ndoor;2;0,25;10\n";
//! let document = ReadOptions::new().read_bytes(table.as_bytes(), "orders.csv")?;
//! let (shop, units) = (document.instance(), document.units());
//! assert_eq!(shop.machine_names(), ["Cut", "Weld"]);
//! assert_eq!(units.time(shop.times(0)[0]).to_string(), "1.5");
//! assert!(document.to_bytes(Format::Json).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, from the bottom. A module imports only from those before it.
//
// 1. `options`, `message`, `values`: the user's options, errors and notes, and the text of one cell.
// 2. `source`, `layout`: bytes to text or to a grid, and a grid to a table. They know nothing of shops.
// 3. `document`: the result, and the draft that the readers fill.
// 4. `meaning`, `line`: a table to the jobs, or to a part of the line.
// 5. `json`, `benchmark`: a text to a shop.
// 6. `read`: tells the format and runs its reader.
// 7. `write`: a shop to bytes, which it reads back as a check.
mod benchmark;
mod document;
mod json;
mod layout;
mod line;
mod meaning;
mod message;
mod options;
mod read;
mod source;
mod values;
mod write;

pub use document::{Document, Units};
/// A calendar date and time of day, without a time zone.
pub use jiff::civil::DateTime;
pub use message::{Note, Place, ReadError, Suggestion, WriteError};
pub use options::{DateOrder, DecimalMark, Format, Shape, TimeUnit, UnknownChoice};
pub use options::{ReadOption, ReadOptions};
pub use values::Decimal;

/// Shared with `bfsp-cli`, and no part of the public API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "spreadsheets")]
    pub use super::message::unless_it_panics;
    pub use super::message::{ColumnUse, TableUse, counted, is_unprintable, listed, printable};
    pub use super::options::{MemoryCell, MemoryTable, RUN_SETTINGS, SINGLE_RUN_FLAGS, Setting};
    pub use super::source::escaping::{csv_line, without_inner_apostrophes};
    pub use super::values::parse_flag;
    pub use super::write::ShopRecord;
    #[cfg(feature = "spreadsheets")]
    pub use super::write::workbook::{ShopSheets, packed_workbook, streamed_sheet};
}
