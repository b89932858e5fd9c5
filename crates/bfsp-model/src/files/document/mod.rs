//! The result of reading: a shop, its units, and how it was read.

mod calendar_doubts;
mod changeover_notes;
mod details;
mod draft;
mod line_summary;
mod moment;
mod part_draft;
mod regroup;
mod restate;
mod state_draft;
mod units;
mod unused_changeovers;
mod wildcards;

use std::path::PathBuf;
use std::sync::Arc;

pub use details::Details;
pub use draft::{DateStyle, Draft, JobEntry, ShopBuilder};
pub use part_draft::{
    ChangeoverEntry, Entries, Members, Origin, PartDraft, ShiftKind, StageEntry, Subject, noun,
    scope_machines, scope_name, stage_scope,
};
pub use regroup::{regroup, rescope};
pub use state_draft::{StateDraft, StateEntry};
pub use units::{Units, any_unit, needs_unit};
pub use unused_changeovers::{ANY, UnusedChangeover, UnusedChangeovers};

use super::message::{Note, Report, TableUse, counted};
use super::options::Setting;
use super::values::Decimal;
use crate::{Instance, JobId, Time};

/// A shop, with the units that it was written in and a summary of how it was read.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) instance: Instance,
    pub(crate) name: String,
    pub(crate) units: Units,
    pub(crate) summary: String,
    /// The factor by which the line's times made the ticks finer than the jobs alone need.
    pub(crate) refinement: Time,
    pub(crate) details: Arc<Details>,
    pub(crate) unused: Arc<UnusedChangeovers>,
    pub(crate) source: Arc<Source>,
    notes: Vec<Note>,
    /// The notes as they print.
    notices: Vec<String>,
}

/// What a shop was read from, and with.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub tables: Vec<TableUse>,
    pub settings: Vec<Setting>,
    /// The files beside the shop's own.
    pub files: Vec<PathBuf>,
    pub is_strict: bool,
}

impl Document {
    /// A shop that came from no file, in whole numbers without a unit.
    pub fn new(name: impl Into<String>, instance: Instance) -> Self {
        let report = Report::new(name);
        report.add_fact(if instance.has_due_dates() { "due dates" } else { "no due dates" });
        Self::from_report(instance, Units::default(), &report)
    }

    fn from_report(instance: Instance, units: Units, report: &Report) -> Self {
        units.unit.inspect(|unit| report.add_fact(format!("times in {unit}")));
        let (facts, notes) = report.finish();
        let (jobs, machines) = (instance.job_count(), instance.machine_count());
        let summary =
            format!("{}, {}; {facts}", counted(jobs, "job"), counted(machines, "machine"));
        let notices = notes.iter().map(Note::to_string).collect();
        let (name, details, unused) = (report.name.clone(), Arc::default(), Arc::default());
        let source = Source { tables: report.tables(), ..Source::default() }.into();
        Self {
            instance,
            name,
            units,
            summary,
            refinement: 1,
            details,
            unused,
            source,
            notes,
            notices,
        }
    }

    pub(crate) fn with_notes(self, notes: Vec<Note>) -> Self {
        Self { notices: notes.iter().map(Note::to_string).collect(), notes, ..self }
    }

    /// This document with a changed shop, such as one with due dates added, in the same ticks.
    #[must_use]
    pub fn with_instance(self, instance: Instance) -> Self {
        Self { instance, ..self }
    }

    /// The shop, in whole ticks.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The shop alone.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The file's name without its extension, or the name that the file gives the shop. The
    /// unnamed shops of a file with several are `NAME-1`, `NAME-2` and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Converts ticks to the file's terms.
    pub fn units(&self) -> &Units {
        &self.units
    }

    /// One line on how the file was read: jobs, machines, the due dates and what was ignored.
    ///
    /// Like the notes and errors, it holds no control character.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// What else the user should know: the assumptions that were made, with the
    /// [warnings](Note::is_warning) last.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The [notes](Document::notes) as they print, a line each.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }
}

/// Shared with `bfsp-cli` of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Document {
    /// What each table and column was taken for.
    pub fn tables(&self) -> &[TableUse] {
        &self.source.tables
    }

    /// The rows of its table of settings, also where an option has won over one.
    pub fn settings(&self) -> &[Setting] {
        &self.source.settings
    }

    /// Whether it was read so that a doubt is an error.
    pub fn is_strict(&self) -> bool {
        self.source.is_strict
    }

    /// The start as an option takes it, if the line has a time zone.
    pub fn start_with_zone(&self) -> Option<String> {
        self.units.start_text().filter(|_| self.units.zone.is_some())
    }

    /// The files that were read beside the shop's own, whether options or settings named them.
    pub fn files(&self) -> &[PathBuf] {
        &self.source.files
    }

    /// The headers of the orders' other columns, such as the customer, but for the quantity.
    pub fn detail_names(&self) -> &[String] {
        &self.details.names
    }

    /// A job's text under each of those, which may be empty.
    pub fn details(&self, job: JobId) -> impl Iterator<Item = &str> {
        self.details.texts(self.instance.job_name(job))
    }

    /// A job's quantity, whether or not its times were given for one piece.
    pub fn quantity(&self, job: JobId) -> Option<Decimal> {
        self.details.quantities.get(self.instance.job_name(job))?.to_decimal()
    }
}

/// States which of the optional data a file without columns has.
pub fn report_contents(shop: &Instance, report: &Report) {
    report.add_fact(if shop.has_due_dates() { "due dates" } else { "no due dates" });
    shop.has_weights().then(|| report.add_fact("weights"));
    shop.has_release_dates().then(|| report.add_fact("release dates"));
}
