//! A plan as columns of typed values, from which a front end makes a data frame.

use bfsp_model::files::{DateTime, Decimal};

use super::table::{Cell, Column};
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
}

/// Named columns of equal length.
pub type Frame<'a> = Vec<(&'static str, Vec<FrameCell<'a>>)>;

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
        }
    }

    fn job_frame(&self) -> Frame<'_> {
        let cell = |position, column| match (column, self.cell(position, column)) {
            (Column::Frozen, cell) => FrameCell::Flag(!matches!(cell, Cell::Empty)),
            (_, cell) => self.typed(cell),
        };
        let cells = |column| (0..self.shop().job_count()).map(|at| cell(at, column)).collect();
        self.columns().into_iter().map(|column| (column.name(), cells(column))).collect()
    }

    fn operation_frame(&self) -> Frame<'_> {
        let names = ["position", "job", "machine", "start", "end", "leave"];
        let changeovers = ["changeover_start", "changeover_end"];
        let changeovers = changeovers.into_iter().filter(|_| self.shop().has_changeovers());
        let mut frame: Frame<'_> =
            names.into_iter().chain(changeovers).map(|name| (name, Vec::new())).collect();
        for (position, job) in (1..).zip(self.schedule().jobs()) {
            for (machine, step) in
                self.shop().machine_names().iter().zip(job.operations(self.shop()))
            {
                let names =
                    [Cell::Count(position), Cell::Name(self.job_name(job)), Cell::Name(machine)];
                let stay = [step.start, step.end, step.departure].map(Cell::Moment);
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
        let (loads, mut frame) = (self.loads(), vec![("machine", names.collect())]);
        for (index, part) in MachineLoad::PARTS.into_iter().enumerate() {
            if self.load_parts().contains(&part) {
                let time = |load: &MachineLoad| self.typed(Cell::Duration(load.times()[index]));
                frame.push((part, loads.iter().map(time).collect()));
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
            Cell::Moment(time) | Cell::Due(time) => {
                units.date(time).map_or(FrameCell::Number(units.time(time)), FrameCell::Date)
            }
            Cell::Duration(time) => FrameCell::Number(units.time(time)),
            Cell::Weight(weight) => FrameCell::Number(units.weight(weight)),
        }
    }
}
