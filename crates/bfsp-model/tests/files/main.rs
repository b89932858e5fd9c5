//! Reading and writing shops, through the public interface.

mod advice;
mod benchmarks;
mod cells;
mod columns;
mod dates;
mod doubts;
mod floor;
mod json;
mod left_out;
mod limits;
mod line;
mod numbers;
mod operation_times;
mod properties;
mod routings;
mod settings;
mod shapes;
mod support;
mod text;
mod unicode;
mod workbooks;
mod writing;
