//! The tables of machines and buffers, laid out once for every output.

use std::ops::Range;

use bfsp_model::Time;
use bfsp_model::files::internal::printable;

use super::cell::Cell;
use crate::plan::present::span;
use crate::plan::{BufferLoad, MachineLoad, Plan, percent, working};

impl Plan {
    /// The parts of a machine's time that a file holds.
    pub(super) fn load_parts(&self) -> &'static [&'static str] {
        if self.shop().is_plain_line() { &["busy", "blocked", "idle"] } else { &MachineLoad::PARTS }
    }

    /// The parts of a machine's time that a person is shown: all but those that this line cannot
    /// have.
    pub(super) fn brief_load_parts(&self) -> Vec<&'static str> {
        let applies = |part: &&str| match *part {
            "changeover" => self.shop().has_changeovers(),
            "closed" => !self.shop().shares_calendar(),
            _ => true,
        };
        MachineLoad::PARTS.into_iter().filter(applies).collect()
    }

    /// From the plan's beginning to its end.
    pub(super) fn span(&self) -> Range<Time> {
        span(self.shop(), self.schedule())
    }

    /// The working time in that span, to which each machine's load adds up.
    pub(super) fn length(&self) -> Time {
        working(self.shop(), self.span())
    }

    /// A time as a percentage of the plan's length.
    pub(super) fn share_text(&self, time: Time) -> String {
        format!("{:.1}%", percent(time, self.length()))
    }

    /// Says of what whole the machines' shares are.
    pub(super) fn shares_summary(&self) -> String {
        let whole = self.duration_in_words(self.length());
        let clock = if self.shop().has_calendar() { " of working time" } else { "" };
        let closed = match self.shop().shares_calendar() {
            true => "",
            false => " A closed machine counts as closed, even with a job on it.",
        };
        match self.span().start {
            0 => format!("Shares are of the makespan, {whole}{clock}.{closed}"),
            begin => {
                let begin = self.units().moment_text(begin);
                format!("Shares are of the {whole}{clock} from {begin} to the end.{closed}")
            }
        }
    }

    /// The first two columns hold names.
    pub(super) fn buffer_headers(&self) -> [String; 6] {
        let buffered = self.with_unit("buffered");
        ["buffer after", "before", "places", "peak", "jobs that wait", &buffered].map(String::from)
    }

    /// The cells under [`Plan::buffer_headers`].
    pub(super) fn buffer_cells(&self, buffer: &BufferLoad) -> [Cell<'_>; 6] {
        let stages = self.shop().stages();
        [
            Cell::Name(&stages[buffer.stage].name),
            Cell::Name(&stages[buffer.stage + 1].name),
            buffer.size.places().map_or(Cell::Word("unlimited"), Cell::Count),
            Cell::Count(buffer.peak),
            Cell::Count(buffer.jobs()),
            Cell::Duration(buffer.buffered),
        ]
    }

    /// A header, then each machine's name and shares.
    pub(super) fn share_rows(&self) -> Vec<Vec<String>> {
        let parts = self.brief_load_parts();
        let header = ["machine"].iter().chain(&parts).map(|&word| word.to_owned()).collect();
        let rows = self.shop().machine_names().iter().zip(self.loads()).map(|(name, load)| {
            let shares = load.parts(&parts).map(|(_, time)| self.share_text(time));
            [printable(name).into_owned()].into_iter().chain(shares).collect()
        });
        [header].into_iter().chain(rows).collect()
    }
}

/// The most jobs that a buffer held at once, beside its size.
pub fn peak_label(buffer: &BufferLoad) -> String {
    match buffer.size.places() {
        Some(places) => format!("peak {} of {places}", buffer.peak),
        None => format!("peak {}, unlimited", buffer.peak),
    }
}
