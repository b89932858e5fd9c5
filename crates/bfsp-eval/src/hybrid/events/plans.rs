//! Turns a plan into a list of events, and a timed list into a plan.

use std::cmp::Reverse;

use bfsp_model::{JobId, Operation, Time};

use super::{Event, EventList, EventTimer, Node};

impl EventTimer<'_> {
    /// The list of a plan whose jobs enter in this `order`. `rows` has their operations by job. One whose row
    /// does not fit the shop goes along with the job ahead of it, or else behind all others.
    pub fn list_of(&self, order: &[JobId], rows: &[Vec<Operation>]) -> EventList {
        let (layout, shop) = (self.layout, self.layout.shop);
        let (mut timed, mut machines) = (Vec::new(), vec![0; self.initial.len()]);
        layout
            .on_line()
            .for_each(|(it, stay)| machines[self.operations[it.job].start] = stay.machine as u16);
        let mut behind = Time::MAX;
        for &job in order.iter().rev() {
            let own = self.operations[job].clone();
            let row = &rows[job][rows[job].len().saturating_sub(own.len())..];
            let fits = |(stay, node): (&Operation, &Node)| {
                stay.machine < self.hours.len()
                    && shop.stage_of(stay.machine) == node.stage
                    && (node.is_current || layout.time(job, stay.machine).is_some())
            };
            let is_known =
                row.len() == own.len() && row.iter().zip(&self.initial[own.clone()]).all(fits);
            let mut open = own.clone().filter(|&it| !self.initial[it].is_current).peekable();
            let first = open.peek().filter(|_| !is_known).map(|&it| self.initial[it].stage);
            let route = first.map(|it| layout.passages.route(job, it).expect("the job can pass"));
            let mut time = behind;
            for (operation, machine) in open.zip(route.into_iter().flatten()) {
                machines[operation] = machine as u16;
                timed.push((
                    (time, Reverse(0), job),
                    Event { operation: operation as u32, is_leave: false },
                ));
                time = time.saturating_add(shop.times(job)[machine]);
            }
            for (operation, stay) in own.zip(row).filter(|_| is_known) {
                let (node, event) = (&self.initial[operation], |is_leave| Event {
                    operation: operation as u32,
                    is_leave,
                });
                // At one moment, jobs further down the line make way first.
                timed.push(((stay.departure, Reverse(2 * node.stage + 1), stay.turn), event(true)));
                if !node.is_current {
                    machines[operation] = stay.machine as u16;
                    timed.push(((stay.start, Reverse(2 * node.stage), stay.turn), event(false)));
                    behind = if node.is_first { stay.start } else { behind };
                }
            }
        }
        timed.sort_by_key(|it| it.0);
        let waiting = &order[shop.started().len()..];
        let (mut has_entered, mut entries) = (vec![true; shop.job_count()], waiting.iter());
        waiting.iter().for_each(|&job| has_entered[job] = false);
        let mut events = Vec::with_capacity(timed.len() + waiting.len());
        for (_, event) in timed {
            while !has_entered[self.initial[event.operation as usize].job] {
                let &job = entries.next().expect("it is in the order");
                has_entered[job] = true;
                events
                    .push(Event { operation: self.operations[job].start as u32, is_leave: false });
            }
            events.push(event);
        }
        EventList { events, machines }
    }

    /// Lists the events of the last timing by their times. Timing that list gives a plan that is nowhere later.
    pub fn sort(&self, events: &mut Vec<Event>) {
        events.clear();
        events.extend(self.steps.iter().map(|step| step.event));
        events.sort_by_key(|event| {
            let node = &self.nodes[event.operation as usize];
            if event.is_leave { node.departure } else { node.start }
        });
    }

    /// Of the last timing: the order in which the jobs that have not started enter, and the operations by job.
    pub fn plan(&self, list: &EventList) -> (Vec<JobId>, Vec<Vec<Operation>>) {
        let mut entries = self.entries.clone();
        entries.sort_by_key(|&it| self.nodes[it].start);
        let stay = |operation: usize| {
            let Node { start, end, departure, step, .. } = self.nodes[operation];
            let mut stay =
                Operation::new(None, start, end, departure).on(list.machines[operation].into());
            stay.turn = step;
            stay
        };
        let rows = self.operations.iter().map(|own| own.clone().map(stay).collect());
        (entries.iter().map(|&it| self.nodes[it].job).collect(), rows.collect())
    }
}
