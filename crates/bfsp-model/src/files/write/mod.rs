//! Writing shops. A file is handed out only after it has been read back as the same shop.

mod benchmark;
mod check;
#[cfg(feature = "spreadsheets")]
mod details;
mod json;
mod line;
mod record;
mod rules;
mod table;
#[cfg(feature = "spreadsheets")]
pub mod workbook;

use check::check;
use line::{FIRM_DATES, PREDECESSORS, SKIPS};
pub use record::ShopRecord;

use super::document::Document;
use super::meaning::MACHINE_MARK;
use super::message::{WriteError, listed, printable};
use super::options::Format;
use crate::Instance;

impl Document {
    /// The shop as a file in [`Format::Csv`], [`Format::Xlsx`], [`Format::Json`],
    /// [`Format::Reldue`] or [`Format::Setups`]. Reading it gives the same shop. Only JSON and xlsx
    /// hold every part of a line.
    ///
    /// # Errors
    /// Names what the format cannot hold.
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>, WriteError> {
        let checked = |bytes: Result<Vec<u8>, String>| check(self, bytes?);
        let holding = |parts| check_parts(&self.instance, parts);
        // A machine with a name such as "total" or "due" reads back only with the mark.
        let either = |write: fn(&Self, &str) -> _| {
            checked(write(self, "")).or_else(|_| checked(write(self, MACHINE_MARK)))
        };
        let bytes = match format {
            Format::Csv => {
                holding(&[FIRM_DATES, PREDECESSORS, SKIPS]).and_then(|()| either(table::csv))
            }
            #[cfg(feature = "spreadsheets")]
            Format::Xlsx => either(workbook::xlsx),
            #[cfg(not(feature = "spreadsheets"))]
            Format::Xlsx => Err("it needs the cargo feature \"spreadsheets\" of bfsp-model".into()),
            Format::Json => checked(Ok(json::text(self).into_bytes())),
            Format::Reldue => {
                checked(holding(&[]).and_then(|()| benchmark::reldue(self)).map(Vec::from))
            }
            Format::Setups => checked(
                holding(&["changeovers"]).and_then(|()| benchmark::setups(self)).map(Vec::from),
            ),
            _ => Err("only csv, xlsx, json, reldue and setups are written".to_owned()),
        };
        bytes.map_err(|cause| WriteError { format, cause: printable(&cause).into_owned() })
    }
}

/// Refuses a line with any part but those that the format `holds`.
fn check_parts(shop: &Instance, holds: &[&str]) -> Result<(), String> {
    let lost = listed(line::parts(shop).into_iter().filter(|part| !holds.contains(part)), 10);
    match lost.is_empty() {
        true => Ok(()),
        false => Err(format!("it cannot hold the line's {lost}; write xlsx or JSON")),
    }
}
