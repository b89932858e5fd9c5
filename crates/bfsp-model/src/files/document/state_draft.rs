//! The state of the line as it was read, without its times.

use crate::files::values::Ratio;
use crate::{Instance, JobId, Operation, State, Time};

/// The part's times are those of the entries and, once it is settled, the present.
#[derive(Default)]
pub struct StateDraft {
    /// The present that the table or the file states.
    pub now: Option<Ratio>,
    pub entries: Vec<StateEntry>,
}

/// `past` has for each operation so far its machine, and whether it had a changeover. An operation's times follow the
/// entry's own: the changeover's two, if any, and then its start, end and departure.
pub enum StateEntry {
    /// Its time, if it `is_dated`, is its completion.
    Done { job: String, family: Option<String>, is_dated: bool, past: Vec<(usize, bool)> },
    /// Its time is what is left.
    OnLine { job: JobId, machine: usize, past: Vec<(usize, bool)> },
    /// Its time is when it entered the machine.
    Running { job: JobId, machine: usize },
    /// Its time is when it was finished on the machine. That counts only for the waits behind it.
    Finished { job: JobId, machine: usize },
    /// Its time is what is left.
    SetFor { machine: usize, to: String },
}

impl StateEntry {
    pub fn machines_mut(&mut self) -> impl Iterator<Item = &mut usize> {
        let (own, past) = match self {
            Self::Done { past, .. } => (None, &mut past[..]),
            Self::OnLine { machine, past, .. } => (Some(machine), &mut past[..]),
            Self::Running { machine, .. }
            | Self::Finished { machine, .. }
            | Self::SetFor { machine, .. } => (Some(machine), &mut [][..]),
        };
        own.into_iter().chain(past.iter_mut().map(|it| &mut it.0))
    }
}

impl StateDraft {
    pub fn needs_calendars(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| matches!(entry, StateEntry::Running { .. } | StateEntry::Finished { .. }))
    }

    /// The present and the state. If it [needs calendars](Self::needs_calendars), `shop` has them and its stages, in
    /// the ticks of `times`. `overrun` is told the index of each entry whose planned time has run out.
    pub fn resolve(
        self,
        shop: &Instance,
        times: &[Time],
        mut overrun: impl FnMut(usize, JobId, usize),
    ) -> (Time, Vec<State>) {
        let (&now, times) = times.split_last().expect("the present is settled");
        let mut times = times.iter().copied();
        let mut time = || times.next().expect("each entry has its times");
        let machines = shop.machine_names();
        let mut state = Vec::new();
        for (index, entry) in self.entries.into_iter().enumerate() {
            let (fact, past) = match entry {
                StateEntry::Done { job, family: None, is_dated, past } => {
                    (State::done(job, is_dated.then(&mut time)), past)
                }
                StateEntry::Done { job, family: Some(family), is_dated, past } => {
                    (State::done_as(job, family, is_dated.then(&mut time)), past)
                }
                StateEntry::OnLine { job, machine, past } => {
                    (State::on(shop.job_name(job), &machines[machine], time()), past)
                }
                StateEntry::Running { job, machine } => {
                    let worked = shop.worked(machine, time()..now);
                    let left = shop.times(job)[machine].saturating_sub(worked).max(0);
                    (left == 0).then(|| overrun(index, job, machine));
                    (State::on(shop.job_name(job), &machines[machine], left), Vec::new())
                }
                StateEntry::Finished { job, machine } => {
                    let (job, name, finish) = (shop.job_name(job), &machines[machine], time());
                    match shop.stages()[shop.stage_of(machine)].has_waits() {
                        true => (State::finished_on(job, name, finish), Vec::new()),
                        false => (State::on(job, name, 0), Vec::new()),
                    }
                }
                StateEntry::SetFor { machine, to } => {
                    (State::set_for(&machines[machine], to, time()), Vec::new())
                }
            };
            let past = past.into_iter().map(|(machine, has_changeover)| {
                let changeover = has_changeover.then(|| (time(), time()));
                Operation::new(changeover, time(), time(), time()).on(machine)
            });
            state.push(fact.with_past(past.collect()));
        }
        (now, state)
    }
}
