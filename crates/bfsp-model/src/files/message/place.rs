//! Where in a file an error lies.

use std::fmt;

use super::quoting::{printable, quoted};

/// A place in a file, as far as it is known. The default is the file as a whole, and prints as
/// nothing. Numbers count from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The row of that sheet or, without a sheet, the line of a text file.
    pub row: Option<usize>,
    /// The column of a table. It prints as letters.
    pub column: Option<usize>,
    /// The header that the cell belongs to.
    pub header: Option<String>,
    /// The byte of the line at which JSON stops being valid.
    pub byte: Option<usize>,
    /// The value in a JSON file, as a JSON Pointer (RFC 6901) such as `/jobs/0/due`.
    pub json_pointer: Option<String>,
    /// Whether the table is a program's, whose rows print counted from 0 below the header.
    pub(crate) is_in_memory: bool,
}

impl Place {
    /// The row and the column alone.
    pub(crate) fn within_sheet(&self) -> String {
        let noun = if self.sheet.is_some() { "row" } else { "line" };
        let row = self.row.map(|row| match row.checked_sub(2) {
            _ if !self.is_in_memory => format!("{noun} {row}"),
            Some(index) => format!("row {index}"),
            None => "the header".to_owned(),
        });
        let column = self.column.map(column_letters).or(self.byte.map(|byte| byte.to_string()));
        let parts = row.into_iter().chain(column.map(|column| format!("column {column}")));
        parts.collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = self.within_sheet();
        if let Some(sheet) = &self.sheet {
            text = format!("sheet \"{sheet}\"{}{text}", if text.is_empty() { "" } else { ", " });
        }
        text.extend(self.header.as_ref().map(|header| format!(" ({})", quoted(header))));
        formatter.pad(&printable(&text))
    }
}

/// A column as spreadsheets show it: 1 is A, and 27 is AA.
pub fn column_letters(number: usize) -> String {
    let Some(index) = number.checked_sub(1) else { return String::new() };
    format!("{}{}", column_letters(index / 26), char::from(b'A' + (index % 26) as u8))
}
