//! Benchmark instances, made from their names.

mod class;
mod generator;
mod recipe;
mod scenario;
mod taillard;

pub use class::Class;
pub use recipe::{Recipe, RecipeError};
pub use scenario::Scenario;
