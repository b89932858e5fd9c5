//! Each way of timing a sequence, against a plainer one.

mod batch;
mod calendar;
mod families;
mod floor;
mod lines;
mod problem;
mod properties;
mod schedule;
mod stages;
mod transition;

use bfsp_eval::testing::{on_real_lines, shops};
use bfsp_model::{Instance, Job, Sequence};
use proptest::prelude::*;

/// Any shop on any line, down to one job and one machine, with any order of its jobs.
fn ordered_shops() -> impl Strategy<Value = (Instance, Sequence)> {
    on_real_lines(shops(1..=12, 1..=6)).prop_flat_map(|shop| {
        let free = Sequence::file_order(&shop).jobs()[shop.frozen().len()..].to_vec();
        Just(free).prop_shuffle().prop_map(move |free| {
            (shop.clone(), Sequence::new(&shop, [shop.frozen(), &free].concat()).unwrap())
        })
    })
}

fn line<const JOBS: usize>(machines: usize, jobs: [Job; JOBS]) -> Instance {
    Instance::builder((0..machines).map(|k| format!("M{k}"))).jobs(jobs).build().unwrap()
}
