//! The third stage: a table to a shop.
//!
//! `role` tells what each header means, and `shape` what a row stands for. `job_rows` or
//! `operation_rows` then finds the cell of each number, and `shop` reads those cells. `doubts`, `left_out` and
//! `time_doubts` warn of what may be meant otherwise. Where
//! orders and routings stand in two tables, `join` puts their cells together first.

mod alternatives;
mod amounts;
mod coded_dates;
mod dates;
mod description;
mod details;
mod doubts;
mod fields;
mod job_rows;
pub mod join;
mod left_out;
mod likeness;
mod line_columns;
mod locate;
mod loose_index;
mod machines;
mod notation;
mod operation_rows;
mod operation_time;
mod orientation;
mod picker;
mod role;
mod rule_columns;
mod shape;
#[cfg(feature = "spreadsheets")]
mod sheets;
mod shop;
mod stray_rows;
mod survey;
mod term_columns;
mod terms;
mod time_doubts;
mod time_wording;
#[cfg(feature = "spreadsheets")]
mod unused_sheets;
mod weights;
pub mod words;

pub use amounts::{amount, pieces};
pub use dates::{DateReader, Dated};
#[cfg(feature = "spreadsheets")]
pub use details::is_plainly_detail;
pub use fields::Field;
pub use locate::check_length;
pub use loose_index::LooseIndex;
pub use notation::Notation;
#[cfg(feature = "spreadsheets")]
pub use role::is_plainly_machine;
pub use role::{DETAIL_MARK, MACHINE_MARK};
pub use rule_columns::{AFTER, FIRM};
#[cfg(feature = "spreadsheets")]
pub use sheets::choose_sheet;
pub use shop::read;
#[cfg(feature = "spreadsheets")]
pub use unused_sheets::{is_whole_shop, report_unused};
