//! Tells a file's format from its contents, and hands it to that format's reader.

mod routings;
mod settings;
#[cfg(feature = "spreadsheets")]
mod workbook;

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::document::{Document, Draft};
use super::message::{ReadError, ReadResult, Report, listed, quoted};
use super::options::{Format, MemoryTable, ReadOption, ReadOptions, position};
use super::source::file::{check_size, drain, is_workbook, load};
use super::source::{Grid, delimited, text};
use super::values::trim;
use super::{benchmark, json, line, meaning};
use crate::LinePart;

/// The tables of the line that a workbook has.
type LineSheets = Vec<(LinePart, Grid)>;

impl ReadOptions {
    /// Reads the one shop in a file, or the one that [`ReadOptions::instance`] picks.
    ///
    /// # Errors
    /// Names the file, the place, the cause, and the option that would settle an ambiguity.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Document, ReadError> {
        let name = path.as_ref().display().to_string();
        let bytes = load(path.as_ref()).map_err(|error| error.in_file(&name))?;
        self.read_bytes_at(&bytes, path.as_ref())
    }

    /// Reads every instance in a file, or only the one that [`ReadOptions::instance`] picks.
    ///
    /// # Errors
    /// As for [`ReadOptions::read_path`].
    pub fn read_all(&self, path: impl AsRef<Path>) -> Result<Vec<Document>, ReadError> {
        let name = path.as_ref().display().to_string();
        let options = Self { own_path: Some(path.as_ref().into()), ..self.clone() };
        let documents =
            load(path.as_ref()).and_then(|bytes| options.documents(&bytes, &name, false));
        documents.map_err(|error| error.in_file(&name))
    }

    /// Reads a stream, such as standard input, to its end. `name` stands for it in messages.
    ///
    /// # Errors
    /// As for [`ReadOptions::read_path`].
    pub fn read_stream(&self, stream: impl Read, name: &str) -> Result<Document, ReadError> {
        self.read_bytes(&drain(stream, 0).map_err(|error| error.in_file(name))?, name)
    }

    /// Reads a file's contents. `name` stands for it in messages; its extension does not matter.
    ///
    /// # Errors
    /// As for [`ReadOptions::read_path`].
    pub fn read_bytes(&self, bytes: &[u8], name: &str) -> Result<Document, ReadError> {
        let documents = self.documents(bytes, name, true).map_err(|error| error.in_file(name));
        Ok(documents?.remove(0))
    }

    /// The shops in a file: at least one. With `needs_one`, a file of several needs the option that
    /// picks one.
    fn documents(&self, bytes: &[u8], name: &str, needs_one: bool) -> ReadResult<Vec<Document>> {
        let stem = Path::new(name).file_stem().unwrap_or_default();
        let (mut options, report) = (self.clone(), &Report::new(stem.to_string_lossy()));
        let mut read = || -> ReadResult<_> {
            options.take_settings_file(report)?;
            let (mut drafts, sheets) = options.drafts(bytes, name, report)?;
            if needs_one || options.instance.is_some() {
                drafts = vec![options.pick(drafts)?];
            }
            drafts.into_iter().map(|draft| options.finish(draft, &sheets)).collect()
        };
        read().map_err(|error| match error.tables() {
            [] => error.after_reading(report.tables()),
            _ => error,
        })
    }

    /// Puts the jobs on their line, and keeps what they were read with.
    fn finish(&self, draft: Draft, sheets: &[(LinePart, Grid)]) -> ReadResult<Document> {
        let mut document = line::complete(draft, sheets, self)?;
        let source = Arc::make_mut(&mut document.source);
        source.settings.clone_from(&self.stored_settings);
        source.is_strict = self.strict == Some(true);
        source.files = self.line_files().map(Path::to_owned).collect();
        let warnings = Vec::from_iter(document.notes().iter().filter(|note| note.is_warning()));
        match ReadError::of_doubts(&warnings).filter(|_| document.is_strict()) {
            Some(error) => Err(error.after_reading(document.tables().to_vec())),
            None => Ok(document),
        }
    }

    /// A workbook's settings are added to these options.
    fn drafts(
        &mut self,
        bytes: &[u8],
        name: &str,
        report: &Report,
    ) -> ReadResult<(Vec<Draft>, LineSheets)> {
        check_size(bytes.len() as u64, "the file is past")?;
        let cause = match (self.format, is_workbook(bytes)) {
            (None | Some(Format::Xlsx | Format::Xls | Format::Ods), true) => {
                return self
                    .read_workbook(bytes, name, report)
                    .map(|(draft, tables)| (vec![draft], tables));
            }
            (Some(format @ (Format::Xlsx | Format::Xls | Format::Ods)), false) => {
                format!("this is not an {format} workbook")
            }
            (Some(format), true) => format!("this is a workbook, not {format}"),
            (_, false) => return Ok((self.read_text(bytes, report)?, Vec::new())),
        };
        Err(ReadError::new(cause).advise("leave out {}", [ReadOption::Format]))
    }

    #[cfg(not(feature = "spreadsheets"))]
    fn read_workbook(&self, _: &[u8], _: &str, _: &Report) -> ReadResult<(Draft, LineSheets)> {
        Err(super::source::file::needs_spreadsheets())
    }

    fn read_text(&self, bytes: &[u8], report: &Report) -> ReadResult<Vec<Draft>> {
        let text = text::decode(bytes, self.encoding.as_deref(), report)?;
        let content = trim(&text);
        if content.is_empty() {
            return Err(ReadError::new("the file is empty"));
        }
        if self.format.is_none() && content.starts_with('<') && content.ends_with('>') {
            return Err(ReadError::new("this is HTML or XML; open it and save it as xlsx or CSV"));
        }
        if self.format.is_none() {
            benchmark::refuse_model_data(content)?;
        }
        self.check_without_sheets(report)?;
        if self.routings.is_some() {
            return Ok(vec![self.read_with_routings(&text, report)?]);
        }
        let as_table = |options: &Self| {
            let check = |grid: &_| meaning::check_length(grid, options);
            let grid = delimited::split(&text, options.delimiter, &check)?;
            Ok(vec![meaning::read(&grid, options, report)?])
        };
        // The formats `job-rows` and `machine-rows` are also shapes of a table.
        let shape = self.format.and_then(|format| format.name().parse().ok());
        let lacks_size = || !benchmark::is_likely(&text);
        match self.format {
            Some(Format::Json) => Ok(vec![json::read(&text, self, report)?]),
            None if json::is_likely(content) => Ok(vec![json::read(&text, self, report)?]),
            Some(Format::Csv) => as_table(self),
            None if self.describes_table() || lacks_size() => as_table(self),
            _ if shape.is_some() && lacks_size() => as_table(&Self { shape, ..self.clone() }),
            format => {
                let by_shape = self.shape.and_then(|shape| shape.name().parse().ok());
                benchmark::read(&text, format.or(by_shape), self, report)
            }
        }
    }

    /// Reports or refuses the options that only a workbook can follow.
    fn check_without_sheets(&self, report: &Report) -> ReadResult<()> {
        if self.sheet.is_some() {
            report.advise("this is not a workbook", "{} has no effect", [ReadOption::Sheet]);
        }
        if !self.ignore_sheets.is_empty() {
            report.advise("this is not a workbook", "{} has no effect", [ReadOption::IgnoreSheets]);
        }
        if self.routings.is_none() && self.asks_for_routings() {
            let error =
                ReadError::new("this is not a workbook, so it holds no routings of its own");
            return Err(error.advise("give their file with {}", [ReadOption::Routings]));
        }
        Ok(())
    }

    /// Whether an option is set that only a table can have.
    fn describes_table(&self) -> bool {
        let columns = [&self.job_column, &self.due_column, &self.time_column];
        self.header_row.is_some()
            || self.delimiter.is_some()
            || !self.machine_columns.is_empty()
            || columns.iter().any(|column| column.is_some())
    }

    fn pick(&self, mut drafts: Vec<Draft>) -> ReadResult<Draft> {
        let names: Vec<_> = drafts.iter().map(|draft| draft.report.name.as_str()).collect();
        let problem = match self.instance.as_deref() {
            None if drafts.len() == 1 => return Ok(drafts.remove(0)),
            None => format!("the file holds {} instances", drafts.len()),
            Some(wanted) => match position(&names, wanted) {
                Some(index) => return Ok(drafts.swap_remove(index)),
                None => format!("the file has no instance {}", quoted(wanted)),
            },
        };
        let entries = (1..).zip(&drafts).map(|(number, Draft { report, shop, .. })| {
            format!("{number} {} ({}×{})", report.name, shop.job_count(), shop.machine_count())
        });
        let listing = format!(": {}", listed(entries, 120));
        let choice = ReadOption::Instance.with(1..=drafts.len()).listed_as(listing);
        Err(ReadError::new(problem).advise("pick one by number or name with {}", [choice]))
    }

    /// Reads what is to become the file at this path. Not part of the stable interface.
    #[doc(hidden)]
    pub fn read_bytes_at(&self, bytes: &[u8], path: &Path) -> Result<Document, ReadError> {
        let options = Self { own_path: (!self.is_confined).then(|| path.into()), ..self.clone() };
        options.read_bytes(bytes, &path.display().to_string())
    }

    /// Reads the jobs from a table in memory. Not part of the stable interface.
    #[doc(hidden)]
    pub fn read_table(&self, table: &MemoryTable) -> Result<Document, ReadError> {
        self.clone().table_document(table).map_err(|error| error.in_file(&table.name))
    }

    fn table_document(&mut self, table: &MemoryTable) -> ReadResult<Document> {
        let (grid, report) = (Grid::from_table(table)?, &Report::new(&table.name));
        self.take_settings_file(report)?;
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
        self.finish(draft?, &[])
    }
}
