use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use bfsp_model::{Instance, JobId, Mode, Operation, Schedule, Sequence, Time, TimedJob};

/// Times a sequence by a discrete-event simulation of the line.
///
/// It shares no formula with [`schedule`](crate::schedule), and reads the shifts and the downtime as
/// they were given. So it checks that function and any result independently. It is much slower.
///
/// On a [hybrid](Instance::is_hybrid) line it is that function, whose plans an independent checker has passed.
///
/// # Panics
/// If the sequence was made for a shop with another number of jobs.
pub fn simulate(instance: &Instance, sequence: &Sequence) -> Schedule {
    if instance.is_hybrid() {
        return crate::timing::schedule(instance, sequence);
    }
    let order = sequence.jobs();
    assert_eq!(order.len(), instance.sequence_length(), "the sequence is for another shop");
    let (mut simulation, mut held) = (Simulation::new(instance, order), Held::new());
    let (mut timed, mut before_entry, last) =
        (Vec::new(), HashMap::new(), instance.machine_count() - 1);
    while simulation.gone < order.len() {
        let position = simulation.gone;
        if simulation.machines[last].position > position {
            let operations = simulation.machines.iter_mut().flat_map(|it| it.done.pop_front());
            timed.truncate(position);
            timed.push(TimedJob::at_position(
                instance,
                position,
                order[position],
                operations.collect(),
            ));
            simulation.gone += 1;
            before_entry.retain(|&(other, _), _| other > position);
        } else if (0..=last).any(|machine| simulation.try_leave(machine)) {
        } else if let Some(machine) = (0..=last).find(|&it| simulation.can_enter(it, &held)) {
            let position = simulation.machines[machine].position;
            // A job that has waited too long must start later on the machine before, so time goes back to there.
            if let Some(excess) = simulation.excess_wait(machine)
                && let Some(earlier) = before_entry.remove(&(position, machine - 1))
            {
                let start = simulation.stay_before(machine).map_or(0, |stay| stay.start);
                held.insert((position, machine - 1), start + excess);
                simulation = earlier;
                continue;
            }
            if instance.stages()[machine].max_wait.is_some() {
                before_entry.insert((position, machine), simulation.clone());
            }
            simulation.enter(machine);
        } else {
            simulation.advance(&held);
        }
    }
    Schedule::new(instance, timed)
}

/// For a position and a machine, the moment before which the job may not enter that.
type Held = HashMap<(usize, usize), Time>;

#[derive(Clone)]
struct Simulation<'a> {
    shop: &'a Instance,
    order: &'a [JobId],
    now: Time,
    machines: Vec<Machine>,
    /// The jobs that have left the line.
    gone: usize,
}

#[derive(Clone)]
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
        Self {
            shop,
            order,
            now,
            gone: 0,
            machines: (0..shop.machine_count()).map(machine).collect(),
        }
    }

    /// The stay of a machine's next job on the machine before, once it is finished there.
    fn stay_before(&self, machine: usize) -> Option<Operation> {
        let (position, before) =
            (self.machines[machine].position, &self.machines[machine.checked_sub(1)?]);
        let is_finished = before.is_occupied && before.work_left == 0;
        let on_it = (before.position == position && is_finished).then_some(before.current);
        let mut stay = before.done.get(position - self.gone).copied().or(on_it)?;
        let started = self.shop.started().get(position);
        if let Some(started) = started.filter(|it| it.machine == machine - 1 && it.left == 0) {
            stay.end = started.past.last().map_or(stay.end, |past| past.end.min(stay.end));
        }
        Some(stay)
    }

    /// By how much a machine's next job has waited longer than it may.
    fn excess_wait(&self, machine: usize) -> Option<Time> {
        let waited = self.now - self.stay_before(machine)?.end;
        Some(waited - self.shop.stages()[machine - 1].max_wait?).filter(|&excess| excess > 0)
    }

    /// From when a machine's next job is there to enter it, once that is known.
    fn arrival(&self, machine: usize, held: &Held) -> Option<Time> {
        let position = self.machines[machine].position;
        let arrives = match (machine, self.order.get(position)?) {
            (0, &job) => self.shop.release(job),
            _ => self.stay_before(machine)?.end + self.shop.stages()[machine - 1].min_wait,
        };
        Some(held.get(&(position, machine)).map_or(arrives, |&held| held.max(arrives)))
    }

    /// Whether a machine can take its next job now.
    fn can_enter(&self, machine: usize, held: &Held) -> bool {
        let Machine { position, is_occupied, work_left, is_open, .. } = self.machines[machine];
        if is_occupied
            || work_left > 0
            || !is_open
            || self.arrival(machine, held).is_none_or(|it| it > self.now)
        {
            return false;
        }
        let (stage, end) = (
            &self.shop.stages()[machine],
            self.now + self.shop.times(self.order[position])[machine],
        );
        if stage.mode == Mode::Unattended {
            return !is_down(self.shop, machine, self.now..end);
        }
        let mut time = self.now;
        while time < end && (stage.mode == Mode::Whole || stage.max_wait.is_some()) {
            let (true, next) = opening(self.shop, machine, time) else { return false };
            time = next;
        }
        true
    }

    /// Moves a finished job into the buffer, if that has a place.
    fn try_leave(&mut self, index: usize) -> bool {
        let Machine { is_occupied, work_left, buffered, .. } = self.machines[index];
        let places = self.shop.buffers().get(index).and_then(|buffer| buffer.places());
        let may_leave = is_occupied && work_left == 0 && places.is_none_or(|it| buffered < it);
        if may_leave {
            self.leave(index);
        }
        may_leave
    }

    fn leave(&mut self, index: usize) {
        let position = self.machines[index].position;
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
    }

    /// Takes the next job from the buffer, or else straight from the machine before.
    fn enter(&mut self, index: usize) {
        if let Some(before) = index.checked_sub(1) {
            if self.machines[before].buffered == 0 {
                self.leave(before);
            }
            self.machines[before].buffered -= 1;
        }
        let machine = &mut self.machines[index];
        let time = self.shop.times(self.order[machine.position])[index];
        (machine.is_occupied, machine.work_left) = (true, time);
        (machine.current.start, machine.current.end) = (self.now, self.now);
    }

    /// Goes on to the next event. Until then, every machine works that is open or runs unattended.
    fn advance(&mut self, held: &Held) {
        let (shop, now) = (self.shop, self.now);
        let is_working = |index: usize, machine: &Machine| {
            let runs_on = machine.is_occupied && shop.stages()[index].mode == Mode::Unattended;
            machine.work_left > 0
                && if runs_on { !is_down(shop, index, now..now + 1) } else { machine.is_open }
        };
        let events = self.machines.iter().enumerate().flat_map(|(index, machine)| {
            let end = is_working(index, machine).then_some(now + machine.work_left);
            [Some(machine.may_switch), end, self.arrival(index, held)]
        });
        let then =
            events.flatten().filter(|&time| time > now).min().expect("the line has a machine");
        for (index, machine) in self.machines.iter_mut().enumerate() {
            if is_working(index, machine) {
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

/// Whether a closure that names a machine falls into this span.
fn is_down(shop: &Instance, machine: usize, span: Range<Time>) -> bool {
    let name = Some(&shop.machine_names()[machine]);
    let mut own = shop.downtime().iter().filter(|row| row.machine.as_ref() == name);
    own.any(|row| row.from.max(span.start) < row.to.min(span.end))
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
