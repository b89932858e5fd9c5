//! Plans the stages of the route bound. Work is in units of about a microsecond.
//!
//! A stage makes the passes cheaper, but they may be cheap enough already. So each is due only when
//! the passes have cost a part of it, and that part is larger where it can gain little.

use bfsp_model::Cost;

use super::stage::{Size, Stage};

/// The profiles for each job after the first stage, and the factor by which each later one adds.
const FIRST_PROFILES: usize = 70;
const GROWTH: usize = 2;

/// A stage that adds profiles up to less than this fraction of its plan found no more worth adding.
const SATURATED: f64 = 0.7;

/// A stage is due when the passes since the last one have cost this multiple of its work: the first
/// while rounding explains half of the gap or more, and the second after that.
const SHORT_WAIT: f64 = 0.2;
const LONG_WAIT: f64 = 0.7;

/// If each doubling of the profiles left more than this part of the gap, the next stage waits so long instead.
const FRUITLESS_REST: f64 = 0.96;
const LONGEST_WAIT: f64 = 8.0;

/// A proof is in reach while rounding explains that much, and each doubling of the profiles leaves at
/// most this part of the gap.
const PROMISING_REST: f64 = 0.72;

pub(in crate::exact) struct RouteSchedule {
    size: Size,
    /// The work that its stages may take in all, and have taken.
    budget: u64,
    pub work: u64,
    /// The bytes that the bound may take, and those once a proof is in reach.
    memory: [u64; 2],
    is_proof_in_reach: bool,
    last: Option<StageResult>,
    /// The next stage, and the work of the passes at which it is due.
    next: Option<(Stage, u64)>,
}

/// Where a stage has left the bound.
#[derive(Clone, Copy)]
pub(in crate::exact) struct StageResult {
    pub profiles: usize,
    /// It may be negative.
    pub bound: Cost,
    /// About how much more the routes would cost if no front were rounded.
    pub rounding: f64,
    /// The work of the passes so far.
    pub pass_work: u64,
}

impl RouteSchedule {
    /// A schedule within `budget` units of work, unless not even one stage fits. The first stage is due at
    /// once, unless the passes have `another_bound` to begin with.
    pub fn new(size: Size, budget: u64, memory: [u64; 2], another_bound: bool) -> Option<Self> {
        let mut schedule = Self {
            size,
            budget,
            work: 0,
            memory,
            is_proof_in_reach: false,
            last: None,
            next: None,
        };
        schedule.plan(if another_bound { SHORT_WAIT } else { 0.0 });
        schedule.next.is_some().then_some(schedule)
    }

    /// The next stage, and the work of the passes at which it is due.
    pub fn next(&self) -> Option<(Stage, u64)> {
        self.next
    }

    /// Notes that the stage took this work, and plans another. `best` is the cost of the best sequence.
    pub fn finished(&mut self, work: u64, result: StageResult, best: Cost) {
        let gap = (best - result.bound) as f64;
        let rounds_much = 2.0 * result.rounding >= gap;
        let before = self.last.replace(result);
        let leaves_at_most = |rest: f64| {
            let before = before?;
            let doublings = (result.profiles as f64 / before.profiles as f64).log2();
            Some(gap <= (best - before.bound) as f64 * rest.powf(doublings))
        };
        self.is_proof_in_reach = rounds_much && leaves_at_most(PROMISING_REST) == Some(true);
        self.work += work;
        let planned = self.next.take().map_or(0, |(stage, _)| stage.to);
        if result.profiles as f64 >= SATURATED * planned as f64 {
            self.plan(match leaves_at_most(FRUITLESS_REST) {
                _ if rounds_much => SHORT_WAIT,
                Some(false) => LONGEST_WAIT,
                _ => LONG_WAIT,
            });
        }
    }

    /// Makes room for a table.
    pub fn limit_memory(&mut self, bytes: u64) {
        self.memory = self.memory.map(|own| own.min(bytes));
        self.next = self.next.filter(|&(stage, _)| self.fits(stage));
    }

    fn plan(&mut self, wait: f64) {
        let since = self.last.map_or(0, |last| last.pass_work);
        let due = |stage: Stage| since.saturating_add((wait * stage.work(self.size) as f64) as u64);
        self.next = self.next_stage().map(|stage| (stage, due(stage)));
    }

    fn fits(&self, stage: Stage) -> bool {
        let room = stage.room(self.size.jobs);
        room <= self.size.most_profiles()
            && self.size.bytes(room) <= self.memory[usize::from(self.is_proof_in_reach)]
            && self.work + stage.work(self.size) <= self.budget
    }

    fn next_stage(&self) -> Option<Stage> {
        let from = self.last.map_or(0, |last| last.profiles);
        let (least, wanted) = match from {
            0 => (2 * Stage::seeds(self.size.jobs), FIRST_PROFILES * self.size.jobs),
            _ => (from + from / 3, GROWTH * from),
        };
        let sizes = std::iter::successors(Some(least), |&to| Some(to + 1 + to / 16));
        let sizes = sizes.take_while(|&to| to <= GROWTH * wanted);
        let largest = sizes.take_while(|&to| self.fits(Stage { from, to })).last()?;
        // A stage that would leave too little for another takes all that there is.
        Some(Stage { from, to: if 2 * largest > 3 * wanted { wanted } else { largest } })
    }
}

#[cfg(test)]
mod tests {
    use bfsp_eval::internal::Problem;
    use bfsp_model::{Instance, Job, Objective};

    use super::*;

    /// The schedule after two stages whose bounds are these, if the best cost is 1,000 and the modest memory
    /// holds a third only with `spare` bytes.
    fn schedule_after(bounds: [Cost; 2], rounding: f64, spare: u64) -> RouteSchedule {
        let jobs = (0..20).map(|job| Job::new(job.to_string(), [50, 60 + job]));
        let shop = Instance::builder(["cut", "weld"]).jobs(jobs).build().unwrap();
        let size =
            Size::of(&Problem::new(&shop, Objective::FlowTime), &Vec::from_iter(0..20)).unwrap();
        let memory = [size.bytes(Stage { from: 0, to: 3000 }.room(20)) + spare, 1 << 40];
        let mut schedule = RouteSchedule::new(size, u64::MAX / 2, memory, false).unwrap();
        for bound in bounds {
            let profiles = schedule.next().unwrap().0.to;
            schedule.finished(1000, StageResult { profiles, bound, rounding, pass_work: 0 }, 1000);
        }
        schedule
    }

    fn third_stage(bounds: [Cost; 2], rounding: f64) -> Option<Stage> {
        Some(schedule_after(bounds, rounding, 0).next()?.0)
    }

    #[test]
    fn a_stage_that_gained_next_to_nothing_puts_the_next_off() {
        let due = |bounds| schedule_after(bounds, 0.0, 1 << 40).next().unwrap().1;
        assert!(due([600, 605]) > 10 * due([600, 700]));
    }

    #[test]
    fn the_bound_outgrows_modest_memory_only_while_it_closes_the_gap_fast() {
        assert!(third_stage([600, 800], 150.0).is_some_and(|stage| stage.to == 2 * stage.from));
        assert!(third_stage([600, 650], 300.0).is_none());
        assert!(third_stage([600, 800], 50.0).is_none());
    }
}
