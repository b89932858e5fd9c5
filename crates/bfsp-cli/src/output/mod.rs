//! A plan as files, and on stdout.

mod chart;
mod csv;
mod destination;
mod json;
mod rehearsal;
mod report;
mod workbook;

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use bfsp_model::Objective;
use bfsp_model::files::Document;

pub use self::csv::csv_name;
pub use destination::{Claims, Destination};
pub use json::SavedSchedule;
pub use workbook::header_format;

use crate::arguments::OutputArguments;
use crate::failure::Failure;
use crate::plan::Plan;
use crate::{list, terminal};

/// What a plan can be written as.
#[derive(Clone, Copy)]
enum Form {
    Text,
    Json,
    Csv,
    Workbook,
    Chart,
    Report,
}

impl Form {
    fn for_path(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Workbook),
            "svg" => Some(Self::Chart),
            "html" | "htm" => Some(Self::Report),
            _ => None,
        }
    }

    fn write(self, plan: &Plan<'_>, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Text => terminal::write_plan(plan, out),
            Self::Json => json::write(plan, out),
            Self::Csv => csv::write(plan, out),
            Self::Workbook => workbook::write(plan, out),
            Self::Chart => chart::write(plan, out),
            Self::Report => report::write(plan, out),
        }
    }
}

/// Everything that a command was asked to print and write.
pub struct Outputs {
    stdout: Form,
    files: Vec<(Form, Destination)>,
}

impl Outputs {
    /// Refuses, before any time is spent, a path that would fail afterwards.
    pub fn check(arguments: &OutputArguments, claims: &mut Claims) -> Result<Self, Failure> {
        let mut files = Vec::new();
        for path in &arguments.output {
            let form = Form::for_path(path).ok_or_else(|| {
                Failure::input(format_args!(
                    "cannot write {}: the name must end in .html, .svg, .xlsx, .csv or .json",
                    path.display()
                ))
            })?;
            files.push((form, claims.write(path, "another output")?));
        }
        Ok(Self { stdout: if arguments.json { Form::Json } else { Form::Text }, files })
    }

    /// Tries every output, whichever of them fail, so that the result is not lost.
    ///
    /// The files come first, since stdout may wait for a slow reader.
    pub fn deliver(&self, plan: &Plan<'_>) -> Result<(), Failure> {
        let written =
            self.files.iter().map(|(form, file)| file.write(|file| form.write(plan, file)));
        let mut failures: Vec<Failure> = written.filter_map(Result::err).collect();
        if let Err(failure) = terminal::print(|stdout| self.stdout.write(plan, stdout)) {
            terminal::say(format_args!("sequence: {}", list::join(plan.sequence())));
            failures.push(failure);
        }
        let last = failures.pop();
        for failure in failures {
            failure.report();
        }
        last.map_or(Ok(()), Err)
    }

    /// How long [`Outputs::deliver`] will take on this machine.
    pub fn estimate_time(&self, document: &Document, objective: Objective) -> Duration {
        let forms = self.files.iter().map(|&(form, _)| form).chain([self.stdout]);
        rehearsal::estimate_time(forms, document, objective)
    }
}

/// In lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
