//! A schedule with all that the outputs say about it.

mod baseline;
mod load;
mod summary;
mod table;

use bfsp_bnb::Solution;
use bfsp_model::files::{Document, Units};
use bfsp_model::{Cost, Instance, Objective, Schedule, TimedJob};

pub use baseline::Baseline;
pub use load::MachineLoad;
pub use summary::gap_text;
pub use table::{Cell, Column};

pub struct Plan<'a> {
    pub name: &'a str,
    pub shop: &'a Instance,
    pub units: &'a Units,
    pub objective: Objective,
    pub schedule: &'a Schedule,
    /// The run that found the schedule; none if the user gave the order.
    pub solution: Option<&'a Solution>,
    pub baselines: &'a [Baseline],
    pub loads: Vec<MachineLoad>,
}

impl<'a> Plan<'a> {
    pub fn new(document: &'a Document, objective: Objective, schedule: &'a Schedule) -> Self {
        Self::of(document, document.instance(), objective, schedule)
    }

    /// The plan for a shop that holds some of the document's jobs.
    pub fn of(
        document: &'a Document,
        shop: &'a Instance,
        objective: Objective,
        schedule: &'a Schedule,
    ) -> Self {
        Self {
            name: document.name(),
            shop,
            units: document.units(),
            objective,
            schedule,
            solution: None,
            baselines: &[],
            loads: MachineLoad::all(shop, schedule),
        }
    }

    pub fn solved(document: &'a Document, solution: &'a Solution) -> Self {
        let plan = Self::new(document, solution.objective(), solution.schedule());
        Self { solution: Some(solution), ..plan }
    }

    pub fn against(self, baselines: &'a [Baseline]) -> Self {
        Self { baselines, ..self }
    }

    pub fn value(&self) -> Cost {
        self.schedule.value(self.objective)
    }

    pub fn job_name(&self, job: &TimedJob) -> &'a str {
        self.shop.job_name(job.job())
    }

    /// The jobs' names, first to last.
    pub fn sequence(&self) -> impl Iterator<Item = &'a str> {
        self.schedule.jobs().iter().map(|job| self.job_name(job))
    }

    pub fn late_jobs(&self) -> usize {
        self.schedule.jobs().iter().filter(|job| job.tardiness() > 0).count()
    }

    /// What durations are written in, if the input says: `min`, or `h:mm`.
    pub fn unit_symbol(&self) -> Option<&'static str> {
        self.units.unit().map(|unit| if self.units.is_clock() { "h:mm" } else { unit.symbol() })
    }

    /// What follows a duration in a sentence: ` min`, or nothing.
    pub fn unit_suffix(&self) -> String {
        let symbol = self.unit_symbol().map(|symbol| symbol.trim_end_matches(":mm"));
        symbol.map(|symbol| format!(" {symbol}")).unwrap_or_default()
    }
}

/// `part` as a percentage of `whole`; nothing of nothing is 0.
pub fn percent(part: Cost, whole: Cost) -> f64 {
    if whole == 0 { 0.0 } else { 100.0 * part as f64 / whole as f64 }
}
