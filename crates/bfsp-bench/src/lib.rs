//! Benchmark instances, experiments and statistics.
//!
//! ```
//! use bfsp_bench::{Case, Class, Experiment, Metric, Recipe, RpdTable, Scenario};
//!
//! let shop = Recipe::from_name("ta001-s2")?.instance()?;
//! assert_eq!((shop.job_count(), shop.machine_count()), (20, 5));
//!
//! // The paper's six variants on one instance of its first class.
//! let case = Case::generated(Class::ALL[0], 1, Scenario::new(2)?)?;
//! let runs = Experiment::new(vec![case]).run()?;
//! let table = RpdTable::new(&runs, Metric::Nodes)?;
//! assert_eq!(table.variants()[table.average().best()].name(), "fpd");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod experiment;
mod grouping;
mod instances;
mod statistics;
mod store;

pub use experiment::{Case, Experiment, ExperimentError, Run};
pub use instances::{Class, Recipe, RecipeError, Scenario};
pub use statistics::{Metric, Rpd, RpdRow, RpdTable};

/// Shared with the project's `xtask`. Not part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::experiment::cpu_timed;
    pub use crate::grouping::group_by;
    pub use crate::instances::on_line;
    pub use crate::statistics::{Saving, mean, percent_above};
    pub use crate::store::{
        ExperimentDirectory, Manifest, RunLog, Settings, Shard, StoreError, merge,
    };
}
