//! What `benches/peers/pyjobshop_model.py` reads and prints.

use anyhow::{Result, anyhow};
use bfsp_eval::internal::hybrid::checked;
use bfsp_model::{Cost, Instance, Operation, Sequence, Time};
use serde::Deserialize;
use serde_json::json;

use super::record::TrialResult;
use super::settings::Trial;

/// The trial's method.
pub const PYJOBSHOP: &str = "pyjobshop";

/// An operation's machine, start, end and departure.
type Stay = (usize, Time, Time, Time);

#[derive(Deserialize)]
struct Printed {
    /// By job.
    operations: Option<Vec<Vec<Stay>>>,
    lower_bound: Cost,
    seconds: f64,
}

fn by_due_date(shop: &Instance) -> Sequence {
    let mut jobs = Vec::from_iter(shop.job_ids());
    jobs.sort_by_key(|&job| shop.due(job));
    Sequence::nearest(shop, jobs)
}

pub fn input(shop: &Instance) -> Vec<u8> {
    let (machines, jobs) = (0..shop.machine_count(), Vec::from_iter(shop.job_ids()));
    let stages = (0..shop.stages().len()).map(|stage| Vec::from_iter(shop.machines_of(stage)));
    let times = jobs.iter().map(|&job| {
        Vec::from_iter(
            machines.clone().map(|it| shop.can_use(job, it).then(|| shop.times(job)[it])),
        )
    });
    let changeovers = machines.clone().map(|machine| {
        let from = |before| {
            Vec::from_iter(jobs.iter().map(|&job| shop.changeover_time(machine, Some(before), job)))
        };
        Vec::from_iter(shop.job_ids().map(from))
    });
    let first = bfsp_eval::schedule(shop, &by_due_date(shop));
    let mut first_plan = vec![Vec::<Stay>::new(); jobs.len()];
    for job in first.jobs() {
        first_plan[job.job()]
            .extend(job.operations(shop).map(|it| (it.machine, it.start, it.end, it.departure)));
    }
    let line = json!({
        "first_plan": first_plan,
        "stages": Vec::from_iter(stages),
        "times": Vec::from_iter(times),
        "due_dates": Vec::from_iter(jobs.iter().map(|&job| shop.due(job))),
        "changeovers": Vec::from_iter(changeovers),
    });
    line.to_string().into_bytes()
}

/// The peer's plan passes the same checker as the solver's. Without one, the result has no sequence, and the
/// value of the plan that it was given.
pub fn result(printed: &[u8], trial: &Trial, shop: &Instance) -> Result<TrialResult> {
    let Printed { operations, lower_bound, seconds } = serde_json::from_slice(printed)?;
    let result = TrialResult { lower_bound, seconds, ..TrialResult::default() };
    let Some(operations) = operations else {
        let result = super::solve::valued(result, trial, shop, &by_due_date(shop))?;
        return Ok(TrialResult { sequence: None, ..result });
    };
    let operation =
        |&(machine, start, end, leave)| Operation::new(None, start, end, leave).on(machine);
    let rows =
        Vec::from_iter(operations.iter().map(|row| Vec::from_iter(row.iter().map(operation))));
    let mut order = Vec::from_iter(shop.job_ids());
    order.sort_by_key(|&job| rows.get(job).and_then(|row| row.first()).map(|it| it.start));
    let text = |time: Time| time.to_string();
    let plan = checked(shop, &order, &rows, [&text; 2])
        .map_err(|it| anyhow!("its plan is not valid: {}", it.cause))?;
    super::solve::valued(result, trial, shop, &Sequence::new(shop, order)?.following(shop, &plan))
}
