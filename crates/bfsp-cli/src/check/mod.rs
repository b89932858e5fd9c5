//! Shows how an input is read, and writes down the settings to read it with.

mod settings;
mod workbook;

use std::io::{self, Write};

use bfsp_model::files::internal::{ColumnUse, TableUse};
use bfsp_model::files::{Document, ReadError};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::input::flag;
use crate::names::shortened;

pub use settings::{GivenSetting, settings_file};
pub use workbook::with_settings;

/// A shop as it was read, or as far as it was.
pub struct Reading<'a> {
    pub name: &'a str,
    pub outcome: Result<&'a Document, &'a ReadError>,
}

impl Reading<'_> {
    fn tables(&self) -> &[TableUse] {
        self.outcome.map_or_else(ReadError::tables, Document::tables)
    }

    fn notes(&self, are_warnings: bool) -> Vec<String> {
        let notes = self.outcome.iter().flat_map(|document| document.notes());
        notes.filter(|note| note.is_warning() == are_warnings).map(|it| it.worded(flag)).collect()
    }

    fn table_name<'a>(&'a self, table: &'a TableUse) -> &'a str {
        if table.name.is_empty() { self.name } else { &table.name }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Ok(document) = self.outcome {
            writeln!(out, "{}: {}\n", self.name, document.summary())?;
        }
        for table in self.tables() {
            let colon = if table.purpose.is_empty() { "" } else { ": " };
            writeln!(out, "{}{colon}{}", self.table_name(table), table.purpose)?;
            write_columns(&table.columns, out)?;
            writeln!(out)?;
        }
        let warnings = self.notes(true);
        self.notes(false).iter().try_for_each(|note| writeln!(out, "note: {note}"))?;
        warnings.iter().try_for_each(|warning| writeln!(out, "warning: {warning}"))?;
        if self.outcome.is_ok() && warnings.is_empty() {
            writeln!(out, "Nothing is in doubt.")?;
        }
        Ok(())
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let table = |table| {
            let (name, TableUse { purpose, columns, .. }) = (self.table_name(table), table);
            Table { name, read_as: purpose, columns }
        };
        let object = Object {
            format: "bfsp-check",
            version: 1,
            summary: self.outcome.ok().map(Document::summary),
            error: self.outcome.err().map(|error| error.worded(flag)),
            input_warnings: self.notes(true),
            notes: self.notes(false),
            tables: self.tables().iter().map(table).collect(),
        };
        serde_json::to_writer_pretty(&mut *out, &object)?;
        writeln!(out)
    }
}

#[derive(Serialize)]
struct Object<'a> {
    format: &'a str,
    version: u64,
    summary: Option<&'a str>,
    error: Option<String>,
    input_warnings: Vec<String>,
    notes: Vec<String>,
    tables: Vec<Table<'a>>,
}

#[derive(Serialize)]
struct Table<'a> {
    name: &'a str,
    read_as: &'a str,
    columns: &'a [ColumnUse],
}

fn write_columns(columns: &[ColumnUse], out: &mut dyn Write) -> io::Result<()> {
    let cells = |column: &ColumnUse| {
        let values = Vec::from_iter(column.values.iter().map(|value| shortened(value, 24)));
        let header = shortened(&column.header, 32).into_owned();
        [column.place.clone(), header, column.purpose.clone(), values.join(" | ")]
    };
    let rows = Vec::from_iter(columns.iter().map(cells));
    let widths = [0, 1, 2].map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
    for row in &rows {
        let padded = widths
            .iter()
            .zip(row)
            .map(|(width, cell)| format!("  {cell}{}", " ".repeat(width - cell.width())));
        writeln!(out, "{}", format!("{}  {}", padded.collect::<String>(), row[3]).trim_end())?;
    }
    Ok(())
}
