//! What is fixed about a sequence: the jobs with which it begins, and the rules for the others.

use std::collections::HashMap;
use std::sync::Arc;

use super::fault::{LineError, LineFault, LinePart};
use super::parts::LineParts;
use super::state::LineState;
use crate::JobId;
use crate::job::Job;
use crate::order_rules::{Conflict, OrderRules};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Order {
    /// The started jobs, then those that were frozen by name.
    pub frozen: Vec<JobId>,
    /// The rest of the sequence, in the shop's order.
    pub free: Vec<JobId>,
    /// Its jobs are indices into `free`, and its positions count from behind the frozen jobs.
    pub rules: Option<Arc<OrderRules>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Completed,
    /// At this position.
    Frozen(usize),
    /// With this index among the free jobs.
    Free(usize),
}

struct Resolver<'a> {
    parts: &'a LineParts,
    jobs: &'a [Job],
    ids: HashMap<&'a str, JobId>,
    places: Vec<Place>,
    /// So many of the first jobs have started on a hybrid line. They may have overtaken each other, so the
    /// rules among them are over.
    unordered: usize,
    order: Order,
}

impl Order {
    pub fn new(
        parts: &LineParts,
        state: &LineState,
        is_hybrid: bool,
        jobs: &[Job],
    ) -> Result<Self, LineError> {
        let has_rules = !parts.pins.is_empty() || jobs.iter().any(|job| !job.after.is_empty());
        let named = if has_rules || !parts.frozen.is_empty() { jobs } else { &[] };
        let mut resolver = Resolver {
            parts,
            jobs,
            ids: named.iter().map(|job| job.name.as_str()).zip(0..).collect(),
            places: vec![Place::Free(0); jobs.len()],
            unordered: if is_hybrid { state.started.len() } else { 0 },
            order: Self { frozen: Vec::new(), free: Vec::new(), rules: None },
        };
        resolver.place_jobs(state)?;
        if has_rules {
            resolver.order.rules = resolver.rules(state)?.map(Arc::new);
        }
        Ok(resolver.order)
    }
}

impl Resolver<'_> {
    fn name(&self, job: JobId) -> String {
        self.jobs[job].name.clone()
    }

    /// The job of a name in a rule. A rule on a job that is done, and perhaps deleted, is over.
    fn find(&self, name: &str, is_done: impl Fn(&str) -> bool) -> Result<Option<JobId>, LineFault> {
        match self.ids.get(name) {
            _ if is_done(name) => Ok(None),
            Some(&job) => Ok(Some(job)),
            None => Err(LineFault::UnknownJob(name.to_owned())),
        }
    }

    fn freeze(&mut self, job: JobId) {
        self.places[job] = Place::Frozen(self.order.frozen.len());
        self.order.frozen.push(job);
    }

    fn place_jobs(&mut self, state: &LineState) -> Result<(), LineError> {
        state.completed.iter().for_each(|&(job, _)| self.places[job] = Place::Completed);
        state.started.iter().for_each(|started| self.freeze(started.job));
        let (done, mut is_named) =
            (LineState::done_names(self.parts), vec![false; self.jobs.len()]);
        let mut last = None;
        for (row, name) in self.parts.frozen.iter().enumerate() {
            let at = |fault: LineFault| fault.at(LinePart::Frozen, row);
            let Some(job) = self.find(name, |it| done.contains(it)).map_err(at)? else { continue };
            if std::mem::replace(&mut is_named[job], true) {
                return Err(at(LineFault::RepeatedJob(name.clone())));
            }
            match self.places[job] {
                Place::Frozen(position)
                    if Some(position) < last && last >= Some(self.unordered) =>
                {
                    let ahead = self.name(self.order.frozen[last.unwrap_or_default()]);
                    return Err(at(LineFault::FrozenAheadOfStarted {
                        job: ahead,
                        started: name.clone(),
                    }));
                }
                Place::Frozen(position) => last = Some(position),
                _ => {
                    last = Some(self.order.frozen.len());
                    self.freeze(job);
                }
            }
        }
        for (job, place) in self.places.iter_mut().enumerate() {
            if let Place::Free(index) = place {
                *index = self.order.free.len();
                self.order.free.push(job);
            }
        }
        Ok(())
    }

    fn rules(&self, state: &LineState) -> Result<Option<OrderRules>, LineError> {
        let (predecessors, pins) = (self.predecessors()?, self.pins(state)?);
        if predecessors.iter().all(Vec::is_empty) && pins.iter().all(Option::is_none) {
            return Ok(None);
        }
        let name = |index: usize| self.name(self.order.free[index]);
        let of_pin = |job: usize, fault: &dyn Fn(String, usize) -> LineFault| {
            let row = self.parts.pins.iter().position(|pin| pin.0 == name(job)).unwrap_or_default();
            fault(name(job), self.parts.pins[row].1).at(LinePart::Pins, row)
        };
        OrderRules::new(predecessors, pins).map(Some).map_err(|conflict| match conflict {
            Conflict::Circle(jobs) => LineFault::Circle(jobs.iter().map(|&it| name(it)).collect())
                .at(LinePart::Predecessors, self.order.free[jobs[0]]),
            Conflict::NoRoomAhead { job, predecessor } => of_pin(job, &|job, position| {
                LineFault::PinAheadOfPredecessor { job, position, predecessor: name(predecessor) }
            }),
            Conflict::NoRoomBehind { job, successor } => of_pin(job, &|job, position| {
                LineFault::PinBehindSuccessor { job, position, successor: name(successor) }
            }),
        })
    }

    /// Those of each free job among the free jobs.
    fn predecessors(&self) -> Result<Vec<Vec<usize>>, LineError> {
        let done = LineState::done_names(self.parts);
        let mut predecessors = vec![Vec::new(); self.order.free.len()];
        for (id, job) in self.jobs.iter().enumerate().filter(|it| !done.contains(&it.1.name[..])) {
            let at = |fault: LineFault| fault.at(LinePart::Predecessors, id);
            for name in &job.after {
                let Some(ahead) = self.find(name, |it| done.contains(it)).map_err(at)? else {
                    continue;
                };
                match (self.places[ahead], self.places[id]) {
                    (Place::Free(ahead), Place::Free(own)) => predecessors[own].push(ahead),
                    (Place::Frozen(ahead), Place::Frozen(own))
                        if ahead < own.max(self.unordered) => {}
                    (_, Place::Free(_)) => {}
                    _ if ahead == id => return Err(at(LineFault::Circle(vec![name.clone()]))),
                    _ => {
                        let (job, predecessor) = (job.name.clone(), name.clone());
                        return Err(at(LineFault::FrozenAheadOfPredecessor { job, predecessor }));
                    }
                }
            }
        }
        for jobs in &mut predecessors {
            jobs.sort_unstable();
            jobs.dedup();
        }
        Ok(predecessors)
    }

    /// That of each free job, counted from behind the frozen ones.
    fn pins(&self, state: &LineState) -> Result<Vec<Option<usize>>, LineError> {
        let (Order { frozen, free, .. }, done) = (&self.order, LineState::done_names(self.parts));
        let (mut pins, mut holders) = (vec![None; free.len()], HashMap::new());
        let length = frozen.len() + free.len();
        for (row, &(ref name, position)) in self.parts.pins.iter().enumerate() {
            let at = |fault: LineFault| fault.at(LinePart::Pins, row);
            let Some(id) = self.find(name, |it| done.contains(it)).map_err(at)? else { continue };
            let (job, other) = (name.clone(), *holders.entry(position).or_insert(row));
            let fault = match self.places[id] {
                _ if !(1..=length).contains(&position) => {
                    LineFault::NoSuchPosition { job, position, length }
                }
                _ if self.parts.pins[other].0 != job => {
                    let jobs = [self.parts.pins[other].0.clone(), job];
                    LineFault::PositionTaken { jobs, position, other }
                }
                Place::Frozen(own) if own + 1 == position || own < self.unordered => continue,
                Place::Free(_) if position <= frozen.len() => {
                    let (holder, is_started) =
                        (frozen[position - 1], position <= state.started.len());
                    LineFault::PinAheadOfFrozen {
                        job,
                        position,
                        frozen: self.name(holder),
                        is_started,
                    }
                }
                Place::Free(own) => match pins[own].replace(position - 1 - frozen.len()) {
                    Some(earlier) if earlier + frozen.len() + 1 != position => {
                        LineFault::TwoPositions {
                            job,
                            positions: [earlier + frozen.len() + 1, position],
                        }
                    }
                    _ => continue,
                },
                Place::Frozen(own) => {
                    LineFault::TwoPositions { job, positions: [own + 1, position] }
                }
                Place::Completed => continue,
            };
            return Err(at(fault));
        }
        Ok(pins)
    }
}
