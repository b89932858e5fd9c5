//! The columns for a job's stay on each machine, laid out once for CSV and the workbook.

use bfsp_model::files::internal::printable;

use super::cell::Cell;
use crate::plan::present::{Stay, stay};
use crate::plan::{BufferLoad, Plan, working};

pub struct Operations<'a> {
    plan: &'a Plan,
    /// For the last machine of each stage, the buffer behind it if that has places.
    buffers: Vec<Option<BufferLoad>>,
}

impl<'a> Operations<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let mut buffers = vec![None; plan.shop().machine_count()];
        for buffer in plan.buffer_loads() {
            let machine = plan.shop().machines_of(buffer.stage).end - 1;
            buffers[machine] = Some(buffer);
        }
        Self { plan, buffers }
    }

    /// The word comes before the machine's name, so that no header can start a formula.
    pub fn headers(&self) -> Vec<String> {
        let mut headers = Vec::new();
        for (name, buffer) in self.plan.shop().machine_names().iter().zip(&self.buffers) {
            let header = |word| format!("{word} {}", printable(name));
            if self.plan.shop().has_changeovers() {
                headers.extend(["changeover start", "changeover end"].map(header));
            }
            headers.extend(["start", "end", "leave"].map(header));
            if buffer.is_some() {
                headers.extend([self.plan.with_unit(&header("buffered")), header("queue")]);
            }
        }
        headers
    }

    /// The cells under [`Operations::headers`]. `position` counts from 0.
    pub fn cells(&self, position: usize) -> Vec<Cell<'a>> {
        let (shop, mut cells) = (self.plan.shop(), Vec::new());
        let has_changeovers = shop.has_changeovers();
        for (machine, buffer) in self.buffers.iter().enumerate() {
            let step: Stay =
                stay(shop, self.plan.schedule(), position, machine).unwrap_or_default();
            if has_changeovers {
                let moments = |(start, end)| [start, end].map(Cell::Moment);
                cells.extend(step.changeover.map_or([Cell::Empty; 2], moments));
            }
            cells.extend([step.start, step.end, step.departure].map(Cell::moment));
            if let Some(buffer) = buffer {
                let buffered = working(shop, buffer.stays[position].clone());
                cells.extend([Cell::Duration(buffered), Cell::Count(buffer.queues[position])]);
            }
        }
        cells
    }
}
