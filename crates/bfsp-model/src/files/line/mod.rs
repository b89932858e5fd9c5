//! The tables beside the jobs': changeovers, shifts, downtime, buffers, stages, progress, frozen jobs and pins.
//!
//! `sources` finds each one in a file or a sheet, and `parts` its header. The file that is named
//! after a part then turns the rows into entries of a [`PartDraft`](super::document::PartDraft).

mod buffers;
mod changeovers;
mod downtime;
mod family_column;
mod frozen;
mod inactive;
mod job_lists;
mod leftovers;
mod matrix;
mod moments;
mod names;
mod parts;
mod pins;
mod progress;
mod role;
mod rules;
#[cfg(feature = "spreadsheets")]
pub mod sheets;
mod shifts;
mod sources;
mod stages;
mod table;

pub use buffers::parse_buffer;
pub use names::Names;
pub use pins::parse_position;
pub use shifts::{WeeklyClock, hours_between, time_of_day, weekdays};
pub use sources::{complete, decode_beside};
pub use stages::{listed_machines, parse_count, parse_mode, stage_named};
