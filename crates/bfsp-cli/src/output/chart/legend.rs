//! What the chart's marks mean.

use maud::Markup;

use super::canvas::{CHARACTER_WIDTH, Canvas, Layer, WIDTH};
use super::clock::chart_clock;
use crate::plan::{MachineLoad, Plan, Waiting};

const LINE_HEIGHT: f64 = 24.0;

/// The layers of a swatch, and its meaning.
type Entry = (&'static [Layer], &'static str);

pub struct Legend(Vec<Entry>);

impl Legend {
    /// The legend of a plan. On a real line it has only the marks that occur, since all would be
    /// too many.
    pub fn new(plan: &Plan) -> Self {
        let entries = if plan.shop().is_plain_line() { plain(plan) } else { real(plan) };
        Self(entries.into_iter().filter_map(|(occurs, entry)| occurs.then_some(entry)).collect())
    }

    /// The legend's height and content, in as many lines as it needs.
    pub fn draw(&self) -> (f64, Markup) {
        let (mut canvas, mut x, mut middle) = (Canvas::default(), 16.0, LINE_HEIGHT / 2.0);
        for &(layers, label) in &self.0 {
            let width = 44.0 + label.len() as f64 * CHARACTER_WIDTH * 0.9;
            if x + width > WIDTH {
                (x, middle) = (16.0, middle + LINE_HEIGHT);
            }
            swatch(&mut canvas, layers, (x, middle));
            canvas.text("legend", (x + 28.0, middle), label);
            x += width;
        }
        (middle + LINE_HEIGHT / 2.0, canvas.finish())
    }

    /// Each entry's swatch, of 24 by 16 pixels, and its label.
    pub fn swatches(&self) -> impl Iterator<Item = (Markup, &'static str)> {
        self.0.iter().map(|&(layers, label)| {
            let mut canvas = Canvas::default();
            swatch(&mut canvas, layers, (0.0, 8.0));
            (canvas.finish(), label)
        })
    }
}

const BUSY: Entry = (&[Layer::Busy], "processing");
const IDLE: Entry = (&[Layer::Idle], "idle");
const LATE: Entry = (&[Layer::Late], "processing a late job");
const MET: Entry = (&[Layer::Met], "due date met");
const MISSED: Entry = (&[Layer::Missed], "due date missed");
const OVERDUE: Entry = (&[Layer::Overdue], "time overdue");

fn plain(plan: &Plan) -> Vec<(bool, Entry)> {
    let blocked: Entry = (&[Layer::Blocked], "blocked: done, but the next machine is taken");
    let dated = [LATE, MET, MISSED, OVERDUE].map(|entry| (plan.shop().has_due_dates(), entry));
    [BUSY, blocked, IDLE].map(|entry| (true, entry)).into_iter().chain(dated).collect()
}

fn real(plan: &Plan) -> Vec<(bool, Entry)> {
    let (shop, jobs, buffers) = (plan.shop(), plan.schedule().jobs(), plan.buffer_loads());
    let load = plan.loads().into_iter().fold(MachineLoad::default(), |sum, load| sum + load);
    let levels = || {
        buffers
            .iter()
            .flat_map(|it| it.levels.iter().map(|&(_, count)| it.size.places() == Some(count)))
    };
    // What a job or changeover holds beyond the machine's open time is a pause.
    let held = jobs.iter().flat_map(|job| job.operations(shop)).map(|step| {
        let (span, calendar) = (step.start..step.end, shop.calendar(step.machine));
        let unattended = shop.worked(step.machine, span.clone()) - calendar.open_time(span);
        let changeover = step.changeover.map_or(0, |(start, end)| end - start);
        i128::from(step.departure - step.start + changeover - unattended)
    });
    let pauses = held.sum::<i128>() > i128::from(load.busy + load.changeover + load.blocked);
    let late = jobs.iter().filter(|job| job.tardiness() > 0).count();
    let closes = plan.span().end - shop.working_calendar().open(plan.span().start) > plan.length();
    let stands_still = chart_clock(plan) != *shop.working_calendar();
    let fixed = match (shop.started().len(), shop.frozen().len()) {
        (0, _) => "frozen job",
        (started, frozen) if started == frozen => "started job",
        _ => "started or frozen job",
    };
    let positions = (0..jobs.len()).take_while(|_| shop.has_stage_rules());
    let mut waits = positions.flat_map(|position| Waiting::of(shop, plan.schedule(), position));
    vec![
        (late < jobs.len(), BUSY),
        (late > 0, LATE),
        (!shop.frozen().is_empty(), (&[Layer::Busy, Layer::Frozen], fixed)),
        (load.changeover > 0, (&[Layer::Changeover], "changeover")),
        (
            jobs.iter().any(|job| job.blocked() > 0),
            (&[Layer::Blocked], "blocked: done, but cannot move on"),
        ),
        (
            shop.stages().iter().any(|it| it.min_wait > 0),
            (&[Layer::Cooling], "least wait, such as cooling"),
        ),
        (
            waits.any(|it| !it.held.is_empty()),
            (&[Layer::Held], "start held back for a wait further on"),
        ),
        (load.idle > 0, IDLE),
        (load.closed > 0, (&[Layer::Closed], "machine closed")),
        (closes && !stands_still, (&[Layer::Break], "line closed: time left out")),
        (stands_still, (&[Layer::Break], "no machine works: time left out")),
        (pauses && load.closed == 0, (&[Layer::Busy, Layer::Break, Layer::PausedBusy], "paused")),
        (pauses && load.closed > 0, (&[Layer::Closed, Layer::PausedBusy], "paused")),
        (levels().next().is_some(), (&[Layer::Waiting], "waiting in a buffer")),
        (levels().any(|is_full| is_full), (&[Layer::Full], "buffer full")),
        (jobs.iter().any(|job| job.due().is_some() && job.tardiness() == 0), MET),
        (late > 0, MISSED),
        (late > 0, OVERDUE),
    ]
}

fn swatch(canvas: &mut Canvas, layers: &[Layer], (x, middle): (f64, f64)) {
    for &layer in layers {
        match layer {
            Layer::Met | Layer::Missed => canvas.diamond(layer, (x + 16.0, middle), 5.0),
            Layer::Overdue | Layer::PausedBusy | Layer::Held => {
                canvas.bar(layer, (x, x + 22.0), middle - 2.0, 4.0)
            }
            Layer::Break => canvas.bar(layer, (x + 8.0, x + 14.0), middle - 7.0, 14.0),
            _ => canvas.shaded_bar(layer, (x, x + 22.0), middle - 7.0, 14.0),
        }
    }
}
