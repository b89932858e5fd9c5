//! Collects what the rows say of the jobs and machines.

mod deleted_jobs;

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use crate::files::document::{Entries, PartDraft, StateDraft, StateEntry, Subject};
use crate::files::line::table::LineTable;
use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::source::GridRow;
use crate::files::values::{Ratio, loose_key};
use crate::{JobId, LinePart};

pub struct Facts<'a, 'b> {
    line: &'a LineTable<'a>,
    columns: &'b Columns<'a>,
    pub now: Ratio,
    part: PartDraft,
    entries: Vec<StateEntry>,
    /// The row of each entry.
    rows: Vec<GridRow<'a>>,
    /// The first spelling of each name that the shop lacks, by its loose key.
    spellings: HashMap<String, &'a str>,
}

impl<'a, 'b> Facts<'a, 'b> {
    pub fn new(line: &'a LineTable<'a>, columns: &'b Columns<'a>, now: Ratio) -> Self {
        let part = PartDraft::new(Entries::State(StateDraft::default()));
        Self {
            line,
            columns,
            now,
            part,
            entries: Vec::new(),
            rows: Vec::new(),
            spellings: HashMap::new(),
        }
    }

    fn add(&mut self, entry: StateEntry, time: Option<Ratio>, row: GridRow<'a>) -> ReadResult<()> {
        self.entries.push(entry);
        self.rows.push(row);
        self.line.record(&mut self.part, time.as_slice(), row, self.columns.job)
    }

    /// A job's name as the shop spells it, or else as its first row does.
    pub fn job_name(&mut self, row: GridRow<'a>) -> ReadResult<&'a str> {
        let (names, name) =
            (self.line.context.names, self.line.table.name_in(row, self.columns.job, "job")?);
        Ok(names.job(name).map_or_else(|_| self.spelling(name), |job| names.shop.job_name(job)))
    }

    fn spelling(&mut self, name: &'a str) -> &'a str {
        self.spellings.entry(loose_key(name)).or_insert(name)
    }

    /// The job of a row that has it on the line.
    pub fn job_on_line(&self, row: GridRow<'a>) -> ReadResult<JobId> {
        let name = self.line.table.name_in(row, self.columns.job, "job")?;
        self.line.read(row, self.columns.job, |_| {
            self.line.context.names.job(name).map_err(|error| {
                ReadError::new(format!(
                    "{}; a job stays among the orders until it is done",
                    error.cause()
                ))
            })
        })
    }

    /// A row's family, as the shop spells it.
    pub fn family(&mut self, row: GridRow<'a>) -> Option<&'a str> {
        let cell = row.get(self.columns.family?.index).filter(|cell| !cell.is_placeholder())?;
        let names = self.line.context.names;
        Some(match names.find_subject(cell.text) {
            Some(family @ Subject::Family(_)) => family.name(names.shop),
            _ => self.spelling(cell.text),
        })
    }

    /// These come in the order of completion.
    pub fn done(
        &mut self,
        row: GridRow<'a>,
        family: Option<&'a str>,
        finish: Option<Ratio>,
    ) -> ReadResult<()> {
        let (job, names) = (self.job_name(row)?, self.line.context.names);
        let own = names.job(job).ok().map(|job| names.shop.family(job));
        let family =
            family.filter(|&it| own.is_none_or(|own| own != Some(it) && names.has_families()));
        if let (Some(family), Some(Some(own))) = (family, own) {
            let (job, family, own) = (quoted(job), quoted(family), quoted(own));
            let doubt = format!(
                "job {job} is taken to be of the family {family}, though its order says {own}"
            );
            self.line.warn(row, doubt, "mend one");
        }
        let (job, family, is_dated) = (job.to_owned(), family.map(str::to_owned), finish.is_some());
        self.add(StateEntry::Done { job, family, is_dated, past: Vec::new() }, finish, row)
    }

    /// Those at one machine come in the order in which they entered it.
    pub fn on_line(
        &mut self,
        row: GridRow<'a>,
        (job, machine): (JobId, usize),
        left: Ratio,
    ) -> ReadResult<()> {
        let shop = self.line.context.names.shop;
        if let Some((given, own)) = self.family(row).zip(shop.family(job)).filter(|it| it.0 != it.1)
        {
            let (job, given, own) = (quoted(shop.job_name(job)), quoted(given), quoted(own));
            let doubt = format!("job {job} is of the family {own}, so {given} is ignored");
            self.line.warn(row, doubt, "what a machine is set for has a row without a job");
        }
        self.add(StateEntry::OnLine { job, machine, past: Vec::new() }, Some(left), row)
    }

    /// Whether it may matter since when a job has been finished on a machine.
    pub fn has_stages(&self) -> bool {
        self.line.context.parts.iter().any(|part| part.entries.kind() == LinePart::Stages)
    }

    pub fn finished(
        &mut self,
        row: GridRow<'a>,
        (job, machine): (JobId, usize),
        since: Ratio,
    ) -> ReadResult<()> {
        self.add(StateEntry::Finished { job, machine }, Some(since), row)
    }

    pub fn running(
        &mut self,
        row: GridRow<'a>,
        (job, machine): (JobId, usize),
        since: Ratio,
    ) -> ReadResult<()> {
        self.add(StateEntry::Running { job, machine }, Some(since), row)
    }

    /// These come last, as they may name a done job.
    pub fn set_for(
        &mut self,
        row: GridRow<'a>,
        machine: usize,
        to: Option<&'a str>,
        left: Ratio,
    ) -> ReadResult<()> {
        let (table, names) = (&self.line.table, self.line.context.names);
        let to = match (to, to.and_then(|name| self.setting(name))) {
            (_, Some(setting)) => setting,
            (None, _) if left.is_zero() => return Ok(()),
            (name, _) if self.has_changeovers() => {
                let missing = "the machine is changing over, but to no family or job";
                let error =
                    name.map_or_else(|| ReadError::new(missing), |it| names.unknown_subject(it));
                return Err(error
                    .at(table.cell_place(row, self.columns.family.unwrap_or(self.columns.job))));
            }
            // Without changeovers only the time counts, so any job serves as the setting.
            _ if left.is_zero() => return Ok(()),
            _ => {
                table.report.note(
                    "as there are no changeovers, a machine's row only says when it is ready",
                );
                let named = self.named_jobs();
                let mut jobs = names.shop.job_ids().map(|job| names.shop.job_name(job));
                jobs.find(|job| !named.contains(job)).unwrap_or(names.shop.job_name(0)).to_owned()
            }
        };
        self.add(StateEntry::SetFor { machine, to }, Some(left), row)
    }

    /// Sets a machine for a job that it has worked on, if that tells its next changeover.
    pub fn last_used_by(
        &mut self,
        row: GridRow<'a>,
        machine: usize,
        job: &'a str,
    ) -> ReadResult<()> {
        let setting = self.has_changeovers().then(|| self.setting(job)).flatten();
        setting.map_or(Ok(()), |to| {
            self.add(StateEntry::SetFor { machine, to }, Some(Ratio::whole(0)), row)
        })
    }

    /// The family or the job of this name, if anything knows it.
    fn setting(&mut self, name: &'a str) -> Option<String> {
        let names = self.line.context.names;
        if let Some(subject) = names.find_subject(name) {
            return Some(subject.name(names.shop).to_owned());
        }
        let name = self.spelling(name);
        let family = self.entries.iter().find_map(|entry| match entry {
            StateEntry::Done { job, family: Some(family), .. } if job == name || family == name => {
                Some(family.clone())
            }
            _ => None,
        });
        family.or_else(|| self.is_in_changeovers(name).then(|| name.to_owned()))
    }

    fn has_changeovers(&self) -> bool {
        let is_table = |part: &&PartDraft| part.entries.kind() == LinePart::Changeovers;
        let mut tables = self.line.context.parts.iter().filter(is_table);
        tables.any(|part| !part.times.values.is_empty() || !part.unused.is_empty())
    }

    /// Whether a changeover has this name, which the shop lacks.
    fn is_in_changeovers(&self, name: &str) -> bool {
        let (key, parts) = (loose_key(name), self.line.context.parts);
        parts.iter().flat_map(|part| part.unused.names()).any(|other| loose_key(other) == key)
    }

    fn named_jobs(&self) -> HashSet<&str> {
        let shop = self.line.context.names.shop;
        let names = self.entries.iter().filter_map(|entry| match entry {
            StateEntry::Done { job, .. } => Some(job.as_str()),
            StateEntry::OnLine { job, .. }
            | StateEntry::Running { job, .. }
            | StateEntry::Finished { job, .. } => Some(shop.job_name(*job)),
            StateEntry::SetFor { .. } => None,
        });
        names.collect()
    }

    pub fn finish(self) -> PartDraft {
        self.report_deleted_jobs();
        let state = StateDraft { now: Some(self.now), entries: self.entries };
        PartDraft { entries: Entries::State(state), ..self.part }
    }
}
