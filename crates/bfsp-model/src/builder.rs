use std::sync::Arc;

use crate::instance::Instance;
use crate::job::Job;
use crate::line::{Buffer, Changeover, Downtime, Line, LineParts, Shift, Stage, State};
use crate::passages::Passages;
use crate::validation::{self, InstanceError};
use crate::{JobId, Time, parallel};

/// Collects the jobs of an [`Instance`], and what its line has.
///
/// ```
/// use bfsp_model::{Buffer, Changeover, Downtime, Instance, Job, Shift};
///
/// // Times are hours, and time 0 is a midnight.
/// let shop = Instance::builder(["cut", "paint"])
///     .job(Job::new("frame", [5, 3]).family("red").due(40))
///     .job(Job::new("door", [2, 6]).family("white").due(16))
///     .buffers([Buffer::Places(1)])
///     .changeover(Changeover::new("red", "white", 2).on("paint"))
///     .shift(Shift::new(6, 22, 24))
///     .downtime(Downtime::new(30, 34).on("cut"))
///     .frozen(["frame"])
///     .build()?;
/// assert_eq!(shop.working_time(40), 16 + 10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    machines: Vec<String>,
    jobs: Vec<Job>,
    parts: LineParts,
    /// The machines that stand for so many identical ones.
    counts: Vec<(String, usize)>,
}

impl Instance {
    /// Starts a shop whose jobs visit these machines in this order.
    pub fn builder(machines: impl IntoIterator<Item = impl Into<String>>) -> InstanceBuilder {
        let machines = machines.into_iter().map(Into::into).collect();
        InstanceBuilder {
            machines,
            jobs: Vec::new(),
            parts: LineParts::default(),
            counts: Vec::new(),
        }
    }

    /// Starts a shop on this one's machines, with all of the line that names no job or family.
    #[doc(hidden)]
    pub fn line_builder(&self) -> InstanceBuilder {
        let parts = self.line.parts.without_jobs();
        InstanceBuilder { parts, ..Self::builder(&self.machines) }
    }

    /// Starts a changed shop from all that this one has.
    pub fn to_builder(&self) -> InstanceBuilder {
        let (jobs, parts) = (self.jobs.clone(), self.line.parts.clone());
        InstanceBuilder { jobs, parts, ..Self::builder(&self.machines) }
    }

    /// Starts a shop with one more machine behind the others of a stage. It has the times, hours and
    /// changeovers of the stage's first machine, so the line's working time stays as it is.
    #[doc(hidden)]
    pub fn with_another_machine(&self, stage: usize) -> InstanceBuilder {
        let mut builder = self.to_builder();
        let InstanceBuilder { machines, jobs, parts, .. } = &mut builder;
        parallel::add_machine(
            &self.stages()[stage],
            self.machines_of(stage),
            machines,
            jobs,
            parts,
        );
        builder
    }
}

impl InstanceBuilder {
    /// Adds a job.
    pub fn job(self, job: Job) -> Self {
        self.jobs([job])
    }

    /// Adds several jobs.
    pub fn jobs(mut self, jobs: impl IntoIterator<Item = Job>) -> Self {
        self.jobs.extend(jobs);
        self
    }

    /// Replaces each job so far by what `change` makes of it.
    pub fn map_jobs(mut self, mut change: impl FnMut(JobId, Job) -> Job) -> Self {
        self.jobs = self.jobs.into_iter().enumerate().map(|(id, job)| change(id, job)).collect();
        self
    }

    /// Sets the buffers: one for each gap between two stages, or one for all.
    pub fn buffers(mut self, buffers: impl IntoIterator<Item = Buffer>) -> Self {
        self.parts.buffers = buffers.into_iter().collect();
        self
    }

    /// Adds a changeover.
    pub fn changeover(mut self, changeover: Changeover<'_>) -> Self {
        self.parts.add_changeover(changeover);
        self
    }

    /// Adds a shift.
    pub fn shift(mut self, shift: Shift) -> Self {
        self.parts.shifts.push(shift);
        self
    }

    /// Adds a closure.
    pub fn downtime(mut self, downtime: Downtime) -> Self {
        self.parts.downtime.push(downtime);
        self
    }

    /// Says how a stage works, and how long a job may wait behind it. Any other stage pauses, and limits no wait.
    pub fn stage(mut self, stage: Stage) -> Self {
        self.parts.stages.push(stage);
        self
    }

    /// Makes a machine a stage of so many identical ones, named `bake 1`, `bake 2` and so on. The jobs
    /// give one time for all of them, and the line's other parts may name the stage or one machine.
    pub fn parallel(mut self, machine: impl Into<String>, count: usize) -> Self {
        self.counts.push((machine.into(), count));
        self
    }

    #[cfg(feature = "files")]
    pub(crate) fn stages(&self) -> &[Stage] {
        &self.parts.stages
    }

    /// Forgets what was said of the stages.
    #[doc(hidden)]
    pub fn without_stages(mut self) -> Self {
        self.parts.stages.clear();
        self
    }

    /// Replaces each stage, also those of which nothing was said so far, by what `change` makes of it.
    #[doc(hidden)]
    pub fn map_stages(mut self, change: impl FnMut(Stage) -> Stage) -> Self {
        let given = std::mem::take(&mut self.parts.stages);
        let is_given = |name| given.iter().any(|it| it.machine_names().contains(name));
        let others = self.machines.iter().filter(|name| !is_given(name));
        let others = Vec::from_iter(others.map(Stage::new));
        self.parts.stages = given.into_iter().chain(others).map(change).collect();
        self
    }

    /// Sets the greatest wait behind every stage to 0.
    pub fn no_wait(mut self) -> Self {
        self.parts.is_no_wait = true;
        self
    }

    /// Sets the names of the jobs that stay first, in this order.
    pub fn frozen(mut self, jobs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.parts.frozen = jobs.into_iter().map(Into::into).collect();
        self
    }

    /// Gives a job this position in every sequence, counted from 1.
    pub fn pin(mut self, job: impl Into<String>, position: usize) -> Self {
        self.parts.pins.push((job.into(), position));
        self
    }

    /// Sets the moment at which the plan begins: zero or more. Nothing in it happens earlier, not even
    /// a changeover. The line is then empty, but for what [`InstanceBuilder::state`] says.
    pub fn now(mut self, now: Time) -> Self {
        self.parts.now = Some(now);
        self
    }

    /// Adds a fact about the line at [`now`](InstanceBuilder::now).
    pub fn state(mut self, state: State) -> Self {
        self.parts.state.push(state);
        self
    }

    /// Forgets the present and all that was said of the line's state.
    #[doc(hidden)]
    pub fn without_state(mut self) -> Self {
        (self.parts.now, self.parts.state) = (None, Vec::new());
        self
    }

    /// Keeps only the shifts and the closures that pass these tests.
    #[doc(hidden)]
    pub fn retain_hours(
        mut self,
        shift: impl Fn(&Shift) -> bool,
        closure: impl Fn(&Downtime) -> bool,
    ) -> Self {
        self.parts.shifts.retain(shift);
        self.parts.downtime.retain(closure);
        self
    }

    /// Forgets the pins.
    #[doc(hidden)]
    pub fn without_pins(mut self) -> Self {
        self.parts.pins.clear();
        self
    }

    /// Multiplies every time and date so far, to count in finer ticks. Products saturate, which
    /// [`InstanceBuilder::build`] refuses wherever it matters.
    #[doc(hidden)]
    pub fn multiply_times(mut self, factor: Time) -> Self {
        let jobs = self.jobs.iter_mut();
        let jobs =
            jobs.flat_map(|it| it.times.iter_mut().chain(&mut it.due).chain([&mut it.release]));
        jobs.chain(self.parts.times_mut()).for_each(|time| *time = time.saturating_mul(factor));
        self
    }

    /// Checks the shop.
    ///
    /// # Errors
    /// Names the first job, machine, part of the line or limit at fault.
    pub fn build(self) -> Result<Instance, InstanceError> {
        let shop = self.build_without_passages()?;
        Passages::check(&shop)?;
        Ok(shop)
    }

    /// A shop that must not be timed, since a job of it may never pass.
    pub(crate) fn build_without_passages(self) -> Result<Instance, InstanceError> {
        let Self { mut machines, mut jobs, mut parts, counts } = self;
        validation::check_jobs(&machines, &jobs)?;
        for job in &mut jobs {
            job.skipped.iter().for_each(|&machine| job.times[machine] = 0);
        }
        if !counts.is_empty() {
            parallel::multiply_machines(&counts, &mut machines, &mut jobs, &mut parts)?;
            validation::check_jobs(&machines, &jobs)?;
        }
        parallel::spread_hours(&mut parts);
        let line = Line::new(parts, &machines, &jobs)?;
        validation::check_totals(&jobs, &line)?;
        Ok(Instance { machines, jobs, line: Arc::new(line) })
    }
}
