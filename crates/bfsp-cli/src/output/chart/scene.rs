//! All that the chart of the board and of the report draws, so that its script needs no calendar and no unit.
//!
//! A *place* is a reading of the chart's clock since the chart's beginning. The script only stretches those to pixels.

use std::collections::HashMap;
use std::ops::Range;

use bfsp_model::files::internal::printable;
use bfsp_model::internal::Calendar;
use bfsp_model::{Mode, Time, TimedJob};
use serde::Serialize;

use super::axis::Axis;
use super::clock::chart_clock;
use super::dates::{Days, Mark, time_marks};
use super::scale::Scale;
use crate::output::cell::Cell;
use crate::output::durations::in_hours;
use crate::output::loads::peak_label;
use crate::plan::{Plan, Waiting};

/// The axis is laid out for charts of these pixels, and of each power of two times as many.
const NARROWEST: f64 = 300.0;

/// The widest layout has so many pixels for each job, within these limits.
const JOB_WIDTH: f64 = 150.0;
const WIDEST: [f64; 2] = [4_800.0, 2_000_000.0];

/// Past so many operations the moments go without their texts, which would be most of the size.
const MOST_WORDED: usize = 200_000;

/// The time that a chart shows.
pub struct Window {
    clock: Calendar,
    readings: Range<Time>,
}

impl Window {
    /// From the plan's beginning to its end. A due date soon after that is worth the room.
    pub fn new(plan: &Plan, shows_closed_time: bool) -> Self {
        let clock = if shows_closed_time { Calendar::always_open() } else { chart_clock(plan) };
        let [from, end] = [plan.span().start.max(0), plan.span().end].map(|it| clock.clock(it));
        let dues =
            plan.schedule().jobs().iter().filter_map(TimedJob::due).map(|due| clock.clock(due));
        let to = dues.filter(|&due| due <= end + (end - from) / 5).fold(end, Time::max);
        Self { clock, readings: from..to.max(from + 1) }
    }

    pub fn place(&self, time: Time) -> Time {
        self.clock.clock(time).saturating_sub(self.readings.start)
    }

    /// The first open moment at a place.
    #[cfg(feature = "board")]
    pub fn moment(&self, place: f64) -> Time {
        let Range { start, end } = self.readings;
        self.clock.moment(start.saturating_add(place as Time).clamp(start, end))
    }

    fn scale<'a>(&'a self, plan: &'a Plan, width: f64) -> Scale<'a> {
        let Range { start: from, end: to } = self.readings;
        Scale { shop: plan.shop(), clock: &self.clock, from, to, left: 0.0, right: width }
    }
}

/// `web/chart/scene.d.ts` describes its JSON.
#[derive(Serialize)]
pub struct Scene {
    length: Time,
    now: Option<Time>,
    levels: Vec<Level>,
    rows: Vec<Row>,
    jobs: Vec<Job>,
    families: Vec<String>,
    #[serde(flatten)]
    words: Words,
}

/// The axis of a chart that is at least so wide.
#[derive(Serialize)]
struct Level {
    width: f64,
    days: Vec<(f64, String)>,
    times: Vec<(f64, String)>,
    /// The spans that are left out: their two moments, and whether they last a day.
    breaks: Vec<(usize, usize, bool)>,
}

#[derive(Default, Serialize)]
struct Row {
    label: String,
    kind: &'static str,
    remark: String,
    /// For a machine in a stage of several, that stage.
    stage: Option<String>,
    /// For a buffer, the most jobs that wait in it.
    peak: usize,
    closed: Vec<[f64; 2]>,
    /// In order, and apart: a kind, a job's position or else a count, two moments and a duration.
    bars: Vec<[u32; 5]>,
}

/// The script knows these by their numbers.
#[derive(Clone, Copy)]
enum Bar {
    Work,
    Unattended,
    /// Work that began at a moment which is not known.
    Rest,
    Changeover,
    Blocked,
    Cooling,
    Held,
    Waiting,
    Full,
    Family,
}

#[derive(Serialize)]
struct Job {
    name: String,
    family: Option<usize>,
    span: [Time; 2],
    due: Option<Time>,
    late: bool,
    /// Whether it has started or is frozen.
    fixed: bool,
    pinned: bool,
    /// Its finish and its due date, in a line.
    verdict: String,
}

/// Moments and durations recur, so bars hold indices into these lists.
#[derive(Default, Serialize)]
struct Words {
    places: Vec<Time>,
    moments: Vec<String>,
    durations: Vec<String>,
}

struct Builder<'a> {
    plan: &'a Plan,
    window: &'a Window,
    is_worded: bool,
    words: Words,
    moments: HashMap<Time, usize>,
    durations: HashMap<Time, usize>,
}

impl Scene {
    pub fn new(plan: &Plan, window: &Window) -> Self {
        let (shop, jobs) = (plan.shop(), plan.schedule().jobs());
        let is_worded = jobs.len() * shop.stages().len() <= MOST_WORDED;
        let (words, moments, durations) = Default::default();
        let mut builder = Builder { plan, window, is_worded, words, moments, durations };
        let widest = (jobs.len() as f64 * JOB_WIDTH).clamp(WIDEST[0], WIDEST[1]);
        let widths = std::iter::successors(Some(NARROWEST), |&width| {
            (width < widest).then_some(2.0 * width)
        });
        let levels = Vec::from_iter(widths.map(|width| builder.level(width)));

        let mut families = Vec::from_iter(shop.job_ids().filter_map(|job| shop.family(job)));
        families.sort_unstable();
        families.dedup();
        let job = |(position, job): (usize, &TimedJob)| Job {
            name: printable(plan.job_name(job)).into_owned(),
            family: shop.family(job.job()).and_then(|it| families.binary_search(&it).ok()),
            span: [job.start(), job.finish()].map(|it| window.place(it)),
            due: job.due().map(|due| window.place(due)),
            late: job.tardiness() > 0,
            fixed: position < shop.frozen().len(),
            pinned: plan.is_pinned(position),
            verdict: verdict(plan, job),
        };
        Self {
            length: window.readings.end - window.readings.start,
            now: shop.now().map(|now| window.place(now)),
            rows: builder.rows(&window.scale(plan, widest)),
            levels,
            jobs: jobs.iter().enumerate().map(job).collect(),
            families: families.iter().map(|it| printable(it).into_owned()).collect(),
            words: builder.words,
        }
    }
}

fn verdict(plan: &Plan, job: &TimedJob) -> String {
    let finish = format!("Finishes at {}", plan.units().moment_text(job.finish()));
    match job.due().map(|due| Cell::Due(due).text(plan.units())) {
        None => finish,
        Some(due) if job.tardiness() == 0 => format!("{finish}, on time for {due}"),
        Some(due) => format!("{finish}, {} late for {due}", plan.delay_text(job)),
    }
}

impl Builder<'_> {
    fn moment(&mut self, time: Time) -> usize {
        *self.moments.entry(time).or_insert_with(|| {
            self.words.places.push(self.window.place(time));
            self.words.moments.extend(self.is_worded.then(|| self.plan.units().moment_text(time)));
            self.words.places.len() - 1
        })
    }

    /// `counted` is the part of the span that counts as its duration.
    fn bar(
        &mut self,
        kind: Bar,
        subject: usize,
        span: Range<Time>,
        counted: Time,
    ) -> Option<[u32; 5]> {
        if span.is_empty() {
            return None;
        }
        let duration = *self.durations.entry(counted).or_insert_with(|| {
            self.words.durations.push(in_hours(self.plan.units(), counted));
            self.words.durations.len() - 1
        });
        let bar =
            [kind as usize, subject, self.moment(span.start), self.moment(span.end), duration];
        // A shop has too few operations for an index to pass 32 bits.
        Some(bar.map(|it| it as u32))
    }

    fn level(&mut self, width: f64) -> Level {
        let (units, scale) = (self.plan.units(), self.window.scale(self.plan, width));
        let days = Days::new(units);
        let placed = |marks: Vec<Mark>| {
            marks.into_iter().map(|it| (place_at(&scale, it.x), it.label)).collect()
        };
        let is_long =
            |span: &Range<Time>| days.as_ref().is_some_and(|it| span.end - span.start >= it.length);
        Level {
            width,
            days: days.as_ref().map(|it| placed(it.marks(units, &scale))).unwrap_or_default(),
            times: placed(time_marks(&Axis::new(units), days.as_ref(), units, &scale)),
            breaks: scale
                .breaks()
                .iter()
                .map(|it| (self.moment(it.start), self.moment(it.end), is_long(it)))
                .collect(),
        }
    }

    fn rows(&mut self, scale: &Scale<'_>) -> Vec<Row> {
        let (plan, shop) = (self.plan, self.plan.shop());
        let (mut rows, buffers) =
            (Vec::from_iter(plan.shows_families().then(|| self.families())), plan.buffer_loads());
        for (machine, bars) in self.machine_bars().into_iter().enumerate() {
            let stage = shop.stage_of(machine);
            rows.push(Row {
                label: printable(&shop.machine_names()[machine]).into_owned(),
                kind: "machine",
                stage: (shop.machines_of(stage).len() > 1)
                    .then(|| printable(&shop.stages()[stage].name).into_owned()),
                closed: scale
                    .closed(machine)
                    .into_iter()
                    .map(|it| [it.0, it.1].map(|x| place_at(scale, x)))
                    .collect(),
                bars,
                ..Row::default()
            });
            let behind = buffers
                .iter()
                .find(|it| it.stage == stage && machine + 1 == shop.machines_of(stage).end);
            if let Some(buffer) = behind {
                let bars = buffer.levels.iter().filter_map(|(span, count)| {
                    let kind =
                        if buffer.size.places() == Some(*count) { Bar::Full } else { Bar::Waiting };
                    self.bar(
                        kind,
                        *count,
                        span.clone(),
                        shop.working_calendar().open_time(span.clone()),
                    )
                });
                let (label, remark, bars) =
                    ("buffer".to_owned(), peak_label(buffer), bars.collect());
                rows.push(Row {
                    label,
                    kind: "buffer",
                    remark,
                    peak: buffer.peak,
                    bars,
                    ..Row::default()
                });
            }
        }
        rows
    }

    fn machine_bars(&mut self) -> Vec<Vec<[u32; 5]>> {
        let (shop, schedule) = (self.plan.shop(), self.plan.schedule());
        let mut spans = vec![Vec::new(); shop.machine_count()];
        for (position, job) in schedule.jobs().iter().enumerate() {
            let waits = shop.has_stage_rules().then(|| Waiting::of(shop, schedule, position));
            let unknown = shop.started().get(position).filter(|it| !it.is_past_known);
            for (step, stay) in job.operations(shop).enumerate() {
                let (held, cooled) = match waits.as_ref().map(|it| &it[step]) {
                    Some(wait) => (wait.held.start, wait.cooling.end.min(stay.departure)),
                    None => (stay.start, stay.end),
                };
                let work = match shop.stage_rules()[stay.machine].mode {
                    _ if unknown.is_some_and(|it| it.machine == stay.machine) => Bar::Rest,
                    Mode::Unattended => Bar::Unattended,
                    _ => Bar::Work,
                };
                let changeover = stay.changeover.map_or(0..0, |(start, end)| start..end);
                let own = [
                    (Bar::Changeover, changeover),
                    (Bar::Held, held..stay.start),
                    (work, stay.start..stay.end),
                    (Bar::Cooling, stay.end..cooled),
                    (Bar::Blocked, cooled..stay.departure),
                ];
                spans[stay.machine].extend(
                    own.into_iter().filter(|it| !it.1.is_empty()).map(|it| (position, it.0, it.1)),
                );
            }
        }
        let row = |(machine, mut spans): (usize, Vec<(usize, Bar, Range<Time>)>)| {
            spans.sort_by_key(|it| it.2.start);
            let bars = spans.into_iter().filter_map(|(position, kind, span)| {
                let counted = match kind {
                    Bar::Held | Bar::Cooling => span.end - span.start,
                    Bar::Changeover | Bar::Blocked => {
                        shop.calendar(machine).open_time(span.clone())
                    }
                    _ => shop.worked(machine, span.clone()),
                };
                self.bar(kind, position, span, counted)
            });
            bars.collect()
        };
        spans.into_iter().enumerate().map(row).collect()
    }

    /// Each run of one family, from its first entry until its last job leaves its first machine or the next run enters.
    fn families(&mut self) -> Row {
        let (shop, jobs) = (self.plan.shop(), self.plan.schedule().jobs());
        let (mut bars, mut first, mut free) = (Vec::new(), 0, Time::MIN);
        for run in jobs.chunk_by(|one, next| shop.family(one.job()) == shop.family(next.job())) {
            let left = run[run.len() - 1].operations(shop).next().map_or(0, |it| it.departure);
            let span = run[0].start().max(free)
                ..jobs.get(first + run.len()).map_or(left, |next| next.start().min(left));
            if shop.family(run[0].job()).is_some() {
                bars.extend(self.bar(
                    Bar::Family,
                    first,
                    span.clone(),
                    shop.working_calendar().open_time(span.clone()),
                ));
            }
            (first, free) = (first + run.len(), free.max(span.end));
        }
        Row { label: "family".to_owned(), kind: "family", bars, ..Row::default() }
    }
}

/// To a hundredth of a tick, which keeps the JSON short.
fn place_at(scale: &Scale<'_>, x: f64) -> f64 {
    ((scale.reading_at(x) - scale.from as f64) * 100.0).round() / 100.0
}
