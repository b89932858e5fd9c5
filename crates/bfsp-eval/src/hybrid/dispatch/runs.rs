//! Places a job at once on a run of stages that greatest waits tie together.

use bfsp_model::internal::{Openings, StageRule};
use bfsp_model::{JobId, Time};

use super::floor::{Floor, Machine};
use super::{Dispatcher, Log};

impl Dispatcher<'_> {
    pub(super) fn place_run(
        &mut self,
        floor: &mut Floor,
        held: Machine,
        open: usize,
        log: &mut impl Log,
    ) -> Time {
        let (layout, job, begun) = (self.layout, held.job as JobId, self.chosen.len());
        self.clear_run(floor, held, open, None, log);
        if !self.time_run(floor, held, begun) {
            // The hours of these machines never meet, but the shop was checked to have some that do.
            self.chosen.truncate(begun);
            let route = layout.passages.route(job, held.next as usize).expect("the job can pass");
            self.clear_run(floor, held, open, Some(&route), log);
            assert!(self.time_run(floor, held, begun), "the job can pass");
        }
        for (step, &machine) in self.chosen[begun..].iter().enumerate() {
            self.occupy(floor, job, machine, self.stays[step], log);
            if let Some(&(next_start, _)) = self.stays.get(step + 1) {
                let left = floor.leave(
                    layout,
                    layout.shop.stage_of(machine),
                    self.stays[step].1,
                    next_start,
                );
                (floor.machines[machine].free, floor.machines[machine].ready) = (left, Time::MAX);
                log.leave(job, machine, left);
            }
        }
        self.chosen.truncate(begun);
        self.stays[0].0
    }

    /// Clears a machine at each of the tied stages: the best, or else that of the `route`.
    fn clear_run(
        &mut self,
        floor: &mut Floor,
        held: Machine,
        mut open: usize,
        route: Option<&[usize]>,
        log: &mut impl Log,
    ) {
        let (layout, job, begun) = (self.layout, held.job as JobId, self.chosen.len());
        let (mut next, mut ready) = (Some(held.next as usize), held.ready);
        while let Some(stage) = next {
            let machine = match route {
                Some(route) => route[self.chosen.len() - begun],
                None => self.choose(floor, job, (stage, ready), open, log),
            };
            ready = self.clear(floor, job, machine, ready, log).1 + layout.stages[stage].min_wait;
            self.chosen.push(machine);
            open = stage + 1;
            next = layout.stages[stage].max_wait.and(layout.next_stage(job, open));
        }
    }

    /// Finds the stays on the machines that are chosen from `begun` on, unless the job can never pass them.
    fn time_run(&mut self, floor: &Floor, held: Machine, begun: usize) -> bool {
        let (layout, job, run, hours) =
            (self.layout, held.job as JobId, &self.chosen[begun..], &self.hours);
        self.stays.clear();
        self.stays.extend(run.iter().map(|&index| {
            let Machine { free, family, .. } = floor.machines[index];
            (hours[index].work(free, layout.changeover(index, family, job)).max(held.ready), 0)
        }));
        let limit =
            layout.passages.latest_start(self.stays.iter().map(|it| it.0).max().unwrap_or(0));
        let step = |step: usize| {
            (hours[run[step]].rule, &hours[run[step]], layout.shop.times(job)[run[step]])
        };
        StageRule::earliest_stays(step, &mut self.stays, limit)
    }
}
