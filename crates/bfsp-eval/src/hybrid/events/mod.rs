//! Any plan as a machine for each operation and one list of *events*: an operation starts, or its job leaves
//! for a buffer of limited size.
//!
//! Every event happens as early as those before it in the list allow. Listing a valid plan's events by their
//! times gives a plan that is nowhere later, by induction over the list. So the lists reach every optimum.
//!
//! Any list can be timed. An event whose job is not there yet, or whose machine is taken, is preceded by what
//! it lacks. Jobs only move down the line, so that ends. Only greatest waits can contradict a list.

mod plans;

use std::ops::Range;

use bfsp_model::internal::Family;
use bfsp_model::{JobId, Time};

use super::hours::Hours;
use super::layout::Layout;
use super::totals::Totals;

/// No operation.
const NONE: usize = usize::MAX;

/// The start of an operation, or its job's leaving for the buffer. The second is left out while that is full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// The operation's index in its [`EventTimer`].
    pub operation: u32,
    /// Whether it is the second.
    pub is_leave: bool,
}

/// The decisions of a plan.
#[derive(Clone, Debug, Default)]
pub struct EventList {
    /// It has the start of each operation at least once.
    pub events: Vec<Event>,
    /// By operation.
    pub machines: Vec<u16>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    NotStarted,
    OnMachine,
    /// In the buffer, or out of the line.
    Left,
    /// It has gone straight to its next stage.
    Passed,
}

/// An operation that is not past.
#[derive(Clone, Copy)]
struct Node {
    job: JobId,
    stage: usize,
    is_first: bool,
    is_last: bool,
    /// Whether its job is at it when the plan begins.
    is_current: bool,
    place: Place,
    start: Time,
    end: Time,
    departure: Time,
    /// What the greatest wait behind it demands of its start, and how often that has risen.
    earliest: Time,
    rises: usize,
    /// The index of its start among the steps.
    step: usize,
}

/// An event, with what it waits for.
#[derive(Clone, Copy)]
struct Step {
    event: Event,
    /// The operation before it on the machine; or for a leave, the one whose start gives up the place.
    ahead: usize,
    changeover: Time,
    /// The first operation of the job that must enter before.
    entry: usize,
}

/// Times lists of one shop, on one thread.
pub struct EventTimer<'a> {
    layout: &'a Layout<'a>,
    hours: Vec<Hours<'a>>,
    /// Whether no job may start before one that is ahead of it in the list.
    keeps_order: bool,
    horizon: Time,
    /// By job.
    operations: Vec<Range<usize>>,
    /// Before any event, and as the last list has left them.
    initial: Vec<Node>,
    nodes: Vec<Node>,
    steps: Vec<Step>,
    /// For each machine, its last operation and the family that it is set for.
    last: Vec<(usize, Family)>,
    /// For each buffer, how many jobs have come, and the starts by which they have gone.
    buffers: Vec<(usize, Vec<usize>)>,
    /// The first operations, in the order of the list.
    entries: Vec<usize>,
}

impl<'a> EventTimer<'a> {
    /// A shop with rules on the order always `keeps_order`.
    pub fn new(layout: &'a Layout<'a>, keeps_order: bool) -> Self {
        let (shop, mut initial) = (layout.shop, Vec::new());
        let mut operations = vec![0..0; shop.job_count()];
        let waiting = shop.frozen()[shop.started().len()..].iter().chain(shop.free());
        let on_line =
            layout.on_line().map(|(started, stay)| (started.job, Some((started.has_left, stay))));
        for (job, current) in on_line.chain(waiting.map(|&job| (job, None))) {
            let first = initial.len();
            for stage in shop.stages_of(job, current.map_or(0, |it| shop.stage_of(it.1.machine))) {
                let (is_first, is_last) =
                    (initial.len() == first, layout.next_stage(job, stage + 1).is_none());
                let (place, [start, end, departure]) = match current.filter(|_| is_first) {
                    None => (Place::NotStarted, [0; 3]),
                    Some((has_left, stay)) => {
                        let is_gone = has_left || is_last || layout.stages[stage].places.is_none();
                        (
                            if is_gone { Place::Left } else { Place::OnMachine },
                            [stay.start, stay.end, stay.departure],
                        )
                    }
                };
                let is_current = place != Place::NotStarted;
                initial.push(Node {
                    job,
                    stage,
                    is_first,
                    is_last,
                    is_current,
                    place,
                    start,
                    end,
                    departure,
                    earliest: 0,
                    rises: 0,
                    step: 0,
                });
            }
            operations[job] = first..initial.len();
        }
        Self {
            layout,
            hours: Hours::all(shop),
            keeps_order: keeps_order
                || shop.order_rules().is_some()
                || shop.frozen().len() > shop.started().len(),
            horizon: shop.horizon(),
            operations,
            nodes: initial.clone(),
            initial,
            steps: Vec::new(),
            last: Vec::new(),
            buffers: vec![(0, Vec::new()); layout.stages.len()],
            entries: Vec::new(),
        }
    }

    /// An operation's job and stage, unless it has started when the plan begins.
    pub fn open_operation(&self, operation: u32) -> Option<(JobId, usize)> {
        let node = &self.initial[operation as usize];
        (!node.is_current).then_some((node.job, node.stage))
    }

    /// The operations of the job that has this one.
    pub fn siblings(&self, operation: u32) -> Range<u32> {
        let Range { start, end } = self.operations[self.initial[operation as usize].job];
        start as u32..end as u32
    }

    /// The totals of a list. None if it breaks a rule on the order, or if the greatest waits raise one start more
    /// than so many times, as they do for ever where they contradict it.
    pub fn time(&mut self, list: &EventList, most_rises: usize) -> Option<Totals> {
        self.reset(&list.machines);
        for &Event { operation, is_leave } in &list.events {
            match is_leave {
                true => self.leave(operation as usize),
                false => self.start(operation as usize, &list.machines),
            }
        }
        (self.obeys_rules() && self.time_steps(&list.machines, most_rises)).then(|| self.totals())
    }

    fn reset(&mut self, machines: &[u16]) {
        self.nodes.copy_from_slice(&self.initial);
        self.steps.clear();
        self.entries.clear();
        self.last.clear();
        self.last.resize(self.hours.len(), (NONE, self.layout.first_family()));
        for (come, gone) in &mut self.buffers {
            *come = 0;
            gone.clear();
        }
        for started in self.layout.shop.started().iter().filter(|it| it.machine < self.hours.len())
        {
            let operation = self.operations[started.job].start;
            let node = &self.nodes[operation];
            self.buffers[node.stage].0 += usize::from(node.place == Place::Left && !node.is_last);
            if !started.has_left {
                self.last[usize::from(machines[operation])].0 = operation;
            }
        }
    }

    fn start(&mut self, operation: usize, machines: &[u16]) {
        let Node { job, stage, is_first, is_last, place: Place::NotStarted, .. } =
            self.nodes[operation]
        else {
            return;
        };
        if !is_first && self.nodes[operation - 1].place == Place::NotStarted {
            self.start(operation - 1, machines);
        }
        let machine = usize::from(machines[operation]);
        let (ahead, family) = self.last[machine];
        if ahead != NONE && self.nodes[ahead].place == Place::OnMachine {
            self.leave(ahead);
            if self.nodes[ahead].place == Place::OnMachine {
                self.start(ahead + 1, machines);
            }
        }
        let mut entry = NONE;
        if is_first {
            entry = self.entries.last().copied().filter(|_| self.keeps_order).unwrap_or(NONE);
            self.entries.push(operation);
        } else {
            // A free place costs the job nothing, and lets its machine change over earlier.
            self.leave(operation - 1);
            let before = &mut self.nodes[operation - 1];
            match before.place {
                Place::OnMachine => before.place = Place::Passed,
                _ => self.buffers[before.stage].1.push(operation),
            }
        }
        let is_gone = is_last || self.layout.stages[stage].places.is_none();
        let node = &mut self.nodes[operation];
        (node.place, node.step) =
            (if is_gone { Place::Left } else { Place::OnMachine }, self.steps.len());
        self.last[machine] = (operation, self.layout.families[job]);
        let (event, changeover) = (
            Event { operation: operation as u32, is_leave: false },
            self.layout.changeover(machine, family, job),
        );
        self.steps.push(Step { event, ahead, changeover, entry });
    }

    /// With `b` places, the `i`-th job to come takes the place of the `i - b`-th to go.
    #[inline]
    fn leave(&mut self, operation: usize) {
        let node = &mut self.nodes[operation];
        let ((come, gone), places) =
            (&mut self.buffers[node.stage], self.layout.stages[node.stage].places.unwrap_or(0));
        if node.place == Place::OnMachine && *come < places + gone.len() {
            let ahead = come.checked_sub(places).map_or(NONE, |index| gone[index]);
            (node.place, *come) = (Place::Left, *come + 1);
            let event = Event { operation: operation as u32, is_leave: true };
            self.steps.push(Step { event, ahead, changeover: 0, entry: NONE });
        }
    }

    fn obeys_rules(&self) -> bool {
        let (shop, mut jobs) =
            (self.layout.shop, self.entries.iter().map(|&it| self.nodes[it].job));
        let index = |job| shop.free().binary_search(&job).expect("the frozen jobs are past");
        shop.frozen()[shop.started().len()..].iter().all(|&job| jobs.next() == Some(job))
            && shop
                .order_rules()
                .is_none_or(|rules| rules.breach(&Vec::from_iter(jobs.map(index))).is_none())
    }

    fn time_steps(&mut self, machines: &[u16], most_rises: usize) -> bool {
        let (layout, nodes, mut index) = (self.layout, &mut self.nodes[..], 0);
        while let Some(&Step { event, ahead, changeover, entry }) = self.steps.get(index) {
            let operation = event.operation as usize;
            index += 1;
            if event.is_leave {
                let has_place = nodes.get(ahead).map_or(layout.now, |it| it.start);
                nodes[operation].departure = has_place.max(nodes[operation].end);
                continue;
            }
            let (Node { job, is_first, earliest, .. }, machine) =
                (nodes[operation], usize::from(machines[operation]));
            let before = (!is_first).then(|| nodes[operation - 1]);
            let ready = match before {
                None => layout.shop.release(job).max(nodes.get(entry).map_or(0, |it| it.start)),
                Some(it) => (it.end + layout.stages[it.stage].min_wait)
                    .max(if it.place == Place::Left { it.departure } else { 0 }),
            };
            let (free, time) = (
                nodes.get(ahead).map_or(layout.now, |it| it.departure),
                layout.shop.times(job)[machine],
            );
            let (start, end) =
                self.hours[machine].stay(free, changeover, ready.max(earliest), time);
            (nodes[operation].start, nodes[operation].end, nodes[operation].departure) =
                (start, end, end);
            if end > self.horizon {
                return false;
            }
            let Some(before) = before else { continue };
            let node = &mut nodes[operation - 1];
            node.departure = if before.place == Place::Passed { start } else { node.departure };
            let excess =
                layout.stages[before.stage].max_wait.map_or(0, |most| start - before.end - most);
            if excess > 0 && !before.is_current {
                // Before a greatest wait nothing pauses, so the end moves as the start does.
                (node.earliest, node.rises, index) =
                    (before.start + excess, before.rises + 1, before.step);
                if node.rises > most_rises {
                    return false;
                }
            }
        }
        true
    }

    fn totals(&self) -> Totals {
        let (layout, mut totals) = (self.layout, self.layout.past);
        for own in self.operations.iter().filter(|it| !it.is_empty()) {
            let (first, last) = (&self.nodes[own.start], &self.nodes[own.end - 1]);
            layout.finish(&mut totals, last.job, last.departure);
            if let Some(most) =
                layout.stages[first.stage].max_wait.filter(|_| first.is_current && !first.is_last)
            {
                totals.excess_wait += (self.nodes[own.start + 1].start - first.end - most).max(0);
            }
        }
        totals.changeovers += self.steps.iter().map(|step| step.changeover).sum::<Time>();
        totals.mean_end = layout.mean_end(
            self.last.iter().map(|it| self.nodes.get(it.0).map_or(layout.now, |it| it.departure)),
        );
        totals
    }
}
