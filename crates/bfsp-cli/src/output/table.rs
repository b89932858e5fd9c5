//! The job table, laid out once for the terminal, the report, CSV and the workbook.

use std::borrow::Cow;

use bfsp_model::files::internal::printable;
use bfsp_model::{Time, TimedJob};

use super::cell::{Cell, day_that_ends};
use super::durations::in_days;
use crate::plan::Plan;
use crate::plan::present::stay;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Position,
    Job,
    Family,
    Frozen,
    Release,
    Start,
    Finish,
    Due,
    Lateness,
    Tardiness,
    Weight,
    Blocked,
    Buffered,
    DueDay,
    /// The plain time from the due date to the finish.
    CalendarLateness,
    /// The same for a late job, as people say it.
    LateBy,
    /// The machine at which a job is when the plan begins.
    NowAt,
    Firm,
    Pinned,
    Quantity,
    /// One of the order's other columns.
    Detail(usize),
}

/// Scripts rely on the places of these, so all other columns go behind a file's last.
const FIRST_COLUMNS: [Column; 13] = {
    use Column::*;
    [
        Position, Job, Family, Frozen, Release, Start, Finish, Due, Lateness, Tardiness, Weight,
        Blocked, Buffered,
    ]
};

/// The headers that the tables have of their own, alone or before a machine's name.
const OWN_HEADERS: &str = "position|job|family|frozen|release|start|finish|due|lateness|tardiness|\
    weight|blocked|buffered|due day|calendar lateness|late by|now at|firm|pinned|quantity|machine|\
    shift start|shift end|changeover|changeover from|changeover to|changeover time|\
    changeover start|changeover end|end|leave|queue|busy|idle|closed|time|note";

impl Column {
    pub fn holds_names(self) -> bool {
        matches!(self, Self::Job | Self::Family | Self::NowAt | Self::Detail(_))
    }
}

impl Plan {
    /// The columns with which a file begins.
    pub(super) fn columns(&self) -> Vec<Column> {
        self.applicable(FIRST_COLUMNS)
    }

    /// The columns with which a file ends. `own` are those that only this kind of file has.
    pub(super) fn last_columns(&self, own: &[Column]) -> Vec<Column> {
        use Column::*;
        let marks = [CalendarLateness].into_iter().chain(own.iter().copied());
        self.applicable(marks.chain([NowAt, Firm, Pinned, Quantity]).chain(self.detail_columns()))
    }

    /// The columns for a person to read, with so many of the order's own. What [`Plan::marks`] or
    /// another column shows is left out.
    pub(crate) fn brief_columns(&self, details: usize) -> Vec<Column> {
        use Column::*;
        let (shop, jobs) = (self.shop(), self.schedule().jobs());
        let says_more = |column: &Column| match column {
            Frozen => shop.frozen().len() > shop.started().len(),
            // The column that the families were taken from.
            &Detail(index) if self.shows_families() => shop
                .job_ids()
                .any(|job| self.document.details(job).nth(index) != shop.family(job).or(Some(""))),
            LateBy => jobs.iter().any(|job| job.tardiness() > 0),
            _ => true,
        };
        let times = [Frozen, Release, Start, Finish, Due, Lateness, LateBy];
        let all = [Position, Job, Family, Quantity].into_iter();
        let all = all.chain(self.detail_columns().take(details)).chain(times);
        self.applicable(all.chain([Weight, Blocked, Buffered]).filter(says_more))
    }

    pub(super) fn detail_columns(&self) -> impl Iterator<Item = Column> + use<> {
        (0..self.document.detail_names().len()).map(Column::Detail)
    }

    /// Those of the columns that say something about this shop.
    pub(super) fn applicable(&self, columns: impl IntoIterator<Item = Column>) -> Vec<Column> {
        use Column::*;
        let shop = self.shop();
        let ends_a_day = |job| shop.due(job).and_then(|due| day_that_ends(self.units(), due));
        let applies = |column: &Column| match column {
            Family => self.shows_families(),
            Frozen => !shop.frozen().is_empty(),
            Buffered => shop.has_buffers(),
            Release => shop.has_release_dates(),
            Due | Lateness | Tardiness => shop.has_due_dates(),
            Weight => shop.has_weights(),
            DueDay => shop.job_ids().any(|job| ends_a_day(job).is_some()),
            CalendarLateness => shop.has_due_dates() && !shop.working_calendar().is_always_open(),
            LateBy => shop.has_due_dates() && self.units().start().is_some(),
            NowAt => !shop.started().is_empty(),
            Firm => shop.has_firm_dates(),
            Pinned => !shop.pins().is_empty(),
            Quantity => shop.job_ids().any(|job| self.document.quantity(job).is_some()),
            _ => true,
        };
        columns.into_iter().filter(applies).collect()
    }

    /// On a plain line a family means nothing.
    pub(super) fn shows_families(&self) -> bool {
        let shop = self.shop();
        !shop.is_plain_line() && shop.job_ids().any(|job| shop.family(job).is_some())
    }

    pub(super) fn column_name(&self, column: Column) -> Cow<'_, str> {
        Cow::Borrowed(match column {
            Column::Position => "position",
            Column::Job => "job",
            Column::Family => "family",
            Column::Frozen => "frozen",
            Column::Release => "release",
            Column::Start => "start",
            Column::Finish => "finish",
            Column::Due => "due",
            Column::Lateness => "lateness",
            Column::Tardiness => "tardiness",
            Column::Weight => "weight",
            Column::Blocked => "blocked",
            Column::Buffered => "buffered",
            Column::DueDay => "due day",
            Column::CalendarLateness => "calendar lateness",
            Column::LateBy => "late by",
            Column::NowAt => "now at",
            Column::Firm => "firm",
            Column::Pinned => "pinned",
            Column::Quantity => "quantity",
            Column::Detail(index) => return self.detail_name(index),
        })
    }

    /// A script that looks for the plan's column "start" must not find the order's.
    fn detail_name(&self, index: usize) -> Cow<'_, str> {
        let name = printable(&self.document.detail_names()[index]);
        let bare = name.split(" [").next().unwrap_or_default();
        let machines = self.shop().machine_names().iter();
        let words = machines.filter_map(|machine| bare.strip_suffix(machine)?.strip_suffix(' '));
        let is_taken =
            words.chain([bare]).any(|words| match &*words.to_lowercase().replace('_', " ") {
                "family" => self.shows_families(),
                words => OWN_HEADERS.split('|').any(|own| own == words),
            });
        if is_taken { format!("order's {name}").into() } else { name }
    }

    /// A column's name, with the unit if its cells have one.
    pub(crate) fn header(&self, column: Column) -> String {
        use Column::*;
        let name = self.column_name(column);
        match column {
            Lateness | Tardiness | Blocked | Buffered | CalendarLateness => self.with_unit(&name),
            Release | Start | Finish | Due => self.moment_header(&name),
            LateBy if self.shop().has_calendar() => format!("{name} [calendar]"),
            _ => name.into_owned(),
        }
    }

    /// The header of a column of durations.
    pub(super) fn with_unit(&self, name: &str) -> String {
        self.unit_symbol().map_or_else(|| name.to_owned(), |symbol| format!("{name} [{symbol}]"))
    }

    /// The header of a column of moments. Dates need no unit.
    pub(super) fn moment_header(&self, name: &str) -> String {
        if self.units().start().is_none() { self.with_unit(name) } else { name.to_owned() }
    }

    /// `position` counts from 0.
    pub(crate) fn cell(&self, position: usize, column: Column) -> Cell<'_> {
        let (shop, job) = (self.shop(), &self.schedule().jobs()[position]);
        let cell = match column {
            Column::Position => Some(Cell::Count(position + 1)),
            Column::Job => Some(Cell::Name(self.job_name(job))),
            Column::Family => shop.family(job.job()).map(Cell::Name),
            Column::Frozen => Some(Cell::Flag(position < shop.frozen().len())),
            Column::Release => Some(Cell::Moment(shop.release(job.job()))),
            Column::Start => {
                let first = job.operations(shop).next().map_or(0, |it| it.machine);
                stay(shop, self.schedule(), position, first).map(|it| Cell::moment(it.start))
            }
            Column::Finish => Some(Cell::Moment(job.finish())),
            Column::Due => job.due().map(Cell::Due),
            Column::Lateness => job.lateness().map(Cell::Duration),
            Column::Tardiness => Some(Cell::Duration(job.tardiness())),
            Column::Weight => Some(Cell::Weight(shop.weight(job.job()))),
            Column::Blocked => Some(Cell::Duration(job.blocked())),
            Column::Buffered => Some(Cell::Duration(job.buffered())),
            Column::DueDay => job.due().map(Cell::DueDay),
            Column::CalendarLateness => job.due().map(|due| Cell::Duration(job.finish() - due)),
            Column::LateBy => overdue(job).map(Cell::Days),
            Column::NowAt => shop.started().get(position).map(|started| {
                let machine = shop.machine_names().get(started.machine);
                machine.map_or(Cell::Word("done"), |name| Cell::Name(name))
            }),
            Column::Firm => Some(Cell::Flag(self.is_firm(job))),
            Column::Pinned => Some(Cell::Flag(self.is_pinned(position))),
            Column::Quantity => self.document.quantity(job.job()).map(Cell::Number),
            Column::Detail(index) => {
                let text = self.document.details(job.job()).nth(index);
                text.filter(|text| !text.is_empty()).map(Cell::Name)
            }
        };
        cell.unwrap_or(Cell::Empty)
    }

    /// What a person should know of a job at a glance, such as "late, firm". May be empty.
    pub(crate) fn marks(&self, position: usize) -> String {
        let late = self.schedule().jobs()[position].tardiness() > 0;
        let place = match self.cell(position, Column::NowAt) {
            Cell::Name(machine) => Some(format!("at {}", printable(machine))),
            Cell::Word(done) => Some(done.to_owned()),
            _ => None,
        };
        let words = late.then_some("late").into_iter().chain(self.rules(position));
        Vec::from_iter(words.map(str::to_owned).chain(place)).join(", ")
    }

    /// A word for each thing that holds the job in its place.
    pub(super) fn constraints(
        &self,
        position: usize,
    ) -> impl Iterator<Item = &'static str> + use<> {
        let word = if position < self.shop().started().len() { "started" } else { "frozen" };
        (position < self.shop().frozen().len())
            .then_some(word)
            .into_iter()
            .chain(self.rules(position))
    }

    /// "firm" and "pinned", as they apply to the job.
    fn rules(&self, position: usize) -> impl Iterator<Item = &'static str> + use<> {
        let is_firm = self.is_firm(&self.schedule().jobs()[position]);
        is_firm.then_some("firm").into_iter().chain(self.is_pinned(position).then_some("pinned"))
    }

    /// How late a job is: by the calendar if there are dates, and else in the input's unit.
    pub(crate) fn delay_text(&self, job: &TimedJob) -> String {
        match overdue(job).filter(|_| self.units().start().is_some()) {
            Some(time) => in_days(self.units(), time),
            None => self.duration_in_words(job.tardiness()),
        }
    }

    pub(super) fn is_firm(&self, job: &TimedJob) -> bool {
        self.shop().is_firm(job.job()) && job.due().is_some()
    }

    pub(crate) fn is_pinned(&self, position: usize) -> bool {
        let name = self.job_name(&self.schedule().jobs()[position]);
        self.shop().pins().iter().any(|pin| pin.1 == position + 1 && pin.0 == name)
    }
}

/// The plain time by which a job is late, if it is.
fn overdue(job: &TimedJob) -> Option<Time> {
    job.due().filter(|_| job.tardiness() > 0).map(|due| job.finish() - due)
}
