use std::ops::Range;
use std::sync::Arc;

use crate::job::Job;
use crate::line::{
    Buffer, Calendar, Changeover, ChangeoverMatrix, Downtime, Family, Line, Shift, Stage,
    StageRule, Started, State,
};
use crate::order_rules::OrderRules;
use crate::validation;
use crate::{Cost, JobId, Time};

/// A valid shop: at least one machine and one job, distinct names, and totals that fit [`Cost`].
///
/// Methods that take a [`JobId`] or a machine's index panic if there is none such, as indexing does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub(crate) machines: Vec<String>,
    pub(crate) jobs: Vec<Job>,
    pub(crate) line: Arc<Line>,
}

impl Instance {
    /// The number of jobs.
    #[inline]
    pub fn job_count(&self) -> usize {
        self.jobs.len()
    }

    /// The number of machines.
    #[inline]
    pub fn machine_count(&self) -> usize {
        self.machines.len()
    }

    /// Every job, in the order in which they were given.
    #[inline]
    pub fn job_ids(&self) -> Range<JobId> {
        0..self.jobs.len()
    }

    /// The machines' names, in the order of the line.
    pub fn machine_names(&self) -> &[String] {
        &self.machines
    }

    /// A job as it was given, to build a changed shop from.
    pub fn job(&self, job: JobId) -> &Job {
        &self.jobs[job]
    }

    /// A job's name.
    pub fn job_name(&self, job: JobId) -> &str {
        &self.jobs[job].name
    }

    /// A job's processing time on each machine.
    #[inline]
    pub fn times(&self, job: JobId) -> &[Time] {
        &self.jobs[job].times
    }

    /// Whether a job can use a machine, and does not [skip](Job::skip) it.
    #[inline]
    pub fn can_use(&self, job: JobId, machine: usize) -> bool {
        self.jobs[job].can_use(machine)
    }

    /// A job's due date, if it has one.
    #[inline]
    pub fn due(&self, job: JobId) -> Option<Time> {
        self.jobs[job].due
    }

    /// A job's weight.
    #[inline]
    pub fn weight(&self, job: JobId) -> Cost {
        self.jobs[job].weight
    }

    /// A job's release date.
    #[inline]
    pub fn release(&self, job: JobId) -> Time {
        self.jobs[job].release
    }

    /// Whether any job has a due date.
    pub fn has_due_dates(&self) -> bool {
        self.jobs.iter().any(|job| job.due.is_some())
    }

    /// Whether any job's weight differs from 1.
    pub fn has_weights(&self) -> bool {
        self.jobs.iter().any(|job| job.weight != 1)
    }

    /// Whether any job is released after time 0.
    pub fn has_release_dates(&self) -> bool {
        self.jobs.iter().any(|job| job.release != 0)
    }

    /// A job's family, if it has one.
    pub fn family(&self, job: JobId) -> Option<&str> {
        self.jobs[job].family.as_deref()
    }

    /// Whether a job's due date is firm.
    pub fn is_firm(&self, job: JobId) -> bool {
        self.jobs[job].is_firm
    }

    /// Whether any job has a due date that is firm.
    pub fn has_firm_dates(&self) -> bool {
        self.jobs.iter().any(|job| job.is_firm && job.due.is_some())
    }

    /// The names of the jobs that a job comes after, as they were given.
    pub fn after(&self, job: JobId) -> &[String] {
        &self.jobs[job].after
    }

    /// The pins as they were given: a job's name, and its position from 1.
    pub fn pins(&self) -> &[(String, usize)] {
        &self.line.parts.pins
    }

    /// The moment at which the plan begins, if one was given.
    pub fn now(&self) -> Option<Time> {
        self.line.parts.now
    }

    /// The state of the line at that moment, as it was given.
    pub fn state(&self) -> &[State] {
        &self.line.parts.state
    }

    /// The jobs that are done and so in no sequence, with their completion times where those are known.
    pub fn completed(&self) -> &[(JobId, Option<Time>)] {
        &self.line.state.completed
    }

    /// The buffer behind each stage but the last.
    pub fn buffers(&self) -> &[Buffer] {
        &self.line.buffers
    }

    /// The changeovers as they were given.
    pub fn changeovers(&self) -> impl ExactSizeIterator<Item = Changeover<'_>> {
        self.line.parts.changeovers()
    }

    /// How long a machine's changeover to a job takes: from another, or else the first one
    /// of the plan there, which the line's [state](Instance::state) decides.
    pub fn changeover_time(&self, machine: usize, from: Option<JobId>, to: JobId) -> Time {
        let Line { changeovers, families, .. } = &*self.line;
        let from = from.map_or(changeovers.families(), |job| families[job]);
        changeovers.between(from, families[to])[machine]
    }

    /// The shifts as they were given.
    pub fn shifts(&self) -> &[Shift] {
        &self.line.parts.shifts
    }

    /// The downtime as it was given.
    pub fn downtime(&self) -> &[Downtime] {
        &self.line.parts.downtime
    }

    /// Every stage, in the order of the line.
    pub fn stages(&self) -> &[Stage] {
        &self.line.stages.list
    }

    /// The index of a machine's stage.
    #[inline]
    pub fn stage_of(&self, machine: usize) -> usize {
        self.line.stages.of_machine[machine]
    }

    /// Whether this is a *hybrid* flow shop: a stage has several machines, or a job skips one. Jobs may then
    /// overtake, and a sequence is the order in which they enter the line.
    pub fn is_hybrid(&self) -> bool {
        self.line.stages.is_hybrid
    }

    /// The jobs with which every sequence begins, in their order: those on the line, then those that
    /// were frozen by name.
    pub fn frozen(&self) -> &[JobId] {
        &self.line.order.frozen
    }

    /// The *working time* from 0 to `time`: how long at least one machine is open. It is negative
    /// before 0. Objectives take completions and due dates on this clock.
    pub fn working_time(&self, time: Time) -> Time {
        let working = &self.line.calendars.working;
        if working.is_always_open() { time } else { working.clock(time) }
    }

    /// Whether any buffer has a place.
    pub fn has_buffers(&self) -> bool {
        self.line.has_buffers()
    }

    /// Whether any changeover takes time.
    pub fn has_changeovers(&self) -> bool {
        !self.line.changeovers.is_zero()
    }

    /// Whether any machine is ever closed.
    pub fn has_calendar(&self) -> bool {
        !self.line.calendars.is_always_open()
    }
}

/// Shared with the other `bfsp` crates of the same version. Not part of the stable interface.
#[doc(hidden)]
impl Instance {
    /// Whether the line is the paper's: no buffers, changeovers, closed time, modes, waits, frozen jobs or state.
    pub fn is_plain_line(&self) -> bool {
        self.line.is_plain()
    }

    /// The first of the [frozen](Instance::frozen) jobs, which have entered the line.
    pub fn started(&self) -> &[Started] {
        &self.line.state.started
    }

    /// The names of the frozen jobs as they were given.
    pub fn frozen_names(&self) -> &[String] {
        &self.line.parts.frozen
    }

    /// The jobs that are left to order, as the shop lists them.
    pub fn free(&self) -> &[JobId] {
        &self.line.order.free
    }

    /// The number of jobs in a sequence: all but the [completed](Instance::completed) ones.
    pub fn sequence_length(&self) -> usize {
        self.jobs.len() - self.completed().len()
    }

    /// The predecessors and pins among the [free](Instance::free) jobs, by their indices there.
    pub fn order_rules(&self) -> Option<&Arc<OrderRules>> {
        self.line.order.rules.as_ref()
    }

    /// Whether it has anything that release 0.1.0 and the formats of version 2 cannot hold: a present, a
    /// firm date, a predecessor or a pin.
    pub fn has_state_or_rules(&self) -> bool {
        let has_wish = |job: &Job| job.is_firm || !job.after.is_empty();
        self.now().is_some() || !self.pins().is_empty() || self.jobs.iter().any(has_wish)
    }

    /// Whether any stage has a mode or a wait, which the formats of version 3 cannot hold.
    pub fn has_stage_rules(&self) -> bool {
        !self.line.stages.is_plain
    }

    /// Whether it is hybrid or a stage has a name of its own, which the formats of version 4 cannot hold.
    pub fn has_choices_or_stage_names(&self) -> bool {
        self.is_hybrid() || self.stages().iter().any(|stage| !stage.machines.is_empty())
    }

    /// The machines of a stage.
    #[inline]
    pub fn machines_of(&self, stage: usize) -> Range<usize> {
        self.line.stages.machines[stage].clone()
    }

    /// The stages from `first` on at which a job can use a machine.
    pub fn stages_of(&self, job: JobId, first: usize) -> impl Iterator<Item = usize> {
        let stages = first..self.stages().len();
        stages.filter(move |&stage| self.machines_of(stage).any(|it| self.can_use(job, it)))
    }

    /// The fact of the [state](Instance::state) that says what a machine is set for, if any does.
    pub fn setting(&self, machine: usize) -> Option<&State> {
        Some(&self.state()[self.line.state.settings.get(machine)?.row()?])
    }

    /// The machines for which that fact is only the likeliest.
    pub fn guessed_settings(&self) -> &[usize] {
        &self.line.state.guessed
    }

    /// How each machine is timed.
    pub fn stage_rules(&self) -> &[StageRule] {
        &self.line.stages.rules
    }

    /// How much of an operation that is running on a machine gets done in a span.
    pub fn worked(&self, machine: usize, span: Range<Time>) -> Time {
        self.stage_rules()[machine].worked(self.calendar(machine), span)
    }

    /// When a machine is open.
    pub fn calendar(&self, machine: usize) -> &Calendar {
        self.line.calendars.of(machine)
    }

    /// When at least one machine is open.
    pub fn working_calendar(&self) -> &Calendar {
        &self.line.calendars.working
    }

    /// Whether all machines have the same calendar.
    pub fn shares_calendar(&self) -> bool {
        self.line.calendars.is_shared()
    }

    /// The changeovers by family, and each job's family.
    pub fn changeover_matrix(&self) -> (&Arc<ChangeoverMatrix>, &[Family]) {
        (&self.line.changeovers, &self.line.families)
    }

    /// The number of pairs of different families that no changeover covers.
    pub fn unlisted_changeover_count(&self) -> u64 {
        self.line.unlisted.count
    }

    /// Some of those pairs, as a job of each: the first four, and one of every family that is in any.
    pub fn unlisted_changeovers(&self) -> &[(JobId, JobId)] {
        &self.line.unlisted.examples
    }

    /// A time that no departure exceeds in any sequence.
    pub fn horizon(&self) -> Time {
        validation::line_horizon(&self.jobs, &self.line) as Time
    }

    /// Calls `visit` with all that a schedule's value depends on. Stored checkpoints hold a hash of
    /// these numbers, so a new field adds its own at the end, and none while it has its default.
    pub fn for_each_number(&self, mut visit: impl FnMut(i64)) {
        // The patterns name every field, so that a new one cannot be forgotten here.
        let Self { machines, jobs, line } = self;
        visit(machines.len() as i64);
        for job in jobs {
            let Job {
                name: _,
                times,
                skipped: _,
                due,
                weight,
                release,
                family: _,
                is_firm: _,
                after: _,
            } = job;
            let terms = [due.is_some().into(), due.unwrap_or(0), *weight, *release];
            times.iter().copied().chain(terms).for_each(&mut visit);
        }
        if !line.is_plain() {
            // No job begins with a negative time, so the line's numbers cannot pass for a job's.
            visit(-(jobs.len() as i64));
        }
        line.for_each_number(&mut visit);
        if self.has_state_or_rules() {
            visit(i64::MIN);
            jobs.iter().for_each(|job| visit(job.is_firm.into()));
            line.for_each_number_of_state_and_rules(&mut visit);
        }
        line.stages.for_each_number(&mut visit);
        if self.is_hybrid() {
            let skips = jobs.iter().flat_map(|job| job.skipped.iter().chain([&usize::MAX]));
            line.stages.of_machine.iter().chain(skips).for_each(|&number| visit(number as i64));
        }
    }
}
