use std::collections::VecDeque;

use bfsp_model::{Instance, JobId, Operation, Schedule, Sequence, Time, TimedJob};

/// Times a sequence by a discrete-event simulation of the line.
///
/// It shares no formula with [`schedule`](crate::schedule), and reads the shifts and the downtime as
/// they were given. So it checks that function and any result independently. It is much slower.
///
/// # Panics
/// If the sequence was made for a shop with another number of jobs.
pub fn simulate(instance: &Instance, sequence: &Sequence) -> Schedule {
    let order = sequence.jobs();
    assert_eq!(order.len(), instance.sequence_length(), "the sequence is for another shop");
    let mut simulation = Simulation::new(instance, order);
    let (mut timed, last) = (Vec::new(), instance.machine_count() - 1);
    while timed.len() < order.len() {
        if simulation.machines[last].position > timed.len() {
            let operations = simulation.machines.iter_mut().flat_map(|it| it.done.pop_front());
            let position = timed.len();
            timed.push(TimedJob::at_position(
                instance,
                position,
                order[position],
                operations.collect(),
            ));
        } else if !(0..=last).any(|it| simulation.try_leave(it) || simulation.try_enter(it)) {
            simulation.advance();
        }
    }
    Schedule::new(instance, timed)
}

struct Simulation<'a> {
    shop: &'a Instance,
    order: &'a [JobId],
    now: Time,
    machines: Vec<Machine>,
}

struct Machine {
    /// The position of the job that is on it, or that comes next.
    position: usize,
    is_occupied: bool,
    /// What is left of that job's processing if it is on the machine, or else of its changeover.
    work_left: Time,
    /// What has happened to that job here so far.
    current: Operation,
    /// The operations that have ended, of the jobs that are still on the line.
    done: VecDeque<Operation>,
    /// The jobs in the buffer behind it.
    buffered: usize,
    is_open: bool,
    /// The next moment at which it may open or close.
    may_switch: Time,
}

impl<'a> Simulation<'a> {
    fn new(shop: &'a Instance, order: &'a [JobId]) -> Self {
        let (now, started) = (shop.now().unwrap_or(0), shop.started());
        let machine = |machine| {
            let (is_open, may_switch) = opening(shop, machine, now);
            // Of the jobs at the machine, the last to come stands on it, and the others behind it.
            let here = Vec::from_iter(started.iter().filter(|it| it.machine == machine));
            let buffered = here.len().saturating_sub(1);
            let position = started.iter().filter(|it| it.machine > machine).count() + buffered;
            let first = order.get(position).map(|&job| shop.changeover_time(machine, None, job));
            let current = Operation::new(None, now, now, now);
            Machine {
                position,
                is_occupied: !here.is_empty(),
                work_left: here.last().map(|job| job.left).or(first).unwrap_or(0),
                current,
                done: vec![current; position].into(),
                buffered,
                is_open,
                may_switch,
            }
        };
        Self { shop, order, now, machines: (0..shop.machine_count()).map(machine).collect() }
    }

    /// Whether a machine could take its next job now.
    fn is_ready(&self, machine: usize) -> bool {
        let Machine { position, is_occupied, work_left, is_open, .. } = self.machines[machine];
        position < self.order.len() && is_open && !is_occupied && work_left == 0
    }

    /// Moves a finished job into the buffer. That may be over its size if the job at its head can
    /// enter the next machine, which then happens at the same moment.
    fn try_leave(&mut self, index: usize) -> bool {
        let Machine { position, is_occupied, work_left, buffered, .. } = self.machines[index];
        let places = self.shop.buffers().get(index).and_then(|buffer| buffer.places());
        let has_place = |places| buffered < places + usize::from(self.is_ready(index + 1));
        if !is_occupied
            || work_left > 0
            || !places.map(|it| it.min(self.order.len())).is_none_or(has_place)
        {
            return false;
        }
        let was_here = self.shop.started().get(position).is_some_and(|it| it.machine == index);
        let from = (!was_here).then_some(self.order[position]);
        let changeover = |&next| self.shop.changeover_time(index, from, next);
        let machine = &mut self.machines[index];
        machine.current.departure = self.now;
        machine.done.push_back(machine.current);
        machine.current.changeover = None;
        machine.work_left = self.order.get(position + 1).map_or(0, changeover);
        (machine.position, machine.is_occupied) = (position + 1, false);
        machine.buffered += 1;
        true
    }

    fn try_enter(&mut self, index: usize) -> bool {
        if !self.is_ready(index) {
            return false;
        }
        let job = self.order[self.machines[index].position];
        match index.checked_sub(1).map(|before| &mut self.machines[before].buffered) {
            Some(0) => return false,
            Some(buffered) => *buffered -= 1,
            None if self.shop.release(job) > self.now => return false,
            None => {}
        }
        let machine = &mut self.machines[index];
        (machine.is_occupied, machine.work_left) = (true, self.shop.times(job)[index]);
        (machine.current.start, machine.current.end) = (self.now, self.now);
        true
    }

    /// Goes on to the next event. Until then, every open machine works.
    fn advance(&mut self) {
        let is_working = |machine: &Machine| machine.is_open && machine.work_left > 0;
        let release = self.order.get(self.machines[0].position).map(|&job| self.shop.release(job));
        let ends =
            self.machines.iter().filter(|it| is_working(it)).map(|it| self.now + it.work_left);
        let events = self.machines.iter().map(|it| it.may_switch).chain(ends).chain(release);
        let then = events.filter(|&time| time > self.now).min().expect("the line has a machine");
        for (index, machine) in self.machines.iter_mut().enumerate() {
            if is_working(machine) {
                machine.work_left -= then - self.now;
                match machine.is_occupied {
                    true => machine.current.end = then,
                    false => machine.current.changeover.get_or_insert((self.now, then)).1 = then,
                }
            }
            if machine.may_switch == then {
                (machine.is_open, machine.may_switch) = opening(self.shop, index, then);
            }
        }
        self.now = then;
    }
}

/// Whether a machine is open at `now`, and the next moment at which that may change.
fn opening(shop: &Instance, machine: usize, now: Time) -> (bool, Time) {
    let name = Some(&shop.machine_names()[machine]);
    let all = |is_once| shop.shifts().iter().filter(move |shift| shift.is_once == is_once);
    let has_own = all(false).any(|shift| shift.machine.as_ref() == name);
    let shifts = all(false).filter(|it| it.machine.as_ref() == name.filter(|_| has_own));
    let (mut is_in_shift, mut next) = (None, Time::MAX);
    for shift in shifts {
        let since = (i128::from(now) - i128::from(shift.from)).rem_euclid(shift.period.into());
        let left = (i128::from(shift.to) - i128::from(shift.from)).min(shift.period.into()) - since;
        *is_in_shift.get_or_insert(false) |= left > 0;
        next = next.min(now + if left > 0 { left as Time } else { shift.period - since as Time });
    }
    let last = all(true).map(|shift| shift.to).max().unwrap_or(now);
    let is_past_all = is_in_shift.is_none() && now >= last;
    for shift in all(true).filter(|it| it.machine.is_none() || it.machine.as_ref() == name) {
        *is_in_shift.get_or_insert(is_past_all) |= (shift.from..shift.to).contains(&now);
        next =
            [shift.from, shift.to, last].into_iter().filter(|&it| it > now).fold(next, Time::min);
    }
    let mut is_open = is_in_shift.unwrap_or(true);
    for row in
        shop.downtime().iter().filter(|it| it.machine.is_none() || it.machine.as_ref() == name)
    {
        is_open &= !(row.from..row.to).contains(&now);
        next = [row.from, row.to].into_iter().filter(|&time| time > now).fold(next, Time::min);
    }
    (is_open, next)
}
