//! Loads a shop from a path, bytes, a table or a recipe.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bfsp_cli::internal::recipe;
use bfsp_cli::{Error, InputSettings};
use bfsp_model::files::internal::{MemoryCell, MemoryTable};
use bfsp_model::files::{Document, ReadOption, ReadOptions, TimeUnit};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString};

use crate::error::{Failure, Fallible, detached};
use crate::settings::Keywords;
use crate::shop::Shop;

/// A table's name, and its rows of `str`, `int` and `float`.
type Table<'py> = (String, Vec<Bound<'py, PyList>>);

#[pyfunction]
pub fn read_path(
    py: Python<'_>,
    path: PathBuf,
    keywords: &str,
    tables: Vec<Table<'_>>,
) -> PyResult<Shop> {
    load(py, Some(&path), keywords, tables, |settings| settings.load(&path, |_| {}))
}

#[pyfunction]
pub fn read_bytes(
    py: Python<'_>,
    name: &str,
    data: &[u8],
    keywords: &str,
    tables: Vec<Table<'_>>,
) -> PyResult<Shop> {
    load(py, None, keywords, tables, |settings| settings.read(data, name, |_| {}))
}

#[pyfunction]
pub fn read_table(
    py: Python<'_>,
    table: Table<'_>,
    keywords: &str,
    tables: Vec<Table<'_>>,
) -> PyResult<Shop> {
    let table = memory_table(table)?;
    load(py, None, keywords, tables, |settings| settings.read_table(&table, |_| {}))
}

#[pyfunction]
pub fn generate(
    py: Python<'_>,
    name: Option<String>,
    size_and_seed: (usize, usize, u64),
    keywords: &str,
    tables: Vec<Table<'_>>,
) -> PyResult<Shop> {
    let (jobs, machines, seed) = size_and_seed;
    load(py, None, keywords, tables, |settings| {
        let (recipe, name) = recipe(name, jobs, machines, seed)?;
        settings.generate(recipe, &name, |_| {})
    })
}

#[pyfunction]
pub fn read_options() -> Vec<&'static str> {
    ReadOption::ALL.iter().map(|option| option.name()).collect()
}

#[pyfunction]
pub fn unit_milliseconds(unit: &str) -> Fallible<i64> {
    Ok(unit.parse::<TimeUnit>().map_err(|error| Failure::keyword("unit", error))?.milliseconds())
}

fn load(
    py: Python<'_>,
    path: Option<&Path>,
    keywords: &str,
    tables: Vec<Table<'_>>,
    read: impl FnOnce(&InputSettings) -> Result<Arc<Document>, Error> + Send,
) -> PyResult<Shop> {
    let mut keywords = Keywords::parse(keywords)?;
    let settings: InputSettings = keywords.split_off("scenario").settings()?;
    let mut options: ReadOptions = keywords.settings()?;
    for table in tables {
        options = options.with_table(memory_table(table)?);
    }
    let settings = settings.reading(options);
    detached(py, || {
        let document = read(&settings)?;
        let files = path.into_iter().chain(document.files().iter().map(AsRef::as_ref));
        let sources = files.filter_map(|file| file.canonicalize().ok()).collect();
        Ok(Shop::new(document, sources))
    })
}

fn memory_table((name, rows): Table<'_>) -> PyResult<MemoryTable> {
    let cell = |cell: Bound<'_, PyAny>| {
        Ok(if let Ok(text) = cell.cast::<PyString>() {
            MemoryCell::Text(text.to_string_lossy().into_owned())
        } else if let Ok(float) = cell.cast::<PyFloat>() {
            MemoryCell::Number(float.value().to_string())
        } else {
            MemoryCell::Number(cell.str()?.to_string_lossy().into_owned())
        })
    };
    let rows = rows.iter().map(|row| row.iter().map(cell).collect::<PyResult<_>>());
    Ok(MemoryTable { name, rows: rows.collect::<PyResult<_>>()? })
}
