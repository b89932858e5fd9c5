//! Benchmark instances, experiments and statistics.
//!
//! ```
//! let shop = bfsp_bench::Recipe::from_name("ta001-s2")?.instance()?;
//! assert_eq!((shop.job_count(), shop.machine_count()), (20, 5));
//! # Ok::<(), bfsp_bench::RecipeError>(())
//! ```

mod instances;

pub use instances::{Recipe, RecipeError, Scenario};
