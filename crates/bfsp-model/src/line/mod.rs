//! What a real line has beyond its machines: buffers, changeovers, calendars, modes and waits, its state, and rules
//! on the order.
//!
//! [`parts`] holds them as they are given, by name. [`Line::new`] checks them and resolves the names.

mod calendar;
mod calendars;
mod changeovers;
mod facts;
mod fault;
mod matrix;
mod order;
mod parts;
pub(crate) mod spans;
mod stage;
mod stage_rule;
mod stages;
mod state;
mod unlisted;

use std::sync::Arc;

pub use calendar::Calendar;
use calendars::Calendars;
pub use facts::State;
pub use fault::{LineError, LineFault, LinePart};
pub use matrix::{ChangeoverMatrix, Family};
use order::Order;
pub(crate) use parts::LineParts;
pub use parts::{Buffer, Changeover, Downtime, Shift};
pub use stage::{Mode, Stage};
pub use stage_rule::{Openings, StageRule};
use stages::Stages;
use state::LineState;
pub use state::Started;
use unlisted::Unlisted;

use crate::job::Job;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub parts: LineParts,
    /// One for each gap.
    pub buffers: Vec<Buffer>,
    pub changeovers: Arc<ChangeoverMatrix>,
    /// Each job's row and column in `changeovers`.
    pub families: Vec<Family>,
    pub unlisted: Unlisted,
    pub calendars: Calendars,
    pub stages: Stages,
    pub state: LineState,
    pub order: Order,
}

impl Line {
    /// The machines and jobs must be valid.
    pub fn new(parts: LineParts, machines: &[String], jobs: &[Job]) -> Result<Self, LineError> {
        let stages = Stages::new(&parts, machines, jobs)?;
        let gaps = stages.list.len() - 1;
        let buffers = match parts.buffers[..] {
            [] => vec![Buffer::default(); gaps],
            [everywhere] => vec![everywhere; gaps],
            _ if parts.buffers.len() == gaps => parts.buffers.clone(),
            _ => {
                let fault = LineFault::WrongBufferCount { buffers: parts.buffers.len(), gaps };
                return Err(fault.in_part(LinePart::Buffers));
            }
        };
        let state = LineState::new(&parts, machines, &stages, &buffers, jobs)?;
        let (changeovers, families, unlisted) =
            changeovers::resolve(&parts, &state, machines, &stages, jobs)?;
        Ok(Self {
            buffers,
            changeovers: Arc::new(changeovers),
            families,
            unlisted,
            calendars: Calendars::new(&parts.shifts, &parts.downtime, machines, jobs)?,
            order: Order::new(&parts, &state, stages.is_hybrid, jobs)?,
            stages,
            state,
            parts,
        })
    }

    /// Calls `visit` with all that a schedule's value depends on; with nothing for the paper's line.
    pub fn for_each_number(&self, visit: &mut impl FnMut(i64)) {
        // The pattern names every field; those that it ignores change no time, or follow below.
        let Self {
            buffers,
            changeovers,
            families,
            calendars,
            order,
            stages: _,
            state: _,
            parts: _,
            unlisted: _,
        } = self;
        if self.is_plain() {
            return;
        }
        for buffer in buffers {
            visit(buffer.places().map_or(-1, |places| places.try_into().unwrap_or(-1)));
        }
        visit(changeovers.families().into());
        families.iter().for_each(|&family| visit(family.into()));
        changeovers.for_each_number(visit);
        (0..self.stages.rules.len())
            .for_each(|machine| calendars.of(machine).for_each_number(visit));
        order.frozen.iter().for_each(|&job| visit(job as i64));
    }

    /// The rest of those numbers. Each list begins with its length.
    pub fn for_each_number_of_state_and_rules(&self, visit: &mut impl FnMut(i64)) {
        let (started, completed) = (&self.state.started, &self.state.completed);
        let mut list = |numbers: &[i64]| {
            visit(numbers.len() as i64);
            numbers.iter().for_each(|&number| visit(number));
        };
        list(&[self.parts.now.unwrap_or(-1), started.len() as i64, completed.len() as i64]);
        for Started { machine, left, past, .. } in started {
            list(&[*machine as i64, *left]);
            let mut past = past.clone();
            list(&Vec::from_iter(past.iter_mut().flat_map(|it| it.times_mut().map(|it| *it))));
        }
        for &(job, finish) in completed {
            list(&Vec::from_iter([job as i64].into_iter().chain(finish)));
        }
        if let Some(rules) = &self.order.rules {
            for job in 0..self.order.free.len() {
                list(&Vec::from_iter(rules.pin(job).map(|it| it as i64)));
                list(&Vec::from_iter(rules.predecessors(job).iter().map(|&it| it as i64)));
            }
        }
    }

    pub fn has_buffers(&self) -> bool {
        self.buffers.iter().any(|&buffer| buffer != Buffer::default())
    }

    pub fn is_plain(&self) -> bool {
        !self.has_buffers()
            && self.changeovers.is_zero()
            && self.calendars.is_always_open()
            && self.stages.is_plain
            && !self.stages.is_hybrid
            && self.order.frozen.is_empty()
            && self.parts.now.is_none()
    }
}
