//! A panel's rows for the jobs, each from its start to its finish, with its due date.

use bfsp_model::TimedJob;

use super::{Panel, UNNAMED_ROWS_HEIGHT, processing};
use crate::names::abbreviated;
use crate::output::cell::Cell;
use crate::output::chart::canvas::{Canvas, LONGEST_LABEL, Layer, WIDTH};
use crate::plan::BufferLoad;

const MOST_JOB_ROWS: usize = 600;
const LONGEST_FAMILY: usize = 14;

impl Panel<'_> {
    pub fn draw_jobs(&self, canvas: &mut Canvas) {
        let jobs = &self.plan.schedule().jobs()[self.positions.clone()];
        let (shop, scale) = (self.plan.shop(), &self.scale);
        let together = jobs.len().div_ceil(MOST_JOB_ROWS);
        let height = self.job_height() * together as f64;
        let thickness = if self.names_jobs() { height - 5.0 } else { height };
        for (row, neighbours) in jobs.chunks(together).enumerate() {
            // Where jobs share a row, it shows the latest, so that no delay is hidden.
            let Some(job) = neighbours.iter().max_by_key(|job| job.lateness()) else { continue };
            let middle = self.jobs_top() + (row as f64 + 0.5) * height;
            let (start, finish) = (scale.x(job.start()), scale.x(job.finish()));
            let edges = (start, finish.max(start + 1.0));
            let (position, top) = (self.positions.start + row * together, middle - thickness / 2.0);
            canvas.bar(processing(job), edges, top, thickness);
            if position < shop.frozen().len() {
                canvas.bar(Layer::Frozen, edges, top, thickness);
            }
            let is_late = job.tardiness() > 0;
            if self.names_jobs() {
                let name = abbreviated(self.plan.job_name(job), LONGEST_LABEL);
                let classes = if is_late { ["row alert", "alert"] } else { ["row", "quiet"] };
                canvas.text(classes[0], (scale.left - 8.0, middle), &name);
                canvas.text(classes[1], (scale.right + 12.0, middle), &self.due_label(job));
                if let Some(tag) = self.tag(position) {
                    canvas.text("row quiet", (WIDTH - 12.0, middle), &tag);
                }
                for stay in BufferLoad::stays_of(shop, job) {
                    canvas.bar(Layer::Waiting, scale.edges(&stay), top, thickness);
                }
                for (stay, _next) in job.operations(shop).zip(job.operations(shop).skip(1)) {
                    let cooling = scale
                        .edges(&(stay.end..stay.end + shop.stage_rules()[stay.machine].min_wait));
                    canvas.shaded_bar(Layer::Cooling, cooling, top, thickness);
                }
            }
            let Some(due) = job.due() else { continue };
            let x = scale.x(due);
            canvas.bar(Layer::Overdue, (x, finish), middle - thickness * 0.2, thickness * 0.4);
            if self.names_jobs() && !is_late {
                canvas.line(Layer::Slack, (finish, middle), (x - finish, 0.0));
            }
            if scale.contains(due) {
                let named = (if is_late { Layer::Missed } else { Layer::Met }, 5.0);
                let (layer, radius) = if self.names_jobs() { named } else { (Layer::Dot, 1.6) };
                canvas.diamond(layer, (x, middle), radius);
            }
        }
        if !self.names_jobs() {
            let x = scale.left - 8.0;
            canvas.text("row quiet", (x, self.jobs_top() + 6.0), "first job");
            canvas.text("row quiet", (x, self.jobs_top() + UNNAMED_ROWS_HEIGHT - 6.0), "last job");
        }
    }

    /// What holds the job in its place, and its family.
    pub fn tag(&self, position: usize) -> Option<String> {
        let (shop, job) = (self.plan.shop(), &self.plan.schedule().jobs()[position]);
        let family = shop.family(job.job()).filter(|_| self.rows.families.is_some());
        let family = family.map(|family| abbreviated(family, LONGEST_FAMILY));
        let words: Vec<_> =
            self.plan.constraints(position).map(|word| word.into()).chain(family).collect();
        (!words.is_empty()).then(|| words.join(" · "))
    }

    /// Says in words what the row shows, since the due date may lie outside the window.
    pub fn due_label(&self, job: &TimedJob) -> String {
        match (job.due().map(|due| Cell::Due(due).text(self.plan.units())), job.tardiness()) {
            (None, _) => String::new(),
            (Some(due), 0) => format!("due {due}"),
            (Some(due), _) => format!("due {due}, {} late", self.plan.delay_text(job)),
        }
    }
}
