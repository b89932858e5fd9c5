//! Decides which bounds a proof gets, and when a dearer one pays. Work is in units of about a
//! microsecond.
//!
//! What a proof needs is not known beforehand. So it starts with a bound that costs next to nothing,
//! and builds each dearer table once the passes have cost a part of it. A table doubles with each
//! job, and the route bound needs more profiles with each station. So on few jobs or a long line
//! the tables go alone; elsewhere the route bound goes first.

use bfsp_eval::internal::{Problem, Properties};
use bfsp_model::JobId;

use super::options::Pruning;
use super::route::{RouteSchedule, Size, Stage};
use super::rules::Rules;
use super::settings::Settings;
use super::supervisor::ProofSize;
use super::table::Shape;

/// Without the route bound, a table is due when the passes have cost `1 / COST_RATIO` of it. With
/// it, the passes and its stages together must have cost as much as the table.
const COST_RATIO: u64 = 16;

/// The first table takes at most `FIRST_WORK`, and each next one at least `GROWTH` times the last.
const FIRST_WORK: u64 = 2000;
const GROWTH: u64 = 16;

/// A table that counts more jobs than this without telling them apart is only built as the first.
const MAX_POOLED: usize = 10;

/// The share of the memory that the bounds may take, and that with a table of all subsets.
const MEMORY_SHARE: f64 = 0.6;
const WHOLE_MEMORY_SHARE: f64 = 0.9;

/// The share of the proof's budget that a table or the route bound may take. A route bound that cannot
/// get strong may take all, since passes add little to it; but not if the proof is saved, which keeps
/// only what the passes did.
const WORK_SHARE: f64 = 0.5;

/// The route bound sees other goals, rules on the order and machines' own closures in part at most, so
/// with those it never gets strong.
const SEEN_IN_FULL: Properties =
    Properties::ONE_GOAL.union(Properties::ANY_ORDER).union(Properties::VECTOR_TIMING);

/// A proof needs about `jobs * PROFILES.0 * PROFILES.1 ^ stations` profiles. An unlimited buffer lets
/// fronts spread so far that the stations count `UNLIMITED_FACTOR` times.
const PROFILES: (f64, f64) = (5.0, 1.85);
const UNLIMITED_FACTOR: usize = 3;

pub(super) struct BoundSchedule {
    /// The tables still to come, largest first.
    tables: Vec<Shape>,
    has_buffers: bool,
    has_begun: bool,
    pub route: Option<RouteSchedule>,
}

/// What to build next.
pub(super) enum Build {
    Table(Shape),
    Route(Stage),
}

impl BoundSchedule {
    pub fn proof_size(rules: &Rules<'_>, guide: &[JobId], settings: &Settings<'_>) -> ProofSize {
        let problem = rules.problem;
        // Where jobs share families, routes keep to one and so skip the changeovers.
        let has_families = problem.line().has_changeovers()
            && 2 * problem.line().matrix().families() as usize <= problem.job_count();
        let size = route_size(rules, guide).filter(|_| problem.has(SEEN_IN_FULL) && !has_families);
        let stage = size.map(|size| (size, expected_stage(problem, size)));
        let stage = stage.filter(|(size, stage)| size.bytes(stage.to) <= settings.memory);
        ProofSize { jobs: problem.job_count(), route_work: stage.map(|(size, it)| it.work(size)) }
    }

    pub fn new(
        rules: &Rules<'_>,
        guide: &[JobId],
        settings: &Settings<'_>,
        ProofSize { route_work, .. }: ProofSize,
        budget: u64,
    ) -> Self {
        let (problem, tables) = (rules.problem, tables(rules, settings, budget));
        let is_quicker = |&size: &Size| {
            // The table ignores waits and modes.
            let sees_all =
                problem.line().waits().is_empty() && !problem.line().has_stages_in_shifts();
            let table = tables.first().filter(|table| table.pooled() == 0 && sees_all);
            table.is_none_or(|table| 2 * table.work() > expected_stage(problem, size).work(size))
        };
        let size = route_size(rules, guide).filter(|it| settings.prefers_routes || is_quicker(it));
        let route = size.and_then(|size| {
            let memory =
                [Self::modest_bytes(settings), (MEMORY_SHARE * settings.memory as f64) as u64];
            let has_table = tables.last().is_some_and(|table| table.pooled() <= MAX_POOLED);
            let may_get_strong = route_work.is_some_and(|work| work <= budget);
            let needs_passes = may_get_strong || has_table || settings.saved_frontier.is_some();
            let share = if needs_passes { WORK_SHARE } else { 1.0 };
            let waits = has_table && !settings.prefers_routes;
            RouteSchedule::new(size, (share * budget as f64) as u64, memory, waits)
        });
        let line = problem.line();
        let has_buffers = !line.is_blocking() || line.machine_stations().count() < line.stations();
        Self { tables, has_buffers, has_begun: false, route }
    }

    /// Takes something that is due after passes of so much work: of the tables, the largest.
    pub fn take_due(&mut self, work: u64) -> Option<Build> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let is_start = |table: &mut Shape| {
            let is_cheap = table.work() <= FIRST_WORK && table.pooled() <= MAX_POOLED;
            is_first && (is_cheap || self.route.is_none())
        };
        let mut table = self.tables.pop_if(is_start);
        while let Some((index, _)) = self.next_table().filter(|(_, due)| *due <= work) {
            table = self.tables.drain(index..).next();
        }
        let stage =
            self.route.as_ref().and_then(RouteSchedule::next).filter(|(_, due)| *due <= work);
        table.map(Build::Table).or(stage.map(|(stage, _)| Build::Route(stage)))
    }

    /// The most bytes for bounds that are not expected to end the proof.
    pub fn modest_bytes(settings: &Settings<'_>) -> u64 {
        (MEMORY_SHARE * settings.modest_memory as f64) as u64
    }

    /// The bytes that a table leaves for the route bound.
    pub fn memory_beside(table: Shape, settings: &Settings<'_>) -> u64 {
        memory_for(table, settings).saturating_sub(table.bytes())
    }

    pub fn drop_larger_tables(&mut self) {
        self.tables.clear();
    }

    /// The next table's index, and the work of the passes at which it is due. Beside the route
    /// bound, a pooled table pays only with buffers.
    fn next_table(&self) -> Option<(usize, u64)> {
        let pays = |table: &Shape| {
            self.route.is_none() || table.pooled() <= if self.has_buffers { MAX_POOLED } else { 0 }
        };
        let index = self.tables.iter().rposition(pays)?;
        let work = self.tables[index].work();
        let race = self.route.as_ref().map_or(0, |route| work.saturating_sub(route.work));
        Some((index, race.max(work / COST_RATIO)))
    }

    /// The work of the passes at which the next bound is due.
    pub fn next_due(&self) -> u64 {
        let stage = self.route.as_ref().and_then(RouteSchedule::next).map(|(_, due)| due);
        self.next_table().map(|(_, due)| due).into_iter().chain(stage).min().unwrap_or(u64::MAX)
    }
}

/// The tables that fit, largest first.
fn tables(rules: &Rules<'_>, settings: &Settings<'_>, budget: u64) -> Vec<Shape> {
    let fits = |shape: &Shape| {
        rules.active.contains(Pruning::Table)
            && shape.keys() <= settings.max_keys
            && shape.bytes() <= memory_for(*shape, settings)
            && shape.work() as f64 <= WORK_SHARE * budget as f64
            // The passes behind a whole table take about as long as it does, for each station.
            && (shape.bytes() <= settings.modest_memory
                || shape.work().saturating_mul(rules.problem.machine_count() as u64) <= budget)
    };
    let mut shapes: Vec<Shape> = Shape::all(rules.problem).filter(fits).collect();
    let mut tables: Vec<Shape> = Vec::new();
    while let Some(shape) = shapes.pop() {
        let is_first = shape.work() <= FIRST_WORK || shapes.is_empty();
        let is_step = tables.last().is_none_or(|above| shape.work() * GROWTH <= above.work());
        if is_step && (is_first || shape.pooled() <= MAX_POOLED) {
            tables.push(shape);
            if is_first {
                break;
            }
        }
    }
    tables
}

/// The bytes of all bounds, with such a table. Only a whole one is likely to end the proof.
fn memory_for(table: Shape, settings: &Settings<'_>) -> u64 {
    match table.pooled() {
        0 => (WHOLE_MEMORY_SHARE * settings.memory as f64) as u64,
        _ => BoundSchedule::modest_bytes(settings),
    }
}

fn route_size(rules: &Rules<'_>, guide: &[JobId]) -> Option<Size> {
    Size::of(rules.problem, guide).filter(|_| rules.active.contains(Pruning::Route))
}

/// A stage that would give the route bound at once the profiles that a proof needs.
fn expected_stage(problem: &Problem, size: Size) -> Stage {
    let stations = match problem.line().is_blocking() {
        // A front's shape then depends only on its last job, as on two machines that block.
        _ if problem.is_no_wait() => 2,
        true => size.width,
        false => size.width * UNLIMITED_FACTOR,
    };
    let profiles = size.jobs as f64 * PROFILES.0 * PROFILES.1.powi(stations.min(20) as i32);
    Stage { from: 0, to: profiles as usize }
}
