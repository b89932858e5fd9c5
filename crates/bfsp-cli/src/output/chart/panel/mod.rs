//! One window of time: a row for each machine and buffer, and under them a row for each job.

mod jobs;
mod machines;

use std::ops::Range;

use bfsp_model::internal::Calendar;
use bfsp_model::{Buffer, Stage, Time, TimedJob};
use maud::Markup;

use super::axis::Axis;
use super::canvas::{CHARACTER_WIDTH, Canvas, Edges, LONGEST_LABEL, Layer, WIDTH, widest};
use super::dates::{Days, time_marks};
use super::scale::Scale;
use crate::names::abbreviated;
use crate::output::loads::peak_label;
use crate::plan::{BufferLoad, Plan};

/// Up to this many jobs, one panel names them all.
pub const MOST_NAMED_JOBS: usize = 30;
const MOST_WIDE_BREAKS: usize = 12;
const GAP: f64 = 24.0;
/// The height that the job rows share when they are too many to name.
const UNNAMED_ROWS_HEIGHT: f64 = 240.0;
/// The height of a row of families, or of a buffer.
const THIN_ROW: f64 = 18.0;
/// The room between two stages, where some have several machines.
const STAGE_GAP: f64 = 6.0;
/// The height of a line of the axis's labels.
const AXIS_LINE: f64 = 16.0;

pub struct Panel<'a> {
    plan: &'a Plan,
    buffers: &'a [BufferLoad],
    /// The positions of the jobs that get a row.
    positions: Range<usize>,
    scale: Scale<'a>,
    rows: Rows,
    /// The spans that are left out and marked, and their marks.
    breaks: Vec<(Range<Time>, Edges)>,
}

impl<'a> Panel<'a> {
    /// The window in which these jobs pass through the line.
    pub fn new(
        plan: &'a Plan,
        clock: &'a Calendar,
        buffers: &'a [BufferLoad],
        positions: Range<usize>,
    ) -> Self {
        let (shop, jobs) = (plan.shop(), &plan.schedule().jobs()[positions.clone()]);
        let begin = if positions.start == 0 { plan.span().start } else { jobs[0].start() };
        let from = clock.clock(begin.max(0));
        let end = clock.clock(jobs.iter().map(TimedJob::finish).max().unwrap_or(begin));
        // A due date soon after the end is worth the room; a distant one would squeeze the bars.
        let dues = jobs.iter().filter_map(TimedJob::due).map(|due| clock.clock(due));
        let to =
            dues.filter(|&due| due <= end + (end - from) / 5).fold(end, Time::max).max(from + 1);

        let scale = Scale { shop, clock, from, to, left: 0.0, right: WIDTH - 24.0 };
        let (rows, breaks) = (Rows::new(plan), Vec::new());
        let mut panel = Self { plan, buffers, positions, scale, rows, breaks };
        let named = if panel.names_jobs() { jobs } else { &[] };
        let machines = shop.machine_names().iter().map(String::as_str);
        let labels = machines.chain(named.iter().map(|job| plan.job_name(job)));
        let left = widest(labels.map(|name| abbreviated(name, LONGEST_LABEL))).max(6);
        panel.scale.left = 24.0 + left as f64 * CHARACTER_WIDTH;
        let tags = panel.positions.clone().take(named.len()).filter_map(|it| panel.tag(it));
        let verdicts = widest(named.iter().map(|job| panel.due_label(job)));
        let right = (verdicts + widest(tags.map(|tag| tag + " ")))
            .max(widest(buffers.iter().map(peak_label)))
            .max(widest(shop.stages().iter().filter_map(stage_label)));
        panel.scale.right -= right as f64 * CHARACTER_WIDTH;
        panel.breaks = panel.marked_breaks();
        panel
    }

    pub fn height(&self) -> f64 {
        self.jobs_top() + self.positions.len() as f64 * self.job_height() + GAP
    }

    pub fn draw(&self, axis: &Axis, heading: &str) -> Markup {
        let mut canvas = Canvas::default();
        canvas.text("heading", (16.0, 12.0), heading);
        match self.plan.shop().is_plain_line() {
            true => self.draw_axis(&mut canvas, axis),
            false => self.draw_working_axis(&mut canvas, axis),
        }
        if let Some(top) = self.rows.families {
            self.draw_families(&mut canvas, top);
        }
        self.draw_machines(&mut canvas);
        self.draw_stages(&mut canvas);
        self.buffers.iter().for_each(|buffer| self.draw_buffer(&mut canvas, buffer));
        self.draw_jobs(&mut canvas);
        if let Some(now) = self.plan.shop().now().filter(|&now| self.scale.contains(now)) {
            let (x, top, bottom) = (self.scale.x(now), self.rows.top - 3.0, self.height() - GAP);
            canvas.line(Layer::Now, (x, top), (0.0, bottom + 12.0 - top));
            canvas.text("now-label", (x + 4.0, bottom + 7.0), "now");
        }
        canvas.finish()
    }

    fn names_jobs(&self) -> bool {
        self.positions.len() <= MOST_NAMED_JOBS
    }

    fn job_height(&self) -> f64 {
        let share = UNNAMED_ROWS_HEIGHT / self.positions.len() as f64;
        if self.names_jobs() { share.clamp(13.0, 20.0).round() } else { share }
    }

    fn jobs_top(&self) -> f64 {
        self.rows.bottom + GAP / 2.0
    }

    /// A mark is 2 pixels wide for a break within a day, 4 for a night and 7 for a day or more;
    /// half of that if there are many.
    fn marked_breaks(&self) -> Vec<(Range<Time>, Edges)> {
        let day = Days::new(self.plan.units()).map(|days| days.length);
        let closures = self.scale.breaks();
        let factor = if closures.len() > MOST_WIDE_BREAKS { 0.5 } else { 1.0 };
        let mark = |span: Range<Time>| {
            let width = factor
                * match (span.end - span.start, day) {
                    (length, Some(day)) if length >= day => 7.0,
                    (length, Some(day)) if length < day / 4 => 2.0,
                    _ => 4.0,
                };
            let x = self.scale.x(span.start);
            (span, (x - width / 2.0, x + width / 2.0))
        };
        closures.into_iter().map(mark).collect()
    }

    fn draw_axis(&self, canvas: &mut Canvas, axis: &Axis) {
        let (scale, top) = (&self.scale, self.rows.top);
        let label = |time| self.plan.units().moment_text(time);
        let room = label(scale.to).len() as f64 * CHARACTER_WIDTH + 30.0;
        let length = self.height() - GAP - top + 4.0;
        let most = ((scale.right - scale.left) / room.max(60.0)).max(1.0) as Time;
        for mark in axis.marks(scale.from, scale.to, most) {
            let (x, label) = (scale.x(mark), label(mark));
            canvas.line(Layer::Grid, (x, top - 4.0), (0.0, length));
            let half = label.len() as f64 * CHARACTER_WIDTH / 2.0;
            canvas.text("tick", (x.max(half).min(WIDTH - half), top - 13.0), &label);
        }
    }

    fn draw_working_axis(&self, canvas: &mut Canvas, axis: &Axis) {
        let (units, days) = (self.plan.units(), Days::new(self.plan.units()));
        let (top, bottom) = (self.rows.top, self.height() - GAP);
        let times = time_marks(axis, days.as_ref(), units, &self.scale);
        let days = days.map(|days| days.marks(units, &self.scale)).unwrap_or_default();
        let above = if times.is_empty() { 0.0 } else { AXIS_LINE };
        for (marks, style, y) in [(days, "day", top - 11.0 - above), (times, "quiet", top - 11.0)] {
            for mark in marks {
                canvas.line(Layer::Grid, (mark.x, y - 6.0), (0.0, bottom - y + 6.0));
                if mark.x + 3.0 + mark.label.len() as f64 * CHARACTER_WIDTH <= WIDTH {
                    canvas.text(style, (mark.x + 3.0, y), &mark.label);
                }
            }
        }
        for &(_, edges) in &self.breaks {
            canvas.bar(Layer::Break, edges, top - 3.0, bottom - top + 3.0);
        }
    }
}

/// What stands beside the rows of a stage of several machines.
fn stage_label(stage: &Stage) -> Option<String> {
    (stage.machines.len() > 1).then(|| abbreviated(&stage.name, LONGEST_LABEL).into_owned())
}

fn processing(job: &TimedJob) -> Layer {
    if job.tardiness() > 0 { Layer::Late } else { Layer::Busy }
}

/// The heights in pixels at which a panel's rows lie, from the axis down to the last machine.
struct Rows {
    /// Where the axis ends.
    top: f64,
    families: Option<f64>,
    /// Each machine's top. A buffer lies right under the stage before it.
    machines: Vec<f64>,
    /// From one machine's top to the next row.
    machine_height: f64,
    bottom: f64,
}

impl Rows {
    fn new(plan: &Plan) -> Self {
        let shop = plan.shop();
        let has_days = !shop.is_plain_line() && Days::new(plan.units()).is_some();
        let top = 46.0 + if has_days { AXIS_LINE } else { 0.0 };
        let families = plan.shows_families().then_some(top);
        let machine_height = (240.0 / shop.machine_count() as f64).clamp(16.0, 32.0).round();
        let mut bottom = families.map_or(top, |top| top + THIN_ROW);
        let gap = if shop.stages().len() < shop.machine_count() { STAGE_GAP } else { 0.0 };
        let place = |machine: usize| {
            let (top, stage) = (bottom, shop.stage_of(machine));
            let behind =
                shop.buffers().get(stage).filter(|_| machine + 1 == shop.machines_of(stage).end);
            bottom += machine_height
                + behind.map_or(0.0, |&buffer| {
                    gap + if buffer == Buffer::default() { 0.0 } else { THIN_ROW }
                });
            top
        };
        let machines = (0..shop.machine_count()).map(place).collect();
        Self { top, families, machines, machine_height, bottom }
    }
}
