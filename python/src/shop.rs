//! A shop that has been read.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use bfsp_cli::internal::{UsedFiles, beginning_at, restore_shop, shop_format, shop_snapshot};
use bfsp_eval::internal::{Batch, LaneWidth};
use bfsp_model::Objective;
use bfsp_model::files::{Document, Format};
use pyo3::prelude::*;
use pyo3::types::PyDateTime;

use crate::error::{Failure, Fallible, detached, spell};
use crate::values::{Number, datetime};

#[pyclass(frozen, module = "bfsp._native")]
pub struct Shop {
    pub document: Arc<Document>,
    pub sources: Sources,
    /// The evaluator for each objective, made when it is first used.
    batches: [OnceLock<Batch>; Objective::ALL.len()],
}

/// The files that a shop was read from, which no output may replace.
#[derive(Clone, Default)]
pub struct Sources(Arc<[PathBuf]>);

impl Sources {
    pub fn write(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Fallible<()> {
        let mut used = match self.0.split_first() {
            Some((first, others)) => UsedFiles::reading(first, None)?
                .also_reading(others.iter().map(PathBuf::as_path), None)?,
            None => UsedFiles::default(),
        };
        Ok(used.add(path, "the output")?.write(&AtomicBool::new(false), write)?)
    }
}

/// A job's name, times (none for a skip), due date, release date, weight, family, whether it is firm, and its predecessors.
type JobRow<'a> = (
    &'a str,
    Vec<Option<Number>>,
    Option<Number>,
    Number,
    Number,
    Option<&'a str>,
    bool,
    &'a [String],
);

impl Shop {
    pub fn new(document: Arc<Document>, sources: Vec<PathBuf>) -> Self {
        Self { document, sources: Sources(sources.into()), batches: Default::default() }
    }

    pub fn batch(&self, objective: Objective) -> &Batch {
        let index = Objective::ALL.iter().position(|&it| it == objective).expect("it lists all");
        self.batches[index]
            .get_or_init(|| Batch::new(self.document.instance(), objective, LaneWidth::I16))
    }
}

#[pymethods]
impl Shop {
    fn name(&self) -> &str {
        self.document.name()
    }

    fn summary(&self) -> &str {
        self.document.summary()
    }

    fn notes(&self) -> Vec<(String, bool)> {
        self.document.notes().iter().map(|note| (note.worded(spell), note.is_warning())).collect()
    }

    fn unit(&self) -> Option<&'static str> {
        self.document.units().unit().map(|unit| unit.name())
    }

    fn start<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDateTime>>> {
        self.document.units().start().map(|start| datetime(py, start)).transpose()
    }

    fn machines(&self) -> Vec<&str> {
        self.document.instance().machine_names().iter().map(String::as_str).collect()
    }

    fn job_names(&self) -> Vec<&str> {
        let shop = self.document.instance();
        shop.job_ids().map(|job| shop.job_name(job)).collect()
    }

    fn jobs(&self) -> Vec<JobRow<'_>> {
        let (shop, units) = (self.document.instance(), self.document.units());
        let time = |ticks| Number::from(units.time(ticks));
        let row = |job| {
            let times = shop.times(job).iter().enumerate();
            let times =
                times.map(|(machine, &it)| shop.can_use(job, machine).then(|| time(it))).collect();
            let (due, release) = (shop.due(job).map(time), time(shop.release(job)));
            (
                shop.job_name(job),
                times,
                due,
                release,
                units.weight(shop.weight(job)).into(),
                shop.family(job),
                shop.is_firm(job),
                shop.after(job),
            )
        };
        shop.job_ids().map(row).collect()
    }

    fn now(&self) -> Option<Number> {
        self.document.instance().now().map(|now| self.document.units().time(now).into())
    }

    fn sequence_length(&self) -> usize {
        self.document.instance().sequence_length()
    }

    /// This shop with a present, at which its line is empty unless it has progress of that moment.
    fn beginning_at(&self, py: Python<'_>, now: &str) -> PyResult<Self> {
        detached(py, || {
            let document = beginning_at(&self.document, now)?.into();
            Ok(Self { document, sources: self.sources.clone(), batches: Default::default() })
        })
    }

    fn equals(&self, other: &Self) -> bool {
        let (one, other) = (&self.document, &other.document);
        one.instance() == other.instance() && one.units() == other.units()
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || Ok(self.document.to_bytes(Format::Json)?))
    }

    fn write(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<()> {
        detached(py, || {
            let format = match format {
                Some(name) => name.parse().map_err(|error| Failure::keyword("format", error))?,
                None => shop_format(&path)?,
            };
            let bytes = self.document.to_bytes(format)?;
            self.sources.write(&path, |out| out.write_all(&bytes))
        })
    }

    fn snapshot(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || Ok(shop_snapshot(&self.document)?))
    }

    #[staticmethod]
    fn restore(py: Python<'_>, snapshot: &str) -> PyResult<Self> {
        detached(py, || {
            let document =
                restore_shop(snapshot).map_err(|why| Failure::input("the pickle", why, None))?;
            Ok(Self::new(document, Vec::new()))
        })
    }
}
