//! What the report's script draws from. It holds no name: the script takes those from the tables.

use std::ops::Range;

use bfsp_model::internal::Calendar;
use bfsp_model::{Instance, Mode, Time, TimedJob};
use serde::Serialize;

use crate::output::chart::{Axis, Days, chart_clock};
use crate::plan::present::next_turn;
use crate::plan::{Plan, Waiting};

/// Times are in ticks.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ChartData {
    axis: Axis,
    ticks_per_unit: Time,
    unit_milliseconds: Option<i64>,
    unit_suffix: String,
    is_clock: bool,
    start_date: Option<String>,
    /// Where the chart begins, on its clock.
    begin: Time,
    jobs: Vec<JobData>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<LineData>,
}

/// One job as the page's scripts draw it. Moments are on the chart's clock.
#[derive(Serialize)]
struct JobData {
    due: Option<Time>,
    /// The job's start, then for each machine when its processing ends and when it leaves. On a real
    /// line only its start and finish.
    times: Vec<Time>,
    /// Given only on a real line, where the chart's clock may leave out some of the tardiness.
    #[serde(skip_serializing_if = "Option::is_none")]
    tardiness: Option<Time>,
    /// How late it is by the calendar, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    delay: Option<String>,
}

/// What the page's scripts need to draw a real line. Times include the hours in which it is closed.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LineData {
    days: Option<Days>,
    /// The chart's clock, the working calendar, and those of the machines that differ from them.
    calendars: Vec<CalendarData>,
    /// Each machine's index in `calendars`.
    calendar_of: Vec<usize>,
    /// For each stage, the index behind its last machine's.
    stage_ends: Vec<usize>,
    /// The buffer's places behind each stage but the last; none if it is unlimited.
    places: Vec<Option<usize>>,
    frozen: usize,
    now: Option<Time>,
    /// For each machine, the position of the job whose changeover the state decides.
    next_to_enter: Vec<Option<usize>>,
    /// On a hybrid line, the positions of each machine's jobs, first to last.
    queues: Vec<Vec<usize>>,
    /// For each job, the words for what holds it in its place.
    constraints: Vec<Vec<&'static str>>,
    /// For each job and machine: start, end and departure, then any changeover's start and end. It is empty
    /// if the job does not use the machine.
    operations: Vec<Vec<Vec<Time>>>,
    /// For each machine, whether it works on while it is closed.
    unattended: Vec<bool>,
    /// For each job and machine: since when its start was held back, and when its least wait ends. It is
    /// empty on a line without modes or waits.
    waits: Vec<Vec<[Time; 2]>>,
}

/// The rule of a calendar, whose size does not grow with the length of the plan.
#[derive(Serialize)]
struct CalendarData {
    period: Time,
    pattern: Vec<[Time; 2]>,
    closures: Vec<[Time; 2]>,
    openings: Vec<[Time; 2]>,
}

impl ChartData {
    pub fn new(plan: &Plan) -> Self {
        let (shop, is_plain) = (plan.shop(), plan.shop().is_plain_line());
        let clock = chart_clock(plan);
        let job = |job: &TimedJob| {
            let mut times = vec![clock.clock(job.start())];
            match is_plain {
                true => times.extend(job.operations(shop).flat_map(|it| [it.end, it.departure])),
                false => times.push(clock.clock(job.finish())),
            }
            let tardiness = (!is_plain).then(|| job.tardiness());
            let has_delay = job.tardiness() > 0 && plan.units().start().is_some();
            let delay = has_delay.then(|| plan.delay_text(job));
            JobData { due: job.due().map(|due| clock.clock(due)), times, tardiness, delay }
        };
        Self {
            axis: Axis::new(plan.units()),
            ticks_per_unit: plan.units().ticks_per_unit(),
            unit_milliseconds: plan.units().unit().map(|unit| unit.milliseconds()),
            unit_suffix: plan.unit_suffix(),
            is_clock: plan.units().is_clock(),
            start_date: plan.units().start().map(|date| date.to_string()),
            begin: clock.clock(plan.span().start.max(0)),
            jobs: plan.schedule().jobs().iter().map(job).collect(),
            line: (!is_plain).then(|| LineData::new(plan, &clock)),
        }
    }
}

impl LineData {
    fn new(plan: &Plan, clock: &Calendar) -> Self {
        let (shop, schedule) = (plan.shop(), plan.schedule());
        let mut calendars = vec![clock, shop.working_calendar()];
        let index = |machine| {
            calendars.iter().position(|&it| it == shop.calendar(machine)).unwrap_or_else(|| {
                calendars.push(shop.calendar(machine));
                calendars.len() - 1
            })
        };
        let calendar_of = (0..shop.machine_count()).map(index).collect();
        // The chart reaches a fifth past the makespan, to show due dates.
        let end = clock.clock(plan.schedule().end());
        let last = clock.moment(end + end / 5 + 2);
        let positions = 0..plan.schedule().jobs().len();
        let waits = |position: usize| {
            let (mut all, job) = (vec![[0; 2]; shop.machine_count()], &schedule.jobs()[position]);
            let waits = job.operations(shop).zip(Waiting::of(shop, schedule, position));
            waits.for_each(|(step, it)| all[step.machine] = [it.held.start, it.cooling.end]);
            all
        };
        let machines = 0..shop.machine_count();
        let queue = |machine| (0..).map_while(|turn| schedule.in_turn(machine, turn)).collect();
        Self {
            unattended: shop.stage_rules().iter().map(|it| it.mode == Mode::Unattended).collect(),
            waits: positions.clone().take_while(|_| shop.has_stage_rules()).map(waits).collect(),
            days: Days::new(plan.units()),
            calendars: calendars.into_iter().map(|it| CalendarData::new(it, last)).collect(),
            calendar_of,
            places: shop.buffers().iter().map(|buffer| buffer.places()).collect(),
            frozen: shop.frozen().len(),
            now: shop.now(),
            stage_ends: (0..shop.stages().len()).map(|stage| shop.machines_of(stage).end).collect(),
            next_to_enter: machines
                .clone()
                .map(|it| schedule.in_turn(it, next_turn(shop, schedule, it)))
                .collect(),
            queues: machines.take_while(|_| shop.is_hybrid()).map(queue).collect(),
            constraints: positions.map(|it| plan.constraints(it).collect()).collect(),
            operations: plan.schedule().jobs().iter().map(|job| operations(shop, job)).collect(),
        }
    }
}

impl CalendarData {
    /// Holds from time 0 to `last`.
    fn new(calendar: &Calendar, last: Time) -> Self {
        let shown =
            |it: Range<Time>| (it.end > 0 && it.start <= last).then(|| [it.start.max(0), it.end]);
        Self {
            period: calendar.period(),
            pattern: calendar.pattern().map(|part| [part.start, part.end]).collect(),
            closures: calendar.closures().filter_map(shown).collect(),
            openings: calendar.openings().filter_map(shown).collect(),
        }
    }
}

fn operations(shop: &Instance, job: &TimedJob) -> Vec<Vec<Time>> {
    let times = (0..shop.machine_count()).map(|machine| {
        let Some(step) = job.operation(shop, machine) else { return Vec::new() };
        let changeover = step.changeover.into_iter().flat_map(<[Time; 2]>::from);
        [step.start, step.end, step.departure].into_iter().chain(changeover).collect()
    });
    times.collect()
}
