//! The second stage: a grid to a table, without the titles, totals and notes around its data.
//!
//! It knows nothing of shops. The caller's [`Vocabulary`] says which headers it expects.

mod header;
mod heading;
mod table;
mod totals;
pub mod words;

pub use header::{Header, SEARCHED};
pub use heading::{Basis, Heading, HeadingClass, Vocabulary, bracket, unit_in};
pub use table::{Column, Content, SAMPLE, Table};
pub use totals::{is_close, is_note};
