//! Numbers and dates as Python's.

use bfsp_cli::internal::FrameCell;
use bfsp_model::files::{DateTime, Decimal};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDateTime;

/// An `int` if the number is whole, and else the nearest `float`.
#[derive(Clone, Copy, IntoPyObject, IntoPyObjectRef)]
pub enum Number {
    Whole(i64),
    Fraction(f64),
}

impl From<Decimal> for Number {
    fn from(number: Decimal) -> Self {
        number.to_whole().map_or(Self::Fraction(number.to_f64()), Self::Whole)
    }
}

pub fn datetime(py: Python<'_>, moment: DateTime) -> PyResult<Bound<'_, PyDateTime>> {
    let parts = [moment.month(), moment.day(), moment.hour(), moment.minute(), moment.second()];
    let [month, day, hour, minute, second] = parts.map(|part| part as u8);
    let microsecond = moment.subsec_nanosecond() as u32 / 1000;
    PyDateTime::new(py, moment.year().into(), month, day, hour, minute, second, microsecond, None)
}

pub fn cell(py: Python<'_>, cell: FrameCell<'_>) -> PyResult<Py<PyAny>> {
    match cell {
        FrameCell::Empty => Ok(py.None()),
        FrameCell::Flag(flag) => flag.into_py_any(py),
        FrameCell::Count(count) => count.into_py_any(py),
        FrameCell::Name(name) => name.into_py_any(py),
        FrameCell::Number(number) => Number::from(number).into_py_any(py),
        FrameCell::Date(moment) => datetime(py, moment)?.into_py_any(py),
    }
}
