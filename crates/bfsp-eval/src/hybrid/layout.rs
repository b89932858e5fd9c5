//! A hybrid shop in the flat tables that timing reads.

use std::ops::Range;

use bfsp_model::internal::{ChangeoverMatrix, Family, Passages, Started};
use bfsp_model::{Instance, JobId, Operation, Time};

use super::totals::{Terms, Totals};

/// Marks a machine that a job cannot use, or whose openings it does not fit.
const UNUSABLE: Time = -1;

pub struct StageLayout {
    pub machines: Range<usize>,
    /// Those of the buffer behind it; none if it holds every job.
    pub places: Option<usize>,
    pub min_wait: Time,
    pub max_wait: Option<Time>,
}

/// What does not change while plans of one shop are timed.
pub struct Layout<'a> {
    /// The shop.
    pub shop: &'a Instance,
    pub(super) stages: Vec<StageLayout>,
    pub(super) stage_of: Vec<usize>,
    pub(super) passages: Passages<'a>,
    pub(super) now: Time,
    pub(super) has_skips: bool,
    /// By job, then by machine.
    times: Vec<Time>,
    /// By job, then for each stage and one more: the first from there on that it uses, or else their number.
    next: Vec<u16>,
    changeovers: Option<&'a ChangeoverMatrix>,
    pub(super) families: &'a [Family],
    terms: Vec<Terms>,
    /// The mean of the times that the jobs may take on a machine, and at least 1.
    pub mean_time: f64,
    /// Those of the jobs that are done, and of the changeovers that are past.
    pub past: Totals,
}

impl<'a> Layout<'a> {
    /// That of a shop, which need not be hybrid.
    pub fn new(shop: &'a Instance) -> Self {
        let (passages, count) = (Passages::new(shop), shop.stages().len());
        let stages = shop.stages().iter().enumerate().map(|(index, stage)| StageLayout {
            machines: shop.machines_of(index),
            places: shop
                .buffers()
                .get(index)
                .and_then(|it| it.places())
                .filter(|&it| it < shop.job_count()),
            min_wait: stage.min_wait,
            max_wait: shop.stage_rules()[shop.machines_of(index).start].max_wait,
        });
        let (mut times, mut next) = (Vec::new(), Vec::new());
        for job in shop.job_ids() {
            let own = shop.times(job).iter().enumerate();
            times.extend(
                own.map(
                    |(machine, &time)| if passages.fits(job, machine) { time } else { UNUSABLE },
                ),
            );
            next.extend(
                (0..=count).map(|first| shop.stages_of(job, first).next().unwrap_or(count) as u16),
            );
        }
        let usable = times.iter().filter(|&&time| time != UNUSABLE);
        let mean_time =
            usable.clone().map(|&time| time as f64).sum::<f64>() / usable.count().max(1) as f64;
        let (matrix, families) = shop.changeover_matrix();
        let mut layout = Self {
            shop,
            stages: stages.collect(),
            stage_of: (0..shop.machine_count()).map(|machine| shop.stage_of(machine)).collect(),
            passages,
            now: shop.now().unwrap_or(0),
            has_skips: next
                .iter()
                .enumerate()
                .any(|(index, &stage)| usize::from(stage) != index % (count + 1)),
            times,
            next,
            changeovers: Some(&**matrix).filter(|it| !it.is_zero()),
            families,
            terms: shop.job_ids().map(|job| Terms::new(shop, job)).collect(),
            mean_time: mean_time.max(1.0),
            past: Totals::default(),
        };
        layout.past = layout.past_totals();
        layout
    }

    fn past_totals(&self) -> Totals {
        let (shop, mut totals) = (self.shop, Totals::default());
        for &(job, finish) in shop.completed() {
            finish.inspect(|&finish| self.finish(&mut totals, job, finish));
        }
        // Only the jobs of the sequence count in the makespan, and one that is left ends no earlier than now.
        totals.makespan = 0;
        for started in shop.started() {
            let changeover = |stay: &Operation| {
                stay.changeover.map(|(from, to)| shop.calendar(stay.machine).open_time(from..to))
            };
            totals.changeovers += started.past.iter().filter_map(changeover).sum::<Time>();
            if let Some(last) =
                started.past.last().filter(|_| started.machine == shop.machine_count())
            {
                self.finish(&mut totals, started.job, last.departure);
            }
        }
        totals
    }

    /// A job's time on a machine, if it can run there.
    #[inline(always)]
    pub fn time(&self, job: JobId, machine: usize) -> Option<Time> {
        Some(self.times[job * self.stage_of.len() + machine]).filter(|&time| time != UNUSABLE)
    }

    /// The first stage from `first` on that a job uses.
    #[inline(always)]
    pub(super) fn next_stage(&self, job: JobId, first: usize) -> Option<usize> {
        Some(self.next[job * (self.stages.len() + 1) + first].into())
            .filter(|&it| it < self.stages.len())
    }

    /// What stands for the family before a machine's first job.
    pub(super) fn first_family(&self) -> Family {
        self.shop.changeover_matrix().0.families()
    }

    #[inline(always)]
    pub(super) fn changeover(&self, machine: usize, from: Family, job: JobId) -> Time {
        self.changeovers.map_or(0, |matrix| matrix.between(from, self.families[job])[machine])
    }

    /// Adds a job that leaves the line at this moment.
    #[inline]
    pub fn finish(&self, totals: &mut Totals, job: JobId, time: Time) {
        totals.add(self.terms[job], self.shop.working_time(time), 2.0 * self.mean_time);
    }

    /// [`Totals::mean_end`], from the moment at which each machine is left for the last time.
    pub(super) fn mean_end(&self, ends: impl Iterator<Item = Time>) -> f64 {
        ends.map(|end| self.shop.working_time(end) as f64).sum::<f64>()
            / self.shop.machine_count() as f64
    }

    /// The jobs on the line, each with the operation that it is at.
    pub fn on_line(&self) -> impl Iterator<Item = (&'a Started, Operation)> + use<'a> {
        let shop = self.shop;
        shop.started().iter().filter_map(move |started| Some((started, current(shop, started)?)))
    }

    /// The number of operations that have yet to start.
    pub fn operation_count(&self) -> usize {
        let (shop, count) = (self.shop, |job, first| self.shop.stages_of(job, first).count());
        let on_line = self.on_line().map(|(it, _)| count(it.job, shop.stage_of(it.machine) + 1));
        let waiting = shop.frozen()[shop.started().len()..].iter().chain(shop.free());
        on_line.chain(waiting.map(|&job| count(job, 0))).sum()
    }
}

/// The operation that a job on the line is at, if it leaves as soon as it can. What is not known shows as now.
pub fn current(shop: &Instance, started: &Started) -> Option<Operation> {
    let (now, machine) = (shop.now().unwrap_or(0), started.machine);
    let running =
        shop.stage_rules().get(machine)?.finish(shop.calendar(machine), now, started.left);
    let known =
        started.past.last().copied().unwrap_or(Operation::new(None, now, now, now).on(machine));
    let end = started.finish(now).unwrap_or(running);
    let mut stay = known;
    (stay.start, stay.end) = (known.start.min(now), end);
    stay.departure = if started.has_left { known.departure.clamp(end, now) } else { running };
    Some(stay)
}
