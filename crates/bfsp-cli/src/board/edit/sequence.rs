//! Moves and pins.

use std::sync::Arc;

use bfsp_model::files::Document;
use bfsp_model::{JobId, Sequence, TimedJob};

use super::fields::name;
use crate::board::carry::{goals, retimed, timed};
use crate::board::refusal::{Outcome, refuse};
use crate::plan::Plan;
use crate::replan::best_of;

/// The job's position, unless it has no say in that.
fn free_position(plan: &Plan, job: JobId) -> Outcome<usize> {
    let (shop, name) = (plan.shop(), name(plan.shop(), job)?);
    match plan.schedule().jobs().iter().position(|it| it.job() == job) {
        Some(position) if position >= shop.frozen().len() => Ok(position),
        Some(position) if position >= shop.started().len() => refuse(format!("{name} is frozen")),
        _ => refuse(format!("{name} has started")),
    }
}

/// The shop with the job pinned to this position, or to none.
fn with_pin(plan: &Plan, job: JobId, position: Option<usize>) -> Outcome<Document> {
    let (shop, name) = (plan.shop(), plan.shop().job_name(job));
    let others = shop.pins().iter().map(|(job, at)| (&**job, *at)).filter(|it| it.0 != name);
    let pins = others.chain(position.map(|at| (name, at + 1)));
    let pinned = pins.fold(shop.to_builder().without_pins(), |line, (job, at)| line.pin(job, at));
    Ok(Document::clone(&plan.document).with_instance(pinned.build()?))
}

pub fn pinned(plan: &Plan, job: JobId, on: bool) -> Outcome<Plan> {
    let position = on.then(|| free_position(plan, job)).transpose()?;
    retimed(plan, with_pin(plan, job, position)?)
}

/// The other pinned jobs keep their positions, and the rest close up around them. The job's own pin goes with it.
pub fn moved(plan: &Plan, job: JobId, to: usize) -> Outcome<Plan> {
    let (shop, from) = (plan.shop(), free_position(plan, job)?);
    let mut order = Vec::from_iter(plan.schedule().jobs().iter().map(TimedJob::job));
    let Some(&displaced) = order.get(to) else {
        return refuse(format!("the positions are 1 to {}", order.len()));
    };
    free_position(plan, displaced)
        .map_err(|cause| format!("{cause}, so no order can go before it"))?;
    if to != from && plan.is_pinned(to) {
        return refuse(format!("{} is pinned to position {}", name(shop, displaced)?, to + 1));
    }
    let mut open = Vec::from_iter(
        (from.min(to)..=from.max(to)).filter(|&at| at == from || !plan.is_pinned(at)),
    );
    if to < from {
        open.reverse();
    }
    open.windows(2).for_each(|pair| order.swap(pair[0], pair[1]));

    let document = match plan.is_pinned(from) {
        true => with_pin(plan, job, Some(to))?.into(),
        false => Arc::clone(&plan.document),
    };
    let shop = document.instance();
    let mut sequence = Sequence::new(shop, order)?;
    if shop.is_hybrid() {
        let on_same_machines = sequence.clone().following(shop, plan.schedule());
        sequence = best_of(shop, &goals(plan, &document), [on_same_machines, sequence]);
    }
    timed(plan, &document, &sequence)
}
