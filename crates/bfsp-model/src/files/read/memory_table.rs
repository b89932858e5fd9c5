//! Reads a table that a program holds.

use crate::files::document::Document;
use crate::files::message::{ReadError, ReadResult, Report};
use crate::files::options::{MemoryTable, ReadOption, ReadOptions};
use crate::files::source::Grid;
use crate::files::{line, meaning};

impl ReadOptions {
    /// Reads the jobs from a table in memory. Not part of the stable interface.
    #[doc(hidden)]
    pub fn read_table(&self, table: &MemoryTable) -> Result<Document, ReadError> {
        self.table_document(table).map_err(|error| error.in_file(&table.name))
    }

    fn table_document(&self, table: &MemoryTable) -> ReadResult<Document> {
        let (grid, report) = (Grid::from_table(table)?, &Report::new(&table.name));
        self.check_without_sheets(report)?;
        let format = self.format.map(|_| ReadOption::Format);
        for option in format.into_iter().chain(self.instance.as_ref().map(|_| ReadOption::Instance))
        {
            report.advise("this is not a file", "{} has no effect", [option]);
        }
        let draft = match &self.routings {
            Some(routings) => self.join_routings(&grid, routings, report),
            None => meaning::read(&grid, self, report),
        };
        line::complete(draft?, &[], self)
    }
}
