//! A shop in the making: first its jobs are read, and then the parts of its line are collected.

use std::ops::Range;

use super::details::Details;
use super::part_draft::{Entries, Origin, PartDraft};
use super::state_draft::StateDraft;
use super::units::Units;
use super::unused_changeovers::{Subjects, UnusedChangeovers};
use super::wildcards::Wildcards;
use super::{Document, line_summary};
use crate::files::message::{ReadError, ReadResult, Report, quoted};
use crate::files::options::DateOrder;
use crate::files::values::{Ticks, Zone};
use crate::{Instance, InstanceBuilder, InstanceError, Job, LinePart, Stage, State, Time};

pub struct Draft {
    /// The machines in their stages, and the jobs.
    pub shop: Instance,
    pub units: Units,
    pub report: Report,
    pub date_style: DateStyle,
    pub details: Details,
    /// The parts of the line so far: at most one of each kind. The state follows the changeovers and the
    /// calendars, and the rules on the order follow it.
    pub parts: Vec<PartDraft>,
}

/// What the jobs' dates have settled, for the dates of other tables.
#[derive(Clone, Default)]
pub struct DateStyle {
    pub order: Option<DateOrder>,
    /// The line's, until its units hold it.
    pub zone: Option<Zone>,
}

impl Draft {
    pub fn new(shop: Instance, units: Units, report: &Report) -> Self {
        let (date_style, details, parts) = Default::default();
        Self { shop, units, report: report.clone(), date_style, details, parts }
    }

    /// Puts the jobs on their line, in the coarsest tick that holds every time of both.
    pub fn finish(mut self) -> ReadResult<Document> {
        let mut parts = std::mem::take(&mut self.parts);
        let unused = parts.iter_mut().map(|part| &mut part.unused).find(|it| !it.is_empty());
        let unused = unused.map(std::mem::take).unwrap_or_default();
        let (mut origins, mut refinement) = (Origins::new(), 1);
        if !parts.is_empty() {
            let own = self.units.ticks_per_unit;
            let has_state = parts.iter().any(|part| part.entries.kind() == LinePart::State);
            let coarsest =
                if has_state || unused.has_wildcards() { unused.ticks_per_unit(own) } else { own };
            self.units.ticks_per_unit = common_tick(&mut parts, coarsest)?;
            refinement = self.units.ticks_per_unit / own;
            let mut line = self.shop.to_builder().multiply_times(refinement);
            let overlong = overlong_changeover(&parts);
            let build = |line: InstanceBuilder, origins: &Origins| {
                line.build().map_err(|error| locate(&error, origins, overlong))
            };
            for PartDraft { entries, times, origin, .. } in parts {
                let kind = entries.kind();
                line = match entries {
                    Entries::State(draft) => {
                        // Only the state will tell which jobs have yet to pass a stage.
                        let timed = draft.needs_calendars().then(|| {
                            let shop = line.clone().build_without_passages();
                            shop.map_err(|error| locate(&error, &origins, overlong))
                        });
                        let timed = timed.transpose()?;
                        let (now, state) =
                            self.state(draft, timed.as_ref(), &times.values, &origin);
                        let line = self.put_back(line, &unused, &state, &mut origins);
                        state.into_iter().fold(line.now(now), InstanceBuilder::state)
                    }
                    entries => entries.add_to(line, &self.shop, &times.values),
                };
                origins.push((kind, origin));
            }
            let (shop, ticks) = (build(line, &origins)?, self.units.ticks_per_unit);
            self.shop = match Wildcards::new(&unused, &shop, shop.state(), ticks) {
                Some(any) => build(any.complete(&shop, &unused, &self.report)?, &origins)?,
                None => shop,
            };
        }
        let Self { shop, units, report, details, .. } = self;
        line_summary::report(&shop, &units, &origins, &unused, &report);
        let (details, unused) = (details.into(), unused.into());
        Ok(Document { refinement, details, unused, ..Document::from_report(shop, units, &report) })
    }

    /// The present and the state. `timed` is the shop on its calendars.
    fn state(
        &self,
        draft: StateDraft,
        timed: Option<&Instance>,
        times: &[Time],
        origin: &Origin,
    ) -> (Time, Vec<State>) {
        let shop = timed.unwrap_or(&self.shop);
        draft.resolve(shop, times, |entry, job, machine| {
            let (job, machine) =
                (quoted(shop.job_name(job)), quoted(&shop.machine_names()[machine]));
            let (table, row) =
                (origin.label.as_deref().unwrap_or_default(), origin.row_name(entry));
            self.report.warn_plainly(
                format!("{table}, {row}: job {job} has used up its time on {machine}; 0 is left"),
                "if it needs longer, give that time in a column \"left\"",
            );
        })
    }

    /// Adds the changeovers that count only because the state names their family.
    fn put_back(
        &self,
        mut line: InstanceBuilder,
        unused: &UnusedChangeovers,
        state: &[State],
        origins: &mut Origins,
    ) -> InstanceBuilder {
        let origin = origins.iter_mut().find(|origin| origin.0 == LinePart::Changeovers);
        let Some((_, origin)) = origin.filter(|_| !unused.is_empty()) else { return line };
        for row in unused.rows(&Subjects::new(&self.shop, state), true) {
            origin.cells.extend(row.cell);
            line = line.changeover(row.in_ticks(self.units.ticks_per_unit));
        }
        unused.stand_ins(&self.shop, state).into_iter().fold(line, InstanceBuilder::changeover)
    }
}

type Origins = Vec<(LinePart, Origin)>;

/// Moves all parts to one tick, which also divides the jobs'.
fn common_tick(parts: &mut [PartDraft], ticks_per_unit: i64) -> ReadResult<i64> {
    let overflow =
        |part: &PartDraft| part.origin.error(None, format!("a time {}", Ticks::OVERFLOW));
    let mut common = Ticks::with_tick(ticks_per_unit);
    for part in &*parts {
        common.refine(part.times.per_unit).ok_or_else(|| overflow(part))?;
    }
    for part in parts {
        part.times.refine(common.per_unit).ok_or_else(|| overflow(part))?;
    }
    Ok(common.per_unit)
}

/// The index of a changeover of more than 2^40 units. It is likely a typing error, and so is blamed
/// if a total is too large.
fn overlong_changeover(parts: &[PartDraft]) -> Option<usize> {
    let part = parts.iter().find(|part| part.entries.kind() == LinePart::Changeovers)?;
    part.times.values.iter().position(|&time| time / part.times.per_unit > 1 << 40)
}

fn locate(
    error: &InstanceError,
    origins: &[(LinePart, Origin)],
    overlong: Option<usize>,
) -> ReadError {
    let origin = |part| origins.iter().find(|origin| origin.0 == part).map(|origin| &origin.1);
    let located = match error {
        InstanceError::Line(error) => origin(error.part).map(|origin| origin.locate(error)),
        _ => overlong.and(origin(LinePart::Changeovers)).map(|it| it.error(overlong, error)),
    };
    located.unwrap_or_else(|| {
        ReadError::new(format!("{error}, or fewer decimals in the line's times"))
    })
}

/// A job whose numbers are indices: that of the weight into the weights, the others into the times.
#[derive(Default)]
pub struct JobEntry {
    pub name: String,
    pub times: Range<usize>,
    /// The machines that it cannot use.
    pub skipped: Vec<usize>,
    pub due: Option<usize>,
    pub release: Option<usize>,
    pub weight: Option<usize>,
    pub family: Option<String>,
    pub is_firm: bool,
}

/// Builds a shop from exact fractions, whose common tick is known only when all have been read.
#[derive(Default)]
pub struct ShopBuilder {
    pub times: Ticks,
    pub weights: Ticks,
    pub jobs: Vec<JobEntry>,
    pub stages: Vec<Stage>,
}

impl ShopBuilder {
    /// The shop. This also sets the ticks of `units`.
    pub fn build(
        &self,
        machines: Vec<String>,
        units: &mut Units,
    ) -> Result<Instance, InstanceError> {
        let Self { times, weights, jobs, stages } = self;
        (units.ticks_per_unit, units.ticks_per_weight) = (times.per_unit, weights.per_unit);
        let jobs = jobs.iter().map(|job| {
            let plain = Job::new(&job.name, times.values[job.times.clone()].iter().copied());
            Job { family: job.family.clone(), ..plain }
                .skip(job.skipped.iter().copied())
                .firm(job.is_firm)
                .due(job.due.map(|index| times.values[index]))
                .release(job.release.map_or(0, |index| times.values[index]))
                .weight(job.weight.map_or(weights.per_unit, |index| weights.values[index]))
        });
        stages
            .iter()
            .cloned()
            .fold(Instance::builder(machines), InstanceBuilder::stage)
            .jobs(jobs)
            .build()
    }
}
