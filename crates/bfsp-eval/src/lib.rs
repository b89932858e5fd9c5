//! Times sequences on a line, in scalar and in vector code.
//!
//! ```
//! use bfsp_model::{Instance, Job, Sequence};
//!
//! let shop = Instance::builder(["cut", "weld", "paint"])
//!     .job(Job::new("door", [2, 6, 1]).due(10))
//!     .job(Job::new("frame", [5, 3, 4]).due(12))
//!     .build()?;
//! let schedule = bfsp_eval::schedule(&shop, &Sequence::file_order(&shop));
//! assert_eq!(schedule.jobs()[1].blocked(), 1); // The frame is cut at 7; the door is welded until 8.
//! assert_eq!(schedule.total_tardiness(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod goal;
mod hybrid;
mod job_cost;
mod lanes;
mod max_plus;
mod problem;
mod properties;
mod simulation;
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing;
mod timing;
mod transition;
mod waits;

pub use simulation::simulate;
pub use timing::schedule;

/// Shared with the other `bfsp` crates of the same version. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::batch::Batch;
    pub use crate::goal::Goal;
    pub use crate::job_cost::{JobCost, LinearCost, SmoothedCost};
    pub use crate::lanes::{Lane, LaneWidth, simd_levels};
    pub use crate::max_plus::{MaxPlus, Saturating};
    pub use crate::problem::{
        Availability, Front, GoalCosts, LongBuffer, MAX_GOALS, Problem, StationLine,
    };
    pub use crate::properties::Properties;
    pub use crate::transition::{
        Passage, append, append_buffered, append_with, buffered_transition, departure, pass,
        transition,
    };
    pub use crate::waits::{Gap, Waits};
    pub use bfsp_model::internal::{Family, OrderRules};
    pub use fearless_simd::{Level, dispatch};

    /// Plans of lines with parallel machines.
    pub mod hybrid {
        pub use crate::hybrid::{
            Dispatcher, Event, EventList, EventTimer, Floor, Layout, MOST_RISES, PlanFault, Totals,
            checked, excess_wait, valid,
        };
    }
}
