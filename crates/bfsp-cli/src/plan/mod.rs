//! A schedule with all that the outputs say about it.

mod baseline;
mod changes;
mod load;
mod moves;
pub mod present;
mod waits;

use std::sync::Arc;

use bfsp_bnb::Solution;
use bfsp_model::files::{Document, Units};
use bfsp_model::{Cost, Instance, Objective, Schedule, Sequence, TimedJob};

pub use baseline::Baseline;
pub use changes::{Change, ChangeKind, EarlierJob, EarlierPlan, Passed, Slot};
pub use load::{BufferLoad, MachineLoad, working};
pub use moves::moved;
pub use waits::Waiting;

use crate::settings::Then;

/// A timed order of a shop's jobs, ready to be written in any [`PlanFormat`](crate::PlanFormat).
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) document: Arc<Document>,
    pub(crate) objective: Objective,
    /// The second objective, if the user chose.
    pub(crate) then: Option<Then>,
    pub(crate) origin: Origin,
    pub(crate) baselines: Vec<Baseline>,
    /// The plan that this one replaces.
    pub(crate) earlier: Option<Arc<EarlierPlan>>,
    /// The jobs of earlier plans that the shop no longer holds, and that its rules may still name.
    pub(crate) former_jobs: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Origin {
    Given(Schedule),
    Solved(Solution),
}

impl Plan {
    fn new(document: &Arc<Document>, objective: Objective, origin: Origin) -> Self {
        let document = Arc::clone(document);
        let (baselines, former_jobs) = (Vec::new(), Vec::new());
        Self { document, objective, then: None, origin, baselines, earlier: None, former_jobs }
    }

    pub(crate) fn timed(document: &Arc<Document>, objective: Objective, order: &Sequence) -> Self {
        let schedule = bfsp_eval::schedule(document.instance(), order);
        Self::new(document, objective, Origin::Given(schedule))
    }

    pub(crate) fn solved(document: &Arc<Document>, solution: Solution) -> Self {
        Self::new(document, solution.objective(), Origin::Solved(solution))
    }

    /// The shop, in whole ticks.
    pub fn shop(&self) -> &Instance {
        self.document.instance()
    }

    /// The way back from ticks to the input's units and dates.
    pub fn units(&self) -> &Units {
        self.document.units()
    }

    /// What [`Plan::value`] measures.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// What was minimised, or is reported, after the objective.
    pub fn then_objective(&self) -> Option<Objective> {
        match &self.origin {
            Origin::Given(_) => Then::or_usual(self.then, self.shop(), self.objective),
            Origin::Solved(solution) => solution.then().map(|(objective, _)| objective),
        }
    }

    /// The objective's value, in ticks.
    pub fn value(&self) -> Cost {
        self.schedule().value(self.objective)
    }

    /// The jobs with their times.
    pub fn schedule(&self) -> &Schedule {
        match &self.origin {
            Origin::Given(schedule) => schedule,
            Origin::Solved(solution) => solution.schedule(),
        }
    }

    /// The run that found the schedule; none if the user gave the order.
    pub fn solution(&self) -> Option<&Solution> {
        if let Origin::Solved(solution) = &self.origin { Some(solution) } else { None }
    }

    /// The jobs' names, first to last.
    pub fn sequence(&self) -> impl Iterator<Item = &str> {
        self.schedule().jobs().iter().map(|job| self.job_name(job))
    }

    /// The names of the shop's jobs that are done, and so not in the sequence.
    pub fn completed(&self) -> impl Iterator<Item = &str> {
        self.shop().completed().iter().map(|&(job, _)| self.shop().job_name(job))
    }

    /// What went wrong without harm to the result, which firm dates it misses, and what puts its
    /// dates in doubt.
    pub fn warnings(&self) -> Vec<String> {
        let of_run = self.solution().into_iter().flat_map(Solution::warnings).cloned();
        of_run.chain(self.missed_dates_warning()).chain(self.calendar_warnings()).collect()
    }

    fn calendar_warnings(&self) -> Vec<String> {
        let mut warnings = self.document.calendar_warnings(self.schedule().end());
        let time = |time| self.units().duration_text(time) + &self.unit_suffix();
        warnings.extend(waits::breaches(self.shop(), self.schedule(), time));
        warnings.extend(present::guessed_settings(self.shop()));
        warnings.extend(waits::finishes_after_hours(self.shop(), self.schedule()));
        warnings
    }

    /// What puts its dates in doubt, a sentence each.
    pub(crate) fn calendar_summary(&self) -> impl Iterator<Item = String> {
        self.calendar_warnings().into_iter().map(|warning| format!("Warning: {warning}."))
    }

    /// How many of the sequence's jobs had started when the plan began.
    pub(crate) fn started_count(&self) -> usize {
        let (shop, now) = (self.shop(), self.earlier.as_ref().map(|earlier| earlier.now));
        match shop.now() {
            Some(_) => shop.started().len(),
            // Without a state, they are the frozen jobs that are released in the past.
            None => shop.frozen().partition_point(|&job| Some(shop.release(job)) < now),
        }
    }

    /// Whether it has a state, a rule, a mode, a wait or an objective that older versions of the stored formats lack.
    pub(crate) fn needs_newest_formats(&self) -> bool {
        use Objective::{FlowTime, Makespan, Tardiness, WeightedTardiness};
        self.shop().has_state_or_rules()
            || self.shop().has_stage_rules()
            || self.shop().has_choices_or_stage_names()
            || !matches!(self.objective, Tardiness | WeightedTardiness | FlowTime | Makespan)
    }

    /// The names of the firm jobs that are late.
    pub(crate) fn missed_firm_dates(&self) -> impl Iterator<Item = &str> {
        let jobs = self.schedule().completed().iter().chain(self.schedule().jobs());
        let late = jobs.filter(|job| job.tardiness() > 0 && self.shop().is_firm(job.job()));
        late.map(|job| self.job_name(job))
    }

    fn missed_dates_warning(&self) -> Option<String> {
        const MOST_NAMED: usize = 10;
        let late = Vec::from_iter(self.missed_firm_dates());
        let mut names =
            Vec::from_iter(late.iter().take(MOST_NAMED).map(|name| format!("{name:?}")));
        names
            .extend((late.len() > MOST_NAMED).then(|| format!("{} more", late.len() - MOST_NAMED)));
        let time = |time| self.units().duration_text(time) + &self.unit_suffix();
        let total = time(self.schedule().firm_tardiness());
        let missed = match names.split_last()? {
            (only, []) => format!("the firm date of {only} is missed by {total}"),
            (last, others) => {
                format!(
                    "the firm dates of {} and {last} are missed by {total} in all",
                    others.join(", ")
                )
            }
        };
        Some(match self.solution().and_then(Solution::firm) {
            None => missed,
            Some(firm) if firm.lower_bound == 0 => {
                format!(
                    "{missed}; no order was found that keeps all firm dates, but it is not proven that none does"
                )
            }
            Some(firm) => format!(
                "{missed}; it is proven that no order keeps all firm dates, or misses them by less{}",
                if firm.lower_bound < firm.value {
                    format!(" than {}", time(firm.lower_bound))
                } else {
                    String::new()
                }
            ),
        })
    }

    pub(crate) fn job_name(&self, job: &TimedJob) -> &str {
        self.shop().job_name(job.job())
    }

    pub(crate) fn loads(&self) -> Vec<MachineLoad> {
        MachineLoad::all(self.shop(), self.schedule())
    }

    pub(crate) fn buffer_loads(&self) -> Vec<BufferLoad> {
        BufferLoad::all(self.shop(), self.schedule())
    }

    pub(crate) fn late_jobs(&self) -> usize {
        self.schedule().value(Objective::LateJobs) as usize
    }

    pub(crate) fn unit_symbol(&self) -> Option<&'static str> {
        unit_symbol(self.units())
    }

    pub(crate) fn unit_suffix(&self) -> String {
        unit_suffix(self.units())
    }
}

/// What durations are written in, if the input says: `min`, or `h:mm`.
fn unit_symbol(units: &Units) -> Option<&'static str> {
    units.unit().map(|unit| if units.is_clock() { "h:mm" } else { unit.symbol() })
}

/// What follows a duration in a sentence: ` min`, or nothing.
pub fn unit_suffix(units: &Units) -> String {
    let symbol = unit_symbol(units).map(|symbol| symbol.trim_end_matches(":mm"));
    symbol.map(|symbol| format!(" {symbol}")).unwrap_or_default()
}

/// `part` as a percentage of `whole`, or 0 if `whole` is 0.
pub fn percent(part: Cost, whole: Cost) -> f64 {
    if whole == 0 { 0.0 } else { 100.0 * part as f64 / whole as f64 }
}
