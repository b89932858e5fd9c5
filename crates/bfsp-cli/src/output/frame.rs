//! A plan as columns of typed values, from which a front end makes a data frame.

use std::borrow::Cow;

use bfsp_model::files::{DateTime, Decimal};

use super::cell::Cell;
use super::dispatch::{Dispatch, Field};
use super::table::Column;
use crate::plan::present::stay;
use crate::plan::{MachineLoad, Plan};

/// What a row of a [`Frame`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameRows {
    /// A job, in the order of the plan.
    Jobs,
    /// A job's stay on one machine.
    Operations,
    /// A machine, with how it spends its time.
    Machines,
    /// An operation that is left, machine by machine.
    Dispatch,
}

/// Named columns of equal length.
pub type Frame<'a> = Vec<(Cow<'a, str>, Vec<FrameCell<'a>>)>;

/// One value of a [`Frame`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameCell<'a> {
    /// No value.
    Empty,
    /// Yes or no.
    Flag(bool),
    /// A position, from 1.
    Count(usize),
    /// A name as the shop has it.
    Name(&'a str),
    /// A weight or a duration, or a moment of a shop without a start.
    Number(Decimal),
    /// A moment of a shop with a start.
    Date(DateTime),
}

impl Plan {
    /// The columns that say something about this shop.
    #[doc(hidden)]
    pub fn frame(&self, rows: FrameRows) -> Frame<'_> {
        match rows {
            FrameRows::Jobs => self.job_frame(),
            FrameRows::Operations => self.operation_frame(),
            FrameRows::Machines => self.machine_frame(),
            FrameRows::Dispatch => self.dispatch_frame(),
        }
    }

    fn job_frame(&self) -> Frame<'_> {
        let positions = || 0..self.schedule().jobs().len();
        let cells = |column| positions().map(|at| self.typed(self.cell(at, column))).collect();
        let columns = self.columns().into_iter().chain(self.last_columns(&[]));
        let name = |column| identifier(self.column_name(column), column);
        columns.map(|column| (name(column), cells(column))).collect()
    }

    fn dispatch_frame(&self) -> Frame<'_> {
        let dispatch = Dispatch::new(self);
        let tasks: Vec<_> = dispatch.all_tasks().collect();
        let cells = |field| tasks.iter().map(|it| self.typed(dispatch.cell(it, field))).collect();
        let name = |field| match field {
            Field::Order(column) => identifier(dispatch.name(field), column),
            _ => dispatch.name(field).replace(' ', "_").into(),
        };
        dispatch.fields().iter().map(|&field| (name(field), cells(field))).collect()
    }

    fn operation_frame(&self) -> Frame<'_> {
        let names = ["position", "job", "machine", "start", "end", "leave"];
        let changeovers = ["changeover_start", "changeover_end"];
        let changeovers = changeovers.into_iter().filter(|_| self.shop().has_changeovers());
        let mut frame: Frame<'_> =
            names.into_iter().chain(changeovers).map(|name| (name.into(), Vec::new())).collect();
        for (position, job) in self.schedule().jobs().iter().enumerate() {
            let machines = self.shop().machine_names().iter().enumerate();
            let steps = machines.filter_map(|(index, name)| {
                Some((name, stay(self.shop(), self.schedule(), position, index)?))
            });
            for (machine, step) in steps.filter(|(_, step)| step.departure.is_some()) {
                let names = [
                    Cell::Count(position + 1),
                    Cell::Name(self.job_name(job)),
                    Cell::Name(machine),
                ];
                let stay = [step.start, step.end, step.departure].map(Cell::moment);
                let moments = |(start, end)| [start, end].map(Cell::Moment);
                let changeover = step.changeover.map_or([Cell::Empty; 2], moments);
                let cells = names.into_iter().chain(stay).chain(changeover);
                frame
                    .iter_mut()
                    .zip(cells)
                    .for_each(|((_, column), it)| column.push(self.typed(it)));
            }
        }
        frame
    }

    fn machine_frame(&self) -> Frame<'_> {
        let names = self.shop().machine_names().iter().map(|name| FrameCell::Name(name));
        let (loads, mut frame) = (self.loads(), vec![("machine".into(), names.collect())]);
        for (index, part) in MachineLoad::PARTS.into_iter().enumerate() {
            if self.load_parts().contains(&part) {
                let time = |load: &MachineLoad| self.typed(Cell::Duration(load.times()[index]));
                frame.push((part.into(), loads.iter().map(time).collect()));
            }
        }
        frame
    }

    fn typed<'a>(&self, cell: Cell<'a>) -> FrameCell<'a> {
        let units = self.units();
        match cell {
            Cell::Empty => FrameCell::Empty,
            Cell::Count(count) => FrameCell::Count(count),
            Cell::Name(name) => FrameCell::Name(name),
            Cell::Word(word) => FrameCell::Name(word),
            Cell::Flag(flag) => FrameCell::Flag(flag),
            Cell::Number(number) => FrameCell::Number(number),
            Cell::Moment(time) | Cell::Weekday(time) | Cell::Due(time) | Cell::DueDay(time) => {
                units.date(time).map_or(FrameCell::Number(units.time(time)), FrameCell::Date)
            }
            Cell::Duration(time) | Cell::Days(time) => FrameCell::Number(units.time(time)),
            Cell::Weight(weight) => FrameCell::Number(units.weight(weight)),
        }
    }
}

/// The order's own columns keep their names.
fn identifier(name: Cow<'_, str>, column: Column) -> Cow<'_, str> {
    if matches!(column, Column::Detail(_)) { name } else { name.replace(' ', "_").into() }
}
