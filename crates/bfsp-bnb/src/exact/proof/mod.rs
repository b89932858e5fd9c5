//! Proves one problem: builds bounds, dives and makes passes until the bound meets the best sequence.

mod bounds;
mod passes;

use bfsp_heuristics::internal::{Incumbent, Stoppable, WorkCounter};
use bfsp_model::Cost;

use self::bounds::Bounds;
use super::bound_schedule::BoundSchedule;
use super::rules::Rules;
use super::saved::{OpenPass, SavedProof};
use super::settings::Settings;
use super::supervisor::{ProofSize, Report, Supervisor};
use super::thresholds::Thresholds;

pub(super) struct Proof<'a> {
    rules: &'a Rules<'a>,
    settings: &'a Settings<'a>,
    counter: &'a mut WorkCounter<'static>,
    size: ProofSize,
    /// The work that the proof can expect to get.
    budget: u64,
    schedule: BoundSchedule,
    thresholds: Thresholds,
    /// The work of all passes, in this run and before it.
    pass_work: u64,
    /// A pass that is not in a frontier: before it is resumed, or after it was stopped.
    suspended: Option<OpenPass>,
    /// The best value of the route bound.
    bound_for_all: Cost,
    first_work: u64,
    dive_work: u64,
}

impl<'a> Proof<'a> {
    pub fn new(
        rules: &'a Rules<'a>,
        settings: &'a Settings<'a>,
        counter: &'a mut WorkCounter<'static>,
        supervisor: &dyn Supervisor,
        incumbent: &Incumbent<'_>,
        resumed: Option<SavedProof>,
    ) -> Self {
        let gap = incumbent.cost() - incumbent.lower_bound();
        let guide = incumbent.sequence().expect("a proof has a start");
        let (thresholds, pass_work, suspended) = match resumed {
            Some(saved) => (Thresholds::with_step(saved.step), saved.pass_work, saved.pass),
            None => (Thresholds::new(gap), 0, None),
        };
        let size = BoundSchedule::proof_size(rules, guide, settings);
        let budget = supervisor.budget(size);
        let schedule = BoundSchedule::new(rules, guide, settings, size, budget);
        let first_work = counter.units();
        Self {
            rules,
            settings,
            counter,
            size,
            budget,
            schedule,
            thresholds,
            pass_work,
            suspended,
            bound_for_all: 0,
            first_work,
            dive_work: 0,
        }
    }

    /// Runs until the incumbent, which must hold a sequence, is optimal.
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
    ) -> Stoppable {
        let mut bounds = Bounds::default();
        while !incumbent.is_optimal() {
            let Some(build) = self.schedule.take_due(self.pass_work) else {
                self.make_passes(&bounds, incumbent, supervisor)?;
                continue;
            };
            self.build(build, &mut bounds, incumbent, supervisor)?;
            if self.suspended.is_none() {
                self.thresholds.change_bounds(incumbent.cost() - incumbent.lower_bound());
            }
        }
        Ok(())
    }

    /// Where the proof stands after it was stopped.
    pub fn into_saved(mut self, incumbent: &Incumbent<'_>) -> SavedProof {
        let pass = self.suspended.take();
        self.saved(incumbent, pass)
    }

    fn saved(&self, incumbent: &Incumbent<'_>, pass: Option<OpenPass>) -> SavedProof {
        SavedProof {
            core: incumbent.sequence().unwrap_or_default().to_vec(),
            lower_bound: incumbent.lower_bound(),
            pass_work: self.pass_work,
            step: self.thresholds.step,
            pass,
        }
    }

    fn report(
        &self,
        incumbent: &mut Incumbent<'_>,
        supervisor: &mut dyn Supervisor,
        save: &dyn Fn(Cost) -> Option<OpenPass>,
    ) -> Stoppable {
        let report = Report {
            size: self.size,
            work: self.counter.units(),
            nodes: self.counter.nodes,
            bound_for_all: self.bound_for_all,
            forecast: self.thresholds.forecast(incumbent.cost()),
            save: &|incumbent| Some(self.saved(incumbent, save(incumbent.cost()))),
        };
        supervisor.on_progress(incumbent, &report)
    }
}
