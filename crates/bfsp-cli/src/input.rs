//! Loads the shop that a path, a stream or an instance's name stands for, and the text of other inputs.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use bfsp_bench::{Recipe, RecipeError, Scenario};
use bfsp_model::files::internal::MemoryTable;
use bfsp_model::files::{Document, Format, ReadOption, ReadOptions};
use bfsp_model::{Instance, InstanceError, Job, Time};

use crate::error::{Cause, Error};
use crate::notice::Notice;
use crate::own_workbook::read_shop;
use crate::settings::{InputSettings, SolveSettings};

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The benchmark instance of this name, or else of this size and seed, with its name.
pub fn recipe(
    name: Option<String>,
    jobs: usize,
    machines: usize,
    seed: u64,
) -> Result<(Recipe, String), Error> {
    Ok(match name {
        Some(name) => (Recipe::from_name(&name)?, name),
        None => (Recipe::new(jobs, machines, seed)?, format!("{jobs}x{machines}-seed{seed}")),
    })
}

impl InputSettings {
    /// Loads a file, standard input for `-`, or else the benchmark instance of this name.
    pub fn load(&self, input: &Path, notify: impl Fn(Notice<'_>)) -> Result<Arc<Document>, Error> {
        if is_stdin(input) {
            return self.read(io::stdin().lock(), "standard input", notify);
        }
        let name = input.to_string_lossy();
        if !input.exists() || input.is_dir() {
            match Recipe::from_name(&name) {
                Err(RecipeError::NotAName(_)) if matches!(input.try_exists(), Ok(false)) => {
                    return Err(Error::NoInput(input.to_owned()));
                }
                // The reader says what is wrong with a folder, or with a file that may not be read.
                Err(RecipeError::NotAName(_)) => {}
                recipe => return self.generate(recipe?, &name, notify),
            }
        }
        self.finish(read_shop(self.options(), input, &notify)?, &name, notify)
    }

    /// Reads a file's contents from a stream. `name` stands for it in messages.
    pub fn read(
        &self,
        stream: impl Read,
        name: &str,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        self.finish(self.options().read_stream(stream, name)?, name, notify)
    }

    /// Reads a table that is in memory. Not part of the stable interface.
    #[doc(hidden)]
    pub fn read_table(
        &self,
        table: &MemoryTable,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        self.finish(self.options().read_table(table)?, &table.name, notify)
    }

    /// Generates a benchmark instance, and gives it this name.
    pub fn generate(
        &self,
        recipe: Recipe,
        name: &str,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        let recipe = self.scenario.map_or(recipe, |scenario| recipe.scenario(scenario));
        let mut document = Document::new(name, recipe.instance()?);
        if self.options() != ReadOptions::default() {
            // Options such as the unit and the start then mean what they do for the instance's file.
            document = self.options().read_bytes(&document.to_bytes(Format::Csv)?, name)?;
        }
        notify(Notice::Read(name, &document));
        Ok(document.into())
    }

    /// The files that [`InputSettings::load`] reads beside the shop's own.
    pub fn line_files(&self) -> impl Iterator<Item = &Path> {
        self.reading.iter().flat_map(ReadOptions::line_files)
    }

    fn options(&self) -> ReadOptions {
        self.reading.clone().unwrap_or_default()
    }

    /// Tells how the document was read, then applies the scenario.
    fn finish(
        &self,
        document: Document,
        name: &str,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Arc<Document>, Error> {
        notify(Notice::Read(name, &document));
        // A bad value is refused by every command, not only by those that use it.
        _ = SolveSettings::default().with_stored(&document)?;
        let Some(scenario) = self.with_stored(&document)?.scenario else {
            return Ok(document.into());
        };
        notify(match document.instance().has_due_dates() {
            true => Notice::DueDatesReplaced(scenario),
            false => Notice::DueDatesAdded(scenario),
        });
        let shop = with_due_dates(&document, scenario).map_err(RecipeError::from)?;
        Ok(document.with_instance(shop).into())
    }
}

/// The dates are drawn in the jobs' own ticks, so that they are the same on any line. A stage of several
/// machines counts as one that is so many times as fast.
fn with_due_dates(document: &Document, scenario: Scenario) -> Result<Instance, InstanceError> {
    let (shop, factor) = (document.instance(), document.refinement());
    let load = |job, stage| {
        let times = shop
            .machines_of(stage)
            .filter(|&it| shop.can_use(job, it))
            .map(|it| shop.times(job)[it]);
        times.min().unwrap_or(0) / factor / shop.machines_of(stage).len() as Time
    };
    let job =
        |id| Job::new(shop.job_name(id), (0..shop.stages().len()).map(|stage| load(id, stage)));
    let plain = Instance::builder(shop.stages().iter().map(|stage| &stage.name))
        .jobs(shop.job_ids().map(job))
        .build()?;
    let drawn = scenario.add_due_dates(&plain)?;
    shop.to_builder().map_jobs(|id, job| job.due(drawn.due(id).map(|due| due * factor))).build()
}

/// What is in doubt about the reading, each with its remedy. The outputs go to people who run the command
/// or fill in a sheet of settings, so that names flags.
pub fn input_warnings(document: &Document) -> impl Iterator<Item = String> {
    document.notes().iter().filter(|note| note.is_warning()).map(|note| note.worded(flag))
}

/// The warnings for a plan that ends where the calendar is in doubt, or an error if the shop was read
/// strictly.
pub fn check_calendar(document: &Document, end: Time) -> Result<Vec<String>, Error> {
    let mut doubts = document.calendar_warnings(end);
    match document.is_strict() && !doubts.is_empty() {
        true => Err(Error::Doubt(doubts.remove(0))),
        false => Ok(doubts),
    }
}

/// An option as the command line spells it.
pub fn flag(option: ReadOption, value: Option<&str>) -> String {
    let flag = match option {
        ReadOption::Pins => "--pin".to_owned(),
        _ => format!("--{}", option.name().replace('_', "-")),
    };
    match value {
        Some(value) if value.contains([' ', '(', '[', '&', '\'']) => format!("{flag} \"{value}\""),
        Some(value) => format!("{flag} {value}"),
        None => flag,
    }
}

/// 2 GiB: more than the saved schedule of any shop that is practical to read.
const MOST_BYTES: u64 = 2 << 30;

/// A UTF-8 file, or standard input, without its byte-order mark. `expected` words what it should hold.
pub fn read_text(path: &Path, expected: &str) -> Result<String, Cause> {
    let source: Box<dyn Read> =
        if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    if source.take(MOST_BYTES).read_to_end(&mut bytes)? as u64 == MOST_BYTES {
        return Err("the file is larger than 2 GB".into());
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    Ok(String::from_utf8(bytes).map_err(|_| format!("this is not UTF-8 text; give {expected}"))?)
}
