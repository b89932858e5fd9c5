//! Works out the rows of a table of settings, under which an input is read as it was just now.

use std::path::{self, Path};

use bfsp_model::files::internal::{Setting, csv_line};
use bfsp_model::files::{Document, Note, ReadOptions};

use super::workbook::{self, SHEET};
use crate::error::{Cause, Error};
use crate::own_workbook::{ORDERS_SHEET, has_record, is_workbook};
use crate::settings::is_same_kind;

/// A flag, without its dashes, with one of its values.
#[derive(Clone)]
pub struct GivenSetting {
    pub name: String,
    pub value: String,
    /// The flag's help.
    pub remark: String,
}

/// The columns that are worth writing down, by what they were read as. Machines are not: a list of
/// them would leave out a column that is added later.
const DETECTED: [(&str, &str); 6] = [
    ("job names", "job-column"),
    ("due dates", "due-column"),
    ("release dates", "release-column"),
    ("weights", "weight-column"),
    ("families", "family-column"),
    ("names each order's routing", "key-column"),
];

const INPUT_FILES: [&str; 6] =
    ["routings", "changeovers", "shifts", "downtime", "stages", "progress"];
const OUTPUT_FILES: [&str; 2] = ["output", "dispatch"];

/// The contents for `path`: a copy of the workbook `input` with a sheet of settings, or else those as CSV.
pub fn settings_file(
    input: &Path,
    document: &Document,
    given: &[GivenSetting],
    path: &Path,
) -> Result<Vec<u8>, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let moved = given.iter().map(|setting| moved(setting.clone(), Path::new(""), folder));
    let bytes = moved.collect::<Result<Vec<_>, _>>().and_then(|mut rows| {
        rows.extend(detected(document, given));
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("csv") => csv(document, rows, folder),
            Some("xlsx") if is_workbook(input) => copy(input, document, rows, path),
            _ => Err("settings go to a .csv file, or to a copy of an input that is .xlsx".into()),
        }
    });
    bytes.map_err(|cause| Error::path(path, cause))
}

/// Naming a column ends a doubt, and that is for the user to do.
fn detected(document: &Document, given: &[GivenSetting]) -> Vec<GivenSetting> {
    let names = document.settings().iter().map(|it| &it.name);
    let names = Vec::from_iter(names.chain(given.iter().map(|it| &it.name)));
    let columns = document.tables().iter().flat_map(|table| &table.columns);
    let row = |(purpose, name): (&str, &str)| {
        let column = columns.clone().find(|it| it.purpose == purpose && !it.header.is_empty())?;
        let (name, value) = (name.to_owned(), column.header.clone());
        (!names.contains(&&name)).then(|| GivenSetting {
            name,
            value,
            remark: "As it was found".into(),
        })
    };
    let is_sure = !document.notes().iter().any(Note::is_warning);
    DETECTED.into_iter().filter_map(row).filter(|_| is_sure).collect()
}

/// The setting with its path, if it is one, counted from another folder.
fn moved(setting: GivenSetting, from: &Path, to: &Path) -> Result<GivenSetting, Cause> {
    let is_output = OUTPUT_FILES.contains(&&*setting.name);
    if !is_output && !INPUT_FILES.contains(&&*setting.name) {
        return Ok(setting);
    }
    let (file, folder) =
        (path::absolute(from.join(&setting.value))?, path::absolute(to.join("."))?);
    let value = match file.strip_prefix(folder) {
        Ok(below) => below.display().to_string(),
        Err(_) if is_output => {
            Err(format!("the output {} lies outside its folder", setting.value))?
        }
        Err(_) => file.display().to_string(),
    };
    Ok(GivenSetting { value, ..setting })
}

/// Whether a flag wins over a stored row, as it does in a run.
fn replaces(given: &GivenSetting, stored: &Setting) -> bool {
    given.name == stored.name
        && match &*given.name {
            "output" | "dispatch" => {
                is_same_kind(Path::new(&given.value), Path::new(&stored.value))
            }
            "ignore-columns" | "ignore-sheets" => given.value == stored.value,
            _ => true,
        }
}

fn csv(document: &Document, rows: Vec<GivenSetting>, folder: &Path) -> Result<Vec<u8>, Cause> {
    let mut text = format!("\u{feff}{}", csv_line(["setting", "value", "remark"]));
    let kept = document.settings().iter().filter(|it| !rows.iter().any(|row| replaces(row, it)));
    let kept = kept.map(|Setting { name, value, folder: own, .. }| {
        let setting =
            GivenSetting { name: name.clone(), value: value.clone(), remark: String::new() };
        moved(setting, own, folder)
    });
    for row in kept.collect::<Result<Vec<_>, _>>()?.into_iter().chain(rows) {
        text += &csv_line([row.name, row.value, row.remark]);
    }
    Ok(text.into_bytes())
}

/// A row that a flag wins over takes its value, so that all else in the sheet stays as it is.
fn copy(
    input: &Path,
    document: &Document,
    mut rows: Vec<GivenSetting>,
    path: &Path,
) -> Result<Vec<u8>, Cause> {
    let label = format!("sheet {SHEET:?}");
    let own = document.tables().iter().find(|table| table.name.eq_ignore_ascii_case(&label));
    let mut changes = Vec::new();
    match own {
        Some(table) if table.purpose != "settings" => {
            Err(format!("its {label} holds something else"))?
        }
        None if !document.settings().is_empty() => Err("the settings come from another file")?,
        _ => {}
    }
    let given = rows.clone();
    for stored in document.settings().iter().filter(|it| given.iter().any(|row| replaces(row, it)))
    {
        let row = rows.extract_if(.., |row| replaces(row, stored)).next();
        changes.push((stored.cell, row.map(|row| row.value).unwrap_or_default()));
    }
    let rows = Vec::from_iter(rows.into_iter().map(|row| [row.name, row.value, row.remark]));
    let bytes = workbook::with_settings(&std::fs::read(input)?, &changes, &rows)?;

    // The copy must need no flag to give the same shop.
    let options = ReadOptions::new();
    // Nor may it read other files where the input read none, as for one that was sent to the board.
    let options = if document.files().is_empty() { options.confined() } else { options };
    let options = if has_record(input) { options.sheet(ORDERS_SHEET) } else { options };
    let copy = options.read_bytes_at(&bytes, path);
    let copy = copy.map_err(|error| format!("it would not read back: {}", error.cause()))?;
    let is_stored = |row: &GivenSetting| copy.settings().iter().any(|it| it.name == row.name);
    // A scenario's due dates are drawn after the reading.
    let has_scenario = copy.settings().iter().any(|it| it.name == "scenario");
    match given.iter().all(is_stored) && (has_scenario || copy.instance() == document.instance()) {
        true => Ok(bytes),
        false => Err("it would not read back the same; write the settings to a .csv file".into()),
    }
}
