//! The dispatch lists as the operators get them, laid out once for the workbook and the report.

use std::ops::Range;

use bfsp_model::files::internal::{counted, printable};
use bfsp_model::{Instance, Time};

use super::{Dispatch, Field, Task};
use crate::output::cell::Cell;
use crate::output::chart::Days;
use crate::output::durations::in_hours;
use crate::output::table::Column;
use crate::plan::Plan;
use crate::plan::present::{next_turn, own_setting};

/// The rows that the lists take, all together, in a file that holds the whole plan too.
const MOST_ROWS: usize = 5_000;

/// Within so many days from a shift's start, no weekday comes twice.
const CLEAR_DAYS: Time = 5;

/// One line of a machine's list.
pub enum Entry<'a> {
    /// A shift's heading, or a remark.
    Heading(String),
    Row(Row<'a>),
}

pub struct Row<'a> {
    /// In the order of the headers. The two texts below belong into the places that are `None`.
    cells: Vec<Option<Cell<'a>>>,
    changeover: String,
    note: String,
}

impl Row<'_> {
    /// The cells under [`Printed::headers`].
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        let last = self.cells.len() - 1;
        self.cells.iter().enumerate().map(move |(index, cell)| {
            cell.unwrap_or(Cell::Name(if index == last { &self.note } else { &self.changeover }))
        })
    }
}

pub struct Printed<'a> {
    dispatch: Dispatch<'a>,
    /// `None` stands for the changeover in words, and at the end for the note.
    fields: Vec<Option<Field>>,
    most_tasks: usize,
    day: Option<Time>,
}

impl<'a> Printed<'a> {
    /// The whole lists.
    pub fn new(plan: &'a Plan) -> Self {
        use Field::*;
        let dispatch = Dispatch::new(plan);
        let fields = dispatch.fields().iter().filter_map(|&field| match field {
            ChangeoverFrom => Some(None),
            Order(Column::Firm) => None,
            Order(_) | ChangeoverStart | Start | End => Some(Some(field)),
            _ => None,
        });
        let (fields, day) = (fields.chain([None]).collect(), Days::new(plan.units()));
        Self { dispatch, fields, most_tasks: usize::MAX, day: day.map(|days| days.length) }
    }

    /// The lists of a large shop end early, so that they add little to the plan's own file. A plan for
    /// a sample of the shop `whole` gets its share of the rows.
    pub fn abridged(plan: &'a Plan, whole: &Instance) -> Self {
        let rows = MOST_ROWS * plan.shop().job_count() / whole.job_count();
        Self { most_tasks: rows.div_ceil(whole.machine_count()), ..Self::new(plan) }
    }

    /// Each column's header, and whether it holds text rather than figures.
    pub fn headers(&self) -> Vec<(String, bool)> {
        let header = |(index, field): (usize, &Option<Field>)| match *field {
            None if index + 1 == self.fields.len() => ("note".to_owned(), true),
            None => ("changeover".to_owned(), true),
            Some(Field::Order(Column::Position)) => ("#".to_owned(), false),
            Some(Field::ChangeoverStart) => (self.dispatch.plan.moment_header("change at"), false),
            Some(field) => {
                (self.dispatch.header(field), matches!(field, Field::Order(it) if it.holds_names()))
            }
        };
        self.fields.iter().enumerate().map(header).collect()
    }

    /// A machine's list. A changeover that begins in an earlier shift than its job has a row there.
    pub fn entries(&self, machine: usize) -> Vec<Entry<'a>> {
        let (shifts, units) = (&self.dispatch.shifts[machine], self.dispatch.plan.units());
        let (mut entries, mut current) = (Vec::new(), None);
        let mut add = |shift: &Option<Range<Time>>, row| {
            if let Some(new) = shift.as_ref().filter(|_| *shift != current) {
                entries.push(Entry::Heading(shifts.heading(units, new)));
                current = shift.clone();
            }
            entries.push(Entry::Row(row));
        };
        let mut tasks = self.dispatch.tasks(machine);
        for task in tasks.by_ref().take(self.most_tasks) {
            let earlier = task.stay.changeover.map(|(start, _)| shifts.at(start));
            let earlier = earlier.filter(|shift| *shift != task.shift);
            if let Some(shift) = &earlier {
                add(shift, self.row(&task, shift, [true, false]));
            }
            add(&task.shift, self.row(&task, &task.shift, [earlier.is_none(), true]));
        }
        if let Some(task) = tasks.next() {
            let more = counted(self.dispatch.plan.schedule().turns(machine) - task.turn, "job");
            entries.push(Entry::Heading(format!("A file of the lists alone has {more} more.")));
        } else if entries.is_empty() {
            entries.push(Entry::Heading("Nothing is left to do.".to_owned()));
        }
        entries
    }

    fn row(&self, task: &Task, shift: &Option<Range<Time>>, shown: [bool; 2]) -> Row<'a> {
        let [shows_changeover, shows_work] = shown;
        let is_near = |time: Time| {
            let reach = shift.as_ref().zip(self.day);
            reach.is_some_and(|(shift, day)| (time - shift.start).abs() / day < CLEAR_DAYS)
        };
        let cell = |field| match (field, self.dispatch.cell(task, field)) {
            (Field::ChangeoverStart, _) if !shows_changeover => Cell::Empty,
            (Field::Start | Field::End, _) if !shows_work => Cell::Empty,
            (_, Cell::Moment(time)) if is_near(time) => Cell::Weekday(time),
            (_, cell) => cell.with_bare_day(self.dispatch.plan.units()),
        };
        let changeover = self.changeover(task).filter(|_| shows_changeover).unwrap_or_default();
        let note = if shows_work { self.note(task) } else { "changeover only".to_owned() };
        Row { cells: self.fields.iter().map(|field| field.map(cell)).collect(), changeover, note }
    }

    /// As in "white → black, 45 min".
    fn changeover(&self, task: &Task) -> Option<String> {
        let (plan, cell) = (self.dispatch.plan, |field| self.dispatch.cell(task, field));
        let (Cell::Name(to), Cell::Duration(time)) =
            (cell(Field::ChangeoverTo), cell(Field::ChangeoverTime))
        else {
            return None;
        };
        let (to, time) = (printable(to), in_hours(plan.units(), time));
        let is_next = task.turn == next_turn(plan.shop(), plan.schedule(), task.machine);
        let begun = is_next.then(|| own_setting(plan.shop(), task.machine)).flatten();
        let (from, job) = (cell(Field::ChangeoverFrom), cell(Field::Order(Column::Job)));
        let [from, job] = [from, job].map(|cell| cell.text(plan.units()));
        Some(match begun {
            Some((_, 1..)) if from == to || from == job => format!("under way → {to}, {time} left"),
            Some((_, 1..)) => format!("under way → {from}, then → {to}, {time}"),
            _ => format!("{from} → {to}, {time}").trim_start().to_owned(),
        })
    }

    fn note(&self, task: &Task) -> String {
        let plan = self.dispatch.plan;
        let job = &plan.schedule().jobs()[task.position];
        let left = plan.shop().worked(task.machine, task.work.clone());
        let notes = [
            task.is_under_way.then(|| format!("under way, {} left", in_hours(plan.units(), left))),
            (left == 0).then(|| "passes through".to_owned()),
            plan.is_firm(job).then(|| "firm".to_owned()),
            (job.tardiness() > 0).then(|| "late".to_owned()),
        ];
        Vec::from_iter(notes.into_iter().flatten()).join(", ")
    }
}
