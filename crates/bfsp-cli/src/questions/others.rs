//! A shop's jobs but for one, which is a new order: how to time them, and a shop to solve them in.

use std::collections::HashSet;

use bfsp_model::{Instance, JobId, Schedule, Sequence, State};

use super::orders::Timed;

/// Times plans that lack one job, which must not have started. No job delays those ahead of it, so it
/// goes last and is then cut off. The other jobs keep their indices.
pub struct Others {
    /// The shop without the rules that would keep the job from going last.
    unruled: Instance,
    job: JobId,
}

impl Others {
    pub fn new(shop: &Instance, job: JobId) -> Self {
        let frozen = shop.frozen_names().iter().filter(|&name| name != shop.job_name(job));
        let unruled = shop.to_builder().without_pins().frozen(frozen);
        let unruled = unruled.map_jobs(|_, job| job.after([""; 0])).build();
        Self { unruled: unruled.expect("fewer rules contradict no more"), job }
    }

    /// The schedule of an order, which may hold the job or lack it.
    pub fn timed(&self, mut order: Vec<Timed>) -> Schedule {
        order.retain(|other| other.0 != self.job);
        let sequence =
            Sequence::nearest(&self.unruled, order.iter().map(|it| it.0).chain([self.job]));
        let whole =
            bfsp_eval::schedule(&self.unruled, &sequence.with_operations(&self.unruled, order));
        Schedule::new(&self.unruled, whole.jobs()[..whole.jobs().len() - 1].to_vec())
    }
}

/// The shop without a job that has not started, so that the later jobs' indices are one less. None if
/// nothing would be left to decide: fewer than two jobs to order, on a line that keeps their order.
///
/// The job's successors inherit its predecessors, and the pins behind its last place move up. A machine's
/// setting for something that only this job has is forgotten.
pub fn shop_without(shop: &Instance, job: JobId) -> Option<Instance> {
    let free = Vec::from_iter(shop.free().iter().copied().filter(|&other| other != job));
    (free.len() > 1 || shop.is_hybrid()).then_some(())?;
    let (name, others) = (shop.job_name(job), shop.job_ids().filter(|&other| other != job));
    let jobs = others.clone().map(|other| {
        let own = shop.after(other);
        let inherited = if own.iter().any(|it| it == name) { shop.after(job) } else { &[] };
        shop.job(other).clone().after(own.iter().filter(|&it| it != name).chain(inherited))
    });
    let frozen = shop.frozen_names().iter().filter(|&frozen| frozen != name);
    let mut builder = shop.line_builder().jobs(jobs).frozen(frozen);
    builder = shop.now().into_iter().fold(builder, |it, now| it.now(now));

    let last = Sequence::nearest(shop, free.iter().copied().chain([job]));
    let place = last.jobs().iter().position(|&it| it == job)?;
    for (pinned, position) in shop.pins().iter().filter(|pin| pin.0 != name) {
        builder = builder.pin(pinned, position - usize::from(*position > place + 1));
    }

    // A changeover or a setting may name only what the shop still knows.
    let of_job = |other| [Some(shop.job_name(other)), shop.family(other)];
    let mut known: HashSet<&str> = others.flat_map(of_job).flatten().collect();
    for fact in shop.state() {
        if let State::Done { job, family, .. } = fact {
            known.extend([job].into_iter().chain(family).map(String::as_str));
        }
    }
    let is_lost = |it: &str| of_job(job).contains(&Some(it)) && !known.contains(it);
    let state = shop.state().iter();
    let state = state.filter(|fact| !matches!(fact, State::SetFor { to, .. } if is_lost(to)));
    builder = state.cloned().fold(builder, |it, fact| it.state(fact));
    let rows = shop.changeovers().filter(|row| !is_lost(row.to) && !row.from.is_some_and(is_lost));
    rows.fold(builder, |it, row| it.changeover(row)).build().ok()
}
