//! Checks where a command's results go, and writes them there.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use crate::internal::{Destination, UsedFiles, join, shop_format};
use crate::{Error, Plan, PlanFormat};
use bfsp_model::files::{Document, Format};

use super::advice::Failure;
use super::arguments::OutputArguments;
use super::large_numbers::write_json;
use super::signals::{self, STOP};
use super::terminal::{self, say};

/// Everything that `solve` or `evaluate` was asked to write and print.
pub struct Outputs {
    files: Vec<(PlanFormat, Destination)>,
    printed: Option<PlanFormat>,
}

impl Outputs {
    /// Refuses, before any time is spent, a path that would fail afterwards.
    pub fn check(arguments: &OutputArguments, mut used: UsedFiles) -> Result<Self, Error> {
        let mut files = Vec::new();
        for path in &arguments.output {
            let format = PlanFormat::for_path(path)?;
            let file = match format {
                PlanFormat::Json => used.add_new_plan(path, "another output"),
                _ => used.add(path, "another output"),
            };
            files.push((format, file?));
        }
        for path in &arguments.dispatch {
            files.push((PlanFormat::for_dispatch(path)?, used.add(path, "another output")?));
        }
        // Real files come first, since a stream may wait for its reader.
        files.sort_by_key(|(_, file)| file.stream.is_some());
        // After `-o plan.json > plan.json`, the file must hold the plan once.
        let is_taken = files.iter().any(|(_, file)| file.is_stdout_file());
        let format = if arguments.json { PlanFormat::Json } else { PlanFormat::Text };
        Ok(Self { files, printed: (!is_taken).then_some(format) })
    }

    /// Refuses to write over a file that only the shop's settings have named.
    pub fn spare(&self, document: &Document) -> Result<(), Error> {
        self.files.iter().try_for_each(|(_, file)| spare(file, document))
    }

    pub fn formats(&self) -> Vec<PlanFormat> {
        self.files.iter().map(|file| file.0).chain(self.printed).collect()
    }

    /// Writes the files of the plan that an answer proposes, and prints the answer in its place.
    pub fn write_answer(
        mut self,
        plan: &Plan,
        json: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let (printed, written) = (self.printed.take(), self.write(plan));
        written.and(match printed {
            Some(PlanFormat::Json) => print(|out| write_json(out, json)),
            Some(_) => print(text),
            None => Ok(()),
        })
    }

    /// Tries every output, whichever of them fail, so that the result is not lost.
    pub fn write(&self, plan: &Plan) -> Result<(), Failure> {
        let write = |format, out: &mut dyn Write| match format {
            PlanFormat::Json => write_json(out, |out| plan.write(format, out)),
            _ => plan.write(format, out),
        };
        let mut failures = Vec::new();
        for (format, file) in &self.files {
            failures.extend(write_file(file, |out| write(*format, out)).err());
        }
        if let Some(Err(failure)) = self.printed.map(|format| print(|out| write(format, out))) {
            say(format!("sequence: {}", join(plan.sequence())));
            failures.push(failure);
        }
        let merged = failures.into_iter().reduce(|all, next| Failure {
            message: format!("{}\nerror: {}", all.message, next.message),
            code: all.code.max(next.code),
        });
        merged.map_or(Ok(()), Err)
    }
}

/// Checks the path, where `-` is stdout, then loads the shop and writes it there.
pub fn write_shop(
    path: &Path,
    format: Option<Format>,
    mut used: UsedFiles,
    load: impl FnOnce() -> Result<Arc<Document>, Error>,
) -> Result<(), Failure> {
    let write = |format, bytes: &[u8], out: &mut dyn Write| match format {
        Format::Json => write_json(out, |out| out.write_all(bytes)),
        _ => out.write_all(bytes),
    };
    if path.as_os_str() == "-" {
        let format = format.unwrap_or(Format::Csv);
        let bytes = load()?.to_bytes(format)?;
        return print(|out| write(format, &bytes, out));
    }
    let format = format.map_or_else(|| shop_format(path), Ok)?;
    let file = used.add(path, "the output")?;
    let document = load()?;
    spare(&file, &document)?;
    let bytes = document.to_bytes(format)?;
    write_file(&file, |out| write(format, &bytes, out))
}

fn spare(file: &Destination, document: &Document) -> Result<(), Error> {
    if document.settings().is_empty() {
        return Ok(());
    }
    let mut used =
        UsedFiles::default().also_reading(document.files().iter().map(AsRef::as_ref), None)?;
    used.add(&file.path, "the output").map(drop)
}

/// A signal waits for the file, so that neither the result is lost nor half a copy left behind.
pub fn write_file(
    file: &Destination,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    catch_signals()?;
    file.write(&STOP, write)?;
    say(format!("wrote {}", file.path.display()));
    Ok(())
}

pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    terminal::print(write).map_err(|error| Failure::system("write to standard output", error))
}

pub fn catch_signals() -> Result<(), Failure> {
    signals::catch().map_err(|error| Failure::system("catch Ctrl-C", error))
}
