//! What the user should be told along the way.

use std::path::Path;
use std::time::Duration;

use bfsp_model::Objective;

/// Something to tell the user, in the front end's own words.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// The input of this name was read. The document's summary and notes say how.
    Read(&'a str, &'a bfsp_model::files::Document),
    /// This scenario gives due dates to a shop that has none.
    DueDatesAdded(bfsp_bench::Scenario),
    /// This scenario's due dates replace the shop's own.
    DueDatesReplaced(bfsp_bench::Scenario),
    /// The jobs have weights, and this objective ignores them.
    WeightsIgnored(Objective),
    /// Every time and total in this saved schedule holds for the shop.
    ScheduleHolds(&'a Path),
    /// This saved plan of a line on which jobs may overtake meets every condition of the shop.
    PlanIsValid(&'a Path),
    /// A saved plan is planned anew.
    #[non_exhaustive]
    Replanning {
        /// The saved plan's file.
        plan: &'a Path,
        /// The present, as the shop's times are written.
        now: &'a str,
        /// How many of the shop's jobs had started before `now`.
        started: usize,
        /// How many jobs the shop has.
        jobs: usize,
    },
    /// A saved plan had objectives other than the defaults, and the user has not chosen.
    #[non_exhaustive]
    SavedObjectives {
        /// The saved plan's file.
        plan: &'a Path,
        /// Its objective, unless that is the default or the user has chosen one.
        objective: Option<Objective>,
        /// Its second objective, or its wish to have none, likewise.
        then: Option<Option<Objective>>,
        /// Whether this run takes them over.
        is_kept: bool,
    },
    /// The shop no longer gives the past that this saved plan has, in the way that the text says.
    HistoryDiffers(&'a Path, &'a str),
    /// Reading and writing take this long, which is more than half of the time limit.
    LittleTimeToSolve(Duration),
}
