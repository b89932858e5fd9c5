//! The dispatch lists: what each machine has left to do, shift by shift.
//!
//! This module lays them out as one table, for programs; `printed` does so for the operators.

mod printed;
mod shifts;

use std::borrow::Cow;
use std::ops::Range;

use bfsp_model::Time;

pub use printed::{Entry, Printed};
use shifts::Shifts;

use super::cell::Cell;
use super::table::Column;
use crate::plan::Plan;
use crate::plan::present::{Stay, next_turn, setting, setting_before, stay};

#[derive(Clone, Copy)]
pub enum Field {
    Machine,
    ShiftStart,
    ShiftEnd,
    /// A column of the job table.
    Order(Column),
    ChangeoverFrom,
    ChangeoverTo,
    ChangeoverTime,
    ChangeoverStart,
    ChangeoverEnd,
    Start,
    End,
    /// The processing time that is left.
    Time,
}

/// An operation that is not finished when the plan begins.
pub struct Task {
    machine: usize,
    position: usize,
    turn: usize,
    stay: Stay,
    /// From the start of the work that is left to its end.
    work: Range<Time>,
    is_under_way: bool,
    /// The shift in which that work begins.
    shift: Option<Range<Time>>,
}

pub struct Dispatch<'a> {
    plan: &'a Plan,
    fields: Vec<Field>,
    /// Those of each machine.
    shifts: Vec<Shifts>,
}

impl<'a> Dispatch<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        use Field::*;
        let shop = plan.shop();
        let shifts: Vec<_> =
            (0..shop.machine_count()).map(|it| Shifts::new(shop, plan.units(), it)).collect();
        let mut fields = vec![Machine];
        if shifts.iter().any(|shifts| !matches!(shifts, Shifts::None)) {
            fields.extend([ShiftStart, ShiftEnd]);
        }
        let job = [Column::Position, Column::Job, Column::Family, Column::Quantity];
        fields.extend(plan.applicable(job).into_iter().map(Order));
        if shop.has_changeovers() {
            fields.extend([ChangeoverFrom, ChangeoverTo, ChangeoverTime]);
            fields.extend([ChangeoverStart, ChangeoverEnd]);
        }
        fields.extend([Start, End, Time]);
        let order = [Column::Due, Column::Firm].into_iter().chain(plan.detail_columns());
        fields.extend(plan.applicable(order).into_iter().map(Order));
        Self { plan, fields, shifts }
    }

    /// The columns that say something about this shop.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub fn name(&self, field: Field) -> Cow<'a, str> {
        Cow::Borrowed(match field {
            Field::Machine => "machine",
            Field::ShiftStart => "shift start",
            Field::ShiftEnd => "shift end",
            Field::Order(column) => return self.plan.column_name(column),
            Field::ChangeoverFrom => "changeover from",
            Field::ChangeoverTo => "changeover to",
            Field::ChangeoverTime => "changeover time",
            Field::ChangeoverStart => "changeover start",
            Field::ChangeoverEnd => "changeover end",
            Field::Start => "start",
            Field::End => "end",
            Field::Time => "time",
        })
    }

    /// A column's name, with the unit if its cells have one.
    pub fn header(&self, field: Field) -> String {
        match field {
            Field::Order(column) => self.plan.header(column),
            Field::Machine | Field::ChangeoverFrom | Field::ChangeoverTo => self.name(field).into(),
            Field::ChangeoverTime | Field::Time => self.plan.with_unit(&self.name(field)),
            _ => self.plan.moment_header(&self.name(field)),
        }
    }

    /// Machine by machine, in the order of the line.
    pub fn all_tasks(&self) -> impl Iterator<Item = Task> {
        (0..self.shifts.len()).flat_map(|machine| self.tasks(machine))
    }

    /// A machine's tasks, first to last.
    fn tasks(&self, machine: usize) -> impl Iterator<Item = Task> {
        let (shop, schedule) = (self.plan.shop(), self.plan.schedule());
        let (next, now) = (next_turn(shop, schedule, machine), shop.now().unwrap_or(0));
        let last = schedule.in_turn(machine, next.wrapping_sub(1)).map(|it| &shop.started()[it]);
        let is_running = last.is_some_and(|job| job.machine == machine && job.left > 0);
        (next - usize::from(is_running)..schedule.turns(machine)).filter_map(move |turn| {
            let position = schedule.in_turn(machine, turn)?;
            let (stay, is_under_way) = (stay(shop, schedule, position, machine)?, turn < next);
            let work = stay.start.filter(|_| !is_under_way).unwrap_or(now)..stay.end?;
            let shift = self.shifts[machine].at(shop.calendar(machine).open(work.start));
            // The changeover for a job that is under way is over.
            let stay = Stay { changeover: stay.changeover.filter(|_| !is_under_way), ..stay };
            Some(Task { machine, position, turn, stay, work, is_under_way, shift })
        })
    }

    pub fn cell(&self, task: &Task, field: Field) -> Cell<'a> {
        let (shop, schedule) = (self.plan.shop(), self.plan.schedule());
        let Task { machine, position, stay: Stay { changeover, start, end, .. }, .. } = *task;
        let open_time = |span| Cell::Duration(shop.calendar(machine).open_time(span));
        let cell = match field {
            Field::Machine => Some(Cell::Name(&shop.machine_names()[machine])),
            Field::ShiftStart => task.shift.as_ref().map(|shift| Cell::Moment(shift.start)),
            Field::ShiftEnd => task.shift.as_ref().map(|shift| Cell::Moment(shift.end)),
            Field::Order(column) => Some(self.plan.cell(position, column)),
            Field::ChangeoverFrom => changeover
                .and_then(|_| setting_before(shop, schedule, machine, task.turn))
                .map(Cell::Name),
            Field::ChangeoverTo => {
                changeover.map(|_| Cell::Name(setting(shop, schedule.jobs()[position].job())))
            }
            Field::ChangeoverTime => changeover.map(|(start, end)| open_time(start..end)),
            Field::ChangeoverStart => changeover.map(|(start, _)| Cell::Moment(start)),
            Field::ChangeoverEnd => changeover.map(|(_, end)| Cell::Moment(end)),
            Field::Start => start.map(Cell::Moment),
            Field::End => end.map(Cell::Moment),
            Field::Time => Some(Cell::Duration(shop.worked(machine, task.work.clone()))),
        };
        cell.unwrap_or(Cell::Empty)
    }
}
