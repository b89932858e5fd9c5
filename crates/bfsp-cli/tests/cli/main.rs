//! Runs the binary as a user would.

mod chart;
mod evaluate;
mod manual;
mod names;
mod paths;
#[cfg(unix)]
mod process;
mod reading;
mod shop_files;
mod solve;
mod support;
mod tables;
