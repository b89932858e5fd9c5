//! How to load, solve and evaluate a shop, as data that can be stored or sent.

mod stored;
mod values;

use std::path::{Path, PathBuf};
use std::time::Duration;

use bfsp_bench::Scenario;
use bfsp_bnb::{Exploration, Initial, Method, Objective, Part};
use bfsp_model::files::{DateOrder, ReadOptions};
use serde::{Deserialize, Serialize};

pub use stored::{is_same_kind, with_stored_files};
pub use values::{Named, TextValue, Then, TimeLimit, memory, work};

/// Declares a struct of optional settings, with a setter for each.
macro_rules! settings {
    ($(#[$about:meta])* $name:ident {
        $(#[doc = $doc:literal] $key:ident: $value:ty $(as $module:literal)?,)+
    }) => {
        $(#[$about])*
        ///
        /// It is serialised as a map of the settings that are set, under their methods' names, with
        /// choices by name and durations in seconds. An unknown key is refused.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[must_use]
        pub struct $name {$(
            #[serde(skip_serializing_if = "Option::is_none" $(, with = $module)?)]
            pub(crate) $key: Option<$value>,
        )+}

        impl $name {$(
            #[doc = $doc]
            pub fn $key(mut self, $key: impl Into<Option<$value>>) -> Self {
                self.$key = $key.into();
                self
            }
        )+}
    };
}

settings! {
    /// How to load a shop.
    InputSettings {
        /// Says how to read a file. By default everything is detected.
        reading: ReadOptions,
        /// Draws due dates, in place of any that the shop has.
        scenario: Scenario as "values",
    }
}

settings! {
    /// How to find the best order. The defaults are those of [`bfsp_bnb::Solver`].
    SolveSettings {
        /// Sets what to minimise.
        objective: Objective as "values",
        /// Sets what to minimise among the orders that are best in the objective.
        then: Then as "values",
        /// Sets how to solve.
        method: Method as "values",
        /// Sets the only start of the classic or the exact method.
        initial: Initial as "values",
        /// Starts from this order instead. The result is never worse.
        order: Order,
        /// Plans anew from a moment within a saved plan. The result is never worse than keeping it.
        replan: Replan,
        /// Limits the wall clock. The default is 60 seconds, or none if there is a work limit.
        time_limit: TimeLimit as "values",
        /// Sets a budget that is counted instead of timed: about a microsecond of one core a unit.
        work_limit: u64,
        /// Bounds the run's memory, in bytes.
        memory_limit: u64,
        /// Sets the number of threads, up to 1,024; 0 uses every core.
        threads: u16,
        /// Seeds the search's random choices.
        seed: u64,
        /// Saves the run to this file, and resumes from it if it exists.
        checkpoint: PathBuf,
        /// Sets the time between two saves of the checkpoint.
        checkpoint_interval: Duration as "values",
        /// Proves only this part of all sequences, to be [merged](crate::merge) with the others.
        part: Part as "values",
        /// For the classic method: prunes a prefix if another order of its jobs is at least as good.
        dominance: bool,
        /// For the classic method: sets the order in which nodes are visited.
        exploration: Exploration as "values",
    }
}

settings! {
    /// Which order to time, and what to report as its value.
    EvaluateSettings {
        /// The default is a saved schedule's own, else tardiness, or makespan without due dates.
        objective: Objective as "values",
        /// A second value to report. The default is the changeover time, on a line that has any.
        then: Then as "values",
        /// The default is the shop's own order, behind the frozen jobs.
        order: Order,
        /// Times the order from a moment within a saved plan.
        replan: Replan,
    }
}

settings! {
    /// How to find what one more buffer place, or a faster machine, would gain.
    WhatIfSettings {
        /// Sets what to minimise.
        objective: Objective as "values",
        /// Sets how to solve each line: auto, exact or search.
        method: Method as "values",
        /// Also ranks one more machine at each stage. The default does so on a hybrid line only, since such a line is seldom proven.
        more_machines: bool,
        /// Starts the line as it is from this order.
        order: Order,
        /// Begins every line at a moment within a saved plan.
        replan: Replan,
        /// Limits all runs together. The default is 60 seconds, or none if there is a work limit.
        time_limit: TimeLimit as "values",
        /// Sets a budget for all runs together that is counted instead of timed.
        work_limit: u64,
        /// Bounds the run's memory, in bytes.
        memory_limit: u64,
        /// Sets the number of threads, up to 1,024; 0 uses every core.
        threads: u16,
        /// Seeds the search's random choices.
        seed: u64,
    }
}

settings! {
    /// How to find why a job is late, or when it can be promised.
    QuestionSettings {
        /// Sets what to minimise. The default is the plan's, else tardiness, or makespan without due dates.
        objective: Objective as "values",
        /// Sets what to minimise among the orders that are best in the objective.
        then: Then as "values",
        /// Sets the plan to ask about, at its own present unless one is given. Else the shop is solved.
        schedule: Replan,
        /// Solves the shop from a moment within a saved plan instead.
        replan: Replan,
        /// Limits all runs together. The default is 1.5 seconds, or none if there is a work limit.
        time_limit: TimeLimit as "values",
        /// Sets a budget for all runs together that is counted instead of timed.
        work_limit: u64,
        /// Bounds the run's memory, in bytes.
        memory_limit: u64,
        /// Sets the number of threads, up to 1,024; 0 uses every core.
        threads: u16,
        /// Seeds the search's random choices.
        seed: u64,
    }
}

/// An order of all jobs that the user gives. The path `-` is standard input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Order {
    /// The jobs' names, first to last.
    Names(Vec<String>),
    /// The names in one text, with commas between them and quoted as in CSV.
    List(String),
    /// A file with such a list, a name on each line, a CSV column `job`, or a saved schedule.
    File(PathBuf),
    /// A saved JSON schedule, whose every time and total must hold for the shop.
    Schedule(PathBuf),
}

impl Order {
    /// The file that holds the order, if one does.
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) | Self::Schedule(path) = self { Some(path) } else { None }
    }
}

/// A saved plan, and the moment from which to plan anew.
///
/// It is serialised as `{"plan": "plan.json", "now": "2026-03-02 10:00"}`; `now` may be a number,
/// and is left out for the shop's own present.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Replan {
    pub(crate) plan: PathBuf,
    #[serde(default, deserialize_with = "values::text_or_number")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) now: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) date_order: Option<DateOrder>,
    #[serde(skip)]
    pub(crate) contents: Option<String>,
    /// Whether the plan was found in the input, instead of being asked for.
    #[serde(skip)]
    pub(crate) is_implied: bool,
}

impl Replan {
    /// `plan` is a plan as JSON or as a workbook, or `-` for JSON on standard input. `now` is a date
    /// and time, or a number since the shop's start.
    pub fn new(plan: impl Into<PathBuf>, now: impl Into<String>) -> Self {
        Self { now: Some(now.into()), ..Self::against(plan) }
    }

    /// Plans anew from the shop's own [present](bfsp_model::Instance::now), as its progress gives it.
    pub fn against(plan: impl Into<PathBuf>) -> Self {
        Self { plan: plan.into(), now: None, date_order: None, contents: None, is_implied: false }
    }

    /// Takes the plan from this JSON, so that its path only names it. Not part of the stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn contents(self, json: Option<String>) -> Self {
        Self { contents: json, ..self }
    }

    /// Settles a `now` such as 01/02/2026.
    #[must_use]
    pub fn date_order(self, order: impl Into<Option<DateOrder>>) -> Self {
        Self { date_order: order.into(), ..self }
    }
}
