//! Runs the binary, and calls the library, as a user would.

#[cfg(feature = "board")]
mod board;
mod chart;
mod check;
mod evaluate;
mod library;
mod line_outputs;
mod lines;
mod manual;
mod methods;
mod names;
mod next_day;
mod parallel;
mod parts;
mod paths;
#[cfg(unix)]
mod process;
mod progress_tables;
mod questions;
mod reading;
mod replan;
mod routings;
mod saved_files;
mod shop_files;
#[cfg(unix)]
mod signals;
mod solve;
mod stages;
mod state_outputs;
mod support;
mod tables;
mod what_if;
