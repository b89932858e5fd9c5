//! Names and times, between the page's forms and the shop.

use bfsp_model::files::internal::printable;
use bfsp_model::files::{Document, Units};
use bfsp_model::{Instance, JobId, Time};

use crate::board::carry::in_ticks;
use crate::board::refusal::{Outcome, refuse};

/// It also checks the index, which comes from the page.
pub fn name(shop: &Instance, job: JobId) -> Outcome<String> {
    match job < shop.job_count() {
        true => Ok(printable(shop.job_name(job)).into_owned()),
        false => refuse("there is no such order"),
    }
}

/// A moment as a form's field holds it.
pub fn field(units: &Units, time: Time) -> String {
    units.moment_text(time).replace(' ', "T")
}

/// Reads a form's times. Each may need finer ticks, so they are given out only once all are read.
pub struct Times {
    pub document: Document,
    /// Each with the ticks in a unit at which it was read.
    read: Vec<(Time, Time)>,
}

impl Times {
    pub fn new(document: Document) -> Self {
        Self { document, read: Vec::new() }
    }

    /// These three return an index for [`Times::get`].
    pub fn moment(&mut self, what: &str, text: &str) -> Outcome<usize> {
        self.keep(what, self.document.clone().with_moment(text, None))
    }

    pub fn duration(&mut self, what: &str, text: &str) -> Outcome<usize> {
        self.keep(what, self.document.clone().with_duration(text))
    }

    pub fn exact(&mut self, time: Time, ticks_per_unit: Time) -> Outcome<usize> {
        let divisor = gcd(time, ticks_per_unit);
        let (time, ticks) = (time / divisor, ticks_per_unit / divisor);
        let factor = ticks / gcd(ticks, self.document.units().ticks_per_unit());
        if factor > 1 {
            self.document = self.document.clone().in_finer_ticks(factor)?;
        }
        self.read.push((time, ticks));
        Ok(self.read.len() - 1)
    }

    fn keep(&mut self, what: &str, read: Result<(Document, Time), String>) -> Outcome<usize> {
        let (document, time) = read.map_err(|cause| format!("{what}: {cause}"))?;
        self.read.push((time, document.units().ticks_per_unit()));
        self.document = document;
        Ok(self.read.len() - 1)
    }

    pub fn get(&self, index: usize) -> Time {
        let (time, ticks) = self.read[index];
        in_ticks(time, [ticks, self.document.units().ticks_per_unit()])
    }
}

/// `second` is positive.
fn gcd(first: Time, second: Time) -> Time {
    if first % second == 0 { second } else { gcd(second, (first % second).abs()) }
}
