//! Words the library's errors and notices with Python's keywords, and raises them.

use std::any::Any;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bfsp_bnb::SolveError;
use bfsp_cli::{Error, Notice};
use bfsp_model::files::{ReadError, ReadOption};
use bfsp_model::{Objective, ObjectiveError};
use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;

pyo3::import_exception!(bfsp._errors, InputError);

/// The name under which `bfsp.Shop` hands its arguments in, as JSON.
const ARGUMENTS: &str = "<Shop>";

/// A Python exception, which the library's errors convert to.
pub struct Failure(PyErr);

pub type Fallible<T> = Result<T, Failure>;

impl Failure {
    /// Bad input at this place, which `keyword` may settle.
    pub fn input(place: &str, cause: impl Display, keyword: Option<&str>) -> Self {
        Self(InputError::new_err((place.to_owned(), cause.to_string(), keyword.map(String::from))))
    }

    pub fn keyword(keyword: &str, cause: impl Display) -> Self {
        Self::input(keyword, cause, Some(keyword))
    }

    pub fn runtime(message: impl Display) -> Self {
        Self(PyRuntimeError::new_err(message.to_string()))
    }

    pub fn panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Self::runtime(format!("a fault in bfsp itself, please report it: {text}"))
    }

    fn reading(error: &ReadError) -> Self {
        let (line, cause) = (error.worded(spell), error.cause());
        let (place, advice) = line.split_once(&format!(": {cause}")).unwrap_or(("", ""));
        let place = match error.place().json_pointer.as_deref() {
            pointer if error.file() == ARGUMENTS => argument(pointer.unwrap_or_default()),
            _ => place.to_owned(),
        };
        let keyword = error.suggestions().first().map(|it| it.option().name());
        let advice = match error.is_schedule() {
            true => "check it with evaluate(shop, schedule=PATH)",
            false => advice.trim_start_matches("; "),
        };
        Self(InputError::new_err((place, cause.to_owned(), keyword, advice.to_owned())))
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let at = |path: &std::path::Path, cause: &dyn Display, keyword| {
            Self::input(&path.display().to_string(), cause, keyword)
        };
        match &error {
            Error::Read(error) => Self::reading(error),
            Error::Objective(ObjectiveError::NoDueDates(objective)) => Self::keyword(
                "objective",
                format!(
                    "{objective} needs due dates, and no job has one; name their column with \
                     due_column=, draw some with scenario=1, or pass objective=\"makespan\" or \
                     objective=\"flow-time\""
                ),
            ),
            Error::Setting(name, cause) if !name.contains(' ') => Self::keyword(name, cause),
            Error::Order(_, cause) => Self::keyword("sequence", cause),
            Error::OrderFile(path, cause) => at(path, cause, None),
            Error::SavedPlan(path, cause) => at(path, cause, Some("replan")),
            Error::UnknownJob(..) => Self::keyword("job", error),
            Error::Now(cause) => Self::keyword("now", cause),
            Error::Solve(SolveError::Unsupported { .. } | SolveError::Rule(_)) => {
                Self::keyword("method", error)
            }
            Error::Solve(SolveError::Checkpoint { path, reason }) => {
                at(path, reason, Some("checkpoint"))
            }
            Error::Solve(SolveError::Memory { .. }) => Self::keyword("memory_limit", error),
            Error::Solve(SolveError::Part(_)) => Self::keyword("part", error),
            Error::Write(_, cause) => Self(match cause.raw_os_error().filter(|_| cfg!(unix)) {
                Some(number) => PyOSError::new_err((number, error.to_string())),
                None => PyOSError::new_err(error.to_string()),
            }),
            _ if error.is_bad_input() => Self::input("", error, None),
            _ => Self::runtime(error),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

/// Runs `work` without the GIL. A panic becomes a `RuntimeError`, which `except Exception` catches.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Fallible<T> + Send) -> PyResult<T> {
    let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(work)));
    Ok(outcome.unwrap_or_else(|payload| Err(Failure::panic(&*payload)))?)
}

/// The warning that a notice deserves. Weights are ignored by choice if the objective `is_chosen`.
pub fn warning(notice: Notice<'_>, is_chosen: bool) -> Option<String> {
    match notice {
        Notice::WeightsIgnored(objective @ (Objective::Tardiness | Objective::Makespan))
            if !is_chosen =>
        {
            Some(format!(
                "the objective {objective} ignores the jobs' weights; objective=\"weighted-tardiness\" uses them"
            ))
        }
        Notice::SavedObjectives { plan, objective, then, is_kept: false, .. } => {
            let then = then.map(|then| format!("then={:?}", then.map_or("none", Objective::name)));
            let keywords = objective.map(|objective| format!("objective={:?}", objective.name()));
            let keywords = Vec::from_iter(keywords.into_iter().chain(then)).join(", ");
            Some(format!(
                "{}: it was made with {keywords}, which this run is not given",
                plan.display()
            ))
        }
        Notice::HistoryDiffers(plan, how) => Some(format!("{}: {how}", plan.display())),
        _ => None,
    }
}

/// An option as a keyword argument.
pub fn spell(option: ReadOption, value: Option<&str>) -> String {
    use ReadOption::*;
    let value = match (option, value) {
        (PerUnit | SkipUnusedFamilies, _) => "True".to_owned(),
        (_, None) => String::new(),
        (PriorityWeights, Some(pairs)) => {
            let entry = |(word, weight)| format!("{}: {weight}", serde_json::Value::from(word));
            let pairs = pairs.split(',').filter_map(|pair| pair.rsplit_once('='));
            format!("{{{}}}", Vec::from_iter(pairs.map(entry)).join(", "))
        }
        (HeaderRow, Some(number)) => number.to_owned(),
        (_, Some(text)) => serde_json::Value::from(text).to_string(),
    };
    format!("{}={value}", option.name())
}

/// `jobs[1].due` for the JSON Pointer `/jobs/1/due`.
fn argument(pointer: &str) -> String {
    let step = |step: &str| match step.parse::<usize>() {
        Ok(index) => format!("[{index}]"),
        Err(_) => format!(".{step}"),
    };
    let path: String = pointer.split('/').skip(1).map(step).collect();
    path.strip_prefix('.').unwrap_or("Shop").to_owned()
}
