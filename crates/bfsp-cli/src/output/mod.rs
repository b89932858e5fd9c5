//! The formats that a plan is written in, and the sample orders.

mod cell;
mod changes;
mod chart;
mod csv;
mod dispatch;
mod durations;
mod facts;
mod frame;
mod loads;
mod operations;
mod report;
mod sample;
mod summary;
mod table;
mod text;
mod workbook;

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::AtomicBool;

use bfsp_model::Instance;
use bfsp_model::files::Format;

pub use cell::Cell;
pub use durations::{in_days, in_hours};
pub use frame::{Frame, FrameCell, FrameRows};
pub use sample::{bakery_sample, line_sample, ovens_sample, sample};
pub use summary::{
    ending, gap_text, incomplete_proof, objective_label, progress_text, reading_summary,
};
pub use text::write_aligned;
#[cfg(feature = "board")]
pub use {
    chart::{Axis, Scene, Window},
    workbook::{beginning, expected_state, next_morning},
};

use crate::destination::Destination;
use crate::error::Error;
use crate::plan::Plan;
use crate::schedule_json;

/// What a plan can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanFormat {
    /// The job table and the summary, aligned for a terminal.
    Text,
    /// The versioned JSON schedule: `.json`.
    Json,
    /// A row for each job, with its times on every machine: `.csv`.
    Csv,
    /// An Excel workbook: `.xlsx`.
    Workbook,
    /// The Gantt chart: `.svg`.
    Chart,
    /// One page with the summary, the chart and the tables: `.html`.
    Report,
    /// The dispatch lists as CSV: a row for each operation that is left, machine by machine.
    Dispatch,
    /// The dispatch lists alone, as an Excel workbook to print.
    DispatchWorkbook,
    /// The dispatch lists alone, as a page to print.
    DispatchReport,
}

impl PlanFormat {
    /// The format that the path's extension names.
    pub fn for_path(path: &Path) -> Result<Self, Error> {
        match extension(path).as_str() {
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            "xlsx" => Ok(Self::Workbook),
            "svg" => Ok(Self::Chart),
            "html" | "htm" => Ok(Self::Report),
            _ => Err(Error::path(path, "the name must end in .html, .svg, .xlsx, .csv or .json")),
        }
    }

    /// The format of the dispatch lists that the path's extension names.
    pub fn for_dispatch(path: &Path) -> Result<Self, Error> {
        match Self::for_path(path) {
            Ok(Self::Csv) => Ok(Self::Dispatch),
            Ok(Self::Workbook) => Ok(Self::DispatchWorkbook),
            Ok(Self::Report) => Ok(Self::DispatchReport),
            _ => Err(Error::path(path, "the name must end in .html, .xlsx or .csv")),
        }
    }
}

impl Plan {
    /// Writes the plan to `out`, which should be buffered.
    pub fn write(&self, format: PlanFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            PlanFormat::Text => text::write(self, out),
            PlanFormat::Json => schedule_json::write(self, out),
            PlanFormat::Csv => csv::write(self, out),
            PlanFormat::Workbook => workbook::write(self, out),
            PlanFormat::Chart => chart::write(self, out),
            PlanFormat::Report => report::write(self, out),
            PlanFormat::Dispatch => csv::write_dispatch(self, out),
            PlanFormat::DispatchWorkbook => workbook::write_dispatch(self, out),
            PlanFormat::DispatchReport => report::write_dispatch(self, out),
        }
    }

    /// Writes a plan for a sample of the shop `whole`, with as much for each job as that shop gets.
    pub(crate) fn write_as_sample(
        &self,
        whole: &Instance,
        format: PlanFormat,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match format {
            PlanFormat::Workbook => workbook::write_like(whole, self, out),
            _ => self.write(format, out),
        }
    }

    /// Writes a file in the format of its extension. An old one is replaced whole or not at all.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let format = PlanFormat::for_path(path)?;
        Destination::new(path)?.write(&AtomicBool::new(false), |out| self.write(format, out))
    }
}

/// The format for a shop that the path's extension names.
pub fn shop_format(path: &Path) -> Result<Format, Error> {
    let reason = "the name must end in .csv, .xlsx, .json, or .txt for the Reldue layout";
    Format::for_output(path).ok_or_else(|| Error::path(path, reason))
}

/// The path's extension in lower case; empty if there is none.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
