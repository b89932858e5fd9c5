//! Benchmark instances, made from their names.

mod generator;
mod recipe;
mod scenario;
mod taillard;

pub use recipe::{Recipe, RecipeError};
pub use scenario::Scenario;
