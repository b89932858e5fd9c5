//! A plan as files, and on stdout.

mod chart;
mod csv;
mod destination;
mod json;
mod report;
mod workbook;

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use bfsp_model::files::Document;
use bfsp_model::{Instance, Objective, Sequence};

pub use self::csv::csv_name;
pub use destination::{Claims, Destination};
pub use json::SavedSchedule;
pub use workbook::header_format;

use crate::arguments::OutputArguments;
use crate::failure::Failure;
use crate::plan::Plan;
use crate::{list, terminal};

type Writer = fn(&Plan<'_>, &mut dyn Write) -> io::Result<()>;

/// Everything that a command was asked to print and write.
pub struct Outputs {
    stdout: Writer,
    files: Vec<(Writer, Destination)>,
}

impl Outputs {
    /// Refuses, before any time is spent, a path that would fail afterwards.
    pub fn check(arguments: &OutputArguments, claims: &mut Claims) -> Result<Self, Failure> {
        let mut files = Vec::new();
        for path in &arguments.output {
            let writer: Writer = match extension(path).as_str() {
                "csv" => csv::write,
                "xlsx" => workbook::write,
                "json" => json::write,
                "svg" => chart::write,
                "html" | "htm" => report::write,
                _ => {
                    return Err(Failure::input(format_args!(
                        "cannot write {}: the name must end in .html, .svg, .xlsx, .csv or .json",
                        path.display()
                    )));
                }
            };
            files.push((writer, claims.write(path, "another output")?));
        }
        Ok(Self { stdout: if arguments.json { json::write } else { terminal::write_plan }, files })
    }

    /// Tries every output, whichever of them fail, so that the result is not lost.
    ///
    /// The files come first, since stdout may wait for a slow reader.
    pub fn deliver(&self, plan: &Plan<'_>) -> Result<(), Failure> {
        let written = self.files.iter().map(|(write, file)| file.write(|file| write(plan, file)));
        let mut failures: Vec<Failure> = written.filter_map(Result::err).collect();
        if let Err(failure) = terminal::print(|stdout| (self.stdout)(plan, stdout)) {
            terminal::say(format_args!("sequence: {}", list::join(plan.sequence())));
            failures.push(failure);
        }
        let last = failures.pop();
        for failure in failures {
            failure.report();
        }
        last.map_or(Ok(()), Err)
    }

    /// How long [`Outputs::deliver`] will take on this machine, from a rehearsal on a few jobs.
    pub fn estimate_time(&self, document: &Document, objective: Objective) -> Duration {
        const REHEARSED_OPERATIONS: usize = 1_000;
        const MARGIN_FOR_THE_DISK: f64 = 1.25;
        let shop = document.instance();
        let count = REHEARSED_OPERATIONS.div_ceil(shop.machine_count()).max(8);
        if shop.job_count() < 4 * count {
            return Duration::ZERO;
        }
        let jobs = (0..count).map(|job| shop.job(job).clone());
        let Ok(part) = Instance::builder(shop.machine_names()).jobs(jobs).build() else {
            return Duration::ZERO;
        };
        let part = document.clone().with_instance(part);
        let rehearse = || {
            let started = Instant::now();
            let schedule =
                bfsp_eval::schedule(part.instance(), &Sequence::file_order(part.instance()));
            let plan = Plan::new(&part, objective, &schedule);
            for write in self.files.iter().map(|&(write, _)| write).chain([self.stdout]) {
                // An error here will recur, and be reported, when it counts.
                let _ = write(&plan, &mut Vec::new());
            }
            started.elapsed()
        };
        // The shorter of two is seldom inflated by a cold cache or by another process.
        let scale = shop.job_count() as f64 / count as f64;
        rehearse().min(rehearse()).mul_f64(scale * MARGIN_FOR_THE_DISK)
    }
}

/// In lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
