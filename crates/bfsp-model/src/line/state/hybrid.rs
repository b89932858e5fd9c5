//! The state of a hybrid line, whose jobs may have chosen any machine and overtaken each other.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::{LineState, Setting, Started, check_queue, check_setting};
use crate::JobId;
use crate::job::Job;
use crate::line::facts::State;
use crate::line::fault::{LineError, LineFault, LinePart};
use crate::line::parts::{Buffer, LineParts};
use crate::line::stages::Stages;

impl LineState {
    /// Checks a hybrid line's jobs against its machines and buffers, and tells which have left their machines.
    pub(super) fn fill_stages(
        &mut self,
        parts: &LineParts,
        (machines, stages): (&[String], &Stages),
        buffers: &[Buffer],
        jobs: &[Job],
    ) -> Result<(), LineError> {
        let is_from_plan = |fact: &State| matches!(fact, State::Done { past, .. } | State::OnLine { past, .. } if !past.is_empty());
        let has_pasts = parts.state.iter().any(is_from_plan);
        if !has_pasts {
            self.started.sort_by_key(|job| Reverse(stages.of_machine[job.machine]));
        }
        let mut buffered = vec![Vec::new(); stages.list.len()];
        for (machine, name) in machines.iter().enumerate() {
            let mut queue =
                Vec::from_iter(self.started.iter_mut().filter(|it| it.machine == machine));
            queue.sort_by_key(|job| {
                job.past.last().filter(|_| has_pasts).map(|it| (it.start, it.departure, it.turn))
            });
            let copies = Vec::from_iter(queue.iter().map(|job| Started::clone(job)));
            let Some(last) = copies.last() else { continue };
            check_queue(&copies, None, name, jobs)?;
            check_setting(&copies, self.settings[machine], &parts.state, jobs)?;
            if self.settings[machine] == Setting::None {
                self.settings[machine] = Setting::LastJob(last.row);
            }
            let stage = stages.of_machine[machine];
            for started in queue {
                let (job, at) =
                    (&jobs[started.job], |it: LineFault| Err(it.at(LinePart::State, started.row)));
                if !job.can_use(machine) {
                    return at(LineFault::AtSkippedMachine {
                        job: job.name.clone(),
                        machine: name.clone(),
                    });
                }
                let has_gone = started.past.last().is_some_and(|it| Some(it.departure) < parts.now);
                let has_left = started.row != last.row || started.left == 0 && has_gone;
                if has_left
                    && (stages.machines[stage].end..machines.len()).any(|it| job.can_use(it))
                {
                    buffered[stage].push(job.name.clone());
                    if let Some(places) =
                        buffers[stage].places().filter(|&it| it < buffered[stage].len())
                    {
                        let (jobs, stage) =
                            (buffered.swap_remove(stage), stages.list[stage].name.clone());
                        return at(LineFault::BufferOverfull { jobs, stage, places });
                    }
                }
                started.has_left = has_left;
                if let Some(stay) = started.past.last_mut().filter(|_| has_left && !has_pasts) {
                    stay.departure = stay.end;
                }
            }
        }
        Ok(())
    }

    /// An empty machine of a hybrid line is taken to be set for the job that may have used it and has got least
    /// far since. Jobs choose and overtake, so that is sure only for the one machine of a last stage.
    pub(super) fn guess_settings(
        &mut self,
        parts: &LineParts,
        stages: &Stages,
        jobs: &[Job],
        ids: &HashMap<&String, JobId>,
    ) {
        let stage_of =
            |machine: usize| stages.of_machine.get(machine).copied().unwrap_or(usize::MAX);
        let pasts: HashMap<usize, &Started> = self.started.iter().map(|it| (it.row, it)).collect();
        for (machine, setting) in
            self.settings.iter_mut().enumerate().filter(|it| *it.1 == Setting::None)
        {
            let stage = stage_of(machine);
            let candidates = parts.state.iter().enumerate().filter_map(|(row, fact)| {
                let (State::Done { job, .. } | State::OnLine { job, .. }) = fact else {
                    return None;
                };
                let started = pasts.get(&row);
                let reached = started.map_or(usize::MAX, |it| stage_of(it.machine));
                let stay =
                    started.and_then(|it| it.past.iter().find(|it| stage_of(it.machine) == stage));
                let may_have_used = match stay {
                    Some(stay) => stay.machine == machine,
                    None => {
                        reached > stage && ids.get(job).is_none_or(|&id| jobs[id].can_use(machine))
                    }
                };
                may_have_used.then_some((stay.map(|it| (it.start, it.turn)), Reverse(reached), row))
            });
            let Some((known, _, row)) = candidates.max() else { continue };
            *setting = Setting::LastJob(row);
            let is_sure = stage + 1 == stages.list.len() && stages.machines[stage].len() == 1;
            self.guessed.extend((known.is_none() && !is_sure).then_some(machine));
        }
    }
}
