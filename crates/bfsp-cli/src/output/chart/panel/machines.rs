//! A panel's rows for the families, the machines and the buffers.

use std::ops::Range;

use bfsp_model::{Mode, Operation, Time};

use super::{Panel, THIN_ROW, processing, stage_label};
use crate::names::abbreviated;
use crate::output::chart::canvas::{Canvas, Edges, LONGEST_LABEL, Layer};
use crate::output::chart::scale::Scale;
use crate::output::loads::peak_label;
use crate::plan::{BufferLoad, Waiting};

/// One machine's row.
struct Row {
    top: f64,
    height: f64,
    /// Where the machine is closed while the line works.
    closed: Vec<Edges>,
}

impl Panel<'_> {
    pub fn draw_machines(&self, canvas: &mut Canvas) {
        let (shop, scale, jobs) = (self.plan.shop(), &self.scale, self.plan.schedule().jobs());
        let row = |(machine, name): (usize, &String)| {
            let (top, height) = (self.rows.machines[machine], self.rows.machine_height - 3.0);
            canvas.bar(
                Layer::Idle,
                (scale.x_of_reading(scale.from), scale.x_of_reading(scale.to)),
                top,
                height,
            );
            let middle = top + height / 2.0;
            canvas.text("row", (scale.left - 8.0, middle), &abbreviated(name, LONGEST_LABEL));
            let closed = scale.closed(machine);
            closed.iter().for_each(|&edges| canvas.shaded_bar(Layer::Closed, edges, top, height));
            Row { top, height, closed }
        };
        let rows: Vec<_> = shop.machine_names().iter().enumerate().map(row).collect();
        for position in self.visible() {
            let job = &jobs[position];
            let (name, family) = (self.plan.job_name(job), shop.family(job.job()));
            let style = match (shop.is_plain_line(), job.tardiness() > 0) {
                (true, _) => "name",
                (false, true) => "name on-late",
                (false, false) => "name on-busy",
            };
            let waits =
                shop.has_stage_rules().then(|| Waiting::of(shop, self.plan.schedule(), position));
            for (index, step) in job.operations(shop).enumerate() {
                let row = &rows[step.machine];
                let middle = row.top + row.height / 2.0;
                if let Some((start, end)) = step.changeover {
                    let widest = self.draw_span(canvas, row, Layer::Changeover, start..end);
                    if let Some(family) = family {
                        canvas.name("family on-changeover", widest, middle, &format!("→{family}"));
                    }
                }
                let mut widest = self.draw_span(canvas, row, processing(job), step.start..step.end);
                let is_unattended = shop.stage_rules()[step.machine].mode == Mode::Unattended;
                if is_unattended {
                    let layer = if job.tardiness() > 0 {
                        Layer::UnattendedLate
                    } else {
                        Layer::UnattendedBusy
                    };
                    widest = scale.edges(&(step.start..step.end));
                    canvas.bar(layer, widest, row.top, row.height);
                }
                let mut cooled = step.end;
                if let Some(Waiting { held, cooling }) = waits.as_ref().map(|it| &it[index]) {
                    cooled = cooling.end.min(step.departure);
                    canvas.shaded_bar(
                        Layer::Cooling,
                        scale.edges(&(step.end..cooled)),
                        row.top,
                        row.height,
                    );
                    canvas.bar(Layer::Held, scale.edges(held), middle - 2.0, 4.0);
                }
                self.draw_span(canvas, row, Layer::Blocked, cooled..step.departure);
                let (start, departure) = scale.edges(&(step.start..step.departure));
                if position < shop.frozen().len() {
                    let layer = if is_unattended { Layer::UnattendedFrozen } else { Layer::Frozen };
                    canvas.bar(layer, (start, scale.x(step.end)), row.top, row.height);
                }
                if departure - start >= 3.0 && self.positions.len() <= 150 {
                    canvas.line(Layer::Seam, (departure, row.top), (0.0, row.height));
                }
                canvas.name(style, widest, middle, name);
            }
        }
    }

    /// A bracket and a name beside each stage of several machines.
    pub fn draw_stages(&self, canvas: &mut Canvas) {
        let (shop, x) = (self.plan.shop(), self.scale.right + 6.0);
        for (index, stage) in shop.stages().iter().enumerate() {
            let Some(label) = stage_label(stage) else { continue };
            let machines = shop.machines_of(index);
            let (top, height) = (
                self.rows.machines[machines.start],
                machines.len() as f64 * self.rows.machine_height - 3.0,
            );
            canvas.line(Layer::Slack, (x, top), (0.0, height));
            canvas.text("quiet", (x + 6.0, top + height / 2.0), &label);
        }
    }

    /// A bar, which narrows to a band where the machine is closed. Returns its widest open part.
    fn draw_span(&self, canvas: &mut Canvas, row: &Row, layer: Layer, span: Range<Time>) -> Edges {
        let (left, right) = self.scale.edges(&span);
        canvas.shaded_bar(layer, (left, right), row.top, row.height);
        let mut band = |edges| canvas.band(layer, edges, row.top, row.height);
        let wider =
            |one: Edges, other: Edges| if other.1 - other.0 > one.1 - one.0 { other } else { one };
        let (mut open_from, mut widest) = (left, (left, left));
        let closed = &row.closed[row.closed.partition_point(|closed| closed.1 <= left)..];
        for &(closes, opens) in closed.iter().take_while(|closed| closed.0 < right) {
            band((closes.max(left), opens.min(right)));
            (open_from, widest) = (opens, wider(widest, (open_from, closes)));
        }
        let breaks = &self.breaks[self.breaks.partition_point(|(it, _)| it.start < span.start)..];
        for (_, edges) in breaks.iter().take_while(|(it, _)| it.end <= span.end) {
            band(*edges);
        }
        wider(widest, (open_from, right))
    }

    /// Each run of one family, from its first entry until its last job leaves its first machine or the next run enters.
    pub fn draw_families(&self, canvas: &mut Canvas, top: f64) {
        let (shop, jobs) = (self.plan.shop(), &self.plan.schedule().jobs()[self.visible()]);
        let (height, middle) = (THIN_ROW - 3.0, top + (THIN_ROW - 3.0) / 2.0);
        canvas.text("row quiet", (self.scale.left - 8.0, middle), "family");
        let mut runs =
            jobs.chunk_by(|one, next| shop.family(one.job()) == shop.family(next.job())).peekable();
        while let Some(run) = runs.next() {
            let last = run[run.len() - 1].operations(shop).next();
            let (Some(family), Some(last)) = (shop.family(run[0].job()), last) else { continue };
            let end =
                runs.peek().map_or(last.departure, |next| next[0].start().min(last.departure));
            let (left, right) = self.scale.edges(&(run[0].start()..end));
            canvas.bar(Layer::Family, (left, right - 1.0), top, height);
            canvas.name("family on-family", (left, right), middle, family);
        }
    }

    /// Steps as high as the number of waiting jobs. The buffer's peak fills the row.
    pub fn draw_buffer(&self, canvas: &mut Canvas, buffer: &BufferLoad) {
        let top = self.rows.machines[self.plan.shop().machines_of(buffer.stage).end - 1]
            + self.rows.machine_height;
        let (scale, height) = (&self.scale, THIN_ROW - 3.0);
        let middle = top + height / 2.0;
        canvas.text("row quiet", (scale.left - 8.0, middle), "buffer");
        canvas.text("quiet", (scale.right + 12.0, middle), &peak_label(buffer));
        for (span, count) in buffer.levels.iter().cloned() {
            let is_full = buffer.size.places() == Some(count);
            let (layer, style) = match is_full {
                true => (Layer::Full, "name on-full"),
                false => (Layer::Waiting, "family"),
            };
            let (edges, level) = (scale.edges(&span), height * count as f64 / buffer.peak as f64);
            canvas.bar(layer, edges, top + height - level, level);
            canvas.name(style, edges, middle, &count.to_string());
        }
    }

    /// The positions of the jobs that may show in the window.
    fn visible(&self) -> Range<usize> {
        let (shop, jobs, Scale { clock, from, to, .. }) =
            (self.plan.shop(), self.plan.schedule().jobs(), &self.scale);
        if shop.is_hybrid() {
            let begins = |stay: Operation| stay.changeover.map_or(stay.start, |(start, _)| start);
            let first = jobs.iter().position(|job| clock.clock(job.finish()) >= *from);
            let last = jobs
                .iter()
                .rposition(|job| job.operations(shop).any(|it| clock.clock(begins(it)) <= *to));
            return first.zip(last).map_or(0..0, |(first, last)| first..first.max(last + 1));
        }
        // Starts and finishes both ascend along the sequence.
        let first = jobs.partition_point(|job| clock.clock(job.finish()) < *from);
        let end = jobs.partition_point(|job| clock.clock(job.start()) <= *to);
        // The changeovers for the next job need not wait for its start.
        first..(end + usize::from(shop.has_changeovers())).min(jobs.len())
    }
}
