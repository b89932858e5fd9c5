//! What the command `bfsp-cli` does, for other front ends: load a shop, plan it, write the plan.
//!
//! Nothing public here prints, exits or touches signals. An [`Error`] or a [`Notice`] says what happened,
//! and leaves it to the front end to name its own flag or keyword.
//!
//! ```
//! use bfsp_cli::{InputSettings, PlanFormat, SolveSettings};
//!
//! let table = "job,cut,weld,paint,due\nframe,5,3,4,12\ndoor,2,6,1,10\n";
//! let shop = InputSettings::default().read(table.as_bytes(), "orders.csv", |_| {})?;
//! let settings: SolveSettings = serde_json::from_str(r#"{"method": "exact", "time_limit": 10}"#)?;
//! let plan = settings.prepare(&shop, |notice| eprintln!("{notice:?}"))?.solve()?;
//! assert_eq!((plan.value(), plan.sequence().collect()), (3, vec!["door", "frame"]));
//!
//! let mut page = Vec::new();
//! plan.write(PlanFormat::Report, &mut page)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With a [`Replan`] in its settings, a run plans anew from a saved plan. [`WhatIfSettings`] ranks what
//! a buffer place or a faster machine would gain:
//!
//! ```
//! use bfsp_cli::{Improvement, InputSettings, Verdict, WhatIfSettings};
//!
//! let table = "job,cut,weld,paint,due\nframe,5,3,4,12\ndoor,2,6,1,10\n";
//! let shop = InputSettings::default().read(table.as_bytes(), "orders.csv", |_| {})?;
//! let result = WhatIfSettings::default().prepare(&shop, |_| {})?.run()?;
//! let best = &result.gains()[0];
//! assert_eq!((best.improvement, best.verdict), (Improvement::FasterMachine(1), Verdict::Proven));
//! assert_eq!(result.units().time(best.gain).to_string(), "0.9");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`QuestionSettings`] asks why a job is late, or when it can be promised:
//!
//! ```
//! use bfsp_cli::{InputSettings, LinkCause, QuestionSettings};
//!
//! let table = "job,cut,weld,paint,due\nframe,5,3,4,12\ndoor,2,6,1,10\n";
//! let shop = InputSettings::default().read(table.as_bytes(), "orders.csv", |_| {})?;
//! let answer = QuestionSettings::default().prepare(&shop, "frame", |_| {})?.explain()?;
//! assert_eq!(answer.time_for(LinkCause::JobsAhead), 8);
//! assert_eq!(answer.proposal().map(|on_time| on_time.plan.value()), Some(5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, from the bottom. A module imports only from those before it.
//
// 1. `error`, `notice`, `names`, `list`: what every layer reports, and names as text.
// 2. `settings`, `own_workbook`, `input`, `destination`: what the user asks for, and the files to read and write.
// 3. `plan`: a schedule with the figures that describe it.
// 4. `schedule_json`, `saved_workbook`, `snapshot`: the stored forms of a plan, written and read back.
// 5. `order`, `replan`: a given order or a saved plan, applied to the shop.
// 6. `output`: a plan as text, tables, charts and a report.
// 7. `run`: solving, evaluating and merging. It times `output`, to fit writing into the time limit.
// 8. `what_if`: a study of many runs, with its own text and JSON.
// 9. `questions`: why a job is late and when it can be promised, likewise.
// 10. `check`: how an input is read, and its settings written down.
// 11. `board`: the planning board's server, behind the feature of that name.
// 12. `command`: arguments, signals and the terminal.
#[cfg(feature = "board")]
mod board;
mod check;
mod command;
mod destination;
mod error;
mod input;
mod list;
mod names;
mod notice;
mod order;
mod output;
mod own_workbook;
mod plan;
mod questions;
mod replan;
mod run;
mod saved_workbook;
mod schedule_json;
mod settings;
mod snapshot;
mod what_if;

pub use error::Error;
pub use notice::Notice;
pub use output::PlanFormat;
pub use plan::Plan;
pub use questions::{Explanation, Link, LinkCause, PreparedQuestion, Promise, Proposal, Reach};
pub use run::{PreparedRun, merge};
pub use settings::{
    EvaluateSettings, InputSettings, Order, QuestionSettings, Replan, SolveSettings, Then,
    TimeLimit, WhatIfSettings,
};
pub use what_if::{Gain, Improvement, PreparedWhatIf, Verdict, WhatIf, WhatIfProgress};

/// Shared with the front ends of the same version. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "board")]
    pub use crate::board::Session;
    pub use crate::check::with_settings;
    pub use crate::command::run_command;
    pub use crate::destination::{Destination, Stream, StreamWriter, UsedFiles};
    pub use crate::input::recipe;
    pub use crate::list::{join, split};
    pub use crate::output::{
        Frame, FrameCell, FrameRows, bakery_sample, incomplete_proof, line_sample, ovens_sample,
        progress_text, sample, shop_format,
    };
    pub use crate::replan::beginning_at;
    pub use crate::run::usual_objective;
    pub use crate::settings::{Named, TextValue, memory, work};
    pub use crate::snapshot::{plan_snapshot, restore_plan, restore_shop, shop_snapshot};
    pub use crate::what_if::what_if_progress_text;
}
